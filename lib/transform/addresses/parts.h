/* Gives each part of a check a branch of its own. Code generators prefer to join the parts as bits,
 * which takes more instructions than branches that are never taken. */
#ifndef SR_TRANSFORM_ADDRESSES_PARTS_H
#define SR_TRANSFORM_ADDRESSES_PARTS_H

#include <llvm-c/Core.h>
#include <stdbool.h>

/* The branch is to go on if its condition is `passes_if`. With `only_selects`, just the select
 * forms of `and` and `or` are taken apart. Returns whether anything was. */
bool sr_branch_on_parts(LLVMValueRef branch, bool passes_if, bool only_selects);

#endif
