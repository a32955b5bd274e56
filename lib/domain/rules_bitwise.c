/* And, or and xor.
 *
 * The members of a range share the bits above the highest one in which its ends differ; call the
 * others free. The low end can gain any free bit that it lacks and then drop all below it. The high
 * end can drop any free bit that it has and then gain all below it. One such trade, at the highest
 * bit where it pays, gives each bound of an or. And and xor follow from or by complements. */
#include "domain/rules.h"

/* All the bits at or below the highest one of `bits` >= 0. */
static sr_int fill_down(sr_int bits) { return sr_pow2(sr_bit_length(bits)) - 1; }
static sr_int free_bits(sr_ends x) { return fill_down(x.lo ^ x.hi); }
static sr_ends complement(sr_ends x) { return (sr_ends){~x.hi, ~x.lo}; }

/* The trade pays at a bit that the other operand sets anyway. Each range has one sign. */
static sr_ends or_ends(sr_ends x, sr_ends y) {
  sr_int x_free = free_bits(x), y_free = free_bits(y);
  sr_int x_gains = ~x.lo & y.lo & x_free, y_gains = ~y.lo & x.lo & y_free;
  sr_int lo =
      x_gains > y_gains ? (x.lo & ~fill_down(x_gains)) | y.lo : (y.lo & ~fill_down(y_gains)) | x.lo;
  return (sr_ends){lo, x.hi | y.hi | fill_down(x.hi & y.hi & (x_free | y_free))};
}

/* x & y = ~(~x | ~y). */
static sr_ends and_ends(sr_ends x, sr_ends y) {
  return complement(or_ends(complement(x), complement(y)));
}

/* x ^ y = (x & ~y) | (~x & y), and ~(x ^ y) = x ^ ~y. */
static sr_int least_xor(sr_ends x, sr_ends y) {
  return and_ends(x, complement(y)).lo | and_ends(complement(x), y).lo;
}

static sr_ends xor_ends(sr_ends x, sr_ends y) {
  return (sr_ends){least_xor(x, y), ~least_xor(x, complement(y))};
}

/* `value` is right in the bits that both operands know, and in the `forced` ones. */
static sr_interval combine(const sr_operation *o, sr_ends (*rule)(sr_ends, sr_ends), uint32_t value,
                           uint32_t forced) {
  sr_hull hull = sr_hull_start(o->width);
  sr_pairs pairs;
  sr_pair_up(&pairs, o->a, o->b, SR_SIGNED);
  for (unsigned i = 0; i < pairs.count; i++) sr_hull_add(&hull, rule(pairs.at[i].x, pairs.at[i].y));
  uint32_t known = sr_low_mask(sr_fewer(o->a->low_bits, o->b->low_bits)) | forced;
  return sr_hull_finish(&hull, sr_congruent_to(value, sr_low_zeros(~known)));
}

static uint32_t known_zeros(const sr_interval *a) { return sr_low_mask(a->low_bits) & ~a->residue; }

/* ~a = -1 - a. */
static sr_interval flipped(const sr_interval *a) {
  sr_interval ones = sr_interval_constant(a->width, -1);
  return sr_binary(SR_SUB, 0, &ones, a);
}

/* One-bit logic, which conditions are made of. The result is the `neutral` value of the operation
 * only if both operands are, and is x itself if y is neutral. */
static sr_interval solve_logic(const sr_operation *o, bool neutral) {
  sr_interval one = sr_interval_constant(1, neutral);
  bool same = sr_interval_includes(&one, o->result) || sr_interval_includes(&one, o->other);
  return same ? sr_interval_meet(o->self, o->result) : *o->self;
}

sr_interval sr_forward_and(const sr_operation *o) {
  return combine(o, and_ends, o->a->residue & o->b->residue, known_zeros(o->a) | known_zeros(o->b));
}

/* r = x & y gives x = r | (x & ~y), whose two parts share no bit. */
sr_interval sr_inverse_and(const sr_operation *o) {
  if (o->width == 1) return solve_logic(o, true);
  sr_interval mask = flipped(o->other), rest = sr_binary(SR_AND, 0, o->self, &mask);
  sr_interval x = sr_binary(SR_OR, SR_DISJOINT, o->result, &rest);
  return sr_interval_meet(o->self, &x);
}

/* With no bit shared, a | b = a + b, and nothing carries. */
sr_interval sr_forward_or(const sr_operation *o) {
  uint32_t ones = o->a->residue | o->b->residue;
  sr_interval r = combine(o, or_ends, ones, ones);
  if (o->flags & SR_DISJOINT) sr_narrow(&r, sr_binary(SR_ADD, SR_NSW | SR_NUW, o->a, o->b));
  return r;
}

/* r = x | y gives x = r & (x | ~y). With no bit shared, x = r - y. */
sr_interval sr_inverse_or(const sr_operation *o) {
  if (o->width == 1 && !o->flags) return solve_logic(o, false);
  sr_interval mask = flipped(o->other), kept = sr_binary(SR_OR, 0, o->self, &mask);
  sr_interval x = sr_binary(SR_AND, 0, o->result, &kept);
  if (o->flags & SR_DISJOINT)
    sr_narrow(&x, sr_binary(SR_SUB, SR_NSW | SR_NUW, o->result, o->other));
  return sr_interval_meet(o->self, &x);
}

sr_interval sr_forward_xor(const sr_operation *o) {
  return combine(o, xor_ends, o->a->residue ^ o->b->residue, 0);
}

/* r = x ^ y gives x = r ^ y. */
sr_interval sr_inverse_xor(const sr_operation *o) {
  sr_interval x = sr_binary(SR_XOR, 0, o->result, o->other);
  return sr_interval_meet(o->self, &x);
}
