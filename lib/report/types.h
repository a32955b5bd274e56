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

/* DWARF's tags. */
enum {
  SR_TAG_ARRAY = 0x01,
  SR_TAG_ENUMERATION = 0x04,
  SR_TAG_MEMBER = 0x0d,
  SR_TAG_POINTER = 0x0f,
  SR_TAG_REFERENCE = 0x10,
  SR_TAG_INHERITANCE = 0x1c,
  SR_TAG_VARIANTS = 0x33,
  SR_TAG_RVALUE_REFERENCE = 0x42
};

/* 0 for what is no type. A member counts as one. */
unsigned sr_type_tag(LLVMValueRef type);
const char *sr_type_name(sr_arena *arena, LLVMValueRef type);
uint64_t sr_type_bits(LLVMValueRef type);
uint64_t sr_member_offset(LLVMValueRef member); /* in bits */

/* A pointer or a reference. */
bool sr_is_pointer_type(LLVMValueRef type);
/* A record, an array or a set of variants. */
bool sr_is_composite(LLVMValueRef type);
bool sr_is_declaration(LLVMValueRef type);
bool sr_is_static_member(LLVMValueRef member);

/* Looks through typedefs and qualifiers. */
LLVMValueRef sr_underlying_type(sr_arena *arena, LLVMValueRef type);
/* The underlying type of a member, of an array's elements, or of what a pointer points to. */
LLVMValueRef sr_base_type(sr_arena *arena, LLVMValueRef type);
/* For an array, its dimensions. */
sr_operands sr_type_members(sr_arena *arena, LLVMValueRef type);
LLVMValueRef sr_discriminant(sr_arena *arena, LLVMValueRef variants);
LLVMValueRef sr_first_type_argument(sr_arena *arena, LLVMValueRef type);
/* The name of the outermost namespace or class around a type, or else its own. */
const char *sr_outermost_scope(sr_arena *arena, LLVMValueRef type);

typedef enum { SR_SIGN_UNKNOWN, SR_NEVER_NEGATIVE, SR_MAY_BE_NEGATIVE } sr_signedness;

sr_signedness sr_type_signedness(sr_arena *arena, LLVMValueRef type);

#endif
