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
#include "transform/versioning/junction.h"
#include "transform/versioning/plan.h"
#include "transform/versioning/writer.h"

typedef struct sr_gate {
  const sr_plan *plan;
  sr_arena *arena;
  sr_writer out;
  sr_junction header, slow;
  sr_junction *ways;          /* of a stretch. Its guard follows the last */
  sr_values state;            /* what the header's phis are at the guard */
  LLVMBasicBlockRef entry;    /* where the guard has passed */
  LLVMValueRef longest_span;  /* of a scan's present block */
  uint32_t probed;            /* its streams so far */
  LLVMValueRef *first_values; /* of those, by stream */
} sr_gate;

/* `before` jumps to `header`, and is the only way into the region. Adds to `edits` what the
 * region's loads become when the guard passes. */
sr_gate sr_write_gate(const sr_plan *plan, LLVMBasicBlockRef before, LLVMBasicBlockRef header,
                      sr_edits *edits);

/* Goes the slow way, with the gate's state, unless `condition` holds. */
void sr_guard_by(sr_gate *gate, LLVMValueRef condition);

/* Where the guard of a stretch starts. */
static inline const sr_junction *sr_resumption(const sr_gate *gate) {
  return &gate->ways[gate->plan->peels];
}

#endif
