#include "report/proofs.h"

#include "analysis/prover/relations.h"
#include "analysis/ranges/ranges.h"
#include "report/known.h"
#include "support/text.h"

/* The sharpest range of a node at a point that has been computed already, or null. */
static const sr_interval *computed_range(sr_analysis *analysis, sr_id node, sr_id point) {
  const sr_essa *essa = analysis->essa;
  sr_id version = sr_mention_at(essa, node, point);
  sr_id floor = sr_version_point(essa, version);
  for (unsigned i = 0; point > floor && i < SR_MAX_INPUTS; i++) {
    sr_id forward = sr_map_get(&essa->forward, sr_pair_key(node, point));
    if (forward != SR_NONE && sr_range_is_computed(analysis, forward))
      return &sr_range_of(analysis, forward)->integer;
    point = analysis->graph->facts.at[point].parent;
  }
  return sr_range_is_computed(analysis, version) ? &sr_range_of(analysis, version)->integer : NULL;
}

/* The words for a proof, so far. */
typedef struct {
  sr_analysis *analysis;
  const sr_proof *proof;
  const char *proved;
  sr_id bounded; /* the node that the goal compares with a constant, or SR_NONE */
  sr_statements list;
  bool is_cut; /* the list had no room for some premise */
} account;

static void add_premise(account *told, const char *text) {
  told->is_cut |= text && told->list.count == SR_MAX_STATEMENTS;
  sr_add_statement(&told->list, text);
}

/* What a reader of the remark learns of an integer's range. */
static sr_interval stated_range(const account *told, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(told->analysis->graph, id);
  if (node->op == SR_CONSTANT) return sr_interval_constant(node->width, node->constant.integer);
  const sr_interval *range = computed_range(told->analysis, id, told->proof->point);
  if (!range) return sr_interval_full(node->width);
  sr_limits stated = sr_stated_limits(range, reading);
  return sr_interval_between(node->width, reading, stated.lo, stated.hi);
}

static sr_id unextended(const sr_graph *graph, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(graph, id);
  return node->op == (reading == SR_SIGNED ? SR_SEXT : SR_ZEXT) ? node->operands[0] : id;
}

/* Of one side of a test: its stated range if the proof used that, and else its type's. */
static sr_limits cited_limits(const account *told, sr_id id, sr_reading reading, bool uses_range) {
  const sr_node *node = sr_node_at(told->analysis->graph, id);
  bool is_cited = uses_range && id != told->bounded &&
                  sr_ids_find(&told->proof->ranges, sr_symbol(id, reading)) != SR_NONE;
  sr_interval range = is_cited || node->op == SR_CONSTANT ? stated_range(told, id, reading)
                                                          : sr_interval_full(node->width);
  return (sr_limits){range.lo[reading], range.hi[reading]};
}

/* What the proof's tests show of a node at a glance: after `i < n`, that n >= 1, and that i <= 7 if
 * n <= 8 is stated. Only upper ends lean on other ranges, so no two ends stand in for each other.
 */
static sr_limits evident_limits(const account *told, sr_id id, sr_reading reading) {
  const sr_graph *graph = told->analysis->graph;
  sr_limits limits = SR_UNLIMITED;
  id = unextended(graph, id, reading);
  for (uint32_t i = 0; i < told->proof->facts.count; i++) {
    const sr_fact *fact = &graph->facts.at[told->proof->facts.at[i]];
    const sr_node *test = sr_node_at(graph, fact->subject);
    if (fact->is_split || fact->value_count != 1 || !sr_is_ordering(test->op) ||
        sr_operand_reading(test->op) != reading)
      continue;
    bool truth = (fact->values[0] != 0) != fact->excludes;
    bool strict = sr_is_strict(test->op, truth);
    sr_id low = unextended(graph, test->operands[sr_lesser_index(truth)], reading);
    sr_id high = unextended(graph, test->operands[sr_greater_index(truth)], reading);
    if (low == id)
      limits.hi =
          sr_min(limits.hi, cited_limits(told, high, reading, /*uses_range=*/strict).hi - strict);
    if (high == id)
      limits.lo =
          sr_max(limits.lo, cited_limits(told, low, reading, /*uses_range=*/false).lo + strict);
  }
  return limits;
}

static void add_range(account *told, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(told->analysis->graph, id);
  if (node->op == SR_CONSTANT || node->is_float) return;
  sr_interval range = stated_range(told, id, reading);
  sr_limits evident = evident_limits(told, id, reading);
  sr_int lo =
      range.lo[reading] > evident.lo ? range.lo[reading] : sr_type_min(node->width, reading);
  sr_int hi =
      range.hi[reading] < evident.hi ? range.hi[reading] : sr_type_max(node->width, reading);
  range = sr_interval_between(node->width, reading, lo, hi);
  const char *text = sr_range_text(told->analysis, id, &range, reading);
  if (text && strcmp(text, told->proved) != 0) add_premise(told, text);
}

/* Adds the ranges of a condition's operands. Returns whether they, as stated, give it its truth:
 * the analysis may have used a stride, or an end that is not worth stating. */
static bool add_operand_ranges(account *told, sr_literal goal, unsigned depth) {
  const sr_graph *graph = told->analysis->graph;
  sr_id parts[2];
  sr_op logic = depth ? sr_logic_of(graph, goal.node, parts) : SR_OPAQUE;
  if (logic == SR_XOR)
    return add_operand_ranges(told, (sr_literal){parts[0], !goal.truth}, depth - 1);
  if (logic == SR_AND || logic == SR_OR) {
    bool needs_both = goal.truth == (logic == SR_AND);
    bool first = add_operand_ranges(told, (sr_literal){parts[0], goal.truth}, depth - 1);
    if (first != needs_both) return first;
    return add_operand_ranges(told, (sr_literal){parts[1], goal.truth}, depth - 1);
  }
  const sr_node *test = sr_node_at(graph, goal.node);
  if (!sr_is_comparison(test->op) && !sr_is_overflow_test(test->op)) return false;
  sr_reading reading = sr_operand_reading(test->op);
  sr_interval a = stated_range(told, test->operands[0], reading);
  sr_interval b = stated_range(told, test->operands[1], reading);
  sr_interval outcome = sr_interval_apply(test->op, 0, 1, &a, &b);
  if (sr_interval_contains(&outcome, !goal.truth)) return false;
  for (unsigned i = 0; i < 2; i++) add_range(told, test->operands[i], reading);
  return true;
}

static const char *relation_text(sr_analysis *analysis, const sr_relation *relation) {
  sr_arena *arena = &analysis->arena;
  const char *text = sr_inequality_text(sr_names_of(analysis), relation->poly);
  if (relation->unless.count)
    text =
        SR_JOIN(arena, text, " || ", sr_inequality_text(sr_names_of(analysis), relation->unless));
  return SR_JOIN(arena, relation->loop == SR_NONE ? "" : "invariant ", text);
}

static const char *premises_text(account *told) {
  const sr_proof *proof = told->proof;
  sr_analysis *analysis = told->analysis;
  for (uint32_t i = 0; i < proof->facts.count; i++) {
    const sr_fact *fact = &analysis->graph->facts.at[proof->facts.at[i]];
    if (fact->is_split) continue;
    const char *text = sr_fact_text(analysis, fact, true);
    add_premise(told, strcmp(text, told->proved) ? text : "an earlier test of the same condition");
  }
  for (uint32_t i = 0; i < proof->relations.count; i++)
    add_premise(told, relation_text(analysis, sr_relation_at(analysis, proof->relations.at[i])));
  for (uint32_t i = 0; i < proof->ranges.count; i++) {
    sr_id symbol = proof->ranges.at[i];
    /* That range did not settle the goal, and would read as a weaker form of it. */
    if (sr_symbol_node(symbol) != told->bounded)
      add_range(told, sr_symbol_node(symbol), sr_symbol_reading(symbol));
  }
  if (told->list.count)
    return SR_JOIN(&analysis->arena, sr_statements_text(&analysis->arena, &told->list),
                   told->is_cut ? ", ..." : "");
  if (proof->by_bounds) return "the symbolic bounds of its operands";
  return proof->effort == SR_BY_RANGES ? "the ranges of its operands" : "arithmetic";
}

/* Of two compared nodes, the one whose partner is a constant; or SR_NONE. */
static sr_id compared_with_constant(const sr_graph *graph, sr_id a, sr_id b) {
  if (sr_node_at(graph, b)->op == SR_CONSTANT) return a;
  return sr_node_at(graph, a)->op == SR_CONSTANT ? b : SR_NONE;
}

const char *sr_proof_text(sr_analysis *analysis, const sr_goal *goal, const sr_proof *proof) {
  account told = {analysis, proof, .proved = "", .bounded = SR_NONE};
  if (!goal || goal->kind != SR_GOAL_CONDITION) return premises_text(&told);
  const sr_node *test = sr_node_at(analysis->graph, goal->condition.node);
  told.proved =
      sr_condition_text(sr_names_of(analysis), goal->condition.node, goal->condition.truth);
  if (sr_is_comparison(test->op))
    told.bounded = compared_with_constant(analysis->graph, test->operands[0], test->operands[1]);
  if (proof->effort == SR_BY_RANGES &&
      !add_operand_ranges(&told, goal->condition, SR_MAX_NAME_DEPTH))
    told.list.count = 0;
  return premises_text(&told);
}

const char *sr_fit_proof_text(sr_analysis *analysis, const sr_fortified *call,
                              const sr_proof *proof) {
  account told = {analysis, proof, sr_fit_text(analysis, call),
                  .bounded = compared_with_constant(analysis->graph, call->length, call->size)};
  return premises_text(&told);
}
