#include "analysis/guards/lanes.h"

static bool is_reducing(sr_op op) {
  return op == SR_ADD || op == SR_SUB || op == SR_COPY || sr_is_bitwise(op) || sr_is_min_max(op);
}

/* Few targets multiply wider lanes. */
enum { MAX_PRODUCT_WIDTH = 32 };

static bool is_narrow(const sr_graph *graph, const sr_node *node) {
  return node->op == SR_CONSTANT || ((node->op == SR_ZEXT || node->op == SR_SEXT) &&
                                     sr_operand(graph, node, 0)->width <= MAX_PRODUCT_WIDTH);
}

static bool has_lanes(const sr_graph *graph, const sr_node *node) {
  if (sr_is_div_rem(node->op)) return sr_operand(graph, node, 1)->op == SR_CONSTANT;
  return node->op != SR_MUL || node->width <= MAX_PRODUCT_WIDTH || !node->value ||
         (is_narrow(graph, sr_operand(graph, node, 0)) &&
          is_narrow(graph, sr_operand(graph, node, 1)));
}

/* The nodes of a region, in order, that depend on a phi and are not there for the checks alone. */
static sr_ids dependants_of(const sr_guard *guard, sr_id phi) {
  const sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  sr_ids found = {0};
  SR_PUSH(graph->arena, found, phi);
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    const sr_block *block = &graph->blocks[region->blocks.at[i]];
    for (sr_id id = i ? block->first_node : block->phi_end; id < block->node_end; id++) {
      const sr_node *node = sr_node_at(graph, id);
      bool depends = false;
      for (uint32_t j = 0; j < node->operand_count; j++)
        depends |= sr_ids_find(&found, node->operands[j]) != SR_NONE;
      if (depends && sr_is_in_region(region, id) && !sr_is_handler_block(graph, node->block) &&
          !sr_is_settled(guard, (sr_literal){id, false}) &&
          !sr_is_settled(guard, (sr_literal){id, true}))
        SR_PUSH(graph->arena, found, id);
    }
  }
  return found;
}

static bool is_stored(const sr_graph *graph, const sr_scan *scan, const sr_ids *nodes) {
  for (uint32_t i = 0; i < scan->streams.count; i++)
    if (LLVMIsAStoreInst(scan->streams.at[i].access) &&
        sr_ids_find(nodes, sr_node_of(graph, LLVMGetOperand(scan->streams.at[i].access, 0))) !=
            SR_NONE)
      return true;
  return false;
}

/* A phi may count, or hold a value of the last iteration, or be a reduction that nothing else
 * reads. `taken` has the nodes of the reductions so far. */
static bool is_parallel_phi(sr_guard *guard, const sr_scan *scan, sr_id phi, sr_ids *taken) {
  sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  const sr_node *node = sr_node_at(graph, phi);
  if (!node->is_float && sr_poly_is_known(sr_closed_form(region, phi, SR_UNSIGNED))) return true;
  sr_ids chain = dependants_of(guard, phi);
  bool is_cycle = false;
  for (uint32_t i = 0; i < node->operand_count; i++)
    is_cycle |= sr_ids_find(&chain, node->operands[i]) != SR_NONE;
  if (!is_cycle) return true;
  for (uint32_t i = 1; i < chain.count; i++) {
    sr_op op = sr_node_at(graph, chain.at[i])->op;
    if ((!is_reducing(op) && op != SR_SELECT && op != SR_PHI) ||
        sr_ids_find(taken, chain.at[i]) != SR_NONE)
      return false;
    SR_PUSH(graph->arena, *taken, chain.at[i]);
  }
  return !is_stored(graph, scan, &chain);
}

/* Fields that the vectoriser loads together and then takes apart. */
enum { MAX_INTERLEAVED = 4 };

bool sr_may_vectorise(sr_guard *guard, const sr_scan *scan) {
  const sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (sr_abs(stream->stride) > MAX_INTERLEAVED * stream->size ||
        (!stream->stride && LLVMIsAStoreInst(stream->access)))
      return false;
  }
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    const sr_block *block = &graph->blocks[region->blocks.at[i]];
    for (sr_id id = block->first_node; id < block->node_end; id++)
      if (!has_lanes(graph, sr_node_at(graph, id))) return false;
  }
  sr_ids taken = {0};
  for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[region->blocks.at[0]].ref);
       LLVMIsAPHINode(at); at = LLVMGetNextInstruction(at)) {
    sr_id phi = sr_node_of(graph, at);
    if (phi == SR_NONE || !is_parallel_phi(guard, scan, phi, &taken)) return false;
  }
  return true;
}
