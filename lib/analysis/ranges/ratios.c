/* An order here holds unless one side is a NaN, and then so is the result. Rounding is monotone, so
 * a conversion, or taking the same number from both sides, keeps an order, though not strictly. */
#include "analysis/ranges/ratios.h"

#include "analysis/analysis.h"

#include <math.h>

typedef enum { UNKNOWN, AT_MOST, BELOW } order;

/* What a comparison's outcome says of operand `which` against the other. `readings` has a bit for
 * each reading in which an order of integers is of use. */
static order order_from(const sr_node *test, unsigned which, bool outcome, unsigned readings) {
  if (test->op == SR_FCMP) {
    unsigned may = sr_fcmp_outcomes(test->predicate, outcome);
    if (may & (which ? SR_FCMP_LESS : SR_FCMP_GREATER)) return UNKNOWN;
    return may & SR_FCMP_EQUAL ? AT_MOST : BELOW;
  }
  if (sr_is_equality(test->op) || which != sr_lesser_index(outcome)) return UNKNOWN;
  if (!sr_has_reading(readings, sr_order_reading(test->op))) return UNKNOWN;
  return sr_is_strict(test->op, outcome) ? BELOW : AT_MOST;
}

static order tested_order(const sr_essa *essa, sr_id a, sr_id b, sr_id point, unsigned readings) {
  const sr_sigma *sigma = sr_sigma_of(essa, sr_mention_at(essa, a, point));
  for (unsigned i = 0; sigma && i < SR_MAX_FACTS_PER_VALUE;
       i++, sigma = sr_sigma_of(essa, sigma->previous)) {
    const sr_fact *fact = &essa->graph->facts.at[sigma->fact];
    const sr_node *test = sr_node_at(essa->graph, fact->subject);
    if (fact->value_count != 1 || (!sr_is_comparison(test->op) && test->op != SR_FCMP)) continue;
    unsigned which = test->operands[0] == a ? 0 : 1;
    if (test->operands[which] != a || sr_other_operand(test, which) != b) continue;
    order found = order_from(test, which, sr_fact_truth(fact), readings);
    if (found != UNKNOWN) return found;
  }
  return UNKNOWN;
}

/* The readings of its operand that a node converts to a float, as bits. */
static unsigned converted_readings(const sr_node *node) {
  if (node->op == SR_SITOFP) return SR_ONLY_SIGNED;
  if (node->op != SR_UITOFP) return 0;
  return node->flags & SR_NNEG ? SR_BOTH_READINGS : SR_ONLY_UNSIGNED;
}

/* The order of a to b. `is_exact` says that no conversion from an integer rounded them. */
static order order_of(const sr_essa *essa, sr_id a, sr_id b, sr_id point, bool is_exact) {
  const sr_node *x = sr_node_at(essa->graph, a);
  const sr_node *y = sr_node_at(essa->graph, b);
  order found = tested_order(essa, a, b, point, /*readings=*/0);
  unsigned readings = converted_readings(x) & converted_readings(y);
  bool is_shifted = x->op == SR_FSUB && y->op == SR_FSUB && x->operands[1] == y->operands[1];
  if (found != UNKNOWN || (!readings && !is_shifted)) return found;
  found = tested_order(essa, x->operands[0], y->operands[0], point, readings);
  return found == BELOW && !(readings && is_exact) ? AT_MOST : found;
}

static double next_toward(unsigned width, double value, double limit) {
  return width == 32 ? nextafterf((float)value, (float)limit) : nextafter(value, limit);
}

static void narrow(sr_real *range, double lo, double hi) {
  *range = sr_real_meet(range, &(sr_real){lo, hi, .nan = true, .width = range->width});
}

/* With 0 <= a <= b, a/b <= 1. If a < b, it is at most the float before 1, since floats are at least
 * that far apart. For a whole a and c >= 1, a finite a*c is rounded by less than c's last place. */
static void bound_quotient(const sr_essa *essa, const sr_node *node, const sr_real *a,
                           const sr_real *b, sr_real *range) {
  if (a->lo < 0 || b->lo < 0) return;
  bool is_exact = b->hi < (double)sr_pow2(sr_significand_bits(node->width));
  order found = order_of(essa, node->operands[0], node->operands[1], node->point, is_exact);
  if (found != UNKNOWN)
    narrow(range, -INFINITY, found == BELOW ? next_toward(node->width, 1, 0) : 1);
  const sr_node *product = sr_operand(essa->graph, node, 0);
  if (product->op != SR_FMUL || a->hi == INFINITY) return;
  const sr_node *scale = sr_operand(essa->graph, product, 1);
  if (scale->op == SR_CONSTANT && scale->constant.real >= 1 &&
      converted_readings(sr_operand(essa->graph, product, 0)) &&
      order_of(essa, product->operands[0], node->operands[1], node->point, /*is_exact=*/false) !=
          UNKNOWN)
    narrow(range, -INFINITY, next_toward(node->width, scale->constant.real, INFINITY));
}

void sr_bound_by_order(const sr_essa *essa, const sr_node *node, const sr_real *a, const sr_real *b,
                       sr_real *range) {
  if (node->op == SR_FDIV) {
    bound_quotient(essa, node, a, b, range);
    return;
  }
  /* Denormals keep the difference of two different floats from zero. */
  order found =
      order_of(essa, node->operands[1], node->operands[0], node->point, /*is_exact=*/false);
  if (found != UNKNOWN)
    narrow(range, found == BELOW ? next_toward(node->width, 0, 1) : -0.0, INFINITY);
}
