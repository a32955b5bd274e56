; A fact is asserted once, and not if the program has just tested it or its type says it.
; RUN: %opt -passes=symrange-audit -S %s -o %t.ll
; RUN: FileCheck %s --implicit-check-not='audit failed' < %t.ll
; CHECK-DAG: audit failed in news: expected %%x & 7 in [0 : 7]
; CHECK-DAG: audit failed in news: expected (%%x & 7) < 8
; CHECK-DAG: audit failed in news: expected (%%x & 7) <= %%x

define i32 @tested(i32 noundef %a, i32 noundef %b, i8 noundef %byte) {
entry:
  %wide = zext i8 %byte to i32
  %less = icmp slt i32 %a, %b
  br i1 %less, label %yes, label %no
yes:
  ret i32 %wide
no:
  ret i32 %b
}

; LLVM leaves a function with assertions alone, which it cannot do for size.
; CHECK: Function Attrs: noinline optnone{{$}}
; CHECK-NEXT: define void @news(
define void @news(i32 noundef %x) minsize optsize {
entry:
  %low = and i32 %x, 7
  %ok = icmp ult i32 %low, 8
  br i1 %ok, label %out, label %trap
trap:
  call void @llvm.trap()
  unreachable
out:
  ret void
}
