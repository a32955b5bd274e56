// A guard needs no library call that the function did not, and still serves narrow targets.
// DEFINE: %{target} =
// DEFINE: %{emit} = %clang -O2 -ffreestanding -c %{target} %s
// DEFINE: %{same} = %{emit} -o %t.plain.o && llvm-nm -uj %t.plain.o > %t.plain \
// DEFINE:   && %{emit} -fpass-plugin=%plugin -Rpass=symrange -o %t.o 2>&1 | FileCheck %s \
// DEFINE:   && llvm-nm -uj %t.o | diff %t.plain -
// REDEFINE: %{target} = --target=i686-linux-gnu
// RUN: %{same}
// REDEFINE: %{target} = --target=thumbv6m-none-eabi
// RUN: %{same}
// REDEFINE: %{target} = --target=armv7-linux-gnueabihf
// RUN: %{same}
// REDEFINE: %{target} = --target=riscv32 -march=rv32i
// RUN: %{same}
// REDEFINE: %{target} = --target=riscv64 -march=rv64i
// RUN: %{same}
// REDEFINE: %{target} = --target=wasm32
// RUN: %{same}
// REDEFINE: %{target} = --target=msp430
// RUN: %{same}
__attribute__((noreturn)) void fail(unsigned);
#define AT(i) (*((i) < room ? (void)0 : fail(i), &to[i]))

// CHECK: targets.c:[[@LINE+1]]:{{.*}} loop versioned
void plain(char *to, unsigned room, unsigned n) { for (unsigned i = 0; i < n; i++) AT(i) ^= 1; }

void by_any(char *to, unsigned room, unsigned n, unsigned step) {
  for (unsigned i = 0; i < n; i += step) AT(i) ^= 1;
}

void by_three(char *to, unsigned room, unsigned n) { for (unsigned i = 0; i < n; i += 3) AT(i) ^= 1; }

void column(char *to, unsigned room, unsigned n, unsigned width) {
  for (unsigned i = 0, at = 0; i < n; i++, at += width) AT(at) ^= 1;
}

void wide(char *to, unsigned long long room, unsigned long long n, unsigned long long width) {
  for (unsigned long long i = 0, at = 0; i < n; i++, at += width) AT(at) ^= 1;
}
