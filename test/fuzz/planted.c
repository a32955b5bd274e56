#include "planted.h"

#include "census.h"
#include "run/buffers.h"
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

/* Before a load, reads the byte `distance` further on, or if that is 0, the last of its page. */
static bool read_ahead(LLVMValueRef instruction, unsigned distance) {
  if (!LLVMIsALoadInst(instruction)) return false;
  LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(instruction));
  LLVMTypeRef byte = LLVMInt8TypeInContext(context), word = LLVMInt64TypeInContext(context);
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(context);
  LLVMPositionBuilderBefore(builder, instruction);
  LLVMValueRef pointer = LLVMGetOperand(instruction, 0), step = LLVMConstInt(word, distance, false);
  if (!distance) {
    LLVMValueRef complement =
        LLVMBuildNot(builder, LLVMBuildPtrToInt(builder, pointer, word, ""), "");
    step = LLVMBuildAnd(builder, complement, LLVMConstInt(word, FZ_PAGE - 1, false), "");
  }
  pointer = LLVMBuildGEP2(builder, byte, pointer, &step, 1, "");
  LLVMSetVolatile(LLVMBuildLoad2(builder, byte, pointer, ""), true);
  LLVMDisposeBuilder(builder);
  return true;
}

static bool overrun(LLVMValueRef instruction) { return read_ahead(instruction, sizeof(uint64_t)); }

/* Not a fault. */
static bool peek_in_page(LLVMValueRef instruction) { return read_ahead(instruction, 0); }

static bool add_division(LLVMValueRef instruction) {
  if (LLVMGetInstructionOpcode(instruction) != LLVMAdd) return false;
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetTypeContext(LLVMTypeOf(instruction)));
  LLVMPositionBuilderBefore(builder, instruction);
  LLVMValueRef first = LLVMGetOperand(instruction, 0), second = LLVMGetOperand(instruction, 1);
  LLVMSetOperand(instruction, 0, LLVMBuildUDiv(builder, second, first, ""));
  LLVMDisposeBuilder(builder);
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
  } faults[] = {{"planted-check", drop_check},   {"planted-flag", add_flag},
                {"planted-freeze", drop_freeze}, {"planted-trust", trust_freeze},
                {"planted-store", change_store}, {"planted-overrun", overrun},
                {"planted-peek", peek_in_page},  {"planted-division", add_division}};
  for (size_t i = 0; i < SR_COUNT(faults); i++) {
    if (strcmp(pipeline, faults[i].name) != 0) continue;
    for (LLVMValueRef function = LLVMGetFirstFunction(module); function;
         function = LLVMGetNextFunction(function))
      change_first(function, faults[i].change);
    return true;
  }
  return false;
}
