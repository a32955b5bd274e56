/* Before:                                          After:
 *
 * loop:                                            stretch:     ; to %slow unless |%s| < 2^30
 *   %x = load i32, ptr %a.i                          %span = ...
 *   %pair = call @llvm.sadd.with.overflow(%s, %x)  loop:
 *   %sum = extractvalue %pair, 0                     %x = load i32, ptr %a.i
 *   %wraps = extractvalue %pair, 1                   %sum = add nsw i32 %s, %x
 *   br i1 %wraps, label %fail, label %latch          %frozen = freeze i32 %x
 * latch:                                             %biased = add i32 %frozen, 1048576
 *   br i1 %more, label %loop, label %done            %bits = or i32 %scanned, %biased
 *                                                    %is_last = icmp eq i64 %count, %span
 *                                                    br i1 %is_last, label %test, label %loop
 *                                                  test:
 *                                                    %small = icmp ult i32 %bits, 2097152
 *                                                    br i1 %small, label %latch, label %slow
 *                                                  latch:
 *                                                    br i1 %more, label %stretch, label %done
 *
 * A *block* is %span + 1 iterations: here at most 1,024, and none past the page of the first
 * element, which the original is bound to read. If %bits < 2^21, each value was in [-2^20, 2^20),
 * so no sum in the block overflowed. If not, %slow starts again from the values that the block
 * began with.
 *
 * Dropping a block's results is right only for a loop without effects, whose scan is *fused* with
 * it as above. Any other gets its scan as a loop of its own, before the block. Each value is frozen
 * as it is scanned, so that bytes which the original would never have read cannot hide a large
 * value. docs/scans.md says what may be read ahead. */
#include "transform/versioning/guard_scan.h"

#include "transform/edit/builder.h"

/* The most outer iterations in one stretch of a nest. Each stretch costs one checked iteration,
 * and a scan that fails is wasted. */
enum { LONGEST_NEST = 512 };

/* The values of the streams with one test, joined; or, without a `first`, the violations of an
 * order. */
typedef struct {
  LLVMValueRef phi, bits;
  const sr_stream *first;
} reduction;

typedef SR_VECTOR(reduction) reductions;

static LLVMValueRef word(const sr_guard_code *code, sr_int value) {
  return sr_number(code->out.graph, code->plan->region.machine.word, value);
}

static LLVMValueRef write_word(sr_guard_code *code, sr_poly p) {
  return sr_write_poly(&code->out, p, code->plan->region.machine.word);
}

static LLVMValueRef add_bytes(const sr_guard_code *code, LLVMValueRef pointer, LLVMValueRef bytes) {
  return LLVMBuildGEP2(code->out.builder, sr_integer_type(code->out.graph, 8), pointer, &bytes, 1,
                       "");
}

static LLVMValueRef first_address(sr_guard_code *code, const sr_stream *stream) {
  return add_bytes(code, sr_write_address(&code->out, stream->base),
                   write_word(code, stream->offset));
}

static LLVMValueRef read(const sr_guard_code *code, const sr_stream *stream, LLVMValueRef address) {
  LLVMValueRef load = LLVMBuildLoad2(code->out.builder, LLVMTypeOf(stream->access), address, "");
  LLVMSetAlignment(load, LLVMGetAlignment(stream->access));
  return load;
}

static LLVMValueRef frozen(const sr_guard_code *code, LLVMValueRef value) {
  return LLVMBuildFreeze(code->out.builder, value, "");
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
static LLVMValueRef joined(sr_guard_code *code, const sr_input *bound, LLVMValueRef all,
                           LLVMValueRef value) {
  LLVMBuilderRef builder = code->out.builder;
  if (bound->avoids_least) return all ? sr_build_least(builder, all, value, SR_SIGNED) : value;
  value = sr_write_biased(&code->out, value, bound->reading == SR_SIGNED, bound->bits);
  return all ? LLVMBuildOr(builder, all, value, "") : value;
}

static void test_joined(sr_guard_code *code, const sr_input *bound, LLVMValueRef all) {
  LLVMBuilderRef builder = code->out.builder;
  sr_int edge = sr_pow2(bound->bits);
  sr_go_slow_unless(code, bound->avoids_least
                              ? sr_build_test(builder, LLVMIntNE, all, -edge)
                              : sr_build_test(builder, LLVMIntULT, all,
                                              bound->reading == SR_SIGNED ? 2 * edge : edge));
}

/* Whether an order fails for one iteration's values, which are listed by stream. */
static LLVMValueRef violation_of(sr_guard_code *code, const sr_order *order,
                                 const LLVMValueRef *values) {
  LLVMValueRef sides[2];
  for (unsigned i = 0; i < 2; i++)
    sides[i] = order->streams[i] == SR_NONE
                   ? sr_write_symbol(&code->out, sr_symbol(order->nodes[i], SR_UNSIGNED))
                   : values[order->streams[i]];
  LLVMValueRef holds = sr_build_comparison(code->out.builder, order->op, sides[0], sides[1]);
  return order->truth ? LLVMBuildNot(code->out.builder, holds, "") : holds;
}

static void test_gap(sr_guard_code *code, sr_gap gap) {
  LLVMValueRef distance = write_word(code, gap.distance);
  LLVMValueRef extent = write_word(code, gap.extent);
  sr_go_slow_unless(code, LLVMBuildICmp(code->out.builder, LLVMIntUGT, distance, extent, ""));
}

void sr_probe_streams(sr_guard_code *code, uint32_t loads) {
  const sr_scan *scan = code->plan->scan;
  LLVMValueRef span = code->out.span;
  code->out.span = word(code, SR_SHORTEST_BLOCK - 1);
  for (; code->probed < scan->streams.count; code->probed++) {
    const sr_stream *stream = &scan->streams.at[code->probed];
    if (stream->loads_before > loads) break;
    for (uint32_t i = 0; i < scan->gaps.count; i++)
      if (scan->gaps.at[i].later == code->probed) test_gap(code, scan->gaps.at[i]);
    if (!stream->is_scanned) continue;
    LLVMValueRef first = frozen(code, read(code, stream, first_address(code, stream)));
    code->first_values[code->probed] = first;
    if (stream->bound) test_joined(code, stream->bound, joined(code, stream->bound, NULL, first));
    for (uint32_t i = 0; i < scan->orders.count; i++)
      if (scan->orders.at[i].later == code->probed)
        sr_go_slow_unless(
            code, LLVMBuildNot(code->out.builder,
                               violation_of(code, &scan->orders.at[i], code->first_values), ""));
  }
  code->out.span = span;
}

/* How many bytes a stream can move on from the element at `address`, and stay in its object or its
 * page.
 */
static LLVMValueRef bytes_left(sr_guard_code *code, const sr_stream *stream, sr_poly address) {
  LLVMBuilderRef builder = code->out.builder;
  bool rises = stream->stride > 0;
  LLVMValueRef edge = write_word(code, sr_poly_offset(address, rises ? stream->size - 1 : 0));
  if (!stream->object)
    return LLVMBuildAnd(builder, rises ? LLVMBuildNot(builder, edge, "") : edge,
                        word(code, code->plan->scan->page - 1), "");
  LLVMValueRef object = LLVMBuildPtrToInt(builder, stream->object, LLVMTypeOf(edge), "");
  LLVMValueRef offset = LLVMBuildSub(builder, edge, object, "");
  return rises ? LLVMBuildSub(builder, word(code, sr_llvm_object_size(stream->object) - 1), offset,
                              "")
               : offset;
}

void sr_limit_block(sr_guard_code *code) {
  const sr_scan *scan = code->plan->scan;
  sr_writer *out = &code->out;
  sr_go_slow_unless(code,
                    sr_build_test(out->builder, LLVMIntUGE, out->span, SR_SHORTEST_BLOCK - 1));
  out->span = sr_build_least(out->builder, out->span, code->longest_span, SR_UNSIGNED);
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (!stream->is_read_ahead || !stream->stride) continue;
    LLVMValueRef most =
        sr_write_quotient(out, bytes_left(code, stream, stream->start), sr_abs(stream->stride));
    out->span = sr_build_least(out->builder, out->span, most, SR_UNSIGNED);
  }
}

void sr_test_gaps(sr_guard_code *code) {
  const sr_scan *scan = code->plan->scan;
  for (uint32_t i = 0; i < scan->gaps.count; i++) test_gap(code, scan->gaps.at[i]);
}

/* Adds a value to those of its kind, with a phi in `header` for a new kind. */
static void reduce(sr_guard_code *code, reductions *all, const sr_stream *stream,
                   LLVMValueRef value, LLVMBasicBlockRef header) {
  uint32_t i = 0;
  while (i < all->count && !is_same_test(all->at[i].first, stream)) i++;
  if (i == all->count) {
    LLVMValueRef phi = sr_new_phi(header, LLVMTypeOf(value), "scanned");
    SR_PUSH(code->arena, *all, (reduction){phi, phi, stream});
  }
  all->at[i].bits = joined(code, stream->bound, all->at[i].bits, value);
}

/* Joins one iteration's values, which are listed by stream. Those that stand still are null. */
static reductions reduce_all(sr_guard_code *code, const LLVMValueRef *values,
                             LLVMBasicBlockRef header) {
  const sr_scan *scan = code->plan->scan;
  LLVMBuilderRef builder = code->out.builder;
  reductions all = {0};
  for (uint32_t i = 0; i < scan->streams.count; i++)
    if (values[i] && scan->streams.at[i].bound)
      reduce(code, &all, &scan->streams.at[i], values[i], header);
  for (uint32_t i = 0; i < scan->orders.count; i++) {
    LLVMTypeRef type = LLVMTypeOf(values[scan->orders.at[i].later]);
    LLVMValueRef lanes =
        LLVMBuildSExt(builder, violation_of(code, &scan->orders.at[i], values), type, "");
    LLVMValueRef phi = sr_new_phi(header, type, "breached");
    SR_PUSH(code->arena, all, (reduction){phi, LLVMBuildOr(builder, phi, lanes, ""), NULL});
  }
  return all;
}

static void close_and_test(sr_guard_code *code, const reductions *all, LLVMBasicBlockRef entry,
                           LLVMBasicBlockRef latch) {
  for (uint32_t i = 0; i < all->count; i++) {
    reduction own = all->at[i];
    LLVMAddIncoming(own.phi, (LLVMValueRef[]){LLVMConstNull(LLVMTypeOf(own.phi)), own.bits},
                    (LLVMBasicBlockRef[]){entry, latch}, 2);
    if (own.first)
      test_joined(code, own.first->bound, own.bits);
    else
      sr_go_slow_unless(code, sr_build_test(code->out.builder, LLVMIntEQ, own.bits, 0));
  }
}

/* Tests `last` + 1 values of each stream that has a first address. A nest's lie side by side. */
static void write_scan_loop(sr_guard_code *code, const LLVMValueRef *firsts, LLVMValueRef last) {
  const sr_scan *scan = code->plan->scan;
  LLVMBuilderRef builder = code->out.builder;
  LLVMBasicBlockRef entry = LLVMGetInsertBlock(builder);
  sr_resume_block loop = {.block = sr_llvm_split_terminator(entry)};
  LLVMValueRef count = sr_new_phi(loop.block, LLVMTypeOf(code->out.span), "ahead");
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(loop.block));
  LLVMValueRef *values = SR_NEW(code->arena, LLVMValueRef, scan->streams.count);
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (!firsts[i]) continue;
    LLVMValueRef bytes =
        LLVMBuildMul(builder, count, word(code, scan->is_nest ? stream->size : stream->stride), "");
    values[i] = frozen(code, read(code, stream, add_bytes(code, firsts[i], bytes)));
  }
  reductions all = reduce_all(code, values, loop.block);
  LLVMValueRef counts[] = {word(code, 0), LLVMBuildNUWAdd(builder, count, word(code, 1), "")};
  sr_leave_unless(builder, LLVMBuildICmp(builder, LLVMIntEQ, count, last, ""), &loop,
                  (sr_values){0});
  LLVMAddIncoming(count, counts, (LLVMBasicBlockRef[]){entry, loop.block}, 2);
  close_and_test(code, &all, entry, loop.block);
}

void sr_scan_block(sr_guard_code *code) {
  const sr_scan *scan = code->plan->scan;
  LLVMValueRef *firsts = SR_NEW(code->arena, LLVMValueRef, scan->streams.count);
  bool scans = false;
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    if (!scan->streams.at[i].is_scanned || !scan->streams.at[i].stride) continue;
    firsts[i] = first_address(code, &scan->streams.at[i]);
    scans = true;
  }
  if (scans) write_scan_loop(code, firsts, code->out.span);
}

/* The checked iteration before the stretch read up to `edge`. If its page ends there, the next runs
 * checked as well. */
void sr_limit_nest(sr_guard_code *code) {
  const sr_scan *scan = code->plan->scan;
  sr_writer *out = &code->out;
  sr_go_slow_unless(code,
                    sr_build_test(out->builder, LLVMIntUGE, out->span, SR_SHORTEST_BLOCK - 1));
  out->span = sr_build_least(out->builder, out->span, word(code, LONGEST_NEST - 1), SR_UNSIGNED);
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (!stream->is_scanned || !stream->stride) continue;
    sr_poly edge = sr_poly_offset(stream->start, -stream->stride);
    if (stream->inner_stride == stream->stride)
      edge = sr_poly_add_scaled(code->arena, edge, stream->stride, scan->inner_last);
    LLVMValueRef steps = sr_write_quotient(out, bytes_left(code, stream, edge), stream->size);
    sr_leave_unless(out->builder, sr_build_test(out->builder, LLVMIntNE, steps, 0),
                    &code->starts[0], code->state);
    out->span = sr_build_least(out->builder, out->span,
                               LLVMBuildSub(out->builder, steps, word(code, 1), ""), SR_UNSIGNED);
  }
}

void sr_scan_nest(sr_guard_code *code) {
  const sr_scan *scan = code->plan->scan;
  sr_arena *arena = code->arena;
  sr_poly span = sr_poly_symbol(arena, sr_span_symbol(code->out.graph));
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (!stream->is_scanned) continue;
    sr_poly lowest =
        sr_poly_add_scaled(arena, sr_poly_scale(arena, sr_min(stream->stride, 0), span),
                           sr_min(stream->inner_stride, 0), scan->inner_last);
    /* Each of the two loops that moves the stream adds its own iterations to the elements. */
    sr_poly last = stream->stride ? span : sr_poly_constant(0);
    if (stream->inner_stride) last = sr_poly_add(arena, last, scan->inner_last);
    LLVMValueRef *firsts = SR_NEW(arena, LLVMValueRef, scan->streams.count);
    firsts[i] = add_bytes(code, first_address(code, stream), write_word(code, lowest));
    write_scan_loop(code, firsts, write_word(code, last));
  }
}

/* Until the test, the loop's values may be poison, and its loads may be of bytes that hold nothing.
 */
void sr_fuse_scan(sr_guard_code *code, LLVMBasicBlockRef latch) {
  const sr_scan *scan = code->plan->scan;
  const sr_region *region = &code->plan->region;
  LLVMBuilderRef builder = code->out.builder;
  LLVMBasicBlockRef after = LLVMGetInsertBlock(builder);
  for (uint32_t i = 0; i < region->blocks.count; i++)
    for (LLVMValueRef at =
             LLVMGetFirstInstruction(code->out.graph->blocks[region->blocks.at[i]].ref);
         at; at = LLVMGetNextInstruction(at))
      if (LLVMIsALoadInst(at) || LLVMIsAIntrinsicInst(at)) sr_llvm_drop_promises(at);
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(latch));
  LLVMValueRef *values = SR_NEW(code->arena, LLVMValueRef, scan->streams.count);
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    if (stream->is_scanned && stream->stride) values[i] = frozen(code, stream->access);
  }
  reductions all = reduce_all(code, values, code->header.block);
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(after));
  close_and_test(code, &all, code->entry, latch);
}

/* LLVM could not always tell that a narrow index does not wrap. A block that may be dropped may
 * have left its object. */
void sr_count_addresses(sr_guard_code *code, LLVMValueRef count) {
  const sr_scan *scan = code->plan->scan;
  LLVMBuilderRef builder = code->out.builder;
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    const sr_stream *stream = &scan->streams.at[i];
    LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(code->entry));
    LLVMValueRef first = first_address(code, stream);
    LLVMPositionBuilderBefore(builder, stream->access);
    LLVMValueRef address =
        add_bytes(code, first, LLVMBuildNSWMul(builder, count, word(code, stream->stride), ""));
    if (!scan->is_fused && LLVMIsAGetElementPtrInst(address)) LLVMSetIsInBounds(address, true);
    unsigned address_operand = LLVMIsAStoreInst(stream->access) ? 1 : 0;
    LLVMSetOperand(stream->access, address_operand, address);
  }
}

void sr_grow_block(const sr_guard_code *code, LLVMBasicBlockRef source) {
  LLVMBuilderRef builder = code->out.builder;
  if (!LLVMIsAPHINode(code->longest_span)) return;
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(source));
  LLVMValueRef twice = LLVMBuildOr(
      builder, LLVMBuildShl(builder, code->longest_span, word(code, 1), ""), word(code, 1), "");
  LLVMValueRef next =
      LLVMBuildAnd(builder, twice, word(code, code->plan->scan->longest_block - 1), "");
  LLVMAddIncoming(code->longest_span, &next, &source, 1);
}
