#include "domain/poly.h"

static int compare(const sr_monomial *a, const sr_monomial *b) {
  for (unsigned i = 0; i < SR_MAX_DEGREE; i++)
    if (a->factors[i] != b->factors[i]) return a->factors[i] < b->factors[i] ? -1 : 1;
  return 0;
}

static sr_monomial empty_monomial(void) {
  sr_monomial monomial;
  memset(&monomial, 0xff, sizeof monomial);
  return monomial;
}

sr_poly sr_poly_monomial(sr_arena *arena, const sr_monomial *monomial) {
  if (monomial->factors[0] == SR_NONE) return sr_poly_constant(1);
  sr_term *term = sr_arena_reserve(arena, sizeof *term);
  *term = (sr_term){1, *monomial};
  return (sr_poly){0, term, 1};
}

sr_poly sr_poly_symbol(sr_arena *arena, sr_id symbol) {
  sr_monomial monomial = empty_monomial();
  monomial.factors[0] = symbol;
  return sr_poly_monomial(arena, &monomial);
}

sr_poly sr_poly_copy(sr_arena *arena, sr_poly p) {
  if (p.count)
    p.terms = memcpy(SR_NEW(arena, sr_term, p.count), p.terms, p.count * sizeof(sr_term));
  return p;
}

sr_poly sr_poly_add_scaled(sr_arena *arena, sr_poly a, sr_int factor, sr_poly b) {
  sr_int constant = sr_add(a.constant, sr_mul(factor, b.constant));
  if (constant == SR_OVERFLOW) return sr_poly_unknown();
  if (!b.count || !factor) return (sr_poly){constant, a.terms, a.count};
  if (!a.count && factor == 1) return (sr_poly){constant, b.terms, b.count};
  sr_term *terms = sr_arena_reserve(arena, (a.count + b.count) * sizeof *terms);
  uint32_t count = 0;
  for (uint32_t i = 0, j = 0; i < a.count || j < b.count;) {
    int order = j == b.count ? -1 : 1;
    if (i < a.count && j < b.count) order = compare(&a.terms[i].monomial, &b.terms[j].monomial);
    sr_term term = order <= 0 ? a.terms[i++] : (sr_term){0, b.terms[j].monomial};
    if (order >= 0)
      term.coefficient = sr_add(term.coefficient, sr_mul(factor, b.terms[j++].coefficient));
    if (term.coefficient == SR_OVERFLOW) return sr_poly_unknown();
    if (term.coefficient) terms[count++] = term;
  }
  return count > SR_MAX_TERMS ? sr_poly_unknown() : (sr_poly){constant, terms, count};
}

static bool multiply(const sr_monomial *a, const sr_monomial *b, sr_monomial *product) {
  unsigned left = sr_monomial_degree(a);
  unsigned right = sr_monomial_degree(b);
  if (left + right > SR_MAX_DEGREE) return false;
  *product = empty_monomial();
  for (unsigned i = 0, j = 0; i + j < left + right;) {
    bool from_a = j == right || (i < left && a->factors[i] < b->factors[j]);
    product->factors[i + j] = from_a ? a->factors[i] : b->factors[j];
    if (from_a)
      i++;
    else
      j++;
  }
  return true;
}

/* p plus one term, which may be a temporary. */
static sr_poly add_term(sr_arena *arena, sr_poly p, sr_term term) {
  if (term.monomial.factors[0] == SR_NONE) return sr_poly_offset(p, term.coefficient);
  return sr_poly_add_scaled(arena, p, term.coefficient, sr_poly_monomial(arena, &term.monomial));
}

/* Adds a term to sorted ones in place. Returns false on overflow, or past SR_MAX_TERMS. */
static bool insert(sr_term *terms, uint32_t *count, const sr_term *term) {
  uint32_t at = 0;
  int order = 1;
  while (at < *count && (order = compare(&terms[at].monomial, &term->monomial)) < 0) at++;
  if (order) {
    if (*count == SR_MAX_TERMS) return false;
    for (uint32_t i = (*count)++; i > at; i--) terms[i] = terms[i - 1];
    terms[at] = *term;
    return term->coefficient != SR_OVERFLOW;
  }
  terms[at].coefficient = sr_add(terms[at].coefficient, term->coefficient);
  if (terms[at].coefficient) return terms[at].coefficient != SR_OVERFLOW;
  for (--*count; at < *count; at++) terms[at] = terms[at + 1];
  return true;
}

sr_poly sr_poly_mul(sr_arena *arena, sr_poly a, sr_poly b) {
  if (!a.count) return sr_poly_scale(arena, a.constant, b);
  sr_poly product = sr_poly_scale(arena, b.constant, a);
  product = sr_poly_add_scaled(arena, product, a.constant, (sr_poly){0, b.terms, b.count});
  if (!b.count || !sr_poly_is_known(product)) return product;
  uint32_t count = product.count;
  uint32_t room = (uint32_t)sr_min(count + a.count * b.count, SR_MAX_TERMS);
  sr_term *terms = sr_arena_reserve(arena, room * sizeof *terms);
  for (uint32_t i = 0; i < count; i++) terms[i] = product.terms[i];
  for (uint32_t i = 0; i < a.count; i++)
    for (uint32_t j = 0; j < b.count; j++) {
      sr_term term = {.coefficient = sr_mul(a.terms[i].coefficient, b.terms[j].coefficient)};
      if (!multiply(&a.terms[i].monomial, &b.terms[j].monomial, &term.monomial) ||
          !insert(terms, &count, &term))
        return sr_poly_unknown();
    }
  return (sr_poly){product.constant, terms, count};
}

bool sr_poly_same_terms(sr_poly a, sr_poly b) {
  if (a.count != b.count || !sr_poly_is_known(a) || !sr_poly_is_known(b)) return false;
  for (uint32_t i = 0; i < a.count; i++)
    if (a.terms[i].coefficient != b.terms[i].coefficient ||
        !sr_monomial_equal(&a.terms[i].monomial, &b.terms[i].monomial))
      return false;
  return true;
}

bool sr_poly_mentions(sr_poly p, sr_id symbol) {
  SR_EACH_SYMBOL(other, p) {
    if (other == symbol) return true;
  }
  return false;
}

sr_int sr_poly_content(sr_poly p) {
  sr_int content = 0;
  for (uint32_t i = 0; i < p.count && content != 1; i++)
    content = sr_gcd(p.terms[i].coefficient, content);
  return content;
}

sr_poly sr_poly_divide(sr_arena *arena, sr_poly p, sr_int divisor) {
  if (divisor == 1) return p;
  if (divisor == -1) return sr_poly_scale(arena, -1, p);
  sr_term *terms = SR_NEW(arena, sr_term, p.count);
  for (uint32_t i = 0; i < p.count; i++)
    terms[i] = (sr_term){p.terms[i].coefficient / divisor, p.terms[i].monomial};
  return (sr_poly){sr_floor_div(p.constant, divisor), terms, p.count};
}

sr_poly sr_poly_cofactor(sr_arena *arena, sr_poly p, sr_id symbol) {
  sr_poly cofactor = sr_poly_is_known(p) ? sr_poly_constant(0) : p;
  for (uint32_t i = 0; i < p.count; i++) {
    sr_term term = p.terms[i];
    sr_id *factors = term.monomial.factors;
    unsigned at = 0;
    while (at < SR_MAX_DEGREE && factors[at] != symbol) at++;
    if (at == SR_MAX_DEGREE) continue;
    for (; at + 1 < SR_MAX_DEGREE; at++) factors[at] = factors[at + 1];
    factors[at] = SR_NONE;
    cofactor = add_term(arena, cofactor, term);
  }
  return cofactor;
}

sr_poly sr_poly_map(sr_arena *arena, sr_poly p, sr_symbol_image *image, void *context) {
  sr_poly sum = sr_poly_constant(p.constant);
  for (uint32_t i = 0; i < p.count; i++) {
    const sr_monomial *monomial = &p.terms[i].monomial;
    sr_poly product = image(context, monomial->factors[0]);
    for (unsigned j = 1; j < sr_monomial_degree(monomial); j++)
      product = sr_poly_mul(arena, product, image(context, monomial->factors[j]));
    sum = sr_poly_add_scaled(arena, sum, p.terms[i].coefficient, product);
  }
  return sum;
}

typedef struct {
  sr_poly replacement;
  sr_arena *arena;
  sr_id symbol;
} substitution;

static sr_poly substituted(void *context, sr_id symbol) {
  const substitution *rule = context;
  return symbol == rule->symbol ? rule->replacement : sr_poly_symbol(rule->arena, symbol);
}

sr_poly sr_poly_substitute(sr_arena *arena, sr_poly p, sr_id symbol, sr_poly replacement) {
  if (!sr_poly_mentions(p, symbol)) return p;
  return sr_poly_map(arena, p, substituted, &(substitution){replacement, arena, symbol});
}

static bool is_infinite(sr_int a) { return a == SR_INT_MIN || a == SR_INT_MAX; }

/* The product, saturated. A saturated end only ever weakens a bound, see `loosened`. */
static sr_int corner(sr_int a, sr_int b) {
  if (!a || !b) return 0;
  sr_int product = is_infinite(a) || is_infinite(b) ? SR_OVERFLOW : sr_mul(a, b);
  if (product != SR_OVERFLOW) return product;
  return (a < 0) == (b < 0) ? SR_INT_MAX : SR_INT_MIN;
}

/* A lower end that saturated upward is still a large finite bound, and likewise an upper end. */
static sr_limits loosened(sr_limits a) {
  return (sr_limits){sr_min(a.lo, SR_INT_MAX - 1), sr_max(a.hi, SR_INT_MIN + 1)};
}

static sr_limits limits_mul(sr_limits a, sr_limits b) {
  sr_int low[2] = {corner(a.lo, b.lo), corner(a.lo, b.hi)};
  sr_int high[2] = {corner(a.hi, b.lo), corner(a.hi, b.hi)};
  return loosened((sr_limits){sr_min(sr_min(low[0], low[1]), sr_min(high[0], high[1])),
                              sr_max(sr_max(low[0], low[1]), sr_max(high[0], high[1]))});
}

static sr_int add_end(sr_int a, sr_int b, sr_int none) {
  sr_int sum = a == none || b == none ? SR_OVERFLOW : sr_add(a, b);
  return sum == SR_OVERFLOW ? none : sum;
}

sr_limits sr_poly_limits(sr_poly p, sr_symbol_limits *limits, void *context) {
  if (!sr_poly_is_known(p)) return SR_UNLIMITED;
  sr_limits sum = {p.constant, p.constant};
  for (uint32_t i = 0; i < p.count; i++) {
    const sr_id *factors = p.terms[i].monomial.factors;
    unsigned degree = sr_monomial_degree(&p.terms[i].monomial);
    sr_limits product = limits(context, factors[0]);
    for (unsigned j = 1; j < degree; j++)
      product = limits_mul(product, limits(context, factors[j]));
    if (degree == 2 && factors[0] == factors[1]) product.lo = sr_max(product.lo, 0);
    sr_int coefficient = p.terms[i].coefficient;
    if (coefficient != 1)
      product = limits_mul(product, loosened((sr_limits){coefficient, coefficient}));
    sum = (sr_limits){add_end(sum.lo, product.lo, SR_INT_MIN),
                      add_end(sum.hi, product.hi, SR_INT_MAX)};
  }
  return loosened(sum);
}
