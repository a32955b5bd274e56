; Flags, unsigned twins and idle operations, with 0 <= x < 100.
; RUN: %opt -passes=symrange -S %s | FileCheck %s

; CHECK-LABEL: @flags(
; CHECK-NEXT: add nuw nsw i8 %x, 28
define i8 @flags(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = add i8 %x, 28
  ret i8 %r
}

; CHECK-LABEL: @one_flag(
; CHECK-NEXT: add nuw i8 %x, 29
define i8 @one_flag(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = add i8 %x, 29
  ret i8 %r
}

; CHECK-LABEL: @no_flag(
; CHECK-NEXT: add i8 %x, %any
define i8 @no_flag(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = add i8 %x, %any
  ret i8 %r
}

; CHECK-LABEL: @quotient(
; CHECK-NEXT: udiv exact i8 %x, 3
define i8 @quotient(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = sdiv exact i8 %x, 3
  ret i8 %r
}

; CHECK-LABEL: @signed_divisor(
; CHECK-NEXT: sdiv i8 %x, %any
define i8 @signed_divisor(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = sdiv i8 %x, %any
  ret i8 %r
}

; CHECK-LABEL: @remainder(
; CHECK-NEXT: urem i8 %x, 7
define i8 @remainder(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = srem i8 %x, 7
  ret i8 %r
}

; CHECK-LABEL: @signed_remainder(
; CHECK-NEXT: srem i8 %any, 7
define i8 @signed_remainder(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = srem i8 %any, 7
  ret i8 %r
}

; CHECK-LABEL: @shift(
; CHECK-NEXT: lshr i8 %x, 2
define i8 @shift(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = ashr i8 %x, 2
  ret i8 %r
}

; CHECK-LABEL: @signed_shift(
; CHECK-NEXT: ashr i8 %any, 2
define i8 @signed_shift(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = ashr i8 %any, 2
  ret i8 %r
}

; CHECK-LABEL: @idle_remainder(
; CHECK-NEXT: ret i8 %x
define i8 @idle_remainder(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = urem i8 %x, 100
  ret i8 %r
}

; CHECK-LABEL: @needed_remainder(
; CHECK-NEXT: urem i8 %x, 99
define i8 @needed_remainder(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = urem i8 %x, 99
  ret i8 %r
}

; CHECK-LABEL: @idle_mask(
; CHECK-NEXT: ret i8 %x
define i8 @idle_mask(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = and i8 %x, 127
  ret i8 %r
}

; CHECK-LABEL: @needed_mask(
; CHECK-NEXT: and i8 %x, 63
define i8 @needed_mask(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = and i8 %x, 63
  ret i8 %r
}

; CHECK-LABEL: @idle_minimum(
; CHECK-NEXT: ret i8 %x
define i8 @idle_minimum(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = call i8 @llvm.umin.i8(i8 %x, i8 99)
  ret i8 %r
}

; CHECK-LABEL: @needed_minimum(
; CHECK-NEXT: @llvm.umin
define i8 @needed_minimum(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = call i8 @llvm.umin.i8(i8 %x, i8 98)
  ret i8 %r
}

; CHECK-LABEL: @idle_maximum(
; CHECK-NEXT: ret i8 %x
define i8 @idle_maximum(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = call i8 @llvm.smax.i8(i8 -1, i8 %x)
  ret i8 %r
}

; CHECK-LABEL: @idle_abs(
; CHECK-NEXT: ret i8 %x
define i8 @idle_abs(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = call i8 @llvm.abs.i8(i8 %x, i1 false)
  ret i8 %r
}

; CHECK-LABEL: @needed_abs(
; CHECK-NEXT: @llvm.abs
define i8 @needed_abs(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = call i8 @llvm.abs.i8(i8 %any, i1 false)
  ret i8 %r
}

; CHECK-LABEL: @constant(
; CHECK-NEXT: ret i8 0
define i8 @constant(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = udiv i8 %x, 100
  ret i8 %r
}

; CHECK-LABEL: @sign_extension(
; CHECK-NEXT: zext nneg i8 %x to i16
define i16 @sign_extension(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = sext i8 %x to i16
  ret i16 %r
}

; CHECK-LABEL: @needed_sign_extension(
; CHECK-NEXT: sext i8 %any
define i16 @needed_sign_extension(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = sext i8 %any to i16
  ret i16 %r
}

; CHECK-LABEL: @zero_extension(
; CHECK-NEXT: zext nneg i8 %x
define i16 @zero_extension(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = zext i8 %x to i16
  ret i16 %r
}

; CHECK-LABEL: @plain_zero_extension(
; CHECK-NEXT: zext i8 %any
define i16 @plain_zero_extension(i8 noundef range(i8 0, 100) %x, i8 %any) {
  %r = zext i8 %any to i16
  ret i16 %r
}
