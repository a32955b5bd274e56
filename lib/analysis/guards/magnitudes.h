/* Bounds on a region's inputs under which some of its checks cannot fail.
 *
 * The inputs are the values from before the region, its loads, and what its loop's phis are when a
 * block of iterations starts. Each is bounded by a number of bits, and intervals carry the bounds
 * forward to the checks. A search then finds the widest that work. */
#ifndef SR_ANALYSIS_MAGNITUDES_H
#define SR_ANALYSIS_MAGNITUDES_H

#include "analysis/guards/guard.h"

/* -2^bits <= node < 2^bits, or 0 <= node < 2^bits if it is read as unsigned. */
typedef struct {
  sr_id node;
  sr_reading reading;
  unsigned bits;
  bool avoids_least; /* it has all its bits, but is not the least value of its type */
  unsigned most;     /* with so many bits, the bound says nothing new and needs no test */
} sr_input;

static inline sr_interval sr_input_range(const sr_input *input, unsigned width) {
  sr_int edge = sr_pow2(input->bits);
  sr_int least = input->avoids_least ? 1 - edge : -edge;
  return sr_interval_between(width, input->reading, least, edge - 1);
}

typedef struct {
  sr_guard *guard;
  sr_region *region; /* the guard's */
  sr_int iterations; /* the most in one block; 1 for a run */
  SR_VECTOR(sr_input) inputs;
  SR_VECTOR(sr_literal) goals;
  SR_VECTOR(struct sr_step) steps; /* what the goals depend on, operands first */
  sr_map places;                   /* in `steps`, by node */
} sr_magnitudes;

/* Adds the parts of a check as goals, if they hold once each new input has `bits` bits at most.
 * Else leaves everything as it was. A run's goals are judged at once, and a loop's by
 * sr_widen_inputs. */
bool sr_add_check(sr_magnitudes *bounds, const sr_check *check, unsigned bits);

/* Gives all inputs the most bits with which the goals hold, the same for each as far as it needs
 * them. Returns that number, or 0 if it would be less than `least`. */
unsigned sr_widen_inputs(sr_magnitudes *bounds, unsigned least);

/* Then gives single inputs more, where that spares a test or gains much. */
void sr_widen_each_input(sr_magnitudes *bounds);

static inline bool sr_needs_test(const sr_input *input) {
  return input->bits < input->most || input->avoids_least;
}

#endif
