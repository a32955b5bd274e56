/* Sets of floats.
 *
 * Rounding is monotone. So on operands of one sign each, an operation takes its extremes at the
 * corners, and the corners can be computed as the program would compute them, with no outward
 * rounding. Zeros and infinities are then corners too, which finds every NaN. A float's sum,
 * product, quotient or root may be computed as a double first: that has over twice the digits, so
 * rounding twice changes nothing. */
#include "domain/real.h"

#include "domain/rules.h"

#include <math.h>
#include <stddef.h>

/* The order of the ends: as `<`, but -0 is below +0. */
static bool below(double a, double b) { return a < b || (a == b && signbit(a) && !signbit(b)); }
static double lesser(double a, double b) { return below(a, b) ? a : b; }
static double greater(double a, double b) { return below(a, b) ? b : a; }
static bool has_numbers(const sr_real *a) { return a->lo <= a->hi; }
static double rounded(unsigned width, double value) { return width == 32 ? (float)value : value; }

/* The next member of the type in the direction of `limit`. It passes over the other zero. */
static double neighbour(unsigned width, double value, double limit) {
  return width == 32 ? nextafterf((float)value, (float)limit) : nextafter(value, limit);
}

static sr_real make(unsigned width, double lo, double hi, bool nan) {
  if (below(hi, lo)) return (sr_real){INFINITY, -INFINITY, nan, (uint8_t)width};
  return (sr_real){lo, hi, nan, (uint8_t)width};
}

/* The numbers of `a` in [lo, hi]. */
static sr_real part(const sr_real *a, double lo, double hi) {
  return make(a->width, greater(a->lo, lo), lesser(a->hi, hi), false);
}

static sr_real half(const sr_real *a, bool negative) {
  return negative ? part(a, -INFINITY, -0.0) : part(a, 0.0, INFINITY);
}

static void include(sr_real *a, double value) {
  if (isnan(value))
    a->nan = true;
  else
    *a = make(a->width, lesser(a->lo, value), greater(a->hi, value), a->nan);
}

static void gather(sr_real *a, sr_real more) { *a = sr_real_join(a, &more); }

sr_real sr_real_full(unsigned width) { return make(width, -INFINITY, INFINITY, true); }
sr_real sr_real_empty(unsigned width) { return make(width, INFINITY, -INFINITY, false); }

sr_real sr_real_constant(unsigned width, double value) {
  sr_real one = sr_real_empty(width);
  include(&one, rounded(width, value));
  return one;
}

bool sr_real_is_empty(const sr_real *a) { return !a->nan && !has_numbers(a); }

bool sr_real_contains(const sr_real *a, double value) {
  return isnan(value) ? a->nan : !below(value, a->lo) && !below(a->hi, value);
}

bool sr_real_includes(const sr_real *outer, const sr_real *inner) {
  if (inner->nan && !outer->nan) return false;
  return !has_numbers(inner) || (!below(inner->lo, outer->lo) && !below(outer->hi, inner->hi));
}

sr_real sr_real_join(const sr_real *a, const sr_real *b) {
  return make(a->width, lesser(a->lo, b->lo), greater(a->hi, b->hi), a->nan || b->nan);
}

sr_real sr_real_meet(const sr_real *a, const sr_real *b) {
  return make(a->width, greater(a->lo, b->lo), lesser(a->hi, b->hi), a->nan && b->nan);
}

/* The first of +0, -0, the usual scales of a signal and minus infinity that is not above `end`. */
static double step_down(double end) {
  static const double steps[] = {-0.0, -1, -256, -65536};
  if (!signbit(end)) return 0.0;
  for (size_t i = 0; i < sizeof steps / sizeof *steps; i++)
    if (steps[i] <= end) return steps[i];
  return -INFINITY;
}

sr_real sr_real_widen(const sr_real *old, const sr_real *next) {
  sr_real both = sr_real_join(old, next);
  if (!has_numbers(old)) return both;
  if (below(both.lo, old->lo)) both.lo = step_down(both.lo);
  if (below(old->hi, both.hi)) both.hi = -step_down(-both.hi);
  return both;
}

static sr_real negated(sr_real a) { return make(a.width, -a.hi, -a.lo, a.nan); }

static sr_real magnitudes(const sr_real *a) {
  sr_real r = negated(half(a, true));
  gather(&r, half(a, false));
  r.nan = a->nan;
  return r;
}

/* One result of an operation that is monotone on halves. SR_FMULADD is fused here. */
static double evaluate(sr_op op, unsigned width, double x, double y, double z) {
  switch (op) {
  case SR_FSQRT: return sqrt(x);
  case SR_FFLOOR: return floor(x);
  case SR_FCEIL: return ceil(x);
  case SR_FTRUNC: return trunc(x);
  case SR_FROUND: return round(x);
  case SR_FROUND_EVEN: return nearbyint(x);
  case SR_FADD: return x + y;
  case SR_FSUB: return x - y;
  case SR_FMUL: return x * y;
  case SR_FDIV: return x / y;
  case SR_FMINIMUM: return lesser(x, y);
  case SR_FMAXIMUM: return greater(x, y);
  case SR_FMULADD: return width == 32 ? fmaf((float)x, (float)y, (float)z) : fma(x, y, z);
  default: return x;
  }
}

typedef struct {
  double at[4];
  unsigned count;
} corners;

/* The ends of each half of `a`. An operand that is not used has one corner. */
static corners corners_of(const sr_real *a) {
  if (!a) return (corners){{0}, 1};
  if (!has_numbers(a)) return (corners){{0}, 0};
  if (signbit(a->lo) && !signbit(a->hi)) return (corners){{a->lo, -0.0, 0.0, a->hi}, 4};
  return (corners){{a->lo, a->hi}, 2};
}

static sr_real at_corners(sr_op op, unsigned width, const sr_real *a, const sr_real *b,
                          const sr_real *c) {
  corners xs = corners_of(a), ys = corners_of(b), zs = corners_of(c);
  sr_real r = sr_real_empty(width);
  r.nan = a->nan || (b && b->nan) || (c && c->nan);
  for (unsigned i = 0; i < xs.count; i++)
    for (unsigned j = 0; j < ys.count; j++)
      for (unsigned k = 0; k < zs.count; k++)
        include(&r, rounded(width, evaluate(op, width, xs.at[i], ys.at[j], zs.at[k])));
  return r;
}

/* r has the sign of a, |r| <= |a| and |r| < |b|. An infinite a or a zero b gives NaN. */
static sr_real remainders(const sr_real *a, const sr_real *b) {
  sr_real n = magnitudes(a), d = magnitudes(b), r = sr_real_empty(a->width);
  if (has_numbers(a) && d.hi > 0) {
    double most = neighbour(a->width, d.hi, 0.0);
    if (signbit(a->lo)) gather(&r, make(a->width, greater(a->lo, -most), -0.0, false));
    if (!signbit(a->hi)) gather(&r, make(a->width, 0.0, lesser(a->hi, most), false));
  }
  r.nan = a->nan || b->nan || n.hi == INFINITY || d.lo == 0;
  return r;
}

/* A NaN may have either sign. */
static sr_real with_sign_of(const sr_real *a, const sr_real *b) {
  sr_real size = magnitudes(a), r = sr_real_empty(a->width);
  if (b->nan || signbit(b->lo)) gather(&r, negated(size));
  if (b->nan || !signbit(b->hi)) gather(&r, size);
  return r;
}

/* minnum and maxnum pass over a NaN. LLVM's own value tracking takes that to hold for a signalling
 * NaN too, and so do we. Given zeros of both signs, they may return either. */
static sr_real extreme_number(sr_op op, const sr_real *a, const sr_real *b) {
  sr_real r = at_corners(op == SR_FMINNUM ? SR_FMINIMUM : SR_FMAXIMUM, a->width, a, b, NULL);
  if (a->nan) gather(&r, *b);
  if (b->nan) gather(&r, *a);
  sr_real a_zeros = part(a, -0.0, 0.0), b_zeros = part(b, -0.0, 0.0);
  if (has_numbers(&a_zeros) && has_numbers(&b_zeros)) gather(&r, sr_real_join(&a_zeros, &b_zeros));
  r.nan = a->nan && b->nan;
  return r;
}

static sr_real multiply_add(const sr_real *a, const sr_real *b, const sr_real *c) {
  sr_real product = at_corners(SR_FMUL, a->width, a, b, NULL);
  sr_real r = at_corners(SR_FADD, a->width, &product, c, NULL);
  gather(&r, at_corners(SR_FMULADD, a->width, a, b, c));
  return r;
}

sr_real sr_real_apply(sr_op op, unsigned width, const sr_real *a, const sr_real *b,
                      const sr_real *c) {
  if (!sr_is_float_op(op)) return sr_real_full(width);
  if (sr_real_is_empty(a) || (b && sr_real_is_empty(b)) || (c && sr_real_is_empty(c)))
    return sr_real_empty(width);
  if (!b) {
    if (op == SR_FNEG) return negated(*a);
    return op == SR_FABS ? magnitudes(a) : at_corners(op, width, a, NULL, NULL);
  }
  if (c) return multiply_add(a, b, c);
  if (op == SR_FREM) return remainders(a, b);
  if (op == SR_FCOPYSIGN) return with_sign_of(a, b);
  if (op == SR_FMINNUM || op == SR_FMAXNUM) return extreme_number(op, a, b);
  return at_corners(op, width, a, b, NULL);
}

/* A lower bound, in the type `from`, on what converts to `end` or more in the type `to`. Narrowing
 * may round up, but not from the float below. */
static double least_source(double end, unsigned from, unsigned to) {
  if (from > to && end > -INFINITY) return neighbour(from, neighbour(to, end, -INFINITY), INFINITY);
  double near = rounded(from, end);
  return near < end ? neighbour(from, near, INFINITY) : near;
}

sr_real sr_real_invert(sr_op op, const sr_real *result, const sr_real *a) {
  sr_real x = sr_real_empty(a->width);
  if (op == SR_FNEG) {
    x = part(a, -result->hi, -result->lo);
  } else if (op == SR_FABS) {
    sr_real size = half(result, false);
    x = part(a, size.lo, size.hi);
    gather(&x, part(a, -size.hi, -size.lo));
  } else if (op != SR_FCONVERT) {
    return *a;
  } else if (has_numbers(result)) {
    x = part(a, least_source(result->lo, a->width, result->width),
             -least_source(-result->hi, a->width, result->width));
  }
  x.nan = a->nan && result->nan;
  return x;
}

sr_interval sr_real_compare(unsigned predicate, const sr_real *a, const sr_real *b) {
  if (sr_real_is_empty(a) || sr_real_is_empty(b)) return sr_interval_empty(1);
  unsigned outcomes = a->nan || b->nan ? SR_FCMP_UNORDERED : 0;
  if (has_numbers(a) && has_numbers(b)) {
    if (a->lo < b->hi) outcomes |= SR_FCMP_LESS;
    if (a->hi > b->lo) outcomes |= SR_FCMP_GREATER;
    if (a->lo <= b->hi && b->lo <= a->hi) outcomes |= SR_FCMP_EQUAL;
  }
  return sr_truth(outcomes & ~predicate, outcomes & predicate);
}

/* Gathers the members that give each outcome. The two zeros compare equal. */
sr_real sr_real_assume(unsigned predicate, unsigned which, const sr_real *a, const sr_real *b) {
  const sr_real *x = which ? b : a, *y = which ? a : b;
  sr_real r = sr_real_empty(x->width);
  if (predicate & SR_FCMP_UNORDERED && y->nan) return *x;
  if (!has_numbers(y)) return r;
  if (predicate & (which ? SR_FCMP_GREATER : SR_FCMP_LESS) && y->hi > -INFINITY) {
    double hi = neighbour(x->width, y->hi, -INFINITY);
    gather(&r, part(x, -INFINITY, hi == 0 ? 0.0 : hi));
  }
  if (predicate & (which ? SR_FCMP_LESS : SR_FCMP_GREATER) && y->lo < INFINITY) {
    double lo = neighbour(x->width, y->lo, INFINITY);
    gather(&r, part(x, lo == 0 ? -0.0 : lo, INFINITY));
  }
  if (predicate & SR_FCMP_EQUAL)
    gather(&r, part(x, y->lo == 0 ? -0.0 : y->lo, y->hi == 0 ? 0.0 : y->hi));
  r.nan = x->nan && predicate & SR_FCMP_UNORDERED;
  return r;
}

sr_real sr_real_from_integer(unsigned width, const sr_interval *a, sr_reading reading) {
  if (sr_interval_is_empty(a)) return sr_real_empty(width);
  sr_ends x = sr_ends_of(a, reading);
  if (width == 32) return make(width, (float)x.lo, (float)x.hi, false);
  return make(width, (double)x.lo, (double)x.hi, false);
}

static sr_int truncated(double value) {
  return (sr_int)greater(-(double)SR_HUGE, lesser(value, (double)SR_HUGE));
}

/* A number is truncated. Outside the type, and for NaN, the plain forms give poison; the saturating
 * forms give the nearest limit, and zero. */
sr_interval sr_real_to_integer(sr_op op, unsigned width, const sr_real *a) {
  sr_reading reading = op == SR_FPTOSI || op == SR_FPTOSI_SAT ? SR_SIGNED : SR_UNSIGNED;
  bool saturates = op == SR_FPTOSI_SAT || op == SR_FPTOUI_SAT;
  sr_interval r = sr_interval_empty(width);
  if (has_numbers(a)) {
    sr_ends x = {truncated(a->lo), truncated(a->hi)}, type = sr_type_ends(width, reading);
    if (saturates) x = (sr_ends){sr_min(x.lo, type.hi), sr_max(x.hi, type.lo)};
    r = sr_interval_between(width, reading, x.lo, x.hi);
  }
  if (saturates && a->nan) sr_gather(&r, sr_interval_constant(width, 0));
  return r;
}
