/* Tries the kinds of guard that suit a loop, and keeps the one that saves most. Each kind has its
 * picture in the file that writes it:
 *
 *   a counted loop                        one guard for all iterations    clone.c
 *   a search, whose bound may be too far  a stretch                       handover.c
 *   a loop with a rare call               a stretch between such calls    handover.c
 *   a loop with checks on loaded values   a scan                          guard_scan.c
 *
 * analysis/guards proves that a guard implies the checks that it settles. A wrong choice here can
 * only cost time. */
#include "transform/versioning/candidate.h"

#include "analysis/addresses/screens.h"
#include "ir/checks.h"
#include "ir/effects.h"
#include "transform/versioning/checked_copy.h"
#include "transform/versioning/cost.h"

enum {
  /* A loop is copied only to save this share of its work. */
  MIN_SAVED_PERCENT = 5,
  /* The share instead if a check stays in it and keeps LLVM from doing more, unless the function is
   * small. */
  MIN_PARTLY_SAVED_PERCENT = 12,
  /* A function of more nodes is slow to optimise again, so its cold loops are left alone. */
  LARGE_FUNCTION = 2000,
  /* A loop there is cold if it is expected to run less than one iteration in so many calls. */
  COLD_CALLS = 10,
  /* Beside an iteration of more instructions a guard is cheap, so such a search may have one for
   * the whole loop if no stretch pays. */
  LARGE_SEARCH = 40,
  /* A loop that screens could serve is copied only if it has this share of the iterations of its
   * function's innermost loops. */
  MIN_MAIN_PERCENT = 20,
  /* Blocks with a rare call in one loop. Each gets a copy of the rest of the iteration. */
  MAX_RARE_CALLS = 3,
  /* Without a profile, a call may be rare if it runs in no more than this share of the iterations.
   * LLVM guesses half, or five in eight, for a branch that it knows nothing of. */
  MAX_RARE_PERCENT = 65,
  /* With a profile the share is measured, so it must be small: each call costs another guard. */
  MAX_PROFILED_RARE_PERCENT = 6,
};

/* Any copy sends its whole function through LLVM's passes again, so a large one must choose. */
static bool is_cold(const sr_region *region) {
  const sr_graph *graph = region->analysis->graph;
  return graph->nodes.count > LARGE_FUNCTION && !sr_llvm_has_profile(graph->function) &&
         sr_block_frequency(region, region->blocks.at[0]) * COLD_CALLS < 1;
}

/* A loop that is entered once may still hold a hot one. */
static bool is_cold_in_profile(const sr_region *region) {
  for (uint32_t i = 0; i < region->blocks.count; i++)
    if (!sr_llvm_is_cold_block(region->host,
                               region->analysis->graph->blocks[region->blocks.at[i]].ref))
      return false;
  return true;
}

/* Tries to make the guard cover each check that it has not settled, and notes what the settled ones
 * save. */
static void cover_checks(sr_candidate *own) {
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

/* A settled check can make an early load safe, and so let more be settled: hence the inner loop.
 * The outer one starts again if the guard cannot be finished as it is. */
static sr_candidate cover_region(sr_region bare) {
  sr_candidate own = {.plan = sr_plan_new(bare), .refusal = {SR_NO_BOUNDS, SR_NONE}};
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

static bool saves_enough(const sr_candidate *own) {
  const sr_region *region = &own->plan->region;
  bool is_strict = own->keeps_checks && region->analysis->graph->nodes.count > SR_SMALL_FUNCTION;
  return own->saved * 100 >=
         sr_region_work(region) * (is_strict ? MIN_PARTLY_SAVED_PERCENT : MIN_SAVED_PERCENT);
}

/* Keeps a candidate's plan only if it pays. */
static sr_candidate judged(sr_candidate own, sr_ending ending) {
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

static bool has_freeing_call(LLVMBasicBlockRef block) {
  for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
    if (sr_is_call(at) && sr_may_free(at)) return true;
  return false;
}

/* The blocks of an innermost loop whose calls may change any length, if they are few and may be
 * rare. A stretch leaves them out: see analysis/guards/stretch.h. */
static sr_ids find_rare_calls(const sr_region *region) {
  const sr_graph *graph = region->analysis->graph;
  const sr_loop *loop = &graph->loops.at[region->loop];
  sr_ids rare_calls = {0};
  if (loop->size > 1 || loop->irreducible) return rare_calls;
  double most =
      sr_block_frequency(region, loop->header) / 100 *
      (sr_llvm_has_profile(graph->function) ? MAX_PROFILED_RARE_PERCENT : MAX_RARE_PERCENT);
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    sr_id block = region->blocks.at[i];
    if (!has_freeing_call(graph->blocks[block].ref) || sr_is_handler_block(graph, block)) continue;
    if (sr_runs_each_iteration(graph, block) || sr_block_frequency(region, block) > most ||
        rare_calls.count == MAX_RARE_CALLS)
      return (sr_ids){0};
    SR_PUSH(graph->arena, rare_calls, block);
  }
  return rare_calls;
}

/* A stretch's latches get a new exit. */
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

static sr_candidate stretch_candidate(const sr_region *whole, sr_ids rare_calls, sr_ending ending) {
  sr_region region = sr_stretch_region(whole->analysis, whole->host, whole->loop, rare_calls);
  if (!can_hand_over(&region)) return (sr_candidate){.refusal = {SR_NOT_COPYABLE, SR_NONE}};
  return judged(cover_region(region), ending);
}

static sr_candidate scan_candidate(const sr_region *whole) {
  sr_region region = sr_stretch_region(whole->analysis, whole->host, whole->loop, (sr_ids){0});
  if (!can_hand_over(&region) || !sr_may_scan(&region)) return (sr_candidate){0};
  sr_candidate own = {.plan = sr_plan_new(region)};
  own.plan->scan = sr_guard_scan(&own.plan->guard);
  if (!own.plan->scan) return (sr_candidate){0};
  own.could_scan = true;
  cover_checks(&own);
  own.saved += sr_vector_gain(&own.plan->region);
  return judged(own, SR_COUNTED);
}

static sr_candidate better(sr_candidate first, sr_candidate second) {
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
static sr_candidate candidate_beside_screens(sr_region whole, sr_ending ending) {
  sr_candidate refused = {.refusal = {SR_NOT_WORTH_IT, SR_NONE}};
  if (ending == SR_SEARCH || !is_main_loop(&whole)) return refused;
  sr_candidate own = cover_region(whole);
  own.plan->is_compact = whole.analysis->graph->loops.at[whole.loop].depth == 1;
  return own.keeps_checks ? refused : judged(own, ending);
}

sr_candidate sr_best_candidate(sr_analysis *analysis, sr_host *host, sr_id loop,
                               bool has_scan_inside) {
  sr_region whole = sr_loop_region(analysis, host, loop);
  if (is_cold_in_profile(&whole)) return (sr_candidate){.refusal = {SR_COLD_IN_PROFILE, SR_NONE}};
  if (is_cold(&whole)) return (sr_candidate){.refusal = {SR_COLD, SR_NONE}};
  if (!sr_can_copy_region(&whole)) return (sr_candidate){.refusal = {SR_NOT_COPYABLE, SR_NONE}};
  sr_ending ending = sr_ending_of(&whole);
  sr_begin_goal(&whole);
  if (has_screened_checks(&whole)) return candidate_beside_screens(whole, ending);
  sr_candidate best = ending == SR_SEARCH ? stretch_candidate(&whole, (sr_ids){0}, ending)
                                          : judged(cover_region(whole), ending);
  if (!best.plan && ending == SR_SEARCH &&
      sr_code_size(analysis->graph, whole.blocks) > LARGE_SEARCH)
    best = better(best, judged(cover_region(whole), SR_MAY_END_EARLY));
  sr_ids rare_calls = best.keeps_checks ? find_rare_calls(&whole) : (sr_ids){0};
  if (rare_calls.count) best = better(best, stretch_candidate(&whole, rare_calls, ending));
  if (!best.keeps_checks || ending != SR_COUNTED) return best;
  bool is_small = analysis->graph->nodes.count <= SR_SMALL_FUNCTION;
  if (analysis->graph->loops.at[loop].size > 1)
    return has_scan_inside && is_small ? better(best, scan_candidate(&whole)) : best;
  sr_candidate scanned = scan_candidate(&whole);
  /* Only a small function can afford an outer guard as well. */
  if (is_small) scanned.scan_saved = scanned.saved - best.saved;
  best.could_scan = scanned.could_scan;
  return better(best, scanned);
}
