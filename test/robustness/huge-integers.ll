; Each check would look redundant if its constants were cut to 64 or to 128 bits.
; RUN: %opt -S -passes=symrange %s | FileCheck %s
; RUN: %opt -S -passes='%other_passes' %s | FileCheck %s
; RUN: %opt -disable-output -passes='default<O2>' %s

; CHECK-LABEL: @mask_above_64_bits(
; CHECK: br i1 %fits,
define void @mask_above_64_bits(i65 %x) {
  %i = and i65 %x, u0x10000000000000007
  %fits = icmp ult i65 %i, 8
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @wraps_at_128_bits(
; CHECK: br i1 %fits,
define void @wraps_at_128_bits(i64 %x) {
  %wide = zext i64 %x to i128
  %square = mul i128 %wide, %wide
  %fits = icmp sge i128 %square, 0
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @shift_past_128_bits(
; CHECK: br i1 %fits,
define void @shift_past_128_bits(i8 %x) {
  %wide = zext i8 %x to i4096
  %high = shl i4096 %wide, 4000
  %back = lshr i4096 %high, 4000
  %narrow = trunc i4096 %back to i32
  %fits = icmp ult i32 %narrow, 255
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @wide_switch(
; CHECK: br i1 %fits,
define void @wide_switch(i256 %x) {
  switch i256 %x, label %ok [ i256 1, label %one
                              i256 u0x100000000000000000000000000000001, label %one ]
one:
  %fits = icmp eq i256 %x, 1
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @wide_counter(
; CHECK: br i1 %fits,
define void @wide_counter() {
entry:
  br label %loop
loop:
  %i = phi i1000 [ 0, %entry ], [ %next, %ok ]
  %fits = icmp ult i1000 %i, 10
  br i1 %fits, label %ok, label %trap
ok:
  %next = add nuw i1000 %i, 1
  %more = icmp ult i1000 %next, u0x100000000000000000000000000000005
  br i1 %more, label %loop, label %done
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}
