/* The passes that show the analysis, or test it. */
#include "plugin/passes.h"

#include "plugin/ipo.h"
#include "report/printer.h"
#include "transform/essa/sigmas.h"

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
  sr_program program = sr_program_for(LLVMGetGlobalParent(function), run, false);
  sr_analysis *analysis = sr_analyse_function(&program, function, SR_FOR_ALL_VALUES);
  sr_text text = {.arena = &analysis->arena};
  sr_print_ranges(&text, analysis);
  (void)fputs(sr_text_string(&text), stderr);
  sr_program_free(&program);
  return false;
}
