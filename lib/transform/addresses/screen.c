/* Before, where 0 <= %offset < 2^34:          After:
 *
 *   %bits = ptrtoint ptr %p to i64              %bits = ptrtoint ptr %p to i64
 *   %sum = add i64 %offset, %bits               %screen = icmp sgt i64 %bits, 0
 *   %no_wrap = icmp uge i64 %sum, %bits         br i1 %screen, label %next, label %exact
 *   br i1 %no_wrap, label %next, label %fail  next:
 * next:                                         br label %rest
 *   %null = icmp eq ptr %p, null              exact:                     ; cold
 *   br i1 %null, label %fail, label %rest       %sum = add i64 %offset, %bits
 *                                               %no_wrap = icmp uge i64 %sum, %bits
 *                                               br i1 %no_wrap, label %next.exact, label %fail
 *                                             next.exact:
 *                                               %null = icmp eq ptr %p, null
 *                                               br i1 %null, label %fail, label %rest
 *
 * A *screen* is one cheap test that implies several checks, or parts of them: here a positive
 * address is not null, and cannot wrap by so small an offset. analysis/addresses chooses the
 * screens and proves what they imply. A value that may be poison or undef is frozen before it is
 * tested.
 *
 * A screen that fails reports nothing. It leads to a cold copy of the original code, with every
 * check, so each failure is the same as before. */
#include "transform/addresses/screen.h"

#include "analysis/addresses/screens.h"
#include "bridge/clones.h"
#include "bridge/regions.h"
#include "ir/addresses.h"
#include "ir/calls.h"
#include "transform/addresses/parts.h"
#include "transform/edit/builder.h"
#include "transform/edit/indices.h"
#include "transform/edit/prune.h"

enum {
  /* Bounds the recursion into a condition, when it is rebuilt for the fast path or the cold one. */
  MAX_CLONE_DEPTH = 8,
};

/* A check on addresses, and a freeze that keeps its fast condition alive until the copy is made. */
typedef struct {
  LLVMValueRef branch, fast_condition;
  bool passes_if;
  sr_id copy; /* the position of its block among those copied, or SR_NONE */
} rewritten_check;

typedef struct {
  const sr_graph *graph;
  LLVMBuilderRef builder;
  sr_block_list copied;
  sr_values screen_branches, maybe_dead;
  SR_VECTOR(rewritten_check) checks;
} writer;

static LLVMValueRef build_screen(const writer *out, sr_premise premise) {
  LLVMValueRef value = sr_node_at(out->graph, premise.node)->value;
  unsigned width = out->graph->address_width;
  if (sr_node_at(out->graph, premise.node)->is_pointer)
    value = LLVMBuildPtrToInt(out->builder, value, sr_integer_type(out->graph, width), "");
  if (!sr_llvm_never_undef_or_poison(value)) value = LLVMBuildFreeze(out->builder, value, "");
  if (premise.kind == SR_IS_POSITIVE) return sr_build_test(out->builder, LLVMIntSGT, value, 0);
  if (premise.kind == SR_IS_SMALL)
    return sr_build_test(out->builder, LLVMIntULT, value, sr_pow2(SR_SMALL_INDEX_BITS));
  LLVMValueRef mask = sr_number(out->graph, width, sr_pow2(premise.zeros) - 1);
  return sr_build_test(out->builder, LLVMIntEQ, LLVMBuildAnd(out->builder, value, mask, ""), 0);
}

/* The condition without its settled parts. What has none of them stays as it is. */
static LLVMValueRef build_rest(const writer *out, const sr_outcomes *settled, sr_id id,
                               unsigned depth) {
  const sr_node *node = sr_node_at(out->graph, id);
  for (uint32_t i = 0; i < settled->count; i++)
    if (settled->at[i].node == id) return sr_bit(out->graph, settled->at[i].truth);
  if (!sr_is_bitwise(node->op) || depth == MAX_CLONE_DEPTH) return NULL;
  LLVMValueRef parts[2];
  for (unsigned i = 0; i < 2; i++)
    parts[i] = build_rest(out, settled, node->operands[i], depth + 1);
  if (!parts[0] && !parts[1]) return NULL;
  for (unsigned i = 0; i < 2; i++)
    if (!parts[i]) parts[i] = LLVMGetOperand(node->value, i);
  if (node->op == SR_AND) return sr_build_both(out->builder, parts[0], parts[1]);
  if (node->op == SR_OR) return sr_build_either(out->builder, parts[0], parts[1]);
  if (LLVMIsNull(parts[0])) return parts[1];
  if (LLVMIsNull(parts[1])) return parts[0];
  return LLVMBuildXor(out->builder, parts[0], parts[1], "");
}

static bool is_part_of_test(const sr_graph *graph, sr_id id) {
  const sr_node *node = sr_node_at(graph, id);
  if (node->in_pair || node->is_pointer || !LLVMIsAInstruction(node->value)) return false;
  if (sr_is_bitwise(node->op))
    return node->width == 1 || sr_is_address_or_sum(graph, node->operands[0]);
  return sr_is_comparison(node->op) || sr_is_address_or_sum(graph, id) ||
         (node->op == SR_SHL && sr_has_fixed_amount(graph, node));
}

/* The cold path gets a condition of its own, so that the fast one computes nothing for it. */
static LLVMValueRef clone_condition(writer *out, sr_map *made, LLVMValueRef value, unsigned depth) {
  sr_id id = sr_node_of(out->graph, value);
  if (id == SR_NONE || depth == MAX_CLONE_DEPTH || !is_part_of_test(out->graph, id)) return value;
  if (sr_map_get(made, id) < out->maybe_dead.count) return out->maybe_dead.at[sr_map_get(made, id)];
  LLVMValueRef clone = LLVMInstructionClone(value);
  for (int i = 0; i < LLVMGetNumOperands(value); i++)
    LLVMSetOperand(clone, i, clone_condition(out, made, LLVMGetOperand(value, i), depth + 1));
  LLVMInsertIntoBuilder(out->builder, clone);
  sr_map_put(out->graph->arena, made, id, out->maybe_dead.count);
  SR_PUSH(out->graph->arena, out->maybe_dead, clone);
  return clone;
}

/* Adds a branch on the screens. Both its sides lead to the old terminator, in a block that is
 * returned. */
static LLVMBasicBlockRef add_screen_branch(writer *out, LLVMBasicBlockRef head,
                                           const sr_screened_block *plan) {
  LLVMBasicBlockRef tail = sr_llvm_split_terminator(head);
  LLVMValueRef jump = LLVMGetBasicBlockTerminator(head);
  LLVMPositionBuilderBefore(out->builder, jump);
  LLVMValueRef passes = sr_bit(out->graph, true);
  for (uint32_t i = plan->screens.count; i-- > 0;)
    passes = sr_build_both(out->builder, passes, build_screen(out, plan->screens.at[i]));
  SR_PUSH(out->graph->arena, out->screen_branches,
          LLVMBuildCondBr(out->builder, passes, tail, tail));
  LLVMInstructionEraseFromParent(jump);
  return tail;
}

static void prepare_block(writer *out, LLVMBasicBlockRef block, const sr_screened_block *plan) {
  sr_arena *arena = out->graph->arena;
  if (plan->is_copied) SR_PUSH(arena, out->copied, block);
  if (plan->screens.count) {
    LLVMBasicBlockRef tail = add_screen_branch(out, block, plan);
    SR_PUSH(arena, out->copied, tail);
  }
  if (!plan->check.branch) return;
  bool is_copied = plan->is_copied || plan->screens.count;
  rewritten_check check = {plan->check.branch, NULL, plan->check.passes_if,
                           is_copied ? out->copied.count - 1 : SR_NONE};
  LLVMPositionBuilderBefore(out->builder, check.branch);
  LLVMValueRef rest = build_rest(out, &plan->settled, plan->check.condition, 0);
  if (rest) {
    LLVMValueRef old = LLVMGetCondition(check.branch);
    check.fast_condition = LLVMBuildFreeze(out->builder, rest, "");
    if (is_copied) LLVMSetCondition(check.branch, clone_condition(out, &(sr_map){0}, old, 0));
    SR_PUSH(arena, out->maybe_dead, old);
  }
  SR_PUSH(arena, out->checks, check);
}

/* In a copy, a screen's branch goes the same way on both sides. */
static void clean_copy(writer *out, LLVMBasicBlockRef copy) {
  LLVMValueRef last = LLVMGetBasicBlockTerminator(copy);
  if (LLVMIsABranchInst(last) && LLVMIsConditional(last) &&
      LLVMGetSuccessor(last, 0) == LLVMGetSuccessor(last, 1))
    LLVMSetCondition(last, sr_bit(out->graph, true));
  for (LLVMValueRef at = LLVMGetFirstInstruction(copy); at; at = LLVMGetNextInstruction(at))
    if (!LLVMGetFirstUse(at)) SR_PUSH(out->graph->arena, out->maybe_dead, at);
}

static void delete_dead(writer *out) {
  sr_llvm_delete_dead(out->maybe_dead.at, out->maybe_dead.count);
  out->maybe_dead.count = 0;
}

static bool write_plan(writer *out, const sr_screened_block *plan) {
  const sr_graph *graph = out->graph;
  for (uint32_t i = 0; i < graph->cfg.order.count; i++)
    prepare_block(out, graph->blocks[graph->cfg.order.at[i]].ref, &plan[graph->cfg.order.at[i]]);
  bool changed = out->maybe_dead.count || out->screen_branches.count;
  delete_dead(out);
  LLVMBasicBlockRef *copies = SR_NEW(graph->arena, LLVMBasicBlockRef, out->copied.count);
  sr_llvm_add_detours(out->copied.at, copies, out->copied.count, out->screen_branches.at,
                      out->screen_branches.count);
  for (uint32_t i = 0; i < out->copied.count; i++) clean_copy(out, copies[i]);
  for (uint32_t i = 0; i < out->checks.count; i++) {
    rewritten_check check = out->checks.at[i];
    if (!check.fast_condition) continue;
    SR_PUSH(graph->arena, out->maybe_dead, LLVMGetCondition(check.branch));
    SR_PUSH(graph->arena, out->maybe_dead, check.fast_condition);
    LLVMSetCondition(check.branch, LLVMGetOperand(check.fast_condition, 0));
  }
  delete_dead(out);
  for (uint32_t i = 0; i < out->checks.count; i++) {
    rewritten_check check = out->checks.at[i];
    changed |= sr_branch_on_parts(check.branch, check.passes_if, SR_SPLIT_ALL);
    if (check.copy == SR_NONE) continue;
    LLVMValueRef exact = LLVMGetBasicBlockTerminator(copies[check.copy]);
    sr_set_metadata(exact, SR_SLOW_METADATA);
    sr_branch_on_parts(exact, check.passes_if, SR_SPLIT_ALL);
  }
  for (uint32_t i = 0; i < out->screen_branches.count; i++)
    sr_branch_on_parts(out->screen_branches.at[i], /*passes_if=*/true, SR_SPLIT_ALL);
  if (changed) sr_prune(&(sr_pruner){.arena = graph->arena}, graph->function);
  return changed;
}

/* LLVM joins checks that share a failure by a select, which hides the second from the premises.
 * Returns whether there are any checks on addresses. */
static bool separate_checks(LLVMValueRef function, bool *changed) {
  bool found = false;
  for (sr_failure_walk walk = {0}; sr_next_failure(function, &walk);) {
    if (!LLVMIsABranchInst(walk.terminator) ||
        !sr_may_test_address(LLVMGetCondition(walk.terminator)))
      continue;
    found = true;
    if (!LLVMIsAUnreachableInst(LLVMGetNextInstruction(walk.failure))) continue;
    unsigned failing = walk.next - 1;
    bool passes_if = failing == sr_successor_index(false);
    *changed |= sr_branch_on_parts(walk.terminator, passes_if, SR_SPLIT_SELECTS);
  }
  return found;
}

bool sr_screen_addresses(LLVMValueRef function, sr_host *host, int64_t budget) {
  bool changed = false;
  if (!separate_checks(function, &changed)) return false;
  if (changed) sr_llvm_forget(host, function);
  sr_analysis *analysis = sr_analysis_new(function, budget);
  writer out = {.graph = analysis->graph};
  out.builder = LLVMCreateBuilderInContext(LLVMGetTypeContext(LLVMTypeOf(function)));
  changed |= write_plan(&out, sr_plan_screens(analysis, host));
  LLVMDisposeBuilder(out.builder);
  sr_analysis_free(analysis);
  return changed;
}
