/* Writes a guard before its region:
 *
 *   trip tests ------------------------------.
 *   ways[0] ... ways[peels]   (a stretch)    |
 *   tests, and the loads that wait for them -+-> slow -.
 *   header <-------------------------------------------'
 *
 * Both ways still lead into the one region, so the function does what it did. */
#ifndef SR_VERSIONING_GATE_H
#define SR_VERSIONING_GATE_H

#include "transform/edit/edits.h"
#include "transform/versioning/guard_branch.h"

/* `before` jumps to `header`, and is the only way into the region. Adds to `edits` what the
 * region's loads become when the guard passes. */
sr_gate sr_write_gate(const sr_plan *plan, LLVMBasicBlockRef before, LLVMBasicBlockRef header,
                      sr_edits *edits);

/* Where the guard of a stretch starts. */
static inline const sr_junction *sr_resumption(const sr_gate *gate) {
  return &gate->ways[gate->plan->peels];
}

#endif
