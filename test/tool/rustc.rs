// rustc's own records end before its LTO, and the report says so. The plugin's record does not.
// REQUIRES: rustc
// DEFINE: %{rustc} = %rustc -O -g --crate-type=lib -Zllvm-plugins=%plugin %s -o %t/out
// RUN: rm -rf %t && mkdir -p %t/own
// RUN: %{rustc} -Cremark=symrange -Zremark-dir=%t/theirs
// RUN: %symrange report %t/theirs 2>&1 | FileCheck %s --check-prefix=EARLY
// EARLY: rustc wrote this record before its LTO
// RUN: env SYMRANGE_RECORD=%t/own/a.opt.yaml %{rustc}
// RUN: %symrange report %t/own 2>&1 | FileCheck %s --implicit-check-not=warning
// CHECK: 1 moved, 0 kept

#[no_mangle]
pub fn sum(a: &[u32], n: usize, s: usize) -> u32 {
    let mut total = 0u32;
    for i in 0..n {
        for j in 0..s {
            total = total.wrapping_add(a[i * s + j]);
        }
    }
    total
}
