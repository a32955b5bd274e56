/* Before:                                   After:
 *
 *   %small = icmp ult i32 %i, 10              %small = icmp ult i32 %i, 10
 *   br i1 %small, label %then, ...            br i1 %small, label %then, ...
 * then:                                     then:
 *   %next = add i32 %i, 1                     %i.sigma = phi i32 [ %i, %entry ]
 *                                             %next = add i32 %i.sigma, 1
 *
 * A phi with one input is a copy, so the function computes what it did.
 *
 * A block is first ended after each assume, so that every fact belongs to an edge. Each value that
 * is live on an edge is asked for its version there. That makes the forward sigmas of live values
 * and no others, and the several facts of one edge share a phi. */
#include "transform/essa/sigmas.h"

#include "bridge/bridge.h"
#include "bridge/memory.h"
#include "bridge/splits.h"
#include "ir/build.h"
#include "ir/calls.h"
#include "ir/essa.h"
#include "ir/liveness.h"
#include "support/sort.h"
#include "support/text.h"

typedef struct {
  sr_id from, to, value;
  LLVMValueRef phi;
} placement;

typedef struct {
  sr_arena *arena;
  sr_graph *graph;
  sr_essa *essa;
  sr_liveness live;
  SR_VECTOR(placement) placements;
  sr_ids *by_value; /* indices of placements */
} writer;

/* Whether an instruction has its meaning only in the function's entry, or in its loop's header. */
static bool is_pinned(LLVMValueRef instruction) {
  static const char *const names[] = {"llvm.localescape", "llvm.gcroot",
                                      "llvm.experimental.convergence.entry",
                                      "llvm.experimental.convergence.loop"};
  if (LLVMIsAAllocaInst(instruction))
    return !LLVMGetPreviousBasicBlock(LLVMGetInstructionParent(instruction));
  unsigned id =
      LLVMIsAIntrinsicInst(instruction) ? LLVMGetIntrinsicID(LLVMGetCalledValue(instruction)) : 0;
  for (size_t i = 0; id && i < SR_COUNT(names); i++)
    if (id == LLVMLookupIntrinsicID(names[i], strlen(names[i]))) return true;
  return false;
}

static bool end_blocks_at_assumes(LLVMValueRef function) {
  bool changed = false;
  for (LLVMBasicBlockRef block = LLVMGetLastBasicBlock(function); block;
       block = LLVMGetPreviousBasicBlock(block))
    for (LLVMValueRef at = LLVMGetLastInstruction(block); at && !is_pinned(at);
         at = LLVMGetPreviousInstruction(at)) {
      LLVMValueRef next = LLVMGetNextInstruction(at);
      if (!sr_llvm_is_assume(at) || LLVMIsAConstant(LLVMGetOperand(at, 0)) ||
          (LLVMIsABranchInst(next) && !LLVMIsConditional(next)))
        continue;
      sr_llvm_split_block(next);
      changed = true;
    }
  return changed;
}

static bool is_refined(writer *w, LLVMValueRef value, sr_id from, sr_id to) {
  sr_id point = sr_edge_point(w->graph, from, to);
  const sr_sigma *sigma =
      sr_sigma_of(w->essa, sr_version_at(w->essa, sr_node_of(w->graph, value), point));
  for (; sigma && w->graph->facts.at[sigma->fact].from == from;
       sigma = sr_sigma_of(w->essa, sigma->previous))
    if (sigma->kind != SR_SIGMA_MENTION) return true;
  return false;
}

static void plan_values(writer *w, sr_id from, sr_id to, const sr_id *values, uint32_t count) {
  for (uint32_t i = 0; i < count; i++) {
    sr_ids *own = &w->by_value[values[i]];
    const placement *last = own->count ? &w->placements.at[SR_LAST(*own)] : NULL;
    if ((last && last->from == from && last->to == to) ||
        !is_refined(w, w->live.values.at[values[i]], from, to))
      continue;
    SR_PUSH(w->arena, *own, w->placements.count);
    SR_PUSH(w->arena, w->placements, (placement){from, to, values[i], NULL});
  }
}

/* An edge that does not dominate its target can rename nothing but the inputs of phis. */
static void plan_edge(writer *w, sr_id from, sr_id to) {
  const sr_block *target = &w->graph->blocks[to];
  sr_id point = sr_edge_point(w->graph, from, to);
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(w->graph->blocks[from].ref);
  bool can_split = LLVMIsABranchInst(terminator) || LLVMIsASwitchInst(terminator);
  if (point == w->graph->blocks[from].entry_point || !can_split) return;
  if (point == target->entry_point)
    plan_values(w, from, to, w->live.live_in[to].at, w->live.live_in[to].count);
  if (target->phi_end > target->first_node)
    plan_values(w, from, to, w->live.phi_uses[from].at, w->live.phi_uses[from].count);
}

/* A block that is entered by that edge alone, and has no phis yet. */
static LLVMBasicBlockRef block_on_edge(LLVMBasicBlockRef from, LLVMBasicBlockRef to) {
  if (!LLVMGetNextUse(LLVMGetFirstUse(LLVMBasicBlockAsValue(to))) &&
      !LLVMIsAPHINode(LLVMGetFirstInstruction(to)))
    return to;
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(from);
  unsigned successor = 0;
  while (LLVMGetSuccessor(terminator, successor) != to) successor++;
  return sr_llvm_split_edge(terminator, successor);
}

static LLVMValueRef build_sigma(writer *w, LLVMBuilderRef builder, LLVMValueRef value,
                                LLVMBasicBlockRef from) {
  size_t length;
  const char *name = LLVMGetValueName2(value, &length);
  sr_text text = {.arena = w->arena};
  sr_text_add_bytes(&text, name, length);
  sr_text_add(&text, length ? ".sigma" : "sigma");
  LLVMValueRef phi = LLVMBuildPhi(builder, LLVMTypeOf(value), sr_text_string(&text));
  /* Several cases of a switch may share the edge. */
  LLVMValueRef block = LLVMBasicBlockAsValue(LLVMGetInsertBlock(builder));
  for (LLVMUseRef use = LLVMGetFirstUse(block); use; use = LLVMGetNextUse(use))
    LLVMAddIncoming(phi, &value, &from, 1);
  return phi;
}

static void place_sigmas(writer *w) {
  LLVMBuilderRef builder =
      LLVMCreateBuilderInContext(LLVMGetTypeContext(LLVMTypeOf(w->graph->function)));
  for (uint32_t i = 0; i < w->placements.count; i++) {
    placement *next = &w->placements.at[i];
    LLVMBasicBlockRef from = w->graph->blocks[next->from].ref;
    bool is_new_edge = i == 0 || next[-1].from != next->from || next[-1].to != next->to;
    if (is_new_edge) {
      LLVMBasicBlockRef block = block_on_edge(from, w->graph->blocks[next->to].ref);
      LLVMPositionBuilder(builder, block, LLVMGetFirstInstruction(block));
    }
    next->phi = build_sigma(w, builder, w->live.values.at[next->value], from);
  }
  LLVMDisposeBuilder(builder);
}

/* Whether a use must name the value itself. Intrinsics take pointers to learn which object is
 * meant, and an argument in memory must be the very slot that was made for it. */
static bool keeps_name(LLVMValueRef user, LLVMValueRef value) {
  if (!sr_is_call(user)) return false;
  if (LLVMIsAAllocaInst(value) || (LLVMIsAArgument(value) && sr_llvm_is_by_value(value)))
    return true;
  bool is_pointer = LLVMGetTypeKind(LLVMTypeOf(value)) == LLVMPointerTypeKind;
  return LLVMIsAIntrinsicInst(user) && (is_pointer || LLVMIsACallBrInst(value));
}

/* A sigma, which has no `use`, or a use of its value. */
typedef struct {
  LLVMValueRef instruction;
  LLVMUseRef use;
  sr_id block;
} event;

/* Goes through a value's sigmas and uses in preorder of the dominator tree, with the sigmas that
 * are in force on a stack. */
static void rename_uses(const writer *w, const sr_graph *graph, sr_arena *arena, sr_id value) {
  SR_VECTOR(event) events = {0};
  for (uint32_t i = 0; i < w->by_value[value].count; i++) {
    LLVMValueRef phi = w->placements.at[w->by_value[value].at[i]].phi;
    SR_PUSH(arena, events, (event){phi, NULL, sr_block_of(graph, LLVMGetInstructionParent(phi))});
  }
  for (LLVMUseRef use = LLVMGetFirstUse(w->live.values.at[value]); use; use = LLVMGetNextUse(use)) {
    LLVMValueRef user = LLVMGetUser(use);
    if (keeps_name(user, w->live.values.at[value])) continue;
    LLVMBasicBlockRef block = LLVMIsAPHINode(user)
                                  ? LLVMGetIncomingBlock(user, sr_llvm_operand_index(use))
                                  : LLVMGetInstructionParent(user);
    SR_PUSH(arena, events, (event){user, use, sr_block_of(graph, block)});
  }
  if (!events.count) return;
  uint64_t *keys = SR_NEW(arena, uint64_t, events.count);
  for (uint32_t i = 0; i < events.count; i++)
    keys[i] = sr_pair_key(graph->dominators.first[events.at[i].block], i);
  sr_sort_keys(keys, events.count);
  SR_VECTOR(event) stack = {0};
  for (uint32_t i = 0; i < events.count; i++) {
    event next = events.at[(sr_id)keys[i]];
    while (stack.count && !sr_dominates(&graph->dominators, SR_LAST(stack).block, next.block))
      stack.count--;
    if (!next.use)
      SR_PUSH(arena, stack, next);
    else if (stack.count)
      LLVMSetOperand(next.instruction, sr_llvm_operand_index(next.use), SR_LAST(stack).instruction);
  }
}

bool sr_write_sigmas(LLVMValueRef function) {
  bool changed = end_blocks_at_assumes(function);
  sr_arena arena = {0};
  writer w = {.arena = &arena, .graph = sr_graph_build(&arena, function)};
  w.essa = sr_essa_build(w.graph);
  w.live = sr_liveness_build(w.graph);
  w.by_value = SR_NEW(&arena, sr_ids, w.live.values.count);
  const sr_digraph *cfg = &w.graph->cfg;
  for (uint32_t i = 0; i < cfg->order.count; i++)
    for (uint32_t j = 0; j < cfg->successors[cfg->order.at[i]].count; j++)
      plan_edge(&w, cfg->order.at[i], cfg->successors[cfg->order.at[i]].at[j]);
  place_sigmas(&w);
  const sr_graph *after = sr_graph_build(&arena, function);
  for (sr_id value = 0; w.placements.count && value < w.live.values.count; value++) {
    sr_checkpoint mark = sr_arena_mark(&arena);
    if (w.by_value[value].count) rename_uses(&w, after, &arena, value);
    sr_arena_rewind(&arena, mark);
  }
  /* A value may be live only for uses past a merge, where its old name is in force again. */
  for (uint32_t i = w.placements.count; i-- > 0;)
    if (!LLVMGetFirstUse(w.placements.at[i].phi))
      LLVMInstructionEraseFromParent(w.placements.at[i].phi);
  sr_arena_free(&arena);
  return changed || w.placements.count;
}
