/* Translation of branches, switches and assumes into the tree of facts. Only the graph's builder
 * uses it. */
#ifndef SR_IR_FACTS_H
#define SR_IR_FACTS_H

#include "ir/graph.h"

/* Adds SR_ENTRY_POINT. */
void sr_add_root_fact(sr_graph *graph);
/* Adds the facts of an assume that runs at `point`. Returns the point after it. */
sr_id sr_add_assume_fact(sr_graph *graph, LLVMValueRef assume, sr_id block, sr_id point);
/* Adds the facts of a block's terminator, and sets the points on its edges. */
void sr_add_edge_facts(sr_graph *graph, sr_id block);
/* The point at the start of a block, once the blocks before it in reverse postorder are done. */
sr_id sr_find_entry_point(const sr_graph *graph, sr_id block);
/* Numbers the finished tree, for sr_fact_holds. */
void sr_number_facts(sr_graph *graph);

#endif
