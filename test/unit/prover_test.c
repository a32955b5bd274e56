/* Polynomials, the simplex and the system, against brute force on small seeded inputs. */
#include "domain/refute.h"
#include "domain/system.h"
#include "support/limits.h"
#include "unit.h"

enum { SYMBOLS = 3, REACH = 3, SIDE = 2 * REACH + 1, POINTS = SIDE * SIDE * SIDE, FACTS = 4 };

static sr_int coordinate(unsigned point, sr_id symbol) {
  for (; symbol; symbol--) point /= SIDE;
  return (sr_int)(point % SIDE) - REACH;
}

static sr_int value_at(sr_poly p, unsigned point) {
  sr_int sum = p.constant;
  for (uint32_t i = 0; i < p.count; i++) {
    sr_int product = p.terms[i].coefficient;
    for (unsigned j = 0; j < sr_monomial_degree(&p.terms[i].monomial); j++)
      product *= coordinate(point, p.terms[i].monomial.factors[j]);
    sum += product;
  }
  return sum;
}

static sr_int small(unit_random *random, uint32_t most) {
  return (sr_int)unit_below(random, 2 * most + 1) - most;
}

static sr_poly random_poly(sr_arena *arena, unit_random *random, unsigned degree, uint32_t most) {
  sr_poly p = sr_poly_constant(small(random, most));
  for (unsigned i = 0; i < SYMBOLS; i++) {
    sr_poly term = sr_poly_constant(small(random, most));
    for (unsigned j = 1 + unit_below(random, degree); j > 0; j--)
      term = sr_poly_mul(arena, term, sr_poly_symbol(arena, unit_below(random, SYMBOLS)));
    p = sr_poly_add(arena, p, term);
  }
  return p;
}

static sr_limits box(void *context, sr_id symbol) {
  (void)context;
  (void)symbol;
  return (sr_limits){-REACH, REACH};
}

static void test_polynomials(sr_arena *arena, unit_random *random) {
  sr_poly a = random_poly(arena, random, 2, 5);
  sr_poly b = random_poly(arena, random, 2, 5);
  unsigned point = unit_below(random, POINTS);
  sr_int x = value_at(a, point);
  sr_int y = value_at(b, point);
  CHECK(value_at(sr_poly_add_scaled(arena, a, -3, b), point) == x - 3 * y);
  CHECK(value_at(sr_poly_mul(arena, a, b), point) == x * y);
  CHECK(sr_poly_equal(sr_poly_mul(arena, a, b), sr_poly_mul(arena, b, a)));
  CHECK(value_at(sr_poly_substitute(arena, a, 0, sr_poly_constant(coordinate(point, 0))), point) ==
        x);
  sr_poly multiple = sr_poly_mul(arena, sr_poly_symbol(arena, 1), sr_poly_cofactor(arena, a, 1));
  CHECK(!sr_poly_mentions(sr_poly_sub(arena, a, multiple), 1));
  if (a.count)
    CHECK((value_at(sr_poly_divide(arena, a, sr_poly_content(a)), point) >= 0) == (x >= 0));
  sr_limits limits = sr_poly_limits(a, box, NULL);
  CHECK(limits.lo <= x && x <= limits.hi);
  sr_poly huge = sr_poly_scale(arena, SR_INT_MAX, sr_poly_symbol(arena, 0));
  CHECK(!sr_poly_is_known(sr_poly_mul(arena, a, sr_poly_add(arena, huge, huge))));
}

/* Facts, a disjunction, and two levels of the client's cases, each of which adds one more fact. */
typedef struct {
  sr_system *system;
  sr_poly facts[FACTS], either[2], cases[2][2];
  unsigned depth, way;
} problem;

static bool is_solution(const problem *given, unsigned point) {
  bool holds = value_at(given->either[0], point) >= 0 || value_at(given->either[1], point) >= 0;
  for (unsigned i = 0; i < FACTS; i++) holds &= value_at(given->facts[i], point) >= 0;
  for (unsigned i = 0; i < 2; i++)
    holds &= value_at(given->cases[i][0], point) >= 0 || value_at(given->cases[i][1], point) >= 0;
  return holds;
}

static bool nothing(void *context) {
  (void)context;
  return false;
}

static void assume_case(void *context) {
  problem *given = context;
  sr_system_add(given->system, given->cases[given->depth - 1][given->way]);
}

static bool split(void *context, bool *refuted) {
  problem *given = context;
  if (given->depth == 2) return false;
  uint64_t conflict_splits = 0;
  bool needed = *refuted = true;
  given->depth++;
  for (unsigned way = 0; way < 2 && needed && *refuted; way++) {
    given->way = way;
    *refuted = sr_system_try_case(given->system, assume_case, &conflict_splits, &needed);
  }
  given->depth--;
  given->system->conflict_splits = conflict_splits;
  return true;
}

/* Refutes the problem with only those facts whose bits are set, each under its index as premise. */
static bool refute(problem *given, sr_arena *arena, unsigned facts) {
  sr_system *system = given->system;
  sr_system_reset(system, arena, (sr_client){nothing, nothing, split, given}, SR_DEFAULT_BUDGET);
  for (sr_id i = 0; i < SYMBOLS; i++)
    sr_system_add_limits(system, sr_poly_symbol(arena, i), box(NULL, i));
  sr_system_add_either(system, given->either[0], given->either[1]);
  for (sr_id i = 0; i < FACTS; i++) {
    system->reason.premise = i;
    if (facts >> i & 1) sr_system_add(system, given->facts[i]);
  }
  system->reason.premise = SR_NONE;
  return sr_system_refute(system);
}

typedef struct {
  unsigned impossible, refuted;
} score;

static void test_system(sr_system *system, sr_arena *arena, unit_random *random, unsigned degree,
                        uint32_t most, score *total) {
  problem given = {.system = system};
  for (unsigned i = 0; i < FACTS; i++) given.facts[i] = random_poly(arena, random, degree, most);
  for (unsigned i = 0; i < 2; i++) {
    given.either[i] = random_poly(arena, random, degree, most);
    for (unsigned j = 0; j < 2; j++) given.cases[i][j] = random_poly(arena, random, degree, most);
  }
  bool refuted = refute(&given, arena, ~0U);
  /* Induction trusts that the premises which a proof names are enough for it. */
  for (sr_id i = 0; refuted && i < FACTS; i++)
    if (sr_ids_find(&system->used, i) == SR_NONE) given.facts[i] = sr_poly_constant(0);
  bool possible = false;
  for (unsigned point = 0; point < POINTS && !possible; point++)
    possible = is_solution(&given, point);
  CHECK(!refuted || !possible);
  total->impossible += !possible;
  total->refuted += refuted;
}

/* Bounds that one point meets are feasible, and a solution meets every bound. */
static void test_simplex(sr_simplex *simplex, unit_random *random) {
  static const sr_id columns[SYMBOLS] = {0, 1, 2};
  sr_simplex_reset(simplex);
  for (unsigned i = 0; i < SYMBOLS; i++) sr_simplex_add_column(simplex);
  unsigned point = unit_below(random, POINTS);
  sr_cut bounds[2 * FACTS];
  int64_t steps = SR_DEFAULT_BUDGET;
  for (unsigned i = 0; i < SR_COUNT(bounds); i++) {
    int64_t weights[SYMBOLS];
    bounds[i] = (sr_cut){.side = unit_below(random, 2)};
    for (unsigned j = 0; j < SYMBOLS; j++) {
      weights[j] = (int64_t)small(random, 9);
      bounds[i].value += weights[j] * coordinate(point, j);
    }
    bounds[i].variable = sr_simplex_add_row(simplex, columns, weights, SYMBOLS);
    CHECK(sr_simplex_bound(simplex, bounds[i], (sr_reason){0, i}));
    CHECK(sr_simplex_check(simplex, &steps) == SR_FEASIBLE);
    for (unsigned j = 0; j <= i; j++) CHECK(sr_simplex_satisfies(simplex, bounds[j]));
  }
  /* The first two bounds forbid their sum to pass the sum of their values. */
  int64_t signs[2] = {bounds[0].side == SR_LOWER ? 1 : -1, bounds[1].side == SR_LOWER ? 1 : -1};
  sr_id sum =
      sr_simplex_add_row(simplex, (sr_id[]){bounds[0].variable, bounds[1].variable}, signs, 2);
  uint32_t trail = simplex->trail_count;
  sr_int least = signs[0] * bounds[0].value + signs[1] * bounds[1].value;
  CHECK(sr_simplex_bound(simplex, (sr_cut){least - 1, sum, SR_UPPER}, (sr_reason){0, SR_NONE}));
  CHECK(sr_simplex_check(simplex, &steps) == SR_INFEASIBLE);
  sr_simplex_undo(simplex, trail);
  CHECK(sr_simplex_check(simplex, &steps) == SR_FEASIBLE);
}

int main(void) {
  enum { ROUNDS = 400 };
  static sr_system system;
  sr_arena arena = {0};
  unit_random random = {1};
  score linear = {0};
  score products = {0};
  score overflowing = {0};
  for (unsigned i = 0; i < ROUNDS; i++) {
    sr_checkpoint mark = sr_arena_mark(&arena);
    test_polynomials(&arena, &random);
    test_simplex(&system.simplex, &random);
    test_system(&system, &arena, &random, 1, 5, &linear);
    test_system(&system, &arena, &random, 2, 5, &products);
    test_system(&system, &arena, &random, 1 + i % 2, 1U << 24, &overflowing);
    sr_arena_rewind(&arena, mark);
  }
  sr_arena_free(&arena);
  printf("refuted of the impossible: %u/%u linear, %u/%u with products, %u/%u with large numbers\n",
         linear.refuted, linear.impossible, products.refuted, products.impossible,
         overflowing.refuted, overflowing.impossible);
  CHECK(linear.impossible > ROUNDS / 10 && linear.refuted >= linear.impossible * 95 / 100);
  CHECK(products.refuted >= products.impossible / 2 && overflowing.refuted > 0);
  return 0;
}
