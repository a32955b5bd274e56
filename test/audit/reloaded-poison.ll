; Two loads of one location are one value to the analysis. If that is poison, the audit must not
; branch on the second.
; RUN: %opt -passes=symrange-audit -S %s | FileCheck %s

@cell = internal global i32 3

; CHECK-LABEL: @twice(
; CHECK: %second = load i32, ptr @cell
; CHECK-NEXT: [[FROZEN:%.*]] = freeze i32 %second
; CHECK-NOT: %second
; CHECK: icmp ne i32 [[FROZEN]],
; CHECK-NOT: %second
define i32 @twice() {
  store i32 poison, ptr @cell
  %first = load i32, ptr @cell
  %second = load i32, ptr @cell
  %same = icmp eq i32 %first, %second
  ret i32 0
}
