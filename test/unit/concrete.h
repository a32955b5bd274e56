/* The integer operations on single values, as LLVM defines them. This is the reference for the
 * rules, so it shares no arithmetic with them. Values are bit patterns in the unsigned reading. */
#ifndef SR_TEST_CONCRETE_H
#define SR_TEST_CONCRETE_H

#include "domain/op.h"
#include "support/wide.h"

/* The outcome of an operation that gives poison or has undefined behaviour. */
#define CONCRETE_POISON ((sr_int)(-1))

static inline sr_int concrete_bits(sr_int value, unsigned width) {
  return (sr_int)((sr_uint)value << (128 - width) >> (128 - width));
}

static inline sr_int concrete_signed(sr_int value, unsigned width) {
  return (sr_int)((sr_uint)value << (128 - width)) >> (128 - width);
}

static inline sr_int concrete_read(sr_int value, unsigned width, sr_reading reading) {
  return reading == SR_SIGNED ? concrete_signed(value, width) : concrete_bits(value, width);
}

/* Every flag that `op` can carry. */
static inline unsigned concrete_flags(sr_op op) {
  switch (op) {
  case SR_ADD: return SR_NSW | SR_NUW | SR_NUSW;
  case SR_SUB:
  case SR_MUL:
  case SR_SHL:
  case SR_TRUNC: return SR_NSW | SR_NUW;
  case SR_UDIV:
  case SR_SDIV:
  case SR_LSHR:
  case SR_ASHR: return SR_EXACT;
  case SR_OR: return SR_DISJOINT;
  case SR_ZEXT: return SR_NNEG;
  case SR_ABS:
  case SR_CTLZ:
  case SR_CTTZ: return SR_EDGE_POISON;
  default: return sr_is_comparison(op) ? SR_SAMESIGN : 0;
  }
}

/* The next subset of the flags of `op`, starting from none; zero again after the last. */
static inline unsigned concrete_next_flags(sr_op op, unsigned flags) {
  return (flags - concrete_flags(op)) & concrete_flags(op);
}

static inline bool concrete_is_unary(sr_op op) { return op < SR_ADD; }

/* Whether `op` can take operands `from` bits wide to a result `width` bits wide. */
static inline bool concrete_is_typed(sr_op op, unsigned from, unsigned width) {
  if (op == SR_ZEXT || op == SR_SEXT) return width > from;
  if (op == SR_TRUNC) return width < from;
  return width == (op >= SR_EQ ? 1 : from);
}

/* Sets `result` to the low 128 bits of x op y, and says whether the true value leaves the type. */
static inline bool concrete_overflows(sr_op op, unsigned width, sr_reading reading, sr_int x,
                                      sr_int y, sr_int *result) {
  bool lost = op == SR_ADD   ? __builtin_add_overflow(x, y, result)
              : op == SR_SUB ? __builtin_sub_overflow(x, y, result)
                             : __builtin_mul_overflow(x, y, result);
  return lost || *result != concrete_read(*result, width, reading);
}

/* `ub` and `sb` are the second operand in each reading. */
static inline sr_int concrete_arithmetic(sr_op op, unsigned flags, unsigned width, sr_int a,
                                         sr_int ub, sr_int sb) {
  sr_int r;
  bool as_signed = concrete_overflows(op, width, SR_SIGNED, concrete_signed(a, width), sb, &r);
  bool as_unsigned = concrete_overflows(op, width, SR_UNSIGNED, a, ub, &r);
  bool mixed = concrete_overflows(op, width, SR_UNSIGNED, a, sb, &r);
  if ((flags & SR_NSW && as_signed) || (flags & SR_NUW && as_unsigned) ||
      (flags & SR_NUSW && mixed))
    return CONCRETE_POISON;
  return concrete_bits(r, width);
}

static inline sr_int concrete_divide(sr_op op, unsigned flags, unsigned width, sr_int a, sr_int b) {
  sr_reading reading = op == SR_SDIV || op == SR_SREM ? SR_SIGNED : SR_UNSIGNED;
  sr_int n = concrete_read(a, width, reading), d = concrete_read(b, width, reading);
  if (!d || n / d != concrete_read(n / d, width, reading)) return CONCRETE_POISON;
  if (flags & SR_EXACT && n % d) return CONCRETE_POISON;
  return concrete_bits(op == SR_UDIV || op == SR_SDIV ? n / d : n % d, width);
}

static inline sr_int concrete_shift(sr_op op, unsigned flags, unsigned width, sr_int a, sr_int b) {
  if (b >= width) return CONCRETE_POISON;
  sr_int power = (sr_int)1 << b;
  if (op == SR_SHL) return concrete_arithmetic(SR_MUL, flags, width, a, power, power);
  if (flags & SR_EXACT && a % power) return CONCRETE_POISON;
  return concrete_bits((op == SR_ASHR ? concrete_signed(a, width) : a) >> b, width);
}

static inline sr_int concrete_saturate(sr_int value, unsigned width, sr_reading reading) {
  if (value == concrete_read(value, width, reading)) return concrete_bits(value, width);
  sr_int ones = concrete_bits(-1, width), most = reading == SR_SIGNED ? ones / 2 : ones;
  return value > 0 ? most : ones - most;
}

static inline sr_int concrete_count(sr_op op, unsigned width, sr_int a) {
  unsigned count = 0;
  for (unsigned i = 0; i < width; i++) {
    bool set = a >> (op == SR_CTLZ ? width - 1 - i : i) & 1;
    if (set && op != SR_CTPOP) break;
    count += set || op != SR_CTPOP;
  }
  return count;
}

static inline sr_int concrete_unary(sr_op op, unsigned flags, unsigned from, unsigned width,
                                    sr_int a) {
  sr_int sa = concrete_signed(a, from), r = a;
  if (op == SR_SEXT) r = sa;
  if (op == SR_ABS && sa < 0) r = -sa;
  if (op >= SR_CTLZ) r = concrete_count(op, from, a);
  bool at_edge = op == SR_ABS ? concrete_signed(r, width) < 0 : a == 0;
  if ((flags & SR_EDGE_POISON && at_edge) || (flags & SR_NNEG && sa < 0) ||
      (flags & SR_NUW && concrete_bits(a, width) != a) ||
      (flags & SR_NSW && concrete_signed(a, width) != sa))
    return CONCRETE_POISON;
  return concrete_bits(r, width);
}

static inline sr_int concrete_test(sr_op op, unsigned flags, unsigned from, sr_int a, sr_int b) {
  sr_int sa = concrete_signed(a, from), sb = concrete_signed(b, from), r;
  if (flags & SR_SAMESIGN && (sa < 0) != (sb < 0)) return CONCRETE_POISON;
  switch (op) {
  case SR_EQ: return a == b;
  case SR_NE: return a != b;
  case SR_ULT: return a < b;
  case SR_ULE: return a <= b;
  case SR_SLT: return sa < sb;
  case SR_SLE: return sa <= sb;
  case SR_UADD_OVERFLOWS: return concrete_overflows(SR_ADD, from, SR_UNSIGNED, a, b, &r);
  case SR_USUB_OVERFLOWS: return concrete_overflows(SR_SUB, from, SR_UNSIGNED, a, b, &r);
  case SR_UMUL_OVERFLOWS: return concrete_overflows(SR_MUL, from, SR_UNSIGNED, a, b, &r);
  case SR_SADD_OVERFLOWS: return concrete_overflows(SR_ADD, from, SR_SIGNED, sa, sb, &r);
  case SR_SSUB_OVERFLOWS: return concrete_overflows(SR_SUB, from, SR_SIGNED, sa, sb, &r);
  default: return concrete_overflows(SR_MUL, from, SR_SIGNED, sa, sb, &r);
  }
}

/* The result, `width` bits wide, of an integer operation on operands `from` bits wide; or else
 * CONCRETE_POISON. `flags` are among concrete_flags(op). An operation on one operand ignores `b`.
 */
static inline sr_int concrete_apply(sr_op op, unsigned flags, unsigned from, unsigned width,
                                    sr_int a, sr_int b) {
  sr_int sa = concrete_signed(a, from), sb = concrete_signed(b, from);
  if (concrete_is_unary(op)) return concrete_unary(op, flags, from, width, a);
  if (op <= SR_MUL) return concrete_arithmetic(op, flags, width, a, b, sb);
  if (op <= SR_SREM) return concrete_divide(op, flags, width, a, b);
  if (op <= SR_ASHR) return concrete_shift(op, flags, width, a, b);
  switch (op) {
  case SR_AND: return a & b;
  case SR_OR: return flags & SR_DISJOINT && a & b ? CONCRETE_POISON : a | b;
  case SR_XOR: return a ^ b;
  case SR_UMIN: return a < b ? a : b;
  case SR_UMAX: return a > b ? a : b;
  case SR_SMIN: return sa < sb ? a : b;
  case SR_SMAX: return sa > sb ? a : b;
  case SR_UADD_SAT: return concrete_saturate(a + b, width, SR_UNSIGNED);
  case SR_USUB_SAT: return concrete_saturate(a - b, width, SR_UNSIGNED);
  case SR_SADD_SAT: return concrete_saturate(sa + sb, width, SR_SIGNED);
  case SR_SSUB_SAT: return concrete_saturate(sa - sb, width, SR_SIGNED);
  default: return concrete_test(op, flags, from, a, b);
  }
}

#endif
