; A guard repeats a product of the loop's only on a target that can multiply.
; RUN: %opt -S -passes=symrange-version -mtriple=x86_64-linux-gnu %s | FileCheck %s --check-prefix=WIDE
; RUN: %opt -S -passes=symrange-version -mtriple=msp430 %s | FileCheck %s --check-prefix=NARROW

; WIDE: mul i32
; WIDE: !symrange.guard
; NARROW-NOT: mul
; NARROW: {{^}}body:
define void @count(i4 %small) {
entry:
  %n = zext i4 %small to i32
  %end = sext i32 %n to i64
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %wide = sext i32 %i to i64
  %more = icmp ne i64 %wide, %end
  br i1 %more, label %body, label %done
body:
  %limit = mul i32 %n, 6
  %ok = icmp ne i32 %limit, %i
  br i1 %ok, label %latch, label %fail
latch:
  %next = add i32 %i, 1
  br label %loop
fail:
  call void @llvm.trap()
  unreachable
done:
  ret void
}
