/* Lengauer and Tarjan's algorithm with path compression: O(m log n).
 *
 * The semidominator of w is the earliest vertex, in depth-first preorder, with a path to w through
 * vertices later than w alone. Let u have the earliest semidominator on the tree path from below
 * semi(w) down to w. Then idom(w) is semi(w) if semi(u) = semi(w), and idom(u) otherwise. Vertices
 * are linked into a forest from last to first, and a query on that forest finds u. */
#include "flow/dominators.h"

/* One vertex. It is stored at its position in preorder, and names others by theirs. */
typedef struct {
  sr_id semi, idom;
  sr_id ancestor;     /* in the forest; SR_NONE at a root */
  sr_id best;         /* has the earliest semidominator from here to just below `ancestor` */
  sr_id bucket, next; /* the list of vertices that this one semidominates */
} entry;

typedef struct {
  entry *at;
  sr_id *position; /* by vertex */
  sr_id *path;     /* room for one path in the forest */
} forest;

/* The vertex with the earliest semidominator from `v` to just below its root; `v` at a root. */
static sr_id evaluate(forest *f, sr_id v) {
  if (f->at[v].ancestor == SR_NONE) return v;
  uint32_t length = 0;
  for (sr_id u = v; f->at[f->at[u].ancestor].ancestor != SR_NONE; u = f->at[u].ancestor)
    f->path[length++] = u;
  while (length) {
    entry *below = &f->at[f->path[--length]];
    const entry *above = &f->at[below->ancestor];
    if (f->at[above->best].semi < f->at[below->best].semi) below->best = above->best;
    below->ancestor = above->ancestor;
  }
  return f->at[v].best;
}

static void find_semidominator(forest *f, sr_id w, sr_span predecessors) {
  entry *e = &f->at[w];
  for (uint32_t i = 0; i < predecessors.count; i++) {
    sr_id v = f->position[predecessors.at[i]];
    if (v == SR_NONE) continue;
    sr_id semi = f->at[evaluate(f, v)].semi;
    if (semi < e->semi) e->semi = semi;
  }
  e->next = f->at[e->semi].bucket;
  f->at[e->semi].bucket = w;
}

/* Gives each vertex that `semi` semidominates its idom, or a vertex that has the same idom. */
static void empty_bucket(forest *f, sr_id semi) {
  for (sr_id w = f->at[semi].bucket; w != SR_NONE; w = f->at[w].next) {
    sr_id u = evaluate(f, w);
    f->at[w].idom = f->at[u].semi < semi ? u : semi;
  }
  f->at[semi].bucket = SR_NONE;
}

static void find_parents(sr_arena *arena, const sr_digraph *graph, sr_id *parent) {
  const sr_id *vertex = graph->preorder.at;
  uint32_t count = graph->preorder.count;
  forest f = {.at = SR_NEW(arena, entry, count),
              .position = sr_new_ids(arena, graph->count),
              .path = SR_NEW(arena, sr_id, count)};
  for (sr_id w = 0; w < count; w++) {
    f.position[vertex[w]] = w;
    f.at[w] = (entry){.semi = w, .ancestor = SR_NONE, .best = w, .bucket = SR_NONE};
  }
  for (sr_id w = count; w-- > 1;) {
    find_semidominator(&f, w, graph->predecessors[vertex[w]]);
    f.at[w].ancestor = f.position[graph->found_from[vertex[w]]];
    empty_bucket(&f, f.at[w].ancestor);
  }
  for (sr_id w = 1; w < count; w++) {
    entry *e = &f.at[w];
    if (e->idom != e->semi) e->idom = f.at[e->idom].idom;
    parent[vertex[w]] = vertex[e->idom];
  }
}

/* Lays the tree out in preorder. A dominator comes before its children in reverse postorder. */
static void lay_out(sr_arena *arena, const sr_digraph *graph, sr_dominators *tree, sr_id *order) {
  for (uint32_t i = graph->order.count; i--;) {
    sr_id vertex = graph->order.at[i];
    tree->size[vertex]++;
    if (i) tree->size[tree->parent[vertex]] += tree->size[vertex];
  }
  uint32_t *next_child = SR_NEW(arena, uint32_t, graph->count);
  for (uint32_t i = 0; i < graph->order.count; i++) {
    sr_id vertex = graph->order.at[i];
    sr_id first = i ? next_child[tree->parent[vertex]] : 0;
    if (i) next_child[tree->parent[vertex]] += tree->size[vertex];
    tree->first[vertex] = first;
    next_child[vertex] = first + 1;
    order[first] = vertex;
  }
}

sr_dominators sr_dominators_build(sr_arena *arena, const sr_digraph *graph) {
  sr_id *order = SR_NEW(arena, sr_id, graph->order.count);
  sr_dominators tree = {.parent = sr_new_ids(arena, graph->count),
                        .order = {order, graph->order.count},
                        .first = sr_new_ids(arena, graph->count),
                        .size = SR_NEW(arena, uint32_t, graph->count)};
  sr_checkpoint mark = sr_arena_mark(arena);
  find_parents(arena, graph, tree.parent);
  lay_out(arena, graph, &tree, order);
  sr_arena_rewind(arena, mark);
  return tree;
}
