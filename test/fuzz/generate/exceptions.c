/* Calls that may unwind, and the landing pads that they unwind to. */
#include "generate/writer.h"

const char *fz_call_opcode(const fz_writer *writer) {
  return writer->on_unwind ? "invoke" : "call";
}

void fz_finish_call(fz_writer *writer) {
  if (!writer->on_unwind) return;
  fz_label next = fz_new_label(writer);
  fz_emit(writer, "to $b unwind $b", next, writer->on_unwind);
  fz_start(writer, next);
}

void fz_may_throw(fz_writer *writer) {
  fz_emit(writer, "$s void @may_throw($t)", fz_call_opcode(writer), fz_pick(writer, 64));
  fz_finish_call(writer);
}

fz_try_block fz_open_try(fz_writer *writer) {
  fz_try_block block = {fz_enter(writer), writer->on_unwind};
  if (writer->taste.exceptions) writer->on_unwind = fz_new_label(writer);
  return block;
}

/* Each variable that the pad reads becomes a phi over all the calls that unwind to it. */
void fz_close_try(fz_writer *writer, fz_try_block block) {
  fz_label pad = writer->on_unwind, done = fz_new_label(writer);
  fz_leave(writer, block.scope);
  writer->on_unwind = block.outer;
  if (!pad) return;
  bool catches = fz_percent(writer, 40);
  fz_emit(writer, "br $b", done);
  fz_start(writer, pad);
  fz_operand exception = fz_let(writer, FZ_POINTER, "landingpad {ptr, i32} $s",
                                catches ? "catch ptr null" : "cleanup");
  for (uint32_t i = 0; i < writer->variables.count; i++)
    if (fz_percent(writer, 60)) fz_observe_value(writer, fz_read(writer, writer->variables.at[i]));
  if (fz_percent(writer, 40)) fz_check_something(writer);
  if (catches)
    fz_emit(writer, "br $b", done);
  else
    fz_emit(writer, "resume {ptr, i32} $v", exception);
  fz_start(writer, done);
}

void fz_try_statement(fz_writer *writer) {
  fz_variable progress = fz_new_variable(writer, fz_pick_or_constant(writer, writer->type), false);
  fz_try_block block = fz_open_try(writer);
  if (fz_percent(writer, 50)) fz_may_throw(writer);
  fz_write(writer, progress, fz_expression(writer));
  fz_statements(writer, 3);
  if (fz_percent(writer, 50)) fz_may_throw(writer);
  fz_close_try(writer, block);
}
