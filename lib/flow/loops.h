/* The forest of natural loops. A cycle with several entries is not a loop here. */
#ifndef SR_FLOW_LOOPS_H
#define SR_FLOW_LOOPS_H

#include "flow/dominators.h"

typedef struct {
  sr_id header;
  sr_id parent;     /* SR_NONE for an outermost loop */
  uint32_t depth;   /* 1 for an outermost loop */
  uint32_t size;    /* this loop and those nested in it are the next `size` ids */
  sr_span blocks;   /* its own in reverse postorder, so the header is first; then nested loops' */
  bool irreducible; /* some cycle inside it, at any depth, has several entries */
} sr_loop;

typedef struct {
  sr_loop *at; /* in preorder of the forest; siblings by their headers' reverse postorder */
  uint32_t count;
  sr_id *innermost; /* by vertex; SR_NONE outside all loops */
  bool reducible;   /* every retreating edge goes to a dominator */
} sr_loops;

sr_loops sr_loops_build(sr_arena *arena, const sr_digraph *graph, const sr_dominators *tree);

static inline bool sr_loop_contains(const sr_loops *loops, sr_id loop, sr_id vertex) {
  return loops->innermost[vertex] - loop < loops->at[loop].size;
}

/* The loop that `vertex` heads, or SR_NONE. */
static inline sr_id sr_loop_headed_by(const sr_loops *loops, sr_id vertex) {
  sr_id loop = loops->innermost[vertex];
  return loop != SR_NONE && loops->at[loop].header == vertex ? loop : SR_NONE;
}

#endif
