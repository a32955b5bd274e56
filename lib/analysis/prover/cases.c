/* A select splits on its condition, and a merge phi on the edge that was taken into its
 * block; all the phis of that block follow the same edge. The facts along that edge then join the
 * query. They speak of the latest values, as the goal does: had one of those values been computed
 * again since, the phi's block would not dominate the goal. This needs every edge into the block to
 * go forward, so a phi that closes a cycle is left to its invariants. */
#include "analysis/prover/query.h"

#include "domain/refute.h"
#include "ir/checks.h"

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
  const sr_entry *entry = sr_query_find(query, selector_of(graph, choice->node));
  return entry && entry->has_truth ? entry->truth : SR_NONE;
}

static void equate(sr_query *query, const sr_choice *choice, sr_id arm, bool negated) {
  if (sr_node_at(query->analysis->graph, arm)->width == 1 && !choice->term.count) {
    bool truth = choice->term.constant != 0;
    sr_assume(query, arm, negated ? !truth : truth, choice->defined);
    return;
  }
  sr_poly term = sr_term_of(query, arm, choice->reading, choice->defined);
  if (negated) term = sr_poly_sub(query->arena, sr_poly_constant(1), term);
  sr_system_add_equal(&query->system, choice->term, term);
}

static void resolve(sr_query *query, sr_choice choice, sr_id alternative) {
  if (choice.node == SR_NONE) return;
  const sr_node *node = sr_node_at(query->analysis->graph, choice.node);
  query->system.reason.premise = choice.premise;
  if (node->op == SR_PHI)
    equate(query, &choice, node->operands[alternative], /*negated=*/false);
  else if (node->op == SR_SELECT)
    equate(query, &choice, sr_select_arm(node, alternative), /*negated=*/false);
  else if (node->op == SR_XOR || node->op == (alternative ? SR_AND : SR_OR))
    equate(query, &choice, node->operands[1], /*negated=*/node->op == SR_XOR && alternative);
  else
    sr_system_add_equal(&query->system, choice.term, sr_poly_constant(alternative));
  query->system.reason.premise = SR_NONE;
}

static bool is_resolved(const sr_query *query, sr_id choice) {
  return sr_ids_find(&query->known.resolved, choice) != SR_NONE;
}

bool sr_resolve_fixed_choices(sr_query *query) {
  uint32_t before = query->known.resolved.count;
  for (sr_id i = 0; i < query->known.choices.count; i++) {
    sr_id alternative = fixed_alternative(query, &query->known.choices.at[i]);
    if (alternative == SR_NONE || is_resolved(query, i)) continue;
    SR_PUSH(query->arena, query->known.resolved, i);
    resolve(query, query->known.choices.at[i], alternative);
  }
  return query->known.resolved.count != before;
}

/* So many facts nearest to a phi's edge are read whatever they speak of. More would crowd the
 * system. */
enum { MAX_EDGE_FACTS = 4 };

static void take_edge(sr_query *query, sr_id block, sr_id edge) {
  const sr_graph *graph = query->analysis->graph;
  sr_id point = graph->blocks[block].edge_points[edge];
  SR_PUSH(query->arena, query->known.edges, (sr_taken_edge){block, edge});
  if (point == graph->blocks[block].entry_point) return;
  SR_PUSH(query->arena, query->known.points, point);
  for (unsigned i = 0; i < MAX_EDGE_FACTS && point != graph->blocks[block].entry_point;) {
    sr_query_add_premise(query, point);
    if (!graph->facts.at[point].is_split) i++;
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
static bool branches_past(const sr_graph *graph, sr_id block, sr_id point) {
  for (unsigned i = 0; point != graph->blocks[block].entry_point && i < MAX_EDGE_FACTS; i++) {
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
    if (branches_past(graph, block, points[i])) return true;
  return false;
}

/* Dominators of a goal that are searched for a merge whose edges each know something. Every
 * failing case repeats the search. */
enum { MAX_MERGE_DISTANCE = 6 };

/* After `if (a && b) return`, neither edge dominates, and no phi need lead to them. */
static bool add_merge(sr_query *query) {
  const sr_graph *graph = query->analysis->graph;
  sr_id block = query->block;
  for (unsigned i = 0; block != SR_NONE && block != 0 && i < MAX_MERGE_DISTANCE; i++) {
    if (is_worth_splitting(query, block)) {
      sr_query_add_choice(query, (sr_choice){.node = SR_NONE, .block = block});
      return true;
    }
    block = graph->dominators.parent[block];
  }
  return false;
}

bool sr_split_cases(void *context, bool *refuted) {
  sr_query *query = context;
  const sr_graph *graph = query->analysis->graph;
  sr_id next = 0;
  while (next < query->known.choices.count && is_resolved(query, next)) next++;
  if (query->known.case_depth == SR_MAX_CASE_DEPTH ||
      (next == query->known.choices.count && !add_merge(query)))
    return false;
  sr_knowledge saved = query->known;
  sr_choice choice = saved.choices.at[next];
  uint32_t count =
      splits_on_edges(graph, &choice) ? graph->cfg.predecessors[choice.block].count : 2;
  uint64_t conflict_splits = 0;
  bool needed = true;
  *refuted = true;
  for (sr_id i = 0; i < count && needed && *refuted; i++) {
    query->known.case_depth++;
    query->known.first_editable = saved.entries.count;
    query->opening.choice = choice;
    query->opening.alternative = i;
    *refuted = sr_system_try_case(&query->system, open_case, &conflict_splits, &needed);
    close_case(query, &saved);
  }
  query->system.conflict_splits = conflict_splits;
  return true;
}
