#include "transform/edit/builder.h"

static LLVMTypeRef integer_type(LLVMValueRef near, unsigned width) {
  return LLVMIntTypeInContext(LLVMGetTypeContext(LLVMTypeOf(near)), width);
}

/* LLVM fills the words past the second with zeros, so the sign is put on afterwards. */
static LLVMValueRef constant(LLVMTypeRef type, sr_int value) {
  sr_uint bits = (sr_uint)sr_abs(value);
  uint64_t words[2] = {(uint64_t)bits, (uint64_t)(bits >> 64)};
  LLVMValueRef size = LLVMConstIntOfArbitraryPrecision(type, 2, words);
  return value < 0 ? LLVMConstNeg(size) : size;
}

LLVMTypeRef sr_integer_type(const sr_graph *graph, unsigned width) {
  return integer_type(graph->function, width);
}

LLVMValueRef sr_number(const sr_graph *graph, unsigned width, sr_int value) {
  return constant(sr_integer_type(graph, width), value);
}

LLVMValueRef sr_build_resize(LLVMBuilderRef builder, LLVMValueRef value, unsigned width,
                             sr_reading reading) {
  return LLVMBuildIntCast2(builder, value, integer_type(value, width), reading == SR_SIGNED, "");
}

LLVMValueRef sr_build_arithmetic(LLVMBuilderRef builder, sr_op op, LLVMValueRef a, LLVMValueRef b) {
  if (op == SR_MUL) return LLVMBuildMul(builder, a, b, "");
  return LLVMBuildBinOp(builder, op == SR_SUB ? LLVMSub : LLVMAdd, a, b, "");
}

LLVMValueRef sr_build_least(LLVMBuilderRef builder, LLVMValueRef a, LLVMValueRef b,
                            sr_reading reading) {
  LLVMIntPredicate is_less = reading == SR_SIGNED ? LLVMIntSLT : LLVMIntULT;
  return LLVMBuildSelect(builder, LLVMBuildICmp(builder, is_less, a, b, ""), a, b, "");
}

LLVMValueRef sr_build_comparison(LLVMBuilderRef builder, sr_op op, LLVMValueRef a, LLVMValueRef b) {
  static const int tests[] = {[SR_EQ] = LLVMIntEQ,   [SR_NE] = LLVMIntNE,   [SR_ULT] = LLVMIntULT,
                              [SR_ULE] = LLVMIntULE, [SR_SLT] = LLVMIntSLT, [SR_SLE] = LLVMIntSLE};
  return LLVMBuildICmp(builder, (LLVMIntPredicate)tests[op], a, b, "");
}

LLVMValueRef sr_build_test(LLVMBuilderRef builder, LLVMIntPredicate predicate, LLVMValueRef a,
                           sr_int b) {
  return LLVMBuildICmp(builder, predicate, a, constant(LLVMTypeOf(a), b), "");
}

LLVMValueRef sr_build_either(LLVMBuilderRef builder, LLVMValueRef a, LLVMValueRef b) {
  if (LLVMIsAConstantInt(a)) return LLVMIsNull(a) ? b : a;
  if (LLVMIsAConstantInt(b)) return LLVMIsNull(b) ? a : b;
  return LLVMBuildOr(builder, a, b, "");
}

LLVMValueRef sr_build_both(LLVMBuilderRef builder, LLVMValueRef a, LLVMValueRef b) {
  if (LLVMIsAConstantInt(a)) return LLVMIsNull(a) ? a : b;
  if (LLVMIsAConstantInt(b)) return LLVMIsNull(b) ? b : a;
  return LLVMBuildAnd(builder, a, b, "");
}
