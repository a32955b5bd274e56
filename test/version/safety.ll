; What a guard may assume, and what it must not.
; RUN: %opt -S -passes=symrange-version %s | FileCheck %s

declare void @llvm.trap()
declare void @use(i64) nosync memory(inaccessiblemem: readwrite)
declare i64 @may_throw()
declare i32 @personality(...)

; The guard tests frozen inputs, and the loop goes on with the same values.
; CHECK-LABEL: @frozen(
; CHECK-DAG: [[N:%[0-9]+]] = freeze i64 %n
; CHECK-DAG: [[LEN:%[0-9]+]] = freeze i64 %len
; CHECK:     br i1 %guard
; CHECK:     icmp ult i64 %i, [[N]]
; CHECK-NOT: label %trap
; CHECK:     loop.slow:
; CHECK:     icmp ult i64 %i.slow, %len
define void @frozen(i64 %n, i64 %len) {
entry:
  call void @use(i64 0)
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %more = icmp ult i64 %i, %n
  br i1 %more, label %body, label %done
body:
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  br label %loop
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; The invoke's block dominates the loop, but its result does not: there is no guard to use it.
; CHECK-LABEL: @result_of_invoke(
; CHECK-NOT: .slow
define void @result_of_invoke(i64 noundef %n) personality ptr @personality {
entry:
  %got = invoke i64 @may_throw() to label %returned unwind label %caught
returned:
  br label %loop
caught:
  landingpad { ptr, i32 } cleanup
  br label %loop
loop:
  %i = phi i64 [ 0, %returned ], [ 0, %caught ], [ %next, %latch ]
  %len = phi i64 [ %got, %returned ], [ 100, %caught ], [ %len, %latch ]
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; CHECK-LABEL: @straight_from_invoke(
; CHECK: br i1 %guard
define void @straight_from_invoke(i64 noundef %n) personality ptr @personality {
entry:
  %len = invoke i64 @may_throw() to label %loop unwind label %caught
caught:
  landingpad { ptr, i32 } cleanup
  ret void
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; The call may not return, and the pointer may be bad in that case: the load stays behind it.
; CHECK-LABEL: @load_behind_call(
; CHECK-NOT: .slow
define void @load_behind_call(ptr %length, i64 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  call void @use(i64 %i)
  %len = load i64, ptr %length
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; CHECK-LABEL: @safe_load_behind_call(
; CHECK: load i64, ptr %length
; CHECK: br i1 %guard
define void @safe_load_behind_call(ptr align 8 dereferenceable(8) %length, i64 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  call void @use(i64 %i)
  %len = load i64, ptr %length, align 8
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; Only a settled check sees the freeze, so a poison input may as well be large enough.
; CHECK-LABEL: @private_freeze(
; CHECK: br i1 %guard
define void @private_freeze(i64 %len, i64 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %sum = add nuw i64 %len, %i
  %room = freeze i64 %sum
  %ok = icmp ugt i64 %room, %n
  br i1 %ok, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; CHECK-LABEL: @observed_freeze(
; CHECK-NOT: .slow
define void @observed_freeze(i64 %len, i64 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %sum = add nuw i64 %len, %i
  %room = freeze i64 %sum
  %ok = icmp ugt i64 %room, %n
  br i1 %ok, label %latch, label %trap
latch:
  call void @use(i64 %room)
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; Or small enough.
; CHECK-LABEL: @small_freeze(
; CHECK: br i1 %guard
define void @small_freeze(i64 %start, i64 noundef %n, i64 noundef %len) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %sum = add nuw i64 %start, %i
  %at = freeze i64 %sum
  %ok = icmp ult i64 %at, %len
  br i1 %ok, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; But not both.
; CHECK-LABEL: @torn_freeze(
; CHECK-NOT: .slow
define void @torn_freeze(i64 %start, i64 noundef %n, i64 noundef %len) {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %sum = add nuw i64 %start, %i
  %at = freeze i64 %sum
  %ok = icmp ult i64 %at, %len
  br i1 %ok, label %second, label %trap
second:
  %above = icmp ugt i64 %at, %n
  br i1 %above, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; After the loop, a variable must not be described by the fast copy alone.
; CHECK-LABEL: @debug_record(
; CHECK: {{^}}done:
; CHECK-NEXT: #dbg_value(i64 poison
define void @debug_record(i64 noundef %n, i64 noundef %len) !dbg !3 {
entry:
  br label %loop
loop:
  %i = phi i64 [ 0, %entry ], [ %next, %latch ]
  %ok = icmp ult i64 %i, %len
  br i1 %ok, label %latch, label %trap
latch:
  %next = add i64 %i, 1
  %more = icmp ult i64 %next, %n
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
    #dbg_value(i64 %next, !4, !DIExpression(), !DILocation(line: 1, scope: !3))
  ret void
}

!llvm.dbg.cu = !{!0}
!llvm.module.flags = !{!2}
!0 = distinct !DICompileUnit(language: DW_LANG_C11, file: !1, emissionKind: FullDebug)
!1 = !DIFile(filename: "a.c", directory: "")
!2 = !{i32 2, !"Debug Info Version", i32 3}
!3 = distinct !DISubprogram(name: "debug_record", file: !1, type: !DISubroutineType(types: !{}), spFlags: DISPFlagDefinition, unit: !0)
!4 = !DILocalVariable(name: "i", scope: !3, type: !DIBasicType(name: "long", size: 64, encoding: DW_ATE_signed))
