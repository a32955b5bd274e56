/* Decides what else the facts allow: flags, unsigned operations, and dropping idle ones. */
#ifndef SR_TRANSFORM_FOLDING_SIMPLIFY_H
#define SR_TRANSFORM_FOLDING_SIMPLIFY_H

#include "analysis/prover/prover.h"
#include "transform/edit/edits.h"

/* Leaves comparisons and overflow intrinsics to sr_plan_folds. */
void sr_plan_simplifications(sr_analysis *analysis, sr_effort effort, sr_edits *edits);

#endif
