/* A source or IR file as a verified module. */
#ifndef SR_TOOL_MODULES_H
#define SR_TOOL_MODULES_H

#include <llvm-c/Core.h>
#include <stdbool.h>

/* Whether the name is that of IR, which is taken as it is, and not of source to compile. */
bool is_ir_name(const char *path);

/* Null, with a message, if it cannot be had. `flags` go to the compiler, and end with a null. */
LLVMModuleRef load_module(LLVMContextRef context, const char *path, char *const *flags);

#endif
