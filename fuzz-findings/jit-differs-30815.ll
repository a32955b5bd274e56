; ModuleID = 'fuzz-findings/jit-differs-30815.ll'
source_filename = "case"
target datalayout = "e-m:e-p270:32:32-p271:32:32-p272:64:64-i64:64-i128:128-f80:128-n8:16:32:64-S128"
target triple = "x86_64-pc-linux-gnu"

; Function Attrs: cold
declare void @report(i32 noundef, i64 noundef) #0

define i32 @case30815(i8 noundef %v2, i1 noundef %v4) {
b30:
  %v7 = alloca [96 x i8], align 8
  %v3 = sext i8 %v2 to i32
  %v9 = getelementptr i8, ptr %v7, i64 32
  %v11 = select i1 false, ptr null, ptr %v9
  store ptr %v11, ptr %v7, align 8
  %v38 = load ptr, ptr %v7, align 8
  %v39 = sext i32 %v3 to i64
  %v40 = getelementptr i8, ptr %v38, i64 %v39
  %v41 = load i8, ptr %v40, align 1
  %v42 = sext i8 %v41 to i32
  %v48 = zext i32 %v42 to i64
  call void @report(i32 0, i64 %v48)
  ret i32 0
}

attributes #0 = { cold }
