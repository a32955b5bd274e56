#include "report/promise.h"

#include "ir/fortify.h"

/* The annotation's text, the attribute on failure calls, and the function that cannot be called. */
static const char promise[] = "symrange.no_checks";
enum { PROMISE_LENGTH = sizeof promise - 1 };

static LLVMValueRef annotations_of(LLVMValueRef function) {
  LLVMValueRef list = LLVMGetNamedGlobal(LLVMGetGlobalParent(function), "llvm.global.annotations");
  return list ? LLVMGetInitializer(list) : NULL;
}

static LLVMValueRef tripwire_of(LLVMValueRef function) {
  return LLVMGetNamedFunction(LLVMGetGlobalParent(function), promise);
}

bool sr_may_hold_promises(LLVMValueRef function) {
  return annotations_of(function) || tripwire_of(function);
}

static bool is_promise_text(LLVMValueRef global) {
  LLVMValueRef text = LLVMIsAGlobalVariable(global) ? LLVMGetInitializer(global) : NULL;
  if (!text || !LLVMIsAConstantDataArray(text) || !LLVMIsConstantString(text)) return false;
  size_t length;
  const char *bytes = LLVMGetAsString(text, &length);
  return length == sizeof promise && !memcmp(bytes, promise, length);
}

/* Each annotation starts with what it is on, then its text. */
static bool made_promise(LLVMValueRef function) {
  LLVMValueRef list = annotations_of(function);
  for (int i = 0, end = list ? LLVMGetNumOperands(list) : 0; i < end; i++) {
    LLVMValueRef entry = LLVMGetOperand(list, i);
    if (LLVMGetNumOperands(entry) >= 2 && LLVMGetOperand(entry, 0) == function &&
        is_promise_text(LLVMGetOperand(entry, 1)))
      return true;
  }
  return false;
}

void sr_mark_promised_checks(LLVMValueRef function) {
  if (!made_promise(function)) return;
  size_t length;
  const char *name = LLVMGetValueName2(function, &length);
  LLVMAttributeRef mark = LLVMCreateStringAttribute(LLVMGetTypeContext(LLVMTypeOf(function)),
                                                    promise, PROMISE_LENGTH, name, length);
  for (sr_check_walk walk = {0}; sr_next_check_call(function, &walk);)
    LLVMAddCallSiteAttribute(walk.call, LLVMAttributeFunctionIndex, mark);
}

static LLVMAttributeRef mark_on(LLVMValueRef failure) {
  return LLVMGetCallSiteStringAttribute(failure, LLVMAttributeFunctionIndex, promise,
                                        PROMISE_LENGTH);
}

bool sr_has_promised_checks(LLVMValueRef function) {
  for (sr_check_walk walk = {0}; sr_next_check_call(function, &walk);)
    if (mark_on(walk.call)) return true;
  return false;
}

const char *sr_broken_promise(sr_arena *arena, LLVMValueRef failure) {
  LLVMAttributeRef mark = mark_on(failure);
  if (!mark) return NULL;
  unsigned length;
  const char *name = LLVMGetStringAttributeValue(mark, &length);
  return sr_copy_bytes(arena, name, length);
}

static void add_tripwire(LLVMValueRef function, LLVMValueRef failure) {
  static const char key[] = "dontcall-error";
  static const char message[] =
      "a check stays in a function marked symrange.no_checks; "
      "load the SymRange plugin in an optimising link to remove or explain it";
  LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(function));
  LLVMTypeRef type = LLVMFunctionType(LLVMVoidTypeInContext(context), NULL, 0, false);
  LLVMValueRef tripwire = tripwire_of(function);
  if (!tripwire) {
    tripwire = LLVMAddFunction(LLVMGetGlobalParent(function), promise, type);
    LLVMSetLinkage(tripwire, LLVMExternalWeakLinkage);
    LLVMAddAttributeAtIndex(
        tripwire, LLVMAttributeFunctionIndex,
        LLVMCreateStringAttribute(context, key, sizeof key - 1, message, sizeof message - 1));
  }
  LLVMValueRef previous = LLVMGetPreviousInstruction(failure);
  if (previous && LLVMIsACallInst(previous) && LLVMGetCalledValue(previous) == tripwire) return;
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(context);
  LLVMPositionBuilderBefore(builder, failure);
  LLVMBuildCall2(builder, type, tripwire, NULL, 0, "");
  LLVMDisposeBuilder(builder);
}

bool sr_defer_promises(LLVMValueRef function) {
  for (sr_check_walk walk = {0}; sr_next_check_call(function, &walk);)
    if (mark_on(walk.call)) add_tripwire(function, walk.call);
  return sr_has_promised_checks(function);
}

bool sr_release_promises(LLVMValueRef function) {
  LLVMValueRef tripwire = tripwire_of(function);
  bool changed = false;
  for (LLVMUseRef use = tripwire ? LLVMGetFirstUse(tripwire) : NULL; use;) {
    LLVMValueRef call = LLVMGetUser(use);
    use = LLVMGetNextUse(use);
    if (!LLVMIsACallInst(call) ||
        LLVMGetBasicBlockParent(LLVMGetInstructionParent(call)) != function)
      continue;
    LLVMInstructionEraseFromParent(call);
    changed = true;
  }
  return changed;
}
