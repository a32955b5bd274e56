#include "plugin/history.h"

#include "ir/build.h"
#include "ir/calls.h"
#include "ir/checks.h"

/* LLVM's loop passes move a loop's test to its end, where few loops have it in the source. */
enum { TESTS_FIRST = 1, TESTS_LAST = 2 };

sr_history *sr_new_history(void) {
  sr_keep_freed_pages();
  sr_arena arena = {0};
  sr_history *history = SR_NEW(&arena, sr_history, 1);
  history->failed_goals.arena = arena;
  return history;
}

void sr_free_history(sr_history *history) {
  sr_arena arena = history->failed_goals.arena;
  sr_arena_free(&arena);
}

void sr_expect_early_run(sr_history *history) { history->has_early_run = true; }

static uint64_t key_of(LLVMValueRef function) {
  size_t length;
  const char *name = LLVMGetValueName2(function, &length);
  uint64_t key = 0;
  for (size_t i = 0; i < length; i++) key = sr_mix(key, (unsigned char)name[i]);
  return key;
}

static bool ends_in_exit_test(const sr_graph *graph, sr_id loop, sr_id block) {
  LLVMValueRef branch = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  for (unsigned i = 0; LLVMIsABranchInst(branch) && i < LLVMGetNumSuccessors(branch); i++)
    if (!sr_loop_contains(&graph->loops, loop, sr_block_of(graph, LLVMGetSuccessor(branch, i))))
      return !sr_failure_call(branch, i);
  return false;
}

static unsigned kind_of(const sr_graph *graph, sr_id loop) {
  sr_span sources = graph->cfg.predecessors[graph->loops.at[loop].header];
  for (uint32_t i = 0; i < sources.count; i++) {
    if (sr_loop_contains(&graph->loops, loop, sources.at[i]) &&
        !ends_in_exit_test(graph, loop, sources.at[i]))
      return TESTS_FIRST;
  }
  return TESTS_LAST;
}

void sr_note_own_loops(sr_history *history, LLVMModuleRef module) {
  LLVMValueRef at = LLVMGetFirstFunction(module);
  while (at && !sr_has_checks(at)) at = LLVMGetNextFunction(at);
  if (!at) return;
  sr_arena scratch = {0};
  for (at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at)) {
    if (LLVMIsDeclaration(at)) continue;
    unsigned kinds = 0;
    if (LLVMGetFirstBasicBlock(at) != LLVMGetLastBasicBlock(at)) {
      const sr_graph *graph = sr_graph_build_flow(&scratch, at);
      for (sr_id loop = 0; loop < graph->loops.count; loop += graph->loops.at[loop].size)
        kinds |= kind_of(graph, loop);
      sr_arena_rewind(&scratch, (sr_checkpoint){0});
    }
    sr_map_put(&history->failed_goals.arena, &history->own_loops, key_of(at), kinds);
    if (kinds && sr_llvm_function_has(at, "alwaysinline")) history->forced_loops |= kinds;
  }
  sr_arena_free(&scratch);
}

const bool *sr_find_fresh_nodes(const sr_history *history, const sr_graph *graph) {
  sr_id own = sr_map_get(&history->own_loops, key_of(graph->function));
  if (graph->nodes.count <= SR_SMALL_FUNCTION || own == SR_NONE) return NULL;
  own |= history->forced_loops;
  if (own & TESTS_LAST) return NULL;
  bool *is_inlined = SR_NEW(graph->arena, bool, graph->loops.count);
  for (sr_id loop = 0; loop < graph->loops.count; loop++) {
    sr_id parent = graph->loops.at[loop].parent;
    is_inlined[loop] =
        parent == SR_NONE ? !own || kind_of(graph, loop) == TESTS_LAST : is_inlined[parent];
  }
  bool *fresh = SR_NEW(graph->arena, bool, graph->nodes.count);
  for (sr_id id = 0; id < graph->nodes.count; id++) {
    sr_id loop = graph->loops.innermost[sr_node_at(graph, id)->block];
    fresh[id] = loop == SR_NONE || !is_inlined[loop];
  }
  return fresh;
}

static bool is_lowered_late(LLVMValueRef function) {
  static const char *const names[] = {"llvm.is.constant", "llvm.objectsize"};
  unsigned id = LLVMGetIntrinsicID(function);
  for (size_t i = 0; id && i < SR_COUNT(names); i++)
    if (id == LLVMLookupIntrinsicID(names[i], strlen(names[i]))) return true;
  return false;
}

void sr_note_unlowered(sr_history *history, LLVMModuleRef module) {
  for (LLVMValueRef at = LLVMGetFirstFunction(module); at; at = LLVMGetNextFunction(at)) {
    if (!is_lowered_late(at)) continue;
    for (LLVMUseRef use = LLVMGetFirstUse(at); use; use = LLVMGetNextUse(use))
      if (sr_is_call(LLVMGetUser(use)))
        sr_map_put(&history->failed_goals.arena, &history->unlowered,
                   key_of(sr_function_of(LLVMGetUser(use))), 1);
  }
}

bool sr_was_unlowered(const sr_history *history, LLVMValueRef function) {
  return history->unlowered.count && sr_map_get(&history->unlowered, key_of(function)) != SR_NONE;
}

void sr_set_pending_shields(sr_history *history, LLVMValueRef function, unsigned kinds) {
  sr_map_put(&history->failed_goals.arena, &history->shields, key_of(function), kinds);
}

unsigned sr_pending_shields(const sr_history *history, LLVMValueRef function) {
  sr_id kinds = history->shields.count ? sr_map_get(&history->shields, key_of(function)) : SR_NONE;
  return kinds == SR_NONE ? 0 : kinds;
}
