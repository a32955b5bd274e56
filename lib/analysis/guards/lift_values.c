/* The rules that eliminate a node's symbol from a need: by its range, by a test that dominates it,
 * and by the operation that defines it. lift.c has the idea. */
#include "analysis/guards/elimination.h"

/* A guard asks that a table have room for every value of an index only if that has no more bits
 * than this. For a wider one it would often fail. */
enum { MAX_TABLE_BITS = 8 };

/* An end that is too far off is no bound. */
sr_reduction sr_reduce_by_range(const sr_elimination *at) {
  sr_limits limits = sr_limits_for(at->lifter->region, &at->need, at->symbol);
  unsigned width = sr_node_at(at->graph, sr_symbol_node(at->symbol))->width;
  unsigned bits = MAX_TABLE_BITS;
  if (at->need.allows_coarse)
    bits = width > SR_MAX_WIDE_COARSE_BITS ? SR_MAX_WIDE_COARSE_BITS : SR_MAX_COARSE_BITS;
  sr_poly least = limits.lo >= -sr_pow2(bits) ? sr_poly_constant(limits.lo) : sr_poly_unknown();
  sr_poly most = limits.hi <= sr_pow2(bits) ? sr_poly_constant(limits.hi) : sr_poly_unknown();
  sr_reduction rule = {0};
  if (sr_wants_lower_bound(at)) sr_add_substituted(at, &rule, least);
  if (sr_wants_upper_bound(at)) sr_add_substituted(at, &rule, most);
  return rule;
}

sr_int sr_useful_coefficient(const sr_elimination *at, sr_poly p) {
  sr_id own = sr_symbol_node(at->symbol);
  sr_id loop = at->graph->loops.innermost[sr_node_at(at->graph, own)->block];
  sr_int coefficient = 0;
  for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++) {
    sr_poly cofactor = sr_poly_cofactor(at->arena, p, sr_symbol(own, reading));
    if (!sr_poly_is_constant(cofactor) || (cofactor.constant && coefficient)) return 0;
    coefficient += cofactor.constant;
  }
  if (coefficient * at->sign <= 0) return 0;
  SR_EACH_SYMBOL(symbol, p) {
    if (!sr_is_node_symbol(at->graph, symbol)) return 0;
    if (sr_symbol_node(symbol) != own &&
        !sr_is_fixed(at->lifter->region, sr_symbol_node(symbol),
                     at->lifter->region->loop == SR_NONE ? SR_NONE : loop))
      return 0;
  }
  return coefficient;
}

/* The test's operands replace the symbol; when they are eliminated in turn, it cancels. */
sr_reduction sr_reduce_by_test(const sr_elimination *at, const sr_fact *fact, sr_test_kinds kinds) {
  sr_region *region = at->lifter->region;
  const sr_node *test = sr_node_at(at->graph, fact->subject);
  if (!sr_is_ordering(test->op) || !sr_is_inner_test(region, fact, kinds)) return SR_NO_REDUCTION;
  bool truth = fact->values[0];
  sr_reading reading = sr_order_reading(test->op);
  sr_id a = test->operands[sr_lesser_index(truth)];
  sr_id b = test->operands[sr_greater_index(truth)];
  sr_int coefficient = sr_useful_coefficient(
      at, sr_poly_sub(at->arena, sr_residue(region, b, reading), sr_residue(region, a, reading)));
  if (!coefficient) return SR_NO_REDUCTION;
  sr_poly known =
      sr_poly_sub(at->arena, sr_value_of_node(at, b, reading), sr_value_of_node(at, a, reading));
  sr_elimination tested = *at;
  tested.need.used_test = true;
  sr_reduction rule = {0};
  sr_add_combined(&tested, &rule, sr_poly_offset(known, -sr_least_gap(test->op, truth)),
                  coefficient);
  return rule;
}

/* Poison in an operand would have made the node poison. */
static void define_residue(sr_elimination *at, sr_poly residue) {
  SR_EACH_SYMBOL(symbol, residue) {
    sr_id node = sr_symbol_node(symbol);
    sr_note_defined(at, &node, 1);
  }
}

static bool is_tested(const sr_elimination *at, sr_id id) {
  const sr_essa *essa = at->analysis->essa;
  const sr_sigma *sigma = sr_sigma_of(essa, sr_mention_at(essa, id, at->need.point));
  for (unsigned i = 0; sigma && i < SR_MAX_FACTS_PER_VALUE;
       i++, sigma = sr_sigma_of(essa, sigma->previous))
    if (sr_is_inner_test(at->lifter->region, &at->graph->facts.at[sigma->fact], SR_WITHOUT_EXITS))
      return true;
  return false;
}

/* Inside a residue a phi's closed form will do as it is, even one that goes below zero. */
static sr_poly close_phi(void *context, sr_id symbol) {
  const sr_elimination *at = context;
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

static sr_reduction reduce_arithmetic(sr_elimination *at, sr_id id, bool defined) {
  const sr_node *node = sr_node_at(at->graph, id);
  sr_reading reading = sr_symbol_reading(at->symbol);
  unsigned promise = sr_no_wrap_flag(reading) | SR_DISJOINT;
  if (defined && node->flags & promise &&
      (node->op == SR_TRUNC || sr_is_add_sub_mul(node->op) || node->op == SR_OR)) {
    sr_poly a = sr_value_of_node(at, node->operands[0], reading);
    if (node->op == SR_TRUNC) return sr_reduce_to(at, a);
    sr_poly b = sr_value_of_node(at, node->operands[1], reading);
    return sr_reduce_to(at,
                        sr_poly_arithmetic(at->arena, node->op == SR_OR ? SR_ADD : node->op, a, b));
  }
  sr_poly residue = sr_residue(at->lifter->region, id, reading);
  if (sr_poly_mentions(residue, sr_symbol(id, SR_SIGNED)) ||
      sr_poly_mentions(residue, sr_symbol(id, SR_UNSIGNED)))
    return SR_NO_REDUCTION;
  if (defined) define_residue(at, residue);
  residue = sr_close_lagging_phis(at->lifter->region, at->graph->loops.innermost[node->block],
                                  residue, node->width);
  residue = sr_poly_map(at->arena, residue, close_phi, at);
  return sr_reduce_by_congruence(at, residue, residue);
}

static unsigned depth_of(const sr_elimination *at, sr_id node) {
  sr_id loop = at->graph->loops.innermost[sr_node_at(at->graph, node)->block];
  return loop == SR_NONE ? 0 : at->graph->loops.at[loop].depth;
}

/* A minimum is one of its operands, and is at most either: try first the one that changes less. */
static sr_reduction reduce_min_max(const sr_elimination *at, const sr_node *node,
                                   sr_reading reading) {
  unsigned first = depth_of(at, node->operands[1]) < depth_of(at, node->operands[0]) ? 1 : 0;
  if (sr_operand(at->graph, node, 1)->op == SR_CONSTANT && !at->need.allows_coarse) first = 0;
  sr_reduction rule = {.needs_only_one = sr_is_min(node->op) ? at->sign < 0 : at->sign > 0};
  sr_add_substituted(at, &rule, sr_value_of_node(at, node->operands[first], reading));
  sr_add_substituted(at, &rule, sr_value_of_node(at, sr_other_operand(node, first), reading));
  return rule;
}

/* q = n / d rounded down:  n - d*q >= 0, and d*q + d - 1 - n >= 0. */
static void add_quotient(const sr_elimination *at, sr_reduction *rule, sr_poly n, sr_int d) {
  sr_poly rest = sr_poly_add_scaled(at->arena, n, -d, sr_poly_symbol(at->arena, at->symbol));
  if (at->sign > 0) rest = sr_poly_sub(at->arena, sr_poly_constant(d - 1), rest);
  if (at->sign && d > 0)
    sr_add_combined(at, rule, rest, d);
  else
    sr_add_substituted(at, rule, sr_poly_unknown());
}

sr_reduction sr_reduce_quotient(const sr_elimination *at, sr_poly n, sr_int d) {
  sr_reduction rule = {0};
  add_quotient(at, &rule, n, d);
  return rule;
}

/* Toward zero is down, if n >= 0. */
static sr_reduction reduce_signed_quotient(const sr_elimination *at, sr_poly n, sr_int d) {
  sr_reduction rule = {0};
  sr_add_side_condition(at, &rule, n);
  add_quotient(at, &rule, n, d);
  return rule;
}

/* It is max(a - b, 0). */
static sr_reduction reduce_saturated_difference(const sr_elimination *at, sr_poly a, sr_poly b) {
  sr_reduction rule = sr_reduce_to(at, sr_poly_sub(at->arena, a, b));
  if (sr_wants_upper_bound(at)) sr_add_substituted(at, &rule, sr_poly_constant(0));
  return rule;
}

bool sr_is_wide_mask(const sr_graph *graph, const sr_node *node) {
  if (node->op != SR_AND || sr_operand(graph, node, 1)->op != SR_CONSTANT) return false;
  return sr_wrap(sr_operand(graph, node, 1)->constant.integer, node->width, SR_UNSIGNED) >
         sr_min(sr_pow2(SR_MAX_COARSE_BITS), sr_type_max(node->width, SR_SIGNED) / 2);
}

/* a & b is at most either operand. With b = 2^k - 1 it is a, if a <= b. */
static sr_reduction reduce_mask(const sr_elimination *at, const sr_node *node, sr_poly a,
                                sr_poly b) {
  bool is_wide = sr_is_wide_mask(at->graph, node);
  if (!sr_wants_lower_bound(at)) {
    bool changes_less = depth_of(at, node->operands[0]) < depth_of(at, node->operands[1]);
    return sr_reduce_to(at, is_wide || changes_less ? a : b);
  }
  if (!is_wide) return SR_NO_REDUCTION;
  bool keeps_low_bits = ((sr_uint)b.constant & ((sr_uint)b.constant + 1)) == 0;
  if (!keeps_low_bits) return SR_NO_REDUCTION;
  sr_reduction rule = sr_reduce_to(at, a);
  sr_add_side_condition(at, &rule, sr_poly_sub(at->arena, b, a));
  return rule;
}

/* A freeze is its operand unless that is poison, and then it may be the end of its type that suits
 * the need. To choose is sound if all needs choose alike, and they settle all its uses:
 * sr_guard_finish sees to the latter. */
static sr_reduction reduce_freeze(sr_elimination *at, sr_id id) {
  const sr_region *region = at->lifter->region;
  const sr_node *node = sr_node_at(at->graph, id);
  sr_id operand = sr_node_of(at->graph, LLVMGetOperand(node->value, 0));
  if (region->keeps_freezes || operand == SR_NONE || !at->sign ||
      sr_symbol_reading(at->symbol) != SR_UNSIGNED || !sr_is_in_region(region, id))
    return SR_NO_REDUCTION;
  for (uint32_t i = 0; i < region->seen_through.count; i++) {
    sr_seen_freeze earlier = region->seen_through.at[i];
    if (earlier.node == id && earlier.sign != at->sign) return SR_NO_REDUCTION;
  }
  sr_poly top = sr_poly_constant(sr_type_max(node->width, SR_UNSIGNED));
  sr_reduction rule = {.sees_through_freeze = true};
  if (at->sign > 0)
    sr_add_side_condition(at, &rule, sr_poly_substitute(at->arena, at->need.poly, at->symbol, top));
  else
    sr_add_substituted(at, &rule, sr_poly_constant(0));
  sr_note_defined(at, &operand, 1);
  sr_add_substituted(at, &rule, sr_value_of_node(at, operand, SR_UNSIGNED));
  return rule;
}

static bool is_same_value(const sr_elimination *at, sr_id a, sr_id b) {
  sr_region *region = at->lifter->region;
  if (a == b || sr_node_at(at->graph, a)->width != sr_node_at(at->graph, b)->width) return a == b;
  sr_poly gap = sr_poly_sub(at->arena, sr_residue(region, a, SR_UNSIGNED),
                            sr_residue(region, b, SR_UNSIGNED));
  return sr_poly_is_constant(gap) && !gap.constant;
}

unsigned sr_bounding_index(const sr_elimination *at, bool truth) {
  return at->sign < 0 ? sr_greater_index(truth) : sr_lesser_index(truth);
}

sr_poly sr_bound_by(const sr_elimination *at, const sr_node *test, bool truth, sr_id id) {
  sr_reading reading = sr_symbol_reading(at->symbol);
  if (!sr_is_ordering(test->op) || sr_order_reading(test->op) != reading || !at->sign)
    return sr_poly_unknown();
  unsigned bounding = sr_bounding_index(at, truth);
  sr_id bound = test->operands[bounding];
  if (!is_same_value(at, sr_other_operand(test, bounding), id) ||
      depth_of(at, bound) >= depth_of(at, id))
    return sr_poly_unknown();
  return sr_poly_offset(sr_value_of_node(at, bound, reading),
                        (sr_int)at->sign * sr_least_gap(test->op, truth));
}

/* A select or a merge is one of its arms. */
static sr_reduction reduce_to_arms(const sr_elimination *at, const sr_node *node, bool defined) {
  if (node->operand_count > SR_MAX_PHI_CASES) return SR_NO_REDUCTION;
  sr_reduction rule = {0};
  for (uint32_t i = sr_first_arm(node); i < node->operand_count; i++) {
    sr_elimination arm = *at;
    if (defined) sr_note_defined(&arm, &node->operands[i], 1);
    sr_poly value = sr_value_of_node(at, node->operands[i], sr_symbol_reading(at->symbol));
    if (node->op == SR_SELECT) {
      bool outcome = i == sr_arm_index(true);
      sr_poly bound = sr_bound_by(at, sr_operand(at->graph, node, 0), outcome, node->operands[i]);
      sr_add_substituted(&arm, &rule, sr_poly_is_known(bound) ? bound : value);
      continue;
    }
    /* Go back to the edge if a test there says something of the arm. */
    sr_elimination edge = arm;
    edge.need.block = at->graph->cfg.predecessors[node->block].at[i];
    edge.need.point = at->graph->blocks[node->block].edge_points[i];
    sr_add_substituted(is_tested(&edge, node->operands[i]) ? &edge : &arm, &rule, value);
  }
  return rule;
}

/* The reading in which an operation has a rule. */
static sr_reading own_reading(sr_op op) {
  bool is_signed =
      op == SR_SEXT || op == SR_ASHR || op == SR_SDIV || op == SR_SMIN || op == SR_SMAX;
  return is_signed ? SR_SIGNED : SR_UNSIGNED;
}

static sr_reduction reduce_operation(sr_elimination *at, sr_id id, bool defined) {
  const sr_node *node = sr_node_at(at->graph, id);
  sr_reading reading = sr_symbol_reading(at->symbol);
  if (node->op == SR_SELECT || node->op == SR_PHI) return reduce_to_arms(at, node, defined);
  if (node->op == SR_OPAQUE && LLVMIsAFreezeInst(node->value)) return reduce_freeze(at, id);
  if (!sr_is_integer_op(node->op) || node->width == 1) return SR_NO_REDUCTION;
  if (defined) sr_note_defined(at, node->operands, node->operand_count);
  if (node->op == SR_COPY || node->op == SR_ZEXT)
    return sr_reduce_to(
        at, sr_value_of_node(at, node->operands[0], node->op == SR_COPY ? reading : SR_UNSIGNED));
  if (node->op == SR_TRUNC || sr_is_add_sub_mul(node->op) || node->op == SR_SHL ||
      node->op == SR_XOR || node->op == SR_OR)
    return reduce_arithmetic(at, id, defined);
  if (own_reading(node->op) != reading) {
    sr_poly other = sr_value_of_node(at, id, sr_other_reading(reading));
    return sr_reduce_by_congruence(at, other, other);
  }
  sr_poly a = sr_value_of_node(at, node->operands[0], reading);
  if (node->op == SR_SEXT) return sr_reduce_to(at, a);
  if (node->operand_count != 2) return SR_NO_REDUCTION;
  sr_poly b = sr_value_of_node(at, node->operands[1], reading);
  switch (node->op) {
  case SR_UMIN:
  case SR_UMAX:
  case SR_SMIN:
  case SR_SMAX: return reduce_min_max(at, node, reading);
  case SR_USUB_SAT: return reduce_saturated_difference(at, a, b);
  case SR_LSHR:
  case SR_ASHR:
    if (!sr_has_fixed_amount(at->graph, node)) return SR_NO_REDUCTION;
    return sr_reduce_quotient(at, a, sr_pow2((unsigned)b.constant));
  case SR_SDIV: return b.count ? SR_NO_REDUCTION : reduce_signed_quotient(at, a, b.constant);
  case SR_UDIV: return b.count ? SR_NO_REDUCTION : sr_reduce_quotient(at, a, b.constant);
  case SR_UREM:
    return sr_wants_lower_bound(at) ? SR_NO_REDUCTION : sr_reduce_to(at, sr_poly_offset(b, -1));
  case SR_AND: return reduce_mask(at, node, a, b);
  default: return SR_NO_REDUCTION;
  }
}

/* The rule notes what is not poison, which holds for its own subgoals alone. */
sr_reduction sr_reduce_by_definition(const sr_elimination *at, sr_id id, bool defined) {
  sr_elimination own = *at;
  return reduce_operation(&own, id, defined);
}
