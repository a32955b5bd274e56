/* Fortified calls, behind a test that is just enough for them, or just too little. */
#include "generate/writer.h"

void fz_fortified_call(fz_writer *writer) {
  fz_operand length = fz_pick(writer, writer->type);
  fz_operand size = fz_pick_or_constant(writer, writer->type);
  fz_scope scope = fz_enter(writer);
  fz_label done = fz_new_label(writer);
  if (fz_percent(writer, 80)) {
    const char *relation = FZ_PICK(writer, "ult", "ule", "ule", "sle");
    fz_continue_if(writer, fz_compare(writer, relation, length, size), done);
  }
  if (fz_percent(writer, 40))
    length = fz_binary(writer, "add", length, fz_number_in(writer, -1, 2));
  if (fz_percent(writer, 20)) size = fz_binary(writer, "sub", size, fz_pick_small(writer));
  length = fz_convert(writer, length, 64);
  size = fz_convert(writer, size, 64);
  /* So that the plain function is no new symbol. */
  fz_emit(writer, "call void @explicit_bzero(ptr null, i64 0)");
  fz_emit(writer, "call void @__explicit_bzero_chk(ptr null, $t, $t)", length, size);
  fz_leave(writer, scope);
  fz_fall_into(writer, done);
}
