/* The equation of each symbolic bound. Only the solver in symbolic.c uses this. */
#ifndef SR_ANALYSIS_EQUATIONS_H
#define SR_ANALYSIS_EQUATIONS_H

#include "analysis/ranges/symbolic.h"

enum {
  /* Replacements that may fail: while one bound is computed, and for one goal. */
  SR_STEPS_PER_BOUND = 6,
};

/* An *unknown* is one side of one reading of a version. A version that is never negative has only
 * the unsigned ones. Returns SR_NONE if there is no equation, as for an argument or a float. */
sr_id sr_unknown(sr_analysis *analysis, sr_id version, sr_reading reading, sr_side side);

static inline sr_id sr_unknown_version(sr_id unknown) { return unknown / 4; }

/* Reads the present bound of an unknown. Returns false if it has none yet. */
typedef bool sr_unknown_reader(void *context, sr_id unknown, sr_bound *bound);

typedef enum {
  SR_LIST_INPUTS, /* only read every unknown that an evaluation may, in the same order */
  SR_EVALUATE,
  SR_EVALUATE_WITH_STEPS, /* and offer the bounds that a phi is tested against */
} sr_evaluation;

/* The right-hand side, in the scratch arena. */
sr_bound sr_evaluate(sr_analysis *analysis, sr_id unknown, sr_evaluation how,
                     sr_unknown_reader *read, void *context);

/* The symbol that stands for both readings of a node where it is not negative. */
static inline sr_id sr_natural_symbol(const sr_graph *graph, sr_id node) {
  return sr_symbol(node, sr_node_at(graph, node)->readings == SR_ONLY_SIGNED);
}

#endif
