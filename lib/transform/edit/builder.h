/* Small pieces of IR that several transforms build. */
#ifndef SR_TRANSFORM_EDIT_BUILDER_H
#define SR_TRANSFORM_EDIT_BUILDER_H

#include "ir/graph.h"

LLVMTypeRef sr_integer_type(const sr_graph *graph, unsigned width);
/* The constant that is `value` modulo 2^width, at any width. */
LLVMValueRef sr_number(const sr_graph *graph, unsigned width, sr_int value);

static inline LLVMValueRef sr_bit(const sr_graph *graph, bool truth) {
  return sr_number(graph, 1, truth ? 1 : 0);
}

/* Extends in `reading`, or truncates. */
LLVMValueRef sr_build_resize(LLVMBuilderRef builder, LLVMValueRef value, unsigned width,
                             sr_reading reading);
/* SR_ADD, SR_SUB or SR_MUL, without flags. */
LLVMValueRef sr_build_arithmetic(LLVMBuilderRef builder, sr_op op, LLVMValueRef a, LLVMValueRef b);
LLVMValueRef sr_build_least(LLVMBuilderRef builder, LLVMValueRef a, LLVMValueRef b,
                            sr_reading reading);
/* SR_EQ to SR_SLE. */
LLVMValueRef sr_build_comparison(LLVMBuilderRef builder, sr_op op, LLVMValueRef a, LLVMValueRef b);
/* A comparison with a constant. */
LLVMValueRef sr_build_test(LLVMBuilderRef builder, LLVMIntPredicate predicate, LLVMValueRef a,
                           sr_int b);

/* a or b, and a and b, on bits. They build nothing if one of them is a constant. */
LLVMValueRef sr_build_either(LLVMBuilderRef builder, LLVMValueRef a, LLVMValueRef b);
LLVMValueRef sr_build_both(LLVMBuilderRef builder, LLVMValueRef a, LLVMValueRef b);

#endif
