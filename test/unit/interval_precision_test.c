/* What the integer rules must find in the shapes that checks take. Each answer is exact, so a case
 * fails if the rule is weaker, and also if it claims one value too many. */
#include "sets.h"

enum { WIDTH = 64 };

/* Every `stride`th number from lo to hi, modulo 2^WIDTH. */
typedef struct {
  sr_int lo, hi;
  unsigned stride;
} span;

#define ANY {0, UINT64_MAX, 1}
#define IS(value) {value, value, 1}
#define BIG ((sr_int)1 << 32)

typedef struct {
  sr_op op;
  unsigned flags;
  span a, b, result;
} forward_case;

typedef struct {
  sr_op op;
  unsigned flags, which;
  span a, b, result, expected;
} inverse_case;

static const forward_case forward_cases[] = {
    {SR_ADD, 0, {-4, -1, 1}, IS(2), {-2, 1, 1}},
    {SR_ADD, SR_NUW, ANY, IS(1), {1, UINT64_MAX, 1}},
    {SR_ADD, SR_NSW, {0, INT64_MAX, 1}, IS(1), {1, INT64_MAX, 1}},
    {SR_ADD, 0, {0, 96, 4}, IS(3), {3, 99, 4}},
    {SR_MUL, 0, {-3, 5, 1}, {-7, 2, 1}, {-35, 21, 1}},
    {SR_MUL, 0, {0, 10, 1}, IS(4), {0, 40, 4}},
    {SR_MUL, 0, {0, BIG - 1, 1}, {0, BIG - 1, 1}, {0, (BIG - 1) * (BIG - 1), 1}},
    {SR_MUL, SR_NUW, {3, UINT64_MAX, 1}, {5, UINT64_MAX, 1}, {15, UINT64_MAX, 1}},
    {SR_SHL, 0, IS(1), {2, 6, 1}, {4, 64, 4}},
    {SR_SHL, SR_NUW, {1, UINT64_MAX, 1}, ANY, {1, UINT64_MAX, 1}},
    {SR_UDIV, 0, {10, 100, 1}, {0, 5, 1}, {2, 100, 1}},
    {SR_SDIV, 0, {-100, 50, 1}, {3, 9, 1}, {-33, 16, 1}},
    {SR_SDIV, SR_EXACT, {1, 100, 1}, IS(12), {1, 8, 1}},
    {SR_UREM, 0, ANY, {0, 10, 1}, {0, 9, 1}},
    {SR_UREM, 0, {0, 400, 4}, IS(24), {0, 20, 4}},
    {SR_UREM, 0, {21, 25, 1}, IS(10), {1, 5, 1}},
    {SR_SREM, 0, ANY, IS(-10), {-9, 9, 1}},
    {SR_LSHR, 0, ANY, {56, 200, 1}, {0, 255, 1}},
    {SR_ASHR, 0, {-64, 64, 8}, IS(2), {-16, 16, 2}},
    {SR_ASHR, SR_EXACT, {1, 100, 1}, IS(3), {1, 12, 1}},
    {SR_AND, 0, ANY, IS(0xf8), {0, 0xf8, 8}},
    {SR_AND, 0, {0, 100, 1}, IS(-8), {0, 96, 8}},
    {SR_OR, 0, {0, 0xff00, 256}, {0, 0xff, 1}, {0, 0xffff, 1}},
    {SR_OR, SR_DISJOINT, {0, 96, 4}, IS(1), {1, 97, 4}},
    {SR_XOR, 0, {0, 63, 1}, IS(63), {0, 63, 1}},
    {SR_CTLZ, SR_EDGE_POISON, ANY, ANY, {0, 63, 1}},
    {SR_CTTZ, 0, {8, 1000, 8}, ANY, {3, 9, 1}},
    {SR_CTPOP, 0, {1, 255, 1}, ANY, {1, 8, 1}},
    {SR_EQ, 0, {0, 100, 2}, {1, 99, 2}, IS(0)},
    {SR_UMUL_OVERFLOWS, 0, {0, BIG, 1}, {0, BIG - 1, 1}, IS(0)},
    {SR_UMUL_OVERFLOWS, 0, {0, BIG, 1}, {0, BIG, 1}, {0, 1, 1}},
    {SR_UMUL_OVERFLOWS, 0, {BIG, UINT64_MAX, 1}, {BIG, UINT64_MAX, 1}, IS(1)},
    {SR_SMUL_OVERFLOWS, 0, {-BIG, 0, 1}, {0, BIG / 2, 1}, IS(0)},
    {SR_SMUL_OVERFLOWS, 0, {0, BIG, 1}, {0, BIG / 2, 1}, {0, 1, 1}},
};

static const inverse_case inverse_cases[] = {
    {SR_ADD, 0, 0, ANY, IS(5), {0, 9, 1}, {-5, 4, 1}},
    {SR_ADD, SR_NUW, 0, ANY, ANY, {0, 9, 1}, {0, 9, 1}},
    {SR_ADD, SR_NUSW, 1, {0, 9, 1}, ANY, {0, 4, 1}, {-9, 4, 1}},
    {SR_SUB, 0, 1, IS(10), ANY, {0, 3, 1}, {7, 10, 1}},
    {SR_MUL, SR_NUW, 0, ANY, IS(3), {1, 100, 1}, {1, 33, 1}},
    {SR_MUL, 0, 1, IS(3), {-1000, 1000, 1}, {-10, 100, 1}, {-3, 33, 1}},
    {SR_SHL, SR_NSW, 0, ANY, IS(2), {-9, 9, 1}, {-2, 2, 1}},
    {SR_SHL, 0, 1, IS(1), ANY, {3, 255, 1}, {2, 7, 1}},
    {SR_UDIV, 0, 0, ANY, IS(10), {1, 4, 1}, {10, 49, 1}},
    {SR_UDIV, 0, 1, IS(100), ANY, {5, 9, 1}, {11, 20, 1}},
    {SR_SDIV, 0, 0, ANY, IS(10), {0, 4, 1}, {-9, 49, 1}},
    {SR_SDIV, SR_EXACT, 0, ANY, IS(8), {1, 4, 1}, {8, 32, 8}},
    {SR_UREM, 0, 0, {0, 99, 1}, IS(8), IS(3), {3, 99, 8}},
    {SR_SREM, 0, 1, ANY, {0, 99, 1}, {-9, -5, 1}, {6, 99, 1}},
    {SR_LSHR, 0, 0, ANY, IS(8), IS(0), {0, 255, 1}},
    {SR_LSHR, 0, 1, {0, 255, 1}, ANY, {1, 255, 1}, {0, 7, 1}},
    {SR_ASHR, 0, 0, ANY, IS(4), {-2, 1, 1}, {-32, 31, 1}},
    {SR_AND, 0, 0, ANY, IS(-256), IS(0), {0, 255, 1}},
    {SR_AND, 0, 0, {1, 100, 1}, IS(7), IS(0), {8, 96, 8}},
    {SR_AND, 0, 0, ANY, ANY, {INT64_MIN, -1, 1}, {INT64_MIN, -1, 1}},
    {SR_OR, 0, 0, ANY, ANY, {0, 99, 1}, {0, 99, 1}},
    {SR_XOR, 0, 0, ANY, IS(-1), {0, 9, 1}, {-10, -1, 1}},
    {SR_USUB_SAT, 0, 0, ANY, IS(5), {1, 9, 1}, {6, 14, 1}},
    {SR_USUB_SAT, 0, 0, ANY, IS(5), {0, 9, 1}, {0, 14, 1}},
    {SR_CTLZ, 0, 0, ANY, ANY, {56, 60, 1}, {8, 255, 1}},
    {SR_NE, 0, 0, {0, 64, 4}, IS(64), IS(1), {0, 60, 4}},
    {SR_ULT, SR_SAMESIGN, 1, {0, 9, 1}, ANY, IS(1), {1, INT64_MAX, 1}},
    {SR_SADD_OVERFLOWS, 0, 0, ANY, IS(1), IS(0), {INT64_MIN, INT64_MAX - 1, 1}},
    {SR_SADD_OVERFLOWS, 0, 0, ANY, IS(1), IS(1), IS(INT64_MAX)},
    {SR_UMUL_OVERFLOWS, 0, 0, ANY, IS(24), IS(0), {0, UINT64_MAX / 24, 1}},
    {SR_UMUL_OVERFLOWS, 0, 0, ANY, IS(24), IS(1), {UINT64_MAX / 24 + 1, UINT64_MAX, 1}},
    {SR_SMUL_OVERFLOWS, 0, 0, ANY, IS(3), IS(0), {INT64_MIN / 3, INT64_MAX / 3, 1}},
};

static sr_interval set_of(unsigned width, span s) {
  if (s.stride == 1) return sr_interval_wrapped(width, s.lo, s.hi);
  sr_interval set = sr_interval_empty(width);
  for (sr_int n = s.lo; n <= s.hi; n += s.stride) add_member(&set, concrete_bits(n, width));
  return set;
}

static unsigned result_width(sr_op op) { return op >= SR_EQ ? 1 : WIDTH; }

static void test_forward(const forward_case *c) {
  sr_interval a = set_of(WIDTH, c->a), b = set_of(WIDTH, c->b);
  sr_interval expected = set_of(result_width(c->op), c->result);
  rule_call call = {c->op, c->flags, &a, concrete_is_unary(c->op) ? NULL : &b, NULL, 0};
  sr_interval got = sr_interval_apply(c->op, c->flags, expected.width, &a, call.b);
  CHECK_OR(same_set(&got, &expected), print_call(&call, &got));
}

static void test_inverse(const inverse_case *c) {
  sr_interval a = set_of(WIDTH, c->a), b = set_of(WIDTH, c->b);
  sr_interval result = set_of(result_width(c->op), c->result);
  sr_interval expected = set_of(WIDTH, c->expected);
  rule_call call = {c->op, c->flags, &a, concrete_is_unary(c->op) ? NULL : &b, &result, c->which};
  sr_interval got = sr_interval_invert(c->op, c->flags, c->which, &result, &a, call.b);
  CHECK_OR(same_set(&got, &expected), print_call(&call, &got));
}

/* A true `and` or a false `or` fixes both operands. Otherwise one is fixed only by the other. */
static void test_logic(sr_op op, bool decisive) {
  sr_interval any = sr_interval_full(1), yes = sr_interval_constant(1, decisive);
  sr_interval no = sr_interval_constant(1, !decisive);
  sr_interval both = sr_interval_invert(op, 0, 0, &yes, &any, &any);
  sr_interval open = sr_interval_invert(op, 0, 0, &no, &any, &any);
  sr_interval forced = sr_interval_invert(op, 0, 0, &no, &any, &yes);
  CHECK(same_set(&both, &yes) && same_set(&open, &any) && same_set(&forced, &no));
}

static void test_truncation(void) {
  sr_interval a = sr_interval_wrapped(WIDTH, 200, 600), low = sr_interval_wrapped(8, 3, 10);
  sr_interval got = sr_interval_invert(SR_TRUNC, 0, 0, &low, &a, NULL);
  sr_interval expected = sr_interval_wrapped(WIDTH, 259, 522);
  CHECK_OR(same_set(&got, &expected), print_set("got", &got));
}

int main(void) {
  for (size_t i = 0; i < SR_COUNT(forward_cases); i++) test_forward(&forward_cases[i]);
  for (size_t i = 0; i < SR_COUNT(inverse_cases); i++) test_inverse(&inverse_cases[i]);
  test_logic(SR_AND, true);
  test_logic(SR_OR, false);
  test_truncation();
}
