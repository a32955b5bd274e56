#include "analysis/guards/need.h"

#include "analysis/guards/stretch.h"
#include "analysis/prover/prover.h"
#include "analysis/ranges/ranges.h"
#include "analysis/undef.h"

static bool is_listed(sr_span nodes, sr_id node) {
  for (uint32_t i = 0; i < nodes.count; i++)
    if (nodes.at[i] == node) return true;
  return false;
}

static bool has_run(const sr_graph *graph, sr_id node, sr_id block) {
  return sr_dominates(&graph->dominators, sr_node_at(graph, node)->block, block);
}

bool sr_is_defined_for(const sr_region *region, const sr_need *need, sr_id node) {
  return is_listed(need->defined, node) ||
         (has_run(region->analysis->graph, node, need->block) &&
          sr_is_defined_at(region->analysis->essa, node, need->point));
}

sr_limits sr_limits_for(const sr_region *region, const sr_need *need, sr_id symbol) {
  sr_analysis *analysis = region->analysis;
  const sr_graph *graph = analysis->graph;
  if (sr_is_stretch_symbol(graph, symbol)) return sr_stretch_limits(region, symbol);
  if (!sr_is_node_symbol(graph, symbol)) return (sr_limits){0, SR_INT_MAX};
  sr_id id = sr_symbol_node(symbol);
  const sr_node *node = sr_node_at(graph, id);
  sr_interval range = sr_interval_full(node->width);
  /* The guard freezes what precedes it, and a frozen undef need not be one that all uses agree on.
   */
  bool is_frozen = sr_precedes_region(region, id);
  if (sr_is_defined_for(region, need, id) && (!is_frozen || sr_is_coherent(analysis, id)))
    range = sr_fact_holds(graph, node->point, need->point)
                ? *sr_interval_at(analysis, id, need->point)
                : sr_range_of(analysis, id)->integer;
  if (sr_interval_is_empty(&range)) range = sr_interval_full(node->width);
  return (sr_limits){range.lo[sr_symbol_reading(symbol)], range.hi[sr_symbol_reading(symbol)]};
}

bool sr_is_provable_form(const sr_region *region, sr_poly p, sr_id block, sr_id point,
                         sr_span defined) {
  const sr_graph *graph = region->analysis->graph;
  SR_EACH_SYMBOL(symbol, p) {
    sr_id id = sr_symbol_node(symbol);
    if (!sr_is_node_symbol(graph, symbol) || !has_run(graph, id, block)) return false;
    if (sr_node_at(graph, id)->operand_count && !is_listed(defined, id) &&
        !sr_is_defined_at(region->analysis->essa, id, point))
      return false;
    if (sr_precedes_region(region, id) && !sr_is_coherent(region->analysis, id)) return false;
  }
  return true;
}

bool sr_is_proved_need(const sr_region *region, const sr_need *need) {
  sr_analysis *analysis = region->analysis;
  if (!need->poly.count ||
      !sr_is_provable_form(region, need->poly, need->block, need->point, need->defined))
    return false;
  sr_ids defined = {0};
  for (uint32_t i = 0; i < need->defined.count; i++)
    if (has_run(analysis->graph, need->defined.at[i], need->block))
      SR_PUSH(&analysis->arena, defined, need->defined.at[i]);
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .poly = need->poly,
                  .point = need->point,
                  .defined = {defined.at, defined.count},
                  .is_minor = true};
  return sr_prove(analysis, &goal, SR_BY_FACTS, NULL);
}
