/* The three kinds of line that hold a certificate's hints: `invariant`, `omitted` and `assume`. */
#ifndef SR_TRANSFORM_CERTIFY_HINT_LINES_H
#define SR_TRANSFORM_CERTIFY_HINT_LINES_H

#include "transform/certify/notation.h"

typedef struct {
  sr_analysis *analysis;
  sr_labels *labels;
  sr_text *out;
  bool *is_needed; /* by node: the edits' proofs may rest on what is known of it */
  bool is_afresh;  /* the analysis is not the one that decided the edits */
} sr_hinter;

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
