#include "support/arena.h"

#include <stdalign.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
  CHUNK_BYTES = 60 * 1024,
  /* What the arenas of a function of several thousand instructions take. */
  LARGE_ANALYSIS_BYTES = 8 * 1024 * 1024,
};

struct sr_chunk {
  sr_chunk *next;
  size_t size;
  alignas(SR_ALIGNMENT) unsigned char bytes[];
};

__attribute__((weak)) _Noreturn void sr_out_of_memory(void) {
  (void)fputs("symrange: out of memory\n", stderr);
  abort();
}

/* glibc gives freed pages back to the system, and the next arena faults them in again. It keeps up
 * to twice the largest block that it has seen freed, so show it one. The block is never touched. */
void sr_keep_freed_pages(void) {
  void *volatile block = malloc(LARGE_ANALYSIS_BYTES);
  free(block);
}

void sr_arena_grow(sr_arena *arena, size_t bytes) {
  if (bytes > SIZE_MAX / 2) sr_out_of_memory();
  bytes = (bytes / SR_ALIGNMENT + 1) * SR_ALIGNMENT;
  sr_chunk *chunk = arena->spare;
  if (chunk && bytes <= chunk->size) {
    arena->spare = chunk->next;
  } else {
    size_t size = bytes > CHUNK_BYTES ? bytes : CHUNK_BYTES;
    chunk = malloc(sizeof *chunk + size);
    if (!chunk) sr_out_of_memory();
    chunk->size = size;
  }
  chunk->next = arena->chunk;
  *arena = (sr_arena){chunk, arena->spare, chunk->bytes, chunk->size};
}

void *sr_arena_alloc(sr_arena *arena, size_t count, size_t size) {
  size_t bytes;
  if (__builtin_mul_overflow(count, size, &bytes)) sr_out_of_memory();
  return memset(sr_arena_reserve(arena, bytes), 0, bytes);
}

sr_checkpoint sr_arena_mark(const sr_arena *arena) {
  return (sr_checkpoint){arena->chunk, arena->room};
}

void sr_arena_rewind(sr_arena *arena, sr_checkpoint mark) {
  while (arena->chunk != mark.chunk) {
    sr_chunk *chunk = arena->chunk;
    arena->chunk = chunk->next;
    if (chunk->size > CHUNK_BYTES) {
      free(chunk);
    } else {
      chunk->next = arena->spare;
      arena->spare = chunk;
    }
  }
  arena->room = mark.room;
  arena->next = mark.chunk ? mark.chunk->bytes + mark.chunk->size - mark.room : NULL;
}

void sr_arena_free(sr_arena *arena) {
  sr_arena_rewind(arena, (sr_checkpoint){0});
  while (arena->spare) {
    sr_chunk *chunk = arena->spare;
    arena->spare = chunk->next;
    free(chunk);
  }
}
