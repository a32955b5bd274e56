/* What is left of a check on addresses, given a few premises that are cheap to test.
 *
 * The chief premise is that an address is positive as a signed number. It is then not null, and no
 * offset below 2^63 takes it past the end. If a sum is positive too, its offset of either sign did
 * not make it wrap. These are direct rules on constant ranges, with no search. */
#ifndef SR_ANALYSIS_ADDRESSES_PREMISES_H
#define SR_ANALYSIS_ADDRESSES_PREMISES_H

#include "analysis/prover/goal.h"
#include "ir/checks.h"

enum {
  /* A small index is below 2^this, which leaves room to scale it by 64. */
  SR_SMALL_INDEX_BITS = 56,
  /* For one check. Choosing among them takes quadratic time, and a bit in a mask for each. */
  SR_MAX_PREMISES = 8,
};

typedef enum { SR_IS_POSITIVE, SR_IS_SMALL, SR_IS_ALIGNED } sr_premise_kind;

typedef struct {
  sr_id node;
  sr_id number; /* the same for the nodes that are equal unless one is poison */
  sr_premise_kind kind;
  unsigned zeros; /* the low bits of an aligned address */
} sr_premise;

typedef struct {
  sr_premise at[SR_MAX_PREMISES];
  unsigned count;
} sr_premises;

typedef SR_VECTOR(sr_literal) sr_outcomes;

typedef struct {
  sr_analysis *analysis;
  sr_id *numbers; /* by node */
} sr_addresses;

sr_addresses sr_number_addresses(sr_analysis *analysis);

static inline uint64_t sr_premise_key(sr_premise premise) {
  return sr_pair_key(premise.number, premise.zeros << 8 | premise.kind);
}

/* The premises that may help a check, each sum before its base. Where the node of one is poison, so
 * is the check's condition. */
sr_premises sr_useful_premises(const sr_addresses *addresses, const sr_check *check);

/* About how many instructions it takes to test a premise. */
unsigned sr_premise_cost(const sr_graph *graph, sr_premise premise);

/* The same for what is left of a check. If `settled` is not null, it gets the parts that may be
 * replaced by constants, in this condition alone. */
unsigned sr_cost_given(const sr_addresses *addresses, const sr_check *check,
                       const sr_premises *premises, sr_outcomes *settled);

#endif
