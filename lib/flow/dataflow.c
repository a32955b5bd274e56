#include "flow/dataflow.h"

/* The positions in a sweep whose vertices wait for their transfer, as a bit set. */
typedef struct {
  uint64_t *words;
  uint32_t word_count, count;
} worklist;

static void add(worklist *work, uint32_t position) {
  uint64_t *word = &work->words[position / 64], bit = (uint64_t)1 << position % 64;
  work->count += !(*word & bit);
  *word |= bit;
}

/* Removes the first position at or after `from`, or else starts the next sweep. Not when empty. */
static uint32_t take(worklist *work, uint32_t from) {
  uint32_t index = from / 64;
  uint64_t bits = work->words[index] & UINT64_MAX << from % 64;
  while (!bits) {
    if (++index == work->word_count) index = 0;
    bits = work->words[index];
  }
  work->words[index] ^= bits & -bits;
  work->count--;
  return index * 64 + (uint32_t)__builtin_ctzll(bits);
}

/* Maps a rank to its position in a sweep, and back. */
static uint32_t orient(const sr_digraph *graph, sr_direction direction, uint32_t rank) {
  return direction == SR_FORWARD ? rank : graph->order.count - 1 - rank;
}

void sr_dataflow_solve(sr_arena *arena, const sr_digraph *graph, sr_direction direction,
                       sr_transfer *transfer, void *context) {
  const sr_span *downstream = direction == SR_FORWARD ? graph->successors : graph->predecessors;
  worklist work = {.word_count = graph->order.count / 64 + 1};
  work.words = SR_NEW(arena, uint64_t, work.word_count);
  for (uint32_t position = 0; position < graph->order.count; position++) add(&work, position);
  for (uint32_t position = 0; work.count; position++) {
    position = take(&work, position);
    sr_id vertex = graph->order.at[orient(graph, direction, position)];
    if (!transfer(context, vertex)) continue;
    for (uint32_t i = 0; i < downstream[vertex].count; i++) {
      sr_id rank = graph->rank[downstream[vertex].at[i]];
      if (rank != SR_NONE) add(&work, orient(graph, direction, rank));
    }
  }
}
