/* Before:
 *
 *   for (i = 0; i < n; i++)
 *     s = checked_add(s, a[i])
 *
 * After:
 *
 *   resume:
 *     if (|s| >= 2^30 || |a[i]| >= 2^20) goto slow
 *     span = min(n - 1 - i, length - 1, to the end of a[i]'s page)
 *     for (count = 0; count <= span; count++)
 *       bits |= a[i + count] + 2^20, t += a[i + count]
 *     if (bits >= 2^21) goto slow
 *     s += t, i += span + 1, length *= 2
 *     if (i < n) goto resume
 *
 * A loop with effects gets its scan as a loop of its own, before the block. Each value is frozen as
 * it is scanned, so that bytes which the original would never have read cannot hide a large value.
 */
#include "transform/versioning/blocks.h"

#include "transform/edit/builder.h"

/* Outer iterations in one stretch of a nest. The one before it runs checked. */
enum { LONGEST_NEST = 512 };

/* The values of the streams with one test, joined; or, without a `first`, the violations of an
 * order. */
typedef struct {
  LLVMValueRef phi, bits;
  const sr_stream *first;
} gathering;

typedef SR_VECTOR(gathering) gatherings;

static LLVMValueRef word(const sr_gate *gate, sr_int value) {
  return sr_number(gate->out.graph, gate->plan->region.machine.word, value);
}

static LLVMValueRef write_word(sr_gate *gate, sr_poly p) {
  return sr_write_poly(&gate->out, p, gate->plan->region.machine.word);
}

static LLVMValueRef moved(const sr_gate *gate, LLVMValueRef pointer, LLVMValueRef bytes) {
  return LLVMBuildGEP2(gate->out.builder, sr_integer_type(gate->out.graph, 8), pointer, &bytes, 1,
                       "");
}

static LLVMValueRef first_address(sr_gate *gate, const sr_stream *stream) {
  return moved(gate, sr_write_address(&gate->out, stream->base), write_word(gate, stream->offset));
}

static LLVMValueRef read(const sr_gate *gate, const sr_stream *stream, LLVMValueRef address) {
  LLVMValueRef load = LLVMBuildLoad2(gate->out.builder, LLVMTypeOf(stream->access), address, "");
  LLVMSetAlignment(load, LLVMGetAlignment(stream->access));
  return load;
}

static LLVMValueRef frozen(const sr_gate *gate, LLVMValueRef value) {
  return LLVMBuildFreeze(gate->out.builder, value, "");
}

/* The bits of a value once it is biased: a signed one has one more than its magnitude. */
static unsigned biased_bits(const sr_input *bound) {
  return bound->bits + (bound->reading == SR_SIGNED ? 1 : 0);
}

static bool is_same_test(const sr_stream *a, const sr_stream *b) {
  return LLVMTypeOf(a->access) == LLVMTypeOf(b->access) &&
         a->bound->avoids_least == b->bound->avoids_least &&
         biased_bits(a->bound) == biased_bits(b->bound);
}

/* A value is biased, and or-ed to those so far. If only the least is ruled out, the minimum is
 * kept. */
static LLVMValueRef joined(sr_gate *gate, const sr_input *bound, LLVMValueRef all,
                           LLVMValueRef value) {
  LLVMBuilderRef builder = gate->out.builder;
  if (bound->avoids_least) return all ? sr_build_least(builder, all, value, SR_SIGNED) : value;
  value = sr_write_biased(&gate->out, value, bound->reading == SR_SIGNED, bound->bits);
  return all ? LLVMBuildOr(builder, all, value, "") : value;
}

static void test_joined(sr_gate *gate, const sr_input *bound, LLVMValueRef all) {
  LLVMBuilderRef builder = gate->out.builder;
  sr_int edge = sr_pow2(bound->bits);
  sr_guard_by(gate, bound->avoids_least
                        ? sr_build_test(builder, LLVMIntNE, all, -edge)
                        : sr_build_test(builder, LLVMIntULT, all,
                                        bound->reading == SR_SIGNED ? 2 * edge : edge));
}

/* Whether an order fails for one iteration's values, which are listed by stream. */
static LLVMValueRef violation_of(sr_gate *gate, const sr_order *order, const LLVMValueRef *values) {
  LLVMValueRef sides[2];
  for (unsigned i = 0; i < 2; i++)
    sides[i] = order->streams[i] == SR_NONE
                   ? sr_write_symbol(&gate->out, sr_symbol(order->nodes[i], SR_UNSIGNED))
                   : values[order->streams[i]];
  LLVMValueRef holds = sr_build_comparison(gate->out.builder, order->op, sides[0], sides[1]);
  return order->truth ? LLVMBuildNot(gate->out.builder, holds, "") : holds;
}

static void test_gap(sr_gate *gate, sr_gap gap) {
  LLVMValueRef distance = write_word(gate, gap.distance);
  LLVMValueRef extent = write_word(gate, gap.extent);
  sr_guard_by(gate, LLVMBuildICmp(gate->out.builder, LLVMIntUGT, distance, extent, ""));
}

void sr_probe_streams(sr_gate *gate, uint32_t loads) {
  const sr_scan *scan = gate->plan->scan;
  LLVMValueRef span = gate->out.span;
  gate->out.span = word(gate, SR_SHORTEST_BLOCK - 1);
  for (; gate->probed < scan->streams.count; gate->probed++) {
    const sr_stream *stream = &scan->streams.at[gate->probed];
    if (stream->loads_before > loads) break;
    for (uint32_t i = 0; i < scan->gaps.count; i++)
      if (scan->gaps.at[i].later == gate->probed) test_gap(gate, scan->gaps.at[i]);
    if (!stream->is_scanned) continue;
    LLVMValueRef first = frozen(gate, read(gate, stream, first_address(gate, stream)));
    gate->first_values[gate->probed] = first;
    if (stream->bound) test_joined(gate, stream->bound, joined(gate, stream->bound, NULL, first));
    for (uint32_t i = 0; i < scan->orders.count; i++)
      if (scan->orders.at[i].later == gate->probed)
        sr_guard_by(gate,
                    LLVMBuildNot(gate->out.builder,
                                 violation_of(gate, &scan->orders.at[i], gate->first_values), ""));
  }
  gate->out.span = span;
}

/* How many bytes a stream can move on from the element at `address`, and stay in its object or its
 * page.
 */
static LLVMValueRef room_of(sr_gate *gate, const sr_stream *stream, sr_poly address) {
  LLVMBuilderRef builder = gate->out.builder;
  bool rises = stream->stride > 0;
  LLVMValueRef edge = write_word(gate, sr_poly_offset(address, rises ? stream->size - 1 : 0));
  if (!stream->object)
    return LLVMBuildAnd(builder, rises ? LLVMBuildNot(builder, edge, "") : edge,
                        word(gate, gate->plan->scan->page - 1), "");
  LLVMValueRef object = LLVMBuildPtrToInt(builder, stream->object, LLVMTypeOf(edge), "");
  LLVMValueRef offset = LLVMBuildSub(builder, edge, object, "");
  return rises ? LLVMBuildSub(builder, word(gate, sr_llvm_object_size(stream->object) - 1), offset,
                              "")
               : offset;
}

void sr_limit_block(sr_gate *gate) {
  const sr_scan *scan = gate->plan->scan;
  sr_writer *out = &gate->out;
  sr_guard_by(gate, sr_build_test(out->builder, LLVMIntUGE, out->span, SR_SHORTEST_BLOCK - 1));
  out->span = sr_build_least(out->builder, out->span, gate->longest_span, SR_UNSIGNED);
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (!stream->is_read_ahead || !stream->stride) continue;
    LLVMValueRef most =
        sr_write_quotient(out, room_of(gate, stream, stream->start), sr_abs(stream->stride));
    out->span = sr_build_least(out->builder, out->span, most, SR_UNSIGNED);
  }
}

void sr_test_gaps(sr_gate *gate) {
  const sr_scan *scan = gate->plan->scan;
  for (uint32_t i = 0; i < scan->gaps.count; i++) test_gap(gate, scan->gaps.at[i]);
}

/* Adds a value to those of its kind, with a phi in `header` for a new kind. */
static void gather(sr_gate *gate, gatherings *all, const sr_stream *stream, LLVMValueRef value,
                   LLVMBasicBlockRef header) {
  uint32_t i = 0;
  while (i < all->count && !is_same_test(all->at[i].first, stream)) i++;
  if (i == all->count) {
    LLVMValueRef phi = sr_new_phi(header, LLVMTypeOf(value), "scanned");
    SR_PUSH(gate->arena, *all, (gathering){phi, phi, stream});
  }
  all->at[i].bits = joined(gate, stream->bound, all->at[i].bits, value);
}

/* Joins one iteration's values, which are listed by stream. Those that stand still are null. */
static gatherings gather_all(sr_gate *gate, const LLVMValueRef *values, LLVMBasicBlockRef header) {
  const sr_scan *scan = gate->plan->scan;
  LLVMBuilderRef builder = gate->out.builder;
  gatherings all = {0};
  for (uint32_t i = 0; i < scan->streams.count; i++)
    if (values[i] && scan->streams.at[i].bound)
      gather(gate, &all, &scan->streams.at[i], values[i], header);
  for (uint32_t i = 0; i < scan->orders.count; i++) {
    LLVMTypeRef type = LLVMTypeOf(values[scan->orders.at[i].later]);
    LLVMValueRef lanes =
        LLVMBuildSExt(builder, violation_of(gate, &scan->orders.at[i], values), type, "");
    LLVMValueRef phi = sr_new_phi(header, type, "breached");
    SR_PUSH(gate->arena, all, (gathering){phi, LLVMBuildOr(builder, phi, lanes, ""), NULL});
  }
  return all;
}

static void close_and_test(sr_gate *gate, const gatherings *all, LLVMBasicBlockRef entry,
                           LLVMBasicBlockRef latch) {
  for (uint32_t i = 0; i < all->count; i++) {
    gathering own = all->at[i];
    LLVMAddIncoming(own.phi, (LLVMValueRef[]){LLVMConstNull(LLVMTypeOf(own.phi)), own.bits},
                    (LLVMBasicBlockRef[]){entry, latch}, 2);
    if (own.first)
      test_joined(gate, own.first->bound, own.bits);
    else
      sr_guard_by(gate, sr_build_test(gate->out.builder, LLVMIntEQ, own.bits, 0));
  }
}

/* Tests `last` + 1 values of each stream that has a first address. A nest's lie side by side. */
static void write_scan_loop(sr_gate *gate, const LLVMValueRef *firsts, LLVMValueRef last) {
  const sr_scan *scan = gate->plan->scan;
  LLVMBuilderRef builder = gate->out.builder;
  LLVMBasicBlockRef entry = LLVMGetInsertBlock(builder);
  sr_junction loop = {.block = sr_llvm_split_terminator(entry)};
  LLVMValueRef count = sr_new_phi(loop.block, LLVMTypeOf(gate->out.span), "ahead");
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(loop.block));
  LLVMValueRef *values = SR_NEW(gate->arena, LLVMValueRef, scan->streams.count);
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (!firsts[i]) continue;
    LLVMValueRef bytes =
        LLVMBuildMul(builder, count, word(gate, scan->is_nest ? stream->size : stream->stride), "");
    values[i] = frozen(gate, read(gate, stream, moved(gate, firsts[i], bytes)));
  }
  gatherings all = gather_all(gate, values, loop.block);
  LLVMValueRef counts[] = {word(gate, 0), LLVMBuildNUWAdd(builder, count, word(gate, 1), "")};
  sr_leave_unless(builder, LLVMBuildICmp(builder, LLVMIntEQ, count, last, ""), &loop,
                  (sr_values){0});
  LLVMAddIncoming(count, counts, (LLVMBasicBlockRef[]){entry, loop.block}, 2);
  close_and_test(gate, &all, entry, loop.block);
}

void sr_scan_block(sr_gate *gate) {
  const sr_scan *scan = gate->plan->scan;
  LLVMValueRef *firsts = SR_NEW(gate->arena, LLVMValueRef, scan->streams.count);
  bool scans = false;
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    if (!scan->streams.at[i].is_scanned || !scan->streams.at[i].stride) continue;
    firsts[i] = first_address(gate, &scan->streams.at[i]);
    scans = true;
  }
  if (scans) write_scan_loop(gate, firsts, gate->out.span);
}

/* The checked iteration before the stretch read up to `edge`. If its page ends there, the next runs
 * checked as well. */
void sr_limit_nest(sr_gate *gate) {
  const sr_scan *scan = gate->plan->scan;
  sr_writer *out = &gate->out;
  sr_guard_by(gate, sr_build_test(out->builder, LLVMIntUGE, out->span, SR_SHORTEST_BLOCK - 1));
  out->span = sr_build_least(out->builder, out->span, word(gate, LONGEST_NEST - 1), SR_UNSIGNED);
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (!stream->is_scanned || !stream->stride) continue;
    sr_poly edge = sr_poly_offset(stream->start, -stream->stride);
    if (stream->inner_stride == stream->stride)
      edge = sr_poly_add_scaled(gate->arena, edge, stream->stride, scan->inner_last);
    LLVMValueRef steps = sr_write_quotient(out, room_of(gate, stream, edge), stream->size);
    sr_leave_unless(out->builder, sr_build_test(out->builder, LLVMIntNE, steps, 0), &gate->ways[0],
                    gate->state);
    out->span = sr_build_least(out->builder, out->span,
                               LLVMBuildSub(out->builder, steps, word(gate, 1), ""), SR_UNSIGNED);
  }
}

void sr_scan_nest(sr_gate *gate) {
  const sr_scan *scan = gate->plan->scan;
  sr_arena *arena = gate->arena;
  sr_poly span = sr_poly_symbol(arena, sr_span_symbol(gate->out.graph));
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (!stream->is_scanned) continue;
    sr_poly lowest =
        sr_poly_add_scaled(arena, sr_poly_scale(arena, sr_min(stream->stride, 0), span),
                           sr_min(stream->inner_stride, 0), scan->inner_last);
    sr_poly last = sr_poly_add_scaled(arena, sr_poly_scale(arena, stream->stride != 0, span),
                                      stream->inner_stride != 0, scan->inner_last);
    LLVMValueRef *firsts = SR_NEW(arena, LLVMValueRef, scan->streams.count);
    firsts[i] = moved(gate, first_address(gate, stream), write_word(gate, lowest));
    write_scan_loop(gate, firsts, write_word(gate, last));
  }
}

/* Until the test, the loop's values may be poison, and its loads may be of bytes that hold nothing.
 */
void sr_scan_in_passing(sr_gate *gate, LLVMBasicBlockRef latch) {
  const sr_scan *scan = gate->plan->scan;
  const sr_region *region = &gate->plan->region;
  LLVMBuilderRef builder = gate->out.builder;
  LLVMBasicBlockRef after = LLVMGetInsertBlock(builder);
  for (uint32_t i = 0; i < region->blocks.count; i++)
    for (LLVMValueRef at =
             LLVMGetFirstInstruction(gate->out.graph->blocks[region->blocks.at[i]].ref);
         at; at = LLVMGetNextInstruction(at))
      if (LLVMIsALoadInst(at) || LLVMIsAIntrinsicInst(at)) sr_llvm_drop_promises(at);
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(latch));
  LLVMValueRef *values = SR_NEW(gate->arena, LLVMValueRef, scan->streams.count);
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (stream->is_scanned && stream->stride) values[i] = frozen(gate, stream->access);
  }
  gatherings all = gather_all(gate, values, gate->header.block);
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(after));
  close_and_test(gate, &all, gate->entry, latch);
}

/* LLVM could not always tell that a narrow index does not wrap. A block that may be dropped may
 * have left its object. */
void sr_count_addresses(sr_gate *gate, LLVMValueRef count) {
  const sr_scan *scan = gate->plan->scan;
  LLVMBuilderRef builder = gate->out.builder;
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(gate->entry));
    LLVMValueRef first = first_address(gate, stream);
    LLVMPositionBuilderBefore(builder, stream->access);
    LLVMValueRef address =
        moved(gate, first, LLVMBuildNSWMul(builder, count, word(gate, stream->stride), ""));
    if (!scan->is_fused && LLVMIsAGetElementPtrInst(address)) LLVMSetIsInBounds(address, true);
    unsigned address_operand = LLVMIsAStoreInst(stream->access) ? 1 : 0;
    LLVMSetOperand(stream->access, address_operand, address);
  }
}

void sr_grow_block(const sr_gate *gate, LLVMBasicBlockRef source) {
  LLVMBuilderRef builder = gate->out.builder;
  if (!LLVMIsAPHINode(gate->longest_span)) return;
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(source));
  LLVMValueRef twice = LLVMBuildOr(
      builder, LLVMBuildShl(builder, gate->longest_span, word(gate, 1), ""), word(gate, 1), "");
  LLVMValueRef next =
      LLVMBuildAnd(builder, twice, word(gate, gate->plan->scan->longest_block - 1), "");
  LLVMAddIncoming(gate->longest_span, &next, &source, 1);
}
