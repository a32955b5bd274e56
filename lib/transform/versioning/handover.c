/* Before:                                      After:
 *
 * loop:                                        stretch:    ; after some peeled iterations
 *   %i = phi [ 0, %entry ], [ %next, %latch ]    %end = ...                 ; umin(%len, %n)
 *   %fits = icmp ult i64 %i, %len                %span = ...                ; %end - (%from + 1)
 *   br i1 %fits, label %body, label %fail        %guard = icmp ugt i64 %end, %from
 * body:                                          br i1 %guard, label %loop, label %slow
 *   br i1 %found, label %done, label %latch    loop:
 * latch:                                         %count = phi [ 0, %stretch ], ...
 *   %next = add i64 %i, 1                        %i = phi [ %from, %stretch ], [ %next, %latch ]
 *   %more = icmp ult i64 %next, %n               br i1 %found, label %done, label %latch
 *   br i1 %more, label %loop, label %done      latch:
 *                                                %next = add i64 %i, 1
 *                                                %more = icmp ult i64 %next, %n
 *                                                %is_last = icmp eq i64 %count, %span
 *                                                br i1 %is_last, label %last, label %loop
 *                                              last:
 *                                                br i1 %more, label %slow, label %done
 *                                              slow:       ; the old loop, from %from or %next
 *
 * A block with a rare call, which may change a length, is left out of the fast loop. It gets its
 * own checked copy of the rest of the iteration. That goes back to %stretch if %count has paid for
 * the guard, and else to %slow.
 *
 * Each copy runs whole iterations from the values that the last one left, or finishes one that
 * another began. Only the fast loop lacks checks, and it runs only iterations that the guard
 * covers. So every effect and every failure comes where it did. */
#include "transform/versioning/handover.h"

#include "ir/metadata.h"
#include "transform/edit/builder.h"
#include "transform/versioning/checked_copy.h"
#include "transform/versioning/guard_scan.h"

static void drop_loop_properties(LLVMValueRef terminator) {
  LLVMSetMetadata(terminator, sr_metadata_kind(terminator, "llvm.loop"), NULL);
}

/* Leads a block's back edge to the header, if it has one, somewhere else. */
static void leave_loop(const sr_guard_code *code, LLVMBasicBlockRef block,
                       const sr_resume_block *header, const sr_resume_block *to) {
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(block);
  for (unsigned i = 0; i < LLVMGetNumSuccessors(terminator); i++)
    if (LLVMGetSuccessor(terminator, i) == header->block) drop_loop_properties(terminator);
  sr_move_edges(code->arena, block, header, to);
}

static void peel(const sr_guard_code *code, unsigned iteration) {
  const sr_graph *graph = code->out.graph;
  sr_span blocks = graph->loops.at[code->plan->region.loop].blocks;
  LLVMBasicBlockRef *copies = sr_copy_checked(graph, blocks, ".first", /*is_whole=*/true);
  sr_resume_block header = sr_resume_block_of(code->arena, copies[0]);
  sr_move_edges(code->arena, code->starts[iteration].block, &code->starts[iteration + 1], &header);
  for (uint32_t i = 0; i < blocks.count; i++)
    leave_loop(code, copies[i], &header, &code->starts[iteration + 1]);
}

/* The region's blocks that an iteration can still reach from one that was left out. */
static sr_ids tail_of(const sr_region *region, sr_id side) {
  const sr_graph *graph = region->analysis->graph;
  sr_ids tail = {0};
  for (uint32_t i = 1; i < region->blocks.count; i++) {
    sr_span sources = graph->cfg.predecessors[region->blocks.at[i]];
    bool is_reached = false;
    for (uint32_t j = 0; j < sources.count; j++)
      is_reached |= sources.at[j] == side || sr_ids_find(&tail, sources.at[j]) != SR_NONE;
    if (is_reached) SR_PUSH(graph->arena, tail, region->blocks.at[i]);
  }
  return tail;
}

unsigned sr_handover_size(const sr_plan *plan, unsigned size) {
  const sr_region *region = &plan->region;
  unsigned added = plan->peels * size;
  for (uint32_t i = 0; i < region->left_out.count; i++) {
    sr_ids tail = tail_of(region, region->left_out.at[i]);
    added += sr_code_size(region->analysis->graph, (sr_span){tail.at, tail.count});
  }
  return added;
}

/* Gives a block that was left out its own copy of the rest of the iteration, which ends at `end`.
 * The body has no cycle, so each value that the copy uses is defined before the block or in the
 * copy.
 */
static void copy_tail(const sr_guard_code *code, sr_id side, const sr_resume_block *end) {
  const sr_graph *graph = code->out.graph;
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[side].ref);
  sr_ids tail = tail_of(&code->plan->region, side);
  leave_loop(code, graph->blocks[side].ref, &code->header, end);
  if (!tail.count) return;
  LLVMBasicBlockRef *copies =
      sr_copy_checked(graph, (sr_span){tail.at, tail.count}, ".rest", /*is_whole=*/false);
  for (uint32_t i = 0; i < tail.count; i++) {
    LLVMBasicBlockRef block = graph->blocks[tail.at[i]].ref;
    for (unsigned j = 0; j < LLVMGetNumSuccessors(terminator); j++)
      if (LLVMGetSuccessor(terminator, j) == block) LLVMSetSuccessor(terminator, j, copies[i]);
    sr_llvm_prune_phis(block);
    sr_llvm_prune_phis(copies[i]);
  }
  for (uint32_t i = 0; i < tail.count; i++) leave_loop(code, copies[i], &code->header, end);
}

/* A call that comes too soon to have paid for the guard is not rare, and the original takes over.
 */
static void resume_if_paid(sr_guard_code *code, const sr_resume_block *end, LLVMValueRef count) {
  LLVMBuilderRef builder = code->out.builder;
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(end->block));
  sr_leave_unless(builder, sr_build_test(builder, LLVMIntUGE, count, code->plan->break_even),
                  &code->slow, end->phis);
  sr_llvm_mark_latch(LLVMGetBasicBlockTerminator(LLVMGetInsertBlock(builder)),
                     SR_VERSIONED_PROPERTY);
}

static LLVMBasicBlockRef only_latch(const sr_guard_code *code) {
  const sr_region *region = &code->plan->region;
  const sr_graph *graph = code->out.graph;
  sr_span sources = graph->cfg.predecessors[region->blocks.at[0]];
  SR_VECTOR(LLVMBasicBlockRef) latches = {0};
  for (uint32_t i = 0; i < sources.count; i++)
    if (sr_region_has_block(region, sources.at[i]))
      SR_PUSH(code->arena, latches, graph->blocks[sources.at[i]].ref);
  /* NOLINTBEGIN(clang-analyzer-core.NullDereference): a loop has a latch. */
  if (code->plan->guard.counts_for_latch) return latches.at[0];
  LLVMValueRef first = LLVMGetBasicBlockTerminator(latches.at[0]);
  /* NOLINTEND(clang-analyzer-core.NullDereference) */
  unsigned kind = sr_metadata_kind(first, "llvm.loop");
  LLVMValueRef properties = LLVMGetMetadata(first, kind);
  LLVMBasicBlockRef latch = sr_llvm_split_edges(code->header.block, latches.at, latches.count);
  for (uint32_t i = 0; i < latches.count; i++)
    drop_loop_properties(LLVMGetBasicBlockTerminator(latches.at[i]));
  LLVMSetMetadata(LLVMGetBasicBlockTerminator(latch), kind, properties);
  return latch;
}

typedef struct {
  LLVMValueRef count, latch;
} counter;

/* Makes a count the latch's only test. What the latch did before, it does once at the end. */
static counter count_to_span(sr_guard_code *code) {
  LLVMBuilderRef builder = code->out.builder;
  LLVMTypeRef type = LLVMTypeOf(code->out.span);
  LLVMBasicBlockRef latch = only_latch(code);
  LLVMValueRef old = LLVMGetBasicBlockTerminator(latch);
  sr_values next = sr_inputs_from(code->arena, &code->header, latch);
  LLVMValueRef count = sr_new_phi(code->header.block, type, "count");
  LLVMPositionBuilderBefore(builder, old);
  LLVMValueRef counts[] = {LLVMConstNull(type),
                           LLVMBuildAdd(builder, count, LLVMConstInt(type, 1, false), "")};
  LLVMValueRef is_last = LLVMBuildICmp(builder, LLVMIntEQ, count, code->out.span, "");
  LLVMValueRef branch = sr_leave_unless(builder, is_last, &code->header, next);
  LLVMAddIncoming(count, counts, (LLVMBasicBlockRef[]){code->entry, latch}, 2);
  unsigned kind = sr_metadata_kind(old, "llvm.loop");
  LLVMSetMetadata(branch, kind, LLVMGetMetadata(old, kind));
  const sr_scan *scan = code->plan->scan;
  if (scan && scan->is_fused) sr_fuse_scan(code, latch);
  LLVMBasicBlockRef after = LLVMGetInstructionParent(old);
  leave_loop(code, after, &code->header, scan ? &code->starts[0] : &code->slow);
  if (scan) sr_llvm_mark_latch(old, SR_VERSIONED_PROPERTY);
  if (scan && !scan->is_nest) {
    sr_count_addresses(code, count);
    sr_grow_block(code, after);
    /* Else LLVM would take the blocks for a long loop, and give it all the registers. */
    if (LLVMIsConditional(old)) sr_llvm_set_odds(old, 1, 1);
    sr_llvm_mark_latch(branch, "llvm.loop.unroll.runtime.disable");
  }
  return (counter){count, branch};
}

LLVMValueRef sr_hand_over(sr_guard_code *code) {
  const sr_region *region = &code->plan->region;
  for (unsigned iteration = 0; iteration < code->plan->peels; iteration++) peel(code, iteration);
  if (!region->left_out.count) return count_to_span(code).latch;
  sr_resume_block end = sr_new_resume_block(code->arena, sr_guard_start(code), "again");
  for (uint32_t i = region->left_out.count; i-- > 0;) copy_tail(code, region->left_out.at[i], &end);
  counter counted = count_to_span(code);
  resume_if_paid(code, &end, counted.count);
  return counted.latch;
}
