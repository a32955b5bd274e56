/* The IR of a certificate, and its file. */
#ifndef SR_CERTIFY_LISTING_H
#define SR_CERTIFY_LISTING_H

#include "support/text.h"

#include <llvm-c/Core.h>

/* The names of a function's two copies. No label is spelt like either. */
#define SR_BEFORE "edited"
#define SR_AFTER "edited_after"

/* Adds the module with its two copies as one, in which lines that differ are marked - and +.
 * Returns whether any do. */
bool sr_add_listing(sr_text *text, LLVMModuleRef module);

/* Writes a file that is named after the function and the content, and appears all at once. So any
 * number of compilers and threads may share the directory. A failure is an error of the build. */
void sr_store_certificate(sr_text *text, const char *directory, LLVMValueRef function);

#endif
