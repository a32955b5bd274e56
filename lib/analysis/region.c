#include "analysis/region.h"

#include "ir/checks.h"

enum { VARIES, STEADY };

sr_region sr_loop_region(sr_analysis *analysis, sr_host *host, sr_id loop) {
  const sr_graph *graph = analysis->graph;
  sr_id header = graph->loops.at[loop].header;
  return (sr_region){.analysis = analysis,
                     .host = host,
                     .loop = loop,
                     .blocks = graph->loops.at[loop].blocks,
                     .before = graph->dominators.parent[header],
                     .point = graph->blocks[header].entry_point};
}

sr_region sr_run_region(sr_analysis *analysis, sr_host *host, sr_span blocks) {
  return (sr_region){.analysis = analysis,
                     .host = host,
                     .loop = SR_NONE,
                     .blocks = blocks,
                     .before = blocks.at[0],
                     .point = analysis->graph->blocks[blocks.at[0]].exit_point};
}

bool sr_precedes_region(const sr_region *region, sr_id node) {
  const sr_graph *graph = region->analysis->graph;
  return sr_dominates(&graph->dominators, sr_node_at(graph, node)->block, region->before);
}

static bool is_inside(const sr_region *region, sr_id block) {
  const sr_graph *graph = region->analysis->graph;
  if (region->loop != SR_NONE) return sr_loop_contains(&graph->loops, region->loop, block);
  return block != region->before && sr_dominates(&graph->dominators, region->before, block) &&
         sr_dominates(&graph->dominators, block, region->blocks.at[region->blocks.count - 1]);
}

bool sr_is_in_region(const sr_region *region, sr_id node) {
  return is_inside(region, sr_node_at(region->analysis->graph, node)->block);
}

static void find_writers(sr_region *region) {
  region->knows_writers = true;
  for (uint32_t i = region->loop == SR_NONE; i < region->blocks.count; i++) {
    LLVMBasicBlockRef block = region->analysis->graph->blocks[region->blocks.at[i]].ref;
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
      if (sr_llvm_writes_memory(at)) SR_PUSH(&region->analysis->arena, region->writers, at);
  }
}

/* Of two instructions in a run. */
static bool comes_before(const sr_region *region, LLVMValueRef first, LLVMValueRef second) {
  const sr_graph *graph = region->analysis->graph;
  sr_id a = sr_block_of(graph, LLVMGetInstructionParent(first));
  sr_id b = sr_block_of(graph, LLVMGetInstructionParent(second));
  return a == b ? sr_llvm_comes_before(first, second) : sr_dominates(&graph->dominators, a, b);
}

sr_values sr_stores_over(sr_region *region, sr_id load) {
  LLVMValueRef read = sr_node_at(region->analysis->graph, load)->value;
  sr_values stores = {0};
  if (!region->knows_writers) find_writers(region);
  for (uint32_t i = 0; i < region->writers.count && stores.count <= SR_MAX_MISSED_STORES; i++) {
    if (region->loop == SR_NONE && !comes_before(region, region->writers.at[i], read)) break;
    if (!sr_spend(region->analysis, 1) ||
        sr_llvm_may_clobber(region->host, region->writers.at[i], read))
      SR_PUSH(&region->analysis->arena, stores, region->writers.at[i]);
  }
  return stores;
}

static bool is_plain(LLVMValueRef access) {
  return !LLVMGetVolatile(access) && LLVMGetOrdering(access) == LLVMAtomicOrderingNotAtomic;
}

/* A search for a load of one address on every path from the region's entry. */
typedef struct {
  const sr_region *region;
  LLVMValueRef load;
  int steps;
  bool passes_checks;
} path_search;

static bool reads_the_same(LLVMValueRef instruction, LLVMValueRef load) {
  return LLVMIsALoadInst(instruction) &&
         LLVMGetOperand(instruction, 0) == LLVMGetOperand(load, 0) &&
         LLVMTypeOf(instruction) == LLVMTypeOf(load) && is_plain(instruction) &&
         LLVMGetAlignment(instruction) >= LLVMGetAlignment(load);
}

/* Whether the load is very busy at a block, given that the settled checks pass. */
static bool is_bound_to_load(path_search *search, sr_id block) {
  const sr_region *region = search->region;
  const sr_graph *graph = region->analysis->graph;
  if (--search->steps < 0) return false;
  bool is_behind = region->loop == SR_NONE && block == region->before;
  for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[block].ref); at && !is_behind;
       at = LLVMGetNextInstruction(at)) {
    if (reads_the_same(at, search->load)) return true;
    if (!sr_llvm_always_continues(at) || LLVMIsAInvokeInst(at)) return false;
  }
  sr_check check;
  if (sr_ids_find(&region->settled_checks, block) != SR_NONE && sr_check_at(graph, block, &check)) {
    search->passes_checks = true;
    sr_id next = sr_block_of(graph, LLVMGetSuccessor(check.branch, !check.passes_if));
    return is_inside(region, next) && !sr_is_retreating(&graph->cfg, block, next) &&
           is_bound_to_load(search, next);
  }
  sr_span successors = graph->cfg.successors[block];
  for (uint32_t i = 0; i < successors.count; i++)
    if (!is_inside(region, successors.at[i]) ||
        sr_is_retreating(&graph->cfg, block, successors.at[i]) ||
        !is_bound_to_load(search, successors.at[i]))
      return false;
  return successors.count > 0;
}

/* What is safe at the end of a block stays so only if nothing can run in between. */
static bool is_safe_anyway(const sr_region *region, LLVMValueRef load) {
  const sr_graph *graph = region->analysis->graph;
  sr_span entries = graph->cfg.predecessors[region->blocks.at[0]];
  for (uint32_t i = 0; region->loop != SR_NONE && i < entries.count; i++)
    if (entries.at[i] != region->before && !is_inside(region, entries.at[i])) return false;
  LLVMValueRef end = LLVMGetBasicBlockTerminator(graph->blocks[region->before].ref);
  return !LLVMIsAInvokeInst(end) && sr_llvm_can_load_before(region->host, load, end);
}

static bool is_steady(sr_region *region, sr_id id) {
  sr_values stores = sr_stores_over(region, id);
  for (uint32_t i = 0; i < stores.count; i++)
    if (!LLVMIsAStoreInst(stores.at[i]) || !is_plain(stores.at[i])) return false;
  return stores.count <= (region->loop == SR_NONE ? 0 : SR_MAX_MISSED_STORES);
}

static bool is_fixed(sr_region *region, sr_id id, sr_id loop, unsigned *visits);

/* Whether the guard can work out an address, from loads whose values are beyond doubt by then. */
static bool is_fixed_address(sr_region *region, sr_id id, unsigned *visits) {
  const sr_graph *graph = region->analysis->graph;
  if (sr_precedes_region(region, id)) return true;
  sr_id base = id;
  while (!sr_precedes_region(region, base) && sr_node_at(graph, base)->op == SR_ADD &&
         !LLVMIsALoadInst(sr_node_at(graph, base)->value))
    base = sr_node_at(graph, base)->operands[0];
  if ((!sr_precedes_region(region, base) && !LLVMIsALoadInst(sr_node_at(graph, base)->value)) ||
      !is_fixed(region, id, SR_NONE, visits))
    return false;
  for (uint32_t i = region->covered_loads; i < region->loads.count; i++)
    if (sr_stores_over(region, region->loads.at[i].node).count) return false;
  return true;
}

bool sr_is_early_load(const sr_region *region, sr_id node) {
  for (uint32_t i = 0; i < region->loads.count; i++)
    if (region->loads.at[i].node == node) return true;
  return false;
}

static bool is_fixed_load(sr_region *region, sr_id id, unsigned *visits) {
  sr_arena *arena = &region->analysis->arena;
  LLVMValueRef load = sr_node_at(region->analysis->graph, id)->value;
  sr_id address = sr_node_of(region->analysis->graph, LLVMGetOperand(load, 0));
  if (sr_is_early_load(region, id)) return true;
  if (sr_map_get(&region->verdicts, id) == VARIES || address == SR_NONE || !is_plain(load) ||
      !is_fixed_address(region, address, visits))
    return false;
  if (sr_map_get(&region->verdicts, id) == SR_NONE)
    sr_map_put(arena, &region->verdicts, id, is_steady(region, id) ? STEADY : VARIES);
  if (sr_map_get(&region->verdicts, id) == VARIES) return false;
  bool is_near = sr_precedes_region(region, address);
  path_search search = {region, load, SR_MAX_LOAD_SEARCH, false};
  if (!(is_near && is_safe_anyway(region, load)) &&
      !is_bound_to_load(&search, region->blocks.at[0])) {
    region->awaits_checks = true;
    return false;
  }
  SR_PUSH(
      arena, region->loads,
      (sr_early_load){.node = id, .address = address, .waits = search.passes_checks || !is_near});
  return true;
}

void sr_distrust_load(sr_region *region, sr_id load) {
  sr_map_put(&region->analysis->arena, &region->verdicts, load, VARIES);
}

/* Whether an operation without its flags is defined for all operands. */
static bool is_total(const sr_graph *graph, const sr_node *node) {
  switch (node->op) {
  case SR_UDIV:
  case SR_SDIV:
  case SR_UREM:
  case SR_SREM:
    return sr_operand(graph, node, 1)->op == SR_CONSTANT &&
           sr_operand(graph, node, 1)->constant.integer > 0;
  case SR_SHL:
  case SR_LSHR:
  case SR_ASHR: return sr_has_fixed_amount(graph, node);
  case SR_SELECT: return !node->is_float;
  default:
    return (node->op >= SR_COPY && node->op <= SR_TRUNC) ||
           (node->op >= SR_ADD && node->op <= SR_SMAX) || sr_is_comparison(node->op);
  }
}

static bool is_fixed(sr_region *region, sr_id id, sr_id loop, unsigned *visits) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (loop == SR_NONE ? sr_precedes_region(region, id)
                      : !sr_loop_contains(&graph->loops, loop, node->block))
    return true;
  if (!sr_is_in_region(region, id)) return false;
  if (++*visits > SR_MAX_HOISTED_NODES) return false;
  if (LLVMIsALoadInst(node->value))
    return !node->in_pair && !node->is_float && is_fixed_load(region, id, visits);
  if (!is_total(graph, node)) return false;
  for (uint32_t i = 0; i < node->operand_count; i++)
    if (!is_fixed(region, node->operands[i], loop, visits)) return false;
  return true;
}

bool sr_is_fixed(sr_region *region, sr_id node, sr_id loop) {
  uint32_t loads = region->loads.count;
  bool fixed = is_fixed(region, node, loop, &(unsigned){0});
  if (!fixed) region->loads.count = loads;
  return fixed;
}
