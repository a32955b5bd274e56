// Flexible array members whose lengths `counted_by` gives: a sum, differences and a search.
#include "../random.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct {
  int count;
  unsigned at[] __attribute__((counted_by(count)));
} list;

static list *new_list(int count) {
  list *made = calloc(1, sizeof(list) + (size_t)count * sizeof(unsigned));
  if (!made) abort();
  made->count = count;
  return made;
}

__attribute__((noinline)) unsigned checksum(const list *items, int from, int to) {
  unsigned sum = 0;
  for (int i = from; i < to; i++) sum += items->at[i];
  return sum;
}

__attribute__((noinline)) void differences(list *restrict out, const list *items) {
  for (int i = 1; i < items->count; i++) out->at[i - 1] = items->at[i] - items->at[i - 1];
}

__attribute__((noinline)) int position(const list *sorted, unsigned key) {
  int low = 0, high = sorted->count;
  while (low < high) {
    int middle = low + (high - low) / 2;
    if (sorted->at[middle] < key)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

int main(void) {
  volatile int n = 2000;
  list *items = new_list(n), *steps = new_list(n);
  for (int i = 1; i < n; i++) items->at[i] = items->at[i - 1] + (unsigned)(next() % 100);
  unsigned sum = 0;
  for (int round = 0; round < 1500; round++) {
    differences(steps, items);
    sum += checksum(steps, round % 50, n);
    for (int i = 0; i < 30; i++) sum += (unsigned)position(items, (unsigned)(next() % 100000));
  }
  printf("%u\n", sum);
  free(items);
  free(steps);
}
