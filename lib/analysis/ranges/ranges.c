/* A query walks the equations that its version depends on, and no others. Each strongly connected
 * component is solved as soon as it is complete: sweeps in program order from the empty range,
 * widening at every phi that closes a cycle, until nothing changes; then narrowing, which is sound
 * from a fixed point; then it is committed for good (Blume and Eigenmann).
 *
 * Widening goes in steps (Verbrugge, Co and Hendren): first to the bounds that the phi is tested
 * against, and only then to the limits of the type. */
#include "analysis/ranges/ranges.h"

#include "flow/components.h"
#include "support/sort.h"

typedef struct {
  sr_range range;
  sr_span inputs;
  uint32_t changed_at, computed_at; /* on the solver's clock */
  uint32_t changes;
  bool committed;
} cell;

typedef struct sr_ranges {
  sr_analysis *analysis;
  sr_components components;
  SR_VECTOR(cell *) cells; /* by version */
  SR_VECTOR(const sr_range *) inputs;
  uint32_t clock;
} solver;

static cell *find_cell(const solver *ranges, sr_id version) {
  return version < ranges->cells.count ? ranges->cells.at[version] : NULL;
}

static const sr_node *node_of(const solver *ranges, sr_id version) {
  return sr_node_at(ranges->analysis->graph, sr_version_node(ranges->analysis->essa, version));
}

static sr_span discover(void *context, sr_id version) {
  solver *ranges = context;
  sr_analysis *analysis = ranges->analysis;
  while (ranges->cells.count <= version) SR_PUSH(&analysis->range_arena, ranges->cells, NULL);
  cell *fresh = ranges->cells.at[version] = SR_NEW(&analysis->range_arena, cell, 1);
  if (sr_spend(analysis, 1))
    fresh->inputs = sr_transfer_inputs(analysis, &analysis->range_arena, version);
  return fresh->inputs;
}

static sr_range compute(solver *ranges, sr_id version) {
  if (!sr_spend(ranges->analysis, 1)) return sr_range_full(node_of(ranges, version));
  sr_span inputs = ranges->cells.at[version]->inputs;
  ranges->inputs.count = 0;
  for (uint32_t i = 0; i < inputs.count; i++)
    SR_PUSH(&ranges->analysis->range_arena, ranges->inputs, &ranges->cells.at[inputs.at[i]]->range);
  return sr_transfer_apply(ranges->analysis, version, ranges->inputs.at, inputs.count);
}

typedef struct {
  sr_int at[SR_MAX_STEPS];
  unsigned count;
} step_list;

/* The constants that a node is compared with, and their neighbours. */
static void add_tested_bounds(const solver *ranges, sr_id node, step_list *steps) {
  const sr_essa *essa = ranges->analysis->essa;
  const sr_ids *versions = &essa->by_node[node];
  for (uint32_t i = 0; i < versions->count && i < SR_MAX_PHI_TESTS; i++) {
    const sr_sigma *sigma = sr_sigma_of(essa, versions->at[i]);
    const cell *test = find_cell(ranges, versions->at[i]);
    if (sigma->kind != SR_SIGMA_BACKWARD || !test || test->inputs.count <= SR_OTHER_INPUT ||
        !sr_is_comparison(node_of(ranges, sigma->user)->op))
      continue;
    const cell *other = find_cell(ranges, test->inputs.at[SR_OTHER_INPUT]);
    if (!other || !other->committed || !sr_interval_is_constant(&other->range.integer)) continue;
    for (int offset = -1; offset <= 1 && steps->count < SR_MAX_STEPS; offset++)
      steps->at[steps->count++] = other->range.integer.lo[SR_UNSIGNED] + offset;
  }
}

/* A select that wraps a counter round tests it too. */
static void add_select_bounds(const sr_graph *graph, const sr_node *node, step_list *steps) {
  const sr_node *test = node->op == SR_SELECT ? sr_operand(graph, node, 0) : node;
  for (unsigned i = 0; i < 2 && sr_is_comparison(test->op); i++) {
    const sr_node *bound = sr_operand(graph, test, i);
    for (int offset = -1; bound->op == SR_CONSTANT && offset <= 1; offset++)
      if (steps->count < SR_MAX_STEPS) steps->at[steps->count++] = bound->constant.integer + offset;
  }
}

/* A float phi may grow this many times before it is widened: enough for a running extreme. */
enum { FLOAT_JOINS = 3 };

static sr_range widen(const solver *ranges, sr_id phi, const cell *old, const sr_range *next) {
  const sr_graph *graph = ranges->analysis->graph;
  const sr_node *node = sr_node_at(graph, phi);
  if (node->is_float && old->changes <= FLOAT_JOINS) return sr_range_join(node, &old->range, next);
  if (node->is_float) return (sr_range){.real = sr_real_widen(&old->range.real, &next->real)};
  step_list steps;
  steps.count = 0;
  if (old->changes <= SR_MAX_STEPPINGS) {
    add_tested_bounds(ranges, phi, &steps);
    for (uint32_t i = 0; i < node->operand_count && i < SR_MAX_LOOP_EDGES; i++) {
      add_tested_bounds(ranges, node->operands[i], &steps);
      add_select_bounds(graph, sr_operand(graph, node, i), &steps);
    }
  }
  return (sr_range){
      .integer = sr_interval_widen(&old->range.integer, &next->integer, steps.at, steps.count)};
}

static bool is_stale(const solver *ranges, const cell *own) {
  for (uint32_t i = 0; i < own->inputs.count; i++)
    if (ranges->cells.at[own->inputs.at[i]]->changed_at >= own->computed_at) return true;
  return false;
}

typedef enum { WIDEN, GIVE_UP, NARROW } phase;

/* Returns whether the version's range changed. */
static bool update(solver *ranges, sr_id version, phase now) {
  cell *own = ranges->cells.at[version];
  const sr_node *node = node_of(ranges, version);
  own->computed_at = ++ranges->clock;
  sr_range next = compute(ranges, version);
  if (now == NARROW) {
    if (sr_range_includes(node, &next, &own->range)) return false;
    next = sr_range_meet(node, &own->range, &next);
  } else if (sr_range_includes(node, &own->range, &next)) {
    return false;
  } else if (own->changes && sr_is_cyclic_phi(ranges->analysis->essa, version)) {
    next = now == GIVE_UP ? sr_range_full(node) : widen(ranges, version, own, &next);
  } else if (own->changes) {
    next = sr_range_join(node, &own->range, &next);
  }
  own->range = next;
  own->changes++;
  own->changed_at = ranges->clock;
  return true;
}

/* The first round of a phase updates every member, and later ones those whose inputs changed. */
static bool sweep(solver *ranges, const uint64_t *keys, uint32_t count, phase now, unsigned round) {
  bool changed = false;
  for (uint32_t i = 0; i < count; i++)
    if (round == 0 || is_stale(ranges, ranges->cells.at[(sr_id)keys[i]]))
      changed |= update(ranges, (sr_id)keys[i], now);
  return changed;
}

static void solve_cycle(solver *ranges, sr_span members) {
  sr_analysis *analysis = ranges->analysis;
  sr_checkpoint mark = sr_arena_mark(&analysis->scratch);
  uint64_t *keys = SR_NEW(&analysis->scratch, uint64_t, members.count);
  for (uint32_t i = 0; i < members.count; i++) {
    keys[i] = sr_pair_key(sr_version_rank(analysis->essa, members.at[i]), members.at[i]);
    ranges->cells.at[members.at[i]]->range = sr_range_empty(node_of(ranges, members.at[i]));
  }
  sr_sort_keys(keys, members.count);
  unsigned sweeps = 0;
  while (sweep(ranges, keys, members.count, sweeps < SR_MAX_SWEEPS ? WIDEN : GIVE_UP, sweeps))
    sweeps++;
  for (unsigned i = 0; i < SR_NARROWING_SWEEPS; i++) sweep(ranges, keys, members.count, NARROW, i);
  sr_arena_rewind(&analysis->scratch, mark);
}

static void commit(void *context, sr_span members) {
  solver *ranges = context;
  sr_id first = members.at[0];
  if (members.count > 1 || sr_is_cyclic_phi(ranges->analysis->essa, first))
    solve_cycle(ranges, members);
  else
    ranges->cells.at[first]->range = compute(ranges, first);
  for (uint32_t i = 0; i < members.count; i++) ranges->cells.at[members.at[i]]->committed = true;
}

const sr_range *sr_range_of(sr_analysis *analysis, sr_id version) {
  if (!analysis->ranges) {
    solver *ranges = analysis->ranges = SR_NEW(&analysis->range_arena, solver, 1);
    ranges->analysis = analysis;
    ranges->components = (sr_components){.arena = &analysis->range_arena,
                                         .context = ranges,
                                         .successors = discover,
                                         .commit = commit};
  }
  if (!find_cell(analysis->ranges, version))
    sr_components_visit(&analysis->ranges->components, version);
  return &analysis->ranges->cells.at[version]->range;
}

void sr_forget_ranges(sr_analysis *analysis) {
  analysis->ranges = NULL;
  sr_arena_rewind(&analysis->range_arena, (sr_checkpoint){0});
}

bool sr_range_is_computed(const sr_analysis *analysis, sr_id version) {
  return analysis->ranges && find_cell(analysis->ranges, version);
}
