/* Other threads: one that writes what was shared with it, and ones that run a function. */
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

static fz_operand declare_field(fz_writer *writer) {
  fz_operand name = fz_name(writer, FZ_GLOBAL, FZ_POINTER);
  fz_print(writer, &writer->globals, "$v = internal $s global i64 0\n", name,
           FZ_PICK(writer, "thread_local", ""));
  return name;
}

/* Its second argument says whether it starts anew with the first as the limit, or takes a step. */
void fz_write_keeper(fz_writer *writer) {
  fz_operand position = declare_field(writer), limit = declare_field(writer);
  fz_operand size = fz_name(writer, FZ_LOCAL, 64), choice = fz_name(writer, FZ_LOCAL, 64);
  fz_label step = fz_new_label(writer), done = fz_new_label(writer);
  writer->keeper = fz_name(writer, FZ_GLOBAL, FZ_POINTER);
  fz_begin_function(writer, 0);
  fz_print(writer, &writer->module, "define internal void $v(i64 noundef $v, i64 noundef $v",
           writer->keeper, size, choice);
  fz_continue_if(writer, fz_let(writer, 1, "trunc $t to i1", choice), step);
  fz_emit(writer, "store $t, $t", size, limit);
  fz_emit(writer, "store $t, $t", fz_percent(writer, 50) ? size : fz_number(64, 0), position);
  fz_emit(writer, "br $b", done);
  fz_start(writer, step);
  fz_operand now = fz_let(writer, 64, "load i64, $t, !noundef !{}", position);
  fz_operand end = fz_let(writer, 64, "load i64, $t, !noundef !{}", limit);
  fz_check(writer, fz_compare(writer, "ule", now, end), true, now);
  fz_continue_if(writer, fz_compare(writer, FZ_PICK(writer, "ult", "ult", "ne", "ule"), now, end),
                 done);
  fz_emit(writer, "store $t, $t", fz_let(writer, 64, "add $t, 1", now), position);
  fz_fall_into(writer, done);
  fz_emit(writer, "ret void");
  fz_end_function(writer, "noinline");
}

static void use_keeper(fz_writer *writer) {
  for (unsigned count = 1 + fz_below(&writer->random, 3); count; count--) {
    fz_operand size = fz_convert(writer, fz_pick_small(writer), 64);
    if (fz_percent(writer, 50))
      fz_emit(writer, "call void @in_thread($t, $t)", writer->keeper, size);
    else
      fz_emit(writer, "call void $v($t, $t)", writer->keeper, size, fz_pick(writer, 64));
  }
}

void fz_thread_statement(fz_writer *writer) {
  if (fz_percent(writer, 35)) {
    use_keeper(writer);
  } else if (writer->helpers.count && !writer->recursive && fz_percent(writer, 60)) {
    fz_helper helper = FZ_ANY(writer, writer->helpers);
    if (!helper.takes_array)
      fz_emit(writer, "call void @in_thread($t, $t)", helper.name, fz_pick(writer, 64));
  } else if (writer->variables.count && fz_percent(writer, 50)) {
    share_global(writer);
  } else {
    fz_wait(writer);
  }
}
