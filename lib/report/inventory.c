#include "report/inventory.h"

#include "bridge/records.h"
#include "report/positions.h"
#include "support/map.h"

#include <llvm-c/Core.h>
#include <llvm-c/DebugInfo.h>

typedef struct {
  sr_arena arena;
  sr_map seen_scopes;
  SR_VECTOR(LLVMMetadataRef) inlined;
} inventory;

static void add_frames(inventory *list, LLVMMetadataRef position) {
  for (LLVMMetadataRef at = position; at && LLVMDILocationGetInlinedAt(at);
       at = LLVMDILocationGetInlinedAt(at)) {
    uint64_t scope = sr_pointer_key(LLVMDILocationGetScope(at));
    if (!LLVMDILocationGetLine(at) || sr_map_get(&list->seen_scopes, scope) != SR_NONE) continue;
    sr_map_put(&list->arena, &list->seen_scopes, scope, 0);
    if (!sr_is_in_library(&list->arena, at)) SR_PUSH(&list->arena, list->inlined, at);
  }
}

void sr_record_function(LLVMValueRef function) {
  if (!sr_llvm_has_record()) return;
  inventory list = {0};
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
      add_frames(&list, LLVMInstructionGetDebugLoc(at));
  sr_llvm_record_functions(function, list.inlined.at, list.inlined.count);
  sr_arena_free(&list.arena);
}
