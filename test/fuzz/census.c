#include "census.h"

#include "support/map.h"

enum { ON_PATH, ON_PATH_AND_HEADER, DONE };

typedef struct {
  sr_arena arena;
  sr_map state;
  fz_census census;
} walk;

static bool calls(LLVMBasicBlockRef block, const char *name) {
  LLVMValueRef last = LLVMGetPreviousInstruction(LLVMGetBasicBlockTerminator(block));
  size_t length;
  return last && LLVMIsACallInst(last) &&
         !strcmp(LLVMGetValueName2(LLVMGetCalledValue(last), &length), name);
}

bool fz_is_failure(LLVMBasicBlockRef block) {
  LLVMValueRef end = LLVMGetBasicBlockTerminator(block);
  return calls(block, "fail") || calls(block, "report") ||
         (LLVMGetNumSuccessors(end) == 1 && calls(LLVMGetSuccessor(end, 0), "fail"));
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
  unsigned count = LLVMGetNumSuccessors(end);
  bool is_check = false;
  for (unsigned i = 0; i < count; i++) {
    is_check |= count > 1 && fz_is_failure(LLVMGetSuccessor(end, i));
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
