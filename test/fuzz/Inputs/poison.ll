; Which inputs the interpreter leaves out. In all: 110 compared, 21 left out, 8 with a failed check.
; Each comment ends with the inputs compared and those left out.
declare void @fail(i32 noundef, i64 noundef) noreturn

; Poison that is never used, is not selected, or is only returned, is no undefined behaviour: 16, 0.
define i4 @case_unused(i4 noundef %x) {
  %next = add nsw i4 %x, 1
  %last = icmp eq i4 %x, 7
  %chosen = select i1 %last, i4 0, i4 %next
  %zero = icmp eq i4 %chosen, 0
  br i1 %zero, label %done, label %done
done:
  ret i4 %next
}

; `and` does not block poison, and the argument may itself be poison: 15, 2.
define i4 @case_branch(i4 %x) {
  %next = add nuw i4 %x, 1
  %zero = icmp eq i4 %next, 0
  %never = and i1 false, %zero
  br i1 %never, label %done, label %done
done:
  ret i4 0
}

; Zero, and the least number over -1: 14, 2.
define i4 @case_divide(i4 noundef %x) {
  %quotient = sdiv i4 -8, %x
  ret i4 0
}

; Poison survives memory, and a freeze ends it: 17, 0.
define i4 @case_freeze(i4 %x) {
  %cell = alloca i4
  store i4 %x, ptr %cell
  %loaded = load i4, ptr %cell
  %frozen = freeze i4 %loaded
  switch i4 %frozen, label %done []
done:
  ret i4 0
}

; As above without the freeze: 16, 1.
define i4 @case_memory(i4 %x) {
  %cell = alloca i4
  store i4 %x, ptr %cell
  %loaded = load i4, ptr %cell
  switch i4 %loaded, label %done []
done:
  ret i4 0
}

; One past the end is in bounds, and a negative index is not: 5, 11.
define i4 @case_inbounds(i4 noundef %x) {
  %array = alloca [4 x i32]
  %slot = getelementptr inbounds i32, ptr %array, i4 %x
  %first = icmp eq ptr %slot, %array
  br i1 %first, label %done, label %done
done:
  ret i4 0
}

; 13, 3.
define i4 @case_range(i4 noundef range(i4 -6, 7) %x) {
  ret i4 %x
}

; A failed check is defined behaviour, and comes before the false assumption: 14, 2.
define i4 @case_check(i3 noundef %x, i1 noundef %stop) {
  br i1 %stop, label %failed, label %passed
failed:
  call void @fail(i32 1, i64 0)
  unreachable
passed:
  %small = icmp ult i3 %x, 6
  call void @llvm.assume(i1 %small)
  ret i4 0
}
