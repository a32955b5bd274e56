// The sanitizers outside -fsanitize=undefined, and those that rest on sizes of objects.
// RUN: %emit_c -fsanitize=unsigned-integer-overflow,implicit-conversion,object-size,float-cast-overflow,array-bounds -fsanitize-trap=all | %judge
#include "../cases/check.h"

void use(void *);

// unsigned-integer-overflow
unsigned midpoint(const unsigned *a, unsigned n, unsigned key) {
  unsigned lo = 0, hi = n;
  while (lo < hi) { unsigned mid = lo + (hi - lo) / 2; if (a[mid] < key) lo = mid + 1; else hi = mid; }
  return lo;
}

// lo + hi wraps for n > 2^31.
unsigned near_midpoint(const unsigned *a, unsigned n, unsigned key) {
  unsigned lo = 0, hi = n;
  while (lo < hi) { unsigned mid = (lo + hi) / 2; if (a[mid] < key) lo = mid + 1; else hi = mid; }
  return lo;
}

size_t dropped(const int *a, size_t n) {
  size_t kept = 0;
  for (size_t i = 0; i < n; i++) if (a[i]) kept++;
  return n - kept;
}

// Every element is kept.
size_t near_dropped(const int *a, size_t n) {
  size_t kept = 0;
  for (size_t i = 0; i < n; i++) if (a[i]) kept++;
  return n - kept - 1;
}

// implicit-conversion
uint8_t count_in_byte(const int *a, int n) {
  if (n > 255) return 0;
  int count = 0;
  for (int i = 0; i < n; i++) if (a[i] > 0) count++;
  return count;
}

// 256 positive elements.
uint8_t near_count_in_byte(const int *a, int n) {
  if (n > 256) return 0;
  int count = 0;
  for (int i = 0; i < n; i++) if (a[i] > 0) count++;
  return count;
}

size_t trimmed(const char *s, int from, int to) {
  if (from < 0 || to < from) return 0;
  while (to > from && s[to - 1] == ' ') to--;
  return to - from;
}

// Blanks all the way.
size_t near_trimmed(const char *s, int from, int to) {
  if (from < 0 || to < from) return 0;
  while (to >= from && s[to] == ' ') to--;
  return to - from;
}

// object-size. LLVM folds each size, so what is left is a branch to an access that must fail.
long word(const char *s, int n) {
  int narrow = 0, length = 0;
  for (int i = 0; i < n && i < 4; i++) if (s[i] != ' ') length++;
  use(&narrow);
  return length > 4 ? *(long *)&narrow : narrow;
}

// Five characters that are not blanks.
long near_word(const char *s, int n) {
  int narrow = 0, length = 0;
  for (int i = 0; i < n && i < 5; i++) if (s[i] != ' ') length++;
  use(&narrow);
  return length > 4 ? *(long *)&narrow : narrow;
}

// float-cast-overflow
uint8_t level(float x) { x = x > 0 ? x : 0; x = x < 1 ? x : 1; return (uint8_t)(x * 255 + 0.5f); }

// A NaN passes both tests.
uint8_t near_level(float x) { x = x < 0 ? 0 : x; x = x > 1 ? 1 : x; return (uint8_t)(x * 255 + 0.5f); }

// counted_by
typedef struct { int count; int at[] __attribute__((counted_by(count))); } list;

int is_palindrome(const list *l) {
  if (l->count <= 0) return 1;
  for (int i = 0, j = l->count - 1; i < j; i++, j--) if (l->at[i] != l->at[j]) return 0;
  return 1;
}

int near_is_palindrome(const list *l) {
  if (l->count <= 0) return 1;
  for (int i = 0, j = l->count; i < j; i++, j--) if (l->at[i] != l->at[j]) return 0;
  return 1;
}

int position(const list *l, int key) {
  int lo = 0, hi = l->count;
  while (lo < hi) { int mid = lo + (hi - lo) / 2; if (l->at[mid] < key) lo = mid + 1; else hi = mid; }
  return lo;
}

// The key is above every element.
int near_position(const list *l, int key) {
  int lo = 0, hi = l->count;
  while (lo <= hi) { int mid = lo + (hi - lo) / 2; if (l->at[mid] < key) lo = mid + 1; else hi = mid - 1; }
  return lo;
}
