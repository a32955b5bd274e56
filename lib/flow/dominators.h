/* The dominator tree, in near-linear time. */
#ifndef SR_FLOW_DOMINATORS_H
#define SR_FLOW_DOMINATORS_H

#include "flow/digraph.h"

typedef struct {
  sr_id *parent;  /* the immediate dominator; SR_NONE for the entry and unreachable vertices */
  sr_span order;  /* the reachable vertices in preorder; siblings are in reverse postorder */
  sr_id *first;   /* position in `order`; SR_NONE if unreachable */
  uint32_t *size; /* how many vertices it dominates, itself included; 0 if unreachable */
} sr_dominators;

sr_dominators sr_dominators_build(sr_arena *arena, const sr_digraph *graph);

/* Whether `a` dominates `b`, itself included. False if either is unreachable. */
static inline bool sr_dominates(const sr_dominators *tree, sr_id a, sr_id b) {
  return tree->first[b] - tree->first[a] < tree->size[a];
}

#endif
