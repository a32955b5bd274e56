/* The promise that `__attribute__((annotate("symrange.no_checks")))` makes: no check stays in the
 * function, nor in a copy of it that is inlined in the same module. */
#ifndef SR_REPORT_PROMISE_H
#define SR_REPORT_PROMISE_H

#include "support/text.h"

#include <llvm-c/Core.h>

/* A quick test: false if no function of the module can be bound by the promise. */
bool sr_may_hold_promises(LLVMValueRef function);

/* If the function made the promise, puts its name on its failure calls, which inlining keeps. */
void sr_mark_promised_checks(LLVMValueRef function);

bool sr_has_promised_checks(LLVMValueRef function);
/* The name of the function whose promise a failure call breaks, or null. */
const char *sr_broken_promise(sr_arena *arena, LLVMValueRef failure);

/* Before a link that may yet remove them: makes code generation fail on the marked checks, unless
 * sr_release_promises runs first. So a link without the plugin cannot break a promise in silence.
 * Both return whether they changed the function. */
bool sr_defer_promises(LLVMValueRef function);
bool sr_release_promises(LLVMValueRef function);

#endif
