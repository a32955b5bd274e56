/* Runs a trial in a child process, so that a crash or a hang is a verdict like any other. */
#ifndef FZ_ISOLATE_H
#define FZ_ISOLATE_H

#include "generate/family.h"
#include "trial.h"

#include <stddef.h>

/* The cases in the file at `path`, or if that is null, those for `count` seeds from `seed` on. */
typedef struct {
  const char *path;
  uint64_t seed, count;
  fz_family family;
} fz_source;

static inline fz_source fz_half(fz_source source, bool second) {
  uint64_t half = source.count / 2;
  return second ? (fz_source){NULL, source.seed + half, source.count - half, source.family}
                : (fz_source){NULL, source.seed, half, source.family};
}

LLVMModuleRef fz_load(const fz_host *host, fz_source source);
fz_findings fz_try_isolated(const fz_host *host, const fz_setup *setup, fz_source source);
/* Shrinks the module at `path` in place with llvm-reduce, keeping its verdict. `self` is the path
 * of this program. False if llvm-reduce failed. */
bool fz_reduce(const char *self, const fz_setup *setup, const char *path, fz_verdict verdict);
const char *fz_verdict_name(fz_verdict verdict);

#endif
