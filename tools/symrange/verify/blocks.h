/* The blocks of a function that can be reached, in reverse postorder, with their dominators. */
#ifndef SR_VERIFY_BLOCKS_H
#define SR_VERIFY_BLOCKS_H

#include "support/map.h"

#include <llvm-c/Core.h>
#include <stdbool.h>

typedef struct {
  LLVMBasicBlockRef ref;
  sr_ids sources;      /* its predecessors, each once */
  sr_id dominator;     /* the immediate one; the entry has itself */
  bool closes_cycle;   /* some source is not earlier in the order */
  bool is_irreducible; /* and some such source is not dominated by it */
} block;

typedef struct {
  block *at;
  uint32_t count;
  sr_map ids;
} blocks;

blocks find_blocks(sr_arena *arena, LLVMValueRef function);

/* SR_NONE if it cannot be reached. */
static inline sr_id block_id(const blocks *all, LLVMBasicBlockRef ref) {
  return sr_map_get(&all->ids, sr_pointer_key(ref));
}

/* The block of an instruction, and the entry for any other value. */
static inline sr_id home_of(const blocks *all, LLVMValueRef value) {
  return LLVMIsAInstruction(value) ? block_id(all, LLVMGetInstructionParent(value)) : 0;
}

/* A block dominates itself. */
bool dominates(const blocks *all, sr_id a, sr_id b);
/* Whether a value has been computed whenever the instruction is reached. */
bool is_computed_before(const blocks *all, LLVMValueRef value, LLVMValueRef instruction);

#endif
