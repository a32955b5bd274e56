; The cheap tests that take the place of checks on addresses. exact.c runs such code.
; RUN: %opt -S -passes=symrange-screen %s | FileCheck %s
; RUN: %opt -S -passes='symrange-screen<no-version>' %s | FileCheck %s --check-prefix=OFF
; RUN: %opt -S -passes=symrange-screen -data-layout=p:32:32 %s | FileCheck %s --check-prefix=OFF
; OFF-NOT: .exact
declare void @llvm.ubsantrap(i8)
declare void @use(ptr)

; One test serves two offsets and the check for null. The exact checks keep their order.
; CHECK-LABEL: @shared(
; CHECK: icmp sgt i64 %{{.*}}, 0
; CHECK-NOT: label %{{wrapped|null}}
; CHECK: ret void
; CHECK: label %wrapped
; CHECK: label %null
; CHECK: call void @use(ptr %p)
; CHECK: label %wrapped
define void @shared(ptr %p, i32 %i, i32 %j) {
  %base = ptrtoint ptr %p to i64
  %k = zext i32 %i to i64
  %sum = add i64 %base, %k
  %valid = icmp ne ptr %p, null
  %zero = icmp eq i64 %sum, 0
  %alike = xor i1 %valid, %zero
  %rises = icmp uge i64 %sum, %base
  %ok = and i1 %alike, %rises
  br i1 %ok, label %access, label %wrapped
access:
  br i1 %valid, label %second, label %null
second:
  call void @use(ptr %p)
  %l = zext i32 %j to i64
  %room = xor i64 %base, -1
  %fits = icmp ule i64 %l, %room
  br i1 %fits, label %done, label %wrapped
done:
  ret void
wrapped:
  call void @llvm.ubsantrap(i8 19)
  unreachable
null:
  call void @llvm.ubsantrap(i8 22)
  unreachable
}

; An offset of either sign needs a test of the sum too.
; CHECK-LABEL: @signed(
; CHECK: freeze i64 %sum
; CHECK-NOT: label %wrapped
; CHECK: ret void
define void @signed(ptr %p, i64 %i) {
  %base = ptrtoint ptr %p to i64
  %k = shl nsw i64 %i, 2
  %sum = add i64 %base, %k
  %valid = icmp ne ptr %p, null
  %zero = icmp eq i64 %sum, 0
  %alike = xor i1 %valid, %zero
  %rises = icmp uge i64 %sum, %base
  %negative = icmp slt i64 %i, 0
  %right = xor i1 %negative, %rises
  %ok = and i1 %alike, %right
  br i1 %ok, label %done, label %wrapped
done:
  ret void
wrapped:
  call void @llvm.ubsantrap(i8 19)
  unreachable
}

; Without nsw, the offset need not have the sign of the index.
; CHECK-LABEL: @near_signed(
; CHECK: br i1 %right, label %done, label %wrapped
define void @near_signed(ptr %p, i64 %i) {
  %base = ptrtoint ptr %p to i64
  %k = shl i64 %i, 2
  %sum = add i64 %base, %k
  %valid = icmp ne ptr %p, null
  %zero = icmp eq i64 %sum, 0
  %alike = xor i1 %valid, %zero
  %rises = icmp uge i64 %sum, %base
  %negative = icmp slt i64 %i, 0
  %right = xor i1 %negative, %rises
  %ok = and i1 %alike, %right
  br i1 %ok, label %done, label %wrapped
done:
  ret void
wrapped:
  call void @llvm.ubsantrap(i8 19)
  unreachable
}

; At an offset of zero, this check fails.
; CHECK-LABEL: @near_zero(
; CHECK: br i1 %right, label %done, label %wrapped
define void @near_zero(ptr %p, i64 %k) {
  %base = ptrtoint ptr %p to i64
  %sum = add i64 %base, %k
  %rises = icmp ugt i64 %sum, %base
  %negative = icmp slt i64 %k, 0
  %right = xor i1 %negative, %rises
  br i1 %right, label %done, label %wrapped
done:
  ret void
wrapped:
  call void @llvm.ubsantrap(i8 19)
  unreachable
}

; This check always fails. What is subtracted is no base, however many addresses the rest adds up.
; CHECK-LABEL: @near_subtrahend(
; CHECK: {{^}}test:
; CHECK-NEXT: br label %wrapped
define void @near_subtrahend(ptr %p, ptr %q, i64 %a, i64 %b, i64 %c, i8 %small) {
  %first = ptrtoint ptr %p to i64
  %second = ptrtoint ptr %q to i64
  %qa = add i64 %second, %a
  %qb = add i64 %qa, %b
  %qc = add i64 %qb, %c
  %both = add i64 %first, %qc
  %from_one = add i64 %both, -1
  %is_small = icmp ult i64 %from_one, 100
  br i1 %is_small, label %test, label %done
test:
  %wide = zext i8 %small to i64
  %k = add i64 %wide, 1000
  %difference = sub i64 %both, %k
  %below = icmp ult i64 %difference, %k
  %valid = icmp ne ptr %p, null
  %ok = and i1 %below, %valid
  br i1 %ok, label %done, label %wrapped
done:
  ret void
wrapped:
  call void @llvm.ubsantrap(i8 19)
  unreachable
}

; A kernel's addresses would all take the cold path.
; CHECK-LABEL: @kernel(
; CHECK-NOT: .exact
; CHECK: attributes
define void @kernel(ptr %p, i32 %i) noredzone {
  %base = ptrtoint ptr %p to i64
  %k = zext i32 %i to i64
  %sum = add i64 %base, %k
  %valid = icmp ne ptr %p, null
  %zero = icmp eq i64 %sum, 0
  %alike = xor i1 %valid, %zero
  %rises = icmp uge i64 %sum, %base
  %ok = and i1 %alike, %rises
  br i1 %ok, label %done, label %wrapped
done:
  ret void
wrapped:
  call void @llvm.ubsantrap(i8 19)
  unreachable
}
