/* The tests may take a load to keep the value that it has at the guard, and so may the tests that
 * every store misses it. That is no circle: the first store to hit one of those loads would have
 * been computed while they all still had their values.
 *
 * A store's address may need a load that is safe only behind a check, while that check needs the
 * store to miss its length. So a check is settled first, which leaves an obligation for each store,
 * and those are discharged in order, each as soon as it can be. A guard that ends with one open is
 * made again, without the loads at fault. */
#include "analysis/guards/obligations.h"

#include "analysis/guards/require.h"
#include "analysis/prover/expand.h"

/* a != b is asked as a < b, or as a > 0. */
static sr_poly entry_test(const sr_guard *guard, sr_entry_test entry) {
  if (entry.operands[0] == SR_NONE) return sr_literal_test(guard, entry.test);
  sr_arena *arena = &sr_analysis_of(guard)->arena;
  sr_op op = sr_node_at(sr_analysis_of(guard)->graph, entry.test.node)->op;
  sr_reading reading = sr_order_reading(op);
  sr_poly b = sr_guard_value(guard, entry.operands[1], reading);
  sr_poly gap = sr_poly_sub(arena, b, sr_guard_value(guard, entry.operands[0], reading));
  if (sr_is_ordering(op)) return sr_order_from_gap(arena, op, gap, entry.test.truth);
  bool against_zero = !b.count && !b.constant;
  return sr_poly_offset(sr_poly_scale(arena, against_zero ? -1 : 1, gap), -1);
}

bool sr_take_on_loads(sr_guard *guard, uint32_t tests) {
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
    sr_drop_repeats(&load->tests, tests);
  }
  uint32_t before = left->count;
  for (uint32_t i = 0; i < entries.count; i++) SR_PUSH(arena, *left, entries.at[i]);
  sr_drop_repeats(left, before);
  return entries.count;
}

static sr_int stored_bytes(const sr_guard *guard, LLVMValueRef value) {
  int64_t bytes = sr_llvm_store_size(LLVMGetGlobalParent(sr_analysis_of(guard)->graph->function),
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
  for (unsigned side = 0; side < 2; side++) sr_add_names(guard, &choice.sides[side], 0);
  for (uint32_t i = 0; i < guard->choices.count; i++) {
    sr_either *old = &guard->choices.at[i];
    if (!has_same_terms(old, &choice)) continue;
    for (unsigned side = 0; side < 2; side++)
      for (uint32_t j = 0; j < choice.sides[side].count; j++)
        if (choice.sides[side].at[j].constant < old->sides[side].at[j].constant)
          old->sides[side].at[j] = choice.sides[side].at[j];
    return;
  }
  SR_PUSH(&sr_analysis_of(guard)->arena, guard->choices, choice);
}

/* An address as an object plus an offset, so that two fields can share a choice. The address is no
 * greater than that, and equal if that does not wrap. */
static sr_poly field_address(const sr_guard *guard, sr_id id) {
  const sr_graph *graph = sr_analysis_of(guard)->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (node->op != SR_ADD || sr_operand(graph, node, 1)->op != SR_CONSTANT ||
      sr_operand(graph, node, 1)->constant.integer < 0)
    return sr_guard_value(guard, id, SR_UNSIGNED);
  return sr_poly_offset(sr_guard_value(guard, node->operands[0], SR_UNSIGNED),
                        sr_operand(graph, node, 1)->constant.integer);
}

/* Everything that the store writes lies below what the load reads, or everything lies above. */
static bool require_miss(sr_guard *guard, LLVMValueRef store, sr_early_load load) {
  const sr_graph *graph = sr_analysis_of(guard)->graph;
  sr_arena *arena = graph->arena;
  sr_id *written = SR_NEW(arena, sr_id, 1);
  *written = sr_node_of(graph, LLVMGetOperand(store, 1));
  if (*written == SR_NONE || !sr_has_room(guard)) return false;
  sr_begin_goal(guard->lifter.region);
  sr_poly address = field_address(guard, load.address);
  sr_poly gap = sr_poly_sub(arena, address, sr_guard_value(guard, *written, SR_UNSIGNED));
  sr_poly wanted[2] = {
      sr_poly_offset(gap, sr_neg(stored_bytes(guard, LLVMGetOperand(store, 0)))),
      sr_poly_offset(sr_poly_scale(arena, -1, gap),
                     sr_neg(stored_bytes(guard, sr_node_at(graph, load.node)->value)))};
  sr_polys plain = guard->lifter.left;
  sr_either choice;
  bool lifted = true;
  for (unsigned side = 0; side < 2 && lifted; side++) {
    guard->lifter.left = (sr_polys){0};
    lifted = sr_lift_and_name(
        guard, (sr_need){.poly = wanted[side],
                         .defined = {written, 1},
                         .block = sr_block_of(graph, LLVMGetInstructionParent(store)),
                         .point = sr_point_before(graph, store)});
    choice.sides[side] = guard->lifter.left;
  }
  guard->lifter.left = plain;
  if (!lifted) return false;
  sr_poly top = sr_poly_constant(sr_type_max(graph->address_width, SR_UNSIGNED));
  SR_PUSH(arena, choice.sides[0], sr_poly_sub(arena, top, sr_with_usual_names(guard, address)));
  sr_take_on_loads(guard, plain.count);
  add_miss(guard, choice);
  return true;
}

/* The first store that may still hit an early load, whose place goes to `*load`; or SR_NONE. */
static sr_id first_obligation(const sr_region *region, uint32_t *load) {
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

void sr_discharge_obligations(sr_guard *guard) {
  sr_region *region = guard->lifter.region;
  bool awaited = region->awaits_checks;
  uint32_t load = 0;
  for (sr_id store; (store = first_obligation(region, &load)) != SR_NONE;
       region->loads.at[load].missed++) {
    region->awaits_checks = false;
    if (misses_a_twin(region, store, region->loads.at[load].node) ||
        require_miss(guard, region->writers.at[store], region->loads.at[load]))
      continue;
    guard->has_failed = !region->awaits_checks;
    break;
  }
  region->awaits_checks |= awaited;
}

sr_id sr_undischarged_store(const sr_region *region) {
  uint32_t load;
  return first_obligation(region, &load);
}
