; A thread's copy of a constant may lie in memory that was a buffer before.
; RUN: %opt -passes=symrange -S %s | FileCheck %s --check-prefix=KEPT
; RUN: sed s/thread_local// %s | %opt -passes=symrange -S | FileCheck %s --check-prefix=SHARED

@text = internal thread_local constant [4 x i8] c"text"
declare noalias dereferenceable(8) ptr @allocate()
declare void @release(ptr)

; KEPT: ret i1 %same
; SHARED: ret i1 false
define i1 @reused() {
  %buffer = call noalias noundef dereferenceable(8) ptr @allocate()
  call void @release(ptr %buffer)
  %same = icmp eq ptr %buffer, @text
  ret i1 %same
}
