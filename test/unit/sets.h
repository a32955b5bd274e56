/* What an sr_interval means, worked out from its fields alone, and sets of small values in full. */
#ifndef SR_TEST_SETS_H
#define SR_TEST_SETS_H

#include "concrete.h"
#include "domain/interval.h"
#include "support/map.h"
#include "support/text.h"
#include "unit.h"

static inline bool is_member(const sr_interval *a, sr_int bits) {
  sr_int as_signed = concrete_signed(bits, a->width);
  return a->lo[SR_UNSIGNED] <= bits && bits <= a->hi[SR_UNSIGNED] &&
         a->lo[SR_SIGNED] <= as_signed && as_signed <= a->hi[SR_SIGNED] &&
         ((uint64_t)bits & (((uint64_t)1 << a->low_bits) - 1)) == a->residue;
}

static inline bool same_ends(const sr_interval *a, const sr_interval *b) {
  return a->width == b->width && a->lo[0] == b->lo[0] && a->hi[0] == b->hi[0] &&
         a->lo[1] == b->lo[1] && a->hi[1] == b->hi[1];
}

static inline bool same_set(const sr_interval *a, const sr_interval *b) {
  return same_ends(a, b) && a->low_bits == b->low_bits && a->residue == b->residue;
}

/* Makes `a` the least set that also holds `bits`. */
static inline void add_member(sr_interval *a, sr_int bits) {
  bool first = sr_interval_is_empty(a);
  for (sr_reading reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++) {
    sr_int value = concrete_read(bits, a->width, reading);
    if (first || value < a->lo[reading]) a->lo[reading] = value;
    if (first || value > a->hi[reading]) a->hi[reading] = value;
  }
  if (first) {
    a->low_bits = a->width < 32 ? a->width : 32;
    a->residue = (uint32_t)bits;
  }
  while (!is_member(a, bits)) a->residue &= ((uint32_t)1 << --a->low_bits) - 1;
}

static inline void print_set(const char *name, const sr_interval *a) {
  if (!a) return;
  sr_arena arena = {0};
  sr_text text = {.arena = &arena};
  for (sr_reading reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++) {
    sr_text_add(&text, reading == SR_SIGNED ? "], signed [" : "unsigned [");
    sr_text_add_int(&text, a->lo[reading]);
    sr_text_add(&text, ", ");
    sr_text_add_int(&text, a->hi[reading]);
  }
  (void)fprintf(stderr, "%s: i%u %s], %u modulo 2^%u\n", name, a->width, sr_text_string(&text),
                a->residue, a->low_bits);
  sr_arena_free(&arena);
}

/* A call of a rule. `result` is null for a forward rule. */
typedef struct {
  sr_op op;
  unsigned flags;
  const sr_interval *a, *b, *result;
  unsigned which;
} rule_call;

static inline void print_call(const rule_call *call, const sr_interval *got) {
  (void)fprintf(stderr, "sr_op %u, flags %u\n", call->op, call->flags);
  print_set("a", call->a);
  print_set("b", call->b);
  print_set("result", call->result);
  print_set(!call->result ? "forward" : call->which ? "inverse for b" : "inverse for a", got);
}

/* A set of values at most SMALL_WIDTH bits wide: bit v says whether v is a member. */
typedef uint32_t small_set;
enum { SMALL_WIDTH = 5 };

static inline unsigned first_of(small_set set) { return (unsigned)__builtin_ctz(set); }

static inline small_set members_of(const sr_interval *a) {
  small_set set = 0;
  for (unsigned value = 0; value < 1U << a->width; value++)
    set |= (small_set)is_member(a, value) << value;
  return set;
}

/* The least sr_interval that holds `set`. */
static inline sr_interval cover(unsigned width, small_set set) {
  sr_interval a = sr_interval_empty(width);
  for (; set; set &= set - 1) add_member(&a, first_of(set));
  return a;
}

static inline bool is_reduced(const sr_interval *a) {
  sr_interval least = cover(a->width, members_of(a));
  return same_set(a, &least);
}

typedef struct {
  sr_interval interval;
  small_set members;
} listed_set;

typedef struct {
  listed_set *at;
  uint32_t count;
} set_list;

/* Every reduced set of one width, small ones first.
 * Adding one member at a time to those already found finds them all. */
static inline set_list all_sets(sr_arena *arena, unsigned width) {
  uint32_t room = 1U << 3 * width;
  set_list list = {SR_NEW(arena, listed_set, room), 1};
  sr_map seen = {0};
  list.at[0].interval = sr_interval_empty(width);
  for (uint32_t i = 0; i < list.count; i++) {
    for (unsigned value = 0; value < 1U << width; value++) {
      if (list.at[i].members >> value & 1) continue;
      sr_interval larger = list.at[i].interval;
      add_member(&larger, value);
      small_set members = members_of(&larger);
      if (sr_map_get(&seen, members) != SR_NONE) continue;
      sr_map_put(arena, &seen, members, list.count);
      CHECK(list.count < room);
      list.at[list.count++] = (listed_set){larger, members};
    }
  }
  return list;
}

static inline const listed_set *pick_set(unit_random *random, const set_list *list) {
  return &list->at[unit_below(random, list->count)];
}

#endif
