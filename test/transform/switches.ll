; Dead cases and defaults go, with their blocks, and the weights of the rest stay with them.
; RUN: %opt -passes=symrange -S %s | FileCheck %s

; CHECK-LABEL: @dead_case(
; CHECK: [[ONE:%.*]] = icmp eq i32 %x, 1
; CHECK-NEXT: br i1 [[ONE]], label %one, label %other, !prof [[CASES:![0-9]+]]
; CHECK-NOT: nine:
define i32 @dead_case(i32 range(i32 0, 8) %x) {
  switch i32 %x, label %other [ i32 9, label %nine
                                i32 1, label %one ], !prof !0
nine:
  ret i32 9
one:
  ret i32 1
other:
  ret i32 0
}

; CHECK-LABEL: @dead_default(
; CHECK-NOT: ret i32 7
define i32 @dead_default(i32 range(i32 0, 3) %x) {
  switch i32 %x, label %other [ i32 0, label %zero
                                i32 1, label %one
                                i32 2, label %two ]
zero:
  ret i32 4
one:
  ret i32 5
two:
  ret i32 6
other:
  ret i32 7
}

; CHECK-LABEL: @gap(
; CHECK: ret i32 7
define i32 @gap(i32 range(i32 0, 3) %x) {
  switch i32 %x, label %other [ i32 0, label %zero
                                i32 2, label %two ]
zero:
  ret i32 4
two:
  ret i32 6
other:
  ret i32 7
}

; A case that is dead by a relation, and shares its target with one that is not.
; CHECK-LABEL: @shared_target(
; CHECK-NOT: i32 0, label
; CHECK: i32 5, label %join
; CHECK: phi i32 [ 0, %entry ], {{\[ 2, %other \], \[ 1, %choose \]|\[ 1, %choose \], \[ 2, %other \]}}{{$}}
define i32 @shared_target(i32 %a, i32 %b) {
entry:
  %less = icmp ult i32 %a, %b
  br i1 %less, label %choose, label %join
choose:
  %gap = sub i32 %b, %a
  switch i32 %gap, label %other [ i32 0, label %join
                                  i32 5, label %join
                                  i32 6, label %six ]
six:
  ret i32 6
other:
  br label %join
join:
  %r = phi i32 [ 0, %entry ], [ 1, %choose ], [ 1, %choose ], [ 2, %other ]
  ret i32 %r
}

; A branch that keeps a part keeps its weights.
; CHECK-LABEL: @branch(
; CHECK: br i1 %both, label %yes, label %no, !prof [[BRANCH:![0-9]+]]
define i32 @branch(i32 range(i32 0, 8) %x, i1 %c) {
  %small = icmp ult i32 %x, 8
  %both = and i1 %small, %c
  br i1 %both, label %yes, label %no, !prof !1
yes:
  ret i32 1
no:
  ret i32 0
}

; CHECK: [[CASES]] = !{!"branch_weights", i32 30, i32 10}
; CHECK: [[BRANCH]] = !{!"branch_weights", i32 7, i32 3}
!0 = !{!"branch_weights", i32 10, i32 20, i32 30}
!1 = !{!"branch_weights", i32 7, i32 3}
