#include "analysis/prover/steps.h"

#include "analysis/prover/phis.h"
#include "analysis/ranges/ranges.h"
#include "ir/checks.h"
#include "support/limits.h"

/* What a path may turn on: a condition, the edge into a merge, the least or the greatest step of an
 * inner loop, and whether that loop runs at all. */
enum { ON_CONDITION, ON_MERGE, ON_INNER_STEP, ON_INNER_ENTRY };

/* One of those and its node or block, with the way that the path goes there. */
typedef struct {
  uint64_t selector;
  uint32_t way, ways;
} turn;

typedef struct {
  sr_analysis *analysis;
  sr_expander expander;
  sr_id loop;
  sr_paths *paths;
  turn turns[SR_MAX_CASE_DEPTH];
  unsigned turn_count;
  unsigned nesting; /* of traces of inner loops */
} tracer;

static void trace_paths(sr_analysis *analysis, sr_id loop, const sr_id phis[2], sr_paths *paths,
                        unsigned nesting);

sr_limits sr_limits_in_loop(void *context, sr_id symbol) {
  const sr_loop_view *view = context;
  const sr_graph *graph = view->analysis->graph;
  if (sr_counted_loop(graph, symbol) != SR_NONE) return (sr_limits){0, SR_INT_MAX};
  sr_id node = sr_symbol_node(symbol);
  sr_id header = graph->loops.at[view->loop].header;
  sr_id point = sr_is_available(graph, node, header) ? graph->blocks[header].entry_point
                                                     : sr_node_at(graph, node)->point;
  const sr_interval *range = sr_interval_at(view->analysis, node, point);
  if (sr_interval_is_empty(range)) return SR_UNLIMITED;
  return (sr_limits){range->lo[sr_symbol_reading(symbol)], range->hi[sr_symbol_reading(symbol)]};
}

bool sr_is_fixed_in(const sr_graph *graph, sr_id loop, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    if (!sr_is_available(graph, sr_symbol_node(symbol), graph->loops.at[loop].header)) return false;
  }
  return sr_poly_is_known(p);
}

sr_id sr_phi_symbol(sr_analysis *analysis, sr_id phi, sr_reading reading) {
  return sr_symbol(phi,
                   sr_range_of(analysis, phi)->integer.lo[SR_SIGNED] >= 0 ? SR_UNSIGNED : reading);
}

/* The way that this path goes. A new turn goes its first way. SR_NONE if there are too many. */
static uint32_t way_at(tracer *trace, uint64_t selector, uint32_t ways) {
  for (unsigned i = 0; i < trace->turn_count; i++)
    if (trace->turns[i].selector == selector) return trace->turns[i].way;
  if (trace->turn_count == SR_MAX_CASE_DEPTH) return SR_NONE;
  trace->turns[trace->turn_count++] = (turn){selector, 0, ways};
  return 0;
}

static uint32_t truth_at(tracer *trace, sr_id condition) {
  if (sr_ids_find(&trace->paths->tests, condition) == SR_NONE)
    SR_PUSH(trace->expander.arena, trace->paths->tests, condition);
  return way_at(trace, sr_pair_key(ON_CONDITION, condition), 2);
}

/* The least and the greatest step of a phi in an inner loop, if they are modest. */
static bool step_ends(const tracer *trace, sr_id loop, sr_id phi, sr_reading reading,
                      sr_poly ends[2]) {
  sr_analysis *analysis = trace->analysis;
  sr_id symbol = sr_phi_symbol(analysis, phi, reading);
  sr_poly value = sr_poly_symbol(&analysis->scratch, symbol);
  sr_paths paths;
  trace_paths(analysis, loop, (sr_id[]){symbol, SR_NONE}, &paths, trace->nesting + 1);
  sr_limits all = {SR_INT_MAX, SR_INT_MIN};
  for (unsigned i = 0; i < paths.count; i++) {
    sr_poly step = sr_poly_sub(&analysis->scratch, paths.next[i][0], value);
    sr_limits own = sr_poly_limits(step, sr_limits_in_loop, &(sr_loop_view){analysis, loop});
    all = (sr_limits){sr_min(all.lo, own.lo), sr_max(all.hi, own.hi)};
  }
  ends[0] = sr_poly_constant(all.lo);
  ends[1] = sr_poly_constant(all.hi);
  return sr_is_modest_step(sr_max(-all.lo, all.hi), sr_node_at(analysis->graph, phi)->width);
}

/* The back edges that an inner loop takes until a gap that shrinks by a constant is closed. */
static sr_poly trips_until(tracer *trace, sr_id loop, const sr_node *test, bool truth) {
  const sr_graph *graph = trace->analysis->graph;
  sr_arena *arena = trace->expander.arena;
  sr_expander plain = {.graph = graph, .arena = arena};
  sr_poly gap = sr_expand_gap(&plain, test, SR_UNSIGNED);
  if (sr_is_ordering(test->op))
    gap = sr_poly_offset(sr_order_from_gap(arena, test->op, gap, truth), 1);
  for (uint32_t i = 0; i < gap.count && sr_poly_is_linear(gap); i++) {
    sr_id symbol = gap.terms[i].monomial.factors[0];
    sr_id phi = sr_symbol_node(symbol);
    if (sr_node_at(graph, phi)->op != SR_PHI ||
        sr_node_at(graph, phi)->block != graph->loops.at[loop].header)
      continue;
    sr_id start = sr_start_of(graph, loop, phi);
    sr_poly steps[2];
    if (start == SR_NONE || !step_ends(trace, loop, phi, sr_symbol_reading(symbol), steps)) break;
    sr_int shrink = sr_neg(sr_mul(gap.terms[i].coefficient, steps[0].constant));
    gap =
        sr_poly_substitute(arena, gap, symbol, sr_expand(&plain, start, sr_symbol_reading(symbol)));
    if (steps[0].count || !sr_poly_equal(steps[0], steps[1]) || !shrink || shrink == SR_OVERFLOW ||
        !sr_is_fixed_in(graph, loop, gap) || sr_poly_content(gap) % shrink)
      break;
    if (shrink > 0) return sr_poly_divide(arena, sr_poly_offset(gap, shrink - 1), shrink);
    return sr_is_equality(test->op) ? sr_poly_divide(arena, gap, shrink) : sr_poly_unknown();
  }
  return sr_poly_unknown();
}

/* Tests before an inner loop's back edge that its trips are guessed from. Each traces a phi again.
 */
enum { MAX_EXIT_TESTS = 12 };

static sr_poly guess_trips(tracer *trace, sr_id loop) {
  const sr_graph *graph = trace->analysis->graph;
  sr_id header = graph->loops.at[loop].header;
  sr_span predecessors = graph->cfg.predecessors[header];
  uint32_t edge = 0;
  while (!sr_loop_contains(&graph->loops, loop, predecessors.at[edge])) edge++;
  sr_id point = graph->blocks[header].edge_points[edge];
  for (unsigned i = 0; point != graph->blocks[header].entry_point && i < MAX_EXIT_TESTS; i++) {
    const sr_fact *fact = &graph->facts.at[point];
    const sr_node *test = sr_node_at(graph, fact->subject);
    point = fact->parent;
    sr_check check;
    if (!sr_is_comparison(test->op) || fact->value_count != 1 ||
        sr_check_at(graph, fact->from, &check))
      continue;
    sr_poly trips = trips_until(trace, loop, test, fact->values[0]);
    if (sr_poly_is_known(trips)) return trips;
  }
  return sr_poly_unknown();
}

/* A one-bit value on this path. A negation goes the opposite way to its operand. */
static uint32_t bit_at(tracer *trace, sr_id id) {
  sr_id parts[2];
  if (sr_logic_of(trace->analysis->graph, id, parts) != SR_XOR) return truth_at(trace, id);
  uint32_t way = truth_at(trace, parts[0]);
  return way == SR_NONE ? way : 1 - way;
}

/* Inner loops whose effect on a phi is guessed. Each level is traced once for each outer path. */
enum { MAX_TRACED_NESTING = 2 };

/* How far a phi of an inner loop moves by the time that loop is left: on one path as little as it
 * can, and on another as much. */
static bool follow_inner(tracer *trace, sr_id phi, sr_reading reading, sr_poly *result) {
  const sr_graph *graph = trace->analysis->graph;
  sr_id inner = sr_loop_headed_by(&graph->loops, sr_node_at(graph, phi)->block);
  if (inner == SR_NONE || trace->nesting == MAX_TRACED_NESTING) return false;
  sr_id start = sr_start_of(graph, inner, phi);
  sr_poly steps[2];
  if (start == SR_NONE || !step_ends(trace, inner, phi, reading, steps)) return false;
  sr_poly trips = guess_trips(trace, inner);
  if (!sr_poly_is_known(trips)) return false;
  uint32_t way =
      sr_poly_equal(steps[0], steps[1]) ? 0 : way_at(trace, sr_pair_key(ON_INNER_STEP, phi), 2);
  if (way == SR_NONE) return false;
  sr_arena *arena = trace->expander.arena;
  sr_poly first = sr_expand(&trace->expander, start, reading);
  *result = sr_poly_add(arena, first, sr_poly_mul(arena, steps[way], trips));
  /* One that runs down to a constant stays where it is if it starts beyond that. */
  if (first.count && sr_poly_is_constant(*result) && sr_poly_is_constant(steps[way]) &&
      steps[way].constant < 0) {
    bool runs = way_at(trace, sr_pair_key(ON_INNER_ENTRY, phi), 2);
    *result = sr_poly_offset(first, runs ? -sr_pow2(SR_MAX_WIDTH) : 0);
  }
  return sr_poly_is_known(*result);
}

/* The operand of a select or a merge phi that this path takes, or SR_NONE. */
static sr_id arm_at(tracer *trace, const sr_node *node) {
  if (node->op == SR_SELECT) {
    uint32_t truth = bit_at(trace, node->operands[0]);
    return truth == SR_NONE ? SR_NONE : sr_select_arm(node, truth);
  }
  if (node->op != SR_PHI || node->operand_count > SR_MAX_PHI_CASES ||
      sr_closes_cycle(trace->analysis->graph, node->block))
    return SR_NONE;
  uint32_t way = way_at(trace, sr_pair_key(ON_MERGE, node->block), node->operand_count);
  return way == SR_NONE ? SR_NONE : node->operands[way];
}

static bool follow(void *context, sr_id id, sr_reading reading, sr_poly *result) {
  tracer *trace = context;
  const sr_graph *graph = trace->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  bool is_own_phi = node->op == SR_PHI && node->block == graph->loops.at[trace->loop].header;
  if (is_own_phi || !sr_loop_contains(&graph->loops, trace->loop, node->block)) {
    sr_id symbol =
        is_own_phi ? sr_phi_symbol(trace->analysis, id, reading) : sr_symbol(id, reading);
    *result = sr_poly_symbol(trace->expander.arena, symbol);
    return true;
  }
  uint32_t bit = node->width == 1 ? bit_at(trace, id) : SR_NONE;
  if (bit != SR_NONE) {
    *result = sr_poly_constant(sr_wrap(bit, 1, reading));
    return true;
  }
  sr_id arm = arm_at(trace, node);
  if (arm == SR_NONE) return node->op == SR_PHI && follow_inner(trace, id, reading, result);
  bool is_constant = sr_node_at(graph, arm)->op == SR_CONSTANT;
  *result = sr_expand(&trace->expander, arm, is_constant ? SR_SIGNED : reading);
  return true;
}

/* Moves to the next path, as an odometer does. */
static bool next_path(tracer *trace) {
  while (trace->turn_count) {
    turn *last = &trace->turns[trace->turn_count - 1];
    if (++last->way < last->ways) return true;
    trace->turn_count--;
  }
  return false;
}

static void trace_paths(sr_analysis *analysis, sr_id loop, const sr_id phis[2], sr_paths *paths,
                        unsigned nesting) {
  const sr_graph *graph = analysis->graph;
  tracer trace = {.analysis = analysis, .loop = loop, .paths = paths, .nesting = nesting};
  trace.expander = (sr_expander){graph, &analysis->scratch, .hook = follow, .context = &trace};
  paths->count = 0;
  paths->tests = (sr_ids){0};
  sr_span predecessors = graph->cfg.predecessors[graph->loops.at[loop].header];
  for (uint32_t edge = 0; edge < predecessors.count; edge++) {
    if (!sr_loop_contains(&graph->loops, loop, predecessors.at[edge])) continue;
    do {
      if (paths->count == SR_MAX_PATHS) return;
      for (unsigned i = 0; i < 2 && phis[i] != SR_NONE; i++)
        paths->next[paths->count][i] =
            sr_expand(&trace.expander, sr_node_at(graph, sr_symbol_node(phis[i]))->operands[edge],
                      sr_symbol_reading(phis[i]));
      paths->count++;
    } while (next_path(&trace));
  }
}

void sr_trace_paths(sr_analysis *analysis, sr_id loop, const sr_id phis[2], sr_paths *paths) {
  trace_paths(analysis, loop, phis, paths, 0);
}

bool sr_split_extremum(sr_analysis *analysis, sr_id loop, sr_poly p, sr_poly arms[2]) {
  const sr_graph *graph = analysis->graph;
  SR_EACH_SYMBOL(symbol, p) {
    const sr_node *node = sr_node_at(graph, sr_symbol_node(symbol));
    if (!sr_is_min_max(node->op) || !sr_loop_contains(&graph->loops, loop, node->block)) continue;
    sr_paths unused = {0};
    tracer trace = {.analysis = analysis, .loop = loop, .paths = &unused};
    trace.expander = (sr_expander){graph, &analysis->scratch, .hook = follow, .context = &trace};
    for (unsigned i = 0; i < 2; i++)
      arms[i] = sr_poly_substitute(
          &analysis->scratch, p, symbol,
          sr_expand(&trace.expander, node->operands[i], sr_min_max_reading(node->op)));
    return true;
  }
  return false;
}
