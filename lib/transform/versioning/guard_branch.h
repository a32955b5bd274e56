/* A guard that is being written, and the branch by which each of its tests leaves for the slow
 * copy. gate.c and blocks.c both write their tests through this. */
#ifndef SR_VERSIONING_GUARD_BRANCH_H
#define SR_VERSIONING_GUARD_BRANCH_H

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

/* Goes the slow way, with the gate's state, unless `condition` holds. */
void sr_guard_by(sr_gate *gate, LLVMValueRef condition);

/* The same for a trip test, which short loops are expected to fail. */
void sr_guard_by_trips(sr_gate *gate, LLVMValueRef condition);

#endif
