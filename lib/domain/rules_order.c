/* Comparisons, minima and maxima. */
#include "domain/rules.h"

/* The least distance from the lesser operand to the greater, given an ordering's outcome. */
static sr_int gap_of(sr_op op, bool holds) { return sr_is_strict(op, holds) ? 1 : 0; }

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
  if (sr_is_equality(o->op)) {
    sr_interval common = sr_interval_meet(a, b);
    bool same = !sr_interval_is_empty(&common);
    bool differ = !same || !sr_interval_is_constant(a) || !sr_interval_is_constant(b);
    return o->op == SR_EQ ? sr_truth(differ, same) : sr_truth(same, differ);
  }
  sr_reading reading = sr_order_reading(o->op);
  return sr_truth(b->lo[reading] - a->hi[reading] < gap_of(o->op, true),
                  b->hi[reading] - a->lo[reading] >= gap_of(o->op, true));
}

/* x != y tells something only if y is one value. Not a < b is b <= a, and not a <= b is b < a. */
sr_interval sr_inverse_compare(const sr_operation *o) {
  if (o->flags & SR_SAMESIGN) return by_sign(o, o->self->width);
  if (!sr_interval_is_constant(o->result)) return *o->self;
  bool holds = !sr_may_be_zero(o->result);
  if (sr_is_equality(o->op)) {
    bool are_equal = o->op == SR_EQ ? holds : !holds;
    if (are_equal) return sr_interval_meet(o->self, o->other);
    if (!sr_interval_is_constant(o->other)) return *o->self;
    return sr_interval_without(o->self, o->other->lo[SR_UNSIGNED]);
  }
  sr_reading reading = sr_order_reading(o->op);
  sr_int gap = gap_of(o->op, holds);
  if (o->which == sr_lesser_index(holds))
    return sr_at_most(o->self, reading, o->other->hi[reading] - gap);
  return sr_at_least(o->self, reading, o->other->lo[reading] + gap);
}

/* The members of `x` that the operation would pick over some member of `y`, or if not `are_picked`,
 * would pass over for one. Ties count both ways. */
static sr_interval against(sr_op op, bool are_picked, const sr_interval *x, const sr_interval *y) {
  sr_reading reading = sr_min_max_reading(op);
  bool is_lesser = sr_is_min(op) ? are_picked : !are_picked;
  if (is_lesser) return sr_at_most(x, reading, y->hi[reading]);
  return sr_at_least(x, reading, y->lo[reading]);
}

/* The result is whichever operand is picked. */
sr_interval sr_forward_extremum(const sr_operation *o) {
  sr_interval r = against(o->op, true, o->a, o->b);
  sr_gather(&r, against(o->op, true, o->b, o->a));
  return r;
}

/* Either x is picked and is the result, or it is passed over for a y that is. */
sr_interval sr_inverse_extremum(const sr_operation *o) {
  sr_interval x = sr_interval_meet(o->self, o->result), y = sr_interval_meet(o->other, o->result);
  x = against(o->op, true, &x, o->other);
  if (!sr_interval_is_empty(&y)) sr_gather(&x, against(o->op, false, o->self, &y));
  return x;
}
