/* The kinds of case. */
#ifndef FZ_GENERATE_FAMILY_H
#define FZ_GENERATE_FAMILY_H

#include <stdbool.h>

typedef enum {
  FZ_MIXED,     /* the seed chooses */
  FZ_GENERAL,   /* any statements, on all values of a few narrow arguments */
  FZ_LENGTHS,   /* a short kernel whose arrays may be shorter than its bound */
  FZ_EVENTS,    /* a short kernel whose input is resized or released, by it or by another thread */
  FZ_VALUES,    /* a long kernel whose checks test the values that it loads */
  FZ_ADDRESSES, /* general, and rich in checks on pointers at the edges of the address space */
  FZ_FAMILIES
} fz_family;

static inline bool fz_is_kernel(fz_family family) {
  return family != FZ_GENERAL && family != FZ_ADDRESSES;
}

static inline const char *fz_family_name(fz_family family) {
  static const char *const names[FZ_FAMILIES] = {"mixed",  "general", "lengths",
                                                 "events", "values",  "addresses"};
  return names[family];
}

#endif
