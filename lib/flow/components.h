/* Strongly connected components of a graph that is discovered on demand (Tarjan). */
#ifndef SR_FLOW_COMPONENTS_H
#define SR_FLOW_COMPONENTS_H

#include "flow/digraph.h"

/* Set the first four fields and zero the rest. The callbacks may not start another visit. */
typedef struct {
  sr_arena *arena;
  void *context;
  /* Called once for each vertex. The span must stay valid until the vertex is committed. Ids are
   * dense, but new ones may appear at any time. */
  sr_span (*successors)(void *context, sr_id vertex);
  /* Called once for each component, after all that it reaches. The members come in depth-first
   * postorder, so successors come first, cycles apart. */
  void (*commit)(void *context, sr_span members);
  struct sr_component_search *search;
} sr_components;

/* Commits every component reachable from `root` that no earlier visit has committed. */
void sr_components_visit(sr_components *components, sr_id root);

#endif
