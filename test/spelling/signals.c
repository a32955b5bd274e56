// Signals and totals: floats, and sums that must not overflow.
// RUN: %emit_c | %judge
#include "../cases/check.h"

int hue_sector(const int *t, float hue) {
  if (!(hue >= 0 && hue < 1)) return 0;
  int k = (int)(hue * 6);
  CHECK(k >= 0 && k < 6);
  return t[k];
}

int smoothstep_slot(const int *t, float x) {
  if (!(x >= 0 && x <= 1)) return 0;
  int k = (int)(x * x * (3 - 2 * x) * 10);
  CHECK(k >= 0 && k <= 30);
  return t[k];
}

int magnitude_bar(const int *t, int16_t sample) {
  int k = (int)(__builtin_fabsf(sample / 32768.0f) * 20);
  CHECK(k >= 0 && k <= 20);
  return t[k];
}

double soft_weight(double x) {
  if (x != x) return 0;
  double w = 1 / (1 + __builtin_fabs(x));
  CHECK(w >= 0 && w <= 1);
  return w;
}

int fahrenheit(const int *t, int8_t celsius) {
  int k = (int)__builtin_floor(celsius * 1.8 + 32) + 200;
  CHECK(k >= 0 && k < 512);
  return t[k];
}

void oscillator(float *out, const float *wave, size_t n, float step) {
  if (!(step >= 0 && step <= 0.5f)) return;
  float phase = 0;
  for (size_t i = 0; i < n; i++) {
    int k = (int)(phase * 256);
    CHECK(k >= 0 && k <= 256);
    out[i] = wave[k];
    phase += step;
    if (phase >= 1) phase -= 1;
  }
}

void fade_out(int16_t *a, size_t n) {
  float gain = 1;
  for (size_t i = 0; i < n; i++) {
    int v = (int)(a[i] * gain);
    CHECK(v >= -32768 && v <= 32767);
    a[i] = v;
    gain *= 0.99f;
  }
}

int progress_cell(const int *t, unsigned done, unsigned total) {
  if (total == 0 || done > total) return 0;
  int k = (int)((double)done / total * 50);
  CHECK(k >= 0 && k <= 50);
  return t[k];
}

int nearest_sample(const int *a, int n, double x) {
  if (n < 1 || !(x >= 0 && x <= 1)) return 0;
  int k = (int)(x * (n - 1));
  CHECK(k >= 0 && k < n);
  return a[k];
}

int rounded_level(const int *t, float x) {
  if (!(x >= -1 && x <= 1)) return 0;
  int k = (int)__builtin_roundf(x * 7) + 7;
  CHECK(k >= 0 && k < 15);
  return t[k];
}

double spread(double lo, double hi) {
  if (!(lo >= -1e9 && hi <= 1e9 && lo < hi)) return 0;
  CHECK(hi - lo > 0);
  return 1 / (hi - lo);
}

int absolute_differences(const uint8_t *a, const uint8_t *b, int n) {
  if (n > 4096) return 0;
  int s = 0;
  for (int i = 0; i < n; i++) CHECK(!__builtin_add_overflow(s, __builtin_abs(a[i] - b[i]), &s));
  return s;
}

int kadane(const int8_t *a, int n) {
  if (n > 1000000) return 0;
  int run = 0, best = 0;
  for (int i = 0; i < n; i++) {
    CHECK(!__builtin_add_overflow(run, a[i], &run));
    if (run < 0) run = 0;
    if (run > best) best = run;
  }
  return best;
}

size_t escaped_length(const char *s, size_t n) {
  if (n > SIZE_MAX / 6) return 0;
  size_t len = 0;
  for (size_t i = 0; i < n; i++) CHECK(!__builtin_add_overflow(len, s[i] == '"' ? 6 : s[i] == '<' ? 4 : 1, &len));
  return len;
}

uint64_t least_multiple(uint32_t a, uint32_t b, uint32_t g) {
  if (g == 0) return 0;
  uint32_t whole;
  CHECK(!__builtin_mul_overflow(a / g, g, &whole));
  return (uint64_t)whole * b;
}

int token_bucket(const uint16_t *cost, size_t n, int cap, int refill) {
  if (cap < 0 || refill < 0) return 0;
  int tokens = cap;
  for (size_t i = 0; i < n; i++) {
    if (cost[i] <= tokens) CHECK(!__builtin_sub_overflow(tokens, cost[i], &tokens));
    int room;
    CHECK(!__builtin_sub_overflow(cap, tokens, &room));
    CHECK(!__builtin_add_overflow(tokens, refill < room ? refill : room, &tokens));
  }
  return tokens;
}

double fraction_below_one(unsigned i, unsigned n) {
  if (i >= n) return 0;
  double x = (double)i / n;
  CHECK(x < 1);
  return x;
}

float normalised(float x, float lo, float hi) {
  if (!(lo >= -1e9f && hi <= 1e9f && lo < hi && x >= lo && x <= hi)) return 0;
  float u = (x - lo) / (hi - lo);
  CHECK(u <= 1);
  return u;
}
