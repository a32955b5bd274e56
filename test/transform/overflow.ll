; An overflow intrinsic that cannot overflow becomes arithmetic with the flag, at its source line.
; RUN: %opt -passes=symrange -S %s | FileCheck %s
; RUN: %opt -passes='debugify,function(symrange),check-debugify' -S %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=DEBUG --implicit-check-not='empty DebugLoc'

; DEBUG: CheckModuleDebugify: PASS
; DEBUG: add nsw i32 %x, 1, !dbg

; CHECK-LABEL: @checked(
; CHECK-NEXT: [[SUM:%.*]] = add nsw i32 %x, 1
; CHECK-NOT: llvm.trap
; CHECK: ret i32 [[SUM]]
define i32 @checked(i32 range(i32 -8, 2147483647) %x) {
  %pair = call {i32, i1} @llvm.sadd.with.overflow.i32(i32 %x, i32 1)
  %bit = extractvalue {i32, i1} %pair, 1
  br i1 %bit, label %fail, label %pass
pass:
  %sum = extractvalue {i32, i1} %pair, 0
  ret i32 %sum
fail:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @whole_pair(
; CHECK-NEXT: [[PRODUCT:%.*]] = mul nuw i8 %x, 17
; CHECK-NEXT: insertvalue { i8, i1 } zeroinitializer, i8 [[PRODUCT]], 0
define {i8, i1} @whole_pair(i8 range(i8 0, 16) %x) {
  %pair = call {i8, i1} @llvm.umul.with.overflow.i8(i8 %x, i8 17)
  ret {i8, i1} %pair
}

; CHECK-LABEL: @may_overflow(
; CHECK-NEXT: call { i8, i1 } @llvm.umul.with.overflow
define {i8, i1} @may_overflow(i8 range(i8 0, 17) %x) {
  %pair = call {i8, i1} @llvm.umul.with.overflow.i8(i8 %x, i8 17)
  ret {i8, i1} %pair
}

; What is known only after the intrinsic removes the check, but gives no flag.
; CHECK-LABEL: @known_later(
; CHECK-NEXT: call { i8, i1 } @llvm.uadd.with.overflow
; CHECK-NOT: call void @llvm.trap
define i8 @known_later(i8 %x) {
  %pair = call {i8, i1} @llvm.uadd.with.overflow.i8(i8 %x, i8 1)
  %sum = extractvalue {i8, i1} %pair, 0
  %bit = extractvalue {i8, i1} %pair, 1
  %small = icmp ult i8 %x, 100
  br i1 %small, label %check, label %pass
check:
  br i1 %bit, label %fail, label %pass
pass:
  ret i8 %sum
fail:
  call void @llvm.trap()
  unreachable
}
