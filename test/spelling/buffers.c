// Buffers, searches and sorts: linear facts, loops and cursors.
// RUN: %emit_c | %judge
#include "../cases/check.h"

void insert_at(int *a, size_t len, size_t cap, size_t pos, size_t count) {
  if (len > cap || pos > len || count > cap - len) return;
  for (size_t i = len; i > pos; i--) { CHECK(i - 1 + count < cap); a[i - 1 + count] = a[i - 1]; }
}

void centre_text(char *line, size_t width, const char *s, size_t n) {
  if (n > width) return;
  size_t pad = (width - n) / 2;
  for (size_t i = 0; i < n; i++) { CHECK(pad + i < width); line[pad + i] = s[i]; }
}

void ring_write(char *ring, size_t cap, size_t head, const char *s, size_t n) {
  if (head >= cap || n > cap) return;
  size_t first = cap - head < n ? cap - head : n;
  for (size_t i = 0; i < first; i++) { CHECK(head + i < cap); ring[head + i] = s[i]; }
  for (size_t i = first; i < n; i++) { CHECK(i - first < head); ring[i - first] = s[i]; }
}

int band_sum(const int *x, size_t n, size_t i, size_t r) {
  if (i >= n) return 0;
  size_t lo = i > r ? i - r : 0, hi = n - 1 - i > r ? i + r : n - 1;
  int s = 0;
  for (size_t j = lo; j <= hi; j++) { CHECK(j < n); s += x[j]; }
  return s;
}

int common_suffix(const char *a, size_t na, const char *b, size_t nb) {
  size_t k = 0, most = na < nb ? na : nb;
  for (; k < most; k++) {
    CHECK(na - 1 - k < na && nb - 1 - k < nb);
    if (a[na - 1 - k] != b[nb - 1 - k]) break;
  }
  return k;
}

void anti_diagonal(int *out, const int *a, int n, const int *b, int m, int d) {
  if (n < 1 || m < 1 || n > 9999 || m > 9999 || d < 0 || d > n + m - 2) return;
  int lo = d - m + 1 > 0 ? d - m + 1 : 0, hi = d < n - 1 ? d : n - 1;
  for (int i = lo; i <= hi; i++) { CHECK(i < n && d - i >= 0 && d - i < m); *out += a[i] * b[d - i]; }
}

void binary_insertion(int *a, size_t n) {
  for (size_t i = 1; i < n; i++) {
    int x = a[i];
    size_t lo = 0, hi = i;
    while (lo < hi) { size_t m = lo + (hi - lo) / 2; CHECK(m < n); if (a[m] <= x) lo = m + 1; else hi = m; }
    for (size_t j = i; j > lo; j--) a[j] = a[j - 1];
    CHECK(lo < n);
    a[lo] = x;
  }
}

size_t shortest_window(const unsigned *a, size_t n, unsigned goal) {
  size_t left = 0, best = n;
  unsigned sum = 0;
  for (size_t right = 0; right < n; right++) {
    sum += a[right];
    while (left <= right && sum >= goal) { CHECK(left < n); if (right - left < best) best = right - left; sum -= a[left++]; }
  }
  CHECK(best <= n);
  return best;
}

size_t swap_remove_all(int *a, size_t n, int x) {
  size_t len = n, i = 0;
  while (i < len) {
    CHECK(i < n && len - 1 < n);
    if (a[i] == x) a[i] = a[--len]; else i++;
  }
  return len;
}

void sorted_squares(int *out, const int *a, int n) {
  int l = 0, r = n - 1;
  for (int k = n - 1; k >= 0; k--) {
    CHECK(l >= 0 && l < n && r >= 0 && r < n);
    if (a[l] + a[r] < 0) out[k] = a[l++]; else out[k] = a[r--];
  }
}

size_t hull(int *st, const int *a, size_t n) {
  size_t k = 0;
  for (size_t i = 0; i < n; i++) {
    while (k >= 2) { CHECK(k - 1 < n); if (st[k - 1] - st[k - 2] < a[i] - st[k - 1]) break; k--; }
    CHECK(k < n);
    st[k++] = a[i];
  }
  return k;
}

size_t crlf(char *d, size_t cap, const char *s, size_t n) {
  if (n > cap / 2) return 0;
  size_t o = 0;
  for (size_t i = 0; i < n; i++) {
    if (s[i] == '\n') { CHECK(o < cap); d[o++] = '\r'; }
    CHECK(o < cap);
    d[o++] = s[i];
  }
  return o;
}

size_t cobs(uint8_t *d, const uint8_t *s, size_t n) {
  if (n > 250) return 0;
  size_t code = 0, o = 1;
  for (size_t i = 0; i < n; i++) {
    CHECK(code <= n && o <= n);
    if (s[i]) d[o++] = s[i]; else { d[code] = o - code; code = o++; }
  }
  return o;
}

void bubble_last_swap(int *a, size_t n) {
  for (size_t end = n; end > 1;) {
    size_t last = 0;
    for (size_t i = 1; i < end; i++) {
      CHECK(i < n);
      if (a[i - 1] > a[i]) { int t = a[i]; a[i] = a[i - 1]; a[i - 1] = t; last = i; }
    }
    end = last;
  }
}

int quickselect(int *a, size_t n, size_t k) {
  if (k >= n) return 0;
  size_t lo = 0, hi = n - 1;
  while (lo < hi) {
    size_t p = lo;
    CHECK(hi < n);
    for (size_t j = lo; j < hi; j++)
      if (a[j] < a[hi]) { CHECK(p < n); int t = a[j]; a[j] = a[p]; a[p++] = t; }
    if (p == k) break;
    if (p < k) lo = p + 1; else hi = p - 1;
  }
  return a[k];
}

size_t horspool(const uint8_t *t, size_t n, const uint8_t *p, size_t m, const uint8_t *skip) {
  if (m == 0 || m > n) return n;
  for (size_t at = 0; at <= n - m; at += skip[t[at + m - 1]]) {
    size_t j = m;
    while (j > 0) { CHECK(at + j - 1 < n); if (t[at + j - 1] != p[j - 1]) break; j--; }
    if (j == 0) return at;
  }
  return n;
}

void bottom_up_runs(int *a, size_t n) {
  if (n > SIZE_MAX / 4) return;
  for (size_t w = 1; w < n; w *= 2)
    for (size_t lo = 0; lo + w < n; lo += 2 * w) {
      size_t mid = lo + w, hi = mid + w < n ? mid + w : n;
      for (size_t j = mid; j < hi; j++) { CHECK(j < n && j - w < n); a[j] ^= a[j - w]; }
    }
}

int probe(const int *t, size_t n, size_t h, int key) {
  if (h >= n) return -1;
  for (size_t tries = 0; tries < n; tries++) {
    CHECK(h < n);
    if (t[h] == key) return 1;
    if (++h == n) h = 0;
  }
  return 0;
}

size_t split_fields(size_t *start, const char *s, size_t n) {
  size_t i = 0, k = 0;
  while (i < n) {
    while (i < n && s[i] == ' ') i++;
    if (i == n) break;
    CHECK(i < n && k < n);
    start[k++] = i++;
    while (i < n && s[i] != ' ') i++;
  }
  return k;
}

void knapsack(int *best, size_t cap, const size_t *w, size_t n) {
  if (cap == SIZE_MAX) return;
  for (size_t i = 0; i < n; i++) {
    size_t x = w[i];
    if (x == 0) continue;
    for (size_t c = cap; c >= x; c--) { CHECK(c < cap + 1 && c - x < cap); best[c] |= best[c - x]; }
  }
}

int edit_traceback(const uint8_t *move, const char *a, size_t n, const char *b, size_t m) {
  size_t i = n, j = m, k = 0;
  if (n > 100000 || m > 100000) return 0;
  while (i > 0 && j > 0) {
    CHECK(i - 1 < n && j - 1 < m && k < n + m);
    if (a[i - 1] == b[j - 1]) { i--; j--; } else if (move[k]) i--; else j--;
    k++;
  }
  return k;
}

int is_palindrome(const char *begin, const char *end) {
  if (begin >= end) return 1;
  for (const char *p = begin, *q = end - 1; p < q; p++, q--) {
    CHECK(p < end && q >= begin && q < end);
    if (*p != *q) return 0;
  }
  return 1;
}

int *unique_ints(int *first, int *last) {
  if (first >= last) return last;
  int *out = first;
  for (int *p = first + 1; p < last; p++)
    if (*p != *out) { ++out; CHECK(out < last); *out = *p; }
  return out + 1;
}

const char *base_name(const char *s, size_t n) {
  const char *end = s + n, *name = s;
  for (const char *p = s; p != end; p++) if (*p == '/') name = p + 1;
  CHECK(name >= s && name <= end);
  return name;
}

void merge_cursors(int *out, const int *a, size_t na, const int *b, size_t nb) {
  const int *ae = a + na, *be = b + nb;
  int *oe = out + na + nb;
  while (a < ae && b < be) { CHECK(out < oe); *out++ = *a < *b ? *a++ : *b++; }
}

char *bump(char *base, size_t cap, const uint16_t *sizes, size_t n) {
  char *p = base, *end = base + cap;
  for (size_t i = 0; i < n; i++) {
    size_t need = (sizes[i] + 7u) & ~7u;
    if (need > (size_t)(end - p)) return 0;
    p += need;
    CHECK(p <= end);
  }
  return p;
}

int stack_machine(int *base, size_t cap, const uint8_t *code, size_t n) {
  int *sp = base, *top = base + cap;
  for (size_t i = 0; i < n; i++) {
    if (code[i]) { if (sp == top) return -1; CHECK(sp < top); *sp++ = code[i]; }
    else { if (sp - base < 2) return -1; CHECK(sp - 2 >= base && sp <= top); sp[-2] += sp[-1]; sp--; }
  }
  return 0;
}

void hex_cursor(char *d, size_t cap, const uint8_t *s, size_t n) {
  if (n > cap / 2) return;
  char *end = d + cap;
  for (const uint8_t *e = s + n; s != e; s++) { CHECK(end - d >= 2); *d++ = *s >> 4; *d++ = *s & 15; }
}

size_t strip_comments(char *s, size_t n) {
  char *w = s, *r = s, *end = s + n;
  while (r < end) {
    if (*r == '#') { while (r < end && *r != '\n') r++; continue; }
    CHECK(w < end);
    *w++ = *r++;
  }
  return w - s;
}

int every_kth(const int *a, size_t n, size_t k) {
  if (k == 0 || n == 0) return 0;
  const int *p = a, *end = a + n;
  int s = 0;
  for (;;) {
    CHECK(p < end);
    s += *p;
    if ((size_t)(end - p) <= k) return s;
    p += k;
  }
}
