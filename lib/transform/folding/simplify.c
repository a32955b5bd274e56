/* Before, where 0 <= %i < 10 is known:      After:
 *
 *   %next = add i32 %i, 1                     %next = add nuw nsw i32 %i, 1
 *   %q = sdiv i32 %i, 3                       %q = udiv i32 %i, 3
 *   %m = and i32 %i, 15                       ; the users of %m use %i
 *
 * Each rule may take the operands not to be poison: if one is, so is the old result. Those
 * that keep an operand need coherent ones (see analysis/undef.h). */
#include "transform/folding/simplify.h"

#include "analysis/ranges/ranges.h"
#include "analysis/undef.h"
#include "report/remarks.h"
#include "transform/edit/builder.h"
#include "transform/edit/indices.h"

typedef struct {
  sr_analysis *analysis;
  sr_effort effort;
  sr_edits *edits;
  const sr_node *node;
  sr_proof proof;
} simplifier;

static void add_edit(simplifier *at, sr_edit edit) {
  edit.target = at->node->value;
  SR_PUSH(&at->analysis->arena, *at->edits, edit);
  if (edit.kind != SR_EDIT_FLAGS)
    sr_remark_removal(at->analysis, SR_SIMPLIFIED_VALUE, at->node->value, &at->proof);
}

static void add_flags(simplifier *at, unsigned flags) {
  add_edit(at, (sr_edit){.kind = SR_EDIT_FLAGS, .flags = flags});
}

static void make_unsigned(simplifier *at) { add_edit(at, (sr_edit){.kind = SR_EDIT_UNSIGNED}); }

static void replace_by_operand(simplifier *at, unsigned index) {
  add_edit(at, (sr_edit){.kind = SR_EDIT_FORWARD, .index = index});
}

static sr_poly operand(const simplifier *at, unsigned index, sr_reading reading) {
  return sr_poly_symbol(&at->analysis->arena, sr_symbol(at->node->operands[index], reading));
}

static bool is_at_most(simplifier *at, sr_poly a, sr_poly b) {
  sr_goal goal = {.kind = SR_GOAL_POLY, .point = at->node->point, .is_optional = true};
  goal.poly = sr_poly_sub(&at->analysis->arena, b, a);
  goal.defined = (sr_span){at->node->operands, at->node->operand_count};
  return sr_prove(at->analysis, &goal, at->effort, &at->proof);
}

static bool is_non_negative(simplifier *at, unsigned index) {
  return is_at_most(at, sr_poly_constant(0), operand(at, index, SR_SIGNED));
}

static void plan_no_wrap(simplifier *at, sr_id id) {
  unsigned flags = 0;
  for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++) {
    unsigned flag = sr_no_wrap_flag(reading);
    sr_goal goal = {.kind = SR_GOAL_FITS,
                    .point = at->node->point,
                    .operation = id,
                    .reading = reading,
                    .is_optional = true};
    if (!(at->node->flags & flag) && sr_prove(at->analysis, &goal, at->effort, NULL)) flags |= flag;
  }
  if (flags) add_flags(at, flags);
}

static void plan_extremum(simplifier *at) {
  sr_op op = at->node->op;
  sr_reading reading = sr_min_max_reading(op);
  for (unsigned lesser = 0; lesser < 2; lesser++) {
    unsigned greater = sr_other_index(lesser);
    if (!is_at_most(at, operand(at, lesser, reading), operand(at, greater, reading))) continue;
    replace_by_operand(at, sr_is_min(op) ? lesser : greater);
    return;
  }
}

/* x & (2^k - 1) is x if x < 2^k. */
static void plan_mask(simplifier *at) {
  const sr_node *mask = sr_operand(at->analysis->graph, at->node, 1);
  if (mask->op == SR_CONSTANT && sr_is_pow2(mask->constant.integer + 1) &&
      is_at_most(at, operand(at, 0, SR_UNSIGNED), sr_poly_constant(mask->constant.integer)))
    replace_by_operand(at, 0);
}

static bool plan_constant(simplifier *at, sr_id id) {
  const sr_interval *range = &sr_range_of(at->analysis, id)->integer;
  if (!sr_interval_is_constant(range) || !LLVMGetFirstUse(at->node->value)) return false;
  at->proof = (sr_proof){.effort = SR_BY_RANGES};
  LLVMValueRef constant = sr_number(at->analysis->graph, at->node->width, range->lo[SR_UNSIGNED]);
  add_edit(at, (sr_edit){.kind = SR_EDIT_CONSTANT, .value = constant});
  return true;
}

static void plan_operation(simplifier *at, sr_id id) {
  switch (at->node->op) {
  case SR_ADD:
  case SR_SUB:
  case SR_MUL: plan_no_wrap(at, id); break;
  case SR_ZEXT:
    if (LLVMIsAZExtInst(at->node->value) && !at->node->flags && is_non_negative(at, 0))
      add_flags(at, SR_NNEG);
    break;
  case SR_SEXT:
  case SR_ASHR:
    if (is_non_negative(at, 0)) make_unsigned(at);
    break;
  case SR_SDIV:
  case SR_SREM:
    if (is_non_negative(at, 1) && is_non_negative(at, 0)) make_unsigned(at);
    break;
  case SR_UREM:
    if (is_at_most(at, sr_poly_offset(operand(at, 0, SR_UNSIGNED), 1), operand(at, 1, SR_UNSIGNED)))
      replace_by_operand(at, 0);
    break;
  case SR_ABS:
    if (is_non_negative(at, 0)) replace_by_operand(at, 0);
    break;
  case SR_UMIN:
  case SR_UMAX:
  case SR_SMIN:
  case SR_SMAX: plan_extremum(at); break;
  case SR_AND: plan_mask(at); break;
  default: break;
  }
}

void sr_plan_simplifications(sr_analysis *analysis, sr_effort effort, sr_edits *edits) {
  simplifier at = {.analysis = analysis, .effort = effort, .edits = edits};
  for (sr_id id = 0; id < analysis->graph->nodes.count && analysis->steps > 0; id++) {
    const sr_node *node = at.node = sr_node_at(analysis->graph, id);
    if (!node->operand_count || !node->value || node->width == 1 || node->is_float ||
        node->is_pointer || node->in_pair || !LLVMIsAInstruction(node->value))
      continue;
    if (!plan_constant(&at, id) && sr_has_coherent_operands(analysis, id)) plan_operation(&at, id);
  }
}
