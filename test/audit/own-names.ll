; An alarm never calls a function of the program's that is named like the C library's. The program
; is changed after it was instrumented, so that there is an alarm.
; DEFINE: %{break} = sed 's/and i32 %%x, 7/and i32 %%x, 15/'
; RUN: %opt -passes=symrange-audit -S %s | %{break} > %t.static.ll
; RUN: not --crash lli %t.static.ll 2>&1 | FileCheck %s
; CHECK: symrange: audit failed in low

; RUN: sed s/internal// %s | %opt -passes=symrange-audit -S | FileCheck %s --check-prefix=EXTERNAL
; EXTERNAL-LABEL: define i32 @low(
; EXTERNAL-NOT: call {{.*}}@dprintf
; EXTERNAL: call void @llvm.trap()

declare void @exit(i32)

define internal i32 @dprintf(i32 %file, ptr %format, ...) {
  call void @exit(i32 0)
  ret i32 0
}

define internal void @abort() {
  call void @exit(i32 0)
  ret void
}

define i32 @low(i32 noundef %x) {
  %low = and i32 %x, 7
  ret i32 %low
}

define i32 @main() {
  call i32 @low(i32 12)
  ret i32 0
}
