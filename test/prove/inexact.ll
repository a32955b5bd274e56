; A division that is allowed an error may round a quotient below 1 up to 1.
; RUN: %opt -S -passes=symrange %s | FileCheck %s

; CHECK-LABEL: @exact(
; CHECK: ret i1 true
define i1 @exact(float noundef %x) {
  %low = fcmp oge float %x, 0.0
  call void @llvm.assume(i1 %low)
  %high = fcmp olt float %x, 3.0
  call void @llvm.assume(i1 %high)
  %share = fdiv float %x, 3.0
  %below = fcmp olt float %share, 1.0
  ret i1 %below
}

; CHECK-LABEL: @near_inexact(
; CHECK: ret i1 %below
define i1 @near_inexact(float noundef %x) {
  %low = fcmp oge float %x, 0.0
  call void @llvm.assume(i1 %low)
  %high = fcmp olt float %x, 3.0
  call void @llvm.assume(i1 %high)
  %share = fdiv float %x, 3.0, !fpmath !0
  %below = fcmp olt float %share, 1.0
  ret i1 %below
}

!0 = !{float 2.5}
