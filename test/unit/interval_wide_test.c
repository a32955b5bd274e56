/* The integer rules at real widths: seeded values near the limits, in sets built around them. */
#include "sets.h"
#include "support/limits.h"

enum { ROUNDS = 1500 };

static const unsigned widths[] = {1, 8, 31, 32, 33, 64, 65, SR_MAX_WIDTH};

/* Small numbers, powers of two and their neighbours, of either sign, and arbitrary bits. */
static sr_int pick_value(unit_random *random, unsigned width) {
  sr_uint noise = (sr_uint)unit_next(random) << 64;
  noise |= unit_next(random);
  sr_int near = (sr_int)unit_below(random, 5) - 2, value;
  switch (unit_below(random, 6)) {
  case 0: value = near; break;
  case 1: value = unit_below(random, width + 2); break;
  case 2: value = sr_pow2(width - 1) + near; break;
  case 3: value = sr_pow2(unit_below(random, width)) + near; break;
  case 4: value = concrete_bits((sr_int)noise, 1 + unit_below(random, width)); break;
  default: value = (sr_int)(noise >> 1 & ~(sr_uint)0 << unit_below(random, width));
  }
  return concrete_bits(unit_below(random, 4) ? value : -value, width);
}

static sr_interval set_around(unit_random *random, unsigned width, sr_int value) {
  if (!unit_below(random, 8)) return sr_interval_full(width);
  sr_interval set = sr_interval_empty(width);
  add_member(&set, value);
  for (unsigned extra = unit_below(random, 4); extra; extra--) {
    sr_int other = pick_value(random, width);
    add_member(&set, unit_below(random, 2) ? other : concrete_bits(value + other, width));
  }
  return set;
}

static bool ends_are_members(const sr_interval *a) {
  for (unsigned reading = 0; reading < 2; reading++)
    if (!is_member(a, concrete_bits(a->lo[reading], a->width)) ||
        !is_member(a, concrete_bits(a->hi[reading], a->width)))
      return false;
  return a->low_bits <= 32 && a->low_bits <= a->width;
}

/* Returns whether the values that it picked had a result. */
static bool check_once(unit_random *random, sr_op op, unsigned flags, unsigned from,
                       unsigned width) {
  sr_int values[2];
  sr_interval sets[2];
  for (unsigned i = 0; i < 2; i++) values[i] = pick_value(random, from);
  sr_int outcome = concrete_apply(op, flags, from, width, values[0], values[1]);
  if (outcome == CONCRETE_POISON) return false;
  for (unsigned i = 0; i < 2; i++) sets[i] = set_around(random, from, values[i]);
  rule_call call = {op, flags, &sets[0], concrete_is_unary(op) ? NULL : &sets[1], NULL, 0};
  sr_interval got = sr_interval_apply(op, flags, width, call.a, call.b);
  CHECK_OR(is_member(&got, outcome) && ends_are_members(&got), print_call(&call, &got));
  if (sr_interval_is_constant(&sets[0]) && sr_interval_is_constant(&sets[1]))
    CHECK_OR(sr_interval_is_constant(&got), print_call(&call, &got));

  sr_interval result = set_around(random, width, outcome);
  call.result = &result;
  for (; call.which < (call.b ? 2U : 1U); call.which++) {
    got = sr_interval_invert(op, flags, call.which, &result, call.a, call.b);
    CHECK_OR(is_member(&got, values[call.which]) && ends_are_members(&got),
             print_call(&call, &got));
    CHECK_OR(sr_interval_includes(&sets[call.which], &got), print_call(&call, &got));
  }
  return true;
}

static void test_rule(unit_random *random, sr_op op, unsigned from, unsigned width) {
  unsigned flags = 0;
  do {
    unsigned defined = 0;
    for (unsigned i = 0; i < ROUNDS; i++) defined += check_once(random, op, flags, from, width);
    CHECK(defined > 0);
  } while ((flags = concrete_next_flags(op, flags)));
}

static void test_lattice(unit_random *random, unsigned width) {
  sr_int x = pick_value(random, width), y = pick_value(random, width);
  sr_int step = pick_value(random, width);
  sr_interval a = set_around(random, width, x), b = set_around(random, width, y);
  sr_interval join = sr_interval_join(&a, &b), meet = sr_interval_meet(&a, &b);
  sr_interval wide = sr_interval_widen(&a, &b, &step, 1);
  CHECK(is_member(&join, x) && is_member(&join, y) && ends_are_members(&join));
  CHECK(sr_interval_includes(&wide, &join) && ends_are_members(&wide));
  CHECK(is_member(&meet, x) == is_member(&b, x) && is_member(&meet, y) == is_member(&a, y));
  CHECK(sr_interval_is_empty(&meet) || ends_are_members(&meet));
  CHECK(sr_interval_contains(&a, y) == is_member(&a, y));
}

int main(void) {
  unit_random random = {1};
  for (size_t i = 0; i < SR_COUNT(widths); i++) {
    for (unsigned round = 0; round < 10 * ROUNDS; round++) test_lattice(&random, widths[i]);
    for (size_t j = 0; j < SR_COUNT(widths); j++)
      for (sr_op op = SR_COPY; sr_is_integer_op(op); op++)
        if (concrete_is_typed(op, widths[i], widths[j]))
          test_rule(&random, op, widths[i], widths[j]);
  }
}
