; A count that leaves a loop through a merge of its exits, while a pointer steps down.
; RUN: %opt -passes=symrange -S %s | FileCheck %s
; RUN: sed 's/icmp ugt/icmp uge/' %s | %opt -passes=symrange -S | FileCheck %s --check-prefix=NEAR
; CHECK-LABEL: @trailing_zeros(
; CHECK-NOT: call void @fail
; NEAR: call void @fail

declare void @fail() noreturn

define void @trailing_zeros(ptr noundef %first, i64 noundef range(i64 1, 1152921504606846976) %n) {
entry:
  %bytes = shl nuw nsw i64 %n, 3
  %end = getelementptr inbounds nuw i8, ptr %first, i64 %bytes
  %rest = add nsw i64 %bytes, -8
  %steps = lshr exact i64 %rest, 3
  %all = add nuw nsw i64 %steps, 1
  br label %head
head:
  %count = phi i64 [ %more, %latch ], [ 0, %entry ]
  %past = phi ptr [ %at, %latch ], [ %end, %entry ]
  %at = getelementptr inbounds i8, ptr %past, i64 -8
  %limb = load i64, ptr %at
  %is_zero = icmp eq i64 %limb, 0
  br i1 %is_zero, label %latch, label %after
latch:
  %more = add nuw nsw i64 %count, 1
  %is_first = icmp eq ptr %first, %at
  br i1 %is_first, label %after, label %head
after:
  %zeros = phi i64 [ %all, %latch ], [ %count, %head ]
  %too_many = icmp ugt i64 %zeros, %n
  br i1 %too_many, label %bad, label %done
bad:
  call void @fail()
  unreachable
done:
  ret void
}
