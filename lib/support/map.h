/* A hash map from 64-bit keys to ids. It cannot be iterated, so nothing depends on hash order. */
#ifndef SR_SUPPORT_MAP_H
#define SR_SUPPORT_MAP_H

#include "support/vector.h"

typedef struct {
  uint64_t key;
  uint32_t successor; /* the id plus one; zero in a free slot */
} sr_map_slot;

/* A zeroed sr_map is empty. */
typedef struct {
  sr_map_slot *slots;
  uint32_t count, capacity;
} sr_map;

/* The id stored under `key`, or SR_NONE. */
sr_id sr_map_get(const sr_map *map, uint64_t key);
/* Stores `id`, which is not SR_NONE, in place of any earlier one. */
void sr_map_put(sr_arena *arena, sr_map *map, uint64_t key, sr_id id);

static inline uint64_t sr_pair_key(uint32_t high, uint32_t low) {
  return (uint64_t)high << 32 | low;
}

static inline uint64_t sr_pointer_key(const void *pointer) { return (uintptr_t)pointer; }

/* Folds one more word into a key. */
static inline uint64_t sr_mix(uint64_t key, uint64_t word) {
  key = (key ^ word) * 0x9e3779b97f4a7c15U;
  return key ^ key >> 32;
}

static inline uint64_t sr_hash_text(uint64_t hash, const char *text) {
  do hash = sr_mix(hash + 1, (unsigned char)*text);
  while (*text++);
  return hash;
}

#endif
