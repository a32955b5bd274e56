#include "report/notation.h"

#include "analysis/ranges/ranges.h"
#include "analysis/ranges/symbolic.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

static sr_int extent(const sr_interval *range, sr_reading reading) {
  return range->hi[reading] - range->lo[reading];
}

sr_reading sr_shown_reading(const sr_node *node, const sr_range *range) {
  if (node->is_float || node->width == 1) return SR_UNSIGNED;
  sr_int gain = extent(&range->integer, SR_UNSIGNED) - extent(&range->integer, SR_SIGNED);
  if (gain) return gain > 0 ? SR_SIGNED : SR_UNSIGNED;
  return node->is_pointer || node->readings == SR_ONLY_UNSIGNED ? SR_UNSIGNED : SR_SIGNED;
}

/* The fewest digits that give the number back. */
static void add_real(sr_text *text, double number, unsigned width) {
  char digits[32];
  for (int count = 6; count <= 17; count++) {
    (void)snprintf(digits, sizeof digits, "%.*g", count, number);
    if ((width == 32 ? strtof(digits, NULL) : strtod(digits, NULL)) == number) break;
  }
  sr_text_add(text, digits);
}

static void add_real_range(sr_text *text, const sr_real *range) {
  if (range->lo > range->hi) {
    sr_text_add(text, range->nan ? "nan" : "none");
    return;
  }
  bool is_one = range->lo == range->hi && !signbit(range->lo) == !signbit(range->hi);
  if (!is_one) sr_text_add(text, "[");
  add_real(text, range->lo, range->width);
  if (!is_one) {
    sr_text_add(text, " : ");
    add_real(text, range->hi, range->width);
    sr_text_add(text, "]");
  }
  if (range->nan) sr_text_add(text, " or nan");
}

/* An end that is near a limit of a wide type is written from there: `smax - 5`. */
static void add_end(sr_text *text, sr_int end, unsigned width) {
  enum { NARROW = 16, NEAR = 4096 };
  static const char *const names[] = {"smin", "smax", "umax"};
  sr_int limits[] = {sr_type_min(width, SR_SIGNED), sr_type_max(width, SR_SIGNED),
                     sr_type_max(width, SR_UNSIGNED)};
  for (size_t i = 0; width > NARROW && i < SR_COUNT(limits); i++) {
    if (sr_abs(end - limits[i]) >= NEAR) continue;
    sr_text_add(text, names[i]);
    if (end == limits[i]) return;
    sr_text_add(text, end < limits[i] ? " - " : " + ");
    sr_text_add_int(text, sr_abs(end - limits[i]));
    return;
  }
  sr_text_add_int(text, end);
}

static void add_reading(sr_text *text, const sr_interval *range, sr_reading reading) {
  sr_text_add(text, "[");
  add_end(text, range->lo[reading], range->width);
  sr_text_add(text, " : ");
  add_end(text, range->hi[reading], range->width);
  sr_text_add(text, "]");
}

static void add_integer_range(sr_text *text, const sr_interval *range, sr_reading reading) {
  if (sr_interval_is_empty(range)) {
    sr_text_add(text, "none");
  } else if (sr_interval_is_constant(range)) {
    add_end(text, range->lo[reading], range->width);
  } else {
    add_reading(text, range, reading);
    sr_int step = sr_pow2(range->low_bits);
    sr_interval shown =
        sr_interval_between(range->width, reading, range->lo[reading], range->hi[reading]);
    if (extent(&shown, !reading) - extent(range, !reading) >= step) {
      sr_text_add(text, " and ");
      add_reading(text, range, !reading);
    }
    if (step == 1) return;
    sr_text_add(text, " step ");
    sr_text_add_int(text, step);
  }
}

void sr_add_range_text(sr_text *text, const sr_node *node, const sr_range *range) {
  sr_range all = sr_range_full(&(sr_node){.width = node->width, .is_float = node->is_float});
  if (sr_range_includes(node, range, &all))
    sr_text_add(text, "any");
  else if (node->is_float)
    add_real_range(text, &range->real);
  else
    add_integer_range(text, &range->integer, sr_shown_reading(node, range));
}

/* Symbolic ranges. */

/* `n - 1` or `min(n, max(k, 0))`. A lower bound is written as one, with the signs put back. */
static void add_bound(sr_text *text, sr_names *names, sr_bound bound, sr_side side) {
  static const char *const openings[] = {"min(", "max("};
  if (bound.count > 1) sr_text_add(text, openings[side]);
  for (uint32_t i = 0; i < bound.count; i++) {
    sr_maximum inner = bound.at[i];
    if (i) sr_text_add(text, ", ");
    if (inner.count > 1) sr_text_add(text, openings[!side]);
    for (uint32_t j = 0; j < inner.count; j++) {
      if (j) sr_text_add(text, ", ");
      sr_poly p = sr_poly_scale(text->arena, sr_side_sign(side), inner.at[j]);
      sr_text_add(text, sr_poly_text(names, p));
    }
    if (inner.count > 1) sr_text_add(text, ")");
  }
  if (bound.count > 1) sr_text_add(text, ")");
}

typedef struct {
  sr_text *text;
  sr_analysis *analysis;
  sr_names *names;
  sr_id version;
} subject;

/* Both readings of a value have one name, so bounds that differ only in those are shown once. */
static sr_poly merge_readings(void *arena, sr_id symbol) {
  return sr_poly_symbol(arena, sr_symbol(sr_symbol_node(symbol), SR_UNSIGNED));
}

/* Constants are left to the constant range. */
static sr_bound shown_bound(const subject *own, sr_reading reading, sr_side side) {
  sr_arena *arena = own->text->arena;
  sr_bound bound = sr_symbolic_bound(own->analysis, own->version, reading, side);
  sr_bound shown = {0};
  for (uint32_t i = 0; i < bound.count; i++) {
    sr_maximum *next = SR_NEW(arena, sr_maximum, 1);
    sr_poly *polys = SR_NEW(arena, sr_poly, bound.at[i].count);
    *next = (sr_maximum){polys, bound.at[i].count};
    for (uint32_t j = 0; j < next->count; j++)
      polys[j] = sr_poly_map(arena, bound.at[i].at[j], merge_readings, arena);
    if (next->count > 1 || polys[0].count) shown = sr_bound_meet(arena, shown, (sr_bound){next, 1});
  }
  return shown;
}

/* Whether a maximum is one polynomial that bounds from the other side too. */
static bool is_equality(sr_arena *arena, sr_maximum m, sr_bound opposite) {
  return m.count == 1 && sr_bound_is_at_most(NULL, opposite, sr_poly_scale(arena, -1, m.at[0]));
}

static sr_poly exact_value(sr_arena *arena, const sr_bound bounds[2]) {
  for (uint32_t i = 0; i < bounds[SR_UPPER].count; i++)
    if (is_equality(arena, bounds[SR_UPPER].at[i], bounds[SR_LOWER]))
      return bounds[SR_UPPER].at[i].at[0];
  return sr_poly_unknown();
}

static sr_bound without_equalities(sr_arena *arena, sr_bound bound, sr_bound opposite) {
  SR_VECTOR(sr_maximum) kept = {0};
  for (uint32_t i = 0; i < bound.count; i++)
    if (!is_equality(arena, bound.at[i], opposite)) SR_PUSH(arena, kept, bound.at[i]);
  return (sr_bound){kept.at, kept.count};
}

/* An exact value is shown as the one over the outermost symbols. A side without a symbolic bound
 * shows the constant one. */
static void add_symbolic(const subject *own, sr_reading reading, const char *title) {
  sr_text *text = own->text;
  sr_bound bounds[2] = {shown_bound(own, reading, SR_UPPER), shown_bound(own, reading, SR_LOWER)};
  if (!bounds[SR_UPPER].count && !bounds[SR_LOWER].count) return;
  sr_poly exact = exact_value(text->arena, bounds);
  if (sr_poly_is_known(exact)) {
    sr_text_add(text, title);
    sr_text_add(text, "= ");
    sr_text_add(text, sr_poly_text(own->names, exact));
    for (sr_side side = SR_UPPER; side <= SR_LOWER; side++)
      bounds[side] =
          without_equalities(text->arena, bounds[side], shown_bound(own, reading, !side));
    if (!bounds[SR_UPPER].count && !bounds[SR_LOWER].count) return;
  }
  const sr_interval *range = &sr_range_of(own->analysis, own->version)->integer;
  sr_text_add(text, title);
  sr_text_add(text, "[");
  if (!bounds[SR_LOWER].count) add_end(text, range->lo[reading], range->width);
  add_bound(text, own->names, bounds[SR_LOWER], SR_LOWER);
  sr_text_add(text, " : ");
  if (!bounds[SR_UPPER].count) add_end(text, range->hi[reading], range->width);
  add_bound(text, own->names, bounds[SR_UPPER], SR_UPPER);
  sr_text_add(text, "]");
}

/* A value that is compared in one reading alone is shown in that one. */
void sr_add_version_text(sr_text *text, sr_analysis *analysis, sr_names *names, sr_id version) {
  const sr_node *node = sr_node_at(analysis->graph, sr_version_node(analysis->essa, version));
  const sr_range *range = sr_range_of(analysis, version);
  subject own = {text, analysis, names, version};
  sr_add_range_text(text, node, range);
  if (node->is_float || range->integer.lo[SR_UNSIGNED] >= range->integer.hi[SR_UNSIGNED]) return;
  if (range->integer.lo[SR_SIGNED] >= 0) {
    add_symbolic(&own, SR_UNSIGNED, "; ");
    return;
  }
  if (node->readings != SR_ONLY_SIGNED) add_symbolic(&own, SR_UNSIGNED, "; unsigned ");
  if (node->readings != SR_ONLY_UNSIGNED) add_symbolic(&own, SR_SIGNED, "; signed ");
}
