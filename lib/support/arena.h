/* A pool of zeroed memory that is freed in one call, or back to a checkpoint. */
#ifndef SR_SUPPORT_ARENA_H
#define SR_SUPPORT_ARENA_H

#include <stddef.h>

/* Enough for any type. Every chunk's room is a multiple of it. */
enum { SR_ALIGNMENT = 16 };

typedef struct sr_chunk sr_chunk;

/* A zeroed sr_arena is empty and ready. */
typedef struct {
  sr_chunk *chunk;     /* the chunk being filled; it links to the full ones */
  sr_chunk *spare;     /* chunks given back by sr_arena_rewind */
  unsigned char *next; /* in `chunk` */
  size_t room;
} sr_arena;

typedef struct {
  sr_chunk *chunk;
  size_t room;
} sr_checkpoint;

/* Says so and aborts. A program may define its own instead. */
_Noreturn void sr_out_of_memory(void);

/* Starts a chunk with more than `bytes` of room. */
void sr_arena_grow(sr_arena *arena, size_t bytes);

/* Room that is aligned for any type, and not zeroed. Never null. */
static inline void *sr_arena_reserve(sr_arena *arena, size_t bytes) {
  if (bytes >= arena->room) sr_arena_grow(arena, bytes);
  bytes = (bytes + SR_ALIGNMENT - 1) / SR_ALIGNMENT * SR_ALIGNMENT;
  arena->room -= bytes;
  arena->next += bytes;
  return arena->next - bytes;
}

/* Call it once before many arenas come and go, so that they reuse each other's pages. */
void sr_keep_freed_pages(void);

/* Zeroed room for `count` items. */
void *sr_arena_alloc(sr_arena *arena, size_t count, size_t size);
sr_checkpoint sr_arena_mark(const sr_arena *arena);
/* Frees all that was allocated since `mark`. */
void sr_arena_rewind(sr_arena *arena, sr_checkpoint mark);
void sr_arena_free(sr_arena *arena);

#define SR_NEW(arena, type, count) ((type *)sr_arena_alloc(arena, count, sizeof(type)))

#endif
