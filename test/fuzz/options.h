/* The command line of symrange-fuzz. */
#ifndef FZ_OPTIONS_H
#define FZ_OPTIONS_H

#include "generate/family.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct {
  uint64_t seed, count;
  uint64_t jit_percent, reduce, max_failures;
  const char *plugin, *pipeline, *findings;
  fz_family family;
  const char *target; /* a triple to compile for, in place of running */
  const char *path;   /* a module to run in place of generated cases */
  const char *expect; /* the verdict that counts as success */
  bool print;
} fz_options;

/* Exits on a bad option, and after --help. */
fz_options fz_parse_options(int count, char **arguments);

#endif
