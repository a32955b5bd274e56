/* Which shields each run in a pipeline puts up. A pass that was asked for by name puts up none. */
#ifndef SR_PLUGIN_SHIELDING_H
#define SR_PLUGIN_SHIELDING_H

#include "plugin/passes.h"
#include "transform/edit/edits.h"

/* sr_apply_edits, with the shields that the edits call for. `graph` is the function's, or null. */
bool sr_apply_shielded(LLVMValueRef function, const sr_graph *graph, const sr_edits *edits,
                       sr_certificate *certificate, const sr_run *run);

/* Call it when a late run has changed a function in another way. sr_pass_shield then acts. */
void sr_note_late_change(LLVMValueRef function, const sr_run *run);

/* Puts up those that the early edits of inlined callees call for, and of the early module pass.
 * Returns whether there were any. */
bool sr_put_up_pending_shields(LLVMValueRef function, const sr_run *run);

#endif
