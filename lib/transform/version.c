/* The cost model. Every loop is offered a guard for all the checks in it, at any depth. The guard
 * pays if the checks that it settles cost more than it does, and are a fair share of the loop's
 * work. An outer loop takes the place of those inside it if it settles most of what they would, and
 * copying it costs little more. What it leaves, they can still take in a second round. */
#include "transform/version.h"

#include "analysis/guards/tidy.h"
#include "ir/checks.h"
#include "report/guards.h"

#include <stdlib.h>

typedef struct {
  sr_region region;
  sr_guard guard;
  double saved, own_saved; /* instructions for each call; `own_saved` less the guard's cost */
  double inner_saved;      /* by the best choice of the loops inside it */
  unsigned size, inner_size;
  bool has_checks, keeps_checks, is_closed, is_chosen;
  sr_refusal refusal;
} offer;

typedef struct {
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_host *host;
  offer *offers;
  bool has_profile;
} chooser;

/* Without a profile LLVM takes every loop for a long one. Inner loops are often short. */
static double frequency(const chooser *choose, sr_id block) {
  double runs = sr_llvm_frequency(choose->host, choose->graph->blocks[block].ref);
  sr_id loop = choose->graph->loops.innermost[block];
  for (unsigned depth = loop == SR_NONE ? 0 : choose->graph->loops.at[loop].depth;
       !choose->has_profile && depth > 1; depth--)
    runs /= SR_INNER_LOOP_DISCOUNT;
  return runs;
}

/* The nearest dominator may lie in an earlier loop, which is left only once. */
static double entry_frequency(const chooser *choose, sr_id loop) {
  const sr_graph *graph = choose->graph;
  sr_id header = graph->loops.at[loop].header;
  sr_id block = graph->dominators.parent[header];
  for (sr_id other; (other = graph->loops.innermost[block]) != SR_NONE &&
                    !sr_loop_contains(&graph->loops, other, header);)
    block = graph->dominators.parent[graph->loops.at[other].header];
  return frequency(choose, block);
}

/* Any copy sends its whole function through LLVM's passes again, so a large one must choose. */
static bool is_cold(const chooser *choose, sr_id loop) {
  const sr_graph *graph = choose->graph;
  return graph->nodes.count > SR_LARGE_FUNCTION &&
         frequency(choose, graph->loops.at[loop].header) * SR_COLD_CALLS < 1;
}

/* Offers the guard each check that it has not settled. Returns what the settled ones save. */
static double cover_checks(const chooser *choose, offer *own) {
  double saved = 0;
  own->keeps_checks = false;
  for (uint32_t i = 0; i < own->region.blocks.count; i++) {
    sr_id block = own->region.blocks.at[i];
    sr_check check;
    if (!sr_check_at(choose->graph, block, &check)) continue;
    bool is_settled = sr_ids_find(&own->region.settled_checks, block) != SR_NONE;
    double share = is_settled ? 1 : sr_guard_cover(&own->guard, &check);
    if (share < 1) own->refusal.obstacle = own->guard.lifter.obstacle;
    own->keeps_checks |= share < 1;
    saved += share * SR_CHECK_COST * frequency(choose, block);
  }
  return saved;
}

static double work_of(const chooser *choose, sr_span blocks) {
  double work = 0;
  for (uint32_t i = 0; i < blocks.count; i++)
    work +=
        frequency(choose, blocks.at[i]) * sr_code_size(choose->graph, (sr_span){&blocks.at[i], 1});
  return work;
}

static bool saves_enough(const chooser *choose, const offer *own) {
  bool is_strict = own->keeps_checks && choose->graph->nodes.count > SR_SMALL_FUNCTION;
  return own->saved * 100 >= work_of(choose, own->region.blocks) *
                                 (is_strict ? SR_MIN_PARTLY_SAVED_PERCENT : SR_MIN_SAVED_PERCENT);
}

static void make_offer(const chooser *choose, sr_id loop, offer *own) {
  own->region = sr_loop_region(choose->analysis, choose->host, loop);
  own->guard = sr_guard_new(&own->region);
  own->refusal = (sr_refusal){SR_COLD, SR_NONE};
  if (is_cold(choose, loop)) return;
  own->refusal.cause = SR_NOT_COPYABLE;
  if (!sr_can_fork(&own->region)) return;
  own->refusal.cause = SR_NO_BOUNDS;
  do {
    uint32_t settled;
    do {
      settled = own->region.settled_checks.count;
      own->region.awaits_checks = false;
      own->saved = cover_checks(choose, own);
    } while (own->region.awaits_checks && own->region.settled_checks.count > settled);
  } while (!sr_guard_finish(&own->guard));
  if (!own->guard.settled.count) return;
  own->refusal.cause = SR_NOT_WORTH_IT;
  if (!saves_enough(choose, own) || !sr_tidy_guard(&own->guard)) return;
  own->own_saved = own->saved - entry_frequency(choose, loop) * sr_guard_cost(&own->guard);
}

static void survey(const chooser *choose) {
  const sr_graph *graph = choose->graph;
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) {
    sr_id block = graph->cfg.order.at[i];
    if (graph->loops.innermost[block] == SR_NONE) continue;
    offer *own = &choose->offers[graph->loops.innermost[block]];
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
    sr_check check;
    own->size += sr_code_size(graph, (sr_span){&block, 1});
    own->has_checks |= sr_check_at(graph, block, &check);
    own->is_closed |=
        sr_llvm_latch_has(terminator, SR_VERSIONED_PROPERTY) || sr_is_slow_check(terminator);
  }
}

static bool is_better_outside(const offer *own) {
  if (own->own_saved <= 0) return false;
  if (!own->inner_size) return true;
  return own->own_saved * 100 >= own->inner_saved * SR_MIN_HOISTED_PERCENT &&
         own->size <= SR_MAX_HOISTED_GROWTH * own->inner_size + SR_SMALL_LOOP;
}

/* Loops are in preorder, so going backwards meets the inner ones first. */
static void weigh(const chooser *choose) {
  const sr_loops *loops = &choose->graph->loops;
  for (sr_id loop = loops->count; loop-- > 0;) {
    offer *own = &choose->offers[loop];
    own->refusal = (sr_refusal){SR_TOO_LARGE, SR_NONE};
    if (own->has_checks && !own->is_closed && own->size <= SR_MAX_VERSIONED_SIZE &&
        loops->at[loop].size <= SR_MAX_VERSIONED_NEST)
      make_offer(choose, loop, own);
    own->is_chosen = is_better_outside(own);
    if (loops->at[loop].parent == SR_NONE) continue;
    offer *outer = &choose->offers[loops->at[loop].parent];
    outer->size += own->size;
    outer->has_checks |= own->has_checks;
    outer->is_closed |= own->is_closed;
    outer->inner_saved += own->is_chosen ? own->own_saved : own->inner_saved;
    outer->inner_size += own->is_chosen ? own->size : own->inner_size;
  }
}

static int by_yield(const void *left, const void *right) {
  const offer *a = *(offer *const *)left;
  const offer *b = *(offer *const *)right;
  double order = b->own_saved * a->size - a->own_saved * b->size;
  return order != 0 ? (order > 0) - (order < 0)
                    : (a->region.loop > b->region.loop) - (a->region.loop < b->region.loop);
}

sr_guards sr_plan_loop_guards(sr_analysis *analysis, sr_host *host, int64_t *allowance,
                              bool explains) {
  const sr_graph *graph = analysis->graph;
  chooser choose = {analysis, graph, host, SR_NEW(&analysis->arena, offer, graph->loops.count),
                    sr_llvm_has_profile(graph->function)};
  survey(&choose);
  weigh(&choose);
  SR_VECTOR(offer *) chosen = {0};
  for (sr_id loop = 0; loop < graph->loops.count;) {
    offer *own = &choose.offers[loop];
    if (own->is_chosen) SR_PUSH(&analysis->arena, chosen, own);
    if (explains && !own->is_chosen && own->has_checks && !own->is_closed && !own->inner_size)
      sr_remark_no_guard(analysis, loop, own->refusal);
    loop += own->is_chosen ? graph->loops.at[loop].size : 1;
  }
  if (chosen.count) qsort((void *)chosen.at, chosen.count, sizeof *chosen.at, by_yield);
  sr_guards guards = {0};
  for (uint32_t i = 0; i < chosen.count; i++) {
    offer *own = chosen.at[i];
    if (*allowance <= 0) {
      if (explains)
        sr_remark_no_guard(analysis, own->region.loop, (sr_refusal){SR_TOO_LARGE, SR_NONE});
      continue;
    }
    *allowance -= own->size + sr_guard_cost(&own->guard);
    sr_remark_guard(&own->guard);
    SR_PUSH(&analysis->arena, guards, &own->guard);
  }
  return guards;
}
