; In a block that nothing reaches, an instruction may use itself.
; RUN: %opt -S -passes=symrange %s | FileCheck %s
; RUN: %opt -S -passes='%other_passes' %s | FileCheck %s
; RUN: %opt -disable-output -passes='default<O2>' %s

; CHECK-LABEL: @feeds_a_live_phi(
; CHECK: br i1 %fits,
define void @feeds_a_live_phi(i32 %x) {
entry:
  br label %merge
dead:
  %self = add nuw i32 %self, 1
  %a = mul i32 %b, %self
  %b = select i1 %c, i32 %a, i32 %b
  %c = and i1 %c, %d
  %d = xor i1 %d, true
  %p = getelementptr inbounds i8, ptr %p, i32 %a
  %q = load ptr, ptr %q
  store i32 %b, ptr %p
  call void @llvm.assume(i1 %d)
  br i1 %c, label %dead, label %merge
merge:
  %i = phi i32 [ %x, %entry ], [ %b, %dead ]
  %fits = icmp ult i32 %i, 8
  br i1 %fits, label %ok, label %trap
ok:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

; CHECK-LABEL: @enters_a_live_loop(
; CHECK: br i1 %fits{{(.slow)?}},
define void @enters_a_live_loop(i32 %n, i32 %length) {
entry:
  br label %loop
dead:
  %none = phi i32 [ %none, %dead ]
  %self = call i32 @callee(i32 %self)
  %pair = call { i32, i1 } @llvm.uadd.with.overflow.i32(i32 %sum, i32 1)
  %sum = extractvalue { i32, i1 } %pair, 0
  switch i32 %self, label %dead [ i32 0, label %loop
                                  i32 1, label %ok
                                  i32 2, label %trap ]
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %ok ], [ %sum, %dead ]
  %fits = icmp ult i32 %i, %length
  br i1 %fits, label %ok, label %trap
ok:
  %next = add nuw i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}

define internal i32 @callee(i32 %x) {
  ret i32 %x
}
