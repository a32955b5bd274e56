#include "report/known.h"

#include "analysis/prover/relations.h"
#include "analysis/ranges/ranges.h"
#include "ir/checks.h"
#include "support/text.h"

enum {
  /* Values of a switch that one fact lists, so that it leaves room in the remark for others. */
  MAX_LISTED_VALUES = 8,
  /* Operations between a kept check and the values that are searched for its cause, by recursion.
   */
  MAX_INPUT_DEPTH = 8,
};

void sr_add_statement(sr_statements *list, const char *text) {
  if (!text || list->count == SR_MAX_STATEMENTS) return;
  for (unsigned i = 0; i < list->count; i++)
    if (!strcmp(list->at[i], text)) return;
  list->at[list->count++] = text;
}

const char *sr_statements_text(sr_arena *arena, const sr_statements *list) {
  const char *text = "";
  for (unsigned i = 0; i < list->count; i++)
    text = SR_JOIN(arena, text, i ? ", " : "", list->at[i]);
  return text;
}

sr_names *sr_names_of(sr_analysis *analysis) {
  if (!analysis->names) analysis->names = sr_names_new(analysis->graph);
  return analysis->names;
}

const char *sr_fact_text(sr_analysis *analysis, const sr_fact *fact, bool holds) {
  sr_arena *arena = &analysis->arena;
  unsigned width = sr_node_at(analysis->graph, fact->subject)->width;
  bool among = fact->excludes != holds;
  if (width == 1 && fact->value_count == 1)
    return sr_condition_text(sr_names_of(analysis), fact->subject, (fact->values[0] != 0) == among);
  const char *values = "";
  for (uint32_t i = 0; i < fact->value_count && i <= MAX_LISTED_VALUES; i++) {
    sr_int value = sr_wrap(fact->values[i], width, width > 8 ? SR_SIGNED : SR_UNSIGNED);
    values = SR_JOIN(arena, values, i ? ", " : "",
                     i < MAX_LISTED_VALUES ? sr_int_text(arena, value) : "...");
  }
  const char *subject = sr_node_name(sr_names_of(analysis), fact->subject, SR_SIGNED);
  if (fact->value_count == 1) return SR_JOIN(arena, subject, among ? " == " : " != ", values);
  return SR_JOIN(arena, subject, among ? " in {" : " not in {", values, "}");
}

/* An end far out comes from a type's limit, and tells the reader nothing. */
sr_limits sr_stated_limits(const sr_interval *range, sr_reading reading) {
  sr_limits limits = {sr_type_min(range->width, reading), sr_type_max(range->width, reading)};
  if (sr_interval_is_empty(range) || range->width == 1) return limits;
  sr_int far = sr_pow2(range->width - (range->width > 16 ? 4 : 1));
  if (range->lo[reading] > -far) limits.lo = range->lo[reading];
  if (range->hi[reading] < far || range->width <= 16) limits.hi = range->hi[reading];
  return limits;
}

const char *sr_range_text(sr_analysis *analysis, sr_id node, const sr_interval *range,
                          sr_reading reading) {
  sr_arena *arena = &analysis->arena;
  sr_limits stated = sr_stated_limits(range, reading);
  bool has_lo = stated.lo > sr_type_min(range->width, reading);
  bool has_hi = stated.hi < sr_type_max(range->width, reading);
  if (!has_lo && !has_hi) return NULL;
  sr_int lo = range->lo[reading];
  sr_int hi = range->hi[reading];
  const char *name = sr_node_name(sr_names_of(analysis), node, reading);
  if (strpbrk(name, "&|^?<")) name = SR_JOIN(arena, "(", name, ")");
  if (lo == hi || !has_hi)
    return SR_JOIN(arena, name, lo == hi ? " == " : " >= ", sr_int_text(arena, lo));
  return SR_JOIN(arena, has_lo ? SR_JOIN(arena, sr_int_text(arena, lo), " <= ") : "", name,
                 " <= ", sr_int_text(arena, hi));
}

static void collect(sr_analysis *analysis, sr_id id, bool through_phis, sr_ids *inputs,
                    unsigned depth) {
  const sr_node *node = sr_node_at(analysis->graph, id);
  if (node->op == SR_CONSTANT || sr_ids_find(inputs, id) != SR_NONE) return;
  bool descends = depth && (through_phis || node->op != SR_PHI);
  for (uint32_t i = 0; descends && i < node->operand_count && i < SR_MAX_NAME_DEPTH; i++)
    if (inputs->count < SR_MAX_INPUTS)
      collect(analysis, node->operands[i], through_phis, inputs, depth - 1);
  if (sr_ids_find(inputs, id) == SR_NONE) SR_PUSH(&analysis->arena, *inputs, id);
}

void sr_collect_inputs(sr_analysis *analysis, sr_id node, bool through_phis, sr_ids *inputs) {
  collect(analysis, node, through_phis, inputs, MAX_INPUT_DEPTH);
}

static bool is_leaf(const sr_node *node) { return node->op == SR_PHI || !node->operand_count; }

/* Two points for each leaf that the fact shares with the inputs, less one for each other leaf. */
static int kinship(sr_analysis *analysis, sr_id fact, const sr_ids *inputs) {
  sr_ids own = {0};
  sr_collect_inputs(analysis, analysis->graph->facts.at[fact].subject, false, &own);
  int score = 0;
  for (uint32_t i = 0; i < own.count; i++)
    if (is_leaf(sr_node_at(analysis->graph, own.at[i])))
      score += sr_ids_find(inputs, own.at[i]) != SR_NONE ? 2 : -1;
  return score;
}

/* That a guard has failed is nothing that the program says. */
static bool is_from_guard(const sr_fact *fact) {
  return fact->origin && sr_has_metadata(fact->origin, SR_GUARD_METADATA);
}

sr_ids sr_facts_about(sr_analysis *analysis, const sr_ids *inputs, sr_id point) {
  const sr_essa *essa = analysis->essa;
  sr_ids facts = {0};
  int scores[SR_MAX_INPUTS];
  for (uint32_t i = 0; i < inputs->count; i++) {
    const sr_sigma *sigma = sr_sigma_of(essa, sr_mention_at(essa, inputs->at[i], point));
    for (unsigned n = 0; sigma && n < SR_MAX_STATEMENTS;
         n++, sigma = sr_sigma_of(essa, sigma->previous)) {
      sr_id fact = sigma->fact;
      if (facts.count == SR_MAX_INPUTS || analysis->graph->facts.at[fact].is_split ||
          is_from_guard(&analysis->graph->facts.at[fact]) || sr_ids_find(&facts, fact) != SR_NONE)
        continue;
      int score = kinship(analysis, fact, inputs);
      uint32_t place = facts.count;
      SR_PUSH(&analysis->arena, facts, fact);
      for (; place && scores[place - 1] < score; place--) {
        scores[place] = scores[place - 1];
        facts.at[place] = facts.at[place - 1];
      }
      scores[place] = score;
      facts.at[place] = fact;
    }
  }
  return facts;
}

bool sr_goes_without_saying(sr_poly p) {
  for (uint32_t i = 0; i < p.count; i++)
    if (p.terms[i].coefficient < 0) return false;
  SR_EACH_SYMBOL(symbol, p) {
    if (sr_symbol_reading(symbol) == SR_SIGNED) return false;
  }
  return p.constant >= 0;
}

/* Whether p >= 0 bounds a node from the side that `wanted` needs. */
static bool pulls_toward(sr_poly p, sr_poly wanted, sr_id node) {
  bool signs[2][2] = {{false}};
  const sr_poly both[2] = {p, wanted};
  for (unsigned k = 0; k < 2; k++)
    for (uint32_t i = 0; i < both[k].count; i++)
      if (sr_symbol_node(both[k].terms[i].monomial.factors[0]) == node)
        signs[k][both[k].terms[i].coefficient > 0] = true;
  return (signs[0][0] && !signs[1][1]) || (signs[0][1] && !signs[1][0]);
}

static bool is_worth_saying(const sr_graph *graph, const sr_relation *relation, sr_id block) {
  if (!relation->holds || relation->unless.count || sr_goes_without_saying(relation->poly))
    return false;
  SR_EACH_SYMBOL(symbol, relation->poly) {
    if (sr_counted_loop(graph, symbol) != SR_NONE ||
        !sr_dominates(&graph->dominators, sr_node_at(graph, sr_symbol_node(symbol))->block, block))
      return false;
  }
  /* Bounds by a constant are told as ranges. */
  return relation->poly.count > 1;
}

/* The tightest of the simplest relations that bound a node from the wanted side, or null. */
static const char *invariant_text(sr_analysis *analysis, sr_id node, sr_id block, sr_poly wanted) {
  sr_span ids = sr_relations_of_node(analysis, node);
  const sr_poly *best = NULL;
  for (uint32_t i = 0; i < ids.count; i++) {
    const sr_relation *next = sr_relation_at(analysis, ids.at[i]);
    if (!is_worth_saying(analysis->graph, next, block) || !pulls_toward(next->poly, wanted, node))
      continue;
    /* The check itself gives a bound like its own, which is news to nobody. */
    if (sr_poly_same_terms(next->poly, wanted) && best) continue;
    if (!best || next->poly.count < best->count ||
        (sr_poly_same_terms(*best, wanted) && next->poly.count == best->count) ||
        (sr_poly_same_terms(next->poly, *best) && next->poly.constant < best->constant))
      best = &next->poly;
  }
  return best ? sr_inequality_text(sr_names_of(analysis), *best) : NULL;
}

void sr_add_known(sr_analysis *analysis, const sr_ids *inputs, sr_id block, sr_poly wanted,
                  sr_statements *list) {
  enum { ENOUGH = SR_MAX_STATEMENTS / 2 };
  const sr_graph *graph = analysis->graph;
  sr_id point = graph->blocks[block].exit_point;
  bool has_bound = list->count;
  for (uint32_t i = 0; !has_bound && i < inputs->count && list->count < ENOUGH - 1; i++)
    sr_add_statement(list, invariant_text(analysis, inputs->at[i], block, wanted));
  sr_ids facts = sr_facts_about(analysis, inputs, point);
  for (uint32_t i = 0; i < facts.count && list->count < ENOUGH; i++)
    sr_add_statement(list, sr_fact_text(analysis, &graph->facts.at[facts.at[i]], true));
  for (uint32_t i = 0; i < inputs->count && list->count < ENOUGH; i++) {
    sr_id id = inputs->at[i];
    const sr_node *node = sr_node_at(graph, id);
    bool as_signed = sr_poly_mentions(wanted, sr_symbol(id, SR_SIGNED));
    bool is_wanted = as_signed || sr_poly_mentions(wanted, sr_symbol(id, SR_UNSIGNED));
    if (node->is_float || node->is_pointer || (!is_wanted && !is_leaf(node))) continue;
    /* A fact about a node has mostly given its range already. */
    if (node->op != SR_PHI && sr_mention_at(analysis->essa, id, point) != id) continue;
    const sr_interval *range = sr_interval_at(analysis, id, point);
    sr_add_statement(list, sr_range_text(analysis, id, range,
                                         as_signed || !is_wanted ? SR_SIGNED : SR_UNSIGNED));
  }
}

const char *sr_fit_text(sr_analysis *analysis, const sr_fortified *call) {
  sr_names *names = sr_names_of(analysis);
  const char *length = sr_node_name(names, call->length, SR_UNSIGNED);
  return SR_JOIN(&analysis->arena, length, " <= ", sr_node_name(names, call->size, SR_UNSIGNED));
}
