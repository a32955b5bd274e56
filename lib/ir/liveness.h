/* Live variables, over the scalar values that the graph models. */
#ifndef SR_IR_LIVENESS_H
#define SR_IR_LIVENESS_H

#include "ir/graph.h"

typedef struct {
  SR_VECTOR(LLVMValueRef) values; /* arguments and instructions, in the order of their first use */
  sr_span *live_in;               /* by block, ascending; a block's own phis are not among them */
  sr_ids *phi_uses;               /* by block: the values that it passes to its successors' phis */
} sr_liveness;

sr_liveness sr_liveness_build(const sr_graph *graph);

#endif
