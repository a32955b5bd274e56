/* The float rules against execution, on special values and on seeded samples. */
#include "domain/real.h"
#include "sets.h"
#include "support/limits.h"

#include <float.h>
#include <math.h>

enum { ROUNDS = 30000, PREDICATES = 16 };

static const double specials[] = {
    0,   DBL_TRUE_MIN, DBL_MIN, FLT_TRUE_MIN, FLT_MIN, 0.1,    0.5,    1,       1.5,     2.5,     3,
    255, 0x1p24,       0x1p31,  0x1p53,       0x1p63,  0x1p64, 0x1p96, FLT_MAX, DBL_MAX, INFINITY};

static double in_type(unsigned width, double x) { return width == 32 ? (float)x : x; }

static double step(unsigned width, double x, double limit) {
  return width == 32 ? nextafterf((float)x, (float)limit) : nextafter(x, limit);
}

static double pick_value(unit_random *random, unsigned width) {
  double x = in_type(width, specials[unit_below(random, SR_COUNT(specials))]);
  switch (unit_below(random, 12)) {
  case 0: return NAN;
  case 1:
  case 2: x = 0; break;
  case 3: x = INFINITY; break;
  case 4: x = step(width, x, unit_below(random, 2) ? INFINITY : 0); break;
  case 5: x *= 1 + 0x1p-26 * ((double)unit_below(random, 17) - 8); break;
  case 6:
  case 7: x = (double)unit_next(random) * 0x1p-58; break;
  default: break;
  }
  return in_type(width, unit_below(random, 2) ? x : -x);
}

/* Membership from the fields alone. */
static bool holds(const sr_real *a, double x) {
  if (isnan(x)) return a->nan;
  if (x == 0 && (signbit(x) ? !signbit(a->lo) : signbit(a->hi))) return false;
  return a->lo <= x && x <= a->hi;
}

static bool is_typed(const sr_real *a, unsigned width) {
  return a->width == width && in_type(width, a->lo) == a->lo && in_type(width, a->hi) == a->hi;
}

static bool same(sr_real a, sr_real b) {
  return sr_real_includes(&a, &b) && sr_real_includes(&b, &a);
}

static sr_real set_around(unit_random *random, unsigned width, double x) {
  sr_real set = sr_real_constant(width, x);
  for (unsigned extra = unit_below(random, 3); extra; extra--) {
    sr_real other = sr_real_constant(width, pick_value(random, width));
    set = sr_real_join(&set, &other);
  }
  CHECK(holds(&set, x));
  return set;
}

static void print_real(const char *name, const sr_real *a) {
  (void)fprintf(stderr, "%s: f%u [%a, %a]%s\n", name, a->width, a->lo, a->hi,
                a->nan ? " or NaN" : "");
}

static double minimum(double x, double y) {
  if (isnan(x) || isnan(y)) return NAN;
  return x < y || (x == y && signbit(x)) ? x : y;
}

/* `other` picks the second outcome, where an operation may have two. */
static double execute(sr_op op, unsigned width, const double *operands, bool other) {
  double x = operands[0], y = operands[1], z = operands[2];
  float fx = (float)x, fy = (float)y, fz = (float)z;
  bool single = width == 32;
  switch (op) {
  case SR_FNEG: return -x;
  case SR_FABS: return fabs(x);
  case SR_FSQRT: return single ? sqrtf(fx) : sqrt(x);
  case SR_FFLOOR: return floor(x);
  case SR_FCEIL: return ceil(x);
  case SR_FTRUNC: return trunc(x);
  case SR_FROUND: return round(x);
  case SR_FROUND_EVEN: return rint(x);
  case SR_FCONVERT: return single ? fx : x;
  case SR_FADD: return single ? fx + fy : x + y;
  case SR_FSUB: return single ? fx - fy : x - y;
  case SR_FMUL: return single ? fx * fy : x * y;
  case SR_FDIV: return single ? fx / fy : x / y;
  case SR_FREM: return fmod(x, y);
  case SR_FCOPYSIGN: return copysign(x, other && isnan(y) ? -y : y);
  case SR_FMINNUM: return x == y ? operands[other] : fmin(x, y);
  case SR_FMAXNUM: return x == y ? operands[other] : fmax(x, y);
  case SR_FMINIMUM: return minimum(x, y);
  case SR_FMAXIMUM: return -minimum(-x, -y);
  default:
    if (other) return single ? fmaf(fx, fy, fz) : fma(x, y, z);
    return single ? fx * fy + fz : x * y + z;
  }
}

static void print_operation(sr_op op, const sr_real *sets, const sr_real *got, double missing) {
  (void)fprintf(stderr, "sr_op %u, value %a\n", op, missing);
  for (unsigned i = 0; i < 3; i++) print_real("operand", &sets[i]);
  print_real("got", got);
}

static void test_operation(unit_random *random, sr_op op, unsigned width) {
  unsigned from = op == SR_FCONVERT ? 96 - width : width;
  double values[3];
  sr_real sets[3];
  bool constant = true;
  for (unsigned i = 0; i < 3; i++) {
    values[i] = pick_value(random, from);
    sets[i] = set_around(random, from, values[i]);
    constant &= same(sets[i], sr_real_constant(from, values[i]));
  }
  sr_real got = sr_real_apply(op, width, &sets[0], op >= SR_FADD ? &sets[1] : NULL,
                              op == SR_FMULADD ? &sets[2] : NULL);
  double r = execute(op, width, values, false), other = execute(op, width, values, true);
  CHECK_OR(holds(&got, r) && holds(&got, other), print_operation(op, sets, &got, r));
  CHECK(is_typed(&got, width));
  if (constant && op <= SR_FDIV) CHECK(same(got, sr_real_constant(width, r)));

  sr_real result = set_around(random, width, r);
  got = sr_real_invert(op, &result, &sets[0]);
  CHECK_OR(holds(&got, values[0]), print_operation(op, sets, &got, values[0]));
  CHECK(is_typed(&got, from) && sr_real_includes(&sets[0], &got));
}

static void test_comparison(unit_random *random, unsigned width) {
  double x = pick_value(random, width), y = unit_below(random, 4) ? pick_value(random, width) : x;
  sr_real a = set_around(random, width, x), b = set_around(random, width, y);
  unsigned outcome = x < y    ? SR_FCMP_LESS
                     : x > y  ? SR_FCMP_GREATER
                     : x == y ? SR_FCMP_EQUAL
                              : SR_FCMP_UNORDERED;
  for (unsigned predicate = 0; predicate < PREDICATES; predicate++) {
    sr_interval truth = sr_real_compare(predicate, &a, &b);
    sr_real left = sr_real_assume(predicate, 0, &a, &b);
    sr_real right = sr_real_assume(predicate, 1, &a, &b);
    CHECK(is_member(&truth, (predicate & outcome) != 0));
    CHECK(!(predicate & outcome) || (holds(&left, x) && holds(&right, y)));
    CHECK(is_member(&truth, 1) == !sr_real_is_empty(&left));
    CHECK(is_member(&truth, 1) == !sr_real_is_empty(&right));
    CHECK(sr_real_includes(&a, &left) && sr_real_includes(&b, &right));
    CHECK(is_typed(&left, width) && is_typed(&right, width));
  }
}

static bool is_step(double end) {
  return end == 0 || fabs(end) == 1 || fabs(end) == 256 || fabs(end) == 65536 || isinf(end);
}

static void test_lattice(unit_random *random, unsigned width) {
  double x = pick_value(random, width), y = pick_value(random, width);
  sr_real a = set_around(random, width, x), b = set_around(random, width, y);
  sr_real join = sr_real_join(&a, &b), meet = sr_real_meet(&a, &b), wide = sr_real_widen(&a, &b);
  CHECK(holds(&join, x) && holds(&join, y) && sr_real_includes(&wide, &join));
  CHECK(holds(&meet, x) == holds(&b, x) && holds(&meet, y) == holds(&a, y));
  CHECK(sr_real_contains(&a, y) == holds(&a, y));
  CHECK(!sr_real_includes(&a, &b) || (holds(&a, y) && same(wide, a)));
  if (a.lo > a.hi) return;
  CHECK(wide.lo == a.lo || is_step(wide.lo));
  CHECK(wide.hi == a.hi || is_step(wide.hi));
}

static void test_conversions(unit_random *random, unsigned width, sr_reading reading) {
  static const unsigned integer_widths[] = {1, 8, 32, 64, SR_MAX_WIDTH};
  unsigned bits = integer_widths[unit_below(random, SR_COUNT(integer_widths))];
  double x = pick_value(random, width);
  sr_real a = set_around(random, width, x);
  sr_int n = isnan(x) ? 0 : (sr_int)fmin(fmax(x, -0x1p100), 0x1p100);
  bool is_signed = reading == SR_SIGNED;
  sr_interval plain = sr_real_to_integer(is_signed ? SR_FPTOSI : SR_FPTOUI, bits, &a);
  sr_interval saturated = sr_real_to_integer(is_signed ? SR_FPTOSI_SAT : SR_FPTOUI_SAT, bits, &a);
  if (!isnan(x) && n == concrete_read(n, bits, reading))
    CHECK(is_member(&plain, concrete_bits(n, bits)));
  CHECK(is_member(&saturated, concrete_saturate(n, bits, reading)));

  /* Just beside a tie between floats, where rounding through a double would go wrong. */
  n = concrete_read(n + (n >> 24) + unit_below(random, 3) - 1, bits, reading);
  sr_interval integers = sr_interval_constant(bits, n);
  if (unit_below(random, 2)) add_member(&integers, concrete_bits(unit_next(random), bits));
  sr_real back = sr_real_from_integer(width, &integers, reading);
  CHECK(holds(&back, width == 32 ? (float)n : (double)n) && !back.nan && is_typed(&back, width));
}

static sr_real numbers(unsigned width, double lo, double hi) {
  return (sr_real){lo, hi, false, (uint8_t)width};
}

static void test_clamps(unsigned width) {
  sr_real any = sr_real_full(width), low = numbers(width, 0, 0), high = numbers(width, 255, 255);
  sr_real raised = sr_real_apply(SR_FMAXNUM, width, &any, &low, NULL);
  sr_real clamped = sr_real_apply(SR_FMINNUM, width, &raised, &high, NULL);
  CHECK(same(clamped, numbers(width, -0.0, 255)));
  CHECK(sr_real_apply(SR_FMAXIMUM, width, &any, &low, NULL).nan);
  CHECK(sr_real_apply(SR_FMAXNUM, width, &any, &any, NULL).nan);
  sr_interval index = sr_real_to_integer(SR_FPTOSI, 32, &clamped);
  sr_interval bytes = sr_interval_wrapped(32, 0, 255);
  CHECK(same_set(&index, &bytes));
}

static void test_precision(unsigned width) {
  sr_real any = sr_real_full(width), zero = numbers(width, 0, 0), one = numbers(width, 1, 1);
  sr_real unit = sr_real_assume(SR_FCMP_GREATER | SR_FCMP_EQUAL, 0, &any, &zero);
  unit = sr_real_assume(SR_FCMP_LESS, 0, &unit, &one);
  CHECK(same(unit, numbers(width, -0.0, step(width, 1, 0))));
  CHECK(sr_real_assume(SR_FCMP_LESS | SR_FCMP_UNORDERED, 0, &any, &one).nan);
  sr_real scale = numbers(width, 256, 256), positive = numbers(width, 0, INFINITY);
  CHECK(sr_real_apply(SR_FMUL, width, &unit, &scale, NULL).hi == step(width, 256, 0));
  CHECK(sr_real_apply(SR_FADD, width, &unit, &scale, NULL).hi == 257);
  CHECK(same(sr_real_apply(SR_FREM, width, &scale, &one, NULL), numbers(width, 0, unit.hi)));
  CHECK(same(sr_real_apply(SR_FSQRT, width, &positive, NULL, NULL), positive));
  CHECK(same(sr_real_invert(SR_FABS, &unit, &any), numbers(width, -unit.hi, unit.hi)));
  sr_real other = sr_real_full(96 - width), source = sr_real_invert(SR_FCONVERT, &scale, &other);
  CHECK(!source.nan && source.lo > 255.999 && source.hi < 256.001);
}

int main(void) {
  unit_random random = {1};
  for (unsigned width = 32; width <= 64; width += 32) {
    test_clamps(width);
    test_precision(width);
    for (unsigned round = 0; round < ROUNDS; round++) {
      for (sr_op op = SR_FNEG; op <= SR_FMULADD; op++) test_operation(&random, op, width);
      test_comparison(&random, width);
      test_lattice(&random, width);
      test_conversions(&random, width, round % 2 ? SR_SIGNED : SR_UNSIGNED);
    }
  }
}
