#include "analysis/prover/steps.h"

#include "analysis/ranges/ranges.h"
#include "domain/congruence.h"
#include "ir/checks.h"
#include "support/limits.h"

enum {
  /* Inner loops whose effect on a phi is guessed. Each level is traced once for each outer path. */
  MAX_TRACED_NESTING = 2,
};

/* A select's condition or a phi's block, with the way that the path goes there. */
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

sr_id sr_start_of(const sr_graph *graph, sr_id loop, sr_id phi) {
  const sr_node *node = sr_node_at(graph, phi);
  sr_id start = SR_NONE;
  const sr_ids *entries = &graph->blocks[graph->loops.at[loop].header].entries;
  for (uint32_t i = 0; i < entries->count; i++) {
    sr_id edge = entries->at[i];
    if (start != SR_NONE && start != node->operands[edge]) return SR_NONE;
    start = node->operands[edge];
  }
  return start;
}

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
  return way_at(trace, sr_pair_key(0, condition), 2);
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
    ends[0] = ends[1] = sr_poly_sub(&analysis->scratch, paths.next[i][0], value);
    if (paths.count == 1 && sr_is_fixed_in(analysis->graph, loop, ends[0])) return true;
    sr_limits own = sr_poly_limits(ends[0], sr_limits_in_loop, &(sr_loop_view){analysis, loop});
    all = (sr_limits){sr_min(all.lo, own.lo), sr_max(all.hi, own.hi)};
  }
  ends[0] = sr_poly_constant(all.lo);
  ends[1] = sr_poly_constant(all.hi);
  return sr_is_pace(sr_max(-all.lo, all.hi), sr_node_at(analysis->graph, phi)->width);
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

static sr_poly guess_trips(tracer *trace, sr_id loop) {
  const sr_graph *graph = trace->analysis->graph;
  sr_id header = graph->loops.at[loop].header;
  sr_span predecessors = graph->cfg.predecessors[header];
  uint32_t edge = 0;
  while (!sr_loop_contains(&graph->loops, loop, predecessors.at[edge])) edge++;
  sr_id point = graph->blocks[header].edge_points[edge];
  for (unsigned i = 0; point != graph->blocks[header].entry_point && i < SR_MAX_PATHS; i++) {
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
  return way == SR_NONE ? way : !way;
}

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
  uint32_t way = sr_poly_equal(steps[0], steps[1]) ? 0 : way_at(trace, sr_pair_key(2, phi), 2);
  if (way == SR_NONE) return false;
  sr_arena *arena = trace->expander.arena;
  sr_poly first = sr_expand(&trace->expander, start, reading);
  *result = sr_poly_add(arena, first, sr_poly_mul(arena, steps[way], trips));
  /* One that runs down to a constant stays where it is if it starts beyond that. */
  if (first.count && sr_poly_is_constant(*result) && sr_poly_is_constant(steps[way]) &&
      steps[way].constant < 0) {
    bool runs = way_at(trace, sr_pair_key(3, phi), 2);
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
  uint32_t way = way_at(trace, sr_pair_key(1, node->block), node->operand_count);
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
  trace.expander = (sr_expander){graph, &analysis->scratch, follow, &trace, 0, 0};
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
    trace.expander = (sr_expander){graph, &analysis->scratch, follow, &trace, 0, 0};
    for (unsigned i = 0; i < 2; i++)
      arms[i] = sr_poly_substitute(
          &analysis->scratch, p, symbol,
          sr_expand(&trace.expander, node->operands[i], sr_min_max_reading(node->op)));
    return true;
  }
  return false;
}

typedef struct {
  const sr_graph *graph;
  sr_id phi;
  unsigned visits, paths;
} grid;

/* The trailing zeros of a constant, or of a product with one. */
static unsigned zeros_of(const sr_graph *graph, const sr_node *node) {
  if (node->op == SR_MUL) node = sr_operand(graph, node, 1);
  return node->op == SR_CONSTANT ? sr_low_zeros((uint32_t)node->constant.integer) : 0;
}

/* The number of low bits in which a node equals the phi. */
static unsigned kept_bits(grid *walk, sr_id id) {
  const sr_node *node = sr_node_at(walk->graph, id);
  walk->paths += id == walk->phi;
  if (id == walk->phi) return sr_fewer(node->width, SR_RESIDUE_BITS);
  if (id < walk->phi || ++walk->visits > SR_MAX_EXPANSION) return 0;
  if (node->op == SR_ADD || node->op == SR_SUB) {
    unsigned zeros = zeros_of(walk->graph, sr_operand(walk->graph, node, 1));
    return zeros ? sr_fewer(zeros, kept_bits(walk, node->operands[0])) : 0;
  }
  if (node->op != SR_SELECT && (node->op != SR_PHI || sr_closes_cycle(walk->graph, node->block)))
    return 0;
  unsigned bits = SR_RESIDUE_BITS;
  for (uint32_t i = node->op == SR_SELECT; bits && i < node->operand_count; i++)
    bits = sr_fewer(bits, kept_bits(walk, node->operands[i]));
  return bits;
}

unsigned sr_grid_bits(const sr_graph *graph, sr_id loop, sr_id phi) {
  const sr_node *node = sr_node_at(graph, phi);
  grid walk = {graph, phi, 0, 0};
  unsigned bits = SR_RESIDUE_BITS;
  for (uint32_t edge = 0; bits && edge < node->operand_count; edge++)
    if (sr_loop_contains(&graph->loops, loop, graph->cfg.predecessors[node->block].at[edge]))
      bits = sr_fewer(bits, kept_bits(&walk, node->operands[edge]));
  return walk.paths > 1 ? bits : 0;
}

/* A divisor is never poison. */
sr_int sr_least_divisor(sr_analysis *analysis, const sr_node *node, sr_id phi) {
  const sr_graph *graph = analysis->graph;
  if (node->operand_count != 2 || node->operands[0] != phi) return 0;
  if (node->op == SR_UDIV || node->op == SR_SDIV) {
    const sr_interval *range = sr_interval_at(analysis, node->operands[1], node->point);
    return sr_interval_is_empty(range) ? 0
                                       : range->lo[node->op == SR_SDIV ? SR_SIGNED : SR_UNSIGNED];
  }
  if ((node->op != SR_LSHR && node->op != SR_ASHR) || !sr_has_fixed_amount(graph, node)) return 0;
  return sr_pow2((unsigned)sr_operand(graph, node, 1)->constant.integer);
}

/* Whether a node is phi & (phi - 1), which clears the lowest set bit. */
static bool clears_lowest(const sr_graph *graph, const sr_node *node, sr_id phi) {
  for (unsigned i = 0; i < 2 && node->op == SR_AND; i++) {
    const sr_node *less = sr_operand(graph, node, !i);
    if (node->operands[i] != phi || less->op != SR_ADD || less->operands[0] != phi) continue;
    const sr_node *step = sr_operand(graph, less, 1);
    return step->op == SR_CONSTANT && sr_wrap(step->constant.integer, step->width, SR_SIGNED) == -1;
  }
  return false;
}

static bool is_nonzero_at(sr_analysis *analysis, sr_id node, sr_id point) {
  return sr_is_defined_at(analysis->essa, node, point) &&
         !sr_interval_contains(sr_interval_at(analysis, node, point), 0);
}

/* After t steps that each clear the lowest set bit, or shift left, the t lowest bits are clear. A
 * back edge at `point` that needs a set bit ends that. */
static sr_int clearing_trips(sr_analysis *analysis, sr_id phi, sr_id next, sr_id point) {
  const sr_graph *graph = analysis->graph;
  const sr_node *node = sr_node_at(graph, next);
  bool shifts = node->op == SR_SHL && node->operands[0] == phi && sr_has_fixed_amount(graph, node);
  sr_int pace =
      shifts ? sr_operand(graph, node, 1)->constant.integer : clears_lowest(graph, node, phi);
  if (pace < 1 || !sr_is_defined_at(analysis->essa, phi, point)) return SR_INT_MAX;
  bool tests_next = is_nonzero_at(analysis, next, point);
  if (!tests_next && !is_nonzero_at(analysis, phi, point)) return SR_INT_MAX;
  const sr_interval *all = &sr_range_of(analysis, phi)->integer;
  sr_int bits =
      shifts || sr_interval_is_empty(all) ? node->width : sr_bit_length(all->hi[SR_UNSIGNED]);
  return sr_max(sr_ceil_div(bits, pace) - tests_next, 0);
}

/* After t divisions by d, |x| <= top / d^t. A back edge that needs |x| >= least ends that. */
sr_int sr_division_trips(sr_analysis *analysis, sr_id loop, sr_id phi) {
  const sr_graph *graph = analysis->graph;
  const sr_node *node = sr_node_at(graph, phi);
  sr_span predecessors = graph->cfg.predecessors[node->block];
  sr_id back = SR_NONE;
  for (uint32_t edge = 0; edge < predecessors.count; edge++) {
    if (!sr_loop_contains(&graph->loops, loop, predecessors.at[edge])) continue;
    if (back != SR_NONE) return SR_INT_MAX;
    back = edge;
  }
  const sr_node *next = sr_operand(graph, node, back);
  sr_int divisor = sr_least_divisor(analysis, next, phi);
  sr_id point = graph->blocks[node->block].edge_points[back];
  if (divisor < 2) return clearing_trips(analysis, phi, node->operands[back], point);
  if (!sr_is_defined_at(analysis->essa, phi, point)) return SR_INT_MAX;
  const sr_interval *all = &sr_range_of(analysis, phi)->integer;
  const sr_interval *staying = sr_interval_at(analysis, phi, point);
  if (sr_interval_is_empty(staying)) return 0;
  sr_int top = all->hi[SR_UNSIGNED];
  sr_int least = staying->lo[SR_UNSIGNED];
  if (next->op == SR_ASHR && all->lo[SR_SIGNED] < 0) return SR_INT_MAX;
  if (next->op == SR_SDIV && all->lo[SR_SIGNED] < 0) {
    top = sr_max(-all->lo[SR_SIGNED], all->hi[SR_SIGNED]);
    least = sr_min(least, sr_pow2(node->width) - staying->hi[SR_UNSIGNED]);
  }
  sr_int trips = 0;
  for (; least > 0 && top >= least; top /= divisor) trips++;
  return least > 0 ? trips : SR_INT_MAX;
}
