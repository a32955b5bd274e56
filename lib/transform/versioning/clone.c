/* Before:                                   After, where 0 < %n:
 *
 *   br label %loop                            %guard = icmp uge i64 %len, %n
 * loop:                                       br i1 %guard, label %loop, label %slow
 *   %i = phi [ 0, %entry ], [ %next, %ok ]  loop:
 *   %fits = icmp ult i64 %i, %len             %i = phi [ 0, %entry ], [ %next, %ok ]
 *   br i1 %fits, label %ok, label %fail       br label %ok
 * ok:                                       ok:
 *   %next = add i64 %i, 1                     %next = add i64 %i, 1
 *   %more = icmp ult i64 %next, %n            %more = icmp ult i64 %next, %n
 *   br i1 %more, label %loop, label %done     br i1 %more, label %loop, label %done
 *                                           slow:
 *                                             br label %loop.slow     ; a copy of the old loop
 *
 * There are three steps, and the function is right after each:
 *
 * 1. All guards are written, while every value still has one definition. Pass or fail, a guard
 *    leads into its region.
 * 2. Each region is cloned, and a failed guard is led to the clone. That slow copy keeps every
 *    check, so it fails the same one after the same effects.
 * 3. The region itself now runs only behind a guard that passed. analysis/guards has shown that
 *    the guard implies its *settled* checks, so those are folded, and it becomes the fast copy. */
#include "transform/versioning/clone.h"

#include "bridge/clones.h"
#include "transform/certify/certificate.h"
#include "transform/edit/builder.h"
#include "transform/versioning/checked_copy.h"
#include "transform/versioning/handover.h"

static bool has_instruction(const sr_region *region, LLVMValueRef instruction) {
  const sr_graph *graph = region->analysis->graph;
  sr_id block = sr_block_of(graph, LLVMGetInstructionParent(instruction));
  if (block == SR_NONE) return false;
  if (region->loop != SR_NONE) return sr_region_has_block(region, block);
  for (uint32_t i = 0; i < region->blocks.count; i++)
    if (region->blocks.at[i] == block) return i > 0 || LLVMIsATerminatorInst(instruction);
  return false;
}

/* A value from before the region stays as it is for everyone else. */
static void fold_uses(const sr_region *region, sr_literal literal, LLVMValueRef truth,
                      sr_edits *edits) {
  const sr_graph *graph = region->analysis->graph;
  for (uint32_t i = 0; i < region->blocks.count; i++)
    for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[region->blocks.at[i]].ref); at;
         at = LLVMGetNextInstruction(at))
      for (int j = 0; j < LLVMGetNumOperands(at) && !LLVMIsAPHINode(at); j++)
        if (LLVMTypeOf(LLVMGetOperand(at, j)) == LLVMTypeOf(truth) &&
            sr_node_of(graph, LLVMGetOperand(at, j)) == literal.node &&
            has_instruction(region, at) && !LLVMIsACallInst(at) && !LLVMIsAInvokeInst(at))
          SR_PUSH(graph->arena, *edits, sr_operand_edit(at, j, truth));
}

static void plan_edits(const sr_guard *guard, sr_edits *edits) {
  const sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;

  for (uint32_t i = 0; i < guard->settled.count; i++) {
    sr_literal literal = guard->settled.at[i];
    const sr_node *node = sr_node_at(graph, literal.node);
    LLVMValueRef truth = sr_bit(graph, literal.truth);
    if (sr_precedes_region(region, literal.node) || sr_is_early_load(region, literal.node) ||
        (node->in_pair && !sr_is_overflow_test(node->op)))
      fold_uses(region, literal, truth, edits);
    else
      SR_PUSH(graph->arena, *edits, sr_outcome_edit(region->analysis, literal.node, literal.truth));
  }
}

static sr_guard_code add_guard(const sr_plan *plan, sr_edits *edits) {
  const sr_region *region = &plan->region;
  const sr_graph *graph = region->analysis->graph;
  LLVMBasicBlockRef first = graph->blocks[region->blocks.at[0]].ref;
  if (region->loop == SR_NONE)
    return sr_write_guard(plan, first, sr_llvm_split_terminator(first), edits);
  sr_span entries = graph->cfg.predecessors[region->blocks.at[0]];
  SR_VECTOR(LLVMBasicBlockRef) outside = {0};
  for (uint32_t i = 0; i < entries.count; i++)
    if (!sr_loop_contains(&graph->loops, region->loop, entries.at[i]))
      SR_PUSH(graph->arena, outside, graph->blocks[entries.at[i]].ref);
  return sr_write_guard(plan, sr_llvm_split_edges(first, outside.at, outside.count), first, edits);
}

/* A run starts with the part of its first block that was split off. */
static LLVMBasicBlockRef *blocks_of(const sr_guard_code *code) {
  sr_span ids = code->plan->region.blocks;
  LLVMBasicBlockRef *blocks = SR_NEW(code->arena, LLVMBasicBlockRef, ids.count);
  for (uint32_t i = 0; i < ids.count; i++)
    blocks[i] = i ? code->out.graph->blocks[ids.at[i]].ref : code->header.block;
  return blocks;
}

/* The fast copy goes on with the very integers that were tested. */
static void use_frozen_inputs(const sr_guard_code *code) {
  const sr_values *freezes = &code->out.freezes;
  LLVMBasicBlockRef *blocks = blocks_of(code);
  sr_map frozen = {0};
  for (uint32_t i = 0; i < freezes->count; i++)
    sr_map_put(code->arena, &frozen, sr_pointer_key(LLVMGetOperand(freezes->at[i], 0)), i);
  for (uint32_t i = 0; freezes->count && i < code->plan->region.blocks.count; i++)
    for (LLVMValueRef at = LLVMGetFirstInstruction(blocks[i]); at; at = LLVMGetNextInstruction(at))
      for (int j = 0, end = LLVMGetNumOperands(at); j < end; j++) {
        sr_id freeze = sr_map_get(&frozen, sr_pointer_key(LLVMGetOperand(at, j)));
        if (freeze != SR_NONE) LLVMSetOperand(at, j, freezes->at[freeze]);
      }
}

static void lead_failed_guard_to(const sr_guard_code *code, LLVMBasicBlockRef copy) {
  sr_resume_block header = sr_resume_block_of(code->arena, copy);
  sr_move_edges(code->arena, code->slow.block, &code->header, &header);
}

static void clone_run(const sr_guard_code *code) {
  uint32_t count = code->plan->region.blocks.count;
  LLVMBasicBlockRef *copies = SR_NEW(code->arena, LLVMBasicBlockRef, count);
  sr_llvm_copy_blocks(blocks_of(code), copies, count, ".slow", /*renames_scopes=*/false);
  for (uint32_t i = 0; i < count; i++) sr_mark_slow_check(copies[i]);
  lead_failed_guard_to(code, copies[0]);
  use_frozen_inputs(code);
}

static void mark_loop(const sr_graph *graph, sr_id loop, const char *property) {
  sr_span sources = graph->cfg.predecessors[graph->loops.at[loop].header];
  for (uint32_t i = 0; i < sources.count; i++)
    if (sr_loop_contains(&graph->loops, loop, sources.at[i]))
      sr_llvm_mark_latch(LLVMGetBasicBlockTerminator(graph->blocks[sources.at[i]].ref), property);
}

/* What a nest's scan does not take, a later round may still scan in each inner loop. */
static LLVMBasicBlockRef *copy_for_inner_scan(const sr_guard_code *code) {
  const sr_region *region = &code->plan->region;
  LLVMBasicBlockRef *copies = SR_NEW(code->arena, LLVMBasicBlockRef, region->blocks.count);
  sr_llvm_copy_blocks(blocks_of(code), copies, region->blocks.count, ".slow",
                      /*renames_scopes=*/true);
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    if (code->out.graph->loops.innermost[region->blocks.at[i]] != region->loop) continue;
    sr_mark_slow_check(copies[i]);
    if (sr_is_latch(code->out.graph, region->blocks.at[i], region->loop))
      sr_llvm_mark_latch(LLVMGetBasicBlockTerminator(copies[i]), SR_VERSIONED_PROPERTY);
  }
  return copies;
}

/* The original is not worth unrolling or vectorising if it runs only on the way to a failure. */
static void clone_loop(sr_guard_code *code) {
  const sr_plan *plan = code->plan;
  const sr_graph *graph = code->out.graph;
  sr_span blocks = graph->loops.at[plan->region.loop].blocks;
  if (plan->is_compact) mark_loop(graph, plan->region.loop, "llvm.loop.unroll.disable");
  bool is_cold = !plan->is_speculative && !plan->trip_tests.count;
  LLVMBasicBlockRef *copies =
      plan->scan && plan->scan->is_nest
          ? copy_for_inner_scan(code)
          : sr_copy_checked(graph, blocks, ".slow", /*is_whole=*/plan->region.is_stretch);
  for (uint32_t i = 0; is_cold && i < blocks.count; i++)
    if (sr_is_latch(graph, blocks.at[i], SR_NONE))
      sr_llvm_mark_latch(LLVMGetBasicBlockTerminator(copies[i]), "llvm.loop.disable_nonforced");
  lead_failed_guard_to(code, copies[0]);
  if (plan->region.is_stretch) {
    LLVMValueRef latch = sr_hand_over(code);
    sr_llvm_mark_latch(latch, SR_VERSIONED_PROPERTY);
    sr_llvm_mark_latch(latch, SR_FAST_PROPERTY);
  } else {
    mark_loop(graph, plan->region.loop, SR_VERSIONED_PROPERTY);
    mark_loop(graph, plan->region.loop, SR_FAST_PROPERTY);
  }
  for (uint32_t i = 0; i < plan->long_loops.count; i++)
    mark_loop(graph, plan->long_loops.at[i], SR_LONG_PROPERTY);
  use_frozen_inputs(code);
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
 * dominates. A guard's code knows of neither, so the regions are copied last to first. */
void sr_clone_regions(sr_analysis *analysis, const sr_plans *plans, const char *certify) {
  const sr_graph *graph = analysis->graph;
  sr_guard_code *codes = SR_NEW(&analysis->arena, sr_guard_code, plans->count);
  sr_guard_code **code_at = SR_NEW(&analysis->arena, sr_guard_code *, graph->cfg.count);
  sr_edits edits = {0};
  for (uint32_t i = 0; i < plans->count; i++) plan_edits(&plans->at[i]->guard, &edits);
  sr_llvm_drop_unreachable(graph->function);
  for (uint32_t i = 0; i < plans->count; i++) {
    codes[i] = add_guard(plans->at[i], &edits);
    code_at[plans->at[i]->region.blocks.at[0]] = &codes[i];
  }
  for (uint32_t i = graph->cfg.order.count; i-- > 0;) {
    sr_guard_code *code = code_at[graph->cfg.order.at[i]];
    if (!code) continue;
    if (code->plan->region.loop == SR_NONE)
      clone_run(code);
    else
      clone_loop(code);
    LLVMDisposeBuilder(code->out.builder);
  }
  sr_apply_edits(graph->function, &edits,
                 sr_certify_afresh(certify, "guarded", graph->function, &edits,
                                   scanned_values(analysis, plans)));
}
