#include "ir/facts.h"

#include "bridge/bridge.h"
#include "ir/nodes.h"

#include <stdlib.h>

static sr_id add_fact(sr_graph *graph, sr_fact fact) {
  fact.next_node = graph->nodes.count;
  SR_PUSH(graph->arena, graph->facts, fact);
  return graph->facts.count - 1;
}

void sr_add_root_fact(sr_graph *graph) {
  add_fact(graph, (sr_fact){.parent = SR_NONE, .subject = SR_NONE, .to = SR_NONE});
}

/* A true `and` or a false `or` is a fact for each part, after the one for the whole. */
static sr_id add_condition(sr_graph *graph, sr_fact fact, sr_id node, bool truth, unsigned depth) {
  static const sr_int bits[2] = {0, 1};
  fact.subject = node;
  fact.values = &bits[truth];
  fact.value_count = 1;
  sr_id parts[2];
  sr_op op = depth < SR_MAX_CONDITION_DEPTH ? sr_logic_of(graph, node, parts) : SR_OPAQUE;
  fact.is_split = op == SR_XOR || op == (truth ? SR_AND : SR_OR);
  fact.parent = add_fact(graph, fact);
  if (!fact.is_split) return fact.parent;
  if (op == SR_XOR) return add_condition(graph, fact, parts[0], !truth, depth + 1);
  fact.parent = add_condition(graph, fact, parts[0], truth, depth + 1);
  return add_condition(graph, fact, parts[1], truth, depth + 1);
}

sr_id sr_add_assume_fact(sr_graph *graph, LLVMValueRef assume, sr_id block, sr_id point) {
  sr_fact fact = {.parent = point, .from = block, .to = SR_NONE, .origin = assume};
  return add_condition(graph, fact, sr_operand_node(graph, LLVMGetOperand(assume, 0)), true, 0);
}

static void set_edge_point(sr_graph *graph, sr_id from, sr_id to, sr_id point) {
  graph->blocks[to].edge_points[sr_map_get(&graph->edges, sr_pair_key(from, to))] = point;
}

static void add_branch_facts(sr_graph *graph, sr_fact fact) {
  sr_id condition = sr_operand_node(graph, LLVMGetCondition(fact.origin));
  for (unsigned i = 0; i < 2; i++) {
    bool truth = i == 0;
    fact.to = sr_block_of(graph, LLVMGetSuccessor(fact.origin, i));
    set_edge_point(graph, fact.from, fact.to, add_condition(graph, fact, condition, truth, 0));
  }
}

typedef struct {
  sr_int value;
  sr_id target;
} switch_case;

static int by_value(const void *left, const void *right) {
  const switch_case *a = left;
  const switch_case *b = right;
  return (a->value > b->value) - (a->value < b->value);
}

static int by_target(const void *left, const void *right) {
  const switch_case *a = left;
  const switch_case *b = right;
  return a->target != b->target ? (a->target > b->target) - (a->target < b->target)
                                : by_value(left, right);
}

static void add_case_fact(sr_graph *graph, sr_fact fact, const switch_case *cases, uint32_t count) {
  sr_int *values = SR_NEW(graph->arena, sr_int, count);
  for (uint32_t i = 0; i < count; i++) values[i] = cases[i].value;
  fact.values = values;
  fact.value_count = count;
  set_edge_point(graph, fact.from, fact.to, add_fact(graph, fact));
}

/* A target learns the cases that lead to it; the default, those that lead elsewhere. */
static void add_switch_facts(sr_graph *graph, sr_fact fact) {
  fact.subject = sr_operand_node(graph, LLVMGetOperand(fact.origin, 0));
  if (fact.subject == SR_NONE) return;
  unsigned width = sr_node_at(graph, fact.subject)->width;
  sr_id fallback = sr_block_of(graph, LLVMGetSuccessor(fact.origin, 0));
  unsigned end = LLVMGetNumSuccessors(fact.origin);
  switch_case *cases = SR_NEW(graph->arena, switch_case, end);
  uint32_t count = 0;
  for (unsigned i = 1; i < end; i++) {
    sr_int value = sr_llvm_constant(sr_llvm_case_value(fact.origin, i));
    sr_id target = sr_block_of(graph, LLVMGetSuccessor(fact.origin, i));
    if (target != fallback)
      cases[count++] = (switch_case){sr_wrap(value, width, SR_UNSIGNED), target};
  }
  qsort(cases, count, sizeof *cases, by_target);
  for (uint32_t first = 0, last = 0; first < count; first = last) {
    fact.to = cases[first].target;
    while (last < count && cases[last].target == fact.to) last++;
    add_case_fact(graph, fact, cases + first, last - first);
  }
  qsort(cases, count, sizeof *cases, by_value);
  fact.to = fallback;
  fact.excludes = true;
  add_case_fact(graph, fact, cases, count);
}

void sr_add_edge_facts(sr_graph *graph, sr_id block) {
  sr_fact fact = {.parent = graph->blocks[block].exit_point, .from = block};
  fact.origin = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  sr_span successors = graph->cfg.successors[block];
  for (uint32_t i = 0; i < successors.count; i++)
    set_edge_point(graph, block, successors.at[i], fact.parent);
  if (successors.count < 2) return;
  if (LLVMIsABranchInst(fact.origin)) add_branch_facts(graph, fact);
  if (LLVMIsASwitchInst(fact.origin)) add_switch_facts(graph, fact);
}

/* An edge dominates its target if every other way in is a back edge. */
sr_id sr_find_entry_point(const sr_graph *graph, sr_id block) {
  if (block == 0) return SR_ENTRY_POINT;
  sr_span predecessors = graph->cfg.predecessors[block];
  sr_id only = SR_NONE;
  for (uint32_t i = 0; i < predecessors.count; i++) {
    if (sr_dominates(&graph->dominators, block, predecessors.at[i])) continue;
    if (only != SR_NONE) return graph->blocks[graph->dominators.parent[block]].exit_point;
    only = i;
  }
  return graph->blocks[block].edge_points[only];
}

void sr_number_facts(sr_graph *graph) {
  sr_fact *facts = graph->facts.at;
  uint32_t count = graph->facts.count;
  uint32_t *placed = SR_NEW(graph->arena, uint32_t, count);
  for (sr_id i = count; i-- > 1;) {
    facts[i].size++;
    facts[facts[i].parent].size += facts[i].size;
  }
  facts[SR_ENTRY_POINT].size++;
  for (sr_id i = 1; i < count; i++) {
    facts[i].first = facts[facts[i].parent].first + 1 + placed[facts[i].parent];
    placed[facts[i].parent] += facts[i].size;
  }
}
