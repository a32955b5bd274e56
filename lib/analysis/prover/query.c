#include "analysis/prover/query.h"

#include "analysis/prover/phis.h"
#include "analysis/prover/relations.h"
#include "analysis/ranges/ranges.h"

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

/* Of a value or a loop's counter that has more relations, only the oldest and the newest are read.
 * Every query that meets it would pay for them all. */
enum { MAX_RELATIONS_PER_VALUE = 128 };

void sr_query_add_relations(sr_query *query, sr_span relations) {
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

/* If a phi that would keep poison is defined, so was its start. */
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
  if (entry && (entry->defined || !defined)) return entry;
  query->system.steps--;
  defined = defined || is_defined(query, node);
  for (uint32_t i = 0; !entry && i < query->known.points.count; i++)
    add_mentions(query, node, query->known.points.at[i]);
  entry = sr_query_edit(query, node);
  entry->defined = defined;
  entry->described[SR_UNSIGNED] = entry->described[SR_SIGNED] = false;
  note_loop(query, node, defined);
  sr_query_add_relations(query, sr_relations_of_node(query->analysis, node));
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
