; samesign gives both orders.
; REQUIRES: llvm-22
; RUN: %opt -passes=symrange -S %s | FileCheck %s

; CHECK-LABEL: @samesign(
; CHECK-NOT: call void @llvm.trap
define void @samesign(i32 noundef %a, i32 noundef %b) {
  %g1 = icmp samesign ult i32 %a, %b
  br i1 %g1, label %given1, label %pass
given1:
  %ok = icmp slt i32 %a, %b
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @samesign_near(
; CHECK: call void @llvm.trap
define void @samesign_near(i32 noundef %a, i32 noundef %b) {
  %g1 = icmp ult i32 %a, %b
  br i1 %g1, label %given1, label %pass
given1:
  %ok = icmp slt i32 %a, %b
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

declare void @llvm.trap()
