; Each part of a compound condition is folded on its own.
; RUN: %opt -passes=symrange -S %s | FileCheck %s

; CHECK-LABEL: @first_part(
; CHECK: %both = and i1 true, %other
define void @first_part(i32 range(i32 0, 8) %x, i1 %other) {
  %small = icmp ult i32 %x, 8
  %both = and i1 %small, %other
  br i1 %both, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; The second part is folded given the first, and only there.
; CHECK-LABEL: @second_part(
; CHECK: %either = select i1 %over, i1 true, i1 false
; CHECK: ret i1 %far
define i1 @second_part(i32 %x, i32 %n) {
  %over = icmp uge i32 %x, %n
  %far = icmp ugt i32 %x, %n
  %either = select i1 %over, i1 true, i1 %far
  br i1 %either, label %fail, label %pass
pass:
  ret i1 %far
fail:
  call void @llvm.trap()
  unreachable
}

; Two parts that imply each other must not both go.
; CHECK-LABEL: @twins(
; CHECK: %both = and i1 %a, true
define void @twins(i32 %x, i32 %n) {
  %a = icmp ult i32 %x, %n
  %b = icmp ugt i32 %n, %x
  %both = and i1 %a, %b
  br i1 %both, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; An assume is not simplified by itself, but serves what follows.
; CHECK-LABEL: @assumed(
; CHECK: call void @llvm.assume(i1 %a)
; CHECK-NEXT: ret i1 true
define i1 @assumed(i32 %x, i32 %n) {
  %a = icmp ult i32 %x, %n
  call void @llvm.assume(i1 %a)
  %b = icmp ule i32 %x, %n
  ret i1 %b
}
