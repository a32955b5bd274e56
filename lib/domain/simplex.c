/* Every variable is either a column, with a value of its own, or basic: a row defines it from the
 * columns. Columns always respect their bounds. While some row does not, it trades places with a
 * column that has room to help, and then rests on the bound that it broke. If no column has room,
 * that row and the bounds of its columns are a proof of infeasibility. After the first few pivots,
 * the lowest-numbered variable is chosen on both sides (Bland's rule), which rules out cycling.
 *
 * Bounds are integers, so the columns' values are too, and rows need no fractions but their one
 * denominator. A row that overflows is dropped, which only weakens the system. */
#include "domain/simplex.h"

enum {
  /* So many pivots of one search take the cheapest column. That could cycle, so the rest follow
   * Bland's rule. */
  GREEDY_PIVOTS = 16,
  /* Once so many rows have overflowed, the rest are about to, and a proof is unlikely. */
  MAX_LOST_ROWS = 2,
};

/* Rows are sparse: this visits the columns of a mask. */
#define EACH_COLUMN(j, mask)                                                                       \
  for (uint64_t j##_rest = (mask), j; j##_rest && ((j) = __builtin_ctzll(j##_rest), true);         \
       j##_rest &= j##_rest - 1)

_Static_assert(SR_MAX_COLUMNS <= 64, "a row's columns are the bits of a word");

static uint64_t bit(uint64_t column) { return (uint64_t)1 << column; }

static int64_t coefficient(const sr_row *row, uint64_t column) {
  return row->mask & bit(column) ? row->coefficients[column] : 0;
}

void sr_simplex_reset(sr_simplex *simplex) {
  simplex->row_count = simplex->column_count = simplex->trail_count = simplex->lost_rows = 0;
}

struct sr_tableau {
  uint32_t row_count, column_count, trail_count, lost_rows;
  sr_variable *variables;
  sr_row *rows;
  sr_id columns[SR_MAX_COLUMNS];
  sr_int values[SR_MAX_COLUMNS];
};

static size_t row_bytes(uint32_t columns) {
  return offsetof(sr_row, coefficients) + columns * sizeof(int64_t);
}

const sr_tableau *sr_simplex_save(const sr_simplex *simplex, sr_arena *arena) {
  sr_tableau *saved = sr_arena_reserve(arena, sizeof *saved);
  uint32_t rows = saved->row_count = simplex->row_count;
  uint32_t columns = saved->column_count = simplex->column_count;
  saved->trail_count = simplex->trail_count;
  saved->lost_rows = simplex->lost_rows;
  size_t bytes = (rows + columns) * sizeof(sr_variable);
  saved->variables = memcpy(sr_arena_reserve(arena, bytes), simplex->variables, bytes);
  saved->rows = sr_arena_reserve(arena, rows * sizeof(sr_row));
  for (uint32_t i = 0; i < rows; i++)
    memcpy(&saved->rows[i], &simplex->rows[i], row_bytes(columns));
  memcpy(saved->columns, simplex->columns, columns * sizeof(sr_id));
  memcpy(saved->values, simplex->values, columns * sizeof(sr_int));
  return saved;
}

void sr_simplex_restore(sr_simplex *simplex, const sr_tableau *saved) {
  uint32_t rows = simplex->row_count = saved->row_count;
  uint32_t columns = simplex->column_count = saved->column_count;
  simplex->trail_count = saved->trail_count;
  simplex->lost_rows = saved->lost_rows;
  memcpy(simplex->variables, saved->variables, (rows + columns) * sizeof(sr_variable));
  for (uint32_t i = 0; i < rows; i++)
    memcpy(&simplex->rows[i], &saved->rows[i], row_bytes(columns));
  memcpy(simplex->columns, saved->columns, columns * sizeof(sr_id));
  memcpy(simplex->values, saved->values, columns * sizeof(sr_int));
}

static sr_id add_variable(sr_simplex *simplex, uint32_t place, bool is_basic) {
  sr_id id = simplex->row_count + simplex->column_count;
  simplex->variables[id] =
      (sr_variable){.bound = {[SR_LOWER] = SR_INT_MIN, [SR_UPPER] = SR_INT_MAX},
                    .place = place,
                    .is_basic = is_basic};
  return id;
}

sr_id sr_simplex_add_column(sr_simplex *simplex) {
  uint32_t column = simplex->column_count;
  if (column == SR_MAX_COLUMNS) return SR_NONE;
  simplex->values[column] = 0;
  simplex->columns[column] = add_variable(simplex, column, false);
  simplex->column_count++;
  return simplex->columns[column];
}

static bool evaluate(const sr_simplex *simplex, sr_row *row) {
  sr_int sum = 0;
  EACH_COLUMN(j, row->mask) sum = sr_add(sum, sr_mul(row->coefficients[j], simplex->values[j]));
  row->numerator = sum;
  row->is_within = false;
  return sum != SR_OVERFLOW;
}

static void lose(sr_simplex *simplex, sr_row *row) {
  simplex->lost_rows++;
  *row = (sr_row){.denominator = 1, .basic = row->basic, .is_lost = true};
}

static bool is_lost(const sr_simplex *simplex, sr_id id) {
  const sr_variable *variable = &simplex->variables[id];
  return variable->is_basic && simplex->rows[variable->place].is_lost;
}

static void reduce(sr_row *row) {
  int64_t divisor = row->denominator;
  EACH_COLUMN(j, row->mask) {
    if (divisor == 1) return;
    divisor = (int64_t)sr_gcd(row->coefficients[j], divisor);
  }
  row->denominator /= divisor;
  EACH_COLUMN(j, row->mask) row->coefficients[j] /= divisor;
}

/* *a += weight * b, keeping clear of INT64_MIN, which has no negative. */
static bool accumulate(int64_t *a, int64_t weight, int64_t b) {
  int64_t product;
  return !__builtin_mul_overflow(weight, b, &product) && !__builtin_add_overflow(*a, product, a) &&
         *a != INT64_MIN;
}

static bool add_to_column(sr_row *row, uint64_t column, int64_t weight, int64_t b) {
  row->coefficients[column] = coefficient(row, column);
  bool fits = accumulate(&row->coefficients[column], weight, b);
  row->mask = row->coefficients[column] ? row->mask | bit(column) : row->mask & ~bit(column);
  return fits;
}

/* Adds weight * (the variable that `other` defines) to the sum in `row`. */
static bool add_multiple(sr_row *row, int64_t weight, const sr_row *other) {
  bool fits = true;
  if (other->denominator > 1) {
    int64_t common = (int64_t)sr_gcd(weight, other->denominator);
    int64_t scale = other->denominator / common;
    weight /= common;
    fits = accumulate(&row->denominator, scale - 1, row->denominator);
    EACH_COLUMN(j, row->mask)
    fits &= accumulate(&row->coefficients[j], scale - 1, row->coefficients[j]);
  }
  EACH_COLUMN(j, other->mask) fits &= add_to_column(row, j, weight, other->coefficients[j]);
  if (fits && row->denominator > 1) reduce(row);
  return fits;
}

sr_id sr_simplex_add_row(sr_simplex *simplex, const sr_id *variables, const int64_t *weights,
                         uint32_t count) {
  if (simplex->row_count == SR_MAX_ROWS) return SR_NONE;
  sr_row *row = &simplex->rows[simplex->row_count];
  row->denominator = 1;
  row->is_lost = false;
  row->mask = 0;
  for (uint32_t i = 0; i < count; i++) {
    const sr_variable *variable = &simplex->variables[variables[i]];
    int64_t weight = 0;
    if (is_lost(simplex, variables[i]) || !accumulate(&weight, weights[i], row->denominator))
      return SR_NONE;
    if (variable->is_basic ? !add_multiple(row, weight, &simplex->rows[variable->place])
                           : !add_to_column(row, variable->place, weight, 1))
      return SR_NONE;
  }
  if (!evaluate(simplex, row)) return SR_NONE;
  row->basic = add_variable(simplex, simplex->row_count, true);
  simplex->row_count++;
  return row->basic;
}

static void move_column(sr_simplex *simplex, uint32_t column, sr_int value) {
  sr_int change = sr_sub(value, simplex->values[column]);
  simplex->values[column] = value;
  for (uint32_t i = 0; i < simplex->row_count; i++) {
    sr_row *row = &simplex->rows[i];
    if (!(row->mask & bit(column))) continue;
    row->numerator = sr_add(row->numerator, sr_mul(row->coefficients[column], change));
    row->is_within = false;
    if (row->numerator == SR_OVERFLOW) lose(simplex, row);
  }
}

bool sr_simplex_bound(sr_simplex *simplex, sr_cut bound, sr_reason reason) {
  sr_variable *variable = &simplex->variables[bound.variable];
  if (sr_simplex_implies(simplex, bound)) return true;
  if (sr_simplex_implies(simplex, sr_cut_negated(bound))) {
    simplex->conflict[0] = reason;
    simplex->conflict[1] = variable->reason[sr_other_side(bound.side)];
    simplex->conflict_count = 2;
    return false;
  }
  if (simplex->trail_count == SR_MAX_BOUNDS) return true;
  simplex->trail[simplex->trail_count++] = (sr_saved_bound){
      {variable->bound[bound.side], bound.variable, bound.side}, variable->reason[bound.side]};
  variable->bound[bound.side] = bound.value;
  variable->reason[bound.side] = reason;
  if (variable->is_basic)
    simplex->rows[variable->place].is_within = false;
  else if (!sr_simplex_satisfies(simplex, bound))
    move_column(simplex, variable->place, bound.value);
  return true;
}

void sr_simplex_undo(sr_simplex *simplex, uint32_t trail_count) {
  while (simplex->trail_count > trail_count) {
    const sr_saved_bound *saved = &simplex->trail[--simplex->trail_count];
    sr_variable *variable = &simplex->variables[saved->bound.variable];
    variable->bound[saved->bound.side] = saved->bound.value;
    variable->reason[saved->bound.side] = saved->reason;
  }
}

sr_int sr_simplex_value(const sr_simplex *simplex, sr_id variable, bool *is_integer) {
  uint32_t place = simplex->variables[variable].place;
  *is_integer = true;
  if (!simplex->variables[variable].is_basic) return simplex->values[place];
  const sr_row *row = &simplex->rows[place];
  if (row->denominator == 1) return row->numerator;
  sr_int floor = sr_floor_div(row->numerator, row->denominator);
  *is_integer = sr_mul(floor, row->denominator) == row->numerator;
  return floor;
}

/* Whether a row's value lies beyond a bound. A product that overflows is beyond every numerator. */
static bool breaks(const sr_row *row, sr_side side, sr_int bound) {
  sr_int scaled = row->denominator == 1 ? bound : sr_mul(bound, row->denominator);
  if (scaled == SR_OVERFLOW) return side == SR_LOWER ? bound > 0 : bound < 0;
  return side == SR_LOWER ? row->numerator < scaled : row->numerator > scaled;
}

bool sr_simplex_satisfies(const sr_simplex *simplex, sr_cut bound) {
  const sr_variable *variable = &simplex->variables[bound.variable];
  if (variable->is_basic)
    return is_lost(simplex, bound.variable) ||
           !breaks(&simplex->rows[variable->place], bound.side, bound.value);
  sr_int value = simplex->values[variable->place];
  return bound.side == SR_LOWER ? value >= bound.value : value <= bound.value;
}

/* The lowest basic variable that is out of bounds, with the bound that it breaks. */
static sr_cut find_violation(sr_simplex *simplex) {
  sr_cut worst = {.variable = SR_NONE};
  for (uint32_t i = 0; i < simplex->row_count; i++) {
    sr_row *row = &simplex->rows[i];
    if (row->is_within || row->is_lost || row->basic > worst.variable) continue;
    const sr_int *bound = simplex->variables[row->basic].bound;
    if (breaks(row, SR_LOWER, bound[SR_LOWER]))
      worst = (sr_cut){bound[SR_LOWER], row->basic, SR_LOWER};
    else if (breaks(row, SR_UPPER, bound[SR_UPPER]))
      worst = (sr_cut){bound[SR_UPPER], row->basic, SR_UPPER};
    else
      row->is_within = true;
  }
  return worst;
}

/* Lower is better. A unit coefficient brings no fractions, and a new variable is in few rows. */
static uint32_t entering_rank(const sr_simplex *simplex, const sr_row *row, uint64_t column,
                              bool is_greedy) {
  enum { VARIABLES = SR_MAX_COLUMNS + SR_MAX_ROWS };
  if (!is_greedy) return simplex->columns[column];
  bool is_unit = row->coefficients[column] == 1 || row->coefficients[column] == -1;
  return (is_unit ? VARIABLES : 2 * VARIABLES) - simplex->columns[column];
}

/* The best column that can move `row` toward the broken bound. If there is none, the conflict is
 * left in the simplex. */
static uint32_t find_entering_column(sr_simplex *simplex, const sr_row *row, sr_side broken,
                                     bool is_greedy) {
  uint32_t best = SR_NONE;
  uint32_t best_rank = UINT32_MAX;
  simplex->conflict[0] = simplex->variables[row->basic].reason[broken];
  simplex->conflict_count = 1;
  EACH_COLUMN(j, row->mask) {
    const sr_variable *column = &simplex->variables[simplex->columns[j]];
    sr_side toward = row->coefficients[j] > 0 ? sr_other_side(broken) : broken;
    bool has_bound = column->bound[toward] != (toward == SR_UPPER ? SR_INT_MAX : SR_INT_MIN);
    uint32_t rank = entering_rank(simplex, row, j, is_greedy);
    if (has_bound && simplex->values[j] == column->bound[toward]) {
      simplex->conflict[simplex->conflict_count++] = column->reason[toward];
    } else if (rank < best_rank) {
      best = j;
      best_rank = rank;
    }
  }
  return best;
}

/* Solves `row` for the column's variable, and puts that into every other row. */
static void pivot(sr_simplex *simplex, sr_row *row, uint32_t column, sr_int value) {
  int64_t weight = row->coefficients[column];
  row->coefficients[column] = -row->denominator;
  row->denominator = weight < 0 ? -weight : weight;
  EACH_COLUMN(j, weight > 0 ? row->mask : 0) row->coefficients[j] = -row->coefficients[j];

  sr_variable *leaving = &simplex->variables[row->basic];
  sr_id entering = simplex->columns[column];
  simplex->variables[entering].place = leaving->place;
  simplex->variables[entering].is_basic = true;
  leaving->place = column;
  leaving->is_basic = false;
  simplex->columns[column] = row->basic;
  simplex->values[column] = value;
  row->basic = entering;

  for (uint32_t i = 0; i < simplex->row_count; i++) {
    sr_row *other = &simplex->rows[i];
    weight = coefficient(other, column);
    if (!weight || other == row) continue;
    other->mask &= ~bit(column);
    if (!add_multiple(other, weight, row) || !evaluate(simplex, other)) lose(simplex, other);
  }
  if (!evaluate(simplex, row)) lose(simplex, row);
}

sr_feasibility sr_simplex_check(sr_simplex *simplex, int64_t *steps) {
  for (unsigned pivots = 0; simplex->lost_rows <= MAX_LOST_ROWS; pivots++) {
    sr_cut broken = find_violation(simplex);
    if (broken.variable == SR_NONE) return SR_FEASIBLE;
    sr_row *row = &simplex->rows[simplex->variables[broken.variable].place];
    uint32_t column = find_entering_column(simplex, row, broken.side, pivots < GREEDY_PIVOTS);
    if (column == SR_NONE) return SR_INFEASIBLE;
    if (--*steps < 0) break;
    pivot(simplex, row, column, broken.value);
  }
  return SR_UNDECIDED;
}

sr_id sr_simplex_add_fraction(sr_simplex *simplex, sr_id variable) {
  const sr_row *row = &simplex->rows[simplex->variables[variable].place];
  sr_id variables[SR_MAX_COLUMNS + 1] = {variable};
  int64_t weights[SR_MAX_COLUMNS + 1] = {1};
  uint32_t count = 1;
  EACH_COLUMN(j, row->mask) {
    variables[count] = simplex->columns[j];
    weights[count] = -(row->coefficients[j] / row->denominator);
    if (weights[count]) count++;
  }
  return count == 1 ? variable : sr_simplex_add_row(simplex, variables, weights, count);
}
