// Runs the kernels of two builds on addresses and offsets at every edge. What they observe, and the
// failures between that, must be the same. A kernel must both fail and pass at a high address.
#include "kernel.h"

#include <limits.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdio.h>

extern const kernel plain[], changed[];

static uint64_t digest;
static jmp_buf stop;

static void note(uint64_t word) { digest = (digest ^ word ^ digest >> 29) * 0x9e3779b97f4a7c15U; }

void observe(const void *address) { note((uintptr_t)address); }

void trap(unsigned char kind) {
  note(kind + 1U);
  longjmp(stop, 1);
}

typedef struct { const char *file; unsigned line, column; } position;

static void report(const position *at, uintptr_t address) {
  note(at->line * 1000 + at->column);
  note(address);
}

// What follows a null or wrapped pointer is undefined, so only a misaligned one goes on.
void __ubsan_handle_type_mismatch_v1(const position *at, uintptr_t address) {
  report(at, address);
  if (!(address & 3)) longjmp(stop, 1);
}

void __ubsan_handle_pointer_overflow(const position *at, uintptr_t base, uintptr_t result) {
  report(at, base);
  note(result);
  longjmp(stop, 1);
}

void __ubsan_handle_type_mismatch_minimal(void) { trap(0); }
void __ubsan_handle_pointer_overflow_minimal(void) { trap(1); }

static int passes(const kernel *own, input given) {
  holder held = {given.p, given.c};
  given.held = &held;
  digest = 0;
  if (setjmp(stop)) return 0;
  own->run(&given);
  return 1;
}

#define HALF ((uintptr_t)1 << 63)
#define COUNT(array) (sizeof(array) / sizeof *(array))

static const uintptr_t addresses[] = {0,    1,         16,   34,        64,  4096, HALF / 128,
                                      HALF - 16, HALF - 1, HALF, HALF + 16, -4096, -64, -16, -2, -1};
static const long offsets[] = {0, 1, 2, 3, 4, 5, 40, -1, -2, -4, -16, INT_MAX, INT_MIN, 1L << 56,
                               (1L << 56) - 1, (1L << 59) - 1, 1L << 59, -(1L << 59), 1L << 60,
                               LONG_MAX, LONG_MIN};

static const char *complaint(size_t which) {
  unsigned outcomes[2] = {0, 0};
  for (size_t a = 0; a < COUNT(addresses); a++)
    for (size_t b = 0; b < COUNT(addresses); b += 3)
      for (size_t j = 0; j < COUNT(offsets); j++)
        for (size_t k = 0; k < COUNT(offsets); k++) {
          input given = {NULL, (item *)addresses[a], (char *)addresses[(a + b) % COUNT(addresses)],
                         (int)offsets[j], (unsigned)offsets[k], offsets[k], offsets[j]};
          int passed = passes(&plain[which], given);
          uint64_t expected = digest;
          if (passes(&changed[which], given) != passed || digest != expected)
            return "behaves differently";
          outcomes[passed] += addresses[a] >= HALF;
        }
  return outcomes[0] && outcomes[1] ? NULL : "does not both pass and fail";
}

int main(void) {
  int status = 0;
  for (size_t i = 0; plain[i].name; i++) {
    const char *text = complaint(i);
    if (text) status = printf("%s %s\n", plain[i].name, text) > 0;
  }
  return status;
}
