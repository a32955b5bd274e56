// Grids, calendars and bit tricks: products, quotients and masks.
// RUN: %emit_c | %judge
#include "../cases/check.h"

int neighbours(const uint8_t *g, int w, int h, int x, int y) {
  if (w < 1 || h < 1 || w > 4096 || h > 4096 || x < 0 || y < 0 || x >= w || y >= h) return 0;
  int s = 0;
  for (int dy = -1; dy <= 1; dy++) for (int dx = -1; dx <= 1; dx++) {
    int u = x + dx, v = y + dy;
    if (u < 0 || v < 0 || u >= w || v >= h) continue;
    CHECK(v * w + u >= 0 && v * w + u < w * h);
    s += g[v * w + u];
  }
  return s;
}

int anti_trace(const int *m, uint32_t n) {
  int s = 0;
  for (size_t i = 0; i < n; i++) { size_t k = i * n + (n - 1 - i); CHECK(k < (size_t)n * n); s += m[k]; }
  return s;
}

void floyd(int *d, size_t len, size_t n) {
  if (n == 0 || n > len / n) return;
  for (size_t k = 0; k < n; k++) for (size_t i = 0; i < n; i++) for (size_t j = 0; j < n; j++) {
    CHECK(i * n + k < len && k * n + j < len && i * n + j < len);
    if (d[i * n + k] + d[k * n + j] < d[i * n + j]) d[i * n + j] = d[i * n + k] + d[k * n + j];
  }
}

void summed_area(unsigned *t, uint32_t w, uint32_t h) {
  if (w > 65535 || h > 65535) return;
  size_t stride = (size_t)w + 1, len = stride * ((size_t)h + 1);
  for (size_t y = 1; y <= h; y++) for (size_t x = 1; x <= w; x++) {
    CHECK(y * stride + x < len && (y - 1) * stride + x - 1 < len);
    t[y * stride + x] += t[(y - 1) * stride + x - 1];
  }
}

void chroma(uint8_t *uv, uint32_t w, uint32_t h) {
  size_t cw = ((size_t)w + 1) / 2, ch = ((size_t)h + 1) / 2;
  for (size_t y = 0; y < h; y++) for (size_t x = 0; x < w; x++) { size_t k = y / 2 * cw + x / 2; CHECK(k < cw * ch); uv[k]++; }
}

int frames(const int *x, size_t n, size_t size, size_t hop) {
  if (hop == 0 || size == 0 || size > n) return 0;
  size_t count = (n - size) / hop + 1;
  int s = 0;
  for (size_t f = 0; f < count; f++) for (size_t j = 0; j < size; j++) { CHECK(f * hop + j < n); s += x[f * hop + j]; }
  return s;
}

int column_cursor(const int *m, uint32_t rows, uint32_t cols, uint32_t c) {
  if (c >= cols) return 0;
  int s = 0;
  size_t k = c;
  for (uint32_t r = 0; r < rows; r++, k += cols) { CHECK(k < (size_t)rows * cols); s += m[k]; }
  return s;
}

int value_bucket(const int *t, uint32_t n, uint32_t lo, uint32_t hi, uint32_t v) {
  if (n == 0 || v < lo || v >= hi) return 0;
  uint64_t k = (uint64_t)(v - lo) * n / (hi - lo);
  CHECK(k < n);
  return t[k];
}

int blend(uint8_t a, uint8_t b, uint8_t alpha) {
  unsigned v = (a * alpha + b * (255 - alpha)) / 255;
  CHECK(v <= 255);
  return v;
}

void repeat_pattern(char *d, size_t cap, const char *s, size_t n, size_t times) {
  size_t total, o = 0;
  if (__builtin_mul_overflow(n, times, &total) || total > cap) return;
  for (size_t t = 0; t < times; t++) for (size_t i = 0; i < n; i++) { CHECK(o < cap); d[o++] = s[i]; }
}

int cube_cell(const int *t, uint32_t n, uint32_t x, uint32_t y, uint32_t z) {
  if (n > 1024 || x >= n || y >= n || z >= n) return 0;
  uint32_t k = x + n * (y + n * z);
  CHECK(k < n * n * n);
  return t[k];
}

int band_entry(const int *t, uint32_t n, uint32_t r, uint32_t i, uint32_t j) {
  if (n > 30000 || r > 1000 || i >= n || j >= n || j + r < i || j > i + r) return 0;
  uint32_t k = i * (2 * r + 1) + (j + r - i);
  CHECK(k < n * (2 * r + 1));
  return t[k];
}

int page_of(const int *pages, size_t n, size_t per, size_t i) {
  if (per == 0 || i >= n) return 0;
  size_t count = n / per + (n % per != 0);
  CHECK(i / per < count);
  return pages[i / per];
}

int ceiling_chunk(const int *chunks, uint32_t n, uint32_t per, uint32_t i) {
  if (per == 0 || i >= n) return 0;
  CHECK(i / per < ((uint64_t)n + per - 1) / per);
  return chunks[i / per];
}

int clock_minutes(const int *t, unsigned s) {
  unsigned day = s % 86400, h = day / 3600, m = (day - h * 3600) / 60;
  CHECK(h < 24 && m < 60);
  return t[h] + t[m];
}

int median_pair(const int *a, int n) {
  if (n < 1) return 0;
  CHECK((n - 1) / 2 >= 0 && (n - 1) / 2 <= n / 2 && n / 2 < n);
  return a[(n - 1) / 2] + a[n / 2];
}

int previous_slot(const int *a, int n, int i, int back) {
  if (n < 1 || n > 100000 || i < 0 || i >= n) return 0;
  int k = ((i - back) % n + n) % n;
  CHECK(k >= 0 && k < n);
  return a[k];
}

void hex_decode(uint8_t *d, const uint8_t *s, size_t n) {
  if (n % 2) return;
  for (size_t i = 0; i < n; i += 2) { CHECK(i + 1 < n && i / 2 < n / 2); d[i / 2] = s[i] << 4 | s[i + 1]; }
}

int whole_triples(const int *a, size_t n) {
  if (n % 3) return 0;
  int s = 0;
  for (size_t i = 0; i < n; i += 3) { CHECK(i + 2 < n); s += a[i + 2]; }
  return s;
}

int whole_frames(const int *a, unsigned n, unsigned channels) {
  if (channels == 0 || n % channels) return 0;
  int s = 0;
  for (unsigned i = 0; i < n; i += channels) { CHECK(i + channels - 1 < n); s += a[i + channels - 1]; }
  return s;
}

void any_base(char *buf, uint32_t v, uint32_t base) {
  if (base < 2 || base > 36) return;
  unsigned n = 0;
  do { CHECK(n < 32 && v % base < 36); buf[n++] = v % base; v /= base; } while (v);
}

void four_ary_up(int *h, size_t n, size_t i) {
  if (i >= n) return;
  while (i > 0) { size_t p = (i - 1) / 4; CHECK(p < n); if (h[p] <= h[i]) break; h[i] = h[p]; i = p; }
}

size_t padding(char *b, size_t n, size_t block) {
  if (block == 0) return 0;
  size_t pad = (block - n % block) % block;
  for (size_t i = 0; i < pad; i++) { CHECK(n % block + i < block); b[n % block + i] = 0; }
  return pad;
}

void fenwick_add(int *t, uint32_t n, uint32_t i, int v) {
  if (n > 1u << 30 || i == 0) return;
  for (; i <= n; i += i & -i) { CHECK(i - 1 < n); t[i - 1] += v; }
}

int buddy(const int *t, unsigned order, unsigned level, uint32_t at) {
  if (order > 30 || level >= order || at >= 1u << order) return 0;
  uint32_t k = at ^ (1u << level);
  CHECK(k < 1u << order);
  return t[k];
}

void binary_digits(char *buf, uint64_t v) {
  unsigned n = 0;
  for (; v; v >>= 1) { CHECK(n < 64); buf[n++] = v & 1; }
}

unsigned list_set_bits(uint8_t *out, uint32_t v) {
  unsigned n = 0;
  for (; v; v &= v - 1) { CHECK(n < 32); out[n++] = __builtin_ctz(v); }
  return n;
}

int binary_lifting(const int *a, size_t n, int key) {
  size_t pos = 0;
  if (n == 0) return 0;
  for (size_t step = (size_t)1 << (63 - __builtin_clzl(n)); step; step >>= 1)
    if (step < n - pos && a[pos + step] <= key) pos += step;
  CHECK(pos < n);
  return a[pos];
}

int mip_texel(const int *t, uint32_t w, uint32_t x, unsigned level) {
  if (level > 15 || x >= w) return 0;
  CHECK(x >> level <= (w - 1) >> level);
  return t[x >> level];
}

int unproved_sparse_child(const int *kids, uint32_t map, unsigned bit) {
  if (bit > 31 || !(map & 1u << bit)) return 0;
  unsigned k = __builtin_popcount(map & ((1u << bit) - 1));
  CHECK(k < (unsigned)__builtin_popcount(map));
  return kids[k];
}

int odd_partner(const int *a, size_t n, size_t i) {
  if (n & 1 || i >= n) return 0;
  CHECK((i | 1) < n);
  return a[i | 1];
}

unsigned leading_groups(uint8_t *out, uint32_t v) {
  unsigned n = 0;
  do { CHECK(n < 11); out[n++] = v >> 29; v <<= 3; } while (v);
  return n;
}
