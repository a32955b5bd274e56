/* A search of n bytes at p stays inside them. Nothing is concluded from a flag on p or n, since the
 * call need not be undefined if one is poison. */
#include "analysis/prover/query.h"

#include "bridge/memory.h"

static sr_poly argument(sr_query *query, const sr_node *call, unsigned index) {
  sr_id node = sr_node_of(query->analysis->graph, LLVMGetOperand(call->value, index));
  return node == SR_NONE ? sr_poly_unknown()
                         : sr_term_of(query, node, SR_UNSIGNED, /*defined=*/false);
}

/* strnlen(p, n) <= n.  memchr(p, c, n) is null, or lies in [p, p + n), where nothing wraps. */
sr_poly sr_describe_search(sr_query *query, const sr_node *call, sr_poly value) {
  sr_arena *arena = query->arena;
  sr_poly length = argument(query, call, LLVMGetNumArgOperands(call->value) - 1);
  if (call->search == SR_SEARCH_LENGTH) {
    sr_system_add_le(&query->system, value, length);
    return value;
  }
  sr_poly offset = sr_poly_sub(arena, value, argument(query, call, 0));
  sr_poly is_null = sr_poly_scale(arena, -1, value);
  sr_system_add_either(&query->system, offset, is_null);
  sr_system_add_either(&query->system, sr_poly_offset(sr_poly_sub(arena, length, offset), -1),
                       is_null);
  return value;
}
