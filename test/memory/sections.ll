; A variable in a named section can be written through the section's bounds.
; RUN: %opt -passes=symrange-ipo -S %s | FileCheck %s

declare void @fail() cold noreturn

@plain = internal global i32 0
@by_pragma = internal global i32 0 #0

; CHECK-LABEL: @reads_plain(
; CHECK-NOT: br i1 %ok
define void @reads_plain() {
  %value = load i32, ptr @plain
  %ok = icmp ult i32 %value, 10
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @fail()
  unreachable
}

; CHECK-LABEL: @reads_section(
; CHECK: br i1 %ok
define void @reads_section() {
  %value = load i32, ptr @by_pragma
  %ok = icmp ult i32 %value, 10
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @fail()
  unreachable
}

attributes #0 = { "bss-section"="settings" }
