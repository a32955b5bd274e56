/* A system of polynomial inequalities over the integers, and its linear relaxation, in which each
 * monomial is a variable. Whatever does not fit is dropped, which only loses proofs.
 *
 * domain/products.h derives lemmas from it, and domain/refute.h searches it with their help. */
#ifndef SR_DOMAIN_SYSTEM_H
#define SR_DOMAIN_SYSTEM_H

#include "domain/simplex.h"

enum {
  /* Disjunctions in one system. Each step of the search looks at all of them. */
  SR_MAX_CLAUSES = 160,
  /* Lemmas grow with the square of the products. Proofs that succeed need few of either. */
  SR_MAX_PRODUCTS = 8,
};

typedef struct sr_system sr_system;

/* How a client adds to the system while it is searched. */
typedef struct {
  /* Adds some of the facts that are waiting. Returns false if none were. */
  bool (*advance)(void *context);
  /* Adds facts that follow by sr_system_entails. Returns whether it added any. */
  bool (*derive)(void *context);
  /* Splits into cases that cover every execution, each through sr_system_try_case. Returns false
   * if there is nothing to split; else sets `*refuted`. */
  bool (*split)(void *context, bool *refuted);
  void *context;
} sr_client;

typedef struct {
  sr_cut sides[2]; /* the likelier first */
  sr_reason reason;
} sr_clause;

struct sr_system {
  sr_simplex simplex;
  sr_poly forms[SR_MAX_COLUMNS + SR_MAX_ROWS]; /* what each variable stands for */
  /* Chains of variables whose forms hash alike. A link is an id plus one. */
  uint16_t buckets[SR_MAX_COLUMNS + SR_MAX_ROWS], links[SR_MAX_COLUMNS + SR_MAX_ROWS];
  bool is_lemma[SR_MAX_COLUMNS + SR_MAX_ROWS]; /* it came in with a product of facts */
  sr_clause clauses[SR_MAX_CLAUSES];
  uint32_t clause_count;
  sr_arena *arena;
  sr_client client;
  int64_t steps;    /* left; negative once the budget has run out */
  sr_reason reason; /* of what is being added: the client's open cases, and its premise */
  unsigned depth, lemma_rounds, fraction_splits;
  unsigned max_products; /* with more than this in the system, no lemmas are made on them */
  unsigned witness_tries;
  bool has_products;
  bool refuted;
  uint64_t conflict_splits; /* once refuted: the open splits that the contradiction depends on */
  sr_ids used;              /* the premises that took part in any contradiction */
};

void sr_system_reset(sr_system *system, sr_arena *arena, sr_client client, int64_t steps);

/* p >= 0. */
void sr_system_add(sr_system *system, sr_poly p);
/* likely >= 0 or other >= 0. */
void sr_system_add_either(sr_system *system, sr_poly likely, sr_poly other);
/* lo <= p <= hi. */
void sr_system_add_limits(sr_system *system, sr_poly p, sr_limits limits);

static inline void sr_system_add_le(sr_system *system, sr_poly a, sr_poly b) {
  sr_system_add(system, sr_poly_sub(system->arena, b, a));
}

static inline void sr_system_add_lt(sr_system *system, sr_poly a, sr_poly b) {
  sr_system_add_le(system, sr_poly_offset(a, 1), b);
}

static inline void sr_system_add_equal(sr_system *system, sr_poly a, sr_poly b) {
  sr_system_add_limits(system, sr_poly_sub(system->arena, a, b), (sr_limits){0, 0});
}

/* Limits of `p` from the bounds of its symbols, without a search. They may rest on any open split,
 * which is added to `system->reason`. */
sr_limits sr_system_limits(sr_system *system, sr_poly p);
/* The value of `p` in the present solution, roughly; false if it has none. Only a hint. */
bool sr_system_sample(const sr_system *system, sr_poly p, sr_int *value);
/* Whether p >= 0 follows linearly. If so, what it rests on is added to `system->reason`. */
bool sr_system_entails(sr_system *system, sr_poly p);

/* For the search. */

/* Adds a bound on a variable. One on SR_NONE is dropped. */
void sr_system_add_bound(sr_system *system, sr_cut bound, sr_reason reason);
/* Adds a premise, unless it is SR_NONE, to `used`. */
void sr_system_note_use(sr_system *system, sr_id premise);
/* Runs the simplex. Returns whether there is a solution to go on from. */
bool sr_system_solve(sr_system *system);
/* Says what a new variable of the simplex stands for. Returns `id`, which may be SR_NONE. */
sr_id sr_system_name_variable(sr_system *system, sr_id id, sr_poly form);
/* Forgets what the variables from `first` on stand for, before the simplex drops them. */
void sr_system_forget_variables(sr_system *system, sr_id first);

#endif
