/* Every integer rule, with every combination of flags, against execution on all members.
 *
 * All choices of sets are tried where there are few enough: for forward rules up to 3 bits, and for
 * inverses up to 2 bits, or 3 with one operand or a one-bit result. Beyond that, up to 5 bits, they
 * are sampled. With the argument `thorough`, all inverses are exhaustive at 3 bits. */
#include "sets.h"

enum { QUICK_CHOICES = 100000, THOROUGH_CHOICES = 5000000, SAMPLES_PER_CHOICE = 10 };

typedef struct {
  sr_op op;
  unsigned flags, from, width;
  const set_list *operands, *results;
  small_set outcome[1 << SMALL_WIDTH][1 << SMALL_WIDTH]; /* empty for poison */
} operation;

/* What interval.h promises: the least set, or its ends if no congruence thins the operands. */
typedef enum { SOUND, TIGHT_ENDS, TIGHT } promise;

static promise forward_promise(sr_op op, unsigned flags) {
  if (op <= SR_SEXT || op == SR_ABS || sr_is_comparison(op)) return TIGHT;
  if (op >= SR_UMIN && op <= SR_SMAX) return TIGHT;
  if (op == SR_TRUNC || op == SR_ADD || op == SR_SUB) return TIGHT_ENDS;
  if (op >= SR_AND && op <= SR_SSUB_SAT && !flags) return TIGHT_ENDS;
  return sr_is_overflow_test(op) && sr_overflow_arithmetic(op) != SR_MUL ? TIGHT_ENDS : SOUND;
}

static promise inverse_promise(sr_op op, unsigned flags) {
  if (op >= SR_UMIN && op <= SR_SMAX) return TIGHT;
  if ((op == SR_EQ || op == SR_NE) && !flags) return TIGHT_ENDS;
  return op <= SR_SEXT || (sr_is_comparison(op) && !flags) ? TIGHT : SOUND;
}

static bool is_solid(const sr_interval *a) {
  return !a || !a->low_bits || sr_interval_is_constant(a);
}

static bool is_single(const sr_interval *a) { return !a || sr_interval_is_constant(a); }

static void check(const rule_call *call, const sr_interval *got, small_set expected, promise kind) {
  small_set members = members_of(got);
  sr_interval reduced = cover(got->width, members);
  CHECK_OR(!(expected & ~members), print_call(call, got));
  CHECK_OR(same_set(got, &reduced), print_call(call, got));
  if (kind == SOUND || members == expected) return;
  sr_interval least = cover(got->width, expected);
  if (kind == TIGHT) CHECK_OR(same_set(got, &least), print_call(call, got));
  if (is_solid(call->a) && is_solid(call->b))
    CHECK_OR(same_ends(got, &least), print_call(call, got));
}

/* Checks the forward rule, or both inverses if there is a result. `b` may be null. */
static void check_sets(const operation *o, const listed_set *a, const listed_set *b,
                       const listed_set *result) {
  small_set outcomes = 0, sources[2] = {0, 0};
  for (small_set xs = a->members; xs; xs &= xs - 1) {
    for (small_set ys = b ? b->members : 1; ys; ys &= ys - 1) {
      small_set outcome = o->outcome[first_of(xs)][first_of(ys)];
      outcomes |= outcome;
      if (!result || !(outcome & result->members)) continue;
      sources[0] |= xs & -xs;
      sources[1] |= ys & -ys;
    }
  }
  rule_call call = {
      .op = o->op, .flags = o->flags, .a = &a->interval, .b = b ? &b->interval : NULL};
  if (!result) {
    sr_interval got = sr_interval_apply(o->op, o->flags, o->width, call.a, call.b);
    bool folds = outcomes && is_single(call.a) && is_single(call.b);
    CHECK(got.width == o->width);
    check(&call, &got, outcomes, folds ? TIGHT : forward_promise(o->op, o->flags));
    return;
  }
  call.result = &result->interval;
  for (; call.which < (b ? 2U : 1U); call.which++) {
    sr_interval got = sr_interval_invert(o->op, o->flags, call.which, call.result, call.a, call.b);
    CHECK_OR(sr_interval_includes(call.which ? call.b : call.a, &got), print_call(&call, &got));
    CHECK(got.width == o->from);
    check(&call, &got, sources[call.which], inverse_promise(o->op, o->flags));
  }
}

/* Constants and other small sets come first in a list. Half of all picks are among them. */
static const listed_set *sample(unit_random *random, const set_list *list) {
  uint32_t small = 1 + (1U << list->at->interval.width);
  return unit_below(random, 2) ? pick_set(random, list) : &list->at[unit_below(random, small)];
}

static void check_rule(const operation *o, bool inverse, uint64_t limit) {
  bool unary = concrete_is_unary(o->op);
  uint64_t as = o->operands->count, bs = unary ? 1 : as, rs = inverse ? o->results->count : 1;
  if (as * bs * rs <= limit) {
    for (uint64_t i = 0; i < as * bs * rs; i++)
      check_sets(o, &o->operands->at[i % as], unary ? NULL : &o->operands->at[i / as % bs],
                 inverse ? &o->results->at[i / as / bs] : NULL);
    return;
  }
  unit_random random = {sr_pair_key(o->op, o->flags)};
  for (uint64_t i = 0; i < limit / SAMPLES_PER_CHOICE; i++) {
    const listed_set *a = sample(&random, o->operands), *b = sample(&random, o->operands);
    check_sets(o, a, unary ? NULL : b, inverse ? sample(&random, o->results) : NULL);
  }
}

static void check_operation(operation *o, uint64_t limit) {
  for (unsigned a = 0; a < 1U << o->from; a++) {
    for (unsigned b = 0; b < 1U << o->from; b++) {
      sr_int r = concrete_apply(o->op, o->flags, o->from, o->width, a, b);
      o->outcome[a][b] = r == CONCRETE_POISON ? 0 : 1U << r;
    }
  }
  check_rule(o, false, limit);
  check_rule(o, true, limit);
}

int main(int argc, char **argv) {
  bool thorough = argc > 1;
  CHECK(!thorough || strcmp(argv[1], "thorough") == 0);
  sr_arena arena = {0};
  set_list sets[SMALL_WIDTH + 1];
  for (unsigned width = 1; width <= SMALL_WIDTH; width++) sets[width] = all_sets(&arena, width);
  for (sr_op op = SR_COPY; sr_is_integer_op(op); op++) {
    for (unsigned from = 1; from <= SMALL_WIDTH; from++) {
      for (unsigned width = 1; width <= SMALL_WIDTH; width++) {
        if (!concrete_is_typed(op, from, width)) continue;
        operation o = {op, 0, from, width, &sets[from], &sets[width], {{0}}};
        do {
          check_operation(&o, thorough && from <= 3 ? THOROUGH_CHOICES : QUICK_CHOICES);
        } while ((o.flags = concrete_next_flags(op, o.flags)));
      }
    }
  }
  sr_arena_free(&arena);
}
