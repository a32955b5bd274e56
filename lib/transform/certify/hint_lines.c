#include "transform/certify/hint_lines.h"

static const char *block_name(const sr_hinter *hints, sr_id block) {
  return sr_spell_value(hints->labels,
                        LLVMBasicBlockAsValue(hints->analysis->graph->blocks[block].ref));
}

void sr_write_omission(const sr_hinter *hints, sr_id header, const char *what) {
  sr_text_add(hints->out, SR_JOIN(hints->labels->arena, "omitted ", block_name(hints, header),
                                  " \"", what, "\"\n"));
}

void sr_write_invariant(const sr_hinter *hints, sr_id header, const char *formula) {
  if (!formula)
    sr_write_omission(hints, header, "an invariant that the notation cannot express");
  else
    sr_text_add(hints->out, SR_JOIN(hints->labels->arena, "invariant ", block_name(hints, header),
                                    " ", formula, "\n"));
}

void sr_write_assumption(const sr_hinter *hints, LLVMValueRef anchor, const char *what,
                         const char *formula) {
  const char *name = anchor ? sr_spell_value(hints->labels, anchor) : NULL;
  if (name && formula)
    sr_text_add(hints->out,
                SR_JOIN(hints->labels->arena, "assume ", name, " \"", what, "\" ", formula, "\n"));
}
