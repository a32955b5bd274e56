// Proved functions of this folder, each changed so that a check can fail.
// RUN: %emit_c | %judge
#include "../cases/check.h"

// a = INT32_MIN, b = -1.
int near_guarded_add(int a, int b) {
  if (b > 0 ? a > INT32_MAX - b : a < INT32_MIN - (b + 1) && b < -1) return 0;
  CHECK(!__builtin_add_overflow(a, b, &a));
  return a;
}

// Each row has one cell too many.
void near_fill_counter(int *d, int rows, int cols) {
  if (rows < 0 || cols < 0 || rows > 1000 || cols > 1000) return;
  int k = 0;
  for (int i = 0; i < rows; i++)
    for (int j = 0; j <= cols; j++) { CHECK(k < rows * cols); d[k++] = i ^ j; }
}

// at = 1 rounds down to 0.
size_t near_align_up(size_t at, unsigned shift) {
  if (shift > 12 || at > 1U << 30) return 0;
  size_t align = (size_t)1 << shift, up = (at + align - 2) & ~(align - 1);
  CHECK(up >= at);
  return up;
}

// x = 1 << xbits.
int near_morton_field(const int *t, unsigned xbits, unsigned ybits, unsigned x, unsigned y) {
  if (xbits > 12 || ybits > 12 || x > 1U << xbits || y >> ybits) return 0;
  unsigned k = (y << xbits) + x;
  CHECK(k < 1U << (xbits + ybits));
  return t[k];
}

// A step of two bytes leaves the grid, and then passes the top.
int near_evaluate(char *stack, unsigned depth, const char *code, size_t n) {
  char *sp = stack, *top = stack + (4 * (size_t)depth);
  for (size_t i = 0; i < n; i++)
    if (code[i] == '+') { if (sp - stack < 8) return 0; sp -= 2; }
    else { if (sp == top) return 0; CHECK(sp < top); *sp = code[i]; sp += 4; }
  return 1;
}

// x = 1.
int near_bin_of(const int *t, int bins, float x) {
  if (bins < 1 || bins > 1000 || !(x >= 0 && x <= 1)) return 0;
  int k = (int)(x * bins);
  CHECK(k < bins);
  return t[k];
}

// n - 1 = 2^24 + 3 rounds up to n.
float near_sample_clamped(const float *t, int n, float x) {
  if (n < 1 || n > 1 << 25 || !(x >= 0)) return 0;
  float last = n - 1;
  int k = (int)(x < last ? x : last);
  CHECK(k < n);
  return t[k];
}

// x = -1e-30 has the fraction 1.
int near_fraction_slot(const int *t, double x) {
  if (!(__builtin_fabs(x) < 1e6)) return 0;
  int k = (int)((x - __builtin_floor(x)) * 16);
  CHECK(k < 16);
  return t[k];
}

// x = -y.
int near_squared_distance(const int *t, float x, float y) {
  if (!(x > -4 && x < 4 && y > -4 && y < 4)) return 0;
  int k = (int)(x * y);
  CHECK(k >= 0);
  return t[k];
}

// An item of limit - total + 1 passes the limit, and then anything fits.
size_t near_budget(const size_t *item, size_t n, size_t limit) {
  size_t total = 0;
  for (size_t i = 0; i < n && item[i] - 1 <= limit - total; i++)
    CHECK(!__builtin_add_overflow(total, item[i], &total));
  return total;
}
