/* Which functions a run works on, and how hard it tries. None of this bears on soundness. */
#ifndef SR_PLUGIN_EFFORT_H
#define SR_PLUGIN_EFFORT_H

#include "plugin/passes.h"
#include "transform/folding/fold.h"

/* Whether a pipeline leaves the function alone, because a profile shows that it hardly runs. One
 * that has promised to keep no checks is never left. */
bool sr_is_left_as_cold(LLVMValueRef function, const sr_run *run);

/* Whether the run may add code to the function to make it faster. */
bool sr_may_grow(LLVMValueRef function, const sr_run *run);

bool sr_seeks_dead_branches(const sr_run *run);
/* Whether the function has checks, or dead branches to seek. */
bool sr_has_goals(LLVMValueRef function, const sr_run *run);

/* How hard a run tries, unless it was asked for by name. */
sr_efforts sr_efforts_for(LLVMValueRef function, const sr_run *run);

#endif
