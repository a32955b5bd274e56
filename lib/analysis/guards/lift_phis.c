/* Removes a symbol from a goal by a test that dominates it, or by what a loop does to its phi. */
#include "analysis/guards/lifting.h"
#include "analysis/prover/induction.h"
#include "analysis/prover/relations.h"
#include "analysis/ranges/ranges.h"

enum {
  /* A guard asks for room for all that data could be only if that is this small: a table for a
     byte, or, against a type's limit, a 24-bit value or a 16-bit step. More would often fail. */
  MAX_ROOMY_STEP_BITS = 16,
};

/* The symbol's coefficient in `p`, if that is a constant of the weight's sign, and nothing else in
 * `p` changes in the symbol's loop; else 0. */
static sr_int useful_coefficient(const sr_lifting *at, sr_poly p) {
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
    if (!sr_is_node_symbol(at->graph, symbol)) return 0;
    if (sr_symbol_node(symbol) != own &&
        !sr_is_fixed(at->lifter->region, sr_symbol_node(symbol),
                     at->lifter->region->loop == SR_NONE ? SR_NONE : loop))
      return 0;
  }
  return coefficient;
}

/* The test's operands replace the symbol; when they are removed in turn, it cancels. */
bool sr_remove_by_test(const sr_lifting *at, sr_id id, bool exits) {
  const sr_essa *essa = at->analysis->essa;
  sr_id version = sr_mention_at(essa, id, at->demand.point);
  for (unsigned i = 0;
       !at->demand.used_fact && sr_sigma_of(essa, version) && i < SR_MAX_FACTS_PER_VALUE; i++) {
    const sr_fact *fact = &at->graph->facts.at[sr_sigma_of(essa, version)->fact];
    version = sr_sigma_of(essa, version)->previous;
    const sr_node *test = sr_node_at(at->graph, fact->subject);
    if (!sr_is_ordering(test->op) || !sr_is_inner_test(at->lifter->region, fact, exits)) continue;
    bool truth = fact->values[0];
    sr_reading reading = sr_order_reading(test->op);
    sr_id a = test->operands[sr_lesser_index(truth)];
    sr_id b = test->operands[sr_greater_index(truth)];
    sr_int coefficient =
        useful_coefficient(at, sr_poly_sub(at->arena, sr_residue(at->lifter->region, b, reading),
                                           sr_residue(at->lifter->region, a, reading)));
    if (!coefficient) continue;
    sr_poly known =
        sr_poly_sub(at->arena, sr_lifted_value(at, b, reading), sr_lifted_value(at, a, reading));
    known = sr_poly_offset(known, -sr_is_strict(test->op, truth));
    sr_lifting next = *at;
    next.demand.used_fact = true;
    uint32_t before = at->lifter->left.count;
    if (sr_keep_if(at->lifter, before,
                   sr_lift_instead(&next, sr_reduced_goal(at, known, coefficient))))
      return true;
  }
  return false;
}

static bool remove_by_invariant(const sr_lifting *at, sr_id id, sr_id loop) {
  sr_find_phi_bounds(at->analysis, id);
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
        sr_keep_if(at->lifter, before,
                   sr_lift_instead(at, sr_reduced_goal(at, known, coefficient))))
      return true;
  }
  return false;
}

static bool remove_by_pace(const sr_lifting *at, sr_id id, sr_id loop) {
  sr_poly start;
  sr_limits pace = sr_pace(at->lifter->region, id, sr_symbol_reading(at->symbol), &start);
  unsigned width = sr_node_at(at->graph, id)->width;
  if (sr_max(-pace.lo, pace.hi) >
          sr_pow2(sr_max(MAX_ROOMY_STEP_BITS, (sr_int)width - SR_MAX_ROOMY_BITS)) ||
      (!at->demand.is_roomy && pace.hi - pace.lo > 1))
    return false;
  sr_poly counter = sr_poly_symbol(at->arena, sr_counter_symbol(at->graph, loop));
  return sr_replace_congruent(at, sr_poly_add_scaled(at->arena, start, pace.lo, counter),
                              sr_poly_add_scaled(at->arena, start, pace.hi, counter));
}

/* What a phi is when its counter is zero, given that it has the operand `first` then. */
static sr_poly first_value(const sr_lifting *at, sr_id phi, sr_id first) {
  sr_reading reading = sr_symbol_reading(at->symbol);
  return sr_is_entered_phi(at->lifter->region, phi)
             ? sr_entry_value(at->lifter->region, phi, reading)
             : sr_lifted_value(at, first, reading);
}

/* A phi that only ever takes fixed values, as a length that is loaded again does. */
static bool remove_by_sources(const sr_lifting *at, sr_id id) {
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
        return false;
      if (sr_ids_find(list, source) == SR_NONE) SR_PUSH(at->arena, *list, source);
    }
  }
  for (uint32_t i = 0; i < sources.count; i++)
    if (!sr_lift_with(at, first_value(at, sources.at[i], sources.at[i]))) return false;
  return true;
}

/* A flag on the one step of a phi that is not poison held in every iteration so far. */
static bool steps_exactly(const sr_lifting *at, sr_id id, sr_poly form) {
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
    sr_lifting exact = *at;
    sr_note_defined(&exact, &phi->operands[!i], 1);
    return sr_is_fixed(at->lifter->region, next->operands[1], loop) &&
           sr_keep_if(
               at->lifter, before,
               sr_lift_with(&exact,
                            sr_poly_add(at->arena, first_value(at, id, phi->operands[!i]),
                                        sr_poly_mul(at->arena,
                                                    sr_lifted_value(at, next->operands[1], reading),
                                                    counter))));
  }
  return false;
}

/* A phi is its first value, or one that passed the test on the back edge. */
static bool remove_by_last_test(const sr_lifting *at, sr_id id, sr_id loop) {
  const sr_graph *graph = at->graph;
  const sr_node *phi = sr_node_at(graph, id);
  if (phi->operand_count != 2) return false;
  unsigned back = sr_loop_contains(&graph->loops, loop, graph->cfg.predecessors[phi->block].at[1]);
  const sr_fact *fact = &graph->facts.at[graph->blocks[phi->block].edge_points[back]];
  if (!sr_is_inner_test(at->lifter->region, fact, true)) return false;
  const sr_node *test = sr_node_at(graph, fact->subject);
  sr_poly bound = sr_bound_by(at, test, fact->values[0], phi->operands[back]);
  if (!sr_poly_is_known(bound)) return false;
  sr_id limit = test->operands[(at->sign < 0) == (fact->values[0] != 0)];
  return !sr_loop_contains(&graph->loops, loop, sr_node_at(graph, limit)->block) &&
         sr_lift_with(at, bound) && sr_lift_with(at, first_value(at, id, phi->operands[!back]));
}

bool sr_remove_loop_phi(sr_lifting *at, sr_id id, sr_id loop, bool defined) {
  sr_lifter *lifter = at->lifter;
  sr_poly form = sr_closed_form(lifter->region, id, sr_symbol_reading(at->symbol));
  uint32_t before = lifter->left.count;
  if (sr_remove_by_test(at, id, !sr_poly_is_known(form))) return true;
  if (defined && steps_exactly(at, id, form)) return true;
  if (sr_poly_is_known(form))
    return sr_keep_if(lifter, before, sr_replace_congruent(at, form, form)) ||
           sr_remove_by_test(at, id, true);
  if (sr_keep_if(lifter, before, remove_by_sources(at, id))) return true;
  if (defined && remove_by_invariant(at, id, loop)) return true;
  return sr_keep_if(lifter, before, remove_by_last_test(at, id, loop)) ||
         (defined && !lifter->region->is_scanned && remove_by_pace(at, id, loop));
}
