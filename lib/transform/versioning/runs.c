/* Before:                                   After:
 *
 *   %fits0 = icmp ult i64 %i, %len            %small = icmp ult i64 %i, 72057594037927936
 *   br i1 %fits0, label %ok0, label %fail     br i1 %small, label %test, label %slow
 * ok0:                                      test:
 *   store i8 0, ptr %a0                       %last = add i64 %i, 3
 *   %i1 = add i64 %i, 1                       %guard = icmp ugt i64 %len, %last
 *   %fits1 = icmp ult i64 %i1, %len           br i1 %guard, label %ok0, label %slow
 *   br i1 %fits1, label %ok1, label %fail   ok0:
 *   ...        ; and so on, up to %i + 3      store i8 0, ptr %a0
 *                                             ...        ; the other stores, with no checks
 *                                           slow:        ; a copy of the old run
 *
 * A check is very busy at a point if every path from there reaches it, or fails an earlier check.
 * Where one check's success leads only to the next, all of them are very busy at the first, so a
 * guard there asks for little that a successful run would not have: here only %i < 2^56, which
 * keeps its sum exact. If it fails, a copy of the run does the checks one by one, and so fails the
 * same one after the same effects. This file only plans the guard, and clone.c applies it. */
#include "transform/versioning/runs.h"

#include "analysis/addresses/screens.h"
#include "report/guards.h"
#include "transform/edit/indices.h"
#include "transform/versioning/checked_copy.h"

enum {
  /* A guard is a test itself, so it must replace several checks to pay. */
  MIN_RUN_CHECKS = 3,
  /* Bounds the work of planning one run. A longer chain of checks is taken in pieces. */
  MAX_RUN_CHECKS = 64,
  /* The search for a run's end stops after so many checks in a row that the guard cannot settle. */
  MAX_RUN_GAP = 3,
  /* Instructions that may be copied for each check that goes, which bounds the code's growth. */
  MAX_RUN_SIZE_PER_CHECK = 12,
  /* A run is left alone unless this share of its function's calls reach it. */
  MIN_RUN_PERCENT = 30,
};

enum {
  /* A speculative guard takes the inputs of arithmetic to be small. It may fail on valid input, so
   * it is tried only for so many overflow checks. */
  MIN_SPECULATIVE_CHECKS = 6,
  /* Bits that a speculative guard must allow its inputs. With fewer it would fail too often. */
  MIN_SPECULATIVE_BITS = 14,
  /* A speculative guard is taken to fail half the time, so it must save twice what it costs. */
  SPECULATIVE_MARGIN = 2,
};

enum {
  /* Instructions that a check costs: a comparison and a branch. */
  PLAIN_CHECK_COST = 2,
  /* A repeated load, and the instruction or so that uses it. */
  RELOAD_COST = 2,
};

/* An overflow test is a jump on a flag, and keeps its operation from being merged with others. */
static const double OVERFLOW_CHECK_COST = 1.5;

/* The block that only a passed check leads to, if it ends in a check too; else SR_NONE. */
static sr_id next_in_run(const sr_graph *graph, const sr_check *check) {
  sr_id next = sr_block_of(graph, sr_passing_block(check));
  sr_check following;
  bool continues = graph->cfg.predecessors[next].count == 1 &&
                   sr_check_at(graph, next, &following) &&
                   graph->loops.innermost[next] == graph->loops.innermost[check->block];
  return continues ? next : SR_NONE;
}

static sr_ids chain_from(const sr_graph *graph, sr_id block, bool *taken) {
  sr_ids chain = {0};
  sr_check check;
  while (block != SR_NONE && !taken[block] && sr_check_at(graph, block, &check) &&
         !sr_is_slow_check(check.branch) && !sr_is_left_to_screens(graph, block)) {
    taken[block] = true;
    SR_PUSH(graph->arena, chain, block);
    block = next_in_run(graph, &check);
  }
  return chain;
}

/* Settles a check by bounds on the magnitudes of its inputs. */
static bool bound_inputs(sr_magnitudes *bounds, const sr_check *check) {
  uint32_t goals = bounds->goals.count;
  sr_begin_goal(bounds->region);
  if (bounds->guard->has_failed || !sr_add_check(bounds, check, MIN_SPECULATIVE_BITS)) return false;
  for (uint32_t i = goals; i < bounds->goals.count; i++)
    sr_guard_settle(bounds->guard, bounds->goals.at[i]);
  SR_PUSH(&bounds->region->analysis->arena, bounds->region->settled_checks, check->block);
  sr_guard_require(bounds->guard, &(sr_polys){0});
  return true;
}

static void add_boxes(sr_magnitudes *bounds) {
  sr_widen_inputs(bounds, MIN_SPECULATIVE_BITS);
  sr_widen_each_input(bounds);
  for (uint32_t i = 0; i < bounds->inputs.count; i++) {
    const sr_input *input = &bounds->inputs.at[i];
    if (sr_needs_test(input))
      sr_add_box(bounds->guard, sr_symbol(input->node, input->reading), input->bits);
  }
}

static bool is_overflow_check(const sr_graph *graph, const sr_check *check) {
  sr_id parts[2] = {check->condition};
  sr_id tested =
      sr_logic_of(graph, check->condition, parts) == SR_XOR ? parts[0] : check->condition;
  return sr_is_overflow_test(sr_node_at(graph, tested)->op);
}

/* How a guard settles overflow checks: as any other, or by taking their inputs to be small. */
typedef enum { BY_LIFTING, BY_SPECULATION } overflow_method;

/* A guard for the longest start of `blocks` whose checks it settles, all but a few. */
static sr_plan *cover_run(sr_analysis *analysis, sr_host *host, sr_span blocks,
                          overflow_method method) {
  sr_plan *own = sr_plan_new(sr_run_region(analysis, host, blocks));
  sr_magnitudes bounds;
  uint32_t length;
  do {
    bounds = (sr_magnitudes){&own->guard, &own->region, .iterations = 1};
    length = 0;
    for (uint32_t i = 0; i < blocks.count && i - length < MAX_RUN_GAP; i++) {
      sr_check check;
      sr_check_at(analysis->graph, blocks.at[i], &check);
      bool is_speculative = method == BY_SPECULATION && is_overflow_check(analysis->graph, &check);
      if (is_speculative ? bound_inputs(&bounds, &check) : sr_guard_cover(&own->guard, &check) > 0)
        length = i + 1;
      if (!length) break; /* a run starts with a settled check */
    }
  } while (!sr_guard_finish(&own->guard));
  own->region.blocks.count = length;
  own->is_speculative = bounds.goals.count > 0;
  if (own->is_speculative) add_boxes(&bounds);
  return own;
}

/* What the fast copy saves on loads that a store would have made it repeat. */
static unsigned reloads(const sr_region *region) {
  unsigned saved = 0;
  for (uint32_t i = 0; i < region->loads.count; i++)
    if (region->loads.at[i].stores.count) saved += RELOAD_COST;
  return saved;
}

static double saved_by(const sr_region *region) {
  double saved = reloads(region);
  for (uint32_t i = 0; i < region->settled_checks.count; i++) {
    sr_check check;
    sr_check_at(region->analysis->graph, region->settled_checks.at[i], &check);
    saved +=
        is_overflow_check(region->analysis->graph, &check) ? OVERFLOW_CHECK_COST : PLAIN_CHECK_COST;
  }
  return saved;
}

static unsigned size_of(const sr_plan *own) {
  sr_span blocks = own->region.blocks;
  if (!blocks.count) return 0;
  return sr_code_size(own->region.analysis->graph, (sr_span){blocks.at + 1, blocks.count - 1});
}

static bool pays(sr_plan *own) {
  unsigned checks = own->region.settled_checks.count;
  if (checks < MIN_RUN_CHECKS || size_of(own) > checks * MAX_RUN_SIZE_PER_CHECK ||
      !sr_can_copy_region(&own->region) || !sr_tidy_guard(&own->guard))
    return false;
  own->is_speculative |= own->guard.lifter.is_coarse;
  unsigned cost = sr_guard_cost(&own->guard);
  for (uint32_t i = 0; i < own->region.loads.count; i++)
    if (own->region.loads.at[i].waits) cost++;
  return cost * (own->is_speculative ? SPECULATIVE_MARGIN : 1) < saved_by(&own->region);
}

static bool has_much_arithmetic(const sr_graph *graph, sr_span blocks) {
  unsigned count = 0;
  for (uint32_t i = 0; i < blocks.count; i++) {
    sr_check check;
    if (sr_check_at(graph, blocks.at[i], &check) && is_overflow_check(graph, &check)) count++;
  }
  return count >= MIN_SPECULATIVE_CHECKS;
}

static void plan_chain(sr_analysis *analysis, sr_host *host, sr_ids chain, int64_t *growth_left,
                       sr_plans *plans) {
  for (uint32_t first = 0; *growth_left > 0 && first + MIN_RUN_CHECKS <= chain.count;) {
    sr_span blocks = {chain.at + first, (uint32_t)sr_min(chain.count - first, MAX_RUN_CHECKS)};
    sr_plan *own = has_much_arithmetic(analysis->graph, blocks)
                       ? cover_run(analysis, host, blocks, BY_SPECULATION)
                       : NULL;
    bool is_worth_it = own && pays(own);
    if (!is_worth_it) {
      own = cover_run(analysis, host, blocks, BY_LIFTING);
      is_worth_it = pays(own);
    }
    first += own->region.blocks.count ? own->region.blocks.count : 1;
    if (!is_worth_it) continue;
    *growth_left -= size_of(own) + sr_guard_cost(&own->guard);
    sr_remark_guard(&own->guard, NULL);
    SR_PUSH(&analysis->arena, *plans, own);
  }
}

sr_plans sr_plan_run_guards(sr_analysis *analysis, sr_host *host, int64_t *growth_left) {
  const sr_graph *graph = analysis->graph;
  bool *taken = SR_NEW(&analysis->arena, bool, graph->cfg.count);
  sr_plans plans = {0};
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) {
    sr_ids chain = chain_from(graph, graph->cfg.order.at[i], taken);
    if (chain.count >= MIN_RUN_CHECKS &&
        !sr_llvm_is_cold_block(host, graph->blocks[chain.at[0]].ref) &&
        sr_llvm_frequency(host, graph->blocks[chain.at[0]].ref) * 100 >= MIN_RUN_PERCENT)
      plan_chain(analysis, host, chain, growth_left, &plans);
  }
  return plans;
}
