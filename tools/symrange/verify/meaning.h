/* What LLVM's operations mean, by the LangRef. Whatever is not described may be any value, or
 * poison. */
#ifndef SR_VERIFY_MEANING_H
#define SR_VERIFY_MEANING_H

#include "certificate.h"
#include "terms.h"

typedef struct query query;

/* One operation while it is being described. */
typedef struct {
  query *asked;
  script *out;
  LLVMValueRef instruction;
  LLVMOpcode opcode;
  const char *intrinsic; /* "umin" for llvm.umin.i32; empty for anything else */
  value result, a, b, c; /* and its first operands */
  term poison;           /* the causes found so far */
} operation;

static inline void poison_if(operation *op, term cause) {
  op->poison = T(op->out, "or", op->poison, cause);
}

static inline bool calls(const operation *op, const char *intrinsic) {
  return !strcmp(op->intrinsic, intrinsic);
}

/* The name of the intrinsic that is called, without "llvm." and its types; else empty. */
const char *intrinsic_of(LLVMValueRef instruction);

/* Each states what the result's bits are, and adds what makes it poison besides its operands. They
 * return false, and state nothing, for an operation that they do not know. */
bool describe_integer(operation *op, unsigned member);
bool describe_float(operation *op);
bool describe_real(operation *op);

/* That an fcmp has its result, given whether its operands are equal, greater, less and unordered.
 */
term has_outcome(operation *op, const term outcomes[4]);
term real_constant(script *out, double x);
/* A double of a float's type, given by its bits. */
term float_constant(script *out, uint64_t bits, unsigned width);
/* lo <= x <= hi, with -0 below +0. */
term is_within(script *out, value x, uint64_t lo, uint64_t hi);

/* States what a value is, in terms of its operands. Not for a phi. */
void describe_value(query *asked, LLVMValueRef ir, unsigned member, value own);
/* A value that needs no description, if the constant is one. */
bool constant_value(script *out, LLVMValueRef ir, unsigned width, value *found);
/* What holds once an instruction has run, or else its behaviour was undefined. Null for nothing. */
term survival(query *asked, LLVMValueRef instruction);
bool is_division(LLVMValueRef instruction);

#endif
