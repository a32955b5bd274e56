#include "analysis/guards/scan.h"

#include "analysis/guards/lanes.h"
#include "analysis/guards/nest.h"
#include "analysis/guards/streams.h"
#include "analysis/guards/tidy.h"
#include "ir/effects.h"

typedef struct {
  sr_guard *guard;
  sr_region *region;
  const sr_graph *graph;
  sr_scan *scan;
  sr_ids open_checks;
  bool has_effects; /* or anything else that must not meet values which no check has seen */
} survey;

static bool is_plain_instruction(LLVMValueRef at) {
  if (!sr_is_call(at))
    return !sr_llvm_is_ordered(at) && (LLVMIsAStoreInst(at) || !sr_llvm_writes_memory(at));
  return LLVMIsAIntrinsicInst(at) &&
         (sr_llvm_is_assume(at) || sr_llvm_opens_scope(at) || sr_llvm_call_has(at, "speculatable"));
}

bool sr_may_scan(const sr_region *region) {
  const sr_graph *graph = region->analysis->graph;
  const sr_loop *loop = &graph->loops.at[region->loop];
  if (loop->size > 2 || loop->irreducible || sr_has_watched_accesses(graph->function) ||
      graph->address_width != region->machine.word)
    return false;
  for (uint32_t i = 0; i < region->blocks.count; i++) {
    if (sr_is_handler_block(graph, region->blocks.at[i])) continue;
    for (LLVMValueRef at = LLVMGetFirstInstruction(graph->blocks[region->blocks.at[i]].ref); at;
         at = LLVMGetNextInstruction(at))
      if (!is_plain_instruction(at)) return false;
  }
  return true;
}

/* Loads and stores in a scanned loop. They are compared in pairs for overlap. */
enum { MAX_STREAMS = 16 };

/* An early load, or a stream. Each is a goal of its own. */
static bool survey_access(survey *all, LLVMValueRef access, sr_id block) {
  sr_id node = sr_node_of(all->graph, access);
  sr_polys needs = {0};
  sr_begin_goal(all->region);
  if (node != SR_NONE && sr_is_fixed(all->region, node, SR_NONE))
    return sr_guard_require(all->guard, &needs);
  all->has_effects |= LLVMIsAStoreInst(access) != NULL;
  sr_stream stream;
  if (all->scan->streams.count == MAX_STREAMS || !sr_runs_each_iteration(all->graph, block) ||
      !sr_find_stream(all->region, access, &stream, &needs) ||
      !sr_guard_require(all->guard, &needs))
    return false;
  stream.loads_before = all->region->loads.count;
  SR_PUSH(all->graph->arena, all->scan->streams, stream);
  return true;
}

/* A check that gets no test is left to the scan. What follows may take it to pass, since the guard
 * looks at the first values of the streams so far before it goes on. */
static void survey_check(survey *all, const sr_check *check) {
  if (sr_guard_cover(all->guard, check) == 1) return;
  SR_PUSH(all->graph->arena, all->open_checks, check->block);
  SR_PUSH(all->graph->arena, all->region->settled_checks, check->block);
}

/* Each iteration must reach its end unless a check fails, and touch memory only through streams. */
static bool survey_block(survey *all, sr_id block) {
  const sr_region *region = all->region;
  LLVMValueRef end = LLVMGetBasicBlockTerminator(all->graph->blocks[block].ref);
  for (LLVMValueRef at = LLVMGetFirstInstruction(all->graph->blocks[block].ref); at != end;
       at = LLVMGetNextInstruction(at)) {
    LLVMOpcode opcode = LLVMGetInstructionOpcode(at);
    if (opcode == LLVMLoad || opcode == LLVMStore) {
      if (!survey_access(all, at, block)) return false;
    } else if (sr_llvm_is_assume(at)) {
      all->has_effects = true;
    }
    all->has_effects |=
        opcode == LLVMUDiv || opcode == LLVMSDiv || opcode == LLVMURem || opcode == LLVMSRem;
  }
  sr_check check;
  if (!LLVMIsABranchInst(end)) return false;
  if (sr_check_at(all->graph, block, &check)) {
    survey_check(all, &check);
    return !all->scan->is_nest || sr_follow_nest_check(region, &check);
  }
  sr_guard_cover_exit(all->guard, block);
  if (!LLVMIsConditional(end) || sr_ids_find(&region->settled_exits, block) != SR_NONE) return true;
  if (sr_staying_successor(region, block) != SR_NONE)
    return all->guard->counts_for_latch && block == sr_latch_of(all->graph, region->loop);
  all->has_effects = true;
  if (all->scan->is_nest) return sr_follow_nest_branch(all->guard, all->scan, block);
  return sr_region_has_block(region, all->graph->cfg.successors[block].at[0]);
}

static sr_stream *stream_of(const survey *all, sr_id load) {
  for (uint32_t i = 0; i < all->scan->streams.count; i++)
    if (all->scan->streams.at[i].access == sr_node_at(all->graph, load)->value)
      return &all->scan->streams.at[i];
  return NULL;
}

static bool survey_loop(survey *all) {
  const sr_region *region = all->region;
  do {
    *all->scan = (sr_scan){.is_nest = sr_is_scanned_nest(region)};
    all->open_checks.count = 0;
    if (all->scan->is_nest && !sr_fix_inner_trips(all->guard, all->scan)) return false;
    for (uint32_t i = 0; i < region->blocks.count; i++)
      if (!sr_is_handler_block(all->graph, region->blocks.at[i]) &&
          !survey_block(all, region->blocks.at[i]))
        return false;
  } while (!sr_guard_finish(all->guard));
  return true;
}

static bool add_order(const survey *all, const sr_check *check) {
  const sr_node *test = sr_node_at(all->graph, check->condition);
  sr_order order = {.test = check->condition, .op = test->op, .truth = check->passes_if};
  if (test->op == SR_USUB_OVERFLOWS) order.op = SR_ULT;
  if (!sr_is_comparison(order.op) || !sr_is_in_region(all->region, check->condition)) return false;
  for (unsigned i = 0; i < 2; i++) {
    const sr_node *node = sr_operand(all->graph, test, i);
    const sr_stream *stream = stream_of(all, test->operands[i]);
    if (node->op == SR_CONSTANT || node->is_pointer ||
        (stream ? !stream->stride : !sr_precedes_region(all->region, test->operands[i])))
      return false;
    order.nodes[i] = test->operands[i];
    order.streams[i] = stream ? (sr_id)(stream - all->scan->streams.at) : SR_NONE;
    if (stream && order.streams[i] > order.later) order.later = order.streams[i];
  }
  if (order.streams[0] == SR_NONE && order.streams[1] == SR_NONE) return false;
  for (unsigned i = 0; i < 2; i++)
    if (order.streams[i] != SR_NONE) all->scan->streams.at[order.streams[i]].is_scanned = true;
  SR_PUSH(all->graph->arena, all->scan->orders, order);
  sr_guard_settle(all->guard, (sr_literal){check->condition, check->passes_if});
  return true;
}

/* The narrowest bound on an input that is of use. Less would be a shift amount at best. */
enum { MIN_BITS = 3 };

static bool add_open_checks(const survey *all, sr_magnitudes *bounds) {
  for (uint32_t i = 0; i < all->open_checks.count; i++) {
    sr_check check;
    sr_check_at(all->graph, all->open_checks.at[i], &check);
    if (!add_order(all, &check) && !sr_add_check(bounds, &check, MIN_BITS)) return false;
  }
  return bounds->goals.count || all->scan->orders.count;
}

enum {
  /* A block's own tests cost some fifty instructions, which is little for so many iterations. */
  LONGEST_BLOCK = 1024,
  /* Each doubling takes a bit from what a sum's terms may be, so blocks this much shorter are tried
   * in turn. */
  BLOCK_RATIO = 4,
  /* The longest is taken that leaves the terms this many bits, or as many as any would. */
  AMPLE_BITS = 20,
};

static bool choose_bounds(sr_scan *scan, sr_magnitudes *bounds) {
  bounds->iterations = SR_FIRST_BLOCK;
  unsigned bits = sr_widen_inputs(bounds, MIN_BITS);
  if (!bits) return false;
  for (bounds->iterations = LONGEST_BLOCK;; bounds->iterations /= BLOCK_RATIO) {
    bool is_shortest = bounds->iterations <= SR_FIRST_BLOCK;
    if (sr_widen_inputs(bounds, is_shortest ? bits : sr_min(bits, AMPLE_BITS))) break;
    if (is_shortest) return false;
  }
  sr_widen_each_input(bounds);
  scan->longest_block = (unsigned)bounds->iterations;
  return true;
}

/* Streams get their bounds, and the guard tests the other inputs. Returns false if it cannot get
 * one. */
static bool hand_out_bounds(const survey *all, const sr_magnitudes *bounds) {
  for (uint32_t i = 0; i < bounds->inputs.count; i++) {
    const sr_input *input = &bounds->inputs.at[i];
    if (!sr_needs_test(input)) continue;
    sr_id symbol = sr_symbol(input->node, input->reading);
    if (sr_is_entered_phi(all->region, input->node)) symbol = sr_entry_symbol(all->graph, symbol);
    sr_stream *stream = stream_of(all, input->node);
    if (stream) {
      stream->bound = input;
      stream->is_scanned = true;
    } else if (sr_is_in_region(all->region, input->node) &&
               !sr_is_entered_phi(all->region, input->node) &&
               !sr_is_early_load(all->region, input->node)) {
      return false;
    } else {
      sr_add_box(all->guard, symbol, input->bits);
    }
  }
  return true;
}

/* LLVM may well leave a loop scalar if it widens its values to a 64-bit sum. A scan of its own is
 * not. */
static bool has_wide_sum(const survey *all, const sr_magnitudes *bounds) {
  for (uint32_t i = 0; i < bounds->inputs.count; i++) {
    sr_id node = bounds->inputs.at[i].node;
    if (sr_is_entered_phi(all->region, node) && sr_node_at(all->graph, node)->width >= 64)
      return true;
  }
  return false;
}

static bool scans_values(const sr_scan *scan) {
  for (uint32_t i = 0; i < scan->streams.count; i++)
    if (scan->streams.at[i].is_scanned && scan->streams.at[i].stride) return true;
  return false;
}

static bool can_read_ahead(const survey *all) {
  sr_scan *scan = all->scan;
  scan->page = sr_look_ahead_page(all->graph->function);
  for (uint32_t i = 0; i < scan->streams.count; i++) {
    sr_stream *stream = &scan->streams.at[i];
    stream->is_read_ahead = stream->is_scanned || scan->is_fused;
    if (stream->is_read_ahead && stream->stride && !stream->object && !scan->page) return false;
  }
  return true;
}

const sr_scan *sr_guard_scan(sr_guard *guard) {
  sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  survey all = {guard, region, graph, .scan = SR_NEW(graph->arena, sr_scan, 1)};
  region->is_scanned = true;
  if (!survey_loop(&all)) return NULL;
  sr_magnitudes bounds = {guard, region, .iterations = 1};
  if (!add_open_checks(&all, &bounds)) return NULL;
  for (uint32_t i = 0; i < bounds.goals.count; i++) sr_guard_settle(guard, bounds.goals.at[i]);
  bool is_nest = all.scan->is_nest;
  if (!(is_nest || sr_may_vectorise(guard, all.scan)) || !choose_bounds(all.scan, &bounds))
    return NULL;
  if (!hand_out_bounds(&all, &bounds)) return NULL;
  if (is_nest && !sr_finish_nest(guard, all.scan)) return NULL;
  all.scan->is_fused =
      !is_nest && !all.has_effects && scans_values(all.scan) && !has_wide_sum(&all, &bounds);
  if (!can_read_ahead(&all) || !sr_find_gaps(region, all.scan)) return NULL;
  return all.scan;
}
