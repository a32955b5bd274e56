// RUN: env SYMRANGE_OPTIONS=warn-always-fails %clang -O2 -g -fpass-plugin=%plugin -c %s -o %t.o \
// RUN:   -fno-caret-diagnostics 2>&1 | FileCheck %s --implicit-check-not=warning:
// RUN: %clang -O2 -g -fpass-plugin=%plugin -c %s -o %t.o 2>&1 | count 0
#define NEED(c) do { if (!(c)) __builtin_trap(); } while (0)
void touch(void);

void past_the_end(unsigned i, unsigned n) {
  if (i / 2 <= n) return;
  touch();
  // CHECK: always-fails.c:[[#@LINE+1]]:3: warning: symrange: this check fails whenever it is reached: needs i < n; ruled out by n < i / 2
  NEED(i < n);
  touch();
}

void after_the_loop(unsigned n) {
  unsigned i = 0;
  for (; i < n; i += 2) touch();
  // CHECK: always-fails.c:[[#@LINE+1]]:3: warning: symrange: this check fails whenever
  NEED(i + 1ul < n);
  touch();
}

void constant(void) {
  int i = 4;
  // CHECK: always-fails.c:[[#@LINE+1]]:3: warning: symrange: this check fails whenever
  NEED(i < 4);
  touch();
}

// Each of the rest passes on some run, or is never reached.

void threaded(int flag, unsigned n) {
  unsigned i = 0;
  if (flag) { touch(); i = n; }
  NEED(i < n);
  touch();
}

void unrolled(int stop) {
  for (int i = 0; i < 3 && i != stop; i++) { NEED(i < 2); touch(); }
}

static void below(unsigned i, unsigned n) { NEED(i < n); touch(); }
void inlined(unsigned n, int flag) { if (flag) below(n, n); else below(0, n); }

void dead(unsigned i, unsigned n) {
  int size = 0;
  if (size > 0) { touch(); NEED(size > 1); touch(); }
  if (i > n) { touch(); if (i + 1ul < n) { touch(); NEED(i < n); touch(); } }
}
