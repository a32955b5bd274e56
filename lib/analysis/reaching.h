/* Reaching definitions for one location, on demand: the stores and loads whose value it still
 * holds. The location is what a plain load reads. */
#ifndef SR_ANALYSIS_REACHING_H
#define SR_ANALYSIS_REACHING_H

#include "analysis/program.h"

/* The value that the location holds just before `instruction` on every path, or null. `load` is
 * that instruction, or it reads a constant address and may be in any function. */
LLVMValueRef sr_available_value(sr_program *program, LLVMValueRef load, LLVMValueRef instruction);

/* Lists, path by path, the values that a load may read, which may be in its function's callers and
 * callees. Returns false if some path has none. */
bool sr_find_reaching(sr_program *program, LLVMValueRef load, sr_sources *sources);

/* Whether a load reads a global, or a field behind a parameter, as the caller left it. */
bool sr_reads_input(sr_program *program, LLVMValueRef load);
/* What such a load will read if its function is entered by `call`, or null. */
LLVMValueRef sr_input_at(sr_program *program, LLVMValueRef load, LLVMValueRef call);

/* Whether an instruction is a plain load or store of just the bytes that `load` reads. */
bool sr_is_same_location(const sr_program *program, LLVMValueRef load, LLVMValueRef instruction);

#endif
