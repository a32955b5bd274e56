/* One trial: a module of cases goes through a pipeline, and each case must behave as before on
 * every input for which its behaviour was defined. */
#ifndef FZ_TRIAL_H
#define FZ_TRIAL_H

#include "host.h"

#include <stdbool.h>

typedef struct {
  const char *plugin; /* may be null */
  const char *pipeline;
  const char *target; /* null for this machine */
  bool jit;           /* run machine code as well as the interpreter */
} fz_setup;

typedef enum {
  FZ_PASSED,
  FZ_DIFFERS,     /* in result, side effects or failed check */
  FZ_NEW_UB,      /* or new poison in a result */
  FZ_FALSE_ALARM, /* from audit mode; the fact it asserts is false, or the assertion is */
  FZ_JIT_DIFFERS,
  FZ_NEW_SYMBOL,
  FZ_INVALID_IR,
  FZ_CRASHED,
  FZ_HUNG
} fz_verdict;

/* clang-format off */
typedef enum {
  FZ_CASES, FZ_INPUTS, FZ_LEFT_OUT, FZ_FIRED, FZ_CHECKS, FZ_REMOVED, FZ_VERSIONED,
  FZ_CASES_VERSIONED, FZ_ADDED, FZ_INTERPRETED, FZ_COMPILED, FZ_CROSS_COMPILED, FZ_EXCUSED,
  FZ_TALLIES
} fz_tally;
/* clang-format on */

typedef struct {
  fz_verdict verdict;
  uint64_t tallies[FZ_TALLIES];
  char details[1024]; /* of the first failure */
} fz_findings;

/* Whether `pipeline` holds one of LLVM's default pipelines, and so much that is not ours. */
bool fz_is_default_pipeline(const char *pipeline);
/* Runs the pipeline, verifies the result, and tallies what changed. */
void fz_transform_module(LLVMTargetMachineRef target, const fz_setup *setup, LLVMModuleRef module,
                         fz_findings *findings);
/* Changes `module`. `findings` must be zeroed. */
void fz_try(const fz_host *host, const fz_setup *setup, LLVMModuleRef module,
            fz_findings *findings);

#endif
