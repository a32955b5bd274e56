/* Each use of undef may see another value. A run picks one at each use, so its bits are one thing
 * that can really happen. It also notes what holds for every pick: that a value is no poison, and
 * which of its bits are fixed. One run can so be judged against all runs of the original. */
#include "run/arithmetic.h"

static void pick_anew(fz_value *value, unsigned width, fz_random *random) {
  if (value->taint != FZ_UNDEF || value->undef != FZ_UNDEF_ITSELF) return;
  uint64_t bits = fz_bits(random);
  if (fz_chance(random, 50)) bits &= 3;
  value->bits = bits & fz_mask(width);
}

static bool is_never_poison(const fz_value *value) {
  return !value->taint || (value->taint == FZ_UNDEF && value->undef != FZ_MAYBE_POISON);
}

static bool can_make_poison(const fz_instruction *in, const fz_value *second) {
  if (in->flags & ~FZ_SIGNED || in->op > FZ_MAX) return true;
  return in->op >= FZ_SHL && in->op <= FZ_ASHR && (second->taint || second->bits >= in->width);
}

static uint64_t fixed_in(const fz_value *value) { return value->taint ? value->fixed : UINT64_MAX; }

static uint64_t fixed_bits(const fz_instruction *in, const fz_value *a, const fz_value *b) {
  uint64_t first = fixed_in(a), second = fixed_in(b), x = (uint64_t)a->bits, y = (uint64_t)b->bits;
  uint64_t loose = ~first & (uint64_t)fz_mask(in->operand_width);
  switch (in->op) {
  case FZ_AND: return (first & second) | (first & ~x) | (second & ~y);
  case FZ_OR: return (first & second) | (first & x) | (second & y);
  case FZ_XOR: return first & second;
  case FZ_SHL: return ~(loose << y);
  case FZ_LSHR: return ~(loose >> y);
  case FZ_ZEXT:
  case FZ_TRUNC: return ~loose;
  default: return 0;
  }
}

void fz_compute_with_undef(const fz_instruction *instruction, fz_value *frame, fz_random *random) {
  fz_value *a = &frame[instruction->a], *b = &frame[instruction->b], *c = &frame[instruction->c];
  bool is_select = instruction->op == FZ_SELECT;
  pick_anew(b, is_select ? instruction->width : instruction->operand_width, random);
  pick_anew(c, is_select ? instruction->width : instruction->operand_width, random);
  pick_anew(a, instruction->operand_width, random);
  fz_compute_integer(instruction, frame);
  if (is_select && !a->taint) return;
  bool is_safe = is_never_poison(a) && is_never_poison(b) && is_never_poison(c) &&
                 !can_make_poison(instruction, b) && instruction->width <= 64 &&
                 instruction->operand_width <= 64;
  fz_value *out = &frame[instruction->result];
  out->fixed = is_safe ? fixed_bits(instruction, a, b) : 0;
  out->undef = is_safe ? FZ_FROM_UNDEF : FZ_MAYBE_POISON;
}
