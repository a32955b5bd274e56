; A check of alignment tests the base, if every step from there keeps the low bits.
; RUN: %opt -S -passes=symrange-align %s | FileCheck %s
declare void @llvm.trap()

; CHECK-LABEL: @element(
; CHECK: ptrtoint ptr %p to i64
; CHECK-NEXT: and i64
define void @element(ptr %p, ptr %o, i64 %i, i1 %c) {
entry:
  %q = getelementptr [4 x i64], ptr %p, i64 %i, i64 3
  %bits = ptrtoint ptr %q to i64
  %low = and i64 %bits, 7
  %ok = icmp eq i64 %low, 0
  br i1 %ok, label %next, label %trap
next:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @near_element(
; CHECK: ptrtoint ptr %q to i64
; CHECK-NEXT: and i64
define void @near_element(ptr %p, ptr %o, i64 %i, i1 %c) {
entry:
  %q = getelementptr i32, ptr %p, i64 %i
  %bits = ptrtoint ptr %q to i64
  %low = and i64 %bits, 7
  %ok = icmp eq i64 %low, 0
  br i1 %ok, label %next, label %trap
next:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @near_field(
; CHECK: ptrtoint ptr %q to i64
; CHECK-NEXT: and i64
define void @near_field(ptr %p, ptr %o, i64 %i, i1 %c) {
entry:
  %q = getelementptr {i32, i32}, ptr %p, i64 %i, i32 1
  %bits = ptrtoint ptr %q to i64
  %low = and i64 %bits, 7
  %ok = icmp eq i64 %low, 0
  br i1 %ok, label %next, label %trap
next:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @scaled(
; CHECK: ptrtoint ptr %p to i64
; CHECK-NEXT: and i64
define void @scaled(ptr %p, ptr %o, i64 %i, i1 %c) {
entry:
  %k = shl i64 %i, 1
  %l = add i64 %k, -2
  %q = getelementptr i32, ptr %p, i64 %l
  %bits = ptrtoint ptr %q to i64
  %low = and i64 %bits, 7
  %ok = icmp eq i64 %low, 0
  br i1 %ok, label %next, label %trap
next:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @near_scaled(
; CHECK: ptrtoint ptr %q to i64
; CHECK-NEXT: and i64
define void @near_scaled(ptr %p, ptr %o, i64 %i, i1 %c) {
entry:
  %k = shl i64 %i, 1
  %l = add i64 %k, -1
  %q = getelementptr i32, ptr %p, i64 %l
  %bits = ptrtoint ptr %q to i64
  %low = and i64 %bits, 7
  %ok = icmp eq i64 %low, 0
  br i1 %ok, label %next, label %trap
next:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @near_mask(
; CHECK: ptrtoint ptr %q to i64
; CHECK-NEXT: and i64
define void @near_mask(ptr %p, ptr %o, i64 %i, i1 %c) {
entry:
  %q = getelementptr i8, ptr %p, i64 4
  %bits = ptrtoint ptr %q to i64
  %low = and i64 %bits, 8
  %ok = icmp eq i64 %low, 0
  br i1 %ok, label %next, label %trap
next:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @walk(
; CHECK: ptrtoint ptr %p to i64
; CHECK-NEXT: and i64
define void @walk(ptr %p, ptr %o, i64 %i, i1 %c) {
entry:
  br label %loop
loop:
  %q = phi ptr [ %p, %entry ], [ %after, %next ]
  %after = getelementptr i8, ptr %q, i64 -16
  %bits = ptrtoint ptr %q to i64
  %low = and i64 %bits, 7
  %ok = icmp eq i64 %low, 0
  br i1 %ok, label %next, label %trap
next:
  br i1 %c, label %loop, label %done
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @near_walk(
; CHECK: ptrtoint ptr %q to i64
; CHECK-NEXT: and i64
define void @near_walk(ptr %p, ptr %o, i64 %i, i1 %c) {
entry:
  br label %loop
loop:
  %q = phi ptr [ %p, %entry ], [ %after, %next ]
  %after = getelementptr i8, ptr %q, i64 12
  %bits = ptrtoint ptr %q to i64
  %low = and i64 %bits, 7
  %ok = icmp eq i64 %low, 0
  br i1 %ok, label %next, label %trap
next:
  br i1 %c, label %loop, label %done
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @near_jump(
; CHECK: ptrtoint ptr %q to i64
; CHECK-NEXT: and i64
define void @near_jump(ptr %p, ptr %o, i64 %i, i1 %c) {
entry:
  br label %loop
loop:
  %q = phi ptr [ %p, %entry ], [ %after, %next ]
  %after = getelementptr i8, ptr %o, i64 8
  %bits = ptrtoint ptr %q to i64
  %low = and i64 %bits, 7
  %ok = icmp eq i64 %low, 0
  br i1 %ok, label %next, label %trap
next:
  br i1 %c, label %loop, label %done
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @walk_from_merge(
; CHECK: ptrtoint ptr %start to i64
; CHECK-NEXT: and i64
define void @walk_from_merge(ptr %p, ptr %o, i64 %i, i1 %c) {
entry:
  br i1 %c, label %side, label %join
side:
  br label %join
join:
  %start = phi ptr [ %p, %entry ], [ %o, %side ]
  br label %loop
loop:
  %q = phi ptr [ %start, %join ], [ %after, %next ]
  %after = getelementptr i64, ptr %q, i64 %i
  %bits = ptrtoint ptr %q to i64
  %low = and i64 %bits, 7
  %ok = icmp eq i64 %low, 0
  br i1 %ok, label %next, label %trap
next:
  br i1 %c, label %loop, label %done
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}
