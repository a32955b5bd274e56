// Linear facts and loop invariants.
// RUN: %emit_c | %judge
#include "../cases/check.h"

int bsearch_closed(const int *a, int n, int key) {
  if (n <= 0) return -1;
  int lo = 0, hi = n - 1;
  while (lo <= hi) {
    int mid = lo + (hi - lo) / 2;
    CHECK(mid >= 0 && mid < n);
    if (a[mid] == key) return mid;
    if (a[mid] < key) lo = mid + 1; else hi = mid - 1;
  }
  return -1;
}

unsigned bsearch_sum(const int *a, unsigned n, int key) {
  if (n > 1u << 30) return 0;
  unsigned lo = 0, hi = n;
  while (lo != hi) {
    unsigned mid = (lo + hi) >> 1;
    CHECK(mid < n);
    if (a[mid] <= key) lo = mid + 1; else hi = mid;
  }
  return lo;
}

size_t bsearch_count(const int *a, size_t n, int key) {
  size_t first = 0, count = n;
  while (count > 0) {
    size_t step = count / 2, at = first + step;
    CHECK(at < n);
    if (a[at] < key) { first = at + 1; count -= step + 1; } else count = step;
  }
  return first;
}

size_t gallop(const int *a, size_t n, int key) {
  if (n < 2 || n > 1u << 30) return 0;
  size_t bound = 1;
  while (bound < n && a[bound] < key) bound *= 2;
  size_t lo = bound / 2;
  CHECK(lo < n);
  return a[lo];
}

int ternary_peak(const int *a, int n) {
  if (n < 1) return 0;
  int lo = 0, hi = n - 1;
  while (hi - lo > 2) {
    int m1 = lo + (hi - lo) / 3, m2 = hi - (hi - lo) / 3;
    CHECK((unsigned)m1 < (unsigned)n);
    CHECK((unsigned)m2 < (unsigned)n);
    if (a[m1] < a[m2]) lo = m1 + 1; else hi = m2 - 1;
  }
  return lo;
}

void dutch_flag(int *a, size_t n, int pivot) {
  size_t lo = 0, mid = 0, hi = n;
  while (mid < hi) {
    CHECK(mid < n);
    int x = a[mid];
    if (x < pivot) { CHECK(lo < n); a[mid++] = a[lo]; a[lo++] = x; }
    else if (x > pivot) { hi--; CHECK(hi < n); a[mid] = a[hi]; a[hi] = x; }
    else mid++;
  }
}

void merge_runs(int *out, const int *a, unsigned na, const int *b, unsigned nb) {
  if (na > 1000000 || nb > 1000000) return;
  unsigned i = 0, j = 0, k = 0, total = na + nb;
  while (i < na && j < nb) { CHECK(k < total); out[k++] = a[i] <= b[j] ? a[i++] : b[j++]; }
  while (i < na) { CHECK(k < total); out[k++] = a[i++]; }
  while (j < nb) { CHECK(k < total); out[k++] = b[j++]; }
}

int window_sum(const int *a, int n, int limit) {
  int left = 0, sum = 0, best = 0;
  for (int right = 0; right < n; right++) {
    sum += a[right];
    while (sum > limit && left <= right) { CHECK(left >= 0 && left < n); sum -= a[left++]; }
    if (right - left > best) best = right - left;
  }
  return best;
}

size_t escape_quotes(char *out, size_t cap, const char *s, size_t n) {
  if (n > cap / 2) return 0;
  size_t o = 0;
  for (size_t i = 0; i < n; i++) {
    if (s[i] == '"') { CHECK(o < cap); out[o++] = '\\'; }
    CHECK(o < cap);
    out[o++] = s[i];
  }
  return o;
}

size_t url_decode(char *s, size_t n) {
  size_t r = 0, w = 0;
  while (r < n) {
    char c = s[r];
    if (c == '%' && n - r > 2) { CHECK(r + 2 < n); c = s[r + 1] * 16 + s[r + 2]; r += 3; } else r++;
    CHECK(w < n);
    s[w++] = c;
  }
  return w;
}

void next_greater(int *out, unsigned *stack, const int *a, unsigned n) {
  unsigned top = 0;
  for (unsigned i = 0; i < n; i++) {
    while (top > 0) {
      CHECK(top - 1 < n);
      if (a[stack[top - 1]] >= a[i]) break;
      out[stack[--top]] = a[i];
    }
    CHECK(top < n);
    stack[top++] = i;
  }
}

void sift_up(int *heap, int n, int i) {
  if (i < 0 || i >= n) return;
  int x = heap[i];
  while (i > 0) {
    int parent = (i - 1) / 2;
    CHECK(parent >= 0 && parent < n);
    if (heap[parent] >= x) break;
    heap[i] = heap[parent];
    i = parent;
  }
  CHECK(i >= 0 && i < n);
  heap[i] = x;
}

int longest_palindrome(const char *s, int n) {
  int best = 0;
  for (int c = 0; c < n; c++) {
    int r = 0;
    while (r <= c && r < n - c) {
      CHECK((unsigned)(c - r) < (unsigned)n && (unsigned)(c + r) < (unsigned)n);
      if (s[c - r] != s[c + r]) break;
      r++;
    }
    if (r > best) best = r;
  }
  return best;
}

long find_needle(const char *h, size_t n, const char *needle, size_t m) {
  if (m == 0 || m > n) return -1;
  for (size_t i = 0; i <= n - m; i++) {
    size_t j = 0;
    do { CHECK(i + j < n); if (h[i + j] != needle[j]) break; } while (++j != m);
    if (j == m) return i;
  }
  return -1;
}

size_t trim(const char *s, size_t n) {
  size_t b = 0, e = n;
  while (b < e && s[b] == ' ') b++;
  while (e > b) { CHECK(e - 1 < n); if (s[e - 1] != ' ') break; e--; }
  CHECK(b <= e && e <= n);
  return e - b;
}

void cocktail(int *a, int n) {
  if (n < 2) return;
  for (int lo = 0, hi = n - 1; lo < hi; lo++, hi--) {
    for (int i = lo; i < hi; i++) { CHECK(i >= 0 && i + 1 < n); if (a[i] > a[i + 1]) a[i] ^= a[i + 1]; }
    for (int i = hi - 1; i > lo; i--) { CHECK(i - 1 >= 0 && i < n); if (a[i] < a[i - 1]) a[i] ^= a[i - 1]; }
  }
}

unsigned walk_records(const uint8_t *p, unsigned n) {
  unsigned at = 0, sum = 0;
  while (n - at >= 2) {
    CHECK(at + 1 < n);
    unsigned len = p[at + 1];
    at += 2;
    if (len > n - at) break;
    for (unsigned k = 0; k < len; k++) { CHECK(at + k < n); sum += p[at + k]; }
    at += len;
  }
  return sum;
}

int arg_max(const int *a, int n) {
  if (n <= 0) return 0;
  int best = 0;
  for (int i = 1; i != n; i++) { CHECK(best >= 0 && best < n); if (a[i] > a[best]) best = i; }
  CHECK((unsigned)best < (unsigned)n);
  return a[best];
}

void rotate_copy(int *d, const int *s, unsigned n, unsigned k) {
  if (k >= n) return;
  unsigned j = k;
  for (unsigned i = 0; i < n; i++) { CHECK(j < n); d[i] = s[j]; if (++j == n) j = 0; }
}

int reflect(const int *a, int n, int i) {
  if (n < 2 || n > 100000 || i <= -n || i > 2 * n - 2) return 0;
  if (i < 0) i = -i;
  if (i >= n) i = 2 * n - 2 - i;
  CHECK(i >= 0 && i < n);
  return a[i];
}

void clipped_blit(char *d, int dw, const char *s, int sw, int x) {
  if (dw < 0 || sw < 0 || dw > 30000 || sw > 30000 || x < -30000 || x > 30000) return;
  int from = x < 0 ? -x : 0, to = x + sw > dw ? dw - x : sw;
  for (int i = from; i < to; i++) { CHECK(i >= 0 && i < sw); CHECK(x + i >= 0 && x + i < dw); d[x + i] = s[i]; }
}

int staircase(const int *const *m, int rows, int cols, int key) {
  if (cols < 1) return 0;
  int r = 0, c = cols - 1;
  while (r < rows && c >= 0) {
    CHECK((unsigned)r < (unsigned)rows && (unsigned)c < (unsigned)cols);
    if (m[r][c] == key) return 1;
    if (m[r][c] > key) c--; else r++;
  }
  return 0;
}

void flush(const char *, unsigned);
void buffered(char *buf, unsigned cap, const char *s, size_t n) {
  if (!cap) return;
  unsigned used = 0;
  while (n--) { CHECK(used < cap); buf[used++] = *s++; if (used == cap) { flush(buf, used); used = 0; } }
}

void gnome_sort(int *a, size_t n) {
  if (n == 0) return;
  size_t i = 1;
  while (i != n) {
    CHECK(i < n && i - 1 < n);
    if (a[i - 1] <= a[i]) { i++; continue; }
    int t = a[i]; a[i] = a[i - 1]; a[i - 1] = t;
    if (i > 1) i--;
  }
}

void deinterleave(int *even, int *odd, const int *s, int n) {
  int half = n / 2;
  for (int i = 0, j = 0; i < half; i++, j += 2) { CHECK(j >= 0 && j + 1 < n); even[i] = s[j]; odd[i] = s[j + 1]; }
}

void poly_multiply(long *c, const int *a, size_t na, const int *b, size_t nb) {
  if (!na || !nb || na > 4096 || nb > 4096) return;
  for (size_t k = 0; k < na + nb - 1; k++) {
    size_t lo = k >= nb ? k - nb + 1 : 0, hi = k < na ? k : na - 1;
    for (size_t i = lo; i <= hi; i++) { CHECK(i < na); CHECK(k - i < nb); c[k] += a[i] * b[k - i]; }
  }
}
