/* Removes the edges and blocks that edits have left dead. */
#ifndef SR_TRANSFORM_EDIT_PRUNE_H
#define SR_TRANSFORM_EDIT_PRUNE_H

#include "support/map.h"
#include "support/vector.h"

#include <llvm-c/Core.h>

typedef SR_VECTOR(LLVMBasicBlockRef) sr_block_list;

/* Set the arena and zero the rest. */
typedef struct {
  sr_arena *arena;
  sr_block_list stale; /* the blocks with phis that have lost an edge */
  sr_map is_stale;
} sr_pruner;

/* Notes that a block's phis may have an input too many. */
void sr_note_lost_edge(sr_pruner *pruner, LLVMBasicBlockRef target);
/* Folds branches on constants, deletes the blocks that nothing reaches, and mends the phis. */
void sr_prune(sr_pruner *pruner, LLVMValueRef function);

#endif
