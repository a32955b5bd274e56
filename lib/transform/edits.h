/* Edits that are decided while the analysis is valid, and applied together afterwards. */
#ifndef SR_TRANSFORM_EDITS_H
#define SR_TRANSFORM_EDITS_H

#include "analysis/analysis.h"

typedef enum {
  SR_EDIT_OPERAND,     /* operand `index` of `target` becomes the constant `value` */
  SR_EDIT_CONSTANT,    /* `target` becomes the constant `value` */
  SR_EDIT_FORWARD,     /* `target` becomes its operand `index` */
  SR_EDIT_FLAGS,       /* `target` gains the flags `index` */
  SR_EDIT_UNSIGNED,    /* an sdiv, srem, ashr or sext becomes its unsigned twin */
  SR_EDIT_NO_OVERFLOW, /* an overflow intrinsic becomes arithmetic with a flag */
  SR_EDIT_EASED,       /* mark the loop that the terminator closes, for LLVM to look at again */
  SR_EDIT_DEAD_CASE,   /* the switch `target` loses successor `index`; list these in rising order */
} sr_edit_kind;

typedef struct {
  sr_edit_kind kind;
  unsigned index;
  LLVMValueRef target, value;
} sr_edit;

typedef SR_VECTOR(sr_edit) sr_edits;

/* Applies them, and removes the code that they leave dead. An instruction may be replaced by one
 * edit at most. Returns whether there were any. */
bool sr_apply_edits(LLVMValueRef function, const sr_edits *edits);

#endif
