#include "analysis/prover.h"

#include "analysis/induction.h"
#include "analysis/ranges.h"

typedef struct {
  sr_analysis *analysis;
  const sr_goal *goal;
} scope;

static bool is_defined(const scope *at, sr_id node) {
  for (uint32_t i = 0; i < at->goal->defined.count; i++)
    if (at->goal->defined.at[i] == node) return true;
  return sr_is_defined_at(at->analysis->essa, node, at->goal->point);
}

static sr_limits symbol_limits(void *context, sr_id symbol) {
  const scope *at = context;
  const sr_graph *graph = at->analysis->graph;
  if (sr_counted_loop(graph, symbol) != SR_NONE) return (sr_limits){0, SR_INT_MAX};
  sr_id node = sr_symbol_node(symbol);
  sr_interval range = *sr_interval_at(at->analysis, node, at->goal->point);
  if (!is_defined(at, node) || sr_interval_is_empty(&range)) range = sr_interval_full(range.width);
  return (sr_limits){range.lo[sr_symbol_reading(symbol)], range.hi[sr_symbol_reading(symbol)]};
}

static bool follows_from_ranges(sr_analysis *analysis, const sr_goal *goal) {
  if (goal->kind == SR_GOAL_CONDITION)
    return !sr_interval_contains(sr_interval_at(analysis, goal->condition.node, goal->point),
                                 !goal->condition.truth);
  if (goal->kind == SR_GOAL_POLY) {
    sr_limits limits = sr_poly_limits(goal->poly, symbol_limits, &(scope){analysis, goal});
    return limits.lo >= 0;
  }
  const sr_node *node = sr_node_at(analysis->graph, goal->operation);
  sr_op first = goal->reading == SR_SIGNED ? SR_SADD_OVERFLOWS : SR_UADD_OVERFLOWS;
  const sr_interval *a = sr_interval_at(analysis, node->operands[0], goal->point);
  const sr_interval *b = sr_interval_at(analysis, node->operands[1], goal->point);
  sr_interval bit = sr_interval_apply(first + (node->op - SR_ADD), 0, 1, a, b);
  return !sr_interval_contains(&bit, 1);
}

static sr_ids keep(sr_analysis *analysis, sr_ids ids) {
  sr_ids kept = {0};
  for (uint32_t i = 0; i < ids.count; i++) SR_PUSH(&analysis->arena, kept, ids.at[i]);
  return kept;
}

bool sr_prove(sr_analysis *analysis, const sr_goal *goal, sr_effort effort, sr_proof *proof) {
  if (proof) *proof = (sr_proof){.effort = SR_BY_RANGES};
  if (!sr_spend(analysis, 1)) return false;
  if (follows_from_ranges(analysis, goal)) return true;
  if (effort == SR_BY_RANGES) return false;
  sr_checkpoint mark = sr_arena_mark(&analysis->scratch);
  sr_attempt attempt = sr_attempt_goal(analysis, goal);
  while (!attempt.proved && effort == SR_BY_INDUCTION &&
         sr_find_invariants(analysis, (sr_span){attempt.loops.at, attempt.loops.count}))
    attempt = sr_attempt_goal(analysis, goal);
  if (proof && attempt.proved)
    *proof = (sr_proof){attempt.relations.count ? SR_BY_INDUCTION : SR_BY_FACTS,
                        keep(analysis, attempt.facts), keep(analysis, attempt.relations)};
  sr_arena_rewind(&analysis->scratch, mark);
  return attempt.proved;
}
