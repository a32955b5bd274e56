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

declare void @keep(ptr)

; CHECK-LABEL: @noalias_kept_here(
; CHECK: loop.slow:
define void @noalias_kept_here(ptr noalias %p, i64 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %length = load i64, ptr %p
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

; CHECK-LABEL: @noalias_escaped(
; CHECK-NOT: .slow
define void @noalias_escaped(ptr noalias %p, i64 noundef %n) {
entry:
  call void @keep(ptr %p)
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %length = load i64, ptr %p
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

; CHECK-LABEL: @noalias_escaped_for_reading(
; CHECK: loop.slow:
define void @noalias_escaped_for_reading(ptr noalias readonly %p, i64 noundef %n) {
entry:
  call void @keep(ptr %p)
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %length = load i64, ptr %p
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

; CHECK-LABEL: @result_escaped(
; CHECK-NOT: .slow
define void @result_escaped(ptr noalias sret(i64) %p, i64 noundef %n) {
entry:
  call void @keep(ptr %p)
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %length = load i64, ptr %p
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

; CHECK-LABEL: @copy_escaped(
; CHECK-NOT: .slow
define void @copy_escaped(ptr byval(i64) %p, i64 noundef %n) {
entry:
  call void @keep(ptr %p)
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %length = load i64, ptr %p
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

; CHECK-LABEL: @acquires(
; CHECK-NOT: .slow
define void @acquires(ptr noalias %p, i64 noundef %n) {
entry:
  call void @keep(ptr %p)
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %body ]
  %length = load i64, ptr %p
  %fits = icmp ult i64 %i, %length
  br i1 %fits, label %body, label %trap
body:
  %turn = load atomic i64, ptr @length acquire, align 8
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}
