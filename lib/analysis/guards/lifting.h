/* One step of lifting a goal. Only the lifter's own files use this. */
#ifndef SR_ANALYSIS_LIFTING_H
#define SR_ANALYSIS_LIFTING_H

#include "analysis/guards/lift.h"

/* One symbol that is being removed from one demand. */
typedef struct {
  sr_lifter *lifter;
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_arena *arena;
  sr_need demand;
  sr_poly weight; /* the q of q*s + r */
  int sign;       /* of the weight; 0 if it has none */
  sr_id symbol;
} sr_lifting;

static inline sr_poly sr_lifted_value(const sr_lifting *at, sr_id id, sr_reading reading) {
  return sr_exact_value(&at->analysis->arena, at->analysis->graph, id, reading);
}

/* lift.c */

/* Goes on with another goal. */
bool sr_lift_instead(const sr_lifting *at, sr_poly p);
/* Also lifts a goal against the limit of a type, unless it is proved. */
bool sr_lift_aside(const sr_lifting *at, sr_poly p);
/* Goes on with `value` for the symbol. */
bool sr_lift_with(const sr_lifting *at, sr_poly value);
/* What is left of the goal once `known` >= 0, in which the symbol has the coefficient `b`, is used.
 */
sr_poly sr_reduced_goal(const sr_lifting *at, sr_poly known, sr_int b);
/* Returns `succeeded`. If that is false, takes back what was left since there were `before`. */
bool sr_keep_if(sr_lifter *lifter, uint32_t before, bool succeeded);
/* Notes that these nodes are not poison. */
void sr_note_defined(sr_lifting *at, const sr_id *nodes, uint32_t count);
/* The symbol is congruent to something in [least, most]. Replaces it by the end that matters. */
bool sr_replace_congruent(const sr_lifting *at, sr_poly least, sr_poly most);

/* lift_values.c */

/* What a comparison with a known outcome bounds a node by, on the side that matters, if that is in
 * an outer loop. Otherwise unknown. */
sr_poly sr_bound_by(const sr_lifting *at, const sr_node *test, bool truth, sr_id id);
/* The symbol is n / d, rounded down. */
bool sr_remove_quotient(const sr_lifting *at, sr_poly n, sr_int d);
/* A mask that leaves more bits than any table has stands for arithmetic in a narrower type. */
bool sr_is_wide_mask(const sr_graph *graph, const sr_node *node);
/* By the operation that computes the node. */
bool sr_remove_by_definition(sr_lifting *at, sr_id id, bool defined);

/* lift_phis.c */

/* By a dominating test in the region, which may be an exit of a loop if `exits`. */
bool sr_remove_by_test(const sr_lifting *at, sr_id id, bool exits);
/* By any rule for the phis of a loop's header. */
bool sr_remove_loop_phi(sr_lifting *at, sr_id id, sr_id loop, bool defined);

#endif
