/* One run of `symrange verify`: its files, and what became of each. */
#ifndef SR_VERIFY_BATCH_H
#define SR_VERIFY_BATCH_H

#include "cache.h"

#include <stdio.h>

typedef struct {
  const char *path;
  const char *problem; /* why it is unreadable, or null */
  result_list results;
  bool is_recalled;
} job;

typedef struct {
  SR_VECTOR(job) jobs;
  unsigned totals[VERDICTS];
  unsigned unreadable, recalled; /* files */
} batch;

/* Gives the sources that are under the working directory by their paths from there. */
void shorten_sources(sr_arena *arena, batch *all);
void write_verdicts_as_text(FILE *out, const batch *all, bool lists_all);
void write_verdicts_as_json(FILE *out, const batch *all, const solver *by);

#endif
