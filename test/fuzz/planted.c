#include "planted.h"

#include "census.h"
#include "support/vector.h"

/* Each returns whether it changed the instruction. One change is made in each function. */
static bool drop_check(LLVMValueRef instruction) {
  if (!LLVMIsABranchInst(instruction) || !LLVMIsConditional(instruction)) return false;
  if (!fz_is_failure(LLVMGetSuccessor(instruction, 1))) return false;
  LLVMSetCondition(instruction, LLVMConstInt(LLVMTypeOf(LLVMGetCondition(instruction)), 1, false));
  return true;
}

/* Machine code stays the same, so only the interpreter can tell. */
static bool add_flag(LLVMValueRef instruction) {
  if (LLVMGetInstructionOpcode(instruction) != LLVMAdd || LLVMGetNSW(instruction)) return false;
  LLVMSetNSW(instruction, true);
  return true;
}

static bool drop_freeze(LLVMValueRef instruction) {
  if (!LLVMIsAFreezeInst(instruction)) return false;
  LLVMReplaceAllUsesWith(instruction, LLVMGetOperand(instruction, 0));
  return true;
}

/* Takes a check on a frozen value to pass, as it would if that value were never poison. */
static bool trust_freeze(LLVMValueRef instruction) {
  if (!LLVMIsABranchInst(instruction) || !LLVMIsConditional(instruction)) return false;
  LLVMValueRef compare = LLVMIsAICmpInst(LLVMGetCondition(instruction));
  return compare && LLVMIsAFreezeInst(LLVMGetOperand(compare, 0)) && drop_check(instruction);
}

static bool change_store(LLVMValueRef instruction) {
  if (!LLVMIsAStoreInst(instruction)) return false;
  LLVMSetOperand(instruction, 0, LLVMConstNull(LLVMTypeOf(LLVMGetOperand(instruction, 0))));
  return true;
}

static void change_first(LLVMValueRef function, bool (*change)(LLVMValueRef)) {
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef instruction = LLVMGetFirstInstruction(block); instruction;
         instruction = LLVMGetNextInstruction(instruction))
      if (change(instruction)) return;
}

bool fz_plant(LLVMModuleRef module, const char *pipeline) {
  static const struct {
    const char *name;
    bool (*change)(LLVMValueRef);
  } faults[] = {{"planted-check", drop_check},
                {"planted-flag", add_flag},
                {"planted-freeze", drop_freeze},
                {"planted-trust", trust_freeze},
                {"planted-store", change_store}};
  for (size_t i = 0; i < SR_COUNT(faults); i++) {
    if (strcmp(pipeline, faults[i].name) != 0) continue;
    for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
         function = LLVMGetNextFunction(function))
      change_first(function, faults[i].change);
    return true;
  }
  return false;
}
