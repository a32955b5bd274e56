/* Which branches, of those that are no checks, are worth a search. Most branches go both ways, and
 * a search that fails is the dearest kind, so two cheap tests pick the few that may be dead. */
#ifndef SR_IR_BRANCHES_H
#define SR_IR_BRANCHES_H

#include "ir/essa.h"

/* A branch is *defensive* if it compares numbers, and on one side gives up: it returns at once, or
 * does no more than make a call. Returns a bit for each value of the condition that avoids such a
 * side, false in bit 0; or 0 for any other terminator, a check included. */
unsigned sr_usual_outcomes(LLVMValueRef terminator);

bool sr_has_defensive_branches(LLVMValueRef function);

/* Whether some comparison in a condition has no *free* input: one that no test, mask or other
 * operand constrains, and that could therefore tip it either way. */
bool sr_compares_related_values(const sr_essa *essa, sr_id condition, sr_id point);

#endif
