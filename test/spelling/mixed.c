// Further algorithms of every kind.
// RUN: %emit_c | %judge
#include "../cases/check.h"

int hoare(int *a, int n) {
  if (n < 2) return 0;
  int i = 0, j = n - 1, p = a[n / 2];
  for (;;) {
    while (i <= j && a[i] < p) i++;
    while (i <= j && a[j] > p) j--;
    if (i >= j) return i;
    CHECK(i >= 0 && i < n && j >= 0 && j < n);
    int t = a[i]; a[i++] = a[j]; a[j--] = t;
  }
}

size_t set_difference(int *out, const int *a, size_t na, const int *b, size_t nb) {
  size_t i = 0, j = 0, k = 0;
  while (i != na) {
    if (j == nb || a[i] < b[j]) { CHECK(k < na); out[k++] = a[i++]; }
    else { CHECK(j < nb); i += a[i] == b[j]; j++; }
  }
  return k;
}

void split_both_ends(int *out, const int *a, int n) {
  int front = 0, back = n;
  for (int i = 0; i < n; i++) {
    int k = a[i] & 1 ? --back : front++;
    CHECK(k >= 0 && k < n);
    out[k] = a[i];
  }
}

unsigned rle_decode(uint8_t *d, unsigned cap, const uint8_t *s, unsigned n) {
  unsigned o = 0;
  for (unsigned i = 0; i + 1 < n; i += 2) {
    unsigned count = s[i];
    if (count > cap - o) count = cap - o;
    while (count--) { CHECK(o < cap); d[o++] = s[i + 1]; }
  }
  return o;
}

int rotated_search(const int *a, int n) {
  if (n < 1) return 0;
  int lo = 0, hi = n - 1;
  while (lo < hi) { int mid = (int)(((unsigned)lo + (unsigned)hi) >> 1); CHECK(mid >= 0 && mid < n && hi < n); if (a[mid] > a[hi]) lo = mid + 1; else hi = mid; }
  CHECK(lo >= 0 && lo < n);
  return a[lo];
}

size_t last_not_above(const int *a, size_t n, int key) {
  if (!n) return 0;
  size_t lo = 0, hi = n - 1;
  while (lo < hi) { size_t mid = hi - (hi - lo) / 2; CHECK(mid < n); if (a[mid] <= key) lo = mid; else hi = mid - 1; }
  return lo;
}

int patience(int *tails, const int *a, int n) {
  int len = 0;
  for (int i = 0; i < n; i++) {
    int lo = 0, hi = len;
    while (lo < hi) { int mid = lo + (hi - lo) / 2; CHECK(mid >= 0 && mid < n); if (tails[mid] < a[i]) lo = mid + 1; else hi = mid; }
    CHECK(lo >= 0 && lo < n);
    tails[lo] = a[i];
    if (lo == len) len++;
  }
  return len;
}

int window_max(int *queue, const int *a, size_t n, size_t k) {
  size_t head = 0, tail = 0;
  int s = 0;
  for (size_t i = 0; i < n; i++) {
    while (tail > head && queue[tail - 1] < a[i]) tail--;
    CHECK(tail < n);
    queue[tail++] = a[i];
    CHECK(head < n);
    if (i >= k && queue[head] == a[i - k]) head++;
    s += tail - head;
  }
  return s;
}

int next_permutation(int *a, int n) {
  if (n < 2) return 0;
  int i = n - 2;
  while (i >= 0 && a[i] >= a[i + 1]) i--;
  if (i < 0) return 0;
  for (int l = i + 1, r = n - 1; l < r; l++, r--) { CHECK((unsigned)l < (unsigned)n && (unsigned)r < (unsigned)n); int t = a[l]; a[l] = a[r]; a[r] = t; }
  CHECK(i + 1 < n);
  return a[i + 1];
}

void spiral(int *const *m, int n) {
  int v = 0;
  for (int top = 0, bottom = n - 1; top < bottom; top++, bottom--)
    for (int i = top; i < bottom; i++) { int k = bottom - (i - top); CHECK(k >= 0 && k < n); m[k][top] = v++; }
}

void interval_table(int *const *t, size_t n) {
  for (size_t len = 2; len <= n && len != 0; len++)
    for (size_t i = 0; i <= n - len; i++)
      for (size_t j = i + len - 1, k = i; k < j; k++) { CHECK(j < n && k + 1 < n); t[i][j] += t[k + 1][j]; }
}

void comb_sort(int *a, unsigned n) {
  if (n > 100000) return;
  for (unsigned gap = n; gap > 1;) {
    gap = gap * 10 / 13;
    for (unsigned i = 0; i < n - gap; i++) { CHECK(i + gap < n); if (a[i] > a[i + gap]) a[i] = a[i + gap]; }
  }
}

long read_some(char *, size_t);
size_t read_all(char *buf, size_t n) {
  size_t got = 0;
  do {
    CHECK(got <= n);
    long r = read_some(buf + got, n - got);
    if (r <= 0 || (size_t)r > n - got) break;
    got += r;
  } while (got != n);
  return got;
}

int subsequence(const char *s, int n, const char *t, int m) {
  if (m <= 0) return 1;
  int j = 0;
  for (int i = 0; i < n; i++) { CHECK(j >= 0 && j < m); if (s[i] == t[j] && ++j == m) return 1; }
  return 0;
}

void expand_backwards(char *s, size_t n, size_t cap) {
  if (n > cap / 3) return;
  size_t w = 3 * n;
  while (n) { char c = s[--n]; if (c == ' ') { w -= 2; CHECK(w < cap); s[w] = '2'; } CHECK(w - 1 < cap); s[--w] = c; }
}

void tiles(float *a, unsigned n) {
  if (n > 20000) return;
  for (unsigned bi = 0; bi < n; bi += 32)
    for (unsigned bj = 0; bj < n; bj += 32)
      for (unsigned i = bi; i < (bi + 32 < n ? bi + 32 : n); i++)
        for (unsigned j = bj; j < (bj + 32 < n ? bj + 32 : n); j++) { CHECK(i * n + j < n * n); a[i * n + j] += 1; }
}

int torus(const char *g, int w, int h, int x, int y) {
  if (w < 1 || h < 1 || w > 4096 || h > 4096 || x < 0 || y < 0 || x >= w || y >= h) return 0;
  int k = (y + h - 1) % h * w + (x + 1) % w;
  CHECK(k >= 0 && k < w * h);
  return g[k];
}

void rotate_image(uint8_t *d, const uint8_t *s, uint32_t w, uint32_t h) {
  size_t n = (size_t)w * h;
  for (uint32_t y = 0; y < h; y++)
    for (uint32_t x = 0; x < w; x++) { size_t k = (size_t)x * h + (h - 1 - y); CHECK(k < n); d[k] = *s++; }
}

float unproved_tensor(const float *t, size_t len, uint16_t b, uint16_t c, uint16_t h, uint16_t w) {
  if ((size_t)b * c * h * w > len) return 0;
  float s = 0;
  for (size_t i = 0; i < b; i++) for (size_t j = 0; j < c; j++) for (size_t y = 0; y < h; y++) for (size_t x = 0; x < w; x++) {
    size_t k = ((i * c + j) * h + y) * w + x;
    CHECK(k < len);
    s += t[k];
  }
  return s;
}

void upsample(int *d, const int *s, unsigned n, unsigned factor) {
  if (n > 60000 || factor > 60000) return;
  for (unsigned i = 0; i < n * factor; i++) { CHECK(i / factor < n); d[i] = s[i / factor]; }
}

void planar(short *d, const short *s, int frames, int channels) {
  if (frames < 0 || frames > 100000 || channels < 1 || channels > 64) return;
  for (int c = 0; c < channels; c++)
    for (int i = 0, k = c; i < frames; i++, k += channels) { CHECK(k >= 0 && k < frames * channels); *d++ = s[k]; }
}

void unproved_lower_packed(double *t, unsigned n) {
  if (n > 1000) return;
  unsigned k = 0;
  for (unsigned i = 0; i < n; i++)
    for (unsigned j = 0; j <= i; j++) { CHECK(k < n * (n + 1) / 2); t[k++] = j; }
}

int trial_division(const char *prime, unsigned n) {
  for (unsigned d = 2; d <= n / d; d++) { CHECK(d < n); if (prime[d] && n % d == 0) return d; }
  return 0;
}

void bitmap_rows(uint8_t *p, uint32_t w, uint32_t h) {
  if (w > 32768 || h > 32768) return;
  uint32_t pitch = (w + 31) / 32 * 4;
  for (uint32_t y = 0; y < h; y++) for (uint32_t x = 0; x < w; x++) { CHECK(y * pitch + x / 8 < pitch * h); p[y * pitch + x / 8] ^= 1 << x % 8; }
}

long unproved_groups_of(const int *a, size_t n, size_t k) {
  if (!k) return 0;
  long s = 0;
  for (size_t i = 0; i < n - n % k; i += k) for (size_t j = 0; j < k; j++) { CHECK(i + j < n); s += a[i + j]; }
  return s;
}

int last_page(const int *a, unsigned n, unsigned size) {
  if (!n || !size) return 0;
  unsigned first = (n - 1) / size * size;
  CHECK(first < n && n - first <= size);
  return a[first];
}

void fft_stage(float *a, unsigned n) {
  if (n > 65536 || n % 8) return;
  for (unsigned i = 0; i < n; i += 8) for (unsigned j = 0; j < 4; j++) { CHECK((i | j) + 4 < n); a[i | j] += a[(i | j) + 4]; }
}

int sparse_table(const int *const *t, unsigned n, unsigned l, unsigned r) {
  if (l >= r || r > n) return 0;
  unsigned k = 31 - __builtin_clz(r - l);
  CHECK(r - (1u << k) >= l && r - (1u << k) < n);
  return t[k][r - (1u << k)];
}

int tree_query(const int *t, unsigned n, unsigned l, unsigned r) {
  if (n > 1u << 30 || l > r || r > n) return 0;
  int s = 0;
  for (l += n, r += n; l < r; l >>= 1, r >>= 1) {
    if (l & 1) { CHECK(l < 2 * n); s += t[l++]; }
    if (r & 1) { CHECK(r - 1 < 2 * n); s += t[--r]; }
  }
  return s;
}

unsigned next_power(unsigned n) {
  if (n == 0 || n > 1u << 30) return 0;
  unsigned p = 1;
  while (p < n) p <<= 1;
  CHECK(p < 2 * n);
  return p;
}

int morton_field(const int *t, unsigned xbits, unsigned ybits, unsigned x, unsigned y) {
  if (xbits > 12 || ybits > 12 || x >> xbits || y >> ybits) return 0;
  unsigned k = y << xbits | x;
  CHECK(k < 1u << (xbits + ybits));
  return t[k];
}

int unproved_rank_in_word(const int *dense, uint32_t map, unsigned bit) {
  if (bit > 31 || !(map >> bit & 1)) return 0;
  unsigned k = __builtin_popcount(map & ((1u << bit) - 1));
  CHECK(k <= bit);
  return dense[k];
}

int count_bits(const int *t, uint16_t x) {
  unsigned n = 0;
  for (unsigned v = x; v; v &= v - 1) n++;
  CHECK(n <= 65535);
  return t[n];
}

const uint8_t *align_cursor(const uint8_t *p, const uint8_t *end) {
  if (p > end || end - p < 16) return 0;
  p += -(uintptr_t)p & 15;
  CHECK(p < end);
  return p;
}

int *pointer_lower_bound(int *first, int *last, int key) {
  if (first > last) return 0;
  int *end = last;
  for (ptrdiff_t len = last - first; len > 0;) {
    ptrdiff_t half = len >> 1;
    int *mid = first + half;
    CHECK(mid < end);
    if (*mid < key) { first = mid + 1; len -= half + 1; } else len = half;
  }
  return first;
}

void copy_backwards(short *d, const short *s, size_t n) {
  short *to = d + n;
  const short *from = s + n;
  while (from != s) { --to; CHECK(to >= d); *to = *--from; }
}

char *append_bounded(char *p, char *end, const char *s) {
  if (p >= end) return p;
  while (*s && p < end - 1) *p++ = *s++;
  CHECK(p < end);
  *p = 0;
  return p;
}

int evaluate(int *stack, unsigned depth, const char *code, size_t n) {
  int *sp = stack, *top = stack + depth;
  for (size_t i = 0; i < n; i++)
    if (code[i] == '+') { if (sp - stack < 2) return 0; sp--; CHECK(sp < top); sp[-1] += *sp; }
    else { if (sp == top) return 0; CHECK(sp < top); *sp++ = code[i]; }
  return 1;
}

int bin_of(const int *t, int bins, float x) {
  if (bins < 1 || bins > 1000 || !(x >= 0 && x < 1)) return 0;
  int k = (int)(x * bins);
  CHECK(k >= 0 && k < bins);
  return t[k];
}

float sample_clamped(const float *t, int n, float x) {
  if (n < 1 || n > 100000 || !(x >= 0)) return 0;
  float last = n - 1;
  int k = (int)(x < last ? x : last);
  CHECK(k >= 0 && k < n);
  return t[k];
}

int smoothed_level(const int *t, const uint8_t *s, size_t n) {
  float level = 0;
  for (size_t i = 0; i < n; i++) level = 0.5f * level + 0.5f * s[i];
  int k = (int)level;
  CHECK(k >= 0 && k < 256);
  return t[k];
}

int squared_distance(const int *t, float x) {
  if (!(x > -4 && x < 4)) return 0;
  int k = (int)(x * x);
  CHECK(k >= 0 && k <= 16);
  return t[k];
}

int phase_slot(const int *t, size_t n, double step) {
  if (!(step >= 0 && step < 1)) return 0;
  double phase = 0;
  int s = 0;
  while (n--) { int k = (int)(phase * 64); CHECK(k >= 0 && k < 64); s += t[k]; phase += step; if (phase >= 1) phase -= 1; }
  return s;
}

int unproved_rounded_grade(const int *t, double x) {
  if (x != x || x < 0 || x > 100) return 0;
  long k = __builtin_lround(x / 10);
  CHECK(k >= 0 && k <= 10);
  return t[k];
}

int checked_distance(int a, int b) {
  if (a < 0 || b < a) return 0;
  int d, mid;
  CHECK(!__builtin_sub_overflow(b, a, &d));
  CHECK(!__builtin_add_overflow(a, d / 2, &mid));
  return mid;
}

int balance(const int8_t *moves, uint16_t n) {
  int at = 0;
  for (unsigned i = n; i > 0; i--) CHECK(!__builtin_sub_overflow(at, moves[i - 1], &at));
  return at;
}

uint32_t gauss(uint32_t n) {
  if (n > 60000) return 0;
  uint32_t s = 0;
  for (uint32_t i = 1; i <= n; i++) CHECK(!__builtin_add_overflow(s, i, &s));
  return s;
}

unsigned unproved_make_change(unsigned amount, const unsigned *coins, size_t n) {
  unsigned used = 0;
  for (size_t i = 0; i < n; i++) {
    unsigned coin = coins[i];
    if (!coin) continue;
    unsigned count = amount / coin;
    CHECK(!__builtin_sub_overflow(amount, count * coin, &amount));
    CHECK(!__builtin_add_overflow(used, count, &used));
  }
  return used;
}
