/* Covers checks and exits: takes their conditions apart, and notes the parts that are settled.
 * require.c makes the tests for one part, and obligations.c those for the loads that it rests on.
 */
#include "analysis/guards/guard.h"

#include "analysis/guards/obligations.h"
#include "analysis/guards/require.h"

sr_guard sr_guard_new(sr_region *region) { return (sr_guard){.lifter = sr_lifter_new(region)}; }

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
    if (sr_is_inner_test(region, fact, SR_WITHOUT_EXITS) &&
        sr_is_invariant_test(region, fact->subject))
      return (sr_literal){fact->subject, fact->values[0]};
  }
  return (sr_literal){SR_NONE, false};
}

/* An array that the loop will not touch may well be empty. So the tests from `first` on, which
 * settle `node`, need not hold if an invariant branch keeps it from running. */
static void add_bypass(sr_guard *guard, sr_id node, uint32_t first) {
  sr_region *region = guard->lifter.region;
  sr_arena *arena = &region->analysis->arena;
  sr_polys *left = &guard->lifter.left;
  if (region->loop == SR_NONE || first == left->count || !sr_is_in_region(region, node)) return;
  sr_literal under = enclosing_test(region, sr_node_at(region->analysis->graph, node));
  if (under.node == SR_NONE) return;
  sr_poly skipped = sr_literal_test(guard, (sr_literal){under.node, !under.truth});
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
  uint32_t freezes = region->seen_through.count;
  sr_begin_goal(region);
  guard->lifter.is_coarse = false;
  /* A coarse bound that leaves no room would keep the guard from passing for any check. */
  if (!sr_require_leaf(guard, id, truth) || !sr_has_room(guard) ||
      (guard->lifter.is_coarse && asks_for_tiny_values(left, tests))) {
    left->count = tests;
    region->seen_through.count = freezes;
    guard->lifter.is_coarse = was_coarse;
    return false;
  }
  guard->lifter.is_coarse |= was_coarse;
  sr_add_names(guard, left, tests);
  if (!sr_take_on_loads(guard, tests)) add_bypass(guard, id, tests);
  return true;
}

static bool cover_leaf(sr_guard *guard, sr_id id, bool truth) {
  if (find_settled(guard, id)) return find_settled(guard, id)->truth == truth;
  if (!add_tests(guard, id, truth)) return false;
  SR_PUSH(&sr_analysis_of(guard)->arena, guard->settled, (sr_literal){id, truth});
  return true;
}

/* A condition that is a phi is covered arm by arm only this near the root, as it doubles the work.
 */
enum { MAX_PHI_DEPTH = 2 };

/* Returns the share of a condition's parts that are settled. */
static double cover(sr_guard *guard, sr_id id, bool truth, unsigned depth) {
  const sr_graph *graph = sr_analysis_of(guard)->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (node->op == SR_CONSTANT) return (node->constant.integer != 0) == truth ? 1 : 0;
  sr_id parts[2];
  sr_op logic = sr_logic_of(graph, id, parts);
  const sr_region *region = guard->lifter.region;
  if (!sr_precedes_region(region, id) && !sr_is_in_region(region, id)) return 0;
  bool is_inside = sr_is_in_region(region, id) || region->loop == SR_NONE;
  if (!is_inside || depth == SR_MAX_CONDITION_DEPTH) return cover_leaf(guard, id, truth);
  if (node->op == SR_PHI && node->operand_count == 2 && depth < MAX_PHI_DEPTH &&
      region->loop != SR_NONE)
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
  if (guard->has_failed) return 0;
  guard->lifter.obstacle = SR_NONE;
  double share = cover(guard, check->condition, check->passes_if, 0);
  if (share == 1) SR_PUSH(&region->analysis->arena, region->settled_checks, check->block);
  /* Parts that were joined before the region keep their values there. */
  if (share == 1 && sr_precedes_region(region, check->condition) &&
      !find_settled(guard, check->condition))
    SR_PUSH(&region->analysis->arena, guard->settled,
            (sr_literal){check->condition, check->passes_if});
  if (share > 0) sr_discharge_obligations(guard);
  return share;
}

bool sr_guard_require(sr_guard *guard, const sr_polys *needs) {
  sr_region *region = guard->lifter.region;
  uint32_t tests = guard->lifter.left.count;
  for (uint32_t i = 0; i < needs->count; i++)
    if (!sr_require(guard, (sr_need){.poly = needs->at[i],
                                     .block = region->before,
                                     .point = region->point,
                                     .allows_coarse = true}))
      return false;
  sr_add_names(guard, &guard->lifter.left, tests);
  sr_take_on_loads(guard, tests);
  sr_discharge_obligations(guard);
  return !guard->has_failed;
}

bool sr_is_settled(const sr_guard *guard, sr_literal literal) {
  return find_settled(guard, literal.node) &&
         find_settled(guard, literal.node)->truth == literal.truth;
}

void sr_guard_settle(sr_guard *guard, sr_literal literal) {
  if (!find_settled(guard, literal.node))
    SR_PUSH(&sr_analysis_of(guard)->arena, guard->settled, literal);
}

bool sr_guard_cover_literal(sr_guard *guard, sr_literal literal) {
  return cover(guard, literal.node, literal.truth, 0) == 1;
}

bool sr_guard_until_last(sr_guard *guard, sr_id loop, sr_literal literal) {
  guard->lifter.exempt_loop = loop;
  bool holds = add_tests(guard, literal.node, literal.truth);
  guard->lifter.exempt_loop = SR_NONE;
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
  if (guard->has_failed || staying == SR_NONE || graph->loops.innermost[block] != region->loop ||
      (is_latch && guard->counts_for_latch) ||
      sr_ids_find(&region->settled_exits, block) != SR_NONE)
    return;
  sr_id condition =
      sr_node_of(graph, LLVMGetCondition(LLVMGetBasicBlockTerminator(graph->blocks[block].ref)));
  if (condition == SR_NONE) return;
  guard->takes_only_counted = true;
  sr_literal stays = {condition, .truth = staying == 0};
  if (is_latch && sr_guard_until_last(guard, region->loop, stays))
    guard->counts_for_latch = true;
  else if (sr_guard_cover_literal(guard, stays))
    SR_PUSH(graph->arena, region->settled_exits, block);
  guard->takes_only_counted = false;
  sr_discharge_obligations(guard);
}

/* Whether nothing in the fast copy will depend on a value. */
static bool feeds_only_settled(const sr_guard *guard, LLVMValueRef value, int *steps) {
  const sr_graph *graph = sr_analysis_of(guard)->graph;
  for (LLVMUseRef use = LLVMGetFirstUse(value); use; use = LLVMGetNextUse(use)) {
    sr_id id = sr_node_of(graph, LLVMGetUser(use));
    if (id == SR_NONE || --*steps < 0 || !sr_is_in_region(guard->lifter.region, id)) return false;
    sr_op op = sr_node_at(graph, id)->op;
    if (sr_is_comparison(op) && find_settled(guard, id)) continue;
    if (op != SR_UMIN || !feeds_only_settled(guard, LLVMGetUser(use), steps)) return false;
  }
  return true;
}

/* Uses followed from one freeze, by recursion. Minima that share operands make that exponential. */
enum { MAX_FREEZE_USES = 400 };

/* Whether the fast copy would still use a freeze that a test has looked through. */
static bool has_unsettled_freeze(const sr_guard *guard) {
  const sr_region *region = guard->lifter.region;
  for (uint32_t i = 0; i < region->seen_through.count; i++) {
    const sr_node *freeze = sr_node_at(region->analysis->graph, region->seen_through.at[i].node);
    int steps = MAX_FREEZE_USES;
    if (!feeds_only_settled(guard, freeze->value, &steps)) return true;
  }
  return false;
}

bool sr_guard_finish(sr_guard *guard) {
  sr_region *region = guard->lifter.region;
  sr_id store = sr_undischarged_store(region);
  bool freezes_escape = store == SR_NONE && has_unsettled_freeze(guard);
  if (store == SR_NONE && !freezes_escape) return true;
  if (store != SR_NONE) SR_PUSH(&region->analysis->arena, region->unbounded_stores, store);
  region->attempts++;
  region->keeps_freezes |= freezes_escape;
  region->loads.count = 0;
  region->settled_checks.count = region->settled_exits.count = region->seen_through.count = 0;
  *guard = sr_guard_new(region);
  return false;
}
