#include "analysis/prover/phis.h"

#include "analysis/ranges/ranges.h"
#include "domain/congruence.h"

/* Nodes met in one walk back from a phi's next value. Shared operands make that exponential. */
enum { MAX_VISITS = 64 };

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

/* Whether a node is poison whenever a loop's phi is, in the same iteration. */
static bool carries_poison(const sr_graph *graph, sr_id phi, sr_id id, unsigned *visits) {
  const sr_node *node = sr_node_at(graph, id);
  if (id <= phi || ++*visits > MAX_VISITS) return id == phi;
  if (node->op == SR_PHI && sr_closes_cycle(graph, node->block)) return false;
  if (node->op != SR_PHI && node->op != SR_SELECT) {
    for (uint32_t i = 0; i < node->operand_count; i++)
      if (carries_poison(graph, phi, node->operands[i], visits)) return true;
    return false;
  }
  for (uint32_t i = sr_first_arm(node); i < node->operand_count; i++)
    if (!carries_poison(graph, phi, node->operands[i], visits)) return false;
  return true;
}

bool sr_keeps_poison(const sr_graph *graph, sr_id phi) {
  unsigned visits = 0;
  const sr_node *node = sr_node_at(graph, phi);
  sr_span predecessors = graph->cfg.predecessors[node->block];
  if (predecessors.count > MAX_VISITS) return false;
  for (uint32_t i = 0; i < predecessors.count; i++)
    if (sr_dominates(&graph->dominators, node->block, predecessors.at[i]) &&
        !carries_poison(graph, phi, node->operands[i], &visits))
      return false;
  return true;
}

typedef struct {
  const sr_graph *graph;
  sr_id phi;
  unsigned visits, paths;
} low_bits_walk;

/* The trailing zeros of a constant; 0 for any other node. */
static unsigned zeros_of(const sr_node *node) {
  return node->op == SR_CONSTANT ? sr_low_zeros((uint32_t)node->constant.integer) : 0;
}

/* The number of low bits in which a node equals the phi. */
static unsigned kept_bits(low_bits_walk *walk, sr_id id) {
  const sr_node *node = sr_node_at(walk->graph, id);
  if (id == walk->phi) {
    walk->paths++;
    return sr_fewer(node->width, SR_RESIDUE_BITS);
  }
  if (id < walk->phi || ++walk->visits > MAX_VISITS) return 0;
  if (node->op == SR_ADD || node->op == SR_SUB) {
    unsigned zeros = zeros_of(sr_operand(walk->graph, node, 1));
    return zeros ? sr_fewer(zeros, kept_bits(walk, node->operands[0])) : 0;
  }
  if (node->op != SR_SELECT && (node->op != SR_PHI || sr_closes_cycle(walk->graph, node->block)))
    return 0;
  unsigned bits = SR_RESIDUE_BITS;
  for (uint32_t i = sr_first_arm(node); bits && i < node->operand_count; i++)
    bits = sr_fewer(bits, kept_bits(walk, node->operands[i]));
  return bits;
}

unsigned sr_kept_low_bits(const sr_graph *graph, sr_id loop, sr_id phi) {
  const sr_node *node = sr_node_at(graph, phi);
  low_bits_walk walk = {.graph = graph, .phi = phi};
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
    const sr_node *less = sr_node_at(graph, sr_other_operand(node, i));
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
  if (!shifts && !clears_lowest(graph, node, phi)) return SR_INT_MAX;
  sr_int cleared = shifts ? sr_operand(graph, node, 1)->constant.integer : 1;
  if (cleared < 1 || !sr_is_defined_at(analysis->essa, phi, point)) return SR_INT_MAX;
  bool tests_next = is_nonzero_at(analysis, next, point);
  if (!tests_next && !is_nonzero_at(analysis, phi, point)) return SR_INT_MAX;
  const sr_interval *all = &sr_range_of(analysis, phi)->integer;
  sr_int bits =
      shifts || sr_interval_is_empty(all) ? node->width : sr_bit_length(all->hi[SR_UNSIGNED]);
  return sr_max(sr_ceil_div(bits, cleared) - (tests_next ? 1 : 0), 0);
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
