/* What debug info calls a value, or the memory at an address. It only words reports: no decision
 * about the code may depend on it. */
#ifndef SR_REPORT_VARIABLES_H
#define SR_REPORT_VARIABLES_H

#include "support/text.h"

#include <llvm-c/Core.h>

/* A variable or a member of one. */
typedef struct {
  const char *name;      /* null if there is none */
  LLVMValueRef type;     /* its source type, as wrapped metadata; may be null */
  unsigned inline_depth; /* 0 in the function's own code */
  bool is_address;       /* the value points to what is named */
} sr_variable;

/* Of the variables that hold an argument or instruction, the least deeply inlined. */
sr_variable sr_variable_holding(sr_arena *arena, LLVMValueRef value);

/* bits + stride_bits * index. */
typedef struct {
  uint64_t bits, stride_bits;
  const char *index; /* null for a constant offset */
} sr_offset;

/* The scalar at an offset from where a variable points: `p->len`, `s.row[i].len` or `*p`. */
sr_variable sr_variable_at(sr_arena *arena, sr_variable pointer, sr_offset offset);

/* How many inlined calls a debug location lies in. It may be null. */
unsigned sr_inline_depth(LLVMMetadataRef location);

#endif
