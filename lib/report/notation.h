/* Ranges as text. docs/ranges.md explains the notation. */
#ifndef SR_REPORT_NOTATION_H
#define SR_REPORT_NOTATION_H

#include "analysis/ranges/transfer.h"
#include "domain/bounds.h"
#include "report/names.h"
#include "support/text.h"

/* The reading that says more of a constant range. */
sr_reading sr_shown_reading(const sr_node *node, const sr_range *range);

/* An end that is near a limit of a wide type is written from there: `smax - 5`. */
void sr_add_end_text(sr_text *text, sr_int end, unsigned width);

/* `7`, `[0 : 255]`, `[-3 : smax]`, `[4 : 20] step 4`, `[0.5 : inf] or nan`, `any` or `none`. */
void sr_add_range_text(sr_text *text, const sr_node *node, const sr_range *range);

/* `n - 1` or `min(n, max(k, 0))`. A lower bound is written as one, with the signs put back. */
void sr_add_bound_text(sr_text *text, sr_names *names, sr_bound bound, sr_side side);

#endif
