; Rules for linear facts, cases and poison. Each is followed by a near miss, whose check can fail.
; RUN: %opt -passes=symrange -S %s | FileCheck %s

; Orderings combine.
; CHECK-LABEL: @chain(
; CHECK-NOT: call void @llvm.trap
define void @chain(i32 noundef %a, i32 noundef %b, i32 noundef %c) {
  %g1 = icmp ult i32 %a, %b
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ule i32 %b, %c
  br i1 %g2, label %given2, label %pass
given2:
  %ok = icmp ult i32 %a, %c
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @chain_near(
; CHECK: call void @llvm.trap
define void @chain_near(i32 noundef %a, i32 noundef %b, i32 noundef %c) {
  %g1 = icmp ult i32 %a, %b
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp sle i32 %b, %c
  br i1 %g2, label %given2, label %pass
given2:
  %ok = icmp ult i32 %a, %c
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A disequality sharpens a bound.
; CHECK-LABEL: @different(
; CHECK-NOT: call void @llvm.trap
define void @different(i32 noundef %a, i32 noundef %b) {
  %g1 = icmp ule i32 %a, %b
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ne i32 %a, %b
  br i1 %g2, label %given2, label %pass
given2:
  %ok = icmp ult i32 %a, %b
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @different_near(
; CHECK: call void @llvm.trap
define void @different_near(i32 noundef %a, i32 noundef %b) {
  %g1 = icmp ule i32 %a, %b
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ne i32 %a, 0
  br i1 %g2, label %given2, label %pass
given2:
  %ok = icmp ult i32 %a, %b
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A flag makes a sum exact in its own reading.
; CHECK-LABEL: @flag(
; CHECK-NOT: call void @llvm.trap
define void @flag(i32 noundef %a, i32 noundef %b) {
  %g1 = icmp sgt i32 %b, 0
  br i1 %g1, label %given1, label %pass
given1:
  %s = add nsw i32 %a, %b
  %ok = icmp sgt i32 %s, %a
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @flag_near(
; CHECK: call void @llvm.trap
define void @flag_near(i32 noundef %a, i32 noundef %b) {
  %g1 = icmp sgt i32 %b, 0
  br i1 %g1, label %given1, label %pass
given1:
  %s = add nuw i32 %a, %b
  %ok = icmp sgt i32 %s, %a
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; Only the end of a chain needs to fit.
; CHECK-LABEL: @residue(
; CHECK-NOT: call void @llvm.trap
define void @residue(i32 noundef %a, i32 noundef %b, i32 noundef %n) {
  %g1 = icmp ult i32 %a, %n
  br i1 %g1, label %given1, label %pass
given1:
  %x = add i32 %a, %b
  %y = add i32 %x, 1
  %z = sub i32 %y, %b
  %ok = icmp ugt i32 %z, %a
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @residue_near(
; CHECK: call void @llvm.trap
define void @residue_near(i32 noundef %a, i32 noundef %b, i32 noundef %n) {
  %g1 = icmp ult i32 %a, %n
  br i1 %g1, label %given1, label %pass
given1:
  %x = add i32 %a, %b
  %y = add i32 %x, 2
  %z = sub i32 %y, %b
  %ok = icmp ugt i32 %z, %a
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; An extension keeps one reading.
; CHECK-LABEL: @extend(
; CHECK-NOT: call void @llvm.trap
define void @extend(i32 noundef %a, i32 noundef %b) {
  %g1 = icmp slt i32 %a, %b
  br i1 %g1, label %given1, label %pass
given1:
  %x = sext i32 %a to i64
  %y = sext i32 %b to i64
  %ok = icmp slt i64 %x, %y
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @extend_near(
; CHECK: call void @llvm.trap
define void @extend_near(i32 noundef %a, i32 noundef %b) {
  %g1 = icmp slt i32 %a, %b
  br i1 %g1, label %given1, label %pass
given1:
  %x = zext i32 %a to i64
  %y = sext i32 %b to i64
  %ok = icmp slt i64 %x, %y
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A minimum is one of its operands.
; CHECK-LABEL: @least(
; CHECK-NOT: call void @llvm.trap
define void @least(i32 noundef %a, i32 noundef %b, i32 noundef %c) {
  %g1 = icmp ult i32 %c, %a
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ult i32 %c, %b
  br i1 %g2, label %given2, label %pass
given2:
  %m = call i32 @llvm.umin.i32(i32 %a, i32 %b)
  %ok = icmp ult i32 %c, %m
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @least_near(
; CHECK: call void @llvm.trap
define void @least_near(i32 noundef %a, i32 noundef %b, i32 noundef %c) {
  %g1 = icmp ult i32 %c, %a
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ule i32 %c, %b
  br i1 %g2, label %given2, label %pass
given2:
  %m = call i32 @llvm.umin.i32(i32 %a, i32 %b)
  %ok = icmp ult i32 %c, %m
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A select is split on its condition.
; CHECK-LABEL: @select(
; CHECK-NOT: call void @llvm.trap
define void @select(i32 noundef %a, i32 noundef %n) {
  %g1 = icmp ult i32 %a, %n
  br i1 %g1, label %given1, label %pass
given1:
  %s = add i32 %a, 1
  %e = icmp eq i32 %s, %n
  %r = select i1 %e, i32 0, i32 %s
  %ok = icmp ult i32 %r, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @select_near(
; CHECK: call void @llvm.trap
define void @select_near(i32 noundef %a, i32 noundef %n) {
  %g1 = icmp ult i32 %a, %n
  br i1 %g1, label %given1, label %pass
given1:
  %s = add i32 %a, 1
  %e = icmp eq i32 %a, %n
  %r = select i1 %e, i32 0, i32 %s
  %ok = icmp ult i32 %r, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; The phis of one block follow the same edge.
; CHECK-LABEL: @phis(
; CHECK-NOT: call void @llvm.trap
define void @phis(i32 noundef %a, i32 noundef %b) {
  %c = icmp ult i32 %a, %b
  br i1 %c, label %less, label %more
less:
  br label %join
more:
  br label %join
join:
  %lo = phi i32 [%a, %less], [%b, %more]
  %hi = phi i32 [%b, %less], [%a, %more]
  %ok = icmp ule i32 %lo, %hi
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @phis_near(
; CHECK: call void @llvm.trap
define void @phis_near(i32 noundef %a, i32 noundef %b) {
  %c = icmp ult i32 %a, %b
  br i1 %c, label %less, label %more
less:
  br label %join
more:
  br label %join
join:
  %lo = phi i32 [%a, %less], [%b, %more]
  %hi = phi i32 [%b, %less], [%a, %more]
  %ok = icmp ult i32 %lo, %hi
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; Each edge into a block may bound a value in its own way.
; CHECK-LABEL: @merge(
; CHECK-NOT: call void @llvm.trap
define void @merge(i32 noundef %a, i32 noundef %b, i32 noundef %n, i1 %c) {
  %g1 = icmp ule i32 %b, %n
  br i1 %g1, label %given1, label %pass
given1:
  br i1 %c, label %left, label %right
left:
  %l = icmp ult i32 %a, %n
  br i1 %l, label %join, label %pass
right:
  %r = icmp ult i32 %a, %b
  br i1 %r, label %join, label %pass
join:
  %ok = icmp ult i32 %a, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @merge_near(
; CHECK: call void @llvm.trap
define void @merge_near(i32 noundef %a, i32 noundef %b, i32 noundef %n, i1 %c) {
  %g1 = icmp ule i32 %b, %n
  br i1 %g1, label %given1, label %pass
given1:
  br i1 %c, label %left, label %right
left:
  %l = icmp ult i32 %a, %n
  br i1 %l, label %join, label %pass
right:
  %r = icmp ule i32 %a, %b
  br i1 %r, label %join, label %pass
join:
  %ok = icmp ult i32 %a, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; The flags of an arm that is not chosen say nothing.
; CHECK-LABEL: @unchosen(
; CHECK-NOT: call void @llvm.trap
define void @unchosen(i32 noundef %a, i32 noundef %b, i1 noundef %c) {
  %s = add nuw i32 %a, %b
  %r = select i1 %c, i32 %s, i32 %s
  %g1 = icmp ult i32 %r, 100
  br i1 %g1, label %given1, label %pass
given1:
  %ok = icmp ult i32 %a, 100
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @unchosen_near(
; CHECK: call void @llvm.trap
define void @unchosen_near(i32 noundef %a, i32 noundef %b, i1 noundef %c) {
  %s = add nuw i32 %a, %b
  %r = select i1 %c, i32 %s, i32 0
  %g1 = icmp ult i32 %r, 100
  br i1 %g1, label %given1, label %pass
given1:
  %ok = icmp ult i32 %a, 100
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A frozen value is its operand only if that is defined.
; CHECK-LABEL: @frozen(
; CHECK-NOT: call void @llvm.trap
define void @frozen(i32 noundef %a, i32 noundef %n) {
  %g1 = icmp ult i32 %a, 100
  br i1 %g1, label %given1, label %pass
given1:
  %s = add i32 %n, %a
  %f = freeze i32 %s
  %d = sub i32 %f, %n
  %ok = icmp ult i32 %d, 100
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @frozen_near(
; CHECK: call void @llvm.trap
define void @frozen_near(i32 noundef %a, i32 noundef %n) {
  %g1 = icmp ult i32 %a, 100
  br i1 %g1, label %given1, label %pass
given1:
  %s = add nuw i32 %n, %a
  %f = freeze i32 %s
  %d = sub i32 %f, %n
  %ok = icmp ult i32 %d, 100
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; An offset that wraps in neither reading is not negative.
; CHECK-LABEL: @offset(
; CHECK-NOT: call void @llvm.trap
define void @offset(ptr noundef %p, i64 noundef %n, i64 noundef %k) {
  %q = getelementptr inbounds nuw i8, ptr %p, i64 %n
  %g1 = icmp ne ptr %q, null
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ule i64 %k, %n
  br i1 %g2, label %given2, label %pass
given2:
  %ok = icmp sge i64 %k, 0
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @offset_near(
; CHECK: call void @llvm.trap
define void @offset_near(ptr noundef %p, i64 noundef %n, i64 noundef %k) {
  %q = getelementptr nuw i8, ptr %p, i64 %n
  %g1 = icmp ne ptr %q, null
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ule i64 %k, %n
  br i1 %g2, label %given2, label %pass
given2:
  %ok = icmp sge i64 %k, 0
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; An object does not wrap around the address space.
; CHECK-LABEL: @object(
; CHECK-NOT: call void @llvm.trap
define void @object(i64 noundef %i) {
  %p = alloca [64 x i8]
  %g1 = icmp ule i64 %i, 64
  br i1 %g1, label %given1, label %pass
given1:
  %a = ptrtoint ptr %p to i64
  %e = add i64 %a, %i
  %ok = icmp uge i64 %e, %a
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @object_near(
; CHECK: call void @llvm.trap
define void @object_near(i64 noundef %i) {
  %p = alloca [64 x i8]
  %g1 = icmp ule i64 %i, 65
  br i1 %g1, label %given1, label %pass
given1:
  %a = ptrtoint ptr %p to i64
  %e = add i64 %a, %i
  %ok = icmp uge i64 %e, %a
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}
