#include "domain/system.h"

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

sr_id sr_system_name_variable(sr_system *system, sr_id id, sr_poly form) {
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
    return sr_system_name_variable(system, sr_simplex_add_column(&system->simplex), form);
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
  return sr_system_name_variable(system, id, form);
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

void sr_system_note_use(sr_system *system, sr_id premise) {
  if (premise != SR_NONE && sr_ids_find(&system->used, premise) == SR_NONE)
    SR_PUSH(system->arena, system->used, premise);
}

static void set_conflict(sr_system *system, const sr_reason *reasons, uint32_t count) {
  system->refuted = true;
  system->conflict_splits = 0;
  for (uint32_t i = 0; i < count; i++) {
    system->conflict_splits |= reasons[i].decisions;
    sr_system_note_use(system, reasons[i].premise);
  }
}

void sr_system_add_bound(sr_system *system, sr_cut bound, sr_reason reason) {
  if (system->refuted || bound.variable == SR_NONE) return;
  if (!sr_simplex_bound(&system->simplex, bound, reason))
    set_conflict(system, system->simplex.conflict, system->simplex.conflict_count);
}

void sr_system_add(sr_system *system, sr_poly p) {
  if (system->refuted) return;
  if (sr_poly_is_constant(p) && p.constant < 0) set_conflict(system, &system->reason, 1);
  sr_system_add_bound(system, literal_of(system, p), system->reason);
}

void sr_system_add_limits(sr_system *system, sr_poly p, sr_limits limits) {
  if (system->refuted || !sr_poly_is_known(p)) return;
  if (!p.count) {
    if (p.constant < limits.lo || p.constant > limits.hi) set_conflict(system, &system->reason, 1);
    return;
  }
  sr_int scale;
  sr_id variable = variable_of(system, form_of(system, p, &scale));
  if (limits.lo != SR_INT_MIN)
    sr_system_add_bound(system, bound_of(variable, scale, sr_sub(p.constant, limits.lo)),
                        system->reason);
  if (limits.hi != SR_INT_MAX)
    sr_system_add_bound(system, bound_of(variable, -scale, sr_sub(limits.hi, p.constant)),
                        system->reason);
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

/* A variable's bound on one side, noting what it rests on. */
static sr_int use_bound(sr_system *system, const sr_variable *variable, sr_side side) {
  if (sr_abs(variable->bound[side]) != SR_INT_MAX) {
    system->reason.decisions |= variable->reason[side].decisions;
    sr_system_note_use(system, variable->reason[side].premise);
  }
  return variable->bound[side];
}

static sr_limits limits_of(sr_system *system, sr_id id) {
  if (id == SR_NONE) return SR_UNLIMITED;
  sr_int lo = use_bound(system, &system->simplex.variables[id], SR_LOWER);
  sr_int hi = use_bound(system, &system->simplex.variables[id], SR_UPPER);
  return (sr_limits){lo, hi};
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

bool sr_system_solve(sr_system *system) {
  if (system->refuted || --system->steps < 0) return false;
  sr_feasibility answer = sr_simplex_check(&system->simplex, &system->steps);
  if (answer == SR_INFEASIBLE)
    set_conflict(system, system->simplex.conflict, system->simplex.conflict_count);
  return answer == SR_FEASIBLE;
}

bool sr_system_entails(sr_system *system, sr_poly p) {
  if (!p.count || system->refuted) return sr_poly_is_constant(p) && p.constant >= 0;
  sr_cut goal = literal_of(system, p);
  if (goal.variable == SR_NONE) return false;
  uint32_t trail = system->simplex.trail_count;
  sr_system_add_bound(system, sr_cut_negated(goal), (sr_reason){0, SR_NONE});
  sr_system_solve(system);
  bool entailed = system->refuted;
  if (entailed) system->reason.decisions |= system->conflict_splits;
  system->refuted = false;
  sr_simplex_undo(&system->simplex, trail);
  sr_system_solve(system);
  return entailed;
}

void sr_system_forget_variables(sr_system *system, sr_id first) {
  for (sr_id id = system->simplex.row_count + system->simplex.column_count; id-- > first;)
    system->buckets[hash_of(system->forms[id]) % SR_COUNT(system->buckets)] = system->links[id];
}
