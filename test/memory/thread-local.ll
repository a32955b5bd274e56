; A relation between a thread_local and a shared static does not hold in a thread that did not store.
; RUN: %clang -O2 -fpass-plugin=%plugin -w %s -o %t && %t
; RUN: %opt -passes=symrange-ipo -S %s | FileCheck %s --check-prefix=KEPT
; RUN: sed s/thread_local.global/global/ %s | %opt -passes=symrange-ipo -S \
; RUN:   | FileCheck %s --check-prefix=SHARED
; RUN: sed -e s/thread_local.global/global/ -e "/^@len/s/global/thread_local global/" %s \
; RUN:   | %opt -passes=symrange-ipo -S | FileCheck %s --check-prefix=KEPT

; KEPT: br i1 %ok
; SHARED-LABEL: define void @test(
; SHARED-NOT: br i1 %ok

@pos = internal thread_local global i64 0
@len = internal global i64 0
declare i32 @pthread_create(ptr, ptr, ptr, ptr)
declare i32 @pthread_join(i64, ptr)
declare void @exit(i32) noreturn

define void @reset(i64 noundef %n) noinline {
  store i64 %n, ptr @len
  store i64 %n, ptr @pos
  ret void
}

define ptr @shrink(ptr %unused) {
  call void @reset(i64 1)
  ret ptr null
}

define void @test() noinline {
  %pos = load i64, ptr @pos, !noundef !{}
  %len = load i64, ptr @len, !noundef !{}
  %ok = icmp ule i64 %pos, %len
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @exit(i32 0)
  unreachable
}

define i32 @main() {
  %thread = alloca i64
  call void @reset(i64 100)
  call i32 @pthread_create(ptr %thread, ptr null, ptr @shrink, ptr null)
  %id = load i64, ptr %thread
  call i32 @pthread_join(i64 %id, ptr null)
  call void @test() ; must fail: pos is 100 here, and len is 1
  ret i32 1
}
