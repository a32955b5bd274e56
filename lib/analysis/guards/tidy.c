#include "analysis/guards/tidy.h"

#include "analysis/guards/require.h"
#include "analysis/prover/prover.h"
#include "analysis/ranges/ranges.h"
#include "analysis/undef.h"
#include "ir/addresses.h"

/* Boxes keep a test within the usual width, whatever the target's word is. */
enum { USUAL_WIDTH = 64, WIDEST = 128 };

static sr_arena *arena_of(const sr_guard *guard) { return &guard->lifter.region->analysis->arena; }

/* What the guard will find for a node: a frozen value from before the region, or an operation
 * without flags on such values. */
static sr_interval range_at_guard(const sr_region *region, sr_id id) {
  const sr_node *node = sr_node_at(region->analysis->graph, id);
  if (sr_precedes_region(region, id)) {
    const sr_interval *range = sr_interval_at(region->analysis, id, region->point);
    bool holds = sr_is_defined_at(region->analysis->essa, id, region->point) &&
                 sr_is_coherent(region->analysis, id) && !sr_interval_is_empty(range);
    return holds ? *range : sr_interval_full(node->width);
  }
  if (!sr_is_integer_op(node->op) || LLVMIsALoadInst(node->value))
    return sr_interval_full(node->width);
  sr_interval a = range_at_guard(region, node->operands[0]);
  sr_interval b = node->operand_count > 1 ? range_at_guard(region, node->operands[1]) : a;
  return sr_interval_apply(node->op, 0, node->width, &a, node->operand_count > 1 ? &b : NULL);
}

static sr_box *find_box(const sr_guard *guard, sr_id symbol) {
  for (uint32_t i = 0; i < guard->boxes.count; i++)
    if (guard->boxes.at[i].symbol == symbol) return &guard->boxes.at[i];
  return NULL;
}

static sr_limits symbol_limits(void *context, sr_id symbol) {
  const sr_guard *guard = context;
  sr_id loop = sr_loop_of_trip_symbol(guard->lifter.region->analysis->graph, symbol);
  sr_limits limits;
  if (loop != SR_NONE) {
    limits =
        sr_poly_limits(sr_lifted_trips(&guard->lifter, loop)->dividend, symbol_limits, context);
    limits = (sr_limits){0, sr_max(limits.hi, 0)};
  } else if (sr_is_stretch_symbol(guard->lifter.region->analysis->graph, symbol)) {
    limits = sr_stretch_limits(guard->lifter.region, symbol);
  } else {
    sr_interval range = range_at_guard(guard->lifter.region, sr_symbol_node(symbol));
    limits = (sr_limits){range.lo[sr_symbol_reading(symbol)], range.hi[sr_symbol_reading(symbol)]};
  }
  const sr_box *box = find_box(guard, symbol);
  if (!box) return limits;
  sr_limits boxed = {sr_max(limits.lo, -sr_pow2(box->bits)),
                     sr_min(limits.hi, sr_pow2(box->bits) - 1)};
  return boxed.lo <= boxed.hi ? boxed : limits;
}

static sr_limits limits_of(const sr_guard *guard, sr_poly p) {
  return sr_poly_limits(p, symbol_limits, (void *)guard);
}

static bool fits(const sr_guard *guard, sr_poly p, unsigned width, sr_reading reading) {
  sr_limits limits = limits_of(guard, p);
  if (width == WIDEST) return limits.lo > SR_INT_MIN + 1 && limits.hi < SR_INT_MAX - 1;
  return width && limits.lo >= sr_type_min(width, reading) &&
         limits.hi <= sr_type_max(width, reading);
}

static sr_poly positive_terms(sr_arena *arena, sr_poly p) {
  sr_poly sum = sr_poly_constant(0);
  for (uint32_t i = 0; i < p.count; i++)
    if (p.terms[i].coefficient > 0) sum = sr_poly_add(arena, sum, (sr_poly){0, &p.terms[i], 1});
  return sum;
}

/* Makes `test` the comparison for p >= 0 that has `constant` on its greater side. Returns whether
 * both sides then fit its width and reading. */
static bool split_sides(const sr_guard *guard, sr_poly p, sr_int constant, sr_comparison *test) {
  sr_arena *arena = arena_of(guard);
  test->more = sr_poly_offset(positive_terms(arena, p), constant);
  test->less = sr_poly_sub(arena, test->more, p);
  /* a >= b + 1 is computed as a > b. */
  sr_poly less = test->less.constant > 0 ? sr_poly_offset(test->less, -1) : test->less;
  return fits(guard, test->more, test->width, test->reading) &&
         fits(guard, less, test->width, test->reading);
}

/* The constant goes to whichever side it fits on, and first to the one where it is positive. */
sr_comparison sr_guard_comparison(const sr_guard *guard, sr_poly p) {
  sr_arena *arena = arena_of(guard);
  sr_machine machine = guard->lifter.region->machine;
  unsigned widest = machine.word < USUAL_WIDTH ? USUAL_WIDTH : WIDEST;
  for (unsigned width = machine.word; width <= widest && sr_can_compute(machine, p, width);
       width *= 2)
    for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++) {
      sr_comparison test = {.width = width, .reading = reading};
      if (split_sides(guard, p, sr_max(p.constant, 0), &test) ||
          split_sides(guard, p, sr_min(p.constant, 0), &test))
        return test;
    }
  sr_poly more = positive_terms(arena, p);
  return (sr_comparison){.more = more, .less = sr_poly_sub(arena, more, p)};
}

/* A difference is compared with a constant, which is right for addresses too. */
sr_comparison sr_trip_comparison(const sr_guard *guard, sr_poly p) {
  return (sr_comparison){sr_poly_offset(p, -p.constant), sr_poly_constant(-p.constant),
                         guard->lifter.region->machine.word, SR_SIGNED};
}

unsigned sr_division_width(const sr_guard *guard, const sr_trips *trips) {
  sr_machine machine = guard->lifter.region->machine;
  sr_int divisor = trips->divisor.count ? 0 : trips->divisor.constant;
  for (unsigned width = machine.word; width <= USUAL_WIDTH; width *= 2)
    if (fits(guard, trips->dividend, width, SR_SIGNED) &&
        fits(guard, trips->divisor, width, SR_SIGNED) && sr_can_divide(machine, width, divisor) &&
        sr_can_compute(machine, trips->dividend, width) &&
        sr_can_compute(machine, trips->divisor, width))
      return width;
  return 0;
}

void sr_add_box(sr_guard *guard, sr_id symbol, unsigned bits) {
  sr_limits limits = symbol_limits(guard, symbol);
  if (limits.lo >= -sr_pow2(bits) && limits.hi < sr_pow2(bits)) return;
  sr_box *box = find_box(guard, symbol);
  if (box)
    box->bits = bits;
  else
    SR_PUSH(arena_of(guard), guard->boxes, (sr_box){symbol, bits});
}

/* A guard sends a wider term the slow way, so that a sum of scaled terms is exact in 64 bits. */
enum { GUARD_TERM_BITS = 56 };

/* So that `p` is likely to fit in `width` bits. */
static void box_symbols(sr_guard *guard, sr_poly p, unsigned width) {
  for (uint32_t i = 0; i < p.count; i++) {
    sr_poly term = {0, &p.terms[i], 1};
    unsigned bits = sr_poly_is_linear(term) ? GUARD_TERM_BITS : SR_GUARD_FACTOR_BITS;
    SR_EACH_SYMBOL(symbol, term) { sr_add_box(guard, symbol, bits * width / USUAL_WIDTH); }
  }
}

static bool make_trips_exact(sr_guard *guard, const sr_trips *trips) {
  unsigned word = guard->lifter.region->machine.word;
  sr_poly parts[] = {trips->dividend, trips->divisor};
  for (unsigned i = 0; i < SR_COUNT(parts) && !sr_division_width(guard, trips); i++)
    if (!fits(guard, parts[i], word, SR_SIGNED)) box_symbols(guard, parts[i], word);
  return sr_division_width(guard, trips);
}

static bool make_exact(sr_guard *guard, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    sr_id loop = sr_loop_of_trip_symbol(guard->lifter.region->analysis->graph, symbol);
    if (loop != SR_NONE && !make_trips_exact(guard, sr_lifted_trips(&guard->lifter, loop)))
      return false;
  }
  /* A length alone on its side needs no box, so start with the sides that are sums. */
  enum { SUMS, ALL_SIDES };
  for (unsigned boxed = SUMS; boxed <= ALL_SIDES; boxed++) {
    sr_comparison test = sr_guard_comparison(guard, p);
    if ((test.width && test.width <= USUAL_WIDTH) || limits_of(guard, p).lo >= 0) return true;
    if (boxed == ALL_SIDES || test.more.count > 1 || !sr_poly_is_linear(test.more))
      box_symbols(guard, test.more, USUAL_WIDTH);
    if (boxed == ALL_SIDES || test.more.count) box_symbols(guard, test.less, USUAL_WIDTH);
  }
  return limits_of(guard, p).lo >= 0 || sr_guard_comparison(guard, p).width;
}

static bool is_provable(const sr_guard *guard, sr_poly p) {
  const sr_region *region = guard->lifter.region;
  return sr_is_provable_form(region, p, region->before, region->point, (sr_span){0});
}

/* Beyond this many tests, they are not compared by proof, which is quadratic. */
enum { MAX_COMPARED_TESTS = 24 };

/* How a test is shown to follow from the others. */
typedef enum { BY_LIMITS, BY_PROOF } method;

static bool is_implied(const sr_guard *guard, const sr_polys *tests, uint32_t index, method how) {
  const sr_region *region = guard->lifter.region;
  sr_arena *arena = arena_of(guard);
  sr_poly p = tests->at[index];
  if (limits_of(guard, p).lo >= 0) return true;
  sr_polys others = {0};
  for (uint32_t i = 0; i < tests->count; i++) {
    if (i == index) continue;
    if ((tests->count <= MAX_COMPARED_TESTS || sr_poly_same_terms(p, tests->at[i])) &&
        limits_of(guard, sr_poly_sub(arena, p, tests->at[i])).lo >= 0)
      return true;
    if (how == BY_PROOF && is_provable(guard, tests->at[i])) SR_PUSH(arena, others, tests->at[i]);
  }
  if (how != BY_PROOF || !is_provable(guard, p)) return false;
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .poly = p,
                  .point = region->point,
                  .assumed = others.at,
                  .assumed_count = others.count,
                  .is_minor = true};
  return sr_prove(region->analysis, &goal, SR_BY_FACTS, NULL);
}

static void drop_implied(const sr_guard *guard, sr_polys *tests, method how) {
  for (uint32_t i = tests->count; i-- > 0;) {
    if (!is_implied(guard, tests, i, how)) continue;
    tests->count--;
    memmove(&tests->at[i], &tests->at[i + 1], (tests->count - i) * sizeof *tests->at);
  }
}

static bool is_against_type_limit(sr_poly p) { return p.constant >= sr_pow2(SR_GUARD_FACTOR_BITS); }

static sr_limits box_limits(void *context, sr_id symbol) {
  (void)symbol;
  sr_int edge = sr_pow2(*(const unsigned *)context);
  return (sr_limits){-edge, edge};
}

/* Tests against a type's limits give way to one bound on all their values, if it is this wide.
 * Counts and sizes seldom exceed it. */
enum { MIN_BOX_BITS = 26 };

/* Many sums of a few values, each of which must fit in its type: bound the values instead. */
static void box_type_limit_tests(sr_guard *guard) {
  const sr_polys *tests = &guard->lifter.left;
  unsigned least = MIN_BOX_BITS;
  unsigned bits = GUARD_TERM_BITS;
  unsigned cost = 0;
  sr_ids symbols = {0};
  for (uint32_t i = 0; i < tests->count; i++) {
    sr_poly p = tests->at[i];
    if (!is_against_type_limit(p) || sr_poly_limits(p, box_limits, &least).lo < 0) continue;
    while (sr_poly_limits(p, box_limits, &bits).lo < 0) bits--;
    cost += 1 + p.count;
    SR_EACH_SYMBOL(symbol, p) {
      if (sr_loop_of_trip_symbol(guard->lifter.region->analysis->graph, symbol) != SR_NONE) return;
      if (sr_ids_find(&symbols, symbol) == SR_NONE) SR_PUSH(arena_of(guard), symbols, symbol);
    }
  }
  const sr_graph *graph = guard->lifter.region->analysis->graph;
  for (uint32_t i = 0; bits < GUARD_TERM_BITS && i < symbols.count; i++)
    if (sr_is_node_symbol(graph, symbols.at[i]) &&
        sr_is_address_or_sum(graph, sr_symbol_node(symbols.at[i])))
      return; /* no address is that small */
  for (uint32_t i = 0; 2 * symbols.count < cost && i < symbols.count; i++)
    sr_add_box(guard, symbols.at[i], bits);
}

static bool tidy_tests(sr_guard *guard, sr_polys *tests, method how) {
  drop_implied(guard, tests, BY_LIMITS);
  if (how == BY_PROOF && tests->count <= MAX_COMPARED_TESTS) drop_implied(guard, tests, BY_PROOF);
  for (uint32_t i = 0; i < tests->count; i++)
    if (!make_exact(guard, tests->at[i])) return false;
  drop_implied(guard, tests, BY_LIMITS);
  return true;
}

sr_poly sr_at_zero_span(const sr_guard *guard, sr_poly p) {
  const sr_graph *graph = guard->lifter.region->analysis->graph;
  return sr_poly_substitute(graph->arena, p, sr_span_symbol(graph), sr_poly_constant(0));
}

/* room - rate*span >= 0 is met by testing room >= 0, and choosing a span of at most room / rate. */
static void limit_span_by(sr_guard *guard, sr_poly *test) {
  const sr_region *region = guard->lifter.region;
  const sr_graph *graph = region->analysis->graph;
  sr_poly growth = sr_poly_cofactor(graph->arena, *test, sr_span_symbol(graph));
  if (!sr_poly_is_constant(growth) || growth.constant >= 0 ||
      -growth.constant >= sr_pow2(region->machine.word - 1))
    return;
  *test = sr_at_zero_span(guard, *test);
  SR_PUSH(graph->arena, guard->span_limits, (sr_span_limit){*test, -growth.constant});
}

/* A test against a type's limit is left to bound the span only if no other does. */
static void solve_for_span(sr_guard *guard) {
  sr_polys *tests = &guard->lifter.left;
  if (guard->span_limits.count) return;
  for (uint32_t i = 0; i < tests->count; i++)
    if (!is_against_type_limit(tests->at[i])) limit_span_by(guard, &tests->at[i]);
  if (guard->span_limits.count) return;
  for (uint32_t i = 0; i < tests->count; i++)
    if (is_against_type_limit(tests->at[i])) limit_span_by(guard, &tests->at[i]);
}

/* A room is computed modulo the word, which can only make it less. */
static bool can_compute_span(sr_guard *guard) {
  const sr_region *region = guard->lifter.region;
  for (uint32_t i = 0; i < guard->span_limits.count; i++) {
    sr_poly room = guard->span_limits.at[i].room;
    if (!sr_can_compute(region->machine, room, region->machine.word) || !make_exact(guard, room))
      return false;
  }
  return guard->span_limits.count;
}

bool sr_tidy_guard(sr_guard *guard) {
  sr_region *region = guard->lifter.region;
  if (sr_is_infeasible(guard)) return false;
  if (guard->lifter.left.count <= MAX_COMPARED_TESTS)
    drop_implied(guard, &guard->lifter.left, BY_LIMITS);
  if (region->is_stretch) solve_for_span(guard);
  box_type_limit_tests(guard);
  bool exact = tidy_tests(guard, &guard->lifter.left, BY_PROOF);
  if (region->is_stretch) exact &= can_compute_span(guard);
  /* A load waits only for the checks of the first iteration. */
  for (uint32_t i = 0; i < region->loads.count; i++) {
    sr_polys *tests = &region->loads.at[i].tests;
    for (uint32_t j = 0; j < tests->count; j++) tests->at[j] = sr_at_zero_span(guard, tests->at[j]);
    exact &= tidy_tests(guard, tests, BY_LIMITS);
  }
  for (uint32_t i = 0; i < guard->choices.count; i++)
    for (unsigned side = 0; side < 2; side++)
      exact &= tidy_tests(guard, &guard->choices.at[i].sides[side], BY_LIMITS);
  return exact;
}

sr_int sr_longest_span(const sr_guard *guard) {
  sr_int longest = SR_INT_MAX;
  for (uint32_t i = 0; i < guard->span_limits.count; i++) {
    sr_span_limit limit = guard->span_limits.at[i];
    longest = sr_min(longest, limits_of(guard, limit.room).hi / limit.rate);
  }
  return longest;
}

bool sr_are_alike_limits(const sr_guard *guard, sr_span_limit a, sr_span_limit b) {
  sr_comparison x = sr_guard_comparison(guard, a.room);
  sr_comparison y = sr_guard_comparison(guard, b.room);
  return a.rate == b.rate && x.width == guard->lifter.region->machine.word && x.width == y.width &&
         x.reading == y.reading && sr_poly_equal(x.less, y.less);
}

/* The first of its kind costs a subtraction, besides its test. Another is a minimum in place of
 * one. */
static unsigned cost_of_limit(const sr_guard *guard, uint32_t index) {
  sr_span_limit limit = guard->span_limits.at[index];
  for (uint32_t i = 0; i < index; i++)
    if (sr_are_alike_limits(guard, guard->span_limits.at[i], limit)) return 0;
  unsigned division = limit.rate > 1 ? 1 : 0;
  unsigned minimum = index > 0 ? 2 : 0;
  return limit.room.count + division + minimum;
}

static unsigned cost_of(const sr_guard *guard, const sr_polys *tests) {
  unsigned word = guard->lifter.region->machine.word;
  unsigned total = 0;
  for (uint32_t i = 0; i < tests->count; i++) {
    unsigned cost = 1;
    for (uint32_t j = 0; j < tests->at[i].count; j++)
      cost += sr_monomial_degree(&tests->at[i].terms[j].monomial);
    total += cost * sr_guard_comparison(guard, tests->at[i]).width / word;
  }
  return total;
}

unsigned sr_guard_cost(const sr_guard *guard) {
  unsigned cost = cost_of(guard, &guard->lifter.left) + 2 * guard->boxes.count;
  for (uint32_t i = 0; i < guard->span_limits.count; i++) cost += cost_of_limit(guard, i);
  for (uint32_t i = 0; i < guard->choices.count; i++)
    for (unsigned side = 0; side < 2; side++)
      cost += cost_of(guard, &guard->choices.at[i].sides[side]);
  return cost;
}
