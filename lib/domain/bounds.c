#include "domain/bounds.h"

enum {
  /* Symbols replaced one after another in a comparison. Each is a level of recursion that may
   * branch. */
  MAX_SUBSTITUTIONS = 6,
};

/* Comparison. */

/* The symbols that have been replaced on the way to a polynomial. Replacing one again would only go
 * round in a circle. */
typedef struct {
  sr_id symbols[MAX_SUBSTITUTIONS];
  unsigned count;
} trail;

static bool at_most_zero(sr_comparer *comparer, sr_poly p, trail path);

static bool was_replaced(const trail *path, sr_id symbol) {
  for (unsigned i = 0; i < path->count; i++)
    if (path->symbols[i] == symbol) return true;
  return false;
}

/* Whether rest + factor * bound <= 0, for factor >= 0. */
static bool fits_under(sr_comparer *comparer, sr_poly rest, sr_poly factor, sr_bound bound,
                       trail path) {
  sr_arena *arena = comparer->arena;
  /* Look at every maximum before going deeper into any. */
  for (unsigned deep = 0; deep < 2; deep++)
    for (uint32_t i = 0; i < bound.count && comparer->steps > 0; i++) {
      bool all = true;
      for (uint32_t j = 0; all && j < bound.at[i].count; j++) {
        sr_poly p = sr_poly_add(arena, rest, sr_poly_mul(arena, factor, bound.at[i].at[j]));
        all = deep ? at_most_zero(comparer, p, path)
                   : sr_poly_limits(p, comparer->limits, comparer->context).hi <= 0;
      }
      if (all) return true;
    }
  return false;
}

/* p = s*q + rest rises with that one s if q >= 0, and falls if q <= 0. So s may be replaced by its
 * bound on that side. If q mentions s as well, those are replaced later. */
static bool try_symbol(sr_comparer *comparer, sr_poly p, sr_id symbol, trail path) {
  sr_arena *arena = comparer->arena;
  sr_poly q = sr_poly_cofactor(arena, p, symbol);
  sr_poly rest = sr_poly_sub(arena, p, sr_poly_mul(arena, q, sr_poly_symbol(arena, symbol)));
  path.symbols[path.count++] = sr_poly_mentions(q, symbol) ? SR_NONE : symbol;
  for (sr_side side = SR_UPPER; side <= SR_LOWER; side++) {
    sr_poly factor = sr_poly_scale(arena, sr_side_sign(side), q);
    if (!at_most_zero(comparer, sr_poly_scale(arena, -1, factor), path)) continue;
    if (fits_under(comparer, rest, factor, comparer->bound(comparer->context, symbol, side), path))
      return true;
    /* In a sum, the limits of the whole have said what a constant would. */
    sr_limits limits = comparer->limits(comparer->context, symbol);
    sr_int limit = side == SR_UPPER ? limits.hi : -limits.lo;
    return q.count && limit != SR_INT_MAX &&
           at_most_zero(comparer, sr_poly_add_scaled(arena, rest, limit, factor), path);
  }
  return false;
}

static sr_id highest_symbol_below(sr_poly p, sr_id end) {
  sr_id highest = SR_NONE;
  SR_EACH_SYMBOL(symbol, p) {
    if (symbol < end && (highest == SR_NONE || symbol > highest)) highest = symbol;
  }
  return highest;
}

static bool at_most_zero(sr_comparer *comparer, sr_poly p, trail path) {
  if (!p.count) return sr_poly_is_known(p) && p.constant <= 0;
  sr_limits limits = sr_poly_limits(p, comparer->limits, comparer->context);
  if (limits.hi <= 0) return true;
  if (limits.lo > 0 || path.count == MAX_SUBSTITUTIONS) return false;
  for (sr_id symbol = highest_symbol_below(p, SR_NONE); symbol != SR_NONE && comparer->steps > 0;
       symbol = highest_symbol_below(p, symbol)) {
    if (was_replaced(&path, symbol)) continue;
    if (try_symbol(comparer, p, symbol, path)) return true;
    comparer->steps--;
  }
  return false;
}

bool sr_is_at_most_zero(sr_comparer *comparer, sr_poly p) {
  return at_most_zero(comparer, p, (trail){0});
}

static bool is_at_most(sr_comparer *comparer, sr_poly a, sr_poly b) {
  if (sr_poly_same_terms(a, b)) return a.constant <= b.constant;
  return comparer && sr_is_at_most_zero(comparer, sr_poly_sub(comparer->arena, a, b));
}

static bool is_under(sr_comparer *comparer, sr_maximum a, sr_maximum b) {
  for (uint32_t i = 0; i < a.count; i++) {
    uint32_t j = 0;
    while (j < b.count && !is_at_most(comparer, a.at[i], b.at[j])) j++;
    if (j == b.count) return false;
  }
  return true;
}

bool sr_bound_implies(sr_comparer *comparer, sr_bound a, sr_maximum b) {
  for (uint32_t i = 0; i < a.count; i++)
    if (is_under(NULL, a.at[i], b)) return true;
  for (uint32_t i = 0; comparer && i < a.count; i++)
    if (is_under(comparer, a.at[i], b)) return true;
  return false;
}

bool sr_bound_is_at_most(sr_comparer *comparer, sr_bound bound, sr_poly p) {
  return sr_poly_is_known(p) && sr_bound_implies(comparer, bound, (sr_maximum){&p, 1});
}

/* Building bounds. */

/* Single polynomials sort first, and then those whose symbols are defined further out. */
typedef struct {
  sr_maximum at[SR_MAX_MAXIMA + 1];
  uint64_t ranks[SR_MAX_MAXIMA + 1];
  uint32_t count;
} builder;

static uint64_t rank_of(sr_maximum m) {
  uint64_t rank = 0;
  for (uint32_t i = 0; i < m.count; i++) {
    sr_id next = highest_symbol_below(m.at[i], SR_NONE) + 1;
    if (next > rank) rank = next;
  }
  return (uint64_t)(m.count > 1) << 32 | rank;
}

static void remove_at(builder *b, uint32_t index) {
  for (b->count--; index < b->count; index++) {
    b->at[index] = b->at[index + 1];
    b->ranks[index] = b->ranks[index + 1];
  }
}

/* When there are too many, the outermost stay, because they outlive merges, and the innermost. */
static void add(builder *b, sr_maximum m) {
  if (!m.count || sr_bound_implies(NULL, (sr_bound){b->at, b->count}, m)) return;
  for (uint32_t i = b->count; i-- > 0;)
    if (is_under(NULL, m, b->at[i])) remove_at(b, i);
  uint64_t rank = rank_of(m);
  uint32_t at = b->count++;
  for (; at && b->ranks[at - 1] > rank; at--) {
    b->at[at] = b->at[at - 1];
    b->ranks[at] = b->ranks[at - 1];
  }
  b->at[at] = m;
  b->ranks[at] = rank;
  if (b->count <= SR_MAX_MAXIMA) return;
  uint32_t last = b->count - 1;
  remove_at(b, b->at[last].count == 1 ? last - 1 : last);
}

static void *duplicate(sr_arena *arena, const void *items, size_t bytes) {
  return bytes ? memcpy(sr_arena_reserve(arena, bytes), items, bytes) : NULL;
}

static sr_bound finish(sr_arena *arena, const builder *b) {
  return (sr_bound){duplicate(arena, b->at, b->count * sizeof *b->at), b->count};
}

/* The maximum of `polys`, which are overwritten. It is empty if it cannot be written. */
static sr_maximum maximum_of(sr_arena *arena, sr_comparer *comparer, sr_poly *polys,
                             uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    if (!sr_poly_is_known(polys[i])) return (sr_maximum){0};
  for (uint32_t i = count; i-- > 0;)
    for (uint32_t j = 0; j < count; j++)
      if (i != j && is_at_most(comparer, polys[i], polys[j])) {
        polys[i] = polys[--count];
        break;
      }
  if (count > SR_MAX_MAXIMUM_SIZE) return (sr_maximum){0};
  return (sr_maximum){duplicate(arena, polys, count * sizeof *polys), count};
}

sr_bound sr_bound_of(sr_arena *arena, sr_poly p) {
  sr_maximum m = maximum_of(arena, NULL, &p, 1);
  return (sr_bound){duplicate(arena, &m, sizeof m), m.count};
}

sr_bound sr_bound_copy(sr_arena *arena, sr_bound a) {
  sr_maximum *maxima = duplicate(arena, a.at, a.count * sizeof *a.at);
  for (uint32_t i = 0; i < a.count; i++) {
    sr_poly *polys = SR_NEW(arena, sr_poly, a.at[i].count);
    for (uint32_t j = 0; j < a.at[i].count; j++) polys[j] = sr_poly_copy(arena, a.at[i].at[j]);
    maxima[i].at = polys;
  }
  return (sr_bound){maxima, a.count};
}

bool sr_bound_equal(sr_bound a, sr_bound b) {
  if (a.count != b.count) return false;
  for (uint32_t i = 0; i < a.count; i++)
    if (!sr_bound_implies(NULL, a, b.at[i]) || !sr_bound_implies(NULL, b, a.at[i])) return false;
  return true;
}

sr_bound sr_bound_meet(sr_arena *arena, sr_bound a, sr_bound b) {
  if (!a.count || !b.count || a.at == b.at) return a.count ? a : b;
  builder out = {.count = 0};
  for (uint32_t i = 0; i < a.count; i++) add(&out, a.at[i]);
  for (uint32_t i = 0; i < b.count; i++) add(&out, b.at[i]);
  return finish(arena, &out);
}

/* Adds the maxima of `a` that plainly hold of `b` too, and returns the others. */
static builder add_shared(builder *out, sr_bound a, sr_bound b) {
  builder rest = {.count = 0};
  for (uint32_t i = 0; i < a.count; i++)
    if (sr_bound_implies(NULL, b, a.at[i]))
      add(out, a.at[i]);
    else
      rest.at[rest.count++] = a.at[i];
  return rest;
}

/* max(min(a1, a2), min(b1, b2)) is the minimum of the maxima of all pairs. */
sr_bound sr_bound_join(sr_comparer *comparer, sr_bound a, sr_bound b) {
  builder out = {.count = 0};
  builder left = add_shared(&out, a, b);
  builder right = add_shared(&out, b, a);
  for (uint32_t i = 0; i < left.count; i++)
    for (uint32_t j = 0; j < right.count; j++) {
      sr_poly polys[2 * SR_MAX_MAXIMUM_SIZE];
      sr_maximum x = left.at[i];
      sr_maximum y = right.at[j];
      memcpy(polys, x.at, x.count * sizeof *polys);
      memcpy(polys + x.count, y.at, y.count * sizeof *polys);
      add(&out, maximum_of(comparer->arena, comparer, polys, x.count + y.count));
    }
  return finish(comparer->arena, &out);
}

sr_bound sr_bound_widen(sr_comparer *comparer, sr_bound old, sr_bound next) {
  builder out = {.count = 0};
  for (uint32_t i = 0; i < old.count; i++)
    if (sr_bound_implies(comparer, next, old.at[i])) out.at[out.count++] = old.at[i];
  return finish(comparer->arena, &out);
}

sr_bound sr_bound_combine(sr_arena *arena, sr_op op, sr_bound a, sr_bound b) {
  builder out = {.count = 0};
  for (uint32_t i = 0; i < a.count; i++)
    for (uint32_t j = 0; j < b.count; j++) {
      sr_poly polys[SR_MAX_MAXIMUM_SIZE * SR_MAX_MAXIMUM_SIZE];
      uint32_t count = a.at[i].count * b.at[j].count;
      for (uint32_t k = 0; k < count; k++)
        polys[k] = sr_poly_arithmetic(arena, op, a.at[i].at[k / b.at[j].count],
                                      b.at[j].at[k % b.at[j].count]);
      add(&out, maximum_of(arena, NULL, polys, count));
    }
  return finish(arena, &out);
}

sr_bound sr_bound_affine(sr_arena *arena, sr_bound a, sr_int factor, sr_int offset) {
  builder out = {.count = 0};
  for (uint32_t i = 0; i < a.count; i++) {
    sr_poly polys[SR_MAX_MAXIMUM_SIZE];
    for (uint32_t j = 0; j < a.at[i].count; j++)
      polys[j] = sr_poly_add_scaled(arena, sr_poly_constant(offset), factor, a.at[i].at[j]);
    add(&out, maximum_of(arena, NULL, polys, a.at[i].count));
  }
  return finish(arena, &out);
}

sr_bound sr_bound_filter(sr_arena *arena, sr_bound a, sr_symbol_filter *keeps, void *context) {
  builder out = {.count = 0};
  for (uint32_t i = 0; i < a.count; i++) {
    bool kept = true;
    for (uint32_t j = 0; j < a.at[i].count; j++) {
      SR_EACH_SYMBOL(symbol, a.at[i].at[j]) { kept = kept && keeps(context, symbol); }
    }
    if (kept) out.at[out.count++] = a.at[i];
  }
  return out.count == a.count ? a : finish(arena, &out);
}
