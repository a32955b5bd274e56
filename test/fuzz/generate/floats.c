/* Excursions from integers through floating point and back. */
#include "generate/writer.h"

#include <math.h>

static const char *suffix(fz_type type) { return type == FZ_FLOAT ? "f32" : "f64"; }

static fz_operand constant(fz_writer *writer, fz_type type) {
  static const double usual[] = {0, 1, 2, 3, 0.5, 0.1, 1.0 / 3, 7.5, 15, 255, 256};
  static const double extreme[] = {0, 0x1p24, 0x1p31, 0x1p63, 3e38, 1e-45, 1e308, INFINITY, NAN};
  double number = fz_percent(writer, 80) ? FZ_ONE_OF(&writer->random, usual)
                                         : FZ_ONE_OF(&writer->random, extreme);
  if (fz_percent(writer, 25)) number = -number;
  if (type == FZ_FLOAT) number = (float)number;
  fz_operand value = {.kind = FZ_NUMBER, .type = type};
  memcpy(&value.number, &number, sizeof number);
  return value;
}

static fz_operand from_integer(fz_writer *writer, fz_type type) {
  fz_operand integer = fz_pick(writer, writer->type);
  const char *op = FZ_PICK(writer, "sitofp", "sitofp", "uitofp", "uitofp", "uitofp nneg");
  return fz_let(writer, type, "$s $t to $y", op, integer, type);
}

static const char *fast_flags(fz_writer *writer) {
  return fz_percent(writer, writer->taste.flags) ? FZ_PICK(writer, "nnan", "ninf", "nnan ninf")
                                                 : "";
}

static fz_operand compare(fz_writer *writer, fz_operand a, fz_operand b) {
  const char *predicate = FZ_PICK(writer, "olt", "ole", "ogt", "oge", "ult", "ule", "ugt", "uge",
                                  "oeq", "one", "ueq", "une", "ord", "uno");
  return fz_let(writer, 1, "fcmp $s $s $t, $v", fast_flags(writer), predicate, a, b);
}

static fz_operand operation(fz_writer *writer, fz_operand a) {
  fz_type type = a.type, other = type == FZ_FLOAT ? FZ_DOUBLE : FZ_FLOAT;
  fz_operand b = fz_percent(writer, 65) ? constant(writer, type) : from_integer(writer, type);
  if (fz_percent(writer, 8)) b = a;
  switch (fz_below(&writer->random, 12)) {
  case 0: return fz_let(writer, type, "fneg $t", a);
  case 1:
    return fz_let(writer, other, "$s $t to $y", type == FZ_FLOAT ? "fpext" : "fptrunc", a, other);
  case 2:
  case 3:
    return fz_let(writer, type, "call $y @llvm.$s.$s($t)", type,
                  FZ_PICK(writer, "fabs", "sqrt", "floor", "ceil", "trunc"), suffix(type), a);
  case 4:
    return fz_let(writer, type, "call $y @llvm.$s.$s($t, $t)", type,
                  FZ_PICK(writer, "minnum", "maxnum"), suffix(type), a, b);
  case 5: return fz_let(writer, type, "select $t, $t, $t", compare(writer, a, b), a, b);
  default: {
    const char *op = FZ_PICK(writer, "fadd", "fsub", "fmul", "fdiv");
    bool swap = fz_percent(writer, 25);
    return fz_let(writer, type, "$s $s $t, $v", op, fast_flags(writer), swap ? b : a, swap ? a : b);
  }
  }
}

static fz_operand to_integer(fz_writer *writer, fz_operand value) {
  const char *op = FZ_PICK(writer, "fptosi", "fptoui");
  fz_type type = writer->type;
  if (fz_percent(writer, 65)) return fz_let(writer, type, "$s $t to $y", op, value, type);
  return fz_let(writer, type, "call $y @llvm.$s.sat.$y.$s($t)", type, op, type, suffix(value.type),
                value);
}

void fz_float_statement(fz_writer *writer) {
  fz_operand value = from_integer(writer, fz_percent(writer, 60) ? FZ_FLOAT : FZ_DOUBLE);
  for (unsigned steps = fz_below(&writer->random, 4); steps; steps--)
    value = operation(writer, value);
  fz_variable result = fz_new_variable(writer, fz_number(writer->type, 0), false);
  fz_label done = fz_new_label(writer);
  if (fz_percent(writer, 50)) {
    fz_operand condition = compare(writer, value, constant(writer, value.type));
    if (fz_percent(writer, 40)) condition = fz_let(writer, 1, "xor $t, true", condition);
    fz_continue_if(writer, condition, done);
    if (fz_percent(writer, 50)) value = operation(writer, value);
  }
  if (fz_percent(writer, 70)) fz_edge_check(writer, value, value);
  fz_operand integer = to_integer(writer, value);
  if (fz_percent(writer, 50)) fz_edge_check(writer, integer, fz_pick(writer, integer.type));
  fz_write(writer, result, integer);
  fz_fall_into(writer, done);
}
