; Anything may write memory while a coroutine is suspended.
; RUN: %opt -S -passes=symrange %s | FileCheck %s
; RUN: %opt -S -passes='%other_passes' %s | FileCheck %s
; RUN: %opt -disable-output -passes='default<O2>' %s

declare ptr @malloc(i64)
declare void @free(ptr)

; CHECK-LABEL: @generator(
; CHECK: br i1 %fits,
define ptr @generator(ptr %cell) presplitcoroutine {
entry:
  %id = call token @llvm.coro.id(i32 0, ptr null, ptr null, ptr null)
  %size = call i64 @llvm.coro.size.i64()
  %memory = call ptr @malloc(i64 %size)
  %handle = call ptr @llvm.coro.begin(token %id, ptr %memory)
  br label %loop
loop:
  store i32 0, ptr %cell
  %saved = call token @llvm.coro.save(ptr %handle)
  %state = call i8 @llvm.coro.suspend(token %saved, i1 false)
  switch i8 %state, label %suspended [ i8 0, label %resumed
                                       i8 1, label %destroyed ]
resumed:
  %i = load i32, ptr %cell
  %fits = icmp ult i32 %i, 8
  br i1 %fits, label %loop, label %trap
destroyed:
  %frame = call ptr @llvm.coro.free(token %id, ptr %handle)
  call void @free(ptr %frame)
  br label %suspended
suspended:
  ret ptr %handle
trap:
  call void @llvm.trap()
  unreachable
}
