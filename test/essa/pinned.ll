; Some operands must name an object itself, and some instructions must stay in the entry block.
; RUN: %opt -passes=symrange-essa -S %s | FileCheck %s

declare void @take(ptr inalloca(i32))

; CHECK-LABEL: @slots(
; CHECK: store i32 0, ptr %slot.sigma
; CHECK: call void @llvm.stackprotector(ptr null, ptr %slot)
; CHECK: call void @take(ptr inalloca(i32) %argument)
define void @slots(ptr %end) {
  %slot = alloca ptr
  %argument = alloca inalloca i32
  %first = icmp ult ptr %slot, %end
  %second = icmp ult ptr %argument, %end
  %both = and i1 %first, %second
  br i1 %both, label %use, label %done
use:
  store i32 0, ptr %slot
  call void @llvm.stackprotector(ptr null, ptr %slot)
  call void @take(ptr inalloca(i32) %argument)
  br label %done
done:
  ret void
}

; CHECK-LABEL: @entry_block(
; CHECK-NOT: br label
; CHECK: alloca
; CHECK-NOT: br label
; CHECK: @llvm.localescape
define i32 @entry_block(i32 %x) personality ptr null {
  %small = icmp ult i32 %x, 10
  call void @llvm.assume(i1 %small)
  %local = alloca i32
  %set = icmp ne i32 %x, 0
  call void @llvm.assume(i1 %set)
  call void (...) @llvm.localescape(ptr %local)
  invoke i32 @entry_block(i32 %x) to label %done unwind label %pad
pad:
  %why = phi i32 [ %x, %0 ]
  landingpad i32 cleanup
  ret i32 %why
done:
  ret i32 %x
}

; CHECK-LABEL: @tail(
; CHECK: musttail call i32 @tail(i32 %x.sigma)
; CHECK-NEXT: ret i32 %result
define i32 @tail(i32 %x) {
  %small = icmp ult i32 %x, 10
  call void @llvm.assume(i1 %small)
  %result = musttail call i32 @tail(i32 %x)
  ret i32 %result
}
