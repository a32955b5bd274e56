#include "analysis/prover/expand.h"

static sr_poly expand_operation(sr_expander *expander, const sr_node *node, sr_reading reading) {
  const sr_graph *graph = expander->graph;
  sr_arena *arena = expander->arena;
  switch (node->op) {
  case SR_COPY:
  case SR_TRUNC: return sr_expand(expander, node->operands[0], reading);
  case SR_ZEXT: return sr_expand(expander, node->operands[0], SR_UNSIGNED);
  case SR_SEXT: return sr_expand(expander, node->operands[0], SR_SIGNED);
  case SR_SHL:
    if (!sr_has_fixed_amount(graph, node)) return sr_poly_unknown();
    return sr_poly_scale(arena, sr_pow2((unsigned)sr_operand(graph, node, 1)->constant.integer),
                         sr_expand(expander, node->operands[0], reading));
  case SR_XOR:
    if (!sr_is_complement(graph, node)) return sr_poly_unknown();
    return sr_poly_sub(arena, sr_poly_constant(-1),
                       sr_expand(expander, node->operands[0], reading));
  case SR_ADD:
  case SR_SUB:
  case SR_MUL: break;
  default: return sr_poly_unknown();
  }
  sr_poly parts[2];
  for (unsigned i = 0; i < 2; i++) {
    /* A large constant in a sum is most likely a small negative one. */
    bool is_signed = sr_operand(graph, node, i)->op == SR_CONSTANT ||
                     (i == 1 && (node->flags & (SR_NUSW | SR_NUW)) == SR_NUSW);
    parts[i] = sr_expand(expander, node->operands[i], is_signed ? SR_SIGNED : reading);
  }
  return sr_poly_arithmetic(arena, node->op, parts[0], parts[1]);
}

sr_poly sr_expand(sr_expander *expander, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(expander->graph, id);
  if (node->op == SR_CONSTANT)
    return sr_poly_constant(sr_wrap(node->constant.integer, node->width, reading));
  if (node->is_pointer) reading = SR_UNSIGNED;
  if (!expander->depth) expander->visits = 0;
  sr_poly result = sr_poly_unknown();
  if (expander->depth < SR_MAX_TERM_DEPTH && expander->visits++ < SR_MAX_EXPANSION) {
    expander->depth++;
    bool stopped = expander->hook && expander->hook(expander->context, id, reading, &result);
    if (!stopped) result = expand_operation(expander, node, reading);
    expander->depth--;
    if (stopped) return result;
  }
  return sr_poly_is_known(result) ? result
                                  : sr_poly_symbol(expander->arena, sr_symbol(id, reading));
}

sr_poly sr_expand_gap(sr_expander *expander, const sr_node *test, sr_reading reading) {
  if (sr_is_ordering(test->op)) reading = sr_order_reading(test->op);
  sr_poly a = sr_expand(expander, test->operands[0], reading);
  return sr_poly_sub(expander->arena, sr_expand(expander, test->operands[1], reading), a);
}

sr_poly sr_order_from_gap(sr_arena *arena, sr_op op, sr_poly gap, bool truth) {
  return sr_poly_offset(sr_poly_scale(arena, truth ? 1 : -1, gap), -sr_least_gap(op, truth));
}
