; A pointer that moves up without wrapping is tested for null only before its loop.
; RUN: %opt -S -passes=symrange-peel,simplifycfg %s | FileCheck %s
declare void @llvm.trap()
declare i64 @consume(ptr)

; CHECK-LABEL: @up(
; CHECK: icmp eq ptr %start, null
; CHECK-NOT: null
; CHECK-LABEL: @near_any_way(
; CHECK: icmp eq ptr %at, null
define void @up(ptr %start) {
entry:
  br label %loop
loop:
  %at = phi ptr [ %start, %entry ], [ %next, %body ]
  %none = icmp eq ptr %at, null
  br i1 %none, label %trap, label %body
body:
  %size = call i64 @consume(ptr %at)
  %next = getelementptr nuw i8, ptr %at, i64 %size
  %done = icmp eq i64 %size, 0
  br i1 %done, label %end, label %loop
end:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

define void @near_any_way(ptr %start) {
entry:
  br label %loop
loop:
  %at = phi ptr [ %start, %entry ], [ %next, %body ]
  %none = icmp eq ptr %at, null
  br i1 %none, label %trap, label %body
body:
  %size = call i64 @consume(ptr %at)
  %next = getelementptr i8, ptr %at, i64 %size
  %done = icmp eq i64 %size, 0
  br i1 %done, label %end, label %loop
end:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}
