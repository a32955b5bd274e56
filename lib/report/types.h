/* Source types and scopes, read from debug info. Each is metadata wrapped as a value, and any may
 * be null. */
#ifndef SR_REPORT_TYPES_H
#define SR_REPORT_TYPES_H

#include "support/text.h"

#include <llvm-c/Core.h>

/* The first operands of a type, a function or a block. */
enum { SR_SCOPE_FILE, SR_SCOPE_PARENT, SR_SCOPE_NAME };

typedef struct {
  LLVMValueRef *at;
  unsigned count;
} sr_operands;

sr_operands sr_metadata_operands(sr_arena *arena, LLVMValueRef node);
/* Null or empty if there is no such operand. */
LLVMValueRef sr_metadata_operand(sr_arena *arena, LLVMValueRef node, unsigned index);
const char *sr_metadata_text(sr_arena *arena, LLVMValueRef node, unsigned index);

#endif
