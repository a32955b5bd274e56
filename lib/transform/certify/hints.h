/* What a certificate says besides the IR: the invariants that its proofs used, for the verifier to
 * prove again, and the facts from outside the function, which it can only list. */
#ifndef SR_CERTIFY_HINTS_H
#define SR_CERTIFY_HINTS_H

#include "transform/certify/notation.h"
#include "transform/edit/edits.h"

typedef struct {
  sr_analysis *analysis;
  sr_labels *labels;
  sr_text *out;
  bool *is_needed; /* by node: the edits' proofs may rest on what is known of it */
  bool is_afresh;  /* the analysis is not the one that decided the edits */
} sr_hinter;

/* Sets `is_needed`. */
void sr_find_needed(sr_hinter *hints, const sr_edits *edits);
/* Writes what the analysis knows of the needed nodes, and the relations that its proofs used. */
void sr_write_hints(const sr_hinter *hints);

/* A guard tests one of its loads on behalf of all that read the same place. Writes that `early`
 * equals each load before it that has its address. */
void sr_write_reloads(const sr_hinter *hints, LLVMValueRef early);

static inline sr_speller sr_speller_at(const sr_hinter *hints, sr_id header) {
  return (sr_speller){hints->labels, hints->analysis->graph, header};
}

/* A formula that is null was beyond the notation, and is noted as omitted. */
void sr_write_invariant(const sr_hinter *hints, sr_id header, const char *formula);
/* Admits that a proof knew more of a loop than the hints say. */
void sr_write_omission(const sr_hinter *hints, sr_id header, const char *what);
/* A fact that holds once `anchor` has been computed. */
void sr_write_assumption(const sr_hinter *hints, LLVMValueRef anchor, const char *what,
                         const char *formula);

#endif
