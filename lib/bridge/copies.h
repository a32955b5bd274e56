/* A copy of a function that stands alone, for certificates. There is no reasoning behind it. */
#ifndef SR_BRIDGE_COPIES_H
#define SR_BRIDGE_COPIES_H

#include <llvm-c/Core.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The name for the copy of an argument, block, instruction with a result, or global. */
typedef const char *sr_namer(void *context, LLVMValueRef original);

/* Copies a function into another module of its context, and declares there what it uses. Of the
 * metadata, only !range, !nonnull, !noundef and !fpmath are kept. The original stays as it was. */
LLVMValueRef sr_llvm_copy_function(LLVMModuleRef module, LLVMValueRef function, const char *name,
                                   sr_namer *namer, void *context);

#ifdef __cplusplus
}
#endif

#endif
