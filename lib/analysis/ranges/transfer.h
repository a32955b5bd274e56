/* The equation of each e-SSA version: what its constant range is computed from, and how. */
#ifndef SR_ANALYSIS_TRANSFER_H
#define SR_ANALYSIS_TRANSFER_H

#include "analysis/analysis.h"
#include "domain/real.h"

/* The values that a node may have, unless it is poison. The node says which member applies. */
typedef union {
  sr_interval integer;
  sr_real real;
} sr_range;

sr_range sr_range_full(const sr_node *node);
sr_range sr_range_empty(const sr_node *node);
sr_range sr_range_join(const sr_node *node, const sr_range *a, const sr_range *b);
sr_range sr_range_meet(const sr_node *node, const sr_range *a, const sr_range *b);
bool sr_range_includes(const sr_node *node, const sr_range *outer, const sr_range *inner);

/* The inputs of a backward sigma: its previous version, its user, and the user's other operand. */
enum { SR_PREVIOUS_INPUT, SR_USER_INPUT, SR_OTHER_INPUT };

/* The versions that a version's range is computed from. */
sr_span sr_transfer_inputs(sr_analysis *analysis, sr_arena *arena, sr_id version);
/* Its range, given the ranges of those inputs, in the same order. */
sr_range sr_transfer_apply(const sr_analysis *analysis, sr_id version,
                           const sr_range *const *inputs, uint32_t count);

#endif
