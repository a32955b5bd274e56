/* Round-trips an image through QOI, and prints the pixel that its argument picks. */
#include <qoi.h>
#include <stdio.h>
#include <stdlib.h>

static unsigned char pixels[48];

int main(int count, char **words) {
  qoi_desc image = {4, 4, 3, QOI_SRGB};
  int size;
  for (int i = 0; i < 48; i++) pixels[i] = i * 5;
  void *packed = qoi_encode(pixels, &image, &size);
  unsigned char *back = qoi_decode(packed, size, &image, 3);
  int at = count > 1 ? atoi(words[1]) : 0;
  int before = pixels[at];
  printf("%s %d\n", GREETING, before + back[at]);
  return 0;
}
