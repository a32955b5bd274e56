/* A directed graph on the vertices 0 .. count - 1, and its depth-first order. */
#ifndef SR_FLOW_DIGRAPH_H
#define SR_FLOW_DIGRAPH_H

#include "support/vector.h"

#include <stdbool.h>

typedef struct {
  sr_id from, to;
} sr_edge;

typedef struct {
  const sr_id *at;
  uint32_t count;
} sr_span;

/* Vertex 0 is the entry. Duplicate edges and self loops are allowed. */
typedef struct {
  uint32_t count;
  sr_span *successors, *predecessors; /* by vertex, in the order that the edges were given */
  sr_span order;                      /* the reachable vertices in reverse postorder */
  sr_id *rank;                        /* position in `order`; SR_NONE if unreachable */
  sr_span preorder;                   /* the reachable vertices as the same search found them */
  sr_id *found_from;                  /* by vertex, its parent in that search, or SR_NONE */
} sr_digraph;

sr_digraph sr_digraph_build(sr_arena *arena, uint32_t count, const sr_edge *edges,
                            uint32_t edge_count);

/* Whether an edge between reachable vertices goes back in the order. Every cycle has one. */
static inline bool sr_is_retreating(const sr_digraph *graph, sr_id from, sr_id to) {
  return graph->rank[to] <= graph->rank[from];
}

#endif
