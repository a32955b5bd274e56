/* A *resume block* is one at which an iteration of a versioned loop can start. Each has a phi for
 * every phi of the loop's header, in the same order, so an edge can be moved from one to another.
 */
#ifndef SR_VERSIONING_RESUME_BLOCK_H
#define SR_VERSIONING_RESUME_BLOCK_H

#include "ir/calls.h"

typedef struct {
  LLVMBasicBlockRef block;
  sr_values phis;
} sr_resume_block;

/* A header, or a copy of one, with the phis that it has. */
sr_resume_block sr_resume_block_of(sr_arena *arena, LLVMBasicBlockRef header);

/* A new block that jumps to `next` with its own phis. Nothing leads to it yet. */
sr_resume_block sr_new_resume_block(sr_arena *arena, const sr_resume_block *next, const char *name);

/* Adds a phi without inputs to any block. It is in no resume block's list. */
LLVMValueRef sr_new_phi(LLVMBasicBlockRef block, LLVMTypeRef type, const char *name);

/* The values that a resume block's phis take from `source`. */
sr_values sr_inputs_from(sr_arena *arena, const sr_resume_block *resume, LLVMBasicBlockRef source);

/* Gives the phis their inputs for one new edge. */
void sr_add_inputs(const sr_resume_block *resume, LLVMBasicBlockRef source, sr_values values);

/* Leads the edges from `source` to `from`, if there are any, to `to` instead. */
void sr_move_edges(sr_arena *arena, LLVMBasicBlockRef source, const sr_resume_block *from,
                   const sr_resume_block *to);

/* Ends the builder's block with a branch that goes on if `condition` holds, and else enters
 * `otherwise` with `values`. The builder goes on too. Returns the branch. */
LLVMValueRef sr_leave_unless(LLVMBuilderRef builder, LLVMValueRef condition,
                             const sr_resume_block *otherwise, sr_values values);

#endif
