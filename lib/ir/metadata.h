/* Metadata on instructions, by the name of its kind. */
#ifndef SR_IR_METADATA_H
#define SR_IR_METADATA_H

#include <llvm-c/Core.h>
#include <stdbool.h>
#include <string.h>

/* The number of a kind of metadata, in the context of `value`. */
static inline unsigned sr_metadata_kind(LLVMValueRef value, const char *name) {
  return LLVMGetMDKindIDInContext(LLVMGetTypeContext(LLVMTypeOf(value)), name, strlen(name));
}

static inline bool sr_has_metadata(LLVMValueRef instruction, const char *name) {
  return LLVMHasMetadata(instruction) &&
         LLVMGetMetadata(instruction, sr_metadata_kind(instruction, name));
}

/* Marks an instruction with an empty node. */
static inline void sr_set_metadata(LLVMValueRef instruction, const char *name) {
  LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(instruction));
  LLVMSetMetadata(instruction, sr_metadata_kind(instruction, name),
                  LLVMMetadataAsValue(context, LLVMMDNodeInContext2(context, NULL, 0)));
}

#endif
