/* Before:                                      After:
 *
 * head:                                        head.peeled:
 *   %b = phi [ %b0, %entry ], [ %b1, %latch ]    %b.p = phi [ %b0, %entry ], [ %x, %latch.peeled ]
 *   %fits = icmp ult i64 %b, %n                  %fits = icmp ult i64 %b.p, %n
 *   br i1 %fits, label %body, label %fail        br i1 %fits, label %body, label %fail
 * body:                                        head:
 *   br i1 %rare, label %change, label %latch     br label %body
 * change:                                      body:
 *   br label %latch                              %b = phi [ %b.p, %head.peeled ], [ %b, %head ]
 * latch:                                         br i1 %rare, label %change, label %latch
 *   %b1 = phi [ %x, %change ], [ %b, %body ]   change:
 *   br i1 %would_need, label %head, label %done        br label %latch.peeled
 *                                              latch:
 *                                                br i1 %would_need, label %head, label %done
 *                                              latch.peeled:
 *                                                br i1 %would_need, label %head.peeled, label %done
 *
 * A check on a loop's phi passes again if the phi has not changed, or if its new value is known to
 * be good. So the blocks from the header to the check are copied for the other paths into the
 * header, and only the copy keeps the check. A *path* is an edge into the header, or an edge into
 * the only latch followed by the back edge. For one of those, the latch is copied too.
 *
 * Nothing is hoisted. Each run executes the instructions that it did before, in the same order,
 * less the checks that were bound to pass. */
#include "transform/folding/peel.h"

#include "analysis/prover/arrival.h"
#include "bridge/clones.h"
#include "bridge/regions.h"
#include "ir/build.h"
#include "ir/checks.h"
#include "ir/effects.h"
#include "report/known.h"
#include "report/remarks.h"
#include "transform/certify/certificate.h"
#include "transform/edit/builder.h"
#include "transform/edit/indices.h"
#include "transform/edit/prune.h"

enum {
  /* Instructions that may be copied for one loop, which bounds the growth of the code. */
  MAX_COPIED = 40,
  /* Each path into a header costs a few queries for each check. */
  MAX_PATHS = 8,
  /* Operations between a phi and its check. It bounds a recursion. */
  MAX_DEPTH = 5,
  /* This share of the iterations must skip the check, or the copy is not worth its size. */
  MIN_SPARED_PERCENT = 50,
};

/* What to do with one loop. */
typedef struct {
  sr_block_list prefix;      /* from the header to the last check that goes */
  sr_block_list into_header; /* the sources of the edges that lead to the prefix's copy */
  LLVMBasicBlockRef latch;
  sr_block_list into_latch; /* and of those that get there through a copy of the latch */
  bool is_rotated;          /* the loop is now entered through the copy */
} peeling;

typedef struct {
  LLVMValueRef function;
  sr_host *host;
  int64_t budget;
  sr_arena arena;
  const sr_graph *flow;  /* without nodes; its ids are the analysis's too */
  sr_analysis *analysis; /* null until some loop has the right shape */
  bool *is_copied;       /* by block */
  SR_VECTOR(peeling) peelings;
  sr_edits folds;
} peeler;

typedef SR_VECTOR(sr_header_path) paths;

static LLVMValueRef terminator_of(const sr_graph *graph, sr_id block) {
  return LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
}

/* Shapes. These are cheap, and spare most functions an analysis. */

/* A counter changes in every iteration. */
static bool may_keep_value(LLVMValueRef phi) {
  for (unsigned i = 0, end = LLVMCountIncoming(phi); i < end; i++) {
    LLVMValueRef next = LLVMGetIncomingValue(phi, i);
    if (LLVMIsAExtractValueInst(next)) next = LLVMGetOperand(next, 0);
    bool is_step =
        LLVMIsABinaryOperator(next) || LLVMIsAGetElementPtrInst(next) || LLVMIsAIntrinsicInst(next);
    if (is_step && LLVMGetOperand(next, 0) == phi) return false;
  }
  return true;
}

static bool reads_non_counter_phi(LLVMValueRef value, unsigned depth) {
  if (LLVMIsAPHINode(value)) return may_keep_value(value);
  if (!depth || !LLVMIsAInstruction(value) || LLVMIsALoadInst(value)) return false;
  for (int i = 0; i < LLVMGetNumOperands(value) && i < 2; i++)
    if (reads_non_counter_phi(LLVMGetOperand(value, i), depth - 1)) return true;
  return false;
}

/* A pointer that only moves up stays away from null, counter though it is. */
static bool tests_phi_for_null(LLVMValueRef condition) {
  return LLVMIsAICmpInst(condition) && LLVMIsAPHINode(LLVMGetOperand(condition, 0)) &&
         LLVMIsAConstantPointerNull(LLVMGetOperand(condition, 1));
}

static bool is_candidate(LLVMValueRef terminator) {
  return LLVMIsABranchInst(terminator) && LLVMIsConditional(terminator) &&
         (sr_failure_call(terminator, 0) || sr_failure_call(terminator, 1)) &&
         (reads_non_counter_phi(LLVMGetCondition(terminator), MAX_DEPTH) ||
          tests_phi_for_null(LLVMGetCondition(terminator))) &&
         !sr_is_slow_check(terminator);
}

static bool has_candidate(LLVMValueRef function) {
  for (LLVMBasicBlockRef at = LLVMGetFirstBasicBlock(function); at; at = LLVMGetNextBasicBlock(at))
    if (is_candidate(LLVMGetBasicBlockTerminator(at))) return true;
  return false;
}

/* More than MAX_COPIED if it cannot be copied. An alias scope must not be opened in the middle of
 * an iteration, for LLVM would take the accesses on both sides for one instance. */
static unsigned copy_cost(LLVMBasicBlockRef block) {
  unsigned cost = 0;
  for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at)) {
    if (sr_llvm_opens_scope(at)) return MAX_COPIED + 1;
    if (!LLVMIsAPHINode(at)) cost++;
  }
  return sr_may_copy(block) ? cost : MAX_COPIED + 1;
}

static bool precedes_latches(const sr_graph *graph, sr_id loop, sr_id block) {
  sr_span sources = graph->cfg.predecessors[graph->loops.at[loop].header];
  for (uint32_t i = 0; i < sources.count; i++)
    if (sr_loop_contains(&graph->loops, loop, sources.at[i]) &&
        (sources.at[i] == block || !sr_dominates(&graph->dominators, block, sources.at[i])))
      return false;
  return true;
}

/* The blocks that an iteration may run up to `last`, header first. Empty if they hold a loop, or
 * cost more than `size_left` to copy. */
static sr_ids find_prefix(peeler *peel, sr_id loop, sr_id last, unsigned *size_left) {
  const sr_graph *graph = peel->flow;
  sr_span blocks = graph->loops.at[loop].blocks;
  sr_ids prefix = {0};
  for (uint32_t i = 0; i < blocks.count; i++) {
    sr_id block = blocks.at[i];
    if (block != last && sr_dominates(&graph->dominators, last, block)) continue;
    unsigned cost = copy_cost(graph->blocks[block].ref);
    if (graph->loops.innermost[block] != loop || cost > *size_left) return (sr_ids){0};
    *size_left -= cost;
    SR_PUSH(&peel->arena, prefix, block);
  }
  return prefix;
}

/* Paths into the header. */

static sr_id source_of(const sr_graph *graph, sr_id loop, sr_header_path path) {
  sr_id source = graph->cfg.predecessors[graph->loops.at[loop].header].at[path.edge];
  return path.earlier_edge == SR_NONE ? source
                                      : graph->cfg.predecessors[source].at[path.earlier_edge];
}

/* The loop's only latch, if it merges values and is small enough to copy; else SR_NONE. */
static sr_id merging_latch(const sr_graph *graph, sr_id loop, unsigned size_left) {
  sr_id header = graph->loops.at[loop].header;
  sr_id latch = sr_latch_of(graph, loop);
  bool is_only = graph->cfg.predecessors[header].count == graph->blocks[header].entries.count + 1;
  bool merges = LLVMIsAPHINode(LLVMGetFirstInstruction(graph->blocks[latch].ref)) &&
                graph->loops.innermost[latch] == loop &&
                graph->cfg.predecessors[latch].count < MAX_PATHS;
  return is_only && merges && copy_cost(graph->blocks[latch].ref) <= size_left ? latch : SR_NONE;
}

/* Empty if some path cannot be led elsewhere. A block that an earlier peeling copies will have a
 * copy, with an edge that is not listed here. */
static paths find_paths(peeler *peel, sr_id loop, sr_id latch) {
  const sr_graph *graph = peel->analysis->graph;
  sr_span sources = graph->cfg.predecessors[graph->loops.at[loop].header];
  paths all = {0};
  for (sr_id edge = 0; edge < sources.count; edge++) {
    if (sources.at[edge] != latch) SR_PUSH(&peel->arena, all, (sr_header_path){edge, SR_NONE});
    for (sr_id i = 0; sources.at[edge] == latch && i < graph->cfg.predecessors[latch].count; i++)
      SR_PUSH(&peel->arena, all, (sr_header_path){edge, i});
  }
  for (uint32_t i = 0; i < all.count; i++) {
    sr_id source = source_of(graph, loop, all.at[i]);
    LLVMValueRef jump = terminator_of(graph, source);
    if (i == MAX_PATHS || peel->is_copied[source] ||
        !(LLVMIsABranchInst(jump) || LLVMIsASwitchInst(jump)))
      return (paths){0};
  }
  return all;
}

/* Whether most iterations begin by a path that does not need the check. */
static bool pays(const peeler *peel, sr_id loop, const paths *all, const bool *needs_check) {
  const sr_graph *graph = peel->flow;
  double spared = 0;
  double total = 0;
  for (uint32_t i = 0; i < all->count; i++) {
    sr_id source = source_of(graph, loop, all->at[i]);
    double runs = sr_llvm_frequency(peel->host, graph->blocks[source].ref);
    total += runs;
    if (!needs_check[i] && sr_loop_contains(&graph->loops, loop, source)) spared += runs;
  }
  return spared > 0 && spared * 100 >= total * MIN_SPARED_PERCENT;
}

static void remark(sr_analysis *analysis, const sr_check *check) {
  if (!sr_wants_remarks(analysis->graph->function)) return;
  sr_names_start_sentence(sr_names_of(analysis));
  sr_remark_part parts[] = {
      {NULL, "check peeled: it runs only in the iterations that may begin without "},
      {"Proved", sr_condition_text(sr_names_of(analysis), check->condition, check->passes_if)}};
  sr_emit_remark(analysis, &(sr_remark){SR_REMARK_PASSED, "CheckPeeled", check->branch, NULL, NULL},
                 parts, SR_COUNT(parts));
}

/* Adds to `needs_check` the paths that need the check, if it still pays to peel then. */
static bool take_check(peeler *peel, sr_id loop, sr_id block, const paths *all, bool *needs_check) {
  sr_analysis *analysis = peel->analysis;
  const sr_graph *graph = analysis->graph;
  sr_check check;
  if (!sr_check_at(graph, block, &check)) return false;
  sr_id failure = sr_block_of(graph, sr_failing_block(&check));
  if (sr_loop_contains(&graph->loops, loop, failure) ||
      !sr_is_known_at_header(graph, loop, check.condition))
    return false;
  bool would_need[MAX_PATHS];
  sr_literal need = {check.condition, check.passes_if};
  for (uint32_t i = 0; i < all->count; i++) {
    bool is_back = sr_loop_contains(&graph->loops, loop, source_of(graph, loop, all->at[i]));
    bool is_unchanged = is_back && sr_is_kept_on_path(graph, loop, all->at[i], check.condition);
    would_need[i] =
        needs_check[i] || !(is_unchanged || sr_holds_on_path(analysis, loop, all->at[i], need));
  }
  if (!pays(peel, loop, all, would_need)) return false;
  memcpy(needs_check, would_need, all->count * sizeof *would_need);
  SR_PUSH(&peel->arena, peel->folds,
          sr_operand_edit(check.branch, 0, sr_bit(graph, check.passes_if)));
  remark(analysis, &check);
  return true;
}

static void add_peeling(peeler *peel, sr_id loop, const sr_ids *prefix, const paths *all,
                        const bool *needs_check) {
  const sr_graph *graph = peel->flow;
  sr_id latch = sr_latch_of(graph, loop);
  peeling plan = {.latch = graph->blocks[latch].ref};
  for (uint32_t i = 0; i < prefix->count; i++) {
    SR_PUSH(&peel->arena, plan.prefix, graph->blocks[prefix->at[i]].ref);
    peel->is_copied[prefix->at[i]] = true;
  }
  for (uint32_t i = 0; i < all->count; i++) {
    if (!needs_check[i]) continue;
    sr_id source = source_of(graph, loop, all->at[i]);
    sr_block_list *list = all->at[i].earlier_edge == SR_NONE ? &plan.into_header : &plan.into_latch;
    SR_PUSH(&peel->arena, *list, graph->blocks[source].ref);
    plan.is_rotated |= !sr_loop_contains(&graph->loops, loop, source);
  }
  if (plan.into_latch.count) peel->is_copied[latch] = true;
  if (plan.into_latch.count || plan.into_header.count) SR_PUSH(&peel->arena, peel->peelings, plan);
}

/* The checks that every iteration passes come in the order of dominance, so each prefix holds the
 * one before. */
static void plan_loop(peeler *peel, sr_id loop) {
  const sr_graph *graph = peel->flow;
  sr_span blocks = graph->loops.at[loop].blocks;
  sr_ids taken = {0};
  paths all = {0};
  bool needs_check[MAX_PATHS] = {0};
  for (uint32_t i = 0; i < blocks.count && graph->loops.innermost[blocks.at[i]] == loop; i++) {
    sr_id block = blocks.at[i];
    if (!is_candidate(terminator_of(graph, block)) || !precedes_latches(graph, loop, block))
      continue;
    unsigned size_left = MAX_COPIED;
    sr_ids prefix = find_prefix(peel, loop, block, &size_left);
    if (!prefix.count) break;
    if (!peel->analysis) peel->analysis = sr_analysis_new(peel->function, peel->budget);
    if (!taken.count)
      all = find_paths(peel, loop, merging_latch(peel->analysis->graph, loop, size_left));
    if (take_check(peel, loop, block, &all, needs_check)) taken = prefix;
  }
  if (taken.count) add_peeling(peel, loop, &taken, &all, needs_check);
}

static void apply(sr_arena *arena, peeling *plan) {
  LLVMValueRef back_edge = LLVMGetBasicBlockTerminator(plan->latch);
  if (plan->into_latch.count) {
    LLVMBasicBlockRef copy =
        sr_llvm_divert(&plan->latch, 1, plan->into_latch.at, plan->into_latch.count);
    SR_PUSH(arena, plan->into_header, copy);
  }
  sr_llvm_divert(plan->prefix.at, plan->prefix.count, plan->into_header.at,
                 plan->into_header.count);
  /* The block behind the last check now heads the loop, so that check's branch closes it. */
  unsigned hints = sr_metadata_kind(back_edge, "llvm.loop");
  if (plan->is_rotated)
    LLVMSetMetadata(LLVMGetBasicBlockTerminator(SR_LAST(plan->prefix)), hints,
                    LLVMGetMetadata(back_edge, hints));
}

bool sr_peel_checks(LLVMValueRef function, sr_host *host, int64_t budget, const char *certify) {
  if (!has_candidate(function)) return false;
  peeler peel = {.function = function, .host = host, .budget = budget};
  peel.flow = sr_graph_build_flow(&peel.arena, function);
  peel.is_copied = SR_NEW(&peel.arena, bool, peel.flow->cfg.count);
  for (sr_id loop = 0; loop < peel.flow->loops.count; loop++)
    if (!peel.flow->loops.at[loop].irreducible) plan_loop(&peel, loop);
  if (peel.analysis) {
    sr_remark_budget(peel.analysis);
    sr_analysis_free(peel.analysis);
  }
  for (uint32_t i = 0; i < peel.peelings.count; i++) apply(&peel.arena, &peel.peelings.at[i]);
  bool changed = sr_apply_edits(
      function, &peel.folds,
      sr_certify_afresh(certify, "peeled", function, &peel.folds, (sr_scanned_values){0}));
  sr_arena_free(&peel.arena);
  return changed;
}
