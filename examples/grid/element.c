#include "element.h"

#include <stdlib.h>

int element(const int *cells, uint64_t count, uint64_t index) {
  if (index >= count) exit(2);
  return cells[index];
}
