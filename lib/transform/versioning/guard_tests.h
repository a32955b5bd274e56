/* Writes a guard's tests before its region. */
#ifndef SR_VERSIONING_GUARD_TESTS_H
#define SR_VERSIONING_GUARD_TESTS_H

#include "transform/edit/edits.h"
#include "transform/versioning/guard_branch.h"

/* `before` jumps to `header`, and is the only entry into the region. Adds to `edits` what the
 * region's loads become when the guard passes. */
sr_guard_code sr_write_guard(const sr_plan *plan, LLVMBasicBlockRef before,
                             LLVMBasicBlockRef header, sr_edits *edits);

/* Where the guard of a stretch starts. */
static inline const sr_resume_block *sr_guard_start(const sr_guard_code *code) {
  return &code->starts[code->plan->peels];
}

#endif
