/* Optimisation remarks, under the pass name `symrange`. They cost nothing when they are off. */
#ifndef SR_REPORT_REMARKS_H
#define SR_REPORT_REMARKS_H

#include "analysis/prover/prover.h"
#include "bridge/remarks.h"

typedef enum {
  SR_REMOVED_CHECK,
  SR_REMOVED_PART, /* of a check's condition */
  SR_REMOVED_BRANCH,
  SR_REMOVED_CASE,
  SR_FOLDED_COMPARISON,
  SR_REMOVED_OVERFLOW_TEST,
  SR_SIMPLIFIED_VALUE,
} sr_removal;

/* Whether the host or the plugin's own record takes them. */
bool sr_wants_remarks(LLVMValueRef function);

/* Emits a remark as it is, about an instruction or a function. */
void sr_emit_plain_remark(sr_remark_kind kind, const char *name, LLVMValueRef where,
                          const sr_remark_part *parts, unsigned count);

/* Call it before the IR is edited. */
void sr_remark_removal(sr_analysis *analysis, sr_removal what, LLVMValueRef where,
                       const sr_proof *proof);

/* The same, for a proof of a condition's outcome. */
void sr_remark_outcome(sr_analysis *analysis, sr_removal what, LLVMValueRef where,
                       const sr_goal *goal, const sr_proof *proof);

void sr_remark_plain_call(sr_analysis *analysis, const sr_fortified *call, const sr_proof *proof);

/* Emits a remark about an instruction of the analysed function. It goes to the user's own line if
 * the instruction came from a system library, and its record gets the fields that all of ours have.
 */
void sr_emit_remark(sr_analysis *analysis, const sr_remark *remark, const sr_remark_part *parts,
                    unsigned count);

/* Says so if the analysis gave up on something for lack of steps. */
void sr_remark_budget(const sr_analysis *analysis);

#endif
