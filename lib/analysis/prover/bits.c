/* Division, shifts and bit operations, as new symbols with defining facts. A remainder or a mask is
 * written through its quotient, so n / 8, n % 8, n >> 3 and n & -8 all share one symbol. A shift by
 * a variable k goes through a symbol for 2^k. */
#include "analysis/prover/query.h"

#include "domain/products.h"
#include "support/limits.h"

static sr_poly minus(sr_query *query, sr_poly a, sr_poly b) {
  return sr_poly_sub(query->arena, a, b);
}

typedef enum { DOWN, TOWARD_ZERO } direction;

/* Sets `*q` to the symbol for n / d. Returns whether it is new, and so still needs its facts. */
static bool name_quotient(sr_query *query, direction rounded, sr_poly n, sr_poly d, sr_poly *q) {
  sr_derivations *named = rounded == DOWN ? &query->known.quotients : &query->known.truncations;
  for (uint32_t i = 0; i < named->count; i++) {
    *q = named->at[i].symbol;
    if (sr_poly_equal(named->at[i].a, n) && sr_poly_equal(named->at[i].b, d)) return false;
  }
  *q = sr_query_new_symbol(query);
  SR_PUSH(query->arena, *named, (sr_derived){n, d, *q});
  return true;
}

/* The largest divisor or shift that becomes a coefficient, in bits: it must fit in 64, with a sign.
 */
enum { MAX_COEFFICIENT_BITS = 62 };

/* q = floor(n / d), with d >= 1:  d*q <= n < d*q + d. */
static sr_poly floor_quotient(sr_query *query, sr_poly n, sr_poly d) {
  if (!sr_poly_is_known(n) || !sr_poly_is_known(d) ||
      (!d.count && (d.constant < 1 || d.constant > sr_pow2(MAX_COEFFICIENT_BITS))))
    return sr_poly_unknown();
  if (!d.count && sr_poly_content(n) % d.constant == 0)
    return sr_poly_divide(query->arena, n, d.constant);
  sr_poly q;
  if (!name_quotient(query, DOWN, n, d, &q)) return q;
  sr_poly rest = minus(query, n, sr_poly_mul(query->arena, d, q));
  sr_system_add(&query->system, rest);
  sr_system_add_lt(&query->system, rest, d);
  return q;
}

static sr_poly floor_remainder(sr_query *query, sr_poly n, sr_poly d) {
  sr_poly q = floor_quotient(query, n, d);
  if (d.count) sr_system_add(&query->system, q); /* only unsigned values have remainders here */
  return minus(query, n, sr_poly_mul(query->arena, d, q));
}

/* q = n / d rounded toward zero, with d != 0:  |n - d*q| < |d|, and n - d*q has the sign of n. */
static sr_poly truncated_quotient(sr_query *query, sr_poly n, sr_poly d) {
  sr_system *system = &query->system;
  sr_limits divisor = sr_system_limits(system, d);
  if (divisor.lo > 0 && sr_system_limits(system, n).lo >= 0) return floor_quotient(query, n, d);
  if (!d.count && (!d.constant || sr_abs(d.constant) > sr_pow2(MAX_COEFFICIENT_BITS)))
    return sr_poly_unknown();
  sr_poly negated = sr_poly_scale(query->arena, -1, d);
  sr_poly q;
  if (!name_quotient(query, TOWARD_ZERO, n, d, &q)) return q;
  sr_poly rest = minus(query, n, sr_poly_mul(query->arena, d, q));
  for (int sign = 1; sign >= -1; sign -= 2) {
    sr_poly signed_rest = sr_poly_scale(query->arena, sign, rest);
    sr_system_add_either(system, signed_rest,
                         sr_poly_offset(sr_poly_scale(query->arena, -sign, n), -1));
    sr_system_add_either(system, sr_poly_offset(minus(query, d, signed_rest), -1), negated);
    sr_system_add_either(system, d, sr_poly_offset(minus(query, negated, signed_rest), -1));
  }
  return q;
}

/* Division by zero is undefined behaviour, so a division that ran had a divisor. */
static sr_poly describe_division(sr_query *query, const sr_node *node, sr_reading reading,
                                 bool defined) {
  sr_poly n = sr_term_of(query, node->operands[0], reading, defined);
  sr_poly d = sr_term_of(query, node->operands[1], reading, /*defined=*/true);
  if (node->op == SR_UREM) return floor_remainder(query, n, d);
  if (reading == SR_SIGNED && !defined) return sr_poly_unknown(); /* the minimum over -1 */
  sr_poly q = reading == SR_SIGNED ? truncated_quotient(query, n, d) : floor_quotient(query, n, d);
  sr_poly multiple = sr_poly_mul(query->arena, d, q);
  if (defined && node->flags & SR_EXACT) sr_system_add_equal(&query->system, multiple, n);
  return node->op == SR_SREM ? minus(query, n, multiple) : q;
}

/* 2^k, for lo <= k <= hi, where 0 <= lo and hi < SR_MAX_WIDTH. */
static sr_poly power_of_two(sr_query *query, sr_poly k, sr_int lo, sr_int hi) {
  if (lo >= hi) return sr_poly_constant(sr_pow2((unsigned)hi));
  for (uint32_t i = 0; i < query->known.powers.count; i++)
    if (sr_poly_equal(query->known.powers.at[i].a, k)) return query->known.powers.at[i].symbol;
  sr_poly power = sr_query_new_symbol(query);
  SR_PUSH(query->arena, query->known.powers, (sr_derived){.a = k, .symbol = power});
  sr_system_add_limits(&query->system, power,
                       (sr_limits){sr_pow2((unsigned)lo), sr_pow2((unsigned)hi)});
  sr_system_add_lt(&query->system, k, power);
  return power;
}

sr_poly sr_shift_factor(sr_query *query, sr_id amount, unsigned width) {
  sr_interval range = sr_query_range(query, amount);
  if (sr_interval_is_empty(&range)) return sr_poly_unknown();
  sr_poly k = sr_term_of(query, amount, SR_UNSIGNED, /*defined=*/true);
  return power_of_two(query, k, range.lo[SR_UNSIGNED], sr_min(range.hi[SR_UNSIGNED], width - 1));
}

/* A shift to the right is a floor quotient in its reading. */
static sr_poly describe_shift(sr_query *query, const sr_node *node, sr_reading reading,
                              bool defined) {
  if (!defined && !sr_has_fixed_amount(query->analysis->graph, node)) return sr_poly_unknown();
  sr_poly n = sr_term_of(query, node->operands[0], reading, defined);
  sr_poly d = sr_shift_factor(query, node->operands[1], node->width);
  if (!d.count && d.constant == sr_pow2(node->width - 1) && node->width > MAX_COEFFICIENT_BITS) {
    /* Only the top bit is left: the result is 0 on one side of a threshold and 1 or -1 beyond. */
    sr_poly bit = sr_query_new_symbol(query);
    sr_poly set = reading == SR_SIGNED ? minus(query, sr_poly_constant(-1), n) : minus(query, n, d);
    sr_system_add_limits(&query->system, bit, (sr_limits){0, 1});
    sr_system_add_either(&query->system, sr_poly_scale(query->arena, -1, bit), set);
    sr_system_add_either(&query->system, minus(query, sr_poly_constant(-1), set),
                         sr_poly_offset(bit, -1));
    return sr_poly_scale(query->arena, reading == SR_SIGNED ? -1 : 1, bit);
  }
  sr_poly q = floor_quotient(query, n, d);
  if (defined && node->flags & SR_EXACT)
    sr_system_add_equal(&query->system, sr_poly_mul(query->arena, d, q), n);
  return q;
}

/* n modulo 2^bits, for 0 <= n <= top. */
static sr_poly low_bits(sr_query *query, sr_poly n, sr_int top, unsigned bits) {
  if (!bits) return sr_poly_constant(0);
  if (top < sr_pow2(bits)) return n;
  if (bits <= MAX_COEFFICIENT_BITS)
    return floor_remainder(query, n, sr_poly_constant(sr_pow2(bits)));
  sr_poly low = sr_query_new_symbol(query);
  sr_system_add_limits(&query->system, low, (sr_limits){0, sr_pow2(bits) - 1});
  sr_system_add_le(&query->system, low, n);
  sr_system_add_either(&query->system, minus(query, low, n),
                       sr_poly_offset(minus(query, n, low), -sr_pow2(bits)));
  return low;
}

/* a & (2^k - 1) = a mod 2^k, and a & -2^k is the rest of a. Unknown for any other mask. */
static sr_poly mask_by_power(sr_query *query, sr_poly a, sr_poly mask, sr_int top) {
  sr_poly complement = minus(query, sr_poly_constant(top), mask);
  for (uint32_t i = 0; i < query->known.powers.count; i++) {
    sr_poly power = query->known.powers.at[i].symbol;
    sr_poly low = sr_poly_offset(power, -1);
    bool keeps_low = sr_poly_equal(mask, low);
    if (!keeps_low && !sr_poly_equal(complement, low)) continue;
    sr_poly rest = floor_remainder(query, a, power);
    return keeps_low ? rest : minus(query, a, rest);
  }
  return sr_poly_unknown();
}

static sr_poly named(sr_query *query, sr_poly p) {
  sr_poly symbol = sr_query_new_symbol(query);
  sr_system_add_equal(&query->system, symbol, p);
  return symbol;
}

/* A mask of so many low bits is taken for a cast. Narrower ones mostly index tables. */
enum { MIN_CAST_BITS = 16 };

/* a & b, unsigned. A mask that is one run of bits, from i up to j, gives a mod 2^j - a mod 2^i.
 * A wide one is LLVM's form of a cast. Its result may become a factor, so it gets a symbol. */
static sr_poly common_bits(sr_query *query, const sr_node *node, sr_poly a, sr_poly b,
                           bool defined) {
  sr_int top = sr_type_max(node->width, SR_UNSIGNED);
  sr_int lowest = b.constant & -b.constant;
  if (!b.count && sr_is_pow2(b.constant + lowest)) {
    sr_int most = defined ? sr_query_range(query, node->operands[0]).hi[SR_UNSIGNED] : top;
    sr_poly upper = low_bits(query, a, most, sr_bit_length(b.constant));
    if (lowest == 1 && sr_bit_length(b.constant) >= MIN_CAST_BITS && upper.count > 1)
      return named(query, upper);
    return minus(query, upper, low_bits(query, a, most, sr_bit_length(lowest) - 1));
  }
  sr_poly common = mask_by_power(query, a, b, top);
  if (!sr_poly_is_known(common)) common = mask_by_power(query, b, a, top);
  if (!sr_poly_is_known(common)) common = sr_query_new_symbol(query);
  sr_system_add(&query->system, common);
  sr_system_add_le(&query->system, common, a);
  sr_system_add_le(&query->system, common, b);
  return common;
}

/* a | b = a + b - (a & b), and a ^ b = a + b - 2*(a & b). */
static sr_poly describe_bitwise(sr_query *query, const sr_node *node, bool defined) {
  sr_poly a = sr_term_of(query, node->operands[0], SR_UNSIGNED, defined);
  sr_poly b = sr_term_of(query, node->operands[1], SR_UNSIGNED, defined);
  sr_poly common = common_bits(query, node, a, b, defined);
  if (node->op == SR_AND) return common;
  sr_poly result = sr_poly_add_scaled(query->arena, sr_poly_add(query->arena, a, b),
                                      node->op == SR_OR ? -1 : -2, common);
  SR_PUSH(query->arena, query->known.bitwise, (sr_bitwise){a, b, result});
  return result;
}

/* For x != 0:  2^cttz(x) <= x, and 2^k <= x < 2^(k + 1) with k = width - 1 - ctlz(x). */
static sr_poly describe_count(sr_query *query, const sr_node *node, bool defined) {
  if (!defined) return sr_poly_unknown();
  sr_poly x = sr_term_of(query, node->operands[0], SR_UNSIGNED, /*defined=*/true);
  sr_poly count = sr_query_new_symbol(query);
  sr_system *system = &query->system;
  if (node->op == SR_CTPOP) {
    sr_system_add_le(system, count, x);
    sr_system_add_either(system, sr_poly_offset(count, -1), sr_poly_scale(query->arena, -1, x));
    return count;
  }
  if (!(node->flags & SR_EDGE_POISON) &&
      sr_query_range(query, node->operands[0]).lo[SR_UNSIGNED] < 1)
    return count;
  sr_poly k = node->op == SR_CTTZ ? count : minus(query, sr_poly_constant(node->width - 1), count);
  sr_poly power = power_of_two(query, k, 0, node->width - 1);
  sr_system_add_le(system, power, x);
  if (node->op == SR_CTLZ) sr_system_add_lt(system, x, sr_poly_scale(query->arena, 2, power));
  return count;
}

sr_poly sr_describe_bits(sr_query *query, const sr_node *node, bool defined, sr_reading *reading) {
  switch (node->op) {
  case SR_UDIV:
  case SR_UREM: return describe_division(query, node, *reading = SR_UNSIGNED, defined);
  case SR_SDIV:
  case SR_SREM: return describe_division(query, node, *reading = SR_SIGNED, defined);
  case SR_LSHR: return describe_shift(query, node, *reading = SR_UNSIGNED, defined);
  case SR_ASHR: return describe_shift(query, node, *reading = SR_SIGNED, defined);
  case SR_AND:
  case SR_OR:
  case SR_XOR: *reading = SR_UNSIGNED; return describe_bitwise(query, node, defined);
  case SR_CTLZ:
  case SR_CTTZ:
  case SR_CTPOP: *reading = SR_UNSIGNED; return describe_count(query, node, defined);
  default: return sr_poly_unknown();
  }
}

static bool may_hold(const sr_query *query, sr_poly p) {
  sr_int sample;
  return !sr_system_sample(&query->system, p, &sample) || sample >= 0;
}

/* Adds `conclusion >= 0` if the present solution breaks it, and both conditions are >= 0. */
static void conclude(sr_query *query, sr_poly first, sr_poly second, sr_poly conclusion) {
  sr_system *system = &query->system;
  sr_int sample;
  if ((sr_system_sample(system, conclusion, &sample) && sample >= 0) || !may_hold(query, first) ||
      !may_hold(query, second))
    return;
  sr_reason reason = system->reason;
  if (sr_system_entails(system, first) && sr_system_entails(system, second))
    sr_system_add(system, conclusion);
  system->reason = reason;
}

/* j >= k + c gives 2^j >= 2^c * 2^k, and j + k = c gives 2^j * 2^k = 2^c. */
static void compare_powers(sr_query *query, const sr_derived *j, const sr_derived *k) {
  sr_arena *arena = query->arena;
  sr_poly none = sr_poly_constant(0);
  sr_poly gap = minus(query, j->a, k->a);
  sr_int c;
  if (sr_system_sample(&query->system, gap, &c) && c >= -SR_MAX_LEMMA_BITS) {
    c = sr_min(c, gap.count ? 1 : SR_MAX_LEMMA_BITS);
    for (sr_int least = sr_min(c, gap.count ? 0 : c); c >= least; c--)
      conclude(query, sr_poly_offset(gap, -c), none,
               minus(query, sr_poly_scale(arena, sr_pow2((unsigned)sr_max(-c, 0)), j->symbol),
                     sr_poly_scale(arena, sr_pow2((unsigned)sr_max(c, 0)), k->symbol)));
  }
  sr_poly sum = sr_poly_add(arena, j->a, k->a);
  if (j < k && sr_poly_is_constant(sum) && sum.constant >= 0 && sum.constant <= SR_MAX_WIDTH)
    sr_system_add_equal(&query->system, sr_poly_mul(arena, j->symbol, k->symbol),
                        sr_poly_constant(sr_pow2((unsigned)sum.constant)));
}

/* 2^j * 2^k = 2^(j + k). */
static void multiply_powers(sr_query *query, const sr_derived *j, const sr_derived *k) {
  sr_poly sum = sr_poly_add(query->arena, j->a, k->a);
  for (uint32_t i = 0; i < query->known.powers.count; i++)
    if (sr_poly_equal(query->known.powers.at[i].a, sum))
      sr_system_add_equal(&query->system, sr_poly_mul(query->arena, j->symbol, k->symbol),
                          query->known.powers.at[i].symbol);
}

/* k <= c gives 2^k <= 2^c, and k >= c gives 2^k >= 2^c, for the c of the present solution. */
static void bound_power(sr_query *query, const sr_derived *k) {
  sr_int c;
  if (!sr_system_sample(&query->system, k->a, &c) || c < 0 || c > SR_MAX_WIDTH) return;
  sr_poly exponent = sr_poly_offset(k->a, -c);
  sr_poly power = sr_poly_offset(k->symbol, -sr_pow2((unsigned)c));
  for (int sign = 1; sign >= -1; sign -= 2)
    conclude(query, sr_poly_scale(query->arena, sign, exponent), sr_poly_constant(0),
             sr_poly_scale(query->arena, sign, power));
}

static void derive_powers(sr_query *query) {
  const sr_knowledge *known = &query->known;
  for (uint32_t i = 0; i < known->powers.count; i++) {
    const sr_derived *power = &known->powers.at[i];
    bound_power(query, power);
    for (uint32_t j = 0; j < known->powers.count; j++)
      if (i != j) compare_powers(query, power, &known->powers.at[j]);
    for (uint32_t j = 0; j <= i; j++) multiply_powers(query, power, &known->powers.at[j]);
    /* Two values below a power of two have no bit at or above it. */
    sr_poly top = sr_poly_offset(power->symbol, -1);
    for (uint32_t j = 0; j < known->bitwise.count; j++) {
      const sr_bitwise *bits = &known->bitwise.at[j];
      conclude(query, minus(query, top, bits->left), minus(query, top, bits->right),
               minus(query, top, bits->result));
    }
  }
}

bool sr_derive_powers(sr_query *query) {
  const sr_simplex *simplex = &query->system.simplex;
  uint32_t before = simplex->trail_count;
  derive_powers(query);
  return simplex->trail_count != before;
}
