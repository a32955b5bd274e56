#include "analysis/guards/region.h"

#include "ir/checks.h"
#include "ir/effects.h"

sr_region sr_loop_region(sr_analysis *analysis, sr_host *host, sr_id loop) {
  const sr_graph *graph = analysis->graph;
  sr_id header = graph->loops.at[loop].header;
  return (sr_region){.analysis = analysis,
                     .host = host,
                     .machine = sr_machine_of(analysis->graph->function),
                     .loop = loop,
                     .blocks = graph->loops.at[loop].blocks,
                     .before = graph->dominators.parent[header],
                     .point = graph->blocks[header].entry_point};
}

sr_region sr_run_region(sr_analysis *analysis, sr_host *host, sr_span blocks) {
  return (sr_region){.analysis = analysis,
                     .host = host,
                     .machine = sr_machine_of(analysis->graph->function),
                     .loop = SR_NONE,
                     .blocks = blocks,
                     .before = blocks.at[0],
                     .point = analysis->graph->blocks[blocks.at[0]].exit_point};
}

bool sr_precedes_region(const sr_region *region, sr_id id) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  return sr_dominates(&graph->dominators, node->block, region->before) &&
         !sr_may_have_unwound(graph, node, region->blocks.at[0]);
}

bool sr_region_has_block(const sr_region *region, sr_id block) {
  const sr_graph *graph = region->analysis->graph;
  if (region->loop != SR_NONE)
    return sr_loop_contains(&graph->loops, region->loop, block) &&
           sr_ids_find(&region->left_out, block) == SR_NONE;
  return block != region->before && sr_dominates(&graph->dominators, region->before, block) &&
         sr_dominates(&graph->dominators, block, region->blocks.at[region->blocks.count - 1]);
}

sr_id sr_successor_if(const sr_graph *graph, sr_id block, bool truth) {
  LLVMValueRef branch = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  return sr_block_of(graph, LLVMGetSuccessor(branch, truth ? 0 : 1));
}

sr_id sr_first_input(const sr_graph *graph, const sr_node *phi) {
  sr_id source = graph->cfg.predecessors[phi->block].at[0];
  bool is_back_edge = sr_dominates(&graph->dominators, phi->block, source);
  return phi->operands[is_back_edge ? 1 : 0];
}

sr_id sr_staying_successor(const sr_region *region, sr_id block) {
  const sr_graph *graph = region->analysis->graph;
  LLVMValueRef branch = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  sr_check check;
  if (!LLVMIsABranchInst(branch) || graph->cfg.successors[block].count != 2 ||
      sr_check_at(graph, block, &check))
    return SR_NONE;
  bool stays[2];
  for (unsigned i = 0; i < 2; i++)
    stays[i] = sr_loop_contains(&graph->loops, region->loop,
                                sr_block_of(graph, LLVMGetSuccessor(branch, i)));
  if (stays[0] == stays[1]) return SR_NONE;
  return stays[0] ? 0 : 1;
}

bool sr_is_inner_test(const sr_region *region, const sr_fact *fact, sr_test_kinds kinds) {
  const sr_graph *graph = region->analysis->graph;
  sr_check check;
  if (region->loop == SR_NONE || fact->to == SR_NONE || fact->excludes || fact->value_count != 1 ||
      !sr_region_has_block(region, fact->from) || sr_check_at(graph, fact->from, &check))
    return false;
  sr_span successors = graph->cfg.successors[fact->from];
  for (uint32_t i = 0; kinds == SR_WITHOUT_EXITS && i < successors.count; i++)
    if (!sr_loop_contains(&graph->loops, graph->loops.innermost[fact->from], successors.at[i]))
      return false;
  return true;
}

static void find_writers(sr_region *region) {
  region->knows_writers = true;
  /* A run starts only at the end of its first block. */
  uint32_t first = region->loop == SR_NONE ? 1 : 0;
  for (uint32_t i = first; i < region->blocks.count; i++) {
    LLVMBasicBlockRef block = region->analysis->graph->blocks[region->blocks.at[i]].ref;
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
      if (sr_writes_program_memory(at)) SR_PUSH(&region->analysis->arena, region->writers, at);
  }
}

/* Of two instructions in a run. */
static bool comes_before(const sr_region *region, LLVMValueRef first, LLVMValueRef second) {
  const sr_graph *graph = region->analysis->graph;
  sr_id a = sr_block_of(graph, LLVMGetInstructionParent(first));
  sr_id b = sr_block_of(graph, LLVMGetInstructionParent(second));
  return a == b ? sr_llvm_comes_before(first, second) : sr_dominates(&graph->dominators, a, b);
}

/* An alias scope may last for one iteration only. */
static bool may_change(const sr_region *region, LLVMValueRef writer, LLVMValueRef load) {
  LLVMModuleRef module = LLVMGetGlobalParent(region->analysis->graph->function);
  sr_read read = {LLVMGetOperand(load, 0), sr_llvm_store_size(module, LLVMTypeOf(load)), load,
                  .in_scope = false};
  return sr_may_change(region->host, writer, read);
}

sr_ids sr_clobbers_of(sr_region *region, sr_id load) {
  sr_arena *arena = &region->analysis->arena;
  sr_id known = sr_map_get(&region->clobbered, load);
  if (known < region->clobbers.count) return region->clobbers.at[known];
  LLVMValueRef read = sr_node_at(region->analysis->graph, load)->value;
  sr_ids found = {0};
  if (!region->knows_writers) find_writers(region);
  for (uint32_t i = 0; i < region->writers.count && found.count <= SR_MAX_MISSED_STORES; i++) {
    LLVMValueRef writer = region->writers.at[i];
    if (region->loop == SR_NONE && !comes_before(region, writer, read)) break;
    if (sr_spend(region->analysis, 1) && !may_change(region, writer, read)) continue;
    SR_PUSH(arena, found, i);
    if (!LLVMIsAStoreInst(writer)) break;
  }
  sr_map_put(arena, &region->clobbered, load, region->clobbers.count);
  SR_PUSH(arena, region->clobbers, found);
  return found;
}

bool sr_is_invariant_test(const sr_region *region, sr_id id) {
  const sr_node *node = sr_node_at(region->analysis->graph, id);
  return node->width == 1 &&
         (sr_precedes_region(region, id) ||
          (sr_is_comparison(node->op) && sr_precedes_region(region, node->operands[0]) &&
           sr_precedes_region(region, node->operands[1])));
}

bool sr_runs_each_iteration(const sr_graph *graph, sr_id block) {
  sr_id loop = graph->loops.innermost[block];
  sr_span sources = graph->cfg.predecessors[graph->loops.at[loop].header];
  for (uint32_t i = 0; i < sources.count; i++)
    if (sr_loop_contains(&graph->loops, loop, sources.at[i]) &&
        !sr_dominates(&graph->dominators, block, sources.at[i]))
      return false;
  return true;
}
