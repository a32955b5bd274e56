/* Loads. The tests may take a load to keep the value that it has at the guard, and so may the tests
 * that every store misses it. That is no circle: the first store to hit one of those loads would
 * have been computed while they all still had their values. */
#include "analysis/guard.h"

#include "analysis/expand.h"
#include "analysis/prover.h"

sr_guard sr_guard_new(sr_region *region) { return (sr_guard){.lifter = sr_lifter_new(region)}; }

static sr_analysis *analysis_of(const sr_guard *guard) { return guard->lifter.region->analysis; }

static sr_poly value_of(const sr_guard *guard, sr_id node, sr_reading reading) {
  return sr_exact_value(analysis_of(guard), node, reading);
}

/* A demand where a node is computed, given that its operands are not poison. */
static sr_demand demand_at(const sr_node *node, sr_poly p) {
  return (sr_demand){.poly = p,
                     .defined = {node->operands, node->operand_count},
                     .block = node->block,
                     .point = node->point};
}

/* Whether the tests cannot all pass. */
static bool is_hopeless(const sr_guard *guard) {
  const sr_region *region = guard->lifter.region;
  sr_polys tests = {0};
  for (uint32_t i = 0; i < guard->lifter.left.count; i++) {
    sr_poly p = guard->lifter.left.at[i];
    if (sr_poly_is_linear(p) &&
        sr_is_provable_form(region, p, region->before, region->point, (sr_span){0}))
      SR_PUSH(&region->analysis->arena, tests, p);
  }
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .poly = sr_poly_constant(-1),
                  .point = region->point,
                  .assumed = tests.at,
                  .assumed_count = tests.count,
                  .is_minor = true};
  return tests.count && sr_prove(region->analysis, &goal, SR_BY_FACTS, NULL);
}

/* Takes back the tests from `first` on that say no more than an earlier one. */
static void drop_repeats(sr_polys *tests, uint32_t first) {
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

/* Lifts a demand, or leaves the tests as they were. */
static bool require(sr_guard *guard, sr_demand demand) {
  sr_polys *tests = &guard->lifter.left;
  uint32_t before = tests->count;
  bool lifted = sr_lift(&guard->lifter, demand);
  drop_repeats(tests, before);
  if (lifted && (tests->count == before || demand.is_roomy || !is_hopeless(guard))) return true;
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
    return rises == (p.terms[i].coefficient > 0) ? 1 : -1;
  }
  return 0;
}

/* a != b is asked as a < b or a > b: the one that the loop starts in and is heading out of. */
static bool require_different(sr_guard *guard, const sr_node *test, sr_poly gap) {
  sr_region *region = guard->lifter.region;
  sr_arena *arena = &region->analysis->arena;
  sr_poly a = sr_residue(region, test->operands[0], SR_UNSIGNED);
  sr_poly b = sr_residue(region, test->operands[1], SR_UNSIGNED);
  int trend = trend_of(region, sr_poly_sub(arena, b, a));
  bool against_zero = !b.count && !b.constant;
  for (int sign = 1; sign >= -1; sign -= 2) {
    if (against_zero ? sign > 0 : sign == trend) continue;
    sr_demand demand = demand_at(test, sr_poly_offset(sr_poly_scale(arena, sign, gap), -1));
    if (require(guard, demand)) return true;
  }
  return false;
}

static bool require_comparison(sr_guard *guard, const sr_node *test, bool truth) {
  sr_arena *arena = &analysis_of(guard)->arena;
  sr_reading reading = test->op >= SR_SLT ? SR_SIGNED : SR_UNSIGNED;
  sr_poly gap = sr_poly_sub(arena, value_of(guard, test->operands[1], reading),
                            value_of(guard, test->operands[0], reading));
  if (test->op > SR_NE) {
    sr_demand demand = demand_at(test, sr_order_from_gap(arena, test->op, gap, truth));
    demand.is_roomy = sr_abs(gap.constant) >= sr_pow2(SR_GUARD_FACTOR_BITS);
    return require(guard, demand);
  }
  if (truth == (test->op == SR_NE)) return require_different(guard, test, gap);
  return require(guard, demand_at(test, gap)) &&
         require(guard, demand_at(test, sr_poly_scale(arena, -1, gap)));
}

static bool require_no_overflow(sr_guard *guard, const sr_node *test) {
  sr_arena *arena = &analysis_of(guard)->arena;
  sr_reading reading = sr_overflow_reading(test->op);
  unsigned width = sr_operand(analysis_of(guard)->graph, test, 0)->width;
  sr_poly exact = sr_poly_arithmetic(arena, sr_overflow_arithmetic(test->op),
                                     value_of(guard, test->operands[0], reading),
                                     value_of(guard, test->operands[1], reading));
  sr_demand above = demand_at(test, sr_poly_offset(exact, -sr_type_min(width, reading)));
  sr_demand below =
      demand_at(test, sr_poly_sub(arena, sr_poly_constant(sr_type_max(width, reading)), exact));
  above.is_roomy = reading == SR_SIGNED;
  below.is_roomy = true;
  return require(guard, below) && require(guard, above);
}

static bool require_leaf(sr_guard *guard, sr_id id, bool truth) {
  sr_region *region = guard->lifter.region;
  const sr_node *node = sr_node_at(region->analysis->graph, id);
  if (region->loop != SR_NONE && sr_is_fixed(region, id, SR_NONE)) {
    sr_poly bit = value_of(guard, id, SR_UNSIGNED);
    sr_poly holds =
        truth ? sr_poly_offset(bit, -1) : sr_poly_scale(&region->analysis->arena, -1, bit);
    return require(guard,
                   (sr_demand){.poly = holds, .block = region->before, .point = region->point});
  }
  if (sr_is_comparison(node->op)) return require_comparison(guard, node, truth);
  return sr_is_overflow_test(node->op) && !truth && require_no_overflow(guard, node);
}

static sr_int stored_bytes(const sr_guard *guard, LLVMValueRef value) {
  int64_t bytes = sr_llvm_store_size(LLVMGetGlobalParent(analysis_of(guard)->graph->function),
                                     LLVMTypeOf(value));
  return bytes ? bytes : SR_OVERFLOW;
}

/* Everything that the store writes lies below what the load reads, or everything lies above. */
static bool require_miss(sr_guard *guard, LLVMValueRef store, LLVMValueRef load) {
  const sr_graph *graph = analysis_of(guard)->graph;
  sr_arena *arena = graph->arena;
  sr_id *written = SR_NEW(arena, sr_id, 1);
  *written = sr_node_of(graph, LLVMGetOperand(store, 1));
  if (*written == SR_NONE) return false;
  sr_poly gap =
      sr_poly_sub(arena, value_of(guard, sr_node_of(graph, LLVMGetOperand(load, 0)), SR_UNSIGNED),
                  value_of(guard, *written, SR_UNSIGNED));
  sr_poly wanted[2] = {
      sr_poly_offset(gap, sr_neg(stored_bytes(guard, LLVMGetOperand(store, 0)))),
      sr_poly_offset(sr_poly_scale(arena, -1, gap), sr_neg(stored_bytes(guard, load)))};
  sr_polys plain = guard->lifter.left;
  sr_either choice;
  bool lifted = true;
  for (unsigned side = 0; side < 2 && lifted; side++) {
    guard->lifter.left = (sr_polys){0};
    lifted = sr_lift(&guard->lifter,
                     (sr_demand){.poly = wanted[side],
                                 .defined = {written, 1},
                                 .block = sr_block_of(graph, LLVMGetInstructionParent(store)),
                                 .point = sr_point_before(graph, store)});
    drop_repeats(&guard->lifter.left, 0);
    choice.sides[side] = guard->lifter.left;
  }
  guard->lifter.left = plain;
  if (lifted) SR_PUSH(arena, guard->choices, choice);
  return lifted;
}

/* Returns a load that a store may hit after all, or SR_NONE. */
static sr_id cover_loads(sr_guard *guard) {
  sr_region *region = guard->lifter.region;
  for (uint32_t i = region->covered_loads; i < region->loads.count; i++) {
    sr_id load = region->loads.at[i].node;
    sr_values stores = sr_stores_over(region, load);
    for (uint32_t j = 0; j < stores.count; j++)
      if (!LLVMIsAStoreInst(stores.at[j]) || stores.count > SR_MAX_MISSED_STORES ||
          !require_miss(guard, stores.at[j], sr_node_at(region->analysis->graph, load)->value))
        return load;
  }
  return SR_NONE;
}

static bool cover_leaf(sr_guard *guard, sr_id id, bool truth) {
  sr_region *region = guard->lifter.region;
  for (uint32_t i = 0; i < guard->settled.count; i++)
    if (guard->settled.at[i].node == id) return guard->settled.at[i].truth == truth;
  uint32_t tests = guard->lifter.left.count;
  uint32_t choices = guard->choices.count;
  for (;;) {
    bool lifted = require_leaf(guard, id, truth);
    sr_id unsteady = lifted ? cover_loads(guard) : SR_NONE;
    if (lifted && unsteady == SR_NONE &&
        guard->lifter.left.count + 2 * guard->choices.count <= SR_MAX_GUARD_TESTS)
      break;
    guard->lifter.left.count = tests;
    guard->choices.count = choices;
    region->loads.count = region->covered_loads;
    if (unsteady == SR_NONE) return false;
    sr_distrust_load(region, unsteady);
  }
  for (; region->covered_loads < region->loads.count; region->covered_loads++) {
    sr_early_load *load = &region->loads.at[region->covered_loads];
    load->choices = load->waits ? choices : 0;
    for (uint32_t i = 0; load->waits && i < tests; i++)
      SR_PUSH(&region->analysis->arena, load->tests, guard->lifter.left.at[i]);
  }
  SR_PUSH(&region->analysis->arena, guard->settled, (sr_literal){id, truth});
  return true;
}

static double cover(sr_guard *guard, sr_id id, bool truth, unsigned depth) {
  const sr_graph *graph = analysis_of(guard)->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (node->op == SR_CONSTANT) return (node->constant.integer != 0) == truth;
  sr_id parts[2];
  sr_op logic = sr_logic_of(graph, id, parts);
  const sr_region *region = guard->lifter.region;
  if (!sr_precedes_region(region, id) && !sr_is_in_region(region, id)) return 0;
  bool is_inside = sr_is_in_region(region, id) || region->loop == SR_NONE;
  if (!is_inside || depth == SR_MAX_CONDITION_DEPTH) return cover_leaf(guard, id, truth);
  if (node->op == SR_COPY) return cover(guard, node->operands[0], truth, depth + 1);
  if (node->op == SR_PHI && node->operand_count == 2 && depth < 2 && region->loop != SR_NONE)
    return (cover(guard, node->operands[0], truth, depth + 1) +
            cover(guard, node->operands[1], truth, depth + 1)) /
           2;
  if (logic == SR_OPAQUE) return cover_leaf(guard, id, truth);
  if (logic == SR_XOR) return cover(guard, parts[0], !truth, depth + 1);
  double first = cover(guard, parts[0], truth, depth + 1);
  if (logic == (truth ? SR_AND : SR_OR))
    return (first + cover(guard, parts[1], truth, depth + 1)) / 2;
  return first > 0 ? first : cover(guard, parts[1], truth, depth + 1);
}

double sr_guard_cover(sr_guard *guard, const sr_check *check) {
  guard->lifter.obstacle = SR_NONE;
  double share = cover(guard, check->condition, check->passes_if, 0);
  if (share == 1)
    SR_PUSH(&analysis_of(guard)->arena, guard->lifter.region->settled_checks, check->block);
  return share;
}
