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

// A run may pass the end by one.
unsigned near_rle_decode(uint8_t *d, unsigned cap, const uint8_t *s, unsigned n) {
  unsigned o = 0;
  for (unsigned i = 0; i + 1 < n; i += 2) {
    unsigned count = s[i];
    if (count > cap - o + 1) count = cap - o + 1;
    while (count--) { CHECK(o < cap); d[o++] = s[i + 1]; }
  }
  return o;
}

// 17000000 * 127 does not fit.
int near_kadane(const int8_t *a, int n) {
  if (n > 17000000) return 0;
  int run = 0;
  for (int i = 0; i < n; i++) {
    CHECK(!__builtin_add_overflow(run, a[i], &run));
    if (run < 0) run = 0;
  }
  return run;
}

// The stack starts with an entry, and none need be popped.
size_t near_hull(int *st, const int *a, size_t n) {
  size_t k = 1;
  for (size_t i = 0; i < n; i++) {
    while (k >= 2 && st[k - 1] - st[k - 2] >= a[i] - st[k - 1]) k--;
    CHECK(k < n);
    st[k++] = a[i];
  }
  return k;
}

// v = hi.
int near_value_bucket(const int *t, uint32_t n, uint32_t lo, uint32_t hi, uint32_t v) {
  if (n == 0 || lo >= hi || v < lo || v > hi) return 0;
  uint64_t k = (uint64_t)(v - lo) * n / (hi - lo);
  CHECK(k < n);
  return t[k];
}

// a = b = 255.
int near_blend(uint8_t a, uint8_t b, uint8_t alpha) {
  int v = a * alpha + b * (255 - alpha);
  CHECK(v < 255 * 255);
  return v;
}

// n = 4, channels = 3.
int near_whole_frames(const int *a, unsigned n, unsigned channels) {
  if (channels == 0 || n % channels > 1) return 0;
  int s = 0;
  for (unsigned i = 0; i < n; i += channels) { CHECK(i + channels - 1 < n); s += a[i + channels - 1]; }
  return s;
}

// Base 2 needs 32 digits.
void near_any_base(char *buf, uint32_t v, uint32_t base) {
  if (base < 2 || base > 36) return;
  unsigned n = 0;
  do { CHECK(n < 31); buf[n++] = v % base; v /= base; } while (v);
}

// All 32 bits are set.
unsigned near_list_set_bits(uint8_t *out, uint32_t v) {
  unsigned n = 0;
  for (; v; v &= v - 1) { CHECK(n < 31); out[n++] = __builtin_ctz(v); }
  return n;
}

// v = 2 loses no bit.
unsigned near_keeps_a_bit(uint8_t *out, uint32_t v) {
  unsigned n = 0;
  for (; v; v &= v - 3) { CHECK(n < 32); out[n++] = v; }
  return n;
}

// v = 1 takes eleven shifts.
unsigned near_leading_groups(uint8_t *out, uint32_t v) {
  unsigned n = 0;
  do { CHECK(n < 10); out[n++] = v >> 29; v <<= 3; } while (v);
  return n;
}

// done = total.
int near_progress_cell(const int *t, unsigned done, unsigned total) {
  if (total == 0 || done > total) return 0;
  int k = (int)((double)done / total * 64);
  CHECK(k < 64);
  return t[k];
}

// Large neighbours become the same float.
float near_float_fraction(unsigned i, unsigned n) {
  if (i >= n) return 0;
  float x = (float)i / (float)n;
  CHECK(x < 1);
  return x;
}

// done = -1 is below total only as a signed number.
double near_mixed_fraction(int done, int total) {
  if (total < 1 || done > total) return 0;
  double x = (double)(unsigned)done / total;
  CHECK(x <= 1);
  return x;
}

// a = -2, b = -1.
double near_negative_ratio(double a, double b) {
  if (!(a >= -2 && a <= b && b <= -1)) return 0;
  CHECK(a / b <= 1);
  return a / b;
}

// done = total.
double near_percent(unsigned done, unsigned total) {
  if (total == 0 || done > total) return 0;
  double x = 100.0 * done / total;
  CHECK(x < 100);
  return x;
}

// lo = hi.
double near_spread(double lo, double hi) {
  if (!(lo >= -1e9 && hi <= 1e9 && lo <= hi)) return 0;
  CHECK(hi - lo > 0);
  return 1 / (hi - lo);
}

// x = 0 and lo = -1e9: both differences round to 1e9.
float near_normalised(float x, float lo, float hi) {
  if (!(lo >= -1e9f && lo <= 0 && x >= 0 && x < hi && hi >= 1 && hi <= 2)) return 0;
  float u = (x - lo) / (hi - lo);
  CHECK(u < 1);
  return u;
}

// The level tends to 510.
int near_smoothed_level(const int *t, const uint8_t *s, size_t n) {
  float level = 0;
  for (size_t i = 0; i < n; i++) level = 0.75f * level + 0.5f * s[i];
  int k = (int)level;
  CHECK(k >= 0 && k < 500);
  return t[k];
}
