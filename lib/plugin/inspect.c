/* The passes that show the analysis, or test it. */
#include "plugin/passes.h"

#include "report/printer.h"
#include "transform/sigmas.h"

#include <stdio.h>

bool sr_pass_audit(LLVMValueRef function, const sr_run *run) {
  sr_run audited = *run;
  audited.options.audit = true;
  return sr_pass_remove(function, &audited);
}

bool sr_pass_essa(LLVMValueRef function, const sr_run *run) {
  (void)run;
  return sr_write_sigmas(function);
}

bool sr_pass_print(LLVMValueRef function, const sr_run *run) {
  sr_analysis *analysis = sr_analysis_new(function, run->options.budget);
  sr_text text = {.arena = &analysis->arena};
  sr_print_ranges(&text, analysis);
  (void)fputs(sr_text_string(&text), stderr);
  sr_analysis_free(analysis);
  return false;
}
