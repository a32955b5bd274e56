; An invoke's result exists on one edge only, and pads cannot be split or given new code.
; RUN: %opt -S -passes=symrange %s | FileCheck %s
; RUN: %opt -S -passes='%other_passes' %s | FileCheck %s
; RUN: %opt -disable-output -passes='default<O2>' %s

declare i32 @may_throw(ptr)
declare void @throws() noreturn
declare i32 @__gxx_personality_v0(...)
declare i32 @__CxxFrameHandler3(...)

; CHECK-LABEL: @landing_pad(
; CHECK: br i1 %fits,
define void @landing_pad(ptr %p, i32 %n) personality ptr @__gxx_personality_v0 {
entry:
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  %result = invoke range(i32 0, 8) i32 @may_throw(ptr %p) to label %merge unwind label %pad
pad:
  %caught = landingpad { ptr, i32 } catch ptr null
  %selector = extractvalue { ptr, i32 } %caught, 1
  br label %merge
merge:
  %index = phi i32 [ %result, %loop ], [ %selector, %pad ]
  %fits = icmp ult i32 %index, 8
  br i1 %fits, label %latch, label %trap
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
trap:
  invoke void @throws() to label %never unwind label %cleanup
cleanup:
  %pending = landingpad { ptr, i32 } cleanup
  resume { ptr, i32 } %pending
never:
  unreachable
}

; The callee may write the cell before it unwinds.
; CHECK-LABEL: @funclets(
; CHECK: br i1 %fits,
define void @funclets(i32 %n) personality ptr @__CxxFrameHandler3 {
entry:
  %cell = alloca i32
  br label %loop
loop:
  %i = phi i32 [ 0, %entry ], [ %next, %latch ]
  store i32 0, ptr %cell
  %result = invoke i32 @may_throw(ptr %cell) to label %latch unwind label %dispatch
dispatch:
  %seen = phi i32 [ %i, %loop ]
  %switch = catchswitch within none [label %handler] unwind label %cleanup
handler:
  %token = catchpad within %switch [ptr null, i32 64, ptr null]
  catchret from %token to label %recovered
cleanup:
  %inner = cleanuppad within none []
  cleanupret from %inner unwind to caller
recovered:
  %index = load i32, ptr %cell
  %fits = icmp ule i32 %index, %seen
  br i1 %fits, label %latch, label %trap
latch:
  %next = add i32 %i, 1
  %more = icmp ult i32 %next, %n
  br i1 %more, label %loop, label %done
done:
  ret void
trap:
  call void @llvm.trap()
  unreachable
}
