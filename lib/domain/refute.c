/* The search is depth first. Every bound records the open splits that it depends on, and so does a
 * contradiction. One that does not depend on the innermost split refutes its other side as well,
 * which keeps irrelevant splits from doubling the work. */
#include "domain/refute.h"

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
  /* A round on so few rows is cheap, and may add just one lemma, so there may be more of them. */
  FEW_ROWS = 32,
  MAX_SMALL_LEMMA_ROUNDS = 8,
};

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

bool sr_system_try_case(sr_system *system, void (*assume)(void *context), uint64_t *conflict_splits,
                        bool *needed) {
  if (system->depth == MAX_SPLITS) return false;
  level opened = open_level(system);
  system->reason.decisions |= opened.bit;
  system->lemma_rounds = 0;
  assume(system->client.context);
  bool refuted = sr_system_refute(system);
  close_level(system, &opened);
  *needed = system->conflict_splits & opened.bit;
  if (*needed)
    *conflict_splits |= (system->conflict_splits & ~opened.bit) | opened.reason.decisions;
  else
    *conflict_splits = system->conflict_splits;
  return refuted;
}

/* Tries a bound. If that is refuted, the opposite holds from here on, and the result is true. */
static bool rule_out(sr_system *system, sr_cut bound) {
  if (system->depth == MAX_SPLITS) return false;
  level opened = open_level(system);
  sr_system_add_bound(system, bound, (sr_reason){opened.bit, SR_NONE});
  bool refuted = sr_system_refute(system);
  close_level(system, &opened);
  if (!refuted) return false;
  system->refuted = !(system->conflict_splits & opened.bit);
  sr_system_add_bound(system, sr_cut_negated(bound),
                      (sr_reason){system->conflict_splits & ~opened.bit, SR_NONE});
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
      sr_reason cause = system->simplex.variables[out.variable].reason[sr_other_side(out.side)];
      sr_system_note_use(system, cause.premise);
      sr_system_add_bound(
          system, clause->sides[!side],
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
    bool found = sr_system_solve(system) && simplex->lost_rows == lost;
    system->refuted = false;
    system->used.count = used;
    if (found) {
      sr_simplex_undo(simplex, trail);
      return true;
    }
    sr_system_forget_variables(system, variables);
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
  if (added) system->lemma_rounds++;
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
    if (fraction != id) sr_system_name_variable(system, fraction, sr_poly_unknown());
    system->fraction_splits++;
    sr_int floor = sr_simplex_value(simplex, fraction, &is_integer);
    return rule_out(system, (sr_cut){floor, fraction, SR_UPPER});
  }
  return false;
}

bool sr_system_refute(sr_system *system) {
  const sr_client *client = &system->client;
  bool has_witness = false;
  while (sr_system_solve(system)) {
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
