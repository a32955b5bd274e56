#include "analysis/addresses/premises.h"

#include "analysis/ranges/ranges.h"
#include "ir/addresses.h"

/* The constant that a node multiplies its first operand by, or 0. */
static uint64_t scale_of(const sr_graph *graph, const sr_node *node) {
  if (node->op == SR_SHL && sr_has_fixed_amount(graph, node))
    return (uint64_t)sr_pow2(sr_operand(graph, node, 1)->constant.integer);
  bool is_product = node->op == SR_MUL && sr_operand(graph, node, 1)->op == SR_CONSTANT;
  return is_product ? (uint64_t)sr_operand(graph, node, 1)->constant.integer : 0;
}

static sr_id first_with(sr_arena *arena, sr_map *map, uint64_t key, sr_id id) {
  if (sr_map_get(map, key) == SR_NONE) sr_map_put(arena, map, key, id);
  return sr_map_get(map, key);
}

/* Clang computes each sum twice: as a GEP for the program, and in integers for the check. */
sr_addresses sr_number_addresses(sr_analysis *analysis) {
  const sr_graph *graph = analysis->graph;
  sr_arena *arena = &analysis->arena;
  sr_id *numbers = SR_NEW(arena, sr_id, graph->nodes.count);
  sr_map constants = {0};
  sr_map products = {0};
  sr_map sums = {0};
  for (sr_id id = 0; id < graph->nodes.count; id++) {
    const sr_node *node = sr_node_at(graph, id);
    sr_address_sum sum;
    numbers[id] = id;
    if (node->width != graph->address_width || node->is_float) continue;
    uint64_t scale = scale_of(graph, node);
    if (node->op == SR_COPY)
      numbers[id] = numbers[node->operands[0]];
    else if (node->op == SR_CONSTANT)
      numbers[id] = first_with(arena, &constants, (uint64_t)node->constant.integer, id);
    else if (scale && scale <= UINT32_MAX)
      numbers[id] =
          first_with(arena, &products, sr_pair_key(numbers[node->operands[0]], scale), id);
    else if (node->op == SR_ADD && sr_as_address_sum(graph, id, &sum))
      numbers[id] =
          first_with(arena, &sums, sr_pair_key(numbers[sum.base], numbers[sum.offset]), id);
  }
  return (sr_addresses){analysis, numbers};
}

typedef struct {
  const sr_addresses *addresses;
  const sr_graph *graph;
  sr_id point;
  const sr_premises *premises;
  sr_outcomes *settled;
  sr_id unwrapped; /* a sum without whose staying at or above its base the check fails, or none */
} judge;

static judge judge_of(const sr_addresses *addresses, const sr_check *check) {
  const sr_graph *graph = addresses->analysis->graph;
  return (judge){addresses, graph, graph->blocks[check->block].exit_point, .unwrapped = SR_NONE};
}

static sr_interval values_with(sr_premise premise, unsigned width) {
  if (premise.kind == SR_IS_POSITIVE)
    return sr_interval_between(width, SR_SIGNED, 1, sr_type_max(width, SR_SIGNED));
  if (premise.kind == SR_IS_SMALL)
    return sr_interval_between(width, SR_UNSIGNED, 0, sr_pow2(SR_SMALL_INDEX_BITS) - 1);
  sr_interval any = sr_interval_full(width);
  sr_interval zeros = sr_interval_constant(width, premise.zeros);
  return sr_interval_apply(SR_SHL, 0, width, &any, &zeros);
}

static bool is_address_arithmetic(const sr_graph *graph, const sr_node *node) {
  return node->width == graph->address_width &&
         (node->op == SR_ADD || node->op == SR_SUB || node->op == SR_XOR || node->op == SR_AND ||
          scale_of(graph, node));
}

/* Of the logic in a condition, and of the arithmetic below one comparison. Both walks branch. */
enum { MAX_DEPTH = 5 };

/* Whether a premise speaks of a node, or of one that it is computed from. */
static bool is_touched(const judge *by, sr_id id, unsigned depth) {
  const sr_node *node = sr_node_at(by->graph, sr_without_copy(by->graph, id));
  for (unsigned i = 0; i < by->premises->count; i++)
    if (by->premises->at[i].number == by->addresses->numbers[id]) return true;
  return depth < MAX_DEPTH && is_address_arithmetic(by->graph, node) &&
         (is_touched(by, node->operands[0], depth + 1) ||
          is_touched(by, node->operands[1], depth + 1));
}

static sr_interval range_of(const judge *by, sr_id id, unsigned depth) {
  sr_interval range = *sr_interval_at(by->addresses->analysis, id, by->point);
  if (!is_touched(by, id, depth)) return range;
  const sr_node *node = sr_node_at(by->graph, sr_without_copy(by->graph, id));
  if (depth < MAX_DEPTH && is_address_arithmetic(by->graph, node)) {
    sr_interval a = range_of(by, node->operands[0], depth + 1);
    sr_interval b = range_of(by, node->operands[1], depth + 1);
    sr_interval result = sr_interval_apply(node->op, 0, node->width, &a, &b);
    range = sr_interval_meet(&range, &result);
  }
  for (unsigned i = 0; i < by->premises->count; i++) {
    if (by->premises->at[i].number != by->addresses->numbers[id]) continue;
    sr_interval allowed = values_with(by->premises->at[i], node->width);
    range = sr_interval_meet(&range, &allowed);
  }
  return range;
}

/* What a sum adds to its base, with its offset read as signed. */
static sr_limits movement_of(const judge *by, sr_address_sum sum) {
  sr_interval offset = range_of(by, sum.offset, 0);
  return sum.sign > 0 ? (sr_limits){offset.lo[SR_SIGNED], offset.hi[SR_SIGNED]}
                      : (sr_limits){-offset.hi[SR_SIGNED], -offset.lo[SR_SIGNED]};
}

/* A sum that wraps is its exact value plus or minus 2^w. Its range may have room for neither. */
static bool is_exact(const judge *by, sr_address_sum sum) {
  sr_interval base = range_of(by, sum.base, 0);
  sr_interval result = range_of(by, sum.sum, 0);
  sr_limits movement = movement_of(by, sum);
  sr_int modulus = sr_pow2(base.width);
  return base.hi[SR_UNSIGNED] + movement.hi - modulus < result.lo[SR_UNSIGNED] &&
         base.lo[SR_UNSIGNED] + movement.lo + modulus > result.hi[SR_UNSIGNED];
}

/* Instructions for a comparison and its branch. */
enum { TEST_COST = 2 };

static unsigned arithmetic_cost(const sr_graph *graph, sr_id id) {
  const sr_node *node = sr_node_at(graph, id);
  if (node->is_pointer || !is_address_arithmetic(graph, node)) return 0;
  return node->op == SR_AND || scale_of(graph, node) ? 0 : 1;
}

unsigned sr_premise_cost(const sr_graph *graph, sr_premise premise) {
  if (premise.kind == SR_IS_SMALL) return TEST_COST + 1;
  return TEST_COST + arithmetic_cost(graph, premise.node);
}

typedef struct {
  unsigned cost; /* 0 if the truth is known */
  bool truth;
} verdict;

static verdict known(bool truth) { return (verdict){.cost = 0, .truth = truth}; }

static verdict judge_comparison(const judge *by, sr_id id) {
  const sr_node *node = sr_node_at(by->graph, id);
  sr_address_sum sum;
  bool rises_if;
  if (sr_as_carry_test(by->graph, id, &sum, &rises_if) && is_exact(by, sum)) {
    sr_limits movement = movement_of(by, sum);
    bool stays_if = node->op == SR_ULE;
    /* A sum that stays where it is gives the test one of its two outcomes. */
    sr_int least_rise = stays_if == rises_if ? 0 : 1;
    if (movement.lo >= least_rise) return known(rises_if);
    if (movement.hi < least_rise) return known(!rises_if);
  }
  /* r >= p > 0 */
  if (by->unwrapped != SR_NONE && sr_null_tested(by->graph, id) == by->unwrapped &&
      sr_as_address_sum(by->graph, by->unwrapped, &sum) &&
      range_of(by, sum.base, 0).lo[SR_UNSIGNED] > 0)
    return known(node->op == SR_NE);
  sr_interval a = range_of(by, node->operands[0], 0);
  sr_interval b = range_of(by, node->operands[1], 0);
  sr_interval bit = sr_interval_apply(node->op, 0, 1, &a, &b);
  if (sr_interval_is_constant(&bit)) return known(sr_interval_contains(&bit, 1));
  unsigned cost = TEST_COST;
  for (unsigned i = 0; i < 2; i++) {
    const sr_node *operand = sr_operand(by->graph, node, i);
    cost += arithmetic_cost(by->graph, node->operands[i]);
    if (operand->op == SR_CONSTANT && sr_abs(operand->constant.integer) > INT32_MAX) cost++;
  }
  return (verdict){.cost = cost};
}

/* And, or and xor pass poison on from both operands, which their select forms do not. */
static bool is_plain_logic(const sr_node *node) {
  return node->width == 1 && (node->op == SR_AND || node->op == SR_OR || node->op == SR_XOR);
}

static verdict judge_part(const judge *by, sr_id id, unsigned depth);

static verdict judge_logic(const judge *by, sr_id id, unsigned depth) {
  const sr_node *node = sr_node_at(by->graph, id);
  sr_address_sum sum;
  bool truth;
  if (sr_as_direction_test(by->graph, id, &sum, &truth) && is_exact(by, sum)) return known(truth);
  verdict a = judge_part(by, node->operands[0], depth + 1);
  verdict b = judge_part(by, node->operands[1], depth + 1);
  if (node->op == SR_XOR)
    return (verdict){a.cost + b.cost + (a.cost && b.cost ? TEST_COST : 0), a.truth != b.truth};
  bool deciding = node->op == SR_OR;
  if ((!a.cost && a.truth == deciding) || (!b.cost && b.truth == deciding)) return known(deciding);
  return (verdict){a.cost + b.cost, !deciding};
}

static verdict judge_part(const judge *by, sr_id id, unsigned depth) {
  const sr_node *node = sr_node_at(by->graph, id);
  if (node->op == SR_CONSTANT) return known(node->constant.integer != 0);
  verdict result = {.cost = TEST_COST};
  if (sr_is_comparison(node->op))
    result = judge_comparison(by, id);
  else if (is_plain_logic(node) && depth < MAX_DEPTH)
    result = judge_logic(by, id, depth);
  if (!result.cost && by->settled)
    SR_PUSH(by->graph->arena, *by->settled, (sr_literal){id, result.truth});
  return result;
}

/* A sum for which this truth of a condition needs r >= p, or SR_NONE. */
static sr_id unwrapped_sum(const sr_graph *graph, sr_id id, bool truth, unsigned depth) {
  const sr_node *node = sr_node_at(graph, id);
  sr_address_sum sum;
  bool rises_if;
  if (sr_as_carry_test(graph, id, &sum, &rises_if)) return rises_if == truth ? sum.sum : SR_NONE;
  if (node->op != (truth ? SR_AND : SR_OR) || depth == MAX_DEPTH) return SR_NONE;
  sr_id first = unwrapped_sum(graph, node->operands[0], truth, depth + 1);
  return first != SR_NONE ? first : unwrapped_sum(graph, node->operands[1], truth, depth + 1);
}

unsigned sr_cost_given(const sr_addresses *addresses, const sr_check *check,
                       const sr_premises *premises, sr_outcomes *settled) {
  judge by = judge_of(addresses, check);
  by.premises = premises;
  by.settled = settled;
  by.unwrapped = unwrapped_sum(by.graph, check->condition, check->passes_if, 0);
  return judge_part(&by, check->condition, 0).cost;
}

static void offer(const judge *by, sr_premises *found, sr_premise premise) {
  premise.number = by->addresses->numbers[premise.node];
  const sr_node *node = sr_node_at(by->graph, premise.node);
  for (unsigned i = 0; i < found->count; i++)
    if (sr_premise_key(found->at[i]) == sr_premise_key(premise)) return;
  if (found->count < SR_MAX_PREMISES && node->value && !node->in_pair && node->op != SR_CONSTANT)
    found->at[found->count++] = premise;
}

/* An offset that a check takes as unsigned is seldom huge. */
static void offer_index(const judge *by, sr_premises *found, sr_id offset) {
  const sr_node *node = sr_node_at(by->graph, offset);
  sr_id index = scale_of(by->graph, node) ? node->operands[0] : offset;
  if (sr_interval_at(by->addresses->analysis, index, by->point)->hi[SR_UNSIGNED] >=
      sr_pow2(SR_SMALL_INDEX_BITS))
    offer(by, found, (sr_premise){.node = index, .kind = SR_IS_SMALL});
}

static void offer_address(const judge *by, sr_premises *found, sr_id id) {
  sr_address_sum sum;
  for (unsigned i = 0; i < MAX_DEPTH && sr_is_address_or_sum(by->graph, id); i++, id = sum.base) {
    offer(by, found, (sr_premise){.node = sr_without_copy(by->graph, id), .kind = SR_IS_POSITIVE});
    if (!sr_as_address_sum(by->graph, id, &sum)) break;
  }
}

static void offer_for_part(const judge *by, sr_premises *found, sr_id id, unsigned depth) {
  const sr_node *node = sr_node_at(by->graph, id);
  for (unsigned i = 0; i < 2 && is_plain_logic(node) && depth < MAX_DEPTH; i++)
    offer_for_part(by, found, node->operands[i], depth + 1);
  for (unsigned i = 0; i < 2 && sr_is_comparison(node->op); i++) {
    const sr_node *side = sr_operand(by->graph, node, i);
    offer_address(by, found, node->operands[i]);
    if (side->op == SR_SUB && sr_operand(by->graph, side, 0)->op == SR_CONSTANT) /* k != -p */
      offer_address(by, found, side->operands[1]);
    if ((side->op != SR_XOR && side->op != SR_AND) ||
        !sr_is_address_or_sum(by->graph, side->operands[0]))
      continue;
    if (sr_is_complement(by->graph, side)) { /* k <= ~p */
      offer_address(by, found, side->operands[0]);
      offer_index(by, found, sr_other_operand(node, i));
    }
    const sr_node *mask = sr_operand(by->graph, side, 1);
    if (side->op != SR_AND || mask->op != SR_CONSTANT || !sr_is_pow2(mask->constant.integer + 1))
      continue;
    sr_premise aligned = {sr_without_copy(by->graph, side->operands[0]), .kind = SR_IS_ALIGNED};
    while (mask->constant.integer >> aligned.zeros) aligned.zeros++;
    offer(by, found, aligned);
  }
}

sr_premises sr_useful_premises(const sr_addresses *addresses, const sr_check *check) {
  judge by = judge_of(addresses, check);
  sr_premises found = {0};
  sr_address_sum sum;
  offer_for_part(&by, &found, check->condition, 0);
  sr_id unwrapped = unwrapped_sum(by.graph, check->condition, check->passes_if, 0);
  if (unwrapped != SR_NONE && sr_as_address_sum(by.graph, unwrapped, &sum) && sum.sign > 0)
    offer_index(&by, &found, sum.offset);
  /* Operands come before their users. */
  for (unsigned i = 1; i < found.count; i++)
    for (unsigned j = i; j && found.at[j - 1].node < found.at[j].node; j--) {
      sr_premise later = found.at[j];
      found.at[j] = found.at[j - 1];
      found.at[j - 1] = later;
    }
  return found;
}
