/* Writes the part of a guard that scans a block of iterations. */
#ifndef SR_VERSIONING_GUARD_SCAN_H
#define SR_VERSIONING_GUARD_SCAN_H

#include "transform/versioning/guard_branch.h"

/* What is left of a loop runs checked if it is fewer iterations than this. */
enum { SR_SHORTEST_BLOCK = 8 };

/* Tests the first value of each stream that needs no more than so many early loads, in order, and
 * that no store lies just ahead of it. Each is bound to be read if the guard's tests for one
 * iteration, and those before it here, have passed. */
void sr_probe_streams(sr_guard_code *code, uint32_t loads);

/* Shortens the span to a block that may be read ahead. */
void sr_limit_block(sr_guard_code *code);

/* Tests that no store of the block changes what is scanned. */
void sr_test_gaps(sr_guard_code *code);

/* Tests all values of the block in a loop of its own. */
void sr_scan_block(sr_guard_code *code);

/* The same two steps for a nest. */
void sr_limit_nest(sr_guard_code *code);
void sr_scan_nest(sr_guard_code *code);

/* Has the fast loop reduce its own values instead, and tests them where the builder is, after the
 * loop.
 */
void sr_fuse_scan(sr_guard_code *code, LLVMBasicBlockRef latch);

/* Gives each stream of the fast loop its address by the count of the block's iterations. */
void sr_count_addresses(sr_guard_code *code, LLVMValueRef count);

/* Lets the next block be longer, when `source` goes back to the guard. */
void sr_grow_block(const sr_guard_code *code, LLVMBasicBlockRef source);

#endif
