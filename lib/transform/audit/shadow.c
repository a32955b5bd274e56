/* Before:                                   After:
 *
 *   %a = and i8 %x, 127                       %frozen = freeze i8 %x
 *   %s = add nsw i8 %a, 1                     %a = and i8 %frozen, 127
 *                                             %s = add i8 %a, 1
 *                                             %a.wide = sext i8 %a to i16
 *                                             %exact = add i16 %a.wide, 1
 *                                             %s.wide = sext i8 %s to i16
 *                                             %s.shadow = icmp ne i16 %exact, %s.wide
 *
 * The function is refined until no modelled value is poison: flags are dropped, undef becomes zero,
 * and values from outside are frozen. Each step replaces poison or undef by one value, so every
 * defined run stays as it was.
 *
 * Each node then has the bits that the analysis takes it to have (see analysis/prover/query.h), and
 * a *shadow* bit says whether it would have been poison. A phi's shadow is a phi of shadows. */
#include "transform/audit/shadow.h"

#include "bridge/bridge.h"
#include "bridge/splits.h"
#include "transform/edit/builder.h"
#include "transform/edit/indices.h"

#include <math.h>

/* The recursion is through the steps of one GEP. */
LLVMValueRef sr_shadow_value(const sr_shadows *shadows, sr_id id) {
  const sr_node *node = sr_node_at(shadows->graph, id);
  if (node->op == SR_CONSTANT && !node->is_float)
    return sr_number(shadows->graph, node->width, node->constant.integer);
  if (!node->value) {
    LLVMValueRef a = sr_shadow_value(shadows, node->operands[0]);
    if (node->op == SR_SEXT) return sr_build_resize(shadows->builder, a, node->width, SR_SIGNED);
    return sr_build_arithmetic(shadows->builder, node->op, a,
                               sr_shadow_value(shadows, node->operands[1]));
  }
  LLVMValueRef value = shadows->values ? shadows->values[id] : node->value;
  if (node->in_pair) {
    bool is_bit = id && node[-1].in_pair && node[-1].value == node->value && node->width == 1;
    return LLVMBuildExtractValue(shadows->builder, value, is_bit ? 1 : 0, "");
  }
  if (!node->is_pointer) return value;
  return LLVMBuildPtrToInt(shadows->builder, value, sr_integer_type(shadows->graph, node->width),
                           "");
}

LLVMValueRef sr_shadow_poison(const sr_shadows *shadows, sr_id node) {
  return shadows->poison && shadows->poison[node] ? shadows->poison[node]
                                                  : sr_bit(shadows->graph, false);
}

LLVMValueRef sr_shadow_outside(const sr_shadows *shadows, sr_id node, const sr_interval *set) {
  if (sr_interval_is_empty(set)) return sr_bit(shadows->graph, true);
  LLVMBuilderRef builder = shadows->builder;
  LLVMValueRef value = sr_shadow_value(shadows, node);
  LLVMValueRef outside = sr_bit(shadows->graph, false);
  sr_interval tested = sr_interval_full(set->width);
  for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++) {
    sr_interval part = sr_interval_between(set->width, reading, set->lo[reading], set->hi[reading]);
    if (sr_interval_includes(&part, &tested)) continue;
    LLVMValueRef least = sr_number(shadows->graph, set->width, set->lo[reading]);
    LLVMValueRef offset =
        set->lo[reading] ? sr_build_arithmetic(builder, SR_SUB, value, least) : value;
    LLVMValueRef beyond =
        sr_build_test(builder, LLVMIntUGT, offset, set->hi[reading] - set->lo[reading]);
    outside = sr_build_either(builder, outside, beyond);
    tested = part;
  }
  if (!set->low_bits || sr_interval_is_constant(set)) return outside;
  LLVMValueRef low = sr_build_resize(builder, value, set->low_bits, SR_UNSIGNED);
  return sr_build_either(builder, outside, sr_build_test(builder, LLVMIntNE, low, set->residue));
}

/* When an operation makes poison. */

static LLVMValueRef differ(const sr_shadows *shadows, LLVMValueRef a, LLVMValueRef b) {
  return LLVMBuildICmp(shadows->builder, LLVMIntNE, a, b, "");
}

static LLVMValueRef wraps(const sr_shadows *shadows, sr_id id, unsigned flag) {
  const sr_node *node = sr_node_at(shadows->graph, id);
  sr_reading reading = flag == SR_NSW ? SR_SIGNED : SR_UNSIGNED;
  LLVMValueRef a = sr_shadow_value(shadows, node->operands[0]);
  LLVMValueRef result = sr_shadow_value(shadows, id);
  if (node->op == SR_TRUNC)
    return differ(
        shadows, a,
        sr_build_resize(shadows->builder, result, LLVMGetIntTypeWidth(LLVMTypeOf(a)), reading));
  LLVMValueRef b = sr_shadow_value(shadows, node->operands[1]);
  if (node->op == SR_SHL)
    return differ(shadows, a,
                  LLVMBuildBinOp(shadows->builder, reading == SR_SIGNED ? LLVMAShr : LLVMLShr,
                                 result, b, ""));
  unsigned wide = 2 * node->width;
  a = sr_build_resize(shadows->builder, a, wide, reading);
  /* Under nusw, an unsigned address gains a signed offset. */
  b = sr_build_resize(shadows->builder, b, wide, flag == SR_NUW ? SR_UNSIGNED : SR_SIGNED);
  LLVMValueRef exact = sr_build_arithmetic(shadows->builder, node->op, a, b);
  return differ(shadows, exact, sr_build_resize(shadows->builder, result, wide, reading));
}

static LLVMValueRef breaks_flag(const sr_shadows *shadows, sr_id id, unsigned flag) {
  const sr_node *node = sr_node_at(shadows->graph, id);
  LLVMBuilderRef builder = shadows->builder;
  if (flag & (SR_NSW | SR_NUW | SR_NUSW)) return wraps(shadows, id, flag);
  LLVMValueRef a = sr_shadow_value(shadows, node->operands[0]);
  if (flag == SR_NNEG) return sr_build_test(builder, LLVMIntSLT, a, 0);
  if (flag == SR_EDGE_POISON)
    return sr_build_test(builder, LLVMIntEQ, a, node->op == SR_ABS ? sr_pow2(node->width - 1) : 0);
  LLVMValueRef b = sr_shadow_value(shadows, node->operands[1]);
  if (flag == SR_DISJOINT)
    return sr_build_test(builder, LLVMIntNE, LLVMBuildAnd(builder, a, b, ""), 0);
  if (flag == SR_SAMESIGN)
    return sr_build_test(builder, LLVMIntSLT, LLVMBuildXor(builder, a, b, ""), 0);
  LLVMOpcode inverse = node->op == SR_UDIV || node->op == SR_SDIV ? LLVMMul : LLVMShl;
  return differ(shadows, a, LLVMBuildBinOp(builder, inverse, sr_shadow_value(shadows, id), b, ""));
}

static bool is_variable_shift(const sr_graph *graph, const sr_node *node) {
  return sr_is_shift(node->op) && !sr_has_fixed_amount(graph, node);
}

LLVMValueRef sr_shadow_breaks(const sr_shadows *shadows, sr_id id, unsigned flags) {
  LLVMValueRef broken = sr_bit(shadows->graph, false);
  for (unsigned flag = 1; flag <= flags; flag *= 2)
    if (flags & flag)
      broken = sr_build_either(shadows->builder, broken, breaks_flag(shadows, id, flag));
  /* Undoing a shift by too much is poison itself. */
  bool may_be_poison = flags && is_variable_shift(shadows->graph, sr_node_at(shadows->graph, id));
  return may_be_poison ? LLVMBuildFreeze(shadows->builder, broken, "") : broken;
}

static LLVMValueRef does_not_convert(const sr_shadows *shadows, const sr_node *node) {
  LLVMBuilderRef builder = shadows->builder;
  LLVMTypeRef type = LLVMDoubleTypeInContext(LLVMGetTypeContext(LLVMTypeOf(node->value)));
  LLVMValueRef a = LLVMBuildFPCast(builder, sr_shadow_value(shadows, node->operands[0]), type, "");
  bool is_signed = node->op == SR_FPTOSI;
  double end = ldexp(1, is_signed ? node->width - 1 : node->width);
  double least = is_signed ? -end : 0;
  /* For a wide type, least - 1 rounds to least, which still converts. */
  bool is_exact = least - 1 < least;
  LLVMValueRef below = LLVMBuildFCmp(builder, is_exact ? LLVMRealULE : LLVMRealULT, a,
                                     LLVMConstReal(type, least - 1), "");
  return sr_build_either(builder, below,
                         LLVMBuildFCmp(builder, LLVMRealUGE, a, LLVMConstReal(type, end), ""));
}

static bool is_conversion(const sr_node *node) {
  return node->op == SR_FPTOSI || node->op == SR_FPTOUI;
}

/* A load that the analysis takes for a copy, of a value that may be poison. Memory still holds that
 * poison, so the two are frozen apart, and a difference between them means that it was there. */
static bool may_reload_poison(const sr_graph *graph, const sr_node *node) {
  return node->op == SR_COPY && LLVMIsALoadInst(node->value) && !node->never_poison &&
         !sr_operand(graph, node, 0)->never_poison;
}

static LLVMValueRef differs_from_original(const sr_shadows *shadows, sr_id id) {
  const sr_node *node = sr_node_at(shadows->graph, id);
  LLVMValueRef pair[2] = {sr_shadow_value(shadows, id),
                          sr_shadow_value(shadows, node->operands[0])};
  for (unsigned i = 0; node->is_float && i < 2; i++)
    pair[i] = LLVMBuildBitCast(shadows->builder, pair[i],
                               sr_integer_type(shadows->graph, node->width), "");
  return differ(shadows, pair[0], pair[1]);
}

static LLVMValueRef poison_of(const sr_shadows *shadows, sr_id id) {
  const sr_node *node = sr_node_at(shadows->graph, id);
  LLVMBuilderRef builder = shadows->builder;
  LLVMValueRef poison = sr_shadow_poison(shadows, node->operands[0]);
  if (may_reload_poison(shadows->graph, node))
    poison = sr_build_either(builder, poison, differs_from_original(shadows, id));
  if (node->op == SR_SELECT) {
    LLVMValueRef a = sr_shadow_poison(shadows, node->operands[1]);
    LLVMValueRef b = sr_shadow_poison(shadows, node->operands[2]);
    if (a != b) a = LLVMBuildSelect(builder, sr_shadow_value(shadows, node->operands[0]), a, b, "");
    return sr_build_either(builder, poison, a);
  }
  for (uint32_t i = 1; i < node->operand_count; i++)
    poison = sr_build_either(builder, poison, sr_shadow_poison(shadows, node->operands[i]));
  if (node->op != SR_FCMP)
    poison = sr_build_either(builder, poison, sr_shadow_breaks(shadows, id, node->flags));
  if (node->declared)
    poison = sr_build_either(builder, poison, sr_shadow_outside(shadows, id, node->declared));
  if (is_conversion(node)) return sr_build_either(builder, poison, does_not_convert(shadows, node));
  if (!is_variable_shift(shadows->graph, node)) return poison;
  LLVMValueRef amount = sr_shadow_value(shadows, node->operands[1]);
  return sr_build_either(builder, poison, sr_build_test(builder, LLVMIntUGE, amount, node->width));
}

/* Refining the function. */

bool sr_can_add_shadows(LLVMValueRef function) {
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
       block = LLVMGetNextBasicBlock(block)) {
    LLVMOpcode opcode = LLVMGetInstructionOpcode(LLVMGetBasicBlockTerminator(block));
    LLVMValueRef first = LLVMGetFirstInstruction(block);
    while (LLVMIsAPHINode(first)) first = LLVMGetNextInstruction(first);
    if (opcode == LLVMCallBr || opcode == LLVMCatchSwitch || LLVMIsAFuncletPadInst(first))
      return false;
  }
  return !sr_llvm_function_has(function, "presplitcoroutine") &&
         !sr_llvm_function_has(function, "naked");
}

static LLVMValueRef skip_prologue(LLVMValueRef at) {
  while (LLVMIsAPHINode(at) || LLVMIsALandingPadInst(at) || LLVMIsAAllocaInst(at))
    at = LLVMGetNextInstruction(at);
  return at;
}

LLVMValueRef sr_block_start(LLVMBasicBlockRef block) {
  LLVMValueRef at = LLVMGetFirstInstruction(block);
  while (LLVMIsAPHINode(at) || LLVMIsALandingPadInst(at)) at = LLVMGetNextInstruction(at);
  /* Splitting the entry before an alloca would make it dynamic. */
  return LLVMGetPreviousBasicBlock(block) ? at : skip_prologue(at);
}

/* Null for a call that must be followed by its `ret`. */
static LLVMValueRef anchor_after(sr_graph *graph, const sr_node *node) {
  LLVMValueRef value = node->value;
  if (!LLVMIsAInstruction(value) || LLVMIsAPHINode(value))
    return sr_block_start(graph->blocks[node->block].ref);
  if (LLVMIsAAllocaInst(value)) return skip_prologue(value);
  if (!LLVMIsAInvokeInst(value))
    return sr_llvm_must_return(value) ? NULL : LLVMGetNextInstruction(value);
  LLVMBasicBlockRef after = sr_llvm_split_edge(value, 0);
  sr_map_put(graph->arena, &graph->ids, sr_pointer_key(after), node->block);
  return sr_block_start(after);
}

/* A step of a GEP is anchored with the GEP. */
static void find_anchors(sr_shadows *shadows) {
  const sr_graph *graph = shadows->graph;
  sr_id next = SR_NONE;
  for (sr_id id = graph->nodes.count; id-- > 0;) {
    const sr_node *node = sr_node_at(graph, id);
    if (node->op == SR_CONSTANT || (node->value && LLVMIsAConstant(node->value))) continue;
    bool shares =
        !node->value || (next != SR_NONE && sr_node_at(graph, next)->value == node->value);
    if (!shares)
      shadows->anchors[id] = anchor_after(shadows->graph, node);
    else if (next != SR_NONE && sr_node_at(graph, next)->block == node->block)
      shadows->anchors[id] = shadows->anchors[next];
    if (node->value) next = id;
  }
}

static LLVMValueRef without_undef(LLVMValueRef constant) {
  if (LLVMIsUndef(constant)) return LLVMConstNull(LLVMTypeOf(constant));
  if (!LLVMIsAConstantStruct(constant) || LLVMGetNumOperands(constant) != 2) return constant;
  LLVMValueRef members[2];
  for (unsigned i = 0; i < 2; i++) {
    members[i] = LLVMGetOperand(constant, i);
    if (LLVMIsUndef(members[i])) members[i] = LLVMConstNull(LLVMTypeOf(members[i]));
  }
  return LLVMConstNamedStruct(LLVMTypeOf(constant), members, 2);
}

/* A constant expression is left as it is: no fact about one is tested. */
static void refine_value(sr_shadows *shadows, sr_id id) {
  const sr_node *node = sr_node_at(shadows->graph, id);
  LLVMValueRef value = shadows->values[id] = node->value;
  if (!value) return;
  if (LLVMIsAConstant(value)) shadows->values[id] = without_undef(value);
  if (!shadows->anchors[id]) return;
  bool is_second_of_pair = id > 0 && node[-1].value == value;
  if (is_second_of_pair) {
    shadows->values[id] = shadows->values[id - 1];
    return;
  }
  bool is_source =
      sr_is_source(node) || may_reload_poison(shadows->graph, node) ||
      (node->in_pair && sr_is_source(sr_node_at(shadows->graph, sr_overflow_bit_of(id))));
  bool is_well_defined =
      LLVMIsAFreezeInst(value) || LLVMIsAAllocaInst(value) || sr_llvm_is_noundef(value);
  if ((is_source && !is_well_defined) || is_conversion(node) ||
      is_variable_shift(shadows->graph, node)) {
    LLVMPositionBuilderBefore(shadows->builder, shadows->anchors[id]);
    shadows->values[id] = LLVMBuildFreeze(shadows->builder, value, "");
  }
}

static void refine_operands(const sr_shadows *shadows, LLVMValueRef user) {
  for (int i = 0, end = LLVMGetNumOperands(user); i < end; i++) {
    LLVMValueRef operand = LLVMGetOperand(user, i);
    sr_id id = sr_node_of(shadows->graph, operand);
    if (LLVMIsAConstant(operand))
      LLVMSetOperand(user, i, without_undef(operand));
    else if (id != SR_NONE && sr_node_at(shadows->graph, id)->value == operand)
      LLVMSetOperand(user, i, shadows->values[id]);
  }
}

static void refine_instruction(const sr_shadows *shadows, LLVMValueRef instruction) {
  sr_id id = sr_node_of(shadows->graph, instruction);
  if (id == SR_NONE) return;
  const sr_node *node = sr_node_at(shadows->graph, id);
  if (node->value != instruction || LLVMIsAInsertValueInst(instruction) || node->operand_count)
    refine_operands(shadows, instruction);
  if (node->value != instruction || !node->operand_count) return;
  sr_llvm_drop_flags(instruction);
  if (node->flags == SR_EDGE_POISON) LLVMSetOperand(instruction, 1, sr_bit(shadows->graph, false));
}

static void add_shadow(sr_shadows *shadows, sr_id id) {
  const sr_node *node = sr_node_at(shadows->graph, id);
  if (!node->operand_count || !shadows->anchors[id]) return;
  if (node->op == SR_PHI) {
    LLVMPositionBuilderBefore(shadows->builder, node->value);
    shadows->poison[id] =
        LLVMBuildPhi(shadows->builder, sr_integer_type(shadows->graph, 1), "poison");
  } else {
    LLVMPositionBuilderBefore(shadows->builder, shadows->anchors[id]);
    shadows->poison[id] = poison_of(shadows, id);
  }
}

static void link_shadow(const sr_shadows *shadows, sr_id phi) {
  const sr_graph *graph = shadows->graph;
  const sr_node *node = sr_node_at(graph, phi);
  for (unsigned i = 0, end = LLVMCountIncoming(node->value); i < end; i++) {
    LLVMBasicBlockRef from = LLVMGetIncomingBlock(node->value, i);
    sr_id edge = sr_map_get(&graph->edges, sr_pair_key(sr_block_of(graph, from), node->block));
    LLVMValueRef poison = edge == SR_NONE ? sr_bit(shadows->graph, false)
                                          : sr_shadow_poison(shadows, node->operands[edge]);
    LLVMAddIncoming(shadows->poison[phi], &poison, &from, 1);
  }
}

static const bool *find_shadowed(const sr_graph *graph, sr_ids pending) {
  bool *shadowed = SR_NEW(graph->arena, bool, graph->nodes.count);
  while (pending.count) {
    sr_id id = SR_POP(pending);
    const sr_node *node = sr_node_at(graph, id);
    if (shadowed[id] || node->never_poison) continue;
    shadowed[id] = true;
    for (uint32_t i = 0; i < node->operand_count; i++)
      SR_PUSH(graph->arena, pending, node->operands[i]);
  }
  return shadowed;
}

void sr_add_shadows(sr_shadows *shadows, sr_ids wanted) {
  const sr_graph *graph = shadows->graph;
  uint32_t count = graph->nodes.count;
  shadows->values = SR_NEW(graph->arena, LLVMValueRef, count);
  shadows->poison = SR_NEW(graph->arena, LLVMValueRef, count);
  shadows->anchors = SR_NEW(graph->arena, LLVMValueRef, count);
  shadows->counters = SR_NEW(graph->arena, LLVMValueRef, graph->loops.count);
  find_anchors(shadows);
  for (sr_id id = 0; id < count; id++) refine_value(shadows, id);
  for (uint32_t i = 0; i < graph->cfg.order.count; i++)
    for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[graph->cfg.order.at[i]].ref); at;
         at = LLVMGetNextInstruction(at))
      refine_instruction(shadows, at);
  const bool *shadowed = find_shadowed(graph, wanted);
  for (sr_id id = 0; id < count; id++)
    if (shadowed[id]) add_shadow(shadows, id);
  for (sr_id id = 0; id < count; id++)
    if (sr_node_at(graph, id)->op == SR_PHI && shadows->poison[id]) link_shadow(shadows, id);
}
