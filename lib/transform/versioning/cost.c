/* Frequencies rank the candidates. They are guesses unless there is a profile, so no guard relies
 * on them to be harmless. For that it has a *break-even*: the iterations after which the checks
 * that are sure to run have paid for it.
 *
 * A counted loop tests its trips against that, with one comparison. A search cannot know when it
 * will end, so it runs its first iterations as they were, and only a longer one meets the guard. */
#include "transform/versioning/cost.h"

#include "analysis/addresses/screens.h"
#include "analysis/ranges/ranges.h"
#include "ir/checks.h"
#include "transform/versioning/checked_copy.h"

enum {
  /* LLVM guesses 32 trips. For an inner loop without a profile, take 8. */
  INNER_LOOP_DISCOUNT = 4,
  /* What a check is sure to cost: a comparison and a branch. */
  BARE_CHECK_COST = 2,
  /* A check under a condition may never run, so its cost is divided by this. */
  CONDITIONAL_DISCOUNT = 4,
  /* A check of pointer arithmetic has several parts, and the original loop has no screens. */
  ADDRESS_CHECK_COST = 8,
  /* A loop without checks gets unrolled or vectorised, and that takes tests of its own. */
  FAST_LOOP_SETUP = 6,
  /* A trip test is not worth making to save no more than it costs. */
  TRIP_TEST_COST = 3,
  /* A loop whose trips cannot be tested gets a guard only if so many would pay for it. */
  UNTESTED_TRIPS = 4,
  /* The share of a loop's work by which a guard that passes may cost more than it saves. */
  TOLERATED_PERCENT = 4,
  /* The share of a loop's work that a speculative guard may cost if it fails, and saves nothing. */
  FAILED_GUARD_PERCENT = 8,
  /* A search may end just after its guard. Iterations are peeled until the guard would then be no
   * more than this share of the work done. */
  SEARCH_LOSS_PERCENT = 15,
  /* The most iterations that are peeled, since each is a copy of the loop. */
  MAX_PEELS = 3,
  /* Instructions in all the peeled iterations together. A loop of more counts as large. */
  MAX_PEELED_SIZE = 64,
  /* A search that gets to its guard is taken to run so many more iterations, which must pay. */
  SEARCH_TRIPS = 5,
  /* With a profile, a loop whose mean trips are so many times its break-even needs no protection.
   */
  PROFILED_MARGIN = 4,
  /* Instructions to start and end one block of a scan, besides its guard and its streams. */
  BLOCK_COST = 50,
  /* Instructions for each stream in each block: its address, its first value and its page. */
  STREAM_COST = 15,
  /* The share of a scanned loop's work that running in vectors is taken to save. */
  VECTOR_SAVED_PERCENT = 50,
  /* What most scans that fail cost, since they stop at the test of their first values. */
  PROBE_COST = 16,
  /* The inner loop of a scanned nest needs so many trips to gain from vectors. */
  MIN_NEST_TRIPS = 8,
  /* Its outer loop needs so many to pay for the scan, and for the checked iteration before it. */
  MIN_NEST_OUTER_TRIPS = 24,
  /* Values looked at behind an exit's condition. Past that, it is taken to depend on data. */
  MAX_EXIT_NODES = 64,
};

double sr_block_frequency(const sr_region *region, sr_id block) {
  const sr_graph *graph = region->analysis->graph;
  double runs = sr_llvm_frequency(region->host, graph->blocks[block].ref);
  sr_id loop = graph->loops.innermost[block];
  if (loop == SR_NONE || sr_llvm_has_profile(graph->function)) return runs;
  for (unsigned depth = graph->loops.at[loop].depth; depth > 1; depth--)
    runs /= INNER_LOOP_DISCOUNT;
  return runs;
}

/* The nearest dominator may lie in an earlier loop, which is left only once. */
double sr_entry_frequency(const sr_region *region) {
  const sr_graph *graph = region->analysis->graph;
  sr_id block = region->before;
  for (sr_id other; (other = graph->loops.innermost[block]) != SR_NONE &&
                    !sr_loop_contains(&graph->loops, other, region->blocks.at[0]);)
    block = graph->dominators.parent[graph->loops.at[other].header];
  return sr_block_frequency(region, block);
}

static unsigned size_of(const sr_graph *graph, sr_id block) {
  return sr_code_size(graph, (sr_span){&block, 1});
}

double sr_region_work(const sr_region *region) {
  double work = 0;
  for (uint32_t i = 0; i < region->blocks.count; i++)
    work += sr_block_frequency(region, region->blocks.at[i]) *
            size_of(region->analysis->graph, region->blocks.at[i]);
  return work;
}

double sr_vector_gain(const sr_region *region) {
  return sr_region_work(region) * VECTOR_SAVED_PERCENT / 100;
}

/* A load from a fixed address is a length, whether or not a guard can rely on it. */
static bool depends_on_data(sr_region *region, sr_id condition) {
  const sr_graph *graph = region->analysis->graph;
  sr_ids met = {0};
  SR_PUSH(graph->arena, met, condition);
  for (uint32_t next = 0; next < met.count; next++) {
    if (met.at[next] == SR_NONE || next == MAX_EXIT_NODES) return true;
    const sr_node *node = sr_node_at(graph, met.at[next]);
    if (!sr_loop_contains(&graph->loops, region->loop, node->block)) continue;
    if (node->op == SR_LOAD) {
      sr_id address = sr_node_of(graph, LLVMGetOperand(node->value, 0));
      if (address == SR_NONE ||
          !(sr_precedes_region(region, address) || sr_is_fixed(region, address, region->loop)))
        return true;
    } else if (node->op == SR_OPAQUE && LLVMIsAFreezeInst(node->value)) {
      SR_PUSH(graph->arena, met, sr_node_of(graph, LLVMGetOperand(node->value, 0)));
    } else if (node->op == SR_CALL && LLVMIsAIntrinsicInst(node->value) &&
               sr_llvm_call_has(node->value, "speculatable")) {
      for (unsigned i = 0; i < LLVMGetNumArgOperands(node->value); i++)
        if (!LLVMIsAConstant(LLVMGetOperand(node->value, i)))
          SR_PUSH(graph->arena, met, sr_node_of(graph, LLVMGetOperand(node->value, i)));
    } else if (!node->operand_count || node->is_float) {
      return true;
    }
    for (uint32_t i = 0; i < node->operand_count; i++)
      if (sr_ids_find(&met, node->operands[i]) == SR_NONE)
        SR_PUSH(graph->arena, met, node->operands[i]);
  }
  return false;
}

static bool is_exit_edge(const sr_region *region, LLVMValueRef terminator, unsigned successor) {
  LLVMBasicBlockRef target = LLVMGetSuccessor(terminator, successor);
  return !sr_region_has_block(region, sr_block_of(region->analysis->graph, target)) &&
         !LLVMIsAUnreachableInst(LLVMGetFirstInstruction(target)) &&
         !sr_failure_call(terminator, successor);
}

sr_ending sr_ending_of(sr_region *region) {
  const sr_graph *graph = region->analysis->graph;
  sr_ending ending = SR_COUNTED;
  bool is_large = sr_code_size(graph, region->blocks) > MAX_PEELED_SIZE;
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    LLVMValueRef end = LLVMGetBasicBlockTerminator(graph->blocks[region->blocks.at[i]].ref);
    bool leaves = false;
    for (unsigned j = 0; !LLVMIsAInvokeInst(end) && j < LLVMGetNumSuccessors(end); j++)
      leaves |= is_exit_edge(region, end, j);
    if (!leaves || !depends_on_data(region, sr_node_of(graph, LLVMGetOperand(end, 0)))) continue;
    bool is_usual = graph->loops.innermost[region->blocks.at[i]] == region->loop &&
                    sr_runs_each_iteration(graph, region->blocks.at[i]);
    if (!is_large || is_usual) return SR_SEARCH;
    ending = SR_MAY_END_EARLY;
  }
  return ending;
}

/* Whether a block runs in each iteration, or in each that enters a loop inside. */
static bool is_usual(const sr_region *region, sr_id block) {
  const sr_graph *graph = region->analysis->graph;
  sr_id loop = graph->loops.innermost[block];
  for (uint32_t i = 1; i < graph->loops.at[loop].size; i++)
    if (sr_dominates(&graph->dominators, block, graph->loops.at[loop + i].header)) return true;
  return sr_runs_each_iteration(graph, block);
}

/* Of one iteration of one loop, without those inside it. */
typedef struct {
  double saved, work;
  bool keeps_checks;
} iteration;

static iteration weigh_iteration(const sr_region *region, sr_id loop) {
  const sr_graph *graph = region->analysis->graph;
  iteration own = {0};
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    sr_id block = region->blocks.at[i];
    if (graph->loops.innermost[block] != loop) continue;
    double share = is_usual(region, block) ? 1 : 1.0 / CONDITIONAL_DISCOUNT;
    sr_check check;
    own.work += share * size_of(graph, block);
    if (sr_ids_find(&region->settled_checks, block) != SR_NONE)
      own.saved +=
          share * (sr_is_left_to_screens(graph, block) ? ADDRESS_CHECK_COST : BARE_CHECK_COST);
    else
      own.keeps_checks |= sr_check_at(graph, block, &check);
  }
  return own;
}

/* Each load that the guard does is one that the loop does not. */
static double saved_loads(const sr_region *region, sr_id loop) {
  const sr_graph *graph = region->analysis->graph;
  double saved = 0;
  for (uint32_t i = 0; i < region->loads.count; i++) {
    sr_id block = sr_node_at(graph, region->loads.at[i].node)->block;
    if (graph->loops.innermost[block] == loop && sr_runs_each_iteration(graph, block)) saved++;
  }
  return saved;
}

static unsigned rounded_up(double count) {
  unsigned whole = (unsigned)count;
  return count > whole ? whole + 1 : whole;
}

typedef enum { EXPECTED_TO_PASS, MAY_FAIL } guard_outlook;

/* Iterations after which a guard has been paid for, and, if it may fail, is a small loss then. */
static unsigned break_even(double cost, iteration each, guard_outlook guard) {
  double paid = cost / (each.saved + each.work * TOLERATED_PERCENT / 100);
  double lost = guard == MAY_FAIL ? cost / (each.work * FAILED_GUARD_PERCENT / 100) : 0;
  return rounded_up(paid > lost ? paid : lost);
}

/* A loop's trips are about dividend / divisor. */
typedef struct {
  sr_poly dividend, divisor;
} length;

/* Whether the guard can compute them, before a stretch if there is one, with the loads that it has.
 */
static bool find_length(const sr_plan *plan, sr_id loop, length *found) {
  sr_region whole = sr_loop_region(plan->region.analysis, plan->region.host, plan->region.loop);
  sr_arena *arena = &whole.analysis->arena;
  if (!plan->region.is_stretch) whole.loads = plan->region.loads;
  sr_trips trips;
  if (!sr_count_trips(&whole, loop, &trips)) return false;
  *found = (length){sr_poly_add(arena, trips.dividend, trips.divisor), trips.divisor};
  const sr_poly parts[] = {found->dividend, found->divisor};
  for (size_t i = 0; i < SR_COUNT(parts); i++) {
    SR_EACH_SYMBOL(symbol, parts[i]) {
      if (!sr_is_node_symbol(whole.analysis->graph, symbol) ||
          !sr_is_fixed(&whole, sr_symbol_node(symbol), SR_NONE))
        return false;
    }
  }
  return !whole.assumed.count && sr_poly_is_known(found->dividend);
}

static sr_limits limits_at_guard(void *context, sr_id symbol) {
  const sr_region *region = context;
  sr_id node = sr_symbol_node(symbol);
  const sr_interval *range = sr_precedes_region(region, node)
                                 ? sr_interval_at(region->analysis, node, region->point)
                                 : &sr_range_of(region->analysis, node)->integer;
  if (sr_interval_is_empty(range)) return (sr_limits){0, 0};
  return (sr_limits){range->lo[sr_symbol_reading(symbol)], range->hi[sr_symbol_reading(symbol)]};
}

/* Asks for at least so many trips. Returns false if the loop never has them. */
static bool demand_trips(sr_plan *plan, length trips, unsigned least) {
  sr_region *region = &plan->region;
  sr_arena *arena = &region->analysis->arena;
  sr_poly test = sr_poly_add_scaled(arena, trips.dividend, -(sr_int)least, trips.divisor);
  sr_limits limits = sr_poly_limits(test, limits_at_guard, region);
  if (least <= 1 || limits.lo >= 0) return true;
  if (limits.hi < 0) return false;
  if (sr_poly_is_known(test) && sr_can_compute(region->machine, test, region->machine.word))
    SR_PUSH(arena, plan->trip_tests, test);
  return true;
}

static double mean_trips(const sr_region *region) {
  double entries = sr_entry_frequency(region);
  return entries > 0 ? sr_block_frequency(region, region->blocks.at[0]) / entries : 0;
}

/* The loop of a nest in which the guard saves most. */
static sr_id busiest_loop(const sr_region *region) {
  const sr_graph *graph = region->analysis->graph;
  sr_id best = region->loop;
  double most = 0;
  for (uint32_t i = 0; i < graph->loops.at[region->loop].size; i++) {
    sr_id loop = region->loop + i;
    double saved = weigh_iteration(region, loop).saved *
                   sr_block_frequency(region, graph->loops.at[loop].header);
    if (saved <= most) continue;
    most = saved;
    best = loop;
  }
  return best;
}

/* The guard of a nest is paid for by all the iterations of its busiest loop. What that loop then
 * does before it starts, it must pay for each time. */
static bool protect_nest(sr_plan *plan, sr_id inner, double cost) {
  const sr_graph *graph = plan->region.analysis->graph;
  iteration each = weigh_iteration(&plan->region, inner);
  each.saved += saved_loads(&plan->region, inner);
  length all;
  if (!find_length(plan, inner, &all)) return true;
  if (!each.keeps_checks && all.dividend.count &&
      !demand_trips(plan, all,
                    break_even(FAST_LOOP_SETUP - TRIP_TEST_COST, each, EXPECTED_TO_PASS)))
    return false;
  for (sr_id loop = inner; loop != plan->region.loop;) {
    length outer;
    loop = graph->loops.at[loop].parent;
    if (!find_length(plan, loop, &outer)) return true;
    all.dividend = sr_poly_mul(graph->arena, all.dividend, outer.dividend);
    all.divisor = sr_poly_mul(graph->arena, all.divisor, outer.divisor);
  }
  guard_outlook guard = plan->guard.lifter.is_coarse ? MAY_FAIL : EXPECTED_TO_PASS;
  return demand_trips(plan, all, break_even(cost, each, guard));
}

/* A stretch of a scanned nest follows one checked iteration, and serves only inner loops of a few
 * vectors or more that its bounds allow for. */
static bool protect_scanned_nest(sr_plan *plan) {
  sr_arena *arena = &plan->region.analysis->arena;
  const sr_scan *scan = plan->scan;
  length inner = {sr_poly_offset(scan->inner_last, 1), sr_poly_constant(1)};
  /* This is at least MIN_NEST_TRIPS just if the inner trips are at most `longest_block`. */
  length room = {
      sr_poly_sub(arena, sr_poly_constant(scan->longest_block + MIN_NEST_TRIPS), inner.dividend),
      inner.divisor};
  length outer;
  plan->peels = 1;
  return find_length(plan, plan->region.loop, &outer) &&
         demand_trips(plan, inner, MIN_NEST_TRIPS) && demand_trips(plan, room, MIN_NEST_TRIPS) &&
         demand_trips(plan, outer, MIN_NEST_OUTER_TRIPS);
}

static bool protect_search(sr_plan *plan, double cost, iteration each) {
  const sr_region *region = &plan->region;
  const sr_graph *graph = region->analysis->graph;
  unsigned size = sr_code_size(graph, graph->loops.at[region->loop].blocks);
  unsigned wanted = rounded_up(cost / (each.work * SEARCH_LOSS_PERCENT / 100)) - 1;
  plan->peels = (unsigned)sr_min(wanted, sr_min(MAX_PEELS, MAX_PEELED_SIZE / size));
  return cost < each.saved * SEARCH_TRIPS && (plan->peels || !wanted);
}

static bool has_conditional_checks(const sr_region *region) {
  for (uint32_t i = 0; i < region->settled_checks.count; i++)
    if (!is_usual(region, region->settled_checks.at[i])) return true;
  return false;
}

static bool has_narrow_box(const sr_guard *guard) {
  for (uint32_t i = 0; i < guard->boxes.count; i++)
    if (guard->boxes.at[i].bits < SR_GUARD_FACTOR_BITS) return true;
  return false;
}

bool sr_protect_short_loops(sr_plan *plan) {
  bool is_search = plan->ending == SR_SEARCH;
  sr_region *region = &plan->region;
  const sr_guard *guard = &plan->guard;
  const sr_graph *graph = region->analysis->graph;
  plan->is_speculative = region->is_stretch || plan->ending != SR_COUNTED ||
                         guard->lifter.is_coarse || guard->choices.count ||
                         has_conditional_checks(region) || has_narrow_box(guard);
  if (plan->scan && plan->scan->is_nest) return protect_scanned_nest(plan);
  double cost = sr_guard_cost(guard) + region->loads.count;
  sr_id busiest = busiest_loop(region);
  if (busiest != region->loop) return protect_nest(plan, busiest, cost);
  iteration each = weigh_iteration(region, region->loop);
  each.saved += saved_loads(region, region->loop);
  if (region->is_stretch && !guard->counts_for_latch && !region->settled_exits.count)
    each.saved -= BARE_CHECK_COST;
  if (each.saved < 0) return false;
  if (plan->scan) {
    cost += BLOCK_COST + STREAM_COST * plan->scan->streams.count;
    each.saved = each.work * VECTOR_SAVED_PERCENT / 100;
  } else if (!each.keeps_checks && !is_search && graph->loops.at[region->loop].size == 1) {
    cost += FAST_LOOP_SETUP;
  }
  plan->break_even = break_even(cost, each, EXPECTED_TO_PASS);
  bool may_fail = plan->ending == SR_MAY_END_EARLY || guard->lifter.is_coarse ||
                  region->left_out.count || has_conditional_checks(region);
  unsigned least = break_even(cost, each, may_fail && !plan->scan ? MAY_FAIL : EXPECTED_TO_PASS);
  if (plan->scan) least = (unsigned)sr_max(least, break_even(PROBE_COST, each, MAY_FAIL));
  if (region->is_stretch && sr_longest_span(guard) < (sr_int)least + MAX_PEELS) return false;
  if (sr_llvm_has_profile(graph->function)) {
    if (mean_trips(region) < plan->break_even) return false;
    if (mean_trips(region) >= PROFILED_MARGIN * least) return true;
  }
  if (is_search) return protect_search(plan, cost, each);
  if (cost <= each.saved + TRIP_TEST_COST || sr_loop_has(graph, region->loop, SR_LONG_PROPERTY))
    return true;
  length trips;
  if (find_length(plan, region->loop, &trips)) return demand_trips(plan, trips, least);
  /* Nothing tells how long it is. A scan's own test of its span comes early enough. */
  if (plan->scan) return true;
  return region->is_stretch ? protect_search(plan, cost, each) : least <= UNTESTED_TRIPS;
}
