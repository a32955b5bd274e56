; With %n = 255 the byte wraps and never ends the loop, so the guard must hand over to the checked copy.
; RUN: %opt -passes=symrange-version -S %s -o %t.ll
; RUN: FileCheck %s < %t.ll
; RUN: lli %t.ll
; CHECK: !symrange.slow

@marks = global <{ [400 x i8], i8 }> <{ [400 x i8] zeroinitializer, i8 1 }>

declare void @exit(i32) noreturn

define void @scan(ptr noundef %p, i8 noundef %n, i64 noundef %length, i64 noundef %other) {
entry:
  br label %head
head:
  %i = phi i8 [0, %entry], [%i.next, %latch]
  %j = phi i64 [0, %entry], [%j.next, %latch]
  %ok = icmp ult i64 %j, %length
  br i1 %ok, label %second, label %fail
second:
  %also = icmp ult i64 %j, %other
  br i1 %also, label %body, label %fail
body:
  %at = getelementptr i8, ptr %p, i64 %j
  %mark = load i8, ptr %at
  %found = icmp ne i8 %mark, 0
  br i1 %found, label %out, label %latch
latch:
  %i.next = add i8 %i, 1
  %j.next = add i64 %j, 1
  %more = icmp ule i8 %i.next, %n
  br i1 %more, label %head, label %out
out:
  ret void
fail:
  call void @exit(i32 0)
  unreachable
}

define i32 @main() {
  call void @scan(ptr @marks, i8 255, i64 300, i64 350)
  ret i32 1
}
