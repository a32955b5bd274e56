// The pseudo-random input of the `harm` and `data` kernels, in C and C++.
#ifndef WORKLOADS_RANDOM_H
#define WORKLOADS_RANDOM_H

#include <stdint.h>

/// The next number of 24 bits.
static inline uint32_t next(void) {
  static uint32_t state = 1;
  state = state * 1664525U + 1013904223U;
  return state >> 8;
}

#endif
