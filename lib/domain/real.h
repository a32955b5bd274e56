/* Sets of IEEE floats or doubles, under round-to-nearest with denormals kept.
 *
 * The ends are members of the type, so an open end is stored as its closed neighbour. Infinities
 * are ordinary ends, and -0 is ordered below +0. */
#ifndef SR_DOMAIN_REAL_H
#define SR_DOMAIN_REAL_H

#include "domain/interval.h"

typedef struct {
  double lo, hi; /* lo > hi when there is no number in the set */
  bool nan;
  uint8_t width; /* 32 or 64 */
} sr_real;

/* A predicate is the set of outcomes for which it is true, numbered as LLVM's fcmp is. */
enum { SR_FCMP_EQUAL = 1, SR_FCMP_GREATER = 2, SR_FCMP_LESS = 4, SR_FCMP_UNORDERED = 8 };

/* The outcomes that remain when a comparison by this predicate is found true, or false. */
static inline unsigned sr_fcmp_outcomes(unsigned predicate, bool truth) {
  unsigned all = SR_FCMP_EQUAL | SR_FCMP_GREATER | SR_FCMP_LESS | SR_FCMP_UNORDERED;
  return truth ? predicate : all & ~predicate;
}

sr_real sr_real_full(unsigned width);
sr_real sr_real_empty(unsigned width);
sr_real sr_real_constant(unsigned width, double value);
bool sr_real_is_empty(const sr_real *a);
bool sr_real_contains(const sr_real *a, double value);
bool sr_real_includes(const sr_real *outer, const sr_real *inner);
sr_real sr_real_join(const sr_real *a, const sr_real *b);
sr_real sr_real_meet(const sr_real *a, const sr_real *b);
/* A superset of both. An end that `next` moves outward steps to zero, to one of a few
 * powers of two, or to infinity. */
sr_real sr_real_widen(const sr_real *old, const sr_real *next);

/* The results of an operation from SR_FNEG to SR_FMULADD. Unused operands are null. */
sr_real sr_real_apply(sr_op op, unsigned width, const sr_real *a, const sr_real *b,
                      const sr_real *c);
/* The part of `a` that can give `result` under SR_FNEG, SR_FABS or SR_FCONVERT; else all of `a`. */
sr_real sr_real_invert(sr_op op, const sr_real *result, const sr_real *a);

/* The one-bit results of comparing `a` with `b`. */
sr_interval sr_real_compare(unsigned predicate, const sr_real *a, const sr_real *b);
/* The part of operand `which` (0 for a, 1 for b) for which the predicate can hold. */
sr_real sr_real_assume(unsigned predicate, unsigned which, const sr_real *a, const sr_real *b);

sr_real sr_real_from_integer(unsigned width, const sr_interval *a, sr_reading reading);
/* The results of SR_FPTOSI, SR_FPTOUI or their saturating forms. */
sr_interval sr_real_to_integer(sr_op op, unsigned width, const sr_real *a);

#endif
