/* Names for positions among a branch's successors, an operation's operands, and the nodes. */
#ifndef SR_TRANSFORM_EDIT_INDICES_H
#define SR_TRANSFORM_EDIT_INDICES_H

#include "ir/checks.h"

/* The successor that a conditional branch takes when its condition has this outcome. */
static inline unsigned sr_successor_index(bool outcome) { return outcome ? 0 : 1; }

static inline LLVMBasicBlockRef sr_passing_block(const sr_check *check) {
  return LLVMGetSuccessor(check->branch, sr_successor_index(check->passes_if));
}

static inline LLVMBasicBlockRef sr_failing_block(const sr_check *check) {
  return LLVMGetSuccessor(check->branch, sr_successor_index(!check->passes_if));
}

/* A switch's cases are the successors after this one. */
enum { SR_DEFAULT_SUCCESSOR = 0 };

/* Of two operands, the one that is not at `index`. */
static inline unsigned sr_other_index(unsigned index) { return 1 - index; }

/* The pair from an overflow intrinsic has two nodes: its result, and then its overflow bit. */
static inline sr_id sr_overflow_bit_of(sr_id result) { return result + 1; }

#endif
