/* Reports on the checks that a function has. All but sr_defer_report leave its code as it is, and
 * none does any analysis unless something asks for its result. */
#ifndef SR_REPORT_KEPT_H
#define SR_REPORT_KEPT_H

#include "bridge/bridge.h"

/* Before each pass that removes checks: saves what LLVM's passes would lose. */
void sr_prepare_report(LLVMValueRef function);

/* For the final code: a missed remark for each check, and an error for each that breaks the promise
 * of `symrange.no_checks`. Returns whether it undid an sr_defer_report. If the code is not final
 * after all, checks that can be proved are left out. */
bool sr_report_kept(LLVMValueRef function, sr_host *host, int64_t budget, bool is_final);

/* For code that a link will optimise further. Returns whether it changed the function. */
bool sr_defer_report(LLVMValueRef function);

/* Warns of each check that fails whenever it is reached. Inlining, unrolling and jump threading
 * make such checks out of sound ones, so this is for code that they have not seen. */
void sr_warn_of_failing_checks(LLVMValueRef function, int64_t budget);

#endif
