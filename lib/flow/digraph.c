#include "flow/digraph.h"

/* For each vertex, the far ends of the edges that leave it, or that enter it if `reversed`. */
static sr_span *group_edges(sr_arena *arena, uint32_t count, const sr_edge *edges,
                            uint32_t edge_count, bool reversed) {
  sr_span *spans = SR_NEW(arena, sr_span, count);
  sr_id *ends = SR_NEW(arena, sr_id, edge_count);
  for (uint32_t i = 0; i < edge_count; i++) spans[reversed ? edges[i].to : edges[i].from].count++;
  uint32_t used = 0;
  for (sr_id vertex = 0; vertex < count; vertex++) {
    uint32_t degree = spans[vertex].count;
    spans[vertex] = (sr_span){ends + used, 0};
    used += degree;
  }
  for (uint32_t i = 0; i < edge_count; i++) {
    sr_span *span = &spans[reversed ? edges[i].to : edges[i].from];
    ends[span->at - ends + span->count++] = reversed ? edges[i].from : edges[i].to;
  }
  return spans;
}

/* Depth-first search from the entry. The chain of `found_from` is its stack. */
static void search(sr_arena *arena, sr_digraph *graph) {
  sr_id *preorder = SR_NEW(arena, sr_id, graph->count);
  sr_id *order = SR_NEW(arena, sr_id, graph->count) + graph->count;
  sr_checkpoint mark = sr_arena_mark(arena);
  uint32_t *edges_done = SR_NEW(arena, uint32_t, graph->count);
  uint32_t found = 1;
  for (sr_id vertex = 0; vertex != SR_NONE;) {
    if (edges_done[vertex] == graph->successors[vertex].count) {
      *--order = vertex;
      vertex = graph->found_from[vertex];
      continue;
    }
    sr_id next = graph->successors[vertex].at[edges_done[vertex]++];
    if (next == 0 || graph->found_from[next] != SR_NONE) continue;
    graph->found_from[next] = vertex;
    vertex = preorder[found++] = next;
  }
  sr_arena_rewind(arena, mark);
  graph->preorder = (sr_span){preorder, found};
  graph->order = (sr_span){order, found};
}

sr_digraph sr_digraph_build(sr_arena *arena, uint32_t count, const sr_edge *edges,
                            uint32_t edge_count) {
  sr_digraph graph = {.count = count};
  graph.successors = group_edges(arena, count, edges, edge_count, false);
  graph.predecessors = group_edges(arena, count, edges, edge_count, true);
  graph.rank = sr_new_ids(arena, count);
  graph.found_from = sr_new_ids(arena, count);
  if (count) search(arena, &graph);
  for (uint32_t i = 0; i < graph.order.count; i++) graph.rank[graph.order.at[i]] = i;
  return graph;
}
