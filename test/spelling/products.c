// Products.
// RUN: %emit_c | %judge
#include "../cases/check.h"

void transpose_int(float *d, const float *s, int rows, int cols) {
  if (rows <= 0 || cols <= 0 || rows > 30000 || cols > 30000) return;
  int n = rows * cols;
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < cols; j++) {
      CHECK(i * cols + j >= 0 && i * cols + j < n);
      CHECK(j * rows + i >= 0 && j * rows + i < n);
      d[j * rows + i] = s[i * cols + j];
    }
}

void matmul(float *c, const float *a, const float *b, uint16_t n, uint16_t m, uint16_t p) {
  for (size_t i = 0; i < n; i++)
    for (size_t j = 0; j < p; j++)
      for (size_t k = 0; k < m; k++) {
        CHECK(i * m + k < (size_t)n * m);
        CHECK(k * p + j < (size_t)m * p);
        CHECK(i * p + j < (size_t)n * p);
        c[i * p + j] += a[i * m + k] * b[k * p + j];
      }
}

int voxel(const int *v, unsigned w, unsigned h, unsigned d, unsigned x, unsigned y, unsigned z) {
  if (w > 1024 || h > 1024 || d > 1024 || x >= w || y >= h || z >= d) return 0;
  unsigned k = (z * h + y) * w + x;
  CHECK(k < w * h * d);
  return v[k];
}

void stencil(float *d, const float *s, int w, int h) {
  if (w > 20000 || h > 20000 || w < 3) return;
  for (int y = 1; y < h - 1; y++)
    for (int x = 1; x < w - 1; x++) {
      int k = y * w + x;
      CHECK(k - w >= 0);
      CHECK(k + w < w * h);
      d[k] = s[k - w] + s[k + w];
    }
}

void flip_rows(uint8_t *p, size_t len, size_t w, size_t h) {
  if (w == 0 || h > len / w) return;
  for (size_t y = 0; y < h / 2; y++)
    for (size_t x = 0; x < w; x++) {
      CHECK(y * w + x < len);
      CHECK((h - 1 - y) * w + x < len);
      p[y * w + x] = p[(h - 1 - y) * w + x];
    }
}

double trace(const double *m, uint32_t n) {
  double t = 0;
  for (uint64_t i = 0; i < n; i++) { CHECK(i * (n + 1ull) < (uint64_t)n * n); t += m[i * (n + 1ull)]; }
  return t;
}

void rgb_to_gray(uint8_t *d, const uint8_t *s, unsigned w, unsigned h) {
  if (w > 8192 || h > 8192) return;
  for (unsigned y = 0; y < h; y++)
    for (unsigned x = 0; x < w; x++) {
      unsigned k = (y * w + x) * 3;
      CHECK(k + 2 < w * h * 3);
      d[y * w + x] = s[k] + s[k + 2];
    }
}

void downsample(uint8_t *d, const uint8_t *s, unsigned w, unsigned h) {
  if (w > 8192 || h > 8192) return;
  for (unsigned y = 0; y < h / 2; y++)
    for (unsigned x = 0; x < w / 2; x++) {
      CHECK((2 * y + 1) * w + 2 * x + 1 < w * h);
      *d++ = s[(2 * y + 1) * w + 2 * x + 1];
    }
}

void crop(int *d, const int *s, size_t w, size_t h, size_t x0, size_t y0, size_t cw, size_t ch) {
  size_t n;
  if (__builtin_mul_overflow(w, h, &n) || x0 > w || cw > w - x0 || y0 > h || ch > h - y0) return;
  for (size_t y = 0; y < ch; y++)
    for (size_t x = 0; x < cw; x++) { CHECK((y0 + y) * w + x0 + x < n); *d++ = s[(y0 + y) * w + x0 + x]; }
}

void fill_counter(int *d, int rows, int cols) {
  if (rows < 0 || cols < 0 || rows > 1000 || cols > 1000) return;
  int k = 0;
  for (int i = 0; i < rows; i++)
    for (int j = 0; j < cols; j++) { CHECK(k < rows * cols); d[k++] = i ^ j; }
}

long strided_dot(const int *a, size_t len, uint32_t n, uint32_t stride) {
  if (n == 0 || (uint64_t)(n - 1) * stride >= len) return 0;
  long s = 0;
  size_t at = 0;
  for (uint32_t i = 0; i < n; i++, at += stride) { CHECK(at < len); s += a[at]; }
  return s;
}

void eliminate(double *a, int n) {
  if (n > 2000) return;
  for (int k = 0; k < n; k++)
    for (int i = k + 1; i < n; i++)
      for (int j = k; j < n; j++) {
        CHECK((unsigned)(i * n + j) < (unsigned)(n * n));
        CHECK((unsigned)(k * n + j) < (unsigned)(n * n));
        a[i * n + j] -= a[k * n + j];
      }
}

int strict_triangle(const int *t, unsigned n, unsigned i, unsigned j) {
  if (n > 10000 || i >= n || j >= i) return 0;
  unsigned k = i * (i - 1) / 2 + j;
  CHECK(k < n * (n - 1) / 2);
  return t[k];
}

void histogram(unsigned *bins, unsigned count, const uint8_t *p, size_t n) {
  if (count == 0 || count > 4096) return;
  for (size_t i = 0; i < n; i++) { unsigned b = p[i] * count / 256; CHECK(b < count); bins[b]++; }
}

void stretch(int *d, int dn, const int *s, int sn) {
  if (dn < 2 || sn < 1 || dn > 30000 || sn > 30000) return;
  for (int i = 0; i < dn; i++) { int k = i * (sn - 1) / (dn - 1); CHECK(k >= 0 && k < sn); d[i] = s[k]; }
}

long worker_share(const int *a, uint32_t n, uint32_t worker, uint32_t workers) {
  if (worker >= workers) return 0;
  uint32_t each = n / workers;
  long s = 0;
  for (uint32_t i = 0; i < each; i++) { CHECK(worker * each + i < n); s += a[worker * each + i]; }
  return s;
}

void filter_3x3(int *d, const int *s, long w, long h) {
  if (w < 3 || h < 3 || w > 65536 || h > 65536) return;
  for (long y = 0; y + 2 < h; y++)
    for (long x = 0; x + 2 < w; x++)
      for (long v = 0; v < 3; v++)
        for (long u = 0; u < 3; u++) { CHECK((size_t)((y + v) * w + x + u) < (size_t)(w * h)); *d += s[(y + v) * w + x + u]; }
}
