/* Polynomials with integer coefficients over numbered symbols. They are immutable values.
 *
 * A result that overflows, or that passes a limit on terms or degree, is *unknown*, and so is any
 * result computed from it. */
#ifndef SR_DOMAIN_POLY_H
#define SR_DOMAIN_POLY_H

#include "domain/op.h"
#include "support/vector.h"
#include "support/wide.h"

enum {
  /* Enough for a three-dimensional index times a symbolic stride. */
  SR_MAX_DEGREE = 4,
  /* A product of two polynomials pairs all their terms. */
  SR_MAX_TERMS = 16,
};

/* A product of symbols: ascending, then padded with SR_NONE. */
typedef struct {
  sr_id factors[SR_MAX_DEGREE];
} sr_monomial;

typedef struct {
  sr_int coefficient; /* never zero */
  sr_monomial monomial;
} sr_term;

typedef struct {
  sr_int constant;      /* SR_OVERFLOW if unknown */
  const sr_term *terms; /* ascending by monomial */
  uint32_t count;
} sr_poly;

static inline sr_poly sr_poly_constant(sr_int value) { return (sr_poly){.constant = value}; }
static inline sr_poly sr_poly_unknown(void) { return sr_poly_constant(SR_OVERFLOW); }
static inline bool sr_poly_is_known(sr_poly p) { return p.constant != SR_OVERFLOW; }
static inline bool sr_poly_is_constant(sr_poly p) { return !p.count && sr_poly_is_known(p); }

static inline sr_poly sr_poly_offset(sr_poly p, sr_int offset) {
  p.constant = sr_add(p.constant, offset);
  return sr_poly_is_known(p) ? p : sr_poly_unknown();
}

static inline bool sr_monomial_equal(const sr_monomial *a, const sr_monomial *b) {
  return !memcmp(a, b, sizeof *a);
}

static inline unsigned sr_monomial_degree(const sr_monomial *m) {
  unsigned degree = 0;
  while (degree < SR_MAX_DEGREE && m->factors[degree] != SR_NONE) degree++;
  return degree;
}

sr_poly sr_poly_symbol(sr_arena *arena, sr_id symbol);
sr_poly sr_poly_monomial(sr_arena *arena, const sr_monomial *monomial);
/* A copy that lives in `arena`. Other results may share terms with their operands. */
sr_poly sr_poly_copy(sr_arena *arena, sr_poly p);
/* a + factor * b. */
sr_poly sr_poly_add_scaled(sr_arena *arena, sr_poly a, sr_int factor, sr_poly b);
sr_poly sr_poly_mul(sr_arena *arena, sr_poly a, sr_poly b);

static inline sr_poly sr_poly_add(sr_arena *arena, sr_poly a, sr_poly b) {
  return sr_poly_add_scaled(arena, a, 1, b);
}

static inline sr_poly sr_poly_sub(sr_arena *arena, sr_poly a, sr_poly b) {
  return sr_poly_add_scaled(arena, a, -1, b);
}

static inline sr_poly sr_poly_scale(sr_arena *arena, sr_int factor, sr_poly p) {
  return sr_poly_add_scaled(arena, sr_poly_constant(0), factor, p);
}

/* a op b, for SR_ADD, SR_SUB and SR_MUL. */
static inline sr_poly sr_poly_arithmetic(sr_arena *arena, sr_op op, sr_poly a, sr_poly b) {
  if (op == SR_MUL) return sr_poly_mul(arena, a, b);
  return sr_poly_add_scaled(arena, a, op == SR_SUB ? -1 : 1, b);
}

/* Whether two known polynomials differ by a constant at most. */
bool sr_poly_same_terms(sr_poly a, sr_poly b);

static inline bool sr_poly_equal(sr_poly a, sr_poly b) {
  return a.constant == b.constant && sr_poly_same_terms(a, b);
}

static inline bool sr_poly_is_linear(sr_poly p) {
  for (uint32_t i = 0; i < p.count; i++)
    if (p.terms[i].monomial.factors[1] != SR_NONE) return false;
  return true;
}

bool sr_poly_mentions(sr_poly p, sr_id symbol);
/* The greatest common divisor of the terms' coefficients; 0 without terms. */
sr_int sr_poly_content(sr_poly p);
/* Each coefficient divided by `divisor`, which divides them all, and the constant rounded down.
 * For a positive divisor, the result is >= 0 exactly when `p` is. */
sr_poly sr_poly_divide(sr_arena *arena, sr_poly p, sr_int divisor);
/* The q of p = symbol * q + rest, where `rest` does not mention the symbol. */
sr_poly sr_poly_cofactor(sr_arena *arena, sr_poly p, sr_id symbol);

/* Replaces all symbols at once, each by what `image` returns for it. */
typedef sr_poly sr_symbol_image(void *context, sr_id symbol);
sr_poly sr_poly_map(sr_arena *arena, sr_poly p, sr_symbol_image *image, void *context);
sr_poly sr_poly_substitute(sr_arena *arena, sr_poly p, sr_id symbol, sr_poly replacement);

/* The side from which a bound holds. */
typedef enum { SR_UPPER, SR_LOWER } sr_side;

static inline sr_side sr_other_side(sr_side side) { return side == SR_UPPER ? SR_LOWER : SR_UPPER; }

/* Closed bounds on a number. SR_INT_MIN and SR_INT_MAX stand for no bound. */
typedef struct {
  sr_int lo, hi;
} sr_limits;

#define SR_UNLIMITED ((sr_limits){SR_INT_MIN, SR_INT_MAX})

/* Limits of a polynomial, by interval arithmetic on the limits of its symbols. */
typedef sr_limits sr_symbol_limits(void *context, sr_id symbol);
sr_limits sr_poly_limits(sr_poly p, sr_symbol_limits *limits, void *context);

/* The symbols of a polynomial, one after another, with repeats: start `*cursor` at 0, and stop at
 * SR_NONE. */
static inline sr_id sr_poly_next_symbol(sr_poly p, uint32_t *cursor) {
  while (*cursor < p.count * SR_MAX_DEGREE) {
    sr_id symbol = p.terms[*cursor / SR_MAX_DEGREE].monomial.factors[*cursor % SR_MAX_DEGREE];
    *cursor = symbol == SR_NONE ? (*cursor / SR_MAX_DEGREE + 1) * SR_MAX_DEGREE : *cursor + 1;
    if (symbol != SR_NONE) return symbol;
  }
  return SR_NONE;
}

/* NOLINTBEGIN(bugprone-macro-parentheses): `symbol` is being declared. */
#define SR_EACH_SYMBOL(symbol, p)                                                                  \
  for (sr_id symbol##_cursor = 0, symbol = sr_poly_next_symbol(p, &symbol##_cursor);               \
       (symbol) != SR_NONE; (symbol) = sr_poly_next_symbol(p, &symbol##_cursor))
/* NOLINTEND(bugprone-macro-parentheses) */

#endif
