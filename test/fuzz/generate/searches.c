/* The library's searches, and checks on what they find. */
#include "generate/writer.h"

static void check_length(fz_writer *writer, fz_operand length, fz_operand bound) {
  fz_edge_check(writer, length, bound);
  length.small = true;
  fz_keep(writer, fz_convert(writer, length, writer->type));
}

static void search_for_byte(fz_writer *writer, fz_operand start, fz_operand bound) {
  const char *name = FZ_PICK(writer, "memchr", "memrchr");
  fz_operand byte =
      fz_percent(writer, 50) ? fz_number(32, fz_below(&writer->random, 3)) : fz_pick(writer, 32);
  fz_operand found =
      fz_let(writer, FZ_POINTER, "call ptr @$s($t, $t, $t)", name, start, byte, bound);
  fz_operand end = fz_let(writer, FZ_POINTER, "getelementptr i8, $t, $t", start, bound);
  fz_operand is_found = fz_let(writer, 1, "icmp ne $t, null", found);
  fz_scope scope = fz_enter(writer);
  fz_label done = fz_new_label(writer);
  if (fz_percent(writer, 70))
    fz_continue_if(writer, is_found, done);
  else
    found = fz_let(writer, FZ_POINTER, "select $t, $t, $t", is_found, found, end);
  if (fz_percent(writer, 40)) fz_edge_check(writer, found, fz_percent(writer, 70) ? end : start);
  fz_operand to = fz_let(writer, 64, "ptrtoint $t to i64", found);
  fz_operand from = fz_let(writer, 64, "ptrtoint $t to i64", start);
  check_length(writer, fz_let(writer, 64, "sub $t, $v", to, from), bound);
  fz_leave(writer, scope);
  fz_fall_into(writer, done);
}

void fz_library_search(fz_writer *writer) {
  if (!writer->arrays.count) fz_declare_local_array(writer);
  fz_operand start = FZ_ANY(writer, writer->arrays).base;
  fz_operand bound = fz_convert(writer, fz_pick_small(writer), 64);
  if (fz_percent(writer, 60))
    search_for_byte(writer, start, bound);
  else
    check_length(writer, fz_let(writer, 64, "call i64 @strnlen($t, $t)", start, bound), bound);
}
