/* The names of functions and globals as their source has them. */
#ifndef SR_REPORT_SYMBOLS_H
#define SR_REPORT_SYMBOLS_H

#include "support/text.h"

#include <llvm-c/Core.h>

/* `ns::sum(int const*, unsigned long)` or `core::panicking::panic`. */
const char *sr_demangled(sr_arena *arena, const char *symbol);
/* The same without its scopes, generic arguments and parameters: `sum`. May be empty. */
const char *sr_last_identifier(sr_arena *arena, const char *symbol);

bool sr_is_from_rustc(LLVMValueRef function);

#endif
