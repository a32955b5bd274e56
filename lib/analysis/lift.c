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
#include "analysis/lift.h"

#include "analysis/induction.h"
#include "analysis/prover.h"
#include "analysis/ranges.h"
#include "analysis/relations.h"
#include "ir/checks.h"

/* One symbol that is being removed from one demand. */
typedef struct {
  sr_lifter *lifter;
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_arena *arena;
  sr_demand demand;
  sr_poly weight; /* the q of q*s + r */
  int sign;       /* of the weight; 0 if it has none */
  sr_id symbol;
} removal;

static bool lift(sr_lifter *lifter, sr_demand demand);

sr_lifter sr_lifter_new(sr_region *region) {
  uint32_t loops =
      region->loop == SR_NONE ? 0 : region->analysis->graph->loops.at[region->loop].size;
  return (sr_lifter){.region = region,
                     .obstacle = SR_NONE,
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

static bool is_defined(const removal *at, sr_id node) {
  return is_listed(at->demand.defined, node) ||
         (has_run(at->graph, node, at->demand.block) &&
          sr_is_defined_at(at->analysis->essa, node, at->demand.point));
}

static sr_limits symbol_limits(void *context, sr_id symbol) {
  const removal *at = context;
  if (sr_counted_loop(at->graph, symbol) != SR_NONE) return (sr_limits){0, SR_INT_MAX};
  sr_id id = sr_symbol_node(symbol);
  const sr_node *node = sr_node_at(at->graph, id);
  sr_interval range = sr_interval_full(node->width);
  if (is_defined(at, id))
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
    if (sr_counted_loop(graph, symbol) != SR_NONE || !has_run(graph, id, block)) return false;
    if (sr_node_at(graph, id)->operand_count && !is_listed(defined, id) &&
        !sr_is_defined_at(region->analysis->essa, id, point))
      return false;
  }
  return true;
}

/* Lifts a demand unless the facts at its point settle it. */
static bool prove_or_lift(sr_lifter *lifter, sr_demand demand) {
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

static bool lift_instead(const removal *at, sr_poly p) {
  sr_demand next = at->demand;
  next.poly = p;
  return lift(at->lifter, next);
}

static bool lift_aside(const removal *at, sr_poly p) {
  sr_demand side = at->demand;
  side.poly = p;
  side.is_roomy = true;
  return prove_or_lift(at->lifter, side);
}

static bool replace(const removal *at, sr_poly value) {
  return lift_instead(at, sr_poly_substitute(at->arena, at->demand.poly, at->symbol, value));
}

/* The rule of the essay above. `known` is linear in the symbol with the coefficient `b`. */
static sr_poly reduced(const removal *at, sr_poly known, sr_int b) {
  sr_poly scaled = sr_poly_mul(at->arena, at->weight, known);
  return sr_poly_add_scaled(at->arena, sr_poly_scale(at->arena, sr_abs(b), at->demand.poly),
                            -at->sign, scaled);
}

/* Returns `succeeded`. If that is false, takes back what was left since there were `before`. */
static bool keep_if(sr_lifter *lifter, uint32_t before, bool succeeded) {
  if (!succeeded) lifter->left.count = before;
  return succeeded;
}

static void add_defined(removal *at, const sr_id *nodes, uint32_t count) {
  sr_span old = at->demand.defined;
  sr_id *all = SR_NEW(at->arena, sr_id, old.count + count);
  for (uint32_t i = 0; i < old.count + count; i++)
    all[i] = i < old.count ? old.at[i] : nodes[i - old.count];
  at->demand.defined = (sr_span){all, old.count + count};
}

static sr_poly value_of(const removal *at, sr_id id, sr_reading reading) {
  return sr_exact_value(at->analysis, id, reading);
}

/* The symbol is congruent to something in [least, most]. Replaces it by the end that matters. */
static bool replace_congruent(const removal *at, sr_poly least, sr_poly most) {
  unsigned width = sr_node_at(at->graph, sr_symbol_node(at->symbol))->width;
  sr_reading reading = sr_symbol_reading(at->symbol);
  sr_poly top = sr_poly_constant(sr_type_max(width, reading));
  if (!(at->sign < 0 || replace(at, least))) return false;
  if (!(at->sign > 0 || (!at->sign && sr_poly_equal(least, most)) || replace(at, most)))
    return false;
  return (at->sign < 0 || lift_aside(at, sr_poly_sub(at->arena, top, most))) &&
         (at->sign > 0 || lift_aside(at, sr_poly_offset(least, -sr_type_min(width, reading))));
}

/* Poison in an operand would have made the node poison. */
static void define_residue(removal *at, sr_poly residue) {
  SR_EACH_SYMBOL(symbol, residue) {
    sr_id node = sr_symbol_node(symbol);
    add_defined(at, &node, 1);
  }
}

/* Whether a fact comes from a test in the region that is no check, and no exit if `exits` is false.
 */
static bool is_inner_test(const removal *at, const sr_fact *fact, bool exits) {
  const sr_region *region = at->lifter->region;
  sr_check check;
  if (region->loop == SR_NONE || fact->to == SR_NONE || fact->excludes || fact->value_count != 1 ||
      !sr_loop_contains(&at->graph->loops, region->loop, fact->from) ||
      sr_check_at(at->graph, fact->from, &check))
    return false;
  sr_span successors = at->graph->cfg.successors[fact->from];
  for (uint32_t i = 0; !exits && i < successors.count; i++)
    if (!sr_loop_contains(&at->graph->loops, at->graph->loops.innermost[fact->from],
                          successors.at[i]))
      return false;
  return true;
}

static bool is_tested(const removal *at, sr_id id) {
  const sr_essa *essa = at->analysis->essa;
  const sr_sigma *sigma = sr_sigma_of(essa, sr_mention_at(essa, id, at->demand.point));
  for (unsigned i = 0; sigma && i < SR_MAX_FACTS_PER_VALUE;
       i++, sigma = sr_sigma_of(essa, sigma->previous))
    if (is_inner_test(at, &at->graph->facts.at[sigma->fact], false)) return true;
  return false;
}

/* Inside a residue a phi's closed form will do as it is, even one that goes below zero. */
static sr_poly close_phi(void *context, sr_id symbol) {
  const removal *at = context;
  sr_id id = sr_symbol_node(symbol);
  const sr_node *phi = sr_node_at(at->graph, id);
  sr_poly form = sr_poly_unknown();
  if (phi->op == SR_PHI && sr_loop_headed_by(&at->graph->loops, phi->block) != SR_NONE &&
      sr_is_in_region(at->lifter->region, id) && !is_tested(at, id) &&
      phi->width >= sr_node_at(at->graph, sr_symbol_node(at->symbol))->width)
    form = sr_closed_form(at->lifter->region, id, sr_symbol_reading(symbol));
  return sr_poly_is_known(form) ? form : sr_poly_symbol(at->arena, symbol);
}

static bool remove_arithmetic(removal *at, sr_id id, bool defined) {
  const sr_node *node = sr_node_at(at->graph, id);
  sr_reading reading = sr_symbol_reading(at->symbol);
  unsigned promise = (reading == SR_SIGNED ? SR_NSW : SR_NUW) | SR_DISJOINT;
  if (defined && node->flags & promise && (node->op <= SR_MUL || node->op == SR_OR)) {
    sr_poly a = value_of(at, node->operands[0], reading);
    if (node->op == SR_TRUNC) return replace(at, a);
    sr_poly b = value_of(at, node->operands[1], reading);
    return replace(at, sr_poly_arithmetic(at->arena, node->op == SR_OR ? SR_ADD : node->op, a, b));
  }
  sr_poly residue = sr_residue(at->lifter->region, id, reading);
  if (sr_poly_mentions(residue, sr_symbol(id, SR_SIGNED)) ||
      sr_poly_mentions(residue, sr_symbol(id, SR_UNSIGNED)))
    return false;
  if (defined) define_residue(at, residue);
  residue = sr_poly_map(at->arena, residue, close_phi, at);
  return replace_congruent(at, residue, residue);
}

static unsigned depth_of(const removal *at, sr_id node) {
  sr_id loop = at->graph->loops.innermost[sr_node_at(at->graph, node)->block];
  return loop == SR_NONE ? 0 : at->graph->loops.at[loop].depth;
}

/* A minimum is at most either operand: try first the one that changes less. */
static bool remove_extremum(const removal *at, const sr_node *node, sr_reading reading) {
  bool is_min = node->op == SR_UMIN || node->op == SR_SMIN;
  unsigned first = depth_of(at, node->operands[1]) < depth_of(at, node->operands[0]);
  if (sr_operand(at->graph, node, 1)->op == SR_CONSTANT && !at->demand.is_roomy) first = 0;
  sr_poly a = value_of(at, node->operands[first], reading);
  sr_poly b = value_of(at, node->operands[!first], reading);
  if (at->sign != (is_min ? -1 : 1)) return replace(at, a) && replace(at, b);
  uint32_t before = at->lifter->left.count;
  return keep_if(at->lifter, before, replace(at, a)) || replace(at, b);
}

/* q = n / d rounded down:  n - d*q >= 0, and d*q + d - 1 - n >= 0. */
static bool remove_quotient(const removal *at, sr_poly n, sr_int d) {
  sr_poly rest = sr_poly_add_scaled(at->arena, n, -d, sr_poly_symbol(at->arena, at->symbol));
  if (at->sign > 0) rest = sr_poly_sub(at->arena, sr_poly_constant(d - 1), rest);
  return at->sign && d > 0 && lift_instead(at, reduced(at, rest, d));
}

static bool remove_by_arms(const removal *at, const sr_id *arms, uint32_t count, bool defined) {
  for (uint32_t i = 0; i < count; i++) {
    removal arm = *at;
    if (defined) add_defined(&arm, &arms[i], 1);
    if (!replace(&arm, value_of(at, arms[i], sr_symbol_reading(at->symbol)))) return false;
  }
  return true;
}

/* The reading in which an operation has a rule. */
static sr_reading own_reading(sr_op op) {
  bool is_signed =
      op == SR_SEXT || op == SR_ASHR || op == SR_SDIV || op == SR_SMIN || op == SR_SMAX;
  return is_signed ? SR_SIGNED : SR_UNSIGNED;
}

static bool remove_by_definition(removal *at, sr_id id, bool defined) {
  const sr_node *node = sr_node_at(at->graph, id);
  sr_reading reading = sr_symbol_reading(at->symbol);
  if (node->op == SR_SELECT || node->op == SR_PHI) {
    unsigned first = node->op == SR_SELECT;
    return node->operand_count <= SR_MAX_PHI_CASES &&
           remove_by_arms(at, node->operands + first, node->operand_count - first, defined);
  }
  if (!sr_is_integer_op(node->op) || node->width == 1) return false;
  if (defined) add_defined(at, node->operands, node->operand_count);
  if (node->op == SR_COPY || node->op == SR_ZEXT)
    return replace(at,
                   value_of(at, node->operands[0], node->op == SR_COPY ? reading : SR_UNSIGNED));
  if (node->op == SR_TRUNC || (node->op >= SR_ADD && node->op <= SR_MUL) || node->op == SR_SHL ||
      node->op == SR_XOR || node->op == SR_OR)
    return remove_arithmetic(at, id, defined);
  if (own_reading(node->op) != reading) {
    sr_poly other = value_of(at, id, !reading);
    return replace_congruent(at, other, other);
  }
  sr_poly a = value_of(at, node->operands[0], reading);
  if (node->op == SR_SEXT) return replace(at, a);
  if (node->operand_count != 2) return false;
  sr_poly b = value_of(at, node->operands[1], reading);
  switch (node->op) {
  case SR_UMIN:
  case SR_UMAX:
  case SR_SMIN:
  case SR_SMAX: return remove_extremum(at, node, reading);
  case SR_USUB_SAT:
    return replace(at, sr_poly_sub(at->arena, a, b)) &&
           (at->sign > 0 || replace(at, sr_poly_constant(0)));
  case SR_LSHR:
  case SR_ASHR:
    return sr_has_fixed_amount(at->graph, node) &&
           remove_quotient(at, a, sr_pow2((unsigned)b.constant));
  case SR_SDIV: return !b.count && lift_aside(at, a) && remove_quotient(at, a, b.constant);
  case SR_UDIV: return !b.count && remove_quotient(at, a, b.constant);
  case SR_UREM: return at->sign < 0 && replace(at, sr_poly_offset(b, -1));
  case SR_AND:
    if (at->sign >= 0 || (!b.count && b.constant > sr_type_max(node->width, SR_SIGNED) / 2))
      return at->sign < 0 && replace(at, a);
    return replace(at, depth_of(at, node->operands[0]) < depth_of(at, node->operands[1]) ? a : b);
  default: return false;
  }
}

/* The symbol's coefficient in `p`, if that is a constant of the weight's sign, and nothing else in
 * `p` changes in the symbol's loop; else 0. */
static sr_int useful_coefficient(const removal *at, sr_poly p) {
  sr_id own = sr_symbol_node(at->symbol);
  sr_id loop = at->graph->loops.innermost[sr_node_at(at->graph, own)->block];
  sr_int coefficient = 0;
  for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++) {
    sr_poly cofactor = sr_poly_cofactor(at->arena, p, sr_symbol(own, reading));
    if (!sr_poly_is_constant(cofactor) || (cofactor.constant && coefficient)) return 0;
    coefficient += cofactor.constant;
  }
  if (coefficient * at->sign <= 0) return 0;
  SR_EACH_SYMBOL(symbol, p) {
    if (sr_counted_loop(at->graph, symbol) != SR_NONE) return 0;
    if (sr_symbol_node(symbol) != own &&
        !sr_is_fixed(at->lifter->region, sr_symbol_node(symbol),
                     at->lifter->region->loop == SR_NONE ? SR_NONE : loop))
      return 0;
  }
  return coefficient;
}

/* The test's operands replace the symbol; when they are removed in turn, it cancels. */
static bool remove_by_test(const removal *at, sr_id id, bool exits) {
  const sr_essa *essa = at->analysis->essa;
  sr_id version = sr_mention_at(essa, id, at->demand.point);
  for (unsigned i = 0;
       !at->demand.used_fact && sr_sigma_of(essa, version) && i < SR_MAX_FACTS_PER_VALUE; i++) {
    const sr_fact *fact = &at->graph->facts.at[sr_sigma_of(essa, version)->fact];
    version = sr_sigma_of(essa, version)->previous;
    const sr_node *test = sr_node_at(at->graph, fact->subject);
    if (test->op < SR_ULT || test->op > SR_SLE || !is_inner_test(at, fact, exits)) continue;
    bool truth = fact->values[0];
    sr_reading reading = test->op >= SR_SLT ? SR_SIGNED : SR_UNSIGNED;
    sr_id a = test->operands[!truth];
    sr_id b = test->operands[truth];
    sr_int coefficient =
        useful_coefficient(at, sr_poly_sub(at->arena, sr_residue(at->lifter->region, b, reading),
                                           sr_residue(at->lifter->region, a, reading)));
    if (!coefficient) continue;
    sr_poly known = sr_poly_sub(at->arena, value_of(at, b, reading), value_of(at, a, reading));
    known = sr_poly_offset(known, -((test->op == SR_ULT || test->op == SR_SLT) == truth));
    removal next = *at;
    next.demand.used_fact = true;
    uint32_t before = at->lifter->left.count;
    if (keep_if(at->lifter, before, lift_instead(&next, reduced(at, known, coefficient))))
      return true;
  }
  return false;
}

static bool remove_by_invariant(const removal *at, sr_id id, sr_id loop) {
  sr_find_invariants(at->analysis, (sr_span){&loop, 1});
  for (uint32_t i = 0; i < sr_relations_of_node(at->analysis, id).count; i++) {
    sr_relation relation =
        *sr_relation_at(at->analysis, sr_relations_of_node(at->analysis, id).at[i]);
    if (!relation.holds || relation.loop != loop || relation.subjects.count != 1) continue;
    sr_int coefficient = useful_coefficient(at, relation.poly);
    if (!coefficient) continue;
    /* An invariant in the other reading is as good where the two agree. */
    sr_poly known = relation.poly;
    if (!sr_poly_mentions(known, at->symbol)) {
      if (sr_range_of(at->analysis, id)->integer.lo[SR_SIGNED] < 0) continue;
      known = sr_poly_substitute(at->arena, known, at->symbol ^ 1,
                                 sr_poly_symbol(at->arena, at->symbol));
    }
    uint32_t before = at->lifter->left.count;
    if (sr_is_provable_form(at->lifter->region, known, sr_node_at(at->graph, id)->block,
                            sr_node_at(at->graph, id)->point, (sr_span){&id, 1}) &&
        keep_if(at->lifter, before, lift_instead(at, reduced(at, known, coefficient))))
      return true;
  }
  return false;
}

static bool remove_by_pace(const removal *at, sr_id id, sr_id loop) {
  sr_poly start;
  sr_limits pace = sr_pace(at->lifter->region, id, sr_symbol_reading(at->symbol), &start);
  if (sr_max(-pace.lo, pace.hi) > sr_pow2(SR_MAX_ROOMY_STEP_BITS) ||
      (!at->demand.is_roomy && pace.hi - pace.lo > 1))
    return false;
  sr_poly counter = sr_poly_symbol(at->arena, sr_counter_symbol(at->graph, loop));
  return replace_congruent(at, sr_poly_add_scaled(at->arena, start, pace.lo, counter),
                           sr_poly_add_scaled(at->arena, start, pace.hi, counter));
}

/* A phi that only ever takes fixed values, as a length that is loaded again does. */
static bool remove_by_sources(const removal *at, sr_id id) {
  sr_ids choices = {0};
  sr_ids sources = {0};
  SR_PUSH(at->arena, choices, id);
  for (uint32_t i = 0; i < choices.count; i++) {
    const sr_node *phi = sr_node_at(at->graph, choices.at[i]);
    for (uint32_t j = 0; j < phi->operand_count; j++) {
      sr_id source = phi->operands[j];
      bool is_fixed = sr_is_fixed(at->lifter->region, source, SR_NONE);
      sr_ids *list = is_fixed ? &sources : &choices;
      if ((!is_fixed && (sr_node_at(at->graph, source)->op != SR_PHI ||
                         !sr_is_in_region(at->lifter->region, source))) ||
          list->count > SR_MAX_PHI_CASES)
        return false;
      if (sr_ids_find(list, source) == SR_NONE) SR_PUSH(at->arena, *list, source);
    }
  }
  return remove_by_arms(at, sources.at, sources.count, false);
}

static bool remove_by_range(removal *at) {
  sr_limits limits = symbol_limits(at, at->symbol);
  unsigned width = sr_node_at(at->graph, sr_symbol_node(at->symbol))->width;
  unsigned bits = SR_MAX_TABLE_BITS;
  if (at->demand.is_roomy)
    bits = width > SR_MAX_ROOMY_BITS * 2 ? SR_MAX_ROOMY_BITS * 2 : SR_MAX_ROOMY_BITS;
  if (at->sign >= 0 && (limits.lo < -sr_pow2(bits) || !replace(at, sr_poly_constant(limits.lo))))
    return false;
  return at->sign > 0 || (limits.hi <= sr_pow2(bits) && replace(at, sr_poly_constant(limits.hi)));
}

/* A flag on the one step of a phi that is not poison held in every iteration so far. */
static bool steps_exactly(const removal *at, sr_id id, sr_poly form) {
  const sr_node *phi = sr_node_at(at->graph, id);
  sr_reading reading = sr_symbol_reading(at->symbol);
  if (phi->operand_count != 2 || !sr_poly_is_known(form)) return false;
  for (unsigned i = 0; i < 2; i++) {
    const sr_node *next = sr_operand(at->graph, phi, i);
    if (next->op != SR_ADD || next->operands[0] != id ||
        !(next->flags & (reading == SR_SIGNED ? SR_NSW : SR_NUW)))
      continue;
    sr_id loop = at->graph->loops.innermost[phi->block];
    sr_poly counter = sr_poly_symbol(at->arena, sr_counter_symbol(at->graph, loop));
    uint32_t before = at->lifter->left.count;
    removal exact = *at;
    add_defined(&exact, &phi->operands[!i], 1);
    return sr_is_fixed(at->lifter->region, next->operands[1], loop) &&
           keep_if(at->lifter, before,
                   replace(&exact, sr_poly_add(at->arena, value_of(at, phi->operands[!i], reading),
                                               sr_poly_mul(at->arena,
                                                           value_of(at, next->operands[1], reading),
                                                           counter))));
  }
  return false;
}

static bool remove_loop_phi(removal *at, sr_id id, sr_id loop, bool defined) {
  sr_lifter *lifter = at->lifter;
  sr_poly form = sr_closed_form(lifter->region, id, sr_symbol_reading(at->symbol));
  uint32_t before = lifter->left.count;
  if (remove_by_test(at, id, !sr_poly_is_known(form))) return true;
  if (defined && steps_exactly(at, id, form)) return true;
  if (sr_poly_is_known(form))
    return keep_if(lifter, before, replace_congruent(at, form, form)) ||
           remove_by_test(at, id, true);
  if (keep_if(lifter, before, remove_by_sources(at, id))) return true;
  return defined && (remove_by_invariant(at, id, loop) || remove_by_pace(at, id, loop));
}

static bool remove_node(removal *at) {
  sr_id id = sr_symbol_node(at->symbol);
  const sr_node *node = sr_node_at(at->graph, id);
  sr_id loop = node->op == SR_PHI ? sr_loop_headed_by(&at->graph->loops, node->block) : SR_NONE;
  bool defined = is_defined(at, id);
  uint32_t before = at->lifter->left.count;
  removal attempt = *at;
  bool removed;
  if (loop != SR_NONE)
    removed = remove_loop_phi(&attempt, id, loop, defined);
  else if (node->op == SR_PHI && sr_closes_cycle(at->graph, node->block))
    removed = false;
  else
    removed = (node->op <= SR_SELECT && remove_by_test(at, id, true)) ||
              remove_by_definition(&attempt, id, defined);
  if (keep_if(at->lifter, before, removed) || remove_by_range(at)) return true;
  if (at->lifter->obstacle == SR_NONE) at->lifter->obstacle = id;
  return false;
}

/* Counted anew each time, so that the loads it relies on are noted again. The answer is the same.
 */
static const sr_trips *trips_of(const removal *at, sr_id loop) {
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

static bool remove_counter(const removal *at, sr_id loop) {
  sr_id header = at->graph->loops.at[loop].header;
  sr_demand outside = at->demand;
  outside.block = at->graph->dominators.parent[header];
  outside.point = at->graph->blocks[header].entry_point;
  outside.used_fact = false;
  outside.poly = sr_poly_substitute(at->arena, at->demand.poly, at->symbol, sr_poly_constant(0));
  if (at->sign >= 0 && !prove_or_lift(at->lifter, outside)) return false;
  if (at->sign > 0) return true;
  const sr_trips *trips = trips_of(at, loop);
  if (!trips) return false;
  /* Past the exit test, this is not the iteration in which it fails. */
  sr_poly last =
      sr_poly_offset(trips->last, -sr_fact_holds(at->graph, trips->fact, at->demand.point));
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
    if (!sr_is_fixed(region, sr_symbol_node(symbol), SR_NONE)) return false;
  }
  return true;
}

/* A run's guard could repeat the run's arithmetic, but would then be no shorter than the run. */
static bool is_left_as_is(sr_region *region, sr_id id) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  bool is_arithmetic =
      (node->op >= SR_ZEXT && node->op <= SR_TRUNC) || (node->op >= SR_ADD && node->op <= SR_MUL) ||
      (node->op == SR_SHL && sr_has_fixed_amount(graph, node)) || node->flags & SR_DISJOINT;
  if (region->loop == SR_NONE && is_arithmetic && !sr_precedes_region(region, id)) return false;
  return sr_is_fixed(region, id, SR_NONE);
}

/* Later symbols rank higher; a loop's counter comes just before its phis, and its trips before
 * that. 0 for a symbol that the guard can compute. */
static uint64_t rank_of(const removal *at, sr_id symbol) {
  sr_region *region = at->lifter->region;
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

static bool lift(sr_lifter *lifter, sr_demand demand) {
  sr_analysis *analysis = lifter->region->analysis;
  removal at = {lifter, analysis, analysis->graph, &analysis->arena, demand, .symbol = SR_NONE};
  sr_limits limits = sr_poly_limits(demand.poly, symbol_limits, &at);
  if (limits.lo >= 0) return true;
  if (limits.hi < 0 || !sr_poly_is_known(demand.poly) || ++at.demand.depth > SR_MAX_LIFT_DEPTH ||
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
    return !trips->divisor.count && remove_quotient(&at, trips->dividend, trips->divisor.constant);
  }
  loop = sr_counted_loop(at.graph, at.symbol);
  return loop != SR_NONE ? remove_counter(&at, loop) : remove_node(&at);
}

bool sr_lift(sr_lifter *lifter, sr_demand demand) {
  lifter->steps = SR_MAX_LIFT_STEPS;
  return lift(lifter, demand);
}
