; Each pipeline has the passes of the table in docs/architecture.md, and no idle ones.
; REQUIRES: llvm-22
; DEFINE: %{list} = %opt -print-pipeline-passes -disable-output %s
; DEFINE: %{ours} = grep -oE 'symrange[a-z-]*|cgscc|reassociate|loop-vectorize' | tr '\n' ' ' \
; DEFINE:   | FileCheck %s --match-full-lines

; RUN: %{list} -O2 | %{ours} --check-prefix=SPEED
; RUN: %{list} -O1 | %{ours} --check-prefix=SPEED
; SPEED: symrange-align symrange-ipo {{(cgscc )+}}symrange-align symrange reassociate symrange-ipo symrange symrange-version symrange-peel symrange-shield loop-vectorize symrange-report symrange-screen

; RUN: %{list} -Os | %{ours} --check-prefix=SIZE
; SIZE: symrange-align symrange-ipo {{(cgscc )+}}symrange-align symrange reassociate symrange-ipo symrange symrange-shield loop-vectorize symrange-report

; RUN: %{list} -passes='thinlto-pre-link<O2>' | %{ours} --check-prefix=THIN
; THIN: symrange-align symrange-ipo {{(cgscc )+}}symrange-align symrange reassociate symrange-ipo symrange-report

; RUN: %{list} -passes='lto<O2>' | %{ours} --check-prefix=LINK
; LINK: {{(cgscc )+}}symrange symrange-version symrange-peel symrange-shield loop-vectorize symrange-ipo symrange-report symrange-screen

; RUN: %{list} -O0 | FileCheck %s --check-prefix=NONE
; NONE-NOT: symrange

; Without the usual inliner there is no early run, and the late one does the work.
; RUN: %opt -O2 -enable-module-inliner -S %s | FileCheck %s
; CHECK-LABEL: @cell(
; CHECK-NOT: trap
; CHECK: ret i32
define i32 @cell(i32 range(i32 0, 100) %rows, i32 range(i32 0, 100) %width, i32 %row, i32 %column) {
  %has_row = icmp ult i32 %row, %rows
  %has_column = icmp ult i32 %column, %width
  %inside = and i1 %has_row, %has_column
  br i1 %inside, label %check, label %done
check:
  %start = mul nuw i32 %row, %width
  %index = add nuw i32 %start, %column
  %size = mul nuw i32 %rows, %width
  %fits = icmp ult i32 %index, %size
  br i1 %fits, label %done, label %fail
fail:
  call void @llvm.trap()
  unreachable
done:
  %result = phi i32 [ 0, %0 ], [ %index, %check ]
  ret i32 %result
}
