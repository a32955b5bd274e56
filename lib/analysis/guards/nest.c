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

static sr_id successor_of(const sr_graph *graph, sr_id block, bool truth) {
  return sr_block_of(
      graph, LLVMGetSuccessor(LLVMGetBasicBlockTerminator(graph->blocks[block].ref), !truth));
}

bool sr_fix_inner_trips(sr_guard *guard, sr_scan *scan) {
  sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  sr_id inner = region->loop + 1;
  sr_trips trips;
  if (!sr_count_trips(region, inner, &trips) || !is_invariant(region, trips.last)) return false;
  const sr_fact *fact = &graph->facts.at[trips.fact];
  if (fact->to != graph->loops.at[inner].header || !LLVMIsABranchInst(fact->origin) ||
      fact->subject != condition_of(graph, fact->from))
    return false;
  sr_polys needs = {0};
  for (unsigned i = 0; i < trips.condition_count; i++) {
    /* The guard speaks of the stretch alone, and the iteration before it must have had them too. */
    if (!is_invariant(region, trips.conditions[i])) return false;
    SR_PUSH(graph->arena, needs, trips.conditions[i]);
  }
  scan->inner_last = trips.last;
  scan->inner_latch = fact->from;
  sr_begin_goal(region);
  return sr_guard_require(guard, &needs) &&
         sr_guard_until_last(guard, inner, (sr_literal){fact->subject, fact->values[0] != 0});
}

bool sr_follow_nest_branch(sr_guard *guard, const sr_scan *scan, sr_id block) {
  const sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  sr_id inner = region->loop + 1;
  if (block == scan->inner_latch) return true;
  if (graph->loops.innermost[block] == inner) {
    for (unsigned truth = 0; truth < 2; truth++)
      if (!sr_loop_contains(&graph->loops, inner, successor_of(graph, block, truth)) ||
          successor_of(graph, block, truth) == graph->loops.at[inner].header)
        return false;
    return true;
  }
  sr_id condition = condition_of(graph, block);
  for (unsigned truth = 0; truth < 2 && condition != SR_NONE; truth++)
    if (sr_dominates(&graph->dominators, successor_of(graph, block, truth),
                     graph->loops.at[inner].header) &&
        graph->cfg.predecessors[successor_of(graph, block, truth)].count ==
            (successor_of(graph, block, truth) == graph->loops.at[inner].header ? 2 : 1))
      return sr_is_invariant_test(region, condition) &&
             sr_guard_cover_literal(guard, (sr_literal){condition, truth});
  return false;
}

bool sr_follow_nest_check(const sr_region *region, const sr_check *check) {
  const sr_graph *graph = region->analysis->graph;
  sr_id failing = successor_of(graph, check->block, !check->passes_if);
  return !sr_region_has_block(region, failing) ||
         graph->cfg.successors[failing].at[0] ==
             successor_of(graph, check->block, check->passes_if);
}

bool sr_runs_in_nest(const sr_region *region, sr_id block) {
  const sr_graph *graph = region->analysis->graph;
  sr_id inner = graph->loops.at[region->loop + 1].header;
  return sr_runs_each_iteration(graph, block) ||
         (graph->loops.innermost[block] == region->loop && !sr_is_handler_block(graph, block) &&
          (sr_dominates(&graph->dominators, block, inner) ||
           sr_dominates(&graph->dominators, inner, block)));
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
