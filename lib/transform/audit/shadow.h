/* Makes poison visible at run time, so that a fact that holds "unless poison" can be tested. */
#ifndef SR_TRANSFORM_AUDIT_SHADOW_H
#define SR_TRANSFORM_AUDIT_SHADOW_H

#include "analysis/analysis.h"

/* Set the first two fields and zero the rest. Until sr_add_shadows, values are the function's own,
 * and no shadow is set. What is built goes to the builder's position. */
typedef struct {
  sr_graph *graph;
  LLVMBuilderRef builder;
  LLVMValueRef *values, *poison; /* by node */
  LLVMValueRef *anchors;         /* by node: the instruction before which it has been computed */
  LLVMValueRef *counters;        /* by loop */
} sr_shadows;

/* Whether the function allows code to be added after each of its values. */
bool sr_can_add_shadows(LLVMValueRef function);
/* Only the `wanted` nodes, and those that they are computed from, get a shadow. The list is used
 * up. The analysis is stale afterwards, but its graph still describes the values. */
void sr_add_shadows(sr_shadows *shadows, sr_ids wanted);

/* Whether a node is a value that the analysis does not see being computed. Its shadow is never set,
 * so if it was poison, it is now any value. */
static inline bool sr_is_source(const sr_node *node) {
  return !node->operand_count && node->op != SR_CONSTANT;
}

/* The first instruction of a block before which code may be put. */
LLVMValueRef sr_block_start(LLVMBasicBlockRef block);

/* A node as an integer or a float. */
LLVMValueRef sr_shadow_value(const sr_shadows *shadows, sr_id id);
LLVMValueRef sr_shadow_poison(const sr_shadows *shadows, sr_id node);
/* Whether a node's operands break the promise of these flags. */
LLVMValueRef sr_shadow_breaks(const sr_shadows *shadows, sr_id id, unsigned flags);
/* Whether a node's value lies outside a set. */
LLVMValueRef sr_shadow_outside(const sr_shadows *shadows, sr_id node, const sr_interval *set);

#endif
