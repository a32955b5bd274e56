#include "ir/readings.h"

/* The readings in which a node uses its operands. */
static unsigned operand_readings(const sr_graph *graph, const sr_node *node) {
  switch (node->op) {
  case SR_EQ:
  case SR_NE: {
    unsigned no_wrap = sr_operand(graph, node, 0)->flags & (SR_NSW | SR_NUW);
    unsigned known = sr_operand(graph, node, 0)->readings | sr_operand(graph, node, 1)->readings;
    if (known) return known;
    return no_wrap == SR_NSW ? SR_ONLY_SIGNED : SR_ONLY_UNSIGNED;
  }
  case SR_ULT:
  case SR_ULE: return SR_ONLY_UNSIGNED;
  case SR_SLT:
  case SR_SLE: return SR_ONLY_SIGNED;
  case SR_ZEXT:
  case SR_UDIV:
  case SR_UREM:
  case SR_LSHR: return node->readings ? SR_ONLY_UNSIGNED : 0;
  case SR_SEXT:
  case SR_SDIV:
  case SR_SREM:
  case SR_ASHR: return node->readings ? SR_ONLY_SIGNED : 0;
  default:
    if (sr_is_overflow_test(node->op)) return sr_reading_bit(sr_overflow_reading(node->op));
    if (node->readings && (node->flags & (SR_NSW | SR_NUW)) == SR_NSW && sr_is_integer_op(node->op))
      return SR_ONLY_SIGNED;
    return node->readings;
  }
}

static void spread_readings_from(sr_graph *graph, sr_ids *stack, sr_id root) {
  SR_PUSH(graph->arena, *stack, root);
  while (stack->count) {
    const sr_node *node = sr_node_at(graph, SR_POP(*stack));
    unsigned readings = operand_readings(graph, node);
    uint32_t first = node->op == SR_SELECT ? 1 : 0; /* not the condition */
    for (uint32_t i = first; i < node->operand_count; i++) {
      sr_node *operand = &graph->nodes.at[node->operands[i]];
      unsigned own = operand->is_pointer && readings ? SR_ONLY_UNSIGNED : readings;
      if (!(own & ~operand->readings) || operand->op == SR_CONSTANT) continue;
      operand->readings |= own;
      SR_PUSH(graph->arena, *stack, node->operands[i]);
    }
  }
}

bool sr_add_reading(sr_graph *graph, sr_id node, sr_reading reading) {
  if (sr_has_reading(sr_node_at(graph, node)->readings, reading)) return false;
  graph->nodes.at[node].readings |= sr_reading_bit(reading);
  spread_readings_from(graph, &(sr_ids){0}, node);
  return true;
}

static void spread_readings_of_all(sr_graph *graph, sr_ids *stack, bool (*is_root)(sr_op)) {
  for (sr_id id = 0; id < graph->nodes.count; id++)
    if (is_root(sr_node_at(graph, id)->op)) spread_readings_from(graph, stack, id);
}

static bool has_own_reading(sr_op op) { return sr_is_ordering(op) || sr_is_overflow_test(op); }

/* Orderings go first, so that an equality can follow what they chose. */
void sr_find_readings(sr_graph *graph) {
  sr_ids stack = {0};
  spread_readings_of_all(graph, &stack, has_own_reading);
  spread_readings_of_all(graph, &stack, sr_is_equality);
  for (uint32_t i = 0; i < graph->fortified.count; i++) {
    if (graph->fortified.at[i].length == SR_NONE) continue;
    sr_add_reading(graph, graph->fortified.at[i].length, SR_UNSIGNED);
    sr_add_reading(graph, graph->fortified.at[i].size, SR_UNSIGNED);
  }
}
