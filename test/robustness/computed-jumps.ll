; Edges of callbr and indirectbr teach nothing, and their loops cannot be cloned.
; RUN: %opt -S -passes=symrange %s | FileCheck %s
; RUN: %opt -S -passes='%other_passes' %s | FileCheck %s
; RUN: %opt -disable-output -passes='default<O2>' %s

; CHECK-LABEL: @asm_goto(
; CHECK: br i1 %fits,
define void @asm_goto(i32 %n, i32 %length) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ], [ %jumped, %ok ]
  %fits = icmp ult i32 %i, %length
  br i1 %fits, label %ok, label %trap
ok:
  %jumped = callbr i32 asm "", "=r,0,!i"(i32 %i) to label %latch [label %loop]
latch:
  %next = add nuw i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

@targets = internal constant [2 x ptr] [ptr blockaddress(@computed_goto, %use),
                                        ptr blockaddress(@computed_goto, %done)]

; The guard is not the only way into %use.
; CHECK-LABEL: @computed_goto(
; CHECK: br i1 %fits,
define void @computed_goto(i32 %i, ptr %code) {
entry:
  %small = icmp ult i32 %i, 8
  br i1 %small, label %use, label %dispatch
dispatch:
  %op = load volatile i8, ptr %code
  %slot = getelementptr [2 x ptr], ptr @targets, i64 0, i8 %op
  %target = load ptr, ptr %slot
  indirectbr ptr %target, [label %use, label %done, label %use]
use:
  %fits = icmp ult i32 %i, 8
  br i1 %fits, label %dispatch, label %trap
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

declare i32 @setjmp(ptr) returns_twice
declare void @may_longjmp()
@count = internal global i32 0

; CHECK-LABEL: @returns_twice(
; CHECK: br i1 %fits,
define void @returns_twice(ptr %buffer) {
  store i32 0, ptr @count
  %again = call i32 @setjmp(ptr %buffer) returns_twice
  %i = load i32, ptr @count
  %fits = icmp ult i32 %i, 8
  br i1 %fits, label %ok, label %trap
ok:
  store i32 8, ptr @count
  call void @may_longjmp()
  ret void
trap:
  call void @llvm.trap()
  unreachable
}
