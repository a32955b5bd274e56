; Buffers, threads, exceptions and searches, in the interpreter and as machine code. In all: 30 inputs
; compared, 14 left out, 4 with a failed check. Each comment ends with the inputs compared and
; those left out.
declare ptr @acquire(i64, i64, i64, i64, i64)
declare void @release(ptr)
declare void @share(ptr, i64, i64)
declare i64 @wait_quietly()
declare void @in_thread(ptr, i64)
declare void @panic(i32, i64) noreturn
declare i64 @strnlen(ptr, i64)
declare i32 @__gcc_personality_v0(...)

; The original may not leave a buffer, even within its page: 3, 5.
define i8 @case_bounds(i3 noundef %index) {
  %buffer = call ptr @acquire(i64 3, i64 1, i64 1, i64 7, i64 0)
  %slot = getelementptr i8, ptr %buffer, i3 %index
  %byte = load i8, ptr %slot
  ret i8 %byte
}

; 1, 1.
define i8 @case_release(i1 noundef %early) {
  %buffer = call ptr @acquire(i64 1, i64 1, i64 0, i64 7, i64 0)
  br i1 %early, label %free, label %read
free:
  call void @release(ptr %buffer)
  br label %read
read:
  %byte = load i8, ptr %buffer
  ret i8 %byte
}

; The other thread writes or frees in its first turn, or in one that never comes: 3, 1.
define i8 @case_other_thread(i1 noundef %frees, i1 noundef %late) {
  %buffer = call ptr @acquire(i64 1, i64 1, i64 0, i64 7, i64 0)
  %value = sext i1 %frees to i64
  %turns = zext i1 %late to i64
  call void @share(ptr %buffer, i64 %value, i64 %turns)
  call i64 @wait_quietly()
  %byte = load i8, ptr %buffer
  ret i8 %byte
}

@own = internal thread_local global i8 0

define internal void @clobber(i64 %ignored, i64 %also_ignored) {
  %fresh = load i8, ptr @own
  %is_zero = icmp eq i8 %fresh, 0
  call void @llvm.assume(i1 %is_zero)
  store i8 0, ptr @own
  ret void
}

; Neither thread sees the other's store, so only zero fails to divide: 7, 1.
define i8 @case_thread_local(i3 noundef %x) {
  %wide = zext i3 %x to i8
  store i8 %wide, ptr @own
  call void @in_thread(ptr @clobber, i64 0)
  %kept = load i8, ptr @own
  %quotient = udiv i8 100, %kept
  ret i8 %quotient
}

; A panic is caught or passed on, and a trap is a failed check too: 4, 0.
define i8 @case_unwind(i1 noundef %traps, i1 noundef %catches) personality ptr @__gcc_personality_v0 {
  br i1 %traps, label %trap, label %throw
trap:
  call void @llvm.ubsantrap(i8 5)
  unreachable
throw:
  invoke void @panic(i32 1, i64 2) to label %never unwind label %pad
never:
  unreachable
pad:
  %exception = landingpad {ptr, i32} catch ptr null
  br i1 %catches, label %caught, label %again
caught:
  ret i8 1
again:
  resume {ptr, i32} %exception
}

; Three bytes: a search stops at a zero, and otherwise must stay inside them: 12, 4.
define i64 @case_search(i3 noundef %bound, i1 noundef %byte) {
  %fill = zext i1 %byte to i64
  %buffer = call ptr @acquire(i64 3, i64 1, i64 0, i64 %fill, i64 0)
  %wide = zext i3 %bound to i64
  %length = call i64 @strnlen(ptr %buffer, i64 %wide)
  ret i64 %length
}

; A dead object cannot be written: 0, 2.
define void @case_lifetime(i1 noundef %x) {
  %cell = alloca i8
  call void @llvm.lifetime.start.p0(i64 1, ptr %cell)
  call void @llvm.lifetime.end.p0(i64 1, ptr %cell)
  store i8 0, ptr %cell
  ret void
}

declare void @llvm.lifetime.start.p0(i64, ptr)
declare void @llvm.lifetime.end.p0(i64, ptr)
