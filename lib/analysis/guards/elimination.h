/* The rules that eliminate one symbol from a need. Each returns subgoals that imply the need, and
 * lifts none of them: that is for the search in lift.c. Only the lifter's own files use this. */
#ifndef SR_ANALYSIS_ELIMINATION_H
#define SR_ANALYSIS_ELIMINATION_H

#include "analysis/guards/lift.h"

/* SR_MAX_COARSE_BITS for a value that is wider than this, whose type's limit is farther off. */
enum { SR_MAX_WIDE_COARSE_BITS = 2 * SR_MAX_COARSE_BITS };

/* One symbol s that is being eliminated from one need, q*s + r >= 0. */
typedef struct {
  sr_lifter *lifter;
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_arena *arena;
  sr_need need;
  sr_poly weight; /* q */
  int sign;       /* of the weight; 0 if it has none */
  sr_id symbol;
} sr_elimination;

/* The side of the symbol that matters. It is both if the weight has no sign. */
static inline bool sr_wants_lower_bound(const sr_elimination *at) { return at->sign >= 0; }
static inline bool sr_wants_upper_bound(const sr_elimination *at) { return at->sign <= 0; }

static inline sr_poly sr_value_of_node(const sr_elimination *at, sr_id id, sr_reading reading) {
  return sr_exact_value(at->arena, at->graph, id, reading);
}

/* One whose polynomial is unknown cannot be lifted. */
typedef struct {
  sr_need need;
  bool tries_proof; /* it may well hold without a guard */
} sr_subgoal;

typedef SR_VECTOR(sr_subgoal) sr_subgoals;

/* What a rule reduces a need to. The subgoals are in the scratch arena. */
typedef struct {
  sr_subgoals subgoals;     /* none if the rule does not apply */
  bool needs_only_one;      /* each implies the need by itself; else all together do */
  bool sees_through_freeze; /* the symbol is a freeze, which they take for its operand */
} sr_reduction;

#define SR_NO_REDUCTION ((sr_reduction){0})

/* elimination.c: what rules are made of. */

void sr_add_subgoal(const sr_elimination *at, sr_reduction *rule, sr_subgoal subgoal);
/* Adds the need with `value` for the symbol. */
void sr_add_substituted(const sr_elimination *at, sr_reduction *rule, sr_poly value);
/* Adds p >= 0, which is against the limit of a type. */
void sr_add_side_condition(const sr_elimination *at, sr_reduction *rule, sr_poly p);
/* Adds what is left of the need once `known` >= 0 is used, in which the symbol has the coefficient
 * `b`. */
void sr_add_combined(const sr_elimination *at, sr_reduction *rule, sr_poly known, sr_int b);
/* Notes, for the subgoals that are added later, that these nodes are not poison. */
void sr_note_defined(sr_elimination *at, const sr_id *nodes, uint32_t count);
/* The symbol is `value`, or that bounds it on the side that matters. */
sr_reduction sr_reduce_to(const sr_elimination *at, sr_poly value);
/* The symbol is congruent to something in [least, most]. */
sr_reduction sr_reduce_by_congruence(const sr_elimination *at, sr_poly least, sr_poly most);

/* lift_values.c: rules for any node. `defined` says that it is not poison. */

/* By the operation that computes it. */
sr_reduction sr_reduce_by_definition(const sr_elimination *at, sr_id id, bool defined);
/* By a dominating test in the region. */
sr_reduction sr_reduce_by_test(const sr_elimination *at, const sr_fact *fact, sr_test_kinds kinds);
/* By its constant range, if that is small. */
sr_reduction sr_reduce_by_range(const sr_elimination *at);
/* The symbol is n / d, rounded down. */
sr_reduction sr_reduce_quotient(const sr_elimination *at, sr_poly n, sr_int d);
/* The symbol's coefficient in `p`, if that is a constant of the weight's sign, and nothing else in
 * `p` changes in the symbol's loop; else 0. */
sr_int sr_useful_coefficient(const sr_elimination *at, sr_poly p);
/* The operand of an ordering with this outcome that bounds the other on the side that matters. */
unsigned sr_bounding_index(const sr_elimination *at, bool truth);
/* The bound that such a test gives a node, if it comes from an outer loop. Otherwise unknown. */
sr_poly sr_bound_by(const sr_elimination *at, const sr_node *test, bool truth, sr_id id);
/* A mask that leaves more bits than any table has stands for arithmetic in a narrower type. */
bool sr_is_wide_mask(const sr_graph *graph, const sr_node *node);

/* lift_phis.c: rules for the phis of a loop's header, and for its counter. */

/* These three take the phi not to be poison. */
sr_reduction sr_reduce_by_exact_step(const sr_elimination *at, sr_id id);
sr_reduction sr_reduce_by_invariant(const sr_elimination *at, sr_id id, sr_id loop, sr_id which);
sr_reduction sr_reduce_by_step_limits(const sr_elimination *at, sr_id id, sr_id loop);

sr_reduction sr_reduce_by_sources(const sr_elimination *at, sr_id id);
sr_reduction sr_reduce_by_latch_test(const sr_elimination *at, sr_id id, sr_id loop);

sr_reduction sr_reduce_to_first_iteration(const sr_elimination *at, sr_id loop);
sr_reduction sr_reduce_to_last_iteration(const sr_elimination *at, sr_id loop);

#endif
