/* What a certificate says besides the IR: the invariants that its proofs used, for the verifier to
 * prove again, and the facts from outside the function, which it can only list. */
#ifndef SR_CERTIFY_HINTS_H
#define SR_CERTIFY_HINTS_H

#include "transform/certify/hint_lines.h"
#include "transform/edit/edits.h"

/* Sets `is_needed`. */
void sr_find_needed(sr_hinter *hints, const sr_edits *edits);
/* Writes what the analysis knows of the needed nodes, and the relations that its proofs used. */
void sr_write_hints(const sr_hinter *hints);

/* A guard tests one of its loads on behalf of all that read the same place. Writes that `early`
 * equals each load before it that has its address. */
void sr_write_reloads(const sr_hinter *hints, LLVMValueRef early);

#endif
