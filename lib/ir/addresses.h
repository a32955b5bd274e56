/* The shapes of checks on addresses. For `p + k`, with the sum `r` as an integer, Clang writes:
 *
 *   (p != 0) ^ (r == 0)     both are null, or neither is
 *   (k < 0) ^ (r >= p)      the address moved the way that its offset points
 *   p != 0, (r & 7) == 0    before an access
 */
#ifndef SR_IR_ADDRESSES_H
#define SR_IR_ADDRESSES_H

#include "ir/graph.h"

/* A pointer, for its bits as an integer; else the node itself. */
static inline sr_id sr_without_copy(const sr_graph *graph, sr_id id) {
  const sr_node *node = sr_node_at(graph, id);
  return node->op == SR_COPY ? node->operands[0] : id;
}

typedef struct {
  sr_id sum, base, offset;
  int sign; /* of the offset in the sum */
} sr_address_sum;

/* Whether a node is an address plus or minus a number, as a GEP or in integers. */
bool sr_as_address_sum(const sr_graph *graph, sr_id id, sr_address_sum *sum);
/* Whether a node is a pointer, its bits, or such a sum. */
bool sr_is_address_or_sum(const sr_graph *graph, sr_id id);

/* The address that a node compares with null, or SR_NONE. */
sr_id sr_null_tested(const sr_graph *graph, sr_id test);

/* Whether a node is the xor of two such comparisons. It is `*truth` if neither address is null. */
bool sr_as_nullness_test(const sr_graph *graph, sr_id test, bool *truth);

/* Whether a node compares a sum with its own base. It then has the truth `*rises_if` if the sum is
 * above the base, and the other one if it is below. */
bool sr_as_carry_test(const sr_graph *graph, sr_id test, sr_address_sum *sum, bool *rises_if);

/* Whether a node compares the way that a sum moved with the sign of its offset. It is then `*truth`
 * or poison, unless the unsigned base and the signed offset add up to more or less than fits. */
bool sr_as_direction_test(const sr_graph *graph, sr_id test, sr_address_sum *sum, bool *truth);

/* Whether a node is k <= ~p, or its opposite ~p < k: LLVM's form of a carry test whose sum has no
 * other use. `sum->sum` is then SR_NONE, and the node has the truth `*fits_if` if there is no
 * carry. */
bool sr_as_room_test(const sr_graph *graph, sr_id test, sr_address_sum *sum, bool *fits_if);

/* Whether a condition has one of these parts, other than a plain test for null. */
bool sr_tests_pointer_arithmetic(const sr_graph *graph, sr_id condition);

/* A quick test, without a graph, of whether a condition may have such parts. */
bool sr_may_test_address(LLVMValueRef condition);

#endif
