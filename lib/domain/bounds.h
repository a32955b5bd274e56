/* Symbolic bounds, and comparison by substitution (Blume and Eigenmann).
 *
 * A bound is a minimum of maxima of polynomials, and it bounds from above. A lower bound of x is
 * kept as a bound of -x, so each operation is written once. Bounds are immutable values, and their
 * arithmetic is that of the integers. Past a limit, a result is weaker, never wrong. */
#ifndef SR_DOMAIN_BOUNDS_H
#define SR_DOMAIN_BOUNDS_H

#include "domain/poly.h"

enum {
  /* A bound is the least of so many maxima, each of so many polynomials. A join pairs them all. */
  SR_MAX_MAXIMA = 5,
  SR_MAX_MAXIMUM_SIZE = 2,
};

/* What a side's bound is a bound of: this times the value. */
static inline int sr_side_sign(sr_side side) { return side == SR_UPPER ? 1 : -1; }

/* The greatest of a few polynomials. */
typedef struct {
  const sr_poly *at;
  uint32_t count;
} sr_maximum;

/* The least of a few maxima. A zeroed one has none, and bounds nothing. */
typedef struct {
  const sr_maximum *at;
  uint32_t count;
} sr_bound;

/* What is known of the symbols, and the steps left for comparisons. A symbol with a higher number
 * is taken to be defined further in, and is replaced first. */
typedef struct {
  sr_arena *arena;
  void *context;
  sr_symbol_limits *limits;
  sr_bound (*bound)(void *context, sr_id symbol, sr_side side);
  int64_t steps;
} sr_comparer;

/* Whether p <= 0 follows. */
bool sr_is_at_most_zero(sr_comparer *comparer, sr_poly p);
/* Whether a <= b follows. Without a comparer, it does only where polynomials differ by constants.
 */
bool sr_bound_implies(sr_comparer *comparer, sr_bound a, sr_maximum b);
bool sr_bound_is_at_most(sr_comparer *comparer, sr_bound bound, sr_poly p);

sr_bound sr_bound_of(sr_arena *arena, sr_poly p);
sr_bound sr_bound_copy(sr_arena *arena, sr_bound a);
/* Whether they are written alike. */
bool sr_bound_equal(sr_bound a, sr_bound b);

/* At least min(a, b), and at least max(a, b). */
sr_bound sr_bound_meet(sr_arena *arena, sr_bound a, sr_bound b);
sr_bound sr_bound_join(sr_comparer *comparer, sr_bound a, sr_bound b);
/* The maxima of `old` that `next` does not exceed. So it is at least both, and a chain of widenings
 * changes no more often than its first bound has maxima. */
sr_bound sr_bound_widen(sr_comparer *comparer, sr_bound old, sr_bound next);

/* A bound of x + y or, if neither is negative, of x * y, given bounds of x and y. */
sr_bound sr_bound_combine(sr_arena *arena, sr_op op, sr_bound a, sr_bound b);
/* factor * a + offset, for factor >= 0. */
sr_bound sr_bound_affine(sr_arena *arena, sr_bound a, sr_int factor, sr_int offset);

/* The maxima in which every symbol passes the filter. */
typedef bool sr_symbol_filter(void *context, sr_id symbol);
sr_bound sr_bound_filter(sr_arena *arena, sr_bound a, sr_symbol_filter *keeps, void *context);

#endif
