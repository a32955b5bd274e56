/* What debug info calls a value, or the memory at an address. It only words reports: no decision
 * about the code may depend on it. */
#ifndef SR_REPORT_VARIABLES_H
#define SR_REPORT_VARIABLES_H

#include "report/places.h"

enum {
  /* Debug records looked at for one value: each inlined call that takes it adds one. */
  SR_MAX_BINDINGS = 32,
};

/* Of the variables that hold a value of `size` bytes, the one that the programmer knows best. */
sr_variable sr_variable_holding(sr_arena *arena, LLVMValueRef value, unsigned size);
/* The same, of those that are a container's member with this role. */
sr_variable sr_member_holding(sr_arena *arena, LLVMValueRef value, unsigned size, sr_role role);

/* The best name for the scalar at an offset from a pointer, by any variable that leads there. */
sr_variable sr_variable_behind(sr_arena *arena, LLVMValueRef pointer, sr_access access,
                               unsigned pointer_size);

/* How many inlined calls a debug location lies in. It may be null. */
unsigned sr_inline_depth(LLVMMetadataRef location);

#endif
