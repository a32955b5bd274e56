/* What a proof rests on, in words: the tests, invariants and ranges that it used. The definitions
 * of the values go without saying. */
#ifndef SR_REPORT_PROOFS_H
#define SR_REPORT_PROOFS_H

#include "analysis/prover/prover.h"

/* The premises of a proof of `goal`, which may be null. It asks the analysis nothing new, so that
 * remarks cannot change what is proved later. */
const char *sr_proof_text(sr_analysis *analysis, const sr_goal *goal, const sr_proof *proof);

/* The same for a proof that a fortified call fits. */
const char *sr_fit_proof_text(sr_analysis *analysis, const sr_fortified *call,
                              const sr_proof *proof);

#endif
