// Pointers, floats and overflow builtins.
// RUN: %emit_c | %judge
#include "../cases/check.h"

void reverse_ints(int *a, size_t n) {
  if (n == 0 || n > 1u << 28) return;
  for (int *lo = a, *hi = a + n - 1; lo < hi; lo++, hi--) {
    CHECK(lo >= a && hi < a + n);
    int t = *lo; *lo = *hi; *hi = t;
  }
}

int *remove_value(int *begin, int *end, int x) {
  if (begin > end) return begin;
  int *w = begin;
  for (int *r = begin; r < end; r++)
    if (*r != x) { CHECK(w >= begin && w < end); *w++ = *r; }
  return w;
}

long sum_until_end(const int *a, size_t n) {
  long s = 0;
  for (const int *p = a, *end = a + n; p != end; p++) { CHECK((size_t)(p - a) < n); s += *p; }
  return s;
}

int parse_chunks(const uint8_t *p, const uint8_t *end) {
  int s = 0;
  if (p > end) return 0;
  while (p < end) {
    size_t len = *p++;
    if (len > (size_t)(end - p)) return -1;
    p += len;
    CHECK(p <= end);
    s++;
  }
  return s;
}

int count_words(const char *s, unsigned n) {
  const char *p = s, *end = s + n;
  int words = 0;
  while (p < end) {
    while (p < end && *p == ' ') p++;
    const char *start = p;
    while (p < end && *p != ' ') p++;
    CHECK(start <= p && (size_t)(p - start) <= n);
    words += p != start;
  }
  return words;
}

void expand_pairs(char *out, const char *in, unsigned n) {
  char *end = out + 2 * (size_t)n;
  for (const char *p = in; p < in + n; p++) { CHECK(end - out >= 2); *out++ = *p; *out++ = *p >> 4; }
}

struct point { float x, y, z; };
float farthest(const struct point *p, unsigned n) {
  if (!n) return 0;
  const struct point *best = p;
  for (const struct point *q = p + 1; q < p + n; q++) if (q->x > best->x) best = q;
  CHECK((size_t)(best - p) < n);
  return best->y;
}

void row_pointers(uint8_t *image, unsigned w, unsigned h) {
  if (w > 30000 || h > 30000) return;
  uint8_t *end = image + (size_t)w * h, *row = image;
  for (unsigned y = 0; y < h; y++, row += w)
    for (unsigned x = 0; x < w; x++) { CHECK(row + x < end); row[x] = x; }
}

void pointer_insertion(long *a, long *end) {
  for (long *i = a; i < end; i++) {
    long x = *i, *j = i;
    for (; j > a && j[-1] > x; j--) { CHECK(j < end); *j = j[-1]; }
    CHECK(j < end);
    *j = x;
  }
}

float lerp_table(const float *t, float x) {
  if (!(x >= 0 && x < 1)) return 0;
  int k = (int)(x * 255);
  CHECK(k >= 0 && k + 1 < 256);
  return t[k] + t[k + 1];
}

int clamp_with_fmin(const int *t, double x) {
  int k = (int)__builtin_fmin(__builtin_fmax(x, 0), 63);
  CHECK(k >= 0 && k < 64);
  return t[k];
}

int root_of_byte(const int *t, uint8_t x) {
  int k = (int)__builtin_elementwise_sqrt((float)x);
  CHECK(k >= 0 && k < 16);
  return t[k];
}

int random_slot(const int *t, uint32_t r) {
  int k = (int)(r / 4294967296.0 * 100);
  CHECK(k >= 0 && k < 100);
  return t[k];
}

int fraction_slot(const int *t, double x) {
  if (!(__builtin_fabs(x) < 1e6)) return 0;
  int k = (int)((x - __builtin_floor(x)) * 16);
  CHECK(k >= 0 && k <= 16);
  return t[k];
}

int scale_by_length(const int *t, int n, double u) {
  if (n < 1 || !(u >= 0 && u <= 1)) return 0;
  int k = (int)(u * (n - 1));
  CHECK(k >= 0 && k < n);
  return t[k];
}

int running_minimum(const int *t, const double *x, int n) {
  double least = 100;
  for (int i = 0; i < n; i++) if (x[i] >= 0 && x[i] < least) least = x[i];
  int k = (int)least;
  CHECK(k >= 0 && k <= 100);
  return t[k];
}

int unproved_sine_slot(const int *t, float x) {
  float s = __builtin_elementwise_sin(x);
  if (s != s) return 0;
  int k = (int)((s + 1) * 8);
  CHECK(k >= 0 && k <= 32);
  return t[k];
}

int64_t sum_of_squares(const int16_t *a, int n) {
  int64_t s = 0;
  for (int i = 0; i < n; i++) CHECK(!__builtin_add_overflow(s, (int64_t)(a[i] * a[i]), &s));
  return s;
}

unsigned parse_guarded(const char *s, size_t n) {
  unsigned x = 0;
  for (size_t i = 0; i < n; i++) {
    unsigned d = (unsigned char)s[i] - '0';
    if (d > 9 || x > (UINT32_MAX - d) / 10) break;
    CHECK(!__builtin_mul_overflow(x, 10, &x));
    CHECK(!__builtin_add_overflow(x, d, &x));
  }
  return x;
}

int guarded_add(int a, int b) {
  if (b > 0 ? a > INT32_MAX - b : a < INT32_MIN - b) return 0;
  CHECK(!__builtin_add_overflow(a, b, &a));
  return a;
}

size_t header_plus_items(size_t header, size_t count, size_t each) {
  if (each == 0 || count > (SIZE_MAX - header) / each) return 0;
  size_t bytes;
  CHECK(!__builtin_mul_overflow(count, each, &bytes));
  CHECK(!__builtin_add_overflow(bytes, header, &bytes));
  return bytes;
}

uint32_t unproved_adler_block(const uint8_t *p, unsigned n) {
  if (n > 256) return 0;
  uint32_t a = 1, b = 0;
  while (n--) { CHECK(!__builtin_add_overflow(a, *p++, &a)); CHECK(!__builtin_add_overflow(b, a, &b)); }
  return a ^ b;
}

unsigned count_pairs(const int *a, unsigned n) {
  if (n > 1000) return 0;
  unsigned pairs = 0;
  for (unsigned i = 0; i < n; i++)
    for (unsigned j = 0; j < i; j++) if (a[i] < a[j]) CHECK(!__builtin_add_overflow(pairs, 1, &pairs));
  return pairs;
}
