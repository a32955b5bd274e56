#include "transform/assertions.h"

#include "analysis/prover.h"
#include "analysis/ranges.h"
#include "analysis/relations.h"
#include "analysis/symbolic.h"
#include "bridge/bridge.h"
#include "report/notation.h"
#include "transform/shadow.h"

typedef struct {
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_arena *arena;
  sr_names *names;
  sr_assertions claims;
  sr_assertion next; /* the one being made */
  sr_text text;
  sr_id point;
} lister;

/* Starts a claim that holds before an instruction or, given null, after its node. */
static void start(lister *list, sr_assertion_kind kind, sr_id node, LLVMValueRef before, sr_id point) {
  list->next = (sr_assertion){.kind = kind, .node = node, .before = before, .given = SR_NONE};
  list->next.origin = before ? before : sr_node_at(list->graph, node)->value;
  list->next.is_certain = true;
  list->point = point;
  list->text = (sr_text){.arena = list->arena};
  sr_names_start_sentence(list->names);
}

static void finish(lister *list) {
  list->next.text = sr_text_string(&list->text);
  SR_PUSH(list->arena, list->claims, list->next);
}

static void mention(lister *list, sr_id node) {
  list->next.is_certain &= sr_is_defined_at(list->analysis->essa, node, list->point);
}

static void add_subject(lister *list, sr_id node) {
  SR_PUSH(list->arena, list->next.subjects, node);
  mention(list, node);
}

static void show(lister *list, sr_id symbol) {
  for (uint32_t i = 0; i < list->next.shown.count; i++)
    if (list->next.shown.at[i].symbol == symbol) return;
  bool counts = sr_counted_loop(list->graph, symbol) != SR_NONE;
  if (!counts && sr_node_at(list->graph, sr_symbol_node(symbol))->op == SR_CONSTANT) return;
  const char *name = sr_poly_text(list->names, sr_poly_symbol(list->arena, symbol));
  SR_PUSH(list->arena, list->next.shown, (sr_shown){name, symbol});
}

static void show_operands(lister *list, sr_id id) {
  const sr_node *node = sr_node_at(list->graph, id);
  bool is_unsigned = node->op == SR_ULT || node->op == SR_ULE ||
                     (sr_is_overflow_test(node->op) && !sr_overflow_reading(node->op));
  for (uint32_t i = 0; node->op != SR_PHI && i < node->operand_count; i++)
    show(list, sr_symbol(node->operands[i], !is_unsigned));
}

static void add_poly(lister *list, sr_poly p) {
  if (list->next.polys.count) sr_text_add(&list->text, " or ");
  sr_text_add(&list->text, sr_inequality_text(list->names, p));
  SR_PUSH(list->arena, list->next.polys, p);
  SR_EACH_SYMBOL(symbol, p) {
    show(list, symbol);
    if (sr_counted_loop(list->graph, symbol) == SR_NONE) mention(list, sr_symbol_node(symbol));
  }
}

static void add_range(lister *list, const sr_range *range) {
  sr_id id = list->next.node;
  const sr_node *node = sr_node_at(list->graph, id);
  list->next.range = *range;
  add_subject(list, id);
  if (node->width == 1 && sr_interval_is_constant(&range->integer)) {
    sr_text_add(&list->text, sr_condition_text(list->names, id, range->integer.lo[SR_UNSIGNED]));
    show_operands(list, id);
    return;
  }
  sr_reading reading = sr_shown_reading(node, range);
  sr_text_add(&list->text, sr_node_name(list->names, id, reading));
  sr_text_add(&list->text, " in ");
  sr_add_range_text(&list->text, node, range);
  show(list, sr_symbol(id, reading));
}

static void add_truth(lister *list, bool truth) {
  add_range(list, &(sr_range){.integer = sr_interval_constant(1, truth)});
}

/* Decided outcomes. */

/* The second part of a condition was decided given the first. */
static void claim_operand(lister *list, const sr_edit *edit) {
  const sr_graph *graph = list->graph;
  bool is_branch = LLVMIsABranchInst(edit->target);
  sr_id node = sr_node_of(graph, LLVMGetOperand(edit->target, edit->index));
  if (node == SR_NONE) return;
  start(list, SR_ASSERT_RANGE, node, edit->target, sr_point_before(graph, edit->target));
  add_truth(list, !LLVMIsNull(edit->value));
  list->next.is_certain |= is_branch;
  if (edit->index) {
    sr_id parts[2];
    list->next.given_truth = sr_logic_of(graph, sr_node_of(graph, edit->target), parts) == SR_AND;
    list->next.given = parts[0];
    add_subject(list, parts[0]);
  }
  finish(list);
}

static void claim_dead_case(lister *list, const sr_edit *edit) {
  sr_id node = sr_node_of(list->graph, LLVMGetOperand(edit->target, 0));
  start(list, SR_ASSERT_EDGE, node, edit->target, SR_ENTRY_POINT);
  list->next.flags = edit->index;
  sr_text_add(&list->text, sr_node_name(list->names, node, SR_SIGNED));
  sr_text_add(&list->text, edit->index ? " != " : " has a case");
  if (edit->index)
    sr_text_add_int(&list->text, sr_llvm_constant(sr_llvm_case_value(edit->target, edit->index)));
  show(list, sr_symbol(node, SR_SIGNED));
  finish(list);
}

/* An edit of a value says nothing if the value was poison. */
static void start_about(lister *list, sr_assertion_kind kind, sr_id id) {
  start(list, kind, id, NULL, sr_node_at(list->graph, id)->point);
  add_subject(list, id);
}

static void claim_order(lister *list, sr_id id, sr_poly lesser, sr_poly greater) {
  start_about(list, SR_ASSERT_ANY, id);
  add_poly(list, sr_poly_sub(list->arena, greater, lesser));
  finish(list);
}

static void claim_value(lister *list, const sr_edit *edit, sr_id id) {
  const sr_node *node = sr_node_at(list->graph, id);
  if (edit->kind == SR_EDIT_FORWARD) {
    sr_poly own = sr_poly_symbol(list->arena, sr_symbol(id, SR_UNSIGNED));
    sr_poly other =
        sr_poly_symbol(list->arena, sr_symbol(node->operands[edit->index], SR_UNSIGNED));
    claim_order(list, id, own, other);
    claim_order(list, id, other, own);
  } else if (edit->kind == SR_EDIT_UNSIGNED) {
    for (uint32_t i = 0; i < (node->op == SR_ASHR ? 1 : node->operand_count); i++)
      claim_order(list, id, sr_poly_constant(0),
                  sr_poly_symbol(list->arena, sr_symbol(node->operands[i], SR_SIGNED)));
  } else if (edit->kind == SR_EDIT_FLAGS) {
    start_about(list, SR_ASSERT_FLAGS, id);
    list->next.flags = edit->index;
    sr_text_add(&list->text, sr_node_name(list->names, id, SR_SIGNED));
    sr_text_add(&list->text, edit->index == SR_NNEG ? " extends no negative" : " does not wrap");
    show_operands(list, id);
    finish(list);
  } else {
    id += edit->kind == SR_EDIT_NO_OVERFLOW;
    unsigned width = sr_node_at(list->graph, id)->width;
    start(list, SR_ASSERT_RANGE, id, NULL, node->point);
    add_range(list,
              &(sr_range){.integer = sr_interval_constant(width, sr_llvm_constant(edit->value))});
    finish(list);
  }
}

static void claim_edit(lister *list, const sr_edit *edit) {
  if (edit->kind == SR_EDIT_OPERAND)
    claim_operand(list, edit);
  else if (edit->kind == SR_EDIT_DEAD_CASE)
    claim_dead_case(list, edit);
  else
    claim_value(list, edit, sr_node_of(list->graph, edit->target));
}

/* Ranges. */

/* Where a fact starts to hold, or null if its edge dominates nothing. */
static LLVMValueRef place_of_fact(const sr_graph *graph, sr_id id) {
  const sr_fact *fact = &graph->facts.at[id];
  if (fact->to == SR_NONE) return LLVMGetNextInstruction(fact->origin);
  const sr_block *block = &graph->blocks[fact->to];
  return sr_fact_holds(graph, id, block->entry_point) ? sr_block_start(block->ref) : NULL;
}

static bool is_fed_from_outside(const sr_node *node) {
  return sr_is_source(node) && !node->never_poison;
}

static void start_version(lister *list, sr_assertion_kind kind, sr_id version, LLVMValueRef before) {
  const sr_essa *essa = list->analysis->essa;
  start(list, kind, sr_version_node(essa, version), before, sr_version_point(essa, version));
  if (before) list->next.origin = list->graph->facts.at[list->point].origin;
}

static void claim_constant_range(lister *list, sr_id version, LLVMValueRef before) {
  sr_analysis *analysis = list->analysis;
  const sr_node *node = sr_node_at(list->graph, sr_version_node(analysis->essa, version));
  const sr_range *range = sr_range_of(analysis, version);
  const sr_sigma *sigma = sr_sigma_of(analysis->essa, version);
  sr_range known =
      node->is_float ? sr_range_full(node) : (sr_range){.integer = sr_interval_full(node->width)};
  if (sigma) {
    /* What was only assumed of a value from outside can be asserted once a branch has tested it. */
    const sr_sigma *previous = sr_sigma_of(analysis->essa, sigma->previous);
    if (!is_fed_from_outside(node) || !sigma->defined || (previous && previous->defined))
      known = *sr_range_of(analysis, sigma->previous);
  }
  if (sr_range_includes(node, range, &known) || (before && node->width == 1)) return;
  start_version(list, SR_ASSERT_RANGE, version, before);
  add_range(list, range);
  list->next.is_assumption = !before && is_fed_from_outside(node);
  finish(list);
}

static void claim_bound(lister *list, sr_id version, LLVMValueRef before, sr_reading reading,
                        sr_side side) {
  sr_analysis *analysis = list->analysis;
  sr_id node = sr_version_node(analysis->essa, version);
  sr_bound bound = sr_symbolic_bound(analysis, version, reading, side);
  sr_bound known = {0};
  if (before)
    known =
        sr_symbolic_bound(analysis, sr_sigma_of(analysis->essa, version)->previous, reading, side);
  sr_poly own = sr_poly_symbol(list->arena, sr_symbol(node, reading));
  for (uint32_t i = 0; i < bound.count; i++) {
    if (sr_bound_implies(NULL, known, bound.at[i])) continue;
    start_version(list, SR_ASSERT_ANY, version, before);
    add_subject(list, node);
    for (uint32_t j = 0; j < bound.at[i].count; j++)
      add_poly(list, sr_poly_add_scaled(list->arena, bound.at[i].at[j], -sr_side_sign(side), own));
    finish(list);
  }
}

static void claim_version(lister *list, sr_id version, bool symbolic) {
  sr_analysis *analysis = list->analysis;
  const sr_node *node = sr_node_at(list->graph, sr_version_node(analysis->essa, version));
  const sr_sigma *sigma = sr_sigma_of(analysis->essa, version);
  LLVMValueRef before =
      sigma && sr_has_place(analysis->essa, sigma) ? place_of_fact(list->graph, sigma->fact) : NULL;
  if (!node->value || LLVMIsAConstant(node->value) || (sigma && !before)) return;
  if (!symbolic) claim_constant_range(list, version, before);
  if (!symbolic || node->is_float) return;
  bool is_natural = sr_range_of(analysis, version)->integer.lo[SR_SIGNED] >= 0;
  for (unsigned reading = SR_UNSIGNED; reading <= !is_natural; reading++)
    for (sr_side side = SR_UPPER; side <= SR_LOWER; side++)
      claim_bound(list, version, before, reading, side);
}

/* Relations. */

/* The later of a node, which may be SR_NONE, and those of a polynomial. */
static sr_id latest_node(const sr_graph *graph, sr_poly p, sr_id latest) {
  SR_EACH_SYMBOL(symbol, p) {
    sr_id node = sr_symbol_node(symbol);
    if (sr_counted_loop(graph, symbol) != SR_NONE) continue;
    LLVMValueRef value = sr_node_at(graph, node)->value;
    if ((!value || !LLVMIsAConstant(value)) && (latest == SR_NONE || node > latest)) latest = node;
  }
  return latest;
}

static bool is_computed_in(const sr_graph *graph, sr_poly p, sr_id block) {
  SR_EACH_SYMBOL(symbol, p) {
    sr_id loop = sr_counted_loop(graph, symbol);
    sr_id home = loop != SR_NONE ? graph->loops.at[loop].header
                                 : sr_node_at(graph, sr_symbol_node(symbol))->block;
    if (!sr_dominates(&graph->dominators, home, block)) return false;
  }
  return true;
}

/* An invariant is asserted at its loop's header, and any other relation after its last value. */
static void claim_relation(lister *list, sr_relation relation) {
  const sr_graph *graph = list->graph;
  sr_id node = relation.starts_late ? relation.subjects.at[0] : SR_NONE;
  node = latest_node(graph, relation.unless, latest_node(graph, relation.poly, node));
  sr_id header = relation.loop == SR_NONE ? SR_NONE : graph->loops.at[relation.loop].header;
  bool at_header = header != SR_NONE && (node == SR_NONE || node < graph->blocks[header].phi_end);
  if (!at_header && node == SR_NONE) return;
  sr_id block = at_header ? header : sr_node_at(graph, node)->block;
  if (!is_computed_in(graph, relation.poly, block) || !is_computed_in(graph, relation.unless, block))
    return;
  for (uint32_t i = 0; i < relation.subjects.count; i++)
    if (!sr_dominates(&graph->dominators, sr_node_at(graph, relation.subjects.at[i])->block, block))
      return;
  start(list, SR_ASSERT_ANY, node, at_header ? sr_block_start(graph->blocks[header].ref) : NULL,
        at_header ? graph->blocks[header].entry_point : sr_node_at(graph, node)->point);
  for (uint32_t i = 0; i < relation.subjects.count; i++) {
    add_subject(list, relation.subjects.at[i]);
    list->next.is_assumption |= is_fed_from_outside(sr_node_at(graph, relation.subjects.at[i]));
  }
  add_poly(list, relation.poly);
  if (relation.unless.count) add_poly(list, relation.unless);
  finish(list);
}

/* The bounds of phis and of compared values are the ones that proofs start from. Those of the steps
 * between would double the code and show no more, since they are carried into these. */
static const bool *find_bounded(const sr_graph *graph) {
  bool *bounded = SR_NEW(graph->arena, bool, graph->nodes.count);
  for (sr_id id = 0; id < graph->nodes.count; id++) {
    const sr_node *node = sr_node_at(graph, id);
    bounded[id] |= node->op == SR_PHI;
    if (sr_is_comparison(node->op) || sr_is_overflow_test(node->op))
      bounded[node->operands[0]] = bounded[node->operands[1]] = true;
  }
  return bounded;
}

static void claim_everything(lister *list) {
  const bool *bounded = find_bounded(list->graph);
  sr_analysis *analysis = list->analysis;
  sr_find_all_invariants(analysis);
  /* Asking for a range can make more sigmas. */
  for (sr_id version = 0; version < sr_version_count(analysis->essa); version++)
    if (bounded[sr_version_node(analysis->essa, version)]) claim_version(list, version, true);
  for (sr_id version = 0; version < sr_version_count(analysis->essa); version++)
    claim_version(list, version, false);
  for (sr_id id = 0; id < sr_relation_count(analysis); id++)
    if (sr_relation_at(analysis, id)->holds) claim_relation(list, *sr_relation_at(analysis, id));
}

sr_assertions sr_list_assertions(sr_analysis *analysis, const sr_edits *edits, bool everything) {
  lister list = {.analysis = analysis, .graph = analysis->graph, .arena = &analysis->arena};
  list.names = sr_names_new(analysis->graph);
  if (everything) claim_everything(&list);
  for (uint32_t i = 0; i < edits->count; i++) claim_edit(&list, &edits->at[i]);
  return list.claims;
}
