/* Chooses among the candidates of a nest. An outer loop takes the place of those inside it if it
 * settles most of what they would, and copying it costs little more. What it leaves, they can still
 * take in a later round. This is a matter of cost alone: clone.c shows the transform. */
#include "transform/versioning/loops.h"

#include "ir/checks.h"
#include "support/limits.h"
#include "transform/versioning/candidate.h"
#include "transform/versioning/checked_copy.h"
#include "transform/versioning/handover.h"

#include <stdlib.h>

enum {
  /* An outer guard must save this share of what the inner ones would, to take their place. */
  MIN_HOISTED_PERCENT = 60,
  /* An outer guard may copy so many times the code that the inner ones would. */
  MAX_HOISTED_GROWTH = 2,
  /* Instructions that it may copy on top of that, or a tiny inner loop would rule it out. */
  SMALL_LOOP = 40,
  /* In a loop of no more instructions, a trip test for the loop inside is a noticeable share. */
  MAX_UNSWITCHED_SIZE = 60,
};

typedef struct {
  sr_candidate best;
  double inner_saved; /* by the best choice of the loops inside it */
  unsigned size, inner_size;
  bool has_checks, is_chosen;
  bool is_versioned; /* it is or holds a copy from an earlier round */
} loop_info;

static bool has_one_inner_loop(const sr_loops *loops, sr_id loop) {
  return loops->at[loop].size == 2;
}

/* Loops are numbered in preorder. */
static const loop_info *first_inner(const loop_info *outer) { return outer + 1; }

static void survey(const sr_graph *graph, loop_info *infos) {
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) {
    sr_id block = graph->cfg.order.at[i];
    if (graph->loops.innermost[block] == SR_NONE) continue;
    loop_info *own = &infos[graph->loops.innermost[block]];
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
    sr_check check;
    own->size += sr_code_size(graph, (sr_span){&block, 1});
    own->has_checks |= sr_check_at(graph, block, &check);
    own->is_versioned |=
        sr_llvm_latch_has(terminator, SR_VERSIONED_PROPERTY) || sr_is_slow_check(terminator);
  }
}

static bool is_better_outside(const loop_info *own) {
  if (!own->best.plan) return false;
  if (!own->inner_size) return true;
  /* Its guard asks for iterations that may never run, and the original would have no guard at all.
   */
  if (own->best.plan->ending == SR_MAY_END_EARLY) return false;
  return own->best.saved * 100 >= own->inner_saved * MIN_HOISTED_PERCENT &&
         own->size <= MAX_HOISTED_GROWTH * own->inner_size + SMALL_LOOP;
}

static bool precedes(const sr_region *region, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    if (!sr_precedes_region(region, sr_symbol_node(symbol))) return false;
  }
  return true;
}

/* If the one loop inside is to test trips that do not change, this one tests them instead. The
 * inner guard then waits for the next round. */
static void hoist_trip_test(sr_analysis *analysis, sr_host *host, sr_id loop, loop_info *own) {
  if (!has_one_inner_loop(&analysis->graph->loops, loop)) return;
  const loop_info *inner = first_inner(own);
  if (own->is_versioned || !inner->is_chosen || own->size > MAX_UNSWITCHED_SIZE ||
      (inner->best.plan->scan && analysis->graph->nodes.count > SR_SMALL_FUNCTION))
    return;
  sr_region region = sr_loop_region(analysis, host, loop);
  const sr_polys *tests = &inner->best.plan->trip_tests;
  if (tests->count != 1 || !precedes(&region, tests->at[0]) || !sr_can_copy_region(&region)) return;
  own->best = (sr_candidate){.plan = sr_plan_new(region),
                             .saved = inner->best.saved,
                             .scan_saved = inner->best.scan_saved};
  own->best.plan->trip_tests = *tests;
  SR_PUSH(&analysis->arena, own->best.plan->long_loops, sr_inner_loop(&region));
  own->is_chosen = true;
}

/* Loops are in preorder, so going backwards meets the inner ones first. */
static void weigh(sr_analysis *analysis, sr_host *host, loop_info *infos) {
  const sr_loops *loops = &analysis->graph->loops;
  for (sr_id loop = loops->count; loop-- > 0;) {
    loop_info *own = &infos[loop];
    own->best.refusal = (sr_refusal){SR_TOO_LARGE, SR_NONE};
    if (own->has_checks && !own->is_versioned && own->size <= SR_MAX_VERSIONED_SIZE &&
        loops->at[loop].size <= SR_MAX_VERSIONED_NEST) {
      bool has_scan_inside = has_one_inner_loop(loops, loop) && first_inner(own)->best.could_scan;
      own->best = sr_best_candidate(analysis, host, loop, has_scan_inside);
    }
    own->is_chosen = is_better_outside(own);
    if (!own->is_chosen) hoist_trip_test(analysis, host, loop, own);
    if (loops->at[loop].parent == SR_NONE) continue;
    loop_info *outer = &infos[loops->at[loop].parent];
    outer->size += own->size;
    outer->has_checks |= own->has_checks;
    outer->is_versioned |= own->is_versioned;
    outer->inner_saved +=
        own->is_chosen ? own->best.saved - own->best.scan_saved : own->inner_saved;
    outer->inner_size += own->is_chosen ? own->size : own->inner_size;
  }
}

/* The most saved for each instruction copied comes first, and of equals the earlier loop. */
static int by_yield(const void *left, const void *right) {
  const loop_info *a = *(loop_info *const *)left;
  const loop_info *b = *(loop_info *const *)right;
  double order = b->best.saved * a->size - a->best.saved * b->size;
  if (order != 0) return order > 0 ? 1 : -1;
  if (a == b) return 0;
  return a > b ? 1 : -1;
}

sr_plans sr_plan_loop_guards(sr_analysis *analysis, sr_host *host, sr_growth_budget *growth,
                             bool explains) {
  const sr_graph *graph = analysis->graph;
  loop_info *infos = SR_NEW(&analysis->arena, loop_info, graph->loops.count);
  survey(graph, infos);
  weigh(analysis, host, infos);
  SR_VECTOR(loop_info *) chosen = {0};
  for (sr_id loop = 0; loop < graph->loops.count;) {
    loop_info *own = &infos[loop];
    if (own->is_chosen) SR_PUSH(&analysis->arena, chosen, own);
    if (explains && !own->is_chosen && own->has_checks && !own->is_versioned && !own->inner_size)
      sr_remark_no_guard(analysis, loop, own->best.refusal);
    loop += own->is_chosen ? graph->loops.at[loop].size : 1;
  }
  if (chosen.count) qsort((void *)chosen.at, chosen.count, sizeof *chosen.at, by_yield);
  sr_plans plans = {0};
  for (uint32_t i = 0; i < chosen.count; i++) {
    sr_plan *plan = chosen.at[i]->best.plan;
    unsigned size = chosen.at[i]->size;
    int64_t *left = plan->scan ? &growth->scans : &growth->guards;
    if (*left <= 0) {
      if (explains)
        sr_remark_no_guard(analysis, plan->region.loop, (sr_refusal){SR_TOO_LARGE, SR_NONE});
      continue;
    }
    *left -= size + sr_handover_size(plan, size) + sr_guard_cost(&plan->guard);
    if (plan->guard.settled.count) sr_remark_guard(&plan->guard, plan->scan);
    SR_PUSH(&analysis->arena, plans, plan);
  }
  return plans;
}
