/* What counts as a check: a conditional edge into code that only reports a failure. */
#ifndef SR_IR_CHECKS_H
#define SR_IR_CHECKS_H

#include "ir/graph.h"
#include "ir/metadata.h"

/* The call that reports the failure, if `successor` of a terminator is a failure path; else null.
 * Such a path runs straight to a call that does not return, or it is a detour through a sanitizer's
 * handler. */
LLVMValueRef sr_failure_call(LLVMValueRef terminator, unsigned successor);

/* Whether an instruction calls a handler of UBSan's that is not defined in this module. */
bool sr_calls_runtime_handler(LLVMValueRef instruction);

/* A walk over a function's edges into failure paths. Start it zeroed. */
typedef struct {
  LLVMValueRef terminator, failure;
  unsigned next; /* successor */
} sr_failure_walk;

/* Moves to the next such edge, if there is one. */
bool sr_next_failure(LLVMValueRef function, sr_failure_walk *walk);

static inline bool sr_has_checks(LLVMValueRef function) {
  return sr_next_failure(function, &(sr_failure_walk){0});
}

/* On the branches of a guard. */
#define SR_GUARD_METADATA "symrange.guard"
/* On the checks of the copy that runs when a guard fails. */
#define SR_SLOW_METADATA "symrange.slow"

static inline bool sr_is_slow_check(LLVMValueRef branch) {
  return sr_has_metadata(branch, SR_SLOW_METADATA);
}

/* A conditional branch with a failure path. */
typedef struct sr_check {
  LLVMValueRef branch, failure; /* `failure` is the reporting call */
  sr_id block, condition;
  bool passes_if;        /* the value of the condition that avoids the failure */
  bool fails_either_way; /* the other side does not return either */
} sr_check;

/* Whether a reachable block ends in a check. */
bool sr_check_at(const sr_graph *graph, sr_id block, sr_check *check);

/* Whether a block is the detour of a check that reports its failure and goes on. */
bool sr_is_handler_block(const sr_graph *graph, sr_id block);

#endif
