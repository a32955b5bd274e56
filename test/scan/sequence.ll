; A scan may start from a value of an earlier loop, which has two definitions once that is copied.
; RUN: %opt -S -passes=symrange-version %s | FileCheck %s
; CHECK-DAG: {{^}}first.slow:
; CHECK-DAG: {{^}}second.slow:
target triple = "x86_64-unknown-linux-gnu"
declare void @llvm.trap()

define i32 @two(ptr %rows, ptr %a, i64 %n, i64 %m, i1 %both) {
entry:
  br label %first
first:
  %i = phi i64 [ 0, %entry ], [ %i.next, %first.latch ]
  %t = phi i32 [ 0, %entry ], [ %t.next, %first.latch ]
  %slot = getelementptr ptr, ptr %rows, i64 %i
  %row = load ptr, ptr %slot
  %p = getelementptr i32, ptr %a, i64 %i
  %x = load i32, ptr %p
  %tp = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %t, i32 %x)
  %t.over = extractvalue { i32, i1 } %tp, 1
  br i1 %t.over, label %fail, label %first.latch
first.latch:
  %t.next = extractvalue { i32, i1 } %tp, 0
  %i.next = add nuw i64 %i, 1
  %more = icmp ult i64 %i.next, %n
  br i1 %more, label %first, label %between
between:
  br i1 %both, label %second, label %early
early:
  ret i32 %t.next
second:
  %j = phi i64 [ 0, %between ], [ %j.next, %second.latch ]
  %s = phi i32 [ %t.next, %between ], [ %s.next, %second.latch ]
  %q = getelementptr i32, ptr %row, i64 %j
  %y = load i32, ptr %q
  %sp = call { i32, i1 } @llvm.sadd.with.overflow.i32(i32 %s, i32 %y)
  %s.over = extractvalue { i32, i1 } %sp, 1
  br i1 %s.over, label %fail, label %second.latch
second.latch:
  %s.next = extractvalue { i32, i1 } %sp, 0
  %j.next = add nuw i64 %j, 1
  %again = icmp ult i64 %j.next, %m
  br i1 %again, label %second, label %done
done:
  ret i32 %s.next
fail:
  call void @llvm.trap()
  unreachable
}
