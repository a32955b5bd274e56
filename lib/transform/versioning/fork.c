/* All guards are written first, while every value still has one definition. Then each region is
 * copied, and the copy becomes the slow way. Last, the regions themselves lose their checks. */
#include "transform/versioning/fork.h"

#include "bridge/clones.h"
#include "transform/certify/certificate.h"
#include "transform/versioning/copies.h"
#include "transform/versioning/handover.h"

static bool is_in_region(const sr_region *region, LLVMValueRef instruction) {
  const sr_graph *graph = region->analysis->graph;
  sr_id block = sr_block_of(graph, LLVMGetInstructionParent(instruction));
  if (block == SR_NONE) return false;
  if (region->loop != SR_NONE) return sr_region_has_block(region, block);
  for (uint32_t i = 0; i < region->blocks.count; i++)
    if (region->blocks.at[i] == block) return i > 0 || LLVMIsATerminatorInst(instruction);
  return false;
}

/* A value from before the region stays as it is for everyone else. */
static void settle_uses(const sr_region *region, sr_literal literal, LLVMValueRef truth,
                        sr_edits *edits) {
  const sr_graph *graph = region->analysis->graph;
  for (uint32_t i = 0; i < region->blocks.count; i++)
    for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[region->blocks.at[i]].ref); at;
         at = LLVMGetNextInstruction(at))
      for (int j = 0; j < LLVMGetNumOperands(at) && !LLVMIsAPHINode(at); j++)
        if (LLVMTypeOf(LLVMGetOperand(at, j)) == LLVMTypeOf(truth) &&
            sr_node_of(graph, LLVMGetOperand(at, j)) == literal.node && is_in_region(region, at) &&
            !LLVMIsACallInst(at) && !LLVMIsAInvokeInst(at))
          SR_PUSH(graph->arena, *edits, sr_operand_edit(at, j, truth));
}

static void plan_edits(const sr_guard *guard, sr_edits *edits) {
  const sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  LLVMTypeRef bit = LLVMInt1TypeInContext(LLVMGetTypeContext(LLVMTypeOf(graph->function)));
  for (uint32_t i = 0; i < guard->settled.count; i++) {
    sr_literal literal = guard->settled.at[i];
    const sr_node *node = sr_node_at(graph, literal.node);
    LLVMValueRef truth = LLVMConstInt(bit, literal.truth, false);
    if (sr_precedes_region(region, literal.node) || sr_is_early_load(region, literal.node) ||
        (node->in_pair && !sr_is_overflow_test(node->op)))
      settle_uses(region, literal, truth, edits);
    else
      SR_PUSH(graph->arena, *edits, sr_outcome_edit(region->analysis, literal.node, literal.truth));
  }
}

static sr_gate add_gate(const sr_plan *plan, sr_edits *edits) {
  const sr_region *region = &plan->region;
  const sr_graph *graph = region->analysis->graph;
  LLVMBasicBlockRef first = graph->blocks[region->blocks.at[0]].ref;
  if (region->loop == SR_NONE)
    return sr_write_gate(plan, first, sr_llvm_split_terminator(first), edits);
  sr_span entries = graph->cfg.predecessors[region->blocks.at[0]];
  SR_VECTOR(LLVMBasicBlockRef) outside = {0};
  for (uint32_t i = 0; i < entries.count; i++)
    if (!sr_loop_contains(&graph->loops, region->loop, entries.at[i]))
      SR_PUSH(graph->arena, outside, graph->blocks[entries.at[i]].ref);
  return sr_write_gate(plan, sr_llvm_split_edges(first, outside.at, outside.count), first, edits);
}

/* A run starts with the part of its first block that was split off. */
static LLVMBasicBlockRef *blocks_of(const sr_gate *gate) {
  sr_span ids = gate->plan->region.blocks;
  LLVMBasicBlockRef *blocks = SR_NEW(gate->arena, LLVMBasicBlockRef, ids.count);
  for (uint32_t i = 0; i < ids.count; i++)
    blocks[i] = i ? gate->out.graph->blocks[ids.at[i]].ref : gate->header.block;
  return blocks;
}

/* The fast copy goes on with the very integers that were tested. */
static void use_frozen_inputs(const sr_gate *gate) {
  const sr_values *freezes = &gate->out.freezes;
  LLVMBasicBlockRef *blocks = blocks_of(gate);
  sr_map frozen = {0};
  for (uint32_t i = 0; i < freezes->count; i++)
    sr_map_put(gate->arena, &frozen, sr_pointer_key(LLVMGetOperand(freezes->at[i], 0)), i);
  for (uint32_t i = 0; freezes->count && i < gate->plan->region.blocks.count; i++)
    for (LLVMValueRef at = LLVMGetFirstInstruction(blocks[i]); at; at = LLVMGetNextInstruction(at))
      for (int j = 0, end = LLVMGetNumOperands(at); j < end; j++) {
        sr_id freeze = sr_map_get(&frozen, sr_pointer_key(LLVMGetOperand(at, j)));
        if (freeze != SR_NONE) LLVMSetOperand(at, j, freezes->at[freeze]);
      }
}

static void lead_slow_way_to(const sr_gate *gate, LLVMBasicBlockRef copy) {
  sr_junction header = sr_junction_at(gate->arena, copy);
  sr_move_edges(gate->arena, gate->slow.block, &gate->header, &header);
}

static void fork_run(const sr_gate *gate) {
  uint32_t count = gate->plan->region.blocks.count;
  LLVMBasicBlockRef *copies = SR_NEW(gate->arena, LLVMBasicBlockRef, count);
  sr_llvm_copy_blocks(blocks_of(gate), copies, count, ".slow", false);
  for (uint32_t i = 0; i < count; i++) sr_mark_slow_check(copies[i]);
  lead_slow_way_to(gate, copies[0]);
  use_frozen_inputs(gate);
}

static void mark_loop(const sr_graph *graph, sr_id loop, const char *property) {
  sr_span sources = graph->cfg.predecessors[graph->loops.at[loop].header];
  for (uint32_t i = 0; i < sources.count; i++)
    if (sr_loop_contains(&graph->loops, loop, sources.at[i]))
      sr_llvm_mark_latch(LLVMGetBasicBlockTerminator(graph->blocks[sources.at[i]].ref), property);
}

/* What a nest's scan does not take, a later round may still scan in each inner loop. */
static LLVMBasicBlockRef *copy_for_inner_scan(const sr_gate *gate) {
  const sr_region *region = &gate->plan->region;
  LLVMBasicBlockRef *copies = SR_NEW(gate->arena, LLVMBasicBlockRef, region->blocks.count);
  sr_llvm_copy_blocks(blocks_of(gate), copies, region->blocks.count, ".slow", true);
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    if (gate->out.graph->loops.innermost[region->blocks.at[i]] != region->loop) continue;
    sr_mark_slow_check(copies[i]);
    if (sr_is_latch(gate->out.graph, region->blocks.at[i], region->loop))
      sr_llvm_mark_latch(LLVMGetBasicBlockTerminator(copies[i]), SR_VERSIONED_PROPERTY);
  }
  return copies;
}

/* The original is not worth unrolling or vectorising if it runs only on the way to a failure. */
static void fork_loop(sr_gate *gate) {
  const sr_plan *plan = gate->plan;
  const sr_graph *graph = gate->out.graph;
  sr_span blocks = graph->loops.at[plan->region.loop].blocks;
  if (plan->is_compact) mark_loop(graph, plan->region.loop, "llvm.loop.unroll.disable");
  bool is_cold = !plan->is_bet && !plan->trip_tests.count;
  LLVMBasicBlockRef *copies =
      plan->scan && plan->scan->is_nest
          ? copy_for_inner_scan(gate)
          : sr_copy_checked(graph, blocks, ".slow", plan->region.is_stretch);
  for (uint32_t i = 0; is_cold && i < blocks.count; i++)
    if (sr_is_latch(graph, blocks.at[i], SR_NONE))
      sr_llvm_mark_latch(LLVMGetBasicBlockTerminator(copies[i]), "llvm.loop.disable_nonforced");
  lead_slow_way_to(gate, copies[0]);
  if (plan->region.is_stretch) {
    LLVMValueRef latch = sr_hand_over(gate);
    sr_llvm_mark_latch(latch, SR_VERSIONED_PROPERTY);
    sr_llvm_mark_latch(latch, SR_FAST_PROPERTY);
  } else {
    mark_loop(graph, plan->region.loop, SR_VERSIONED_PROPERTY);
    mark_loop(graph, plan->region.loop, SR_FAST_PROPERTY);
  }
  for (uint32_t i = 0; i < plan->long_loops.count; i++)
    mark_loop(graph, plan->long_loops.at[i], SR_LONG_PROPERTY);
  use_frozen_inputs(gate);
}

/* What the scans have shown: bounds on loads, and the outcomes of tests. */
static sr_scanned_values scanned_values(sr_analysis *analysis, const sr_plans *plans) {
  sr_scanned_values all = {0};
  for (uint32_t i = 0; i < plans->count; i++) {
    const sr_scan *scan = plans->at[i]->scan;
    for (uint32_t j = 0; scan && j < scan->streams.count; j++) {
      const sr_input *bound = scan->streams.at[j].bound;
      if (!bound) continue;
      unsigned width = sr_node_at(analysis->graph, bound->node)->width;
      SR_PUSH(&analysis->arena, all,
              (sr_scanned){sr_input_range(bound, width), scan->streams.at[j].access});
    }
    for (uint32_t j = 0; scan && j < scan->orders.count; j++) {
      sr_order order = scan->orders.at[j];
      SR_PUSH(&analysis->arena, all,
              (sr_scanned){sr_interval_constant(1, order.truth),
                           sr_node_at(analysis->graph, order.test)->value});
    }
  }
  return all;
}

/* Copying a region gives its values a second definition, and may put phis into any block that it
 * dominates. A gate knows of neither, so the regions are copied last to first. */
void sr_fork_regions(sr_analysis *analysis, const sr_plans *plans, const char *certify) {
  const sr_graph *graph = analysis->graph;
  sr_gate *gates = SR_NEW(&analysis->arena, sr_gate, plans->count);
  sr_gate **gate_at = SR_NEW(&analysis->arena, sr_gate *, graph->cfg.count);
  sr_edits edits = {0};
  for (uint32_t i = 0; i < plans->count; i++) plan_edits(&plans->at[i]->guard, &edits);
  sr_llvm_drop_unreachable(graph->function);
  for (uint32_t i = 0; i < plans->count; i++) {
    gates[i] = add_gate(plans->at[i], &edits);
    gate_at[plans->at[i]->region.blocks.at[0]] = &gates[i];
  }
  for (uint32_t i = graph->cfg.order.count; i-- > 0;) {
    sr_gate *gate = gate_at[graph->cfg.order.at[i]];
    if (!gate) continue;
    if (gate->plan->region.loop == SR_NONE)
      fork_run(gate);
    else
      fork_loop(gate);
    LLVMDisposeBuilder(gate->out.builder);
  }
  sr_apply_edits(graph->function, &edits,
                 sr_certify_afresh(certify, "guarded", graph->function, &edits,
                                   scanned_values(analysis, plans)));
}
