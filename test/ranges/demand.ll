; One query computes only the ranges that it depends on.
; REQUIRES: libllvm
; RUN: %programs/symrange-demand --list %s | FileCheck %s
; RUN: %programs/symrange-demand --dot %s | FileCheck %s --check-prefix=DOT

; Two chains side by side: neither query touches the other chain, or what comes after its value.
; CHECK: a1: control 0, data 1, poisoned 0, constant 3
; CHECK: b1: control 0, data 1, poisoned 0, constant 3
; CHECK: a2: control 0, data 2, poisoned 0, constant 5
; CHECK: b2: control 0, data 2, poisoned 0, constant 5
; CHECK: both: control 0, data 5, poisoned 0, constant 11
define i32 @chains(i32 noundef %a, i32 noundef %b) {
  %a1 = add nuw nsw i32 %a, 1
  %b1 = add nuw nsw i32 %b, 2
  %a2 = add nuw nsw i32 %a1, 3
  %b2 = add nuw nsw i32 %b1, 4
  %both = add nuw nsw i32 %a2, %b2
  ret i32 %both
}

; A control range follows only the edges that speak of its value.
; CHECK: sigma x: control 1, data 0, poisoned 0
; CHECK: sigma y: control 1, data 0, poisoned 0
; CHECK: sigma x: control 2, data 0, poisoned 0
; DOT-LABEL: digraph "@edges" {
; DOT: [[X:v[0-9]+]] [label="%x\nany"];
; DOT: [[SIGMA:v[0-9]+]] [style=rounded, label="sigma %x\n[0 : 99]"];
; DOT-NEXT: [[X]] -> [[SIGMA]];
; DOT-NEXT: -> [[SIGMA]] [style=dashed];
define void @edges(i32 noundef %x, i32 noundef %y) {
entry:
  %first = icmp ult i32 %x, 100
  br i1 %first, label %second, label %out
second:
  %unrelated = icmp ult i32 %y, 50
  br i1 %unrelated, label %third, label %out
third:
  %again = icmp ult i32 %x, 10
  br i1 %again, label %inner, label %out
inner:
  br label %out
out:
  ret void
}

; To learn from up != down, the query for `up` asks about `down`, which is computed from `up`.
; CHECK: up: control {{.*}}, poisoned {{[1-9]}}
define void @mutual(i32 noundef %n) {
entry:
  br label %loop
loop:
  %up = phi i32 [ 0, %entry ], [ %next, %body ]
  %down = sub nsw i32 %n, %up
  %differ = icmp ne i32 %up, %down
  br i1 %differ, label %body, label %out
body:
  %next = add nsw i32 %up, 1
  br label %loop
out:
  ret void
}
