/* Finds the nodes that the edits' proofs may rest on, by a walk back from the edited instructions,
 * and writes what the analysis knows of each. */
#include "transform/certify/hints.h"

#include "analysis/prover/phis.h"
#include "analysis/prover/relations.h"
#include "analysis/ranges/ranges.h"
#include "analysis/ranges/symbolic.h"
#include "bridge/memory.h"
#include "transform/certify/counters.h"
#include "transform/edit/indices.h"

/* Pairs of a node and a point that are followed. Past that, every node counts as needed. */
enum { MAX_VISITS = 200000 };

static bool is_freeze(const sr_node *node) { return node->value && LLVMIsAFreezeInst(node->value); }

/* A node is needed at a point with its operands, and with the tests that mention it there. */
typedef struct {
  sr_analysis *analysis;
  sr_map seen;
  SR_VECTOR(uint64_t) waiting;
} walk;

static void need(walk *at, sr_id node, sr_id point) {
  uint64_t key = sr_pair_key(node, point);
  if (node == SR_NONE || sr_map_get(&at->seen, key) != SR_NONE) return;
  sr_map_put(&at->analysis->arena, &at->seen, key, 0);
  SR_PUSH(&at->analysis->arena, at->waiting, key);
}

static void need_symbols(walk *at, const sr_relation *relation, sr_id point) {
  const sr_poly sides[] = {relation->poly, relation->unless};
  for (size_t i = 0; i < SR_COUNT(sides); i++) {
    SR_EACH_SYMBOL(symbol, sides[i]) {
      if (sr_counted_loop(at->analysis->graph, symbol) == SR_NONE)
        need(at, sr_symbol_node(symbol), point);
    }
  }
}

static void need_inputs(walk *at, sr_id id) {
  const sr_graph *graph = at->analysis->graph;
  const sr_node *phi = sr_node_at(graph, id);
  const sr_block *block = &graph->blocks[phi->block];
  for (uint32_t i = 0; i < phi->operand_count; i++) {
    sr_id edge = block->edge_points[i];
    need(at, phi->operands[i], edge);
    for (sr_id fact = edge; fact != block->entry_point && fact != SR_ENTRY_POINT;
         fact = graph->facts.at[fact].parent)
      if (!block->closes_cycle || fact == edge) need(at, graph->facts.at[fact].subject, edge);
  }
}

static void visit(walk *at, sr_id id, sr_id point, bool is_first) {
  const sr_essa *essa = at->analysis->essa;
  const sr_node *node = sr_node_at(essa->graph, id);
  if (node->op == SR_PHI && is_first) need_inputs(at, id);
  for (uint32_t i = 0; node->op != SR_PHI && i < node->operand_count; i++)
    need(at, node->operands[i], point);
  if (node->in_pair) {
    sr_id first = sr_node_of(essa->graph, node->value);
    if (first != SR_NONE) need(at, id == first ? sr_overflow_bit_of(first) : first, point);
  }
  for (unsigned i = 0; node->search && i < LLVMGetNumArgOperands(node->value); i++)
    need(at, sr_node_of(essa->graph, LLVMGetOperand(node->value, i)), point);
  if (node->op == SR_CONSTANT) return;
  if (is_freeze(node)) need(at, sr_node_of(essa->graph, LLVMGetOperand(node->value, 0)), point);
  for (const sr_sigma *sigma = sr_sigma_of(essa, sr_mention_at(essa, id, point)); sigma;
       sigma = sr_sigma_of(essa, sigma->previous))
    need(at, essa->graph->facts.at[sigma->fact].subject, point);
  sr_span relations = sr_relations_of_node(at->analysis, id);
  for (uint32_t i = 0; i < relations.count; i++)
    if (sr_relation_at(at->analysis, relations.at[i])->is_used)
      need_symbols(at, sr_relation_at(at->analysis, relations.at[i]), point);
}

/* Marks what the proofs of the used relations used in turn, and needs what they speak of. */
static void need_relations(walk *at) {
  sr_analysis *analysis = at->analysis;
  sr_ids used = {0};
  for (sr_id id = 0; id < sr_relation_count(analysis); id++)
    if (sr_relation_at(analysis, id)->is_used) SR_PUSH(&analysis->arena, used, id);
  while (used.count) {
    const sr_relation *relation = sr_relation_at(analysis, SR_POP(used));
    for (unsigned half = 0; half < SR_COUNT(relation->rests_on); half++)
      for (uint32_t i = 0; i < relation->rests_on[half].count; i++) {
        sr_id other = relation->rests_on[half].at[i];
        if (!sr_relation_at(analysis, other)->is_used) SR_PUSH(&analysis->arena, used, other);
        sr_relation_at(analysis, other)->is_used = true;
      }
    if (relation->loop == SR_NONE) continue;
    sr_id header = analysis->graph->loops.at[relation->loop].header;
    for (uint32_t i = 0; i < analysis->graph->cfg.predecessors[header].count; i++)
      need_symbols(at, relation, analysis->graph->blocks[header].edge_points[i]);
    if (!relation->subjects.count)
      need(at, sr_shrinking_phi(analysis, relation), analysis->graph->blocks[header].entry_point);
  }
}

void sr_find_needed(sr_hinter *hints, const sr_edits *edits) {
  sr_analysis *analysis = hints->analysis;
  const sr_graph *graph = analysis->graph;
  hints->is_needed = SR_NEW(&analysis->arena, bool, graph->nodes.count);
  walk at = {.analysis = analysis};
  for (uint32_t i = 0; i < edits->count; i++) {
    LLVMValueRef target = edits->at[i].target;
    sr_id block = sr_block_of(graph, LLVMGetInstructionParent(target));
    if (edits->at[i].kind == SR_EDIT_REVISIT || block == SR_NONE ||
        graph->cfg.rank[block] == SR_NONE)
      continue;
    sr_id point = sr_point_before(graph, target);
    need(&at, sr_node_of(graph, target), point);
    for (int j = 0; j < LLVMGetNumOperands(target) && !LLVMIsAPHINode(target); j++)
      if (!LLVMValueIsBasicBlock(LLVMGetOperand(target, j)))
        need(&at, sr_node_of(graph, LLVMGetOperand(target, j)), point);
  }
  need_relations(&at);
  while (at.waiting.count && at.seen.count < MAX_VISITS) {
    uint64_t key = SR_POP(at.waiting);
    sr_id node = (sr_id)(key >> 32);
    sr_id point = (sr_id)key;
    visit(&at, node, point, /*is_first=*/!hints->is_needed[node]);
    hints->is_needed[node] = true;
  }
  if (at.waiting.count) memset(hints->is_needed, true, graph->nodes.count);
}

static void write_relation(const sr_hinter *hints, const sr_relation *relation) {
  const sr_graph *graph = hints->analysis->graph;
  sr_arena *arena = hints->labels->arena;
  sr_id header = relation->loop == SR_NONE ? SR_NONE : graph->loops.at[relation->loop].header;
  sr_speller at = sr_speller_at(hints, header);
  const char **parts = SR_NEW(arena, const char *, relation->subjects.count + 3);
  size_t count = 0;
  parts[count++] = "or";
  for (uint32_t i = 0; i < relation->subjects.count; i++)
    parts[count++] = sr_spell_poison(at, relation->subjects.at[i]);
  parts[count++] = sr_spell_non_negative(at, relation->poly);
  if (relation->unless.count) parts[count++] = sr_spell_non_negative(at, relation->unless);
  const char *formula = sr_spell_joined(arena, parts, count);
  if (header == SR_NONE) {
    sr_write_assumption(hints, sr_node_at(graph, relation->subjects.at[0])->value,
                        "a relation from memory or from other functions", formula);
    return;
  }
  sr_write_invariant(hints, header, formula);
  if (!relation->subjects.count) sr_write_shrinking(hints, relation);
}

static void write_symbolic_bounds(const sr_hinter *hints, sr_id id) {
  sr_analysis *analysis = hints->analysis;
  const sr_node *phi = sr_node_at(analysis->graph, id);
  sr_speller at = sr_speller_at(hints, phi->block);
  sr_arena *arena = hints->labels->arena;
  sr_write_omission(hints, phi->block, "the steps that led to its symbolic bounds");
  for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++)
    for (unsigned side = SR_UPPER; side <= SR_LOWER && sr_has_reading(phi->readings, reading);
         side++) {
      sr_bound bound = sr_symbolic_bound(analysis, id, reading, side);
      sr_poly value =
          sr_poly_scale(arena, sr_side_sign(side), sr_poly_symbol(arena, sr_symbol(id, reading)));
      for (uint32_t i = 0; i < bound.count; i++)
        sr_write_invariant(hints, phi->block,
                           SR_LIST(arena, "or", sr_spell_poison(at, id),
                                   sr_spell_at_most(at, value, bound.at[i])));
    }
}

/* What the prover reads off a loop's shape: poison that stays, and low bits that do. */
static void write_start(const sr_hinter *hints, sr_id id) {
  const sr_graph *graph = hints->analysis->graph;
  sr_arena *arena = hints->labels->arena;
  const sr_node *phi = sr_node_at(graph, id);
  sr_speller at = sr_speller_at(hints, phi->block);
  sr_id loop = sr_loop_headed_by(&graph->loops, phi->block);
  sr_id start = loop == SR_NONE ? SR_NONE : sr_start_of(graph, loop, id);
  if (start == SR_NONE || !sr_spell_node(at, start)) return;
  if (!phi->never_poison && !sr_node_at(graph, start)->never_poison && sr_keeps_poison(graph, id))
    sr_write_invariant(hints, phi->block,
                       SR_LIST(arena, "or", sr_spell_poison(at, id),
                               SR_LIST(arena, "not", sr_spell_poison(at, start))));
  unsigned bits =
      phi->is_float ? 0 : (unsigned)sr_min(sr_kept_low_bits(graph, loop, id), phi->width);
  if (!bits) return;
  const char *distance = SR_LIST(arena, "-", sr_spell_number(at, id, SR_UNSIGNED),
                                 sr_spell_number(at, start, SR_UNSIGNED));
  sr_write_invariant(
      hints, phi->block,
      SR_LIST(arena, "or", sr_spell_poison(at, id),
              SR_LIST(arena, "divides", sr_int_text(arena, sr_pow2(bits)), distance)));
}

static void write_phi(const sr_hinter *hints, sr_id id) {
  sr_analysis *analysis = hints->analysis;
  const sr_node *phi = sr_node_at(analysis->graph, id);
  sr_speller at = sr_speller_at(hints, phi->block);
  if (phi->never_poison)
    sr_write_invariant(hints, phi->block,
                       SR_LIST(hints->labels->arena, "not", sr_spell_poison(at, id)));
  write_start(hints, id);
  if (hints->is_afresh || sr_range_is_computed(analysis, id)) {
    const sr_range *range = sr_range_of(analysis, id);
    const char *formula = phi->is_float ? sr_spell_real(at, id, &range->real)
                                        : sr_spell_interval(at, id, &range->integer);
    if (formula) sr_write_invariant(hints, phi->block, formula);
  }
  if (analysis->used_bounds && !phi->is_float) write_symbolic_bounds(hints, id);
}

static const char *spell_argument(sr_speller at, LLVMValueRef call, unsigned index) {
  sr_id argument = sr_node_of(at.graph, LLVMGetOperand(call, index));
  return argument == SR_NONE ? NULL : sr_spell_number(at, argument, SR_UNSIGNED);
}

static void write_search(const sr_hinter *hints, sr_id id) {
  sr_arena *arena = hints->labels->arena;
  sr_speller at = sr_speller_at(hints, SR_NONE);
  const sr_node *call = sr_node_at(at.graph, id);
  const char *start = spell_argument(at, call->value, 0);
  const char *length = spell_argument(at, call->value, LLVMGetNumArgOperands(call->value) - 1);
  const char *value = sr_spell_number(at, id, SR_UNSIGNED);
  const char *inside = SR_LIST(arena, "<=", value, length);
  if (call->search == SR_SEARCH_POINTER)
    inside = SR_LIST(arena, "or", SR_LIST(arena, "=", value, "0"),
                     SR_LIST(arena, "and", SR_LIST(arena, "<=", start, value),
                             SR_LIST(arena, "<", value, SR_LIST(arena, "+", start, length))));
  sr_write_assumption(hints, call->value, "what the C library promises",
                      SR_LIST(arena, "or", sr_spell_poison(at, id), inside));
}

static const char *spell_same(sr_speller at, sr_id load, sr_id source) {
  sr_arena *arena = at.labels->arena;
  return SR_LIST(arena, "and",
                 SR_LIST(arena, "=", sr_spell_number(at, load, SR_UNSIGNED),
                         sr_spell_number(at, source, SR_UNSIGNED)),
                 SR_LIST(arena, "or", sr_spell_poison(at, load),
                         SR_LIST(arena, "not", sr_spell_poison(at, source))));
}

static void write_copy(const sr_hinter *hints, sr_id id) {
  sr_speller at = sr_speller_at(hints, SR_NONE);
  const sr_node *load = sr_node_at(at.graph, id);
  sr_write_assumption(hints, load->value, "what was last stored or loaded there",
                      spell_same(at, id, load->operands[0]));
}

/* The instruction that always runs just before, if there is one. */
static LLVMValueRef run_before(const sr_graph *graph, LLVMValueRef at) {
  if (LLVMGetPreviousInstruction(at)) return LLVMGetPreviousInstruction(at);
  sr_span sources = graph->cfg.predecessors[sr_block_of(graph, LLVMGetInstructionParent(at))];
  return sources.count == 1 ? LLVMGetBasicBlockTerminator(graph->blocks[sources.at[0]].ref) : NULL;
}

static bool is_side_effect_mark(LLVMValueRef at) {
  static const char name[] = "llvm.sideeffect";
  return LLVMIsAIntrinsicInst(at) &&
         LLVMGetIntrinsicID(LLVMGetCalledValue(at)) == LLVMLookupIntrinsicID(name, sizeof name - 1);
}

static const char *spell_address(sr_speller at, LLVMValueRef load) {
  sr_id address = sr_node_of(at.graph, LLVMGetOperand(load, 0));
  return address == SR_NONE ? NULL : sr_spell_number(at, address, SR_UNSIGNED);
}

void sr_write_reloads(const sr_hinter *hints, LLVMValueRef early) {
  sr_arena *arena = hints->labels->arena;
  sr_speller at = sr_speller_at(hints, SR_NONE);
  if (LLVMIsAFreezeInst(early)) early = LLVMGetOperand(early, 0);
  sr_id load = sr_node_of(at.graph, early);
  if (!LLVMIsALoadInst(early) || load == SR_NONE || sr_node_at(at.graph, load)->is_float) return;
  for (LLVMValueRef other = run_before(at.graph, early);
       other && (!sr_llvm_writes_memory(other) || is_side_effect_mark(other));
       other = run_before(at.graph, other)) {
    if (!LLVMIsALoadInst(other) || LLVMTypeOf(other) != LLVMTypeOf(early)) continue;
    const char *is_there = SR_LIST(arena, "=", spell_address(at, early), spell_address(at, other));
    sr_write_assumption(hints, early, "two loads of one place, with no write between",
                        SR_LIST(arena, "or", SR_LIST(arena, "not", is_there),
                                spell_same(at, load, sr_node_of(at.graph, other))));
  }
}

/* A guard may use what is known of an input unless it is poison, since the original check is then
 * poison too. The fast copy has the frozen input, so its IR no longer shows that. */
static void write_freeze_looked_through(const sr_hinter *hints, const sr_node *freeze) {
  sr_id input = sr_node_of(hints->analysis->graph, LLVMGetOperand(freeze->value, 0));
  if (input == SR_NONE || sr_node_at(hints->analysis->graph, input)->never_poison) return;
  sr_write_assumption(
      hints, freeze->value, "a frozen input is not poison",
      SR_LIST(hints->labels->arena, "not", sr_spell_poison(sr_speller_at(hints, SR_NONE), input)));
}

/* Whether a node's declared range says more than its attributes and metadata do. */
static bool has_outside_range(const sr_node *node) {
  if (!node->declared || LLVMIsAAllocaInst(node->value)) return false;
  sr_interval given = sr_interval_full(node->width);
  sr_int first;
  sr_int last;
  if (sr_llvm_declared_range(node->value, &first, &last))
    given =
        sr_interval_wrapped(node->width, first, last + (last < first ? sr_pow2(node->width) : 0));
  return !sr_interval_includes(node->declared, &given);
}

static const char *origin_of(LLVMValueRef value) {
  if (LLVMIsALoadInst(value)) return "what memory may hold there";
  if (LLVMIsAArgument(value)) return "what the callers pass";
  return LLVMIsAConstant(value) ? "where an object may lie" : "what the callee returns";
}

void sr_write_hints(const sr_hinter *hints) {
  sr_analysis *analysis = hints->analysis;
  for (sr_id id = 0; id < analysis->graph->nodes.count; id++) {
    const sr_node *node = sr_node_at(analysis->graph, id);
    if (!hints->is_needed[id] || !node->value) continue;
    if (sr_is_cyclic_phi(analysis->essa, id)) write_phi(hints, id);
    if (node->search) write_search(hints, id);
    if (is_freeze(node) && (hints->is_afresh || node->op == SR_COPY))
      write_freeze_looked_through(hints, node);
    if (node->op == SR_COPY && LLVMIsALoadInst(node->value)) write_copy(hints, id);
    if (has_outside_range(node))
      sr_write_assumption(hints, node->value,
                          hints->is_afresh && LLVMIsAInstruction(node->value)
                              ? "what a scan has shown"
                              : origin_of(node->value),
                          sr_spell_interval(sr_speller_at(hints, SR_NONE), id, node->declared));
  }
  for (sr_id id = 0; id < sr_relation_count(analysis); id++) {
    const sr_relation *relation = sr_relation_at(analysis, id);
    if (relation->is_used && relation->holds) write_relation(hints, relation);
  }
}
