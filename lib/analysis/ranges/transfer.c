#include "analysis/ranges/transfer.h"

#include "analysis/ranges/ratios.h"

#include <float.h>
#include <math.h>

sr_range sr_range_full(const sr_node *node) {
  if (node->is_float) return (sr_range){.real = sr_real_full(node->width)};
  return (sr_range){.integer = node->declared ? *node->declared : sr_interval_full(node->width)};
}

sr_range sr_range_empty(const sr_node *node) {
  if (node->is_float) return (sr_range){.real = sr_real_empty(node->width)};
  return (sr_range){.integer = sr_interval_empty(node->width)};
}

sr_range sr_range_join(const sr_node *node, const sr_range *a, const sr_range *b) {
  if (node->is_float) return (sr_range){.real = sr_real_join(&a->real, &b->real)};
  return (sr_range){.integer = sr_interval_join(&a->integer, &b->integer)};
}

sr_range sr_range_meet(const sr_node *node, const sr_range *a, const sr_range *b) {
  if (node->is_float) return (sr_range){.real = sr_real_meet(&a->real, &b->real)};
  return (sr_range){.integer = sr_interval_meet(&a->integer, &b->integer)};
}

bool sr_range_includes(const sr_node *node, const sr_range *outer, const sr_range *inner) {
  return node->is_float ? sr_real_includes(&outer->real, &inner->real)
                        : sr_interval_includes(&outer->integer, &inner->integer);
}

/* The comparisons that a select's condition is made of, and the arms that learn from them. */
typedef struct {
  sr_id tests[2];
  unsigned count;
  bool refines[2]; /* by the condition's value */
} select_tests;

/* A select has the most inputs: its operands, and those of two comparisons. */
enum { SELECT_OPERANDS = 3, MAX_INPUTS = SELECT_OPERANDS + 2 * 2 };

static select_tests tests_of(const sr_graph *graph, const sr_node *select) {
  sr_id parts[2];
  sr_op logic = sr_logic_of(graph, select->operands[0], parts);
  bool compound = logic == SR_AND || logic == SR_OR;
  if (!compound) parts[0] = select->operands[0];
  select_tests found = {.refines = {[false] = logic != SR_AND, [true] = logic != SR_OR}};
  unsigned part_count = compound ? 2 : 1;
  for (unsigned i = 0; i < part_count; i++) {
    sr_op op = sr_node_at(graph, parts[i])->op;
    if (sr_is_comparison(op) || op == SR_FCMP) found.tests[found.count++] = parts[i];
  }
  return found;
}

/* The sigma that one factor has from being ordered against a quotient by the other, or null. That
 * is how programs ask whether a product will fit. */
static const sr_sigma *find_quotient_test(const sr_essa *essa, const sr_node *product) {
  const sr_graph *graph = essa->graph;
  for (unsigned side = 0; side < 2; side++) {
    const sr_sigma *sigma =
        sr_sigma_of(essa, sr_mention_at(essa, product->operands[side], product->point));
    for (unsigned i = 0; sigma && i < SR_MAX_FACTS_PER_VALUE;
         i++, sigma = sr_sigma_of(essa, sigma->previous)) {
      if (sigma->kind != SR_SIGMA_BACKWARD) continue;
      const sr_node *test = sr_node_at(graph, sr_version_node(essa, sigma->user));
      if (!sr_is_ordering(test->op)) continue;
      const sr_node *quotient = sr_node_at(graph, sr_other_operand(test, sigma->which));
      if ((quotient->op == SR_UDIV || quotient->op == SR_SDIV) &&
          quotient->operands[1] == sr_other_operand(product, side))
        return sigma;
    }
  }
  return NULL;
}

/* The inputs of such a product, after its two factors. */
enum { TEST_INPUT = 2, DIVIDEND_INPUT };

/* Adds those, and returns how many. */
static uint32_t add_quotient_test(sr_essa *essa, const sr_node *product, sr_id *inputs) {
  const sr_sigma *sigma = find_quotient_test(essa, product);
  if (!sigma) return 0;
  const sr_node *test = sr_node_at(essa->graph, sr_version_node(essa, sigma->user));
  sr_id dividend = sr_node_at(essa->graph, sr_other_operand(test, sigma->which))->operands[0];
  inputs[TEST_INPUT] = sigma->user;
  inputs[DIVIDEND_INPUT] = sr_version_at(essa, dividend, product->point);
  return 2;
}

static uint32_t add_operands(sr_essa *essa, const sr_node *node, sr_id point, sr_id *inputs) {
  for (uint32_t i = 0; i < node->operand_count; i++)
    inputs[i] = sr_version_at(essa, node->operands[i], point);
  return node->operand_count;
}

static uint32_t node_inputs(sr_essa *essa, const sr_node *node, sr_id *inputs) {
  const sr_graph *graph = essa->graph;
  if (node->op == SR_PHI) {
    for (uint32_t i = 0; i < node->operand_count; i++)
      inputs[i] = sr_version_at(essa, node->operands[i], graph->blocks[node->block].edge_points[i]);
    return node->operand_count;
  }
  uint32_t count = add_operands(essa, node, node->point, inputs);
  if (node->op == SR_MUL) return count + add_quotient_test(essa, node, inputs);
  if (node->op != SR_SELECT) return count;
  select_tests found = tests_of(graph, node);
  for (unsigned i = 0; i < found.count; i++)
    count += add_operands(essa, sr_node_at(graph, found.tests[i]), node->point, inputs + count);
  return count;
}

static uint32_t sigma_inputs(sr_essa *essa, sr_sigma sigma, sr_id *inputs) {
  const sr_graph *graph = essa->graph;
  const sr_node *node = sr_node_at(graph, sigma.node);
  sr_id before = graph->facts.at[sigma.fact].parent;
  inputs[SR_PREVIOUS_INPUT] = sigma.previous;
  switch (sigma.kind) {
  case SR_SIGMA_FORWARD:
    memcpy(inputs + 1, sigma.operands, sizeof sigma.operands);
    return 1 + node->operand_count;
  case SR_SIGMA_FITS: return 1 + add_operands(essa, node, before, inputs + 1);
  case SR_SIGMA_BACKWARD: {
    const sr_node *user = sr_node_at(graph, sr_version_node(essa, sigma.user));
    inputs[SR_USER_INPUT] = sigma.user;
    if (user->operand_count != 2) return SR_USER_INPUT + 1;
    inputs[SR_OTHER_INPUT] = sr_version_at(essa, sr_other_operand(user, sigma.which), before);
    return SR_OTHER_INPUT + 1;
  }
  default: return 1;
  }
}

sr_span sr_transfer_inputs(sr_analysis *analysis, sr_arena *arena, sr_id version) {
  const sr_sigma *sigma = sr_sigma_of(analysis->essa, version);
  const sr_node *node = sigma ? NULL : sr_node_at(analysis->graph, version);
  bool reads_tests = !node || node->op == SR_SELECT || node->op == SR_MUL;
  uint32_t room = reads_tests ? MAX_INPUTS : node->operand_count;
  sr_id *inputs = sr_arena_reserve(arena, room * sizeof *inputs);
  return (sr_span){inputs, sigma ? sigma_inputs(analysis->essa, *sigma, inputs)
                                 : node_inputs(analysis->essa, node, inputs)};
}

static sr_range apply(const sr_node *node, unsigned flags, const sr_range *const *operands) {
  const sr_range *a = operands[0];
  const sr_range *b = node->operand_count > 1 ? operands[1] : NULL;
  sr_op op = node->op;
  if (sr_is_integer_op(op))
    return (sr_range){
        .integer = sr_interval_apply(op, flags, node->width, &a->integer, b ? &b->integer : NULL)};
  if (op == SR_FCMP)
    return (sr_range){.integer = sr_real_compare(node->predicate, &a->real, &b->real)};
  if (op == SR_SITOFP || op == SR_UITOFP)
    return (sr_range){.real = sr_real_from_integer(node->width, &a->integer,
                                                   op == SR_SITOFP ? SR_SIGNED : SR_UNSIGNED)};
  if (!node->is_float) return (sr_range){.integer = sr_real_to_integer(op, node->width, &a->real)};
  return (sr_range){.real = sr_real_apply(op, node->width, &a->real, b ? &b->real : NULL,
                                          op == SR_FMULADD ? &operands[2]->real : NULL)};
}

/* The part of `own`, which is operand `which` of `user`, that can give `result`. */
static sr_range invert(const sr_node *user, unsigned which, const sr_range *result,
                       const sr_range *own, const sr_range *other) {
  const sr_range *a = which ? other : own;
  const sr_range *b = which ? own : other;
  if (sr_is_integer_op(user->op))
    return (sr_range){.integer = sr_interval_invert(user->op, user->flags, which, &result->integer,
                                                    &a->integer, b ? &b->integer : NULL)};
  if (user->op == SR_FCMP) {
    unsigned predicate =
        (sr_interval_contains(&result->integer, 1) ? sr_fcmp_outcomes(user->predicate, true) : 0) |
        (sr_interval_contains(&result->integer, 0) ? sr_fcmp_outcomes(user->predicate, false) : 0);
    return (sr_range){.real = sr_real_assume(predicate, which, &a->real, &b->real)};
  }
  if (user->op == SR_FNEG || user->op == SR_FABS || user->op == SR_FCONVERT)
    return (sr_range){.real = sr_real_invert(user->op, &result->real, &own->real)};
  return *own;
}

static sr_range constant_range(const sr_node *node) {
  if (node->is_float) return (sr_range){.real = sr_real_constant(node->width, node->constant.real)};
  return (sr_range){.integer = sr_interval_constant(node->width, node->constant.integer)};
}

/* A node as another plus a constant, which goes to `*offset`. */
static sr_id base_of(const sr_graph *graph, sr_id id, sr_int *offset) {
  const sr_node *node = sr_node_at(graph, id);
  bool is_sum = node->op == SR_ADD && sr_operand(graph, node, 1)->op == SR_CONSTANT;
  *offset = is_sum ? sr_operand(graph, node, 1)->constant.integer : 0;
  return is_sum ? node->operands[0] : id;
}

/* x + j = (x + k) + (j - k), whatever wraps. LLVM tests lo <= x < hi on x - lo. */
static bool is_at_distance(const sr_graph *graph, sr_id arm, sr_id tested, sr_interval *distance) {
  sr_int offsets[2];
  if (base_of(graph, arm, &offsets[0]) != base_of(graph, tested, &offsets[1])) return false;
  *distance = sr_interval_constant(sr_node_at(graph, arm)->width, offsets[0] - offsets[1]);
  return true;
}

/* An arm is chosen only when the test has that outcome. That bounds an arm that is an operand of
 * the test, is computed from one and a constant, or lies at a fixed distance from one. */
static void refine_arm(const sr_graph *graph, sr_id arm, const sr_node *test, bool outcome,
                       const sr_range *const *operands, sr_range *range) {
  const sr_node *node = sr_node_at(graph, arm);
  bool is_simple = sr_has_rule(node->op) &&
                   (node->operand_count == 1 ||
                    (node->operand_count == 2 && sr_operand(graph, node, 1)->op == SR_CONSTANT));
  sr_range result = {.integer = sr_interval_constant(1, outcome)};
  for (unsigned i = 0; i < 2; i++) {
    bool is_user = is_simple && test->operands[i] == node->operands[0];
    bool is_near = !is_user && test->operands[i] != arm;
    sr_interval distance;
    if (is_near && !is_at_distance(graph, arm, test->operands[i], &distance)) continue;
    sr_range refined = invert(test, i, &result, operands[i], operands[1 - i]);
    if (is_user) {
      sr_range second = constant_range(sr_operand(graph, node, node->operand_count - 1));
      refined = apply(node, node->flags, (const sr_range *[]){&refined, &second, &second});
    }
    if (is_near)
      refined.integer = sr_interval_apply(SR_ADD, 0, node->width, &refined.integer, &distance);
    *range = sr_range_meet(node, range, &refined);
  }
}

static sr_range apply_select(const sr_graph *graph, const sr_node *node,
                             const sr_range *const *inputs, uint32_t count) {
  select_tests found = count > SELECT_OPERANDS ? tests_of(graph, node) : (select_tests){0};
  sr_range range = sr_range_empty(node);
  for (unsigned outcome = 0; outcome < 2; outcome++) {
    if (!sr_interval_contains(&inputs[0]->integer, outcome)) continue;
    sr_range arm = *inputs[sr_arm_index(outcome)];
    for (size_t i = 0; i < found.count && found.refines[outcome]; i++)
      refine_arm(graph, sr_select_arm(node, outcome), sr_node_at(graph, found.tests[i]), outcome,
                 inputs + SELECT_OPERANDS + 2 * i, &arm);
    range = sr_range_join(node, &range, &arm);
  }
  return range;
}

/* 0 <= x - floor(x) <= 1. It is 1 only by rounding, for a negative x. */
static void bound_fraction(const sr_graph *graph, const sr_node *node, const sr_real *x,
                           sr_real *range) {
  const sr_node *whole = sr_operand(graph, node, 1);
  if (whole->op != SR_FFLOOR || whole->operands[0] != node->operands[0]) return;
  double below_one = 1 - (node->width == 32 ? FLT_EPSILON : DBL_EPSILON) / 2;
  *range = sr_real_meet(
      range, &(sr_real){0, x->lo >= 0 ? below_one : 1, .nan = true, .width = node->width});
}

static sr_range apply_node(const sr_graph *graph, const sr_node *node,
                           const sr_range *const *inputs, uint32_t count) {
  if (node->op == SR_CONSTANT) return constant_range(node);
  if (node->op == SR_SELECT) return apply_select(graph, node, inputs, count);
  if (!count) return sr_range_full(node);
  sr_range range = node->op == SR_PHI ? *inputs[0] : apply(node, node->flags, inputs);
  for (uint32_t i = 1; node->op == SR_PHI && i < count; i++)
    range = sr_range_join(node, &range, inputs[i]);
  if (node->op == SR_FMUL && node->operands[0] == node->operands[1])
    range.real =
        sr_real_meet(&range.real, &(sr_real){0, INFINITY, .nan = true, .width = node->width});
  if (node->op == SR_FSUB) bound_fraction(graph, node, &inputs[0]->real, &range.real);
  if (node->declared) range.integer = sr_interval_meet(&range.integer, node->declared);
  return range;
}

/* a <= n / b gives a*b <= n, if none of them is negative. A branch tested the quotient, so n is not
 * poison. */
static sr_range apply_tested_product(const sr_essa *essa, const sr_node *product,
                                     const sr_range *const *inputs) {
  sr_range range = apply_node(essa->graph, product, inputs, product->operand_count);
  const sr_sigma *sigma = find_quotient_test(essa, product);
  const sr_node *test = sr_node_at(essa->graph, sr_version_node(essa, sigma->user));
  bool outcome_if_greater = sigma->which == sr_greater_index(true);
  if (sr_interval_contains(&inputs[TEST_INPUT]->integer, outcome_if_greater)) return range;
  const sr_interval *n = &inputs[DIVIDEND_INPUT]->integer;
  bool is_signed = sr_order_reading(test->op) == SR_SIGNED ||
                   sr_node_at(essa->graph, sr_other_operand(test, sigma->which))->op == SR_SDIV;
  if (is_signed && (inputs[0]->integer.lo[SR_SIGNED] < 0 || inputs[1]->integer.lo[SR_SIGNED] < 0 ||
                    n->lo[SR_SIGNED] < 0))
    return range;
  sr_interval exact =
      sr_interval_apply(SR_MUL, SR_NUW, product->width, &inputs[0]->integer, &inputs[1]->integer);
  sr_interval below = sr_interval_between(product->width, SR_UNSIGNED, 0, n->hi[SR_UNSIGNED]);
  exact = sr_interval_meet(&exact, &below);
  return (sr_range){.integer = sr_interval_meet(&range.integer, &exact)};
}

static sr_interval apply_value(const sr_fact *fact, const sr_interval *before, sr_interval after,
                               sr_int number) {
  if (!sr_interval_contains(before, number)) return after;
  sr_interval value = sr_interval_constant(before->width, number);
  if (!fact->excludes) return sr_interval_join(&after, &value);
  sr_interval truth = sr_interval_constant(1, 1);
  return sr_interval_invert(SR_NE, /*flags=*/0, /*which=*/0, &truth, &after, &value);
}

static sr_interval apply_fact(const sr_fact *fact, sr_interval before) {
  sr_interval after = fact->excludes ? before : sr_interval_empty(before.width);
  for (uint32_t i = 0; i < fact->value_count; i++)
    after = apply_value(fact, &before, after, fact->values[i]);
  if (!fact->excludes) return after;
  /* Excluded values only wear the ends away, so go through them from the other side too. */
  for (uint32_t i = fact->value_count; i-- > 0;)
    after = apply_value(fact, &before, after, fact->values[i]);
  return after;
}

sr_range sr_transfer_apply(const sr_analysis *analysis, sr_id version,
                           const sr_range *const *inputs, uint32_t count) {
  const sr_graph *graph = analysis->graph;
  const sr_sigma *sigma = sr_sigma_of(analysis->essa, version);
  const sr_node *node = sr_node_at(graph, sr_version_node(analysis->essa, version));
  if (!sigma && node->op == SR_MUL && count > node->operand_count)
    return apply_tested_product(analysis->essa, node, inputs);
  sr_range range;
  if (!sigma) {
    range = apply_node(graph, node, inputs, count);
    if (node->op == SR_FSUB || node->op == SR_FDIV)
      sr_bound_by_order(analysis->essa, node, &inputs[0]->real, &inputs[1]->real, &range.real);
    return range;
  }
  switch (sigma->kind) {
  case SR_SIGMA_SUBJECT:
    return (sr_range){.integer = apply_fact(&graph->facts.at[sigma->fact], inputs[0]->integer)};
  case SR_SIGMA_BACKWARD:
    return invert(sr_node_at(graph, sr_version_node(analysis->essa, sigma->user)), sigma->which,
                  inputs[SR_USER_INPUT], inputs[SR_PREVIOUS_INPUT],
                  count > SR_OTHER_INPUT ? inputs[SR_OTHER_INPUT] : NULL);
  case SR_SIGMA_FORWARD: range = apply_node(graph, node, inputs + 1, count - 1); break;
  case SR_SIGMA_FITS:
    range = apply(node, sr_no_wrap_flag(sr_checked_reading(node)), inputs + 1);
    break;
  default: return *inputs[0];
  }
  return sr_range_meet(node, inputs[0], &range);
}
