/* Guesses come from three places.
 *
 * Steps. A form F, which is a phi or a weighted sum of two, moves by between lo and hi in each
 * iteration. So guess F0 + lo*t <= F <= F0 + hi*t, with t the loop's counter. The counter relates
 * every such form to every other, so lock-step phis need no guess of their own for each pair.
 *
 * Tests. What the last iteration's test showed, or what this one's asks, may hold at the header.
 *
 * Resets. A phi that is sometimes set to a fixed value may stay on one side of it. */
#include "analysis/candidates.h"

#include "analysis/ranges.h"
#include "analysis/steps.h"

typedef struct {
  sr_poly value, start; /* `start` is unknown if the edges into the loop disagree */
  sr_poly step;         /* known if it is the same on all paths and does not change */
  sr_id symbol;
} variable;

typedef struct {
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_arena *arena;
  sr_id loop, header;
  variable variables[SR_MAX_LOOP_PHIS];
  unsigned count;
  bool counts; /* the counter is worth mentioning */
  sr_candidates found;
  bool reads_next; /* how the expansion of a test is to see the phis */
  bool lagged;     /* that expansion met a phi whose step back is not known */
} guesser;

static bool is_own_phi(const guesser *guess, sr_id node) {
  const sr_node *phi = sr_node_at(guess->graph, node);
  return phi->op == SR_PHI && phi->block == guess->header;
}

static bool is_back_edge(const guesser *guess, uint32_t edge) {
  sr_id from = guess->graph->cfg.predecessors[guess->header].at[edge];
  return sr_loop_contains(&guess->graph->loops, guess->loop, from);
}

static bool is_fixed(const guesser *guess, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    if (!sr_is_available(guess->graph, sr_symbol_node(symbol), guess->header)) return false;
  }
  return sr_poly_is_known(p);
}

/* Whether `p` can be said at the header, and speaks of the loop. */
static bool is_in_scope(const guesser *guess, sr_poly p) {
  bool varies = false;
  SR_EACH_SYMBOL(symbol, p) {
    if (sr_counted_loop(guess->graph, symbol) != SR_NONE ||
        is_own_phi(guess, sr_symbol_node(symbol)))
      varies = true;
    else if (!sr_is_available(guess->graph, sr_symbol_node(symbol), guess->header))
      return false;
  }
  return varies;
}

static sr_limits symbol_limits(void *context, sr_id symbol) {
  const guesser *guess = context;
  if (sr_counted_loop(guess->graph, symbol) != SR_NONE) return (sr_limits){0, SR_INT_MAX};
  const sr_interval *range = &sr_range_of(guess->analysis, sr_symbol_node(symbol))->integer;
  if (sr_interval_is_empty(range)) return SR_UNLIMITED;
  return (sr_limits){range->lo[sr_symbol_reading(symbol)], range->hi[sr_symbol_reading(symbol)]};
}

static void propose(guesser *guess, sr_poly p, unsigned slack) {
  if (!is_in_scope(guess, p) || guess->found.count == SR_MAX_CANDIDATES) return;
  sr_int content = sr_poly_content(p);
  p = sr_poly_divide(guess->arena, p, content);
  sr_limits limits = sr_poly_limits(p, symbol_limits, guess);
  if (limits.lo >= 0 || limits.hi < -(sr_int)slack) return;
  for (uint32_t i = 0; i < guess->found.count; i++) {
    sr_candidate *old = &guess->found.at[i];
    if (!sr_poly_same_terms(old->poly, p)) continue;
    sr_int first = sr_min(old->poly.constant, p.constant);
    sr_int last = sr_max(old->poly.constant + old->slack, p.constant + slack);
    if (last - first > SR_MAX_LEMMA_GAP) continue;
    *old = (sr_candidate){{first, p.terms, p.count}, (unsigned)(last - first)};
    return;
  }
  SR_PUSH(guess->arena, guess->found, (sr_candidate){p, slack});
}

static sr_poly negated(const guesser *guess, sr_poly p) {
  return sr_poly_scale(guess->arena, -1, p);
}

static sr_poly counter(const guesser *guess) {
  return sr_poly_symbol(guess->arena, sr_counter_symbol(guess->graph, guess->loop));
}

static sr_poly start_of(const guesser *guess, sr_id symbol) {
  const sr_node *phi = sr_node_at(guess->graph, sr_symbol_node(symbol));
  sr_reading reading = sr_symbol_reading(symbol);
  sr_id start = SR_NONE;
  for (uint32_t edge = 0; edge < phi->operand_count; edge++) {
    if (is_back_edge(guess, edge)) continue;
    if (start != SR_NONE && start != phi->operands[edge]) return sr_poly_unknown();
    start = phi->operands[edge];
  }
  const sr_node *node = sr_node_at(guess->graph, start);
  if (node->op == SR_CONSTANT)
    return sr_poly_constant(sr_wrap(node->constant.integer, node->width, reading));
  return sr_poly_symbol(guess->arena, sr_symbol(start, reading));
}

/* How far a form moves in one iteration. */
typedef struct {
  sr_limits limits;  /* over all paths */
  bool rises, falls; /* by a constant, on some path */
} motion;

static sr_poly weighted(const guesser *guess, const sr_int weights[2], sr_poly a, sr_poly b) {
  sr_poly sum = sr_poly_scale(guess->arena, weights[0], a);
  return weights[1] ? sr_poly_add_scaled(guess->arena, sum, weights[1], b) : sum;
}

static motion motion_of(guesser *guess, const sr_paths *paths, const sr_int weights[2],
                        sr_poly form) {
  motion moves = {.limits = {SR_INT_MAX, SR_INT_MIN}};
  for (unsigned i = 0; i < paths->count; i++) {
    sr_poly next = weighted(guess, weights, paths->next[i][0], paths->next[i][weights[1] != 0]);
    sr_poly step = sr_poly_sub(guess->arena, next, form);
    sr_limits limits = sr_poly_limits(step, symbol_limits, guess);
    moves.limits =
        (sr_limits){sr_min(moves.limits.lo, limits.lo), sr_max(moves.limits.hi, limits.hi)};
    moves.rises |= limits.lo > 0;
    moves.falls |= limits.hi < 0;
  }
  return moves;
}

/* gain >= least * t, or just gain >= 0 if that is all that it says or all that is likely. */
static void propose_gain(guesser *guess, sr_poly gain, sr_int least, bool may_keep_sign) {
  bool is_paced = guess->counts && least && sr_abs(least) < sr_pow2(SR_MAX_PACE_BITS);
  if (is_paced) propose(guess, sr_poly_add_scaled(guess->arena, gain, -least, counter(guess)), 0);
  if (is_paced ? least < 0 && may_keep_sign : least >= 0 || may_keep_sign) propose(guess, gain, 0);
}

static void guess_single(guesser *guess, const variable *own, const sr_paths *paths) {
  sr_poly gain = sr_poly_sub(guess->arena, own->value, own->start);
  motion moves = motion_of(guess, paths, (sr_int[]){1, 0}, own->value);
  if (own->step.count && guess->count > 1) {
    sr_poly drift =
        sr_poly_sub(guess->arena, gain, sr_poly_mul(guess->arena, own->step, counter(guess)));
    propose(guess, drift, 0);
    propose(guess, negated(guess, drift), 0);
  }
  bool counted = guess->counts;
  guess->counts |= sr_poly_is_constant(own->step) && sr_abs(own->step.constant) > 1;
  propose_gain(guess, gain, moves.limits.lo, moves.limits.hi > 0);
  propose_gain(guess, negated(guess, gain), -moves.limits.hi, moves.limits.lo < 0);
  guess->counts = counted;
  for (unsigned i = 0; i < paths->count; i++) {
    sr_poly reset = paths->next[i][0];
    if (!reset.count || !is_fixed(guess, reset)) continue;
    propose(guess, sr_poly_sub(guess->arena, own->value, reset), 0);
    propose(guess, sr_poly_sub(guess->arena, reset, own->value), 0);
  }
}

/* What the two phis' own steps already say of a form's. */
static sr_limits apart(const sr_int weights[2], const motion own[2]) {
  sr_limits sum = {0, 0};
  for (unsigned i = 0; i < 2; i++) {
    sr_limits limits = own[i].limits;
    if (sr_max(-limits.lo, limits.hi) >= sr_pow2(SR_MAX_PACE_BITS)) return SR_UNLIMITED;
    sum.lo += weights[i] * (weights[i] > 0 ? limits.lo : limits.hi);
    sum.hi += weights[i] * (weights[i] > 0 ? limits.hi : limits.lo);
  }
  return sum;
}

static void guess_form(guesser *guess, const variable *pair[2], const sr_paths *paths,
                       const sr_int weights[2], const motion own[2], bool is_likely) {
  sr_poly form = weighted(guess, weights, pair[0]->value, pair[1]->value);
  sr_poly gain =
      sr_poly_sub(guess->arena, form, weighted(guess, weights, pair[0]->start, pair[1]->start));
  motion moves = motion_of(guess, paths, weights, form);
  sr_limits implied = apart(weights, own);
  bool is_free = implied.lo == SR_INT_MIN;
  if (is_free || moves.limits.lo > implied.lo)
    propose_gain(guess, gain, moves.limits.lo, is_likely && !moves.falls);
  else if (is_likely && moves.limits.lo < 0 && !moves.falls)
    propose(guess, gain, 0);
  if (is_free || moves.limits.hi < implied.hi)
    propose_gain(guess, negated(guess, gain), -moves.limits.hi, is_likely && !moves.rises);
  else if (is_likely && moves.limits.hi > 0 && !moves.rises)
    propose(guess, negated(guess, gain), 0);
}

/* Weights under which the two steps cancel, if only in their first common term. */
static bool cancel(sr_poly a, sr_poly b, sr_int weights[2]) {
  sr_int x = !a.count && !b.count ? a.constant : 0;
  sr_int y = b.constant;
  for (uint32_t i = 0; i < a.count && !x; i++)
    for (uint32_t j = 0; j < b.count && !x; j++)
      if (sr_monomial_equal(&a.terms[i].monomial, &b.terms[j].monomial)) {
        x = a.terms[i].coefficient;
        y = b.terms[j].coefficient;
      }
  if (!x || !y || x == SR_OVERFLOW || y == SR_OVERFLOW) return false;
  sr_int common = y < 0 ? -sr_gcd(x, y) : sr_gcd(x, y);
  weights[0] = y / common;
  weights[1] = -x / common;
  return sr_max(weights[0], sr_abs(weights[1])) < sr_pow2(SR_MAX_PACE_BITS);
}

static void guess_pair(guesser *guess, const variable *a, const variable *b) {
  const sr_node *nodes[2] = {sr_node_at(guess->graph, sr_symbol_node(a->symbol)),
                             sr_node_at(guess->graph, sr_symbol_node(b->symbol))};
  if (nodes[0] == nodes[1] || (sr_poly_is_known(a->step) && sr_poly_is_known(b->step))) return;
  const variable *pair[2] = {a, b};
  sr_paths paths;
  sr_trace_paths(guess->analysis, guess->loop, (sr_id[]){a->symbol, b->symbol}, &paths);
  motion own[2] = {motion_of(guess, &paths, (sr_int[]){1, 0}, a->value),
                   motion_of(guess, &paths, (sr_int[]){0, 1}, b->value)};
  for (unsigned i = 0; i < paths.count; i++) {
    sr_int weights[2];
    if (cancel(sr_poly_sub(guess->arena, paths.next[i][0], a->value),
               sr_poly_sub(guess->arena, paths.next[i][1], b->value), weights))
      guess_form(guess, pair, &paths, weights, own, true);
  }
  guess_form(guess, pair, &paths, (sr_int[]){1, 1}, own, false);
  if (nodes[0]->is_pointer != nodes[1]->is_pointer) return;
  guess_form(guess, pair, &paths, (sr_int[]){1, -1}, own, true);
  sr_poly gap = sr_poly_sub(guess->arena, a->value, b->value);
  sr_poly first = sr_poly_sub(guess->arena, a->start, b->start);
  if (!sr_poly_is_constant(first) || first.constant > 0) propose(guess, gap, 0);
  if (!sr_poly_is_constant(first) || first.constant < 0) propose(guess, negated(guess, gap), 0);
}

static bool is_next_value(const guesser *guess, const variable *own, sr_id node) {
  const sr_node *phi = sr_node_at(guess->graph, sr_symbol_node(own->symbol));
  for (uint32_t edge = 0; edge < phi->operand_count; edge++)
    if (phi->operands[edge] == node && is_back_edge(guess, edge)) return true;
  return false;
}

/* Sees a test from the header: of this iteration, or of the next, where a phi's incoming value has
 * become the phi, and the phi itself is one step back. */
static bool see_from_header(void *context, sr_id node, sr_reading reading, sr_poly *result) {
  guesser *guess = context;
  if (sr_is_available(guess->graph, node, guess->header)) {
    *result = sr_poly_symbol(guess->arena, sr_symbol(node, reading));
    return true;
  }
  sr_poly back = guess->reads_next ? sr_poly_unknown() : sr_poly_constant(0);
  sr_id phi = is_own_phi(guess, node) ? node : SR_NONE;
  for (unsigned i = 0; guess->reads_next && i < guess->count; i++) {
    const variable *own = &guess->variables[i];
    if (sr_symbol_node(own->symbol) == node) back = own->step;
    if (phi != SR_NONE || !is_next_value(guess, own, node)) continue;
    phi = sr_symbol_node(own->symbol);
    back = sr_poly_constant(0);
  }
  if (phi == SR_NONE) return false;
  sr_poly value = sr_poly_symbol(guess->arena, sr_phi_symbol(guess->analysis, phi, reading));
  *result = sr_poly_is_known(back) ? sr_poly_sub(guess->arena, value, back) : value;
  guess->lagged |= !sr_poly_is_known(back);
  return true;
}

/* The sign of a polynomial's change in one iteration, if the steps tell it; else 0. */
static int trend_of(const guesser *guess, sr_poly p) {
  sr_int change = 0;
  for (unsigned i = 0; i < guess->count; i++) {
    const variable *own = &guess->variables[i];
    sr_poly weight = sr_poly_cofactor(guess->arena, p, own->symbol);
    if (!weight.count && !weight.constant) continue;
    if (weight.count || !sr_poly_is_constant(own->step)) return 0;
    change = sr_add(change, sr_mul(weight.constant, own->step.constant));
  }
  return (change > 0) - (change < 0);
}

static void guess_from_test(guesser *guess, const variable *own, sr_id test, bool truth,
                            bool next) {
  const sr_node *node = sr_node_at(guess->graph, test);
  if (!sr_is_comparison(node->op)) return;
  guess->reads_next = next;
  guess->lagged = false;
  sr_expander expander = {guess->graph, guess->arena, see_from_header, guess, 0, 0};
  sr_poly gap = sr_expand_gap(&expander, node, sr_symbol_reading(own->symbol));
  unsigned slack = !next || guess->lagged || trend_of(guess, gap) == 0;
  if (node->op > SR_NE) {
    propose(guess, sr_order_from_gap(guess->arena, node->op, gap, truth), slack);
  } else if (truth == (node->op == SR_NE)) {
    /* A gap that is not to reach zero is the one that shrinks. */
    int trend = trend_of(guess, gap);
    if (trend <= 0) propose(guess, sr_poly_offset(gap, -1), slack);
    if (trend >= 0) propose(guess, sr_poly_offset(negated(guess, gap), -1), slack);
  }
}

static bool holds_on_back_edge(const guesser *guess, sr_id fact) {
  for (uint32_t edge = 0; edge < guess->graph->cfg.predecessors[guess->header].count; edge++)
    if (is_back_edge(guess, edge) &&
        sr_fact_holds(guess->graph, fact, guess->graph->blocks[guess->header].edge_points[edge]))
      return true;
  return false;
}

static void guess_from_mentions(guesser *guess, const variable *own, sr_id node, sr_ids *seen) {
  const sr_essa *essa = guess->analysis->essa;
  const sr_loops *loops = &guess->graph->loops;
  const sr_ids *versions = &essa->by_node[node];
  for (uint32_t i = 0; i < versions->count && i < 2 * SR_MAX_PHI_TESTS; i++) {
    sr_id id = sr_sigma_of(essa, versions->at[i])->fact;
    const sr_fact *fact = &guess->graph->facts.at[id];
    bool leaves = fact->to != SR_NONE && sr_loop_contains(loops, guess->loop, fact->from) &&
                  !sr_loop_contains(loops, guess->loop, fact->to);
    if (leaves || fact->value_count != 1 || sr_ids_find(seen, id) != SR_NONE) continue;
    SR_PUSH(guess->arena, *seen, id);
    bool next =
        holds_on_back_edge(guess, id) ||
        (node != sr_symbol_node(own->symbol) && !sr_loop_contains(loops, guess->loop, fact->from));
    sr_id parts[2];
    if (fact->is_split || sr_logic_of(guess->graph, fact->subject, parts) == SR_OPAQUE) {
      guess_from_test(guess, own, fact->subject, fact->values[0], next);
      continue;
    }
    for (unsigned part = 0; part < 2; part++)
      guess_from_test(guess, own, parts[part], fact->values[0], next);
  }
}

static void guess_from_tests(guesser *guess, const variable *own, const sr_paths *paths) {
  const sr_node *phi = sr_node_at(guess->graph, sr_symbol_node(own->symbol));
  sr_ids seen = {0};
  guess_from_mentions(guess, own, sr_symbol_node(own->symbol), &seen);
  for (uint32_t edge = 0; edge < phi->operand_count; edge++)
    if (is_back_edge(guess, edge)) guess_from_mentions(guess, own, phi->operands[edge], &seen);
  for (uint32_t i = 0; i < paths->tests.count; i++)
    for (unsigned truth = 0; truth < 2; truth++)
      guess_from_test(guess, own, paths->tests.at[i], truth, false);
}

static void add_variable(guesser *guess, sr_id symbol) {
  if (guess->count == SR_MAX_LOOP_PHIS ||
      (guess->count && guess->variables[guess->count - 1].symbol == symbol))
    return;
  variable *own = &guess->variables[guess->count++];
  *own = (variable){.value = sr_poly_symbol(guess->arena, symbol), .symbol = symbol};
  own->start = start_of(guess, symbol);
  sr_paths paths;
  sr_trace_paths(guess->analysis, guess->loop, (sr_id[]){symbol, SR_NONE}, &paths);
  own->step = sr_poly_sub(guess->arena, paths.next[0][0], own->value);
  for (unsigned i = 1; i < paths.count; i++)
    if (!sr_poly_equal(paths.next[i][0], paths.next[0][0])) own->step = sr_poly_unknown();
  if (!is_fixed(guess, own->step)) own->step = sr_poly_unknown();
  guess->counts |= sr_symbol_node(symbol) != sr_symbol_node(guess->variables[0].symbol);
}

sr_candidates sr_guess_invariants(sr_analysis *analysis, sr_id loop) {
  const sr_graph *graph = analysis->graph;
  guesser guess = {.analysis = analysis, .graph = graph, .arena = &analysis->scratch, .loop = loop};
  guess.header = graph->loops.at[loop].header;
  const sr_block *header = &graph->blocks[guess.header];
  for (sr_id id = header->first_node; id < header->phi_end; id++) {
    const sr_node *phi = sr_node_at(graph, id);
    for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++)
      if (phi->op == SR_PHI && !phi->is_float && phi->width > 1 && phi->readings >> reading & 1)
        add_variable(&guess, sr_phi_symbol(analysis, id, reading));
  }
  for (unsigned i = 0; i < guess.count; i++) {
    sr_paths paths;
    sr_trace_paths(analysis, loop, (sr_id[]){guess.variables[i].symbol, SR_NONE}, &paths);
    guess_single(&guess, &guess.variables[i], &paths);
    guess_from_tests(&guess, &guess.variables[i], &paths);
  }
  for (unsigned i = 0; i < guess.count; i++)
    for (unsigned j = 0; j < i; j++) guess_pair(&guess, &guess.variables[j], &guess.variables[i]);
  return guess.found;
}
