#include "plugin/passes.h"

#include "report/inventory.h"
#include "report/kept.h"
#include "report/record.h"
#include "report/remarks.h"
#include "report/symbols.h"

#include <llvm/Config/llvm-config.h>

/* LLVM 19 does not tell a plugin that it compiles for full LTO, but Clang marks the module. */
static bool awaits_link(LLVMValueRef function, sr_stage stage) {
  static const char flag[] = "ThinLTO";
  if (LLVM_VERSION_MAJOR >= 20 || stage != SR_LATE) return stage == SR_EARLY;
  return LLVMGetModuleFlag(LLVMGetGlobalParent(function), flag, sizeof flag - 1);
}

bool sr_pass_report(LLVMValueRef function, const sr_run *run) {
  if (run->options.audit) return false; /* every check stays, and the alarms would count too */
  bool is_final = !awaits_link(function, run->stage);
  /* rustc does not listen for remarks while it links its own units, so it must be told before. */
  if (!is_final && (sr_has_record() || !sr_wants_remarks(function) || !sr_is_from_rustc(function)))
    return sr_defer_report(function);
  if (!sr_llvm_function_has(function, "optnone")) sr_record_function(function);
  return sr_report_kept(function, run->host, run->options.budget, is_final);
}

bool sr_pass_warn(LLVMValueRef function, const sr_run *run) {
  if (run->options.warn_always_fails) sr_warn_of_failing_checks(function, run->options.budget);
  return false;
}
