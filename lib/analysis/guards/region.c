#include "analysis/guards/region.h"

#include "ir/checks.h"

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

bool sr_precedes_region(const sr_region *region, sr_id id) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  return sr_dominates(&graph->dominators, node->block, region->before) &&
         !sr_may_have_unwound(graph, node, region->blocks.at[0]);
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

bool sr_is_inner_test(const sr_region *region, const sr_fact *fact, bool exits) {
  const sr_graph *graph = region->analysis->graph;
  sr_check check;
  if (region->loop == SR_NONE || fact->to == SR_NONE || fact->excludes || fact->value_count != 1 ||
      !is_inside(region, fact->from) || sr_check_at(graph, fact->from, &check))
    return false;
  sr_span successors = graph->cfg.successors[fact->from];
  for (uint32_t i = 0; !exits && i < successors.count; i++)
    if (!sr_loop_contains(&graph->loops, graph->loops.innermost[fact->from], successors.at[i]))
      return false;
  return true;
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

/* An alias scope may last for one iteration only. A call that waits for another thread lets that
 * thread's writes be seen. */
static bool may_change(const sr_region *region, LLVMValueRef writer, LLVMValueRef load) {
  LLVMModuleRef module = LLVMGetGlobalParent(region->analysis->graph->function);
  sr_read read = {LLVMGetOperand(load, 0), sr_llvm_store_size(module, LLVMTypeOf(load)), load,
                  false};
  return sr_llvm_may_change(region->host, writer, read) ||
         (sr_is_call(writer) && !LLVMIsAIntrinsicInst(writer) &&
          sr_llvm_may_synchronise(writer, read.pointer));
}

/* The writers that may change what a load reads. The search stops when they are too many. */
static sr_ids clobbers_of(sr_region *region, sr_id load) {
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

static bool is_plain(LLVMValueRef access) {
  return !LLVMGetVolatile(access) && LLVMGetOrdering(access) == LLVMAtomicOrderingNotAtomic;
}

/* A search for a load of one address on every path from the region's entry. */
typedef struct {
  sr_region *region;
  const sr_node *load;
  bool is_near; /* its address was computed before the region */
  int steps;
  unsigned *visits;
  bool passes_checks, passes_stores;
  sr_entries entries;
} path_search;

static bool reads_the_same(LLVMValueRef instruction, LLVMValueRef load) {
  return LLVMIsALoadInst(instruction) &&
         LLVMGetOperand(instruction, 0) == LLVMGetOperand(load, 0) &&
         LLVMTypeOf(instruction) == LLVMTypeOf(load) && is_plain(instruction) &&
         LLVMGetAlignment(instruction) >= LLVMGetAlignment(load);
}

/* Whether an instruction may hit one of the first `count` early loads, for all the guard knows. */
static bool casts_doubt(const sr_region *region, LLVMValueRef instruction, uint32_t count) {
  for (uint32_t i = 0; i < count && LLVMIsAStoreInst(instruction); i++) {
    const sr_early_load *load = &region->loads.at[i];
    for (uint32_t j = load->missed; j < load->stores.count; j++)
      if (region->writers.at[load->stores.at[j]] == instruction) return true;
  }
  return false;
}

bool sr_is_invariant_test(const sr_region *region, sr_id id) {
  const sr_node *node = sr_node_at(region->analysis->graph, id);
  return node->width == 1 &&
         (sr_precedes_region(region, id) ||
          (sr_is_comparison(node->op) && sr_precedes_region(region, node->operands[0]) &&
           sr_precedes_region(region, node->operands[1])));
}

static bool is_fixed(sr_region *region, sr_id id, sr_id loop, unsigned *visits);

/* A fixed node that equals `id` when `header` is first reached, or SR_NONE. */
static sr_id first_value(path_search *search, sr_id header, sr_id id) {
  const sr_graph *graph = search->region->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (node->op == SR_PHI && node->block == header && node->operand_count == 2)
    id = node->operands[sr_dominates(&graph->dominators, header,
                                     graph->cfg.predecessors[header].at[0])];
  else if (search->passes_stores && !sr_precedes_region(search->region, id))
    return SR_NONE;
  else if (is_fixed(search->region, id, SR_NONE, search->visits))
    return id;
  return sr_precedes_region(search->region, id) ? id : SR_NONE;
}

/* If the test at the end of `block` decides whether a loop around the load runs at all, the guard
 * can ask that it does. Returns the block that then follows, or SR_NONE. */
static sr_id enter_loop(path_search *search, sr_id block) {
  const sr_graph *graph = search->region->analysis->graph;
  LLVMValueRef branch = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  sr_id loop = graph->loops.innermost[search->load->block];
  if (search->region->loop == SR_NONE || !LLVMIsABranchInst(branch) || !LLVMIsConditional(branch))
    return SR_NONE;
  sr_id targets[2] = {sr_block_of(graph, LLVMGetSuccessor(branch, 0)),
                      sr_block_of(graph, LLVMGetSuccessor(branch, 1))};
  bool truth = sr_dominates(&graph->dominators, targets[0], search->load->block) &&
               !sr_is_retreating(&graph->cfg, block, targets[0]);
  sr_entry_test entry = {{sr_node_of(graph, LLVMGetCondition(branch)), truth}, {SR_NONE, SR_NONE}};
  if (entry.test.node == SR_NONE ||
      !sr_dominates(&graph->dominators, targets[!truth], search->load->block))
    return SR_NONE;
  const sr_node *test = sr_node_at(graph, entry.test.node);
  sr_id headed = sr_loop_headed_by(&graph->loops, block);
  if (headed != SR_NONE && !sr_loop_contains(&graph->loops, headed, targets[truth])) {
    if (!sr_is_comparison(test->op) || test->op == (truth ? SR_EQ : SR_NE)) return SR_NONE;
    for (unsigned i = 0; i < 2; i++) {
      entry.operands[i] = first_value(search, block, test->operands[i]);
      if (entry.operands[i] == SR_NONE) return SR_NONE;
    }
  } else if (sr_loop_contains(&graph->loops, loop, block) ||
             !sr_is_invariant_test(search->region, entry.test.node)) {
    return SR_NONE;
  }
  SR_PUSH(graph->arena, search->entries, entry);
  return targets[!truth];
}

/* Whether the load is very busy at a block, given that the settled checks pass. Once a store has
 * cast doubt on an early load, neither those checks nor an address can be relied on. */
static bool is_bound_to_load(path_search *search, sr_id block, bool in_doubt) {
  const sr_region *region = search->region;
  const sr_graph *graph = region->analysis->graph;
  if (--search->steps < 0) return false;
  bool is_behind = region->loop == SR_NONE && block == region->before;
  uint32_t relied_on = search->is_near ? region->covered_loads : region->loads.count;
  for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[block].ref); at && !is_behind;
       at = LLVMGetNextInstruction(at)) {
    if (reads_the_same(at, search->load->value)) return search->is_near || !in_doubt;
    if (!sr_llvm_always_continues(at) || LLVMIsAInvokeInst(at)) return false;
    search->passes_stores |= sr_llvm_writes_memory(at);
    in_doubt |= casts_doubt(region, at, relied_on);
  }
  sr_span successors = graph->cfg.successors[block];
  sr_check check;
  sr_id only;
  if (sr_ids_find(&region->settled_checks, block) != SR_NONE && sr_check_at(graph, block, &check)) {
    if (in_doubt) return false;
    search->passes_checks = true;
    only = sr_block_of(graph, LLVMGetSuccessor(check.branch, !check.passes_if));
  } else {
    only = enter_loop(search, block);
  }
  if (only != SR_NONE) successors = (sr_span){&only, 1};
  for (uint32_t i = 0; i < successors.count; i++)
    if (!is_inside(region, successors.at[i]) ||
        sr_is_retreating(&graph->cfg, block, successors.at[i]) ||
        !is_bound_to_load(search, successors.at[i], in_doubt))
      return false;
  return successors.count > 0;
}

/* Whether a block has anything that could free memory, or let another thread do so. */
static bool may_free(LLVMBasicBlockRef block) {
  for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
    if (sr_llvm_writes_memory(at) && !(LLVMIsAStoreInst(at) && is_plain(at))) return true;
  return false;
}

/* What is safe at the end of a block stays so only if nothing in between can free it. */
static bool is_safe_anyway(const sr_region *region, LLVMValueRef load, sr_id address) {
  const sr_graph *graph = region->analysis->graph;
  sr_span entries = graph->cfg.predecessors[region->blocks.at[0]];
  for (uint32_t i = 0; region->loop != SR_NONE && i < entries.count; i++)
    if (entries.at[i] != region->before && !is_inside(region, entries.at[i])) return false;
  sr_id block = region->before;
  for (unsigned i = 0; i < SR_MAX_EARLIER_BLOCKS; i++) {
    LLVMValueRef end = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
    if (!LLVMIsABranchInst(end) && !LLVMIsASwitchInst(end)) return false;
    if (sr_llvm_can_load_before(region->host, load, end)) return true;
    if (block == sr_node_at(graph, address)->block || graph->cfg.predecessors[block].count != 1 ||
        may_free(graph->blocks[block].ref))
      return false;
    block = graph->cfg.predecessors[block].at[0];
  }
  return false;
}

/* Whether tests could keep all these writers from a load. The last attempt does without any. */
static bool can_miss(const sr_region *region, sr_ids writers) {
  for (uint32_t i = 0; i < writers.count; i++) {
    LLVMValueRef writer = region->writers.at[writers.at[i]];
    if (!LLVMIsAStoreInst(writer) || !is_plain(writer) ||
        sr_ids_find(&region->wild_stores, writers.at[i]) != SR_NONE)
      return false;
  }
  return writers.count <= (region->attempts + 1 < SR_GUARD_ATTEMPTS ? SR_MAX_MISSED_STORES : 0);
}

/* Whether the guard can work out an address, as a pointer that it has plus offsets. */
static bool is_fixed_address(sr_region *region, sr_id id, unsigned *visits) {
  const sr_graph *graph = region->analysis->graph;
  if (sr_precedes_region(region, id)) return true;
  sr_id base = id;
  while (!sr_precedes_region(region, base) && sr_node_at(graph, base)->op == SR_ADD &&
         !LLVMIsALoadInst(sr_node_at(graph, base)->value))
    base = sr_node_at(graph, base)->operands[0];
  return (sr_precedes_region(region, base) || LLVMIsALoadInst(sr_node_at(graph, base)->value)) &&
         is_fixed(region, id, SR_NONE, visits);
}

bool sr_is_early_load(const sr_region *region, sr_id node) {
  for (uint32_t i = 0; i < region->loads.count; i++)
    if (region->loads.at[i].node == node) return true;
  return false;
}

static bool is_fixed_load(sr_region *region, sr_id id, unsigned *visits) {
  const sr_node *load = sr_node_at(region->analysis->graph, id);
  sr_id address = sr_node_of(region->analysis->graph, LLVMGetOperand(load->value, 0));
  if (sr_is_early_load(region, id)) return true;
  if (address == SR_NONE || !is_plain(load->value) || !is_fixed_address(region, address, visits) ||
      !can_miss(region, clobbers_of(region, id)))
    return false;
  bool is_near = sr_precedes_region(region, address);
  path_search search = {region, load, is_near, SR_MAX_LOAD_SEARCH, .visits = visits};
  if (!(is_near && is_safe_anyway(region, load->value, address)) &&
      !is_bound_to_load(&search, region->blocks.at[0], false)) {
    region->awaits_checks = true;
    return false;
  }
  SR_PUSH(&region->analysis->arena, region->loads,
          (sr_early_load){.node = id,
                          .address = address,
                          .stores = clobbers_of(region, id),
                          .waits = search.passes_checks || !is_near || search.entries.count,
                          .entries = search.entries});
  return true;
}

/* Fixed nodes are small trees, which bounds the recursion. */
bool sr_are_alike(const sr_region *region, sr_id a, sr_id b) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *x = sr_node_at(graph, a);
  const sr_node *y = sr_node_at(graph, b);
  if (a == b) return true;
  if (x->op != y->op || x->width != y->width || x->is_pointer != y->is_pointer) return false;
  if (x->op == SR_CONSTANT) return x->constant.integer == y->constant.integer;
  if (sr_precedes_region(region, a) || sr_precedes_region(region, b)) return false;
  if (LLVMIsALoadInst(x->value) || LLVMIsALoadInst(y->value))
    return x->op == SR_LOAD && sr_are_alike(region, sr_node_of(graph, LLVMGetOperand(x->value, 0)),
                                            sr_node_of(graph, LLVMGetOperand(y->value, 0)));
  for (uint32_t i = 0; i < x->operand_count; i++)
    if (!sr_are_alike(region, x->operands[i], y->operands[i])) return false;
  return x->operand_count > 0;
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
