/* What one iteration of a kernel does with its elements. */
#include "generate/kernel.h"

fz_operand fz_resize(fz_writer *writer, fz_operand value, fz_type type, bool is_signed) {
  if (value.type == type) return value;
  const char *extension = is_signed ? "sext" : "zext";
  return fz_let(writer, type, "$s $t to $y", value.type > type ? "trunc" : extension, value, type);
}

static fz_operand fit(fz_writer *writer, fz_operand value, fz_type type) {
  return fz_resize(writer, value, type, writer->taste.is_signed);
}

fz_operand fz_record_data(fz_writer *writer, fz_operand record) {
  return fz_let(writer, FZ_POINTER, "getelementptr inbounds i8, $t, i64 8", record);
}

static fz_operand checked_element(fz_writer *writer, fz_sequence *sequence, fz_operand index) {
  fz_operand data = sequence->address, length = sequence->length;
  sequence->is_used = true;
  if (sequence->has_record) length = fz_let(writer, length.type, "load $y, $t", length.type, data);
  if (sequence->is_checked) {
    bool passes = fz_percent(writer, 70);
    fz_check(writer, fz_compare(writer, passes ? "ult" : "uge", index, length), passes, index);
  }
  if (sequence->has_record)
    data = fz_let(writer, FZ_POINTER, "load ptr, $t", fz_record_data(writer, data));
  const char *flags = FZ_PICK(writer, "inbounds", "inbounds", "inbounds nuw", "");
  return fz_let(writer, FZ_POINTER, "getelementptr $s $y, $t, $t", flags, sequence->element, data,
                fz_resize(writer, index, 64, false));
}

static fz_operand plus(fz_writer *writer, fz_operand index, fz_operand term) {
  if (term.kind == FZ_NUMBER && !term.number) return index;
  return fz_let(writer, index.type, "add $s $t, $v", FZ_PICK(writer, "", "nsw", "nuw nsw"), index,
                term);
}

fz_operand fz_reach(fz_writer *writer, const fz_iteration *now, fz_role role) {
  fz_sequence *sequence = &now->kernel->sequences[role];
  fz_operand index = now->counter;
  if (sequence->stride > 1)
    index = fz_let(writer, index.type, "mul $s $t, $d", FZ_PICK(writer, "", "nuw nsw"), index,
                   sequence->stride);
  index = plus(writer, index, fz_number(index.type, sequence->offset));
  if (role == FZ_INPUT) index = plus(writer, index, now->row);
  if (now->kernel->is_downward && sequence->is_checked)
    index = fz_let(writer, index.type, "sub $t, $v", index, now->kernel->scalars[FZ_LAG]);
  return checked_element(writer, sequence, index);
}

static fz_operand load(fz_writer *writer, fz_type type, fz_operand address) {
  fz_operand element = fz_let(writer, type, "load $y, $t$s", type, address,
                              fz_percent(writer, 30) ? ", !noundef !{}" : "");
  return fit(writer, element, writer->type);
}

fz_operand fz_fetch(fz_writer *writer, const fz_iteration *now, fz_role role) {
  return load(writer, now->kernel->sequences[role].element, fz_reach(writer, now, role));
}

/* By an overflow pair, or by the comparisons that LLVM and rustc make of unsigned ones. */
static fz_operand checked(fz_writer *writer, const char *op, fz_operand a, fz_operand b) {
  if (writer->taste.is_signed || *op == 'm' || fz_percent(writer, 50))
    return fz_check_pair(writer, fz_overflow_pair(writer, op, a, b));
  if (*op == 's') {
    fz_check(writer, fz_compare(writer, "ult", a, b), false, a);
    return fz_let(writer, a.type, "sub nuw $t, $v", a, b);
  }
  fz_operand sum = fz_let(writer, a.type, "add $t, $v", a, b);
  fz_check(writer, fz_compare(writer, "ult", sum, a), false, b);
  return sum;
}

fz_operand fz_combine(fz_writer *writer, const fz_iteration *now, const char *op,
                      fz_operand value) {
  return checked(writer, op, value, fz_fetch(writer, now, FZ_OTHER));
}

static fz_operand second_operand(fz_writer *writer, const fz_iteration *now, fz_operand first) {
  switch (fz_below(&writer->random, 10)) {
  case 0: return first;
  case 1: return fz_resize(writer, now->counter, first.type, false);
  case 2:
  case 3: return fz_constant(writer, first.type);
  case 4:
  case 5: return now->kernel->scalars[FZ_FACTOR];
  default: return fz_fetch(writer, now, FZ_OTHER);
  }
}

static fz_operand checked_shift(fz_writer *writer, const fz_iteration *now, fz_operand value) {
  fz_operand by = fz_number(value.type, 1 + fz_below(&writer->random, value.type / 2));
  if (fz_percent(writer, 35)) {
    by = fz_fetch(writer, now, FZ_OTHER);
    fz_check(writer, fz_compare(writer, "ult", by, fz_number(by.type, by.type)), true, by);
  }
  const char *right = writer->taste.is_signed ? "ashr" : "lshr";
  if (fz_percent(writer, 30)) return fz_let(writer, value.type, "$s $t, $v", right, value, by);
  fz_operand moved = fz_let(writer, value.type, "shl $t, $v", value, by);
  fz_operand back = fz_let(writer, value.type, "$s $t, $v", right, moved, by);
  fz_check(writer, fz_compare(writer, "eq", back, value), true, value);
  return moved;
}

static fz_operand checked_narrowing(fz_writer *writer, fz_operand value, fz_type type) {
  fz_operand narrow = fit(writer, value, type), fits;
  if (type >= value.type) return narrow;
  if (fz_percent(writer, 40)) {
    fits = fz_compare(writer, "eq", fit(writer, narrow, value.type), value);
  } else {
    int64_t size = INT64_C(1) << type;
    fz_operand biased = value;
    if (writer->taste.is_signed)
      biased = fz_let(writer, value.type, "add $t, $v", value, fz_number(value.type, size / 2));
    fits = fz_compare(writer, "ult", biased, fz_number(value.type, size));
  }
  fz_check(writer, fits, true, value);
  return narrow;
}

static fz_operand looked_up(fz_writer *writer, const fz_iteration *now, fz_operand value) {
  fz_sequence *table = &now->kernel->sequences[FZ_TABLE];
  fz_operand index = fit(writer, value, now->kernel->index);
  return load(writer, table->element, checked_element(writer, table, index));
}

static fz_operand magnitude(fz_writer *writer, fz_operand value) {
  fz_type type = value.type;
  fz_operand least = fz_number(type, INT64_MIN >> (64 - type));
  fz_check(writer, fz_compare(writer, "eq", value, least), false, value);
  return fz_let(writer, type, "call $y @llvm.abs.$y($t, i1 true)", type, type, value);
}

fz_operand fz_transform(fz_writer *writer, const fz_iteration *now, fz_operand value) {
  switch (fz_below(&writer->random, 14)) {
  case 0:
  case 1: return checked_shift(writer, now, value);
  case 2: return fit(writer, checked_narrowing(writer, value, value.type / 2), value.type);
  case 3:
  case 4: return looked_up(writer, now, value);
  case 5: return magnitude(writer, value);
  default: break;
  }
  const char *op = FZ_PICK(writer, "add", "add", "sub", "mul", "mul");
  fz_operand other = second_operand(writer, now, value);
  return fz_percent(writer, 20) ? checked(writer, op, other, value)
                                : checked(writer, op, value, other);
}

void fz_store_element(fz_writer *writer, const fz_iteration *now, fz_operand value) {
  fz_role role = fz_percent(writer, 30) ? FZ_INPUT : FZ_OUTPUT;
  fz_type type = now->kernel->sequences[role].element;
  value =
      fz_percent(writer, 60) ? checked_narrowing(writer, value, type) : fit(writer, value, type);
  fz_emit(writer, "store $t, $t", value, fz_reach(writer, now, role));
}

void fz_accumulate(fz_writer *writer, const fz_iteration *now, fz_operand value) {
  fz_label skip = fz_percent(writer, 12) ? fz_new_label(writer) : 0;
  if (skip) fz_continue_if(writer, fz_order(writer, "gt", value, fz_number_in(writer, 0, 3)), skip);
  fz_operand sum = fz_read(writer, now->sum), term = fit(writer, value, sum.type);
  if (now->kernel->family != FZ_VALUES && fz_percent(writer, 60))
    sum = fz_let(writer, sum.type, "add $t, $v", sum, term);
  else
    sum = checked(writer, fz_percent(writer, 85) ? "add" : "sub", sum, term);
  fz_write(writer, now->sum, sum);
  if (fz_percent(writer, 10)) fz_store_element(writer, now, sum);
  if (skip) fz_fall_into(writer, skip);
}

static void take_extreme(fz_writer *writer, const fz_iteration *now, fz_operand value) {
  fz_operand best = fz_read(writer, now->extreme);
  fz_type type = best.type;
  if (fz_percent(writer, 30)) {
    fz_operand is_better = fz_order(writer, FZ_PICK(writer, "lt", "gt"), value, best);
    best = fz_let(writer, type, "select $t, $t, $t", is_better, value, best);
  } else {
    best = fz_let(writer, type, "call $y @llvm.$s$s.$y($t, $t)", type,
                  writer->taste.is_signed ? "s" : "u", FZ_PICK(writer, "min", "max"), type, best,
                  value);
  }
  fz_write(writer, now->extreme, best);
}

void fz_consume(fz_writer *writer, const fz_iteration *now, fz_operand value) {
  unsigned roll = fz_below(&writer->random, 100);
  if (roll < (writer->taste.style == FZ_TRAPS ? 60 : 40))
    fz_store_element(writer, now, value);
  else if (roll < 88)
    fz_accumulate(writer, now, value);
  else
    take_extreme(writer, now, value);
}
