/* Decides which comparisons, branches, switch cases and overflow tests have a known outcome. */
#ifndef SR_TRANSFORM_FOLDING_FOLD_H
#define SR_TRANSFORM_FOLDING_FOLD_H

#include "analysis/prover/prover.h"
#include "transform/edit/edits.h"

/* How hard to try on each kind of goal. */
typedef struct {
  sr_effort checks, branches, values;
  const bool *only;        /* by node, the conditions to ask about; null for all */
  bool searches_defensive; /* such branches get a short search, whatever `branches` says */
  bool only_defensive;     /* other branches and values are not asked about */
  const bool *informed;    /* by node, if facts from other functions bear on it; may be null */
} sr_efforts;

void sr_plan_folds(sr_analysis *analysis, sr_efforts efforts, sr_edits *edits);

/* Adds a mark for each loop that the edits so far touch. */
void sr_plan_loop_marks(sr_analysis *analysis, sr_edits *edits);

#endif
