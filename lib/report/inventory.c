#include "report/inventory.h"

#include "report/positions.h"
#include "report/record.h"
#include "support/map.h"

#include <llvm-c/Core.h>
#include <llvm-c/DebugInfo.h>

typedef struct {
  sr_arena arena;
  sr_map seen_scopes, seen_symbols;
  sr_text inlined; /* symbols, each once */
} inventory;

static void add_symbol(inventory *list, const char *symbol) {
  uint64_t hash = sr_hash_text(0, symbol);
  if (sr_map_get(&list->seen_symbols, hash) != SR_NONE) return;
  sr_map_put(&list->arena, &list->seen_symbols, hash, 0);
  if (list->inlined.chars.count) sr_text_add(&list->inlined, " ");
  sr_text_add(&list->inlined, symbol);
}

static void add_frames(inventory *list, LLVMMetadataRef position) {
  for (LLVMMetadataRef at = position; at && LLVMDILocationGetInlinedAt(at);
       at = LLVMDILocationGetInlinedAt(at)) {
    uint64_t scope = sr_pointer_key(LLVMDILocationGetScope(at));
    if (!LLVMDILocationGetLine(at) || sr_map_get(&list->seen_scopes, scope) != SR_NONE) continue;
    sr_map_put(&list->arena, &list->seen_scopes, scope, 0);
    if (!sr_is_in_library(&list->arena, at)) add_symbol(list, sr_position_symbol(&list->arena, at));
  }
}

void sr_record_function(LLVMValueRef function) {
  if (!sr_has_record()) return;
  inventory list = {.inlined.arena = &list.arena};
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
      add_frames(&list, LLVMInstructionGetDebugLoc(at));
  sr_record_compiled(function, sr_text_string(&list.inlined));
  sr_arena_free(&list.arena);
}
