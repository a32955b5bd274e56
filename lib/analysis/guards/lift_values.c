/* Removes a symbol from a goal by the operation that defines it. lift.c has the idea. */
#include "analysis/guards/lifting.h"

/* Poison in an operand would have made the node poison. */
static void define_residue(sr_lifting *at, sr_poly residue) {
  SR_EACH_SYMBOL(symbol, residue) {
    sr_id node = sr_symbol_node(symbol);
    sr_note_defined(at, &node, 1);
  }
}

static bool is_tested(const sr_lifting *at, sr_id id) {
  const sr_essa *essa = at->analysis->essa;
  const sr_sigma *sigma = sr_sigma_of(essa, sr_mention_at(essa, id, at->demand.point));
  for (unsigned i = 0; sigma && i < SR_MAX_FACTS_PER_VALUE;
       i++, sigma = sr_sigma_of(essa, sigma->previous))
    if (sr_is_inner_test(at->lifter->region, &at->graph->facts.at[sigma->fact], false)) return true;
  return false;
}

/* Inside a residue a phi's closed form will do as it is, even one that goes below zero. */
static sr_poly close_phi(void *context, sr_id symbol) {
  const sr_lifting *at = context;
  if (!sr_is_node_symbol(at->graph, symbol)) return sr_poly_symbol(at->arena, symbol);
  sr_id id = sr_symbol_node(symbol);
  const sr_node *phi = sr_node_at(at->graph, id);
  sr_poly form = sr_poly_unknown();
  if (phi->op == SR_PHI && sr_loop_headed_by(&at->graph->loops, phi->block) != SR_NONE &&
      sr_is_in_region(at->lifter->region, id) && !is_tested(at, id) &&
      phi->width >= sr_node_at(at->graph, sr_symbol_node(at->symbol))->width)
    form = sr_closed_form(at->lifter->region, id, sr_symbol_reading(symbol));
  return sr_poly_is_known(form) ? form : sr_poly_symbol(at->arena, symbol);
}

static bool remove_arithmetic(sr_lifting *at, sr_id id, bool defined) {
  const sr_node *node = sr_node_at(at->graph, id);
  sr_reading reading = sr_symbol_reading(at->symbol);
  unsigned promise = (reading == SR_SIGNED ? SR_NSW : SR_NUW) | SR_DISJOINT;
  if (defined && node->flags & promise &&
      (node->op == SR_TRUNC || sr_is_add_sub_mul(node->op) || node->op == SR_OR)) {
    sr_poly a = sr_lifted_value(at, node->operands[0], reading);
    if (node->op == SR_TRUNC) return sr_lift_with(at, a);
    sr_poly b = sr_lifted_value(at, node->operands[1], reading);
    return sr_lift_with(at,
                        sr_poly_arithmetic(at->arena, node->op == SR_OR ? SR_ADD : node->op, a, b));
  }
  sr_poly residue = sr_residue(at->lifter->region, id, reading);
  if (sr_poly_mentions(residue, sr_symbol(id, SR_SIGNED)) ||
      sr_poly_mentions(residue, sr_symbol(id, SR_UNSIGNED)))
    return false;
  if (defined) define_residue(at, residue);
  residue = sr_close_lagging_phis(at->lifter->region, at->graph->loops.innermost[node->block],
                                  residue, node->width);
  residue = sr_poly_map(at->arena, residue, close_phi, at);
  return sr_replace_congruent(at, residue, residue);
}

static unsigned depth_of(const sr_lifting *at, sr_id node) {
  sr_id loop = at->graph->loops.innermost[sr_node_at(at->graph, node)->block];
  return loop == SR_NONE ? 0 : at->graph->loops.at[loop].depth;
}

/* A minimum is at most either operand: try first the one that changes less. */
static bool remove_extremum(const sr_lifting *at, const sr_node *node, sr_reading reading) {
  bool is_min = node->op == SR_UMIN || node->op == SR_SMIN;
  unsigned first = depth_of(at, node->operands[1]) < depth_of(at, node->operands[0]);
  if (sr_operand(at->graph, node, 1)->op == SR_CONSTANT && !at->demand.is_roomy) first = 0;
  sr_poly a = sr_lifted_value(at, node->operands[first], reading);
  sr_poly b = sr_lifted_value(at, node->operands[!first], reading);
  if (at->sign != (is_min ? -1 : 1)) return sr_lift_with(at, a) && sr_lift_with(at, b);
  uint32_t before = at->lifter->left.count;
  return sr_keep_if(at->lifter, before, sr_lift_with(at, a)) || sr_lift_with(at, b);
}

/* q = n / d rounded down:  n - d*q >= 0, and d*q + d - 1 - n >= 0. */
bool sr_remove_quotient(const sr_lifting *at, sr_poly n, sr_int d) {
  sr_poly rest = sr_poly_add_scaled(at->arena, n, -d, sr_poly_symbol(at->arena, at->symbol));
  if (at->sign > 0) rest = sr_poly_sub(at->arena, sr_poly_constant(d - 1), rest);
  return at->sign && d > 0 && sr_lift_instead(at, sr_reduced_goal(at, rest, d));
}

bool sr_is_wide_mask(const sr_graph *graph, const sr_node *node) {
  if (node->op != SR_AND || sr_operand(graph, node, 1)->op != SR_CONSTANT) return false;
  return sr_wrap(sr_operand(graph, node, 1)->constant.integer, node->width, SR_UNSIGNED) >
         sr_min(sr_pow2(SR_MAX_ROOMY_BITS), sr_type_max(node->width, SR_SIGNED) / 2);
}

/* a & b is at most either operand. With b = 2^k - 1 it is a, if a <= b. */
static bool remove_mask(const sr_lifting *at, const sr_node *node, sr_poly a, sr_poly b) {
  if (!sr_is_wide_mask(at->graph, node))
    return at->sign < 0 &&
           sr_lift_with(at,
                        depth_of(at, node->operands[0]) < depth_of(at, node->operands[1]) ? a : b);
  if (at->sign < 0) return sr_lift_with(at, a);
  return !((sr_uint)b.constant & ((sr_uint)b.constant + 1)) && sr_lift_with(at, a) &&
         sr_lift_aside(at, sr_poly_sub(at->arena, b, a));
}

/* A freeze is its operand unless that is poison, and then it may be the end of its type that suits
 * the goal. To choose is sound if all goals choose alike, and they settle all its uses:
 * sr_guard_finish sees to the latter. */
static bool remove_freeze(sr_lifting *at, sr_id id) {
  sr_region *region = at->lifter->region;
  const sr_node *node = sr_node_at(at->graph, id);
  sr_id operand = sr_node_of(at->graph, LLVMGetOperand(node->value, 0));
  if (region->keeps_freezes || operand == SR_NONE || !at->sign ||
      sr_symbol_reading(at->symbol) != SR_UNSIGNED || !sr_is_in_region(region, id))
    return false;
  for (uint32_t i = 0; i < region->thawed.count; i++)
    if (region->thawed.at[i].node == id && region->thawed.at[i].sign != at->sign) return false;
  SR_PUSH(at->arena, region->thawed, (sr_thaw){id, at->sign});
  sr_poly top = sr_poly_constant(sr_type_max(node->width, SR_UNSIGNED));
  uint32_t before = region->thawed.count - 1;
  bool lifted =
      at->sign > 0
          ? sr_lift_aside(at, sr_poly_substitute(at->arena, at->demand.poly, at->symbol, top))
          : sr_lift_with(at, sr_poly_constant(0));
  sr_note_defined(at, &operand, 1);
  lifted = lifted && sr_lift_with(at, sr_lifted_value(at, operand, SR_UNSIGNED));
  if (!lifted) region->thawed.count = before;
  return lifted;
}

static bool is_same_value(const sr_lifting *at, sr_id a, sr_id b) {
  sr_region *region = at->lifter->region;
  if (a == b || sr_node_at(at->graph, a)->width != sr_node_at(at->graph, b)->width) return a == b;
  sr_poly gap = sr_poly_sub(at->arena, sr_residue(region, a, SR_UNSIGNED),
                            sr_residue(region, b, SR_UNSIGNED));
  return sr_poly_is_constant(gap) && !gap.constant;
}

sr_poly sr_bound_by(const sr_lifting *at, const sr_node *test, bool truth, sr_id id) {
  sr_reading reading = sr_symbol_reading(at->symbol);
  unsigned own = (at->sign < 0) != truth;
  if (!sr_is_ordering(test->op) || sr_order_reading(test->op) != reading || !at->sign ||
      !is_same_value(at, test->operands[own], id) ||
      depth_of(at, test->operands[!own]) >= depth_of(at, id))
    return sr_poly_unknown();
  bool strict = sr_is_strict(test->op, truth);
  return sr_poly_offset(sr_lifted_value(at, test->operands[!own], reading), strict ? at->sign : 0);
}

static bool remove_by_arms(const sr_lifting *at, const sr_node *node, bool defined) {
  if (node->operand_count > SR_MAX_PHI_CASES) return false;
  for (uint32_t i = node->op == SR_SELECT; i < node->operand_count; i++) {
    sr_lifting arm = *at;
    if (defined) sr_note_defined(&arm, &node->operands[i], 1);
    sr_poly value = sr_lifted_value(at, node->operands[i], sr_symbol_reading(at->symbol));
    if (node->op == SR_SELECT) {
      sr_poly bound = sr_bound_by(at, sr_operand(at->graph, node, 0), i == 1, node->operands[i]);
      if (!sr_lift_with(&arm, sr_poly_is_known(bound) ? bound : value)) return false;
      continue;
    }
    /* Go back to the edge if a test there says something of the arm. */
    sr_lifting edge = arm;
    edge.demand.block = at->graph->cfg.predecessors[node->block].at[i];
    edge.demand.point = at->graph->blocks[node->block].edge_points[i];
    if (!sr_lift_with(is_tested(&edge, node->operands[i]) ? &edge : &arm, value)) return false;
  }
  return true;
}

/* The reading in which an operation has a rule. */
static sr_reading own_reading(sr_op op) {
  bool is_signed =
      op == SR_SEXT || op == SR_ASHR || op == SR_SDIV || op == SR_SMIN || op == SR_SMAX;
  return is_signed ? SR_SIGNED : SR_UNSIGNED;
}

bool sr_remove_by_definition(sr_lifting *at, sr_id id, bool defined) {
  const sr_node *node = sr_node_at(at->graph, id);
  sr_reading reading = sr_symbol_reading(at->symbol);
  if (node->op == SR_SELECT || node->op == SR_PHI) return remove_by_arms(at, node, defined);
  if (node->op == SR_OPAQUE && LLVMIsAFreezeInst(node->value)) return remove_freeze(at, id);
  if (!sr_is_integer_op(node->op) || node->width == 1) return false;
  if (defined) sr_note_defined(at, node->operands, node->operand_count);
  if (node->op == SR_COPY || node->op == SR_ZEXT)
    return sr_lift_with(
        at, sr_lifted_value(at, node->operands[0], node->op == SR_COPY ? reading : SR_UNSIGNED));
  if (node->op == SR_TRUNC || sr_is_add_sub_mul(node->op) || node->op == SR_SHL ||
      node->op == SR_XOR || node->op == SR_OR)
    return remove_arithmetic(at, id, defined);
  if (own_reading(node->op) != reading) {
    sr_poly other = sr_lifted_value(at, id, !reading);
    return sr_replace_congruent(at, other, other);
  }
  sr_poly a = sr_lifted_value(at, node->operands[0], reading);
  if (node->op == SR_SEXT) return sr_lift_with(at, a);
  if (node->operand_count != 2) return false;
  sr_poly b = sr_lifted_value(at, node->operands[1], reading);
  switch (node->op) {
  case SR_UMIN:
  case SR_UMAX:
  case SR_SMIN:
  case SR_SMAX: return remove_extremum(at, node, reading);
  case SR_USUB_SAT:
    return sr_lift_with(at, sr_poly_sub(at->arena, a, b)) &&
           (at->sign > 0 || sr_lift_with(at, sr_poly_constant(0)));
  case SR_LSHR:
  case SR_ASHR:
    return sr_has_fixed_amount(at->graph, node) &&
           sr_remove_quotient(at, a, sr_pow2((unsigned)b.constant));
  case SR_SDIV: return !b.count && sr_lift_aside(at, a) && sr_remove_quotient(at, a, b.constant);
  case SR_UDIV: return !b.count && sr_remove_quotient(at, a, b.constant);
  case SR_UREM: return at->sign < 0 && sr_lift_with(at, sr_poly_offset(b, -1));
  case SR_AND: return remove_mask(at, node, a, b);
  default: return false;
  }
}
