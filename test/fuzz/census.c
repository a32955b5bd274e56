#include "census.h"

#include "bridge/regions.h"
#include "glue.h"
#include "support/map.h"

#include <stdlib.h>

enum { ON_PATH, ON_PATH_AND_HEADER, DONE };

typedef struct {
  sr_arena arena;
  sr_map state, versioned;
  fz_census census;
} walk;

static bool ends_in_handler(LLVMBasicBlockRef block, bool may_return) {
  static const char *const handlers[] = {"fail", "panic", "llvm.trap", "llvm.ubsantrap"};
  LLVMValueRef last = LLVMGetBasicBlockTerminator(block);
  if (!LLVMIsAInvokeInst(last)) last = LLVMGetPreviousInstruction(last);
  if (!last || (!LLVMIsACallInst(last) && !LLVMIsAInvokeInst(last))) return false;
  size_t length;
  const char *name = LLVMGetValueName2(LLVMGetCalledValue(last), &length);
  for (size_t i = 0; i < SR_COUNT(handlers); i++)
    if (!strcmp(name, handlers[i])) return true;
  return may_return && (!strcmp(name, "report") || strstr(name, "__ubsan_handle_"));
}

bool fz_is_failure(LLVMBasicBlockRef block) {
  LLVMValueRef end = LLVMGetBasicBlockTerminator(block);
  return ends_in_handler(block, true) ||
         (LLVMGetNumSuccessors(end) == 1 && ends_in_handler(LLVMGetSuccessor(end, 0), false));
}

/* The name of each function of a case has its seed as the first number. */
static void note_versioned(walk *self, LLVMValueRef function) {
  size_t length;
  const char *name = LLVMGetValueName2(function, &length);
  uint64_t key = strtoull(name + strcspn(name, "0123456789"), NULL, 10) + 1;
  if (sr_map_get(&self->versioned, key) == SR_NONE) self->census.versioned_cases++;
  sr_map_put(&self->arena, &self->versioned, key, 0);
}

/* Generated functions are small, and that bounds the recursion. */
static void visit(walk *self, LLVMBasicBlockRef block) {
  uint64_t key = sr_pointer_key(block);
  sr_id state = sr_map_get(&self->state, key);
  if (state == ON_PATH) {
    self->census.loops++;
    sr_map_put(&self->arena, &self->state, key, ON_PATH_AND_HEADER);
  }
  if (state != SR_NONE) return;
  sr_map_put(&self->arena, &self->state, key, ON_PATH);
  LLVMValueRef end = LLVMGetBasicBlockTerminator(block);
  for (LLVMValueRef at = end; at; at = LLVMGetPreviousInstruction(at)) self->census.instructions++;
  if (fz_latch_has(end, SR_VERSIONED_PROPERTY))
    note_versioned(self, LLVMGetBasicBlockParent(block));
  unsigned count = LLVMGetNumSuccessors(end);
  bool is_check = false;
  for (unsigned i = 0; i < count; i++) {
    is_check |= count > 1 && !LLVMIsAInvokeInst(end) && fz_is_failure(LLVMGetSuccessor(end, i));
    visit(self, LLVMGetSuccessor(end, i));
  }
  self->census.checks += is_check && !LLVMIsAConstant(LLVMGetOperand(end, 0));
  sr_map_put(&self->arena, &self->state, key, DONE);
}

fz_census fz_take_census(LLVMModuleRef module) {
  walk self = {0};
  for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
       function = LLVMGetNextFunction(function))
    if (!LLVMIsDeclaration(function)) visit(&self, LLVMGetEntryBasicBlock(function));
  sr_arena_free(&self.arena);
  return self.census;
}
