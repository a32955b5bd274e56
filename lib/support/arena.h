/* A pool of zeroed memory that is freed in one call, or back to a checkpoint. */
#ifndef SR_SUPPORT_ARENA_H
#define SR_SUPPORT_ARENA_H

#include <stddef.h>

typedef struct sr_chunk sr_chunk;

/* A zeroed sr_arena is empty and ready. */
typedef struct {
  sr_chunk *chunk; /* the chunk being filled; it links to the full ones */
  sr_chunk *spare; /* chunks given back by sr_arena_rewind */
  size_t used;
} sr_arena;

typedef struct {
  sr_chunk *chunk;
  size_t used;
} sr_checkpoint;

/* Zeroed room for `count` items, aligned for any type. Never null: aborts when memory runs out. */
void *sr_arena_alloc(sr_arena *arena, size_t count, size_t size);
/* The same, but not zeroed. */
void *sr_arena_reserve(sr_arena *arena, size_t bytes);
sr_checkpoint sr_arena_mark(const sr_arena *arena);
/* Frees all that was allocated since `mark`. */
void sr_arena_rewind(sr_arena *arena, sr_checkpoint mark);
void sr_arena_free(sr_arena *arena);

#define SR_NEW(arena, type, count) ((type *)sr_arena_alloc(arena, count, sizeof(type)))

#endif
