/* Integer values and conditions. */
#include "generate/writer.h"

#include <llvm/Config/llvm-config.h>

static int64_t signed_limit(fz_type type) { return INT64_MAX >> (64 - type); }

fz_operand fz_constant(fz_writer *writer, fz_type type) {
  uint64_t number = (uint64_t)fz_between(&writer->random, -2, 2);
  switch (fz_below(&writer->random, 12)) {
  case 0: number += (uint64_t)signed_limit(type); break;
  case 1: number = (number & 1) + (UINT64_C(1) << fz_below(&writer->random, type)) - 1; break;
  case 2: number = fz_bits(&writer->random); break;
  case 3:
  case 4:
  case 5: break;
  default: number = 1 + fz_below(&writer->random, type < 6 ? 4 : 9);
  }
  return fz_number(type, (int64_t)number);
}

static const char *maybe(fz_writer *writer, const char *flag) {
  return fz_percent(writer, writer->taste.flags) ? flag : "";
}

static const char *wrap_flags(fz_writer *writer) {
  return maybe(writer, FZ_PICK(writer, "nsw", "nsw", "nuw", "nuw", "nuw nsw"));
}

fz_operand fz_convert(fz_writer *writer, fz_operand value, fz_type type) {
  if (value.type == type) return value;
  const char *op = "trunc", *flags = "";
  if (value.type > type)
    flags = wrap_flags(writer);
  else if (value.type > 1 && fz_percent(writer, writer->taste.is_signed ? 70 : 15))
    op = "sext";
  else {
    op = "zext";
    flags = value.type > 1 ? maybe(writer, "nneg") : "";
  }
  fz_operand result = fz_let(writer, type, "$s $s $t to $y", op, flags, value, type);
  result.small = value.small;
  return result;
}

/* One of `count` positions; the last are the likeliest. */
static uint32_t recent(fz_writer *writer, uint32_t count) {
  uint32_t reach = count > 3 && fz_percent(writer, 55) ? 3 : count;
  return count - 1 - fz_below(&writer->random, reach);
}

fz_operand fz_pick(fz_writer *writer, fz_type type) {
  fz_operand value;
  if (writer->variables.count && fz_percent(writer, 40))
    value = fz_read(writer, writer->variables.at[recent(writer, writer->variables.count)]);
  else
    value = writer->values.at[recent(writer, writer->values.count)];
  return fz_convert(writer, value, type);
}

fz_operand fz_pick_or_constant(fz_writer *writer, fz_type type) {
  if (fz_percent(writer, writer->taste.oddities))
    return (fz_operand){.kind = fz_percent(writer, 50) ? FZ_UNDEF_VALUE : FZ_POISON_VALUE,
                        .type = type};
  return fz_percent(writer, 45) ? fz_constant(writer, type) : fz_pick(writer, type);
}

fz_operand fz_pick_small(fz_writer *writer) {
  for (unsigned tries = 0; tries < 6 && writer->loop_depth < 2; tries++) {
    fz_operand value = FZ_ANY(writer, writer->values);
    if (value.small) return fz_convert(writer, value, writer->type);
  }
  fz_operand mask = fz_number(writer->type, writer->loop_depth ? 3 : 7);
  fz_operand value = fz_binary(writer, "and", fz_pick(writer, writer->type), mask);
  value.small = true;
  return fz_keep(writer, value);
}

fz_operand fz_binary(fz_writer *writer, const char *op, fz_operand a, fz_operand b) {
  const char *flags = "";
  if (strstr("add sub mul shl", op))
    flags = wrap_flags(writer);
  else if (strstr("udiv sdiv lshr ashr", op) && fz_percent(writer, 30))
    flags = maybe(writer, "exact");
  else if (!strcmp(op, "or"))
    flags = fz_percent(writer, 2 * writer->taste.flags) ? "disjoint" : "";
  return fz_let(writer, a.type, "$s $s $t, $v", op, flags, a, b);
}

fz_operand fz_compare(fz_writer *writer, const char *predicate, fz_operand a, fz_operand b) {
  bool same_sign = fz_percent(writer, writer->taste.flags / 3) && LLVM_VERSION_MAJOR >= 22;
  return fz_let(writer, 1, "icmp $s $s $t, $v", same_sign ? "samesign" : "", predicate, a, b);
}

static const char *reading(fz_writer *writer) {
  return writer->taste.is_signed == fz_percent(writer, 85) ? "s" : "u";
}

fz_operand fz_order(fz_writer *writer, const char *relation, fz_operand a, fz_operand b) {
  const char predicate[] = {*reading(writer), relation[0], relation[1], 0};
  return fz_compare(writer, predicate, a, b);
}

fz_operand fz_overflow_pair(fz_writer *writer, const char *op, fz_operand a, fz_operand b) {
  return fz_let(writer, a.type, "call {$y, i1} @llvm.$s$s.with.overflow.$y($t, $t)", a.type,
                reading(writer), op, a.type, a, b);
}

static fz_operand comparison(fz_writer *writer) {
  fz_operand a = fz_pick(writer, writer->type), b = fz_pick_or_constant(writer, a.type);
  if (b.kind == a.kind && b.number == a.number) b = fz_constant(writer, a.type);
  if (fz_percent(writer, 25)) return fz_compare(writer, FZ_PICK(writer, "eq", "ne", "ne"), a, b);
  return fz_order(writer, FZ_PICK(writer, "lt", "le", "gt", "ge"), a, b);
}

fz_operand fz_condition(fz_writer *writer) {
  fz_operand first = comparison(writer);
  switch (fz_below(&writer->random, 24)) {
  case 0:
  case 1: return fz_let(writer, 1, "select $t, $t, i1 false", first, fz_condition(writer));
  case 2:
  case 3: return fz_let(writer, 1, "select $t, i1 true, $t", first, fz_condition(writer));
  case 4:
  case 5: {
    const char *op = FZ_PICK(writer, "and", "or", "and", "or", "xor");
    return fz_binary(writer, op, first, comparison(writer));
  }
  case 6: return fz_let(writer, 1, "xor $t, true", first);
  case 7: return fz_let(writer, 1, "freeze $t", first);
  case 8: return fz_convert(writer, fz_pick(writer, writer->type), 1);
  default: return first;
  }
}

static fz_operand quotient(fz_writer *writer, fz_operand a) {
  fz_operand divisor =
      fz_percent(writer, 55) ? fz_constant(writer, a.type) : fz_pick(writer, a.type);
  if (divisor.kind == FZ_NUMBER && !divisor.number) divisor.number = 3;
  if (divisor.kind != FZ_NUMBER && fz_percent(writer, 60))
    fz_check(writer, fz_compare(writer, "eq", divisor, fz_number(a.type, 0)), false, a);
  const char op[2][2][5] = {{"udiv", "urem"}, {"sdiv", "srem"}};
  bool is_signed = *reading(writer) == 's', rest = fz_percent(writer, 45);
  fz_operand result = fz_binary(writer, op[is_signed][rest], a, divisor);
  if (fz_percent(writer, 65)) return result;
  fz_keep(writer, result);
  return rest ? fz_binary(writer, "sub", a, result) : fz_binary(writer, "mul", result, divisor);
}

static fz_operand shifted(fz_writer *writer, fz_operand a) {
  fz_operand by = fz_number(a.type, fz_below(&writer->random, fz_percent(writer, 70) ? 3 : a.type));
  if (fz_percent(writer, 30)) by = fz_convert(writer, fz_pick_small(writer), a.type);
  return fz_binary(writer, FZ_PICK(writer, "shl", "lshr", "ashr"), a, by);
}

static fz_operand intrinsic(fz_writer *writer, fz_operand a) {
  fz_type type = a.type;
  switch (fz_below(&writer->random, 12)) {
  case 0:
  case 1: {
    const char *name = FZ_PICK(writer, "abs", "abs", "ctlz", "cttz");
    return fz_let(writer, type, "call $y @llvm.$s.$y($t, i1 $d)", type, name, type, a,
                  (unsigned)fz_percent(writer, 40));
  }
  case 2: {
    const char *name = FZ_PICK(writer, "ctpop", "ctpop", type % 16 ? "bitreverse" : "bswap");
    return fz_let(writer, type, "call $y @llvm.$s.$y($t)", type, name, type, a);
  }
  case 3: {
    fz_operand pair = fz_overflow_pair(writer, FZ_PICK(writer, "add", "sub", "mul"), a, a);
    return fz_let(writer, type, "extractvalue {$y, i1} $v, 0", type, pair);
  }
  default: {
    const char *name = FZ_PICK(writer, "umin", "umax", "smin", "smax", "umin", "smin", "smax",
                               "uadd.sat", "usub.sat", "sadd.sat", "ssub.sat");
    return fz_let(writer, type, "call $y @llvm.$s.$y($t, $t)", type, name, type, a,
                  fz_pick_or_constant(writer, type));
  }
  }
}

static fz_operand selected(fz_writer *writer, fz_operand a) {
  fz_operand other = fz_pick_or_constant(writer, a.type);
  fz_operand condition = fz_percent(writer, 40)
                             ? fz_order(writer, FZ_PICK(writer, "lt", "ge"), a, other)
                             : fz_condition(writer);
  if (fz_percent(writer, 25)) other = fz_binary(writer, "sub", a, other);
  return fz_let(writer, a.type, "select $t, $t, $t", condition, a, other);
}

fz_operand fz_use_clamped(fz_writer *writer, fz_operand value) {
  fz_type type = value.type;
  int64_t mask = signed_limit(type) >> fz_below(&writer->random, type - 1);
  fz_operand limit = fz_number(type, mask - fz_below(&writer->random, 2));
  fz_operand is_large = fz_compare(writer, "ugt", value, limit);
  fz_operand instead = fz_percent(writer, 50) ? limit : fz_number(type, 0);
  value = fz_let(writer, type, "select $t, $t, $t", is_large, instead, value);
  switch (fz_below(&writer->random, 4)) {
  case 0: return fz_let(writer, type, "$s $t, 1", FZ_PICK(writer, "add", "ashr", "mul"), value);
  case 1: return fz_convert(writer, value, 64);
  default: return fz_let(writer, type, "and $t, $v", value, fz_number(type, mask));
  }
}

static fz_operand operation(fz_writer *writer, fz_operand a) {
  const char *op;
  switch (fz_below(&writer->random, 17)) {
  case 0:
  case 1: return quotient(writer, a);
  case 2:
  case 3: return shifted(writer, a);
  case 4:
  case 5: return intrinsic(writer, a);
  case 6: return selected(writer, a);
  case 7: op = FZ_PICK(writer, "or", "or", "xor"); break;
  case 8: op = "and"; break;
  case 11:
    return fz_percent(writer, 65) ? fz_binary(writer, "xor", a, fz_number(a.type, -1))
                                  : fz_binary(writer, "sub", fz_number(a.type, 0), a);
  case 9:
  case 10: op = "mul"; break;
  default: op = FZ_PICK(writer, "add", "add", "sub");
  }
  fz_operand b = fz_pick_or_constant(writer, a.type);
  return fz_percent(writer, 15) ? fz_binary(writer, op, b, a) : fz_binary(writer, op, a, b);
}

/* Computes at another width, and comes back. */
static fz_operand excursion(fz_writer *writer, fz_operand a) {
  static const fz_type widths[] = {3, 4, 8, 8, 16, 32, 64, 64};
  fz_operand other = fz_convert(writer, a, FZ_ONE_OF(&writer->random, widths));
  if (fz_percent(writer, 70)) other = operation(writer, other);
  if (fz_percent(writer, 40)) fz_edge_check(writer, other, fz_pick(writer, other.type));
  return fz_convert(writer, other, a.type);
}

fz_operand fz_expression(fz_writer *writer) {
  fz_operand a = fz_pick(writer, writer->type);
  switch (fz_below(&writer->random, 30)) {
  case 0:
  case 1:
  case 2: return excursion(writer, a);
  case 3: return fz_let(writer, a.type, "freeze $t", operation(writer, a));
  case 4: {
    fz_operand condition = fz_condition(writer);
    return fz_let(writer, a.type, "$s $t to $y", FZ_PICK(writer, "zext", "sext"), condition,
                  a.type);
  }
  case 8: return fz_convert(writer, fz_use_clamped(writer, a), a.type);
  case 5:
  case 6:
  case 7: return operation(writer, operation(writer, a));
  default: return operation(writer, a);
  }
}
