; A false relation across a call raises an alarm, even where the check that rests on it passes. The
; other side of the call is changed after the audit, so that what was proved is no longer true.
; RUN: %opt -passes='symrange-ipo<audit>' -S %s -o %t.ll
; RUN: lli %t.ll 2>&1 | count 0

; RUN: sed 's/call void @inside(i32 %%i, i32 %%n)/call void @inside(i32 %%n, i32 %%n)/' %t.ll > %t.pre.ll
; RUN: not --crash lli %t.pre.ll 2>&1 | FileCheck %s --check-prefix=PRE
; PRE: audit failed in inside: expected %index < %size; found %index = 9, %size = 9

; The result lacks noundef, so it is trusted not to be poison only once a branch has tested it.
; RUN: sed 's/%%rest = urem i32 %%x, %%n/%%rest = or i32 %%n, 0/' %t.ll > %t.post.ll
; RUN: not --crash lli %t.post.ll 2>&1 | FileCheck %s --check-prefix=POST
; POST: audit failed in after: expected {{.*}} < %n; found {{.*}} = 9

define internal void @inside(i32 noundef %index, i32 noundef %size) {
entry:
  %skip = icmp eq i32 %size, 9
  br i1 %skip, label %out, label %check
check:
  %ok = icmp ult i32 %index, %size
  br i1 %ok, label %out, label %trap
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

define void @before(i32 noundef %i, i32 noundef %n) {
entry:
  %less = icmp ult i32 %i, %n
  br i1 %less, label %call, label %out
call:
  call void @inside(i32 %i, i32 %n)
  br label %out
out:
  ret void
}

define i32 @reduce(i32 noundef %x, i32 noundef %n) {
  %rest = urem i32 %x, %n
  ret i32 %rest
}

define void @after(i32 noundef %x, i32 noundef %n) {
entry:
  %slot = call i32 @reduce(i32 %x, i32 %n)
  %skip = icmp eq i32 %slot, 9
  br i1 %skip, label %skipped, label %check
skipped:
  ret void
check:
  %ok = icmp ult i32 %slot, %n
  br i1 %ok, label %out, label %trap
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}

define i32 @main() {
  call void @before(i32 2, i32 9)
  call void @after(i32 20, i32 9)
  ret i32 0
}
