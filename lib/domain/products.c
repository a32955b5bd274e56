/* All lemmas are one identity: d >= 0 and f >= 0 give d*f >= 0. The work is in choosing them.
 *
 * For each symbol f of a product, collect its cofactors: what f is multiplied by, in a monomial or
 * in a whole row. Then d is a cofactor's distance from its bounds, or the gap between two
 * cofactors. So i < r and c >= 0 give (r - 1 - i)*c >= 0. Two products with no factor in common are
 * compared through a third that shares a factor with each.
 *
 * Lemmas with large constants come last. They are rarely needed, and they make rows overflow. */
#include "domain/products.h"

#include "support/limits.h"

enum {
  /* Among more products than this, the rarer kinds of lemma only make failures longer. */
  FEW_PRODUCTS = 3,
  /* Each lemma adds a row, and every later pivot pays for it. None is made past this many rows. */
  MAX_LEMMA_ROWS = 80,
  /* Cofactors of one symbol. They are compared in pairs, which is quadratic. */
  MAX_COFACTORS = 6,
  /* Lemmas whose constants have no more bits than this are safe from overflow, and go first. */
  SMALL_LEMMA_BITS = 8,
  /* Two upper bounds are multiplied only up to this size: their product is the lemma's constant. */
  MAX_WEIGHT_BITS = 16,
};

typedef struct {
  sr_poly at[MAX_COFACTORS];
  unsigned count;
} cofactors;

static sr_id variable_count(const sr_system *system) {
  return system->simplex.row_count + system->simplex.column_count;
}

/* Variables of a case that was closed have lost their bounds, and no longer matter. */
static bool is_bounded(const sr_system *system, sr_id id) {
  const sr_int *bound = system->simplex.variables[id].bound;
  return bound[SR_LOWER] != SR_INT_MIN || bound[SR_UPPER] != SR_INT_MAX;
}

static bool is_product(const sr_system *system, sr_id id) {
  return system->forms[id].count == 1 && !sr_poly_is_linear(system->forms[id]);
}

/* A product that the client gave, as opposed to one that a lemma brought in. */
static bool is_source(const sr_system *system, sr_id id) {
  return is_product(system, id) && !system->is_lemma[id];
}

static unsigned source_count(const sr_system *system) {
  unsigned products = 0;
  for (sr_id id = 0; id < variable_count(system); id++)
    if (is_source(system, id)) products++;
  return products;
}

static bool wants_lemmas(const sr_system *system) {
  return system->simplex.row_count < MAX_LEMMA_ROWS && system->steps > 0 && !system->refuted;
}

static bool fits(sr_int a, unsigned bits) { return sr_abs(a) <= sr_pow2(bits); }

static bool seems_negative(const sr_system *system, sr_poly p) {
  sr_int sample;
  return sr_system_sample(system, p, &sample) && sample < 0;
}

static bool seems_satisfied(const sr_system *system, sr_poly p) {
  sr_int sample;
  return !sr_poly_is_known(p) || (sr_system_sample(system, p, &sample) && sample >= 0);
}

static bool holds(sr_system *system, sr_poly p) {
  return !seems_negative(system, p) && sr_system_entails(system, p);
}

/* Adds d*f >= 0, if the solution breaks that and d >= 0 can be shown. Returns whether the search
 * for a lemma on `d` is over. */
static bool multiply(sr_system *system, sr_poly d, sr_poly f) {
  if (!wants_lemmas(system)) return true;
  if (seems_negative(system, d)) return false;
  sr_poly product = sr_poly_mul(system->arena, d, f);
  if (seems_satisfied(system, product)) return true;
  sr_reason reason = system->reason;
  bool entailed = sr_system_entails(system, d);
  if (entailed) {
    /* Its row is no source of cofactors: each lemma would lead to more. */
    sr_id first = variable_count(system);
    sr_system_add(system, product);
    for (sr_id id = first; id < variable_count(system); id++) system->is_lemma[id] = true;
  }
  system->reason = reason;
  return entailed;
}

/* The contrapositive: with f >= 0, gap*f >= 1 gives gap >= 1. Adds that if the solution breaks it,
 * or its product with f. */
static bool cancel_factor(sr_system *system, sr_poly gap, sr_poly f) {
  sr_poly positive = sr_poly_offset(gap, -1);
  sr_int sample;
  if (seems_satisfied(system, positive) &&
      seems_satisfied(system, sr_poly_mul(system->arena, positive, f)))
    return false;
  sr_poly product = sr_poly_offset(sr_poly_mul(system->arena, gap, f), -1);
  if (!sr_poly_is_known(product) || !sr_system_sample(system, product, &sample) || sample < 0)
    return false;
  sr_reason reason = system->reason;
  sr_id first = variable_count(system);
  bool entailed = sr_system_entails(system, product);
  for (sr_id id = first; id < variable_count(system); id++) system->is_lemma[id] = true;
  if (entailed) sr_system_add(system, positive);
  system->reason = reason;
  return entailed;
}

/* Tries gap >= 1, then gap >= 0, then the small negative value that the solution has. */
static void multiply_gap(sr_system *system, sr_poly gap, sr_poly f) {
  sr_int sample;
  if (!gap.count) return;
  bool is_negative = sr_system_sample(system, gap, &sample) && sample < 0;
  if (!is_negative) {
    if (multiply(system, sr_poly_offset(gap, -1), f) || multiply(system, gap, f)) return;
    is_negative = sr_system_sample(system, gap, &sample) && sample < 0;
  }
  if (is_negative && sample >= -SR_MAX_LEMMA_GAP) multiply(system, sr_poly_offset(gap, -sample), f);
}

static void multiply_bounds(sr_system *system, sr_poly q, sr_poly f, unsigned bits) {
  sr_reason reason = system->reason;
  sr_limits limits = sr_system_limits(system, q);
  system->reason = reason;
  sr_poly negated = sr_poly_scale(system->arena, -1, q);
  if (limits.lo < 1) multiply_gap(system, q, f);
  if (limits.lo < 0) multiply_gap(system, negated, f);
  if (limits.lo && fits(limits.lo, bits)) multiply(system, sr_poly_offset(q, -limits.lo), f);
  if (fits(limits.hi, bits)) multiply(system, sr_poly_offset(negated, limits.hi), f);
}

static void collect_cofactors(const sr_system *system, sr_id symbol, sr_id end, cofactors *found) {
  found->count = 0;
  for (sr_id id = 0; id < end && found->count < MAX_COFACTORS; id++) {
    sr_poly form = system->forms[id];
    if (sr_poly_is_linear(form) || (form.count > 1 && system->is_lemma[id]) ||
        (form.count > 1 && !is_bounded(system, id)))
      continue;
    sr_poly q = sr_poly_cofactor(system->arena, form, symbol);
    if (!q.count) continue;
    sr_int content = sr_gcd(sr_poly_content(q), q.constant);
    q = sr_poly_divide(system->arena, q, q.terms[0].coefficient < 0 ? -content : content);
    /* A difference is compared with the others as a length. */
    if (q.count > 1 && seems_negative(system, q)) q = sr_poly_scale(system->arena, -1, q);
    unsigned i = 0;
    while (i < found->count && !sr_poly_equal(found->at[i], q)) i++;
    if (i == found->count) found->at[found->count++] = q;
  }
}

static void multiply_cofactors(sr_system *system, const cofactors *found, sr_poly f,
                               unsigned bits) {
  for (unsigned i = 0; i < found->count && wants_lemmas(system); i++) {
    multiply_bounds(system, found->at[i], f, bits);
    for (unsigned j = 0; j < found->count; j++)
      if (i != j) multiply_gap(system, sr_poly_sub(system->arena, found->at[i], found->at[j]), f);
  }
}

/* A multiple of f that is above zero, or above another, is so by at least f. */
static void compare_multiples(sr_system *system, const cofactors *found, sr_poly f) {
  for (unsigned i = 0; i < found->count && wants_lemmas(system); i++)
    for (unsigned j = 0; j < found->count; j++) {
      if (found->at[i].count > 1 || found->at[j].count > 1) continue;
      sr_poly gap = i == j ? found->at[i] : sr_poly_sub(system->arena, found->at[i], found->at[j]);
      if (cancel_factor(system, gap, f)) multiply(system, sr_poly_offset(gap, -1), f);
    }
}

/* Multiplies by the symbol's distance from zero or from a small bound. */
static void multiply_by_symbol(sr_system *system, sr_id symbol, sr_id end, unsigned bits) {
  sr_poly f = sr_poly_symbol(system->arena, symbol);
  sr_poly negated = sr_poly_scale(system->arena, -1, f);
  cofactors found;
  collect_cofactors(system, symbol, end, &found);
  sr_limits limits = sr_system_limits(system, f);
  if (limits.lo < 0 && holds(system, f)) limits.lo = 0;
  if (limits.lo < 0 && limits.hi > 0 && holds(system, negated)) limits.hi = 0;
  if (limits.lo > 0 && !fits(limits.lo, bits)) limits.lo = 1;
  if (fits(limits.lo, bits))
    multiply_cofactors(system, &found, sr_poly_offset(f, -limits.lo), bits);
  if (limits.lo < 0 && fits(limits.hi, bits))
    multiply_cofactors(system, &found, sr_poly_offset(negated, limits.hi), bits);
  if (limits.lo < 0 || source_count(system) > FEW_PRODUCTS) return;
  if (bits == SMALL_LEMMA_BITS) {
    compare_multiples(system, &found, f);
    return;
  }
  /* A weight and its complement, as in a blend. */
  for (unsigned i = 0; i < found.count && fits(limits.hi, MAX_WEIGHT_BITS); i++)
    multiply_bounds(system, found.at[i], sr_poly_offset(negated, limits.hi), MAX_WEIGHT_BITS);
}

static bool share_factor(sr_poly a, sr_poly b) {
  SR_EACH_SYMBOL(symbol, a) {
    if (sr_poly_mentions(b, symbol)) return true;
  }
  return false;
}

/* a*b against c*d: if a <= c, then (c - a)*b >= 0 brings in c*b, which shares c with c*d. */
static void compare_products(sr_system *system, sr_poly left, sr_poly right) {
  sr_arena *arena = system->arena;
  sr_reason reason = system->reason;
  SR_EACH_SYMBOL(a, left) {
    sr_poly b = sr_poly_cofactor(arena, left, a);
    SR_EACH_SYMBOL(c, right) {
      system->reason = reason;
      sr_poly gap = sr_poly_sub(arena, sr_poly_symbol(arena, c), sr_poly_symbol(arena, a));
      if (seems_negative(system, gap)) continue;
      sr_poly rest = sr_poly_sub(arena, sr_poly_cofactor(arena, right, c), b);
      if (seems_negative(system, rest)) continue;
      if (holds(system, gap) && holds(system, rest) && holds(system, b) && multiply(system, gap, b))
        return;
    }
  }
}

/* The same where a whole sum is multiplied by a: (x - y)*a against c*d. */
static void compare_sum(sr_system *system, sr_poly row, sr_poly right) {
  sr_arena *arena = system->arena;
  sr_reason reason = system->reason;
  for (uint32_t i = 0; i < row.count; i++) {
    sr_poly term = {0, &row.terms[i], 1};
    if (sr_poly_is_linear(term) || share_factor(term, right)) continue;
    SR_EACH_SYMBOL(a, term) {
      sr_poly b = sr_poly_cofactor(arena, row, a);
      if (b.count < 2) continue;
      SR_EACH_SYMBOL(c, right) {
        sr_poly gap = sr_poly_sub(arena, sr_poly_symbol(arena, c), sr_poly_symbol(arena, a));
        sr_poly d = sr_poly_cofactor(arena, right, c);
        system->reason = reason;
        if (holds(system, d) && multiply(system, gap, d)) return;
      }
    }
  }
}

/* Lemmas on each factor of the products before `end`, with constants of up to so many bits. */
static void multiply_by_factors(sr_system *system, sr_id end, unsigned bits) {
  sr_reason reason = system->reason;
  sr_ids done = {0};
  for (sr_id id = 0; id < end && wants_lemmas(system); id++) {
    if (!is_product(system, id)) continue;
    sr_poly product = system->forms[id];
    sr_limits limits = sr_system_limits(system, product);
    if (sr_abs(limits.hi) > sr_pow2(SR_MAX_WIDTH)) limits.hi = SR_INT_MAX;
    if (sr_abs(limits.lo) > sr_pow2(SR_MAX_WIDTH)) limits.lo = SR_INT_MIN;
    sr_system_add_limits(system, product, limits);
    SR_EACH_SYMBOL(symbol, product) {
      if (sr_ids_find(&done, symbol) != SR_NONE) continue;
      SR_PUSH(system->arena, done, symbol);
      system->reason = reason;
      multiply_by_symbol(system, symbol, end, bits);
    }
    system->reason = reason;
  }
}

static void compare_all_products(sr_system *system, sr_id end) {
  sr_reason reason = system->reason;
  for (sr_id a = 0; a < end && wants_lemmas(system); a++)
    for (sr_id b = 0; b < end && is_source(system, a); b++)
      if (is_source(system, b) && !share_factor(system->forms[a], system->forms[b])) {
        compare_products(system, system->forms[a], system->forms[b]);
        system->reason = reason;
      }
}

static bool has_term(sr_poly row, sr_poly product) {
  for (uint32_t i = 0; i < row.count; i++)
    if (sr_monomial_equal(&row.terms[i].monomial, &product.terms[0].monomial)) return true;
  return false;
}

static void compare_all_sums(sr_system *system, sr_id end) {
  sr_reason reason = system->reason;
  for (sr_id a = 0; a < end && wants_lemmas(system); a++) {
    sr_poly row = system->forms[a];
    if (row.count < 3 || sr_poly_is_linear(row) || system->is_lemma[a] || !is_bounded(system, a))
      continue;
    for (sr_id b = 0; b < end; b++) {
      if (is_product(system, b) && has_term(row, system->forms[b]))
        compare_sum(system, row, system->forms[b]);
      system->reason = reason;
    }
  }
}

/* The end of the variables that lemmas are made from. The first ones are nearest to the goal. */
static sr_id end_of_sources(const sr_system *system) {
  unsigned products = 0;
  for (sr_id id = 0; id < variable_count(system); id++)
    if (is_source(system, id) && ++products > SR_MAX_PRODUCTS) return id;
  return variable_count(system);
}

static bool is_exact(const sr_system *system, sr_poly product) {
  sr_int value;
  sr_int factors = 1;
  SR_EACH_SYMBOL(symbol, product) {
    if (!sr_system_sample(system, sr_poly_symbol(system->arena, symbol), &value)) return false;
    factors = sr_mul(factors, value);
  }
  return sr_system_sample(system, product, &value) && value == factors;
}

static bool has_exact_products(const sr_system *system) {
  for (sr_id id = 0; id < variable_count(system); id++)
    if (is_source(system, id) && !is_exact(system, system->forms[id])) return false;
  return true;
}

static void pin(sr_system *system, sr_poly product, unsigned attempt) {
  sr_reason reason = system->reason;
  sr_poly linear = product;
  while (!sr_poly_is_linear(linear)) {
    /* The factor with the least room, which is any that has been pinned before. */
    sr_id symbol = SR_NONE;
    sr_limits room = SR_UNLIMITED;
    SR_EACH_SYMBOL(factor, linear) {
      sr_limits limits = sr_system_limits(system, sr_poly_symbol(system->arena, factor));
      if (symbol != SR_NONE && limits.hi / 2 - limits.lo / 2 >= room.hi / 2 - room.lo / 2) continue;
      symbol = factor;
      room = limits;
    }
    sr_poly factor = sr_poly_symbol(system->arena, symbol);
    sr_int value = 0;
    sr_system_sample(system, factor, &value);
    if (attempt || !fits(value, SR_MAX_LEMMA_BITS)) value = sr_pow2(SMALL_LEMMA_BITS);
    value = sr_max(room.lo, sr_min(room.hi, value ? value : 2));
    sr_system_add_equal(system, factor, sr_poly_constant(value));
    linear = sr_poly_substitute(system->arena, linear, symbol, sr_poly_constant(value));
  }
  sr_id first = variable_count(system);
  sr_system_add_equal(system, product, linear);
  for (sr_id id = first; id < variable_count(system); id++) system->is_lemma[id] = true;
  system->reason = reason;
}

void sr_pin_products(sr_system *system, unsigned attempt) {
  for (sr_id id = 0, end = variable_count(system); id < end && !system->refuted; id++)
    if (is_source(system, id)) pin(system, system->forms[id], attempt);
}

bool sr_needs_products(const sr_system *system) {
  return (system->max_products == SR_MAX_PRODUCTS ||
          source_count(system) <= system->max_products) &&
         system->simplex.row_count < MAX_LEMMA_ROWS && !has_exact_products(system);
}

bool sr_add_products(sr_system *system) {
  if (!sr_needs_products(system)) return false;
  uint32_t before = system->simplex.trail_count;
  sr_id end = end_of_sources(system);
  multiply_by_factors(system, end, SMALL_LEMMA_BITS);
  if (system->simplex.trail_count == before) compare_all_products(system, end);
  if (system->simplex.trail_count == before && source_count(system) <= FEW_PRODUCTS)
    compare_all_sums(system, end);
  if (system->simplex.trail_count == before) multiply_by_factors(system, end, SR_MAX_LEMMA_BITS);
  return system->simplex.trail_count != before;
}
