#include "analysis/guards/stretch.h"

#include "analysis/ranges/ranges.h"
#include "analysis/undef.h"

sr_region sr_stretch_region(sr_analysis *analysis, sr_host *host, sr_id loop, sr_ids rare_calls) {
  const sr_graph *graph = analysis->graph;
  sr_region region = sr_loop_region(analysis, host, loop);
  region.is_stretch = true;
  if (!rare_calls.count) return region;
  sr_ids reached = {0};
  for (uint32_t i = 0; i < region.blocks.count; i++) {
    sr_id block = region.blocks.at[i];
    sr_span sources = graph->cfg.predecessors[block];
    bool is_reached = i == 0;
    for (uint32_t j = 0; j < sources.count; j++)
      is_reached |= sr_ids_find(&reached, sources.at[j]) != SR_NONE;
    if (is_reached && sr_ids_find(&rare_calls, block) == SR_NONE)
      SR_PUSH(graph->arena, reached, block);
    else
      SR_PUSH(graph->arena, region.left_out, block);
  }
  region.blocks = (sr_span){reached.at, reached.count};
  return region;
}

bool sr_is_entered_phi(const sr_region *region, sr_id id) {
  const sr_node *node = sr_node_at(region->analysis->graph, id);
  return region->is_stretch && node->op == SR_PHI && node->block == region->blocks.at[0];
}

/* The one input that a phi has from the region's blocks, or SR_NONE. A region with breaks has no
 * cycle but through its header, and the callers stop there. */
static sr_id only_input(const sr_region *region, sr_id id, unsigned depth) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *phi = sr_node_at(graph, id);
  sr_id only = SR_NONE;
  for (uint32_t i = 0; i < phi->operand_count; i++) {
    if (!sr_region_has_block(region, graph->cfg.predecessors[phi->block].at[i])) continue;
    sr_id input = phi->operands[i];
    const sr_node *node = sr_node_at(graph, input);
    if (node->op == SR_PHI && sr_is_in_region(region, input) && !sr_is_entered_phi(region, input) &&
        depth < SR_MAX_CONDITION_DEPTH && node->operand_count <= SR_MAX_PHI_CASES) {
      sr_id inner = only_input(region, input, depth + 1);
      if (inner != SR_NONE) input = inner;
    }
    if (only != SR_NONE && only != input) return SR_NONE;
    only = input;
  }
  return only;
}

sr_id sr_without_rare_calls(const sr_region *region, sr_id id) {
  if (!region->left_out.count || sr_node_at(region->analysis->graph, id)->op != SR_PHI ||
      !sr_is_in_region(region, id) || sr_is_entered_phi(region, id))
    return id;
  sr_id only = only_input(region, id, 0);
  return only == SR_NONE ? id : only;
}

bool sr_is_steady(const sr_region *region, sr_id id) {
  return region->left_out.count && sr_is_entered_phi(region, id) && only_input(region, id, 0) == id;
}

bool sr_is_defined_on_entry(const sr_region *region, sr_id id) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *phi = sr_node_at(graph, id);
  bool is_defined = sr_is_coherent(region->analysis, id);
  for (uint32_t i = 0; i < phi->operand_count && !phi->never_poison; i++)
    is_defined &= sr_is_defined_at(region->analysis->essa, phi->operands[i],
                                   graph->blocks[phi->block].edge_points[i]);
  return is_defined;
}

/* A range says nothing of poison. */
static sr_interval entry_range(const sr_region *region, sr_id id) {
  sr_interval range = sr_range_of(region->analysis, id)->integer;
  return sr_is_defined_on_entry(region, id) && !sr_interval_is_empty(&range)
             ? range
             : sr_interval_full(range.width);
}

sr_limits sr_stretch_limits(const sr_region *region, sr_id symbol) {
  sr_id phi = sr_entered_symbol(region->analysis->graph, symbol);
  if (phi == SR_NONE) return (sr_limits){0, sr_type_max(region->machine.word, SR_UNSIGNED)};
  sr_interval range = entry_range(region, sr_symbol_node(phi));
  return (sr_limits){range.lo[sr_symbol_reading(phi)], range.hi[sr_symbol_reading(phi)]};
}
