; LLVM reads a loop's hints only if all its latches share them. Both copies must keep them so.
; RUN: %opt -S -passes=symrange-version %s | FileCheck %s

declare void @llvm.trap()
declare i1 @choose() nosync nounwind willreturn memory(inaccessiblemem: readwrite)

; CHECK:      {{^}}left:
; CHECK-NEXT: br {{.*}} !llvm.loop [[FAST:![0-9]+]]
; CHECK:      {{^}}right:
; CHECK-NEXT: br {{.*}} !llvm.loop [[FAST]]
; CHECK:      {{^(left|right)}}.slow:
; CHECK-NEXT: br {{.*}} !llvm.loop [[SLOW:![0-9]+]]
; CHECK:      {{^(left|right)}}.slow:
; CHECK-NEXT: br {{.*}} !llvm.loop [[SLOW]]
; CHECK:      [[FAST]] = distinct !{[[FAST]], [[HINT:![0-9]+]],
; CHECK:      [[HINT]] = !{!"llvm.loop.unroll.disable"}
; CHECK:      [[SLOW]] = distinct !{[[SLOW]], [[HINT]],
define void @two_latches(i64 noundef %n, i64 noundef %len) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %left ], [ %next, %right ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %body, label %done
body:
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %fork, label %trap
fork:
  %next = add i64 %i, 1
  %way = call i1 @choose()
  br i1 %way, label %left, label %right
left:
  br label %loop, !llvm.loop !0
right:
  br label %loop, !llvm.loop !0
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.unroll.disable"}
