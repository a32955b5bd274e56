/* The latest symbol that changes is removed from the goal, again and again, until none is left.
 *
 * Most steps are one rule. If the goal is q*s + r and a known inequality is b*s + f >= 0, with q
 * and b of one sign, then |b|*goal - |q|*known has no s, and the goal follows from it. Known
 * inequalities come from a value's definition, the tests that dominate it, a loop's invariants and
 * its trip count. A counter whose q has no known sign is tried at both ends, as the goal is linear
 * in it.
 *
 * A value equals its residue only if that lies in its type. Where it is enough that the value is no
 * less, the residue need only not be too great, and the other way round. Those are goals too.
 *
 * A guard that is sound but never passes would take the fast path from every other check, so coarse
 * bounds are used only against the limits of a type. */
#include "analysis/guards/lift.h"

#include "analysis/guards/lifting.h"
#include "analysis/prover/prover.h"
#include "analysis/ranges/ranges.h"
#include "analysis/undef.h"

enum {
  /* Symbols removed from one goal: along one chain, by recursion, and in all. */
  MAX_LIFT_DEPTH = 40,
  /* A guard asks for room for all that data could be only if that is this small: a table for a
     byte, or, against a type's limit, a 24-bit value or a 16-bit step. More would often fail. */
  MAX_TABLE_BITS = 8,
};

static bool lift(sr_lifter *lifter, sr_need demand);

sr_lifter sr_lifter_new(sr_region *region) {
  uint32_t loops =
      region->loop == SR_NONE ? 0 : region->analysis->graph->loops.at[region->loop].size;
  return (sr_lifter){.region = region,
                     .obstacle = SR_NONE,
                     .spared_loop = SR_NONE,
                     .trips = SR_NEW(&region->analysis->arena, sr_trips *, loops)};
}

static bool is_listed(sr_span nodes, sr_id node) {
  for (uint32_t i = 0; i < nodes.count; i++)
    if (nodes.at[i] == node) return true;
  return false;
}

static bool has_run(const sr_graph *graph, sr_id node, sr_id block) {
  return sr_dominates(&graph->dominators, sr_node_at(graph, node)->block, block);
}

static bool is_defined(const sr_lifting *at, sr_id node) {
  return is_listed(at->demand.defined, node) ||
         (has_run(at->graph, node, at->demand.block) &&
          sr_is_defined_at(at->analysis->essa, node, at->demand.point));
}

static sr_limits symbol_limits(void *context, sr_id symbol) {
  const sr_lifting *at = context;
  if (symbol >= sr_span_symbol(at->graph)) return sr_stretch_limits(at->lifter->region, symbol);
  if (!sr_is_node_symbol(at->graph, symbol)) return (sr_limits){0, SR_INT_MAX};
  sr_id id = sr_symbol_node(symbol);
  const sr_node *node = sr_node_at(at->graph, id);
  sr_interval range = sr_interval_full(node->width);
  /* The guard freezes what precedes it, and a frozen undef need not be one that all uses agree on.
   */
  bool is_frozen = sr_precedes_region(at->lifter->region, id);
  if (is_defined(at, id) && (!is_frozen || sr_is_coherent(at->analysis, id)))
    range = sr_fact_holds(at->graph, node->point, at->demand.point)
                ? *sr_interval_at(at->analysis, id, at->demand.point)
                : sr_range_of(at->analysis, id)->integer;
  if (sr_interval_is_empty(&range)) range = sr_interval_full(node->width);
  return (sr_limits){range.lo[sr_symbol_reading(symbol)], range.hi[sr_symbol_reading(symbol)]};
}

bool sr_is_provable_form(const sr_region *region, sr_poly p, sr_id block, sr_id point,
                         sr_span defined) {
  const sr_graph *graph = region->analysis->graph;
  SR_EACH_SYMBOL(symbol, p) {
    sr_id id = sr_symbol_node(symbol);
    if (!sr_is_node_symbol(graph, symbol) || !has_run(graph, id, block)) return false;
    if (sr_node_at(graph, id)->operand_count && !is_listed(defined, id) &&
        !sr_is_defined_at(region->analysis->essa, id, point))
      return false;
    if (sr_precedes_region(region, id) && !sr_is_coherent(region->analysis, id)) return false;
  }
  return true;
}

/* Lifts a demand unless the facts at its point settle it. */
static bool prove_or_lift(sr_lifter *lifter, sr_need demand) {
  sr_analysis *analysis = lifter->region->analysis;
  if (!demand.poly.count ||
      !sr_is_provable_form(lifter->region, demand.poly, demand.block, demand.point, demand.defined))
    return lift(lifter, demand);
  sr_ids defined = {0};
  for (uint32_t i = 0; i < demand.defined.count; i++)
    if (has_run(analysis->graph, demand.defined.at[i], demand.block))
      SR_PUSH(&analysis->arena, defined, demand.defined.at[i]);
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .poly = demand.poly,
                  .point = demand.point,
                  .defined = {defined.at, defined.count},
                  .is_minor = true};
  return sr_prove(analysis, &goal, SR_BY_FACTS, NULL) || lift(lifter, demand);
}

bool sr_lift_instead(const sr_lifting *at, sr_poly p) {
  sr_need next = at->demand;
  next.poly = p;
  return lift(at->lifter, next);
}

bool sr_lift_aside(const sr_lifting *at, sr_poly p) {
  sr_need side = at->demand;
  side.poly = p;
  side.is_roomy = true;
  return prove_or_lift(at->lifter, side);
}

bool sr_lift_with(const sr_lifting *at, sr_poly value) {
  return sr_lift_instead(at, sr_poly_substitute(at->arena, at->demand.poly, at->symbol, value));
}

/* The rule of the essay above. `known` is linear in the symbol with the coefficient `b`. The goal
 * is an integer, so it is enough that |b| times it exceeds -|b|. */
sr_poly sr_reduced_goal(const sr_lifting *at, sr_poly known, sr_int b) {
  sr_poly scaled = sr_poly_mul(at->arena, at->weight, known);
  sr_poly goal =
      sr_poly_offset(sr_poly_scale(at->arena, sr_abs(b), at->demand.poly), sr_abs(b) - 1);
  return sr_poly_add_scaled(at->arena, goal, -at->sign, scaled);
}

bool sr_keep_if(sr_lifter *lifter, uint32_t before, bool succeeded) {
  if (!succeeded) lifter->left.count = before;
  return succeeded;
}

void sr_note_defined(sr_lifting *at, const sr_id *nodes, uint32_t count) {
  sr_span old = at->demand.defined;
  sr_id *all = SR_NEW(at->arena, sr_id, old.count + count);
  for (uint32_t i = 0; i < old.count + count; i++)
    all[i] = i < old.count ? old.at[i] : nodes[i - old.count];
  at->demand.defined = (sr_span){all, old.count + count};
}

bool sr_replace_congruent(const sr_lifting *at, sr_poly least, sr_poly most) {
  unsigned width = sr_node_at(at->graph, sr_symbol_node(at->symbol))->width;
  sr_reading reading = sr_symbol_reading(at->symbol);
  sr_poly top = sr_poly_constant(sr_type_max(width, reading));
  if (!(at->sign < 0 || sr_lift_with(at, least))) return false;
  if (!(at->sign > 0 || (!at->sign && sr_poly_equal(least, most)) || sr_lift_with(at, most)))
    return false;
  return (at->sign < 0 || sr_lift_aside(at, sr_poly_sub(at->arena, top, most))) &&
         (at->sign > 0 || sr_lift_aside(at, sr_poly_offset(least, -sr_type_min(width, reading))));
}

static bool remove_by_range(sr_lifting *at) {
  sr_limits limits = symbol_limits(at, at->symbol);
  unsigned width = sr_node_at(at->graph, sr_symbol_node(at->symbol))->width;
  unsigned bits = MAX_TABLE_BITS;
  if (at->demand.is_roomy)
    bits = width > SR_MAX_ROOMY_BITS * 2 ? SR_MAX_ROOMY_BITS * 2 : SR_MAX_ROOMY_BITS;
  if (at->sign >= 0 &&
      (limits.lo < -sr_pow2(bits) || !sr_lift_with(at, sr_poly_constant(limits.lo))))
    return false;
  return at->sign > 0 ||
         (limits.hi <= sr_pow2(bits) && sr_lift_with(at, sr_poly_constant(limits.hi)));
}

/* Whether the rule for a node gives the very values that it takes. */
static bool is_followed_exactly(const sr_lifting *at, sr_id id, sr_id loop) {
  sr_op op = sr_node_at(at->graph, id)->op;
  if (loop == SR_NONE) return (op == SR_OPAQUE || sr_has_rule(op)) && op != SR_UREM && op != SR_AND;
  return sr_poly_is_known(sr_closed_form(at->lifter->region, id, sr_symbol_reading(at->symbol)));
}

static bool remove_node(sr_lifting *at) {
  sr_id id = sr_symbol_node(at->symbol);
  sr_id same = sr_without_breaks(at->lifter->region, id);
  if (same != id) return sr_lift_with(at, sr_lifted_value(at, same, sr_symbol_reading(at->symbol)));
  const sr_node *node = sr_node_at(at->graph, id);
  sr_id loop = node->op == SR_PHI ? sr_loop_headed_by(&at->graph->loops, node->block) : SR_NONE;
  bool defined = is_defined(at, id);
  uint32_t before = at->lifter->left.count;
  sr_lifting attempt = *at;
  bool removed;
  if (loop != SR_NONE)
    removed = sr_remove_loop_phi(&attempt, id, loop, defined);
  else if (node->op == SR_PHI && sr_closes_cycle(at->graph, node->block))
    removed = false;
  else
    removed = (!sr_has_rule(node->op) && sr_remove_by_test(at, id, true)) ||
              sr_remove_by_definition(&attempt, id, defined);
  if (sr_keep_if(at->lifter, before, removed) ||
      (!at->lifter->region->is_scanned && remove_by_range(at))) {
    bool is_far = at->demand.is_roomy && node->width > SR_MAX_ROOMY_BITS * 2;
    at->lifter->is_coarse |= !is_far && !(removed && is_followed_exactly(at, id, loop));
    return true;
  }
  if (at->lifter->obstacle == SR_NONE) at->lifter->obstacle = id;
  return false;
}

/* Counted anew each time, so that the loads it relies on are noted again. The answer is the same.
 */
static const sr_trips *trips_of(const sr_lifting *at, sr_id loop) {
  sr_trips **slot = &at->lifter->trips[loop - at->lifter->region->loop];
  sr_trips found;
  if (!sr_count_trips(at->lifter->region, loop, &found) || (*slot && (*slot)->fact != found.fact))
    return NULL;
  if (!*slot) {
    *slot = SR_NEW(at->arena, sr_trips, 1);
    **slot = found;
  }
  return *slot;
}

static bool remove_counter(const sr_lifting *at, sr_id loop) {
  sr_id header = at->graph->loops.at[loop].header;
  sr_need outside = at->demand;
  outside.block = at->graph->dominators.parent[header];
  outside.point = at->graph->blocks[header].entry_point;
  outside.used_fact = false;
  sr_region *region = at->lifter->region;
  sr_poly first = sr_poly_constant(0);
  first.constant = at->sign >= 0 && sr_skips_iteration(region, loop, at->demand.point, first);
  outside.poly = sr_poly_substitute(at->arena, at->demand.poly, at->symbol, first);
  if (at->sign >= 0 && !prove_or_lift(at->lifter, outside)) return false;
  if (at->sign > 0) return true;
  if (region->is_stretch && loop == region->loop) {
    sr_poly span = sr_poly_symbol(at->arena, sr_span_symbol(at->graph));
    outside.poly = sr_poly_substitute(at->arena, at->demand.poly, at->symbol,
                                      sr_poly_offset(span, -(at->lifter->spared_loop == loop)));
    return lift(at->lifter, outside);
  }
  const sr_trips *trips = trips_of(at, loop);
  if (!trips) return false;
  /* Past the exit test, this is not the iteration in which it fails. */
  sr_poly last =
      sr_poly_offset(trips->last, -(at->lifter->spared_loop == loop ||
                                    sr_fact_holds(at->graph, trips->fact, at->demand.point)));
  last = sr_poly_offset(last, -sr_skips_iteration(region, loop, at->demand.point, last));
  outside.poly = sr_poly_substitute(at->arena, at->demand.poly, at->symbol, last);
  if (!prove_or_lift(at->lifter, outside)) return false;
  for (unsigned i = 0; i < trips->condition_count; i++) {
    outside.poly = trips->conditions[i];
    outside.is_roomy = true;
    if (!prove_or_lift(at->lifter, outside)) return false;
  }
  return true;
}

static bool is_fixed_poly(sr_region *region, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    if (symbol >= sr_span_symbol(region->analysis->graph)) continue;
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

/* Later symbols rank higher; a loop's counter comes just before its phis, and its trips before
 * that. 0 for a symbol that the guard can compute. */
static uint64_t rank_of(const sr_lifting *at, sr_id symbol) {
  sr_region *region = at->lifter->region;
  if (symbol >= sr_span_symbol(at->graph)) return 0;
  sr_id loop = sr_tripped_loop(at->graph, symbol);
  bool is_trips = loop != SR_NONE;
  if (!is_trips) loop = sr_counted_loop(at->graph, symbol);
  if (loop == SR_NONE)
    return is_left_as_is(region, sr_symbol_node(symbol)) ? 0
                                                         : 4 * (uint64_t)sr_symbol_node(symbol) + 3;
  const sr_trips *trips = sr_lifted_trips(at->lifter, loop);
  if (is_trips && is_fixed_poly(region, trips->dividend) && is_fixed_poly(region, trips->divisor))
    return 0;
  return 4 * (uint64_t)at->graph->blocks[at->graph->loops.at[loop].header].first_node + 2 -
         is_trips;
}

/* Whether a test fails as soon as its values are not tiny. One that was meant to be roomy then
 * comes from a value that wraps on purpose. */
static bool is_cramped(sr_poly p) {
  unsigned degrees[2] = {0, 0}; /* of the positive terms, and of the negative ones */
  for (uint32_t i = 0; i < p.count; i++) {
    unsigned *degree = &degrees[p.terms[i].coefficient < 0];
    *degree = (unsigned)sr_max(*degree, sr_monomial_degree(&p.terms[i].monomial));
  }
  return degrees[1] > degrees[0] && p.constant < sr_pow2(SR_MIN_ROOM_BITS) &&
         (degrees[0] || p.constant <= 0);
}

static bool lift(sr_lifter *lifter, sr_need demand) {
  sr_analysis *analysis = lifter->region->analysis;
  sr_lifting at = {lifter, analysis, analysis->graph, &analysis->arena, demand, .symbol = SR_NONE};
  sr_limits limits = sr_poly_limits(demand.poly, symbol_limits, &at);
  if (limits.lo >= 0) return true;
  if (limits.hi < 0 || !sr_poly_is_known(demand.poly) || ++at.demand.depth > MAX_LIFT_DEPTH ||
      --lifter->steps < 0 || !sr_spend(analysis, 1))
    return false;
  uint64_t latest = 0;
  SR_EACH_SYMBOL(symbol, demand.poly) {
    uint64_t rank = rank_of(&at, symbol);
    if (rank <= latest) continue;
    latest = rank;
    at.symbol = symbol;
  }
  if (!latest) {
    if (demand.is_roomy && is_cramped(demand.poly)) return false;
    SR_PUSH(at.arena, lifter->left,
            sr_poly_divide(at.arena, demand.poly, sr_poly_content(demand.poly)));
    return true;
  }
  at.weight = sr_poly_cofactor(at.arena, demand.poly, at.symbol);
  if (sr_poly_mentions(at.weight, at.symbol)) return false;
  limits = sr_poly_limits(at.weight, symbol_limits, &at);
  at.sign = limits.lo >= 0 ? 1 : -(limits.hi <= 0);
  sr_id loop = sr_tripped_loop(at.graph, at.symbol);
  if (loop != SR_NONE) {
    const sr_trips *trips = sr_lifted_trips(lifter, loop);
    return !trips->divisor.count &&
           sr_remove_quotient(&at, trips->dividend, trips->divisor.constant);
  }
  loop = sr_counted_loop(at.graph, at.symbol);
  return loop != SR_NONE ? remove_counter(&at, loop) : remove_node(&at);
}

bool sr_lift(sr_lifter *lifter, sr_need demand) {
  lifter->steps = SR_MAX_LIFT_STEPS;
  return lift(lifter, demand);
}
