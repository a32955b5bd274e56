; A call that may wait for another thread can change a length that it does not write itself.
; RUN: %opt -passes=symrange-version -S %s | FileCheck %s

@length = global i64 0
declare void @llvm.trap()
declare void @take_turns() nounwind willreturn memory(inaccessiblemem: readwrite)
declare void @count() nosync nounwind willreturn memory(inaccessiblemem: readwrite)

; CHECK-LABEL: @waits(
; CHECK-NOT: .slow
define void @waits(i64 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %length = load i64, ptr @length
  %fits = icmp ult i64 %i, %length
  br i1 %fits, label %body, label %trap
body:
  call void @take_turns()
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; CHECK-LABEL: @does_not_wait(
; CHECK: loop.slow:
define void @does_not_wait(i64 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %length = load i64, ptr @length
  %fits = icmp ult i64 %i, %length
  br i1 %fits, label %body, label %trap
body:
  call void @count()
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}
