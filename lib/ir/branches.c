#include "ir/branches.h"

#include "bridge/bridge.h"
#include "ir/calls.h"
#include "ir/checks.h"

enum {
  /* A side that gives up has so few instructions, phis apart. */
  MAX_EXIT_SIZE = 8,
  /* So many jumps to a block are looked at, to see whether a loop starts there. */
  MAX_PREDECESSORS = 4,
  /* Nodes under one side of a comparison, by recursion. What lies deeper is not looked at. */
  MAX_INPUTS = 24,
};

/* The shape of a branch. */

/* What the first few instructions on one side of a branch do. */
typedef struct {
  bool calls, accesses_memory;
  bool returns;
  bool ends_after_call; /* the block of a call ends among them */
} side_summary;

/* The one block that follows a terminator, or null. A check may count as a jump that passes it. */
static LLVMBasicBlockRef sole_successor(LLVMValueRef terminator, bool through_checks) {
  if (!LLVMIsABranchInst(terminator)) return NULL;
  if (!LLVMIsConditional(terminator)) return LLVMGetSuccessor(terminator, 0);
  if (!through_checks) return NULL;
  if (sr_failure_call(terminator, 1)) return LLVMGetSuccessor(terminator, 0);
  return sr_failure_call(terminator, 0) ? LLVMGetSuccessor(terminator, 1) : NULL;
}

static side_summary summarise_side(LLVMBasicBlockRef block, bool through_checks) {
  side_summary side = {0};
  LLVMValueRef at = LLVMGetFirstInstruction(block);
  for (unsigned size = 0; size < MAX_EXIT_SIZE; size++) {
    while (LLVMIsAPHINode(at)) at = LLVMGetNextInstruction(at);
    side.calls |= sr_is_call(at) && !LLVMIsAIntrinsicInst(at);
    side.accesses_memory |= LLVMIsALoadInst(at) || LLVMIsAStoreInst(at);
    if (!LLVMIsATerminatorInst(at)) {
      at = LLVMGetNextInstruction(at);
      continue;
    }
    side.returns = LLVMIsAReturnInst(at) != NULL;
    side.ends_after_call = side.calls;
    LLVMBasicBlockRef next = side.calls ? NULL : sole_successor(at, through_checks);
    if (!next) break;
    at = LLVMGetFirstInstruction(next);
  }
  return side;
}

/* Whether a side soon returns, or makes a call as if to report an error. */
static bool gives_up(LLVMBasicBlockRef block) {
  side_summary side = summarise_side(block, false);
  return side.returns || side.ends_after_call;
}

/* Whether a side only computes the function's result, checks apart. */
static bool only_computes(LLVMBasicBlockRef block) {
  side_summary side = summarise_side(block, true);
  return side.returns && !side.calls && !side.accesses_memory;
}

/* Flags, tags, results and null pointers are tested for equality with a constant. */
static bool compares_numbers(LLVMValueRef condition, unsigned depth) {
  if (!LLVMIsAInstruction(condition)) return false;
  switch (LLVMGetInstructionOpcode(condition)) {
  case LLVMFCmp: return true;
  case LLVMExtractValue: return LLVMIsAIntrinsicInst(LLVMGetOperand(condition, 0));
  case LLVMICmp: {
    LLVMIntPredicate predicate = LLVMGetICmpPredicate(condition);
    return (predicate != LLVMIntEQ && predicate != LLVMIntNE) ||
           !LLVMIsAConstant(LLVMGetOperand(condition, 1));
  }
  case LLVMAnd:
  case LLVMOr:
  case LLVMXor:
  case LLVMSelect:
    for (int i = 0; depth < SR_MAX_CONDITION_DEPTH && i < LLVMGetNumOperands(condition); i++)
      if (compares_numbers(LLVMGetOperand(condition, i), depth + 1)) return true;
    return false;
  default: return false;
  }
}

/* Whether a value is a phi of the block, or a step from one. */
static bool counts_in(LLVMValueRef value, LLVMBasicBlockRef block) {
  if (LLVMIsABinaryOperator(value) || LLVMIsAGetElementPtrInst(value))
    value = LLVMGetOperand(value, 0);
  return LLVMIsAPHINode(value) && LLVMGetInstructionParent(value) == block;
}

/* Whether some part of a condition compares a counter of the block. */
static bool tests_counter_of(LLVMValueRef test, LLVMBasicBlockRef block, unsigned depth) {
  if (LLVMIsAICmpInst(test))
    return counts_in(LLVMGetOperand(test, 0), block) || counts_in(LLVMGetOperand(test, 1), block);
  bool has_parts = LLVMIsABinaryOperator(test) || LLVMIsASelectInst(test);
  for (int i = 0; has_parts && depth < SR_MAX_CONDITION_DEPTH && i < LLVMGetNumOperands(test); i++)
    if (tests_counter_of(LLVMGetOperand(test, i), block, depth + 1)) return true;
  return false;
}

/* A loop's own test goes back to the phi that it reads. */
static bool closes_loop(LLVMValueRef branch) {
  for (unsigned i = 0; i < 2; i++)
    if (tests_counter_of(LLVMGetCondition(branch), LLVMGetSuccessor(branch, i), 0)) return true;
  return sr_has_metadata(branch, "llvm.loop");
}

/* Where a block jumps to if it has no choice; else the block. */
static LLVMBasicBlockRef next_block(LLVMBasicBlockRef block) {
  LLVMBasicBlockRef next = sole_successor(LLVMGetBasicBlockTerminator(block), false);
  return next ? next : block;
}

/* Whether a loop that starts at `header` ends at `end`. */
static bool is_loop_between(LLVMBasicBlockRef header, LLVMBasicBlockRef end) {
  LLVMUseRef use = LLVMGetFirstUse(LLVMBasicBlockAsValue(header));
  for (unsigned seen = 0; use && seen < MAX_PREDECESSORS; use = LLVMGetNextUse(use), seen++) {
    LLVMValueRef latch = LLVMGetUser(use);
    if (!LLVMIsABranchInst(latch) || !LLVMIsConditional(latch) || !closes_loop(latch)) continue;
    LLVMBasicBlockRef after = LLVMGetSuccessor(latch, LLVMGetSuccessor(latch, 0) == header ? 1 : 0);
    if (after == end || next_block(after) == end) return true;
  }
  return false;
}

/* The copy of a loop's own test that skips it. It runs once, and LLVM counts the trips by it. */
static bool skips_loop(LLVMValueRef branch) {
  for (unsigned i = 0; i < 2; i++) {
    LLVMBasicBlockRef in = LLVMGetSuccessor(branch, i), end = LLVMGetSuccessor(branch, 1 - i);
    if (is_loop_between(in, end) || is_loop_between(next_block(in), end)) return true;
  }
  return false;
}

unsigned sr_usual_outcomes(LLVMValueRef terminator) {
  if (!LLVMIsABranchInst(terminator) || !LLVMIsConditional(terminator) ||
      !compares_numbers(LLVMGetCondition(terminator), 0))
    return 0;
  enum { IF_FALSE = 1, IF_TRUE = 2 };
  unsigned usual = (gives_up(LLVMGetSuccessor(terminator, 0)) ? IF_FALSE : 0) |
                   (gives_up(LLVMGetSuccessor(terminator, 1)) ? IF_TRUE : 0);
  if (!usual || closes_loop(terminator) || skips_loop(terminator)) return 0;
  if (only_computes(LLVMGetSuccessor(terminator, 0)) &&
      only_computes(LLVMGetSuccessor(terminator, 1)))
    return 0;
  return sr_failure_call(terminator, 0) || sr_failure_call(terminator, 1) ? 0 : usual;
}

bool sr_has_defensive_branches(LLVMValueRef function) {
  for (LLVMBasicBlockRef at = LLVMGetFirstBasicBlock(function); at; at = LLVMGetNextBasicBlock(at))
    if (sr_usual_outcomes(LLVMGetBasicBlockTerminator(at))) return true;
  return false;
}

/* The inputs of its comparisons. */

/* An input is free if nothing bounds it: no operand, no declared range and no fact. */
typedef struct {
  sr_id at[MAX_INPUTS];
  bool is_free[MAX_INPUTS];
  unsigned count;
} inputs;

static bool has_input(const inputs *side, sr_id id) {
  for (unsigned i = 0; i < side->count; i++)
    if (side->at[i] == id) return true;
  return false;
}

/* Whether an operation leaves a free operand free. A mask, a division or a minimum does not. */
static bool keeps_free(const sr_node *node) {
  return node->op == SR_PHI || sr_is_cast(node->op) || sr_is_add_sub_mul(node->op) ||
         node->op == SR_SHL;
}

static void add_inputs(const sr_essa *essa, sr_id id, sr_id point, bool is_free, inputs *side) {
  const sr_graph *graph = essa->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (node->op == SR_CONSTANT || side->count == MAX_INPUTS || has_input(side, id)) return;
  is_free = is_free && !node->declared && sr_mention_at(essa, id, point) == id;
  side->is_free[side->count] = is_free && !node->operand_count;
  side->at[side->count++] = id;
  for (uint32_t i = 0; i < node->operand_count; i++)
    add_inputs(essa, node->operands[i],
               node->op == SR_PHI ? graph->blocks[node->block].edge_points[i] : point,
               is_free && keeps_free(node), side);
}

static bool has_free_input(const inputs *side, const inputs *other) {
  for (unsigned i = 0; i < side->count; i++)
    if (side->is_free[i] && !has_input(other, side->at[i])) return true;
  return false;
}

static bool is_related(const sr_essa *essa, sr_id id, sr_id point, unsigned depth) {
  sr_id parts[2];
  sr_op logic = depth < SR_MAX_CONDITION_DEPTH ? sr_logic_of(essa->graph, id, parts) : SR_OPAQUE;
  if (logic != SR_OPAQUE)
    return is_related(essa, parts[0], point, depth + 1) ||
           (logic != SR_XOR && is_related(essa, parts[1], point, depth + 1));
  const sr_node *test = sr_node_at(essa->graph, id);
  if (!sr_is_comparison(test->op)) return test->op == SR_FCMP || sr_is_overflow_test(test->op);
  inputs left = {.count = 0};
  inputs right = {.count = 0};
  add_inputs(essa, test->operands[0], point, true, &left);
  add_inputs(essa, test->operands[1], point, true, &right);
  return !has_free_input(&left, &right) && !has_free_input(&right, &left);
}

bool sr_compares_related_values(const sr_essa *essa, sr_id condition, sr_id point) {
  return is_related(essa, condition, point, 0);
}
