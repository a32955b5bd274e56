; REQUIRES: z3, libllvm
; A guard tests one load for two that read the same length.
; RUN: rm -rf %t
; RUN: %opt -passes='symrange-version<certify=%t>' -disable-output %s
; RUN: %symrange verify --no-cache --strict --all %t | FileCheck %s
; CHECK: two loads of one place, with no write between

target datalayout = "e-i64:64-n8:16:32:64"

define i64 @twice(ptr noundef dereferenceable(8) %length, i32 noundef %count, i32 noundef %skip) {
entry:
  %n = zext i32 %count to i64
  %k = zext i32 %skip to i64
  br label %head
head:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %body, label %done
body:
  %first = load i64, ptr %length
  %fits = icmp ult i64 %i, %first
  br i1 %fits, label %ahead, label %trap
ahead:
  %j = add i64 %i, %k
  %second = load i64, ptr %length
  %fits.too = icmp ult i64 %j, %second
  br i1 %fits.too, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  br label %head
done:
  ret i64 %i
trap:
  call void @llvm.trap()
  unreachable
}
