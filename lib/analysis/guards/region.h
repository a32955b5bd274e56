/* A part of a function that one guard can stand before: a loop, a stretch of one (stretch.h), or a
 * straight run of checks. */
#ifndef SR_ANALYSIS_REGION_H
#define SR_ANALYSIS_REGION_H

#include "analysis/guards/symbols.h"
#include "analysis/prover/goal.h"
#include "bridge/regions.h"
#include "ir/calls.h"
#include "ir/machine.h"

enum {
  /* Stores that may hit one early load. Each costs two lifted needs, and a choice in the guard. */
  SR_MAX_MISSED_STORES = 8,
  /* Dominating tests that are searched for one that a check is under. Each need repeats the walk.
   */
  SR_MAX_ENCLOSING_TESTS = 12,
};

typedef SR_VECTOR(sr_poly) sr_polys;

/* What lets a loop run at all: a test, with the operands that it has when it is first reached. */
typedef struct {
  sr_literal test;
  sr_id operands[2]; /* SR_NONE if the test is invariant */
} sr_entry_test;

typedef SR_VECTOR(sr_entry_test) sr_entries;

/* A load in the region that the guard does in advance. */
typedef struct {
  sr_id node, address;
  /* The region's stores that may hit it, as positions in `writers`, and how many of them the guard
   * has a test for. */
  sr_ids stores;
  uint32_t missed;
  /* It is safe only once the checks before it are known to pass: after these tests, and so many of
   * the guard's choices. */
  bool waits;
  sr_polys tests;
  uint32_t choices;
  sr_entries entries; /* these too */
} sr_early_load;

typedef SR_VECTOR(sr_early_load) sr_early_loads;

/* A freeze that a test looks through, to its operand. Poison becomes the greatest number if `sign`
 * is positive, and else zero. */
typedef struct {
  sr_id node;
  int sign;
} sr_seen_freeze;

/* A guard is built one goal at a time, and these invariants hold of its loads:
 *
 * - Every test that the guard has is right if each load in `loads` keeps the value that it has at
 *   the guard. A goal that is being lifted may rest on those in `assumed` too.
 * - Neither list loses an entry while something rests on it. `assumed` is emptied when the
 *   next goal starts, and `loads` when the whole guard does. A load too many costs a test, never
 *   soundness.
 * - In `loads` followed by `assumed`, a load comes after those that its address needs. */
typedef struct {
  sr_analysis *analysis;
  sr_host *host;
  sr_machine machine;
  sr_id loop; /* SR_NONE for a run, which starts with the terminator of its first block */
  sr_span blocks;
  sr_id before, point; /* the guard stands at the end of this block, or on the way from it */
  bool is_stretch;
  bool is_scanned; /* its checks on data are left to a scan */
  sr_ids left_out; /* of a stretch: blocks with rare calls, and those that only they lead to */
  sr_early_loads loads, assumed;
  sr_ids settled_checks; /* blocks whose checks pass if the guard so far does */
  sr_ids settled_exits;  /* and those that then do not leave the loop */
  bool awaits_checks;    /* a load was refused that more settled checks might make safe */
  SR_VECTOR(sr_seen_freeze) seen_through;
  /* What an attempt at a guard leaves for the next. */
  unsigned attempts;
  bool keeps_freezes;      /* no test may look through one */
  sr_ids unbounded_stores; /* those that no test can keep from a load */
  sr_values writers;       /* in reverse postorder */
  bool knows_writers;
  sr_map clobbered; /* positions in `clobbers`, by load */
  SR_VECTOR(sr_ids) clobbers;
} sr_region;

sr_region sr_loop_region(sr_analysis *analysis, sr_host *host, sr_id loop);
sr_region sr_run_region(sr_analysis *analysis, sr_host *host, sr_span blocks);

static inline bool sr_is_scanned_nest(const sr_region *region) {
  return region->is_scanned && region->analysis->graph->loops.at[region->loop].size > 1;
}

/* The first loop inside the region's, if it has any. Loops are numbered in preorder. */
static inline sr_id sr_inner_loop(const sr_region *region) { return region->loop + 1; }

/* Where a block's conditional branch goes when its condition has this outcome. */
sr_id sr_successor_if(const sr_graph *graph, sr_id block, bool truth);

/* Of the two inputs of a header's phi, the one from outside the loop. */
sr_id sr_first_input(const sr_graph *graph, const sr_node *phi);

/* Whether a node has been computed when the guard runs. */
bool sr_precedes_region(const sr_region *region, sr_id node);

bool sr_region_has_block(const sr_region *region, sr_id block);

/* The successor by which a block's two-way branch stays in a region's loop, if the other one leaves
 * it and is no failure; else SR_NONE. */
sr_id sr_staying_successor(const sr_region *region, sr_id block);

/* A phi's input may do neither: it can come from one of several ways into a loop. */
static inline bool sr_is_in_region(const sr_region *region, sr_id node) {
  return sr_region_has_block(region, sr_node_at(region->analysis->graph, node)->block);
}

/* Whether the tests that may leave their loop count. */
typedef enum { SR_WITHOUT_EXITS, SR_WITH_EXITS } sr_test_kinds;

/* Whether a fact comes from a test in a loop's region that is no check. */
bool sr_is_inner_test(const sr_region *region, const sr_fact *fact, sr_test_kinds kinds);

/* Whether a one-bit node is fixed, and needs no load. */
bool sr_is_invariant_test(const sr_region *region, sr_id node);

/* The region's writers that may change what a load reads, as positions in `writers`. The list ends
 * at the first that is no store, or once it is longer than a guard could test. */
sr_ids sr_clobbers_of(sr_region *region, sr_id load);

/* Whether a block runs in each iteration of its own loop that goes round. */
bool sr_runs_each_iteration(const sr_graph *graph, sr_id block);

#endif
