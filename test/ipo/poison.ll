; Poison and undef in arguments, results and memory.
; RUN: %opt -passes=symrange-ipo -S %s | FileCheck %s

declare void @fail() cold noreturn

@clean = internal global i32 0
@dirty = internal global i32 0

define void @write(i32 noundef %clean, i32 %maybe_poison) {
  %a = and i32 %clean, 7
  %b = add nuw i32 %a, 1
  store i32 %b, ptr @clean
  %c = and i32 %maybe_poison, 7
  store i32 %c, ptr @dirty
  ret void
}

; CHECK-LABEL: @frozen_load(
; CHECK-NOT: load i32, ptr @clean
; CHECK: load i32, ptr @dirty
; CHECK: call void @fail
define void @frozen_load() {
  %a = load i32, ptr @clean
  %x = freeze i32 %a
  %first = icmp ult i32 %x, 9
  br i1 %first, label %next, label %bad
next:
  %b = load i32, ptr @dirty
  %y = freeze i32 %b
  %second = icmp ult i32 %y, 9
  br i1 %second, label %good, label %bad
good:
  ret void
bad:
  call void @fail()
  unreachable
}

; CHECK-LABEL: @takes_undef(
; CHECK: call void @fail
define internal void @takes_undef(i32 %x) {
  %ok = icmp ult i32 %x, 9
  br i1 %ok, label %good, label %bad
good:
  ret void
bad:
  call void @fail()
  unreachable
}

define void @passes_undef() {
  call void @takes_undef(i32 1)
  call void @takes_undef(i32 undef)
  ret void
}

; The first load is poison where the second is not.
; CHECK-LABEL: @range_of_another_load(
; CHECK: call void @fail
define void @range_of_another_load(ptr %p) {
  %a = load i32, ptr %p, !range !{i32 0, i32 9}
  %b = load i32, ptr %p
  %ok = icmp ult i32 %b, 9
  br i1 %ok, label %good, label %bad
good:
  ret void
bad:
  call void @fail()
  unreachable
}

; Another copy of this function may be less refined.
define linkonce_odr i32 @inexact() {
  ret i32 1
}

; CHECK-LABEL: @calls_inexact(
; CHECK: call void @fail
define void @calls_inexact() {
  %x = call i32 @inexact()
  %ok = icmp ult i32 %x, 9
  br i1 %ok, label %good, label %bad
good:
  ret void
bad:
  call void @fail()
  unreachable
}

; CHECK-LABEL: @untouched(
; CHECK: call void @fail
define void @untouched() noinline optnone {
  %x = load i32, ptr @clean
  %ok = icmp ult i32 %x, 9
  br i1 %ok, label %good, label %bad
good:
  ret void
bad:
  call void @fail()
  unreachable
}
