/* Cases. A select splits on its condition, and a merge phi on the edge that was taken into its
 * block; all the phis of that block follow the same edge. The facts along that edge then join the
 * query. They speak of the latest values, as the goal does: had one of those values been computed
 * again since, the phi's block would not dominate the goal. This needs every edge into the block to
 * go forward, so a phi that closes a cycle is left to its invariants. */
#include "analysis/prover/query.h"

#include "analysis/prover/relations.h"
#include "analysis/prover/steps.h"
#include "analysis/ranges/ranges.h"
#include "ir/checks.h"

static sr_entry *find_entry(const sr_query *query, sr_id node) {
  sr_id at = query->entry_of[node];
  bool present = at < query->known.entries.count && query->known.entries.at[at].node == node;
  return present ? &query->known.entries.at[at] : NULL;
}

static void add_premise(sr_query *query, sr_id premise) {
  if (sr_ids_find(&query->known.premises, premise) == SR_NONE)
    SR_PUSH(query->arena, query->known.premises, premise);
}

static void add_mentions(sr_query *query, sr_id node, sr_id point) {
  const sr_essa *essa = query->analysis->essa;
  const sr_sigma *sigma = sr_sigma_of(essa, sr_mention_at(essa, node, point));
  for (unsigned i = 0; sigma && i < SR_MAX_FACTS_PER_VALUE; i++) {
    add_premise(query, sigma->fact);
    /* Of a long chain, read the nearest, and then ever farther ones. */
    bool far = i >= SR_MAX_FACTS_PER_VALUE / 2 && sigma->depth > SR_MAX_FACTS_PER_VALUE - i;
    sigma =
        sr_sigma_of(essa, far && sr_sigma_of(essa, sigma->skip) ? sigma->skip : sigma->previous);
  }
}

static bool is_defined(const sr_query *query, sr_id node) {
  const sr_entry *entry = find_entry(query, node);
  if (entry) return entry->defined;
  if (sr_ids_find(&query->known.defined, node) != SR_NONE) return true;
  for (uint32_t i = 0; i < query->known.points.count; i++)
    if (sr_is_defined_at(query->analysis->essa, node, query->known.points.at[i])) return true;
  return false;
}

static void add_relations(sr_query *query, sr_span relations) {
  for (uint32_t i = 0; i < relations.count; i++) {
    const sr_relation *relation = sr_relation_at(query->analysis, relations.at[i]);
    bool applies = relation->holds;
    if (relation->starts_late && !find_entry(query, relation->subjects.at[0])) continue;
    for (uint32_t j = 0; applies && j < relation->subjects.count; j++)
      applies = is_defined(query, relation->subjects.at[j]);
    if (applies) add_premise(query, query->analysis->graph->facts.count + relations.at[i]);
  }
}

sr_entry *sr_query_edit(sr_query *query, sr_id node) {
  const sr_entry *old = find_entry(query, node);
  if (old && query->entry_of[node] >= query->known.first_editable) return find_entry(query, node);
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
  for (uint32_t i = 0; i < predecessors.count; i++)
    if (sr_dominates(&graph->dominators, node->block, predecessors.at[i]) &&
        !carries_poison(graph, phi, node->operands[i], visits))
      return false;
  return true;
}

/* If a sticky phi is defined, so was its start. */
static void note_loop(sr_query *query, sr_id id, bool defined) {
  const sr_graph *graph = query->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  sr_id loop = node->op == SR_PHI ? sr_loop_headed_by(&graph->loops, node->block) : SR_NONE;
  if (loop == SR_NONE) return;
  if (sr_ids_find(&query->phis, id) == SR_NONE) SR_PUSH(query->arena, query->phis, id);
  sr_id start = defined ? sr_start_of(graph, loop, id) : SR_NONE;
  if (start == SR_NONE || is_defined(query, start) || !is_sticky(graph, id, &(unsigned){0})) return;
  SR_PUSH(query->arena, query->known.defined, start);
}

sr_entry *sr_query_entry(sr_query *query, sr_id node, bool defined) {
  sr_entry *entry = find_entry(query, node);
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

bool sr_is_choice(const sr_graph *graph, const sr_node *node) {
  if (node->op == SR_PHI)
    return node->operand_count <= SR_MAX_PHI_CASES && !sr_closes_cycle(graph, node->block);
  return node->op == SR_SELECT ||
         (node->width == 1 && (node->op == SR_AND || node->op == SR_OR || node->op == SR_XOR));
}

void sr_query_add_choice(sr_query *query, sr_choice choice) {
  choice.premise = query->system.reason.premise;
  if (choice.node != SR_NONE) choice.block = sr_node_at(query->analysis->graph, choice.node)->block;
  SR_PUSH(query->arena, query->known.choices, choice);
}

/* The node that a choice splits on: its condition, its first part, or itself. */
static sr_id selector_of(const sr_graph *graph, sr_id id) {
  const sr_node *node = sr_node_at(graph, id);
  return sr_is_choice(graph, node) ? node->operands[0] : id;
}

static bool splits_on_edges(const sr_graph *graph, const sr_choice *choice) {
  return choice->node == SR_NONE || sr_node_at(graph, choice->node)->op == SR_PHI;
}

static sr_id taken_edge(const sr_query *query, sr_id block) {
  for (uint32_t i = 0; i < query->known.edges.count; i++)
    if (query->known.edges.at[i].block == block) return query->known.edges.at[i].edge;
  return query->analysis->graph->cfg.predecessors[block].count == 1 ? 0 : SR_NONE;
}

/* The edge or the truth that the present case has fixed for a choice, or SR_NONE. */
static sr_id fixed_alternative(const sr_query *query, const sr_choice *choice) {
  const sr_graph *graph = query->analysis->graph;
  if (splits_on_edges(graph, choice)) return taken_edge(query, choice->block);
  const sr_entry *entry = find_entry(query, selector_of(graph, choice->node));
  return entry && entry->has_truth ? entry->truth : SR_NONE;
}

static void equate(sr_query *query, const sr_choice *choice, sr_id arm, bool negated) {
  if (sr_node_at(query->analysis->graph, arm)->width == 1 && !choice->term.count) {
    sr_assume(query, arm, (choice->term.constant != 0) != negated, choice->defined);
    return;
  }
  sr_poly term = sr_term_of(query, arm, choice->reading, choice->defined);
  if (negated) term = sr_poly_sub(query->arena, sr_poly_constant(1), term);
  sr_system_add_equal(&query->system, choice->term, term);
}

static void settle(sr_query *query, sr_choice choice, sr_id alternative) {
  if (choice.node == SR_NONE) return;
  const sr_node *node = sr_node_at(query->analysis->graph, choice.node);
  query->system.reason.premise = choice.premise;
  if (node->op == SR_PHI)
    equate(query, &choice, node->operands[alternative], false);
  else if (node->op == SR_SELECT)
    equate(query, &choice, node->operands[2 - alternative], false);
  else if (node->op == SR_XOR || node->op == (alternative ? SR_AND : SR_OR))
    equate(query, &choice, node->operands[1], node->op == SR_XOR && alternative);
  else
    sr_system_add_equal(&query->system, choice.term, sr_poly_constant(alternative));
  query->system.reason.premise = SR_NONE;
}

static bool is_settled(const sr_query *query, sr_id choice) {
  return sr_ids_find(&query->known.settled, choice) != SR_NONE;
}

static bool settle_fixed_choices(sr_query *query) {
  uint32_t before = query->known.settled.count;
  for (sr_id i = 0; i < query->known.choices.count; i++) {
    sr_id alternative = fixed_alternative(query, &query->known.choices.at[i]);
    if (alternative == SR_NONE || is_settled(query, i)) continue;
    SR_PUSH(query->arena, query->known.settled, i);
    settle(query, query->known.choices.at[i], alternative);
  }
  return query->known.settled.count != before;
}

/* Reads one wave of premises: those that the last wave's values brought in. */
static bool advance(void *context) {
  sr_query *query = context;
  sr_knowledge *known = &query->known;
  if (settle_fixed_choices(query)) return true;
  uint32_t end = known->premises.count;
  if (known->read == end) return false;
  while (known->read < end) {
    sr_id premise = known->premises.at[known->read++];
    if (query->system.simplex.column_count < SR_MAX_FACT_COLUMNS + 4 * known->case_depth &&
        !query->system.refuted && query->system.steps > 0)
      read_premise(query, premise);
  }
  return true;
}

static void take_edge(sr_query *query, sr_id block, sr_id edge) {
  const sr_graph *graph = query->analysis->graph;
  sr_id point = graph->blocks[block].edge_points[edge];
  SR_PUSH(query->arena, query->known.edges, (sr_taken_edge){block, edge});
  if (point == graph->blocks[block].entry_point) return;
  SR_PUSH(query->arena, query->known.points, point);
  for (unsigned i = 0; i < SR_MAX_EDGE_FACTS && point != graph->blocks[block].entry_point;) {
    add_premise(query, point);
    i += !graph->facts.at[point].is_split;
    point = graph->facts.at[point].parent;
  }
}

static void open_case(void *context) {
  sr_query *query = context;
  const sr_graph *graph = query->analysis->graph;
  sr_choice choice = query->opening.choice;
  if (splits_on_edges(graph, &choice))
    take_edge(query, choice.block, query->opening.alternative);
  else
    sr_assume(query, selector_of(graph, choice.node), query->opening.alternative, choice.defined);
}

static void close_case(sr_query *query, const sr_knowledge *saved) {
  while (query->known.entries.count > saved->entries.count) {
    const sr_entry *entry = &SR_POP(query->known.entries);
    query->entry_of[entry->node] = entry->shadowed;
  }
  query->known = *saved;
}

/* Whether the way from a block's dominator to this edge tests one of the goal's own values. */
static bool tests_goal(const sr_query *query, sr_id block, sr_id point) {
  const sr_essa *essa = query->analysis->essa;
  sr_id top = essa->graph->blocks[block].entry_point;
  for (uint32_t i = 0; point != top && i < query->goal_entries; i++) {
    const sr_sigma *sigma =
        sr_sigma_of(essa, sr_mention_at(essa, query->known.entries.at[i].node, point));
    if (sigma && !sr_fact_holds(essa->graph, sigma->fact, top)) return true;
  }
  return false;
}

/* Whether a branch on that way, other than a check, sends executions past the block. If none does,
 * the edges together say nothing. */
static bool turns_away(const sr_graph *graph, sr_id block, sr_id point) {
  for (unsigned i = 0; point != graph->blocks[block].entry_point && i < SR_MAX_EDGE_FACTS; i++) {
    const sr_fact *fact = &graph->facts.at[point];
    sr_span exits = graph->cfg.successors[fact->from];
    sr_check check;
    for (uint32_t j = 0; j < exits.count && j < 2; j++)
      if (graph->cfg.rank[exits.at[j]] > graph->cfg.rank[block] &&
          !sr_check_at(graph, fact->from, &check))
        return true;
    point = fact->parent;
  }
  return false;
}

static bool is_worth_splitting(const sr_query *query, sr_id block) {
  const sr_graph *graph = query->analysis->graph;
  const sr_id *points = graph->blocks[block].edge_points;
  uint32_t count = graph->cfg.predecessors[block].count;
  if (count > SR_MAX_PHI_CASES || taken_edge(query, block) != SR_NONE ||
      sr_closes_cycle(graph, block))
    return false;
  for (uint32_t i = 0; i < count; i++)
    if (!tests_goal(query, block, points[i])) return false;
  for (uint32_t i = 0; i < count; i++)
    if (turns_away(graph, block, points[i])) return true;
  return false;
}

/* After `if (a && b) return`, neither edge dominates, and no phi need lead to them. */
static bool add_merge(sr_query *query) {
  const sr_graph *graph = query->analysis->graph;
  sr_id block = query->block;
  for (unsigned i = 0; block != SR_NONE && block != 0 && i < SR_MAX_MERGE_DISTANCE; i++) {
    if (is_worth_splitting(query, block)) {
      sr_query_add_choice(query, (sr_choice){.node = SR_NONE, .block = block});
      return true;
    }
    block = graph->dominators.parent[block];
  }
  return false;
}

static bool split(void *context, bool *refuted) {
  sr_query *query = context;
  const sr_graph *graph = query->analysis->graph;
  sr_id next = 0;
  while (next < query->known.choices.count && is_settled(query, next)) next++;
  if (query->known.case_depth == SR_MAX_CASE_DEPTH ||
      (next == query->known.choices.count && !add_merge(query)))
    return false;
  sr_knowledge saved = query->known;
  sr_choice choice = saved.choices.at[next];
  uint32_t count =
      splits_on_edges(graph, &choice) ? graph->cfg.predecessors[choice.block].count : 2;
  uint64_t blame = 0;
  bool needed = true;
  *refuted = true;
  for (sr_id i = 0; i < count && needed && *refuted; i++) {
    query->known.case_depth++;
    query->known.first_editable = saved.entries.count;
    query->opening.choice = choice;
    query->opening.alternative = i;
    *refuted = sr_system_try_case(&query->system, open_case, &blame, &needed);
    close_case(query, &saved);
  }
  query->system.blame = blame;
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
  query->budget = analysis->query_budget >> sr_min(halvings, SR_MAX_HALVINGS);
  query->depth = 0;
  query->block = SR_NONE;
  query->goal_entries = 0;
  query->first_iteration = false;
  query->phis = (sr_ids){0};
  SR_PUSH(query->arena, query->known.points, point);
  sr_system_reset(&query->system, query->arena, (sr_client){advance, derive, split, query},
                  query->budget);
  return query;
}

bool sr_query_refute(sr_query *query) {
  sr_analysis *analysis = query->analysis;
  bool refuted = query->system.steps > 0 && sr_system_refute(&query->system);
  analysis->out_of_budget |= !refuted && query->system.steps <= 0;
  int64_t spent = query->budget - query->system.steps;
  if (!refuted && spent > analysis->query_budget >> SR_MAX_HALVINGS) analysis->wasted += spent;
  sr_spend(analysis, spent);
  return refuted;
}
