#include "ir/addresses.h"

enum {
  /* Additions between a pointer and a sum, and scalings between an index and an offset. */
  MAX_STEPS = 4,
  /* Instructions looked at in one condition. Clang's largest has about half as many. */
  MAX_CONDITION_SIZE = 40,
};

static bool leads_to_pointer(const sr_graph *graph, sr_id id, unsigned steps) {
  const sr_node *node = sr_node_at(graph, id);
  if (node->op == SR_CONSTANT) return false;
  if (sr_is_address(graph, node)) return true;
  if (!steps || (node->op != SR_ADD && node->op != SR_SUB)) return false;
  bool first = leads_to_pointer(graph, node->operands[0], steps - 1);
  if (!first && node->op == SR_SUB) return false;
  bool second = leads_to_pointer(graph, node->operands[1], steps - 1);
  return first != second; /* exactly one is an address */
}

bool sr_is_address_or_sum(const sr_graph *graph, sr_id id) {
  return leads_to_pointer(graph, id, MAX_STEPS);
}

bool sr_as_address_sum(const sr_graph *graph, sr_id id, sr_address_sum *sum) {
  id = sr_without_copy(graph, id);
  const sr_node *node = sr_node_at(graph, id);
  if ((node->op != SR_ADD && node->op != SR_SUB) || !sr_is_address_or_sum(graph, id)) return false;
  bool is_swapped =
      node->op == SR_ADD && !node->is_pointer && !sr_is_address_or_sum(graph, node->operands[0]);
  unsigned base = is_swapped ? 1 : 0;
  *sum = (sr_address_sum){id, sr_without_copy(graph, node->operands[base]), node->operands[!base],
                          node->op == SR_ADD ? 1 : -1};
  return true;
}

static bool is_constant(const sr_node *node, sr_int value) {
  return node->op == SR_CONSTANT && node->constant.integer == value;
}

sr_id sr_null_tested(const sr_graph *graph, sr_id test) {
  const sr_node *node = sr_node_at(graph, test);
  bool is_test = sr_is_equality(node->op) && is_constant(sr_operand(graph, node, 1), 0) &&
                 sr_is_address_or_sum(graph, node->operands[0]);
  return is_test ? sr_without_copy(graph, node->operands[0]) : SR_NONE;
}

bool sr_as_nullness_test(const sr_graph *graph, sr_id test, bool *truth) {
  const sr_node *node = sr_node_at(graph, test);
  if (node->op != SR_XOR || sr_null_tested(graph, node->operands[0]) == SR_NONE ||
      sr_null_tested(graph, node->operands[1]) == SR_NONE)
    return false;
  *truth = sr_operand(graph, node, 0)->op != sr_operand(graph, node, 1)->op;
  return true;
}

bool sr_as_carry_test(const sr_graph *graph, sr_id test, sr_address_sum *sum, bool *rises_if) {
  const sr_node *node = sr_node_at(graph, test);
  for (unsigned i = 0; i < 2 && (node->op == SR_ULT || node->op == SR_ULE); i++) {
    *rises_if = i == 1; /* base < sum */
    if (sr_as_address_sum(graph, node->operands[i], sum) &&
        sum->base == sr_without_copy(graph, node->operands[!i]))
      return true;
  }
  return false;
}

/* A one-bit value as a function of the sign of a number. */
typedef struct {
  sr_id number;
  bool if_negative, if_zero, if_positive;
} sign_test;

static sign_test mirrored(sign_test test) {
  return (sign_test){test.number, test.if_positive, test.if_zero, test.if_negative};
}

/* The same test, of what the number was extended, negated or scaled from without overflow. */
static sign_test at_source(const sr_graph *graph, sign_test test) {
  for (unsigned i = 0; i < MAX_STEPS; i++) {
    const sr_node *node = sr_node_at(graph, test.number);
    bool is_exact = node->flags & SR_NSW;
    bool keeps_sign = node->op == SR_SEXT || (node->op == SR_SHL && is_exact);
    sr_int factor = keeps_sign ? 1 : 0; /* only its sign matters; 0 if there is none */
    unsigned source = 0;
    if (is_exact && node->op == SR_MUL && sr_operand(graph, node, 1)->op == SR_CONSTANT)
      factor = sr_operand(graph, node, 1)->constant.integer;
    if (is_exact && node->op == SR_SUB && is_constant(sr_operand(graph, node, 0), 0)) {
      factor = -1;
      source = 1;
    }
    if (!factor) break;
    test.number = node->operands[source];
    if (factor < 0) test = mirrored(test);
  }
  return test;
}

/* x < 0, x < 1, -1 < x, 0 < x, and those of them that can be written with <=. */
static bool as_sign_test(const sr_graph *graph, const sr_node *node, sign_test *test) {
  if (node->op != SR_SLT && node->op != SR_SLE) return false;
  bool is_strict = node->op == SR_SLT;
  for (unsigned i = 0; i < 2; i++) {
    const sr_node *bound = sr_operand(graph, node, !i);
    sr_int beyond_zero = i == 0 ? 1 : -1;
    bool has_zero = is_constant(bound, is_strict ? beyond_zero : 0);
    *test = (sign_test){node->operands[i], i == 0, has_zero, i == 1};
    if (has_zero || (is_strict && is_constant(bound, 0))) return true;
  }
  return false;
}

bool sr_as_direction_test(const sr_graph *graph, sr_id test, sr_address_sum *sum, bool *truth) {
  const sr_node *node = sr_node_at(graph, test);
  for (unsigned i = 0; i < 2 && node->op == SR_XOR && node->width == 1; i++) {
    bool rises_if;
    sign_test sign;
    if (!sr_as_carry_test(graph, node->operands[i], sum, &rises_if) ||
        !as_sign_test(graph, sr_operand(graph, node, !i), &sign))
      continue;
    sign_test way = {sum->offset, !rises_if, sr_operand(graph, node, i)->op == SR_ULE, rises_if};
    way = at_source(graph, sum->sign < 0 ? mirrored(way) : way);
    sign = at_source(graph, sign);
    *truth = way.if_zero != sign.if_zero;
    return way.number == sign.number && *truth == (way.if_negative != sign.if_negative) &&
           *truth == (way.if_positive != sign.if_positive);
  }
  return false;
}

bool sr_as_room_test(const sr_graph *graph, sr_id test, sr_address_sum *sum, bool *fits_if) {
  const sr_node *node = sr_node_at(graph, test);
  if (node->op != SR_ULT && node->op != SR_ULE) return false;
  *fits_if = node->op == SR_ULE;
  const sr_node *room = sr_operand(graph, node, sr_greater_index(*fits_if));
  if (!sr_is_complement(graph, room) || !sr_is_address_or_sum(graph, room->operands[0]))
    return false;
  *sum = (sr_address_sum){SR_NONE, sr_without_copy(graph, room->operands[0]),
                          node->operands[sr_lesser_index(*fits_if)], 1};
  return true;
}

/* LLVM folds the check of a constant step to one such as p - 1 < -9. */
static bool compares_with_constant(const sr_graph *graph, const sr_node *node) {
  for (unsigned i = 0; i < 2 && (node->op == SR_ULT || node->op == SR_ULE); i++)
    if (sr_operand(graph, node, i)->op == SR_CONSTANT &&
        sr_is_address_or_sum(graph, node->operands[!i]))
      return true;
  return false;
}

static bool has_arithmetic_part(const sr_graph *graph, sr_id id, unsigned steps) {
  sr_id parts[2];
  sr_address_sum sum;
  bool truth;
  if (sr_logic_of(graph, id, parts) != SR_OPAQUE)
    return steps && (has_arithmetic_part(graph, parts[0], steps - 1) ||
                     has_arithmetic_part(graph, parts[1], steps - 1));
  return sr_as_nullness_test(graph, id, &truth) || sr_as_direction_test(graph, id, &sum, &truth) ||
         sr_as_carry_test(graph, id, &sum, &truth) || sr_as_room_test(graph, id, &sum, &truth) ||
         compares_with_constant(graph, sr_node_at(graph, id));
}

bool sr_tests_pointer_arithmetic(const sr_graph *graph, sr_id condition) {
  return has_arithmetic_part(graph, condition, MAX_STEPS);
}

static bool mentions_address(LLVMValueRef value, int *steps) {
  if (--*steps < 0) return false;
  switch (LLVMGetInstructionOpcode(value)) {
  case LLVMPtrToInt: return true;
  case LLVMICmp:
    if (LLVMGetTypeKind(LLVMTypeOf(LLVMGetOperand(value, 0))) == LLVMPointerTypeKind)
      return LLVMIsAConstant(LLVMGetOperand(value, 1));
    break;
  case LLVMSub: /* k != -p */
    return LLVMIsAConstant(LLVMGetOperand(value, 0)) &&
           mentions_address(LLVMGetOperand(value, 1), steps);
  case LLVMAdd:
  case LLVMAnd:
  case LLVMOr:
  case LLVMXor:
  case LLVMSelect: break;
  default: return false;
  }
  for (int i = LLVMGetNumOperands(value); i-- > 0;)
    if (mentions_address(LLVMGetOperand(value, i), steps)) return true;
  return false;
}

bool sr_may_test_address(LLVMValueRef condition) {
  return mentions_address(condition, &(int){MAX_CONDITION_SIZE});
}
