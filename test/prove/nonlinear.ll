; Rules for products, division, bits and conversions. Each is followed by a near miss, whose check can fail.
; RUN: %opt -passes=symrange -S %s | FileCheck %s

; i < r and j < c give i*c + j < r*c.
; CHECK-LABEL: @product(
; CHECK-NOT: call void @llvm.trap
define void @product(i32 noundef %i, i32 noundef %j, i32 noundef %r, i32 noundef %c) {
  %g1 = icmp ult i32 %i, %r
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ult i32 %j, %c
  br i1 %g2, label %given2, label %pass
given2:
  %n = mul nuw i32 %r, %c
  %x = mul i32 %i, %c
  %k = add i32 %x, %j
  %ok = icmp ult i32 %k, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @product_near(
; CHECK: call void @llvm.trap
define void @product_near(i32 noundef %i, i32 noundef %j, i32 noundef %r, i32 noundef %c) {
  %g1 = icmp ult i32 %i, %r
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ult i32 %j, %c
  br i1 %g2, label %given2, label %pass
given2:
  %n = mul i32 %r, %c
  %x = mul i32 %i, %c
  %k = add i32 %x, %j
  %ok = icmp ult i32 %k, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; Products with no factor in common are compared through a third.
; CHECK-LABEL: @bridge(
; CHECK-NOT: call void @llvm.trap
define void @bridge(i32 noundef %a, i32 noundef %b, i32 noundef %c, i32 noundef %d) {
  %g1 = icmp ule i32 %a, %c
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ule i32 %b, %d
  br i1 %g2, label %given2, label %pass
given2:
  %x = mul nuw i32 %a, %b
  %y = mul nuw i32 %c, %d
  %ok = icmp ule i32 %x, %y
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @bridge_near(
; CHECK: call void @llvm.trap
define void @bridge_near(i32 noundef %a, i32 noundef %b, i32 noundef %c, i32 noundef %d) {
  %g1 = icmp ule i32 %a, %c
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ule i32 %d, %b
  br i1 %g2, label %given2, label %pass
given2:
  %x = mul nuw i32 %a, %b
  %y = mul nuw i32 %c, %d
  %ok = icmp ule i32 %x, %y
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A quotient times its divisor is at most the dividend.
; CHECK-LABEL: @quotient(
; CHECK-NOT: call void @llvm.trap
define void @quotient(i32 noundef %n, i32 noundef %d, i32 noundef %i) {
  %q = udiv i32 %n, %d
  %g1 = icmp ule i32 %i, %q
  br i1 %g1, label %given1, label %pass
given1:
  %x = mul i32 %i, %d
  %ok = icmp ule i32 %x, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @quotient_near(
; CHECK: call void @llvm.trap
define void @quotient_near(i32 noundef %n, i32 noundef %d, i32 noundef %i) {
  %q = udiv i32 %n, %d
  %g1 = icmp ule i32 %i, %q
  br i1 %g1, label %given1, label %pass
given1:
  %x = mul i32 %i, %d
  %ok = icmp ult i32 %x, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A signed remainder has the sign of its dividend.
; CHECK-LABEL: @remainder(
; CHECK-NOT: call void @llvm.trap
define void @remainder(i32 noundef %n, i32 noundef %d) {
  %g1 = icmp sgt i32 %d, 0
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp sge i32 %n, 0
  br i1 %g2, label %given2, label %pass
given2:
  %r = srem i32 %n, %d
  %ok = icmp ult i32 %r, %d
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @remainder_near(
; CHECK: call void @llvm.trap
define void @remainder_near(i32 noundef %n, i32 noundef %d) {
  %g1 = icmp sgt i32 %d, 0
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp sge i32 %n, -1
  br i1 %g2, label %given2, label %pass
given2:
  %r = srem i32 %n, %d
  %ok = icmp ult i32 %r, %d
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; Multiples of three that differ, differ by three.
; CHECK-LABEL: @integers(
; CHECK-NOT: call void @llvm.trap
define void @integers(i32 noundef %a, i32 noundef %b) {
  %x = mul nuw i32 %a, 3
  %y = mul nuw i32 %b, 3
  %g1 = icmp ult i32 %x, %y
  br i1 %g1, label %given1, label %pass
given1:
  %z = add i32 %x, 2
  %ok = icmp ult i32 %z, %y
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @integers_near(
; CHECK: call void @llvm.trap
define void @integers_near(i32 noundef %a, i32 noundef %b) {
  %x = mul nuw i32 %a, 3
  %y = mul nuw i32 %b, 3
  %g1 = icmp ult i32 %x, %y
  br i1 %g1, label %given1, label %pass
given1:
  %z = add i32 %x, 3
  %ok = icmp ult i32 %z, %y
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A mask shares its quotient with a shift.
; CHECK-LABEL: @mask(
; CHECK-NOT: call void @llvm.trap
define void @mask(i32 noundef %n, i32 noundef %i) {
  %m = and i32 %n, -8
  %g1 = icmp ult i32 %i, %m
  br i1 %g1, label %given1, label %pass
given1:
  %a = lshr i32 %i, 3
  %b = lshr i32 %n, 3
  %ok = icmp ult i32 %a, %b
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @mask_near(
; CHECK: call void @llvm.trap
define void @mask_near(i32 noundef %n, i32 noundef %i) {
  %m = and i32 %n, -4
  %g1 = icmp ult i32 %i, %m
  br i1 %g1, label %given1, label %pass
given1:
  %a = lshr i32 %i, 3
  %b = lshr i32 %n, 3
  %ok = icmp ult i32 %a, %b
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A greater exponent gives a greater power.
; CHECK-LABEL: @powers(
; CHECK-NOT: call void @llvm.trap
define void @powers(i32 noundef %j, i32 noundef %k) {
  %g1 = icmp ult i32 %j, %k
  br i1 %g1, label %given1, label %pass
given1:
  %a = shl i32 2, %j
  %b = shl i32 1, %k
  %ok = icmp ule i32 %a, %b
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @powers_near(
; CHECK: call void @llvm.trap
define void @powers_near(i32 noundef %j, i32 noundef %k) {
  %g1 = icmp ule i32 %j, %k
  br i1 %g1, label %given1, label %pass
given1:
  %a = shl i32 2, %j
  %b = shl i32 1, %k
  %ok = icmp ule i32 %a, %b
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; Values below a power of two combine below it.
; CHECK-LABEL: @below_power(
; CHECK-NOT: call void @llvm.trap
define void @below_power(i32 noundef %a, i32 noundef %b, i32 noundef %k) {
  %p = shl i32 1, %k
  %g1 = icmp ult i32 %a, %p
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ult i32 %b, %p
  br i1 %g2, label %given2, label %pass
given2:
  %x = xor i32 %a, %b
  %ok = icmp ult i32 %x, %p
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @below_power_near(
; CHECK: call void @llvm.trap
define void @below_power_near(i32 noundef %a, i32 noundef %b, i32 noundef %k) {
  %p = shl i32 3, %k
  %g1 = icmp ult i32 %a, %p
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = icmp ult i32 %b, %p
  br i1 %g2, label %given2, label %pass
given2:
  %x = xor i32 %a, %b
  %ok = icmp ult i32 %x, %p
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; The highest bit of a value is at most the value.
; CHECK-LABEL: @logarithm(
; CHECK-NOT: call void @llvm.trap
define void @logarithm(i32 noundef %x) {
  %z = call i32 @llvm.ctlz.i32(i32 %x, i1 true)
  %k = sub i32 31, %z
  %p = shl i32 1, %k
  %ok = icmp ule i32 %p, %x
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @logarithm_near(
; CHECK: call void @llvm.trap
define void @logarithm_near(i32 noundef %x) {
  %z = call i32 @llvm.ctlz.i32(i32 %x, i1 true)
  %k = sub i32 31, %z
  %p = shl i32 1, %k
  %ok = icmp ult i32 %p, %x
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; A float below a converted integer rounds to below it.
; CHECK-LABEL: @rounded(
; CHECK-NOT: call void @llvm.trap
define void @rounded(float %x, i32 noundef %n) {
  %f = sitofp i32 %n to float
  %g1 = fcmp oge float %x, 0.0
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = fcmp olt float %x, %f
  br i1 %g2, label %given2, label %pass
given2:
  %k = fptosi float %x to i32
  %ok = icmp slt i32 %k, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @rounded_near(
; CHECK: call void @llvm.trap
define void @rounded_near(float %x, i32 noundef %n) {
  %f = sitofp i32 %n to float
  %g1 = fcmp oge float %x, -0.5
  br i1 %g1, label %given1, label %pass
given1:
  %g2 = fcmp olt float %x, %f
  br i1 %g2, label %given2, label %pass
given2:
  %k = fptosi float %x to i32
  %ok = icmp slt i32 %k, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; So does its minimum with one that is exact.
; CHECK-LABEL: @float_minimum(
; CHECK-NOT: call void @llvm.trap
define void @float_minimum(float %x, i16 noundef %n) {
  %f = sitofp i16 %n to float
  %m = call float @llvm.minnum.f32(float %x, float %f)
  %k = fptosi float %m to i16
  %ok = icmp sle i16 %k, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @float_minimum_near(
; CHECK: call void @llvm.trap
define void @float_minimum_near(float %x, i16 noundef %n) {
  %f = sitofp i16 %n to float
  %m = call float @llvm.maxnum.f32(float %x, float %f)
  %k = fptosi float %m to i16
  %ok = icmp sle i16 %k, %n
  br i1 %ok, label %pass, label %fail
pass:
  ret void
fail:
  call void @llvm.trap()
  unreachable
}
