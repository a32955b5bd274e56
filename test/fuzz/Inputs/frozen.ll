declare void @fail(i32 noundef, i64 noundef) noreturn

; The check fails only if %x is poison. Removing it is wrong.
define i8 @case_check(i2 %x, i4 noundef %unused) {
  %wide = zext i2 %x to i8
  %frozen = freeze i8 %wide
  %fits = icmp ult i8 %frozen, 4
  br i1 %fits, label %passed, label %failed
failed:
  call void @fail(i32 1, i64 0)
  unreachable
passed:
  ret i8 %frozen
}

; %one is 1 unless it is poison. Replacing it by 1 changes the choice, and is right.
define i8 @case_choice(i2 %x, i4 noundef %unused) {
  %wide = zext i2 %x to i8
  %high = lshr i8 %wide, 2
  %one = add i8 %high, 1
  %frozen = freeze i8 %one
  ret i8 %frozen
}

; A byte of an address is another free choice: the interpreter and the JIT differ on it.
define i8 @case_address(i2 noundef %x, i4 noundef %unused) {
  %cell = alloca ptr
  store ptr %cell, ptr %cell
  %fifth = getelementptr i8, ptr %cell, i64 5
  %byte = load volatile i8, ptr %fifth
  ret i8 %byte
}
