#include "ir/graph.h"

#include "bridge/memory.h"

static bool is_bit(const sr_node *node, bool truth) {
  return node->op == SR_CONSTANT && (node->constant.integer != 0) == truth;
}

sr_op sr_logic_of(const sr_graph *graph, sr_id id, sr_id parts[2]) {
  const sr_node *node = sr_node_at(graph, id);
  if (node->width != 1 || node->operand_count < 2) return SR_OPAQUE;
  parts[0] = node->operands[0];
  parts[1] = node->operands[1];
  if (node->op == SR_AND || node->op == SR_OR) return node->op;
  if (node->op == SR_XOR && is_bit(sr_operand(graph, node, 1), true)) return SR_XOR;
  if (node->op != SR_SELECT) return SR_OPAQUE;
  if (is_bit(sr_operand(graph, node, 2), false)) return SR_AND;
  parts[1] = node->operands[2];
  return is_bit(sr_operand(graph, node, 1), true) ? SR_OR : SR_OPAQUE;
}

sr_id sr_point_before(const sr_graph *graph, LLVMValueRef instruction) {
  const sr_block *block = &graph->blocks[sr_block_of(graph, LLVMGetInstructionParent(instruction))];
  if (block->exit_point == block->entry_point) return block->entry_point;
  sr_id later = block->first_fact; /* the first whose assume has not run */
  for (sr_id end = block->exit_point + 1; later < end;) {
    sr_id middle = later + (end - later) / 2;
    if (sr_llvm_comes_before(graph->facts.at[middle].origin, instruction))
      later = middle + 1;
    else
      end = middle;
  }
  return later == block->first_fact ? block->entry_point : later - 1;
}

bool sr_is_address(const sr_graph *graph, const sr_node *node) {
  return node->is_pointer || (node->op == SR_COPY && sr_operand(graph, node, 0)->is_pointer);
}

bool sr_may_have_unwound(const sr_graph *graph, const sr_node *node, sr_id block) {
  if (node->operand_count || !node->value || !LLVMIsAInvokeInst(node->value)) return false;
  sr_id next = graph->cfg.successors[node->block].at[0]; /* the IR may have been edited */
  sr_span sources = graph->cfg.predecessors[next];
  for (uint32_t i = 0; i < sources.count; i++)
    if (sources.at[i] != node->block && !sr_dominates(&graph->dominators, next, sources.at[i]))
      return true;
  return !sr_dominates(&graph->dominators, next, block);
}
