/* How a loop's phis change in one iteration, path by path. Like all expansions, a guess. */
#ifndef SR_ANALYSIS_STEPS_H
#define SR_ANALYSIS_STEPS_H

#include "analysis/prover/expand.h"

enum {
  /* A step of more bits than this is no bound at all: it is what any 32-bit value could be. */
  SR_MAX_STEP_BITS = 31,
  /* Paths through a loop's body that candidates are guessed from. Each select may double them. */
  SR_MAX_PATHS = 12,
};

/* The next values of one or two phis along each path, in terms of the present ones. Values from
 * before the loop are symbols. */
typedef struct {
  sr_poly next[SR_MAX_PATHS][2];
  unsigned count;
  sr_ids tests; /* the conditions of the selects on the way */
} sr_paths;

/* `phis` are symbols of phis in the loop's header; the second may be SR_NONE. Allocates in the
 * scratch arena. */
void sr_trace_paths(sr_analysis *analysis, sr_id loop, const sr_id phis[2], sr_paths *paths);

/* If `p` mentions a min or max that the loop computes, gives it with each operand in that place. */
bool sr_split_extremum(sr_analysis *analysis, sr_id loop, sr_poly p, sr_poly arms[2]);

/* Whether a known polynomial, without counters, has its value before the loop is entered. */
bool sr_is_fixed_in(const sr_graph *graph, sr_id loop, sr_poly p);

typedef struct {
  sr_analysis *analysis;
  sr_id loop;
} sr_loop_view;

/* An sr_symbol_limits whose context is an sr_loop_view. */
sr_limits sr_limits_in_loop(void *context, sr_id symbol);

/* Whether a step is small enough, for a value of this width, to bound it for some iterations. */
static inline bool sr_is_modest_step(sr_int step, unsigned width) {
  return sr_abs(step) < sr_pow2((unsigned)sr_min(SR_MAX_STEP_BITS, width - width / 4));
}

/* A phi's symbol in a reading. Both readings of a phi that is never negative share one. */
sr_id sr_phi_symbol(sr_analysis *analysis, sr_id phi, sr_reading reading);

#endif
