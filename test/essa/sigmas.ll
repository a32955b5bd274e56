; RUN: %opt -passes=symrange-essa -S %s | FileCheck %s
declare void @use(...)

; Colthurst's fragment: b is tested, a is refined backward, and c forward.
; CHECK-LABEL: @all_three(
; CHECK: then:
; CHECK-NEXT: %a.sigma = phi i32 [ %a, %entry ]
; CHECK-NEXT: %b.sigma = phi i32 [ %b, %entry ]
; CHECK-NEXT: %c.sigma = phi i32 [ %c, %entry ]
; CHECK-NEXT: call void (...) @use(i32 %a.sigma, i32 %b.sigma, i32 %c.sigma, i32 %other)
; CHECK: out:
; CHECK-NEXT: ret void
define void @all_three(i32 %a, i32 %other) {
entry:
  %b = add nsw i32 %a, 5
  %c = add nsw i32 %b, -10
  %dead = add i32 %b, 1
  %t = icmp sgt i32 %b, 10
  br i1 %t, label %then, label %out
then:
  call void (...) @use(i32 %a, i32 %b, i32 %c, i32 %other)
  br label %out
out:
  ret void
}

; CHECK-LABEL: @critical_edge(
; CHECK: [[EDGE:.*]]: ; preds = %entry
; CHECK-NEXT: %x.sigma = phi i32 [ %x, %entry ]
; CHECK: %r = phi i32 [ %x.sigma, %[[EDGE]] ], [ 0, %other ]
; CHECK-NEXT: add i32 %r, %x{{$}}
define i32 @critical_edge(i32 %x) {
entry:
  %t = icmp ult i32 %x, 10
  br i1 %t, label %merge, label %other
other:
  br label %merge
merge:
  %r = phi i32 [ %x, %entry ], [ 0, %other ]
  %s = add i32 %r, %x
  ret i32 %s
}

; CHECK-LABEL: @assumed(
; CHECK: call void (...) @use(i32 %x)
; CHECK-NEXT: call void @llvm.assume
; CHECK: %x.sigma = phi i32 [ %x, %entry ]
; CHECK-NEXT: call void (...) @use(i32 %x.sigma)
define void @assumed(i32 %x) {
entry:
  %t = icmp ult i32 %x, 10
  call void (...) @use(i32 %x)
  call void @llvm.assume(i1 %t)
  call void (...) @use(i32 %x)
  ret void
}

; A true `and` teaches both parts, and a sigma of a sigma follows the next test.
; CHECK-LABEL: @nested(
; CHECK: both:
; CHECK-DAG: [[X:%x.sigma.*]] = phi i32 [ %x, %entry ]
; CHECK-DAG: [[Y:%y.sigma.*]] = phi i32 [ %y, %entry ]
; CHECK: switch i32 [[X]]
; CHECK: [[CASE:%x.sigma.*]] = phi i32 [ [[X]], %both ], [ [[X]], %both ]
; CHECK: call void (...) @use(i32 [[CASE]], i32 [[Y]])
; CHECK: either:
; CHECK-NEXT: call void (...) @use(i32 %x, i32 %y)
define void @nested(i32 %x, i32 %y) {
entry:
  %p = icmp ult i32 %x, 10
  %q = icmp ult i32 %y, 10
  %t = select i1 %p, i1 %q, i1 false
  br i1 %t, label %both, label %either
both:
  switch i32 %x, label %out [ i32 1, label %small
                              i32 2, label %small ]
small:
  call void (...) @use(i32 %x, i32 %y)
  ret void
either:
  call void (...) @use(i32 %x, i32 %y)
  br label %out
out:
  ret void
}
