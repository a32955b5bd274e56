/* Edits that are decided while the analysis is valid, and applied together afterwards. */
#ifndef SR_TRANSFORM_EDIT_EDITS_H
#define SR_TRANSFORM_EDIT_EDITS_H

#include "analysis/analysis.h"

typedef enum {
  SR_EDIT_OPERAND,     /* operand `index` of `target` becomes the constant `value` */
  SR_EDIT_CONSTANT,    /* `target` becomes `value`: a constant, or what a guard has loaded */
  SR_EDIT_FORWARD,     /* `target` becomes its operand `index` */
  SR_EDIT_FLAGS,       /* `target` gains `flags` */
  SR_EDIT_UNSIGNED,    /* an sdiv, srem, ashr or sext becomes its unsigned twin */
  SR_EDIT_NO_OVERFLOW, /* an overflow intrinsic becomes arithmetic, with nsw or nuw if `may_flag` */
  SR_EDIT_PLAIN_CALL,  /* a fortified call becomes the plain one, without its argument `index` */
  SR_EDIT_REVISIT,     /* mark a latch for LLVM to look at again, as the latch `value` if any */
  SR_EDIT_DEAD_CASE, /* the switch `target` loses successor `index`; list these together, rising */
} sr_edit_kind;

typedef struct {
  sr_edit_kind kind;
  unsigned index;
  LLVMValueRef target, value;
  unsigned flags;
  bool may_flag;
} sr_edit;

typedef SR_VECTOR(sr_edit) sr_edits;

static inline sr_edit sr_operand_edit(LLVMValueRef user, unsigned index, LLVMValueRef constant) {
  return (sr_edit){.kind = SR_EDIT_OPERAND, .index = index, .target = user, .value = constant};
}

/* The edit that gives a comparison its proved outcome, or clears the bit of an overflow intrinsic.
 */
sr_edit sr_outcome_edit(sr_analysis *analysis, sr_id test, bool truth);

typedef struct sr_certificate sr_certificate;

/* Applies them, and removes the code that they leave dead. An instruction may be replaced by one
 * edit at most. Returns whether there were any. `certificate` is what certify/certificate.h has
 * begun for these edits, and is finished here. */
bool sr_apply_edits(LLVMValueRef function, const sr_edits *edits, sr_certificate *certificate);

#endif
