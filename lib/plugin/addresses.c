#include "plugin/passes.h"

#include "ir/effects.h"
#include "ir/machine.h"
#include "plugin/effort.h"
#include "transform/addresses/alignment.h"
#include "transform/addresses/screen.h"

bool sr_pass_align(LLVMValueRef function, const sr_run *run) {
  return !run->options.audit && sr_test_alignment_of_bases(function);
}

/* A fuzzer would count the added branches, and pay for each. */
bool sr_pass_screen(LLVMValueRef function, const sr_run *run) {
  static const char *const unfit[] = {"optforfuzzing", "presplitcoroutine"};
  if (!sr_may_grow(function, run) || !sr_has_low_addresses(function)) return false;
  for (size_t i = 0; i < SR_COUNT(unfit); i++)
    if (sr_llvm_function_has(function, unfit[i])) return false;
  return !sr_has_watched_values(function) &&
         sr_screen_addresses(function, run->host, run->options.budget);
}
