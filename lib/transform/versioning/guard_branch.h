/* A guard that is being written, and the branch by which each of its tests leaves for the slow
 * copy. guard_tests.c and guard_scan.c both write their tests through this. */
#ifndef SR_VERSIONING_GUARD_BRANCH_H
#define SR_VERSIONING_GUARD_BRANCH_H

#include "transform/versioning/guard_values.h"
#include "transform/versioning/plan.h"
#include "transform/versioning/resume_block.h"

/* The IR of a guard, as far as it has been written. */
typedef struct {
  const sr_plan *plan;
  sr_arena *arena;
  sr_writer out;
  sr_resume_block header, slow;
  sr_resume_block *starts;    /* of a stretch: one for each peeled iteration, then the guard's */
  sr_values state;            /* what the header's phis are at the guard */
  LLVMBasicBlockRef entry;    /* where the guard has passed */
  LLVMValueRef longest_span;  /* of a scan's present block */
  uint32_t probed;            /* how many of the scan's streams have had their first value tested */
  LLVMValueRef *first_values; /* of those, by stream */
} sr_guard_code;

/* Branches to the slow copy, with the values in `state`, unless `condition` holds. */
void sr_go_slow_unless(sr_guard_code *code, LLVMValueRef condition);

/* The same for a trip test, which short loops are expected to fail. */
void sr_go_slow_unless_long(sr_guard_code *code, LLVMValueRef condition);

#endif
