#include "run/arithmetic.h"

static inline sr_uint sign_bit(unsigned width) { return (fz_mask(width) >> 1) + 1; }

static inline bool less(bool is_signed, sr_uint a, sr_uint b, unsigned width) {
  return is_signed ? fz_signed(a, width) < fz_signed(b, width) : a < b;
}

static inline sr_uint wrapped(fz_op op, sr_uint a, sr_uint b) {
  if (op == FZ_MUL) return a * b;
  return op == FZ_ADD ? a + b : a - b;
}

static bool overflows_unsigned(fz_op op, sr_uint a, sr_uint b, unsigned width) {
  sr_uint exact;
  if (op == FZ_SUB) return a < b;
  if (op == FZ_ADD) return __builtin_add_overflow(a, b, &exact) || exact > fz_mask(width);
  return __builtin_mul_overflow(a, b, &exact) || exact > fz_mask(width);
}

static bool overflows_signed(fz_op op, sr_uint a, sr_uint b, unsigned width) {
  sr_int x = fz_signed(a, width), y = fz_signed(b, width), exact;
  bool lost;
  if (op == FZ_MUL)
    lost = __builtin_mul_overflow(x, y, &exact);
  else if (op == FZ_ADD)
    lost = __builtin_add_overflow(x, y, &exact);
  else
    lost = __builtin_sub_overflow(x, y, &exact);
  return lost || exact != fz_signed((sr_uint)exact, width);
}

static bool overflows(const fz_instruction *in, sr_uint a, sr_uint b) {
  return in->flags & FZ_SIGNED ? overflows_signed((fz_op)in->detail, a, b, in->width)
                               : overflows_unsigned((fz_op)in->detail, a, b, in->width);
}

static sr_uint saturate(const fz_instruction *in, sr_uint a, sr_uint b) {
  if (!overflows(in, a, b)) return wrapped((fz_op)in->detail, a, b);
  if (in->flags & FZ_SIGNED) return sign_bit(in->width) - (fz_signed(a, in->width) >= 0);
  return in->detail == FZ_ADD ? fz_mask(in->width) : 0;
}

static sr_uint shift(const fz_instruction *in, sr_uint a, sr_uint by, bool *poison) {
  *poison = by >= in->width;
  if (*poison) return 0;
  sr_int signed_a = fz_signed(a, in->width);
  if (in->op != FZ_SHL) {
    *poison = in->flags & FZ_EXACT && a >> by << by != a;
    return in->op == FZ_LSHR ? a >> by : (sr_uint)(signed_a >> by);
  }
  sr_uint bits = a << by & fz_mask(in->width);
  *poison = (in->flags & FZ_NUW && bits >> by != a) ||
            (in->flags & FZ_NSW && fz_signed(bits, in->width) >> by != signed_a);
  return bits;
}

static inline bool compare(LLVMIntPredicate predicate, sr_uint a, sr_uint b, unsigned width) {
  bool is_signed = predicate >= LLVMIntSGT;
  switch (predicate) {
  case LLVMIntEQ: return a == b;
  case LLVMIntNE: return a != b;
  case LLVMIntULT:
  case LLVMIntSLT: return less(is_signed, a, b, width);
  case LLVMIntUGT:
  case LLVMIntSGT: return less(is_signed, b, a, width);
  case LLVMIntULE:
  case LLVMIntSLE: return !less(is_signed, b, a, width);
  default: return !less(is_signed, a, b, width);
  }
}

static unsigned count_bits(fz_op op, sr_uint a, unsigned width) {
  unsigned count = 0;
  if (op == FZ_CTPOP)
    for (; a; a &= a - 1) count++;
  else
    while (count < width && !(a >> (op == FZ_CTTZ ? count : width - 1 - count) & 1)) count++;
  return count;
}

static sr_uint reverse(sr_uint a, unsigned width, unsigned unit) {
  sr_uint bits = 0;
  for (unsigned i = 0; i < width; i += unit) bits = bits << unit | (a >> i & fz_mask(unit));
  return bits;
}

static sr_uint funnel(const fz_instruction *in, sr_uint high, sr_uint low, sr_uint amount) {
  unsigned by = (unsigned)(amount % in->width);
  if (!by) return in->op == FZ_FSHL ? high : low;
  if (in->op == FZ_FSHR) by = in->width - by;
  return high << by | low >> (in->width - by);
}

/* The result, not yet cut to its width, of an operation that any tainted operand taints. */
static inline sr_uint strict(const fz_instruction *in, sr_uint a, sr_uint b, sr_uint c,
                             bool *poison) {
  unsigned width = in->operand_width, flags = in->flags;
  switch (in->op) {
  case FZ_ADD:
  case FZ_SUB:
  case FZ_MUL:
    *poison = (flags & FZ_NUW && overflows_unsigned(in->op, a, b, width)) ||
              (flags & FZ_NSW && overflows_signed(in->op, a, b, width));
    return wrapped(in->op, a, b);
  case FZ_SHL:
  case FZ_LSHR:
  case FZ_ASHR: return shift(in, a, b, poison);
  case FZ_AND: return a & b;
  case FZ_OR: *poison = flags & FZ_DISJOINT && a & b; return a | b;
  case FZ_XOR: return a ^ b;
  case FZ_ICMP:
    *poison = flags & FZ_SAMESIGN && fz_signed(a ^ b, width) < 0;
    return compare((LLVMIntPredicate)in->detail, a, b, width);
  case FZ_TRUNC:
    *poison = (flags & FZ_NUW && a > fz_mask(in->width)) ||
              (flags & FZ_NSW && fz_signed(a, in->width) != fz_signed(a, width));
    return a;
  case FZ_ZEXT: *poison = flags & FZ_NNEG && fz_signed(a, width) < 0; return a;
  case FZ_SEXT: return (sr_uint)fz_signed(a, width);
  case FZ_MIN: return less(flags & FZ_SIGNED, a, b, width) ? a : b;
  case FZ_MAX: return less(flags & FZ_SIGNED, a, b, width) ? b : a;
  case FZ_THREE_WAY: return less(flags & FZ_SIGNED, a, b, width) ? ~(sr_uint)0 : a != b;
  case FZ_ABS: *poison = b && a == sign_bit(width); return fz_signed(a, width) < 0 ? -a : a;
  case FZ_CTPOP: return count_bits(in->op, a, width);
  case FZ_CTLZ:
  case FZ_CTTZ: *poison = b && !a; return count_bits(in->op, a, width);
  case FZ_REVERSE: return reverse(a, width, in->detail);
  case FZ_FSHL:
  case FZ_FSHR: return funnel(in, a, b, c);
  case FZ_SATURATE: return saturate(in, a, b);
  case FZ_WITH_OVERFLOW: return wrapped((fz_op)in->detail, a, b);
  default: return a;
  }
}

static fz_value insert(fz_value pair, unsigned field, const fz_value *item) {
  if (field) {
    pair.overflow = (uint8_t)item->bits;
    pair.overflow_taint = item->taint;
  } else {
    pair.bits = item->bits;
    pair.taint = item->taint;
  }
  return pair;
}

void fz_compute_integer(const fz_instruction *instruction, fz_value *frame) {
  const fz_value *a = &frame[instruction->a], *b = &frame[instruction->b];
  const fz_value *c = &frame[instruction->c];
  fz_value *out = &frame[instruction->result];
  if (instruction->op == FZ_SELECT) {
    *out = a->bits ? *b : *c;
    out->taint |= a->taint;
    out->overflow_taint |= a->taint;
  } else if (instruction->op == FZ_EXTRACT) {
    *out = instruction->detail ? (fz_value){.bits = a->overflow, .taint = a->overflow_taint}
                               : (fz_value){.bits = a->bits, .taint = a->taint};
  } else if (instruction->op == FZ_INSERT) {
    *out = insert(*a, instruction->detail, b);
  } else {
    bool poison = false;
    out->bits =
        strict(instruction, a->bits, b->bits, c->bits, &poison) & fz_mask(instruction->width);
    out->taint = (uint8_t)(a->taint | b->taint | c->taint | (poison ? FZ_POISON : 0));
    if (instruction->op != FZ_WITH_OVERFLOW) return;
    out->overflow = overflows(instruction, a->bits, b->bits);
    out->overflow_taint = out->taint;
  }
}

bool fz_divide(const fz_instruction *instruction, fz_value *frame) {
  sr_uint a = frame[instruction->a].bits, b = frame[instruction->b].bits, quotient;
  unsigned width = instruction->width;
  uint8_t taint = frame[instruction->a].taint;
  if (!b) return false;
  if (instruction->flags & FZ_SIGNED) {
    if (b == fz_mask(width) && (a == sign_bit(width) || taint)) return false;
    quotient = (sr_uint)(fz_signed(a, width) / fz_signed(b, width));
  } else {
    quotient = a / b;
  }
  sr_uint rest = (a - quotient * b) & fz_mask(width);
  if (instruction->flags & FZ_EXACT && rest) taint |= FZ_POISON;
  frame[instruction->result] = (fz_value){
      .bits = instruction->op == FZ_DIV ? quotient & fz_mask(width) : rest, .taint = taint};
  return true;
}
