#include "ir/nodes.h"

#include "bridge/memory.h"
#include "ir/metadata.h"
#include "support/limits.h"

enum {
  /* Constant expressions are translated by recursion. */
  MAX_CONSTANT_DEPTH = 4,
};

/* Where new nodes go. */
typedef struct {
  sr_graph *graph;
  sr_id block, point;
  unsigned depth; /* of nested constant expressions */
} place;

static sr_id operand_node(place at, LLVMValueRef value);

/* An opaque node of this type. Its width is 0 if the type is not modelled. */
static sr_node node_of_type(const sr_graph *graph, LLVMTypeRef type) {
  sr_node node = {.op = SR_OPAQUE};
  LLVMTypeKind kind = LLVMGetTypeKind(type);
  if (kind == LLVMIntegerTypeKind && LLVMGetIntTypeWidth(type) <= SR_MAX_WIDTH) {
    node.width = LLVMGetIntTypeWidth(type);
  } else if (kind == LLVMPointerTypeKind && LLVMGetPointerAddressSpace(type) == 0) {
    node.width = graph->address_width;
    node.is_pointer = true;
  } else if ((kind == LLVMFloatTypeKind || kind == LLVMDoubleTypeKind) && graph->ieee_floats) {
    node.width = kind == LLVMFloatTypeKind ? 32 : 64;
    node.is_float = true;
  }
  return node;
}

/* The width of N if the type is {iN, i1}, else 0. */
static unsigned pair_width(const sr_graph *graph, LLVMTypeRef type) {
  if (LLVMGetTypeKind(type) != LLVMStructTypeKind || LLVMCountStructElementTypes(type) != 2)
    return 0;
  sr_node result = node_of_type(graph, LLVMStructGetTypeAtIndex(type, 0));
  sr_node bit = node_of_type(graph, LLVMStructGetTypeAtIndex(type, 1));
  return bit.width == 1 && !result.is_float && !result.is_pointer ? result.width : 0;
}

static bool makes_poison(const sr_graph *graph, const sr_node *node) {
  if (node->declared || node->flags) return true;
  if (sr_is_shift(node->op)) return !sr_has_fixed_amount(graph, node);
  if (node->is_float) return node->op != SR_CONSTANT;
  return !sr_is_integer_op(node->op) && node->op != SR_CONSTANT && node->op != SR_PHI &&
         node->op != SR_SELECT;
}

static sr_id append(place at, sr_node node) {
  node.block = at.block;
  node.point = at.point;
  node.may_poison = makes_poison(at.graph, &node);
  SR_PUSH(at.graph->arena, at.graph->nodes, node);
  return at.graph->nodes.count - 1;
}

static place constant_place(place at) { return (place){at.graph, 0, SR_ENTRY_POINT, at.depth + 1}; }

static sr_id add_integer(place at, unsigned width, sr_int value) {
  sr_node node = {.op = SR_CONSTANT, .width = width};
  node.constant.integer = sr_wrap(value, width, SR_SIGNED);
  return append(constant_place(at), node);
}

static void set_operands(place at, sr_node *node, sr_op op, const sr_id *operands, unsigned count) {
  node->op = op;
  node->operand_count = count;
  node->operands = memcpy(SR_NEW(at.graph->arena, sr_id, count), operands, count * sizeof(sr_id));
}

/* A step of address arithmetic. `b` is SR_NONE for a cast. */
static sr_id add_step(place at, sr_op op, unsigned flags, sr_id a, sr_id b) {
  sr_node node = {.flags = flags, .width = at.graph->address_width};
  set_operands(at, &node, op, (sr_id[]){a, b}, b == SR_NONE ? 1 : 2);
  return append(at, node);
}

/* Makes `node` an `op` of the value's first operands. It stays opaque if one is not modelled. */
static void take_operands(place at, sr_node *node, sr_op op, unsigned count) {
  sr_id operands[3];
  for (unsigned i = 0; i < count; i++) {
    operands[i] = operand_node(at, LLVMGetOperand(node->value, i));
    if (operands[i] == SR_NONE) return;
  }
  set_operands(at, node, op, operands, count);
  node->flags = sr_llvm_flags(node->value);
}

/* The bytes that one index of a GEP adds. The flags promise that scaling it does not wrap. */
static sr_id add_gep_offset(place at, LLVMValueRef gep, unsigned index, unsigned flags) {
  sr_graph *graph = at.graph;
  unsigned width = graph->address_width;
  int64_t scale;
  int64_t offset;
  if (!sr_llvm_gep_step(LLVMGetGlobalParent(graph->function), gep, index, &scale, &offset) ||
      scale != sr_wrap(scale, width, SR_SIGNED) || scale < 0)
    return SR_NONE;
  if (!scale) return add_integer(at, width, offset);
  sr_id node = operand_node(at, LLVMGetOperand(gep, index));
  if (node == SR_NONE || sr_node_at(graph, node)->width > width) return SR_NONE;
  if (sr_node_at(graph, node)->op == SR_CONSTANT)
    return add_integer(at, width, sr_mul(sr_node_at(graph, node)->constant.integer, scale));
  if (sr_node_at(graph, node)->width < width) node = add_step(at, SR_SEXT, 0, node, SR_NONE);
  if (scale == 1) return node;
  unsigned scaling = (flags & SR_NUW) | (flags & SR_NUSW ? SR_NSW : 0);
  return add_step(at, SR_MUL, scaling, node, add_integer(at, width, scale));
}

static void describe_gep(place at, sr_node *node) {
  unsigned flags = sr_llvm_flags(node->value);
  unsigned count = LLVMGetNumOperands(node->value);
  sr_id sum[2] = {operand_node(at, LLVMGetOperand(node->value, 0)), SR_NONE};
  if (sum[0] == SR_NONE || count > SR_MAX_GEP_INDICES) return;
  for (unsigned i = 1; i < count; i++) {
    sr_id offset = add_gep_offset(at, node->value, i, flags);
    if (offset == SR_NONE) return;
    const sr_node *bytes = sr_node_at(at.graph, offset);
    if (bytes->op == SR_CONSTANT && !bytes->constant.integer) continue;
    if (sum[1] != SR_NONE) sum[0] = add_step(at, SR_ADD, flags, sum[0], sum[1]);
    sum[1] = offset;
  }
  if (sum[1] == SR_NONE) sum[1] = add_integer(at, node->width, 0);
  set_operands(at, node, SR_ADD, sum, 2);
  node->flags = flags;
}

static void describe_comparison(place at, sr_node *node) {
  static const struct {
    sr_op op;
    bool swapped;
  } forms[] = {[LLVMIntEQ] = {SR_EQ, false},   [LLVMIntNE] = {SR_NE, false},
               [LLVMIntUGT] = {SR_ULT, true},  [LLVMIntUGE] = {SR_ULE, true},
               [LLVMIntULT] = {SR_ULT, false}, [LLVMIntULE] = {SR_ULE, false},
               [LLVMIntSGT] = {SR_SLT, true},  [LLVMIntSGE] = {SR_SLE, true},
               [LLVMIntSLT] = {SR_SLT, false}, [LLVMIntSLE] = {SR_SLE, false}};
  LLVMIntPredicate form = LLVMGetICmpPredicate(node->value);
  take_operands(at, node, forms[form].op, 2);
  if (node->op == SR_OPAQUE || !forms[form].swapped) return;
  sr_id first = node->operands[0];
  node->operands[0] = node->operands[1];
  node->operands[1] = first;
}

static void describe_call(place at, sr_node *node) {
  sr_op op = sr_llvm_intrinsic_op(node->value);
  if (op == SR_CALL) {
    node->op = SR_CALL;
    node->search = sr_llvm_search(node->value);
    /* A constant has a node only once something asks for it. */
    for (unsigned i = 0; node->search && i < LLVMGetNumArgOperands(node->value); i++)
      operand_node(at, LLVMGetOperand(node->value, i));
    return;
  }
  take_operands(at, node, op, sr_arity(op));
  if ((op == SR_ABS || op == SR_CTLZ || op == SR_CTTZ) &&
      !LLVMIsNull(LLVMGetOperand(node->value, 1)))
    node->flags = SR_EDGE_POISON;
}

static void describe_extract(place at, sr_node *node) {
  sr_id pair = operand_node(at, LLVMGetOperand(node->value, 0));
  if (pair == SR_NONE) return;
  sr_id member = pair + LLVMGetIndices(node->value)[0];
  set_operands(at, node, SR_COPY, &member, 1);
}

/* ptrtoint truncates or extends the address. */
static void describe_address(place at, sr_node *node) {
  unsigned width = at.graph->address_width;
  sr_op resize = node->width < width ? SR_TRUNC : SR_ZEXT;
  take_operands(at, node, node->width == width ? SR_COPY : resize, 1);
}

static sr_op plain_op(LLVMOpcode opcode) {
  switch (opcode) {
  case LLVMAdd: return SR_ADD;
  case LLVMSub: return SR_SUB;
  case LLVMMul: return SR_MUL;
  case LLVMUDiv: return SR_UDIV;
  case LLVMSDiv: return SR_SDIV;
  case LLVMURem: return SR_UREM;
  case LLVMSRem: return SR_SREM;
  case LLVMShl: return SR_SHL;
  case LLVMLShr: return SR_LSHR;
  case LLVMAShr: return SR_ASHR;
  case LLVMAnd: return SR_AND;
  case LLVMOr: return SR_OR;
  case LLVMXor: return SR_XOR;
  case LLVMZExt: return SR_ZEXT;
  case LLVMSExt: return SR_SEXT;
  case LLVMTrunc: return SR_TRUNC;
  case LLVMSelect: return SR_SELECT;
  case LLVMFNeg: return SR_FNEG;
  case LLVMFAdd: return SR_FADD;
  case LLVMFSub: return SR_FSUB;
  case LLVMFMul: return SR_FMUL;
  case LLVMFDiv: return SR_FDIV;
  case LLVMFRem: return SR_FREM;
  case LLVMFCmp: return SR_FCMP;
  case LLVMFPExt:
  case LLVMFPTrunc: return SR_FCONVERT;
  case LLVMSIToFP: return SR_SITOFP;
  case LLVMUIToFP: return SR_UITOFP;
  case LLVMFPToSI: return SR_FPTOSI;
  case LLVMFPToUI: return SR_FPTOUI;
  default: return SR_OPAQUE;
  }
}

/* An object does not wrap around the address space, nor does the address just past it. */
static void describe_object(const sr_graph *graph, sr_node *node) {
  sr_int size = sr_llvm_object_size(node->value);
  sr_int first = sr_llvm_function_has(graph->function, "null_pointer_is_valid") ? 0 : 1;
  sr_int last = sr_type_max(node->width, SR_UNSIGNED) - size;
  node->never_poison = true;
  if (!size || last < first) return;
  sr_interval *declared = SR_NEW(graph->arena, sr_interval, 1);
  *declared = sr_interval_between(node->width, SR_UNSIGNED, first, last);
  node->declared = declared;
}

/* A fixed address. Any other inttoptr stays opaque. */
static void describe_fixed_address(sr_node *node) {
  LLVMValueRef bits = LLVMGetOperand(node->value, 0);
  if (!LLVMIsAConstantInt(bits) || LLVMGetIntTypeWidth(LLVMTypeOf(bits)) != node->width) return;
  node->op = SR_CONSTANT;
  node->constant.integer = sr_llvm_constant(bits);
}

static void describe_operation(place at, sr_node *node, LLVMOpcode opcode) {
  switch (opcode) {
  case LLVMPHI: node->op = SR_PHI; break;
  case LLVMLoad: node->op = SR_LOAD; break;
  case LLVMCall:
  case LLVMInvoke: describe_call(at, node); break;
  case LLVMICmp: describe_comparison(at, node); break;
  case LLVMGetElementPtr: describe_gep(at, node); break;
  case LLVMExtractValue: describe_extract(at, node); break;
  case LLVMPtrToInt: describe_address(at, node); break;
  case LLVMIntToPtr: describe_fixed_address(node); break;
  case LLVMAlloca: describe_object(at.graph, node); break;
  case LLVMFreeze:
    node->never_poison = true;
    if (sr_llvm_never_undef_or_poison(LLVMGetOperand(node->value, 0)))
      take_operands(at, node, SR_COPY, 1);
    break;
  default:
    if (plain_op(opcode) != SR_OPAQUE)
      take_operands(at, node, plain_op(opcode), LLVMGetNumOperands(node->value));
    if (node->op == SR_FCMP) node->predicate = LLVMGetFCmpPredicate(node->value);
  }
}

static void read_annotations(const sr_graph *graph, sr_node *node) {
  sr_int first;
  sr_int last;
  node->never_poison |= sr_llvm_is_noundef(node->value);
  if (!sr_llvm_declared_range(node->value, &first, &last)) return;
  sr_interval *declared = SR_NEW(graph->arena, sr_interval, 1);
  if (last < first) last += sr_pow2(node->width);
  *declared = sr_interval_wrapped(node->width, first, last);
  node->declared = declared;
}

/* !fpmath, and fast-math flags other than nnan and ninf, let the result differ from IEEE's. */
static bool is_inexact_math(LLVMValueRef instruction) {
  return LLVMCanValueUseFastMathFlags(instruction) &&
         (LLVMGetFastMathFlags(instruction) & ~(LLVMFastMathNoNaNs | LLVMFastMathNoInfs) ||
          sr_has_metadata(instruction, "fpmath"));
}

static void describe_constant(place at, sr_node *node) {
  LLVMValueRef value = node->value;
  LLVMBool inexact;
  if (LLVMIsAConstantInt(value)) {
    node->op = SR_CONSTANT;
    node->constant.integer = sr_llvm_constant(value);
  } else if (LLVMIsAConstantFP(value)) {
    node->op = SR_CONSTANT;
    node->constant.real = LLVMConstRealGetDouble(value, &inexact);
  } else if (LLVMIsAConstantPointerNull(value)) {
    node->op = SR_CONSTANT;
  } else if (LLVMIsAConstantExpr(value) && at.depth <= MAX_CONSTANT_DEPTH) {
    describe_operation(at, node, LLVMGetConstOpcode(value));
  } else if (LLVMIsAGlobalVariable(value)) {
    describe_object(at.graph, node);
  } else {
    node->never_poison = LLVMIsAGlobalValue(value) != NULL;
  }
}

static sr_id add_scalar(place at, LLVMValueRef value) {
  sr_node node = node_of_type(at.graph, LLVMTypeOf(value));
  /* A swifterror slot is a register. It has no address that added code could use. */
  if (!node.width || (node.is_pointer && sr_llvm_is_swift_error(value))) return SR_NONE;
  node.value = value;
  if (LLVMIsAArgument(value))
    node.op = SR_ARGUMENT;
  else if (!LLVMIsAInstruction(value))
    describe_constant(at, &node);
  else if (!is_inexact_math(value))
    describe_operation(at, &node, LLVMGetInstructionOpcode(value));
  if (node.op != SR_CONSTANT) read_annotations(at.graph, &node);
  return append(at, node);
}

/* Member `index` of a pair: a constant, or the last value inserted there. */
static sr_id known_member(place at, LLVMValueRef pair, unsigned index) {
  for (unsigned i = 0; i < 2 && LLVMIsAInsertValueInst(pair); i++) {
    if (LLVMGetIndices(pair)[0] == index) return operand_node(at, LLVMGetOperand(pair, 1));
    pair = LLVMGetOperand(pair, 0);
  }
  LLVMValueRef member = LLVMIsAConstant(pair) ? LLVMGetAggregateElement(pair, index) : NULL;
  return member ? operand_node(at, member) : SR_NONE;
}

static sr_id add_pair(place at, LLVMValueRef value, unsigned width) {
  sr_node pair[2] = {{.op = SR_OPAQUE, .width = width, .value = value, .in_pair = true},
                     {.op = SR_OPAQUE, .width = 1, .value = value, .in_pair = true}};
  sr_op op = LLVMIsACallInst(value) ? sr_llvm_intrinsic_op(value) : SR_OPAQUE;
  if (sr_is_overflow_test(op)) {
    take_operands(at, &pair[1], op, 2);
    set_operands(at, &pair[0], sr_overflow_arithmetic(op), pair[1].operands, 2);
  } else if (LLVMIsAPHINode(value)) {
    pair[0].op = pair[1].op = SR_PHI;
  } else {
    for (unsigned i = 0; i < 2; i++) {
      sr_id member = known_member(at, value, i);
      if (member != SR_NONE) set_operands(at, &pair[i], SR_COPY, &member, 1);
    }
  }
  sr_id first = append(at, pair[0]);
  append(at, pair[1]);
  return first;
}

static sr_id add_value(place at, LLVMValueRef value) {
  sr_graph *graph = at.graph;
  unsigned width = pair_width(graph, LLVMTypeOf(value));
  sr_id id = width ? add_pair(at, value, width) : add_scalar(at, value);
  /* Each use of undef may differ, so each gets a node of its own. */
  if (id == SR_NONE || LLVMIsUndef(value)) return id;
  /* An extracted member is that member: one value, one name. */
  if (LLVMIsAExtractValueInst(value) && sr_node_at(graph, id)->op == SR_COPY)
    id = SR_POP(graph->nodes).operands[0];
  sr_map_put(graph->arena, &graph->ids, sr_pointer_key(value), id);
  return id;
}

static sr_id operand_node(place at, LLVMValueRef value) {
  sr_id id = sr_node_of(at.graph, value);
  return id == SR_NONE && LLVMIsAConstant(value) ? add_value(constant_place(at), value) : id;
}

void sr_add_nodes(sr_graph *graph, LLVMValueRef value, sr_id block, sr_id point) {
  add_value((place){graph, block, point, 0}, value);
}

sr_id sr_operand_node(sr_graph *graph, LLVMValueRef value) {
  return operand_node((place){.graph = graph}, value);
}

void sr_link_phi(sr_graph *graph, sr_id phi) {
  LLVMValueRef value = sr_node_at(graph, phi)->value;
  sr_id block = sr_node_at(graph, phi)->block;
  unsigned member = phi - sr_node_of(graph, value);
  uint32_t count = graph->cfg.predecessors[block].count;
  sr_id *operands = SR_NEW(graph->arena, sr_id, count);
  for (unsigned i = 0, end = LLVMCountIncoming(value); i < end; i++) {
    sr_id from = sr_block_of(graph, LLVMGetIncomingBlock(value, i));
    sr_id edge = sr_map_get(&graph->edges, sr_pair_key(from, block));
    if (edge != SR_NONE)
      operands[edge] = sr_operand_node(graph, LLVMGetIncomingValue(value, i)) + member;
  }
  graph->nodes.at[phi].operands = operands;
  graph->nodes.at[phi].operand_count = count;
}
