// What a guard may load early. Each loop reads its length only under a condition, so the guard must
// know that the bytes are there, and that they stay the same.
// RUN: %clangxx -w -O1 -Xclang -disable-llvm-passes -S -emit-llvm %s -o - | %opt -S -passes=sroa,simplifycfg,symrange-version | FileCheck %s
// RUN: %clangxx -w -O1 -Xclang -disable-llvm-passes -S -emit-llvm %s -o - | sed 's/^attributes .* = {/& sanitize_address/' \
// RUN:   | %opt -S -passes=sroa,simplifycfg,symrange-version | FileCheck %s --check-prefix=WATCHED
// RUN: %clangxx -w -O1 -Xclang -disable-llvm-passes -S -emit-llvm %s -o - | sed 's/^attributes .* = {/& sanitize_hwaddress/' \
// RUN:   | %opt -S -passes=sroa,simplifycfg,symrange-version | FileCheck %s --check-prefix=WATCHED
// RUN: %clangxx -w -O1 -Xclang -disable-llvm-passes -S -emit-llvm %s -o - | sed 's/^attributes .* = {/& sanitize_thread/' \
// RUN:   | %opt -S -passes=sroa,simplifycfg,symrange-version | FileCheck %s --check-prefix=WATCHED
// WATCHED-NOT: .slow
typedef unsigned long size;
extern "C" {
[[noreturn]] void fail(size);
void unknown();
size &fetch();
[[gnu::pure]] int look();
void keep(size *);
int flag;
size global;

#define LOOP(length, ...) \
  for (size i = 0; i < n; i++) { if (wanted[i]) { if (i >= (length)) fail(i); out[i] = 1; } __VA_ARGS__ }
#define ARGUMENTS float *out, const int *wanted, size n

// CHECK-LABEL: @promised(
// CHECK: .slow
void promised(size &length, ARGUMENTS) { LOOP(length) }

// CHECK-LABEL: @after_call(
// CHECK-NOT: .slow
void after_call(size &length, ARGUMENTS) { unknown(); LOOP(length) }

// CHECK-LABEL: @after_call_on_one_path(
// CHECK-NOT: .slow
void after_call_on_one_path(size &length, ARGUMENTS) { if (n == 9) unknown(); LOOP(length) }

// CHECK-LABEL: @after_call_that_only_reads(
// CHECK: .slow
void after_call_that_only_reads(size &length, ARGUMENTS) { n += look(); LOOP(length) }

// CHECK-LABEL: @after_release(
// CHECK-NOT: .slow
void after_release(size &length, ARGUMENTS) { __atomic_store_n(&flag, 1, __ATOMIC_RELEASE); LOOP(length) }

// CHECK-LABEL: @call_in_outer_loop(
// CHECK-NOT: .slow
void call_in_outer_loop(size &length, ARGUMENTS) { while (look()) { LOOP(length) unknown(); } }

struct pair { size first, length; };

// CHECK-LABEL: @restricted_and_touched(
// CHECK: .slow
void restricted_and_touched(pair &__restrict p, ARGUMENTS) { p.first = 1; unknown(); LOOP(p.length) }

// CHECK-LABEL: @restricted_untouched(
// CHECK-NOT: .slow
void restricted_untouched(pair &__restrict p, ARGUMENTS) { unknown(); LOOP(p.length) }

// CHECK-LABEL: @restricted_and_handed_on(
// CHECK-NOT: .slow
void restricted_and_handed_on(pair &__restrict p, ARGUMENTS) { p.first = 1; keep(&p.first); LOOP(p.length) }

// CHECK-LABEL: @promised_result(
// CHECK: .slow
void promised_result(ARGUMENTS) { size &length = fetch(); LOOP(length) }

// CHECK-LABEL: @result_before_call(
// CHECK-NOT: .slow
void result_before_call(ARGUMENTS) { size &length = fetch(); unknown(); LOOP(length) }

// CHECK-LABEL: @global_after_call(
// CHECK: .slow
void global_after_call(ARGUMENTS) { unknown(); LOOP(global) }

// CHECK-LABEL: @accessed(
// CHECK: .slow
void accessed(size *length, ARGUMENTS) { unknown(); *(double *)length = 1; LOOP(*length) }

// CHECK-LABEL: @accessed_before_release(
// CHECK-NOT: .slow
void accessed_before_release(size *length, ARGUMENTS) { *(double *)length = 1; __atomic_thread_fence(__ATOMIC_RELEASE); LOOP(*length) }

// CHECK-LABEL: @accessed_in_part(
// CHECK-NOT: .slow
void accessed_in_part(size *length, ARGUMENTS) { *(int *)length = 1; LOOP(*length) }
}
