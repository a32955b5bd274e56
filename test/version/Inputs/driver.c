// Runs each of KERNELS on lengths that are enough and on lengths that are not. Prints a digest of
// all that the runs did, then how many checks ran on the shortest valid lengths and on long ones.
#include "kernel.h"

#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>

#define X(name) kernel name;
KERNELS
#undef X

// Memory goes on past both ends of each array, so a lost check changes the digest.
enum { LONG = 1000, MARGIN = 200, WORDS = 2 * (LONG + 2 * MARGIN), TRIPS = 24, STEP = 3 };

static int memory[WORDS];
static uint64_t digest;
static unsigned long checks, failures;
static sigjmp_buf recovery;

void count_check(void) { checks++; }
void start_counting(void) { checks = 0; }
void observe(long value) { digest = (digest ^ (uint64_t)value) * 0x100000001b3 + (digest >> 40); }

static void note_failure(long what, long detail) {
  failures++;
  observe(what);
  observe(detail);
}

void fail(int line, size_t index) {
  note_failure(line, (long)index);
  siglongjmp(recovery, 1);
}

void report(int line, size_t index) {
  if (index + MARGIN / 4 > LONG) fail(line, index);
  note_failure(line, (long)index);
}

void caught(const char *message, size_t length) {
  for (size_t i = 0; i < length; i++) note_failure((long)i, message[i]);
}

static void on_trap(int number) { fail(number, 0); }

// Returns whether no check failed.
static int run(kernel *body, size_t na, size_t nb, size_t n, size_t k) {
  for (int i = 0; i < WORDS; i++) memory[i] = i * 7 % 23;
  checks = failures = 0;
  if (!sigsetjmp(recovery, 0))
    observe(body(memory + MARGIN, na, memory + WORDS / 2 + MARGIN, nb, n, k));
  uint64_t sum = 0;
  for (int i = 0; i < WORDS; i++) sum += (uint64_t)memory[i] * (i + 1);
  observe((long)sum);
  return !failures;
}

static size_t shortest(kernel *body, int of_b, size_t n, size_t k) {
  size_t low = 0, high = LONG;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (run(body, of_b ? LONG : middle, of_b ? middle : LONG, n, k))
      high = middle;
    else
      low = middle + 1;
  }
  return low;
}

static void try(const char *name, kernel *body) {
  static const size_t counts[] = {0, 1, 2, 9, TRIPS};
  static const size_t steps[] = {1, STEP, INT32_MAX, SIZE_MAX / 2 + 1, SIZE_MAX};
  digest = 0;
  for (size_t i = 0; i < sizeof counts / sizeof *counts; i++)
    for (size_t j = 0; j < sizeof steps / sizeof *steps; j++) {
      size_t na = shortest(body, 0, counts[i], steps[j]);
      size_t nb = shortest(body, 1, counts[i], steps[j]);
      run(body, na, nb, counts[i], steps[j]);
      run(body, na - (na > 0), nb - (nb > 0), counts[i], steps[j]);
    }
#ifdef SWEEP // each length and each step up to this
  for (size_t i = 0; i <= SWEEP; i++) {
    run(body, i, LONG, TRIPS, STEP);
    run(body, i, LONG, TRIPS, i - 2);
    run(body, LONG, LONG, TRIPS, i);
  }
#endif
  int valid = run(body, shortest(body, 0, TRIPS, STEP), shortest(body, 1, TRIPS, STEP), TRIPS, STEP);
  unsigned long tight = checks;
  valid &= run(body, LONG, LONG, TRIPS, STEP);
  printf("%s %llx %d %lu %lu\n", name, (unsigned long long)digest, valid, tight, checks);
}

int main(void) {
  struct sigaction action = {.sa_handler = on_trap, .sa_flags = SA_NODEFER};
  sigaction(SIGILL, &action, NULL);
  sigaction(SIGTRAP, &action, NULL);
#define X(name) try(#name, name);
  KERNELS
  return 0;
}
