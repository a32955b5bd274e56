/* The rules that eliminate a loop's phis and its counter from a need. lift.c has the idea. */
#include "analysis/guards/elimination.h"
#include "analysis/prover/relations.h"
#include "analysis/ranges/ranges.h"

sr_reduction sr_reduce_by_invariant(const sr_elimination *at, sr_id id, sr_id loop, sr_id which) {
  sr_relation relation = *sr_relation_at(at->analysis, which);
  if (!relation.holds || relation.loop != loop || relation.subjects.count != 1)
    return SR_NO_REDUCTION;
  sr_int coefficient = sr_useful_coefficient(at, relation.poly);
  sr_poly known = relation.poly;
  if (!coefficient || !sr_poly_mentions(known, at->symbol)) return SR_NO_REDUCTION;
  const sr_node *phi = sr_node_at(at->graph, id);
  sr_reduction rule = {0};
  if (sr_is_provable_form(at->lifter->region, known, phi->block, phi->point, (sr_span){&id, 1}))
    sr_add_combined(at, &rule, known, coefficient);
  return rule;
}

/* A guard takes every step of a phi to be its largest only if that has no more bits than this, or
 * leaves room in the type for 2^SR_MAX_COARSE_BITS iterations. With more it would often fail. */
enum { MAX_COARSE_STEP_BITS = 16 };

/* A step in [lo, hi] gives start + lo*counter <= phi <= start + hi*counter. */
sr_reduction sr_reduce_by_step_limits(const sr_elimination *at, sr_id id, sr_id loop) {
  sr_poly start;
  sr_limits step = sr_step_limits(at->lifter->region, id, sr_symbol_reading(at->symbol), &start);
  unsigned width = sr_node_at(at->graph, id)->width;
  sr_int largest = sr_pow2(sr_max(MAX_COARSE_STEP_BITS, (sr_int)width - SR_MAX_COARSE_BITS));
  if (sr_max(-step.lo, step.hi) > largest || (!at->need.allows_coarse && step.hi - step.lo > 1))
    return SR_NO_REDUCTION;
  sr_poly counter = sr_poly_symbol(at->arena, sr_counter_symbol(at->graph, loop));
  return sr_reduce_by_congruence(at, sr_poly_add_scaled(at->arena, start, step.lo, counter),
                                 sr_poly_add_scaled(at->arena, start, step.hi, counter));
}

/* What a phi is when its counter is zero, given that it has the operand `first` then. */
static sr_poly first_value(const sr_elimination *at, sr_id phi, sr_id first) {
  sr_reading reading = sr_symbol_reading(at->symbol);
  return sr_is_entered_phi(at->lifter->region, phi)
             ? sr_entry_value(at->lifter->region, phi, reading)
             : sr_value_of_node(at, first, reading);
}

/* A phi that only ever takes fixed values, as a length that is loaded again does. */
sr_reduction sr_reduce_by_sources(const sr_elimination *at, sr_id id) {
  sr_ids choices = {0};
  sr_ids sources = {0};
  SR_PUSH(at->arena, choices, id);
  for (uint32_t i = 0; i < choices.count; i++) {
    const sr_node *phi = sr_node_at(at->graph, choices.at[i]);
    if (sr_is_entered_phi(at->lifter->region, choices.at[i]))
      SR_PUSH(at->arena, sources, choices.at[i]);
    for (uint32_t j = 0; j < phi->operand_count; j++) {
      sr_id source = phi->operands[j];
      bool is_fixed = sr_is_fixed(at->lifter->region, source, SR_NONE);
      sr_ids *list = is_fixed ? &sources : &choices;
      if ((!is_fixed && (sr_node_at(at->graph, source)->op != SR_PHI ||
                         !sr_is_in_region(at->lifter->region, source))) ||
          list->count > SR_MAX_PHI_CASES)
        return SR_NO_REDUCTION;
      if (sr_ids_find(list, source) == SR_NONE) SR_PUSH(at->arena, *list, source);
    }
  }
  sr_reduction rule = {0};
  for (uint32_t i = 0; i < sources.count; i++)
    sr_add_substituted(at, &rule, first_value(at, sources.at[i], sources.at[i]));
  return rule;
}

/* A flag on the one step of a phi that is not poison held in every iteration so far. So the phi is
 * first + step*counter, exactly. */
sr_reduction sr_reduce_by_exact_step(const sr_elimination *at, sr_id id) {
  const sr_node *phi = sr_node_at(at->graph, id);
  sr_reading reading = sr_symbol_reading(at->symbol);
  if (phi->operand_count != 2) return SR_NO_REDUCTION;
  for (unsigned i = 0; i < 2; i++) {
    const sr_node *next = sr_operand(at->graph, phi, i);
    if (next->op != SR_ADD || next->operands[0] != id || !(next->flags & sr_no_wrap_flag(reading)))
      continue;
    sr_id loop = at->graph->loops.innermost[phi->block];
    if (!sr_is_fixed(at->lifter->region, next->operands[1], loop)) break;
    sr_id first = sr_other_operand(phi, i);
    sr_poly counter = sr_poly_symbol(at->arena, sr_counter_symbol(at->graph, loop));
    sr_poly gain =
        sr_poly_mul(at->arena, sr_value_of_node(at, next->operands[1], reading), counter);
    sr_elimination exact = *at;
    sr_note_defined(&exact, &first, 1);
    return sr_reduce_to(&exact, sr_poly_add(at->arena, first_value(at, id, first), gain));
  }
  return SR_NO_REDUCTION;
}

/* A phi is its first value, or one that passed the test on the back edge. */
sr_reduction sr_reduce_by_latch_test(const sr_elimination *at, sr_id id, sr_id loop) {
  const sr_graph *graph = at->graph;
  const sr_node *phi = sr_node_at(graph, id);
  if (phi->operand_count != 2) return SR_NO_REDUCTION;
  sr_id second_source = graph->cfg.predecessors[phi->block].at[1];
  unsigned back = sr_loop_contains(&graph->loops, loop, second_source) ? 1 : 0;
  const sr_fact *fact = &graph->facts.at[graph->blocks[phi->block].edge_points[back]];
  if (!sr_is_inner_test(at->lifter->region, fact, SR_WITH_EXITS)) return SR_NO_REDUCTION;
  const sr_node *test = sr_node_at(graph, fact->subject);
  bool truth = fact->values[0];
  sr_poly bound = sr_bound_by(at, test, truth, phi->operands[back]);
  if (!sr_poly_is_known(bound)) return SR_NO_REDUCTION;
  const sr_node *limit = sr_operand(graph, test, sr_bounding_index(at, truth));
  if (sr_loop_contains(&graph->loops, loop, limit->block)) return SR_NO_REDUCTION;
  sr_reduction rule = sr_reduce_to(at, bound);
  sr_add_substituted(at, &rule, first_value(at, id, sr_other_operand(phi, back)));
  return rule;
}

/* The need as it must hold before a loop, for the iteration in which the counter is `count`. */
static sr_need before_loop(const sr_elimination *at, sr_id loop, sr_poly count) {
  sr_id header = at->graph->loops.at[loop].header;
  sr_need need = at->need;
  need.poly = sr_poly_substitute(at->arena, at->need.poly, at->symbol, count);
  need.block = at->graph->dominators.parent[header];
  need.point = at->graph->blocks[header].entry_point;
  need.used_test = false;
  return need;
}

sr_reduction sr_reduce_to_first_iteration(const sr_elimination *at, sr_id loop) {
  sr_poly first = sr_poly_constant(0);
  if (sr_skips_iteration(at->lifter->region, loop, at->need.point, first))
    first = sr_poly_constant(1);
  sr_reduction rule = {0};
  sr_add_subgoal(at, &rule, (sr_subgoal){before_loop(at, loop, first), .tries_proof = true});
  return rule;
}

/* Counted anew each time, so that the loads it relies on are noted again. The answer is the same.
 */
static const sr_trips *trips_of(const sr_elimination *at, sr_id loop) {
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

sr_reduction sr_reduce_to_last_iteration(const sr_elimination *at, sr_id loop) {
  sr_region *region = at->lifter->region;
  bool is_last_exempt = at->lifter->exempt_loop == loop;
  sr_reduction rule = {0};
  if (region->is_stretch && loop == region->loop) {
    sr_poly last = sr_poly_symbol(at->arena, sr_span_symbol(at->graph));
    if (is_last_exempt) last = sr_poly_offset(last, -1);
    sr_add_subgoal(at, &rule, (sr_subgoal){.need = before_loop(at, loop, last)});
    return rule;
  }
  const sr_trips *trips = trips_of(at, loop);
  if (!trips) return SR_NO_REDUCTION;
  sr_poly last = trips->last;
  /* Past the exit test, this is not the iteration in which it fails. */
  if (is_last_exempt || sr_fact_holds(at->graph, trips->fact, at->need.point))
    last = sr_poly_offset(last, -1);
  if (sr_skips_iteration(region, loop, at->need.point, last)) last = sr_poly_offset(last, -1);
  sr_subgoal subgoal = {before_loop(at, loop, last), .tries_proof = true};
  sr_add_subgoal(at, &rule, subgoal);
  subgoal.need.allows_coarse = true;
  for (unsigned i = 0; i < trips->conditions.count; i++) {
    subgoal.need.poly = trips->conditions.at[i];
    sr_add_subgoal(at, &rule, subgoal);
  }
  return rule;
}
