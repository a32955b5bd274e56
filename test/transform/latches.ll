; A loop that loses a check late is marked. Its hints count only while all its latches share them.
; REQUIRES: llvm-22
; RUN: %opt -passes='function(vectorizer-start-callbacks<O2>)' -S %s | FileCheck %s

; CHECK-NOT: call void @llvm.trap
; CHECK: br {{.*}}!llvm.loop [[HINTS:![0-9]+]]
; CHECK: [[HINTS]] = distinct !{[[HINTS]], [[OWN:![0-9]+]], [[MARK:![0-9]+]]}
; CHECK-DAG: [[OWN]] = !{!"llvm.loop.unroll.disable"}
; CHECK-DAG: [[MARK]] = !{!"symrange.eased"}
; CHECK-NOT: distinct
define void @two_latches(ptr %p) {
entry:
  br label %head
head:
  %x = load volatile i32, ptr %p
  %low = and i32 %x, 7
  %small = icmp ult i32 %low, 8
  br i1 %small, label %first, label %trap
first:
  %again = load volatile i1, ptr %p
  br i1 %again, label %head, label %second, !llvm.loop !0
second:
  %more = load volatile i1, ptr %p
  br i1 %more, label %head, label %done, !llvm.loop !0
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

!0 = distinct !{!0, !1}
!1 = !{!"llvm.loop.unroll.disable"}
