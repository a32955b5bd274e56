/* What a load may read from a tracked object, whatever the order of its writes. */
#ifndef SR_ANALYSIS_CONTENTS_H
#define SR_ANALYSIS_CONTENTS_H

#include "analysis/program/objects.h"

/* Lists the stored values that the load may read, and joins into `*constants` what it may read from
 * initializers and constant writes. Returns false if it may read anything else: part of a store, or
 * a local that was never written. */
bool sr_find_contents(sr_program *program, LLVMValueRef load, sr_sources *stored,
                      sr_interval *constants);

/* Joins into `*values` what a load of `type` reads from a constant at any of the offsets. */
void sr_read_constants(sr_program *program, LLVMValueRef constant, LLVMTypeRef type,
                       sr_offsets offsets, sr_interval *values);

#endif
