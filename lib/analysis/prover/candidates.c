/* Guesses come from three places.
 *
 * Steps. A form F, which is a phi or a weighted sum of two, moves by between lo and hi in each
 * iteration. So guess F0 + lo*t <= F <= F0 + hi*t, with t the loop's counter. The counter relates
 * every such form to every other, so lock-step phis need no guess of their own for each pair.
 *
 * Tests. What the last iteration's test showed, or what this one's asks, may hold at the header.
 *
 * Resets. A phi that is sometimes set to a fixed value may stay on one side of it. */
#include "analysis/prover/candidates.h"

#include "analysis/prover/phis.h"
#include "analysis/prover/steps.h"
#include "ir/checks.h"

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
  bool reads_next;         /* how the expansion of a test is to see the phis */
  bool lagged;             /* that expansion met a phi whose step back is not known */
  sr_id result, result_of; /* in that expansion, a phi behind the loop and the one it may be */
} guesser;

static bool is_own_phi(const guesser *guess, sr_id node) {
  const sr_node *phi = sr_node_at(guess->graph, node);
  return phi->op == SR_PHI && phi->block == guess->header;
}

static bool is_back_edge(const guesser *guess, uint32_t edge) {
  sr_id from = guess->graph->cfg.predecessors[guess->header].at[edge];
  return sr_loop_contains(&guess->graph->loops, guess->loop, from);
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

static sr_limits limits_of(const guesser *guess, sr_poly p) {
  return sr_poly_limits(p, sr_limits_in_loop, &(sr_loop_view){guess->analysis, guess->loop});
}

/* Candidates from one guess at a loop. Each costs a query for each edge into its header. */
enum { MAX_CANDIDATES = 64 };

/* Candidates whose constants are this near become one with slack. Each unit may cost a failed
 * query. */
enum { MAX_SLACK = 4 };

static void propose(guesser *guess, sr_poly p, unsigned slack) {
  if (!is_in_scope(guess, p) || guess->found.count == MAX_CANDIDATES) return;
  sr_int content = sr_poly_content(p);
  p = sr_poly_divide(guess->arena, p, content);
  sr_limits limits = limits_of(guess, p);
  if (limits.lo >= 0 || limits.hi < -(sr_int)slack) return;
  for (uint32_t i = 0; i < guess->found.count; i++) {
    sr_candidate *old = &guess->found.at[i];
    if (!sr_poly_same_terms(old->poly, p)) continue;
    sr_int first = sr_min(old->poly.constant, p.constant);
    sr_int last = sr_max(old->poly.constant + old->slack, p.constant + slack);
    if (last - first > MAX_SLACK) continue;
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

/* A value from before the loop is a symbol, unless its flags may have made it poison. Then an
 * invariant could not use those flags, so it speaks of the operands instead. */
static bool see_outside(void *context, sr_id id, sr_reading reading, sr_poly *result) {
  const guesser *guess = context;
  const sr_node *node = sr_node_at(guess->graph, id);
  sr_id point = guess->graph->blocks[guess->header].entry_point;
  if (node->flags & (SR_NSW | SR_NUW | SR_NUSW) && node->op != SR_TRUNC &&
      !sr_is_defined_at(guess->analysis->essa, id, point))
    return false;
  *result = sr_poly_symbol(guess->arena, sr_symbol(id, reading));
  return true;
}

static sr_poly start_of(guesser *guess, sr_id symbol) {
  sr_id start = sr_start_of(guess->graph, guess->loop, sr_symbol_node(symbol));
  if (start == SR_NONE) return sr_poly_unknown();
  sr_expander expander = {guess->graph, guess->arena, .hook = see_outside, .context = guess};
  return sr_expand(&expander, start, sr_symbol_reading(symbol));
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

/* A min or max is one of its operands, which may show a step that its range hides. */
static sr_limits step_limits(const guesser *guess, sr_poly step) {
  sr_limits limits = limits_of(guess, step);
  sr_poly arms[2];
  if (!sr_split_extremum(guess->analysis, guess->loop, step, arms)) return limits;
  sr_limits a = limits_of(guess, arms[0]);
  sr_limits b = limits_of(guess, arms[1]);
  return (sr_limits){sr_max(limits.lo, sr_min(a.lo, b.lo)), sr_min(limits.hi, sr_max(a.hi, b.hi))};
}

static motion motion_of(guesser *guess, const sr_paths *paths, const sr_int weights[2],
                        sr_poly form) {
  motion moves = {.limits = {SR_INT_MAX, SR_INT_MIN}};
  for (unsigned i = 0; i < paths->count; i++) {
    sr_poly next = weighted(guess, weights, paths->next[i][0], paths->next[i][weights[1] ? 1 : 0]);
    sr_poly step = sr_poly_sub(guess->arena, next, form);
    sr_limits limits = step_limits(guess, step);
    moves.limits =
        (sr_limits){sr_min(moves.limits.lo, limits.lo), sr_max(moves.limits.hi, limits.hi)};
    moves.rises |= limits.lo > 0;
    moves.falls |= limits.hi < 0;
  }
  return moves;
}

/* gain >= least * t, or just gain >= 0 if that is all that it says or all that is likely. */
static void propose_gain(guesser *guess, sr_poly gain, sr_int least, bool may_keep_sign) {
  unsigned width = 0;
  SR_EACH_SYMBOL(symbol, gain) {
    if (is_own_phi(guess, sr_symbol_node(symbol)))
      width = sr_node_at(guess->graph, sr_symbol_node(symbol))->width;
  }
  bool uses_counter = guess->counts && least && sr_is_modest_step(least, width);
  if (uses_counter)
    propose(guess, sr_poly_add_scaled(guess->arena, gain, -least, counter(guess)), 0);
  if (uses_counter ? least < 0 && may_keep_sign : least >= 0 || may_keep_sign)
    propose(guess, gain, 0);
}

static void guess_reset(guesser *guess, const variable *own, sr_poly reset) {
  if (!reset.count || !sr_is_fixed_in(guess->graph, guess->loop, reset)) return;
  propose(guess, sr_poly_sub(guess->arena, own->value, reset), 0);
  propose(guess, sr_poly_sub(guess->arena, reset, own->value), 0);
}

/* Nodes before a header that are searched for a division. A trip count is computed just there. */
enum { MAX_DIVISION_DISTANCE = 64 };

/* Whether something is divided by a step shortly before the loop, so that its multiples matter. */
static bool is_divisor(const guesser *guess, sr_poly step) {
  sr_id end = guess->graph->blocks[guess->header].first_node;
  sr_expander plain = {.graph = guess->graph, .arena = guess->arena};
  for (sr_id id = end; id > 0 && end - id < MAX_DIVISION_DISTANCE; id--) {
    const sr_node *node = sr_node_at(guess->graph, id - 1);
    if (!sr_is_div_rem(node->op)) continue;
    sr_poly divisor = sr_expand(&plain, node->operands[1], SR_UNSIGNED);
    SR_EACH_SYMBOL(symbol, step) {
      for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++)
        if (sr_poly_mentions(divisor, sr_symbol(sr_symbol_node(symbol), reading))) return true;
    }
  }
  return false;
}

static void guess_single(guesser *guess, const variable *own, const sr_paths *paths) {
  sr_poly gain = sr_poly_sub(guess->arena, own->value, own->start);
  motion moves = motion_of(guess, paths, (sr_int[]){1, 0}, own->value);
  if (own->step.count && (guess->count > 1 || is_divisor(guess, own->step))) {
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
    sr_poly arms[2];
    guess_reset(guess, own, paths->next[i][0]);
    if (!sr_split_extremum(guess->analysis, guess->loop, paths->next[i][0], arms)) continue;
    guess_reset(guess, own, arms[0]);
    guess_reset(guess, own, arms[1]);
  }
}

/* What the two phis' own steps already say of a form's. */
static sr_limits apart(const sr_int weights[2], const motion own[2]) {
  sr_limits sum = {0, 0};
  for (unsigned i = 0; i < 2; i++) {
    sr_limits limits = own[i].limits;
    if (sr_max(-limits.lo, limits.hi) >= sr_pow2(SR_MAX_STEP_BITS)) return SR_UNLIMITED;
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
  return sr_max(weights[0], sr_abs(weights[1])) < sr_pow2(SR_MAX_STEP_BITS);
}

/* Whether a node of the loop is computed from a phi of its header. */
static bool depends_on(const guesser *guess, sr_id id, sr_id phi, unsigned *visits) {
  const sr_node *node = sr_node_at(guess->graph, id);
  if (id <= phi || is_own_phi(guess, id) || ++*visits > SR_MAX_EXPANSION) return id == phi;
  for (uint32_t i = 0; i < node->operand_count; i++)
    if (node->operands[i] < id && depends_on(guess, node->operands[i], phi, visits)) return true;
  return false;
}

/* Whether one phi feeds the other's next value, or a test of it. */
static bool feeds(const guesser *guess, sr_id phi, sr_id other) {
  const sr_essa *essa = guess->analysis->essa;
  const sr_node *node = sr_node_at(guess->graph, other);
  for (uint32_t edge = 0; edge < node->operand_count; edge++)
    if (is_back_edge(guess, edge) && depends_on(guess, node->operands[edge], phi, &(unsigned){0}))
      return true;
  const sr_ids *versions = &essa->by_node[other];
  for (uint32_t i = 0; i < versions->count && i < 2 * SR_MAX_PHI_TESTS; i++) {
    const sr_fact *fact = &guess->graph->facts.at[sr_sigma_of(essa, versions->at[i])->fact];
    if (depends_on(guess, fact->subject, phi, &(unsigned){0})) return true;
  }
  return false;
}

static void guess_pair(guesser *guess, const variable *a, const variable *b) {
  const sr_node *nodes[2] = {sr_node_at(guess->graph, sr_symbol_node(a->symbol)),
                             sr_node_at(guess->graph, sr_symbol_node(b->symbol))};
  if (nodes[0] == nodes[1]) return;
  const variable *pair[2] = {a, b};
  sr_paths paths;
  sr_trace_paths(guess->analysis, guess->loop, (sr_id[]){a->symbol, b->symbol}, &paths);
  motion own[2] = {motion_of(guess, &paths, (sr_int[]){1, 0}, a->value),
                   motion_of(guess, &paths, (sr_int[]){0, 1}, b->value)};
  for (unsigned i = 0; i < paths.count; i++) {
    sr_int weights[2];
    if (cancel(sr_poly_sub(guess->arena, paths.next[i][0], a->value),
               sr_poly_sub(guess->arena, paths.next[i][1], b->value), weights))
      guess_form(guess, pair, &paths, weights, own, /*is_likely=*/true);
  }
  guess_form(guess, pair, &paths, (sr_int[]){1, 1}, own, /*is_likely=*/false);
  if (nodes[0]->is_pointer != nodes[1]->is_pointer) return;
  sr_id ids[2] = {sr_symbol_node(a->symbol), sr_symbol_node(b->symbol)};
  bool is_related = feeds(guess, ids[0], ids[1]) || feeds(guess, ids[1], ids[0]);
  guess_form(guess, pair, &paths, (sr_int[]){1, -1}, own, is_related);
  if (!is_related) return;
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
  if (node == guess->result) node = guess->result_of;
  if (sr_is_available(guess->graph, node, guess->header))
    return see_outside(guess, node, reading, result);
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
  if (!change) return 0;
  return change > 0 ? 1 : -1;
}

/* The best case of a loop's own value is of use only if it is this near to zero, as a length's is.
 */
enum { MAX_LOCAL_VALUE = 4 };

/* p >= 0 with the values that the loop reads or computes at their most favourable, as long as
 * that is modest: `x <= limit - total` leaves `0 <= limit - total`. */
static sr_poly without_locals(const guesser *guess, sr_poly p) {
  sr_poly rest = p;
  for (uint32_t i = 0; i < p.count && sr_poly_is_linear(p); i++) {
    sr_id node = sr_symbol_node(p.terms[i].monomial.factors[0]);
    if (is_own_phi(guess, node) || sr_is_available(guess->graph, node, guess->header)) continue;
    sr_poly term = {0, &p.terms[i], 1};
    sr_int most = limits_of(guess, term).hi;
    if (sr_abs(most) > MAX_LOCAL_VALUE) return sr_poly_unknown();
    rest = sr_poly_offset(sr_poly_sub(guess->arena, rest, term), most);
  }
  return rest;
}

/* `next` says that the test is seen from the iteration after its own. */
static void guess_from_test(guesser *guess, const variable *own, sr_id test, bool truth,
                            bool next) {
  const sr_node *node = sr_node_at(guess->graph, test);
  if (!sr_is_comparison(node->op)) return;
  guess->reads_next = next;
  guess->lagged = false;
  sr_expander expander = {guess->graph, guess->arena, .hook = see_from_header, .context = guess};
  sr_poly gap = sr_expand_gap(&expander, node, sr_symbol_reading(own->symbol));
  bool may_be_off_by_one = !next || guess->lagged || trend_of(guess, gap) == 0;
  unsigned slack = may_be_off_by_one ? 1 : 0;
  if (sr_is_ordering(node->op)) {
    propose(guess, without_locals(guess, sr_order_from_gap(guess->arena, node->op, gap, truth)),
            slack);
  } else if (sr_says_different(node->op, truth)) {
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

static bool leaves(const guesser *guess, const sr_fact *fact) {
  const sr_loops *loops = &guess->graph->loops;
  return fact->to != SR_NONE && sr_loop_contains(loops, guess->loop, fact->from) &&
         !sr_loop_contains(loops, guess->loop, fact->to);
}

static void guess_from_mentions(guesser *guess, const variable *own, sr_id node, sr_ids *seen) {
  const sr_essa *essa = guess->analysis->essa;
  const sr_loops *loops = &guess->graph->loops;
  const sr_ids *versions = &essa->by_node[node];
  for (uint32_t i = 0; i < versions->count && i < 2 * SR_MAX_PHI_TESTS; i++) {
    sr_id id = sr_sigma_of(essa, versions->at[i])->fact;
    const sr_fact *fact = &guess->graph->facts.at[id];
    if (leaves(guess, fact) || fact->value_count != 1 || sr_ids_find(seen, id) != SR_NONE) continue;
    SR_PUSH(guess->arena, *seen, id);
    bool next =
        holds_on_back_edge(guess, id) ||
        (node != sr_symbol_node(own->symbol) && !sr_loop_contains(loops, guess->loop, fact->from));
    guess_from_test(guess, own, fact->subject, fact->values[0], next);
  }
}

/* A phi may leave the loop through a merge of its exits, and be checked there. */
static void guess_from_results(guesser *guess, const variable *own) {
  const sr_graph *graph = guess->graph;
  guess->result_of = sr_symbol_node(own->symbol);
  LLVMValueRef phi = sr_node_at(graph, guess->result_of)->value;
  for (LLVMUseRef use = LLVMGetFirstUse(phi); use; use = LLVMGetNextUse(use)) {
    sr_id id = LLVMIsAPHINode(LLVMGetUser(use)) ? sr_node_of(graph, LLVMGetUser(use)) : SR_NONE;
    if (id == SR_NONE) continue;
    sr_id block = sr_node_at(graph, id)->block;
    sr_check check;
    if (sr_loop_contains(&graph->loops, guess->loop, block) || !sr_check_at(graph, block, &check))
      continue;
    guess->result = id;
    guess_from_test(guess, own, check.condition, check.passes_if, /*next=*/false);
  }
  guess->result = SR_NONE;
}

static void guess_from_tests(guesser *guess, const variable *own, const sr_paths *paths) {
  const sr_node *phi = sr_node_at(guess->graph, sr_symbol_node(own->symbol));
  sr_ids seen = {0};
  guess_from_mentions(guess, own, sr_symbol_node(own->symbol), &seen);
  for (uint32_t edge = 0; edge < phi->operand_count; edge++)
    if (is_back_edge(guess, edge)) guess_from_mentions(guess, own, phi->operands[edge], &seen);
  for (uint32_t i = 0; i < paths->tests.count; i++) {
    guess_from_test(guess, own, paths->tests.at[i], /*truth=*/false, /*next=*/false);
    guess_from_test(guess, own, paths->tests.at[i], /*truth=*/true, /*next=*/false);
  }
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
  if (!sr_is_fixed_in(guess->graph, guess->loop, own->step)) own->step = sr_poly_unknown();
  guess->counts |= sr_symbol_node(symbol) != sr_symbol_node(guess->variables[0].symbol);
}

static void add_phi(guesser *guess, sr_id id) {
  const sr_node *phi = sr_node_at(guess->graph, id);
  for (unsigned i = 0; i < guess->count; i++)
    if (sr_symbol_node(guess->variables[i].symbol) == id) return;
  for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++)
    if (is_own_phi(guess, id) && !phi->is_float && phi->width > 1 &&
        sr_has_reading(phi->readings, reading))
      add_variable(guess, sr_phi_symbol(guess->analysis, id, reading));
}

/* Whether a test of the node, other than a check, leaves the loop. */
static bool ends_loop(const guesser *guess, sr_id node) {
  const sr_essa *essa = guess->analysis->essa;
  const sr_ids *versions = &essa->by_node[node];
  for (uint32_t i = 0; i < versions->count && i < 2 * SR_MAX_PHI_TESTS; i++) {
    const sr_fact *fact = &guess->graph->facts.at[sr_sigma_of(essa, versions->at[i])->fact];
    sr_check check;
    if (leaves(guess, fact) && !sr_check_at(guess->graph, fact->from, &check)) return true;
  }
  return false;
}

static bool decides_exit(const guesser *guess, sr_id id) {
  const sr_node *phi = sr_node_at(guess->graph, id);
  for (uint32_t edge = 0; phi->op == SR_PHI && edge < phi->operand_count; edge++)
    if (is_back_edge(guess, edge) && ends_loop(guess, phi->operands[edge])) return true;
  return ends_loop(guess, id);
}

static void guess_alone(guesser *guess, const variable *own) {
  sr_paths paths;
  sr_trace_paths(guess->analysis, guess->loop, (sr_id[]){own->symbol, SR_NONE}, &paths);
  guess_single(guess, own, &paths);
  guess_from_tests(guess, own, &paths);
  guess_from_results(guess, own);
}

/* Each guess looks among so many of a header's phis for companions to those that it is about.
 * Without a limit, a header with many would take quadratic time. */
enum { MAX_COMPANION_PHIS = 64 };

sr_candidates sr_guess_invariants(sr_analysis *analysis, sr_id loop, sr_span phis, bool *tried) {
  const sr_graph *graph = analysis->graph;
  guesser guess = {.analysis = analysis, .graph = graph, .arena = &analysis->scratch, .loop = loop};
  guess.header = graph->loops.at[loop].header;
  guess.result = SR_NONE;
  for (uint32_t i = 0; i < phis.count; i++)
    if (!tried[phis.at[i]]) add_phi(&guess, phis.at[i]);
  const sr_block *header = &graph->blocks[guess.header];
  sr_id end = sr_min(header->phi_end, header->first_node + MAX_COMPANION_PHIS);
  for (sr_id id = header->first_node; id < end; id++)
    if (!tried[id] && decides_exit(&guess, id)) add_phi(&guess, id);
  unsigned wanted = guess.count;
  for (sr_id id = header->first_node; id < end; id++) add_phi(&guess, id);
  bool is_new[SR_MAX_LOOP_PHIS];
  for (unsigned i = 0; i < guess.count; i++) {
    const variable *own = &guess.variables[i];
    is_new[i] = i < wanted && !tried[sr_symbol_node(own->symbol)];
    if (is_new[i]) guess_alone(&guess, own);
  }
  /* A pair is guessed once: with the first of its varying phis to be wanted. */
  for (unsigned i = 0; i < wanted; i++)
    for (unsigned j = 0; j < guess.count; j++) {
      const variable *other = &guess.variables[j];
      bool varies = !sr_poly_is_known(guess.variables[i].step);
      if (varies &&
          (sr_poly_is_known(other->step) || (j > i && !tried[sr_symbol_node(other->symbol)])))
        guess_pair(&guess, &guess.variables[i], other);
    }
  for (unsigned i = 0; i < guess.count; i++)
    tried[sr_symbol_node(guess.variables[i].symbol)] |= is_new[i];
  for (uint32_t i = 0; i < phis.count; i++) tried[phis.at[i]] |= is_own_phi(&guess, phis.at[i]);
  return guess.found;
}
