/* Loops are found from the inside out, by walking backward from each header's latches. A finished
 * loop is merged into its header by union-find, so an outer walk crosses it in one step and each
 * edge is followed once. */
#include "flow/loops.h"

/* The nesting, by vertex, before loops have ids. */
typedef struct {
  sr_arena *arena;
  const sr_digraph *graph;
  const sr_dominators *tree;
  sr_id *owner;   /* the header of the innermost loop around it, other than one that it heads */
  sr_id *merged;  /* its parent in the union-find; SR_NONE at a root */
  uint32_t *size; /* how many loops it heads, nested ones included */
  sr_ids work;
} nesting;

static bool has_latch(const sr_digraph *graph, const sr_dominators *tree, sr_id vertex) {
  sr_span predecessors = graph->predecessors[vertex];
  for (uint32_t i = 0; i < predecessors.count; i++)
    if (sr_dominates(tree, vertex, predecessors.at[i])) return true;
  return false;
}

/* The header of the outermost loop found so far around `vertex`, or else `vertex`. */
static sr_id representative(sr_id *merged, sr_id vertex) {
  sr_id root = vertex;
  while (merged[root] != SR_NONE) root = merged[root];
  while (vertex != root) {
    sr_id next = merged[vertex];
    merged[vertex] = root;
    vertex = next;
  }
  return root;
}

static void collect_body(nesting *nest, sr_id header) {
  nest->size[header] = 1;
  SR_PUSH(nest->arena, nest->work, header);
  while (nest->work.count) {
    sr_span predecessors = nest->graph->predecessors[SR_POP(nest->work)];
    for (uint32_t i = 0; i < predecessors.count; i++) {
      if (!sr_dominates(nest->tree, header, predecessors.at[i])) continue;
      sr_id member = representative(nest->merged, predecessors.at[i]);
      if (member == header) continue;
      nest->owner[member] = nest->merged[member] = header;
      nest->size[header] += nest->size[member];
      SR_PUSH(nest->arena, nest->work, member);
    }
  }
}

/* Gives ids in preorder. A header comes before the rest of its loop in reverse postorder. */
static void number_loops(const nesting *nest, sr_loops *loops) {
  sr_id *next_child = SR_NEW(nest->arena, sr_id, loops->count);
  sr_id next_root = 0;
  for (uint32_t i = 0; i < nest->graph->order.count; i++) {
    sr_id vertex = nest->graph->order.at[i], owner = nest->owner[vertex];
    sr_id around = owner == SR_NONE ? SR_NONE : loops->innermost[owner];
    loops->innermost[vertex] = around;
    if (!nest->size[vertex]) continue;
    sr_id *next = around == SR_NONE ? &next_root : &next_child[around];
    sr_id loop = loops->innermost[vertex] = *next;
    *next += nest->size[vertex];
    next_child[loop] = loop + 1;
    loops->at[loop] = (sr_loop){.header = vertex,
                                .parent = around,
                                .depth = around == SR_NONE ? 1 : loops->at[around].depth + 1,
                                .size = nest->size[vertex]};
  }
}

/* Sorts the vertices by innermost loop. Nested loops have the next ids, so each loop is a slice. */
static void list_blocks(sr_arena *arena, const sr_digraph *graph, sr_loops *loops, sr_id *blocks) {
  uint32_t *start = SR_NEW(arena, uint32_t, loops->count + 1);
  for (sr_id vertex = 0; vertex < graph->count; vertex++)
    if (loops->innermost[vertex] != SR_NONE) start[loops->innermost[vertex] + 1]++;
  for (sr_id loop = 0; loop < loops->count; loop++) start[loop + 1] += start[loop];
  for (sr_id loop = 0; loop < loops->count; loop++) {
    uint32_t end = start[loop + loops->at[loop].size];
    loops->at[loop].blocks = (sr_span){blocks + start[loop], end - start[loop]};
  }
  for (uint32_t i = 0; i < graph->order.count; i++) {
    sr_id vertex = graph->order.at[i];
    if (loops->innermost[vertex] != SR_NONE) blocks[start[loops->innermost[vertex]]++] = vertex;
  }
}

/* A retreating edge to a vertex that does not dominate its source closes a cycle with several
 * entries. That cycle lies in every loop around the vertex, apart from one that the vertex heads.
 */
static void mark_irreducible(const nesting *nest, sr_loops *loops) {
  const sr_digraph *graph = nest->graph;
  for (uint32_t i = 0; i < graph->order.count; i++) {
    sr_id from = graph->order.at[i];
    for (uint32_t j = 0; j < graph->successors[from].count; j++) {
      sr_id to = graph->successors[from].at[j];
      if (!sr_is_retreating(graph, from, to) || sr_dominates(nest->tree, to, from)) continue;
      loops->reducible = false;
      if (nest->owner[to] != SR_NONE)
        loops->at[loops->innermost[nest->owner[to]]].irreducible = true;
    }
  }
  for (sr_id loop = loops->count; loop--;)
    if (loops->at[loop].irreducible && loops->at[loop].parent != SR_NONE)
      loops->at[loops->at[loop].parent].irreducible = true;
}

sr_loops sr_loops_build(sr_arena *arena, const sr_digraph *graph, const sr_dominators *tree) {
  sr_loops loops = {.innermost = sr_new_ids(arena, graph->count), .reducible = true};
  for (uint32_t i = 0; i < graph->order.count; i++)
    loops.count += has_latch(graph, tree, graph->order.at[i]);
  loops.at = SR_NEW(arena, sr_loop, loops.count);
  sr_id *blocks = SR_NEW(arena, sr_id, graph->order.count);

  sr_checkpoint mark = sr_arena_mark(arena);
  nesting nest = {.arena = arena,
                  .graph = graph,
                  .tree = tree,
                  .owner = sr_new_ids(arena, graph->count),
                  .merged = sr_new_ids(arena, graph->count),
                  .size = SR_NEW(arena, uint32_t, graph->count)};
  for (uint32_t i = graph->order.count; i--;)
    if (has_latch(graph, tree, graph->order.at[i])) collect_body(&nest, graph->order.at[i]);
  number_loops(&nest, &loops);
  list_blocks(arena, graph, &loops, blocks);
  mark_irreducible(&nest, &loops);
  sr_arena_rewind(arena, mark);
  return loops;
}
