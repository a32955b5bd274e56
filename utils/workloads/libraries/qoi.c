// Exercises qoi.h: lossless image encode and decode (byte cursors, a 64-entry colour cache).
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#define QOI_IMPLEMENTATION
#define QOI_NO_STDIO
#include <qoi.h>

static volatile unsigned width = 640,
                         height = 480; // volatile: sizes are not compile-time constants

int main(void) {
  unsigned w = width, h = height;
  size_t n = (size_t)w * h * 4;
  unsigned char *img = malloc(n);
  uint32_t r = 3;
  uint64_t sum = 1;
  for (unsigned ch = 3; ch <= 4; ch++) {
    size_t k = 0;
    for (unsigned y = 0; y < h; y++)
      for (unsigned x = 0; x < w; x++) {
        r = r * 1664525u + 1013904223u;
        unsigned noise = (x / 64 + y / 64) % 3 ? 0 : r >> 28;
        img[k++] = (unsigned char)(x / 3 + noise);
        img[k++] = (unsigned char)(y / 2 + noise);
        img[k++] = (unsigned char)((x ^ y) & 0xf8);
        if (ch == 4) img[k++] = x % 97 ? 255 : 128;
      }
    for (int round = 0; round < 10; round++) {
      qoi_desc d = {w, h, (unsigned char)ch, QOI_SRGB}, e;
      int len;
      unsigned char *enc = qoi_encode(img, &d, &len);
      if (!enc) return 1;
      unsigned char *dec = qoi_decode(enc, len, &e, (int)ch);
      if (!dec || memcmp(dec, img, k) != 0) return 1;
      for (size_t i = 0; i < (size_t)len; i += 7) sum = sum * 31 + enc[i];
      free(enc);
      free(dec);
    }
  }
  printf("%016llx\n", (unsigned long long)sum);
  return 0;
}
