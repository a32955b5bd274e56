/* The equation of each symbolic bound. It reads other bounds, and compares them, only by the means
 * that it is given. Only the solver in symbolic.c uses this. */
#ifndef SR_ANALYSIS_EQUATIONS_H
#define SR_ANALYSIS_EQUATIONS_H

#include "analysis/analysis.h"
#include "domain/bounds.h"

/* An *unknown* is one side of one reading of a version. A version that is never negative has only
 * the unsigned ones. Returns SR_NONE if there is no equation, as for an argument or a float. */
sr_id sr_unknown(sr_analysis *analysis, sr_id version, sr_reading reading, sr_side side);

/* A version's unknowns are numbered in a row: by reading, and then by side. */
enum { SR_SIDES = 2, SR_UNKNOWNS_PER_VERSION = 2 * SR_SIDES };

static inline sr_id sr_first_unknown(sr_id version) { return version * SR_UNKNOWNS_PER_VERSION; }
static inline sr_id sr_unknown_version(sr_id unknown) { return unknown / SR_UNKNOWNS_PER_VERSION; }
static inline sr_side sr_unknown_side(sr_id unknown) { return (sr_side)(unknown % SR_SIDES); }

static inline sr_reading sr_unknown_reading(sr_id unknown) {
  return (sr_reading)(unknown % SR_UNKNOWNS_PER_VERSION / SR_SIDES);
}

/* Reads the present bound of an unknown. Returns false if it has none yet. */
typedef bool sr_unknown_reader(void *context, sr_id unknown, sr_bound *bound);

typedef enum {
  SR_LIST_INPUTS, /* only read every unknown that an evaluation may, in the same order */
  SR_EVALUATE,
  SR_EVALUATE_WITH_STEPS, /* and offer the bounds that a phi is tested against */
} sr_evaluation;

/* The right-hand side, in the scratch arena. `comparer` speaks of the point of the version. */
sr_bound sr_evaluate(sr_analysis *analysis, sr_id unknown, sr_evaluation how, sr_comparer *comparer,
                     sr_unknown_reader *read, void *context);

/* The symbol that stands for both readings of a node where it is not negative. */
static inline sr_id sr_natural_symbol(const sr_graph *graph, sr_id node) {
  return sr_symbol(node, sr_usual_reading(sr_node_at(graph, node)));
}

#endif
