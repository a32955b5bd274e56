; Each check would be redundant if its numbers were doubles, rounded to nearest.
; RUN: %opt -S -passes=symrange %s | FileCheck %s
; RUN: %opt -S -passes='%other_passes' %s | FileCheck %s
; RUN: %opt -disable-output -passes='default<O2>' %s

; 2051 is not a half, and rounds up to 2052.
; CHECK-LABEL: @half_rounds_up(
; CHECK: br i1 %fits,
define void @half_rounds_up(i32 %x) {
  %i = urem i32 %x, 2052
  %real = uitofp i32 %i to half
  %back = fptoui half %real to i32
  %fits = icmp ult i32 %back, 2052
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; The constant is the number just above 1.
; CHECK-LABEL: @finer_than_double(
; CHECK: br i1 %fits,
define void @finer_than_double(x86_fp80 %x) {
  %small = fcmp ole x86_fp80 %x, 0xK3FFF8000000000000001
  br i1 %small, label %test, label %ok
test:
  %fits = fcmp ole x86_fp80 %x, 0xK3FFF8000000000000000
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @other_formats(
; CHECK: br i1 %fits,
define void @other_formats(i32 %x, ppc_fp128 %pair) {
  %i = and i32 %x, 511
  %brain = uitofp i32 %i to bfloat
  %quad = fpext bfloat %brain to fp128
  %twice = fadd ppc_fp128 %pair, %pair
  %back = fptoui fp128 %quad to i32
  %fits = icmp ult i32 %back, 512
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @flushes_to_zero(
; CHECK: br i1 %fits,
define void @flushes_to_zero(float %x) "denormal-fp-math"="preserve-sign,ieee" {
  %normal = fcmp oge float %x, 0x3810000000000000
  br i1 %normal, label %test, label %ok
test:
  %half = fmul float %x, 0.5
  %fits = fcmp ogt float %half, 0.0
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}
