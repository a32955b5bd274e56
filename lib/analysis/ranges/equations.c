/* An operand contributes its own name, its constant range and its bounds. So a bound carries what
 * its symbols are bounded by, and a phi can drop the symbols that do not dominate it and still keep
 * what they led to. That also keeps any range from referring to itself.
 *
 * A rule may take the operands not to be poison, since the result is not. A phi or a select passes
 * on only the bounds of the value that it takes. */
#include "analysis/ranges/equations.h"

#include "analysis/ranges/ranges.h"

typedef struct {
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_arena *arena;
  sr_evaluation how;
  sr_unknown_reader *read;
  void *context;
  sr_comparer *comparer;
  sr_id node;
} equation;

/* An operation on versions. */
typedef struct {
  const sr_node *node;
  sr_id operands[3];
  unsigned flags;
} operation;

static const sr_bound unbounded;

static const sr_interval *interval_of(sr_analysis *analysis, sr_id version) {
  return &sr_range_of(analysis, version)->integer;
}

static bool is_natural(sr_analysis *analysis, sr_id version) {
  return interval_of(analysis, version)->lo[SR_SIGNED] >= 0;
}

static const sr_node *node_of(const sr_analysis *analysis, sr_id version) {
  return sr_node_at(analysis->graph, sr_version_node(analysis->essa, version));
}

sr_id sr_unknown(sr_analysis *analysis, sr_id version, sr_reading reading, sr_side side) {
  const sr_node *node = node_of(analysis, version);
  bool is_sigma = sr_sigma_of(analysis->essa, version);
  if (node->is_float || node->width == 1 || (!is_sigma && !node->operand_count)) return SR_NONE;
  if (reading == SR_SIGNED && is_natural(analysis, version)) reading = SR_UNSIGNED;
  return sr_first_unknown(version) + reading * SR_SIDES + side;
}

/* A version's name, times the side's sign. Each use of undef may differ, so it has none. */
static sr_poly name_of(equation *eq, sr_id version, sr_reading reading, sr_side side) {
  sr_id id = sr_version_node(eq->analysis->essa, version);
  const sr_node *node = sr_node_at(eq->graph, id);
  const sr_interval *data = interval_of(eq->analysis, id);
  if (sr_interval_is_constant(data))
    return sr_poly_constant(sr_side_sign(side) * data->lo[reading]);
  if (node->op == SR_OPAQUE && LLVMIsUndef(node->value)) return sr_poly_unknown();
  sr_id symbol =
      is_natural(eq->analysis, version) ? sr_natural_symbol(eq->graph, id) : sr_symbol(id, reading);
  return sr_poly_scale(eq->arena, sr_side_sign(side), sr_poly_symbol(eq->arena, symbol));
}

static bool read_bound(equation *eq, sr_id version, sr_reading reading, sr_side side,
                       sr_bound *bound) {
  sr_id unknown = sr_unknown(eq->analysis, version, reading, side);
  *bound = unbounded;
  return unknown == SR_NONE || eq->read(eq->context, unknown, bound);
}

/* An end of the constant range that is near the type's says nothing, and would only take room. */
static sr_bound with_name(equation *eq, sr_bound bound, sr_id version, sr_reading reading,
                          sr_side side) {
  if (eq->how == SR_LIST_INPUTS) return unbounded;
  const sr_interval *range = interval_of(eq->analysis, version);
  sr_int end = side == SR_UPPER ? range->hi[reading] : -range->lo[reading];
  if (!sr_interval_is_empty(range) && end <= sr_pow2(range->width) / 4)
    bound = sr_bound_meet(eq->arena, bound, sr_bound_of(eq->arena, sr_poly_constant(end)));
  return sr_bound_meet(eq->arena, bound,
                       sr_bound_of(eq->arena, name_of(eq, version, reading, side)));
}

static sr_bound view(equation *eq, sr_id version, sr_reading reading, sr_side side) {
  sr_bound bound;
  read_bound(eq, version, reading, side, &bound);
  return with_name(eq, bound, version, reading, side);
}

static sr_bound less_one(const equation *eq, sr_bound a) {
  return sr_bound_affine(eq->arena, a, 1, -1);
}

/* Arithmetic. */

/* The reading of the second operand in which the operation is most likely not to wrap. */
static sr_reading second_reading(const equation *eq, const operation *op, sr_reading reading) {
  if (reading == SR_SIGNED || op->flags & (SR_NUW | SR_DISJOINT)) return reading;
  bool is_constant = sr_operand(eq->graph, op->node, 1)->op == SR_CONSTANT;
  return op->flags & SR_NUSW || is_constant ? SR_SIGNED : SR_UNSIGNED;
}

/* The constant that the first operand is multiplied by, or SR_OVERFLOW. */
static sr_int factor_of(const equation *eq, const operation *op, sr_reading reading) {
  if (op->node->op == SR_TRUNC) return 1;
  const sr_node *b = sr_operand(eq->graph, op->node, 1);
  if (op->node->op == SR_SHL) return sr_pow2((unsigned)b->constant.integer);
  if (op->node->op != SR_MUL || b->op != SR_CONSTANT) return SR_OVERFLOW;
  return sr_wrap(b->constant.integer, b->width, second_reading(eq, op, reading));
}

static sr_limits listed_limits(void *context, sr_id symbol) {
  return ((const sr_limits *)context)[symbol];
}

static sr_limits limits_of(equation *eq, sr_id version, sr_reading reading) {
  const sr_interval *range = interval_of(eq->analysis, version);
  if (sr_interval_is_empty(range)) return SR_UNLIMITED;
  return (sr_limits){range->lo[reading], range->hi[reading]};
}

/* Whether flags or constant ranges keep the exact result from passing the type's end on a side. */
static bool stays_inside(equation *eq, const operation *op, sr_reading reading, sr_side side) {
  if (op->flags & (SR_DISJOINT | (reading == SR_SIGNED ? SR_NSW : SR_NUW | SR_NUSW))) return true;
  sr_int factor = factor_of(eq, op, reading);
  sr_limits operands[2] = {limits_of(eq, op->operands[0], reading), {factor, factor}};
  if (factor == SR_OVERFLOW)
    operands[1] = limits_of(eq, op->operands[1], second_reading(eq, op, reading));
  sr_poly exact = sr_poly_arithmetic(eq->arena, factor == SR_OVERFLOW ? op->node->op : SR_MUL,
                                     sr_poly_symbol(eq->arena, 0), sr_poly_symbol(eq->arena, 1));
  sr_limits limits = sr_poly_limits(exact, listed_limits, operands);
  return side == SR_UPPER ? limits.hi <= sr_type_max(op->node->width, reading)
                          : limits.lo >= sr_type_min(op->node->width, reading);
}

/* A bound of the result over the integers. */
static sr_bound exact_bound(equation *eq, const operation *op, sr_reading reading, sr_side side) {
  sr_int factor = factor_of(eq, op, reading);
  if (factor != SR_OVERFLOW)
    return sr_bound_affine(
        eq->arena, view(eq, op->operands[0], reading, factor < 0 ? sr_other_side(side) : side),
        sr_abs(factor), 0);
  const sr_id *operands = op->operands;
  sr_reading second = second_reading(eq, op, reading);
  bool is_product = op->node->op == SR_MUL;
  if (is_product && (side == SR_LOWER || limits_of(eq, operands[0], reading).lo < 0 ||
                     limits_of(eq, operands[1], second).lo < 0))
    return sr_bound_of(eq->arena, sr_poly_mul(eq->arena, name_of(eq, operands[0], reading, side),
                                              name_of(eq, operands[1], second, SR_UPPER)));
  sr_bound a = view(eq, operands[0], reading, side);
  sr_bound b = view(eq, operands[1], second, op->node->op == SR_SUB ? sr_other_side(side) : side);
  return sr_bound_combine(eq->arena, is_product ? SR_MUL : SR_ADD, a, b);
}

/* A result that wraps past the top is less than the exact one. So an upper bound holds if the exact
 * result is not below the type, and likewise for a lower one. */
static sr_bound bound_arithmetic(equation *eq, const operation *op, sr_reading reading,
                                 sr_side side) {
  sr_bound bound = exact_bound(eq, op, reading, side);
  if (stays_inside(eq, op, reading, sr_other_side(side))) return bound;
  unsigned width = op->node->width;
  sr_int end = side == SR_UPPER ? -sr_type_min(width, reading) : sr_type_max(width, reading);
  sr_bound opposite = exact_bound(eq, op, reading, sr_other_side(side));
  return sr_bound_is_at_most(eq->comparer, opposite, sr_poly_constant(end)) ? bound : unbounded;
}

/* Whether each operand alone bounds the result, or only the worse of the two. */
typedef enum { BY_EACH, BY_WORSE } bounding;

static sr_bound both_operands(equation *eq, const operation *op, sr_reading reading, sr_side side,
                              bounding how) {
  sr_bound a = view(eq, op->operands[0], reading, side);
  sr_bound b = view(eq, op->operands[1], reading, side);
  return how == BY_EACH ? sr_bound_meet(eq->arena, a, b) : sr_bound_join(eq->comparer, a, b);
}

/* A minimum is at most each operand, in its own reading. In any, it is one of them. */
static sr_bound bound_min_max(equation *eq, const operation *op, sr_reading reading, sr_side side) {
  sr_op code = op->node->op;
  sr_side bounded = sr_is_min(code) ? SR_UPPER : SR_LOWER;
  bool by_each = sr_min_max_reading(code) == reading && side == bounded;
  return both_operands(eq, op, reading, side, by_each ? BY_EACH : BY_WORSE);
}

/* Quotients, remainders and masks of naturals do not exceed their operands. */
static sr_bound bound_part(equation *eq, const operation *op, sr_reading reading) {
  sr_op code = op->node->op;
  bool is_signed = code == SR_SDIV || code == SR_SREM || code == SR_ASHR;
  if (is_signed != (reading == SR_SIGNED)) return unbounded;
  if (is_signed && code != SR_ASHR && !is_natural(eq->analysis, op->operands[1])) return unbounded;
  if (code == SR_AND) return both_operands(eq, op, reading, SR_UPPER, BY_EACH);
  bool shrinks = !is_signed || is_natural(eq->analysis, op->operands[0]);
  sr_bound bound = shrinks ? view(eq, op->operands[0], reading, SR_UPPER) : unbounded;
  if (code != SR_UREM && code != SR_SREM) return bound;
  return sr_bound_meet(eq->arena, bound,
                       less_one(eq, view(eq, op->operands[1], reading, SR_UPPER)));
}

/* Comparisons. */

/* `own` is operand `which` of a test that had this outcome, and `other` is the other one. */
typedef struct {
  const sr_node *test;
  bool truth;
  unsigned which;
  sr_id own, other;
} outcome;

static sr_bound bound_tested(equation *eq, outcome known, sr_reading reading, sr_side side) {
  sr_op op = known.test->op;
  if (op == SR_EQ || op == SR_NE) {
    sr_bound other = view(eq, known.other, reading, side);
    if (!sr_says_different(op, known.truth)) return other;
    /* x <= y and x != y give x <= y - 1. */
    sr_bound own = view(eq, known.own, reading, side);
    bool is_ordered =
        sr_bound_is_at_most(eq->comparer, own, name_of(eq, known.other, reading, side));
    return is_ordered ? less_one(eq, other) : unbounded;
  }
  bool reads_so = sr_order_reading(op) == reading || known.test->flags & SR_SAMESIGN;
  bool is_lesser = known.which == sr_lesser_index(known.truth);
  sr_side bounded = is_lesser ? SR_UPPER : SR_LOWER;
  if (!reads_so || side != bounded) return unbounded;
  sr_bound other = view(eq, known.other, reading, side);
  return sr_is_strict(op, known.truth) ? less_one(eq, other) : other;
}

static sr_bound bound_arm(equation *eq, const operation *select, bool truth, sr_reading reading,
                          sr_side side) {
  unsigned arm = sr_arm_index(truth);
  sr_bound bound = view(eq, select->operands[arm], reading, side);
  const sr_node *test = sr_operand(eq->graph, select->node, 0);
  for (unsigned i = 0; sr_is_comparison(test->op) && i < 2; i++) {
    if (test->operands[i] != select->node->operands[arm]) continue;
    sr_id other = sr_version_at(eq->analysis->essa, sr_other_operand(test, i), select->node->point);
    outcome known = {test, truth, i, select->operands[arm], other};
    bound = sr_bound_meet(eq->arena, bound, bound_tested(eq, known, reading, side));
  }
  return bound;
}

static sr_bound bound_select(equation *eq, const operation *op, sr_reading reading, sr_side side) {
  sr_bound a = bound_arm(eq, op, /*truth=*/true, reading, side);
  return sr_bound_join(eq->comparer, a, bound_arm(eq, op, /*truth=*/false, reading, side));
}

static sr_bound bound_operation(equation *eq, const operation *op, sr_reading reading,
                                sr_side side) {
  sr_op code = op->node->op;
  switch (code) {
  case SR_SELECT: return bound_select(eq, op, reading, side);
  case SR_COPY: return view(eq, op->operands[0], reading, side);
  case SR_ZEXT: return view(eq, op->operands[0], SR_UNSIGNED, side);
  case SR_SEXT: return reading == SR_SIGNED ? view(eq, op->operands[0], reading, side) : unbounded;
  case SR_SHL:
    return sr_has_fixed_amount(eq->graph, op->node) ? bound_arithmetic(eq, op, reading, side)
                                                    : unbounded;
  case SR_TRUNC:
  case SR_ADD:
  case SR_SUB:
  case SR_MUL: return bound_arithmetic(eq, op, reading, side);
  case SR_XOR: /* ~x is the type's least plus its greatest, less x */
    if (!sr_is_complement(eq->graph, op->node)) return unbounded;
    return sr_bound_affine(eq->arena, view(eq, op->operands[0], reading, sr_other_side(side)), 1,
                           sr_side_sign(side) * sr_wrap(-1, op->node->width, reading));
  case SR_OR:
  case SR_UADD_SAT:
    if (op->flags & SR_DISJOINT) return bound_arithmetic(eq, op, reading, side);
    if (reading == SR_SIGNED || side == SR_UPPER) return unbounded;
    return both_operands(eq, op, reading, side, BY_EACH);
  case SR_UMIN:
  case SR_UMAX:
  case SR_SMIN:
  case SR_SMAX: return bound_min_max(eq, op, reading, side);
  case SR_UDIV:
  case SR_SDIV:
  case SR_UREM:
  case SR_SREM:
  case SR_LSHR:
  case SR_ASHR:
  case SR_AND:
  case SR_USUB_SAT: return side == SR_UPPER ? bound_part(eq, op, reading) : unbounded;
  default: return unbounded;
  }
}

static operation operation_at(const equation *eq, const sr_node *node, sr_id point) {
  operation op = {.node = node, .flags = node->flags};
  for (uint32_t i = 0; i < node->operand_count; i++)
    op.operands[i] = sr_version_at(eq->analysis->essa, node->operands[i], point);
  return op;
}

/* Sigmas. */

/* What a sigma learns from its user's, through the inverse operation. */
static sr_bound bound_backward(equation *eq, sr_sigma sigma, sr_reading reading, sr_side side) {
  const sr_node *user = node_of(eq->analysis, sigma.user);
  if (user->op == SR_COPY || user->op == (reading == SR_SIGNED ? SR_SEXT : SR_ZEXT))
    return view(eq, sigma.user, reading, side);
  if (user->op != SR_ADD && !sr_is_comparison(user->op)) return unbounded;
  operation op = operation_at(eq, user, eq->graph->facts.at[sigma.fact].parent);
  sr_id other = op.operands[1 - sigma.which];
  if (user->op != SR_ADD) {
    const sr_interval *result = interval_of(eq->analysis, sigma.user);
    if (!sr_interval_is_constant(result)) return unbounded;
    outcome known = {user, result->lo[SR_UNSIGNED], sigma.which, sigma.previous, other};
    return bound_tested(eq, known, reading, side);
  }
  sr_reading second = second_reading(eq, &op, reading);
  if ((sigma.which == 1 && second != reading) || !stays_inside(eq, &op, reading, side))
    return unbounded;
  sr_bound sum = view(eq, sigma.user, reading, side);
  return sr_bound_combine(eq->arena, SR_ADD, sum, view(eq, other, second, sr_other_side(side)));
}

/* What one edge or assume adds to a version's range. */
static sr_bound bound_local(equation *eq, sr_sigma sigma, sr_reading reading, sr_side side) {
  const sr_node *node = sr_node_at(eq->graph, sigma.node);
  operation op = {.node = node, .flags = node->flags};
  switch (sigma.kind) {
  case SR_SIGMA_BACKWARD: return bound_backward(eq, sigma, reading, side);
  case SR_SIGMA_FORWARD: memcpy(op.operands, sigma.operands, sizeof op.operands); break;
  case SR_SIGMA_FITS:
    op = operation_at(eq, node, eq->graph->facts.at[sigma.fact].parent);
    op.flags = sr_no_wrap_flag(sr_checked_reading(node));
    break;
  default: return unbounded;
  }
  return bound_operation(eq, &op, reading, side);
}

/* Phis. */

static bool dominates_phi(void *context, sr_id symbol) {
  const equation *eq = context;
  return sr_is_available(eq->graph, sr_symbol_node(symbol), sr_node_at(eq->graph, eq->node)->block);
}

/* Stepping: adds those of the values that `tested` is compared with that bound the phi so far. */
static sr_bound add_steps(equation *eq, sr_bound bound, sr_id tested, sr_reading reading,
                          sr_side side) {
  sr_essa *essa = eq->analysis->essa;
  sr_id entry = sr_node_at(eq->graph, eq->node)->point;
  for (uint32_t i = 0; i < essa->by_node[tested].count && i < SR_MAX_PHI_TESTS; i++) {
    sr_sigma sigma = *sr_sigma_of(essa, essa->by_node[tested].at[i]);
    if (sigma.kind != SR_SIGMA_BACKWARD || !sr_is_comparison(node_of(eq->analysis, sigma.user)->op))
      continue;
    sr_id other = sr_other_operand(node_of(eq->analysis, sigma.user), sigma.which);
    if (!dominates_phi(eq, sr_symbol(other, reading))) continue;
    sr_poly step = name_of(eq, sr_version_at(essa, other, entry), reading, side);
    if (sr_bound_is_at_most(eq->comparer, bound, sr_poly_offset(step, -1)))
      step = sr_poly_offset(step, -1);
    else if (!sr_bound_is_at_most(eq->comparer, bound, step))
      continue;
    bound = sr_bound_meet(eq->arena, bound, sr_bound_of(eq->arena, step));
  }
  return bound;
}

static sr_bound bound_phi(equation *eq, sr_reading reading, sr_side side) {
  const sr_node *phi = sr_node_at(eq->graph, eq->node);
  sr_bound bound = unbounded;
  bool is_first = true;
  for (uint32_t i = 0; i < phi->operand_count; i++) {
    sr_id version = sr_version_at(eq->analysis->essa, phi->operands[i],
                                  eq->graph->blocks[phi->block].edge_points[i]);
    sr_bound incoming;
    if (sr_interval_is_empty(interval_of(eq->analysis, version)) ||
        !read_bound(eq, version, reading, side, &incoming))
      continue;
    incoming = with_name(eq, incoming, version, reading, side);
    incoming = sr_bound_filter(eq->arena, incoming, dominates_phi, eq);
    bound = is_first ? incoming : sr_bound_join(eq->comparer, bound, incoming);
    is_first = false;
  }
  if (eq->how != SR_EVALUATE_WITH_STEPS) return bound;
  bound = add_steps(eq, bound, eq->node, reading, side);
  for (uint32_t i = 0; i < phi->operand_count && i < SR_MAX_LOOP_EDGES; i++)
    bound = add_steps(eq, bound, phi->operands[i], reading, side);
  return bound;
}

static sr_bound bound_version(equation *eq, sr_id version, sr_reading reading, sr_side side) {
  const sr_sigma *found = sr_sigma_of(eq->analysis->essa, version);
  if (!found) {
    const sr_node *node = sr_node_at(eq->graph, version);
    if (node->op == SR_PHI) return bound_phi(eq, reading, side);
    operation op = operation_at(eq, node, node->point);
    return bound_operation(eq, &op, reading, side);
  }
  sr_sigma sigma = *found;
  sr_bound before;
  read_bound(eq, sigma.previous, reading, side, &before);
  return sr_bound_meet(eq->arena, before, bound_local(eq, sigma, reading, side));
}

static bool is_another(void *context, sr_id symbol) {
  return sr_symbol_node(symbol) != ((const equation *)context)->node;
}

sr_bound sr_evaluate(sr_analysis *analysis, sr_id unknown, sr_evaluation how, sr_comparer *comparer,
                     sr_unknown_reader *read, void *context) {
  sr_id version = sr_unknown_version(unknown);
  const sr_node *node = node_of(analysis, version);
  equation eq = {.analysis = analysis,
                 .graph = analysis->graph,
                 .arena = &analysis->scratch,
                 .how = how,
                 .read = read,
                 .context = context,
                 .comparer = comparer,
                 .node = sr_version_node(analysis->essa, version)};
  sr_side side = sr_unknown_side(unknown);
  sr_bound bound = bound_version(&eq, version, sr_unknown_reading(unknown), side);
  /* The signed rules speak of a natural too. A phi's would only repeat the unsigned one. */
  if (is_natural(analysis, version) && (version != eq.node || node->op != SR_PHI))
    bound = sr_bound_meet(eq.arena, bound, bound_version(&eq, version, SR_SIGNED, side));
  return sr_bound_filter(eq.arena, bound, is_another, &eq);
}
