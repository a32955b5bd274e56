// Runs each of KERNELS on data that a scan must and must not accept. Prints a digest of all that the
// runs did, then how many checks ran for a hundred small values. See version/Inputs/compare.py.
#include "kernel.h"

#include <limits.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <wchar.h>

#define X(name) kernel name;
KERNELS
#undef X

enum {
  LONGEST_BLOCK = 1024,
  LONG = 2 * LONGEST_BLOCK,
  SHORT = 64 + 128 + 12, // the first two blocks, and a rest
  WORDS = 16384,         // whole pages of any size, between two that cannot be read
  BEYOND = 500,
};

static int *x, *y;
static uint64_t digest;
static unsigned long checks, failures, tolerated;
static sigjmp_buf recovery;

void count_check(void) { checks++; }
void observe(long value) { digest = (digest ^ (uint64_t)value) * 0x100000001b3 + (digest >> 40); }

void fail(int line, size_t index) {
  failures++;
  observe(line);
  observe((long)index);
  siglongjmp(recovery, 1);
}

void report(int line, size_t index) {
  if (failures == tolerated) fail(line, index);
  failures++;
  observe(line);
}

void caught(const char *message, size_t length) {
  failures++;
  for (size_t i = 0; i < length; i++) observe(message[i]);
}

static void on_trap(int number) { fail(number, 0); }

static int *map_guarded(void) {
  int *all = mmap(NULL, 3 * WORDS * sizeof *all, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  mprotect(all + WORDS, WORDS * sizeof *all, PROT_READ | PROT_WRITE);
  return all + WORDS;
}

static void fill(int *at, size_t count, int value) { wmemset((wchar_t *)at, value, count); }

static void reset(size_t first, size_t count) {
  fill(x + first, count, 5);
  fill(y + first, count, 3);
}

// Returns whether no check failed.
static int call(kernel *body, int *a, int *b, size_t length, size_t n, int k) {
  checks = failures = 0;
  if (!sigsetjmp(recovery, 0)) observe(body(a, length, b, length, n, (size_t)k));
  return !failures;
}

static void observe_words(const int *at, size_t count) {
  uint64_t sum = 0;
  for (size_t i = 0; i < count; i++) sum = sum * 3 + (unsigned)at[i];
  observe((long)sum);
}

static int run(kernel *body, int *a, int *b, size_t length, size_t n, int k) {
  int passed = call(body, a, b, length, n, k);
  observe_words(a, n + 1);
  return passed;
}

static void try_each_position(kernel *body) {
  for (size_t at = 0; at < SHORT; at++) {
    for (int which = 0; which < 4; which++) {
      reset(0, LONG);
      (which & 1 ? x : y)[at] = which & 2 ? INT_MAX : INT_MIN;
      run(body, x, y, SHORT, SHORT, 3);
    }
    reset(0, LONG);
    run(body, x, y, at, SHORT, 3);
    reset(0, LONG);
    run(body, x, y, SHORT, at, 3);
  }
}

// Every bound is a power of two. The first block is filled with values on one side of it, or else
// the longest, and k is at the edge of what a sum may start with.
static void try_each_bound(kernel *body) {
  for (int bit = 2; bit < 32; bit++)
    for (unsigned side = 0; side < 4; side++) {
      unsigned magnitude = (1U << bit) - (side & 1);
      int value = (int)(side & 2 ? ~magnitude : magnitude), edge = side & 2 ? -(1 << 30) : (1 << 30) - 1;
      int starts[] = {value, edge, edge, edge * 2};
      for (size_t i = 0; i < 4; i++) {
        size_t first = i == 2 ? LONGEST_BLOCK : 0, n = first ? LONG : SHORT;
        for (int *at = x; at; at = at == x ? y : NULL) {
          fill(at, first, 0);
          fill(at + first, n + 1 - first, value);
        }
        run(body, x, y, n, n, starts[i]);
      }
    }
}

static void try_overlaps(kernel *body) {
  for (int distance = -70; distance <= 70; distance++) {
    reset(0, LONG);
    run(body, x + BEYOND, x + BEYOND + distance, SHORT, SHORT, 3);
  }
}

static void spoil(size_t first, size_t count, size_t at, int which) {
  reset(first, count);
  x[at] = x[at + 1] = which & 1 ? INT_MAX : INT_MIN;
  y[at] = y[at + 1] = which & 2 ? INT_MAX : INT_MIN;
}

// The loop's bound lies beyond the memory, but a check stops it first. Returns whether one did.
static int try_page_ends(kernel *body, int is_downward) {
  int stopped = 0;
  for (size_t n = 16; n < SHORT; n += 8)
    for (int which = 0; which < 4; which++) {
      size_t first = is_downward ? 0 : WORDS - n, at = is_downward ? 0 : WORDS - 3;
      spoil(first, n, at, which);
      if (call(body, x + first, y + first, n, n, 3)) continue;
      spoil(first, n, at, which);
      long start = is_downward ? -BEYOND : (long)first;
      stopped |= !call(body, x + start, y + start, n + BEYOND, n + BEYOND, 3);
      observe_words(x + first, n);
    }
  return stopped;
}

static void try(const char *name, kernel *body) {
  digest = 0;
  tolerated = 2;
  try_each_position(body);
  try_each_bound(body);
#ifndef APART
  try_overlaps(body);
#endif
  tolerated = 0;
  int valid = strstr(name, "_never_fails") || try_page_ends(body, !!strstr(name, "_down"));
  reset(0, LONG + 1);
  valid &= run(body, x, y, LONG, LONG, 3);
  unsigned long share = checks * 100 / LONG;
  printf("%s %llx %d %lu %lu\n", name, (unsigned long long)digest, valid, share, share);
}

int main(void) {
  struct sigaction action = {.sa_handler = on_trap, .sa_flags = SA_NODEFER};
  sigaction(SIGILL, &action, NULL);
  sigaction(SIGTRAP, &action, NULL);
  x = map_guarded();
  y = map_guarded();
#define X(name) try(#name, name);
  KERNELS
  return 0;
}
