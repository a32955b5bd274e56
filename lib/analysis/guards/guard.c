/* Loads. The tests may take a load to keep the value that it has at the guard, and so may the tests
 * that every store misses it. That is no circle: the first store to hit one of those loads would
 * have been computed while they all still had their values.
 *
 * A store's address may need a load that is safe only behind a check, while that check needs the
 * store to miss its length. So a check is settled on credit, and the stores are dealt with in
 * order, each as soon as it can be. A guard that ends in debt is made again, without the loads at
 * fault.
 */
#include "analysis/guards/guard.h"

#include "analysis/guards/addresses.h"
#include "analysis/prover/expand.h"
#include "analysis/prover/prover.h"

enum {
  /* Dominating tests that are searched for one that a check is under. */
  MAX_GUARD_TESTS = 160,
};

sr_guard sr_guard_new(sr_region *region) { return (sr_guard){.lifter = sr_lifter_new(region)}; }

static sr_analysis *analysis_of(const sr_guard *guard) { return guard->lifter.region->analysis; }

static sr_poly value_of(const sr_guard *guard, sr_id node, sr_reading reading) {
  sr_analysis *analysis = analysis_of(guard);
  return sr_exact_value(&analysis->arena, analysis->graph, node, reading);
}

/* A demand where a node is computed, given that its operands are not poison. */
static sr_need demand_at(const sr_node *node, sr_poly p) {
  return (sr_need){.poly = p,
                   .defined = {node->operands, node->operand_count},
                   .block = node->block,
                   .point = node->point};
}

/* A wrong answer would only lose a guard, so it does not matter here what may be poison. */
bool sr_is_hopeless(const sr_guard *guard) {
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

/* A length that is loaded again gets the name that the guard already has for it. */
static sr_poly usual_name(void *context, sr_id symbol) {
  const sr_guard *guard = context;
  sr_analysis *analysis = analysis_of(guard);
  bool is_node = sr_is_node_symbol(analysis->graph, symbol);
  for (uint32_t i = 0; is_node && i < guard->names.count; i++)
    if (sr_are_alike(guard->lifter.region, guard->names.at[i], sr_symbol_node(symbol)))
      return sr_poly_symbol(&analysis->arena,
                            sr_symbol(guard->names.at[i], sr_symbol_reading(symbol)));
  return sr_poly_symbol(&analysis->arena, symbol);
}

static void add_names(sr_guard *guard, const sr_polys *tests, uint32_t first) {
  sr_analysis *analysis = analysis_of(guard);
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

static bool lift_and_name(sr_guard *guard, sr_need demand) {
  sr_polys *tests = &guard->lifter.left;
  uint32_t before = tests->count;
  if (!sr_lift(&guard->lifter, demand)) return false;
  for (uint32_t i = before; guard->names.count && i < tests->count; i++)
    tests->at[i] = sr_poly_map(&analysis_of(guard)->arena, tests->at[i], usual_name, guard);
  drop_repeats(tests, before);
  return true;
}

/* Lifts a demand, or leaves the tests as they were. */
static bool require(sr_guard *guard, sr_need demand) {
  sr_polys *tests = &guard->lifter.left;
  uint32_t before = tests->count;
  bool lifted = lift_and_name(guard, demand);
  if (lifted && (tests->count == before || demand.is_roomy || !sr_is_hopeless(guard))) return true;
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

/* Whether `least` is a minimum that `value` takes part in, freezes apart. */
static bool is_among(const sr_graph *graph, sr_id value, sr_id least, unsigned depth) {
  const sr_node *node = sr_node_at(graph, least);
  if (value == least) return true;
  if (node->op == SR_OPAQUE && LLVMIsAFreezeInst(node->value) && depth < SR_MAX_CONDITION_DEPTH) {
    sr_id frozen = sr_node_of(graph, LLVMGetOperand(node->value, 0));
    return frozen != SR_NONE && is_among(graph, value, frozen, depth + 1);
  }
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
  for (unsigned i = 0; i < 2; i++)
    if (is_among(region->analysis->graph, test->operands[!i], test->operands[i], 0))
      trend = i ? 1 : -1;
  for (int sign = 1; sign >= -1; sign -= 2) {
    if (against_zero ? sign > 0 : sign == trend) continue;
    sr_need demand = demand_at(test, sr_poly_offset(sr_poly_scale(arena, sign, gap), -1));
    if (require(guard, demand)) return true;
  }
  return false;
}

static bool require_comparison(sr_guard *guard, const sr_node *test, bool truth) {
  sr_arena *arena = &analysis_of(guard)->arena;
  sr_reading reading = sr_order_reading(test->op);
  sr_poly gap = sr_poly_sub(arena, value_of(guard, test->operands[1], reading),
                            value_of(guard, test->operands[0], reading));
  if (sr_is_ordering(test->op)) {
    sr_need demand = demand_at(test, sr_order_from_gap(arena, test->op, gap, truth));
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
  sr_need above = demand_at(test, sr_poly_offset(exact, -sr_type_min(width, reading)));
  sr_need below =
      demand_at(test, sr_poly_sub(arena, sr_poly_constant(sr_type_max(width, reading)), exact));
  above.is_roomy = reading == SR_SIGNED;
  below.is_roomy = true;
  return require(guard, below) && require(guard, above);
}

static sr_poly literal_test(const sr_guard *guard, sr_literal literal) {
  sr_poly bit = value_of(guard, literal.node, SR_UNSIGNED);
  return literal.truth ? sr_poly_offset(bit, -1)
                       : sr_poly_scale(&analysis_of(guard)->arena, -1, bit);
}

static bool require_leaf(sr_guard *guard, sr_id id, bool truth) {
  sr_region *region = guard->lifter.region;
  const sr_node *node = sr_node_at(region->analysis->graph, id);
  if (guard->takes_only_counted && !sr_is_counted_test(region, region->loop, id, truth))
    return false;
  if (region->loop != SR_NONE && sr_is_fixed(region, id, SR_NONE))
    return require(guard, (sr_need){.poly = literal_test(guard, (sr_literal){id, truth}),
                                    .block = region->before,
                                    .point = region->point});
  sr_need needs[SR_MAX_ADDRESS_NEEDS];
  unsigned count = sr_address_needs(region->analysis, (sr_literal){id, truth}, needs);
  for (unsigned i = 0; i < count; i++)
    if (!require(guard, needs[i])) return false;
  if (count) return true;
  if (sr_is_comparison(node->op)) return require_comparison(guard, node, truth);
  return sr_is_overflow_test(node->op) && !truth && require_no_overflow(guard, node);
}

static bool has_room(const sr_guard *guard) {
  return guard->lifter.left.count + 2 * guard->choices.count <= MAX_GUARD_TESTS;
}

/* a != b is asked as a < b, or as a > 0. */
static sr_poly entry_test(const sr_guard *guard, sr_entry_test entry) {
  if (entry.operands[0] == SR_NONE) return literal_test(guard, entry.test);
  sr_arena *arena = &analysis_of(guard)->arena;
  sr_op op = sr_node_at(analysis_of(guard)->graph, entry.test.node)->op;
  sr_reading reading = sr_order_reading(op);
  sr_poly b = value_of(guard, entry.operands[1], reading);
  sr_poly gap = sr_poly_sub(arena, b, value_of(guard, entry.operands[0], reading));
  if (sr_is_ordering(op)) return sr_order_from_gap(arena, op, gap, entry.test.truth);
  return sr_poly_offset(sr_poly_scale(arena, !b.count && !b.constant ? -1 : 1, gap), -1);
}

/* Takes on the loads that the goal assumed. They wait for the first `tests` tests, and for the
 * choices so far. Returns whether they also need loops to be entered, which it adds tests for. */
static bool take_on_loads(sr_guard *guard, uint32_t tests) {
  sr_region *region = guard->lifter.region;
  sr_arena *arena = &region->analysis->arena;
  sr_polys *left = &guard->lifter.left;
  sr_polys entries = {0};
  for (uint32_t next = 0; next < region->assumed.count; next++) {
    SR_PUSH(arena, region->loads, region->assumed.at[next]);
    sr_early_load *load = &SR_LAST(region->loads);
    if (!load->waits) continue;
    for (uint32_t i = 0; i < load->entries.count; i++)
      SR_PUSH(arena, entries, entry_test(guard, load->entries.at[i]));
    load->choices = guard->awaited_choices = guard->choices.count;
    for (uint32_t i = 0; i < tests; i++) SR_PUSH(arena, load->tests, left->at[i]);
    for (uint32_t i = 0; i < entries.count; i++) SR_PUSH(arena, load->tests, entries.at[i]);
    drop_repeats(&load->tests, tests);
  }
  uint32_t before = left->count;
  for (uint32_t i = 0; i < entries.count; i++) SR_PUSH(arena, *left, entries.at[i]);
  drop_repeats(left, before);
  return entries.count;
}

static sr_int stored_bytes(const sr_guard *guard, LLVMValueRef value) {
  int64_t bytes = sr_llvm_store_size(LLVMGetGlobalParent(analysis_of(guard)->graph->function),
                                     LLVMTypeOf(value));
  return bytes ? bytes : SR_OVERFLOW;
}

static bool has_same_terms(const sr_either *a, const sr_either *b) {
  for (unsigned side = 0; side < 2; side++) {
    if (a->sides[side].count != b->sides[side].count) return false;
    for (uint32_t i = 0; i < a->sides[side].count; i++)
      if (!sr_poly_same_terms(a->sides[side].at[i], b->sides[side].at[i])) return false;
  }
  return true;
}

/* Stores at a fixed distance from each other share one choice, which has the stricter bounds. */
static void add_miss(sr_guard *guard, sr_either choice) {
  for (unsigned side = 0; side < 2; side++) add_names(guard, &choice.sides[side], 0);
  for (uint32_t i = 0; i < guard->choices.count; i++) {
    sr_either *old = &guard->choices.at[i];
    if (!has_same_terms(old, &choice)) continue;
    for (unsigned side = 0; side < 2; side++)
      for (uint32_t j = 0; j < choice.sides[side].count; j++)
        if (choice.sides[side].at[j].constant < old->sides[side].at[j].constant)
          old->sides[side].at[j] = choice.sides[side].at[j];
    return;
  }
  SR_PUSH(&analysis_of(guard)->arena, guard->choices, choice);
}

/* An address as an object plus an offset, so that two fields can share a choice. The address is no
 * greater than that, and equal if that does not wrap. */
static sr_poly field_address(const sr_guard *guard, sr_id id) {
  const sr_graph *graph = analysis_of(guard)->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (node->op != SR_ADD || sr_operand(graph, node, 1)->op != SR_CONSTANT ||
      sr_operand(graph, node, 1)->constant.integer < 0)
    return value_of(guard, id, SR_UNSIGNED);
  return sr_poly_offset(value_of(guard, node->operands[0], SR_UNSIGNED),
                        sr_operand(graph, node, 1)->constant.integer);
}

/* Everything that the store writes lies below what the load reads, or everything lies above. */
static bool require_miss(sr_guard *guard, LLVMValueRef store, sr_early_load load) {
  const sr_graph *graph = analysis_of(guard)->graph;
  sr_arena *arena = graph->arena;
  sr_id *written = SR_NEW(arena, sr_id, 1);
  *written = sr_node_of(graph, LLVMGetOperand(store, 1));
  if (*written == SR_NONE || !has_room(guard)) return false;
  sr_begin_goal(guard->lifter.region);
  sr_poly address = field_address(guard, load.address);
  sr_poly gap = sr_poly_sub(arena, address, value_of(guard, *written, SR_UNSIGNED));
  sr_poly wanted[2] = {
      sr_poly_offset(gap, sr_neg(stored_bytes(guard, LLVMGetOperand(store, 0)))),
      sr_poly_offset(sr_poly_scale(arena, -1, gap),
                     sr_neg(stored_bytes(guard, sr_node_at(graph, load.node)->value)))};
  sr_polys plain = guard->lifter.left;
  sr_either choice;
  bool lifted = true;
  for (unsigned side = 0; side < 2 && lifted; side++) {
    guard->lifter.left = (sr_polys){0};
    lifted =
        lift_and_name(guard, (sr_need){.poly = wanted[side],
                                       .defined = {written, 1},
                                       .block = sr_block_of(graph, LLVMGetInstructionParent(store)),
                                       .point = sr_point_before(graph, store)});
    choice.sides[side] = guard->lifter.left;
  }
  guard->lifter.left = plain;
  if (!lifted) return false;
  sr_poly top = sr_poly_constant(sr_type_max(graph->address_width, SR_UNSIGNED));
  SR_PUSH(arena, choice.sides[0],
          sr_poly_sub(arena, top, sr_poly_map(arena, address, usual_name, guard)));
  take_on_loads(guard, plain.count);
  add_miss(guard, choice);
  return true;
}

/* The first store that may still hit an early load, or SR_NONE. */
static sr_id first_debt(const sr_region *region, uint32_t *load) {
  sr_id first = SR_NONE;
  for (uint32_t i = 0; i < region->loads.count; i++) {
    const sr_early_load *own = &region->loads.at[i];
    if (own->missed == own->stores.count || own->stores.at[own->missed] >= first) continue;
    first = own->stores.at[own->missed];
    *load = i;
  }
  return first;
}

static bool misses_a_twin(const sr_region *region, sr_id store, sr_id load) {
  for (uint32_t i = 0; i < region->loads.count; i++) {
    const sr_early_load *twin = &region->loads.at[i];
    if (sr_ids_find(&twin->stores, store) < twin->missed && sr_are_alike(region, twin->node, load))
      return true;
  }
  return false;
}

/* Adds tests that stores miss loads, until one of them has to wait for more checks. */
static void pay_debts(sr_guard *guard) {
  sr_region *region = guard->lifter.region;
  bool awaited = region->awaits_checks;
  uint32_t load = 0;
  for (sr_id store; (store = first_debt(region, &load)) != SR_NONE;
       region->loads.at[load].missed++) {
    region->awaits_checks = false;
    if (misses_a_twin(region, store, region->loads.at[load].node) ||
        require_miss(guard, region->writers.at[store], region->loads.at[load]))
      continue;
    guard->is_void = !region->awaits_checks;
    break;
  }
  region->awaits_checks |= awaited;
}

/* The invariant branch that a node is under in its own loop, or SR_NONE. */
static sr_literal enclosing_test(const sr_region *region, const sr_node *node) {
  const sr_graph *graph = region->analysis->graph;
  sr_id loop = graph->loops.innermost[node->block];
  sr_id point = node->point;
  for (unsigned i = 0; i < SR_MAX_ENCLOSING_TESTS && point != SR_ENTRY_POINT; i++) {
    const sr_fact *fact = &graph->facts.at[point];
    point = fact->parent;
    if (fact->to == SR_NONE) continue;
    if (graph->loops.innermost[fact->from] != loop) break;
    if (sr_is_inner_test(region, fact, false) && sr_is_invariant_test(region, fact->subject))
      return (sr_literal){fact->subject, fact->values[0]};
  }
  return (sr_literal){SR_NONE, false};
}

/* An array that the loop will not touch may well be empty. So the tests from `first` on, which
 * settle `node`, need not hold if an invariant branch keeps it from running. */
static void excuse_tests(sr_guard *guard, sr_id node, uint32_t first) {
  sr_region *region = guard->lifter.region;
  sr_arena *arena = &region->analysis->arena;
  sr_polys *left = &guard->lifter.left;
  if (region->loop == SR_NONE || first == left->count || !sr_is_in_region(region, node)) return;
  sr_literal under = enclosing_test(region, sr_node_at(region->analysis->graph, node));
  if (under.node == SR_NONE) return;
  sr_poly skipped = literal_test(guard, (sr_literal){under.node, !under.truth});
  sr_either choice = {0};
  SR_PUSH(arena, choice.sides[0], skipped);
  if (guard->choices.count > guard->awaited_choices &&
      SR_LAST(guard->choices).sides[0].count == 1 &&
      sr_poly_equal(SR_LAST(guard->choices).sides[0].at[0], skipped))
    choice = SR_POP(guard->choices);
  uint32_t kept = first;
  for (uint32_t i = first; i < left->count; i++)
    if (left->at[i].constant >= sr_pow2(SR_GUARD_FACTOR_BITS))
      left->at[kept++] = left->at[i];
    else
      SR_PUSH(arena, choice.sides[1], left->at[i]);
  left->count = kept;
  if (choice.sides[1].count) SR_PUSH(arena, guard->choices, choice);
}

static const sr_literal *find_settled(const sr_guard *guard, sr_id node) {
  for (uint32_t i = 0; i < guard->settled.count; i++)
    if (guard->settled.at[i].node == node) return &guard->settled.at[i];
  return NULL;
}

/* Whether one of the tests from `first` on fails unless its values are tiny. */
static bool asks_for_tiny_values(const sr_polys *tests, uint32_t first) {
  for (uint32_t i = first; i < tests->count; i++) {
    bool is_tiny = tests->at[i].constant < sr_pow2(SR_MIN_ROOM_BITS);
    for (uint32_t j = 0; j < tests->at[i].count; j++)
      is_tiny &= tests->at[i].terms[j].coefficient < 0;
    if (is_tiny) return true;
  }
  return false;
}

/* Adds the tests under which a one-bit node has a truth, or leaves the guard as it was. */
static bool add_tests(sr_guard *guard, sr_id id, bool truth) {
  sr_region *region = guard->lifter.region;
  sr_polys *left = &guard->lifter.left;
  uint32_t tests = left->count;
  bool was_coarse = guard->lifter.is_coarse;
  uint32_t thawed = region->thawed.count;
  sr_begin_goal(region);
  guard->lifter.is_coarse = false;
  /* A coarse bound that leaves no room would keep the guard from passing for any check. */
  if (!require_leaf(guard, id, truth) || !has_room(guard) ||
      (guard->lifter.is_coarse && asks_for_tiny_values(left, tests))) {
    left->count = tests;
    region->thawed.count = thawed;
    guard->lifter.is_coarse = was_coarse;
    return false;
  }
  guard->lifter.is_coarse |= was_coarse;
  add_names(guard, left, tests);
  if (!take_on_loads(guard, tests)) excuse_tests(guard, id, tests);
  return true;
}

static bool cover_leaf(sr_guard *guard, sr_id id, bool truth) {
  if (find_settled(guard, id)) return find_settled(guard, id)->truth == truth;
  if (!add_tests(guard, id, truth)) return false;
  SR_PUSH(&analysis_of(guard)->arena, guard->settled, (sr_literal){id, truth});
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
  sr_region *region = guard->lifter.region;
  if (guard->is_void) return 0;
  guard->lifter.obstacle = SR_NONE;
  double share = cover(guard, check->condition, check->passes_if, 0);
  if (share == 1) SR_PUSH(&region->analysis->arena, region->settled_checks, check->block);
  /* Parts that were joined before the region keep their values there. */
  if (share == 1 && sr_precedes_region(region, check->condition) &&
      !find_settled(guard, check->condition))
    SR_PUSH(&region->analysis->arena, guard->settled,
            (sr_literal){check->condition, check->passes_if});
  if (share > 0) pay_debts(guard);
  return share;
}

bool sr_guard_require(sr_guard *guard, const sr_polys *needs) {
  sr_region *region = guard->lifter.region;
  uint32_t tests = guard->lifter.left.count;
  for (uint32_t i = 0; i < needs->count; i++)
    if (!require(guard, (sr_need){.poly = needs->at[i],
                                  .block = region->before,
                                  .point = region->point,
                                  .is_roomy = true}))
      return false;
  add_names(guard, &guard->lifter.left, tests);
  take_on_loads(guard, tests);
  pay_debts(guard);
  return !guard->is_void;
}

bool sr_is_settled(const sr_guard *guard, sr_literal literal) {
  return find_settled(guard, literal.node) &&
         find_settled(guard, literal.node)->truth == literal.truth;
}

void sr_guard_settle(sr_guard *guard, sr_literal literal) {
  if (!find_settled(guard, literal.node))
    SR_PUSH(&analysis_of(guard)->arena, guard->settled, literal);
}

bool sr_guard_cover_literal(sr_guard *guard, sr_literal literal) {
  return cover(guard, literal.node, literal.truth, 0) == 1;
}

bool sr_guard_until_last(sr_guard *guard, sr_id loop, sr_literal literal) {
  guard->lifter.spared_loop = loop;
  bool holds = add_tests(guard, literal.node, literal.truth);
  guard->lifter.spared_loop = SR_NONE;
  return holds;
}

static bool is_only_latch(const sr_region *region, sr_id block) {
  const sr_graph *graph = region->analysis->graph;
  sr_span sources = graph->cfg.predecessors[region->blocks.at[0]];
  for (uint32_t i = 0; i < sources.count; i++)
    if (sr_region_has_block(region, sources.at[i]) && sources.at[i] != block) return false;
  return true;
}

/* The latch's test is made again after the stretch, so the loop's last iteration can be part of it.
 * Any other exit is settled like a check, and that iteration is left to the original. */
void sr_guard_cover_exit(sr_guard *guard, sr_id block) {
  sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  sr_id staying = sr_staying_successor(region, block);
  bool is_latch = is_only_latch(region, block);
  if (guard->is_void || staying == SR_NONE || graph->loops.innermost[block] != region->loop ||
      (is_latch && guard->counts_for_latch) ||
      sr_ids_find(&region->settled_exits, block) != SR_NONE)
    return;
  sr_id condition =
      sr_node_of(graph, LLVMGetCondition(LLVMGetBasicBlockTerminator(graph->blocks[block].ref)));
  if (condition == SR_NONE) return;
  guard->takes_only_counted = true;
  if (is_latch && sr_guard_until_last(guard, region->loop, (sr_literal){condition, staying == 0}))
    guard->counts_for_latch = true;
  else if (cover(guard, condition, staying == 0, 0) == 1)
    SR_PUSH(graph->arena, region->settled_exits, block);
  guard->takes_only_counted = false;
  pay_debts(guard);
}

/* Whether nothing in the fast copy will depend on a value. */
static bool feeds_only_settled(const sr_guard *guard, LLVMValueRef value, int *steps) {
  const sr_graph *graph = analysis_of(guard)->graph;
  for (LLVMUseRef use = LLVMGetFirstUse(value); use; use = LLVMGetNextUse(use)) {
    sr_id id = sr_node_of(graph, LLVMGetUser(use));
    if (id == SR_NONE || --*steps < 0 || !sr_is_in_region(guard->lifter.region, id)) return false;
    sr_op op = sr_node_at(graph, id)->op;
    if (sr_is_comparison(op) && find_settled(guard, id)) continue;
    if (op != SR_UMIN || !feeds_only_settled(guard, LLVMGetUser(use), steps)) return false;
  }
  return true;
}

bool sr_guard_finish(sr_guard *guard) {
  sr_region *region = guard->lifter.region;
  sr_id store = first_debt(region, &(uint32_t){0});
  bool is_thawed = true;
  for (uint32_t i = 0; store == SR_NONE && i < region->thawed.count; i++)
    is_thawed &= feeds_only_settled(
        guard, sr_node_at(region->analysis->graph, region->thawed.at[i].node)->value,
        &(int){SR_MAX_LIFT_STEPS});
  if (store == SR_NONE && is_thawed) return true;
  if (store != SR_NONE) SR_PUSH(&region->analysis->arena, region->wild_stores, store);
  region->attempts++;
  region->keeps_freezes |= !is_thawed;
  region->loads.count = 0;
  region->settled_checks.count = region->settled_exits.count = region->thawed.count = 0;
  *guard = sr_guard_new(region);
  return false;
}
