/* Decodes instructions. Attributes and metadata that make poison or undefined behaviour become
 * instructions of their own, and so does each index of a GEP. */
#include "glue.h"
#include "ir/calls.h"
#include "run/decoder.h"

typedef struct {
  const char *name; /* of a function; a final dot stands for any overload */
  fz_op op;
  uint16_t flags;
  uint32_t detail;
  unsigned arguments;
} known_function;

static const known_function known_functions[] = {
    {"observe", FZ_OBSERVE, 0, 0, 1},
    {"scribble", FZ_SCRIBBLE, 0, 0, 1},
    {"call_back", FZ_CALL_BACK, 0, 0, 2},
    {"report", FZ_REPORT, 0, 0, 2},
    {"fail", FZ_FAIL, 0, 0, 2},
    {"__ubsan_handle_out_of_bounds", FZ_REPORT, 0, 0, 2},
    {"panic", FZ_PANIC, 0, 0, 2},
    {"may_throw", FZ_MAY_THROW, 0, 0, 1},
    {"put", FZ_PUT, 0, 0, 2},
    {"in_thread", FZ_IN_THREAD, 0, 0, 2},
    {"share", FZ_SHARE, 0, 0, 3},
    {"wait_loudly", FZ_WAIT, 0, false, 0},
    {"wait_quietly", FZ_WAIT, 0, true, 0},
    {"acquire", FZ_ACQUIRE, 0, 0, 5},
    {"release", FZ_RELEASE, 0, 0, 1},
    {"draw", FZ_DRAW, 0, 0, 3},
    {"near_power", FZ_NEAR_POWER, 0, 0, 3},
    {"memchr", FZ_MEMCHR, 0, 0, 3},
    {"memrchr", FZ_MEMRCHR, 0, 0, 3},
    {"strnlen", FZ_STRNLEN, 0, 0, 2},
    {"explicit_bzero", FZ_CLEAR, 0, false, 2},
    {"__explicit_bzero_chk", FZ_CLEAR, 0, true, 3},
    {"probe", FZ_PROBE, 0, 0, 3},
    {"dprintf", FZ_RAISE_ALARM, 0, 0, 2},
    {"abort", FZ_RAISE_ALARM, 0, 0, 0},
    {"llvm.assume", FZ_ASSUME, 0, 0, 1},
    {"llvm.expect.", FZ_COPY, 0, 0, 1},
    {"llvm.trap", FZ_TRAP, 0, 0, 0},
    {"llvm.ubsantrap", FZ_TRAP, 0, 0, 1},
    {"llvm.lifetime.start.", FZ_LIFETIME, 0, false, 1},
    {"llvm.lifetime.end.", FZ_LIFETIME, 0, true, 1},
    {"llvm.experimental.noalias.scope.decl", FZ_NOTHING, 0, 0, 0},
    {"llvm.threadlocal.address.", FZ_COPY, 0, 0, 1},
    {"llvm.memset.", FZ_MEMSET, 0, 0, 3},
    {"llvm.memcpy.", FZ_MEMMOVE, 0, 0, 3},
    {"llvm.memmove.", FZ_MEMMOVE, 0, 0, 3},
    {"llvm.umin.", FZ_MIN, 0, 0, 2},
    {"llvm.smin.", FZ_MIN, FZ_SIGNED, 0, 2},
    {"llvm.umax.", FZ_MAX, 0, 0, 2},
    {"llvm.smax.", FZ_MAX, FZ_SIGNED, 0, 2},
    {"llvm.ucmp.", FZ_THREE_WAY, 0, 0, 2},
    {"llvm.scmp.", FZ_THREE_WAY, FZ_SIGNED, 0, 2},
    {"llvm.abs.", FZ_ABS, 0, 0, 2},
    {"llvm.ctpop.", FZ_CTPOP, 0, 0, 1},
    {"llvm.ctlz.", FZ_CTLZ, 0, 0, 2},
    {"llvm.cttz.", FZ_CTTZ, 0, 0, 2},
    {"llvm.bitreverse.", FZ_REVERSE, 0, 1, 1},
    {"llvm.bswap.", FZ_REVERSE, 0, 8, 1},
    {"llvm.fshl.", FZ_FSHL, 0, 0, 3},
    {"llvm.fshr.", FZ_FSHR, 0, 0, 3},
    {"llvm.uadd.sat.", FZ_SATURATE, 0, FZ_ADD, 2},
    {"llvm.sadd.sat.", FZ_SATURATE, FZ_SIGNED, FZ_ADD, 2},
    {"llvm.usub.sat.", FZ_SATURATE, 0, FZ_SUB, 2},
    {"llvm.ssub.sat.", FZ_SATURATE, FZ_SIGNED, FZ_SUB, 2},
    {"llvm.uadd.with.", FZ_WITH_OVERFLOW, 0, FZ_ADD, 2},
    {"llvm.sadd.with.", FZ_WITH_OVERFLOW, FZ_SIGNED, FZ_ADD, 2},
    {"llvm.usub.with.", FZ_WITH_OVERFLOW, 0, FZ_SUB, 2},
    {"llvm.ssub.with.", FZ_WITH_OVERFLOW, FZ_SIGNED, FZ_SUB, 2},
    {"llvm.umul.with.", FZ_WITH_OVERFLOW, 0, FZ_MUL, 2},
    {"llvm.smul.with.", FZ_WITH_OVERFLOW, FZ_SIGNED, FZ_MUL, 2},
    {"llvm.fabs.", FZ_FABS, 0, 0, 1},
    {"llvm.sqrt.", FZ_SQRT, 0, 0, 1},
    {"llvm.floor.", FZ_FLOOR, 0, 0, 1},
    {"llvm.ceil.", FZ_CEIL, 0, 0, 1},
    {"llvm.trunc.", FZ_FTRUNC, 0, 0, 1},
    {"llvm.minnum.", FZ_MINNUM, 0, 0, 2},
    {"llvm.maxnum.", FZ_MAXNUM, 0, 0, 2},
    {"llvm.fptoui.sat.", FZ_TO_INT, FZ_CLAMPED, 0, 1},
    {"llvm.fptosi.sat.", FZ_TO_INT, FZ_CLAMPED | FZ_SIGNED, 0, 1},
};

/* Instructions that map one to one. `flags` are those they always have, or may have. */
static const struct {
  LLVMOpcode opcode;
  fz_op op;
  uint16_t flags;
} plain_opcodes[] = {
    {LLVMAdd, FZ_ADD, FZ_NSW},
    {LLVMSub, FZ_SUB, FZ_NSW},
    {LLVMMul, FZ_MUL, FZ_NSW},
    {LLVMShl, FZ_SHL, FZ_NSW},
    {LLVMTrunc, FZ_TRUNC, FZ_NSW},
    {LLVMLShr, FZ_LSHR, FZ_EXACT},
    {LLVMAShr, FZ_ASHR, FZ_EXACT},
    {LLVMUDiv, FZ_DIV, FZ_EXACT},
    {LLVMSDiv, FZ_DIV, FZ_EXACT | FZ_SIGNED},
    {LLVMURem, FZ_REM, 0},
    {LLVMSRem, FZ_REM, FZ_SIGNED},
    {LLVMAnd, FZ_AND, 0},
    {LLVMOr, FZ_OR, FZ_DISJOINT},
    {LLVMXor, FZ_XOR, 0},
    {LLVMICmp, FZ_ICMP, FZ_SAMESIGN},
    {LLVMZExt, FZ_ZEXT, FZ_NNEG},
    {LLVMSExt, FZ_SEXT, 0},
    {LLVMPtrToInt, FZ_TRUNC, 0},
    {LLVMIntToPtr, FZ_TRUNC, 0},
    {LLVMBitCast, FZ_COPY, 0},
    {LLVMSelect, FZ_SELECT, 0},
    {LLVMFreeze, FZ_FREEZE, 0},
    {LLVMExtractValue, FZ_EXTRACT, 0},
    {LLVMInsertValue, FZ_INSERT, 0},
    {LLVMFAdd, FZ_FADD, 0},
    {LLVMFSub, FZ_FSUB, 0},
    {LLVMFMul, FZ_FMUL, 0},
    {LLVMFDiv, FZ_FDIV, 0},
    {LLVMFNeg, FZ_FNEG, 0},
    {LLVMFCmp, FZ_FCMP, 0},
    {LLVMFPExt, FZ_FCAST, 0},
    {LLVMFPTrunc, FZ_FCAST, 0},
    {LLVMUIToFP, FZ_TO_FLOAT, FZ_NNEG},
    {LLVMSIToFP, FZ_TO_FLOAT, FZ_SIGNED},
    {LLVMFPToUI, FZ_TO_INT, 0},
    {LLVMFPToSI, FZ_TO_INT, FZ_SIGNED},
    {LLVMResume, FZ_RESUME, 0},
    {LLVMUnreachable, FZ_UNREACHABLE, 0},
};

static sr_id new_slot(fz_decoder *decoder, fz_value value) {
  SR_PUSH(decoder->arena, decoder->function->slots, value);
  return decoder->function->slots.count - 1;
}

static sr_id slot(fz_decoder *decoder, LLVMValueRef value) {
  sr_id id = sr_map_get(&decoder->slot_of, sr_pointer_key(value));
  if (id != SR_NONE) return id;
  if (!LLVMIsAConstant(value)) fz_type_width(decoder, LLVMTypeOf(value));
  id = new_slot(decoder,
                LLVMIsAConstant(value) ? fz_decode_constant(decoder, value) : (fz_value){0});
  sr_map_put(decoder->arena, &decoder->slot_of, sr_pointer_key(value), id);
  return id;
}

static uint8_t width_of(fz_decoder *decoder, LLVMValueRef value) {
  return (uint8_t)fz_type_width(decoder, LLVMTypeOf(value));
}

static void emit(fz_decoder *decoder, fz_instruction instruction) {
  SR_PUSH(decoder->arena, decoder->function->code, instruction);
}

/* An instruction with the result, the first `count` operands and the fast-math flags of `source`.
 */
static fz_instruction begin(fz_decoder *decoder, LLVMValueRef source, fz_op op, unsigned count) {
  fz_instruction out = {.op = op, .width = width_of(decoder, source)};
  out.result = slot(decoder, source);
  out.a = count > 0 ? slot(decoder, LLVMGetOperand(source, 0)) : out.result;
  out.b = count > 1 ? slot(decoder, LLVMGetOperand(source, 1)) : out.a;
  out.c = count > 2 ? slot(decoder, LLVMGetOperand(source, 2)) : out.a;
  out.operand_width = count ? width_of(decoder, LLVMGetOperand(source, 0)) : out.width;
  if (LLVMCanValueUseFastMathFlags(source)) {
    LLVMFastMathFlags fast = LLVMGetFastMathFlags(source);
    if (fast & LLVMFastMathNoNaNs) out.flags |= FZ_NNAN;
    if (fast & LLVMFastMathNoInfs) out.flags |= FZ_NINF;
  }
  return out;
}

/* The slot that holds `from` once a range, if `ends` has one, and noundef have been applied. */
static sr_id restrict_slot(fz_decoder *decoder, sr_id from, sr_id to, LLVMValueRef ends[2],
                           bool noundef) {
  if (!ends[0] && !noundef) return from;
  fz_instruction out = {.op = FZ_RESTRICT, .a = from, .flags = noundef ? FZ_NOUNDEF : 0};
  out.result = to == SR_NONE ? new_slot(decoder, (fz_value){0}) : to;
  if (ends[0]) {
    out.flags |= FZ_RANGED;
    out.width = width_of(decoder, ends[0]);
    out.b = slot(decoder, ends[0]);
    out.c = slot(decoder, ends[1]);
  }
  emit(decoder, out);
  return out.result;
}

static LLVMAttributeRef attribute(LLVMValueRef owner, unsigned index, const char *name) {
  unsigned kind = LLVMGetEnumAttributeKindForName(name, strlen(name));
  return LLVMIsAFunction(owner) ? LLVMGetEnumAttributeAtIndex(owner, index, kind)
                                : LLVMGetCallSiteEnumAttribute(owner, index, kind);
}

static sr_id apply_attributes(fz_decoder *decoder, LLVMValueRef owner, unsigned index, sr_id from,
                              sr_id to) {
  LLVMValueRef ends[2] = {0};
  LLVMAttributeRef range = attribute(owner, index, "range");
  if (range) fz_attribute_range(decoder->context, range, ends);
  return restrict_slot(decoder, from, to, ends, attribute(owner, index, "noundef"));
}

static LLVMValueRef metadata(fz_decoder *decoder, LLVMValueRef source, const char *name) {
  return LLVMGetMetadata(source,
                         LLVMGetMDKindIDInContext(decoder->context, name, (unsigned)strlen(name)));
}

static bool is_pointer(LLVMValueRef value) {
  return LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMPointerTypeKind;
}

static void decode_store(fz_decoder *decoder, LLVMValueRef source) {
  fz_instruction out = begin(decoder, source, FZ_STORE, 2);
  out.detail = is_pointer(LLVMGetOperand(source, 0));
  emit(decoder, out);
}

static void decode_load(fz_decoder *decoder, LLVMValueRef source) {
  fz_instruction out = begin(decoder, source, FZ_LOAD, 1);
  out.detail = is_pointer(source);
  if (LLVMGetVolatile(source)) out.flags |= FZ_VOLATILE;
  emit(decoder, out);
  LLVMValueRef ends[2] = {0}, range = metadata(decoder, source, "range");
  if (range && LLVMGetMDNodeNumOperands(range) == 2) LLVMGetMDNodeOperands(range, ends);
  restrict_slot(decoder, out.result, out.result, ends, metadata(decoder, source, "noundef"));
}

static const known_function *find_known(LLVMValueRef callee) {
  if (!LLVMIsAFunction(callee) || !LLVMIsDeclaration(callee)) return NULL;
  size_t length;
  const char *name = LLVMGetValueName2(callee, &length);
  for (size_t i = 0; i < SR_COUNT(known_functions); i++) {
    const char *known = known_functions[i].name;
    size_t size = strlen(known);
    if (!strncmp(name, known, size) && (length == size || known[size - 1] == '.'))
      return &known_functions[i];
  }
  return NULL;
}

static void decode_call(fz_decoder *decoder, LLVMValueRef source, fz_edge *unwind) {
  LLVMValueRef callee = LLVMGetCalledValue(source);
  const known_function *known = find_known(callee);
  unsigned count = LLVMGetNumArgOperands(source);
  if (known && count < known->arguments) known = NULL;
  if (sr_is_empty_asm(source) || (known && known->op == FZ_NOTHING)) return;
  fz_instruction out = begin(decoder, source, known ? known->op : FZ_CALL, count);
  out.count = count;
  out.unwind = unwind;
  out.arguments = SR_NEW(decoder->arena, sr_id, count);
  for (unsigned i = 0; i < count; i++)
    out.arguments[i] =
        apply_attributes(decoder, source, i + 1, slot(decoder, LLVMGetOperand(source, i)), SR_NONE);
  if (known) {
    out.flags |= known->flags;
    out.detail = known->detail;
  } else {
    out.a = slot(decoder, callee);
  }
  emit(decoder, out);
  apply_attributes(decoder, source, LLVMAttributeReturnIndex, out.result, out.result);
}

static void decode_gep(fz_decoder *decoder, LLVMValueRef source) {
  fz_instruction out = begin(decoder, source, FZ_COPY, 1);
  LLVMGEPNoWrapFlags flags = LLVMGEPGetNoWrapFlags(source);
  if (flags & LLVMGEPFlagInBounds) out.flags |= FZ_INBOUNDS;
  if (flags & LLVMGEPFlagNUSW) out.flags |= FZ_NSW;
  if (flags & LLVMGEPFlagNUW) out.flags |= FZ_NUW;
  if (LLVMGetNumOperands(source) == 1) emit(decoder, out);
  LLVMTypeRef type = NULL;
  for (int i = 1; i < LLVMGetNumOperands(source); i++) {
    LLVMValueRef index;
    out.op = FZ_OFFSET;
    out.detail = fz_gep_step(decoder, source, (unsigned)i, &type, &index);
    out.b = slot(decoder, index);
    out.operand_width = width_of(decoder, index);
    emit(decoder, out);
    out.a = out.result;
  }
}

/* Until all blocks are decoded, an edge's target is the slot of the block. */
static sr_id block_slot(fz_decoder *decoder, LLVMBasicBlockRef block) {
  sr_id id = sr_map_get(&decoder->slot_of, sr_pointer_key(block));
  if (id != SR_NONE) return id;
  id = new_slot(decoder, (fz_value){0});
  sr_map_put(decoder->arena, &decoder->slot_of, sr_pointer_key(block), id);
  return id;
}

static fz_edge decode_edge(fz_decoder *decoder, LLVMBasicBlockRef from, LLVMBasicBlockRef to) {
  fz_edge edge = {.target = block_slot(decoder, to)};
  for (LLVMValueRef phi = LLVMGetFirstInstruction(to); LLVMIsAPHINode(phi);
       phi = LLVMGetNextInstruction(phi)) {
    unsigned i = 0;
    while (LLVMGetIncomingBlock(phi, i) != from) i++;
    SR_PUSH(decoder->arena, edge.to, slot(decoder, phi));
    SR_PUSH(decoder->arena, edge.from, slot(decoder, LLVMGetIncomingValue(phi, i)));
  }
  return edge;
}

static void decode_branch(fz_decoder *decoder, LLVMValueRef source) {
  fz_op op = FZ_SWITCH;
  if (LLVMIsABranchInst(source)) op = LLVMIsConditional(source) ? FZ_BRANCH : FZ_JUMP;
  fz_instruction out = {.op = op, .count = LLVMGetNumSuccessors(source)};
  if (op != FZ_JUMP) out.a = slot(decoder, LLVMGetOperand(source, 0));
  out.edges = SR_NEW(decoder->arena, fz_edge, out.count);
  for (unsigned i = 0; i < out.count; i++) {
    out.edges[i] =
        decode_edge(decoder, LLVMGetInstructionParent(source), LLVMGetSuccessor(source, i));
    if (op == FZ_SWITCH && i) out.edges[i].label = slot(decoder, fz_case_value(source, i));
  }
  emit(decoder, out);
}

/* A call that may leave by an edge of its own, and then a jump. */
static void decode_invoke(fz_decoder *decoder, LLVMValueRef source) {
  fz_edge *edges = SR_NEW(decoder->arena, fz_edge, 2);
  for (unsigned i = 0; i < 2; i++)
    edges[i] = decode_edge(decoder, LLVMGetInstructionParent(source), LLVMGetSuccessor(source, i));
  decode_call(decoder, source, &edges[1]);
  emit(decoder, (fz_instruction){.op = FZ_JUMP, .count = 1, .edges = edges});
}

static void decode_return(fz_decoder *decoder, LLVMValueRef source) {
  fz_instruction out = begin(decoder, source, FZ_RETURN, (unsigned)LLVMGetNumOperands(source));
  out.a = apply_attributes(decoder, decoder->function->source, LLVMAttributeReturnIndex, out.a,
                           SR_NONE);
  emit(decoder, out);
}

static void decode_alloca(fz_decoder *decoder, LLVMValueRef source) {
  fz_instruction out = begin(decoder, source, FZ_ALLOCA, 1);
  out.detail = (uint32_t)LLVMABISizeOfType(decoder->layout, LLVMGetAllocatedType(source));
  emit(decoder, out);
}

static uint16_t read_flags(LLVMValueRef source, uint16_t possible) {
  uint16_t flags = possible & FZ_SIGNED;
  if (possible & FZ_NSW && LLVMGetNSW(source)) flags |= FZ_NSW;
  if (possible & FZ_NSW && LLVMGetNUW(source)) flags |= FZ_NUW;
  if (possible & FZ_EXACT && LLVMGetExact(source)) flags |= FZ_EXACT;
  if (possible & FZ_DISJOINT && LLVMGetIsDisjoint(source)) flags |= FZ_DISJOINT;
  if (possible & FZ_NNEG && LLVMGetNNeg(source)) flags |= FZ_NNEG;
  if (possible & FZ_SAMESIGN && fz_has_samesign(source)) flags |= FZ_SAMESIGN;
  return flags;
}

static void decode_plain(fz_decoder *decoder, LLVMValueRef source) {
  LLVMOpcode opcode = LLVMGetInstructionOpcode(source);
  for (size_t i = 0; i < SR_COUNT(plain_opcodes); i++) {
    if (plain_opcodes[i].opcode != opcode) continue;
    fz_op op = plain_opcodes[i].op;
    fz_instruction out = begin(decoder, source, op, (unsigned)LLVMGetNumOperands(source));
    out.flags |= read_flags(source, plain_opcodes[i].flags);
    if (op == FZ_ICMP) out.detail = LLVMGetICmpPredicate(source);
    if (op == FZ_FREEZE) out.detail = (uint32_t)(uintptr_t)source;
    if (op == FZ_FCMP) out.detail = LLVMGetFCmpPredicate(source);
    if (op == FZ_EXTRACT || op == FZ_INSERT) out.detail = LLVMGetIndices(source)[0];
    emit(decoder, out);
    return;
  }
  decoder->program->unsupported = "a kind of instruction";
}

static void decode_instruction(fz_decoder *decoder, LLVMValueRef source) {
  switch (LLVMGetInstructionOpcode(source)) {
  case LLVMPHI:
  case LLVMLandingPad: break; /* every pad is entered, and its value is only passed on */
  case LLVMBr:
  case LLVMSwitch: decode_branch(decoder, source); break;
  case LLVMRet: decode_return(decoder, source); break;
  case LLVMCall: decode_call(decoder, source, NULL); break;
  case LLVMInvoke: decode_invoke(decoder, source); break;
  case LLVMLoad: decode_load(decoder, source); break;
  case LLVMStore: decode_store(decoder, source); break;
  case LLVMAlloca: decode_alloca(decoder, source); break;
  case LLVMGetElementPtr: decode_gep(decoder, source); break;
  default: decode_plain(decoder, source);
  }
}

static void resolve_target(const fz_function *function, fz_edge *edge) {
  edge->target = (sr_id)function->slots.at[edge->target].bits;
}

static void resolve_targets(fz_function *function) {
  for (uint32_t i = 0; i < function->code.count; i++) {
    const fz_instruction *instruction = &function->code.at[i];
    for (uint32_t k = 0; instruction->edges && k < instruction->count; k++)
      resolve_target(function, &instruction->edges[k]);
    if (instruction->unwind) resolve_target(function, instruction->unwind);
  }
}

void fz_decode_function(fz_decoder *decoder, fz_function *function) {
  decoder->function = function;
  decoder->slot_of = (sr_map){0};
  function->parameters = LLVMCountParams(function->source);
  function->parameter_widths = SR_NEW(decoder->arena, uint8_t, function->parameters);
  for (unsigned i = 0; i < function->parameters; i++) {
    LLVMValueRef parameter = LLVMGetParam(function->source, i);
    function->parameter_widths[i] = width_of(decoder, parameter);
    slot(decoder, parameter);
  }
  for (unsigned i = 0; i < function->parameters; i++)
    apply_attributes(decoder, function->source, i + 1, i, i);
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function->source); block;
       block = LLVMGetNextBasicBlock(block)) {
    sr_id start = block_slot(decoder, block);
    function->slots.at[start].bits = function->code.count;
    for (LLVMValueRef source = LLVMGetFirstInstruction(block);
         source && !decoder->program->unsupported; source = LLVMGetNextInstruction(source))
      decode_instruction(decoder, source);
  }
  resolve_targets(function);
}
