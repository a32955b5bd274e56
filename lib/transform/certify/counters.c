#include "transform/certify/counters.h"

#include "analysis/prover/phis.h"
#include "analysis/ranges/ranges.h"
#include "ir/checks.h"
#include "support/limits.h"
#include "transform/edit/indices.h"

/* Operations that are followed between a phi and its next value. It bounds a recursion. */
enum { MAX_STEPS = 8 };

/* A node is congruent to its loop's `phi` plus `fixed` plus `constant`. */
typedef struct {
  sr_id phi;
  const char *fixed; /* null for none */
  sr_int constant;
} offset;

typedef struct {
  const sr_hinter *hints;
  const sr_graph *graph;
  sr_arena *arena;
  sr_speller at;
  sr_id loop;
} counted_loop;

static bool is_own_phi(const counted_loop *own, sr_id id) {
  const sr_node *node = sr_node_at(own->graph, id);
  return node->op == SR_PHI && node->block == own->at.header;
}

static bool uses_own_phi(const counted_loop *own, sr_id id, unsigned depth) {
  const sr_node *node = sr_node_at(own->graph, id);
  if (sr_is_available(own->graph, id, own->at.header)) return false;
  if (node->op == SR_PHI || depth == MAX_STEPS) return true;
  for (uint32_t i = 0; i < node->operand_count; i++)
    if (uses_own_phi(own, node->operands[i], depth + 1)) return true;
  return false;
}

/* Null if the node may change in the loop. */
static const char *fixed_number(const counted_loop *own, sr_id id, sr_reading reading) {
  return uses_own_phi(own, id, 0) ? NULL : sr_spell_number(own->at, id, reading);
}

static offset offset_of(const counted_loop *own, sr_id id, unsigned depth) {
  const offset none = {.phi = SR_NONE};
  const sr_node *node = sr_node_at(own->graph, id);
  if (is_own_phi(own, id)) return (offset){.phi = id};
  if (depth == MAX_STEPS || !sr_loop_contains(&own->graph->loops, own->loop, node->block))
    return none;
  if (node->op == SR_COPY || (node->op == SR_PHI && node->operand_count == 1))
    return offset_of(own, node->operands[0], depth + 1);
  if (node->op != SR_ADD && node->op != SR_SUB) return none;
  /* The phi may be behind either operand of a sum, but only the first of a difference. */
  unsigned places = node->op == SR_ADD ? 2 : 1;
  for (unsigned i = 0; i < places; i++) {
    const sr_node *other = sr_operand(own->graph, node, sr_other_index(i));
    const char *term = fixed_number(own, sr_other_operand(node, i), SR_SIGNED);
    offset sum = term ? offset_of(own, node->operands[i], depth + 1) : none;
    if (sum.phi == SR_NONE) continue;
    const char *sign = node->op == SR_ADD ? "+" : "-";
    if (other->op == SR_CONSTANT)
      sum.constant += node->op == SR_ADD ? other->constant.integer : -other->constant.integer;
    else if (sum.fixed || node->op == SR_SUB)
      sum.fixed = SR_LIST(own->arena, sign, sum.fixed ? sum.fixed : "0", term);
    else
      sum.fixed = term;
    sum.constant = sr_wrap(sum.constant, node->width, SR_SIGNED);
    return sum;
  }
  return none;
}

static const char *spell_offset(const counted_loop *own, offset of) {
  const char *constant = sr_int_text(own->arena, of.constant);
  if (!of.fixed) return constant;
  return of.constant ? SR_LIST(own->arena, "+", of.fixed, constant) : of.fixed;
}

/* What every back edge adds to a phi that has one start. */
static offset step_of(const counted_loop *own, sr_id phi) {
  offset step = {.phi = SR_NONE};
  const sr_node *node = sr_node_at(own->graph, phi);
  sr_id start = node->is_float ? SR_NONE : sr_start_of(own->graph, own->loop, phi);
  if (start == SR_NONE || !fixed_number(own, start, SR_UNSIGNED)) return step;
  sr_span sources = own->graph->cfg.predecessors[own->at.header];
  for (uint32_t i = 0; i < sources.count; i++) {
    if (!sr_loop_contains(&own->graph->loops, own->loop, sources.at[i])) continue;
    offset next = offset_of(own, node->operands[i], 0);
    if (next.phi != phi ||
        (step.phi == phi && strcmp(spell_offset(own, next), spell_offset(own, step)) != 0))
      return (offset){.phi = SR_NONE};
    step = next;
  }
  return step;
}

/* x = x0 + step * t, modulo 2^width. */
static void write_closed_form(const counted_loop *own, offset step) {
  sr_arena *arena = own->arena;
  const sr_node *phi = sr_node_at(own->graph, step.phi);
  sr_reading reading = phi->readings == SR_ONLY_SIGNED ? SR_SIGNED : SR_UNSIGNED;
  const char *start = fixed_number(own, sr_start_of(own->graph, own->loop, step.phi), reading);
  const char *distance =
      SR_LIST(arena, "*", spell_offset(own, step), sr_spell_trips(own->at, own->loop));
  sr_write_invariant(
      own->hints, own->at.header,
      SR_LIST(arena, "=", sr_spell_number(own->at, step.phi, reading),
              sr_spell_wrapped(arena, SR_LIST(arena, "+", start, distance), phi->width, reading)));
}

/* A loop that goes on while x != n stops when x gets there, if its step hits n. */
static const char *until_equal(const counted_loop *own, unsigned width, offset step,
                               const char *first, const char *bound) {
  sr_arena *arena = own->arena;
  const char *gap =
      step.constant > 0 ? SR_LIST(arena, "-", bound, first) : SR_LIST(arena, "-", first, bound);
  gap = sr_spell_wrapped(arena, gap, width, SR_UNSIGNED);
  const char *trips = sr_spell_trips(own->at, own->loop);
  if (sr_abs(step.constant) == 1) return SR_LIST(arena, "<=", trips, gap);
  const char *stride = sr_int_text(arena, sr_abs(step.constant));
  return SR_LIST(arena, "or", SR_LIST(arena, "not", SR_LIST(arena, "divides", stride, gap)),
                 SR_LIST(arena, "<=", SR_LIST(arena, "*", stride, trips), gap));
}

/* While x < n, with x rising and n + step in range, x has not wrapped, and its last value passed.
 * `last` is the farthest value that passes. */
static const char *until_past(const counted_loop *own, unsigned width, sr_reading reading,
                              bool rises, offset step, const char *first, const char *last) {
  sr_arena *arena = own->arena;
  const char *trips = sr_spell_trips(own->at, own->loop);
  const char *stride = spell_offset(own, step);
  const char *order = rises ? "<=" : ">=";
  const char *end =
      sr_int_text(arena, rises ? sr_type_max(width, reading) : sr_type_min(width, reading));
  const char *fits = SR_LIST(arena, order, SR_LIST(arena, "+", last, stride), end);
  if (step.fixed) fits = SR_LIST(arena, "and", SR_LIST(arena, order, "0", stride), fits);
  const char *previous =
      SR_LIST(arena, "+", first, SR_LIST(arena, "*", stride, SR_LIST(arena, "-", trips, "1")));
  return SR_LIST(arena, "or", SR_LIST(arena, "not", fits), SR_LIST(arena, "=", trips, "0"),
                 SR_LIST(arena, order, previous, last));
}

/* `test` has this truth whenever the loop goes round, and its operand `side` may be what moves. */
static void write_exit(const counted_loop *own, const sr_node *test, bool truth, unsigned side) {
  sr_arena *arena = own->arena;
  sr_reading reading = sr_order_reading(test->op);
  offset moving = offset_of(own, test->operands[side], 0);
  const char *bound = fixed_number(own, sr_other_operand(test, side), reading);
  offset step = moving.phi != SR_NONE && bound ? step_of(own, moving.phi) : moving;
  if (step.phi == SR_NONE || !bound || (!step.fixed && !step.constant)) return;
  unsigned width = sr_node_at(own->graph, step.phi)->width;
  const char *first = fixed_number(own, sr_start_of(own->graph, own->loop, step.phi), reading);
  if (moving.fixed || moving.constant)
    first = sr_spell_wrapped(arena, SR_LIST(arena, "+", first, spell_offset(own, moving)), width,
                             reading);
  const char *formula;
  if (sr_is_equality(test->op)) {
    bool goes_on_while_unequal = test->op == SR_NE ? truth : !truth;
    if (!goes_on_while_unequal || step.fixed) return;
    formula = until_equal(own, width, step, first, bound);
  } else {
    bool rises = side == sr_lesser_index(truth);
    if (!step.fixed && rises != (step.constant > 0)) return;
    if (sr_is_strict(test->op, truth)) bound = SR_LIST(arena, rises ? "-" : "+", bound, "1");
    formula = until_past(own, width, reading, rises, step, first, bound);
  }
  own->hints->is_needed[step.phi] = true;
  sr_write_invariant(own->hints, own->at.header, formula);
}

static bool holds_on_back_edges(const counted_loop *own, sr_id fact) {
  sr_span sources = own->graph->cfg.predecessors[own->at.header];
  for (uint32_t i = 0; i < sources.count; i++)
    if (sr_loop_contains(&own->graph->loops, own->loop, sources.at[i]) &&
        !sr_fact_holds(own->graph, fact, own->graph->blocks[own->at.header].edge_points[i]))
      return false;
  return true;
}

bool sr_write_closed_forms(const sr_hinter *hints, sr_id loop) {
  const sr_graph *graph = hints->analysis->graph;
  sr_id header = graph->loops.at[loop].header;
  const sr_block *block = &graph->blocks[header];
  counted_loop own = {hints, graph, hints->labels->arena, sr_speller_at(hints, header), loop};
  for (sr_id id = sr_edge_point(graph, sr_latch_of(graph, loop), header);
       id != block->entry_point && id != SR_ENTRY_POINT; id = graph->facts.at[id].parent) {
    const sr_fact *fact = &graph->facts.at[id];
    sr_check check;
    if (fact->value_count != 1 || !holds_on_back_edges(&own, id) ||
        sr_check_at(graph, fact->from, &check))
      continue;
    const sr_node *test = sr_node_at(graph, fact->subject);
    if (!sr_is_comparison(test->op)) continue;
    bool is_true_listed = fact->values[0] != 0;
    bool truth = fact->excludes ? !is_true_listed : is_true_listed;
    for (unsigned side = 0; side < 2; side++) write_exit(&own, test, truth, side);
  }
  bool is_complete = true;
  for (sr_id id = block->first_node; id < block->phi_end; id++) {
    if (!is_own_phi(&own, id) || !hints->is_needed[id]) continue;
    offset step = step_of(&own, id);
    is_complete &= step.phi != SR_NONE;
    if (step.phi != SR_NONE) write_closed_form(&own, step);
  }
  return is_complete;
}

sr_id sr_shrinking_phi(sr_analysis *analysis, const sr_relation *trips) {
  const sr_graph *graph = analysis->graph;
  const sr_block *header = &graph->blocks[graph->loops.at[trips->loop].header];
  for (sr_id id = header->first_node; id < header->phi_end; id++)
    if (sr_node_at(graph, id)->op == SR_PHI &&
        sr_division_trips(analysis, trips->loop, id) == trips->poly.constant)
      return id;
  return SR_NONE;
}

/* After t divisions by d, |x| <= top / d^t. After t steps that each clear d low bits, the lowest
 * d * t are clear. The notation has no powers, so each t gets a clause. */
void sr_write_shrinking(const sr_hinter *hints, const sr_relation *trips) {
  sr_analysis *analysis = hints->analysis;
  const sr_graph *graph = analysis->graph;
  sr_arena *arena = hints->labels->arena;
  sr_speller at = sr_speller_at(hints, graph->loops.at[trips->loop].header);
  sr_id id = sr_shrinking_phi(analysis, trips);
  if (id == SR_NONE) {
    sr_write_omission(hints, at.header, "why its trips are bounded");
    return;
  }
  const sr_node *phi = sr_node_at(graph, id);
  uint32_t back = 0;
  while (graph->cfg.predecessors[at.header].at[back] != sr_latch_of(graph, trips->loop)) back++;
  const sr_node *next = sr_operand(graph, phi, back);
  sr_int divisor = sr_least_divisor(analysis, next, id);
  sr_int pace = next->op == SR_SHL ? sr_operand(graph, next, 1)->constant.integer : 1;
  const sr_interval *all = &sr_range_of(analysis, id)->integer;
  sr_reading reading = next->op == SR_SDIV && all->lo[SR_SIGNED] < 0 ? SR_SIGNED : SR_UNSIGNED;
  const char *value = sr_spell_number(at, id, reading);
  sr_int top = sr_max(all->hi[reading], -all->lo[reading]);
  const char *parts[SR_MAX_WIDTH + 3] = {"and", "true"};
  size_t count = 2;
  for (sr_int t = 1; t <= trips->poly.constant && t <= SR_MAX_WIDTH; t++) {
    const char *shrunk;
    if (divisor < 2) {
      sr_int unit = sr_pow2((unsigned)sr_min(t * pace, phi->width));
      shrunk = SR_LIST(arena, "divides", sr_int_text(arena, unit), value);
    } else {
      top /= divisor;
      shrunk = SR_LIST(arena, "and", SR_LIST(arena, "<=", sr_int_text(arena, -top), value),
                       SR_LIST(arena, "<=", value, sr_int_text(arena, top)));
    }
    const char *early = SR_LIST(arena, "<", sr_spell_trips(at, trips->loop), sr_int_text(arena, t));
    parts[count++] = SR_LIST(arena, "or", early, shrunk);
  }
  sr_write_invariant(
      hints, at.header,
      SR_LIST(arena, "or", sr_spell_poison(at, id), sr_spell_list(arena, parts, count)));
}
