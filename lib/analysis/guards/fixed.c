/* A value is fixed if it precedes the region, or is a small tree of operations on such values and
 * on early loads. A load may be done early if nothing but a few plain stores may change it, and it
 * cannot fault: its bytes are readable at the guard, or the region is bound to read them. */
#include "analysis/guards/fixed.h"

#include "ir/checks.h"
#include "ir/effects.h"

/* One question. A dry run goes first and assumes nothing, so that few loads are assumed in vain. */
typedef struct {
  unsigned visits;
  bool is_dry;
} question;

/* A search for a load of one address on every path from the region's entry. */
typedef struct {
  sr_region *region;
  const sr_node *load;
  bool is_near; /* its address was computed before the region */
  int steps;
  question *ask;
  bool passes_checks, passes_stores;
  sr_entries entries;
} path_search;

static bool reads_the_same(LLVMValueRef instruction, LLVMValueRef load) {
  return LLVMIsALoadInst(instruction) &&
         LLVMGetOperand(instruction, 0) == LLVMGetOperand(load, 0) &&
         LLVMTypeOf(instruction) == LLVMTypeOf(load) && sr_is_plain_access(instruction) &&
         LLVMGetAlignment(instruction) >= LLVMGetAlignment(load);
}

/* Whether an instruction may hit one of these loads, for all the guard knows. */
static bool may_clobber(const sr_region *region, LLVMValueRef instruction,
                        const sr_early_loads *loads) {
  for (uint32_t i = 0; i < loads->count && LLVMIsAStoreInst(instruction); i++) {
    const sr_early_load *load = &loads->at[i];
    for (uint32_t j = load->missed; j < load->stores.count; j++)
      if (region->writers.at[load->stores.at[j]] == instruction) return true;
  }
  return false;
}

static bool is_fixed(sr_region *region, sr_id id, sr_id loop, question *ask);

/* A fixed node that equals `id` when `header` is first reached, or SR_NONE. */
static sr_id first_value(path_search *search, sr_id header, sr_id id) {
  const sr_graph *graph = search->region->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (sr_is_entered_phi(search->region, id)) return SR_NONE;
  if (node->op == SR_PHI && node->block == header && node->operand_count == 2)
    id = sr_first_input(graph, node);
  else if (search->passes_stores && !sr_precedes_region(search->region, id))
    return SR_NONE;
  else if (is_fixed(search->region, id, SR_NONE, search->ask))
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
  sr_id taken = truth ? targets[0] : targets[1];
  sr_id skipped = truth ? targets[1] : targets[0];
  sr_entry_test entry = {{sr_node_of(graph, LLVMGetCondition(branch)), truth}, {SR_NONE, SR_NONE}};
  if (entry.test.node == SR_NONE || !sr_dominates(&graph->dominators, taken, search->load->block))
    return SR_NONE;
  const sr_node *test = sr_node_at(graph, entry.test.node);
  sr_id headed = sr_loop_headed_by(&graph->loops, block);
  if (headed != SR_NONE && !sr_loop_contains(&graph->loops, headed, skipped)) {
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
  return taken;
}

/* Whether the load is very busy at a block, given that the settled checks pass. Once a store may
 * have changed an early load, neither those checks nor an address can be relied on. */
static bool is_bound_to_load(path_search *search, sr_id block, bool is_clobbered) {
  const sr_region *region = search->region;
  const sr_graph *graph = region->analysis->graph;
  if (--search->steps < 0) return false;
  bool is_behind = region->loop == SR_NONE && block == region->before;
  for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[block].ref); at && !is_behind;
       at = LLVMGetNextInstruction(at)) {
    if (reads_the_same(at, search->load->value)) return search->is_near || !is_clobbered;
    if (!sr_llvm_always_continues(at) || LLVMIsAInvokeInst(at)) return false;
    search->passes_stores |= sr_llvm_writes_memory(at);
    is_clobbered |= may_clobber(region, at, &region->loads) ||
                    (!search->is_near && may_clobber(region, at, &region->assumed));
  }
  sr_span successors = graph->cfg.successors[block];
  sr_check check;
  sr_id only;
  if (sr_ids_find(&region->settled_checks, block) != SR_NONE && sr_check_at(graph, block, &check)) {
    if (is_clobbered) return false;
    search->passes_checks = true;
    only = sr_successor_if(graph, block, check.passes_if);
  } else if (sr_ids_find(&region->settled_exits, block) != SR_NONE) {
    if (is_clobbered) return false;
    search->passes_checks = true;
    LLVMValueRef branch = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
    only = sr_block_of(graph, LLVMGetSuccessor(branch, sr_staying_successor(region, block)));
  } else {
    only = enter_loop(search, block);
  }
  if (only != SR_NONE) successors = (sr_span){&only, 1};
  for (uint32_t i = 0; i < successors.count; i++)
    if (!sr_region_has_block(region, successors.at[i]) ||
        sr_is_retreating(&graph->cfg, block, successors.at[i]) ||
        !is_bound_to_load(search, successors.at[i], is_clobbered))
      return false;
  return successors.count > 0;
}

static bool is_readable_at_guard(const sr_region *region, LLVMValueRef load) {
  const sr_graph *graph = region->analysis->graph;
  int64_t offset;
  LLVMValueRef base =
      sr_llvm_strip_offset(LLVMGetGlobalParent(graph->function), LLVMGetOperand(load, 0), &offset);
  if (!LLVMIsAConstant(base) &&
      (sr_node_of(graph, base) == SR_NONE || !sr_precedes_region(region, sr_node_of(graph, base))))
    return false;
  if (region->loop == SR_NONE)
    return sr_is_readable_after(graph, region->host, load, (sr_span){&region->before, 1});
  sr_span sources = graph->cfg.predecessors[region->blocks.at[0]];
  sr_ids entries = {0};
  for (uint32_t i = 0; i < sources.count; i++)
    if (region->is_stretch || !sr_region_has_block(region, sources.at[i]))
      SR_PUSH(graph->arena, entries, sources.at[i]);
  return sr_is_readable_after(graph, region->host, load, (sr_span){entries.at, entries.count});
}

/* A guard that rests on something that it cannot test is made again without that, so many times in
 * all. */
enum { GUARD_ATTEMPTS = 3 };

/* Whether tests could keep all these writers from a load. The last attempt does without any. */
static bool can_miss(const sr_region *region, sr_ids writers) {
  for (uint32_t i = 0; i < writers.count; i++) {
    LLVMValueRef writer = region->writers.at[writers.at[i]];
    if (!LLVMIsAStoreInst(writer) || !sr_is_plain_access(writer) ||
        sr_ids_find(&region->unbounded_stores, writers.at[i]) != SR_NONE)
      return false;
  }
  return writers.count <= (region->attempts + 1 < GUARD_ATTEMPTS ? SR_MAX_MISSED_STORES : 0);
}

/* Whether the guard can work out an address, as a pointer that it has plus offsets. */
static bool is_fixed_address(sr_region *region, sr_id id, question *ask) {
  const sr_graph *graph = region->analysis->graph;
  if (sr_precedes_region(region, id)) return true;
  sr_id base = id;
  while (!sr_precedes_region(region, base) && sr_node_at(graph, base)->op == SR_ADD &&
         !LLVMIsALoadInst(sr_node_at(graph, base)->value))
    base = sr_node_at(graph, base)->operands[0];
  return (sr_precedes_region(region, base) || sr_is_steady(region, base) ||
          LLVMIsALoadInst(sr_node_at(graph, base)->value)) &&
         is_fixed(region, id, SR_NONE, ask);
}

static bool lists(const sr_early_loads *loads, sr_id node) {
  for (uint32_t i = 0; i < loads->count; i++)
    if (loads->at[i].node == node) return true;
  return false;
}

bool sr_is_early_load(const sr_region *region, sr_id node) { return lists(&region->loads, node); }

/* Blocks searched for a load that is bound to run. The search recurses, and follows each path. */
enum { MAX_LOAD_SEARCH = 32 };

static bool is_fixed_load(sr_region *region, sr_id id, question *ask) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *load = sr_node_at(graph, id);
  sr_id address = sr_node_of(graph, LLVMGetOperand(load->value, 0));
  if (lists(&region->loads, id) || lists(&region->assumed, id)) return true;
  if (address == SR_NONE || sr_is_scanned_nest(region) || !sr_is_plain_access(load->value) ||
      !is_fixed_address(region, address, ask) || sr_has_watched_accesses(graph->function) ||
      !can_miss(region, sr_clobbers_of(region, id)))
    return false;
  if (ask->is_dry) return true;
  bool is_near = sr_precedes_region(region, address);
  path_search search = {region, load, is_near, MAX_LOAD_SEARCH, .ask = ask};
  if (!is_readable_at_guard(region, load->value) &&
      !is_bound_to_load(&search, region->blocks.at[0], /*is_clobbered=*/false)) {
    region->awaits_checks = true;
    return false;
  }
  SR_PUSH(&region->analysis->arena, region->assumed,
          (sr_early_load){.node = id,
                          .address = address,
                          .stores = sr_clobbers_of(region, id),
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
  if (sr_precedes_region(region, a) || sr_precedes_region(region, b) || x->op == SR_PHI)
    return false;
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
    return sr_is_cast(node->op) || sr_is_binary_operator(node->op) || sr_is_min_max(node->op) ||
           sr_is_comparison(node->op);
  }
}

/* The guard's copy of a product may be narrowed, and so need another routine than the loop's. */
static bool needs_library(const sr_region *region, const sr_node *node) {
  if (node->op != SR_MUL || node->width <= region->machine.product) return false;
  const sr_node *factor = sr_operand(region->analysis->graph, node, 1);
  return factor->op != SR_CONSTANT || !sr_is_pow2(factor->constant.integer);
}

/* Operations that a guard repeats to get one value early. Each runs whenever the guard does. */
enum { MAX_HOISTED_NODES = 20 };

static bool is_fixed(sr_region *region, sr_id id, sr_id loop, question *ask) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (loop == SR_NONE ? sr_precedes_region(region, id)
                      : !sr_loop_contains(&graph->loops, loop, node->block))
    return true;
  if (!sr_is_in_region(region, id)) return false;
  if (++ask->visits > MAX_HOISTED_NODES) return false;
  if (node->op == SR_PHI) return !node->in_pair && !node->is_float && sr_is_steady(region, id);
  if (LLVMIsALoadInst(node->value))
    return !node->in_pair && !node->is_float && is_fixed_load(region, id, ask);
  if (!is_total(graph, node) || needs_library(region, node)) return false;
  for (uint32_t i = 0; i < node->operand_count; i++)
    if (!is_fixed(region, node->operands[i], loop, ask)) return false;
  return true;
}

bool sr_is_fixed(sr_region *region, sr_id node, sr_id loop) {
  return is_fixed(region, node, loop, &(question){.is_dry = true}) &&
         is_fixed(region, node, loop, &(question){0});
}
