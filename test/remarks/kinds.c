// A check has one kind, whether it traps or calls a handler.
// DEFINE: %{remarks} = %clang -O2 -g -fpass-plugin=%plugin -Rpass-missed=symrange -c %s -o %t.o \
// DEFINE:   -fno-caret-diagnostics -foptimization-record-file=%t.yaml \
// DEFINE:   -fsanitize=bounds,signed-integer-overflow,shift-exponent,integer-divide-by-zero,null,alignment
// RUN: %{remarks} -fsanitize-trap=all 2>&1 | FileCheck %s %if llvm-22 %{ --check-prefixes=CHECK,NEW %}
// RUN: %{remarks} 2>&1 | FileCheck %s %if llvm-22 %{ --check-prefixes=CHECK,NEW %}
// RUN: FileCheck %s --check-prefix=RECORD < %t.yaml
// RECORD: {{ }}Kind: overflow
#include <assert.h>

// CHECK: :[[#@LINE+1]]:{{.*}} overflow check kept: needs a + b fits in i32
int add(int a, int b) { return a + b; }
// CHECK: :[[#@LINE+1]]:{{.*}} shift check kept: needs n < 32
unsigned shift(unsigned a, unsigned n) { return a << n; }
// CHECK: :[[#@LINE+1]]:{{.*}} division check kept: needs b != 0
unsigned divide(unsigned a, unsigned b) { return a / b; }
// CHECK: :[[#@LINE+1]]:{{.*}} null check kept: needs p != 0
char get(const char *p) { return *p; }
// CHECK: :[[#@LINE+1]]:{{.*}} alignment check kept: needs (p & 3) == 0
__attribute__((nonnull)) int word(const int *p) { return *p; }
// CHECK: :[[#@LINE+1]]:{{.*}} assertion check kept: needs 1 <= n <= 4
void few(unsigned n) { assert(n >= 1 && n <= 4); }
// CHECK: :[[#@LINE+1]]:{{.*}} assertion check kept: needs !(48 <= c <= 57)
void no_digit(int c) { assert(c < '0' || c > '9'); }
// CHECK: :[[#@LINE+1]]:{{.*}} assertion check kept: needs i + 1 < 256
void no_band(unsigned i) { assert(i + 1 < 256); }
// CHECK: :[[#@LINE+1]]:{{.*}} needs a + b fits in u32
void carry(unsigned a, unsigned b) { assert(a + b >= a); }
extern char table[10];
// CHECK: :[[#@LINE+1]]:{{.*}} index check kept: needs i < 10
char at(unsigned long i) { return table[i]; }

__attribute__((malloc, alloc_size(1), returns_nonnull)) char *get_bytes(unsigned long);
// LLVM 19 gives this one a plain trap, which has no kind.
// NEW: :[[#@LINE+1]]:{{.*}} bounds check kept: needs {{.*}}i < n
char byte(unsigned long n, unsigned long i) { return get_bytes(n)[i]; }
