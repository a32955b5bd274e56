/* A nest whose inner loops read the same values again and again, as a filter's do, is scanned once
 * for a stretch of outer iterations.
 *
 * Each stretch follows an outer iteration that ran with its checks. That iteration read all of its
 * streams' elements, so their pages are there, and it is the one thing that this scan knows of what
 * may be read. So the inner loop must run in each outer iteration, always for exactly the same
 * trips. */
#include "analysis/guards/nest.h"

static bool is_invariant(const sr_region *region, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    if (!sr_is_node_symbol(region->analysis->graph, symbol) ||
        !sr_precedes_region(region, sr_symbol_node(symbol)))
      return false;
  }
  return sr_poly_is_known(p);
}

static sr_id condition_of(const sr_graph *graph, sr_id block) {
  return sr_node_of(graph, LLVMGetCondition(LLVMGetBasicBlockTerminator(graph->blocks[block].ref)));
}

bool sr_fix_inner_trips(sr_guard *guard, sr_scan *scan) {
  sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  sr_id inner = sr_inner_loop(region);
  sr_trips trips;
  if (!sr_count_trips(region, inner, &trips) || !is_invariant(region, trips.last)) return false;
  const sr_fact *fact = &graph->facts.at[trips.fact];
  if (fact->to != graph->loops.at[inner].header || !LLVMIsABranchInst(fact->origin) ||
      fact->subject != condition_of(graph, fact->from))
    return false;
  sr_polys needs = {0};
  for (unsigned i = 0; i < trips.conditions.count; i++) {
    /* The guard speaks of the stretch alone, and the iteration before it must have had them too. */
    if (!is_invariant(region, trips.conditions.at[i])) return false;
    SR_PUSH(graph->arena, needs, trips.conditions.at[i]);
  }
  scan->inner_last = trips.last;
  scan->inner_latch = fact->from;
  sr_begin_goal(region);
  return sr_guard_require(guard, &needs) &&
         sr_guard_until_last(guard, inner, (sr_literal){fact->subject, fact->values[0] != 0});
}

/* Whether an edge to `target` stays in the same iteration of a loop. */
static bool goes_on_in(const sr_graph *graph, sr_id loop, sr_id target) {
  return sr_loop_contains(&graph->loops, loop, target) && target != graph->loops.at[loop].header;
}

/* Whether a loop is entered only by way of one edge to `target`. A header has its back edge too. */
static bool is_only_way_to(const sr_graph *graph, sr_id loop, sr_id target) {
  sr_id header = graph->loops.at[loop].header;
  return sr_dominates(&graph->dominators, target, header) &&
         graph->cfg.predecessors[target].count == (target == header ? 2 : 1);
}

bool sr_follow_nest_branch(sr_guard *guard, const sr_scan *scan, sr_id block) {
  const sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  sr_id inner = sr_inner_loop(region);
  if (block == scan->inner_latch) return true;
  if (graph->loops.innermost[block] == inner)
    return goes_on_in(graph, inner, sr_successor_if(graph, block, /*truth=*/false)) &&
           goes_on_in(graph, inner, sr_successor_if(graph, block, /*truth=*/true));
  sr_id condition = condition_of(graph, block);
  if (condition == SR_NONE) return false;
  bool enters_if = !is_only_way_to(graph, inner, sr_successor_if(graph, block, /*truth=*/false));
  return is_only_way_to(graph, inner, sr_successor_if(graph, block, enters_if)) &&
         sr_is_invariant_test(region, condition) &&
         sr_guard_cover_literal(guard, (sr_literal){condition, enters_if});
}

bool sr_follow_nest_check(const sr_region *region, const sr_check *check) {
  const sr_graph *graph = region->analysis->graph;
  sr_id failing = sr_successor_if(graph, check->block, !check->passes_if);
  return !sr_region_has_block(region, failing) ||
         graph->cfg.successors[failing].at[0] ==
             sr_successor_if(graph, check->block, check->passes_if);
}

static bool is_dense(sr_int stride, sr_int size) { return !stride || sr_abs(stride) == size; }

/* The scan goes back one step from the stretch's phis, which a frozen poison would not allow. */
static bool has_defined_start(const sr_region *region, const sr_stream *stream) {
  SR_EACH_SYMBOL(symbol, stream->start) {
    sr_id phi = sr_entered_symbol(region->analysis->graph, symbol);
    if (phi != SR_NONE && !sr_is_defined_on_entry(region, sr_symbol_node(phi))) return false;
  }
  return true;
}

bool sr_finish_nest(sr_guard *guard, const sr_scan *scan) {
  sr_region *region = guard->lifter.region;
  sr_arena *arena = &region->analysis->arena;
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (stream->is_scanned && !has_defined_start(region, stream)) return false;
    if (stream->is_scanned &&
        (!is_dense(stream->stride, stream->size) || !is_dense(stream->inner_stride, stream->size)))
      return false;
  }
  sr_polys needs = {0};
  SR_PUSH(arena, needs,
          sr_poly_sub(arena, sr_poly_constant(scan->longest_block - 1), scan->inner_last));
  sr_begin_goal(region);
  return !scan->orders.count && sr_guard_require(guard, &needs);
}
