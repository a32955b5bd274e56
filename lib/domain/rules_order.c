/* Comparisons, minima and maxima. */
#include "domain/rules.h"

static sr_reading reading_of(sr_op op) {
  return op == SR_SLT || op == SR_SLE || op == SR_SMIN || op == SR_SMAX ? SR_SIGNED : SR_UNSIGNED;
}

static bool is_equality(sr_op op) { return op == SR_EQ || op == SR_NE; }

/* The least b - a for which an ordering of a and b holds. */
static sr_int gap_of(sr_op op) { return op == SR_ULT || op == SR_SLT; }

/* Under samesign, both operands are non-negative or both are negative. */
static sr_interval by_sign(const sr_operation *o, unsigned width) {
  static const sr_ends signs[] = {{0, SR_HUGE}, {-SR_HUGE, -1}};
  sr_interval all = sr_interval_empty(width);
  for (unsigned i = 0; i < 2; i++) {
    sr_interval a = sr_interval_within(o->a, SR_SIGNED, signs[i]);
    sr_interval b = sr_interval_within(o->b, SR_SIGNED, signs[i]);
    sr_gather(&all, o->result ? sr_interval_invert(o->op, 0, o->which, o->result, &a, &b)
                              : sr_interval_apply(o->op, 0, width, &a, &b));
  }
  return all;
}

/* a = b needs a common member. a < b is likeliest for the least a and the greatest b. */
sr_interval sr_forward_compare(const sr_operation *o) {
  if (o->flags & SR_SAMESIGN) return by_sign(o, 1);
  const sr_interval *a = o->a, *b = o->b;
  if (is_equality(o->op)) {
    sr_interval common = sr_interval_meet(a, b);
    bool same = !sr_interval_is_empty(&common);
    bool differ = !same || !sr_interval_is_constant(a) || !sr_interval_is_constant(b);
    return o->op == SR_EQ ? sr_truth(differ, same) : sr_truth(same, differ);
  }
  sr_reading reading = reading_of(o->op);
  return sr_truth(b->lo[reading] - a->hi[reading] < gap_of(o->op),
                  b->hi[reading] - a->lo[reading] >= gap_of(o->op));
}

/* x != y tells something only if y is one value. Not a < b is b <= a, and not a <= b is b < a. */
sr_interval sr_inverse_compare(const sr_operation *o) {
  if (o->flags & SR_SAMESIGN) return by_sign(o, o->self->width);
  if (!sr_interval_is_constant(o->result)) return *o->self;
  bool holds = !sr_may_be_zero(o->result);
  if (is_equality(o->op)) {
    if (holds == (o->op == SR_EQ)) return sr_interval_meet(o->self, o->other);
    if (!sr_interval_is_constant(o->other)) return *o->self;
    return sr_interval_without(o->self, o->other->lo[SR_UNSIGNED]);
  }
  sr_reading reading = reading_of(o->op);
  sr_int gap = holds ? gap_of(o->op) : 1 - gap_of(o->op);
  if (holds == (o->which == 0)) return sr_at_most(o->self, reading, o->other->hi[reading] - gap);
  return sr_at_least(o->self, reading, o->other->lo[reading] + gap);
}

/* The members of `x` that the operation would pick over some member of `y`, or if not `picked`,
 * would pass over for one. Ties count both ways. */
static sr_interval contest(sr_op op, bool picked, const sr_interval *x, const sr_interval *y) {
  sr_reading reading = reading_of(op);
  if (picked == (op == SR_UMIN || op == SR_SMIN)) return sr_at_most(x, reading, y->hi[reading]);
  return sr_at_least(x, reading, y->lo[reading]);
}

/* The result is whichever operand is picked. */
sr_interval sr_forward_extremum(const sr_operation *o) {
  sr_interval r = contest(o->op, true, o->a, o->b);
  sr_gather(&r, contest(o->op, true, o->b, o->a));
  return r;
}

/* Either x is picked and is the result, or it is passed over for a y that is. */
sr_interval sr_inverse_extremum(const sr_operation *o) {
  sr_interval x = sr_interval_meet(o->self, o->result), y = sr_interval_meet(o->other, o->result);
  x = contest(o->op, true, &x, o->other);
  if (!sr_interval_is_empty(&y)) sr_gather(&x, contest(o->op, false, o->self, &y));
  return x;
}
