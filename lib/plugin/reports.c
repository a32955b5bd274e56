#include "plugin/passes.h"

#include "report/kept.h"

#include <llvm/Config/llvm-config.h>

/* LLVM 19 does not tell a plugin that it compiles for full LTO, but Clang marks the module. */
static bool awaits_link(LLVMValueRef function, sr_stage stage) {
  static const char flag[] = "ThinLTO";
  if (LLVM_VERSION_MAJOR >= 20 || stage != SR_LATE) return stage == SR_EARLY;
  return LLVMGetModuleFlag(LLVMGetGlobalParent(function), flag, sizeof flag - 1);
}

bool sr_pass_report(LLVMValueRef function, const sr_run *run) {
  if (awaits_link(function, run->stage)) return sr_defer_report(function);
  return sr_report_kept(function, run->host, run->options.budget);
}

bool sr_pass_warn(LLVMValueRef function, const sr_run *run) {
  if (run->options.warn_always_fails) sr_warn_of_failing_checks(function, run->options.budget);
  return false;
}
