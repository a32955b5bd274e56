// Checks that the sanitizers insert.
// RUN: %emit_c -fsanitize=signed-integer-overflow,local-bounds,array-bounds,float-cast-overflow,shift-exponent,integer-divide-by-zero -fsanitize-trap=all | %judge
#include "../cases/check.h"

void *malloc(size_t), *calloc(size_t, size_t);
void use(void *);

int midpoint_search(const int *a, int n, int key) {
  int lo = 0, hi = n;
  while (lo < hi) { int mid = lo + (hi - lo) / 2; if (a[mid] < key) lo = mid + 1; else hi = mid; }
  return lo;
}

int compact(int *a, int n) {
  int w = 0;
  for (int r = 0; r < n; r++) if (a[r]) a[w++] = a[r];
  return w;
}

int longest_run(const char *s, int n) {
  int run = 0, best = 0;
  for (int i = 0; i < n; i++) { run = s[i] == 'a' ? run + 1 : 0; if (run > best) best = run; }
  return best;
}

int block_difference(const uint8_t *a, const uint8_t *b, int w, int h) {
  if (w > 64 || h > 64) return 0;
  int sum = 0;
  for (int y = 0; y < h; y++)
    for (int x = 0; x < w; x++) sum += __builtin_abs(a[y * 64 + x] - b[y * 64 + x]);
  return sum;
}

void index_grid(int *d, int w, int h) {
  if (w <= 0 || h <= 0 || w > INT32_MAX / h) return;
  for (int y = 0; y < h; y++) for (int x = 0; x < w; x++) d[y * w + x] = x;
}

int majority(const int *a, int n) {
  int votes = 0, who = 0;
  for (int i = 0; i < n; i++) { if (!votes) who = a[i]; votes += a[i] == who ? 1 : -1; }
  return who;
}

void heap_prefix(const unsigned *a, unsigned n) {
  unsigned *p = malloc(((size_t)n + 1) * sizeof *p);
  if (!p) return;
  p[0] = 0;
  for (unsigned i = 0; i < n; i++) p[i + 1] = p[i] + a[i];
  use(p);
}

void heap_matrix(unsigned rows, unsigned cols) {
  if (rows > 4096 || cols > 4096) return;
  double *m = calloc((size_t)rows * cols, sizeof *m);
  if (!m) return;
  for (size_t i = 0; i < rows; i++) for (size_t j = 0; j < cols; j++) m[i * cols + j] = i;
  use(m);
}

void heap_filter(const int *a, int n) {
  if (n <= 0) return;
  int *p = malloc(n * sizeof *p), k = 0;
  if (!p) return;
  for (int i = 0; i < n; i++) if (a[i] > 0) p[k++] = a[i];
  use(p);
}

void vla_reverse(const short *a, int n) {
  if (n < 1 || n > 1000) return;
  short v[n];
  for (int i = 0, j = n - 1; i < n; i++, j--) v[j] = a[i];
  use(v);
}

void unproved_local_digits(unsigned x) {
  char buf[10];
  int n = 0;
  do buf[n++] = x % 10; while (x /= 10);
  for (int i = 0; i < n / 2; i++) buf[i] ^= buf[n - 1 - i];
  use(buf);
}

void local_line(const char *s) {
  char line[80];
  int n = 0;
  for (; *s; s++) { line[n++] = *s; if (n == 79 || *s == '\n') { line[n] = 0; use(line); n = 0; } }
}

void local_top_eight(const int *a, int n) {
  int top[8], count = 0;
  for (int i = 0; i < n; i++) {
    int j = count < 8 ? count++ : 7;
    for (; j > 0 && top[j - 1] < a[i]; j--) top[j] = top[j - 1];
    top[j] = a[i];
  }
  use(top);
}

void quantize(uint8_t *d, const float *s, size_t n) {
  for (size_t i = 0; i < n; i++) { float x = s[i] > 0 ? s[i] : 0; x = x < 1 ? x : 1; d[i] = (uint8_t)(x * 255 + 0.5f); }
}

int16_t mix(int16_t a, int16_t b) { return (int16_t)(0.5f * a + 0.25f * b); }

int percent(unsigned done, unsigned total) {
  if (total == 0 || done > total) return 0;
  return (int)(100.0 * done / total);
}

int mean_of_range(const uint8_t *a, int lo, int hi) {
  if (lo < 0 || hi > 100000 || lo >= hi) return 0;
  int s = 0;
  for (int i = lo; i < hi; i++) s += a[i];
  return s / (hi - lo);
}
