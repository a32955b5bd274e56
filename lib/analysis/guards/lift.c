/* The latest symbol that changes is eliminated from the need, again and again, until none is left.
 *
 * Most steps are one rule, that of Fourier and Motzkin. If the need is q*s + r and a known
 * inequality is b*s + f >= 0, with q and b of one sign, then |b|*need - |q|*known has no s, and the
 * need follows from it. Known inequalities come from a value's definition, the tests that dominate
 * it, a loop's invariants and its trip count. A counter whose q has no known sign is tried at both
 * ends, as the need is linear in it.
 *
 * A value equals its residue only if that lies in its type. Where it is enough that the value is no
 * less, the residue need only not be too great, and the other way round. Those are subgoals too.
 *
 * A guard that is sound but never passes would take the fast path from every other check, so coarse
 * bounds are used only against the limits of a type.
 *
 * This file is the search: it picks the symbol, tries the rules in order and backtracks. A rule
 * only returns subgoals: see elimination.h. */
#include "analysis/guards/lift.h"

#include "analysis/guards/elimination.h"
#include "analysis/prover/induction.h"
#include "analysis/prover/relations.h"

enum {
  /* Symbols eliminated one after another. Each takes a few frames of the stack. */
  MAX_LIFT_DEPTH = 40,
  /* Symbols eliminated for one need in all. Rules branch, so depth alone bounds little. */
  MAX_LIFT_STEPS = 400,
};

static bool lift(sr_lifter *lifter, sr_need need);

sr_lifter sr_lifter_new(sr_region *region) {
  uint32_t loops =
      region->loop == SR_NONE ? 0 : region->analysis->graph->loops.at[region->loop].size;
  return (sr_lifter){.region = region,
                     .obstacle = SR_NONE,
                     .exempt_loop = SR_NONE,
                     .trips = SR_NEW(&region->analysis->arena, sr_trips *, loops)};
}

static bool lift_subgoal(sr_lifter *lifter, const sr_subgoal *subgoal) {
  return (subgoal->tries_proof && sr_is_proved_need(lifter->region, &subgoal->need)) ||
         lift(lifter, subgoal->need);
}

static bool lift_all(sr_lifter *lifter, const sr_subgoals *subgoals) {
  for (uint32_t i = 0; i < subgoals->count; i++)
    if (!lift_subgoal(lifter, &subgoals->at[i])) return false;
  return true;
}

static bool lift_any(sr_lifter *lifter, const sr_subgoals *subgoals) {
  uint32_t tests = lifter->left.count;
  for (uint32_t i = 0; i < subgoals->count; i++) {
    if (lift_subgoal(lifter, &subgoals->at[i])) return true;
    lifter->left.count = tests;
  }
  return false;
}

/* Lifts what a rule has reduced the need to, or takes back the tests that this added. */
static bool follow(const sr_elimination *at, sr_reduction rule) {
  if (!rule.subgoals.count) return false;
  sr_lifter *lifter = at->lifter;
  sr_region *region = lifter->region;
  uint32_t tests = lifter->left.count;
  uint32_t freezes = region->seen_through.count;
  if (rule.sees_through_freeze)
    SR_PUSH(at->arena, region->seen_through,
            (sr_seen_freeze){sr_symbol_node(at->symbol), at->sign});
  if (rule.needs_only_one ? lift_any(lifter, &rule.subgoals) : lift_all(lifter, &rule.subgoals))
    return true;
  lifter->left.count = tests;
  if (rule.sees_through_freeze) region->seen_through.count = freezes;
  return false;
}

/* Tries the tests of a node that dominate the need, nearest first. */
static bool eliminate_by_tests(const sr_elimination *at, sr_id id, sr_test_kinds kinds) {
  const sr_essa *essa = at->analysis->essa;
  sr_id version = sr_mention_at(essa, id, at->need.point);
  if (at->need.used_test) return false;
  for (unsigned i = 0; sr_sigma_of(essa, version) && i < SR_MAX_FACTS_PER_VALUE; i++) {
    const sr_fact *fact = &at->graph->facts.at[sr_sigma_of(essa, version)->fact];
    version = sr_sigma_of(essa, version)->previous;
    if (follow(at, sr_reduce_by_test(at, fact, kinds))) return true;
  }
  return false;
}

static bool eliminate_by_invariants(const sr_elimination *at, sr_id phi, sr_id loop) {
  sr_find_phi_bounds(at->analysis, phi);
  for (uint32_t i = 0; i < sr_relations_of_node(at->analysis, phi).count; i++) {
    sr_id relation = sr_relations_of_node(at->analysis, phi).at[i];
    if (follow(at, sr_reduce_by_invariant(at, phi, loop, relation))) return true;
  }
  return false;
}

/* A closed form is exact, so a phi that has one needs no test that leaves the loop. */
static bool eliminate_loop_phi(const sr_elimination *at, sr_id phi, sr_id loop, bool defined) {
  sr_region *region = at->lifter->region;
  sr_poly form = sr_closed_form(region, phi, sr_symbol_reading(at->symbol));
  if (sr_poly_is_known(form))
    return eliminate_by_tests(at, phi, SR_WITHOUT_EXITS) ||
           (defined && follow(at, sr_reduce_by_exact_step(at, phi))) ||
           follow(at, sr_reduce_by_congruence(at, form, form));
  return eliminate_by_tests(at, phi, SR_WITH_EXITS) || follow(at, sr_reduce_by_sources(at, phi)) ||
         (defined && eliminate_by_invariants(at, phi, loop)) ||
         follow(at, sr_reduce_by_latch_test(at, phi, loop)) ||
         (defined && !region->is_scanned && follow(at, sr_reduce_by_step_limits(at, phi, loop)));
}

/* `loop` is the one whose header has the node as a phi, or SR_NONE. */
static bool eliminate_by_rules(const sr_elimination *at, sr_id id, sr_id loop) {
  const sr_node *node = sr_node_at(at->graph, id);
  bool defined = sr_is_defined_for(at->lifter->region, &at->need, id);
  if (loop != SR_NONE) return eliminate_loop_phi(at, id, loop, defined);
  if (node->op == SR_PHI && sr_closes_cycle(at->graph, node->block)) return false;
  return (!sr_has_rule(node->op) && eliminate_by_tests(at, id, SR_WITH_EXITS)) ||
         follow(at, sr_reduce_by_definition(at, id, defined));
}

/* Whether the rule for a node gives the very values that it takes. */
static bool is_followed_exactly(const sr_elimination *at, sr_id id, sr_id loop) {
  sr_op op = sr_node_at(at->graph, id)->op;
  if (loop == SR_NONE) return (op == SR_OPAQUE || sr_has_rule(op)) && op != SR_UREM && op != SR_AND;
  return sr_poly_is_known(sr_closed_form(at->lifter->region, id, sr_symbol_reading(at->symbol)));
}

static bool eliminate_node(const sr_elimination *at) {
  sr_lifter *lifter = at->lifter;
  sr_id id = sr_symbol_node(at->symbol);
  sr_id same = sr_without_rare_calls(lifter->region, id);
  if (same != id)
    return follow(at, sr_reduce_to(at, sr_value_of_node(at, same, sr_symbol_reading(at->symbol))));
  const sr_node *node = sr_node_at(at->graph, id);
  sr_id loop = node->op == SR_PHI ? sr_loop_headed_by(&at->graph->loops, node->block) : SR_NONE;
  bool by_rule = eliminate_by_rules(at, id, loop);
  if (!by_rule && (lifter->region->is_scanned || !follow(at, sr_reduce_by_range(at)))) {
    if (lifter->obstacle == SR_NONE) lifter->obstacle = id;
    return false;
  }
  bool is_far_from_limit = at->need.allows_coarse && node->width > SR_MAX_WIDE_COARSE_BITS;
  lifter->is_coarse |= !is_far_from_limit && !(by_rule && is_followed_exactly(at, id, loop));
  return true;
}

/* The need is linear in the counter, so it is enough that it holds at the end where it is least. */
static bool eliminate_counter(const sr_elimination *at, sr_id loop) {
  return (!sr_wants_lower_bound(at) || follow(at, sr_reduce_to_first_iteration(at, loop))) &&
         (!sr_wants_upper_bound(at) || follow(at, sr_reduce_to_last_iteration(at, loop)));
}

static bool eliminate(const sr_elimination *at) {
  sr_id loop = sr_loop_of_trip_symbol(at->graph, at->symbol);
  if (loop != SR_NONE) {
    const sr_trips *trips = sr_lifted_trips(at->lifter, loop);
    return !trips->divisor.count &&
           follow(at, sr_reduce_quotient(at, trips->dividend, trips->divisor.constant));
  }
  loop = sr_counted_loop(at->graph, at->symbol);
  return loop != SR_NONE ? eliminate_counter(at, loop) : eliminate_node(at);
}

static bool is_fixed_poly(sr_region *region, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    if (sr_is_stretch_symbol(region->analysis->graph, symbol)) continue;
    if (!sr_is_fixed(region, sr_symbol_node(symbol), SR_NONE)) return false;
  }
  return true;
}

/* A run's guard could repeat the run's arithmetic, but would then be no shorter than the run. */
static bool is_left_as_is(sr_region *region, sr_id id) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  bool is_arithmetic = sr_is_resize(node->op) || sr_is_add_sub_mul(node->op) ||
                       (node->op == SR_SHL && sr_has_fixed_amount(graph, node)) ||
                       node->flags & SR_DISJOINT || sr_is_wide_mask(graph, node);
  if (region->loop == SR_NONE && is_arithmetic && !sr_precedes_region(region, id)) return false;
  return sr_is_fixed(region, id, SR_NONE);
}

/* Symbols are eliminated in falling order of rank. At one node, a loop's trips come first, then its
 * counter, and then the node. */
enum { STAYS, TRIPS_RANK, COUNTER_RANK, NODE_RANK, RANKS_PER_NODE };

static uint64_t rank_at(sr_id node, unsigned rank) {
  return (uint64_t)node * RANKS_PER_NODE + rank;
}

/* STAYS for a symbol that the guard can compute. */
static uint64_t rank_of(const sr_elimination *at, sr_id symbol) {
  sr_region *region = at->lifter->region;
  if (sr_is_stretch_symbol(at->graph, symbol)) return STAYS;
  sr_id loop = sr_loop_of_trip_symbol(at->graph, symbol);
  bool is_trips = loop != SR_NONE;
  if (!is_trips) loop = sr_counted_loop(at->graph, symbol);
  if (loop == SR_NONE) {
    sr_id node = sr_symbol_node(symbol);
    return is_left_as_is(region, node) ? STAYS : rank_at(node, NODE_RANK);
  }
  const sr_trips *trips = sr_lifted_trips(at->lifter, loop);
  if (is_trips && is_fixed_poly(region, trips->dividend) && is_fixed_poly(region, trips->divisor))
    return STAYS;
  sr_id first_phi = at->graph->blocks[at->graph->loops.at[loop].header].first_node;
  return rank_at(first_phi, is_trips ? TRIPS_RANK : COUNTER_RANK);
}

/* The symbol of the need to eliminate next, or SR_NONE if the guard can compute them all. */
static sr_id latest_symbol(const sr_elimination *at) {
  sr_id latest = SR_NONE;
  uint64_t highest = STAYS;
  SR_EACH_SYMBOL(symbol, at->need.poly) {
    uint64_t rank = rank_of(at, symbol);
    if (rank <= highest) continue;
    highest = rank;
    latest = symbol;
  }
  return latest;
}

/* Whether a test fails as soon as its values are not tiny. One that is against a type's limit then
 * comes from a value that wraps on purpose. */
static bool holds_only_when_tiny(sr_poly p) {
  unsigned positive_degree = 0;
  unsigned negative_degree = 0;
  for (uint32_t i = 0; i < p.count; i++) {
    unsigned *degree = p.terms[i].coefficient < 0 ? &negative_degree : &positive_degree;
    *degree = (unsigned)sr_max(*degree, sr_monomial_degree(&p.terms[i].monomial));
  }
  return negative_degree > positive_degree && p.constant < sr_pow2(SR_MIN_ROOM_BITS) &&
         (positive_degree > 0 || p.constant <= 0);
}

static sr_limits symbol_limits(void *context, sr_id symbol) {
  const sr_elimination *at = context;
  return sr_limits_for(at->lifter->region, &at->need, symbol);
}

static int sign_of(sr_limits limits) {
  if (limits.lo >= 0) return 1;
  return limits.hi <= 0 ? -1 : 0;
}

static bool lift(sr_lifter *lifter, sr_need need) {
  sr_analysis *analysis = lifter->region->analysis;
  sr_elimination at = {lifter,           analysis, analysis->graph,
                       &analysis->arena, need,     .symbol = SR_NONE};
  sr_limits limits = sr_poly_limits(need.poly, symbol_limits, &at);
  if (limits.lo >= 0) return true;
  if (limits.hi < 0 || !sr_poly_is_known(need.poly) || ++at.need.depth > MAX_LIFT_DEPTH ||
      --lifter->steps < 0 || !sr_spend(analysis, 1))
    return false;
  at.symbol = latest_symbol(&at);
  if (at.symbol == SR_NONE) {
    if (need.allows_coarse && holds_only_when_tiny(need.poly)) return false;
    SR_PUSH(at.arena, lifter->left,
            sr_poly_divide(at.arena, need.poly, sr_poly_content(need.poly)));
    return true;
  }
  at.weight = sr_poly_cofactor(at.arena, need.poly, at.symbol);
  if (sr_poly_mentions(at.weight, at.symbol)) return false;
  at.sign = sign_of(sr_poly_limits(at.weight, symbol_limits, &at));
  sr_checkpoint mark = sr_arena_mark(&analysis->scratch);
  bool lifted = eliminate(&at);
  sr_arena_rewind(&analysis->scratch, mark);
  return lifted;
}

bool sr_lift(sr_lifter *lifter, sr_need need) {
  lifter->steps = MAX_LIFT_STEPS;
  return lift(lifter, need);
}
