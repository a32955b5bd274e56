/* Certificates: a function before and after its edits, with hints for `symrange verify`.
 *
 * One is begun just before the edits are applied, and sr_apply_edits finishes it. Each of these
 * returns null if the directory is empty or nothing is edited. docs/certificates.md has the format.
 */
#ifndef SR_CERTIFY_CERTIFICATE_H
#define SR_CERTIFY_CERTIFICATE_H

#include "transform/edit/edits.h"

/* For edits that this analysis proved. It may compute more, so it must decide nothing afterwards.
 */
sr_certificate *sr_certify_proved(const char *directory, sr_analysis *analysis,
                                  const sr_edits *edits);

/* A load whose values a scan has bounded, or a test whose outcome it has shown. */
typedef struct {
  sr_interval range;
  LLVMValueRef value;
} sr_scanned;

typedef SR_VECTOR(sr_scanned) sr_scanned_values;

/* For edits that were decided before blocks were copied, so that the hints must be found anew.
 * `kind` is what the edits are called. */
sr_certificate *sr_certify_afresh(const char *directory, const char *kind, LLVMValueRef function,
                                  const sr_edits *edits, sr_scanned_values scanned);

/* Notes that an instruction has been deleted, and another has taken its place. */
void sr_note_replacement(sr_certificate *own, LLVMValueRef deleted, LLVMValueRef replacement);

/* Compares the function with what it was, writes the file, and frees the certificate. */
void sr_finish_certificate(sr_certificate *own);

#endif
