; Each use of undef may differ, so `x > 9 ? 0 : x` is small only if x is not undef. An edit that
; keeps such a value is not made.
; RUN: %opt -passes=symrange -S %s | FileCheck %s
; RUN: %opt -passes=symrange-ipo -S %s | FileCheck %s --check-prefix=IPO
; RUN: %opt -passes='function(symrange),cgscc(inline),function(instsimplify)' %s | lli

define i32 @main() {
  %index = call i32 @mask(i32 undef)
  %outside = icmp uge i32 %index, 16
  %status = zext i1 %outside to i32
  ret i32 %status
}

; CHECK-LABEL: define internal i32 @mask(
; CHECK: and i32 %clamped, 15
define internal i32 @mask(i32 %x) {
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  %index = and i32 %clamped, 15
  ret i32 %index
}

; CHECK-LABEL: @mask_of_noundef(
; CHECK: ret i32 %clamped
define i32 @mask_of_noundef(i32 noundef %x) {
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  %index = and i32 %clamped, 15
  ret i32 %index
}

; CHECK-LABEL: @mask_of_frozen(
; CHECK: ret i32 %clamped
define i32 @mask_of_frozen(i32 %any) {
  %x = freeze i32 %any
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  %index = and i32 %clamped, 15
  ret i32 %index
}

; CHECK-LABEL: @used_once(
; CHECK: ret i32 %clamped
define i32 @used_once(i32 %x) {
  %clamped = call i32 @llvm.umin.i32(i32 %x, i32 9)
  %index = and i32 %clamped, 15
  ret i32 %index
}

; Some choice gives the constant.
; CHECK-LABEL: @constant(
; CHECK: ret i1 true
define i1 @constant(i32 %x) {
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  %small = icmp ult i32 %clamped, 10
  ret i1 %small
}

; CHECK-LABEL: @other_edits(
; CHECK: add i32 %clamped, 1
; CHECK: zext i32 %clamped
; CHECK: sext i32 %clamped
; CHECK: sdiv i32 %clamped
; CHECK: ashr i32 %clamped
; CHECK: urem i32 %clamped
; CHECK: @llvm.umin.i32(i32 %clamped
; CHECK: @llvm.abs.i32(i32 %clamped
define void @use(...) {
  ret void
}

define void @other_edits(ptr %p) {
  %x = load i32, ptr %p
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  %a = add i32 %clamped, 1
  %b = zext i32 %clamped to i64
  %c = sext i32 %clamped to i64
  %d = sdiv i32 %clamped, 3
  %e = ashr i32 %clamped, 1
  %f = urem i32 %clamped, 10
  %g = call i32 @llvm.umin.i32(i32 %clamped, i32 10)
  %h = call i32 @llvm.abs.i32(i32 %clamped, i1 false)
  call void (...) @use(i32 %a, i64 %b, i64 %c, i32 %d, i32 %e, i32 %f, i32 %g, i32 %h)
  ret void
}

; CHECK-LABEL: @through_phi(
; CHECK: sub i32 %x, %low
define i32 @through_phi(i1 noundef %c, i32 noundef %y) {
entry:
  br i1 %c, label %set, label %join
set:
  br label %join
join:
  %x = phi i32 [ %y, %set ], [ undef, %entry ]
  %low = and i32 %x, 7
  %rest = sub i32 %x, %low
  ret i32 %rest
}

; The undef comes round the loop.
; CHECK-LABEL: @through_loop(
; CHECK: and i32 %clamped, 15
define i32 @through_loop(ptr %p, ptr %q) {
entry:
  br label %loop
loop:
  %x = phi i32 [ 0, %entry ], [ %next, %loop ]
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  %index = and i32 %clamped, 15
  %next = load volatile i32, ptr %p
  %again = load volatile i1, ptr %q
  br i1 %again, label %loop, label %done
done:
  ret i32 %index
}

; CHECK-LABEL: @through_memory(
; CHECK: and i32 %loaded, 15
define i32 @through_memory(ptr %p, i32 %x, i1 noundef %c) {
entry:
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  store i32 %clamped, ptr %p
  br i1 %c, label %set, label %join
set:
  store i32 3, ptr %p
  br label %join
join:
  %loaded = load i32, ptr %p
  %index = and i32 %loaded, 15
  ret i32 %index
}

; The bit may be taken as clear, but the sum may wrap.
; CHECK-LABEL: @overflow(
; CHECK: = add i32 %clamped, 1
define {i32, i1} @overflow(i32 %x) {
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  %pair = call {i32, i1} @llvm.uadd.with.overflow.i32(i32 %clamped, i32 1)
  ret {i32, i1} %pair
}

; If any choice overflowed, the branch would be undefined.
; CHECK-LABEL: @tested_overflow(
; CHECK: = add nuw i32 %clamped, 1
define i32 @tested_overflow(i32 %x) {
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  %pair = call {i32, i1} @llvm.uadd.with.overflow.i32(i32 %clamped, i32 1)
  %bit = extractvalue {i32, i1} %pair, 1
  br i1 %bit, label %fail, label %pass
pass:
  %sum = extractvalue {i32, i1} %pair, 0
  ret i32 %sum
fail:
  call void @llvm.trap()
  unreachable
}

; With y = 20 this is false for every choice. Without its second part, it would be undef.
; CHECK-LABEL: @second_part(
; CHECK: %both = and i1 %first, %second
define void @second_part(i32 %x, i32 noundef %y) {
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  %first = icmp ult i32 %y, %clamped
  %second = icmp ult i32 %y, 10
  %both = and i1 %first, %second
  br i1 %both, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; The branch shows that x is not poison, and says nothing of its low bits. The freeze may choose any
; of their values.
@kept = internal global i32 0
define void @keep(i32 %x) {
  %natural = icmp sge i32 %x, 0
  br i1 %natural, label %store, label %done
store:
  %big = icmp ugt i32 %x, 9
  %clamped = select i1 %big, i32 0, i32 %x
  store i32 %clamped, ptr @kept
  br label %done
done:
  ret void
}

; IPO-LABEL: @frozen_load(
; IPO: br i1 %small
define void @frozen_load() {
  %loaded = load i32, ptr @kept
  %frozen = freeze i32 %loaded
  %small = icmp ult i32 %frozen, 10
  br i1 %small, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}
