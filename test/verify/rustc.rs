// REQUIRES: z3, libllvm, rustc
// RUN: rm -rf %t
// RUN: env SYMRANGE_OPTIONS=certify=%t %rustc -O -Ccodegen-units=4 -Cdebuginfo=line-tables-only \
// RUN:   -Zllvm-plugins=%plugin --crate-type=rlib %s -o %t.rlib
// RUN: %symrange verify --no-cache --strict --all %t | FileCheck %s

#[no_mangle]
pub fn compact(a: &mut [u32]) -> usize {
    let mut kept = 0;
    for i in 0..a.len() {
        if a[i] != 0 {
            // CHECK: rustc.rs:[[@LINE+1]]: verified: check {{.*}} in compact
            a[kept] = a[i];
            kept += 1;
        }
    }
    kept
}
