; REQUIRES: libllvm
; RUN: %programs/symrange-example %s | FileCheck %s
; RUN: not %programs/symrange-example %t.missing 2>&1 | FileCheck %s --check-prefix=MISSING
; MISSING: .missing: No such file

; The library exports the API and nothing else.
; RUN: llvm-nm -D --defined-only -j %programs/../../lib/libsymrange.so | sort > %t.exported
; RUN: grep '^SR_API' %S/../../include/symrange/symrange.h | grep -o 'sr_[a-z_]*(' | tr -d '(' | sort | diff - %t.exported

define void @count(i32 noundef %n, <2 x i32> %v) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %body ]
; CHECK: %more = icmp ne i32 %i, %n
; CHECK-NEXT: left: any; unsigned [0 : %n]
; CHECK-NEXT: right: any
; CHECK-NEXT: order: <=
  %more = icmp ne i32 %i, %n
  br i1 %more, label %body, label %out
body:
; CHECK: %safe = icmp ult i32 %i, %n
; CHECK-NEXT: left: any; unsigned [0 : %n - 1]
; CHECK: order: <{{$}}
  %safe = icmp ult i32 %i, %n
  %next = add i32 %i, 1
  br label %loop
out:
; CHECK: %lanes = icmp
; CHECK-NEXT: type is not modelled
  %lanes = icmp eq <2 x i32> %v, zeroinitializer
  ret void
}
