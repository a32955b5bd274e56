/* Audit mode: asserts at run time what the analysis concluded, in place of acting on it. */
#ifndef SR_TRANSFORM_AUDIT_AUDIT_H
#define SR_TRANSFORM_AUDIT_AUDIT_H

#include "transform/edit/edits.h"

typedef enum {
  /* Only the edits' outcomes that poison cannot touch. It leaves the values and flags alone, so it
   * suits a function that will be analysed again. */
  SR_AUDIT_OUTCOMES,
  /* Also ranges and relations. The function is marked, and is not audited or optimised again. */
  SR_AUDIT_EVERYTHING,
} sr_audit_depth;

bool sr_is_audited(LLVMValueRef function);

/* Call it in place of sr_apply_edits. Returns whether it changed the function. */
bool sr_audit(sr_analysis *analysis, const sr_edits *edits, sr_audit_depth depth);

#endif
