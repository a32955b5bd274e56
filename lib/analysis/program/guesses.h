/* Guesses at what holds across calls. Nothing here needs to be right: claims.c checks each one. */
#ifndef SR_ANALYSIS_GUESSES_H
#define SR_ANALYSIS_GUESSES_H

#include "analysis/program/program.h"

/* poly >= 0, unless a value in it is poison. Its symbols are made from *slots*, not from nodes: a
 * function's parameters, its result and then its inputs, or the two locations of an invariant. */
typedef struct {
  sr_poly poly;
  sr_poly unless; /* if it has terms, the claim is only that one of the two is >= 0 */
  unsigned slack; /* if it fails, try again with up to this much added, one at a time */
  bool holds;
} sr_claim;

typedef SR_VECTOR(sr_claim) sr_claims;

/* What a slot of the callee stands for at a direct call, or null. */
LLVMValueRef sr_value_at_call(sr_program *program, LLVMValueRef call, sr_id slot);

/* Adds claims over the parameters that would help to prove the unit's checks. */
void sr_guess_from_checks(sr_program *program, sr_unit *unit, sr_claims *claims);
/* Adds a claim over the caller's parameters that would help to prove `needed` at a call. */
void sr_guess_from_call(sr_program *program, LLVMValueRef call, const sr_claim *needed,
                        sr_claims *claims);

/* Adds claims about a function's result, and the claims about its parameters that they may need.
 * `usual` is the reading in which the result is used. */
void sr_guess_results(sr_program *program, sr_unit *unit, sr_reading usual, sr_claims *assumptions,
                      sr_claims *results);

/* Adds claims over two slots, if a test compares two loads, which go to `loads`. */
void sr_guess_from_loads(sr_program *program, sr_unit *unit, sr_id test, LLVMValueRef loads[2],
                         sr_claims *claims);

#endif
