/* Constant ranges through memory and across calls. */
#ifndef SR_ANALYSIS_PROPAGATE_H
#define SR_ANALYSIS_PROPAGATE_H

#include "analysis/program/program.h"

/* Branches are the defensive ones, and come on top of the checks. */
typedef enum { SR_FOR_NOTHING, SR_FOR_CHECKS, SR_FOR_BRANCHES, SR_FOR_ALL_VALUES } sr_demand;

/* Solves for every argument, load and call, in any function, that those values of the unit depend
 * on. Each is added to its unit's `asked`, and declares its range or becomes a copy. */
void sr_propagate(sr_program *program, sr_unit *unit, sr_demand demand);

/* By node, whether a question about it rests on a fact that the function's own analysis would lack.
 * Null if there is no such fact. */
const bool *sr_find_informed(sr_program *program, sr_unit *unit);

#endif
