; A swifterror slot may only be loaded, stored or passed on.
; RUN: %opt -S -passes=symrange %s | FileCheck %s
; RUN: %opt -S -passes='%other_passes' %s | FileCheck %s

; CHECK-LABEL: @throws(
; CHECK: store ptr null, ptr %error
; CHECK: br i1 %none,
define swiftcc void @throws(ptr swifterror %error) {
  store ptr null, ptr %error
  call swiftcc void @callee(ptr swifterror %error)
  %thrown = load ptr, ptr %error
  %none = icmp eq ptr %thrown, null
  br i1 %none, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

declare swiftcc void @callee(ptr swifterror)
