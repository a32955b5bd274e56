; Searches of the C library and shifted range tests, where a value wraps, is poison or is zero.
; RUN: %opt -S -passes=symrange %s | FileCheck %s

target triple = "x86_64-unknown-linux-gnu"

declare ptr @memchr(ptr, i32, i64)
declare ptr @memrchr(ptr, i32, i64)
declare i64 @strnlen(ptr, i64)

; A search from the end stays inside its bytes too.
; CHECK-LABEL: @backward(
; CHECK: ret i1 true
define i1 @backward(ptr noundef %p, i64 noundef %n) {
  %at = call ptr @memrchr(ptr %p, i32 44, i64 %n)
  %some = icmp ne ptr %at, null
  call void @llvm.assume(i1 %some)
  %from = ptrtoint ptr %p to i64
  %to = ptrtoint ptr %at to i64
  %offset = sub i64 %to, %from
  %ok = icmp ult i64 %offset, %n
  ret i1 %ok
}

; It may find the first byte.
; CHECK-LABEL: @near_backward(
; CHECK: ret i1 %ok
define i1 @near_backward(ptr noundef %p, i64 noundef %n) {
  %at = call ptr @memrchr(ptr %p, i32 44, i64 %n)
  %some = icmp ne ptr %at, null
  call void @llvm.assume(i1 %some)
  %from = ptrtoint ptr %p to i64
  %to = ptrtoint ptr %at to i64
  %offset = sub i64 %to, %from
  %ok = icmp ugt i64 %offset, 0
  ret i1 %ok
}

; With n = 0, the length n - 1 wraps.
; CHECK-LABEL: @near_wrapped_length(
; CHECK: ret i1 %ok
define i1 @near_wrapped_length(ptr noundef %p, i64 noundef %n) {
  %less = add i64 %n, -1
  %at = call ptr @memchr(ptr %p, i32 44, i64 %less)
  %some = icmp ne ptr %at, null
  call void @llvm.assume(i1 %some)
  %from = ptrtoint ptr %p to i64
  %to = ptrtoint ptr %at to i64
  %offset = sub i64 %to, %from
  %ok = icmp ult i64 %offset, %n
  ret i1 %ok
}

; A flag on a length that may be poison is not relied on.
; CHECK-LABEL: @near_poison_length(
; CHECK: ret i1 %ok
define i1 @near_poison_length(ptr noundef %p, i64 noundef %n) {
  %less = sub nuw i64 %n, 1
  %length = call i64 @strnlen(ptr %p, i64 %less)
  %ok = icmp ult i64 %length, %n
  ret i1 %ok
}

; A search of no bytes gives 0.
; CHECK-LABEL: @near_no_bytes(
; CHECK: ret i1 %ok
define i1 @near_no_bytes(ptr noundef %p, i64 noundef %n) {
  %length = call i64 @strnlen(ptr %p, i64 %n)
  %ok = icmp ult i64 %length, %n
  ret i1 %ok
}

; x is 250 to 255 or 0 to 3, so x + 8 wraps to 2 to 11.
; CHECK-LABEL: @shifted_test(
; CHECK: ret i1 true
define i1 @shifted_test(i8 noundef %x) {
  %shifted = add i8 %x, -250
  %inside = icmp ult i8 %shifted, 10
  %arm = add i8 %x, 8
  %value = select i1 %inside, i8 %arm, i8 0
  %ok = icmp ult i8 %value, 12
  ret i1 %ok
}

; x + 5 is 255 for x = 250.
; CHECK-LABEL: @near_shifted_test(
; CHECK: ret i1 %ok
define i1 @near_shifted_test(i8 noundef %x) {
  %shifted = add i8 %x, -250
  %inside = icmp ult i8 %shifted, 10
  %arm = add i8 %x, 5
  %value = select i1 %inside, i8 %arm, i8 0
  %ok = icmp ult i8 %value, 12
  ret i1 %ok
}
