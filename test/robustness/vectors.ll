; Lanes differ, so nothing that holds for one lane or for a scalar may remove these checks.
; RUN: %opt -S -passes=symrange %s | FileCheck %s
; RUN: %opt -S -passes='%other_passes' %s | FileCheck %s
; RUN: %opt -disable-output -passes='default<O2>' %s

; CHECK-LABEL: @lane_of_mask(
; CHECK: br i1 %fits,
define void @lane_of_mask(<2 x i32> %x, i32 %lane) {
  %masked = and <2 x i32> %x, <i32 7, i32 15>
  %i = extractelement <2 x i32> %masked, i32 %lane
  %fits = icmp ult i32 %i, 8
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @vector_counter(
; CHECK: br i1 %fits,
define void @vector_counter(<2 x ptr> %bases) {
entry:
  br label %loop
loop:
  %i = phi <2 x i32> [ <i32 0, i32 4>, %entry ], [ %next, %ok ]
  %lanes = icmp ult <2 x i32> %i, <i32 8, i32 8>
  %fits = call i1 @llvm.vector.reduce.and.v2i1(<2 x i1> %lanes)
  br i1 %fits, label %ok, label %trap
ok:
  %slots = getelementptr inbounds i32, <2 x ptr> %bases, <2 x i32> %i
  %pair = call { <2 x i32>, <2 x i1> } @llvm.sadd.with.overflow.v2i32(<2 x i32> %i, <2 x i32> <i32 1, i32 1>)
  %next = extractvalue { <2 x i32>, <2 x i1> } %pair, 0
  %first = extractelement <2 x i32> %next, i32 0
  %more = icmp ult i32 %first, 8
  br i1 %more, label %loop, label %done
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @bits_of_vector(
; CHECK: br i1 %fits,
define void @bits_of_vector(<2 x i8> %x) {
  %small = call <2 x i8> @llvm.umin.v2i8(<2 x i8> %x, <2 x i8> <i8 3, i8 3>)
  %bits = bitcast <2 x i8> %small to i16
  %fits = icmp ule i16 %bits, 3
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; A scalable vector has at least 16 bytes here, and may have more.
; CHECK-LABEL: @scalable(
; CHECK: br i1 %fits,
define void @scalable(ptr %p) {
  %cell = alloca <vscale x 4 x i32>
  %copy = load <vscale x 4 x i32>, ptr %p
  store <vscale x 4 x i32> %copy, ptr %cell
  %second = getelementptr inbounds <vscale x 4 x i32>, ptr %p, i64 1
  %limit = getelementptr inbounds i8, ptr %p, i64 16
  %fits = icmp ule ptr %second, %limit
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}
