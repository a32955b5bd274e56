/* Copies of a region's blocks that keep their checks. */
#ifndef SR_VERSIONING_CHECKED_COPY_H
#define SR_VERSIONING_CHECKED_COPY_H

#include "analysis/guards/region.h"

/* The instructions in some blocks, leaving out those that cost nothing. */
unsigned sr_code_size(const sr_graph *graph, sr_span blocks);

/* Whether the region's blocks may be copied, and the edges into it split. */
bool sr_can_copy_region(const sr_region *region);

/* Whether a block has a back edge to the header of `loop`, or of any loop for SR_NONE. */
bool sr_is_latch(const sr_graph *graph, sr_id block, sr_id loop);

static inline bool sr_loop_has(const sr_graph *graph, sr_id loop, const char *property) {
  LLVMBasicBlockRef latch = graph->blocks[sr_latch_of(graph, loop)].ref;
  return sr_llvm_latch_has(LLVMGetBasicBlockTerminator(latch), property);
}

/* Copies blocks, and marks their checks and loops so that they are not versioned again.
 * `is_whole` says that they are a whole iteration. Nothing leads to the copies yet. */
LLVMBasicBlockRef *sr_copy_checked(const sr_graph *graph, sr_span blocks, const char *suffix,
                                   bool is_whole);

/* Marks the check that ends a copied block, if one does. */
void sr_mark_slow_check(LLVMBasicBlockRef block);

#endif
