#include "analysis/steps.h"

#include "analysis/ranges.h"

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
} tracer;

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
  uint32_t way;
  sr_id arm = SR_NONE;
  if (node->width == 1 && (way = truth_at(trace, id)) != SR_NONE) {
    *result = sr_poly_constant(sr_wrap(way, 1, reading));
    return true;
  }
  if (node->op == SR_SELECT && (way = truth_at(trace, node->operands[0])) != SR_NONE)
    arm = node->operands[2 - way];
  if (node->op == SR_PHI && node->operand_count <= SR_MAX_PHI_CASES &&
      !sr_closes_cycle(graph, node->block) &&
      (way = way_at(trace, sr_pair_key(1, node->block), node->operand_count)) != SR_NONE)
    arm = node->operands[way];
  if (arm == SR_NONE) return false;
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

void sr_trace_paths(sr_analysis *analysis, sr_id loop, const sr_id phis[2], sr_paths *paths) {
  const sr_graph *graph = analysis->graph;
  tracer trace = {.analysis = analysis, .loop = loop, .paths = paths};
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

/* The constant by which a node divides `phi`, or 0. */
static sr_int divisor_of(const sr_graph *graph, const sr_node *node, sr_id phi) {
  if (node->operand_count != 2 || node->operands[0] != phi || node->op == SR_PHI ||
      sr_operand(graph, node, 1)->op != SR_CONSTANT)
    return 0;
  sr_int constant = sr_operand(graph, node, 1)->constant.integer;
  if (node->op == SR_UDIV || node->op == SR_SDIV) return constant;
  bool shifts = node->op == SR_LSHR || node->op == SR_ASHR;
  return shifts && sr_has_fixed_amount(graph, node) ? sr_pow2((unsigned)constant) : 0;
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
  sr_int divisor = divisor_of(graph, next, phi);
  sr_id point = graph->blocks[node->block].edge_points[back];
  if (divisor < 2 || !sr_is_defined_at(analysis->essa, phi, point)) return SR_INT_MAX;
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
