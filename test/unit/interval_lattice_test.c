/* Constructors, join, meet and widening, on every set of small values. */
#include "domain/halves.h"
#include "sets.h"
#include "support/limits.h"

static void check_is_cover(sr_interval got, small_set set) {
  sr_interval least = cover(got.width, set);
  CHECK_OR(same_set(&got, &least), (print_set("got", &got), print_set("expected", &least)));
}

/* The values whose reading lies in [lo, hi]. */
static small_set values_between(unsigned width, sr_reading reading, int lo, int hi) {
  small_set set = 0;
  for (int n = lo; n <= hi; n++)
    if (concrete_read(n, width, reading) == n) set |= 1U << concrete_bits(n, width);
  return set;
}

static void test_constructors(unsigned width) {
  int reach = 3 << width;
  check_is_cover(sr_interval_full(width), values_between(width, SR_UNSIGNED, 0, reach));
  for (int lo = -reach; lo <= reach; lo++) {
    check_is_cover(sr_interval_constant(width, lo), 1U << concrete_bits(lo, width));
    small_set wrapped = 0;
    for (int hi = lo - 1; hi <= reach; hi++) {
      if (hi >= lo) wrapped |= 1U << concrete_bits(hi, width);
      check_is_cover(sr_interval_wrapped(width, lo, hi), wrapped);
      for (sr_reading reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++)
        check_is_cover(sr_interval_between(width, reading, lo, hi),
                       values_between(width, reading, lo, hi));
    }
  }
}

static void test_extreme_ends(void) {
  sr_interval full = sr_interval_full(SR_MAX_WIDTH), top = sr_interval_constant(SR_MAX_WIDTH, -1);
  sr_interval fulls[] = {sr_interval_wrapped(SR_MAX_WIDTH, SR_OVERFLOW, 0),
                         sr_interval_wrapped(SR_MAX_WIDTH, 0, SR_OVERFLOW),
                         sr_interval_wrapped(SR_MAX_WIDTH, SR_INT_MIN, SR_INT_MAX),
                         sr_interval_between(SR_MAX_WIDTH, SR_SIGNED, SR_OVERFLOW, SR_OVERFLOW),
                         sr_interval_between(SR_MAX_WIDTH, SR_UNSIGNED, SR_INT_MIN, SR_INT_MAX)};
  for (size_t i = 0; i < SR_COUNT(fulls); i++) CHECK(same_set(&fulls[i], &full));
  sr_interval one = sr_interval_wrapped(SR_MAX_WIDTH, SR_INT_MAX, SR_INT_MAX);
  sr_interval none = sr_interval_between(SR_MAX_WIDTH, SR_UNSIGNED, SR_INT_MAX, SR_INT_MAX);
  CHECK(same_set(&one, &top) && sr_interval_is_empty(&none));
}

static void test_one_set(const listed_set *x) {
  const sr_interval *a = &x->interval;
  CHECK(sr_interval_is_empty(a) == !x->members);
  CHECK(sr_interval_is_constant(a) == (__builtin_popcount(x->members) == 1));
  for (int value = 0; value < 1 << a->width; value++) {
    CHECK(sr_interval_contains(a, value) == (x->members >> value & 1));
    CHECK(sr_interval_contains(a, value - (1 << a->width)) == (x->members >> value & 1));
    sr_interval rest = sr_interval_without(a, value);
    sr_interval least = cover(a->width, x->members & ~(1U << value));
    CHECK(same_ends(&rest, &least) && sr_interval_includes(&rest, &least) && is_reduced(&rest));
  }
}

static void check_widened(const listed_set *old, const listed_set *next, sr_interval wide) {
  small_set both = old->members | next->members;
  CHECK(!(both & ~members_of(&wide)) && is_reduced(&wide));
  CHECK(both != old->members || same_set(&wide, &old->interval));
}

static void test_pair(unit_random *random, const listed_set *x, const listed_set *y) {
  const sr_interval *a = &x->interval, *b = &y->interval;
  CHECK(sr_interval_includes(a, b) == !(y->members & ~x->members));
  check_is_cover(sr_interval_join(a, b), x->members | y->members);
  check_is_cover(sr_interval_meet(a, b), x->members & y->members);
  sr_int steps[] = {unit_below(random, 64), -(sr_int)unit_below(random, 64)};
  check_widened(x, y, sr_interval_widen(a, b, NULL, 0));
  check_widened(x, y, sr_interval_widen(a, b, steps, SR_COUNT(steps)));
}

static void test_widening_steps(void) {
  static const struct {
    int old_lo, old_hi, next_lo, next_hi, lo, hi;
  } cases[] = {{0, 0, 0, 1, 0, 10},      {0, 9, 0, 10, 0, 10},        {0, 10, 0, 11, 0, 100},
               {0, 9, 0, 101, 0, 127},   {0, 127, 0, 128, 0, 251},    {0, 127, 0, 252, 0, 255},
               {50, 60, 49, 60, 10, 60}, {50, 60, 9, 60, 0, 60},      {0, 5, -1, 5, -5, 5},
               {-5, 5, -6, 5, -128, 5},  {-20, -10, -20, -9, -20, -5}};
  const sr_int steps[] = {100, 251, 10};
  for (size_t i = 0; i < SR_COUNT(cases); i++) {
    sr_interval old = sr_interval_wrapped(8, cases[i].old_lo, cases[i].old_hi);
    sr_interval next = sr_interval_wrapped(8, cases[i].next_lo, cases[i].next_hi);
    sr_interval expected = sr_interval_wrapped(8, cases[i].lo, cases[i].hi);
    sr_interval wide = sr_interval_widen(&old, &next, steps, SR_COUNT(steps));
    CHECK_OR(same_set(&wide, &expected), print_set("got", &wide));
  }
}

/* Offers the nearest values outside the set, to make it grow as slowly as it can. */
static void test_widening_settles(unit_random *random, unsigned width) {
  sr_interval set = sr_interval_constant(width, unit_next(random));
  unsigned first_bits = set.low_bits, changes = 0;
  for (unsigned round = 0; round < 1000; round++) {
    sr_int stride = sr_pow2(set.low_bits - (set.low_bits && !unit_below(random, 8)));
    unsigned reading = unit_below(random, 2);
    sr_interval next = sr_interval_constant(
        width, unit_below(random, 2) ? set.lo[reading] - stride : set.hi[reading] + stride);
    changes += !sr_interval_includes(&set, &next);
    set = sr_interval_widen(&set, &next, NULL, 0);
    CHECK(sr_interval_includes(&set, &next));
  }
  CHECK(changes <= 5 * (first_bits + 1));
}

int main(void) {
  sr_arena arena = {0};
  unit_random random = {1};
  for (unsigned width = 1; width <= 4; width++) {
    set_list sets = all_sets(&arena, width);
    test_constructors(width);
    for (uint32_t i = 0; i < sets.count; i++) {
      test_one_set(&sets.at[i]);
      for (uint32_t j = 0; j < (width < 4 ? sets.count : 100); j++)
        test_pair(&random, &sets.at[i], width < 4 ? &sets.at[j] : pick_set(&random, &sets));
    }
  }
  test_extreme_ends();
  test_widening_steps();
  for (unsigned width = 1; width <= SR_MAX_WIDTH; width++) test_widening_settles(&random, width);
  sr_arena_free(&arena);
}
