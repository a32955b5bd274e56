/* What a profile says of the code that is worth a proof. */
#ifndef SR_IR_PROFILE_H
#define SR_IR_PROFILE_H

#include "bridge/regions.h"
#include "ir/graph.h"

/* Whether a block is cold, and so is the loop that it is in. A check on a rare path through a hot
 * loop still keeps LLVM from vectorising or unrolling it. */
static inline bool sr_is_cold_code(const sr_graph *graph, sr_host *host, sr_id block) {
  sr_id loop = graph->loops.innermost[block];
  sr_id busiest = loop == SR_NONE ? block : graph->loops.at[loop].header;
  return sr_llvm_is_cold_block(host, graph->blocks[block].ref) &&
         sr_llvm_is_cold_block(host, graph->blocks[busiest].ref);
}

#endif
