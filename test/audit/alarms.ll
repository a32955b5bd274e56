; Each kind of claim raises its alarm. The program is changed after it was instrumented, so that
; what was proved of it is no longer true.
; RUN: %opt -passes=symrange-audit -S %s -o %t.ll
; RUN: lli %t.ll 2>&1 | count 0

; RUN: sed 's/%%low = and i32 %%x, 7/%%low = and i32 %%x, 15/' %t.ll > %t.range.ll
; RUN: not --crash lli %t.range.ll 2>&1 | FileCheck %s --check-prefix=RANGE
; RANGE: symrange: audit failed in range: expected %x & 7 in [0 : 7]; found %x & 7 = 12

; RUN: sed 's/%%size = call float @llvm.fabs.f32(float %%x)/%%size = fneg float %%x/' %t.ll > %t.real.ll
; RUN: not --crash lli %t.real.ll 2>&1 | FileCheck %s --check-prefix=REAL
; REAL: audit failed in real: expected {{.*}} in [0 : inf] or nan; found {{.*}} = -1.5

; RUN: sed 's/%%less = icmp ult i64 %%a, %%b/%%less = icmp ugt i64 %%a, %%b/' %t.ll > %t.bound.ll
; RUN: not --crash lli %t.bound.ll 2>&1 | FileCheck %s --check-prefix=BOUND
; BOUND: audit failed in bound: expected %a < %{{limit|other}}; found %a = 18446744073709551613, %{{limit = 3|other = 5}}

; RUN: sed 's/%%j.next = add i32 %%j, -1/%%j.next = add i32 %%j, 0/' %t.ll > %t.invariant.ll
; RUN: not --crash lli %t.invariant.ll 2>&1 | FileCheck %s --check-prefix=INVARIANT
; INVARIANT: audit failed in invariant: expected {{.*%j.*}}; found {{.*}}%j = 9

; RUN: sed 's/%%half = lshr i32 %%v, 1/%%half = or i32 %%v, 0/' %t.ll > %t.counter.ll
; RUN: not --crash lli %t.counter.ll 2>&1 | FileCheck %s --check-prefix=COUNTER
; COUNTER: audit failed in counter: expected {{.*}}; found {{.*}}iteration@%loop = {{[0-9]+}}

; RUN: sed 's/switch i32 %%two, /switch i32 %%x, /; s/icmp eq i32 %%two, 5/icmp eq i32 %%x, 5/' %t.ll > %t.edge.ll
; RUN: not --crash lli %t.edge.ll 2>&1 | FileCheck %s --check-prefix=EDGE
; EDGE: audit failed in edge: expected %x & 3 != 5

define i32 @range(i32 noundef %x) {
  %low = and i32 %x, 7
  ret i32 %low
}

define float @real(float noundef %x) {
  %size = call float @llvm.fabs.f32(float %x)
  ret float %size
}

define i64 @bound(i64 noundef %a, i64 noundef %limit, i64 noundef %other) {
entry:
  %b = call i64 @llvm.umin.i64(i64 %limit, i64 %other)
  %less = icmp ult i64 %a, %b
  br i1 %less, label %yes, label %no
yes:
  ret i64 %a
no:
  ret i64 %b
}

define void @invariant(i32 noundef %n) {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %i.next, %body ]
  %j = phi i32 [ %n, %entry ], [ %j.next, %body ]
  %more = icmp ult i32 %i, %n
  br i1 %more, label %body, label %out
body:
  %i.next = add i32 %i, 1
  %j.next = add i32 %j, -1
  br label %loop
out:
  %done = icmp ult i32 %j, 1
  ret void
}

define void @counter(i32 noundef %n) {
entry:
  br label %loop
loop:
  %v = phi i32 [ %n, %entry ], [ %half, %loop ]
  %half = lshr i32 %v, 1
  %more = icmp ne i32 %half, 0
  br i1 %more, label %loop, label %out
out:
  ret void
}

define void @edge(i32 noundef %x) {
entry:
  %two = and i32 %x, 3
  switch i32 %two, label %out [ i32 5, label %dead ]
dead:
  br label %out
out:
  ret void
}

define i32 @main() {
  call i32 @range(i32 12)
  call float @real(float 1.5)
  call i64 @bound(i64 -3, i64 3, i64 5)
  call void @invariant(i32 9)
  call void @counter(i32 1000)
  call void @edge(i32 5)
  ret i32 0
}
