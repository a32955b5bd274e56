; A range says nothing of poison, so these values raise no alarm, however the code is optimised.
; RUN: %opt -passes=symrange-audit -S %s -o %t.ll
; RUN: FileCheck %s < %t.ll
; RUN: lli %t.ll
; RUN: opt -O2 %t.ll | lli

; CHECK-LABEL: define i8 @wrapped(
; CHECK: %sum = add i8 %x, 100
; CHECK: call void @abort()
define i8 @wrapped(i8 noundef range(i8 0, 101) %x, i1 noundef %c) {
entry:
  %sum = add nsw i8 %x, 100
  br i1 %c, label %other, label %merge
other:
  br label %merge
merge:
  %merged = phi i8 [ %sum, %entry ], [ 100, %other ]
  %half = sdiv i8 %merged, 2
  ret i8 %half
}

; CHECK-LABEL: define i8 @outside(
; CHECK: %muted = alloca i1
; CHECK: call void @abort()
define i8 @outside(i8 range(i8 0, 10) %x, ptr %p) {
  %y = load i8, ptr %p, !range !{i8 0, i8 10}
  %sum = add i8 %x, %y
  ret i8 %sum
}

; CHECK-LABEL: define i32 @undefined(
; CHECK: call void @abort()
define i32 @undefined(i32 %x, i32 noundef %amount, float noundef %real) {
  %set = or i32 undef, 256
  %low = and i32 %x, 15
  %shifted = lshr i32 %low, %amount
  %size = call float @llvm.fabs.f32(float %real)
  %whole = fptosi float %size to i32
  %count = call i32 @llvm.ctlz.i32(i32 %low, i1 true)
  ret i32 %count
}

; Nothing can go between these calls and what follows them.
; CHECK-LABEL: define i8 @tail(
; CHECK: musttail call
; CHECK-NEXT: ret i8
define i8 @tail(i8 %x, ptr %p) {
  %r = musttail call range(i8 0, 20) i8 @outside(i8 %x, ptr %p)
  ret i8 %r
}

; CHECK-LABEL: define i8 @invoked(
; CHECK: freeze i8 %r
define i8 @invoked(i1 %c, ptr %p) personality ptr @main {
entry:
  br i1 %c, label %call, label %merge
call:
  %r = invoke range(i8 0, 20) i8 @outside(i8 1, ptr %p) to label %merge unwind label %pad
merge:
  %merged = phi i8 [ %r, %call ], [ 3, %entry ]
  ret i8 %merged
pad:
  %exception = landingpad { ptr, i32 } cleanup
  ret i8 0
}

define i32 @main() {
  %p = alloca i8
  store i8 77, ptr %p
  call i8 @wrapped(i8 100, i1 false)
  call i8 @outside(i8 50, ptr %p)
  call i8 @outside(i8 poison, ptr %p)
  call i32 @undefined(i32 poison, i32 40, float 0x4415AF1D80000000)
  call i32 @undefined(i32 0, i32 0, float 0x7FF8000000000000)
  ret i32 0
}
