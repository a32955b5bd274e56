/* Writes the values that a guard speaks of as IR, much as SCEVExpander does for SCEV. */
#ifndef SR_VERSIONING_GUARD_VALUES_H
#define SR_VERSIONING_GUARD_VALUES_H

#include "analysis/guards/tidy.h"

/* Each value is written once, so the builder may only move on to places that the last dominates. */
typedef struct {
  const sr_guard *guard;
  const sr_region *region;
  const sr_graph *graph;
  LLVMBuilderRef builder;
  LLVMValueRef span;
  sr_values freezes; /* of integers from before the region */
  sr_values values;
  sr_map known; /* positions in `values` */
} sr_writer;

/* Says what a load or an entered phi is at the guard. */
void sr_bind_node(sr_writer *out, sr_id node, LLVMValueRef value);
/* What a bound node is in the fast copy: the very integer that was tested, if one was. */
LLVMValueRef sr_tested_value(const sr_writer *out, sr_id id);

/* Whether a polynomial needs no load that is still to be bound. */
bool sr_is_ready(const sr_writer *out, sr_poly p);

/* In the symbol's own width. */
LLVMValueRef sr_write_symbol(sr_writer *out, sr_id symbol);
bool sr_is_signed_symbol(const sr_writer *out, sr_id symbol);
/* Modulo 2^width, which is exact if the result fits. */
LLVMValueRef sr_write_poly(sr_writer *out, sr_poly p, unsigned width);
LLVMValueRef sr_write_comparison(sr_writer *out, sr_comparison test);
/* The same, with another value for its greater side. */
LLVMValueRef sr_write_order(sr_writer *out, LLVMValueRef more, sr_comparison test);
/* A word divided by a constant, or by a greater one if the target cannot divide by that. */
LLVMValueRef sr_write_quotient(sr_writer *out, LLVMValueRef value, sr_int divisor);
/* A fixed address, as a pointer. */
LLVMValueRef sr_write_address(sr_writer *out, sr_id id);

/* -2^k <= x < 2^k is x + 2^k < 2^(k + 1), unsigned. This is the left side, or x if it is unsigned.
 */
LLVMValueRef sr_write_biased(sr_writer *out, LLVMValueRef value, bool is_signed, unsigned bits);

#endif
