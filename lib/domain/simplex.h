/* Feasibility of bounds on linear forms over the rationals, in exact arithmetic: the general
 * simplex method. Bounds can be taken back; variables stay. */
#ifndef SR_DOMAIN_SIMPLEX_H
#define SR_DOMAIN_SIMPLEX_H

#include "domain/poly.h"

enum {
  /* A row's mask has a bit for each column. */
  SR_MAX_COLUMNS = 64,
  /* A pivot costs rows times columns. */
  SR_MAX_ROWS = 184,
  /* Bounds that can be taken back: about three for each variable. */
  SR_MAX_BOUNDS = 768,
};

/* Why a bound holds. The simplex only hands it back. */
typedef struct {
  uint64_t decisions; /* the open case splits that it depends on, a bit each */
  sr_id premise;      /* the client's name for its source, or SR_NONE */
} sr_reason;

/* variable >= value, or variable <= value. */
typedef struct {
  sr_int value;
  sr_id variable;
  sr_side side;
} sr_cut;

typedef struct {
  sr_int bound[2]; /* by side; SR_INT_MIN and SR_INT_MAX for none */
  sr_reason reason[2];
  uint32_t place; /* its row or column */
  bool is_basic;
} sr_variable;

/* denominator * basic = the sum of coefficient * column, which is now `numerator`. */
typedef struct {
  sr_int numerator;
  int64_t denominator; /* positive */
  sr_id basic;
  bool is_lost;   /* it overflowed, so nothing ties `basic` to the other variables any more */
  bool is_within; /* it was seen to be within its bounds, and nothing has changed since */
  uint64_t mask;  /* the columns with a coefficient; the others' entries mean nothing */
  int64_t coefficients[SR_MAX_COLUMNS];
} sr_row;

typedef struct {
  sr_cut bound;
  sr_reason reason;
} sr_saved_bound;

typedef enum { SR_FEASIBLE, SR_INFEASIBLE, SR_UNDECIDED } sr_feasibility;

typedef struct {
  sr_variable variables[SR_MAX_COLUMNS + SR_MAX_ROWS];
  sr_row rows[SR_MAX_ROWS];
  sr_id columns[SR_MAX_COLUMNS];
  sr_int values[SR_MAX_COLUMNS]; /* a column's value is always an integer within its bounds */
  uint32_t row_count, column_count, lost_rows;
  sr_saved_bound trail[SR_MAX_BOUNDS];
  uint32_t trail_count;
  sr_reason conflict[SR_MAX_COLUMNS + 1]; /* the bounds that clash, after a failure */
  uint32_t conflict_count;
} sr_simplex;

void sr_simplex_reset(sr_simplex *simplex);
/* Copies all but the trail, and only the parts that are in use. Restoring needs the same trail. */
typedef struct sr_tableau sr_tableau;
const sr_tableau *sr_simplex_save(const sr_simplex *simplex, sr_arena *arena);
void sr_simplex_restore(sr_simplex *simplex, const sr_tableau *saved);

/* A new unbounded variable, or SR_NONE if there is no room. */
sr_id sr_simplex_add_column(sr_simplex *simplex);
/* A new variable that equals a weighted sum of others, or SR_NONE if there is no room. */
sr_id sr_simplex_add_row(sr_simplex *simplex, const sr_id *variables, const int64_t *weights,
                         uint32_t count);
/* Tightens a bound. Returns false, with a conflict, if it crosses the opposite one. With no room
 * left the bound is dropped. */
bool sr_simplex_bound(sr_simplex *simplex, sr_cut bound, sr_reason reason);
/* Takes back the bounds set since `trail_count` had this value. */
void sr_simplex_undo(sr_simplex *simplex, uint32_t trail_count);
/* Looks for values within all bounds, but for those of lost rows. Each pivot takes one of `*steps`.
 */
sr_feasibility sr_simplex_check(sr_simplex *simplex, int64_t *steps);

/* Whether the present values satisfy a bound. */
bool sr_simplex_satisfies(const sr_simplex *simplex, sr_cut bound);
/* A variable's present value, rounded down, and whether that is exact. */
sr_int sr_simplex_value(const sr_simplex *simplex, sr_id variable, bool *is_integer);
/* For a variable whose value is a fraction: a new variable that is that one less whole multiples
 * of the columns. It has the same fraction, and often no room for an integer. */
sr_id sr_simplex_add_fraction(sr_simplex *simplex, sr_id variable);

static inline sr_cut sr_cut_negated(sr_cut bound) {
  bool lower = bound.side == SR_LOWER;
  return (sr_cut){bound.value + (lower ? -1 : 1), bound.variable, lower ? SR_UPPER : SR_LOWER};
}

/* Whether a bound follows from the variable's own. */
static inline bool sr_simplex_implies(const sr_simplex *simplex, sr_cut bound) {
  sr_int own = simplex->variables[bound.variable].bound[bound.side];
  return bound.side == SR_LOWER ? own >= bound.value : own <= bound.value;
}

#endif
