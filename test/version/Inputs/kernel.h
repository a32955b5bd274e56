// What the driver and the kernels share. See compare.py.
#ifndef KERNEL_H
#define KERNEL_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef long kernel(int *a, size_t na, int *b, size_t nb, size_t n, size_t k);

__attribute__((noreturn)) void fail(int line, size_t index);
// A failure that returns is a check only if it goes to a sanitizer's handler.
__attribute__((cold)) void report(int line, size_t index) __asm__("__ubsan_handle_report");
// A failure that the kernel caught.
void caught(const char *message, size_t length);
// Forgets the checks that have run so far.
void start_counting(void);
// A side effect.
void observe(long value);

#ifdef __cplusplus
}
#endif

#if defined(TRAP)
#define FAIL(index) __builtin_trap()
#elif defined(RECOVER)
#define FAIL(index) report(__LINE__, index)
#else
#define FAIL(index) fail(__LINE__, index)
#endif

#define BELOW(index, length) ((size_t)(index) < (size_t)(length) ? (void)0 : FAIL(index))
#define A(index) (*(BELOW(index, na), &a[index]))
#define B(index) (*(BELOW(index, nb), &b[index]))

#endif
