/* The search is depth first. Every bound records the open splits that it depends on, and so does a
 * contradiction. One that does not depend on the innermost split refutes its other side as well,
 * which keeps irrelevant splits from doubling the work. */
#include "domain/system.h"

#include "domain/products.h"

enum {
  /* Failed tries at a solution in which every product is exact. One comes before any lemma. */
  MAX_WITNESS_TRIES = 2,
  /* Open splits: each has a bit in a word, and a frame on the stack. */
  MAX_SPLITS = 48,
  /* Splitting on fractions need not end. */
  MAX_FRACTION_SPLITS = 4,
  /* Each round of products raises the degree that can be reasoned about by one. */
  MAX_LEMMA_ROUNDS = 5,
  /* A round on so few rows is cheap, and may add just one lemma. */
  FEW_ROWS = 32,
  MAX_SMALL_LEMMA_ROUNDS = 8,
};

void sr_system_reset(sr_system *system, sr_arena *arena, sr_client client, int64_t steps) {
  sr_simplex_reset(&system->simplex);
  memset(system->buckets, 0, sizeof system->buckets);
  system->clause_count = 0;
  system->arena = arena;
  system->client = client;
  system->steps = steps;
  system->reason = (sr_reason){0, SR_NONE};
  system->depth = system->lemma_rounds = system->fraction_splits = 0;
  system->max_products = SR_MAX_PRODUCTS;
  system->witness_tries = 0;
  system->has_products = system->refuted = false;
  system->used = (sr_ids){0};
}

static uint32_t hash_of(sr_poly form) {
  uint32_t hash = 0;
  for (uint32_t i = 0; i < form.count; i++) {
    const sr_id *factors = form.terms[i].monomial.factors;
    hash = hash * 8191 + (uint32_t)form.terms[i].coefficient * 131 + factors[0] + factors[1] * 1021;
  }
  return hash;
}

static sr_id find_variable(const sr_system *system, sr_poly form) {
  unsigned link = system->buckets[hash_of(form) % SR_COUNT(system->buckets)];
  while (link && !sr_poly_same_terms(system->forms[link - 1], form)) link = system->links[link - 1];
  return link ? link - 1 : SR_NONE;
}

static sr_id find_monomial(const sr_system *system, const sr_monomial *monomial) {
  return find_variable(system, (sr_poly){0, &(sr_term){1, *monomial}, 1});
}

static sr_id name_variable(sr_system *system, sr_id id, sr_poly form) {
  if (id == SR_NONE) return id;
  system->forms[id] = form;
  uint16_t *bucket = &system->buckets[hash_of(form) % SR_COUNT(system->buckets)];
  system->links[id] = *bucket;
  *bucket = id + 1;
  system->is_lemma[id] = false;
  return id;
}

/* The variable of a form whose first coefficient is positive and whose content is 1. */
static sr_id variable_of(sr_system *system, sr_poly form) {
  sr_id id = find_variable(system, form);
  if (id != SR_NONE) return id;
  if (form.count < 2) {
    system->has_products |= !sr_poly_is_linear(form);
    return name_variable(system, sr_simplex_add_column(&system->simplex), form);
  }
  sr_id variables[SR_MAX_TERMS];
  int64_t weights[SR_MAX_TERMS];
  for (uint32_t i = 0; i < form.count; i++) {
    const sr_term *term = &form.terms[i];
    variables[i] = find_monomial(system, &term->monomial);
    if (variables[i] == SR_NONE)
      variables[i] = variable_of(system, sr_poly_monomial(system->arena, &term->monomial));
    if (variables[i] == SR_NONE || !sr_fits_64(term->coefficient)) return SR_NONE;
    weights[i] = (int64_t)term->coefficient;
  }
  system->steps--;
  id = sr_simplex_add_row(&system->simplex, variables, weights, form.count);
  return name_variable(system, id, form);
}

/* p = *scale * form + p.constant, for a polynomial with terms. */
static sr_poly form_of(const sr_system *system, sr_poly p, sr_int *scale) {
  *scale = p.terms[0].coefficient < 0 ? -sr_poly_content(p) : sr_poly_content(p);
  p.constant = 0;
  return sr_poly_divide(system->arena, p, *scale);
}

/* scale * variable + constant >= 0, rounded to the integers. */
static sr_cut bound_of(sr_id variable, sr_int scale, sr_int constant) {
  sr_int value = scale > 0 ? sr_ceil_div(sr_neg(constant), scale) : sr_floor_div(constant, -scale);
  bool fits = value != SR_OVERFLOW && sr_abs(value) < SR_INT_MAX - 1;
  return (sr_cut){value, fits ? variable : SR_NONE, scale > 0 ? SR_LOWER : SR_UPPER};
}

/* The bound that says p >= 0. Its variable is SR_NONE if it cannot be said. */
static sr_cut literal_of(sr_system *system, sr_poly p) {
  if (!p.count) return (sr_cut){.variable = SR_NONE};
  sr_int scale;
  sr_poly form = form_of(system, p, &scale);
  return bound_of(variable_of(system, form), scale, p.constant);
}

static void note_use(sr_system *system, sr_id premise) {
  if (premise != SR_NONE && sr_ids_find(&system->used, premise) == SR_NONE)
    SR_PUSH(system->arena, system->used, premise);
}

static void blame(sr_system *system, const sr_reason *reasons, uint32_t count) {
  system->refuted = true;
  system->blame = 0;
  for (uint32_t i = 0; i < count; i++) {
    system->blame |= reasons[i].decisions;
    note_use(system, reasons[i].premise);
  }
}

static void add_bound(sr_system *system, sr_cut bound, sr_reason reason) {
  if (system->refuted || bound.variable == SR_NONE) return;
  if (!sr_simplex_bound(&system->simplex, bound, reason))
    blame(system, system->simplex.conflict, system->simplex.conflict_count);
}

void sr_system_add(sr_system *system, sr_poly p) {
  if (system->refuted) return;
  if (sr_poly_is_constant(p) && p.constant < 0) blame(system, &system->reason, 1);
  add_bound(system, literal_of(system, p), system->reason);
}

void sr_system_add_limits(sr_system *system, sr_poly p, sr_limits limits) {
  if (system->refuted || !sr_poly_is_known(p)) return;
  if (!p.count) {
    if (p.constant < limits.lo || p.constant > limits.hi) blame(system, &system->reason, 1);
    return;
  }
  sr_int scale;
  sr_id variable = variable_of(system, form_of(system, p, &scale));
  if (limits.lo != SR_INT_MIN)
    add_bound(system, bound_of(variable, scale, sr_sub(p.constant, limits.lo)), system->reason);
  if (limits.hi != SR_INT_MAX)
    add_bound(system, bound_of(variable, -scale, sr_sub(limits.hi, p.constant)), system->reason);
}

void sr_system_add_either(sr_system *system, sr_poly likely, sr_poly other) {
  if (!sr_poly_is_known(likely) || !sr_poly_is_known(other) || system->refuted) return;
  if (!likely.count || !other.count) {
    if ((likely.count ? other : likely).constant < 0)
      sr_system_add(system, likely.count ? likely : other);
    return;
  }
  sr_clause clause = {{literal_of(system, likely), literal_of(system, other)}, system->reason};
  if (clause.sides[0].variable != SR_NONE && clause.sides[1].variable != SR_NONE &&
      system->clause_count < SR_MAX_CLAUSES)
    system->clauses[system->clause_count++] = clause;
}

/* The limits of a variable, noting what they rest on. */
static sr_limits limits_of(sr_system *system, sr_id id) {
  if (id == SR_NONE) return SR_UNLIMITED;
  const sr_variable *variable = &system->simplex.variables[id];
  for (unsigned side = SR_LOWER; side <= SR_UPPER; side++) {
    sr_reason reason = variable->reason[side];
    if (sr_abs(variable->bound[side]) == SR_INT_MAX) continue;
    system->reason.decisions |= reason.decisions;
    note_use(system, reason.premise);
  }
  return (sr_limits){variable->bound[SR_LOWER], variable->bound[SR_UPPER]};
}

static sr_limits symbol_limits(void *context, sr_id symbol) {
  sr_monomial monomial;
  memset(&monomial, 0xff, sizeof monomial);
  monomial.factors[0] = symbol;
  return limits_of(context, find_monomial(context, &monomial));
}

sr_limits sr_system_limits(sr_system *system, sr_poly p) {
  return sr_poly_limits(p, symbol_limits, system);
}

bool sr_system_sample(const sr_system *system, sr_poly p, sr_int *value) {
  *value = p.constant;
  for (uint32_t i = 0; i < p.count; i++) {
    sr_id id = find_monomial(system, &p.terms[i].monomial);
    if (id == SR_NONE) return false;
    bool is_integer;
    sr_int sample = sr_simplex_value(&system->simplex, id, &is_integer);
    if (!is_integer) return false;
    *value = sr_add(*value, sr_mul(p.terms[i].coefficient, sample));
  }
  return *value != SR_OVERFLOW;
}

/* Runs the simplex. Returns whether there is a solution to go on from. */
static bool solve(sr_system *system) {
  if (system->refuted || --system->steps < 0) return false;
  sr_feasibility answer = sr_simplex_check(&system->simplex, &system->steps);
  if (answer == SR_INFEASIBLE)
    blame(system, system->simplex.conflict, system->simplex.conflict_count);
  return answer == SR_FEASIBLE;
}

bool sr_system_entails(sr_system *system, sr_poly p) {
  if (!p.count || system->refuted) return sr_poly_is_constant(p) && p.constant >= 0;
  sr_cut goal = literal_of(system, p);
  if (goal.variable == SR_NONE) return false;
  uint32_t trail = system->simplex.trail_count;
  add_bound(system, sr_cut_negated(goal), (sr_reason){0, SR_NONE});
  solve(system);
  bool entailed = system->refuted;
  if (entailed) system->reason.decisions |= system->blame;
  system->refuted = false;
  sr_simplex_undo(&system->simplex, trail);
  solve(system);
  return entailed;
}

/* What a split must put back. */
typedef struct {
  uint32_t trail_count, clause_count;
  sr_reason reason;
  unsigned lemma_rounds, fraction_splits;
  uint64_t bit;
} level;

static level open_level(sr_system *system) {
  return (level){
      system->simplex.trail_count, system->clause_count,    system->reason,
      system->lemma_rounds,        system->fraction_splits, (uint64_t)1 << system->depth++};
}

static void close_level(sr_system *system, const level *opened) {
  sr_simplex_undo(&system->simplex, opened->trail_count);
  system->clause_count = opened->clause_count;
  system->reason = opened->reason;
  system->lemma_rounds = opened->lemma_rounds;
  system->fraction_splits = opened->fraction_splits;
  system->depth--;
  system->refuted = false;
}

bool sr_system_try_case(sr_system *system, void (*assume)(void *context), uint64_t *blamed,
                        bool *needed) {
  if (system->depth == MAX_SPLITS) return false;
  level opened = open_level(system);
  system->reason.decisions |= opened.bit;
  system->lemma_rounds = 0;
  assume(system->client.context);
  bool refuted = sr_system_refute(system);
  close_level(system, &opened);
  *needed = system->blame & opened.bit;
  *blamed =
      *needed ? *blamed | (system->blame & ~opened.bit) | opened.reason.decisions : system->blame;
  return refuted;
}

/* Tries a bound. If that is refuted, the opposite holds from here on, and the result is true. */
static bool rule_out(sr_system *system, sr_cut bound) {
  if (system->depth == MAX_SPLITS) return false;
  level opened = open_level(system);
  add_bound(system, bound, (sr_reason){opened.bit, SR_NONE});
  bool refuted = sr_system_refute(system);
  close_level(system, &opened);
  if (!refuted) return false;
  system->refuted = !(system->blame & opened.bit);
  add_bound(system, sr_cut_negated(bound), (sr_reason){system->blame & ~opened.bit, SR_NONE});
  return true;
}

static bool is_ruled_out(const sr_system *system, sr_cut bound) {
  return sr_simplex_implies(&system->simplex, sr_cut_negated(bound));
}

static bool is_broken(const sr_system *system, const sr_clause *clause) {
  return !sr_simplex_satisfies(&system->simplex, clause->sides[0]) &&
         !sr_simplex_satisfies(&system->simplex, clause->sides[1]);
}

/* Adds the one side of each clause whose other side is ruled out. Returns whether it added any. */
static bool propagate(sr_system *system) {
  uint32_t before = system->simplex.trail_count;
  for (uint32_t i = 0; i < system->clause_count; i++) {
    const sr_clause *clause = &system->clauses[i];
    for (unsigned side = 0; side < 2; side++) {
      sr_cut out = clause->sides[side];
      if (!is_ruled_out(system, out) || sr_simplex_implies(&system->simplex, clause->sides[!side]))
        continue;
      sr_reason cause = system->simplex.variables[out.variable].reason[!out.side];
      note_use(system, cause.premise);
      add_bound(system, clause->sides[!side],
                (sr_reason){cause.decisions | clause->reason.decisions, clause->reason.premise});
    }
  }
  return system->refuted || system->simplex.trail_count != before;
}

static const sr_clause *find_broken_clause(const sr_system *system) {
  for (uint32_t i = 0; i < system->clause_count; i++)
    if (is_broken(system, &system->clauses[i])) return &system->clauses[i];
  return NULL;
}

static void forget_variables(sr_system *system, sr_id first) {
  for (sr_id id = system->simplex.row_count + system->simplex.column_count; id-- > first;)
    system->buckets[hash_of(system->forms[id]) % SR_COUNT(system->buckets)] = system->links[id];
}

/* Looks for a solution with exact products, and keeps nothing but that solution. */
static bool find_witness(sr_system *system) {
  sr_simplex *simplex = &system->simplex;
  if (!system->has_products || system->witness_tries == MAX_WITNESS_TRIES ||
      !sr_needs_products(system))
    return false;
  const sr_tableau *saved = sr_simplex_save(simplex, system->arena);
  uint32_t variables = simplex->row_count + simplex->column_count;
  uint32_t trail = simplex->trail_count;
  uint32_t lost = simplex->lost_rows;
  uint32_t used = system->used.count;
  for (; system->witness_tries < MAX_WITNESS_TRIES; system->witness_tries++) {
    sr_pin_products(system, system->witness_tries);
    bool found = solve(system) && simplex->lost_rows == lost;
    system->refuted = false;
    system->used.count = used;
    if (found) {
      sr_simplex_undo(simplex, trail);
      return true;
    }
    forget_variables(system, variables);
    sr_simplex_restore(simplex, saved);
  }
  return false;
}

static bool add_lemmas(sr_system *system) {
  bool is_small = system->simplex.row_count <= FEW_ROWS && !system->depth;
  if (system->lemma_rounds >= (is_small ? MAX_SMALL_LEMMA_ROUNDS : MAX_LEMMA_ROUNDS)) return false;
  sr_reason reason = system->reason;
  bool added = system->client.derive(system->client.context);
  system->reason = reason;
  added |= system->has_products && sr_add_products(system);
  system->reason = reason;
  system->lemma_rounds += added;
  return added || system->refuted;
}

/* An integer is at most the floor of a fraction, or more than that. */
static bool split_fraction(sr_system *system) {
  sr_simplex *simplex = &system->simplex;
  if (system->fraction_splits == MAX_FRACTION_SPLITS) return false;
  for (sr_id id = simplex->row_count + simplex->column_count; id-- > 0;) {
    bool is_integer;
    sr_simplex_value(simplex, id, &is_integer);
    if (is_integer || system->forms[id].count != 1) continue;
    sr_id fraction = sr_simplex_add_fraction(simplex, id);
    if (fraction == SR_NONE) return false;
    if (fraction != id) name_variable(system, fraction, sr_poly_unknown());
    system->fraction_splits++;
    sr_int floor = sr_simplex_value(simplex, fraction, &is_integer);
    return rule_out(system, (sr_cut){floor, fraction, SR_UPPER});
  }
  return false;
}

bool sr_system_refute(sr_system *system) {
  const sr_client *client = &system->client;
  bool has_witness = false;
  while (solve(system)) {
    if (propagate(system) || client->advance(client->context)) continue;
    const sr_clause *broken = find_broken_clause(system);
    if (broken) {
      if (!rule_out(system, broken->sides[0])) return false;
      has_witness = false;
      continue;
    }
    /* A witness with fractions is not exact after all, and would be found again. */
    has_witness = !has_witness && find_witness(system);
    if (has_witness || add_lemmas(system)) continue;
    bool refuted;
    if (client->split(client->context, &refuted)) return system->refuted = refuted;
    if (!split_fraction(system)) return false;
  }
  return system->refuted;
}
