/* Translation of LLVM values into nodes. Only the graph's builder uses it. */
#ifndef SR_IR_NODES_H
#define SR_IR_NODES_H

#include "ir/graph.h"

/* Adds the nodes of an argument or an instruction, if it is modelled. */
void sr_add_nodes(sr_graph *graph, LLVMValueRef value, sr_id block, sr_id point);
/* The node of an operand, which is added first if it is a constant. SR_NONE if not modelled. */
sr_id sr_operand_node(sr_graph *graph, LLVMValueRef value);
/* Fills in the operands of a phi, once every block has its nodes. */
void sr_link_phi(sr_graph *graph, sr_id phi);

#endif
