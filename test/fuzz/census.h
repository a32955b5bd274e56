/* Counts what a module holds, so that a run in which the passes did nothing shows. */
#ifndef FZ_CENSUS_H
#define FZ_CENSUS_H

#include <llvm-c/Core.h>
#include <stdbool.h>

typedef struct {
  unsigned checks; /* reachable, and not on a constant */
  unsigned instructions;
  unsigned loops;           /* targets of retreating edges */
  unsigned versioned_cases; /* those with a loop that the plugin marked as a copy */
} fz_census;

fz_census fz_take_census(LLVMModuleRef module);
/* Whether `block` calls a failure handler, itself or through the block that it jumps to. */
bool fz_is_failure(LLVMBasicBlockRef block);

#endif
