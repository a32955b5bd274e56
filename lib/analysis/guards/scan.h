/* A scan: a look at the values that a block of a loop's iterations will load, which shows that none
 * of the checks on them can fail. docs/scans.md says what may be read ahead, and why. */
#ifndef SR_ANALYSIS_SCAN_H
#define SR_ANALYSIS_SCAN_H

#include "analysis/guards/magnitudes.h"

/* A load or store whose address moves by a constant in each iteration. */
typedef struct {
  LLVMValueRef access;
  sr_id block;
  sr_poly start; /* its address in the block's first iteration, modulo the address width */
  sr_id base;    /* a pointer that the guard has, and how far `start` lies from it */
  sr_poly offset;
  sr_int stride, size;   /* in bytes */
  sr_int inner_stride;   /* in a nest, for each iteration of the inner loop */
  const sr_input *bound; /* on a load's values, or null */
  bool is_scanned;       /* it has one, or is in an order */
  bool is_read_ahead;
  uint32_t loads_before; /* the early loads from this one on may wait for its first value */
  LLVMValueRef object;   /* what it lies in, if the size of that is known; else null */
} sr_stream;

/* A store misses what was scanned if `distance`, modulo the address width, exceeds `extent`. */
typedef struct {
  sr_poly distance, extent;
  uint32_t later; /* of the two streams */
} sr_gap;

/* A comparison of a stream with another, or with a fixed value, which the scan makes as it is: no
 * bound on magnitudes shows that a - b does not go below zero. */
typedef struct {
  sr_id test;
  sr_op op;
  bool truth;
  sr_id nodes[2], streams[2]; /* a stream's place, or SR_NONE for a fixed node */
  sr_id later;
} sr_order;

/* Iterations in the first block, which bound what a speculative scan wastes if it fails at once. */
enum { SR_FIRST_BLOCK = 64 };

typedef struct {
  SR_VECTOR(sr_stream) streams; /* in the order of an iteration */
  SR_VECTOR(sr_gap) gaps;
  SR_VECTOR(sr_order) orders;
  unsigned longest_block; /* in a nest, the most trips of the inner loop */
  bool is_nest;
  sr_poly inner_last; /* one less than those trips */
  sr_id inner_latch;
  unsigned page; /* bytes */
  /* The loop has no effects, so the fast copy can look at the values as it goes. If one is too
   * large, its results are dropped and the original does the block. */
  bool is_fused;
} sr_scan;

/* A quick test: whether a region is a loop without calls, and with one at most inside it, in which
 * a scan may work. */
bool sr_may_scan(const sr_region *region);

/* Makes the empty guard of such a loop's stretch settle all its checks, and returns the scan
 * that it then needs. Returns null, and leaves the guard unusable, if that cannot be done or would
 * not let LLVM vectorise the loop. */
const sr_scan *sr_guard_scan(sr_guard *guard);

#endif
