; Passes that are named report once, after the last of them.
; RUN: %opt -passes=symrange -pass-remarks-missed=symrange -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --implicit-check-not=remark
; RUN: %opt -passes='function(symrange,symrange),symrange-ipo' -pass-remarks-missed=symrange \
; RUN:   -disable-output %s 2>&1 | FileCheck %s --implicit-check-not=remark
; RUN: %opt -passes=symrange -disable-output %s 2>&1 | count 0
; RUN: %opt -passes='symrange<budget=0>' -pass-remarks-missed=symrange -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=BUDGET
; RUN: %opt -passes=symrange -pass-remarks-output=%t.yaml -pass-remarks-with-hotness -disable-output %s
; RUN: FileCheck %s --check-prefix=RECORD < %t.yaml

; CHECK: remark: {{.*}} check kept: needs %p[0] < %len; depends on loaded data (%p[0])
; BUDGET: check kept: needs %p[0] < %len; {{.*}}the step budget ran out
; RECORD:      Name: CheckKept
; RECORD-NEXT: Function: gather
; RECORD-NEXT: Hotness: {{[1-9][0-9]+}}
; RECORD:      Needs: '%p[0] < %len'
; RECORD:      CauseKind: data
; RECORD-NEXT: Failure: llvm.trap
; RECORD-NEXT: Copies: '1'
; RECORD-NEXT: Kind: other
; RECORD-NEXT: LoopDepth: '1'
define void @gather(ptr %p, i64 %len) !prof !0 {
entry:
  br label %loop
loop:
  %k = load volatile i64, ptr %p
  %ok = icmp ult i64 %k, %len
  br i1 %ok, label %latch, label %trap
latch:
  %more = icmp ne i64 %k, 0
  br i1 %more, label %loop, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; CHECK: remark: {{.*}} check kept: needs %x not in {3, 5}; depends on what the caller passes (%x)
define void @cases(i32 %x) {
  switch i32 %x, label %done [ i32 3, label %trap
                               i32 5, label %trap ]
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; CHECK: remark: {{.*}} check kept: needs %i >= 0 && %i < %n; %i may be negative
define void @selected(i32 %i, i32 %n) {
  %low = icmp slt i32 %i, 0
  %high = icmp sge i32 %i, %n
  %bad = select i1 %low, i1 true, i1 %high
  br i1 %bad, label %trap, label %done
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

; CHECK: remark: {{.*}} check kept in the slow copy, for when the guard fails: needs %ok
; RECORD: Name: CheckInSlowCopy
; RECORD-NEXT: Function: slow
define void @slow(i1 %ok) {
  br i1 %ok, label %done, label %trap, !symrange.slow !1
trap:
  call void @llvm.trap()
  unreachable
done:
  ret void
}

!0 = !{!"function_entry_count", i64 100}
!1 = !{}
