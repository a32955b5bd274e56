#include "transform/gate.h"

#include "transform/builder.h"

typedef struct {
  const sr_guard *guard;
  const sr_region *region;
  const sr_graph *graph;
  LLVMContextRef context;
  LLVMBuilderRef builder;
  sr_values values;
  sr_values waited; /* the conditions that early loads waited for */
  sr_map known;     /* positions in `values`, by node and then by trip symbol */
  sr_map frozen;    /* the nodes of the inputs that needed a freeze, by value */
} writer;

static LLVMValueRef node_value(writer *out, sr_id id);

static LLVMTypeRef integer_type(const writer *out, unsigned width) {
  return LLVMIntTypeInContext(out->context, width);
}

static LLVMValueRef constant(const writer *out, unsigned width, sr_int value) {
  return sr_number(out->graph, width, value);
}

static LLVMValueRef remember(writer *out, uint64_t key, LLVMValueRef value) {
  sr_map_put(out->graph->arena, &out->known, key, out->values.count);
  SR_PUSH(out->graph->arena, out->values, value);
  return value;
}

static LLVMValueRef recall(const writer *out, uint64_t key) {
  sr_id at = sr_map_get(&out->known, key);
  return at < out->values.count ? out->values.at[at] : NULL;
}

/* LLVM drops the freeze of a value that it knows to be well defined. */
static LLVMValueRef frozen_integer(const writer *out, const sr_node *node, LLVMValueRef value) {
  if (node->is_pointer)
    value = LLVMBuildPtrToInt(out->builder, value, integer_type(out, node->width), "");
  return sr_llvm_never_undef_or_poison(value) ? value : LLVMBuildFreeze(out->builder, value, "");
}

static LLVMValueRef build_operation(writer *out, const sr_node *node) {
  static const LLVMOpcode binary[] = {LLVMAdd,  LLVMSub,  LLVMMul, LLVMUDiv, LLVMSDiv,
                                      LLVMURem, LLVMSRem, LLVMShl, LLVMLShr, LLVMAShr,
                                      LLVMAnd,  LLVMOr,   LLVMXor};
  static const LLVMIntPredicate extrema[] = {LLVMIntULT, LLVMIntUGT, LLVMIntSLT, LLVMIntSGT};
  static const LLVMIntPredicate tests[] = {LLVMIntEQ,  LLVMIntNE,  LLVMIntULT,
                                           LLVMIntULE, LLVMIntSLT, LLVMIntSLE};
  LLVMBuilderRef builder = out->builder;
  LLVMValueRef a = node_value(out, node->operands[0]);
  if (node->operand_count == 1)
    return LLVMBuildIntCast2(builder, a, integer_type(out, node->width), node->op == SR_SEXT, "");
  LLVMValueRef b = node_value(out, node->operands[1]);
  if (node->op == SR_SELECT)
    return LLVMBuildSelect(builder, a, b, node_value(out, node->operands[2]), "");
  if (node->op <= SR_XOR) return LLVMBuildBinOp(builder, binary[node->op - SR_ADD], a, b, "");
  if (node->op >= SR_EQ) return LLVMBuildICmp(builder, tests[node->op - SR_EQ], a, b, "");
  return LLVMBuildSelect(builder, LLVMBuildICmp(builder, extrema[node->op - SR_UMIN], a, b, ""), a,
                         b, "");
}

static LLVMValueRef node_value(writer *out, sr_id id) {
  const sr_node *node = sr_node_at(out->graph, id);
  if (node->op == SR_CONSTANT) return constant(out, node->width, node->constant.integer);
  LLVMValueRef value = recall(out, id);
  if (value) return value;
  if (!node->value || !sr_precedes_region(out->region, id))
    return remember(out, id, build_operation(out, node));
  value = node->value;
  if (node->in_pair) {
    bool is_bit = id > 0 && node[-1].in_pair && node[-1].value == value;
    value = LLVMBuildExtractValue(out->builder, value, is_bit, "");
  }
  value = frozen_integer(out, node, value);
  if (value != node->value && !node->is_pointer && !node->in_pair && !LLVMIsAConstant(node->value))
    sr_map_put(out->graph->arena, &out->frozen, sr_pointer_key(node->value), id);
  return remember(out, id, value);
}

static LLVMValueRef poly_value(writer *out, sr_poly p, unsigned width);

static LLVMValueRef at_least(writer *out, sr_poly p, sr_int least, unsigned width) {
  LLVMValueRef value = poly_value(out, p, width);
  LLVMValueRef floor = constant(out, width, least);
  return LLVMBuildSelect(out->builder, LLVMBuildICmp(out->builder, LLVMIntSGT, value, floor, ""),
                         value, floor, "");
}

/* In the symbol's own width. */
static LLVMValueRef symbol_value(writer *out, sr_id symbol) {
  sr_id loop = sr_tripped_loop(out->graph, symbol);
  if (loop == SR_NONE) return node_value(out, sr_symbol_node(symbol));
  if (recall(out, symbol)) return recall(out, symbol);
  const sr_trips *trips = sr_lifted_trips(&out->guard->lifter, loop);
  unsigned width = sr_division_width(out->guard, trips);
  LLVMValueRef dividend = at_least(out, trips->dividend, 0, width);
  return remember(
      out, symbol,
      LLVMBuildUDiv(out->builder, dividend, at_least(out, trips->divisor, 1, width), ""));
}

static bool is_signed(const writer *out, sr_id symbol) {
  return sr_tripped_loop(out->graph, symbol) == SR_NONE && sr_symbol_reading(symbol) == SR_SIGNED;
}

/* Modulo 2^width, which is exact if the result fits. */
static LLVMValueRef poly_value(writer *out, sr_poly p, unsigned width) {
  LLVMValueRef sum = NULL;
  for (uint32_t i = 0; i < p.count; i++) {
    sr_poly term = {0, &p.terms[i], 1};
    LLVMValueRef product =
        p.terms[i].coefficient == 1 ? NULL : constant(out, width, p.terms[i].coefficient);
    SR_EACH_SYMBOL(symbol, term) {
      LLVMValueRef factor = LLVMBuildIntCast2(out->builder, symbol_value(out, symbol),
                                              integer_type(out, width), is_signed(out, symbol), "");
      product = product ? LLVMBuildMul(out->builder, factor, product, "") : factor;
    }
    sum = sum ? LLVMBuildAdd(out->builder, sum, product, "") : product;
  }
  if (!sum) return constant(out, width, p.constant);
  return p.constant ? LLVMBuildAdd(out->builder, sum, constant(out, width, p.constant), "") : sum;
}

static LLVMValueRef both(const writer *out, LLVMValueRef a, LLVMValueRef b) {
  return a ? LLVMBuildAnd(out->builder, a, b, "") : b;
}

static LLVMValueRef test_value(writer *out, sr_poly p) {
  static const LLVMIntPredicate orders[2][2] = {{LLVMIntUGE, LLVMIntUGT}, {LLVMIntSGE, LLVMIntSGT}};
  sr_comparison test = sr_guard_comparison(out->guard, p);
  bool strict = test.less.constant > 0;
  LLVMValueRef more = poly_value(out, test.more, test.width);
  LLVMValueRef less = poly_value(out, sr_poly_offset(test.less, -strict), test.width);
  return LLVMBuildICmp(out->builder, orders[test.reading][strict], more, less, "");
}

static LLVMValueRef all_tests(writer *out, const sr_polys *tests, LLVMValueRef all) {
  for (uint32_t i = 0; i < tests->count; i++) all = both(out, all, test_value(out, tests->at[i]));
  return all ? all : constant(out, 1, 1);
}

/* -2^k <= x < 2^k is x + 2^k < 2^(k + 1), unsigned. LLVM merges those with one bound. */
static LLVMValueRef box_value(writer *out, sr_box box) {
  LLVMValueRef value = symbol_value(out, box.symbol);
  unsigned width = LLVMGetIntTypeWidth(LLVMTypeOf(value));
  bool biased = is_signed(out, box.symbol);
  if (biased)
    value = LLVMBuildAdd(out->builder, value, constant(out, width, sr_pow2(box.bits)), "");
  return LLVMBuildICmp(out->builder, LLVMIntULT, value,
                       constant(out, width, sr_pow2(box.bits + biased)), "");
}

/* Whether a node needs no load that is still to be done. */
static bool is_ready(const writer *out, sr_id id) {
  const sr_node *node = sr_node_at(out->graph, id);
  if (sr_precedes_region(out->region, id) || recall(out, id)) return true;
  if (LLVMIsALoadInst(node->value)) return false;
  for (uint32_t i = 0; i < node->operand_count; i++)
    if (!is_ready(out, node->operands[i])) return false;
  return true;
}

static bool is_ready_poly(const writer *out, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    sr_id loop = sr_tripped_loop(out->graph, symbol);
    const sr_trips *trips = loop == SR_NONE ? NULL : sr_lifted_trips(&out->guard->lifter, loop);
    if (trips ? !is_ready_poly(out, trips->dividend) || !is_ready_poly(out, trips->divisor)
              : !is_ready(out, sr_symbol_node(symbol)))
      return false;
  }
  return true;
}

/* Some tests, the first choices, and the boxes that they may rest on. */
static LLVMValueRef conjunction(writer *out, const sr_polys *tests, uint32_t choices) {
  const sr_guard *guard = out->guard;
  LLVMValueRef all = NULL;
  for (uint32_t i = 0; i < guard->boxes.count; i++)
    if (is_ready_poly(out, sr_poly_symbol(out->graph->arena, guard->boxes.at[i].symbol)))
      all = both(out, all, box_value(out, guard->boxes.at[i]));
  for (uint32_t i = 0; i < choices; i++) {
    LLVMValueRef below = all_tests(out, &guard->choices.at[i].sides[0], NULL);
    LLVMValueRef above = all_tests(out, &guard->choices.at[i].sides[1], NULL);
    all = both(out, all, LLVMBuildOr(out->builder, below, above, ""));
  }
  return all_tests(out, tests, all);
}

/* Early loads are kept as they were read too, for the fast copy and for addresses. */
static uint64_t raw_key(sr_id load) { return sr_pair_key(1, load); }

static LLVMValueRef address_value(writer *out, sr_id id) {
  const sr_node *node = sr_node_at(out->graph, id);
  if (recall(out, raw_key(id))) return recall(out, raw_key(id));
  if (node->value && sr_precedes_region(out->region, id)) return node->value;
  LLVMValueRef base = address_value(out, node->operands[0]);
  LLVMValueRef offset = node_value(out, node->operands[1]);
  return LLVMBuildGEP2(out->builder, integer_type(out, 8), base, &offset, 1, "");
}

/* Makes `load` run only if `condition` holds, and returns its value, or zero. */
static LLVMValueRef make_conditional(writer *out, LLVMValueRef load, LLVMValueRef condition) {
  LLVMBasicBlockRef sources[2] = {LLVMGetInsertBlock(out->builder)};
  sources[1] = sr_llvm_split_terminator(sources[0]);
  LLVMBasicBlockRef join = sr_llvm_split_terminator(sources[1]);
  LLVMInstructionEraseFromParent(LLVMGetBasicBlockTerminator(sources[0]));
  LLVMInstructionRemoveFromParent(load);
  LLVMPositionBuilderAtEnd(out->builder, sources[0]);
  LLVMBuildCondBr(out->builder, condition, sources[1], join);
  LLVMPositionBuilderBefore(out->builder, LLVMGetBasicBlockTerminator(sources[1]));
  LLVMInsertIntoBuilder(out->builder, load);
  LLVMPositionBuilderBefore(out->builder, LLVMGetBasicBlockTerminator(join));
  LLVMValueRef merged = LLVMBuildPhi(out->builder, LLVMTypeOf(load), "");
  LLVMAddIncoming(merged, (LLVMValueRef[]){LLVMConstNull(LLVMTypeOf(load)), load}, sources, 2);
  return merged;
}

static void load_early(writer *out, const sr_early_load *early, sr_edits *edits) {
  const sr_node *node = sr_node_at(out->graph, early->node);
  LLVMValueRef condition = early->waits ? conjunction(out, &early->tests, early->choices) : NULL;
  LLVMValueRef address = address_value(out, early->address);
  LLVMValueRef load = LLVMBuildLoad2(out->builder, LLVMTypeOf(node->value), address, "");
  LLVMSetAlignment(load, LLVMGetAlignment(node->value));
  if (condition) {
    load = make_conditional(out, load, condition);
    SR_PUSH(out->graph->arena, out->waited, condition);
  }
  remember(out, raw_key(early->node), load);
  LLVMValueRef frozen = remember(out, early->node, frozen_integer(out, node, load));
  SR_PUSH(out->graph->arena, *edits,
          (sr_edit){SR_EDIT_CONSTANT, 0, node->value, node->is_pointer ? load : frozen});
}

/* The region goes on with the very integers that were tested. See "Poison" in docs/versioning.md.
 */
static void use_frozen_inputs(const writer *out, const LLVMBasicBlockRef *blocks) {
  for (uint32_t i = 0; out->frozen.count && i < out->region->blocks.count; i++)
    for (LLVMValueRef at = LLVMGetFirstInstruction(blocks[i]); at; at = LLVMGetNextInstruction(at))
      for (int j = 0, end = LLVMGetNumOperands(at); j < end; j++) {
        sr_id node = sr_map_get(&out->frozen, sr_pointer_key(LLVMGetOperand(at, j)));
        if (node != SR_NONE) LLVMSetOperand(at, j, recall(out, node));
      }
}

LLVMValueRef sr_emit_guard(const sr_guard *guard, LLVMBasicBlockRef *gate,
                           const LLVMBasicBlockRef *blocks, sr_edits *edits) {
  const sr_region *region = guard->lifter.region;
  writer out = {.guard = guard, .region = region, .graph = region->analysis->graph};
  out.context = LLVMGetTypeContext(LLVMTypeOf(out.graph->function));
  out.builder = LLVMCreateBuilderInContext(out.context);
  LLVMPositionBuilderBefore(out.builder, LLVMGetBasicBlockTerminator(*gate));
  for (uint32_t i = 0; i < region->loads.count; i++) load_early(&out, &region->loads.at[i], edits);
  LLVMValueRef all = conjunction(&out, &guard->lifter.left, guard->choices.count);
  /* A load that waited in vain gave zero, which must not let the guard pass. */
  for (uint32_t i = 0; i < out.waited.count; i++) all = both(&out, out.waited.at[i], all);
  /* An instruction of the gate's own, so that copying another region cannot leave it stale. */
  all = LLVMBuildFreeze(out.builder, all, "guard");
  use_frozen_inputs(&out, blocks);
  *gate = LLVMGetInsertBlock(out.builder);
  LLVMDisposeBuilder(out.builder);
  return all;
}
