#include "analysis/prover/prover.h"

#include "analysis/prover/failed_goals.h"
#include "analysis/prover/induction.h"
#include "analysis/prover/relations.h"
#include "analysis/prover/substitution.h"
#include "analysis/ranges/ranges.h"
#include "analysis/ranges/symbolic.h"

static bool follows_from_ranges(sr_analysis *analysis, const sr_goal *goal) {
  if (goal->kind == SR_GOAL_CONDITION)
    return !sr_interval_contains(sr_interval_at(analysis, goal->condition.node, goal->point),
                                 !goal->condition.truth);
  if (goal->kind == SR_GOAL_POLY) {
    sr_scope scope = {analysis, goal->point, goal->defined};
    return sr_poly_limits(goal->poly, sr_limits_in_scope, &scope).lo >= 0;
  }
  const sr_node *node = sr_node_at(analysis->graph, goal->operation);
  const sr_interval *a = sr_interval_at(analysis, node->operands[0], goal->point);
  const sr_interval *b = sr_interval_at(analysis, node->operands[1], goal->point);
  sr_interval bit = sr_interval_apply(sr_overflow_test_of(node->op, goal->reading), 0, 1, a, b);
  return !sr_interval_contains(&bit, 1);
}

static sr_ids keep(sr_analysis *analysis, sr_ids ids) {
  sr_ids kept = {0};
  for (uint32_t i = 0; i < ids.count; i++) SR_PUSH(&analysis->arena, kept, ids.at[i]);
  return kept;
}

static bool follows_from_facts(sr_analysis *analysis, const sr_goal *goal, sr_effort effort,
                               sr_proof *proof) {
  sr_checkpoint mark = sr_arena_mark(&analysis->scratch);
  sr_attempt attempt = sr_attempt_goal(analysis, goal);
  while (!attempt.proved && effort == SR_BY_INDUCTION &&
         sr_induction_may_help(analysis, goal, &attempt) &&
         sr_find_phi_invariants(analysis, (sr_span){attempt.phis.at, attempt.phis.count}))
    attempt = sr_attempt_goal(analysis, goal);
  for (uint32_t i = 0; attempt.proved && i < attempt.relations.count; i++)
    sr_relation_at(analysis, attempt.relations.at[i])->is_used = true;
  if (proof && attempt.proved)
    *proof = (sr_proof){.effort = attempt.relations.count ? SR_BY_INDUCTION : SR_BY_FACTS,
                        .facts = keep(analysis, attempt.facts),
                        .relations = keep(analysis, attempt.relations),
                        .ranges = keep(analysis, attempt.ranges),
                        .point = goal->point};
  sr_arena_rewind(&analysis->scratch, mark);
  return attempt.proved;
}

static bool follows_from_bounds(sr_analysis *analysis, const sr_goal *goal, sr_proof *proof) {
  if (!sr_follows_by_substitution(analysis, goal)) return false;
  analysis->used_bounds = true;
  if (proof) *proof = (sr_proof){.effort = SR_BY_FACTS, .by_bounds = true};
  return true;
}

/* Symbolic bounds add nothing where cases and induction reach every phi. Where they reach few, the
 * bounds go first, because they are shared between goals. */
static bool search(sr_analysis *analysis, const sr_goal *goal, sr_effort effort, sr_proof *proof) {
  uint32_t merges = goal->is_minor ? 0 : sr_merges_behind(analysis, goal);
  if (merges == SR_MANY_MERGES && follows_from_bounds(analysis, goal, proof)) return true;
  if (follows_from_facts(analysis, goal, effort, proof)) return true;
  return merges > SR_MAX_CASE_DEPTH && merges < SR_MANY_MERGES &&
         follows_from_bounds(analysis, goal, proof);
}

/* Goals that are no checks get ranges alone once their failures have cost this many query budgets.
 * Each success takes one off. */
enum { OPTIONAL_BUDGETS = 16 };

static bool search_if_it_pays(sr_analysis *analysis, const sr_goal *goal, sr_effort effort,
                              sr_proof *proof) {
  if (analysis->wasted_on_optional > OPTIONAL_BUDGETS * analysis->query_budget) {
    analysis->out_of_budget = true;
    return false;
  }
  int64_t before = analysis->steps;
  bool proved = search(analysis, goal, effort, proof);
  analysis->wasted_on_optional += proved ? -analysis->query_budget : before - analysis->steps;
  return proved;
}

bool sr_prove(sr_analysis *analysis, const sr_goal *goal, sr_effort effort, sr_proof *proof) {
  if (proof) *proof = (sr_proof){.effort = SR_BY_RANGES, .point = goal->point};
  if (!sr_spend(analysis, 1)) return false;
  if (follows_from_ranges(analysis, goal)) return true;
  if (effort == SR_BY_RANGES) return false;
  if (goal->is_optional) return search_if_it_pays(analysis, goal, effort, proof);
  sr_failed_goals *failed_goals = goal->kind == SR_GOAL_CONDITION ? analysis->failed_goals : NULL;
  if (!failed_goals) return search(analysis, goal, effort, proof);
  uint64_t fingerprint = sr_fingerprint(analysis, goal);
  sr_id failed = sr_map_get(&failed_goals->efforts, fingerprint);
  if (failed != SR_NONE && failed >= effort) return false;
  if (search(analysis, goal, effort, proof)) return true;
  if (analysis->steps > 0)
    sr_map_put(&failed_goals->arena, &failed_goals->efforts, fingerprint, effort);
  return false;
}

/* The callee branches on the two values, so neither is poison. */
bool sr_prove_fit(sr_analysis *analysis, const sr_fortified *call, sr_proof *proof) {
  if (call->length == SR_NONE) return false;
  sr_id compared[] = {call->length, call->size};
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .poly = sr_spare_room(analysis, call),
                  .point = call->point,
                  .defined = {compared, SR_COUNT(compared)}};
  return sr_prove(analysis, &goal, SR_BY_INDUCTION, proof);
}

void sr_find_all_invariants(sr_analysis *analysis) {
  for (sr_id loop = 0; loop < analysis->graph->loops.count; loop++) {
    sr_checkpoint mark = sr_arena_mark(&analysis->scratch);
    sr_find_invariants(analysis, loop);
    sr_arena_rewind(&analysis->scratch, mark);
  }
}
