/* Lists the user's functions in the plugin's own record, so that a report can tell a function that
 * has no checks from a name that is misspelt. */
#ifndef SR_REPORT_INVENTORY_H
#define SR_REPORT_INVENTORY_H

#include <llvm-c/Types.h>

/* Records the function, and those of the user that were inlined into it. */
void sr_record_function(LLVMValueRef function);

#endif
