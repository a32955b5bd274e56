#ifndef ELEMENT_H
#define ELEMENT_H

#include <stdint.h>

/* Exits unless index < count. */
int element(const int *cells, uint64_t count, uint64_t index);

#endif
