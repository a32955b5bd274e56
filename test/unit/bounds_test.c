/* Symbolic bounds against their values at every point of a small space. */
#include "domain/bounds.h"
#include "unit.h"

enum { SYMBOLS = 3, REACH = 3, SIDE = 2 * REACH + 1, POINTS = SIDE * SIDE * SIDE, STEPS = 200 };

/* What a comparer is told, and the points at which all of it is true. */
typedef struct {
  sr_arena arena;
  unit_random random;
  sr_limits limits[SYMBOLS];
  sr_bound bounds[SYMBOLS][2];
  sr_int points[POINTS][SYMBOLS];
  unsigned count;
} world;

static sr_limits limits_of(void *context, sr_id symbol) {
  return ((world *)context)->limits[symbol];
}

static sr_bound bound_of(void *context, sr_id symbol, sr_side side) {
  return ((world *)context)->bounds[symbol][side];
}

static sr_comparer comparer_of(world *w) {
  return (sr_comparer){&w->arena, w, limits_of, bound_of, STEPS};
}

static sr_int poly_at(sr_poly p, const sr_int *point) {
  sr_int sum = p.constant;
  for (uint32_t i = 0; i < p.count; i++) {
    sr_int product = p.terms[i].coefficient;
    for (unsigned j = 0; j < SR_MAX_DEGREE; j++) {
      sr_id symbol = p.terms[i].monomial.factors[j];
      if (symbol < SYMBOLS) product *= point[symbol];
    }
    sum += product;
  }
  return sum;
}

static sr_int bound_at(sr_bound a, const sr_int *point) {
  sr_int least = SR_INT_MAX;
  for (uint32_t i = 0; i < a.count; i++) {
    sr_int greatest = SR_INT_MIN;
    for (uint32_t j = 0; j < a.at[i].count; j++)
      greatest = sr_max(greatest, poly_at(a.at[i].at[j], point));
    least = sr_min(least, greatest);
  }
  return least;
}

static sr_int small(world *w, int reach) {
  return (sr_int)unit_below(&w->random, 2 * reach + 1) - reach;
}

static sr_poly any_symbol(world *w) {
  return sr_poly_symbol(&w->arena, unit_below(&w->random, SYMBOLS));
}

static sr_poly any_poly(world *w) {
  sr_poly p = sr_poly_constant(small(w, 3));
  for (unsigned i = unit_below(&w->random, 3); i-- > 0;) {
    sr_poly term = any_symbol(w);
    if (!unit_below(&w->random, 4)) term = sr_poly_mul(&w->arena, term, any_symbol(w));
    p = sr_poly_add_scaled(&w->arena, p, small(w, 2), term);
  }
  return p;
}

static sr_bound any_bound(world *w, unsigned most) {
  sr_bound bound = {0};
  for (unsigned i = unit_below(&w->random, most + 1); i-- > 0;) {
    sr_poly *polys = SR_NEW(&w->arena, sr_poly, SR_MAX_MAXIMUM_SIZE);
    sr_maximum *next = SR_NEW(&w->arena, sr_maximum, 1);
    *next = (sr_maximum){polys, 1 + unit_below(&w->random, SR_MAX_MAXIMUM_SIZE)};
    for (uint32_t j = 0; j < next->count; j++) polys[j] = any_poly(w);
    bound = sr_bound_meet(&w->arena, bound, (sr_bound){next, 1});
  }
  return bound;
}

static bool is_possible(const world *w, const sr_int *point) {
  for (sr_id s = 0; s < SYMBOLS; s++)
    if (point[s] < w->limits[s].lo || point[s] > w->limits[s].hi ||
        point[s] > bound_at(w->bounds[s][SR_UPPER], point) ||
        -point[s] > bound_at(w->bounds[s][SR_LOWER], point))
      return false;
  return true;
}

/* Bounds may name any symbol, their own too, so substitution can go round in circles. */
static void populate(world *w) {
  for (sr_id s = 0; s < SYMBOLS; s++) {
    w->limits[s] = (sr_limits){unit_below(&w->random, 2) ? SR_INT_MIN : small(w, 1) - 1,
                               unit_below(&w->random, 2) ? SR_INT_MAX : small(w, 1) + 1};
    for (sr_side side = SR_UPPER; side <= SR_LOWER; side++) w->bounds[s][side] = any_bound(w, 1);
  }
  w->count = 0;
  for (unsigned i = 0; i < POINTS; i++) {
    for (unsigned s = 0, rest = i; s < SYMBOLS; s++, rest /= SIDE)
      w->points[w->count][s] = (sr_int)(rest % SIDE) - REACH;
    w->count += is_possible(w, w->points[w->count]);
  }
}

/* Returns whether it took substitution to prove something of a world that is not empty. */
static bool check_comparison(world *w) {
  sr_poly p = any_poly(w);
  sr_comparer comparer = comparer_of(w);
  if (!sr_is_at_most_zero(&comparer, p)) return false;
  for (unsigned i = 0; i < w->count; i++) CHECK(poly_at(p, w->points[i]) <= 0);
  return w->count && sr_poly_limits(p, limits_of, w).hi > 0;
}

static bool is_not_first(void *context, sr_id symbol) {
  (void)context;
  return symbol != 0;
}

static void check_operations(world *w) {
  sr_arena *arena = &w->arena;
  sr_comparer comparer = comparer_of(w);
  sr_bound a = any_bound(w, 4), b = any_bound(w, 4);
  sr_bound meet = sr_bound_meet(arena, a, b), join = sr_bound_join(&comparer, a, b);
  sr_bound wide = sr_bound_widen(&comparer, a, b), scaled = sr_bound_affine(arena, a, 3, -2);
  sr_bound sum = sr_bound_combine(arena, SR_ADD, a, b),
           product = sr_bound_combine(arena, SR_MUL, a, b);
  sr_bound rest = sr_bound_filter(arena, a, is_not_first, NULL);
  CHECK(sr_bound_equal(a, sr_bound_copy(arena, a)));
  CHECK(wide.count < a.count || sr_bound_equal(wide, a));
  CHECK(sr_bound_equal(sr_bound_join(&comparer, a, a), a));
  for (unsigned i = 0; i < w->count; i++) {
    const sr_int *point = w->points[i];
    sr_int x = bound_at(a, point), y = bound_at(b, point);
    CHECK(bound_at(meet, point) >= sr_min(x, y));
    CHECK(a.count + b.count > SR_MAX_MAXIMA || bound_at(meet, point) == sr_min(x, y));
    CHECK(bound_at(join, point) >= sr_max(x, y) && bound_at(wide, point) >= sr_max(x, y));
    CHECK(bound_at(rest, point) >= x);
    CHECK(bound_at(rest, point) == bound_at(rest, (sr_int[]){0, point[1], point[2]}));
    CHECK(!sr_bound_equal(a, b) || x == y);
    CHECK(bound_at(scaled, point) == (a.count ? 3 * x - 2 : SR_INT_MAX));
    CHECK(bound_at(sum, point) >= (a.count && b.count ? x + y : SR_INT_MAX));
    CHECK(!a.count || !b.count || x < 0 || y < 0 || bound_at(product, point) >= x * y);
  }
}

/* Blume and Eigenmann: x*y - 1 > -y, given x = [y : 10] and y = [least : inf]. */
static bool proves_example(world *w, sr_int least) {
  enum { Y, X };
  sr_arena *arena = &w->arena;
  sr_poly x = sr_poly_symbol(arena, X), y = sr_poly_symbol(arena, Y);
  memset(w->bounds, 0, sizeof w->bounds);
  w->limits[X] = (sr_limits){SR_INT_MIN, 10};
  w->limits[Y] = (sr_limits){least, SR_INT_MAX};
  w->bounds[X][SR_LOWER] = sr_bound_of(arena, sr_poly_scale(arena, -1, y));
  sr_poly gap = sr_poly_offset(sr_poly_add(arena, sr_poly_mul(arena, x, y), y), -1);
  sr_comparer comparer = comparer_of(w);
  return sr_is_at_most_zero(&comparer, sr_poly_sub(arena, sr_poly_constant(1), gap));
}

int main(void) {
  world w = {.random = {1}};
  CHECK(proves_example(&w, 1));
  CHECK(!proves_example(&w, 0));
  unsigned substituted = 0;
  for (unsigned round = 0; round < 2500; round++) {
    populate(&w);
    for (unsigned i = 0; i < 20; i++) substituted += check_comparison(&w);
    for (unsigned i = 0; i < 4; i++) check_operations(&w);
    sr_arena_free(&w.arena);
  }
  CHECK(substituted > 500);
  return 0;
}
