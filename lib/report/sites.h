/* A function's checks as the programmer wrote them. Checks that LLVM merged into one branch are
 * apart again, and copies made by unrolling or threading are one. */
#ifndef SR_REPORT_SITES_H
#define SR_REPORT_SITES_H

#include "analysis/prover/goal.h"

typedef struct {
  LLVMValueRef terminator, failure; /* `failure` is the reporting call */
  LLVMMetadataRef position;
  SR_VECTOR(sr_literal) needs; /* all must hold to pass; none for a switch */
  const sr_fortified *call;    /* if the check is inside one; that is both instructions above */
  sr_id block;
  sr_id failing_edge;  /* the point on it */
  unsigned loop_depth; /* a site stands for its most deeply nested copy */
  unsigned copies;
  bool is_slow; /* it is in the slow copy of a versioned loop */
} sr_site;

typedef SR_VECTOR(sr_site) sr_sites;

/* In the order of the source, as far as positions tell. */
sr_sites sr_find_sites(const sr_graph *graph);

static inline unsigned sr_loop_depth_of(const sr_graph *graph, sr_id block) {
  sr_id loop = graph->loops.innermost[block];
  return loop == SR_NONE ? 0 : graph->loops.at[loop].depth;
}

#endif
