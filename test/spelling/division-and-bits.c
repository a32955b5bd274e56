// Division, remainders and bits.
// RUN: %emit_c | %judge
#include "../cases/check.h"

void base64_decode(uint8_t *d, const uint8_t *s, size_t n) {
  if (n % 4) return;
  size_t out = n / 4 * 3;
  for (size_t i = 0, o = 0; i < n; i += 4, o += 3) { CHECK(i + 3 < n); CHECK(o + 2 < out); d[o + 2] = s[i + 3]; }
}

int triples(const int *a, int n) {
  int s = 0;
  if (n < 0 || n % 3 != 0) return 0;
  for (int i = 0; i < n; i += 3) { CHECK(i + 2 < n); s += a[i] * a[i + 2]; }
  return s;
}

void block_sums(long *sums, const int *a, unsigned n, unsigned block) {
  if (!block || block > 65536 || n > 1u << 30) return;
  unsigned count = (n + block - 1) / block;
  for (unsigned i = 0; i < n; i++) { CHECK(i / block < count); sums[i / block] += a[i]; }
}

void pack_bits(uint8_t *d, const char *flags, int n) {
  if (n > 1 << 30) return;
  int bytes = (n + 7) / 8;
  for (int i = 0; i < n; i++) { CHECK(i / 8 < bytes); d[i / 8] |= (flags[i] != 0) << i % 8; }
}

int percentile(const int *a, uint32_t n, uint32_t p) {
  if (!n || p >= 100) return 0;
  uint64_t k = (uint64_t)n * p / 100;
  CHECK(k < n);
  return a[k];
}

int format_u64(char *buf, uint64_t x) {
  int at = 20;
  do { CHECK(at > 0); buf[--at] = '0' + x % 10; x /= 10; } while (x);
  return at;
}

void pad_block(uint8_t *p, size_t n, size_t block) {
  if (block == 0 || block > 255 || n > 1u << 30) return;
  size_t pad = block - n % block, total = (n / block + 1) * block;
  for (size_t i = 0; i < pad; i++) { CHECK(n + i < total); p[n + i] = pad; }
}

int euclid(const int *table, unsigned a, unsigned b, unsigned n) {
  if (a >= n || b >= n) return 0;
  while (b) { unsigned t = a % b; a = b; b = t; }
  CHECK(a < n);
  return table[a];
}

long simd_then_tail(const int *a, size_t n) {
  long s = 0;
  size_t i = 0, body = n & ~(size_t)7;
  for (; i != body; i += 8) { CHECK(i + 7 < n); s += a[i] + a[i + 7]; }
  for (; i != n; i++) { CHECK(i < n); s += a[i]; }
  return s;
}

size_t align_up(size_t at, size_t cap, unsigned shift) {
  if (shift > 12 || cap > 1u << 30 || at > cap) return 0;
  size_t align = (size_t)1 << shift, up = (at + align - 1) & ~(align - 1);
  CHECK(up >= at && up - at < align);
  return up;
}

int each_set_bit(const int *table, uint64_t mask, unsigned n) {
  if (n >= 64 || mask >> n) return 0;
  int s = 0;
  while (mask) { unsigned k = __builtin_ctzll(mask); CHECK(k < n); s += table[k]; mask &= mask - 1; }
  return s;
}

void subset_sums(int *f, int bits) {
  if (bits < 0 || bits > 20) return;
  int n = 1 << bits;
  for (int b = 0; b < bits; b++)
    for (int m = 0; m < n; m++)
      if (!(m >> b & 1)) { CHECK((m | 1 << b) < n); f[m | 1 << b] += f[m]; }
}

int submasks(const int *f, unsigned m, unsigned n) {
  if (m >= n) return 0;
  int s = 0;
  for (unsigned sub = m; sub; sub = (sub - 1) & m) { CHECK(sub < n); s += f[sub]; }
  return s;
}

int gray(const int *t, unsigned bits, unsigned i) {
  if (bits > 16 || i >= 1u << bits) return 0;
  CHECK((i ^ i >> 1) < 1u << bits);
  return t[i ^ i >> 1];
}

int sibling(const int *tree, size_t n, size_t i) {
  if (n > 1u << 30 || i >= 2 * n) return 0;
  CHECK((i ^ 1) < 2 * n);
  return tree[i ^ 1];
}

int reversed_index(const int *a, unsigned bits, unsigned i) {
  if (bits == 0 || bits > 20) return 0;
  unsigned k = __builtin_bitreverse32(i) >> (32 - bits);
  CHECK(k < 1u << bits);
  return a[k];
}

int page_entry(const int *const *pages, uint32_t count, uint64_t at, unsigned shift) {
  if (shift > 20 || at >= (uint64_t)count << shift) return 0;
  CHECK(at >> shift < count);
  return *pages[at >> shift];
}

void nibbles(uint8_t *d, const uint8_t *s, unsigned n) {
  if (n > 1u << 30) return;
  for (unsigned i = 0; i < 2 * n; i++) { CHECK(i >> 1 < n); d[i] = s[i >> 1] >> (i & 1) * 4; }
}
