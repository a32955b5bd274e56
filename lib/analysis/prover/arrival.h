/* What a condition in a loop will be in the next iteration, seen from one path into the header. */
#ifndef SR_ANALYSIS_ARRIVAL_H
#define SR_ANALYSIS_ARRIVAL_H

#include "analysis/prover/prover.h"

/* Edges are positions among a block's predecessors. */
typedef struct {
  sr_id edge;         /* into the header */
  sr_id earlier_edge; /* into that edge's source, which heads no loop; SR_NONE for any */
} sr_header_path;

/* Whether a node is computed from the header's phis and from values outside the loop, and from
 * nothing else. The functions below take only such nodes. */
bool sr_is_known_at_header(const sr_graph *graph, sr_id loop, sr_id node);

/* Whether a path round the loop leaves all those phis as they were. */
bool sr_is_kept_on_path(const sr_graph *graph, sr_id loop, sr_header_path path, sr_id node);

/* Whether a condition has its truth, or is poison, in each iteration that begins by this path. */
bool sr_holds_on_path(sr_analysis *analysis, sr_id loop, sr_header_path path, sr_literal condition);

#endif
