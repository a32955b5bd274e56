/* The code that finds out whether an assertion is false. The caller exempts poison. */
#ifndef SR_TRANSFORM_AUDIT_VIOLATION_H
#define SR_TRANSFORM_AUDIT_VIOLATION_H

#include "transform/audit/assertions.h"
#include "transform/audit/shadow.h"

/* A bit that is set if the claim does not hold at the builder's position. */
LLVMValueRef sr_build_violation(sr_shadows *shadows, const sr_assertion *claim);

/* A symbol's value, in its own width. A loop gets a 64-bit counter when it is first asked for. */
LLVMValueRef sr_symbol_value(sr_shadows *shadows, sr_id symbol);

#endif
