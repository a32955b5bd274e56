/* The checks of _FORTIFY_SOURCE. `__memcpy_chk(to, from, length, size)` and its family end the
 * program if length > size, and otherwise do what the plain function does. */
#ifndef SR_IR_FORTIFY_H
#define SR_IR_FORTIFY_H

#include "ir/checks.h"

/* Adds a call or invoke to the graph's list, if it is of the C library's own such function. */
void sr_note_fortified(sr_graph *graph, LLVMValueRef call, sr_id point);

const char *sr_plain_name_of(LLVMValueRef fortified_call);
/* False if the program has given the plain function's name to something of its own. */
bool sr_may_call_plainly(const sr_fortified *call);

/* A walk over the calls that report a failure: those of failure paths, then the fortified ones.
 * Start it zeroed. */
typedef struct {
  LLVMValueRef call;
  sr_failure_walk paths;
  bool is_past_paths;
} sr_check_walk;

bool sr_next_check_call(LLVMValueRef function, sr_check_walk *walk);

static inline bool sr_has_any_check(LLVMValueRef function) {
  return sr_next_check_call(function, &(sr_check_walk){0});
}

#endif
