#include "analysis/prover/query.h"

#include "analysis/prover/relations.h"
#include "analysis/prover/steps.h"
#include "analysis/ranges/ranges.h"

enum {
  /* Long searches nearly always fail. Each time that a function's failures have cost another query
     budget, its queries get half as many steps, up to this many times. */
  MAX_HALVINGS = 4,
  /* No more facts are read once the system has this many columns. */
  MAX_FACT_COLUMNS = 40,
  /* Of a value or a loop's counter that has more, only the oldest and the newest are read. */
  MAX_RELATIONS_PER_VALUE = 128,
};

void sr_query_add_premise(sr_query *query, sr_id premise) {
  if (sr_ids_find(&query->known.premises, premise) == SR_NONE)
    SR_PUSH(query->arena, query->known.premises, premise);
}

static void add_mentions(sr_query *query, sr_id node, sr_id point) {
  const sr_essa *essa = query->analysis->essa;
  const sr_sigma *sigma = sr_sigma_of(essa, sr_mention_at(essa, node, point));
  for (unsigned i = 0; sigma && i < SR_MAX_FACTS_PER_VALUE; i++) {
    sr_query_add_premise(query, sigma->fact);
    /* Of a long chain, read the nearest, and then ever farther ones. */
    bool far = i >= SR_MAX_FACTS_PER_VALUE / 2 && sigma->depth > SR_MAX_FACTS_PER_VALUE - i;
    sigma =
        sr_sigma_of(essa, far && sr_sigma_of(essa, sigma->skip) ? sigma->skip : sigma->previous);
  }
}

static bool is_defined(const sr_query *query, sr_id node) {
  const sr_entry *entry = sr_query_find(query, node);
  if (entry) return entry->defined;
  if (sr_ids_find(&query->known.defined, node) != SR_NONE) return true;
  for (uint32_t i = 0; i < query->known.points.count; i++)
    if (sr_is_defined_at(query->analysis->essa, node, query->known.points.at[i])) return true;
  return false;
}

static void add_relations(sr_query *query, sr_span relations) {
  enum { HALF = MAX_RELATIONS_PER_VALUE / 2 };
  for (uint32_t i = 0; i < relations.count; i++) {
    if (i == HALF && relations.count > MAX_RELATIONS_PER_VALUE) i = relations.count - HALF;
    const sr_relation *relation = sr_relation_at(query->analysis, relations.at[i]);
    bool applies = relation->holds;
    if (relation->starts_late && !sr_query_find(query, relation->subjects.at[0])) continue;
    for (uint32_t j = 0; applies && j < relation->subjects.count; j++)
      applies = is_defined(query, relation->subjects.at[j]);
    if (applies) sr_query_add_premise(query, query->analysis->graph->facts.count + relations.at[i]);
  }
}

sr_entry *sr_query_edit(sr_query *query, sr_id node) {
  const sr_entry *old = sr_query_find(query, node);
  if (old && query->entry_of[node] >= query->known.first_editable)
    return sr_query_find(query, node);
  sr_entry entry = old ? *old : (sr_entry){.terms = {sr_poly_unknown(), sr_poly_unknown()}};
  entry.node = node;
  entry.shadowed = old ? query->entry_of[node] : SR_NONE;
  query->entry_of[node] = query->known.entries.count;
  SR_PUSH(query->arena, query->known.entries, entry);
  return &SR_LAST(query->known.entries);
}

static bool is_sticky(const sr_graph *graph, sr_id phi, unsigned *visits);

/* Whether a node is poison whenever a loop's phi is, in the same iteration. */
static bool carries_poison(const sr_graph *graph, sr_id phi, sr_id id, unsigned *visits) {
  const sr_node *node = sr_node_at(graph, id);
  if (id <= phi || ++*visits > SR_MAX_EXPANSION) return id == phi;
  if (node->op == SR_PHI && sr_closes_cycle(graph, node->block)) {
    sr_id loop = sr_loop_headed_by(&graph->loops, node->block);
    if (loop == SR_NONE || node->block == sr_node_at(graph, phi)->block) return false;
    sr_id start = sr_start_of(graph, loop, id);
    return start != SR_NONE && carries_poison(graph, phi, start, visits) &&
           is_sticky(graph, id, visits);
  }
  bool needs_all = node->op == SR_PHI || node->op == SR_SELECT;
  for (uint32_t i = node->op == SR_SELECT; i < node->operand_count; i++)
    if (carries_poison(graph, phi, node->operands[i], visits) != needs_all) return !needs_all;
  return needs_all;
}

/* Whether a phi of a loop's header, once poison, stays so until the loop is left. */
static bool is_sticky(const sr_graph *graph, sr_id phi, unsigned *visits) {
  const sr_node *node = sr_node_at(graph, phi);
  sr_span predecessors = graph->cfg.predecessors[node->block];
  if (predecessors.count > SR_MAX_EXPANSION) return false;
  for (uint32_t i = 0; i < predecessors.count; i++)
    if (sr_dominates(&graph->dominators, node->block, predecessors.at[i]) &&
        !carries_poison(graph, phi, node->operands[i], visits))
      return false;
  return true;
}

bool sr_keeps_poison(const sr_graph *graph, sr_id phi) {
  return is_sticky(graph, phi, &(unsigned){0});
}

/* If a sticky phi is defined, so was its start. */
static void note_loop(sr_query *query, sr_id id, bool defined) {
  const sr_graph *graph = query->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  sr_id loop = node->op == SR_PHI ? sr_loop_headed_by(&graph->loops, node->block) : SR_NONE;
  if (loop == SR_NONE) return;
  if (sr_ids_find(&query->phis, id) == SR_NONE) SR_PUSH(query->arena, query->phis, id);
  sr_id start = defined ? sr_start_of(graph, loop, id) : SR_NONE;
  if (start == SR_NONE || is_defined(query, start) || !sr_keeps_poison(graph, id)) return;
  SR_PUSH(query->arena, query->known.defined, start);
}

sr_entry *sr_query_entry(sr_query *query, sr_id node, bool defined) {
  sr_entry *entry = sr_query_find(query, node);
  defined = defined || sr_ids_find(&query->known.defined, node) != SR_NONE;
  if (entry && entry->defined >= defined) return entry;
  query->system.steps--;
  defined = defined || is_defined(query, node);
  for (uint32_t i = 0; !entry && i < query->known.points.count; i++)
    add_mentions(query, node, query->known.points.at[i]);
  entry = sr_query_edit(query, node);
  entry->defined = defined;
  entry->described[SR_UNSIGNED] = entry->described[SR_SIGNED] = false;
  note_loop(query, node, defined);
  add_relations(query, sr_relations_of_node(query->analysis, node));
  return entry;
}

sr_interval sr_query_range(sr_query *query, sr_id node) {
  const sr_graph *graph = query->analysis->graph;
  sr_id home = sr_node_at(graph, node)->point;
  sr_interval range = sr_range_of(query->analysis, node)->integer;
  for (uint32_t i = 0; i < query->known.points.count; i++) {
    sr_id point = query->known.points.at[i];
    if (point != home && sr_fact_holds(graph, home, point))
      range = sr_interval_meet(&range, sr_interval_at(query->analysis, node, point));
  }
  return range;
}

static sr_poly import_symbol(void *context, sr_id symbol) {
  sr_query *query = context;
  sr_id loop = sr_counted_loop(query->analysis->graph, symbol);
  if (loop == SR_NONE)
    return sr_term_of(query, sr_symbol_node(symbol), sr_symbol_reading(symbol), false);
  sr_poly counter = sr_poly_symbol(query->arena, symbol);
  if (sr_ids_find(&query->known.counters, loop) == SR_NONE) {
    SR_PUSH(query->arena, query->known.counters, loop);
    sr_system_add(&query->system, counter);
    add_relations(query, sr_relations_of_counter(query->analysis, loop));
  }
  return counter;
}

sr_poly sr_query_import(sr_query *query, sr_poly p) {
  return sr_poly_map(query->arena, p, import_symbol, query);
}

static void read_premise(sr_query *query, sr_id premise) {
  const sr_graph *graph = query->analysis->graph;
  query->system.steps--;
  query->system.reason.premise = premise;
  if (premise < graph->facts.count) {
    sr_assume_fact(query, &graph->facts.at[premise]);
  } else {
    const sr_relation *relation = sr_relation_at(query->analysis, premise - graph->facts.count);
    sr_poly p = sr_query_import(query, relation->poly);
    if (relation->unless.count)
      sr_system_add_either(&query->system, p, sr_query_import(query, relation->unless));
    else
      sr_system_add(&query->system, p);
  }
  query->system.reason.premise = SR_NONE;
}

/* Reads one wave of premises: those that the last wave's values brought in. */
static bool advance(void *context) {
  sr_query *query = context;
  sr_knowledge *known = &query->known;
  if (sr_settle_fixed_choices(query)) return true;
  uint32_t end = known->premises.count;
  if (known->read == end) return false;
  while (known->read < end) {
    sr_id premise = known->premises.at[known->read++];
    if (query->system.simplex.column_count < MAX_FACT_COLUMNS + 4 * known->case_depth &&
        !query->system.refuted && query->system.steps > 0)
      read_premise(query, premise);
  }
  return true;
}

static bool derive(void *context) { return sr_derive_powers(context); }

sr_query *sr_query_begin(sr_analysis *analysis, sr_id point) {
  if (!analysis->query) {
    analysis->query = sr_arena_reserve(&analysis->arena, sizeof(sr_query));
    analysis->query->entry_of = SR_NEW(&analysis->arena, sr_id, analysis->graph->nodes.count);
  }
  sr_query *query = analysis->query;
  query->analysis = analysis;
  query->arena = &analysis->scratch;
  query->known = (sr_knowledge){0};
  query->next_symbol = sr_symbol_count(analysis->graph);
  int64_t halvings = analysis->wasted / (analysis->query_budget + 1);
  query->budget = analysis->query_budget >> sr_min(halvings, MAX_HALVINGS);
  query->depth = 0;
  query->block = SR_NONE;
  query->goal_entries = 0;
  query->first_iteration = false;
  query->phis = (sr_ids){0};
  SR_PUSH(query->arena, query->known.points, point);
  sr_system_reset(&query->system, query->arena, (sr_client){advance, derive, sr_split_cases, query},
                  query->budget);
  return query;
}

bool sr_query_refute(sr_query *query) {
  sr_analysis *analysis = query->analysis;
  bool refuted = query->system.steps > 0 && sr_system_refute(&query->system);
  analysis->out_of_budget |= !refuted && query->system.steps <= 0;
  int64_t spent = query->budget - query->system.steps;
  if (!refuted && spent > analysis->query_budget >> MAX_HALVINGS) analysis->wasted += spent;
  sr_spend(analysis, spent);
  return refuted;
}
