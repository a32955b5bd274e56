/* Reaching definitions for one location, on demand: the stores and loads whose value it still
 * holds.
 */
#ifndef SR_ANALYSIS_REACHING_H
#define SR_ANALYSIS_REACHING_H

#include "analysis/program.h"

/* The location is what the plain load `sample` reads. It is either `instruction` itself, or a load
 * from a constant address in any function. */

/* The value that the location holds just before `instruction` on every path, or null. */
LLVMValueRef sr_available_value(sr_program *program, LLVMValueRef sample, LLVMValueRef instruction);

/* Lists, path by path, the values that a load may read. Returns false if some path has none. */
bool sr_find_reaching(sr_program *program, LLVMValueRef load, sr_sources *sources);

/* Whether an instruction is a plain load or store of just the bytes that `sample` reads. */
bool sr_is_same_location(const sr_program *program, LLVMValueRef sample, LLVMValueRef instruction);

#endif
