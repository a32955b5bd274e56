#include "report/sites.h"

#include "ir/checks.h"
#include "report/positions.h"

#include <llvm-c/DebugInfo.h>
#include <stdlib.h>

typedef struct {
  const sr_graph *graph;
  sr_sites sites;
  sr_map by_identity;
} finder;

static sr_site site_at(const sr_graph *graph, sr_id block, unsigned successor) {
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  LLVMValueRef failure = sr_failure_call(terminator, successor);
  sr_id target = sr_block_of(graph, LLVMGetSuccessor(terminator, successor));
  return (sr_site){.terminator = terminator,
                   .failure = failure,
                   .position = sr_branch_position(graph->arena, terminator, failure),
                   .block = block,
                   .failing_edge = sr_edge_point(graph, block, target),
                   .loop_depth = sr_loop_depth_of(graph, block),
                   .copies = 1,
                   .is_slow = sr_is_slow_check(terminator)};
}

/* Checks at one position, as from one macro, may still differ in what they report. */
static uint64_t identity(const sr_graph *graph, const sr_site *site) {
  uint64_t hash = sr_mix(sr_position_hash(site->position), site->is_slow);
  hash = sr_mix(hash, sr_pointer_key(LLVMGetCalledValue(site->failure)));
  if (LLVMIsAIntrinsicInst(site->failure) && LLVMGetNumArgOperands(site->failure))
    hash = sr_mix(hash, sr_pointer_key(LLVMGetOperand(site->failure, 0)));
  sr_op op = site->needs.count ? sr_node_at(graph, site->needs.at[0].node)->op : SR_OPAQUE;
  return sr_mix(hash, sr_is_overflow_test(op) ? op : 0);
}

static bool is_equality(const sr_graph *graph, const sr_site *site) {
  return site->needs.count == 1 &&
         sr_node_at(graph, site->needs.at[0].node)->op == (site->needs.at[0].truth ? SR_EQ : SR_NE);
}

static void add_site(finder *find, sr_site site) {
  sr_arena *arena = find->graph->arena;
  uint64_t key =
      site.position ? identity(find->graph, &site) : sr_pair_key(site.block, site.failing_edge);
  sr_id index = sr_map_get(&find->by_identity, key);
  if (index >= find->sites.count) {
    sr_map_put(arena, &find->by_identity, key, find->sites.count);
    SR_PUSH(arena, find->sites, site);
    return;
  }
  sr_site *first = &find->sites.at[index];
  site.copies = first->copies + (first->terminator != site.terminator);
  /* Of a check with several ways to pass, an equality is the least telling. */
  bool tells_more = is_equality(find->graph, first) && !is_equality(find->graph, &site);
  if (site.loop_depth + tells_more > first->loop_depth) *first = site;
  first->copies = site.copies;
}

static unsigned user_line(sr_arena *arena, LLVMMetadataRef position) {
  return position ? LLVMDILocationGetLine(sr_user_position(arena, position)) : 0;
}

/* Takes a conjunction apart, and gives each part to the site of its line. */
static void add_needs(const sr_graph *graph, sr_sites *lines, const sr_site *whole, sr_literal need,
                      unsigned depth) {
  sr_arena *arena = graph->arena;
  sr_id parts[2];
  sr_op logic = depth < SR_MAX_CONDITION_DEPTH ? sr_logic_of(graph, need.node, parts) : SR_OPAQUE;
  if (logic == SR_XOR) {
    add_needs(graph, lines, whole, (sr_literal){parts[0], !need.truth}, depth + 1);
    return;
  }
  if (logic == (need.truth ? SR_AND : SR_OR)) {
    for (unsigned i = 0; i < 2; i++)
      add_needs(graph, lines, whole, (sr_literal){parts[i], need.truth}, depth + 1);
    return;
  }
  const sr_node *node = sr_node_at(graph, need.node);
  if (node->op == SR_CONSTANT && (node->constant.integer != 0) == need.truth) return;
  sr_site own = *whole;
  if (depth) own.position = sr_part_position(arena, node->value, whole->position);
  uint32_t i = 0;
  while (i < lines->count &&
         user_line(arena, lines->at[i].position) != user_line(arena, own.position))
    i++;
  if (i == lines->count) SR_PUSH(arena, *lines, own);
  SR_PUSH(arena, lines->at[i].needs, need);
}

static void add_sites(finder *find, sr_id block) {
  const sr_graph *graph = find->graph;
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  sr_check check;
  if (sr_check_at(graph, block, &check)) {
    sr_site whole = site_at(graph, block, check.passes_if);
    sr_sites lines = {0};
    add_needs(graph, &lines, &whole, (sr_literal){check.condition, check.passes_if}, 0);
    for (uint32_t i = 0; i < lines.count; i++) add_site(find, lines.at[i]);
  } else if (LLVMIsASwitchInst(terminator) && graph->cfg.successors[block].count > 1) {
    for (unsigned i = 0, end = LLVMGetNumSuccessors(terminator); i < end; i++)
      if (sr_failure_call(terminator, i)) add_site(find, site_at(graph, block, i));
  }
}

static void add_call_site(finder *find, uint32_t index) {
  const sr_fortified *call = &find->graph->fortified.at[index];
  sr_id block = sr_block_of(find->graph, LLVMGetInstructionParent(call->call));
  add_site(find, (sr_site){.terminator = call->call,
                           .failure = call->call,
                           .position = sr_position_of(call->call),
                           .call = call,
                           .block = block,
                           .failing_edge = find->graph->facts.count + index, /* a mere name */
                           .loop_depth = sr_loop_depth_of(find->graph, block),
                           .copies = 1});
}

typedef struct {
  uint64_t key; /* the line, then the order of discovery */
  sr_site site;
} ranked;

static int by_key(const void *left, const void *right) {
  const ranked *a = left;
  const ranked *b = right;
  return (a->key > b->key) - (a->key < b->key);
}

sr_sites sr_find_sites(const sr_graph *graph) {
  finder find = {.graph = graph};
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) add_sites(&find, graph->cfg.order.at[i]);
  for (uint32_t i = 0; i < graph->fortified.count; i++) add_call_site(&find, i);
  ranked *order = SR_NEW(graph->arena, ranked, find.sites.count);
  for (uint32_t i = 0; i < find.sites.count; i++)
    order[i] = (ranked){sr_pair_key(user_line(graph->arena, find.sites.at[i].position), i),
                        find.sites.at[i]};
  qsort(order, find.sites.count, sizeof *order, by_key);
  for (uint32_t i = 0; i < find.sites.count; i++) find.sites.at[i] = order[i].site;
  return find.sites;
}
