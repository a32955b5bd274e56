#include "ir/build.h"

#include "bridge/bridge.h"
#include "ir/facts.h"
#include "ir/floats.h"
#include "ir/fortify.h"
#include "ir/nodes.h"
#include "ir/readings.h"

/* Enough for most functions. The vectors grow if it is not. */
enum { USUAL_NODES_PER_BLOCK = 8, USUAL_FACTS_PER_BLOCK = 2 };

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

static void add_block(sr_graph *graph, sr_id id) {
  sr_block *block = &graph->blocks[id];
  sr_id point = block->entry_point = sr_find_entry_point(graph, id);
  block->first_fact = graph->facts.count;
  block->first_node = block->phi_end = graph->nodes.count;
  for (LLVMValueRef at = LLVMGetFirstInstruction(block->ref); at; at = LLVMGetNextInstruction(at)) {
    /* Guards compare the addresses of loads and stores, constant ones too. */
    if (LLVMIsALoadInst(at)) sr_operand_node(graph, LLVMGetOperand(at, 0));
    if (LLVMIsAStoreInst(at)) sr_operand_node(graph, LLVMGetOperand(at, 1));
    sr_add_nodes(graph, at, id, point);
    if (LLVMIsACallInst(at) || LLVMIsAInvokeInst(at)) sr_note_fortified(graph, at, point);
    if (LLVMIsAPHINode(at)) block->phi_end = graph->nodes.count;
    if (sr_llvm_is_assume(at)) point = sr_add_assume_fact(graph, at, id, point);
  }
  block->exit_point = point;
  block->node_end = graph->nodes.count;
  sr_add_edge_facts(graph, id);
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
  SR_RESERVE(arena, graph->nodes, USUAL_NODES_PER_BLOCK * graph->cfg.count);
  SR_RESERVE(arena, graph->facts, USUAL_FACTS_PER_BLOCK * graph->cfg.count);
  sr_add_root_fact(graph);
  for (LLVMValueRef at = LLVMGetFirstParam(function); at; at = LLVMGetNextParam(at))
    sr_add_nodes(graph, at, 0, SR_ENTRY_POINT);
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) add_block(graph, graph->cfg.order.at[i]);
  for (sr_id id = 0, end = graph->nodes.count; id < end; id++)
    if (sr_node_at(graph, id)->op == SR_PHI) sr_link_phi(graph, id);
  sr_number_facts(graph);
  sr_find_readings(graph);
  return graph;
}
