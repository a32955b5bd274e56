/* Before:                 After, for a check of %i < %len in a loop of %n trips:
 *
 *   br label %loop          %long = icmp sgt i64 %n, 4
 *                           br i1 %long, label %tests, label %slow
 *                         tests:
 *                           call void @llvm.sideeffect()
 *                           %guard = icmp uge i64 %len, %n
 *                           br i1 %guard, label %loop, label %slow
 *                         slow:
 *                           br label %loop
 *
 * The parts come in this order, and each may leave for %slow:
 *
 *   trip tests          whether the loop is long enough to pay for the rest
 *   starts              of a stretch: places for its peeled iterations, and for coming back
 *   early loads         each after the tests which show that the region would do it too
 *   the span            of a stretch: one less than the iterations that are safe from here
 *   the other tests     first the bounds on inputs (*boxes*) that keep their arithmetic exact
 *   the scan            if there is one: see guard_scan.c
 *
 * The tests have no effects and cannot fault or branch on poison (see guard_values.c). Both
 * outcomes still lead into the one region, so the function does what it did. clone.c then parts
 * them. */
#include "transform/versioning/guard_tests.h"

#include "transform/edit/builder.h"
#include "transform/edit/indices.h"
#include "transform/versioning/guard_scan.h"

#include <llvm-c/DebugInfo.h>

/* What has been tested so far. */
typedef struct {
  sr_polys tests;
  bool *boxes, *choices, *trip_tests;
} progress;

/* LLVM would merge a branch with the next, and a short loop would pay for both. This emits no code.
 */
static void prevent_merging(const sr_guard_code *code) {
  static const char name[] = "llvm.sideeffect";
  LLVMValueRef effect =
      LLVMGetIntrinsicDeclaration(LLVMGetGlobalParent(code->out.graph->function),
                                  LLVMLookupIntrinsicID(name, sizeof name - 1), NULL, 0);
  LLVMBuildCall2(code->out.builder, LLVMGlobalGetValueType(effect), effect, NULL, 0, "");
}

static void test_trips(sr_guard_code *code, progress *done) {
  const sr_plan *plan = code->plan;
  for (uint32_t i = 0; i < plan->trip_tests.count; i++) {
    sr_poly p = plan->trip_tests.at[i];
    if (done->trip_tests[i] || !sr_is_ready(&code->out, p)) continue;
    done->trip_tests[i] = true;
    sr_comparison test = sr_trip_comparison(&plan->guard, p);
    sr_go_slow_unless_long(code, sr_write_comparison(&code->out, test));
    prevent_merging(code);
  }
}

static LLVMValueRef all_of(sr_writer *out, const sr_polys *tests) {
  LLVMValueRef all = sr_bit(out->graph, true);
  for (uint32_t i = 0; i < tests->count; i++)
    all = sr_build_both(out->builder, all,
                        sr_write_comparison(out, sr_guard_comparison(out->guard, tests->at[i])));
  return all;
}

/* Boxes with one bound are tested at once: the bits above it must be clear in every value. */
static void test_boxes(sr_guard_code *code, progress *done) {
  sr_writer *out = &code->out;
  const sr_guard *guard = out->guard;
  for (uint32_t first = 0; first < guard->boxes.count; first++) {
    LLVMValueRef all = NULL;
    unsigned bound = 0;
    for (uint32_t i = first; i < guard->boxes.count; i++) {
      sr_box box = guard->boxes.at[i];
      if (done->boxes[i] || box.symbol == sr_span_symbol(out->graph) ||
          !sr_is_ready(out, sr_poly_symbol(code->arena, box.symbol)))
        continue;
      bool is_signed = sr_is_signed_symbol(out, box.symbol);
      LLVMValueRef value = sr_write_symbol(out, box.symbol);
      unsigned biased_bits = is_signed ? box.bits + 1 : box.bits;
      if (all && (bound != biased_bits || LLVMTypeOf(value) != LLVMTypeOf(all))) continue;
      value = sr_write_biased(out, value, is_signed, box.bits);
      all = all ? LLVMBuildOr(out->builder, all, value, "") : value;
      bound = biased_bits;
      done->boxes[i] = true;
    }
    if (!all) return;
    sr_go_slow_unless(code, sr_build_test(out->builder, LLVMIntULT, all, sr_pow2(bound)));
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
static void test_stage(sr_guard_code *code, progress *done, const sr_polys *tests,
                       uint32_t choices) {
  sr_writer *out = &code->out;
  test_boxes(code, done);
  for (uint32_t i = 0; i < tests->count; i++) {
    if (is_among(&done->tests, tests->at[i])) continue;
    SR_PUSH(code->arena, done->tests, tests->at[i]);
    sr_go_slow_unless(code,
                      sr_write_comparison(out, sr_guard_comparison(out->guard, tests->at[i])));
  }
  for (uint32_t i = 0; i < choices; i++) {
    const sr_either *choice = &out->guard->choices.at[i];
    if (done->choices[i]) continue;
    done->choices[i] = !mentions_span(out->graph, choice);
    LLVMValueRef below = all_of(out, &choice->sides[0]);
    sr_go_slow_unless(code, sr_build_either(out->builder, below, all_of(out, &choice->sides[1])));
  }
}

static void load_early(sr_guard_code *code, progress *done, const sr_early_load *early) {
  sr_writer *out = &code->out;
  const sr_node *node = sr_node_at(out->graph, early->node);
  uint32_t loads_before = early - out->region->loads.at;
  if (early->waits) {
    test_stage(code, done, &early->tests, early->choices);
    if (code->plan->scan) sr_probe_streams(code, loads_before);
  }
  LLVMValueRef address = sr_write_address(out, early->address);
  LLVMValueRef load = LLVMBuildLoad2(out->builder, LLVMTypeOf(node->value), address, "");
  LLVMSetAlignment(load, LLVMGetAlignment(node->value));
  sr_bind_node(out, early->node, load);
  test_trips(code, done);
}

/* Tests the least of some alike limits, and returns the span that it allows. */
static LLVMValueRef test_limits(sr_guard_code *code, progress *done, uint32_t first, bool *taken) {
  sr_writer *out = &code->out;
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
    SR_PUSH(code->arena, done->tests, room);
    LLVMValueRef more = sr_write_poly(out, sr_guard_comparison(guard, room).more, test.width);
    least = least ? sr_build_least(out->builder, least, more, test.reading) : more;
  }
  if (!is_known) sr_go_slow_unless(code, sr_write_order(out, least, test));
  unsigned word = out->region->machine.word;
  LLVMValueRef room =
      LLVMBuildSub(out->builder, sr_build_resize(out->builder, least, word, SR_UNSIGNED),
                   sr_write_poly(out, test.less, word), "");
  return sr_write_quotient(out, room, limit.rate);
}

/* The longest span that the guard's limits allow. */
static LLVMValueRef choose_span(sr_guard_code *code, progress *done) {
  sr_writer *out = &code->out;
  const sr_guard *guard = out->guard;
  sr_machine machine = out->region->machine;
  bool *taken = SR_NEW(code->arena, bool, guard->span_limits.count);
  LLVMValueRef span = NULL;
  test_boxes(code, done);
  for (uint32_t i = 0; i < guard->span_limits.count; i++) {
    if (taken[i]) continue;
    LLVMValueRef most = test_limits(code, done, i, taken);
    span = span ? sr_build_least(out->builder, span, most, SR_UNSIGNED) : most;
  }
  for (uint32_t i = 0; i < guard->boxes.count; i++)
    if (guard->boxes.at[i].symbol == sr_span_symbol(out->graph))
      span = sr_build_least(
          out->builder, span,
          sr_number(out->graph, machine.word, sr_pow2(guard->boxes.at[i].bits) - 1), SR_UNSIGNED);
  return span;
}

/* Puts a resume block between the builder's block and the header, and moves the builder there. */
static sr_resume_block add_start(sr_guard_code *code) {
  sr_resume_block start = sr_new_resume_block(code->arena, &code->header, "stretch");
  sr_move_edges(code->arena, LLVMGetInsertBlock(code->out.builder), &code->header, &start);
  LLVMMetadataRef position = LLVMGetCurrentDebugLocation2(code->out.builder);
  LLVMInstructionSetDebugLoc(LLVMGetBasicBlockTerminator(start.block), position);
  LLVMPositionBuilderBefore(code->out.builder, LLVMGetBasicBlockTerminator(start.block));
  return start;
}

static void open_stretch(sr_guard_code *code) {
  const sr_graph *graph = code->out.graph;
  LLVMBasicBlockRef before = LLVMGetInsertBlock(code->out.builder);
  code->starts = SR_NEW(code->arena, sr_resume_block, code->plan->peels + 1);
  for (unsigned i = 0; i <= code->plan->peels; i++) code->starts[i] = add_start(code);
  code->state = sr_guard_start(code)->phis;
  for (uint32_t i = 0; i < code->state.count; i++) {
    sr_id phi = sr_node_of(graph, code->header.phis.at[i]);
    if (phi == SR_NONE) continue;
    sr_bind_node(&code->out, phi, code->state.at[i]);
    if (sr_node_at(graph, phi)->in_pair)
      sr_bind_node(&code->out, sr_overflow_bit_of(phi), code->state.at[i]);
  }
  code->out.span = sr_number(graph, code->plan->region.machine.word, 0);
  if (!code->plan->scan || code->plan->scan->is_nest) return;
  code->first_values = SR_NEW(code->arena, LLVMValueRef, code->plan->scan->streams.count);
  LLVMValueRef first = sr_number(graph, code->plan->region.machine.word, SR_FIRST_BLOCK - 1);
  code->longest_span = first;
  if (code->plan->scan->longest_block == SR_FIRST_BLOCK) return;
  code->longest_span = sr_new_phi(sr_guard_start(code)->block, LLVMTypeOf(first), "longest");
  LLVMAddIncoming(code->longest_span, &first, &before, 1);
}

/* Most scans that fail do so at the first values, or at a store just ahead. So those come first. */
static void test_block(sr_guard_code *code, progress *done) {
  const sr_guard *guard = code->out.guard;
  const sr_scan *scan = code->plan->scan;
  sr_polys first = {0};
  for (uint32_t i = 0; i < guard->lifter.left.count; i++)
    SR_PUSH(code->arena, first, sr_at_zero_span(guard, guard->lifter.left.at[i]));
  test_stage(code, done, &first, guard->choices.count);
  sr_probe_streams(code, code->plan->region.loads.count);
  prevent_merging(code);
  code->out.span = choose_span(code, done);
  sr_limit_block(code);
  test_stage(code, done, &guard->lifter.left, guard->choices.count);
  sr_test_gaps(code);
  if (!scan->is_fused) sr_scan_block(code);
}

static void test_nest(sr_guard_code *code, progress *done) {
  code->out.span = choose_span(code, done);
  sr_limit_nest(code);
  test_stage(code, done, &code->out.guard->lifter.left, code->out.guard->choices.count);
  sr_test_gaps(code);
  sr_scan_nest(code);
}

/* The fast copy goes on with the very integers that were tested. See "Poison" in
 * docs/versioning.md.
 */
static void pass_on_tested_values(sr_guard_code *code, sr_edits *edits) {
  const sr_writer *out = &code->out;
  for (uint32_t i = 0; i < out->region->loads.count; i++) {
    sr_id load = out->region->loads.at[i].node;
    SR_PUSH(code->arena, *edits,
            (sr_edit){.kind = SR_EDIT_CONSTANT,
                      .target = sr_node_at(out->graph, load)->value,
                      .value = sr_tested_value(out, load)});
  }
  for (uint32_t i = 0; out->region->is_stretch && i < code->header.phis.count; i++) {
    LLVMValueRef phi = code->header.phis.at[i];
    sr_id node = sr_node_of(out->graph, phi);
    for (unsigned j = 0; node != SR_NONE && j < LLVMCountIncoming(phi); j++)
      if (LLVMGetIncomingBlock(phi, j) == code->entry)
        LLVMSetOperand(phi, j, sr_tested_value(out, node));
  }
}

sr_guard_code sr_write_guard(const sr_plan *plan, LLVMBasicBlockRef before,
                             LLVMBasicBlockRef header, sr_edits *edits) {
  const sr_region *region = &plan->region;
  const sr_guard *guard = &plan->guard;
  const sr_graph *graph = region->analysis->graph;
  sr_arena *arena = graph->arena;
  sr_guard_code code = {.plan = plan, .arena = arena, .header = sr_resume_block_of(arena, header)};
  code.out = (sr_writer){.guard = guard, .region = region, .graph = graph};
  code.out.builder = LLVMCreateBuilderInContext(LLVMGetTypeContext(LLVMTypeOf(graph->function)));
  code.state = sr_inputs_from(arena, &code.header, before);
  code.slow = sr_new_resume_block(arena, &code.header, "slow");
  LLVMPositionBuilderBefore(code.out.builder, LLVMGetBasicBlockTerminator(before));
  progress done = {.boxes = SR_NEW(arena, bool, guard->boxes.count),
                   .choices = SR_NEW(arena, bool, guard->choices.count),
                   .trip_tests = SR_NEW(arena, bool, plan->trip_tests.count)};
  test_trips(&code, &done);
  if (region->is_stretch) open_stretch(&code);
  for (uint32_t i = 0; i < region->loads.count; i++) load_early(&code, &done, &region->loads.at[i]);
  if (plan->scan && plan->scan->is_nest) {
    test_nest(&code, &done);
  } else if (plan->scan) {
    test_block(&code, &done);
  } else {
    if (region->is_stretch) code.out.span = choose_span(&code, &done);
    test_stage(&code, &done, &guard->lifter.left, guard->choices.count);
  }
  code.entry = LLVMGetInsertBlock(code.out.builder);
  pass_on_tested_values(&code, edits);
  return code;
}
