/*   loop:                             peeled iterations, with their checks
 *     check(i < len)                resume:
 *     if (rare) call()                if (i >= len) goto slow
 *     if (++i == n) break             span = min(len - 1 - i, n - 1 - i)
 *                                     for (count = 0;; count++) {
 *                                       if (rare) goto side
 *                                       ++i
 *                                       if (count == span) break
 *                                     }
 *                                     if (i == n) goto done; else goto slow
 *                                   side:
 *                                     call(), and the rest of this iteration with its checks
 *                                     if (count >= break_even) goto resume
 *                                   slow: the loop as it was, from the current values
 *
 * Each copy runs whole iterations from the values that the last one left, or finishes one that
 * another began. Only the fast loop lacks checks, and it runs only iterations that the guard
 * covers. So every effect and every failure comes where it did. */
#include "transform/versioning/handover.h"

#include "ir/metadata.h"
#include "transform/edit/builder.h"
#include "transform/versioning/blocks.h"
#include "transform/versioning/copies.h"

static void drop_loop_properties(LLVMValueRef terminator) {
  LLVMSetMetadata(terminator, sr_metadata_kind(terminator, "llvm.loop"), NULL);
}

/* Leads a block's way back to the header, if it has one, somewhere else. */
static void leave_loop(const sr_gate *gate, LLVMBasicBlockRef block, const sr_junction *header,
                       const sr_junction *to) {
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(block);
  for (unsigned i = 0; i < LLVMGetNumSuccessors(terminator); i++)
    if (LLVMGetSuccessor(terminator, i) == header->block) drop_loop_properties(terminator);
  sr_move_edges(gate->arena, block, header, to);
}

static void peel(const sr_gate *gate, unsigned way) {
  const sr_graph *graph = gate->out.graph;
  sr_span blocks = graph->loops.at[gate->plan->region.loop].blocks;
  LLVMBasicBlockRef *copies = sr_copy_checked(graph, blocks, ".first", true);
  sr_junction header = sr_junction_at(gate->arena, copies[0]);
  sr_move_edges(gate->arena, gate->ways[way].block, &gate->ways[way + 1], &header);
  for (uint32_t i = 0; i < blocks.count; i++)
    leave_loop(gate, copies[i], &header, &gate->ways[way + 1]);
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
static void finish_apart(const sr_gate *gate, sr_id side, const sr_junction *end) {
  const sr_graph *graph = gate->out.graph;
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[side].ref);
  sr_ids tail = tail_of(&gate->plan->region, side);
  leave_loop(gate, graph->blocks[side].ref, &gate->header, end);
  if (!tail.count) return;
  LLVMBasicBlockRef *copies =
      sr_copy_checked(graph, (sr_span){tail.at, tail.count}, ".rest", false);
  for (uint32_t i = 0; i < tail.count; i++) {
    LLVMBasicBlockRef block = graph->blocks[tail.at[i]].ref;
    for (unsigned j = 0; j < LLVMGetNumSuccessors(terminator); j++)
      if (LLVMGetSuccessor(terminator, j) == block) LLVMSetSuccessor(terminator, j, copies[i]);
    sr_llvm_prune_phis(block);
    sr_llvm_prune_phis(copies[i]);
  }
  for (uint32_t i = 0; i < tail.count; i++) leave_loop(gate, copies[i], &gate->header, end);
}

/* A call that comes too soon to have paid for the guard is not rare, and the original takes over.
 */
static void resume_if_paid(sr_gate *gate, const sr_junction *end, LLVMValueRef count) {
  LLVMBuilderRef builder = gate->out.builder;
  LLVMPositionBuilderBefore(builder, LLVMGetBasicBlockTerminator(end->block));
  sr_leave_unless(builder, sr_build_test(builder, LLVMIntUGE, count, gate->plan->break_even),
                  &gate->slow, end->phis);
  sr_llvm_mark_latch(LLVMGetBasicBlockTerminator(LLVMGetInsertBlock(builder)),
                     SR_VERSIONED_PROPERTY);
}

static LLVMBasicBlockRef only_latch(const sr_gate *gate) {
  const sr_region *region = &gate->plan->region;
  const sr_graph *graph = gate->out.graph;
  sr_span sources = graph->cfg.predecessors[region->blocks.at[0]];
  SR_VECTOR(LLVMBasicBlockRef) latches = {0};
  for (uint32_t i = 0; i < sources.count; i++)
    if (sr_region_has_block(region, sources.at[i]))
      SR_PUSH(gate->arena, latches, graph->blocks[sources.at[i]].ref);
  /* NOLINTBEGIN(clang-analyzer-core.NullDereference): a loop has a latch. */
  if (gate->plan->guard.counts_for_latch) return latches.at[0];
  LLVMValueRef first = LLVMGetBasicBlockTerminator(latches.at[0]);
  /* NOLINTEND(clang-analyzer-core.NullDereference) */
  unsigned kind = sr_metadata_kind(first, "llvm.loop");
  LLVMValueRef properties = LLVMGetMetadata(first, kind);
  LLVMBasicBlockRef latch = sr_llvm_split_edges(gate->header.block, latches.at, latches.count);
  for (uint32_t i = 0; i < latches.count; i++)
    drop_loop_properties(LLVMGetBasicBlockTerminator(latches.at[i]));
  LLVMSetMetadata(LLVMGetBasicBlockTerminator(latch), kind, properties);
  return latch;
}

typedef struct {
  LLVMValueRef count, latch;
} counter;

/* Makes a count the latch's only test. What the latch did before, it does once at the end. */
static counter count_to_span(sr_gate *gate) {
  LLVMBuilderRef builder = gate->out.builder;
  LLVMTypeRef type = LLVMTypeOf(gate->out.span);
  LLVMBasicBlockRef latch = only_latch(gate);
  LLVMValueRef old = LLVMGetBasicBlockTerminator(latch);
  sr_values next = sr_inputs_from(gate->arena, &gate->header, latch);
  LLVMValueRef count = sr_new_phi(gate->header.block, type, "count");
  LLVMPositionBuilderBefore(builder, old);
  LLVMValueRef counts[] = {LLVMConstNull(type),
                           LLVMBuildAdd(builder, count, LLVMConstInt(type, 1, false), "")};
  LLVMValueRef is_last = LLVMBuildICmp(builder, LLVMIntEQ, count, gate->out.span, "");
  LLVMValueRef branch = sr_leave_unless(builder, is_last, &gate->header, next);
  LLVMAddIncoming(count, counts, (LLVMBasicBlockRef[]){gate->entry, latch}, 2);
  unsigned kind = sr_metadata_kind(old, "llvm.loop");
  LLVMSetMetadata(branch, kind, LLVMGetMetadata(old, kind));
  const sr_scan *scan = gate->plan->scan;
  if (scan && scan->is_fused) sr_scan_in_passing(gate, latch);
  LLVMBasicBlockRef after = LLVMGetInstructionParent(old);
  leave_loop(gate, after, &gate->header, scan ? &gate->ways[0] : &gate->slow);
  if (scan) sr_llvm_mark_latch(old, SR_VERSIONED_PROPERTY);
  if (scan && !scan->is_nest) {
    sr_count_addresses(gate, count);
    sr_grow_block(gate, after);
    /* Else LLVM would take the blocks for a long loop, and give it all the registers. */
    if (LLVMIsConditional(old)) sr_llvm_set_odds(old, 1, 1);
    sr_llvm_mark_latch(branch, "llvm.loop.unroll.runtime.disable");
  }
  return (counter){count, branch};
}

LLVMValueRef sr_hand_over(sr_gate *gate) {
  const sr_region *region = &gate->plan->region;
  for (unsigned way = 0; way < gate->plan->peels; way++) peel(gate, way);
  if (!region->left_out.count) return count_to_span(gate).latch;
  sr_junction end = sr_junction_before(gate->arena, sr_resumption(gate), "again");
  for (uint32_t i = region->left_out.count; i-- > 0;)
    finish_apart(gate, region->left_out.at[i], &end);
  counter counted = count_to_span(gate);
  resume_if_paid(gate, &end, counted.count);
  return counted.latch;
}
