#include "analysis/guards/require.h"

#include "analysis/guards/addresses.h"
#include "analysis/prover/expand.h"
#include "analysis/prover/prover.h"

/* A need where a node is computed, given that its operands are not poison. */
static sr_need need_at(const sr_node *node, sr_poly p) {
  return (sr_need){.poly = p,
                   .defined = {node->operands, node->operand_count},
                   .block = node->block,
                   .point = node->point};
}

/* A wrong answer would only lose a guard, so it does not matter here what may be poison. */
bool sr_is_infeasible(const sr_guard *guard) {
  sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  sr_polys tests = {0};
  for (uint32_t i = 0; i < guard->lifter.left.count; i++) {
    sr_poly p = sr_poly_substitute(graph->arena, guard->lifter.left.at[i], sr_span_symbol(graph),
                                   sr_poly_constant(0));
    p = sr_at_loop_start(region, p);
    bool is_plain = sr_poly_is_known(p) && sr_poly_is_linear(p);
    SR_EACH_SYMBOL(symbol, p) { is_plain &= sr_is_node_symbol(graph, symbol); }
    if (is_plain) SR_PUSH(graph->arena, tests, p);
  }
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .poly = sr_poly_constant(-1),
                  .point = region->point,
                  .assumed = tests.at,
                  .assumed_count = tests.count,
                  .is_minor = true};
  return tests.count && sr_prove(region->analysis, &goal, SR_BY_FACTS, NULL);
}

void sr_drop_repeats(sr_polys *tests, uint32_t first) {
  uint32_t kept = first;
  for (uint32_t i = first; i < tests->count; i++) {
    uint32_t j = 0;
    while (j < kept && !(sr_poly_same_terms(tests->at[j], tests->at[i]) &&
                         tests->at[j].constant <= tests->at[i].constant))
      j++;
    if (j == kept) tests->at[kept++] = tests->at[i];
  }
  tests->count = kept;
}

static sr_poly usual_name(void *context, sr_id symbol) {
  const sr_guard *guard = context;
  sr_analysis *analysis = sr_analysis_of(guard);
  bool is_node = sr_is_node_symbol(analysis->graph, symbol);
  for (uint32_t i = 0; is_node && i < guard->names.count; i++)
    if (sr_are_alike(guard->lifter.region, guard->names.at[i], sr_symbol_node(symbol)))
      return sr_poly_symbol(&analysis->arena,
                            sr_symbol(guard->names.at[i], sr_symbol_reading(symbol)));
  return sr_poly_symbol(&analysis->arena, symbol);
}

sr_poly sr_with_usual_names(sr_guard *guard, sr_poly p) {
  return sr_poly_map(&sr_analysis_of(guard)->arena, p, usual_name, guard);
}

void sr_add_names(sr_guard *guard, const sr_polys *tests, uint32_t first) {
  sr_analysis *analysis = sr_analysis_of(guard);
  for (uint32_t i = first; i < tests->count; i++) {
    SR_EACH_SYMBOL(symbol, tests->at[i]) {
      sr_id node = sr_symbol_node(symbol);
      if (sr_is_node_symbol(analysis->graph, symbol) &&
          !sr_precedes_region(guard->lifter.region, node) &&
          sr_ids_find(&guard->names, node) == SR_NONE)
        SR_PUSH(&analysis->arena, guard->names, node);
    }
  }
}

bool sr_lift_and_name(sr_guard *guard, sr_need need) {
  sr_polys *tests = &guard->lifter.left;
  uint32_t before = tests->count;
  if (!sr_lift(&guard->lifter, need)) return false;
  for (uint32_t i = before; guard->names.count && i < tests->count; i++)
    tests->at[i] = sr_with_usual_names(guard, tests->at[i]);
  sr_drop_repeats(tests, before);
  return true;
}

bool sr_require(sr_guard *guard, sr_need need) {
  sr_polys *tests = &guard->lifter.left;
  uint32_t before = tests->count;
  bool lifted = sr_lift_and_name(guard, need);
  if (lifted && (tests->count == before || need.allows_coarse || !sr_is_infeasible(guard)))
    return true;
  tests->count = before;
  return false;
}

/* The sign of the step of the phis that a node follows, as far as that is plain; else 0. */
static int trend_of(sr_region *region, sr_poly p) {
  const sr_graph *graph = region->analysis->graph;
  sr_arena *arena = &region->analysis->arena;
  for (uint32_t i = p.count; i-- > 0;) {
    sr_id symbol = p.terms[i].monomial.factors[0];
    const sr_node *phi = sr_node_at(graph, sr_symbol_node(symbol));
    sr_id loop = sr_loop_headed_by(&graph->loops, phi->block);
    if (phi->op != SR_PHI || loop == SR_NONE || sr_precedes_region(region, sr_symbol_node(symbol)))
      continue;
    sr_poly form = sr_closed_form(region, sr_symbol_node(symbol), sr_symbol_reading(symbol));
    sr_poly step = sr_poly_cofactor(arena, form, sr_counter_symbol(graph, loop));
    bool rises = !sr_poly_is_constant(step) || step.constant > 0;
    int direction = rises ? 1 : -1;
    return p.terms[i].coefficient > 0 ? direction : -direction;
  }
  return 0;
}

/* Whether `least` is a minimum that `value` takes part in. */
static bool is_among(const sr_graph *graph, sr_id value, sr_id least, unsigned depth) {
  const sr_node *node = sr_node_at(graph, least);
  if (value == least) return true;
  return node->op == SR_UMIN && depth < SR_MAX_CONDITION_DEPTH &&
         (is_among(graph, value, node->operands[0], depth + 1) ||
          is_among(graph, value, node->operands[1], depth + 1));
}

/* a != b is asked as a < b or a > b: the one that the loop starts in and is heading out of. */
static bool require_different(sr_guard *guard, const sr_node *test, sr_poly gap) {
  sr_region *region = guard->lifter.region;
  sr_arena *arena = &region->analysis->arena;
  sr_poly a = sr_residue(region, test->operands[0], SR_UNSIGNED);
  sr_poly b = sr_residue(region, test->operands[1], SR_UNSIGNED);
  int trend = trend_of(region, sr_poly_sub(arena, b, a));
  bool against_zero = !b.count && !b.constant;
  /* LLVM turns a check that it takes out of a loop into count == min(count, trips). */
  const sr_graph *graph = region->analysis->graph;
  if (is_among(graph, test->operands[1], test->operands[0], 0)) trend = -1;
  if (is_among(graph, test->operands[0], test->operands[1], 0)) trend = 1;
  bool tries_less = !against_zero && trend <= 0;
  bool tries_greater = against_zero || trend >= 0;
  sr_poly is_less = sr_poly_offset(gap, -1);
  sr_poly is_greater = sr_poly_offset(sr_poly_scale(arena, -1, gap), -1);
  return (tries_less && sr_require(guard, need_at(test, is_less))) ||
         (tries_greater && sr_require(guard, need_at(test, is_greater)));
}

static bool require_comparison(sr_guard *guard, const sr_node *test, bool truth) {
  sr_arena *arena = &sr_analysis_of(guard)->arena;
  sr_reading reading = sr_order_reading(test->op);
  sr_poly gap = sr_poly_sub(arena, sr_guard_value(guard, test->operands[1], reading),
                            sr_guard_value(guard, test->operands[0], reading));
  if (sr_is_ordering(test->op)) {
    sr_need need = need_at(test, sr_order_from_gap(arena, test->op, gap, truth));
    need.allows_coarse = sr_abs(gap.constant) >= sr_pow2(SR_GUARD_FACTOR_BITS);
    return sr_require(guard, need);
  }
  if (sr_says_different(test->op, truth)) return require_different(guard, test, gap);
  return sr_require(guard, need_at(test, gap)) &&
         sr_require(guard, need_at(test, sr_poly_scale(arena, -1, gap)));
}

static bool require_no_overflow(sr_guard *guard, const sr_node *test) {
  sr_arena *arena = &sr_analysis_of(guard)->arena;
  sr_reading reading = sr_overflow_reading(test->op);
  unsigned width = sr_operand(sr_analysis_of(guard)->graph, test, 0)->width;
  sr_poly exact = sr_poly_arithmetic(arena, sr_overflow_arithmetic(test->op),
                                     sr_guard_value(guard, test->operands[0], reading),
                                     sr_guard_value(guard, test->operands[1], reading));
  sr_need above = need_at(test, sr_poly_offset(exact, -sr_type_min(width, reading)));
  sr_need below =
      need_at(test, sr_poly_sub(arena, sr_poly_constant(sr_type_max(width, reading)), exact));
  above.allows_coarse = reading == SR_SIGNED;
  below.allows_coarse = true;
  return sr_require(guard, below) && sr_require(guard, above);
}

sr_poly sr_literal_test(const sr_guard *guard, sr_literal literal) {
  sr_poly bit = sr_guard_value(guard, literal.node, SR_UNSIGNED);
  return literal.truth ? sr_poly_offset(bit, -1)
                       : sr_poly_scale(&sr_analysis_of(guard)->arena, -1, bit);
}

bool sr_require_leaf(sr_guard *guard, sr_id id, bool truth) {
  sr_region *region = guard->lifter.region;
  const sr_node *node = sr_node_at(region->analysis->graph, id);
  if (guard->takes_only_counted && !sr_is_counted_test(region, region->loop, id, truth))
    return false;
  if (region->loop != SR_NONE && sr_is_fixed(region, id, SR_NONE))
    return sr_require(guard, (sr_need){.poly = sr_literal_test(guard, (sr_literal){id, truth}),
                                       .block = region->before,
                                       .point = region->point});
  sr_need needs[SR_MAX_ADDRESS_NEEDS];
  unsigned count = sr_address_needs(region->analysis, (sr_literal){id, truth}, needs);
  for (unsigned i = 0; i < count; i++)
    if (!sr_require(guard, needs[i])) return false;
  if (count) return true;
  if (sr_is_comparison(node->op)) return require_comparison(guard, node, truth);
  return sr_is_overflow_test(node->op) && !truth && require_no_overflow(guard, node);
}

/* Tests in one guard, with a choice as two. Each new one is compared with all the others. */
enum { MAX_GUARD_TESTS = 160 };

bool sr_has_room(const sr_guard *guard) {
  return guard->lifter.left.count + 2 * guard->choices.count <= MAX_GUARD_TESTS;
}
