/* Verdicts that have been reached before, by a hash of the certificate, the verifier and the
 * solver. Whoever can write to the directory can forge them, so it is the user's and not the
 * build's. */
#ifndef SR_VERIFY_CACHE_H
#define SR_VERIFY_CACHE_H

#include "../files.h"
#include "judge.h"

typedef struct {
  const char *directory; /* null for no cache */
  const char *salt;
} cache;

/* `directory` is null for the user's cache. One that cannot be written only saves no time. */
cache open_cache(sr_arena *arena, const char *directory, const solver *by);

/* Null if there is no cache. */
const char *entry_for(sr_arena *arena, const cache *own, bytes certificate);
bool recall(sr_arena *arena, const char *entry, result_list *results);
void remember(sr_arena *arena, const char *entry, const result_list *results);

#endif
