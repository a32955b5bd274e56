#include "analysis/prover/goal.h"

#include "analysis/prover/query.h"

static void deny(sr_query *query, const sr_goal *goal) {
  if (goal->kind == SR_GOAL_CONDITION) {
    query->block = sr_node_at(query->analysis->graph, goal->condition.node)->block;
    sr_assume(query, goal->condition.node, !goal->condition.truth, /*defined=*/true);
  } else if (goal->kind == SR_GOAL_FITS) {
    const sr_node *node = sr_node_at(query->analysis->graph, goal->operation);
    query->block = node->block;
    sr_assume_wraps(query, node, node->op, goal->reading, /*truth=*/true, /*defined=*/true);
  } else {
    sr_poly p = sr_query_import(query, goal->poly);
    sr_system_add_lt(&query->system, p, sr_poly_constant(0));
  }
}

/* Steps for a minor goal, which only tidies up. Most proofs take under 100. */
enum { MINOR_BUDGET = 128 };

/* Products that a linear goal works on. They come from its facts, and are rarely what it needs. */
enum { MAX_DISTANT_PRODUCTS = 3 };

/* Whether a new query finds a contradiction in the goal's denial. */
static bool refute_denial(sr_query *query, const sr_goal *goal) {
  sr_analysis *analysis = query->analysis;
  if (goal->is_minor)
    query->system.steps = query->budget = (int64_t)sr_min(query->budget, MINOR_BUDGET);
  for (uint32_t i = 0; i < goal->defined.count; i++)
    if (sr_node_at(analysis->graph, goal->defined.at[i])->op != SR_CONSTANT)
      sr_query_entry(query, goal->defined.at[i], /*defined=*/true);
  for (uint32_t i = 0; i < goal->given_count; i++)
    sr_assume(query, goal->given[i].node, goal->given[i].truth, /*defined=*/true);
  deny(query, goal);
  query->goal_entries = query->known.entries.count;
  for (uint32_t i = 0; i < goal->assumed_count; i++) {
    sr_poly p = sr_query_import(query, goal->assumed[i]);
    sr_system_add(&query->system, p);
  }
  query->system.max_products = query->system.has_products ? SR_MAX_PRODUCTS : MAX_DISTANT_PRODUCTS;
  if (goal->is_minor) query->system.max_products = 0;
  bool was_short = analysis->out_of_budget;
  bool refuted = sr_query_refute(query);
  if (goal->is_minor && analysis->steps > 0) analysis->out_of_budget = was_short;
  return refuted;
}

bool sr_may_hold_at_first(sr_analysis *analysis, const sr_goal *goal) {
  if (!sr_spend(analysis, 1)) return false;
  sr_query *query = sr_query_begin(analysis, goal->point);
  query->first_iteration = true;
  return refute_denial(query, goal);
}

sr_attempt sr_attempt_goal(sr_analysis *analysis, const sr_goal *goal) {
  if (!sr_spend(analysis, 1)) return (sr_attempt){0};
  sr_query *query = sr_query_begin(analysis, goal->point);
  sr_attempt attempt = {.proved = refute_denial(query, goal)};
  attempt.phis = query->phis;
  uint32_t facts = analysis->graph->facts.count;
  for (uint32_t i = 0; attempt.proved && i < query->system.used.count; i++) {
    sr_id premise = query->system.used.at[i];
    if (premise < facts)
      SR_PUSH(query->arena, attempt.facts, premise);
    else if (premise < SR_FIRST_RANGE_PREMISE)
      SR_PUSH(query->arena, attempt.relations, premise - facts);
    else
      SR_PUSH(query->arena, attempt.ranges, premise - SR_FIRST_RANGE_PREMISE);
  }
  return attempt;
}
