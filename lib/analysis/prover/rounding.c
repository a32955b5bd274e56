/* Floats that become integers. Rounding toward zero keeps x <= n and x >= n for an integer n, and
 * keeps x < n if n > 0. So this looks for converted integers that bound x: in the tests of x, and
 * in the clamps and products that it was computed by. The result is defined, so x is no NaN. */
#include "analysis/prover/query.h"

#include "analysis/ranges/ranges.h"

typedef struct {
  sr_query *query;
  sr_poly value;
  sr_id point;
} rounding;

/* The orders that a float may have to another: SR_FCMP_LESS and the like. */
typedef unsigned orders;

enum { AT_MOST = SR_FCMP_LESS | SR_FCMP_EQUAL, AT_LEAST = SR_FCMP_GREATER | SR_FCMP_EQUAL };

static const sr_real *real_of(const rounding *at, sr_id node) {
  return &sr_range_at(at->query->analysis, node, at->point)->real;
}

static bool is_conversion(const sr_node *node) {
  return node->op == SR_SITOFP || node->op == SR_UITOFP;
}

static orders mirrored(orders may) {
  return (may & SR_FCMP_EQUAL) | (may & SR_FCMP_LESS ? SR_FCMP_GREATER : 0) |
         (may & SR_FCMP_GREATER ? SR_FCMP_LESS : 0);
}

/* The rounded float has one of these orders to `bound`, which is defined. */
static void compare(const rounding *at, const sr_node *bound, orders may) {
  if (!is_conversion(bound)) return;
  sr_query *query = at->query;
  sr_reading reading = bound->op == SR_SITOFP ? SR_SIGNED : SR_UNSIGNED;
  sr_interval range = sr_query_range(query, bound->operands[0]);
  sr_int exact = sr_pow2(sr_significand_bits(bound->width));
  bool is_exact = range.lo[reading] >= -exact && range.hi[reading] <= exact;
  bool is_below = !(may & AT_LEAST);
  sr_poly n = sr_term_of(query, bound->operands[0], reading, /*defined=*/true);
  /* Even if n was rounded, a float below the nearest to n is below n. */
  if (is_below || (is_exact && !(may & SR_FCMP_GREATER)))
    sr_system_add_le(&query->system, at->value, n);
  if (is_exact && !(may & SR_FCMP_LESS)) sr_system_add_le(&query->system, n, at->value);
  if (is_below)
    sr_system_add_either(&query->system,
                         sr_poly_offset(sr_poly_sub(query->arena, n, at->value), -1),
                         sr_poly_scale(query->arena, -1, n));
}

/* The orders of operand `which` of a comparison to the other, given its outcome. */
static orders orders_from(const sr_node *test, unsigned which, bool outcome) {
  orders may = sr_fcmp_outcomes(test->predicate, outcome);
  return which ? mirrored(may) : may;
}

static void read_tests(const rounding *at, sr_id x) {
  sr_analysis *analysis = at->query->analysis;
  const sr_essa *essa = analysis->essa;
  sr_id version = sr_mention_at(essa, x, at->point);
  for (unsigned i = 0; sr_sigma_of(essa, version) && i < SR_MAX_FACTS_PER_VALUE; i++) {
    sr_sigma sigma = *sr_sigma_of(essa, version);
    version = sigma.previous;
    if (sigma.kind != SR_SIGMA_BACKWARD) continue;
    const sr_node *test = sr_node_at(essa->graph, sr_version_node(essa, sigma.user));
    if (test->op != SR_FCMP) continue;
    const sr_node *bound = sr_node_at(essa->graph, sr_other_operand(test, sigma.which));
    const sr_interval *outcome = &sr_range_of(analysis, sigma.user)->integer;
    if (!is_conversion(bound) || !sr_interval_is_constant(outcome)) continue;
    orders may = orders_from(test, sigma.which, outcome->lo[SR_UNSIGNED]);
    compare(at, bound, may);
    /* 0 <= x < n needs n > 0. */
    if (!(may & AT_LEAST) && real_of(at, x)->lo >= 0)
      sr_system_add_lt(&at->query->system, at->value,
                       sr_term_of(at->query, bound->operands[0],
                                  bound->op == SR_SITOFP ? SR_SIGNED : SR_UNSIGNED,
                                  /*defined=*/true));
  }
}

/* With 0 <= u <= 1 and y >= 0, u*y <= y. If u < 1 and y >= 1, the exact product is at least half a
 * unit in the last place below y, and is a tie only where floats are denser: so u*y < y. */
static void read_product(const rounding *at, const sr_node *product) {
  for (unsigned i = 0; i < 2; i++) {
    const sr_real *u = real_of(at, product->operands[i]);
    const sr_real *y = real_of(at, sr_other_operand(product, i));
    if (u->lo >= 0 && u->hi <= 1 && y->lo >= 0)
      compare(at, sr_node_at(at->query->analysis->graph, sr_other_operand(product, i)),
              u->hi < 1 && y->lo >= 1 ? SR_FCMP_LESS : AT_MOST);
  }
}

/* select(x < y, x, y) and its like are at most y, or at least y. Here x is operand `which` of the
 * test, and is chosen on this outcome. */
static void read_clamp_form(const rounding *at, const sr_node *select, unsigned which,
                            bool outcome) {
  const sr_graph *graph = at->query->analysis->graph;
  const sr_node *test = sr_operand(graph, select, 0);
  sr_id y = sr_other_operand(test, which);
  if (sr_select_arm(select, outcome) == test->operands[which] &&
      sr_select_arm(select, !outcome) == y)
    compare(at, sr_node_at(graph, y), orders_from(test, which, outcome) | SR_FCMP_EQUAL);
}

static void read_clamp(const rounding *at, const sr_node *select) {
  if (sr_operand(at->query->analysis->graph, select, 0)->op != SR_FCMP) return;
  for (unsigned which = 0; which < 2; which++) {
    read_clamp_form(at, select, which, /*outcome=*/false);
    read_clamp_form(at, select, which, /*outcome=*/true);
  }
}

void sr_describe_rounded(sr_query *query, const sr_node *node, sr_poly value) {
  const sr_graph *graph = query->analysis->graph;
  rounding at = {query, value, query->known.points.at[0]};
  sr_id id = node->operands[0];
  const sr_node *x = sr_node_at(graph, id);
  /* These keep every order to an integer that the conversion keeps. */
  if (x->op == SR_FTRUNC || x->op == SR_FFLOOR) x = sr_node_at(graph, id = x->operands[0]);
  read_tests(&at, id);
  if (x->op == SR_FMUL) read_product(&at, x);
  if (x->op == SR_SELECT) read_clamp(&at, x);
  bool is_least = x->op == SR_FMINNUM || x->op == SR_FMINIMUM;
  for (unsigned i = 0; i < 2 && (is_least || x->op == SR_FMAXNUM || x->op == SR_FMAXIMUM); i++)
    compare(&at, sr_operand(graph, x, i), is_least ? AT_MOST : AT_LEAST);
}
