/* Reaching definitions for one location, on demand: the stores and loads whose value it still
 * holds. The location is what a plain load reads. */
#ifndef SR_ANALYSIS_REACHING_H
#define SR_ANALYSIS_REACHING_H

#include "analysis/program/program.h"

/* The value that the location holds just before `instruction` on every path, or null. `load` is
 * that instruction, or it reads a constant address and may be in any function. */
LLVMValueRef sr_available_value(sr_program *program, LLVMValueRef load, LLVMValueRef instruction);

/* Lists, path by path, the values that a load may read, which may be in its function's callers and
 * callees. Returns false if some path has none. */
bool sr_find_reaching(sr_program *program, LLVMValueRef load, sr_sources *sources);

/* What one search of a load's own function tells. */
typedef struct {
  LLVMValueRef value;  /* as from sr_available_value */
  bool is_input;       /* it reads a global, or a field behind a parameter, as the caller left it */
  bool may_be_reached; /* sr_find_reaching is worth a try */
} sr_origin;

sr_origin sr_find_origin(sr_program *program, LLVMValueRef load);
/* What an input will read if its function is entered by `call`, or null. */
LLVMValueRef sr_input_at(sr_program *program, LLVMValueRef load, LLVMValueRef call);

/* Whether an instruction is a plain load or store of just the bytes that `load` reads. */
bool sr_is_same_location(const sr_program *program, LLVMValueRef load, LLVMValueRef instruction);

#endif
