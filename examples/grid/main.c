/* Two checks that cannot fail, and that LLVM alone keeps. The plugin removes the one in this file
 * when it is compiled, and the one in element.c when LTO has inlined it. */
#include "element.h"

#include <stdio.h>
#include <stdlib.h>

static const int cells[] = {1, 2, 3, 4, 5, 6};
static volatile uint32_t input[] = {2, 3, 1, 2, 0, 1};

int main(void) {
  uint64_t rows = input[0];
  uint64_t columns = input[1];
  uint64_t i = input[2];
  uint64_t j = input[3];
  if (i >= rows || j >= columns) return 1;
  if (i * columns + j >= rows * columns) abort();
  int first = cells[i * columns + j];

  i = input[4];
  j = input[5];
  if (i >= rows || j >= columns) return 1;
  printf("%d %d\n", first, element(cells, rows * columns, i * columns + j));
  return 0;
}
