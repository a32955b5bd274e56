#include "plugin/passes.h"

bool sr_pass_ipo(LLVMModuleRef module, const sr_run *run) {
  bool changed = false;
  for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at))
    if (!LLVMIsDeclaration(at) && !sr_llvm_function_has(at, "optnone"))
      changed |= sr_pass_remove(at, run);
  return changed;
}
