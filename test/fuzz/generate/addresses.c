/* The sanitizer's checks on pointers, in LLVM's forms and near them. The pointers are made from
 * numbers and never read through, so they can lie at the ends and the middle of the address space.
 */
#include "generate/writer.h"

static fz_operand bits_of(fz_writer *writer, fz_operand pointer) {
  return fz_let(writer, 64, "ptrtoint $t to i64", pointer);
}

static fz_operand new_pointer(fz_writer *writer) {
  static const int64_t places[] = {0, 64, 256, 1 << 20, 1 << 20, INT64_MAX - 31, INT64_MIN, -256};
  fz_operand step = fz_let(writer, 64, "shl $t, $d", fz_convert(writer, fz_pick_small(writer), 64),
                           fz_percent(writer, 85) ? 3U : 0U);
  fz_operand place = fz_number(64, FZ_ONE_OF(&writer->random, places));
  return fz_let(writer, FZ_POINTER, "inttoptr $t to ptr",
                fz_let(writer, 64, "add $t, $v", step, place));
}

static fz_operand new_index(fz_writer *writer, bool is_signed) {
  if (fz_percent(writer, 25)) return fz_number(64, fz_between(&writer->random, -2 * is_signed, 4));
  fz_operand value = fz_percent(writer, 50) ? fz_pick_small(writer) : fz_pick(writer, writer->type);
  if (value.type < 64)
    value = fz_let(writer, 64, "$s $t to i64", is_signed ? "sext" : "zext", value);
  value = fz_convert(writer, value, 64);
  if (fz_percent(writer, 85)) return value;
  return fz_let(writer, 64, "shl $t, $d", value, 54 + fz_below(&writer->random, 8));
}

/* The usual one, most of the time. */
static const char *usually(fz_writer *writer, const char *usual, const char *other) {
  return fz_percent(writer, 92) ? usual : other;
}

static fz_operand both(fz_writer *writer, fz_operand a, fz_operand b) {
  if (fz_percent(writer, 15)) return fz_let(writer, 1, "select $t, $t, i1 false", a, b);
  return fz_let(writer, 1, "$s $t, $v", usually(writer, "and", "or"), a, b);
}

static void check_access(fz_writer *writer, fz_operand base, fz_operand pointer) {
  fz_operand bits = bits_of(writer, pointer);
  fz_operand low = fz_let(writer, 64, "and $t, $s", bits, FZ_PICK(writer, "0", "1", "3", "7", "6"));
  fz_operand valid = fz_let(writer, 1, "icmp ne $t, null", fz_percent(writer, 70) ? base : pointer);
  fz_check(writer, both(writer, valid, fz_let(writer, 1, "icmp eq $t, 0", low)), true, bits);
}

static fz_operand checked_step(fz_writer *writer, fz_operand pointer, fz_operand index,
                               bool is_signed) {
  unsigned shift = fz_below(&writer->random, 4);
  bool subtracts = is_signed && fz_percent(writer, 20);
  fz_operand base = bits_of(writer, pointer);
  fz_operand offset = fz_let(writer, 64, "shl $s $t, $d",
                             is_signed ? usually(writer, "nsw", "") : "", index, shift);
  fz_operand sum = fz_let(writer, 64, "$s $t, $v", subtracts ? "sub" : "add", base, offset);
  fz_operand way = fz_let(writer, 1, "icmp $s $t, $v", usually(writer, "uge", "ugt"), sum, base);
  if (is_signed) {
    const char *order = subtracts ? usually(writer, "sgt", "sge") : usually(writer, "slt", "sle");
    fz_operand falls = fz_let(writer, 1, "icmp $s $t, $s", order, index, usually(writer, "0", "1"));
    way = fz_let(writer, 1, "xor $t, $v", falls, way);
  } else if (fz_percent(writer, 25)) {
    way = fz_let(writer, 1, "icmp $s $t, $v", usually(writer, "ule", "ult"), offset,
                 fz_let(writer, 64, "xor $t, -1", base));
  }
  fz_operand valid = fz_let(writer, 1, "icmp ne $t, null", pointer);
  fz_operand zero = fz_let(writer, 1, "icmp eq $t, $s", sum, usually(writer, "0", "8"));
  fz_check(writer, both(writer, fz_let(writer, 1, "xor $t, $v", valid, zero), way), true, sum);
  if (subtracts) index = fz_let(writer, 64, "sub i64 0, $v", index);
  fz_operand next =
      fz_let(writer, FZ_POINTER, "getelementptr i$d, $t, $t", 8U << shift, pointer, index);
  if (fz_percent(writer, 60)) check_access(writer, pointer, next);
  if (fz_percent(writer, 50)) fz_observe_value(writer, bits_of(writer, next));
  return next;
}

static fz_operand any_step(fz_writer *writer, fz_operand pointer) {
  bool is_signed = fz_percent(writer, 50);
  return checked_step(writer, pointer, new_index(writer, is_signed), is_signed);
}

/* A loop that indexes from a pointer, or moves it, or both. */
static fz_operand walk(fz_writer *writer, fz_operand start) {
  fz_label before = fz_new_label(writer), header = fz_new_label(writer);
  fz_label latch = fz_new_label(writer);
  fz_operand trips = fz_convert(writer, fz_pick_small(writer), 64);
  fz_operand moved = fz_name(writer, FZ_LOCAL, FZ_POINTER), count = fz_name(writer, FZ_LOCAL, 64);
  bool is_signed = fz_percent(writer, 50);
  fz_operand stride = new_index(writer, is_signed);
  trips = fz_let(writer, 64, "and $t, 15", trips);
  fz_fall_into(writer, before);
  fz_fall_into(writer, header);
  fz_operand at =
      fz_let(writer, FZ_POINTER, "phi ptr [$v, %b$d], [$v, %b$d]", start, before, moved, latch);
  fz_operand done = fz_let(writer, 64, "phi i64 [0, %b$d], [$v, %b$d]", before, count, latch);
  if (fz_percent(writer, 60)) checked_step(writer, start, done, fz_percent(writer, 50));
  fz_operand next = fz_percent(writer, 70) ? checked_step(writer, at, stride, is_signed) : at;
  if (fz_percent(writer, 20)) fz_statements(writer, 1);
  fz_fall_into(writer, latch);
  fz_emit(writer, "$v = getelementptr i8, $t, i64 0\n$v = add $t, 1", moved, next, count, done);
  fz_continue_if(writer, fz_let(writer, 1, "icmp uge $t, $v", done, trips), header);
  return next;
}

void fz_address_statement(fz_writer *writer) {
  fz_operand pointer = new_pointer(writer);
  if (fz_percent(writer, 40)) check_access(writer, pointer, pointer);
  for (unsigned steps = 1 + fz_below(&writer->random, 3); steps; steps--) {
    fz_operand next = fz_percent(writer, 35) ? walk(writer, pointer) : any_step(writer, pointer);
    if (fz_percent(writer, 40)) pointer = next;
    if (fz_percent(writer, 30)) fz_statements(writer, 1);
  }
}
