/* Why a check stays. The cause is a diagnosis for a person, never a basis for changing code. */
#ifndef SR_REPORT_EXPLAIN_H
#define SR_REPORT_EXPLAIN_H

#include "bridge/bridge.h"
#include "report/sites.h"

typedef struct {
  const char *kind; /* one word for tools; docs/remarks.md lists them */
  const char *text;
} sr_cause;

typedef struct {
  const char *needs, *known; /* `known` may be empty */
  sr_cause cause;
} sr_explanation;

/* Spends steps and adds to what is memoised, so give it an analysis that decides nothing. */
sr_explanation sr_explain(sr_analysis *analysis, sr_host *host, const sr_site *site);

#endif
