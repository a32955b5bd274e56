#include "ir/calls.h"

#include "bridge/memory.h"

static bool can_run(LLVMValueRef call, LLVMValueRef function) {
  return LLVMIsAFunction(function) && sr_llvm_is_exact(function) &&
         LLVMGlobalGetValueType(function) == LLVMGetCalledFunctionType(call);
}

unsigned sr_parameter_index(LLVMValueRef parameter) { return sr_llvm_parameter_index(parameter); }

LLVMValueRef sr_callee_of(LLVMValueRef call) {
  return sr_is_call(call) && can_run(call, LLVMGetCalledValue(call)) ? LLVMGetCalledValue(call)
                                                                     : NULL;
}

bool sr_find_callers(sr_arena *arena, LLVMValueRef function, sr_values *calls) {
  bool closed = sr_is_local(function);
  for (LLVMUseRef use = LLVMGetFirstUse(function); use; use = LLVMGetNextUse(use)) {
    LLVMValueRef user = LLVMGetUser(use);
    if (sr_callee_of(user) && use == LLVMGetOperandUse(user, LLVMGetNumOperands(user) - 1))
      SR_PUSH(arena, *calls, user);
    else
      closed = false;
  }
  return closed;
}

static void add_once(sr_arena *arena, sr_values *values, LLVMValueRef value) {
  for (uint32_t i = 0; i < values->count; i++)
    if (values->at[i] == value) return;
  SR_PUSH(arena, *values, value);
}

/* The initializer of the constant array of pointers that a load reads one element of, or null. */
static LLVMValueRef pointer_table(LLVMValueRef load) {
  LLVMValueRef gep = LLVMGetOperand(load, 0);
  if (sr_llvm_is_ordered(load) || !LLVMIsAGetElementPtrInst(gep)) return NULL;
  LLVMValueRef table = LLVMGetOperand(gep, 0);
  if (!LLVMIsAGlobalVariable(table) || !LLVMIsGlobalConstant(table) || !sr_llvm_object_size(table))
    return NULL;
  LLVMTypeRef step = LLVMGetGEPSourceElementType(gep);
  if (step != LLVMTypeOf(load) && step != LLVMGlobalGetValueType(table)) return NULL;
  table = LLVMGetInitializer(table);
  return LLVMIsAConstantArray(table) && LLVMGetElementType(LLVMTypeOf(table)) == LLVMTypeOf(load)
             ? table
             : NULL;
}

bool sr_find_targets(sr_arena *arena, LLVMValueRef call, sr_values *targets) {
  sr_values seen = {0};
  add_once(arena, &seen, LLVMGetCalledValue(call));
  for (uint32_t next = 0; next < seen.count; next++) {
    LLVMValueRef value = seen.at[next];
    if (can_run(call, value)) {
      SR_PUSH(arena, *targets, value);
      continue;
    }
    LLVMValueRef table = LLVMIsALoadInst(value) ? pointer_table(value) : NULL;
    if (!table && !LLVMIsASelectInst(value) && !LLVMIsAPHINode(value)) return false;
    if (table) value = table;
    for (int i = LLVMIsASelectInst(value) ? 1 : 0; i < LLVMGetNumOperands(value); i++) {
      add_once(arena, &seen, LLVMGetOperand(value, i));
      if (seen.count > SR_MAX_CALL_TARGETS) return false;
    }
  }
  return true;
}
