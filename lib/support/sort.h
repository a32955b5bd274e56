/* Sorting. Pack what to sort by above an id with sr_pair_key, and the order is total. */
#ifndef SR_SUPPORT_SORT_H
#define SR_SUPPORT_SORT_H

#include <stdint.h>
#include <stdlib.h>

static inline int sr_compare_keys(const void *left, const void *right) {
  uint64_t a = *(const uint64_t *)left;
  uint64_t b = *(const uint64_t *)right;
  return (a > b) - (a < b);
}

static inline void sr_sort_keys(uint64_t *keys, uint32_t count) {
  if (count > 1) qsort(keys, count, sizeof *keys, sr_compare_keys);
}

#endif
