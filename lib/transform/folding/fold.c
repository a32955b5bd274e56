/* Before, where %i < 10 is known:           After:
 *
 *   %fits = icmp ult i32 %i, 16               br label %ok
 *   br i1 %fits, label %ok, label %fail
 *
 * The test is true on every run that reaches it, unless it is poison, which a constant refines.
 * This file only plans the edits. edit/edits.c applies them, and edit/prune.c drops the dead edge.
 */
#include "transform/folding/fold.h"

#include "analysis/ranges/ranges.h"
#include "analysis/undef.h"
#include "bridge/bridge.h"
#include "ir/branches.h"
#include "ir/checks.h"
#include "report/remarks.h"
#include "transform/edit/builder.h"
#include "transform/edit/indices.h"

enum {
  /* The cases of a larger switch are judged by ranges alone, unless they are checks. Each
   * proof is a query of its own. */
  MAX_PROVED_CASES = 16,
};

/* A defensive branch gets this fraction of a query's budget, for all its queries together. A
 * function gives up on them once the failures have cost one query budget. */
enum { BRANCHES_PER_BUDGET = 3 };

/* Which outcomes are worth a proof. Ranges are asked about both regardless. The values are those of
 * sr_usual_outcomes. */
typedef enum { ONLY_FALSE = 1, ONLY_TRUE = 2, EITHER = 3 } outcomes;

typedef struct {
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_efforts efforts;
  sr_edits *edits;
  bool *examined;  /* by node: its outcome has been asked for where it is computed */
  outcomes *known; /* by node: the answer, if there was one */
  bool *taken_apart;
  int64_t defensive_budget; /* the steps that defensive branches may still waste */
} planner;

typedef struct {
  sr_goal goal;
  outcomes wanted;
  sr_effort effort;
  bool is_optional;
} question;

static void add_edit(planner *plan, sr_edit edit) {
  SR_PUSH(&plan->analysis->arena, *plan->edits, edit);
}

static outcomes only(bool truth) { return truth ? ONLY_TRUE : ONLY_FALSE; }

static outcomes negated(outcomes set) {
  if (set == EITHER) return EITHER;
  return set == ONLY_TRUE ? ONLY_FALSE : ONLY_TRUE;
}

static bool prove_outcome(planner *plan, question *ask, bool truth, sr_effort effort,
                          sr_proof *proof) {
  ask->goal.condition.truth = truth;
  ask->goal.is_optional = ask->is_optional;
  return sr_prove(plan->analysis, &ask->goal, effort, proof);
}

/* Returns whether the outcome is known, and leaves it in the goal. */
static bool decide(planner *plan, question *ask, sr_proof *proof) {
  sr_id id = ask->goal.condition.node;
  if (plan->efforts.only && !plan->efforts.only[id]) return false;
  plan->examined[id] |= ask->goal.point == sr_node_at(plan->graph, id)->point;
  bool first = ask->wanted != ONLY_FALSE;
  if (prove_outcome(plan, ask, first, SR_BY_RANGES, proof) ||
      prove_outcome(plan, ask, !first, SR_BY_RANGES, proof))
    return true;
  if (ask->effort == SR_BY_RANGES) return false;
  return prove_outcome(plan, ask, first, ask->effort, proof) ||
         (ask->wanted == EITHER && prove_outcome(plan, ask, !first, ask->effort, proof));
}

/* An outcome that was shown where the node is computed serves its other uses too. */
static void plan_operand(planner *plan, LLVMValueRef user, unsigned index, const sr_goal *goal) {
  const sr_node *node = sr_node_at(plan->graph, goal->condition.node);
  add_edit(plan, sr_operand_edit(user, index, sr_bit(plan->graph, goal->condition.truth)));
  if (goal->point != node->point) return;
  if (goal->given_count)
    plan->examined[goal->condition.node] = false;
  else
    plan->known[goal->condition.node] = only(goal->condition.truth);
}

/* The second part of an `and` matters only if the first is true, and of an `or` if it is false.
 * The edit keeps the first, so it may be given only if that is coherent. */
static void plan_parts(planner *plan, sr_id id, question ask, sr_removal what, unsigned depth) {
  const sr_node *node = sr_node_at(plan->graph, id);
  sr_id parts[2];
  sr_op logic = sr_logic_of(plan->graph, id, parts);
  if (logic == SR_OPAQUE || depth == SR_MAX_CONDITION_DEPTH || plan->taken_apart[id]) return;
  plan->taken_apart[id] = true;
  if (logic == SR_XOR) ask.wanted = negated(ask.wanted);
  sr_literal first = {parts[0], logic == SR_AND};
  unsigned part_count = logic == SR_XOR ? 1 : 2; /* such an xor is a `not` */
  for (unsigned i = 0; i < part_count; i++) {
    bool is_second = i == 1;
    if (sr_node_at(plan->graph, parts[i])->op == SR_CONSTANT) continue;
    ask.goal = sr_condition_goal(parts[i], true, node->point);
    ask.goal.given = &first;
    ask.goal.given_count = is_second && sr_is_coherent(plan->analysis, parts[0]) ? 1 : 0;
    sr_proof proof;
    if (!decide(plan, &ask, &proof)) {
      plan_parts(plan, parts[i], ask, what, depth + 1);
      continue;
    }
    /* As a select, the second part is the arm that is chosen where it matters. */
    unsigned index = is_second && node->op == SR_SELECT ? sr_arm_index(first.truth) : i;
    plan_operand(plan, node->value, index, &ask.goal);
    sr_remark_outcome(plan->analysis, what, node->value, &ask.goal, &proof);
  }
}

static void plan_condition(planner *plan, LLVMValueRef branch, question ask,
                           const sr_check *check) {
  sr_proof proof;
  if (!decide(plan, &ask, &proof)) {
    plan_parts(plan, ask.goal.condition.node, ask, check ? SR_REMOVED_PART : SR_FOLDED_COMPARISON,
               0);
    return;
  }
  plan_operand(plan, branch, 0, &ask.goal);
  bool passes = check && ask.goal.condition.truth == check->passes_if;
  sr_remark_outcome(plan->analysis, passes ? SR_REMOVED_CHECK : SR_REMOVED_BRANCH, branch,
                    &ask.goal, &proof);
}

static bool is_worth_a_search(const planner *plan, const sr_goal *goal) {
  const bool *informed = plan->efforts.informed;
  return plan->defensive_budget > 0 &&
         ((informed && informed[goal->condition.node]) ||
          sr_compares_related_values(plan->analysis->essa, goal->condition.node, goal->point));
}

/* The search is cut short by design, so that is not reported as a budget that ran out. */
static void search_briefly(planner *plan, LLVMValueRef branch, question ask) {
  sr_analysis *analysis = plan->analysis;
  int64_t steps = analysis->steps;
  int64_t limit = (int64_t)sr_min(steps, analysis->query_budget / BRANCHES_PER_BUDGET);
  bool was_out_of_budget = analysis->out_of_budget;
  uint32_t edits = plan->edits->count;
  analysis->steps = limit;
  ask.effort = SR_BY_INDUCTION;
  plan_condition(plan, branch, ask, NULL);
  int64_t spent = limit - analysis->steps;
  if (plan->edits->count == edits) plan->defensive_budget -= spent;
  analysis->steps = steps - spent;
  analysis->out_of_budget = was_out_of_budget;
}

static void plan_branch(planner *plan, sr_id block, LLVMValueRef branch) {
  sr_id condition = sr_node_of(plan->graph, LLVMGetCondition(branch));
  if (condition == SR_NONE) return;
  question ask = {.goal = sr_condition_goal(condition, true, plan->graph->blocks[block].exit_point),
                  .wanted = EITHER,
                  .effort = plan->efforts.branches,
                  .is_optional = true};
  sr_check check;
  if (sr_check_at(plan->graph, block, &check)) {
    if (!check.fails_either_way) ask.wanted = only(check.passes_if);
    ask.effort = plan->efforts.checks;
    ask.is_optional = false;
    plan_condition(plan, branch, ask, &check);
    return;
  }
  unsigned usual = plan->efforts.searches_defensive ? sr_usual_outcomes(branch) : 0;
  if (usual && is_worth_a_search(plan, &ask.goal)) {
    ask.wanted = (outcomes)usual;
    search_briefly(plan, branch, ask);
  } else if (!plan->efforts.only_defensive) {
    plan_condition(plan, branch, ask, NULL);
  }
}

/* Whether the subject cannot lie in [lo, hi]. */
static bool avoids(planner *plan, sr_id subject, sr_id point, sr_limits span, sr_effort effort,
                   sr_proof *proof) {
  sr_analysis *analysis = plan->analysis;
  const sr_interval *range = sr_interval_at(analysis, subject, point);
  sr_interval values = sr_interval_between(range->width, SR_UNSIGNED, span.lo, span.hi);
  values = sr_interval_meet(&values, range);
  *proof = (sr_proof){.effort = SR_BY_RANGES};
  if (sr_interval_is_empty(&values)) return true;
  sr_poly value = sr_poly_symbol(&analysis->arena, sr_symbol(subject, SR_UNSIGNED));
  /* With lo <= subject <= hi assumed, the goal -1 >= 0 asks for a contradiction. */
  sr_poly inside[2] = {sr_poly_offset(value, -span.lo),
                       sr_poly_sub(&analysis->arena, sr_poly_constant(span.hi), value)};
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .poly = sr_poly_constant(-1),
                  .point = point,
                  .defined = {&subject, 1},
                  .assumed = inside,
                  .assumed_count = 2};
  return sr_prove(analysis, &goal, effort, proof);
}

static sr_int case_value(LLVMValueRef terminator, unsigned successor, unsigned width) {
  return sr_wrap(sr_llvm_constant(sr_llvm_case_value(terminator, successor)), width, SR_UNSIGNED);
}

/* The default is dead if the subject avoids every gap between the cases. */
static bool is_default_dead(planner *plan, sr_id block, sr_id subject, sr_effort effort,
                            sr_proof *proof) {
  const sr_graph *graph = plan->graph;
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  LLVMBasicBlockRef fallback = LLVMGetSuccessor(terminator, SR_DEFAULT_SUCCESSOR);
  if (LLVMIsAUnreachableInst(LLVMGetFirstInstruction(fallback))) return false;
  for (unsigned i = 1, end = LLVMGetNumSuccessors(terminator); i < end; i++)
    if (LLVMGetSuccessor(terminator, i) == fallback) return false;
  const sr_fact *fact = &graph->facts.at[sr_edge_point(graph, block, sr_block_of(graph, fallback))];
  sr_int top = sr_type_max(sr_node_at(graph, subject)->width, SR_UNSIGNED);
  *proof = (sr_proof){.effort = SR_BY_RANGES};
  for (uint32_t i = 0; i <= fact->value_count; i++) {
    sr_limits gap = {i ? fact->values[i - 1] + 1 : 0,
                     i < fact->value_count ? fact->values[i] - 1 : top};
    if (gap.lo <= gap.hi &&
        !avoids(plan, subject, graph->blocks[block].exit_point, gap, effort, proof))
      return false;
  }
  return true;
}

static bool is_successor_dead(planner *plan, sr_id block, sr_id subject, unsigned successor,
                              sr_effort effort, sr_proof *proof) {
  if (successor == SR_DEFAULT_SUCCESSOR)
    return is_default_dead(plan, block, subject, effort, proof);
  const sr_block *own = &plan->graph->blocks[block];
  sr_int value = case_value(LLVMGetBasicBlockTerminator(own->ref), successor,
                            sr_node_at(plan->graph, subject)->width);
  return avoids(plan, subject, own->exit_point, (sr_limits){value, value}, effort, proof);
}

static void plan_switch(planner *plan, sr_id block, LLVMValueRef terminator) {
  sr_id subject = sr_node_of(plan->graph, LLVMGetOperand(terminator, 0));
  if (subject == SR_NONE || !sr_spend(plan->analysis, 1)) return;
  unsigned count = LLVMGetNumSuccessors(terminator);
  for (unsigned i = 0; i < count; i++) {
    bool is_check = sr_failure_call(terminator, i);
    sr_effort effort = count > MAX_PROVED_CASES ? SR_BY_RANGES : plan->efforts.branches;
    if (is_check) effort = plan->efforts.checks;
    sr_proof proof;
    if (!is_successor_dead(plan, block, subject, i, effort, &proof)) continue;
    add_edit(plan, (sr_edit){.kind = SR_EDIT_DEAD_CASE, .index = i, .target = terminator});
    sr_remark_removal(plan->analysis, is_check ? SR_REMOVED_CHECK : SR_REMOVED_CASE, terminator,
                      &proof);
  }
}

/* A comparison or an overflow bit, for all its uses at once. */
static void plan_test(planner *plan, sr_id id) {
  const sr_node *node = sr_node_at(plan->graph, id);
  bool is_overflow = sr_is_overflow_test(node->op);
  if (!is_overflow && !sr_is_comparison(node->op) && node->op != SR_FCMP) return;
  question ask = {.goal = sr_condition_goal(id, plan->known[id] == ONLY_TRUE, node->point),
                  .wanted = is_overflow ? ONLY_FALSE : EITHER,
                  .effort = is_overflow ? plan->efforts.checks : plan->efforts.values,
                  .is_optional = !is_overflow};
  sr_proof proof;
  if (!plan->known[id] && (plan->examined[id] || !decide(plan, &ask, &proof))) return;
  bool truth = ask.goal.condition.truth;
  if (is_overflow && truth) return;
  add_edit(plan, sr_outcome_edit(plan->analysis, id, truth));
  if (!plan->known[id])
    sr_remark_outcome(plan->analysis, is_overflow ? SR_REMOVED_OVERFLOW_TEST : SR_FOLDED_COMPARISON,
                      node->value, &ask.goal, &proof);
}

typedef enum { CHECKS, OTHER_TERMINATORS } terminator_kind;

static void plan_terminators(planner *plan, terminator_kind wanted) {
  const sr_graph *graph = plan->graph;
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) {
    sr_id block = graph->cfg.order.at[i];
    if (graph->cfg.successors[block].count < 2) continue;
    sr_check check;
    terminator_kind kind = sr_check_at(graph, block, &check) ? CHECKS : OTHER_TERMINATORS;
    if (kind != wanted) continue;
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
    if (LLVMIsABranchInst(terminator)) plan_branch(plan, block, terminator);
    if (LLVMIsASwitchInst(terminator) && !plan->efforts.only_defensive)
      plan_switch(plan, block, terminator);
  }
}

/* Checks go first, so that other goals cannot use up the budget before them. */
void sr_plan_folds(sr_analysis *analysis, sr_efforts efforts, sr_edits *edits) {
  const sr_graph *graph = analysis->graph;
  planner plan = {.analysis = analysis, .graph = graph, .efforts = efforts, .edits = edits};
  plan.defensive_budget = analysis->query_budget;
  plan.examined = SR_NEW(&analysis->arena, bool, graph->nodes.count);
  plan.taken_apart = SR_NEW(&analysis->arena, bool, graph->nodes.count);
  plan.known = SR_NEW(&analysis->arena, outcomes, graph->nodes.count);
  plan_terminators(&plan, CHECKS);
  plan_terminators(&plan, OTHER_TERMINATORS);
  for (sr_id id = 0; !efforts.only_defensive && id < graph->nodes.count; id++) plan_test(&plan, id);
}

/* LLVM heeds a loop's hints only while all its latches have the same ones. */
static void plan_loop_mark(sr_analysis *analysis, sr_id loop, sr_edits *edits) {
  const sr_graph *graph = analysis->graph;
  LLVMValueRef first = NULL;
  sr_span sources = graph->cfg.predecessors[graph->loops.at[loop].header];
  for (uint32_t i = 0; i < sources.count; i++) {
    if (!sr_loop_contains(&graph->loops, loop, sources.at[i])) continue;
    LLVMValueRef latch = LLVMGetBasicBlockTerminator(graph->blocks[sources.at[i]].ref);
    unsigned hints = sr_metadata_kind(latch, "llvm.loop");
    if (first && LLVMGetMetadata(latch, hints) != LLVMGetMetadata(first, hints)) continue;
    SR_PUSH(&analysis->arena, *edits,
            (sr_edit){.kind = SR_EDIT_REVISIT, .target = latch, .value = first});
    if (!first) first = latch;
  }
}

void sr_plan_loop_marks(sr_analysis *analysis, sr_edits *edits) {
  const sr_graph *graph = analysis->graph;
  bool *marked = SR_NEW(&analysis->arena, bool, graph->loops.count);
  for (uint32_t i = 0, end = edits->count; i < end; i++) {
    sr_id block = sr_block_of(graph, LLVMGetInstructionParent(edits->at[i].target));
    sr_id loop = graph->loops.innermost[block];
    if (loop == SR_NONE || marked[loop]) continue;
    marked[loop] = true;
    plan_loop_mark(analysis, loop, edits);
  }
}
