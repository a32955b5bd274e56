/* Whether a value is best read as signed or as unsigned. LLVM's integers have no sign, so this is
 * inferred from the comparisons that the value feeds. It only chooses what is tried. */
#ifndef SR_IR_READINGS_H
#define SR_IR_READINGS_H

#include "ir/graph.h"

/* Sets `readings` in each node of a graph that is otherwise complete. */
void sr_find_readings(sr_graph *graph);

/* Marks a node, and what it is computed from, as compared in a reading. Returns whether that is
 * new. */
bool sr_add_reading(sr_graph *graph, sr_id node, sr_reading reading);

#endif
