#include "analysis/prover/substitution.h"

#include "analysis/ranges/symbolic.h"

static bool is_beyond_cases(const sr_graph *graph, const sr_node *phi) {
  if (!sr_closes_cycle(graph, phi->block)) return phi->operand_count > SR_MAX_PHI_CASES;
  return phi->operand_count > SR_MAX_LOOP_EDGES ||
         sr_loop_headed_by(&graph->loops, phi->block) == SR_NONE;
}

static uint8_t merges_at(const sr_graph *graph, const uint8_t *merges, sr_id id) {
  const sr_node *node = sr_node_at(graph, id);
  uint32_t most = 0;
  for (uint32_t i = 0; i < node->operand_count; i++)
    if (merges[node->operands[i]] > most) most = merges[node->operands[i]];
  if (node->op == SR_PHI && node->operand_count > 1)
    most += is_beyond_cases(graph, node) ? SR_MANY_MERGES : 1;
  return most < SR_MANY_MERGES ? most : SR_MANY_MERGES;
}

/* The first round follows forward edges. The second passes on what came round a cycle, if that is
 * many: counting it again would make every loop look twice as deep. */
static const uint8_t *count_merges(sr_analysis *analysis) {
  const sr_graph *graph = analysis->graph;
  uint8_t *merges = SR_NEW(&analysis->arena, uint8_t, graph->nodes.count);
  bool any = false;
  for (sr_id id = 0; id < graph->nodes.count; id++) {
    merges[id] = merges_at(graph, merges, id);
    any |= merges[id] == SR_MANY_MERGES;
  }
  for (sr_id id = 0; any && id < graph->nodes.count; id++)
    if (merges_at(graph, merges, id) == SR_MANY_MERGES) merges[id] = SR_MANY_MERGES;
  return merges;
}

uint32_t sr_merges_behind(sr_analysis *analysis, const sr_goal *goal) {
  if (goal->kind == SR_GOAL_FITS) return 0;
  if (!analysis->merges) analysis->merges = count_merges(analysis);
  if (goal->kind == SR_GOAL_CONDITION) return analysis->merges[goal->condition.node];
  uint32_t most = 0;
  SR_EACH_SYMBOL(symbol, goal->poly) {
    if (sr_counted_loop(analysis->graph, symbol) == SR_NONE)
      most = (uint32_t)sr_max(most, analysis->merges[sr_symbol_node(symbol)]);
  }
  return most;
}

static sr_poly operand(sr_comparer *comparer, const sr_node *user, unsigned index,
                       sr_reading reading) {
  const sr_scope *scope = comparer->context;
  return sr_exact_value(comparer->arena, scope->analysis->graph, user->operands[index], reading);
}

/* Whether operand `lesser` plus `gap` is at most the other. */
static bool is_ordered(sr_comparer *comparer, const sr_node *test, unsigned lesser,
                       sr_reading reading, int gap) {
  sr_poly a = sr_poly_offset(operand(comparer, test, lesser, reading), gap);
  sr_poly b = operand(comparer, test, 1 - lesser, reading);
  return sr_is_at_most_zero(comparer, sr_poly_sub(comparer->arena, a, b));
}

static bool are_equal(sr_comparer *comparer, const sr_node *test, sr_reading reading) {
  return is_ordered(comparer, test, /*lesser=*/0, reading, /*gap=*/0) &&
         is_ordered(comparer, test, /*lesser=*/1, reading, /*gap=*/0);
}

static bool differ(sr_comparer *comparer, const sr_node *test, sr_reading reading) {
  return is_ordered(comparer, test, /*lesser=*/0, reading, /*gap=*/1) ||
         is_ordered(comparer, test, /*lesser=*/1, reading, /*gap=*/1);
}

static bool has_outcome(sr_comparer *comparer, const sr_node *test, bool truth) {
  if (sr_is_ordering(test->op))
    return is_ordered(comparer, test, sr_lesser_index(truth), sr_order_reading(test->op),
                      sr_least_gap(test->op, truth));
  for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++)
    if (sr_says_different(test->op, truth) ? differ(comparer, test, reading)
                                           : are_equal(comparer, test, reading))
      return true;
  return false;
}

static bool fits(sr_comparer *comparer, const sr_node *node, sr_op op, sr_reading reading) {
  const sr_scope *scope = comparer->context;
  sr_arena *arena = comparer->arena;
  unsigned width = sr_operand(scope->analysis->graph, node, 0)->width;
  sr_poly exact = sr_poly_arithmetic(arena, op, operand(comparer, node, 0, reading),
                                     operand(comparer, node, 1, reading));
  sr_poly least = sr_poly_constant(sr_type_min(width, reading));
  return sr_is_at_most_zero(comparer, sr_poly_sub(arena, least, exact)) &&
         sr_is_at_most_zero(comparer, sr_poly_offset(exact, -sr_type_max(width, reading)));
}

static bool follows(sr_comparer *comparer, sr_scope *scope, const sr_goal *goal) {
  if (goal->kind == SR_GOAL_POLY)
    return sr_is_at_most_zero(comparer, sr_poly_scale(comparer->arena, -1, goal->poly));
  if (goal->kind != SR_GOAL_CONDITION) return false;
  const sr_node *node = sr_node_at(scope->analysis->graph, goal->condition.node);
  scope->defined = (sr_span){node->operands, node->operand_count};
  if (sr_is_comparison(node->op)) return has_outcome(comparer, node, goal->condition.truth);
  return sr_is_overflow_test(node->op) && !goal->condition.truth &&
         fits(comparer, node, sr_overflow_arithmetic(node->op), sr_overflow_reading(node->op));
}

/* Replacements of a symbol that may fail for one goal. Each may start a query for a bound. */
enum { STEPS_PER_SUBSTITUTION = 24 };

bool sr_follows_by_substitution(sr_analysis *analysis, const sr_goal *goal) {
  if (!sr_spend(analysis, 1)) return false;
  sr_checkpoint mark = sr_arena_mark(&analysis->scratch);
  sr_scope scope = {analysis, goal->point, goal->defined};
  int64_t steps = (int64_t)sr_min(analysis->query_budget, STEPS_PER_SUBSTITUTION);
  sr_comparer comparer = sr_comparer_in(&scope, steps);
  bool proved = follows(&comparer, &scope, goal);
  sr_spend(analysis, steps - comparer.steps);
  sr_arena_rewind(&analysis->scratch, mark);
  return proved;
}
