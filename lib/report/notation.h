/* Ranges as text. docs/ranges.md explains the notation. */
#ifndef SR_REPORT_NOTATION_H
#define SR_REPORT_NOTATION_H

#include "analysis/ranges/transfer.h"
#include "report/names.h"
#include "support/text.h"

/* The reading that says more of a constant range. */
sr_reading sr_shown_reading(const sr_node *node, const sr_range *range);

/* `7`, `[0 : 255]`, `[-3 : smax]`, `[4 : 20] step 4`, `[0.5 : inf] or nan`, `any` or `none`. */
void sr_add_range_text(sr_text *text, const sr_node *node, const sr_range *range);

/* A version's constant range, followed by its symbolic ones. */
void sr_add_version_text(sr_text *text, sr_analysis *analysis, sr_names *names, sr_id version);

#endif
