; Each check would be redundant on a little-endian target with 64-bit pointers.
; RUN: %opt -S -passes=symrange %s | FileCheck %s
; RUN: %opt -S -passes='%other_passes' %s | FileCheck %s
; RUN: %opt -disable-output -passes='default<O2>' %s

target datalayout = "E-m:e-p:32:32-Fn32-i64:64-n32"

@table = internal constant [2 x i32] [i32 u0x7f000001, i32 u0x7f000002]

; CHECK-LABEL: @first_byte_of_table(
; CHECK: br i1 %fits,
define void @first_byte_of_table(i32 %x) {
  %i = and i32 %x, 1
  %slot = getelementptr inbounds [2 x i32], ptr @table, i32 0, i32 %i
  %byte = load i8, ptr %slot
  %limit = trunc i32 %x to i8
  %room = or i8 %limit, 4
  %fits = icmp ult i8 %byte, %room
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @first_byte_of_store(
; CHECK: br i1 %fits,
define void @first_byte_of_store(ptr %p, i32 %x) {
  %word = shl i32 %x, 8
  store i32 %word, ptr %p
  %byte = load i8, ptr %p
  %fits = icmp eq i8 %byte, 0
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @offset_wraps(
; CHECK: br i1 %fits,
define void @offset_wraps(ptr %p, i1 %far) {
  %i = select i1 %far, i32 1073741824, i32 1
  %q = getelementptr i32, ptr %p, i32 %i
  %fits = icmp ne ptr %q, %p
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @difference_is_not_extended(
; CHECK: br i1 %fits,
define void @difference_is_not_extended(ptr %p) {
  %q = getelementptr i8, ptr %p, i32 16
  %from = ptrtoint ptr %p to i64
  %to = ptrtoint ptr %q to i64
  %distance = sub i64 %to, %from
  %fits = icmp eq i64 %distance, 16
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}
