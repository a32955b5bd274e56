/* Relations across calls and through globals: preconditions, postconditions and invariants. */
#ifndef SR_ANALYSIS_CLAIMS_H
#define SR_ANALYSIS_CLAIMS_H

#include "analysis/program/program.h"

/* Whether sr_relate could tell the unit anything, or have use for what was asked of it. */
bool sr_may_relate(const sr_unit *unit);

/* Finds the relations that bear on the nodes asked about, and adds them to the analyses of the
 * `roots`. Call it once, after the last sr_propagate. */
void sr_relate(sr_program *program, sr_unit *const *roots, uint32_t count);

#endif
