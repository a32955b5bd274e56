/*   p = load; check p + i; check p != 0; use p[i]; check p + j; use p[j]; rest
 *
 * becomes, for offsets that are not negative:
 *
 *   p = load; if (p > 0) { use p[i]; } else { check p + i; check p != 0; use p[i]; check p + j; }
 *   use p[j]; rest
 *
 * The cold side is the original code, so each failure is the same. analysis/addresses decides. */
#include "transform/addresses/screen.h"

#include "analysis/addresses/screens.h"
#include "bridge/clones.h"
#include "bridge/regions.h"
#include "ir/addresses.h"
#include "transform/addresses/parts.h"
#include "transform/edit/builder.h"
#include "transform/edit/prune.h"

enum {
  /* Of the instructions behind a condition that the cold path computes for itself. */
  MAX_CLONE_DEPTH = 8,
};

typedef SR_VECTOR(LLVMValueRef) value_list;

/* A check on addresses, and a freeze that holds on to its fast condition until the copy is made. */
typedef struct {
  LLVMValueRef branch, holder;
  bool passes_if;
  sr_id copy; /* the position of its block among those copied, or SR_NONE */
} rewritten_check;

typedef struct {
  const sr_graph *graph;
  LLVMBuilderRef builder;
  sr_block_list copied;
  value_list gates, loose;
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
    if (settled->at[i].node == id) return sr_number(out->graph, 1, settled->at[i].truth);
  if ((node->op != SR_AND && node->op != SR_OR && node->op != SR_XOR) || depth == MAX_CLONE_DEPTH)
    return NULL;
  LLVMValueRef parts[2];
  for (unsigned i = 0; i < 2; i++)
    parts[i] = build_rest(out, settled, node->operands[i], depth + 1);
  if (!parts[0] && !parts[1]) return NULL;
  for (unsigned i = 0; i < 2; i++)
    if (!parts[i]) parts[i] = LLVMGetOperand(node->value, i);
  if (node->op == SR_AND) return sr_build_both(out->builder, parts[0], parts[1]);
  if (node->op == SR_OR) return sr_build_either(out->builder, parts[0], parts[1]);
  for (unsigned i = 0; i < 2; i++)
    if (LLVMIsNull(parts[i])) return parts[!i];
  return LLVMBuildXor(out->builder, parts[0], parts[1], "");
}

static bool is_part_of_test(const sr_graph *graph, sr_id id) {
  const sr_node *node = sr_node_at(graph, id);
  if (node->in_pair || node->is_pointer || !LLVMIsAInstruction(node->value)) return false;
  if (node->op == SR_AND || node->op == SR_OR || node->op == SR_XOR)
    return node->width == 1 || sr_is_address_or_sum(graph, node->operands[0]);
  return sr_is_comparison(node->op) || sr_is_address_or_sum(graph, id) ||
         (node->op == SR_SHL && sr_has_fixed_amount(graph, node));
}

/* The cold path gets a condition of its own, so that the fast one computes nothing for it. */
static LLVMValueRef build_own(writer *out, sr_map *made, LLVMValueRef value, unsigned depth) {
  sr_id id = sr_node_of(out->graph, value);
  if (id == SR_NONE || depth == MAX_CLONE_DEPTH || !is_part_of_test(out->graph, id)) return value;
  if (sr_map_get(made, id) < out->loose.count) return out->loose.at[sr_map_get(made, id)];
  LLVMValueRef clone = LLVMInstructionClone(value);
  for (int i = 0; i < LLVMGetNumOperands(value); i++)
    LLVMSetOperand(clone, i, build_own(out, made, LLVMGetOperand(value, i), depth + 1));
  LLVMInsertIntoBuilder(out->builder, clone);
  sr_map_put(out->graph->arena, made, id, out->loose.count);
  SR_PUSH(out->graph->arena, out->loose, clone);
  return clone;
}

/* Leaves a gate whose two sides both lead to the terminator, in a block that is returned. */
static LLVMBasicBlockRef add_gate(writer *out, LLVMBasicBlockRef head,
                                  const sr_screened_block *plan) {
  LLVMBasicBlockRef tail = sr_llvm_split_terminator(head);
  LLVMValueRef jump = LLVMGetBasicBlockTerminator(head);
  LLVMPositionBuilderBefore(out->builder, jump);
  LLVMValueRef passes = sr_number(out->graph, 1, true);
  for (uint32_t i = plan->screens.count; i-- > 0;)
    passes = sr_build_both(out->builder, passes, build_screen(out, plan->screens.at[i]));
  SR_PUSH(out->graph->arena, out->gates, LLVMBuildCondBr(out->builder, passes, tail, tail));
  LLVMInstructionEraseFromParent(jump);
  return tail;
}

static void prepare_block(writer *out, LLVMBasicBlockRef block, const sr_screened_block *plan) {
  sr_arena *arena = out->graph->arena;
  if (plan->is_copied) SR_PUSH(arena, out->copied, block);
  if (plan->screens.count) {
    LLVMBasicBlockRef tail = add_gate(out, block, plan);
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
    check.holder = LLVMBuildFreeze(out->builder, rest, "");
    if (is_copied) LLVMSetCondition(check.branch, build_own(out, &(sr_map){0}, old, 0));
    SR_PUSH(arena, out->loose, old);
  }
  SR_PUSH(arena, out->checks, check);
}

/* A gate in a copy goes the same way on both sides. */
static void clean_copy(writer *out, LLVMBasicBlockRef copy) {
  LLVMValueRef last = LLVMGetBasicBlockTerminator(copy);
  if (LLVMIsABranchInst(last) && LLVMIsConditional(last) &&
      LLVMGetSuccessor(last, 0) == LLVMGetSuccessor(last, 1))
    LLVMSetCondition(last, sr_number(out->graph, 1, true));
  for (LLVMValueRef at = LLVMGetFirstInstruction(copy); at; at = LLVMGetNextInstruction(at))
    if (!LLVMGetFirstUse(at)) SR_PUSH(out->graph->arena, out->loose, at);
}

static void delete_loose(writer *out) {
  sr_llvm_delete_dead(out->loose.at, out->loose.count);
  out->loose.count = 0;
}

static bool write_plan(writer *out, const sr_screened_block *plan) {
  const sr_graph *graph = out->graph;
  for (uint32_t i = 0; i < graph->cfg.order.count; i++)
    prepare_block(out, graph->blocks[graph->cfg.order.at[i]].ref, &plan[graph->cfg.order.at[i]]);
  bool changed = out->loose.count || out->gates.count;
  delete_loose(out);
  LLVMBasicBlockRef *copies = SR_NEW(graph->arena, LLVMBasicBlockRef, out->copied.count);
  sr_llvm_add_detours(out->copied.at, copies, out->copied.count, out->gates.at, out->gates.count);
  for (uint32_t i = 0; i < out->copied.count; i++) clean_copy(out, copies[i]);
  for (uint32_t i = 0; i < out->checks.count; i++) {
    rewritten_check check = out->checks.at[i];
    if (!check.holder) continue;
    SR_PUSH(graph->arena, out->loose, LLVMGetCondition(check.branch));
    SR_PUSH(graph->arena, out->loose, check.holder);
    LLVMSetCondition(check.branch, LLVMGetOperand(check.holder, 0));
  }
  delete_loose(out);
  for (uint32_t i = 0; i < out->checks.count; i++) {
    rewritten_check check = out->checks.at[i];
    changed |= sr_branch_on_parts(check.branch, check.passes_if, SR_SPLIT_ALL);
    if (check.copy == SR_NONE) continue;
    LLVMValueRef exact = LLVMGetBasicBlockTerminator(copies[check.copy]);
    sr_set_metadata(exact, SR_SLOW_METADATA);
    sr_branch_on_parts(exact, check.passes_if, SR_SPLIT_ALL);
  }
  for (uint32_t i = 0; i < out->gates.count; i++)
    sr_branch_on_parts(out->gates.at[i], true, SR_SPLIT_ALL);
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
    if (LLVMIsAUnreachableInst(LLVMGetNextInstruction(walk.failure)))
      *changed |= sr_branch_on_parts(walk.terminator, walk.next == 2, SR_SPLIT_SELECTS);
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
