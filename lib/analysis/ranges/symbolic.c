/* A query walks the equations that its bound depends on, and no others. Each strongly connected
 * component is solved as soon as it is complete, and then committed (Blume and Eigenmann). A phi
 * that closes a cycle starts from its entry values and the bounds that it is tested against, takes
 * one more value as it comes, and from then on is widened. Narrowing follows the fixed point.
 *
 * Joins compare bounds, and a comparison asks for the ranges of their symbols. That starts an inner
 * query. If it reaches a bound that the outer one has not committed, it takes that as unbounded,
 * and all that it computes from it is *provisional*: true, but perhaps needlessly weak. (Blume and
 * Eigenmann call such ranges poisoned.) They serve the component that asked, and are then
 * forgotten. An inner query starts no other, so the C stack stays shallow. */
#include "analysis/ranges/symbolic.h"

#include "analysis/ranges/equations.h"
#include "analysis/ranges/ranges.h"
#include "flow/components.h"
#include "support/sort.h"

typedef struct {
  sr_bound bound;
  sr_span inputs;                   /* unknowns */
  uint32_t changed_at, computed_at; /* on the solver's clock */
  uint8_t visits;
  bool is_inner, committed, provisional;
} cell;

/* Its vertices are numbered as they are met, so that an inner one costs only what it touches. */
typedef struct {
  struct sr_symbolic *solver;
  sr_components components;
  sr_ids unknowns; /* by vertex */
  sr_map vertices; /* of an inner search */
  bool is_inner;
} search;

typedef struct {
  cell *cell;
  sr_id vertex; /* in the outer search, plus one */
} slot;

typedef struct {
  sr_id unknown;
  sr_bound bound;
} provisional_answer;

typedef struct sr_symbolic {
  sr_analysis *analysis;
  SR_VECTOR(slot) slots; /* by unknown */
  search outer;
  unsigned depth; /* of queries under way */
  uint32_t clock;
  SR_VECTOR(provisional_answer) answers; /* those that the present component has had */
  sr_range_counts counts;
} solver;

static slot *slot_of(solver *s, sr_id unknown) {
  sr_id end = sr_first_unknown(sr_unknown_version(unknown) + 1);
  while (s->slots.count < end) SR_PUSH(&s->analysis->arena, s->slots, (slot){0});
  return &s->slots.at[unknown];
}

static cell *cell_of(solver *s, sr_id unknown) { return slot_of(s, unknown)->cell; }

static sr_id vertex_of(search *walk, sr_id unknown) {
  sr_id vertex = walk->is_inner ? sr_map_get(&walk->vertices, unknown)
                                : slot_of(walk->solver, unknown)->vertex - 1;
  if (vertex != SR_NONE) return vertex;
  vertex = walk->unknowns.count;
  SR_PUSH(walk->components.arena, walk->unknowns, unknown);
  if (walk->is_inner)
    sr_map_put(walk->components.arena, &walk->vertices, unknown, vertex);
  else
    slot_of(walk->solver, unknown)->vertex = vertex + 1;
  return vertex;
}

/* Replacements of a symbol that may fail while one bound is computed. Each may start a query. */
enum { STEPS_PER_BOUND = 6 };

/* An operation that is not poison has no poison operand, but a phi or a select may have. */
static sr_bound evaluate(sr_analysis *analysis, sr_id unknown, sr_evaluation how,
                         sr_unknown_reader *read, void *context) {
  sr_id version = sr_unknown_version(unknown);
  const sr_node *node = sr_node_at(analysis->graph, sr_version_node(analysis->essa, version));
  sr_scope scope = {.analysis = analysis, .point = sr_version_point(analysis->essa, version)};
  if (node->op != SR_PHI && node->op != SR_SELECT)
    scope.defined = (sr_span){node->operands, node->operand_count};
  int64_t steps = how == SR_LIST_INPUTS ? 0 : STEPS_PER_BOUND;
  sr_comparer comparer = sr_comparer_in(&scope, steps);
  sr_bound bound = sr_evaluate(analysis, unknown, how, &comparer, read, context);
  sr_spend(analysis, 1 + steps - comparer.steps);
  return bound;
}

typedef struct {
  sr_arena *arena;
  sr_ids unknowns;
} input_list;

static bool list_input(void *context, sr_id unknown, sr_bound *bound) {
  input_list *list = context;
  SR_PUSH(list->arena, list->unknowns, unknown);
  *bound = (sr_bound){0};
  return true;
}

/* Bounds in an inner query. It may have to be repeated, so it is kept small. */
enum { MAX_INNER_BOUNDS = 16 };

/* A bound that has a cell already belongs to another search, and is a leaf in this one. */
static sr_span discover(void *context, sr_id vertex) {
  search *walk = context;
  solver *s = walk->solver;
  sr_analysis *analysis = s->analysis;
  sr_id unknown = walk->unknowns.at[vertex];
  if (cell_of(s, unknown) || (walk->is_inner && vertex >= MAX_INNER_BOUNDS)) return (sr_span){0};
  cell *fresh = slot_of(s, unknown)->cell = SR_NEW(&analysis->arena, cell, 1);
  fresh->is_inner = walk->is_inner;
  sr_checkpoint mark = sr_arena_mark(&analysis->scratch);
  input_list list = {.arena = &analysis->scratch};
  if (analysis->steps > 0) evaluate(analysis, unknown, SR_LIST_INPUTS, list_input, &list);
  uint32_t count = list.unknowns.count;
  sr_id *ids = SR_NEW(&analysis->arena, sr_id, 2 * (size_t)count);
  for (uint32_t i = 0; i < count; i++) ids[i] = list.unknowns.at[i];
  sr_arena_rewind(&analysis->scratch, mark);
  for (uint32_t i = 0; i < count; i++) ids[count + i] = vertex_of(walk, ids[i]);
  fresh->inputs = (sr_span){ids, count};
  return (sr_span){ids + count, count};
}

/* Whether a bound is not computed, or is still being solved by the other search. */
static bool is_foreign(const cell *input, bool is_inner) {
  return !input || (!input->committed && input->is_inner != is_inner);
}

typedef struct {
  solver *solver;
  const cell *own;
  uint32_t next;
} input_reader;

/* Only listed inputs are read, because a change in any other would go unnoticed. */
static bool read_input(void *context, sr_id unknown, sr_bound *bound) {
  input_reader *reader = context;
  sr_span inputs = reader->own->inputs;
  while (reader->next < inputs.count && inputs.at[reader->next] != unknown) reader->next++;
  const cell *input = reader->next++ < inputs.count ? cell_of(reader->solver, unknown) : NULL;
  if (is_foreign(input, reader->own->is_inner)) return true;
  *bound = input->bound;
  return input->committed || input->visits;
}

typedef enum { WIDEN, NARROW } phase;

static bool widens(const sr_analysis *analysis, sr_id unknown) {
  return sr_is_cyclic_phi(analysis->essa, sr_unknown_version(unknown));
}

/* A phi takes its entry values and one more before it is widened. */
enum { FREE_VISITS = 2 };

/* Returns whether the bound changed. */
static bool update(solver *s, sr_id unknown, phase now) {
  sr_analysis *analysis = s->analysis;
  cell *own = cell_of(s, unknown);
  sr_checkpoint mark = sr_arena_mark(&analysis->scratch);
  own->computed_at = ++s->clock;
  bool is_header = widens(analysis, unknown);
  sr_evaluation how = is_header && !own->visits ? SR_EVALUATE_WITH_STEPS : SR_EVALUATE;
  sr_bound next = evaluate(analysis, unknown, how, read_input, &(input_reader){s, own, 0});
  if (now == NARROW) {
    next = sr_bound_meet(&analysis->scratch, own->bound, next);
  } else if (is_header && own->visits >= FREE_VISITS) {
    sr_id point = sr_version_point(analysis->essa, sr_unknown_version(unknown));
    sr_scope scope = {.analysis = analysis, .point = point};
    sr_comparer comparer = sr_comparer_in(&scope, STEPS_PER_BOUND);
    next = sr_bound_widen(&comparer, own->bound, next);
  }
  bool changed = !own->visits || !sr_bound_equal(own->bound, next);
  if (own->visits < FREE_VISITS) own->visits++;
  if (changed) {
    own->bound = sr_bound_copy(&analysis->arena, next);
    own->changed_at = own->computed_at;
  }
  sr_arena_rewind(&analysis->scratch, mark);
  return changed;
}

static bool is_stale(solver *s, const cell *own) {
  for (uint32_t i = 0; i < own->inputs.count; i++) {
    const cell *input = cell_of(s, own->inputs.at[i]);
    if (input && input->changed_at >= own->computed_at) return true;
  }
  return !own->visits;
}

/* Returns whether another sweep is needed. */
static bool sweep(solver *s, const uint64_t *keys, uint32_t count, phase now) {
  bool changed = false;
  for (uint32_t i = 0; i < count; i++) {
    sr_id unknown = (sr_id)keys[i];
    if (!sr_spend(s->analysis, 0)) return true;
    if (is_stale(s, cell_of(s, unknown)) || (now == NARROW && widens(s->analysis, unknown)))
      changed |= update(s, unknown, now);
  }
  return changed;
}

/* Sweeps over one component. Widening only drops maxima, so few should be needed. */
enum { MAX_SYMBOLIC_SWEEPS = 16 };

/* What is not a fixed point proves nothing, so a component that reaches none has no bounds. */
static void solve(solver *s, const uint64_t *keys, uint32_t count) {
  bool is_cycle = count > 1 || widens(s->analysis, (sr_id)keys[0]);
  bool is_changing = true;
  for (unsigned i = 0; is_changing && i < MAX_SYMBOLIC_SWEEPS; i++)
    is_changing = sweep(s, keys, count, WIDEN);
  for (uint32_t i = 0; is_changing && i < count; i++)
    cell_of(s, (sr_id)keys[i])->bound = (sr_bound){0};
  for (unsigned i = 0; is_cycle && !is_changing && i < SR_NARROWING_SWEEPS; i++)
    sweep(s, keys, count, NARROW);
}

static bool reads_unfinished(solver *s, const cell *own) {
  for (uint32_t i = 0; i < own->inputs.count; i++) {
    const cell *input = cell_of(s, own->inputs.at[i]);
    if (is_foreign(input, own->is_inner) || input->provisional) return true;
  }
  return false;
}

/* A version counts once, with the first of its bounds to be final. */
static void count_range(solver *s, sr_id unknown, bool provisional) {
  if (provisional) {
    s->counts.provisional++;
    return;
  }
  sr_id first = sr_first_unknown(sr_unknown_version(unknown));
  for (sr_id other = first; other < first + SR_UNKNOWNS_PER_VERSION; other++) {
    const cell *sibling = cell_of(s, other);
    if (sibling && sibling->committed && !sibling->provisional) return;
  }
  if (sr_sigma_of(s->analysis->essa, sr_unknown_version(unknown)))
    s->counts.control++;
  else
    s->counts.data++;
}

static void commit(void *context, sr_span members) {
  search *walk = context;
  solver *s = walk->solver;
  sr_analysis *analysis = s->analysis;
  const cell *first = cell_of(s, walk->unknowns.at[members.at[0]]);
  if (is_foreign(first, walk->is_inner) || first->committed) return;
  sr_checkpoint mark = sr_arena_mark(&analysis->scratch);
  uint64_t *keys = SR_NEW(&analysis->scratch, uint64_t, members.count);
  bool provisional = false;
  for (uint32_t i = 0; i < members.count; i++) {
    sr_id unknown = walk->unknowns.at[members.at[i]];
    keys[i] = sr_pair_key(sr_version_rank(analysis->essa, sr_unknown_version(unknown)), unknown);
    provisional |= reads_unfinished(s, cell_of(s, unknown));
  }
  sr_sort_keys(keys, members.count);
  solve(s, keys, members.count);
  if (!walk->is_inner) s->answers.count = 0;
  for (uint32_t i = 0; i < members.count; i++) {
    count_range(s, (sr_id)keys[i], provisional);
    cell_of(s, (sr_id)keys[i])->committed = true;
    cell_of(s, (sr_id)keys[i])->provisional = provisional;
  }
  sr_arena_rewind(&analysis->scratch, mark);
}

static void start_search(search *walk, solver *s, sr_arena *arena) {
  *walk = (search){.solver = s, .is_inner = walk != &s->outer};
  walk->components =
      (sr_components){.arena = arena, .context = walk, .successors = discover, .commit = commit};
}

static sr_bound run_search(search *walk, sr_id unknown) {
  walk->solver->depth++;
  sr_components_visit(&walk->components, vertex_of(walk, unknown));
  walk->solver->depth--;
  return cell_of(walk->solver, unknown)->bound;
}

/* After so many inner queries came back provisional, a component starts no more: their work is
 * lost. */
enum { MAX_PROVISIONAL_ANSWERS = 8 };

static sr_bound run_inner_search(solver *s, sr_id unknown) {
  for (uint32_t i = 0; i < s->answers.count; i++)
    if (s->answers.at[i].unknown == unknown) return s->answers.at[i].bound;
  if (s->answers.count == MAX_PROVISIONAL_ANSWERS) return (sr_bound){0};
  sr_arena *arena = &s->analysis->scratch;
  sr_checkpoint mark = sr_arena_mark(arena);
  search walk;
  start_search(&walk, s, arena);
  sr_bound bound = run_search(&walk, unknown);
  if (cell_of(s, unknown)->provisional)
    SR_PUSH(&s->analysis->arena, s->answers, (provisional_answer){unknown, bound});
  for (uint32_t i = 0; i < walk.unknowns.count; i++) {
    slot *own = slot_of(s, walk.unknowns.at[i]);
    if (own->cell && own->cell->provisional) own->cell = NULL;
  }
  sr_arena_rewind(arena, mark);
  return bound;
}

sr_bound sr_symbolic_bound(sr_analysis *analysis, sr_id version, sr_reading reading, sr_side side) {
  sr_id unknown = sr_unknown(analysis, version, reading, side);
  if (unknown == SR_NONE) return (sr_bound){0};
  solver *s = analysis->symbolic;
  if (!s) {
    s = analysis->symbolic = SR_NEW(&analysis->arena, solver, 1);
    s->analysis = analysis;
    start_search(&s->outer, s, &analysis->arena);
  }
  const cell *known = cell_of(s, unknown);
  if (known) return known->committed && !known->provisional ? known->bound : (sr_bound){0};
  if (s->depth > 1) return (sr_bound){0};
  return s->depth ? run_inner_search(s, unknown) : run_search(&s->outer, unknown);
}

sr_range_counts sr_symbolic_counts(const sr_analysis *analysis) {
  return analysis->symbolic ? analysis->symbolic->counts : (sr_range_counts){0};
}

/* Scopes. */

/* The version of a symbol's node, or SR_NONE if nothing may be concluded from it. */
static sr_id version_in(const sr_scope *scope, sr_id symbol) {
  sr_id node = sr_symbol_node(symbol);
  bool defined = false;
  for (uint32_t i = 0; i < scope->defined.count; i++) defined |= scope->defined.at[i] == node;
  sr_essa *essa = scope->analysis->essa;
  if (!defined && !sr_is_defined_at(essa, node, scope->point)) return SR_NONE;
  return sr_version_at(essa, node, scope->point);
}

sr_limits sr_limits_in_scope(void *context, sr_id symbol) {
  const sr_scope *scope = context;
  const sr_graph *graph = scope->analysis->graph;
  if (sr_counted_loop(graph, symbol) != SR_NONE) return (sr_limits){0, SR_INT_MAX};
  sr_reading reading = sr_symbol_reading(symbol);
  sr_id version = version_in(scope, symbol);
  const sr_interval *range =
      version == SR_NONE ? NULL : &sr_range_of(scope->analysis, version)->integer;
  if (range && !sr_interval_is_empty(range))
    return (sr_limits){range->lo[reading], range->hi[reading]};
  const sr_node *node = sr_node_at(graph, sr_symbol_node(symbol));
  return (sr_limits){sr_type_min(node->width, reading), sr_type_max(node->width, reading)};
}

static sr_bound bound_in_scope(void *context, sr_id symbol, sr_side side) {
  const sr_scope *scope = context;
  sr_analysis *analysis = scope->analysis;
  sr_arena *arena = &analysis->scratch;
  bool counts = sr_counted_loop(analysis->graph, symbol) != SR_NONE;
  sr_id version = counts ? SR_NONE : version_in(scope, symbol);
  if (version == SR_NONE) return (sr_bound){0};
  sr_id twin = sr_natural_symbol(analysis->graph, sr_symbol_node(symbol));
  if (twin != symbol && sr_range_of(analysis, version)->integer.lo[SR_SIGNED] >= 0)
    return sr_bound_of(arena,
                       sr_poly_scale(arena, sr_side_sign(side), sr_poly_symbol(arena, twin)));
  return sr_symbolic_bound(analysis, version, sr_symbol_reading(symbol), side);
}

sr_comparer sr_comparer_in(sr_scope *scope, int64_t steps) {
  return (sr_comparer){&scope->analysis->scratch, scope, sr_limits_in_scope, bound_in_scope, steps};
}
