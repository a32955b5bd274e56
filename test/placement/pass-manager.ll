; The pass honours optnone and -opt-bisect-limit, and keeps the analyses of what it leaves alone.
; RUN: %opt -passes=symrange -S %s | FileCheck %s --check-prefixes=CHECK,FOLDED
; RUN: %opt -passes=symrange -opt-bisect-limit=0 -S %s 2>%t | FileCheck %s --check-prefixes=CHECK,KEPT
; RUN: FileCheck %s --check-prefix=BISECT < %t
; RUN: %opt -passes='require<domtree>,symrange' -debug-pass-manager -disable-output %s 2>&1 \
; RUN:   | FileCheck %s --check-prefix=ANALYSES --implicit-check-not='Invalidating analysis: DominatorTreeAnalysis'

; BISECT: NOT running pass (1) symrange on
; ANALYSES: Running pass: symrange on provable
; ANALYSES: Invalidating analysis: DominatorTreeAnalysis on provable
; ANALYSES: Running pass: symrange on unprovable

; CHECK-LABEL: @provable(
; FOLDED-NEXT: ret i1 true
; KEPT-NEXT: icmp
define i1 @provable(i32 range(i32 0, 8) %x) {
  %small = icmp ult i32 %x, 8
  ret i1 %small
}

; CHECK-LABEL: @unprovable(
; CHECK-NEXT: icmp
define i1 @unprovable(i32 %x) {
  %small = icmp ult i32 %x, 8
  ret i1 %small
}

; CHECK-LABEL: @not_optimised(
; CHECK-NEXT: icmp
define i1 @not_optimised(i32 range(i32 0, 8) %x) noinline optnone {
  %small = icmp ult i32 %x, 8
  ret i1 %small
}
