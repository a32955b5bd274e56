; A check on a loop's phi stays only behind the edges that lack its fact.
; RUN: %opt -passes=symrange-peel -S %s | FileCheck %s
; RUN: %opt -passes='symrange-peel<no-version>' -S %s | FileCheck %s --check-prefix=OFF
; RUN: %opt -passes='symrange-peel<audit>' -S %s | FileCheck %s --check-prefix=OFF
; OFF-NOT: peeled

declare i1 @flip()
declare i64 @any()
declare void @effect(i64)
declare void @fail(i64) noreturn
declare void @__ubsan_handle_out_of_bounds(i64)
declare void @llvm.experimental.noalias.scope.decl(metadata)

; The new value is known to be good, so only the entry needs the check.
; CHECK-LABEL: @entry_only(
; CHECK: entry:
; CHECK-NEXT: br label %head.peeled
; CHECK: head:
; CHECK-NEXT: phi i64 [ %next, %latch ]{{$}}
; CHECK-NEXT: call void @effect(
; CHECK: br label %body, !llvm.loop
; CHECK: head.peeled:
; CHECK: call void @effect(
; CHECK: br i1 %ok.peeled, label %body, label %bad
define void @entry_only(i64 %start, i32 %narrow, i64 %n) {
entry:
  br label %head
head:
  %best = phi i64 [ %start, %entry ], [ %next, %latch ]
  call void @effect(i64 %best)
  %at = add i64 %best, 2
  %ok = icmp ult i64 %at, %n
  br i1 %ok, label %body, label %bad
body:
  %x = call i64 @any()
  %byte = and i64 %x, 255
  %end = add i64 %byte, 2
  %fits = icmp ult i64 %end, %n
  br i1 %fits, label %change, label %latch
change:
  br label %latch
latch:
  %next = phi i64 [ %best, %body ], [ %byte, %change ]
  %more = call i1 @flip()
  br i1 %more, label %head, label %done, !llvm.loop !4
bad:
  call void @fail(i64 %at)
  unreachable
done:
  ret void
}

; One too many, so the change needs the check too.
; CHECK-LABEL: @off_by_one(
; CHECK: change:
; CHECK-NEXT: br label %latch.peeled
; CHECK: latch.peeled:
; CHECK: br i1 %more.peeled, label %head.peeled, label %done
; CHECK: br i1 %ok.peeled, label %body, label %bad
define void @off_by_one(i64 %start, i64 %n) {
entry:
  br label %head
head:
  %best = phi i64 [ %start, %entry ], [ %next, %latch ]
  %ok = icmp ult i64 %best, %n
  br i1 %ok, label %body, label %bad
body:
  %x = call i64 @any()
  %fits = icmp ule i64 %x, %n
  br i1 %fits, label %change, label %latch
change:
  br label %latch
latch:
  %next = phi i64 [ %best, %body ], [ %x, %change ]
  %more = call i1 @flip()
  br i1 %more, label %head, label %done
bad:
  call void @fail(i64 %best)
  unreachable
done:
  ret void
}

; x < n, but x - 1 may wrap.
; CHECK-LABEL: @wraps(
; CHECK: change:
; CHECK-NEXT: br label %latch.peeled
define void @wraps(i64 %start, i64 %n) {
entry:
  br label %head
head:
  %best = phi i64 [ %start, %entry ], [ %next, %latch ]
  %at = add i64 %best, -1
  %ok = icmp ult i64 %at, %n
  br i1 %ok, label %body, label %bad
body:
  %x = call i64 @any()
  %fits = icmp ult i64 %x, %n
  br i1 %fits, label %change, label %latch
change:
  br label %latch
latch:
  %next = phi i64 [ %best, %body ], [ %x, %change ]
  %more = call i1 @flip()
  br i1 %more, label %head, label %done
bad:
  call void @fail(i64 %at)
  unreachable
done:
  ret void
}

; CHECK-LABEL: @length_changes(
; CHECK-NOT: peeled
; CHECK: br i1 %ok, label %body, label %bad
define void @length_changes(i64 %start) {
entry:
  br label %head
head:
  %best = phi i64 [ %start, %entry ], [ %best, %body ]
  %n = call i64 @any()
  %ok = icmp ult i64 %best, %n
  br i1 %ok, label %body, label %bad
body:
  br label %head
bad:
  call void @fail(i64 %best)
  unreachable
}

; CHECK-LABEL: @not_made_each_time(
; CHECK-NOT: peeled
; CHECK: br i1 %ok, label %body, label %bad
define void @not_made_each_time(i64 %start, i64 %n) {
entry:
  br label %head
head:
  %best = phi i64 [ %start, %entry ], [ %best, %body ]
  %now = call i1 @flip()
  br i1 %now, label %test, label %body
test:
  %ok = icmp ult i64 %best, %n
  br i1 %ok, label %body, label %bad
body:
  br label %head
bad:
  call void @fail(i64 %best)
  unreachable
}

; A handler that returns must report each time.
; CHECK-LABEL: @recovers(
; CHECK-NOT: peeled
; CHECK: br i1 %ok, label %body, label %bad
define void @recovers(i64 %start, i64 %n) {
entry:
  br label %head
head:
  %best = phi i64 [ %start, %entry ], [ %best, %body ]
  %ok = icmp ult i64 %best, %n
  br i1 %ok, label %body, label %bad
bad:
  call void @__ubsan_handle_out_of_bounds(i64 %best)
  br label %body
body:
  br label %head
}

; CHECK-LABEL: @opens_scope(
; CHECK-NOT: peeled
; CHECK: br i1 %ok, label %body, label %bad
define void @opens_scope(i64 %start, i64 %n) {
entry:
  br label %head
head:
  %best = phi i64 [ %start, %entry ], [ %best, %body ]
  call void @llvm.experimental.noalias.scope.decl(metadata !0)
  %ok = icmp ult i64 %best, %n
  br i1 %ok, label %body, label %bad
body:
  br label %head
bad:
  call void @fail(i64 %best)
  unreachable
}

!0 = !{!1}
!1 = distinct !{!1, !2}
!2 = distinct !{!2}
!3 = !{!"llvm.loop.unroll.disable"}
!4 = distinct !{!4, !3}
