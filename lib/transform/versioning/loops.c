/* Chooses among the offers of a nest. An outer loop takes the place of those inside it if it
 * settles most of what they would, and copying it costs little more. What it leaves, they can still
 * take in a later round. */
#include "transform/versioning/loops.h"

#include "ir/checks.h"
#include "support/limits.h"
#include "transform/versioning/copies.h"
#include "transform/versioning/handover.h"
#include "transform/versioning/offer.h"

#include <stdlib.h>

enum {
  /* An outer guard must save this share of what the inner ones would, and copy no more than so many
   * times their code, plus a small loop's worth. */
  MIN_HOISTED_PERCENT = 60,
  MAX_HOISTED_GROWTH = 2,
  SMALL_LOOP = 40,
  /* In a loop of no more instructions, a trip test for the loop inside is a noticeable share. */
  MAX_UNSWITCHED_SIZE = 60,
};

typedef struct {
  sr_offer offer;
  double inner_saved; /* by the best choice of the loops inside it */
  unsigned size, inner_size;
  bool has_checks, is_closed, is_chosen;
} candidate;

static void survey(const sr_graph *graph, candidate *candidates) {
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) {
    sr_id block = graph->cfg.order.at[i];
    if (graph->loops.innermost[block] == SR_NONE) continue;
    candidate *own = &candidates[graph->loops.innermost[block]];
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
    sr_check check;
    own->size += sr_code_size(graph, (sr_span){&block, 1});
    own->has_checks |= sr_check_at(graph, block, &check);
    own->is_closed |=
        sr_llvm_latch_has(terminator, SR_VERSIONED_PROPERTY) || sr_is_slow_check(terminator);
  }
}

static bool is_better_outside(const candidate *own) {
  if (!own->offer.plan) return false;
  if (!own->inner_size) return true;
  /* Its guard asks for iterations that may never run, and the original would have no guard at all.
   */
  if (own->offer.plan->ending == SR_MAY_END_EARLY) return false;
  return own->offer.saved * 100 >= own->inner_saved * MIN_HOISTED_PERCENT &&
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
static void hoist_trip_test(sr_analysis *analysis, sr_host *host, sr_id loop, candidate *own) {
  if (analysis->graph->loops.at[loop].size != 2 || own->is_closed || !own[1].is_chosen ||
      own->size > MAX_UNSWITCHED_SIZE ||
      (own[1].offer.plan->scan && analysis->graph->nodes.count > SR_SMALL_FUNCTION))
    return;
  sr_region region = sr_loop_region(analysis, host, loop);
  const sr_polys *tests = &own[1].offer.plan->trip_tests;
  if (tests->count != 1 || !precedes(&region, tests->at[0]) || !sr_can_copy_region(&region)) return;
  own->offer = (sr_offer){.plan = sr_plan_new(region),
                          .saved = own[1].offer.saved,
                          .scan_saved = own[1].offer.scan_saved};
  own->offer.plan->trip_tests = *tests;
  SR_PUSH(&analysis->arena, own->offer.plan->long_loops, loop + 1);
  own->is_chosen = true;
}

/* Loops are in preorder, so going backwards meets the inner ones first. */
static void weigh(sr_analysis *analysis, sr_host *host, candidate *candidates) {
  const sr_loops *loops = &analysis->graph->loops;
  for (sr_id loop = loops->count; loop-- > 0;) {
    candidate *own = &candidates[loop];
    own->offer.refusal = (sr_refusal){SR_TOO_LARGE, SR_NONE};
    if (own->has_checks && !own->is_closed && own->size <= SR_MAX_VERSIONED_SIZE &&
        loops->at[loop].size <= SR_MAX_VERSIONED_NEST)
      own->offer =
          sr_make_offer(analysis, host, loop, loops->at[loop].size == 2 && own[1].offer.could_scan);
    own->is_chosen = is_better_outside(own);
    if (!own->is_chosen) hoist_trip_test(analysis, host, loop, own);
    if (loops->at[loop].parent == SR_NONE) continue;
    candidate *outer = &candidates[loops->at[loop].parent];
    outer->size += own->size;
    outer->has_checks |= own->has_checks;
    outer->is_closed |= own->is_closed;
    outer->inner_saved +=
        own->is_chosen ? own->offer.saved - own->offer.scan_saved : own->inner_saved;
    outer->inner_size += own->is_chosen ? own->size : own->inner_size;
  }
}

static int by_yield(const void *left, const void *right) {
  const candidate *a = *(candidate *const *)left;
  const candidate *b = *(candidate *const *)right;
  double order = b->offer.saved * a->size - a->offer.saved * b->size;
  return order != 0 ? (order > 0) - (order < 0) : (a > b) - (a < b);
}

sr_plans sr_plan_loop_guards(sr_analysis *analysis, sr_host *host, sr_allowance *allowance,
                             bool explains) {
  const sr_graph *graph = analysis->graph;
  candidate *candidates = SR_NEW(&analysis->arena, candidate, graph->loops.count);
  survey(graph, candidates);
  weigh(analysis, host, candidates);
  SR_VECTOR(candidate *) chosen = {0};
  for (sr_id loop = 0; loop < graph->loops.count;) {
    candidate *own = &candidates[loop];
    if (own->is_chosen) SR_PUSH(&analysis->arena, chosen, own);
    if (explains && !own->is_chosen && own->has_checks && !own->is_closed && !own->inner_size)
      sr_remark_no_guard(analysis, loop, own->offer.refusal);
    loop += own->is_chosen ? graph->loops.at[loop].size : 1;
  }
  if (chosen.count) qsort((void *)chosen.at, chosen.count, sizeof *chosen.at, by_yield);
  sr_plans plans = {0};
  for (uint32_t i = 0; i < chosen.count; i++) {
    sr_plan *plan = chosen.at[i]->offer.plan;
    unsigned size = chosen.at[i]->size;
    int64_t *left = plan->scan ? &allowance->scans : &allowance->guards;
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
