// With screens, guards and proofs, each check fails on the same addresses, after the same effects.
// REQUIRES: x86_64 || aarch64
// DEFINE: %{mode} = -fsanitize-trap=all -ftrap-function=trap
// DEFINE: %{build} = %clang -O2 -c -I %S/Inputs -fsanitize=null,alignment,pointer-overflow %{mode} %s
// DEFINE: %{compare} = %{build} -DNAME=plain -o %t.plain.o && \
// DEFINE:   %{build} -DNAME=changed -fpass-plugin=%plugin -o %t.o && \
// DEFINE:   %clang %t.driver.o %t.plain.o %t.o -o %t && %t
// RUN: %clang -O1 -c %S/Inputs/driver.c -o %t.driver.o
// RUN: %{compare}
// REDEFINE: %{mode} =
// RUN: %{compare}
// REDEFINE: %{mode} = -fsanitize-minimal-runtime
// RUN: %{compare}
#include "kernel.h"

#define USE(p) observe(&(p).first)
#define UP(k, n) for (unsigned k = 0; k < ((n) & 7); k++)
#define KERNELS(X)                                                                                 \
  X(unsigned_index, USE(p[u]); USE(p[u / 2]); observe(c + u);)                                     \
  X(signed_index, USE(p[i]); observe(c + i); USE(p[i / 2]);)                                       \
  X(long_index, USE(p[l]); observe(c + l);)                                                        \
  X(size_index, USE(p[w]); observe(c + w); USE(p[w / 2]);)                                         \
  X(backwards, USE(*(p - i)); observe(c - l); USE(*(p - u)); observe(c - w);)                      \
  X(constants, USE(p[1]); USE(p[-2]); observe(c + 1); observe(c - 1); USE(p[3]);)                  \
  X(chain, item *q = p + i; USE(*q); q += u; USE(*q); q += l; USE(q[1]);)                          \
  X(field, USE(*p); observe(&p->rest[u]); observe(&p->rest[i]);)                                   \
  X(cast, USE(*p); USE(*(item *)((char *)p + u)); USE(*(item *)((char *)p + 4 * w));)              \
  X(branches, USE(p[u]); if (i > 2) USE(p[u + 1]); else observe(c + u); USE(p[u + 2]);)            \
  X(merge, item *q = p; if (i > 2) { observe(c + u); q = (item *)c; } USE(q[u]); USE(p[u]);)       \
  X(walk, UP(k, u) { USE(*p); p++; observe(c++); } USE(p[i]);)                                     \
  X(walk_down, UP(k, u) { p--; USE(*p); observe(--c); })                                           \
  X(stride, UP(k, u) { USE(*p); p += i; } observe(p);)                                             \
  X(odd_stride, UP(k, u) { USE(*p); p = (item *)((char *)p + 6); })                                \
  X(counted, for (long k = 0; k < (long)(w & 63); k++) USE(p[k]);)                                 \
  X(shifted, for (long k = 0; k < (long)(w & 63); k++) USE(p[k + (int)l]);)                        \
  X(down, for (long k = w & 63; k-- > 0;) USE(p[-k]); USE(p[l]);)                                             \
  X(sized, for (size_t k = 0; k < (w & 63); k++) observe(&p->first + (k + (size_t)l));)            \
  X(loaded, UP(k, u) { USE(in->held->at[i]); observe(in->held->bytes++); in->held->at++; })        \
  X(seldom, UP(k, u) { if (k & 1) USE(p[k * w]); observe(c + k); })                                \
  X(nest, UP(k, u) { UP(j, w) USE(p[j + 8 * k]); p += l; })

#define DEFINE(name, ...)                                                                          \
  static void name(const input *in) {                                                              \
    item *p = in->p; char *c = in->c; int i = in->i; unsigned u = in->u; long l = in->l;           \
    size_t w = in->w; __VA_ARGS__ }
#define LIST(name, ...) {#name, name},

KERNELS(DEFINE)
const kernel NAME[] = {KERNELS(LIST){0}};
