/* A counted loop is offered one guard for all its iterations. A search is offered a stretch, since
 * its bound may exceed its array. So is a loop that keeps checks because of a call on a side path.
 */
#include "transform/versioning/offer.h"

#include "analysis/addresses/screens.h"
#include "ir/checks.h"
#include "ir/effects.h"
#include "transform/versioning/copies.h"
#include "transform/versioning/cost.h"

enum {
  /* A loop is copied only to save this share of its work. */
  MIN_SAVED_PERCENT = 5,
  /* Or this share, if a check stays in it and keeps LLVM from doing more. */
  MIN_PARTLY_SAVED_PERCENT = 12,
  /* In a function of more nodes than this, a loop is cold if it runs less than one iteration in so
   * many calls. */
  LARGE_FUNCTION = 2000,
  COLD_CALLS = 10,
  /* A guard is small beside one iteration of so many instructions, so that search needs no stretch.
   */
  LARGE_SEARCH = 40,
  /* A loop that screens could serve is copied only if it has this share of the iterations. */
  MIN_MAIN_PERCENT = 20,
  /* Each break gets a copy of the rest of the iteration. */
  MAX_BREAKS = 3,
  /* A break runs in no more than this share of the iterations. LLVM guesses half, or five in eight,
   * of a branch that it knows nothing of. */
  MAX_BREAK_PERCENT = 65,
  MAX_PROFILED_BREAK_PERCENT = 6,
};

/* Any copy sends its whole function through LLVM's passes again, so a large one must choose. */
static bool is_cold(const sr_region *region) {
  return region->analysis->graph->nodes.count > LARGE_FUNCTION &&
         sr_block_frequency(region, region->blocks.at[0]) * COLD_CALLS < 1;
}

/* Offers the guard each check that it has not settled, and notes what the settled ones save. */
static void cover_checks(sr_offer *own) {
  sr_region *region = &own->plan->region;
  sr_guard *guard = &own->plan->guard;
  own->saved = 0;
  own->keeps_checks = false;
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    sr_id block = region->blocks.at[i];
    sr_check check;
    if (region->is_stretch) sr_guard_cover_exit(guard, block);
    if (!sr_check_at(region->analysis->graph, block, &check)) continue;
    bool is_settled = sr_ids_find(&region->settled_checks, block) != SR_NONE;
    double share = is_settled ? 1 : sr_guard_cover(guard, &check);
    if (share < 1) own->refusal.obstacle = guard->lifter.obstacle;
    own->keeps_checks |= share < 1;
    own->saved += share * SR_CHECK_COST * sr_block_frequency(region, block);
  }
}

static sr_offer cover_region(sr_region bare) {
  sr_offer own = {.plan = sr_plan_new(bare), .refusal = {SR_NO_BOUNDS, SR_NONE}};
  sr_region *region = &own.plan->region;
  do {
    uint32_t settled;
    do {
      settled = region->settled_checks.count + region->settled_exits.count;
      region->awaits_checks = false;
      cover_checks(&own);
    } while (region->awaits_checks &&
             region->settled_checks.count + region->settled_exits.count > settled);
  } while (!sr_guard_finish(&own.plan->guard));
  return own;
}

static bool saves_enough(const sr_offer *own) {
  const sr_region *region = &own->plan->region;
  bool is_strict = own->keeps_checks && region->analysis->graph->nodes.count > SR_SMALL_FUNCTION;
  return own->saved * 100 >=
         sr_region_work(region) * (is_strict ? MIN_PARTLY_SAVED_PERCENT : MIN_SAVED_PERCENT);
}

/* Keeps an offer's plan only if it pays. */
static sr_offer judged(sr_offer own, sr_ending ending) {
  sr_plan *plan = own.plan;
  plan->ending = ending;
  bool has_bounds = own.saved > 0;
  if (has_bounds) own.refusal.cause = SR_NOT_WORTH_IT;
  bool pays = has_bounds && saves_enough(&own) && sr_tidy_guard(&plan->guard) &&
              sr_protect_short_loops(plan);
  own.saved =
      pays ? own.saved - sr_entry_frequency(&plan->region) * sr_guard_cost(&plan->guard) : 0;
  if (own.saved <= 0) own.plan = NULL;
  return own;
}

static bool has_disturbing_call(LLVMBasicBlockRef block) {
  for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
    if (sr_is_call(at) && sr_may_free(at)) return true;
  return false;
}

/* The blocks of an innermost loop whose calls may change any length, if they are few and may be
 * rare.
 */
static sr_ids find_breaks(const sr_region *region) {
  const sr_graph *graph = region->analysis->graph;
  const sr_loop *loop = &graph->loops.at[region->loop];
  sr_ids breaks = {0};
  if (loop->size > 1 || loop->irreducible) return breaks;
  double most =
      sr_block_frequency(region, loop->header) / 100 *
      (sr_llvm_has_profile(graph->function) ? MAX_PROFILED_BREAK_PERCENT : MAX_BREAK_PERCENT);
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    sr_id block = region->blocks.at[i];
    if (!has_disturbing_call(graph->blocks[block].ref) || sr_is_handler_block(graph, block))
      continue;
    if (sr_runs_each_iteration(graph, block) || sr_block_frequency(region, block) > most ||
        breaks.count == MAX_BREAKS)
      return (sr_ids){0};
    SR_PUSH(graph->arena, breaks, block);
  }
  return breaks;
}

/* A stretch's latches get a new way out. */
static bool can_hand_over(const sr_region *region) {
  const sr_graph *graph = region->analysis->graph;
  sr_span sources = graph->cfg.predecessors[region->blocks.at[0]];
  bool goes_round = false;
  for (uint32_t i = 0; i < sources.count; i++) {
    if (!sr_region_has_block(region, sources.at[i])) continue;
    if (LLVMIsAInvokeInst(LLVMGetBasicBlockTerminator(graph->blocks[sources.at[i]].ref)))
      return false;
    goes_round = true;
  }
  return goes_round;
}

static sr_offer stretch_offer(const sr_region *whole, sr_ids breaks, sr_ending ending) {
  sr_region region = sr_stretch_region(whole->analysis, whole->host, whole->loop, breaks);
  if (!can_hand_over(&region)) return (sr_offer){.refusal = {SR_NOT_COPYABLE, SR_NONE}};
  return judged(cover_region(region), ending);
}

static sr_offer scan_offer(const sr_region *whole) {
  sr_region region = sr_stretch_region(whole->analysis, whole->host, whole->loop, (sr_ids){0});
  if (!can_hand_over(&region) || !sr_may_scan(&region)) return (sr_offer){0};
  sr_offer own = {.plan = sr_plan_new(region)};
  own.plan->scan = sr_guard_scan(&own.plan->guard);
  if (!own.plan->scan) return (sr_offer){0};
  own.could_scan = true;
  cover_checks(&own);
  own.saved += sr_vector_gain(&own.plan->region);
  return judged(own, SR_COUNTED);
}

static sr_offer better(sr_offer first, sr_offer second) {
  return second.plan && second.saved > first.saved ? second : first;
}

static bool has_screened_checks(const sr_region *region) {
  for (uint32_t i = 0; i < region->blocks.count; i++)
    if (sr_is_left_to_screens(region->analysis->graph, region->blocks.at[i])) return true;
  return false;
}

/* Whether it is innermost, and has a good share of the iterations of its function's such loops. */
static bool is_main_loop(const sr_region *region) {
  const sr_loops *loops = &region->analysis->graph->loops;
  double all = 0;
  for (sr_id loop = 0; loop < loops->count; loop++)
    if (loops->at[loop].size == 1) all += sr_block_frequency(region, loops->at[loop].header);
  return loops->at[region->loop].size == 1 &&
         sr_block_frequency(region, region->blocks.at[0]) * 100 >= all * MIN_MAIN_PERCENT;
}

/* Screens do nearly as well as a guard with less code, unless the guard leaves no check at all.
 * Only a loop in a nest is likely enough to be hot to be worth unrolling too. */
static sr_offer offer_beside_screens(sr_region whole, sr_ending ending) {
  sr_offer refused = {.refusal = {SR_NOT_WORTH_IT, SR_NONE}};
  if (ending == SR_SEARCH || !is_main_loop(&whole)) return refused;
  sr_offer own = cover_region(whole);
  own.plan->is_compact = whole.analysis->graph->loops.at[whole.loop].depth == 1;
  return own.keeps_checks ? refused : judged(own, ending);
}

sr_offer sr_make_offer(sr_analysis *analysis, sr_host *host, sr_id loop, bool has_scan_inside) {
  sr_region whole = sr_loop_region(analysis, host, loop);
  if (is_cold(&whole)) return (sr_offer){.refusal = {SR_COLD, SR_NONE}};
  if (!sr_can_copy_region(&whole)) return (sr_offer){.refusal = {SR_NOT_COPYABLE, SR_NONE}};
  sr_ending ending = sr_ending_of(&whole);
  sr_begin_goal(&whole);
  if (has_screened_checks(&whole)) return offer_beside_screens(whole, ending);
  sr_offer best = ending == SR_SEARCH ? stretch_offer(&whole, (sr_ids){0}, ending)
                                      : judged(cover_region(whole), ending);
  if (!best.plan && ending == SR_SEARCH &&
      sr_code_size(analysis->graph, whole.blocks) > LARGE_SEARCH)
    best = better(best, judged(cover_region(whole), SR_MAY_END_EARLY));
  sr_ids breaks = best.keeps_checks ? find_breaks(&whole) : (sr_ids){0};
  if (breaks.count) best = better(best, stretch_offer(&whole, breaks, ending));
  if (!best.keeps_checks || ending != SR_COUNTED) return best;
  bool is_small = analysis->graph->nodes.count <= SR_SMALL_FUNCTION;
  if (analysis->graph->loops.at[loop].size > 1)
    return has_scan_inside && is_small ? better(best, scan_offer(&whole)) : best;
  sr_offer scanned = scan_offer(&whole);
  /* Only a small function can afford an outer guard as well. */
  if (is_small) scanned.scan_saved = scanned.saved - best.saved;
  best.could_scan = scanned.could_scan;
  return better(best, scanned);
}
