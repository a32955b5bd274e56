/* Gives each part of a check a branch of its own. Code generators prefer to join the parts as bits,
 * which takes more instructions than branches that are never taken. */
#ifndef SR_TRANSFORM_ADDRESSES_PARTS_H
#define SR_TRANSFORM_ADDRESSES_PARTS_H

#include <llvm-c/Core.h>
#include <stdbool.h>

/* Which forms of `and` and `or` are taken apart: all, or just those written as a select. */
typedef enum { SR_SPLIT_ALL, SR_SPLIT_SELECTS } sr_split_forms;

/* The branch is to go on if its condition is `passes_if`. Returns whether it was split. */
bool sr_branch_on_parts(LLVMValueRef branch, bool passes_if, sr_split_forms forms);

#endif
