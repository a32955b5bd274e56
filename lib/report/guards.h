/* Remarks on versioning: each guard, or why a loop has none. Call them before the IR is edited. */
#ifndef SR_REPORT_GUARDS_H
#define SR_REPORT_GUARDS_H

#include "analysis/guards/scan.h"

typedef struct {
  enum {
    SR_NO_BOUNDS,
    SR_NOT_WORTH_IT,
    SR_NOT_COPYABLE,
    SR_TOO_LARGE,
    SR_COLD,
    SR_COLD_IN_PROFILE
  } cause;
  sr_id obstacle; /* a node that has no bounds, or SR_NONE */
} sr_refusal;

/* `scan` may be null. */
void sr_remark_guard(const sr_guard *guard, const sr_scan *scan);
void sr_remark_no_guard(sr_analysis *analysis, sr_id loop, sr_refusal refusal);

#endif
