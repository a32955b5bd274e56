/* Arenas, vectors, maps, wide integers and text. */
#include "support/map.h"
#include "support/text.h"
#include "unit.h"

#include <stdalign.h>

typedef struct {
  unsigned char *bytes;
  size_t size;
} block;

static bool is_filled(block b, unsigned char byte) {
  for (size_t i = 0; i < b.size; i++)
    if (b.bytes[i] != byte) return false;
  return true;
}

/* Blocks of all sizes are zeroed, aligned and apart, whatever was rewound before them. */
static void test_arena(sr_arena *arena, unit_random *random) {
  enum { MOST = 64 };
  block live[MOST];
  sr_checkpoint before[MOST];
  unsigned count = 0;
  for (unsigned round = 0; round < 4000; round++) {
    if (count == MOST || (count && !unit_below(random, 16))) {
      for (unsigned i = 0; i < count; i++) CHECK(is_filled(live[i], (unsigned char)(i + 1)));
      count = unit_below(random, count);
      sr_arena_rewind(arena, before[count]);
    }
    size_t size = unit_below(random, 1U << unit_below(random, 19));
    before[count] = sr_arena_mark(arena);
    block fresh = live[count++] = (block){SR_NEW(arena, unsigned char, size), size};
    CHECK(fresh.bytes && (uintptr_t)fresh.bytes % alignof(max_align_t) == 0 && is_filled(fresh, 0));
    memset(fresh.bytes, (int)count, size);
  }
  sr_arena_free(arena);
  CHECK(!arena->chunk && !arena->spare);
}

static void test_vector(sr_arena *arena) {
  sr_ids ids = {0};
  CHECK(sr_ids_find(&ids, 0) == SR_NONE && sr_new_ids(arena, 3)[2] == SR_NONE);
  for (sr_id i = 0; i < 1000; i++) SR_PUSH(arena, ids, i ? SR_LAST(ids) + 2 : 0);
  CHECK(sr_ids_find(&ids, 500) == 250 && sr_ids_find(&ids, 501) == SR_NONE);
  for (sr_id i = 1000; i--;) CHECK(SR_POP(ids) == 2 * i);
}

/* Keys that differ only in bits from `shift` up, against an array. */
static void test_map(sr_arena *arena, unit_random *random, unsigned shift) {
  enum { KEYS = 4096 };
  sr_map map = {0};
  sr_id *expected = sr_new_ids(arena, KEYS);
  uint32_t count = 0;
  for (sr_id id = 0; id < 4 * KEYS; id++) {
    uint64_t key = unit_below(random, KEYS);
    CHECK(sr_map_get(&map, key << shift) == expected[key]);
    count += expected[key] == SR_NONE;
    expected[key] = id;
    sr_map_put(arena, &map, key << shift, id);
  }
  CHECK(map.count == count);
}

static void test_overflow(void) {
  sr_int (*const operations[])(sr_int, sr_int) = {sr_add, sr_sub, sr_mul, sr_floor_div,
                                                  sr_ceil_div};
  for (size_t i = 0; i < SR_COUNT(operations); i++) {
    CHECK(operations[i](SR_OVERFLOW, 1) == SR_OVERFLOW);
    CHECK(operations[i](0, SR_OVERFLOW) == SR_OVERFLOW);
  }
  CHECK(sr_neg(SR_OVERFLOW) == SR_OVERFLOW && sr_abs(SR_OVERFLOW) == SR_OVERFLOW);
  CHECK(sr_add(SR_INT_MAX - 1, 1) == SR_INT_MAX && sr_add(SR_INT_MAX, 2) == SR_OVERFLOW);
  CHECK(sr_sub(SR_INT_MIN + 1, 1) == SR_INT_MIN && sr_sub(SR_INT_MIN, 1) == SR_OVERFLOW);
  CHECK(sr_mul(INT64_MIN, INT64_MIN) == sr_pow2(126) && sr_mul(SR_INT_MIN, -1) == SR_INT_MAX);
  CHECK(sr_mul(UINT64_MAX, UINT64_MAX) == SR_OVERFLOW);
  CHECK(sr_fits_64(INT64_MIN) && !sr_fits_64(sr_pow2(63)));
}

static void test_division(int a, int b) {
  int common = 0;
  for (int d = 1; d <= abs(a) || d <= abs(b); d++)
    if (a % d == 0 && b % d == 0) common = d;
  sr_int scale = sr_pow2(70) + 1;
  CHECK(sr_gcd(a, b) == common && sr_gcd(a * scale, b * scale) == common * scale);
  if (!b) return;
  double quotient = (double)a / b;
  double down = (double)sr_floor_div(a, b), up = (double)sr_ceil_div(a * scale, b * scale);
  CHECK(down <= quotient && quotient < down + 1 && up - 1 < quotient && quotient <= up);
}

static void test_bits(void) {
  for (unsigned bits = 0; bits <= 126; bits++) {
    sr_int power = sr_pow2(bits);
    CHECK(sr_bit_length(power) == bits + 1 && sr_bit_length(power - 1) == bits);
    CHECK(sr_is_pow2(power) && !sr_is_pow2(-power) && sr_is_pow2(power - 1) == (bits == 1));
  }
}

static void test_text(sr_arena *arena) {
  sr_text text = {.arena = arena};
  CHECK(strcmp(sr_text_string(&text), "") == 0);
  sr_text_add_int(&text, 0);
  sr_text_add_bytes(&text, " < x", 3);
  sr_text_add_int(&text, SR_INT_MAX);
  CHECK(strcmp(sr_text_string(&text), "0 < 170141183460469231731687303715884105727") == 0);
  text.chars.count = 0;
  sr_text_add(&text, "n");
  sr_text_add_int(&text, SR_INT_MIN);
  CHECK(strcmp(sr_text_string(&text), "n-170141183460469231731687303715884105727") == 0);
}

int main(void) {
  sr_arena arena = {0};
  unit_random random = {1};
  test_arena(&arena, &random);
  test_vector(&arena);
  for (unsigned shift = 0; shift <= 52; shift += 4) test_map(&arena, &random, shift);
  test_overflow();
  for (int a = -30; a <= 30; a++)
    for (int b = -30; b <= 30; b++) test_division(a, b);
  test_bits();
  test_text(&arena);
  sr_arena_free(&arena);
}
