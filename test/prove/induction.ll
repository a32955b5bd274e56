; Rules for loops. Each is followed by a near miss, whose check can fail.
; RUN: %opt -passes=symrange -S %s | FileCheck %s

; A counter that starts below its bound and steps by one meets it.
; CHECK-LABEL: @not_equal(
; CHECK-NOT: call void @llvm.trap
define void @not_equal(i32 noundef %n) {
entry:
  br label %head
head:
  %i = phi i32 [0, %entry], [%next, %latch]
  %g1 = icmp ne i32 %i, %n
  br i1 %g1, label %given1, label %pass
given1:
  %ok = icmp ult i32 %i, %n
  br i1 %ok, label %latch, label %fail
latch:
  %next = add i32 %i, 1
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @not_equal_near(
; CHECK: call void @llvm.trap
define void @not_equal_near(i32 noundef %n) {
entry:
  br label %head
head:
  %i = phi i32 [0, %entry], [%next, %latch]
  %g1 = icmp ne i32 %i, %n
  br i1 %g1, label %given1, label %pass
given1:
  %ok = icmp ult i32 %i, %n
  br i1 %ok, label %latch, label %fail
latch:
  %next = add i32 %i, 2
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A phi that steps less stays behind.
; CHECK-LABEL: @behind(
; CHECK-NOT: call void @llvm.trap
define void @behind(i32 noundef %n, ptr %p) {
entry:
  br label %head
head:
  %i = phi i32 [0, %entry], [%next, %latch]
  %w = phi i32 [0, %entry], [%kept, %latch]
  %g1 = icmp ult i32 %i, %n
  br i1 %g1, label %given1, label %pass
given1:
  %ok = icmp ule i32 %w, %i
  br i1 %ok, label %latch, label %fail
latch:
  %c = load volatile i1, ptr %p
  %step = zext i1 %c to i32
  %kept = add i32 %w, %step
  %next = add i32 %i, 1
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @behind_near(
; CHECK: call void @llvm.trap
define void @behind_near(i32 noundef %n, ptr %p) {
entry:
  br label %head
head:
  %i = phi i32 [0, %entry], [%next, %latch]
  %w = phi i32 [1, %entry], [%kept, %latch]
  %g1 = icmp ult i32 %i, %n
  br i1 %g1, label %given1, label %pass
given1:
  %ok = icmp ule i32 %w, %i
  br i1 %ok, label %latch, label %fail
latch:
  %c = load volatile i1, ptr %p
  %step = zext i1 %c to i32
  %kept = add i32 %w, %step
  %next = add i32 %i, 1
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; Steps that cancel keep a sum.
; CHECK-LABEL: @sum_of_pair(
; CHECK-NOT: call void @llvm.trap
define void @sum_of_pair(i32 noundef %n, ptr %p) {
entry:
  br label %head
head:
  %done = phi i32 [0, %entry], [%more, %latch]
  %left = phi i32 [%n, %entry], [%less, %latch]
  %x = load volatile i32, ptr %p, !noundef !{}
  %g1 = icmp ult i32 %x, %left
  br i1 %g1, label %given1, label %pass
given1:
  %ok = icmp ult i32 %done, %n
  br i1 %ok, label %latch, label %fail
latch:
  %more = add i32 %done, %x
  %less = sub i32 %left, %x
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @sum_of_pair_near(
; CHECK: call void @llvm.trap
define void @sum_of_pair_near(i32 noundef %n, ptr %p) {
entry:
  br label %head
head:
  %done = phi i32 [0, %entry], [%more, %latch]
  %left = phi i32 [%n, %entry], [%less, %latch]
  %x = load volatile i32, ptr %p, !noundef !{}
  %g1 = icmp ule i32 %x, %left
  br i1 %g1, label %given1, label %pass
given1:
  %ok = icmp ult i32 %done, %n
  br i1 %ok, label %latch, label %fail
latch:
  %more = add i32 %done, %x
  %less = sub i32 %left, %x
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A loop that divides ends soon.
; CHECK-LABEL: @halving(
; CHECK-NOT: call void @llvm.trap
define void @halving(i32 noundef %x) {
entry:
  br label %head
head:
  %v = phi i32 [%x, %entry], [%half, %latch]
  %i = phi i32 [0, %entry], [%next, %latch]
  %ok = icmp ult i32 %i, 33
  br i1 %ok, label %test, label %fail
test:
  %more = icmp ne i32 %v, 0
  br i1 %more, label %latch, label %pass
latch:
  %half = lshr i32 %v, 1
  %next = add i32 %i, 1
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @halving_near(
; CHECK: call void @llvm.trap
define void @halving_near(i32 noundef %x) {
entry:
  br label %head
head:
  %v = phi i32 [%x, %entry], [%half, %latch]
  %i = phi i32 [0, %entry], [%next, %latch]
  %ok = icmp ult i32 %i, 32
  br i1 %ok, label %test, label %fail
test:
  %more = icmp ne i32 %v, 0
  br i1 %more, label %latch, label %pass
latch:
  %half = lshr i32 %v, 1
  %next = add i32 %i, 1
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; Guesses that lean on a false one fall with it.
; CHECK-LABEL: @leaning(
; CHECK-NOT: call void @llvm.trap
define void @leaning(i32 noundef %n) {
entry:
  br label %head
head:
  %a = phi i32 [%n, %entry], [%b, %latch]
  %b = phi i32 [%n, %entry], [%c, %latch]
  %c = phi i32 [%n, %entry], [%d, %latch]
  %ok = icmp ule i32 %a, %n
  br i1 %ok, label %latch, label %fail
latch:
  %d = lshr i32 %c, 1
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @leaning_near(
; CHECK: call void @llvm.trap
define void @leaning_near(i32 noundef %n) {
entry:
  br label %head
head:
  %a = phi i32 [%n, %entry], [%b, %latch]
  %b = phi i32 [%n, %entry], [%c, %latch]
  %c = phi i32 [%n, %entry], [%d, %latch]
  %ok = icmp ule i32 %a, %n
  br i1 %ok, label %latch, label %fail
latch:
  %d = add i32 %c, 1
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A phi that keeps poison is defined only if its start was.
; CHECK-LABEL: @sticky(
; CHECK-NOT: call void @llvm.trap
define void @sticky(i32 noundef %a, i32 noundef %b, i1 noundef %c) {
entry:
  %s = add nuw i32 %a, %b
  %g1 = icmp ult i32 %b, 10
  br i1 %g1, label %given1, label %pass
given1:
  br label %head
head:
  %i = phi i32 [%s, %given1], [%next, %latch]
  %g2 = icmp ult i32 %i, 100
  br i1 %g2, label %given2, label %pass
given2:
  %ok = icmp uge i32 %i, %a
  br i1 %ok, label %latch, label %fail
latch:
  %next = add i32 %i, 1
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @sticky_near(
; CHECK: call void @llvm.trap
define void @sticky_near(i32 noundef %a, i32 noundef %b, i1 noundef %c) {
entry:
  %s = add i32 %a, %b
  %g1 = icmp ult i32 %b, 10
  br i1 %g1, label %given1, label %pass
given1:
  br label %head
head:
  %i = phi i32 [%s, %given1], [%next, %latch]
  %g2 = icmp ult i32 %i, 100
  br i1 %g2, label %given2, label %pass
given2:
  %ok = icmp uge i32 %i, %a
  br i1 %ok, label %latch, label %fail
latch:
  %next = add i32 %i, 1
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A phi that is reset forgets its poison. It is defined from the second iteration on, when the sum
; that it started with may have wrapped.
; CHECK-LABEL: @reset_near(
; CHECK: call void @llvm.trap
define void @reset_near(i32 noundef %a, ptr %p) {
entry:
  %s = add nuw i32 %a, 100
  %start = zext i32 %s to i64
  %wide = zext i32 %a to i64
  %t = add i32 %a, 100
  %again = zext i32 %t to i64
  br label %head
head:
  %i = phi i64 [%start, %entry], [%again, %latch]
  %n = phi i32 [0, %entry], [1, %latch]
  %g1 = icmp ne i32 %n, 0
  br i1 %g1, label %given1, label %latch
given1:
  %ok = icmp uge i64 %i, %wide
  br i1 %ok, label %latch, label %fail
latch:
  %more = load volatile i1, ptr %p
  br i1 %more, label %head, label %pass
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}
