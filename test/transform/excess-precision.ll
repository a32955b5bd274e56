; 2^30 + 31 rounds to 2^30 as a float, but not in a register of an x87 or a 68881.
; DEFINE: %{on} = %opt -passes=symrange -S %s -mtriple
; RUN: %{on}=x86_64-linux-gnu | FileCheck %s --check-prefix=ROUNDS
; RUN: %{on}=x86_64-linux-gnu -mattr=-sse4.2,-x87 | FileCheck %s --check-prefix=ROUNDS
; RUN: %{on}=x86_64-linux-gnu -mattr=-sse | FileCheck %s --check-prefix=KEEPS
; RUN: %{on}=x86_64-linux-gnux32 -mattr=+sse,-sse2 | FileCheck %s --check-prefix=KEEPS
; RUN: %{on}=x86_64-linux-gnu -mattr=+sse2,-sse | FileCheck %s --check-prefix=KEEPS
; RUN: %{on}=x86_64-linux-gnu -mattr=+soft-float | FileCheck %s --check-prefix=KEEPS
; RUN: %{on}=i386-linux-gnu | FileCheck %s --check-prefix=KEEPS
; RUN: %{on}=i686-linux-gnu -mattr=+sse | FileCheck %s --check-prefix=KEEPS
; RUN: %{on}=i686-linux-gnu -mattr=+sse,+sse2 | FileCheck %s --check-prefix=ROUNDS
; RUN: %{on}=m68k-linux-gnu | FileCheck %s --check-prefix=KEEPS

; ROUNDS: ret i1 false
; KEEPS: ret i1 %over
define i1 @sum(i8 %k) {
  %low = and i8 %k, 31
  %real = uitofp i8 %low to float
  %sum = fadd float %real, 0x41D0000000000000
  %whole = fptosi float %sum to i32
  %over = icmp sgt i32 %whole, 1073741824
  ret i1 %over
}
