// Lengths that are loaded again after a store, and straight runs of checks.
// DEFINE: %{flags} =
// DEFINE: %{prepare} = sroa,early-cse,simplifycfg
// RUN: %both_clang
// RUN: %compare
// RUN: %both_opt
// RUN: %compare
// REDEFINE: %{flags} = -DTRAP -fno-strict-aliasing
// RUN: %both_clang
// RUN: %compare
#include "kernel.h"

typedef struct { uint8_t *data; size_t length; } bytes;
#define AT(v, index) (*(BELOW(index, (v)->length), &(v)->data[index]))
#define UP(i, n) for (size_t i = 0; i < (n); i++)
#define APART __attribute__((noinline))
#define KERNEL(name, ...) \
  APART long body_##name(bytes *x, bytes *y, size_t n, size_t k); \
  long name(int *a, size_t na, int *b, size_t nb, size_t n, size_t k) { \
    return body_##name(&(bytes){(uint8_t *)a, na}, &(bytes){(uint8_t *)b, nb}, n, k); } \
  long body_##name(bytes *x, bytes *y, size_t n, size_t k) { long s = 0; __VA_ARGS__ return s; }

KERNEL(fast_fill, UP(i, n) AT(x, i) = 1;)
KERNEL(fast_copy, UP(i, n) AT(x, i) = AT(y, i);)
KERNEL(fast_both, UP(i, n) { AT(x, i) = 1; AT(y, i) = 2; })
KERNEL(fast_whole, UP(i, y->length) AT(x, i) = AT(y, i) + 1;)
KERNEL(fast_backwards, for (size_t i = n; i-- > 0;) AT(x, i) = AT(y, i + k);)
KERNEL(fast_pixels, UP(i, n) { AT(x, 3 * i) = 1; AT(x, 3 * i + 1) = 2; AT(x, 3 * i + 2) = 3; })
KERNEL(fast_six_stores, UP(i, n) { AT(x, 6 * i) = 1; AT(x, 6 * i + 1) = 2; AT(x, 6 * i + 2) = 3; AT(x, 6 * i + 3) = 4; AT(x, 6 * i + 4) = 5; AT(x, 6 * i + 5) = 6; })
KERNEL(fast_rows, UP(i, n) UP(j, k) AT(x, i * k + j) = AT(y, j);)
KERNEL(fast_third, UP(i, y->length / 3) AT(x, i) = 1;)
KERNEL(kept_share, UP(i, y->length / (k | 1)) AT(x, i) = 1;)
KERNEL(kept_sometimes, UP(i, n) if (AT(y, i) < 9) AT(x, i) = 1;)
KERNEL(kept_call, UP(i, n) { AT(x, i) = 1; observe(i); })
KERNEL(kept_volatile, UP(i, n) { BELOW(i, *(volatile size_t *)&x->length); x->data[i] = 1; })
KERNEL(kept_fence, UP(i, n) { s += AT(x, i); __atomic_thread_fence(__ATOMIC_ACQUIRE); })

// The stores run over the length itself, and make it short.
APART void clear(uint8_t *data, const size_t *length, size_t n) { UP(i, n) { BELOW(i, *length); data[i] = 30; } }
APART void zero(uint8_t *data, const size_t *length, size_t n) { UP(i, n) { BELOW(i, *length); data[i] = 0; } }
long kept_overwritten(int *a, size_t na, int *b, size_t nb, size_t n, size_t k) {
  size_t *length = (size_t *)a + 1;
  *length = na;
  (k == 1 ? zero : clear)((uint8_t *)a, length, n);
  return 0;
}

// The length's pointer is null when the loop does not need it.
APART void optional(int *a, size_t na, bytes *y, size_t n) { UP(i, n) if (A(i) == 200) AT(y, i) = 1; }
void (*volatile call_optional)(int *, size_t, bytes *, size_t) = optional;
long fast_null(int *a, size_t na, int *b, size_t nb, size_t n, size_t k) {
  call_optional(a, na, NULL, n);
  return 0;
}

#define STRAIGHT(name, ...) \
  long name(int *a, size_t na, int *b, size_t nb, size_t n, size_t k) { long s = 0; __VA_ARGS__ return s; }
#define RISING(X) X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7)
#define FALLING(X) X(7) X(6) X(5) X(4) X(3) X(2) X(1) X(0)
#define MIXED(X) X(3) X(0) X(5) X(1) X(7) X(2) X(6) X(4)
#define READ(j) s += A(k + j);
#define WRITE(j) A(k + j) = j;
#define COPY(j) A(k + j) = B(n + j);
#define SHOW(j) observe(A(k + j));
#define READ_INT(j) s += A((short)k + j);
#define WRITE_UNSIGNED(j) A((unsigned)k + j) = j;
#define STRIDE(j) A(n + j * k) = j;
#define WRITE_BYTE(j) AT(x, k + j) = j;
#define CHASE(j) k = A(k);

STRAIGHT(fast_read, RISING(READ))
STRAIGHT(fast_read_falling, FALLING(READ))
STRAIGHT(fast_write, RISING(WRITE))
STRAIGHT(fast_write_falling, FALLING(WRITE))
STRAIGHT(fast_write_mixed, MIXED(WRITE))
STRAIGHT(fast_run_copy, RISING(COPY))
STRAIGHT(fast_calls_between, RISING(SHOW))
STRAIGHT(fast_read_int, RISING(READ_INT))
STRAIGHT(fast_write_unsigned, RISING(WRITE_UNSIGNED))
STRAIGHT(fast_column, RISING(STRIDE))
KERNEL(fast_write_bytes, RISING(WRITE_BYTE))
STRAIGHT(kept_chase, RISING(CHASE))
