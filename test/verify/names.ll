; REQUIRES: z3, libllvm
; Names that need quotes, and a cycle with two ways in.
; RUN: rm -rf %t
; RUN: %opt -passes='symrange<certify=%t>' -disable-output %s
; RUN: %symrange verify --no-cache --strict --all %t | FileCheck %s
; CHECK: verified: check %b{{[0-9]+}} in a: ?b?

%"core::pair<T>" = type { i8, i32 }
@0 = private global %"core::pair<T>" zeroinitializer

define void @"a: \22b\0A"(i1 noundef %"edited", ptr %p) {
  br i1 %"edited", label %"1: left", label %right
"1: left":
  %i = phi i32 [ 0, %0 ], [ %k, %right ]
  %fits = icmp ult i32 %i, 8
  br i1 %fits, label %right, label %trap
right:
  %j = phi i32 [ 3, %0 ], [ %i, %"1: left" ]
  %next = add i32 %j, 1
  %k = and i32 %next, 7
  %field = getelementptr %"core::pair<T>", ptr @0, i32 %k, i32 1
  store volatile ptr %field, ptr %p
  br label %"1: left"
trap:
  call void @llvm.trap()
  unreachable
}
