#include "ir/checks.h"

#include "bridge/bridge.h"
#include "ir/calls.h"

enum {
  /* A failure path is short: so many blocks, and so many instructions after its call. */
  MAX_FAILURE_BLOCKS = 6,
  MAX_FAILURE_TAIL = 4,
};

static LLVMValueRef last_call(LLVMBasicBlockRef block) {
  LLVMValueRef at = LLVMGetLastInstruction(block);
  for (unsigned i = 0; at && i < MAX_FAILURE_TAIL; i++, at = LLVMGetPreviousInstruction(at))
    if (sr_is_call(at)) return at;
  return NULL;
}

/* Follows unconditional branches and the normal edges of invokes to an `unreachable`. */
static LLVMValueRef fatal_call(LLVMBasicBlockRef block) {
  LLVMValueRef invoke = NULL;
  for (unsigned i = 0; i < MAX_FAILURE_BLOCKS; i++) {
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(block);
    LLVMOpcode opcode = LLVMGetInstructionOpcode(terminator);
    if (opcode == LLVMUnreachable) {
      LLVMValueRef call = last_call(block);
      return call ? call : invoke;
    }
    if (opcode == LLVMInvoke)
      invoke = terminator;
    else if (opcode != LLVMBr || LLVMIsConditional(terminator))
      return NULL;
    block = LLVMGetSuccessor(terminator, 0);
  }
  return NULL;
}

static bool calls_name_with(LLVMValueRef call, const char *prefix) {
  size_t length;
  const char *name = LLVMGetValueName2(LLVMGetCalledValue(call), &length);
  return LLVMIsAFunction(LLVMGetCalledValue(call)) && length >= strlen(prefix) &&
         !memcmp(name, prefix, strlen(prefix));
}

bool sr_calls_runtime_handler(LLVMValueRef instruction) {
  return sr_is_call(instruction) && calls_name_with(instruction, "__ubsan_handle_") &&
         LLVMIsDeclaration(LLVMGetCalledValue(instruction));
}

/* Sanitizers mark their own calls, but LLVM drops the mark when it merges two. The hooks for
 * coverage and statistics have it too, and report no failure. `cold` is no sign of a handler: a
 * profile puts it on any function that is rarely called. */
static bool is_handler(LLVMValueRef call) {
  static const char *const runtimes[] = {"__ubsan_handle_", "__asan_report_", "__msan_warning"};
  for (size_t i = 0; i < SR_COUNT(runtimes); i++)
    if (calls_name_with(call, runtimes[i])) return true;
  return sr_has_metadata(call, "nosanitize") && !calls_name_with(call, "__sanitizer_");
}

/* A block that ends in a call of a sanitizer's handler, and goes on. */
static LLVMValueRef handler_call(LLVMBasicBlockRef block) {
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(block);
  LLVMValueRef call = LLVMGetPreviousInstruction(terminator);
  if (!call || LLVMGetNumSuccessors(terminator) > 1) return NULL;
  call = last_call(block);
  if (!call || LLVMIsAIntrinsicInst(call) || LLVMGetFirstUse(call) ||
      LLVMGetNextUse(LLVMGetFirstUse(LLVMBasicBlockAsValue(block))))
    return NULL;
  return is_handler(call) ? call : NULL;
}

LLVMValueRef sr_failure_call(LLVMValueRef terminator, unsigned successor) {
  LLVMBasicBlockRef block = LLVMGetSuccessor(terminator, successor);
  LLVMValueRef call = fatal_call(block);
  return call ? call : handler_call(block);
}

bool sr_next_failure(LLVMValueRef function, sr_failure_walk *walk) {
  LLVMBasicBlockRef at = walk->terminator ? LLVMGetInstructionParent(walk->terminator)
                                          : LLVMGetFirstBasicBlock(function);
  for (; at; at = LLVMGetNextBasicBlock(at), walk->next = 0) {
    walk->terminator = LLVMGetBasicBlockTerminator(at);
    unsigned count =
        LLVMIsAInvokeInst(walk->terminator) ? 0 : LLVMGetNumSuccessors(walk->terminator);
    while (count > 1 && walk->next < count) {
      walk->failure = sr_failure_call(walk->terminator, walk->next++);
      if (walk->failure) return true;
    }
  }
  return false;
}

static bool find_check(const sr_graph *graph, sr_id block, sr_check *check) {
  LLVMValueRef branch = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  if (!LLVMIsABranchInst(branch)) return false;
  LLVMValueRef calls[2] = {sr_failure_call(branch, 0), sr_failure_call(branch, 1)};
  if (!calls[0] && !calls[1]) return false;
  /* Where neither side returns, the failure is the cold one, or else the one that stops at once. */
  unsigned failing = calls[0] ? 0 : 1;
  if (calls[0] && calls[1]) {
    bool cold[2] = {sr_llvm_call_has(calls[0], "cold"), sr_llvm_call_has(calls[1], "cold")};
    LLVMValueRef first = LLVMGetFirstInstruction(LLVMGetSuccessor(branch, 1));
    if (sr_is_empty_asm(first)) first = LLVMGetNextInstruction(first);
    bool second_fails = cold[0] != cold[1] ? cold[1] : first == calls[1];
    failing = second_fails ? 1 : 0;
  }
  sr_id condition = sr_node_of(graph, LLVMGetCondition(branch));
  *check = (sr_check){branch, calls[failing], block, condition, failing == 1, calls[0] && calls[1]};
  return condition != SR_NONE;
}

bool sr_check_at(const sr_graph *graph, sr_id block, sr_check *check) {
  if (graph->cfg.successors[block].count != 2) return false;
  sr_check **known = &graph->blocks[block].check;
  if (!*known) {
    *known = SR_NEW(graph->arena, sr_check, 1);
    if (!find_check(graph, block, *known)) (*known)->branch = NULL;
  }
  *check = **known;
  return check->branch;
}

bool sr_is_handler_block(const sr_graph *graph, sr_id block) {
  sr_check check;
  return graph->cfg.predecessors[block].count == 1 &&
         sr_check_at(graph, graph->cfg.predecessors[block].at[0], &check) &&
         LLVMGetInstructionParent(check.failure) == graph->blocks[block].ref;
}
