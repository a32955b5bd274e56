// Checks that need what a helper returns, what its callers pass, or what a static variable holds.
// Each is followed by its near miss.
// RUN: %emit_c | %judge
#include "../cases/check.h"

#define HELPER static __attribute__((noinline))

int memcmp(const void *, const void *, size_t);

HELPER size_t skip_blanks(const char *s, size_t at, size_t n) {
  while (at < n && s[at] == ' ') at++;
  return at;
}
size_t blanks_skipped(const char *s, size_t at, size_t n) {
  size_t next = skip_blanks(s, at, n);
  CHECK(next >= at);
  return next - at;
}

HELPER size_t other_skip_blanks(const char *s, size_t at, size_t n) {
  while (at < n && s[at] == ' ') at++;
  return at;
}
size_t near_blanks_skipped(const char *s, size_t at, size_t n) {
  size_t next = other_skip_blanks(s, at, n);
  CHECK(next > at);
  return next - at;
}

HELPER size_t run_length(const char *s, size_t at, size_t n) {
  size_t k = 0;
  while (at + k < n && s[at + k] == ' ') k++;
  return k;
}
size_t run_fits(const char *s, size_t at, size_t n) {
  if (at > n) return 0;
  size_t k = run_length(s, at, n);
  CHECK(at + k <= n);
  return k;
}

HELPER size_t other_run_length(const char *s, size_t at, size_t n) {
  size_t k = 0;
  while (at + k <= n && s[at + k] == ' ') k++;
  return k;
}
size_t near_run_fits(const char *s, size_t at, size_t n) {
  if (at > n) return 0;
  size_t k = other_run_length(s, at, n);
  CHECK(at + k <= n);
  return k;
}

HELPER const char *skip_digits(const char *s, size_t n) {
  size_t i = 0;
  while (i < n && s[i] > '/') i++;
  return s + i;
}
size_t digits_fit(const char *s, size_t n) {
  size_t k = skip_digits(s, n) - s;
  CHECK(k <= n);
  return k;
}

HELPER const char *other_skip_digits(const char *s, size_t n) {
  size_t i = 0;
  while (i <= n && s[i] > '/') i++;
  return s + i;
}
size_t near_digits_fit(const char *s, size_t n) {
  size_t k = other_skip_digits(s, n) - s;
  CHECK(k <= n);
  return k;
}

HELPER int two_sums(const int *a, size_t n, size_t at, size_t w, size_t h) {
  CHECK((at + w < n) & (at + h < n));
  return a[at + w] + a[at + h];
}
int sums_caller(const int *a, size_t n, size_t at, size_t w, size_t h) {
  return at < n && w < n - at && h < n - at ? two_sums(a, n, at, w, h) + 1 : 0;
}

HELPER int near_two_sums(const int *a, size_t n, size_t at, size_t w, size_t h) {
  CHECK((at + w < n) & (at + h < n));
  return a[at + w] + a[at + h];
}
int other_sums_caller(const int *a, size_t n, size_t at, size_t w, size_t h) {
  return at < n && w < n - at && h <= n - at ? near_two_sums(a, n, at, w, h) + 1 : 0;
}

HELPER int same_lengths(const int *a, size_t n, size_t head, size_t tail) {
  CHECK(head + tail == n);
  return a[head];
}
int lengths_caller(const int *a, size_t n, size_t head) {
  return head <= n ? same_lengths(a, n, head, n - head) + 1 : 0;
}

HELPER int near_same_lengths(const int *a, size_t n, size_t head, size_t tail) {
  CHECK(head + tail == n);
  return a[head];
}
int other_lengths_caller(const int *a, size_t n, size_t head) {
  return head <= n ? near_same_lengths(a, n, head, n - head + 1) + 1 : 0;
}

HELPER int masked_offset(const int *a, size_t n, size_t at, const unsigned char *s) {
  CHECK(at + (*s & 15) < n);
  return a[at + (*s & 15)];
}
int offset_caller(const int *a, size_t n, size_t at, const unsigned char *s) {
  return at < n && n - at > 15 ? masked_offset(a, n, at, s) + 1 : 0;
}

HELPER int near_masked_offset(const int *a, size_t n, size_t at, const unsigned char *s) {
  CHECK(at + (*s & 15) < n);
  return a[at + (*s & 15)];
}
int other_offset_caller(const int *a, size_t n, size_t at, const unsigned char *s) {
  return at < n && n - at > 14 ? near_masked_offset(a, n, at, s) + 1 : 0;
}

HELPER int low(int x) { return x & 7; }
HELPER int high(int x) { return x >> 4 & 7; }
int chosen_function(const int *t, int x, int n, void (*note)(void)) {
  int (*f)(int) = low;
  if (n) { note(); f = high; }
  int k = f(x);
  CHECK((unsigned)k < 8);
  return t[k];
}

HELPER int other_low(int x) { return x & 7; }
HELPER int other_high(int x) { return x >> 4 & 15; }
int near_chosen_function(const int *t, int x, int n, void (*note)(void)) {
  int (*f)(int) = other_low;
  if (n) { note(); f = other_high; }
  int k = f(x);
  CHECK((unsigned)k < 8);
  return t[k];
}

static unsigned char levels[100000];
void set_level(size_t i, unsigned level) { if (i < 100000) levels[i] = level % 10; }
int large_table(const int *t, size_t i) {
  if (i >= 100000) return 0;
  CHECK(levels[i] < 10);
  return t[levels[i]];
}

static unsigned char other_levels[100000];
void other_set_level(size_t i, unsigned level) { if (i < 100000) other_levels[i] = level % 11; }
int near_large_table(const int *t, size_t i) {
  if (i >= 100000) return 0;
  CHECK(other_levels[i] < 10);
  return t[other_levels[i]];
}

static unsigned char digits[16];
void set_digit(size_t i, unsigned digit) { digits[i & 15] = digit % 10; }
int compared_table(const int *t, const void *other, size_t n, size_t i) {
  if (n > 16 || !memcmp(digits, other, n)) return 0;
  CHECK(digits[i & 15] < 10);
  return t[digits[i & 15]];
}

static unsigned char other_digits[16];
void other_set_digit(size_t i, unsigned digit) { other_digits[i & 15] = digit % 11; }
int near_compared_table(const int *t, const void *other, size_t n, size_t i) {
  if (n > 16 || !memcmp(other_digits, other, n)) return 0;
  CHECK(other_digits[i & 15] < 10);
  return t[other_digits[i & 15]];
}

static size_t used, room;
void grow(unsigned n) { if (room < 1000) room += n; }
void take(void) { if (used < room) used++; }
size_t room_left(void) {
  size_t left;
  CHECK(!__builtin_sub_overflow(room, used, &left));
  return left;
}

static size_t other_used, other_room;
void other_grow(unsigned n) { if (other_room < 1000) other_room += n; }
void other_take(void) { if (other_used <= other_room) other_used++; }
size_t near_room_left(void) {
  size_t left;
  CHECK(!__builtin_sub_overflow(other_room, other_used, &left));
  return left;
}

// The caller never compares its count with anything.
HELPER int element(const int *a, size_t n, size_t i) {
  CHECK(i < n);
  return a[i];
}
int sum_of_first(const int *a, const char *wanted, size_t n) {
  int sum = 0;
  for (size_t i = 0, count = 0; i < n; i++)
    if (wanted[i]) sum ^= element(a, n, count++);
  return sum;
}

HELPER int near_element(const int *a, size_t n, size_t i) {
  CHECK(i < n);
  return a[i];
}
int other_sum_of_first(const int *a, const char *wanted, size_t n) {
  int sum = 0;
  for (size_t i = 0, count = 0; i < n; i++)
    if (wanted[i]) sum ^= near_element(a, n, ++count);
  return sum;
}
