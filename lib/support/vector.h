/* Growable arrays in an arena. A zeroed vector is empty. Growing moves the items. */
#ifndef SR_SUPPORT_VECTOR_H
#define SR_SUPPORT_VECTOR_H

#include "support/arena.h"

#include <stdint.h>
#include <string.h>

/* Blocks, nodes, symbols and the like are dense indices into side arrays. */
typedef uint32_t sr_id;
#define SR_NONE UINT32_MAX

#define SR_VECTOR(type)                                                                            \
  struct {                                                                                         \
    type *at;                                                                                      \
    uint32_t count, capacity;                                                                      \
  }

typedef SR_VECTOR(sr_id) sr_ids;

static inline void *sr_vector_grow(sr_arena *arena, void *items, uint32_t *capacity, size_t size) {
  uint32_t old = *capacity;
  /* Large vectors grow faster: room that is never written costs no memory, but copies do. */
  enum { LARGE = 4096 };
  *capacity = old ? (old < LARGE ? 2 : 4) * old : 4;
  void *moved = sr_arena_reserve(arena, *capacity * size);
  return items ? memcpy(moved, items, old * size) : moved;
}

/* Appends an item, whose expression must not itself change the vector. */
#define SR_PUSH(arena, vector, ...)                                                                \
  do {                                                                                             \
    if (!(vector).at || (vector).count == (vector).capacity)                                       \
      (vector).at = sr_vector_grow(arena, (vector).at, &(vector).capacity, sizeof *(vector).at);   \
    (vector).at[(vector).count] = (__VA_ARGS__);                                                   \
    (vector).count++;                                                                              \
  } while (0)

/* Gives an empty vector room for so many items, which saves the copies of growing to that. */
#define SR_RESERVE(arena, vector, items)                                                           \
  do {                                                                                             \
    (vector).capacity = (items);                                                                   \
    (vector).at = sr_arena_reserve(arena, (vector).capacity * sizeof *(vector).at);                \
  } while (0)

#define SR_POP(vector) ((vector).at[--(vector).count])
#define SR_LAST(vector) ((vector).at[(vector).count - 1])
#define SR_COUNT(array) (sizeof(array) / sizeof *(array))

/* An array of `count` ids, all SR_NONE. */
static inline sr_id *sr_new_ids(sr_arena *arena, size_t count) {
  return memset(SR_NEW(arena, sr_id, count), 0xff, count * sizeof(sr_id));
}

/* The position of `id` in `ids`, or SR_NONE. */
static inline sr_id sr_ids_find(const sr_ids *ids, sr_id id) {
  for (uint32_t i = 0; i < ids->count; i++)
    if (ids->at[i] == id) return i;
  return SR_NONE;
}

#endif
