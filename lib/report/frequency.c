#include "report/frequency.h"

#include "report/positions.h"

static uint64_t key_of(const sr_graph *graph, LLVMMetadataRef position) {
  return sr_position_hash(sr_user_position(graph->arena, position));
}

sr_map sr_find_loops_of_accesses(const sr_graph *graph) {
  sr_map loops = {0};
  for (sr_id block = 0; block < graph->cfg.count; block++) {
    sr_id loop = graph->loops.innermost[block];
    if (loop == SR_NONE) continue;
    for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[block].ref); at;
         at = LLVMGetNextInstruction(at)) {
      bool is_access = LLVMIsALoadInst(at) || LLVMIsAStoreInst(at) || LLVMIsAGetElementPtrInst(at);
      if (!is_access || !sr_position_of(at)) continue;
      uint64_t key = key_of(graph, sr_position_of(at));
      sr_id known = sr_map_get(&loops, key);
      if (known == SR_NONE || graph->loops.at[known].depth < graph->loops.at[loop].depth)
        sr_map_put(graph->arena, &loops, key, loop);
    }
  }
  return loops;
}

/* A check has the position of its access, and keeps it when LLVM takes it out of their loop. */
static bool runs_before_its_loop(const sr_graph *graph, const sr_map *access_loops,
                                 const sr_site *site) {
  sr_id id = site->position ? sr_map_get(access_loops, key_of(graph, site->position)) : SR_NONE;
  if (id == SR_NONE) return false;
  const sr_loop *loop = &graph->loops.at[id];
  return loop->depth > site->loop_depth &&
         sr_dominates(&graph->dominators, site->block, loop->header);
}

static bool is_invariant(const sr_graph *graph, const sr_site *site) {
  sr_id loop = graph->loops.innermost[site->block];
  if (loop == SR_NONE || !site->needs.count) return false;
  for (uint32_t i = 0; i < site->needs.count; i++)
    if (sr_loop_contains(&graph->loops, loop, sr_node_at(graph, site->needs.at[i].node)->block))
      return false;
  return true;
}

const char *sr_frequency_text(const sr_graph *graph, const sr_map *access_loops,
                              const sr_site *site) {
  /* A site shows one of its copies, and another may differ. */
  if (site->is_slow || site->copies > 1) return "";
  if (runs_before_its_loop(graph, access_loops, site)) return "it runs before the loop, not in it";
  return is_invariant(graph, site) ? "it is the same in every iteration" : "";
}
