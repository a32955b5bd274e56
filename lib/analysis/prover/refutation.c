/* Runs a query: feeds its system with premises, lemmas and cases until that is refuted. */
#include "analysis/prover/query.h"

#include "analysis/prover/relations.h"
#include "domain/refute.h"

static sr_poly import_symbol(void *context, sr_id symbol) {
  sr_query *query = context;
  sr_id loop = sr_counted_loop(query->analysis->graph, symbol);
  if (loop == SR_NONE)
    return sr_term_of(query, sr_symbol_node(symbol), sr_symbol_reading(symbol), /*defined=*/false);
  sr_poly counter = sr_poly_symbol(query->arena, symbol);
  if (sr_ids_find(&query->known.counters, loop) == SR_NONE) {
    SR_PUSH(query->arena, query->known.counters, loop);
    sr_system_add(&query->system, counter);
    sr_query_add_relations(query, sr_relations_of_counter(query->analysis, loop));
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

enum {
  /* No more facts are read once the system has this many columns: those far from the goal rarely
   * help, and they crowd out those that do. */
  MAX_FACT_COLUMNS = 40,
  /* Each open case raises that by so many, for the facts of its own edge. */
  COLUMNS_PER_CASE = 4,
};

/* Reads one wave of premises: those that the last wave's values brought in. */
static bool advance(void *context) {
  sr_query *query = context;
  sr_knowledge *known = &query->known;
  if (sr_resolve_fixed_choices(query)) return true;
  uint32_t end = known->premises.count;
  if (known->read == end) return false;
  while (known->read < end) {
    sr_id premise = known->premises.at[known->read++];
    if (query->system.simplex.column_count <
            MAX_FACT_COLUMNS + COLUMNS_PER_CASE * known->case_depth &&
        !query->system.refuted && query->system.steps > 0)
      read_premise(query, premise);
  }
  return true;
}

static bool derive(void *context) { return sr_derive_powers(context); }

/* Long searches nearly always fail. Each time that a function's failures have cost another query
 * budget, its queries get half as many steps, up to this many times. */
enum { MAX_HALVINGS = 4 };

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
