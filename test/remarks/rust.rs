// rustc runs the end of the pipeline twice, or goes on to link its units. Either way: one remark.
// REQUIRES: rustc
// DEFINE: %{rustc} = %rustc -O -g --crate-type=lib -Zllvm-plugins=%plugin -Cremark=symrange %s -o %t
// RUN: %{rustc} 2>&1 | FileCheck %s --implicit-check-not=kept
// RUN: %{rustc} -Ccodegen-units=1 2>&1 | FileCheck %s --implicit-check-not=kept

#[no_mangle]
pub fn at(values: &[u32], i: usize) -> u32 {
    // CHECK: rust.rs:[[#@LINE+1]]:5{{.*}} check kept: needs i < values.len()
    values[i]
}
