; The worked examples of the papers. docs/ranges.md cites them.
; RUN: %opt -passes='print<symrange>' -disable-output %s 2>&1 | FileCheck %s
declare void @print(...)

; x*y - 1 > -y, given x = [y : 10] and y = [1 : inf].
; CHECK-LABEL: Ranges of @product
; CHECK: sigma %y: [1 : smax]{{$}}
; CHECK: sigma %x: [1 : 10]; [%y : 10]
; CHECK: %left: [0 : smax - 1]; = %x*%y - 1
; CHECK: %greater: 1
define i1 @product(i32 noundef %x, i32 noundef %y) {
entry:
  %positive = icmp sge i32 %y, 1
  br i1 %positive, label %lower, label %out
lower:
  %above = icmp sge i32 %x, %y
  br i1 %above, label %upper, label %out
upper:
  %below = icmp sle i32 %x, 10
  br i1 %below, label %compare, label %out
compare:
  %xy = mul nsw i32 %x, %y
  %left = add nsw i32 %xy, -1
  %right = sub nsw i32 0, %y
  %greater = icmp sgt i32 %left, %right
  ret i1 %greater
out:
  ret i1 false
}

; CHECK-LABEL: Ranges of @halving
; CHECK: %i2: [2 : smax]; [2 : %n]
; CHECK: invariant %i2 <= %n
; CHECK: %i4: [1 : smax]; [1 : min(%n, %i2)]
define void @halving(i32 noundef %n, ptr %p) {
entry:
  %enough = icmp sge i32 %n, 2
  br i1 %enough, label %loop, label %out
loop:
  %i2 = phi i32 [ %n, %entry ], [ %i4, %latch ]
  %c = load volatile i1, ptr %p
  br i1 %c, label %halve, label %latch
halve:
  %i3 = sdiv i32 %i2, 2
  br label %latch
latch:
  %i4 = phi i32 [ %i3, %halve ], [ %i2, %loop ]
  %again = icmp sge i32 %i4, 2
  br i1 %again, label %loop, label %out
out:
  ret void
}

; The paper's [2 : n] needs n >= 2.
; CHECK-LABEL: Ranges of @halving_any
; CHECK: %i2: any; signed [min(%n, 2) : max(%n, 1073741823)]
define void @halving_any(i32 noundef %n, ptr %p) {
entry:
  br label %loop
loop:
  %i2 = phi i32 [ %n, %entry ], [ %i3, %loop ]
  %i3 = sdiv i32 %i2, 2
  %again = icmp sge i32 %i3, 2
  br i1 %again, label %loop, label %out
out:
  ret void
}

; Colthurst's first fragment, with j in [1, 20].
; CHECK-LABEL: Ranges of @split_and_merge
; CHECK: on the edge to %then:
; CHECK: sigma %j: [11 : 20]
; CHECK: on the edge to %else:
; CHECK: sigma %j: [1 : 10]
; CHECK: %i5: [-11 : 26]
; CHECK: uses: exact 4, bounded 2, half-open 0, total 0
define i32 @split_and_merge(i32 noundef range(i32 1, 21) %j) {
entry:
  %i2 = add nsw i32 9, 5
  %t = icmp sgt i32 %j, 10
  br i1 %t, label %then, label %else
then:
  %i3 = add nsw i32 12, %i2
  br label %merge
else:
  %i4 = sub nsw i32 3, %i2
  br label %merge
merge:
  %i5 = phi i32 [ %i3, %then ], [ %i4, %else ]
  ret i32 %i5
}

; His second: a, b and c are all refined.
; CHECK-LABEL: Ranges of @all_three
; CHECK: on the edge to %then:
; CHECK-DAG: sigma %a: [6 : smax - 5]
; CHECK-DAG: sigma %b: [11 : smax]; = %a + 5
; CHECK-DAG: sigma %c: [1 : smax - 10]; = %a - 5
; CHECK: on the edge to %out:
; CHECK: uses: exact 0, bounded 0, half-open 3, total 3
define void @all_three(i32 noundef %a) {
entry:
  %b = add nsw i32 %a, 5
  %c = add nsw i32 %b, -10
  %t = icmp sgt i32 %b, 10
  br i1 %t, label %then, label %out
then:
  call void (...) @print(i32 %a, i32 %b, i32 %c)
  br label %out
out:
  ret void
}
