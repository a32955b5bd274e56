/* Tarjan's algorithm, except that a vertex is stacked when it is finished, not when it is found.
 * That leaves each component in postorder. */
#include "flow/components.h"

/* A vertex's number before it is found and once it is committed. Others count up from 1. */
#define UNSEEN 0
#define COMMITTED UINT32_MAX

typedef struct {
  sr_id vertex;
  sr_span rest;    /* the successors still to follow */
  uint32_t low;    /* the least number of an uncommitted vertex that it is known to reach */
  uint32_t height; /* of `finished` when it was found */
} frame;

typedef struct sr_component_search {
  SR_VECTOR(uint32_t) number; /* by vertex */
  SR_VECTOR(frame) path;
  sr_ids finished;
  uint32_t found;
} search;

static uint32_t number_of(const search *s, sr_id vertex) {
  return vertex < s->number.count ? s->number.at[vertex] : UNSEEN;
}

static void enter(sr_components *components, sr_id vertex) {
  search *s = components->search;
  while (s->number.count <= vertex) SR_PUSH(components->arena, s->number, UNSEEN);
  s->number.at[vertex] = ++s->found;
  sr_span successors = components->successors(components->context, vertex);
  SR_PUSH(components->arena, s->path, (frame){vertex, successors, s->found, s->finished.count});
}

static void lower(frame *f, uint32_t number) {
  if (number < f->low) f->low = number;
}

static void leave(sr_components *components) {
  search *s = components->search;
  frame done = SR_POP(s->path);
  SR_PUSH(components->arena, s->finished, done.vertex);
  if (done.low < s->number.at[done.vertex]) {
    lower(&SR_LAST(s->path), done.low);
    return;
  }
  sr_span members = {s->finished.at + done.height, s->finished.count - done.height};
  for (uint32_t i = 0; i < members.count; i++) s->number.at[members.at[i]] = COMMITTED;
  components->commit(components->context, members);
  s->finished.count = done.height;
}

void sr_components_visit(sr_components *components, sr_id root) {
  if (!components->search) components->search = SR_NEW(components->arena, search, 1);
  search *s = components->search;
  if (number_of(s, root) == UNSEEN) enter(components, root);
  while (s->path.count) {
    frame *top = &SR_LAST(s->path);
    if (!top->rest.count) {
      leave(components);
      continue;
    }
    sr_id next = *top->rest.at++;
    top->rest.count--;
    if (number_of(s, next) == UNSEEN)
      enter(components, next);
    else
      lower(top, number_of(s, next));
  }
}
