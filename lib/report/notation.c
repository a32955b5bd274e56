#include "report/notation.h"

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
  return node->is_pointer || node->readings == 1 << SR_UNSIGNED ? SR_UNSIGNED : SR_SIGNED;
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

void sr_add_end_text(sr_text *text, sr_int end, unsigned width) {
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
  sr_add_end_text(text, range->lo[reading], range->width);
  sr_text_add(text, " : ");
  sr_add_end_text(text, range->hi[reading], range->width);
  sr_text_add(text, "]");
}

static void add_integer_range(sr_text *text, const sr_interval *range, sr_reading reading) {
  if (sr_interval_is_empty(range)) {
    sr_text_add(text, "none");
  } else if (sr_interval_is_constant(range)) {
    sr_add_end_text(text, range->lo[reading], range->width);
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

void sr_add_bound_text(sr_text *text, sr_names *names, sr_bound bound, sr_side side) {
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
