; With a profile, a loop that seldom goes round cannot pay for its guard.
; RUN: %opt -S -passes=symrange-version %s | FileCheck %s

declare void @llvm.trap()

; CHECK-LABEL: @long(
; CHECK: br i1 %guard
define void @long(i64 noundef %n, i64 noundef %from, i64 noundef %len) !prof !0 {
entry:
  br label %loop
loop:
  %i = phi i64 [ %from, %entry ], [ %next, %latch ]
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done, !prof !1
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; CHECK-LABEL: @short(
; CHECK-NOT: %guard
define void @short(i64 noundef %n, i64 noundef %from, i64 noundef %len) !prof !0 {
entry:
  br label %loop
loop:
  %i = phi i64 [ %from, %entry ], [ %next, %latch ]
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done, !prof !2
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

!0 = !{!"function_entry_count", i64 1000}
!1 = !{!"branch_weights", i32 100000, i32 1000}
!2 = !{!"branch_weights", i32 10, i32 1000}
