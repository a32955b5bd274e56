/* What all unit tests share. A test is a program that stops at its first failed check. */
#ifndef SR_TEST_UNIT_H
#define SR_TEST_UNIT_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static inline _Noreturn void unit_fail(const char *file, int line, const char *condition) {
  (void)fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
  _Exit(EXIT_FAILURE);
}

/* On failure, first evaluates `explanation`, an expression that prints the case. */
#define CHECK_OR(condition, explanation)                                                           \
  ((condition) ? (void)0 : ((void)(explanation), unit_fail(__FILE__, __LINE__, #condition)))

#define CHECK(condition) ((condition) ? (void)0 : unit_fail(__FILE__, __LINE__, #condition))

/* A stream of pseudo-random numbers (SplitMix64). Start one as `(unit_random){seed}`. */
typedef struct {
  uint64_t state;
} unit_random;

static inline uint64_t unit_next(unit_random *random) {
  uint64_t bits = random->state += 0x9e3779b97f4a7c15U;
  bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ bits >> 27) * 0x94d049bb133111ebU;
  return bits ^ bits >> 31;
}

/* A number from 0 to bound - 1. */
static inline uint32_t unit_below(unit_random *random, uint32_t bound) {
  return (uint32_t)((unit_next(random) >> 32) * bound >> 32);
}

#endif
