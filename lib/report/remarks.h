/* Optimisation remarks, under the pass name `symrange`. They cost nothing when they are off. */
#ifndef SR_REPORT_REMARKS_H
#define SR_REPORT_REMARKS_H

#include "analysis/prover.h"

typedef enum {
  SR_REMOVED_CHECK,
  SR_REMOVED_PART, /* of a check's condition */
  SR_REMOVED_BRANCH,
  SR_REMOVED_CASE,
  SR_FOLDED_COMPARISON,
  SR_REMOVED_OVERFLOW_TEST,
  SR_SIMPLIFIED_VALUE,
} sr_removal;

/* Call it before the IR is edited. */
void sr_remark_removal(sr_analysis *analysis, sr_removal what, LLVMValueRef where,
                       const sr_proof *proof);

/* Says so if the analysis gave up on something for lack of steps. */
void sr_remark_budget(const sr_analysis *analysis);

#endif
