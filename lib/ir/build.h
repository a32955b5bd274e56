/* Builds the graph of a function: its blocks, then their nodes and facts in reverse postorder,
 * then the readings. The function is not changed. */
#ifndef SR_IR_BUILD_H
#define SR_IR_BUILD_H

#include "ir/graph.h"

sr_graph *sr_graph_build(sr_arena *arena, LLVMValueRef function);
/* Only the blocks, their dominators and their loops. */
sr_graph *sr_graph_build_flow(sr_arena *arena, LLVMValueRef function);

#endif
