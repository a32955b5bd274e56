#include "transform/versioning/gate.h"

#include "transform/edit/builder.h"
#include "transform/versioning/blocks.h"

#include <llvm-c/DebugInfo.h>

/* What has been tested so far. */
typedef struct {
  sr_polys tests;
  bool *boxes, *choices, *trip_tests;
} progress;

/* LLVM would merge a branch with the next, and a short loop would pay for both. This emits no code.
 */
static void keep_apart(const sr_gate *gate) {
  static const char name[] = "llvm.sideeffect";
  LLVMValueRef effect =
      LLVMGetIntrinsicDeclaration(LLVMGetGlobalParent(gate->out.graph->function),
                                  LLVMLookupIntrinsicID(name, sizeof name - 1), NULL, 0);
  LLVMBuildCall2(gate->out.builder, LLVMGlobalGetValueType(effect), effect, NULL, 0, "");
}

static void test_trips(sr_gate *gate, progress *done) {
  const sr_plan *plan = gate->plan;
  for (uint32_t i = 0; i < plan->trip_tests.count; i++) {
    sr_poly p = plan->trip_tests.at[i];
    if (done->trip_tests[i] || !sr_is_ready(&gate->out, p)) continue;
    done->trip_tests[i] = true;
    sr_comparison test = sr_trip_comparison(&plan->guard, p);
    sr_guard_by_trips(gate, sr_write_comparison(&gate->out, test));
    keep_apart(gate);
  }
}

static LLVMValueRef all_of(sr_writer *out, const sr_polys *tests) {
  LLVMValueRef all = sr_number(out->graph, 1, 1);
  for (uint32_t i = 0; i < tests->count; i++)
    all = sr_build_both(out->builder, all,
                        sr_write_comparison(out, sr_guard_comparison(out->guard, tests->at[i])));
  return all;
}

/* Boxes with one bound are tested at once: the bits above it must be clear in every value. */
static void test_boxes(sr_gate *gate, progress *done) {
  sr_writer *out = &gate->out;
  const sr_guard *guard = out->guard;
  for (uint32_t first = 0; first < guard->boxes.count; first++) {
    LLVMValueRef all = NULL;
    unsigned bound = 0;
    for (uint32_t i = first; i < guard->boxes.count; i++) {
      sr_box box = guard->boxes.at[i];
      if (done->boxes[i] || box.symbol == sr_span_symbol(out->graph) ||
          !sr_is_ready(out, sr_poly_symbol(gate->arena, box.symbol)))
        continue;
      bool is_signed = sr_is_signed_symbol(out, box.symbol);
      LLVMValueRef value = sr_write_symbol(out, box.symbol);
      if (all && (bound != box.bits + is_signed || LLVMTypeOf(value) != LLVMTypeOf(all))) continue;
      value = sr_write_biased(out, value, is_signed, box.bits);
      all = all ? LLVMBuildOr(out->builder, all, value, "") : value;
      bound = box.bits + is_signed;
      done->boxes[i] = true;
    }
    if (!all) return;
    sr_guard_by(gate, sr_build_test(out->builder, LLVMIntULT, all, sr_pow2(bound)));
  }
}

static bool mentions_span(const sr_graph *graph, const sr_either *choice) {
  for (unsigned side = 0; side < 2; side++)
    for (uint32_t i = 0; i < choice->sides[side].count; i++)
      if (sr_poly_mentions(choice->sides[side].at[i], sr_span_symbol(graph))) return true;
  return false;
}

/* Whether one of the tests says at least as much. */
static bool is_among(const sr_polys *tests, sr_poly p) {
  for (uint32_t i = 0; i < tests->count; i++)
    if (sr_poly_same_terms(tests->at[i], p) && tests->at[i].constant <= p.constant) return true;
  return false;
}

/* Some tests, the first choices, and the boxes that they may rest on. */
static void test_stage(sr_gate *gate, progress *done, const sr_polys *tests, uint32_t choices) {
  sr_writer *out = &gate->out;
  test_boxes(gate, done);
  for (uint32_t i = 0; i < tests->count; i++) {
    if (is_among(&done->tests, tests->at[i])) continue;
    SR_PUSH(gate->arena, done->tests, tests->at[i]);
    sr_guard_by(gate, sr_write_comparison(out, sr_guard_comparison(out->guard, tests->at[i])));
  }
  for (uint32_t i = 0; i < choices; i++) {
    const sr_either *choice = &out->guard->choices.at[i];
    if (done->choices[i]) continue;
    done->choices[i] = !mentions_span(out->graph, choice);
    LLVMValueRef below = all_of(out, &choice->sides[0]);
    sr_guard_by(gate, sr_build_either(out->builder, below, all_of(out, &choice->sides[1])));
  }
}

static void load_early(sr_gate *gate, progress *done, const sr_early_load *early) {
  sr_writer *out = &gate->out;
  const sr_node *node = sr_node_at(out->graph, early->node);
  if (early->waits) test_stage(gate, done, &early->tests, early->choices);
  if (early->waits && gate->plan->scan) sr_probe_streams(gate, early - out->region->loads.at);
  LLVMValueRef address = sr_write_address(out, early->address);
  LLVMValueRef load = LLVMBuildLoad2(out->builder, LLVMTypeOf(node->value), address, "");
  LLVMSetAlignment(load, LLVMGetAlignment(node->value));
  sr_bind_node(out, early->node, load);
  test_trips(gate, done);
}

/* Tests the least of some alike limits, and returns the span that it allows. */
static LLVMValueRef test_limits(sr_gate *gate, progress *done, uint32_t first, bool *taken) {
  sr_writer *out = &gate->out;
  const sr_guard *guard = out->guard;
  sr_span_limit limit = guard->span_limits.at[first];
  sr_comparison test = sr_guard_comparison(guard, limit.room);
  LLVMValueRef least = NULL;
  bool is_known = true;
  for (uint32_t i = first; i < guard->span_limits.count; i++) {
    sr_poly room = guard->span_limits.at[i].room;
    if (i > first && !sr_are_alike_limits(guard, limit, guard->span_limits.at[i])) continue;
    taken[i] = true;
    is_known &= is_among(&done->tests, room) || !is_among(&guard->lifter.left, room);
    SR_PUSH(gate->arena, done->tests, room);
    LLVMValueRef more = sr_write_poly(out, sr_guard_comparison(guard, room).more, test.width);
    least = least ? sr_build_least(out->builder, least, more, test.reading) : more;
  }
  if (!is_known) sr_guard_by(gate, sr_write_order(out, least, test));
  unsigned word = out->region->machine.word;
  LLVMValueRef room =
      LLVMBuildSub(out->builder, sr_build_resize(out->builder, least, word, SR_UNSIGNED),
                   sr_write_poly(out, test.less, word), "");
  return sr_write_quotient(out, room, limit.rate);
}

/* The longest span that the guard's limits allow. */
static LLVMValueRef choose_span(sr_gate *gate, progress *done) {
  sr_writer *out = &gate->out;
  const sr_guard *guard = out->guard;
  sr_machine machine = out->region->machine;
  bool *taken = SR_NEW(gate->arena, bool, guard->span_limits.count);
  LLVMValueRef span = NULL;
  test_boxes(gate, done);
  for (uint32_t i = 0; i < guard->span_limits.count; i++) {
    if (taken[i]) continue;
    LLVMValueRef most = test_limits(gate, done, i, taken);
    span = span ? sr_build_least(out->builder, span, most, SR_UNSIGNED) : most;
  }
  for (uint32_t i = 0; i < guard->boxes.count; i++)
    if (guard->boxes.at[i].symbol == sr_span_symbol(out->graph))
      span = sr_build_least(
          out->builder, span,
          sr_number(out->graph, machine.word, sr_pow2(guard->boxes.at[i].bits) - 1), SR_UNSIGNED);
  return span;
}

/* Puts a junction between the builder's block and the header, and moves the builder there. */
static sr_junction add_way(sr_gate *gate) {
  sr_junction way = sr_junction_before(gate->arena, &gate->header, "stretch");
  sr_move_edges(gate->arena, LLVMGetInsertBlock(gate->out.builder), &gate->header, &way);
  LLVMMetadataRef position = LLVMGetCurrentDebugLocation2(gate->out.builder);
  LLVMInstructionSetDebugLoc(LLVMGetBasicBlockTerminator(way.block), position);
  LLVMPositionBuilderBefore(gate->out.builder, LLVMGetBasicBlockTerminator(way.block));
  return way;
}

static void open_stretch(sr_gate *gate) {
  const sr_graph *graph = gate->out.graph;
  LLVMBasicBlockRef before = LLVMGetInsertBlock(gate->out.builder);
  gate->ways = SR_NEW(gate->arena, sr_junction, gate->plan->peels + 1);
  for (unsigned i = 0; i <= gate->plan->peels; i++) gate->ways[i] = add_way(gate);
  gate->state = sr_resumption(gate)->phis;
  for (uint32_t i = 0; i < gate->state.count; i++) {
    sr_id phi = sr_node_of(graph, gate->header.phis.at[i]);
    if (phi == SR_NONE) continue;
    sr_bind_node(&gate->out, phi, gate->state.at[i]);
    if (sr_node_at(graph, phi)->in_pair) sr_bind_node(&gate->out, phi + 1, gate->state.at[i]);
  }
  gate->out.span = sr_number(graph, gate->plan->region.machine.word, 0);
  if (!gate->plan->scan || gate->plan->scan->is_nest) return;
  gate->first_values = SR_NEW(gate->arena, LLVMValueRef, gate->plan->scan->streams.count);
  LLVMValueRef first = sr_number(graph, gate->plan->region.machine.word, SR_FIRST_BLOCK - 1);
  gate->longest_span = first;
  if (gate->plan->scan->longest_block == SR_FIRST_BLOCK) return;
  gate->longest_span = sr_new_phi(sr_resumption(gate)->block, LLVMTypeOf(first), "longest");
  LLVMAddIncoming(gate->longest_span, &first, &before, 1);
}

/* Most lost bets end at the first values, or at a store just ahead of them. So those come first. */
static void test_block(sr_gate *gate, progress *done) {
  const sr_guard *guard = gate->out.guard;
  const sr_scan *scan = gate->plan->scan;
  sr_polys first = {0};
  for (uint32_t i = 0; i < guard->lifter.left.count; i++)
    SR_PUSH(gate->arena, first, sr_at_zero_span(guard, guard->lifter.left.at[i]));
  test_stage(gate, done, &first, guard->choices.count);
  sr_probe_streams(gate, gate->plan->region.loads.count);
  keep_apart(gate);
  gate->out.span = choose_span(gate, done);
  sr_limit_block(gate);
  test_stage(gate, done, &guard->lifter.left, guard->choices.count);
  sr_test_gaps(gate);
  if (!scan->is_fused) sr_scan_block(gate);
}

static void test_nest(sr_gate *gate, progress *done) {
  gate->out.span = choose_span(gate, done);
  sr_limit_nest(gate);
  test_stage(gate, done, &gate->out.guard->lifter.left, gate->out.guard->choices.count);
  sr_test_gaps(gate);
  sr_scan_nest(gate);
}

/* The fast copy goes on with the very integers that were tested. See "Poison" in
 * docs/versioning.md.
 */
static void pass_on_tested_values(sr_gate *gate, sr_edits *edits) {
  const sr_writer *out = &gate->out;
  for (uint32_t i = 0; i < out->region->loads.count; i++) {
    sr_id load = out->region->loads.at[i].node;
    SR_PUSH(gate->arena, *edits,
            (sr_edit){.kind = SR_EDIT_CONSTANT,
                      .target = sr_node_at(out->graph, load)->value,
                      .value = sr_tested_value(out, load)});
  }
  for (uint32_t i = 0; out->region->is_stretch && i < gate->header.phis.count; i++) {
    LLVMValueRef phi = gate->header.phis.at[i];
    sr_id node = sr_node_of(out->graph, phi);
    for (unsigned j = 0; node != SR_NONE && j < LLVMCountIncoming(phi); j++)
      if (LLVMGetIncomingBlock(phi, j) == gate->entry)
        LLVMSetOperand(phi, j, sr_tested_value(out, node));
  }
}

sr_gate sr_write_gate(const sr_plan *plan, LLVMBasicBlockRef before, LLVMBasicBlockRef header,
                      sr_edits *edits) {
  const sr_region *region = &plan->region;
  const sr_guard *guard = &plan->guard;
  const sr_graph *graph = region->analysis->graph;
  sr_arena *arena = graph->arena;
  sr_gate gate = {.plan = plan, .arena = arena, .header = sr_junction_at(arena, header)};
  gate.out = (sr_writer){.guard = guard, .region = region, .graph = graph};
  gate.out.builder = LLVMCreateBuilderInContext(LLVMGetTypeContext(LLVMTypeOf(graph->function)));
  gate.state = sr_inputs_from(arena, &gate.header, before);
  gate.slow = sr_junction_before(arena, &gate.header, "slow");
  LLVMPositionBuilderBefore(gate.out.builder, LLVMGetBasicBlockTerminator(before));
  progress done = {.boxes = SR_NEW(arena, bool, guard->boxes.count),
                   .choices = SR_NEW(arena, bool, guard->choices.count),
                   .trip_tests = SR_NEW(arena, bool, plan->trip_tests.count)};
  test_trips(&gate, &done);
  if (region->is_stretch) open_stretch(&gate);
  for (uint32_t i = 0; i < region->loads.count; i++) load_early(&gate, &done, &region->loads.at[i]);
  if (plan->scan && plan->scan->is_nest) {
    test_nest(&gate, &done);
  } else if (plan->scan) {
    test_block(&gate, &done);
  } else {
    if (region->is_stretch) gate.out.span = choose_span(&gate, &done);
    test_stage(&gate, &done, &guard->lifter.left, guard->choices.count);
  }
  gate.entry = LLVMGetInsertBlock(gate.out.builder);
  pass_on_tested_values(&gate, edits);
  return gate;
}
