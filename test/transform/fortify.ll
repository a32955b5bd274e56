; Only the C library's own fortified functions become plain, and only its own plain ones.
; RUN: %opt -passes=symrange -pass-remarks-missed=symrange -S %s 2>%t | FileCheck %s
; RUN: FileCheck %s --check-prefix=SAID < %t
; SAID: it fits, but the program has its own 'memset'

declare i64 @__recv_chk(i32, ptr, i64, i64, i32)
declare ptr @__memset_chk(ptr, i32, i64, i64)
declare ptr @__memmove_chk(ptr, ptr, i32, i32)
declare ptr @__mempcpy_chk(ptr, ptr, i64, i64)
declare ptr @__strncpy_chk(ptr, ptr, i64, i64)
declare void @strncpy(i8)
declare i32 @personality(...)

; CHECK-LABEL: @invoked(
; CHECK: %got = invoke i64 @recv(i32 signext 3, ptr %to, i64 noundef %n, i32 signext 7)
; CHECK: ret i64 %got
define i64 @invoked(ptr %to, i64 %x) personality ptr @personality {
  %n = and i64 %x, 63
  %got = invoke i64 @__recv_chk(i32 signext 3, ptr %to, i64 noundef %n, i64 63, i32 signext 7)
      to label %done unwind label %pad
done:
  ret i64 %got
pad:
  %caught = landingpad { ptr, i32 } cleanup
  resume { ptr, i32 } %caught
}

define ptr @__memcpy_chk(ptr %to, ptr %from, i64 %n, i64 %size) {
  ret ptr %from
}

define ptr @memset(ptr %to, i32 %byte, i64 %n) {
  ret ptr null
}

; CHECK-LABEL: @strangers(
; CHECK-NEXT: @__memcpy_chk(
; CHECK-NEXT: @__memset_chk(
; CHECK-NEXT: @__memmove_chk(
; CHECK-NEXT: @__mempcpy_chk(
; CHECK-NEXT: @__strncpy_chk(
; CHECK-NEXT: @mempcpy(
define void @strangers(ptr %to, ptr %from) {
  call ptr @__memcpy_chk(ptr %to, ptr %from, i64 4, i64 8)
  call ptr @__memset_chk(ptr %to, i32 0, i64 4, i64 8)
  call ptr @__memmove_chk(ptr %to, ptr %from, i32 4, i32 8)
  call ptr @__mempcpy_chk(ptr %to, ptr %from, i64 4, i64 8) nobuiltin
  call ptr @__strncpy_chk(ptr %to, ptr %from, i64 4, i64 8)
  call ptr @__mempcpy_chk(ptr %to, ptr %from, i64 8, i64 8)
  ret void
}
