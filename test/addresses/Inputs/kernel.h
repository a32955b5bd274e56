// Kernels take addresses apart from any memory, so that they can be run on any address.
#include <stddef.h>

typedef struct { int first, rest[3]; } item;
typedef struct { item *at; char *bytes; } holder;
typedef struct { holder *held; item *p; char *c; int i; unsigned u; long l; size_t w; } input;
typedef struct { const char *name; void (*run)(const input *); } kernel;

void observe(const void *address);
