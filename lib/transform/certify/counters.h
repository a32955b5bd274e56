/* Invariants in terms of a loop's counter that the analysis uses without stating them. */
#ifndef SR_CERTIFY_COUNTERS_H
#define SR_CERTIFY_COUNTERS_H

#include "analysis/prover/relations.h"
#include "transform/certify/hint_lines.h"

/* Writes the closed forms of a loop's needed phis, and the bounds that its exits put on the
 * counter. Returns whether each of those phis has a closed form. */
bool sr_write_closed_forms(const sr_hinter *hints, sr_id loop);

/* The phi whose shrinking gave a relation that bounds a loop's counter, or SR_NONE. */
sr_id sr_shrinking_phi(sr_analysis *analysis, const sr_relation *trips);
/* Writes how far that phi has shrunk by each iteration, which makes the bound inductive. */
void sr_write_shrinking(const sr_hinter *hints, const sr_relation *trips);

#endif
