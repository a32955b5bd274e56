// Each function needs one identity of the prover's that no other test does. Its near miss follows.
// RUN: %emit_c | %judge
#include "../cases/check.h"

size_t negative_divisor(int n, int d) {
  if (d >= 0 || d < -1000) return 0;
  int r = n % d;
  CHECK(r < -d);
  return r;
}

size_t near_negative_divisor(int n, int d) {
  if (d >= 0 || d < -1000) return 0;
  int r = n % d;
  CHECK(r < -d - 1);
  return r;
}

int masked_either_way(const int *t, unsigned bits, size_t h, size_t n) {
  if (bits > 40) return 0;
  size_t mask = ((size_t)1 << bits) - 1, base = ~mask & (h + 1);
  if (h >> 50 || base + mask >= n) return 0;
  CHECK(h + 1 < n);
  return t[h + 1];
}

int near_masked_either_way(const int *t, unsigned bits, size_t h, size_t n) {
  if (bits > 40) return 0;
  size_t mask = ((size_t)1 << bits) - 1, base = ~mask & (h + 1);
  if (h >> 50 || base + mask > n) return 0;
  CHECK(h + 1 < n);
  return t[h + 1];
}

int size_class(const int *t, unsigned size) {
  if (!size || size >> 30) return 0;
  unsigned k = 31 - __builtin_clz(size);
  CHECK(size < 2U << k);
  return t[k];
}

int near_size_class(const int *t, unsigned size) {
  if (!size || size >> 30) return 0;
  unsigned k = 31 - __builtin_clz(size);
  CHECK(size < 1U << k);
  return t[k];
}

int lanes_in_use(const int *t, unsigned bits, unsigned n) {
  if (bits >= n) return 0;
  unsigned count = __builtin_popcount(bits);
  CHECK(count < n);
  return t[count];
}

int near_lanes_in_use(const int *t, unsigned bits, unsigned n) {
  if (bits > n) return 0;
  unsigned count = __builtin_popcount(bits);
  CHECK(count < n);
  return t[count];
}

int bin_above(const int *t, float x, short least) {
  if (!(x >= least && x < 30000) || least < -5) return 0;
  int i = (int)x;
  CHECK(i >= least);
  return t[i - least];
}

int near_bin_above(const int *t, float x, short least) {
  if (!(x >= least && x < 30000) || least < -5) return 0;
  int i = (int)x;
  CHECK(i > least);
  return t[i - least];
}

int cell_at_most(const int *t, double x, int last) {
  if (!(x >= 0 && x <= last)) return 0;
  int i = (int)x;
  CHECK(i <= last);
  return t[i];
}

int near_cell_at_most(const int *t, double x, int last) {
  if (!(x >= 0 && x <= last)) return 0;
  int i = (int)x;
  CHECK(i < last);
  return t[i];
}

int cell_of_floor(const int *t, double x, int n) {
  if (!(x >= 0 && x < n)) return 0;
  int i = (int)__builtin_floor(x);
  CHECK(i < n);
  return t[i];
}

int near_cell_of_floor(const int *t, double x, int n) {
  if (!(x >= 0 && x <= n)) return 0;
  int i = (int)__builtin_floor(x);
  CHECK(i < n);
  return t[i];
}

int signed_digits(char *out, int x) {
  int n = 0;
  do { CHECK(n < 10); out[n++] = x % 10; x /= 10; } while (x);
  return n;
}

int near_signed_digits(char *out, int x) {
  int n = 0;
  do { CHECK(n < 9); out[n++] = x % 10; x /= 10; } while (x);
  return n;
}

void window_start(int *a, size_t n, size_t radius) {
  for (size_t i = 0; i < n; i++) {
    size_t from = i > radius ? i - radius : 0;
    if (from > 3) { CHECK(radius + 3 < i); a[from]++; }
  }
}

void near_window_start(int *a, size_t n, size_t radius) {
  for (size_t i = 0; i < n; i++) {
    size_t from = i > radius ? i - radius : 0;
    if (from > 3) { CHECK(radius + 4 < i); a[from]++; }
  }
}

void fill_quads(int *a, size_t n, const char *s) {
  if (n % 4) return;
  for (size_t i = 0; i < n; i += s[i] ? 4 : 8) { CHECK(i + 3 < n); a[i + 3] = 0; }
}

void near_fill_quads(int *a, size_t n, const char *s) {
  if (n % 2) return;
  for (size_t i = 0; i < n; i += s[i] ? 4 : 8) { CHECK(i + 3 < n); a[i + 3] = 0; }
}

int between_rows(const int *a, int lo, int hi, int stride, int y) {
  if (lo < -999 || hi > 999 || y < lo || y > hi || stride < hi - lo || stride > 9999) return 0;
  CHECK(y * stride <= hi * stride);
  return a[y * stride];
}

int near_between_rows(const int *a, int lo, int hi, int stride, int y) {
  if (lo < -999 || hi > 999 || y < lo || y > 1 + hi || stride < hi - lo || stride > 9999) return 0;
  CHECK(y * stride <= hi * stride);
  return a[y * stride];
}

int bottom_up_row(const int *last, int rows, int stride, int y) {
  if (stride > 0 || stride < -9999 || rows > 9999 || y < 0 || y > rows) return 0;
  CHECK(y * stride >= rows * stride);
  return last[y * stride];
}

int near_bottom_up_row(const int *last, int rows, int stride, int y) {
  if (stride > 0 || stride < -9999 || rows > 9999 || y < 0 || y > 1 + rows) return 0;
  CHECK(y * stride >= rows * stride);
  return last[y * stride];
}

int bits_of_gap(const int *t, unsigned x, unsigned y) {
  if (x <= y) return 0;
  unsigned k = __builtin_popcount(x - y) - 1;
  CHECK(k < 32);
  return t[k];
}

int near_bits_of_gap(const int *t, unsigned x, unsigned y) {
  if (x < y) return 0;
  unsigned k = __builtin_popcount(x - y) - 1;
  CHECK(k < 32);
  return t[k];
}

int column(const int *a, size_t n, size_t i, size_t last) {
  if (i >= n) return 0;
  size_t at = (i + 1) % (last + 1) ? i % (last + 1) : 0;
  CHECK(at < n);
  return a[at];
}

int near_column(const int *a, size_t n, size_t i, size_t last) {
  if (i > n) return 0;
  size_t at = (i + 1) % (last + 1) ? i % (last + 1) : 0;
  CHECK(at < n);
  return a[at];
}

// A remainder's quotient is never negative, but a shift's may be.
int near_shifted_down(const int *t, int x, unsigned k) {
  if (k > 31 || x < -8 || (x >> k) > 7) return 0;
  CHECK(x >= 0);
  return t[x + 8];
}

// LLVM converts `done` as an unsigned number, since it is not negative.
int signed_progress(const int *t, int done, int total) {
  if (done < 0 || done >= total) return 0;
  int k = (int)((double)done / total * 1000);
  CHECK(k <= 1000);
  return t[k];
}

int near_signed_progress(const int *t, int done, int total) {
  if (done < 0 || total < 1 || done - 1 > total) return 0;
  int k = (int)((double)done / total * 1000);
  CHECK(k <= 1000);
  return t[k];
}
