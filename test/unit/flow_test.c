/* The flow layer against the definitions, on seeded graphs; and on graphs too deep for recursion.
 */
#include "flow/components.h"
#include "flow/dataflow.h"
#include "flow/loops.h"
#include "unit.h"

enum { GRAPHS = 6000, MOST_VERTICES = 40, DEEP = 200000 };

/* A set of vertices: bit v says whether v is a member. */
typedef uint64_t vertices;
#define ALL UINT64_MAX

static vertices only(sr_id vertex) { return (vertices)1 << vertex; }
static bool has(vertices set, sr_id vertex) { return set >> vertex & 1; }
static unsigned size_of(vertices set) { return (unsigned)__builtin_popcountll(set); }

static vertices set_of(sr_span span) {
  vertices set = 0;
  for (uint32_t i = 0; i < span.count; i++) set |= only(span.at[i]);
  return set;
}

/* A graph with all that the definitions say of it. */
typedef struct {
  sr_digraph graph;
  vertices next[MOST_VERTICES], previous[MOST_VERTICES], reachable;
  vertices dominated[MOST_VERTICES]; /* by each vertex */
  vertices body[MOST_VERTICES];      /* of the natural loop that each vertex heads */
} model;

/* What can be reached from `start` without leaving `allowed`. */
static vertices reach(const vertices *next, vertices start, vertices allowed) {
  vertices seen = start & allowed;
  for (vertices work = seen; work;) {
    vertices found = next[__builtin_ctzll(work)] & allowed & ~seen;
    work = (work & (work - 1)) | found;
    seen |= found;
  }
  return seen;
}

static void check_edges(const sr_digraph *graph, const sr_edge *edges, uint32_t count) {
  uint32_t out[MOST_VERTICES] = {0}, in[MOST_VERTICES] = {0};
  for (uint32_t i = 0; i < count; i++) {
    CHECK(graph->successors[edges[i].from].at[out[edges[i].from]++] == edges[i].to);
    CHECK(graph->predecessors[edges[i].to].at[in[edges[i].to]++] == edges[i].from);
  }
  for (sr_id v = 0; v < graph->count; v++)
    CHECK(graph->successors[v].count == out[v] && graph->predecessors[v].count == in[v]);
}

/* Most of a chain, with edges to near or arbitrary vertices. Near ones make nested loops. */
static model random_model(sr_arena *arena, unit_random *random) {
  uint32_t count = 1 + unit_below(random, MOST_VERTICES), edge_count = 0;
  uint32_t spread = unit_below(random, 2) ? 4 : count, extra = unit_below(random, 2 * count);
  sr_edge edges[3 * MOST_VERTICES];
  for (uint32_t i = 0; i < extra; i++) {
    sr_id from = unit_below(random, count), distance = unit_below(random, spread) % count;
    edges[edge_count++] = (sr_edge){
        from, (unit_below(random, 3) ? from + count - distance : from + distance) % count};
  }
  for (sr_id v = 1; v < count; v++)
    if (unit_below(random, 30)) edges[edge_count++] = (sr_edge){v - 1, v};
  model m = {.graph = sr_digraph_build(arena, count, edges, edge_count)};
  check_edges(&m.graph, edges, edge_count);
  for (uint32_t i = 0; i < edge_count; i++) {
    m.next[edges[i].from] |= only(edges[i].to);
    m.previous[edges[i].to] |= only(edges[i].from);
  }
  m.reachable = reach(m.next, 1, ALL);
  for (sr_id v = 0; v < count; v++) {
    m.dominated[v] = m.reachable & ~reach(m.next, 1, ~only(v));
    vertices latches = m.previous[v] & m.dominated[v];
    if (latches) m.body[v] = only(v) | reach(m.previous, latches, m.reachable & ~only(v));
  }
  return m;
}

/* Numbers vertices in postorder, from 1, by the plain recursion. */
// NOLINTNEXTLINE(misc-no-recursion)
static void number_postorder(const sr_digraph *graph, sr_id v, vertices *seen, uint32_t *count,
                             uint32_t *number) {
  if (has(*seen, v)) return;
  *seen |= only(v);
  for (uint32_t i = 0; i < graph->successors[v].count; i++)
    number_postorder(graph, graph->successors[v].at[i], seen, count, number);
  number[v] = ++*count;
}

static void test_order(const model *m) {
  vertices seen = 0;
  uint32_t count = 0, number[MOST_VERTICES] = {0};
  number_postorder(&m->graph, 0, &seen, &count, number);
  CHECK(m->graph.order.count == count && set_of(m->graph.preorder) == m->reachable);
  for (sr_id v = 0; v < m->graph.count; v++) {
    CHECK(m->graph.rank[v] == (number[v] ? count - number[v] : SR_NONE));
    CHECK(!number[v] || m->graph.order.at[m->graph.rank[v]] == v);
  }
}

static void test_dominators(const model *m, const sr_dominators *tree) {
  CHECK(tree->order.count == size_of(m->reachable));
  for (sr_id v = 0; v < m->graph.count; v++) {
    sr_id nearest = SR_NONE;
    for (sr_id u = 0; u < m->graph.count; u++) {
      CHECK(sr_dominates(tree, u, v) == has(m->dominated[u], v));
      if (u != v && has(m->dominated[u], v) &&
          (nearest == SR_NONE || has(m->dominated[nearest], u)))
        nearest = u;
      if (tree->parent[u] != SR_NONE && tree->parent[u] == tree->parent[v])
        CHECK((tree->first[u] < tree->first[v]) == (m->graph.rank[u] < m->graph.rank[v]));
    }
    CHECK(tree->parent[v] == nearest && tree->size[v] == size_of(m->dominated[v]));
    CHECK(has(m->reachable, v) ? tree->order.at[tree->first[v]] == v : tree->first[v] == SR_NONE);
  }
}

/* Whether a cycle is left within `region` once the edges to dominators are gone. */
static bool is_irreducible(const model *m, vertices region) {
  vertices previous[MOST_VERTICES] = {0};
  for (sr_id v = 0; v < m->graph.count; v++) previous[v] = m->previous[v] & ~m->dominated[v];
  for (sr_id v = 0; v < m->graph.count; v++)
    if (has(reach(previous, previous[v], region), v)) return true;
  return false;
}

static void test_loop(const model *m, const sr_loops *loops, sr_id id) {
  const sr_loop *loop = &loops->at[id];
  vertices body = m->body[loop->header];
  CHECK(set_of(loop->blocks) == body && loop->blocks.count == size_of(body));
  CHECK(loop->blocks.at[0] == loop->header && sr_loop_headed_by(loops, loop->header) == id);
  CHECK(loop->irreducible == is_irreducible(m, body));
  for (sr_id v = 0; v < m->graph.count; v++) CHECK(sr_loop_contains(loops, id, v) == has(body, v));
  uint32_t depth = 0;
  sr_id parent = SR_NONE;
  for (sr_id other = 0; other < loops->count; other++) {
    sr_id header = loops->at[other].header;
    CHECK(has(body, header) == (other >= id && other < id + loop->size));
    depth += has(m->body[header], loop->header);
    if (other != id && has(m->body[header], loop->header)) parent = other;
    if (loops->at[other].parent == loop->parent)
      CHECK((other < id) == (m->graph.rank[header] < m->graph.rank[loop->header]));
  }
  CHECK(loop->depth == depth && loop->parent == parent);
}

static void test_loops(const model *m, const sr_loops *loops) {
  uint32_t headers = 0;
  for (sr_id v = 0; v < m->graph.count; v++) {
    headers += m->body[v] != 0;
    CHECK((sr_loop_headed_by(loops, v) != SR_NONE) == (m->body[v] != 0));
  }
  CHECK(loops->count == headers && loops->reducible == !is_irreducible(m, m->reachable));
  for (sr_id id = 0; id < loops->count; id++) test_loop(m, loops, id);
}

typedef struct {
  const model *m;
  vertices asked, committed;
  uint32_t postorder[MOST_VERTICES];
} visit;

static sr_span ask(void *context, sr_id vertex) {
  visit *v = context;
  CHECK(!has(v->asked, vertex));
  v->asked |= only(vertex);
  return v->m->graph.successors[vertex];
}

static void commit(void *context, sr_span members) {
  visit *v = context;
  vertices start = only(members.at[0]), ahead = reach(v->m->next, start, ALL);
  vertices component = ahead & reach(v->m->previous, start, ALL);
  CHECK(set_of(members) == component && members.count == size_of(component));
  CHECK((ahead & ~v->committed) == component);
  for (uint32_t i = 1; i < members.count; i++)
    CHECK(v->postorder[members.at[i - 1]] < v->postorder[members.at[i]]);
  v->committed |= component;
}

static void test_components(sr_arena *arena, unit_random *random, const model *m) {
  visit v = {.m = m};
  sr_components components = {arena, &v, ask, commit, NULL};
  vertices seen = 0;
  uint32_t count = 0;
  for (unsigned i = 0; i < 4; i++) {
    sr_id root = unit_below(random, m->graph.count);
    number_postorder(&m->graph, root, &seen, &count, v.postorder);
    sr_components_visit(&components, root);
    CHECK(v.committed == seen);
  }
}

/* The problem "which vertices lie upstream of this one". */
typedef struct {
  const vertices *upstream;
  vertices value[MOST_VERTICES];
} closure;

static bool close_over(void *context, sr_id vertex) {
  closure *c = context;
  vertices old = c->value[vertex];
  c->value[vertex] |= only(vertex);
  for (sr_id v = 0; v < MOST_VERTICES; v++)
    if (has(c->upstream[vertex], v)) c->value[vertex] |= c->value[v];
  return c->value[vertex] != old;
}

static void test_dataflow(sr_arena *arena, const model *m, sr_direction direction) {
  closure c = {.upstream = direction == SR_FORWARD ? m->previous : m->next};
  sr_dataflow_solve(arena, &m->graph, direction, close_over, &c);
  for (sr_id v = 0; v < m->graph.count; v++)
    CHECK(c.value[v] == reach(c.upstream, only(v), m->reachable));
}

static void test_random_graphs(sr_arena *arena) {
  unit_random random = {1};
  unsigned irreducible = 0, nested = 0;
  for (unsigned i = 0; i < GRAPHS; i++) {
    model m = random_model(arena, &random);
    sr_dominators tree = sr_dominators_build(arena, &m.graph);
    sr_loops loops = sr_loops_build(arena, &m.graph, &tree);
    test_order(&m);
    test_dominators(&m, &tree);
    test_loops(&m, &loops);
    test_components(arena, &random, &m);
    test_dataflow(arena, &m, SR_FORWARD);
    test_dataflow(arena, &m, SR_BACKWARD);
    irreducible += !loops.reducible;
    nested += loops.count && loops.at[0].size > 2;
    sr_arena_free(arena);
  }
  CHECK(irreducible > GRAPHS / 10 && irreducible < GRAPHS / 10 * 9 && nested > GRAPHS / 10);
}

/* A chain of DEEP vertices, each with an edge to one more vertex, the trap. If `nested`, the second
 * half of the chain branches back to the first, the last vertex to the first. */
static sr_digraph deep_graph(sr_arena *arena, bool nested) {
  SR_VECTOR(sr_edge) edges = {0};
  for (sr_id v = 0; v < DEEP; v++) {
    SR_PUSH(arena, edges, (sr_edge){v, v + 1});
    SR_PUSH(arena, edges, (sr_edge){v, DEEP});
    if (nested && v >= DEEP / 2) SR_PUSH(arena, edges, (sr_edge){v, DEEP - 1 - v});
  }
  return sr_digraph_build(arena, DEEP + 1, edges.at, edges.count);
}

typedef struct {
  const sr_digraph *graph;
  uint32_t calls, largest;
} tally;

static sr_span successors_of(void *context, sr_id vertex) {
  return ((tally *)context)->graph->successors[vertex];
}

static void count_component(void *context, sr_span members) {
  tally *t = context;
  t->calls++;
  if (members.count > t->largest) t->largest = members.count;
}

static bool always_changes(void *context, sr_id vertex) {
  tally *t = context;
  t->calls++;
  return vertex < t->graph->count;
}

static void test_deep_nest(sr_arena *arena) {
  sr_digraph graph = deep_graph(arena, true);
  sr_dominators tree = sr_dominators_build(arena, &graph);
  sr_loops loops = sr_loops_build(arena, &graph, &tree);
  for (sr_id v = 1; v <= DEEP; v++) CHECK(tree.parent[v] == (v < DEEP ? v - 1 : 0));
  CHECK(loops.count == DEEP / 2 && loops.reducible && loops.innermost[DEEP] == SR_NONE);
  for (sr_id id = 0; id < loops.count; id++)
    CHECK(loops.at[id].header == id && loops.at[id].depth == id + 1);
  CHECK(loops.at[0].blocks.count == DEEP && loops.at[DEEP / 2 - 1].blocks.count == 2);
  tally t = {.graph = &graph};
  sr_components_visit(&(sr_components){arena, &t, successors_of, count_component, NULL}, 0);
  CHECK(t.calls == 2 && t.largest == DEEP);
}

/* With no cycle, one sweep is enough in either direction. */
static void test_one_sweep(sr_arena *arena) {
  sr_digraph graph = deep_graph(arena, false);
  tally t = {.graph = &graph};
  sr_dataflow_solve(arena, &graph, SR_FORWARD, always_changes, &t);
  sr_dataflow_solve(arena, &graph, SR_BACKWARD, always_changes, &t);
  CHECK(t.calls == 2 * graph.count);
}

int main(void) {
  sr_arena arena = {0};
  test_random_graphs(&arena);
  test_deep_nest(&arena);
  test_one_sweep(&arena);
  sr_arena_free(&arena);
}
