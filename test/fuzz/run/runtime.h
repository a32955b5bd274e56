/* The external functions, as machine code calls them. */
#ifndef FZ_RUN_RUNTIME_H
#define FZ_RUN_RUNTIME_H

#include "run/world.h"

#include <stddef.h>

typedef uint64_t fz_entry(uint64_t, uint64_t, uint64_t, uint64_t, uint64_t, uint64_t);

typedef struct {
  const char *name;
  uintptr_t address;
} fz_external;

enum { FZ_MAX_EXTERNALS = 32 };

/* The one after the last has no name. */
fz_external fz_external_at(size_t index);
/* Calls `entry` with FZ_MAX_ARGUMENTS words. A fault ends the run as undefined. `heap` may be null.
 */
fz_outcome fz_enter_runtime(fz_entry *entry, const uint64_t *words, const void *heap);

#endif
