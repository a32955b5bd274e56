/* Turns edits, ranges and relations into *claims*, which audit.c then tests at run time:
 *
 * What is known:                                   The claim:
 *
 *   the edit that adds nuw to %s = add i8 %a, 1      (%x & 127) + 1 does not wrap
 *   the range of %a = and i8 %x, 127                 %x & 127 in [0 : 127]
 *   an invariant of the loop that counts %i to %n    %i <= 0 or %i < %n
 *
 * Each claim is placed where the analysis says that it holds, and names the values whose poison
 * would exempt it. So a claim that fails shows a fault in the analysis, or undefined behaviour in
 * the program.
 *
 * Outcomes, relations and assumptions are all listed. Ranges are far more numerous, so each is
 * listed only where it says something new, up to a limit, and those that checks depend on come
 * first. */
#include "transform/audit/assertions.h"

#include "analysis/prover/expand.h"
#include "analysis/prover/prover.h"
#include "analysis/prover/relations.h"
#include "analysis/ranges/ranges.h"
#include "analysis/ranges/symbolic.h"
#include "bridge/bridge.h"
#include "ir/checks.h"
#include "report/notation.h"
#include "report/remarks.h"
#include "support/limits.h"
#include "transform/audit/shadow.h"
#include "transform/edit/indices.h"

typedef struct {
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_arena *arena;
  sr_names *names;
  sr_assertions claims;
  sr_assertion next; /* the one being made */
  sr_text text;
  sr_id point;
  bool *decided; /* by node: an outcome says what its value is wherever it is computed */
  sr_map bounds; /* by a key of its terms, the latest claim of a symbolic bound */
  sr_ids points; /* by claim */
} lister;

/* Starts a claim that holds before an instruction or, given null, after its node. */
static void start(lister *list, sr_assertion_kind kind, sr_id node, LLVMValueRef before,
                  sr_id point) {
  list->next = (sr_assertion){.kind = kind, .node = node, .before = before, .given = SR_NONE};
  list->next.origin = before ? before : sr_node_at(list->graph, node)->value;
  list->next.is_certain = true;
  list->point = point;
  list->text = (sr_text){.arena = list->arena};
  sr_names_start_sentence(list->names);
}

/* A polynomial that grew past the limits is unknown. That says nothing, so it is not asserted. */
static bool is_expressed(const sr_assertion *claim) {
  for (uint32_t i = 0; i < claim->polys.count; i++)
    if (!sr_poly_is_known(claim->polys.at[i])) return false;
  return claim->kind != SR_ASSERT_ANY || claim->polys.count;
}

static void finish(lister *list) {
  if (!is_expressed(&list->next)) return;
  list->next.text = sr_text_string(&list->text);
  SR_PUSH(list->arena, list->claims, list->next);
  SR_PUSH(list->arena, list->points, list->point);
}

static sr_poly value_of(const lister *list, sr_id node, sr_reading reading) {
  return sr_poly_symbol(list->arena, sr_symbol(node, reading));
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
  for (uint32_t i = 0; node->op != SR_PHI && i < node->operand_count; i++)
    show(list, sr_symbol(node->operands[i], sr_operand_reading(node->op)));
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
  bool is_second_part = edit->index != 0;
  if (is_second_part) {
    sr_id parts[2];
    list->next.given_truth = sr_logic_of(graph, sr_node_of(graph, edit->target), parts) == SR_AND;
    list->next.given = parts[0];
    add_subject(list, parts[0]);
  } else if (is_branch && LLVMGetInstructionParent(edit->target) ==
                              graph->blocks[sr_node_at(graph, node)->block].ref) {
    list->decided[node] |= list->point == sr_node_at(graph, node)->point;
  }
  finish(list);
}

static void claim_dead_case(lister *list, const sr_edit *edit) {
  sr_id node = sr_node_of(list->graph, LLVMGetOperand(edit->target, 0));
  start(list, SR_ASSERT_EDGE, node, edit->target, SR_ENTRY_POINT);
  list->next.successor = edit->index;
  bool is_default = edit->index == SR_DEFAULT_SUCCESSOR;
  sr_text_add(&list->text, sr_node_name(list->names, node, SR_SIGNED));
  sr_text_add(&list->text, is_default ? " has a case" : " != ");
  if (!is_default)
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
    sr_poly own = value_of(list, id, SR_UNSIGNED);
    sr_poly other = value_of(list, node->operands[edit->index], SR_UNSIGNED);
    claim_order(list, id, own, other);
    claim_order(list, id, other, own);
  } else if (edit->kind == SR_EDIT_UNSIGNED) {
    uint32_t signed_operands = node->op == SR_ASHR ? 1 : node->operand_count;
    for (uint32_t i = 0; i < signed_operands; i++)
      claim_order(list, id, sr_poly_constant(0), value_of(list, node->operands[i], SR_SIGNED));
  } else if (edit->kind == SR_EDIT_FLAGS) {
    start_about(list, SR_ASSERT_FLAGS, id);
    list->next.flags = edit->flags;
    sr_text_add(&list->text, sr_node_name(list->names, id, SR_SIGNED));
    sr_text_add(&list->text, edit->flags == SR_NNEG ? " extends no negative" : " does not wrap");
    show_operands(list, id);
    finish(list);
  } else {
    if (edit->kind == SR_EDIT_NO_OVERFLOW) id = sr_overflow_bit_of(id);
    if (list->decided[id]) return;
    list->decided[id] = true;
    unsigned width = sr_node_at(list->graph, id)->width;
    start(list, SR_ASSERT_RANGE, id, NULL, node->point);
    add_range(list,
              &(sr_range){.integer = sr_interval_constant(width, sr_llvm_constant(edit->value))});
    finish(list);
  }
}

/* The call tests the same itself, but would not say that a proof was wrong. */
static void claim_fit(lister *list, const sr_edit *edit) {
  const sr_fortified *call = list->graph->fortified.at;
  while (call->call != edit->target) call++;
  start(list, SR_ASSERT_ANY, call->length, call->call, call->point);
  add_poly(list, sr_spare_room(list->analysis, call));
  list->next.is_certain = true;
  finish(list);
}

static void claim_edit(lister *list, const sr_edit *edit) {
  if (edit->kind == SR_EDIT_OPERAND)
    claim_operand(list, edit);
  else if (edit->kind == SR_EDIT_DEAD_CASE)
    claim_dead_case(list, edit);
  else if (edit->kind == SR_EDIT_PLAIN_CALL)
    claim_fit(list, edit);
  else
    claim_value(list, edit, sr_node_of(list->graph, edit->target));
}

/* Ranges. */

/* Where a fact starts to hold. Null if its edge dominates nothing, or only the report of a failure.
 */
static LLVMValueRef place_of_fact(const sr_graph *graph, sr_id id) {
  const sr_fact *fact = &graph->facts.at[id];
  if (fact->to == SR_NONE) return LLVMGetNextInstruction(fact->origin);
  const sr_block *block = &graph->blocks[fact->to];
  if (!sr_fact_holds(graph, id, block->entry_point)) return NULL;
  sr_check check;
  bool reports = sr_check_at(graph, fact->from, &check) && !check.fails_either_way &&
                 sr_failing_block(&check) == block->ref;
  return reports ? NULL : sr_block_start(block->ref);
}

static bool is_fed_from_outside(const sr_node *node) {
  return sr_is_source(node) && !node->never_poison;
}

static void start_version(lister *list, sr_assertion_kind kind, sr_id version,
                          LLVMValueRef before) {
  const sr_essa *essa = list->analysis->essa;
  start(list, kind, sr_version_node(essa, version), before, sr_version_point(essa, version));
  if (before) list->next.origin = list->graph->facts.at[list->point].origin;
}

/* What a definition says of its result by its kind alone. */
static sr_range range_by_type(const sr_graph *graph, const sr_node *node) {
  if (node->is_float) return sr_range_full(node);
  if (node->op != SR_ZEXT && node->op != SR_SEXT)
    return (sr_range){.integer = sr_interval_full(node->width)};
  sr_interval any = sr_interval_full(sr_operand(graph, node, 0)->width);
  return (sr_range){.integer = sr_interval_apply(node->op, 0, node->width, &any, NULL)};
}

/* The test that a sigma's node is an operand of, if that is what made it and its outcome is known.
 */
static const sr_node *test_behind(sr_analysis *analysis, const sr_sigma *sigma, bool *truth) {
  if (sigma->kind != SR_SIGMA_BACKWARD) return NULL;
  const sr_node *test = sr_node_at(analysis->graph, sr_version_node(analysis->essa, sigma->user));
  if (!sr_is_comparison(test->op) && !sr_is_overflow_test(test->op)) return NULL;
  const sr_interval *outcome = &sr_range_of(analysis, sigma->user)->integer;
  *truth = outcome->lo[SR_UNSIGNED] != 0;
  return sr_interval_is_constant(outcome) ? test : NULL;
}

/* What the previous version says, with what the program has just tested. */
static sr_range range_by_test(sr_analysis *analysis, sr_sigma sigma) {
  sr_range known = *sr_range_of(analysis, sigma.previous);
  bool truth;
  const sr_node *test = test_behind(analysis, &sigma, &truth);
  if (!test) return known;
  unsigned other_index = sr_other_index(sigma.which);
  const sr_node *other = sr_operand(analysis->graph, test, other_index);
  sr_interval operands[2];
  operands[sigma.which] = known.integer;
  operands[other_index] = other->op == SR_CONSTANT
                              ? sr_interval_constant(other->width, other->constant.integer)
                              : sr_interval_full(other->width);
  sr_interval outcome = sr_interval_constant(1, truth);
  known.integer = sr_interval_invert(test->op, 0, sigma.which, &outcome, operands, operands + 1);
  return known;
}

/* Whether a sigma is the first at which its node cannot be poison. */
static bool starts_definedness(const sr_essa *essa, const sr_sigma *sigma) {
  const sr_sigma *previous = sr_sigma_of(essa, sigma->previous);
  return sigma->defined && !(previous && previous->defined);
}

static void claim_constant_range(lister *list, sr_id version, LLVMValueRef before) {
  sr_analysis *analysis = list->analysis;
  sr_id id = sr_version_node(analysis->essa, version);
  const sr_node *node = sr_node_at(list->graph, id);
  if (node->width == 1 && (before || list->decided[id])) return;
  const sr_range *range = sr_range_of(analysis, version);
  const sr_sigma *sigma = sr_sigma_of(analysis->essa, version);
  sr_range known = range_by_type(list->graph, node);
  /* What was only assumed of a value from outside can be asserted once a branch has tested it. */
  bool was_assumed = sigma && is_fed_from_outside(node) && node->declared &&
                     starts_definedness(analysis->essa, sigma);
  if (sigma && !was_assumed) {
    if (sigma->kind == SR_SIGMA_SUBJECT) return;
    known = range_by_test(analysis, *sigma);
  }
  if (sr_range_includes(node, range, &known)) return;
  start_version(list, SR_ASSERT_RANGE, version, before);
  add_range(list, range);
  list->next.is_assumption = !before && is_fed_from_outside(node);
  finish(list);
}

/* Whether p >= 0 is no more than the ordering that the program has just tested. */
static bool repeats_test(lister *list, sr_id version, sr_poly p) {
  const sr_sigma *sigma = sr_sigma_of(list->analysis->essa, version);
  bool truth;
  const sr_node *test = sigma ? test_behind(list->analysis, sigma, &truth) : NULL;
  if (!test || !sr_is_ordering(test->op)) return false;
  sr_reading reading = sr_operand_reading(test->op);
  sr_poly gap = sr_poly_sub(list->arena, value_of(list, test->operands[1], reading),
                            value_of(list, test->operands[0], reading));
  sr_poly tested = sr_order_from_gap(list->arena, test->op, gap, truth);
  return sr_poly_same_terms(p, tested) && p.constant >= tested.constant;
}

/* Whether p >= 0 has been claimed on the way to the point. If not, the next claim is taken to. */
static bool repeats_claim(lister *list, sr_id point, sr_poly p) {
  uint64_t key = p.count ? (uint64_t)p.terms[0].coefficient : 0;
  SR_EACH_SYMBOL(symbol, p) key = sr_mix(key, symbol);
  sr_id earlier = sr_map_get(&list->bounds, key);
  if (earlier != SR_NONE && sr_fact_holds(list->graph, list->points.at[earlier], point)) {
    sr_poly known = list->claims.at[earlier].polys.at[0];
    if (sr_poly_same_terms(known, p) && known.constant <= p.constant) return true;
  }
  sr_map_put(list->arena, &list->bounds, key, list->claims.count);
  return false;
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
  sr_poly own = value_of(list, node, reading);
  const sr_interval *range = &sr_range_of(analysis, version)->integer;
  sr_int end = side == SR_UPPER ? range->hi[reading] : -range->lo[reading];
  known = sr_bound_meet(list->arena, known, sr_bound_of(list->arena, sr_poly_constant(end)));
  for (uint32_t i = 0; i < bound.count; i++) {
    if (sr_bound_implies(NULL, known, bound.at[i])) continue;
    sr_poly first = sr_poly_add_scaled(list->arena, bound.at[i].at[0], -sr_side_sign(side), own);
    if (!sr_poly_is_known(first)) continue;
    if (bound.at[i].count == 1 &&
        (repeats_test(list, version, first) ||
         repeats_claim(list, sr_version_point(analysis->essa, version), first)))
      continue;
    start_version(list, SR_ASSERT_ANY, version, before);
    add_subject(list, node);
    for (uint32_t j = 0; j < bound.at[i].count; j++)
      add_poly(list, sr_poly_add_scaled(list->arena, bound.at[i].at[j], -sr_side_sign(side), own));
    finish(list);
  }
}

typedef enum { CONSTANT_RANGE, BOUNDS } range_kind;

static void claim_version(lister *list, sr_id version, range_kind kind) {
  sr_analysis *analysis = list->analysis;
  const sr_node *node = sr_node_at(list->graph, sr_version_node(analysis->essa, version));
  const sr_sigma *sigma = sr_sigma_of(analysis->essa, version);
  LLVMValueRef before =
      sigma && sr_has_place(analysis->essa, sigma) ? place_of_fact(list->graph, sigma->fact) : NULL;
  if (!node->value || LLVMIsAConstant(node->value) || (sigma && !before)) return;
  if (kind == CONSTANT_RANGE) claim_constant_range(list, version, before);
  if (kind != BOUNDS || node->is_float) return;
  /* The two readings of a value that is not negative are one number. */
  bool may_be_negative = sr_range_of(analysis, version)->integer.lo[SR_SIGNED] < 0;
  sr_reading last = may_be_negative ? SR_SIGNED : SR_UNSIGNED;
  for (unsigned reading = SR_UNSIGNED; reading <= last; reading++)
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

static void add_relation(lister *list, const sr_relation *relation) {
  for (uint32_t i = 0; i < relation->subjects.count; i++)
    add_subject(list, relation->subjects.at[i]);
  add_poly(list, relation->poly);
  if (relation->unless.count) add_poly(list, relation->unless);
}

/* What was only assumed after `last` can be asserted where branches have tested all its values. */
static void claim_tested_relation(lister *list, const sr_relation *relation, sr_id last) {
  const sr_essa *essa = list->analysis->essa;
  for (uint32_t i = 0; i < essa->by_node[last].count; i++) {
    sr_id version = essa->by_node[last].at[i];
    const sr_sigma *sigma = sr_sigma_of(essa, version);
    LLVMValueRef before =
        starts_definedness(essa, sigma) ? place_of_fact(list->graph, sigma->fact) : NULL;
    if (!before) continue;
    start_version(list, SR_ASSERT_ANY, version, before);
    add_relation(list, relation);
    if (list->next.is_certain) finish(list);
  }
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
  if (!is_computed_in(graph, relation.poly, block) ||
      !is_computed_in(graph, relation.unless, block))
    return;
  for (uint32_t i = 0; i < relation.subjects.count; i++)
    if (!sr_dominates(&graph->dominators, sr_node_at(graph, relation.subjects.at[i])->block, block))
      return;
  start(list, SR_ASSERT_ANY, node, at_header ? sr_block_start(graph->blocks[header].ref) : NULL,
        at_header ? graph->blocks[header].entry_point : sr_node_at(graph, node)->point);
  add_relation(list, &relation);
  for (uint32_t i = 0; i < relation.subjects.count; i++)
    list->next.is_assumption |= is_fed_from_outside(sr_node_at(graph, relation.subjects.at[i]));
  finish(list);
  if (list->next.is_assumption && !at_header) claim_tested_relation(list, &relation, node);
}

/* Which ranges. */

/* The bounds of phis and of compared values are the ones that proofs start from. Those of the steps
 * between are carried into these, so they come later, and only the constant ones. A rank is a
 * sum of these penalties, and the lowest is listed first. */
enum { INTERMEDIATE = 1, FEEDS_NO_CHECK = 2, RANK_COUNT = 4 };

static const uint8_t *rank_nodes(const sr_graph *graph) {
  uint8_t *ranks = SR_NEW(graph->arena, uint8_t, graph->nodes.count);
  for (sr_id id = 0; id < graph->nodes.count; id++)
    ranks[id] = FEEDS_NO_CHECK | (sr_node_at(graph, id)->op == SR_PHI ? 0 : INTERMEDIATE);
  for (sr_id id = 0; id < graph->nodes.count; id++) {
    const sr_node *node = sr_node_at(graph, id);
    if (!sr_is_comparison(node->op) && !sr_is_overflow_test(node->op)) continue;
    for (unsigned i = 0; i < 2; i++) ranks[node->operands[i]] &= ~INTERMEDIATE;
  }
  sr_ids pending = {0};
  for (uint32_t i = 0; i < graph->cfg.order.count; i++) {
    sr_check check;
    if (sr_check_at(graph, graph->cfg.order.at[i], &check))
      SR_PUSH(graph->arena, pending, check.condition);
  }
  while (pending.count) {
    sr_id id = SR_POP(pending);
    if (!(ranks[id] & FEEDS_NO_CHECK)) continue;
    ranks[id] &= ~FEEDS_NO_CHECK;
    for (uint32_t i = 0; i < sr_node_at(graph, id)->operand_count; i++)
      SR_PUSH(graph->arena, pending, sr_node_at(graph, id)->operands[i]);
  }
  return ranks;
}

/* Other claims rest on these, so none may be left out. */
static bool is_assumed(const lister *list, sr_id version) {
  return version < list->graph->nodes.count &&
         is_fed_from_outside(sr_node_at(list->graph, version));
}

/* Returns whether all were within the limit. Asking for a range can make more sigmas. */
static bool claim_ranges(lister *list) {
  const sr_essa *essa = list->analysis->essa;
  const uint8_t *ranks = rank_nodes(list->graph);
  uint64_t end = list->claims.count + SR_FREE_ASSERTIONS +
                 (uint64_t)list->graph->nodes.count * SR_ASSERTIONS_PERCENT / 100;
  for (unsigned rank = 0; rank < RANK_COUNT; rank++)
    for (sr_id version = 0; version < sr_version_count(essa); version++) {
      if (ranks[sr_version_node(essa, version)] != rank) continue;
      if (list->claims.count >= end) return false;
      if (!is_assumed(list, version)) claim_version(list, version, CONSTANT_RANGE);
      if (!(rank & INTERMEDIATE)) claim_version(list, version, BOUNDS);
    }
  return true;
}

static void claim_everything(lister *list) {
  sr_analysis *analysis = list->analysis;
  sr_find_all_invariants(analysis);
  for (sr_id id = 0; id < list->graph->nodes.count; id++)
    if (is_assumed(list, id)) claim_version(list, id, CONSTANT_RANGE);
  for (sr_id id = 0; id < sr_relation_count(analysis); id++)
    if (sr_relation_at(analysis, id)->holds) claim_relation(list, *sr_relation_at(analysis, id));
  if (claim_ranges(list) || !sr_wants_remarks(list->graph->function)) return;
  sr_remark_part part = {NULL, "some ranges are not asserted: the function has too many"};
  sr_emit_plain_remark(SR_REMARK_MISSED, "NotAudited", list->graph->function, &part, 1);
}

sr_assertions sr_list_assertions(sr_analysis *analysis, const sr_edits *edits, bool everything) {
  lister list = {.analysis = analysis, .graph = analysis->graph, .arena = &analysis->arena};
  list.names = sr_names_new(analysis->graph);
  list.decided = SR_NEW(list.arena, bool, list.graph->nodes.count);
  for (uint32_t i = 0; i < edits->count; i++) claim_edit(&list, &edits->at[i]);
  if (everything) claim_everything(&list);
  return list.claims;
}
