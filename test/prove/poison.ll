; A loop's invariant can name its start, which may be poison though the loop's later values are not.
; The start's flags then say nothing of its operand: each check fails for %x = 255.
; RUN: %opt -passes=symrange -S %s | FileCheck %s

; The phi does not carry its start's poison round the loop.
; CHECK-LABEL: @forgotten_start(
; CHECK: call void @llvm.trap
define void @forgotten_start(i8 noundef %x) {
entry:
  %start = add nuw i8 %x, 100
  br label %head
head:
  %i = phi i8 [%start, %entry], [0, %latch]
  %first = phi i1 [true, %entry], [false, %latch]
  br i1 %first, label %latch, label %later
later:
  %zero = icmp eq i8 %i, 0
  br i1 %zero, label %check, label %pass
check:
  %sum = add i8 %x, %i
  %ok = icmp ule i8 %sum, 155
  br i1 %ok, label %pass, label %fail
latch:
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A branch on a select does not show that both its arms are defined.
; CHECK-LABEL: @unchosen_arm(
; CHECK: call void @llvm.trap
define void @unchosen_arm(i8 noundef %x, i1 noundef %c) {
entry:
  %start = add nuw i8 %x, 100
  %chosen = select i1 %c, i8 %start, i8 0
  %small = icmp ult i8 %chosen, 220
  br i1 %small, label %before, label %pass
before:
  br label %head
head:
  %i = phi i8 [%start, %before], [0, %latch]
  %first = phi i1 [true, %before], [false, %latch]
  br i1 %first, label %latch, label %later
later:
  %zero = icmp eq i8 %i, 0
  br i1 %zero, label %check, label %pass
check:
  %sum = add i8 %x, %i
  %ok = icmp ule i8 %sum, 155
  br i1 %ok, label %pass, label %fail
latch:
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; nneg is such a flag too.
; CHECK-LABEL: @extension(
; CHECK: call void @llvm.trap
define void @extension(i8 noundef %x) {
entry:
  %start = zext nneg i8 %x to i16
  br label %head
head:
  %i = phi i16 [%start, %entry], [0, %latch]
  %first = phi i1 [true, %entry], [false, %latch]
  br i1 %first, label %latch, label %later
later:
  %zero = icmp eq i16 %i, 0
  br i1 %zero, label %check, label %pass
check:
  %low = trunc i16 %i to i8
  %sum = add i8 %x, %low
  %ok = icmp ule i8 %sum, 127
  br i1 %ok, label %pass, label %fail
latch:
  br label %head
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; Symbolic bounds, which a cycle with two ways in needs, name such a start too.
; CHECK-LABEL: @bound_names_it(
; CHECK: call void @llvm.trap
define void @bound_names_it(i8 noundef %x, i1 noundef %c, ptr %p) {
entry:
  %start = add nuw i8 %x, 100
  br i1 %c, label %left, label %right
left:
  %i = phi i8 [%start, %entry], [255, %right]
  %ok = icmp ult i8 %x, %i
  br i1 %ok, label %right, label %fail
right:
  %more = load volatile i1, ptr %p
  br i1 %more, label %left, label %pass
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}
