/* Differences and quotients of two floats whose order a dominating test has shown. */
#ifndef SR_ANALYSIS_RATIOS_H
#define SR_ANALYSIS_RATIOS_H

#include "domain/real.h"
#include "ir/essa.h"

/* Narrows `range`, that of an SR_FSUB or SR_FDIV whose operands lie in `a` and `b`. */
void sr_bound_by_order(const sr_essa *essa, const sr_node *node, const sr_real *a, const sr_real *b,
                       sr_real *range);

#endif
