// Searches of the C library, masks that are casts, and range tests on a shifted value.
// RUN: %emit_c | %judge
#include "../cases/check.h"

#include <string.h>

size_t count_lines(const char *text, size_t n) {
  const char *end = text + n;
  size_t lines = 0;
  for (const char *at = text, *stop; at < end && (stop = memchr(at, '\n', end - at)); at = stop + 1) {
    CHECK(stop >= at && stop < end);
    lines++;
  }
  return lines;
}

int field_of_record(const char *record, const int *widths) {
  const char *comma = memchr(record, ',', 80);
  if (!comma) return 0;
  CHECK((size_t)(comma - record) < 80);
  return widths[comma - record];
}

// The comma may be the last byte, and there may be none.
int near_field_of_record(const char *record, const int *widths) {
  const char *comma = memchr(record, ',', 80);
  if (!comma) return 0;
  CHECK((size_t)(comma - record) < 79);
  return widths[comma - record];
}

int near_not_found(const char *record, size_t n, const int *widths) {
  const char *comma = memchr(record, ',', n);
  CHECK((uintptr_t)comma - (uintptr_t)record < n);
  return widths[comma - record];
}

int last_letter(const char *name, size_t room) {
  size_t length = strnlen(name, room);
  if (!length) return 0;
  CHECK(length - 1 < room);
  return name[length - 1];
}

// A name that fills its room has no terminator.
int near_terminator(const char *name, size_t room) {
  size_t length = strnlen(name, room);
  CHECK(length < room);
  return name[length];
}

// Here the name may be anyone's function.
__attribute__((no_builtin)) int near_not_the_library(const char *name, size_t room) {
  size_t length = strnlen(name, room);
  CHECK(length <= room);
  return name[length];
}

long trace(const long *a, size_t n, const size_t *order) {
  size_t k = (uint32_t)*order;
  long sum = 0;
  if (k * k > n) return 0;
  for (size_t i = 0; i < k; i++) { CHECK(i * k + i < n); sum += a[i * k + i]; }
  return sum;
}

long near_trace(const long *a, size_t n, const size_t *order) {
  size_t k = (uint32_t)*order;
  long sum = 0;
  if (k * k > n) return 0;
  for (size_t i = 0; i < k; i++) { CHECK(i * k + i + 1 < n); sum += a[i * k + i + 1]; }
  return sum;
}

__attribute__((noinline)) static int hex_value(int c) {
  return c >= '0' && c <= '9' ? c - '0' : c >= 'a' && c <= 'f' ? c - 'a' + 10 : -1;
}

int by_digit(const int *table, int c) {
  int value = hex_value(c);
  if (value < 0) return 0;
  CHECK(value < 16);
  return table[value];
}

int near_by_digit(const int *table, int c) {
  int value = hex_value(c);
  if (value < 0) return 0;
  CHECK(value < 15);
  return table[value];
}

// At 64 bits, the top bit and the rest have rules of their own.
int without_top_bit(const int *a, uint64_t n, uint64_t i, uint64_t limit) {
  if (i > limit || limit >= n) return 0;
  CHECK((i & INT64_MAX) < n);
  return a[i & INT64_MAX];
}

int near_without_top_bit(const int *a, uint64_t n, uint64_t i, uint64_t limit) {
  if ((i & INT64_MAX) > limit || limit >= n) return 0;
  CHECK(i < n);
  return a[i];
}

int step_if_negative(const int *a, int64_t x, uint64_t i, uint64_t n) {
  if (i >= n || (x < 0 && i + 1 == n)) return 0;
  uint64_t at = i + ((uint64_t)x >> 63);
  CHECK(at < n);
  return a[at];
}

int near_step_if_negative(const int *a, int64_t x, uint64_t i, uint64_t n) {
  if (i >= n || (x < -1 && i + 1 == n)) return 0;
  uint64_t at = i + ((uint64_t)x >> 63);
  CHECK(at < n);
  return a[at];
}
