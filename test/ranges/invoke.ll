; A bound may name an invoke's result only where its normal edge dominates.
; RUN: %opt -passes='print<symrange>' -disable-output %s 2>&1 | FileCheck %s
; RUN: %opt -passes='symrange-audit,verify' -disable-output %s

declare i32 @size()
declare i32 @__gxx_personality_v0(...)

; Both ways into the merge come after the return.
; CHECK-LABEL: Ranges of @returned
; CHECK: %n: [5 : 19]; [5 : %size]{{$}}
define i32 @returned(i1 noundef %small) personality ptr @__gxx_personality_v0 {
entry:
  %size = invoke noundef range(i32 10, 20) i32 @size() to label %normal unwind label %pad
normal:
  br i1 %small, label %other, label %merge
other:
  br label %merge
merge:
  %n = phi i32 [ %size, %normal ], [ 5, %other ]
  ret i32 %n
pad:
  %caught = landingpad { ptr, i32 } cleanup
  ret i32 0
}

; The invoke's block dominates the merge, but the way through the pad has no result.
; CHECK-LABEL: Ranges of @caught
; CHECK: %n: [5 : 19]{{$}}
define i32 @caught() personality ptr @__gxx_personality_v0 {
entry:
  %size = invoke noundef range(i32 10, 20) i32 @size() to label %normal unwind label %pad
normal:
  br label %merge
pad:
  %caught = landingpad { ptr, i32 } cleanup
  br label %merge
merge:
  %n = phi i32 [ %size, %normal ], [ 5, %pad ]
  ret i32 %n
}

; The normal edge's target dominates the merge, but the edge does not.
; CHECK-LABEL: Ranges of @shared_target
; CHECK: %n: [5 : 19]{{$}}
define i32 @shared_target() personality ptr @__gxx_personality_v0 {
entry:
  %size = invoke noundef range(i32 10, 20) i32 @size() to label %merge unwind label %pad
pad:
  %caught = landingpad { ptr, i32 } cleanup
  br label %merge
merge:
  %n = phi i32 [ %size, %entry ], [ 5, %pad ]
  ret i32 %n
}
