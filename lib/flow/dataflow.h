/* The worklist solver for monotone frameworks, on any graph. */
#ifndef SR_FLOW_DATAFLOW_H
#define SR_FLOW_DATAFLOW_H

#include "flow/digraph.h"

typedef enum { SR_FORWARD, SR_BACKWARD } sr_direction;

/* Recomputes the client's value at `vertex` from its neighbours. Returns whether it changed. */
typedef bool sr_transfer(void *context, sr_id vertex);

/* Calls `transfer` on every reachable vertex, and again on those downstream of a change, in sweeps
 * of reverse postorder (postorder if backward), until nothing changes. */
void sr_dataflow_solve(sr_arena *arena, const sr_digraph *graph, sr_direction direction,
                       sr_transfer *transfer, void *context);

#endif
