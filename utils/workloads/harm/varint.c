// Variable-length integers, most of one byte. The loop's bound is the rest of the buffer, far past
// the point at which the shift would fail.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) uint64_t total(const unsigned char *bytes, int size) {
  uint64_t sum = 0;
  for (int at = 0; at < size;) {
    uint64_t value = 0;
    for (int shift = 0; at < size; shift += 7) {
      const unsigned char byte = bytes[at++];
      value |= (uint64_t)(byte & 127) << shift;
      if (byte < 128) break;
    }
    sum += value;
  }
  return sum;
}

int main(void) {
  static unsigned char bytes[4000];
  volatile int size = 4000;
  for (int i = 0; i < size; i++) bytes[i] = next() % (i % 4 == 3 ? 128 : 170);
  unsigned sum = 0;
  for (int round = 0; round < 500; round++) sum += (unsigned)total(bytes + round, size - round);
  printf("%u\n", sum);
}
