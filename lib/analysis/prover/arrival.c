/* The condition has no node on the way in, so it is written as polynomials over the values that the
 * phis are about to take. No flag is read from its own operations: each value that is compared or
 * extended is shown not to wrap. */
#include "analysis/prover/arrival.h"

/* Operations in a condition, by recursion. Shared operands make this exponential. */
enum { MAX_DEPTH = 6 };

typedef struct {
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_id loop;
  sr_header_path path;
  sr_ids leaves;            /* if one is poison, so is the comparison */
  SR_VECTOR(sr_poly) needs; /* each must be >= 0 */
} arrival;

static bool is_header_phi(const sr_graph *graph, sr_id loop, const sr_node *node) {
  return node->op == SR_PHI && node->block == graph->loops.at[loop].header;
}

static bool is_leaf(const sr_graph *graph, sr_id loop, const sr_node *node) {
  return is_header_phi(graph, loop, node) || !sr_loop_contains(&graph->loops, loop, node->block);
}

static bool is_known(const sr_graph *graph, sr_id loop, sr_id id, unsigned depth) {
  const sr_node *node = sr_node_at(graph, id);
  if (is_leaf(graph, loop, node)) return true;
  if (!depth || !(sr_is_integer_op(node->op) || node->op == SR_SELECT)) return false;
  for (uint32_t i = 0; i < node->operand_count; i++)
    if (!is_known(graph, loop, node->operands[i], depth - 1)) return false;
  return true;
}

bool sr_is_known_at_header(const sr_graph *graph, sr_id loop, sr_id node) {
  return is_known(graph, loop, node, MAX_DEPTH);
}

/* The block whose edge the path begins with. */
static sr_id first_target(const sr_graph *graph, sr_id loop, sr_header_path path) {
  sr_id header = graph->loops.at[loop].header;
  return path.earlier_edge == SR_NONE ? header : graph->cfg.predecessors[header].at[path.edge];
}

/* What a leaf is about to be, or SR_NONE if that is computed only along the path. */
static sr_id next_value(const sr_graph *graph, sr_id loop, sr_header_path path, sr_id leaf) {
  if (!is_header_phi(graph, loop, sr_node_at(graph, leaf))) return leaf;
  sr_id id = sr_node_at(graph, leaf)->operands[path.edge];
  const sr_node *next = sr_node_at(graph, id);
  if (path.earlier_edge == SR_NONE || next->block != first_target(graph, loop, path)) return id;
  return next->op == SR_PHI ? next->operands[path.earlier_edge] : SR_NONE;
}

bool sr_is_kept_on_path(const sr_graph *graph, sr_id loop, sr_header_path path, sr_id node) {
  const sr_node *at = sr_node_at(graph, node);
  if (is_leaf(graph, loop, at)) return next_value(graph, loop, path, node) == node;
  for (uint32_t i = 0; i < at->operand_count; i++)
    if (!sr_is_kept_on_path(graph, loop, path, at->operands[i])) return false;
  return true;
}

static void need_fit(arrival *next, sr_poly value, unsigned width, sr_reading reading) {
  sr_arena *arena = &next->analysis->arena;
  sr_poly top = sr_poly_constant(sr_type_max(width, reading));
  SR_PUSH(arena, next->needs, sr_poly_offset(value, -sr_type_min(width, reading)));
  SR_PUSH(arena, next->needs, sr_poly_sub(arena, top, value));
}

static sr_poly exact_value(arrival *next, sr_id id, sr_reading reading);

static sr_poly leaf_value(arrival *next, sr_id leaf, sr_reading reading) {
  sr_id id = next_value(next->graph, next->loop, next->path, leaf);
  if (id == SR_NONE) return sr_poly_unknown();
  SR_PUSH(&next->analysis->arena, next->leaves, id);
  return sr_exact_value(&next->analysis->arena, next->graph, id, reading);
}

/* A polynomial that equals the node modulo 2^width. */
static sr_poly congruent_value(arrival *next, sr_id id, sr_reading reading) {
  const sr_graph *graph = next->graph;
  const sr_node *node = sr_node_at(graph, id);
  sr_arena *arena = &next->analysis->arena;
  if (node->op == SR_CONSTANT) return sr_poly_constant(node->constant.integer);
  if (is_leaf(graph, next->loop, node)) return leaf_value(next, id, reading);
  switch (node->op) {
  case SR_ZEXT: return exact_value(next, node->operands[0], SR_UNSIGNED);
  case SR_SEXT: return exact_value(next, node->operands[0], SR_SIGNED);
  case SR_SHL:
    if (!sr_has_fixed_amount(graph, node)) return sr_poly_unknown();
    return sr_poly_scale(arena, sr_pow2((unsigned)sr_operand(graph, node, 1)->constant.integer),
                         congruent_value(next, node->operands[0], reading));
  case SR_ADD:
  case SR_SUB:
  case SR_MUL: {
    sr_poly left = congruent_value(next, node->operands[0], reading);
    return sr_poly_arithmetic(arena, node->op, left,
                              congruent_value(next, node->operands[1], reading));
  }
  default: return sr_poly_unknown();
  }
}

/* A polynomial that equals the node, if the needs hold. */
static sr_poly exact_value(arrival *next, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(next->graph, id);
  if (is_leaf(next->graph, next->loop, node)) return leaf_value(next, id, reading);
  sr_poly value = congruent_value(next, id, reading);
  need_fit(next, value, node->width, reading);
  return value;
}

/* Lists what an ordering, a clear overflow bit or a difference from zero comes to. Returns false
 * for anything else. */
static bool list_needs(arrival *next, const sr_node *test, bool truth) {
  sr_arena *arena = &next->analysis->arena;
  if (sr_says_different(test->op, truth)) {
    const sr_node *other = sr_operand(next->graph, test, 1);
    if (other->op != SR_CONSTANT || other->constant.integer) return false;
    sr_poly value = exact_value(next, test->operands[0], SR_UNSIGNED);
    SR_PUSH(arena, next->needs, sr_poly_offset(value, -1));
    return true;
  }
  bool is_order = sr_is_ordering(test->op);
  if (!is_order && (!sr_is_overflow_test(test->op) || truth)) return false;
  sr_reading reading = is_order ? sr_order_reading(test->op) : sr_overflow_reading(test->op);
  sr_poly a = exact_value(next, test->operands[0], reading);
  sr_poly b = exact_value(next, test->operands[1], reading);
  if (is_order) {
    sr_poly gap = truth ? sr_poly_sub(arena, b, a) : sr_poly_sub(arena, a, b);
    SR_PUSH(arena, next->needs, sr_poly_offset(gap, -sr_least_gap(test->op, truth)));
  } else {
    need_fit(next, sr_poly_arithmetic(arena, sr_overflow_arithmetic(test->op), a, b),
             sr_operand(next->graph, test, 0)->width, reading);
  }
  return true;
}

/* The last need is the one that most often fails, so it goes first. */
static bool holds(sr_analysis *analysis, sr_id loop, sr_header_path path, sr_literal condition) {
  const sr_graph *graph = analysis->graph;
  arrival next = {.analysis = analysis, .graph = graph, .loop = loop, .path = path};
  if (!list_needs(&next, sr_node_at(graph, condition.node), condition.truth)) return false;
  sr_id edge = path.earlier_edge == SR_NONE ? path.edge : path.earlier_edge;
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .point = graph->blocks[first_target(graph, loop, path)].edge_points[edge],
                  .defined = {next.leaves.at, next.leaves.count}};
  while (next.needs.count) {
    goal.poly = SR_POP(next.needs);
    if (!sr_poly_is_known(goal.poly) || !sr_prove(analysis, &goal, SR_BY_INDUCTION, NULL))
      return false;
  }
  return true;
}

bool sr_holds_on_path(sr_analysis *analysis, sr_id loop, sr_header_path path,
                      sr_literal condition) {
  const sr_graph *graph = analysis->graph;
  if (is_leaf(graph, loop, sr_node_at(graph, condition.node))) return false;
  sr_id parts[2];
  sr_op logic = sr_logic_of(graph, condition.node, parts);
  if (logic == SR_XOR)
    return sr_holds_on_path(analysis, loop, path, (sr_literal){parts[0], !condition.truth});
  if (logic == (condition.truth ? SR_AND : SR_OR))
    return sr_holds_on_path(analysis, loop, path, (sr_literal){parts[0], condition.truth}) &&
           sr_holds_on_path(analysis, loop, path, (sr_literal){parts[1], condition.truth});
  /* The latch's own test is known only on the edge that leaves it. */
  return holds(analysis, loop, path, condition) ||
         (path.earlier_edge != SR_NONE &&
          holds(analysis, loop, (sr_header_path){path.edge, SR_NONE}, condition));
}
