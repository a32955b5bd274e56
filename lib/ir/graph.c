#include "ir/graph.h"

#include "bridge/bridge.h"
#include "bridge/memory.h"
#include "ir/floats.h"
#include "ir/fortify.h"
#include "ir/nodes.h"

#include <stdlib.h>

typedef SR_VECTOR(sr_edge) edge_list;

static void number_blocks(sr_graph *graph, uint32_t count) {
  graph->blocks = SR_NEW(graph->arena, sr_block, count);
  LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(graph->function);
  for (sr_id id = 0; block; block = LLVMGetNextBasicBlock(block), id++) {
    graph->blocks[id].ref = block;
    sr_map_put(graph->arena, &graph->ids, sr_pointer_key(block), id);
  }
}

static void classify_edges(sr_graph *graph, sr_id id) {
  sr_block *block = &graph->blocks[id];
  sr_id loop = sr_loop_headed_by(&graph->loops, id);
  sr_span sources = graph->cfg.predecessors[id];
  for (uint32_t i = 0; i < sources.count; i++) {
    block->closes_cycle |= sr_is_retreating(&graph->cfg, sources.at[i], id);
    if (loop != SR_NONE && !sr_loop_contains(&graph->loops, loop, sources.at[i]))
      SR_PUSH(graph->arena, block->entries, i);
  }
}

/* Only edges out of reachable blocks, each pair of blocks once. */
static void build_cfg(sr_graph *graph) {
  sr_arena *arena = graph->arena;
  uint32_t count = LLVMCountBasicBlocks(graph->function);
  number_blocks(graph, count);
  edge_list edges = {0};
  uint32_t *entries = SR_NEW(arena, uint32_t, count);
  sr_id *last_source = sr_new_ids(arena, count);
  sr_ids stack = {0};
  SR_PUSH(arena, stack, 0);
  while (stack.count) {
    sr_id from = SR_POP(stack);
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[from].ref);
    for (unsigned i = 0, end = LLVMGetNumSuccessors(terminator); i < end; i++) {
      sr_id to = sr_block_of(graph, LLVMGetSuccessor(terminator, i));
      if (last_source[to] == from) continue;
      last_source[to] = from;
      if (!entries[to]) SR_PUSH(arena, stack, to);
      sr_map_put(arena, &graph->edges, sr_pair_key(from, to), entries[to]++);
      SR_PUSH(arena, edges, (sr_edge){from, to});
    }
  }
  graph->cfg = sr_digraph_build(arena, count, edges.at, edges.count);
  graph->dominators = sr_dominators_build(arena, &graph->cfg);
  graph->loops = sr_loops_build(arena, &graph->cfg, &graph->dominators);
  for (sr_id block = 0; block < count; block++)
    graph->blocks[block].edge_points = SR_NEW(arena, sr_id, entries[block]);
  for (uint32_t i = 0; i < graph->cfg.order.count; i++)
    classify_edges(graph, graph->cfg.order.at[i]);
}

static bool is_bit(const sr_node *node, bool truth) {
  return node->op == SR_CONSTANT && (node->constant.integer != 0) == truth;
}

sr_op sr_logic_of(const sr_graph *graph, sr_id id, sr_id parts[2]) {
  const sr_node *node = sr_node_at(graph, id);
  if (node->width != 1 || node->operand_count < 2) return SR_OPAQUE;
  parts[0] = node->operands[0];
  parts[1] = node->operands[1];
  if (node->op == SR_AND || node->op == SR_OR) return node->op;
  if (node->op == SR_XOR && is_bit(sr_operand(graph, node, 1), true)) return SR_XOR;
  if (node->op != SR_SELECT) return SR_OPAQUE;
  if (is_bit(sr_operand(graph, node, 2), false)) return SR_AND;
  parts[1] = node->operands[2];
  return is_bit(sr_operand(graph, node, 1), true) ? SR_OR : SR_OPAQUE;
}

static sr_id add_fact(sr_graph *graph, sr_fact fact) {
  fact.next_node = graph->nodes.count;
  SR_PUSH(graph->arena, graph->facts, fact);
  return graph->facts.count - 1;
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

static void set_edge_point(sr_graph *graph, sr_id from, sr_id to, sr_id point) {
  graph->blocks[to].edge_points[sr_map_get(&graph->edges, sr_pair_key(from, to))] = point;
}

static void add_branch_facts(sr_graph *graph, sr_fact fact) {
  sr_id condition = sr_operand_node(graph, LLVMGetCondition(fact.origin));
  for (unsigned i = 0; i < 2; i++) {
    fact.to = sr_block_of(graph, LLVMGetSuccessor(fact.origin, i));
    set_edge_point(graph, fact.from, fact.to, add_condition(graph, fact, condition, i == 0, 0));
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

static void add_edge_facts(sr_graph *graph, sr_id block) {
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
static sr_id entry_point(const sr_graph *graph, sr_id block) {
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

static void add_block(sr_graph *graph, sr_id id) {
  sr_block *block = &graph->blocks[id];
  sr_id point = block->entry_point = entry_point(graph, id);
  block->first_fact = graph->facts.count;
  block->first_node = block->phi_end = graph->nodes.count;
  for (LLVMValueRef at = LLVMGetFirstInstruction(block->ref); at; at = LLVMGetNextInstruction(at)) {
    /* Guards compare the addresses of loads and stores, constant ones too. */
    if (LLVMIsALoadInst(at) || LLVMIsAStoreInst(at))
      sr_operand_node(graph, LLVMGetOperand(at, LLVMIsAStoreInst(at) != NULL));
    sr_add_nodes(graph, at, id, point);
    if (LLVMIsACallInst(at) || LLVMIsAInvokeInst(at)) sr_note_fortified(graph, at, point);
    if (LLVMIsAPHINode(at)) block->phi_end = graph->nodes.count;
    if (!sr_llvm_is_assume(at)) continue;
    sr_fact fact = {.parent = point, .from = id, .to = SR_NONE, .origin = at};
    point = add_condition(graph, fact, sr_operand_node(graph, LLVMGetOperand(at, 0)), true, 0);
  }
  block->exit_point = point;
  block->node_end = graph->nodes.count;
  add_edge_facts(graph, id);
}

static void number_facts(sr_graph *graph) {
  sr_fact *facts = graph->facts.at;
  uint32_t count = graph->facts.count;
  uint32_t *placed = SR_NEW(graph->arena, uint32_t, count);
  for (sr_id i = count; i-- > 1;) facts[facts[i].parent].size += ++facts[i].size;
  facts[SR_ENTRY_POINT].size++;
  for (sr_id i = 1; i < count; i++) {
    facts[i].first = facts[facts[i].parent].first + 1 + placed[facts[i].parent];
    placed[facts[i].parent] += facts[i].size;
  }
}

/* The readings in which a node uses its operands. */
static unsigned operand_readings(const sr_graph *graph, const sr_node *node) {
  enum { UNSIGNED = SR_ONLY_UNSIGNED, SIGNED = SR_ONLY_SIGNED };
  switch (node->op) {
  case SR_EQ:
  case SR_NE: {
    unsigned promises = sr_operand(graph, node, 0)->flags & (SR_NSW | SR_NUW);
    unsigned known = sr_operand(graph, node, 0)->readings | sr_operand(graph, node, 1)->readings;
    if (known) return known;
    return promises == SR_NSW ? SIGNED : UNSIGNED;
  }
  case SR_ULT:
  case SR_ULE: return UNSIGNED;
  case SR_SLT:
  case SR_SLE: return SIGNED;
  case SR_ZEXT:
  case SR_UDIV:
  case SR_UREM:
  case SR_LSHR: return node->readings ? UNSIGNED : 0;
  case SR_SEXT:
  case SR_SDIV:
  case SR_SREM:
  case SR_ASHR: return node->readings ? SIGNED : 0;
  default:
    if (sr_is_overflow_test(node->op)) return 1U << sr_overflow_reading(node->op);
    if (node->readings && (node->flags & (SR_NSW | SR_NUW)) == SR_NSW && sr_is_integer_op(node->op))
      return SIGNED;
    return node->readings;
  }
}

static void spread_readings_from(sr_graph *graph, sr_ids *stack, sr_id root) {
  SR_PUSH(graph->arena, *stack, root);
  while (stack->count) {
    const sr_node *node = sr_node_at(graph, SR_POP(*stack));
    unsigned readings = operand_readings(graph, node);
    for (uint32_t i = node->op == SR_SELECT; i < node->operand_count; i++) {
      sr_node *operand = &graph->nodes.at[node->operands[i]];
      unsigned own = operand->is_pointer && readings ? SR_ONLY_UNSIGNED : readings;
      if (!(own & ~operand->readings) || operand->op == SR_CONSTANT) continue;
      operand->readings |= own;
      SR_PUSH(graph->arena, *stack, node->operands[i]);
    }
  }
}

bool sr_add_reading(sr_graph *graph, sr_id node, sr_reading reading) {
  if (sr_node_at(graph, node)->readings >> reading & 1) return false;
  graph->nodes.at[node].readings |= 1 << reading;
  spread_readings_from(graph, &(sr_ids){0}, node);
  return true;
}

/* Orderings go first, so that an equality can follow what they chose. */
static void spread_readings(sr_graph *graph) {
  sr_ids stack = {0};
  for (unsigned equalities = 0; equalities < 2; equalities++)
    for (sr_id id = 0; id < graph->nodes.count; id++) {
      sr_op op = sr_node_at(graph, id)->op;
      if ((sr_is_comparison(op) || sr_is_overflow_test(op)) && sr_is_equality(op) == equalities)
        spread_readings_from(graph, &stack, id);
    }
  for (sr_id id = 1; id < graph->facts.count; id++) {
    sr_id subject = graph->facts.at[id].subject;
    if (sr_node_at(graph, subject)->width == 1 || sr_node_at(graph, subject)->readings) continue;
    graph->nodes.at[subject].readings = SR_ONLY_UNSIGNED;
    spread_readings_from(graph, &stack, subject);
  }
}

sr_graph *sr_graph_build_flow(sr_arena *arena, LLVMValueRef function) {
  sr_graph *graph = SR_NEW(arena, sr_graph, 1);
  graph->arena = arena;
  graph->function = function;
  build_cfg(graph);
  return graph;
}

sr_graph *sr_graph_build(sr_arena *arena, LLVMValueRef function) {
  sr_graph *graph = sr_graph_build_flow(arena, function);
  graph->address_width = sr_llvm_address_width(LLVMGetGlobalParent(function));
  graph->ieee_floats = sr_has_ieee_floats(function);
  add_fact(graph, (sr_fact){.parent = SR_NONE, .subject = SR_NONE, .to = SR_NONE});
  for (LLVMValueRef at = LLVMGetFirstParam(function); at; at = LLVMGetNextParam(at))
    sr_add_nodes(graph, at, 0, SR_ENTRY_POINT);
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) add_block(graph, graph->cfg.order.at[i]);
  for (sr_id id = 0, end = graph->nodes.count; id < end; id++)
    if (sr_node_at(graph, id)->op == SR_PHI) sr_link_phi(graph, id);
  number_facts(graph);
  spread_readings(graph);
  for (uint32_t i = 0; i < graph->fortified.count; i++) {
    if (graph->fortified.at[i].length == SR_NONE) continue;
    sr_add_reading(graph, graph->fortified.at[i].length, SR_UNSIGNED);
    sr_add_reading(graph, graph->fortified.at[i].size, SR_UNSIGNED);
  }
  return graph;
}

sr_id sr_point_before(const sr_graph *graph, LLVMValueRef instruction) {
  const sr_block *block = &graph->blocks[sr_block_of(graph, LLVMGetInstructionParent(instruction))];
  if (block->exit_point == block->entry_point) return block->entry_point;
  sr_id later = block->first_fact; /* the first whose assume has not run */
  for (sr_id end = block->exit_point + 1; later < end;) {
    sr_id middle = later + (end - later) / 2;
    if (sr_llvm_comes_before(graph->facts.at[middle].origin, instruction))
      later = middle + 1;
    else
      end = middle;
  }
  return later == block->first_fact ? block->entry_point : later - 1;
}

bool sr_is_address(const sr_graph *graph, const sr_node *node) {
  return node->is_pointer || (node->op == SR_COPY && sr_operand(graph, node, 0)->is_pointer);
}

bool sr_may_have_unwound(const sr_graph *graph, const sr_node *node, sr_id block) {
  if (node->operand_count || !node->value || !LLVMIsAInvokeInst(node->value)) return false;
  sr_id next = graph->cfg.successors[node->block].at[0]; /* the IR may have been edited */
  sr_span sources = graph->cfg.predecessors[next];
  for (uint32_t i = 0; i < sources.count; i++)
    if (sources.at[i] != node->block && !sr_dominates(&graph->dominators, next, sources.at[i]))
      return true;
  return !sr_dominates(&graph->dominators, next, block);
}
