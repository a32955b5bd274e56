/* All guards are written first, while every value still has one definition. Then each region is
 * copied, and the copy becomes the slow path. Last, the originals lose their checks. */
#include "transform/fork.h"

#include "ir/checks.h"
#include "ir/effects.h"
#include "transform/gate.h"

typedef struct {
  const sr_guard *guard;
  LLVMBasicBlockRef gate, *blocks;
  LLVMValueRef condition;
} fork_plan;

static LLVMValueRef terminator_of(const sr_graph *graph, sr_id block) {
  return LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
}

unsigned sr_code_size(const sr_graph *graph, sr_span blocks) {
  unsigned size = 0;
  for (uint32_t i = 0; i < blocks.count; i++)
    for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[blocks.at[i]].ref); at;
         at = LLVMGetNextInstruction(at))
      size += !LLVMIsAPHINode(at) && !LLVMIsAExtractValueInst(at) && !LLVMIsAGetElementPtrInst(at);
  return size;
}

bool sr_can_fork(const sr_region *region) {
  const sr_graph *graph = region->analysis->graph;
  for (uint32_t i = region->loop == SR_NONE; i < region->blocks.count; i++)
    if (!sr_may_copy(graph->blocks[region->blocks.at[i]].ref)) return false;
  sr_span entries = graph->cfg.predecessors[region->blocks.at[0]];
  for (uint32_t i = 0; region->loop != SR_NONE && i < entries.count; i++) {
    LLVMValueRef terminator = terminator_of(graph, entries.at[i]);
    bool is_normal = LLVMIsAInvokeInst(terminator) &&
                     LLVMGetNormalDest(terminator) == graph->blocks[region->blocks.at[0]].ref;
    if (!is_normal && !LLVMIsABranchInst(terminator) && !LLVMIsASwitchInst(terminator))
      return false;
  }
  return true;
}

static LLVMBasicBlockRef add_gate(const sr_region *region, LLVMBasicBlockRef *blocks) {
  const sr_graph *graph = region->analysis->graph;
  if (region->loop == SR_NONE) {
    LLVMBasicBlockRef gate = blocks[0];
    blocks[0] = sr_llvm_split_terminator(gate);
    return gate;
  }
  sr_span entries = graph->cfg.predecessors[region->blocks.at[0]];
  SR_VECTOR(LLVMBasicBlockRef) outside = {0};
  for (uint32_t i = 0; i < entries.count; i++)
    if (!sr_loop_contains(&graph->loops, region->loop, entries.at[i]))
      SR_PUSH(graph->arena, outside, graph->blocks[entries.at[i]].ref);
  return sr_llvm_split_edges(blocks[0], outside.at, outside.count);
}

static bool is_in_region(const sr_region *region, LLVMValueRef instruction) {
  const sr_graph *graph = region->analysis->graph;
  sr_id block = sr_block_of(graph, LLVMGetInstructionParent(instruction));
  if (block == SR_NONE) return false;
  if (region->loop != SR_NONE) return sr_loop_contains(&graph->loops, region->loop, block);
  for (uint32_t i = 0; i < region->blocks.count; i++)
    if (region->blocks.at[i] == block) return i > 0 || LLVMIsATerminatorInst(instruction);
  return false;
}

/* A value from before the region stays as it is for everyone else. */
static void settle_uses(const sr_region *region, sr_literal literal, LLVMValueRef truth,
                        sr_edits *edits) {
  const sr_graph *graph = region->analysis->graph;
  for (uint32_t i = 0; i < region->blocks.count; i++)
    for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[region->blocks.at[i]].ref); at;
         at = LLVMGetNextInstruction(at))
      for (int j = 0; j < LLVMGetNumOperands(at) && !LLVMIsAPHINode(at); j++)
        if (LLVMTypeOf(LLVMGetOperand(at, j)) == LLVMTypeOf(truth) &&
            sr_node_of(graph, LLVMGetOperand(at, j)) == literal.node && is_in_region(region, at) &&
            !LLVMIsACallInst(at) && !LLVMIsAInvokeInst(at))
          SR_PUSH(graph->arena, *edits, (sr_edit){SR_EDIT_OPERAND, j, at, truth});
}

static void plan_edits(const sr_guard *guard, sr_edits *edits) {
  const sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  LLVMTypeRef bit = LLVMInt1TypeInContext(LLVMGetTypeContext(LLVMTypeOf(graph->function)));
  for (uint32_t i = 0; i < guard->settled.count; i++) {
    sr_literal literal = guard->settled.at[i];
    const sr_node *node = sr_node_at(graph, literal.node);
    LLVMValueRef truth = LLVMConstInt(bit, literal.truth, false);
    if (sr_precedes_region(region, literal.node) || sr_is_early_load(region, literal.node) ||
        (node->in_pair && !sr_is_overflow_test(node->op)))
      settle_uses(region, literal, truth, edits);
    else
      SR_PUSH(
          graph->arena, *edits,
          (sr_edit){node->in_pair ? SR_EDIT_NO_OVERFLOW : SR_EDIT_CONSTANT, 0, node->value, truth});
  }
}

static void mark_slow_block(LLVMValueRef terminator, bool is_latch) {
  if (is_latch) {
    sr_llvm_mark_latch(terminator, SR_VERSIONED_PROPERTY);
    sr_llvm_mark_latch(terminator, "llvm.loop.disable_nonforced");
  }
  LLVMContextRef context = LLVMGetTypeContext(LLVMTypeOf(terminator));
  unsigned count = LLVMIsAInvokeInst(terminator) ? 0 : LLVMGetNumSuccessors(terminator);
  for (unsigned i = 0; count > 1 && i < count; i++)
    if (sr_failure_call(terminator, i))
      LLVMSetMetadata(terminator, sr_metadata_kind(terminator, SR_SLOW_METADATA),
                      LLVMMetadataAsValue(context, LLVMMDNodeInContext2(context, NULL, 0)));
}

/* Whether a block has a back edge to the header of `loop`, or of any loop for SR_NONE. */
static bool is_latch(const sr_graph *graph, sr_id block, sr_id loop) {
  sr_span successors = graph->cfg.successors[block];
  for (uint32_t i = 0; i < successors.count; i++)
    if (sr_dominates(&graph->dominators, successors.at[i], block) &&
        (loop == SR_NONE || successors.at[i] == graph->loops.at[loop].header))
      return true;
  return false;
}

static void fork_region(const fork_plan *plan) {
  const sr_region *region = plan->guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  LLVMBasicBlockRef *copies = SR_NEW(graph->arena, LLVMBasicBlockRef, region->blocks.count);
  sr_llvm_fork(plan->gate, plan->condition, plan->blocks, copies, region->blocks.count);
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    bool in_loop = region->loop != SR_NONE;
    mark_slow_block(LLVMGetBasicBlockTerminator(copies[i]),
                    in_loop && is_latch(graph, region->blocks.at[i], SR_NONE));
    if (in_loop && is_latch(graph, region->blocks.at[i], region->loop))
      sr_llvm_mark_latch(LLVMGetBasicBlockTerminator(plan->blocks[i]), SR_VERSIONED_PROPERTY);
  }
}

void sr_fork_regions(sr_analysis *analysis, const sr_guards *guards) {
  const sr_graph *graph = analysis->graph;
  fork_plan *plans = SR_NEW(&analysis->arena, fork_plan, guards->count);
  sr_edits edits = {0};
  for (uint32_t i = 0; i < guards->count; i++) plan_edits(guards->at[i], &edits);
  sr_llvm_drop_unreachable(graph->function);
  for (uint32_t i = 0; i < guards->count; i++) {
    fork_plan *plan = &plans[i];
    plan->guard = guards->at[i];
    const sr_region *region = plan->guard->lifter.region;
    plan->blocks = SR_NEW(&analysis->arena, LLVMBasicBlockRef, region->blocks.count);
    for (uint32_t j = 0; j < region->blocks.count; j++)
      plan->blocks[j] = graph->blocks[region->blocks.at[j]].ref;
    plan->gate = add_gate(region, plan->blocks);
    plan->condition = sr_emit_guard(plan->guard, &plan->gate, plan->blocks, &edits);
  }
  for (uint32_t i = 0; i < guards->count; i++) fork_region(&plans[i]);
  sr_apply_edits(graph->function, &edits);
}
