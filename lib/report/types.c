#include "report/types.h"

sr_operands sr_metadata_operands(sr_arena *arena, LLVMValueRef node) {
  unsigned count = node ? LLVMGetMDNodeNumOperands(node) : 0;
  sr_operands all = {SR_NEW(arena, LLVMValueRef, count), count};
  if (count) LLVMGetMDNodeOperands(node, all.at);
  return all;
}

LLVMValueRef sr_metadata_operand(sr_arena *arena, LLVMValueRef node, unsigned index) {
  sr_operands all = sr_metadata_operands(arena, node);
  return index < all.count ? all.at[index] : NULL;
}

const char *sr_metadata_text(sr_arena *arena, LLVMValueRef node, unsigned index) {
  LLVMValueRef string = sr_metadata_operand(arena, node, index);
  unsigned length = 0;
  const char *bytes = string ? LLVMGetMDString(string, &length) : NULL;
  return length ? sr_copy_bytes(arena, bytes, length) : "";
}
