; Pointers here have 16, 64 or 160 bits, and those of space 4 are not integers at all.
; RUN: %opt -S -passes=symrange %s | FileCheck %s
; RUN: %opt -S -passes='%other_passes' %s | FileCheck %s
; RUN: %opt -disable-output -passes='default<O2>' %s

target datalayout = "e-p:64:64-p1:16:16-p2:160:256:256:32-ni:4"

; The index wraps at 16 bits.
; CHECK-LABEL: @narrow_space(
; CHECK: br i1 %fits,
define void @narrow_space(ptr addrspace(1) %p, i1 %far) {
  %i = select i1 %far, i64 65536, i64 1
  %q = getelementptr i8, ptr addrspace(1) %p, i64 %i
  %fits = icmp ne ptr addrspace(1) %q, %p
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; A cast between spaces keeps neither order nor nullness.
; CHECK-LABEL: @cast(
; CHECK: br i1 %fits,
define void @cast(ptr %p, ptr %q) {
  %before = icmp ult ptr %p, %q
  br i1 %before, label %test, label %ok
test:
  %a = addrspacecast ptr %p to ptr addrspace(1)
  %b = addrspacecast ptr %q to ptr addrspace(1)
  %fits = icmp ult ptr addrspace(1) %a, %b
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; Only the low 32 bits take part in indexing.
; CHECK-LABEL: @fat_pointer(
; CHECK: br i1 %fits,
define void @fat_pointer(ptr addrspace(2) %p, i1 %far) {
  %i = select i1 %far, i64 4294967296, i64 1
  %q = getelementptr i8, ptr addrspace(2) %p, i64 %i
  %fits = icmp ne ptr addrspace(2) %q, %p
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @non_integral(
; CHECK: br i1 %fits,
define void @non_integral(ptr addrspace(4) %begin, ptr addrspace(4) %end, ptr addrspace(4) %limit) {
entry:
  br label %loop
loop:
  %p = phi ptr addrspace(4) [ %begin, %entry ], [ %next, %ok ]
  %fits = icmp ult ptr addrspace(4) %p, %limit
  br i1 %fits, label %ok, label %trap
ok:
  %next = getelementptr inbounds i32, ptr addrspace(4) %p, i64 1
  %more = icmp ult ptr addrspace(4) %next, %end
  br i1 %more, label %loop, label %done
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}
