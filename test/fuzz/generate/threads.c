/* Other threads: one that writes what was shared with it, and ones that run a helper. */
#include "generate/writer.h"

fz_operand fz_wait(fz_writer *writer) {
  return fz_let(writer, 64, "call i64 @$s()",
                FZ_PICK(writer, "wait_quietly", "wait_quietly", "wait_loudly"));
}

/* Only a global outlives every function that may wait. */
static void share_global(fz_writer *writer) {
  fz_variable variable = FZ_ANY(writer, writer->variables);
  if (variable.address.kind != FZ_GLOBAL || variable.is_thread_local) return;
  unsigned value = fz_below(&writer->random, 12);
  fz_emit(writer, "call void @share($t, i64 $d, i64 $d)", variable.address, value,
          fz_below(&writer->random, 3));
  fz_write(writer, variable, fz_pick_small(writer));
  fz_wait(writer);
  fz_edge_check(writer, fz_read(writer, variable), fz_pick(writer, writer->type));
}

void fz_thread_statement(fz_writer *writer) {
  if (writer->helpers.count && !writer->recursive && fz_percent(writer, 60)) {
    fz_helper helper = FZ_ANY(writer, writer->helpers);
    if (!helper.takes_array)
      fz_emit(writer, "call void @in_thread($t, $t)", helper.name, fz_pick(writer, 64));
  } else if (writer->variables.count && fz_percent(writer, 50)) {
    share_global(writer);
  } else {
    fz_wait(writer);
  }
}
