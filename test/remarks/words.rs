// Rust's loops, containers and strings, in Rust's words.
// REQUIRES: rustc
// DEFINE: %{remarks} = %rustc -O --crate-type=lib -Ccodegen-units=1 -Zllvm-plugins=%plugin \
// DEFINE:   -Cremark=symrange -Csymbol-mangling-version=v0 %s -o %t
// RUN: %{remarks} -g 2>&1 | FileCheck %s --implicit-check-not=negative
// RUN: %{remarks} 2>&1 | FileCheck %s --check-prefix=BARE --implicit-check-not=negative
// BARE: names need -g

#[no_mangle]
pub fn pairs(v: &[u32]) -> u32 {
    let mut s = 0;
    for i in 0..v.len() {
        if v[i] == 77777 {
            // CHECK-DAG: :[[#@LINE+1]]:{{.*}} index check kept: needs i + 1 < v.len(); known i < v.len()
            s ^= v[i + 1];
        }
    }
    s
}

pub struct Table {
    cells: Vec<u32>,
    name: String,
    corner: (usize, usize),
}

#[no_mangle]
pub fn cell(t: &Table, i: usize) -> u8 {
    // CHECK-DAG: :[[#@LINE+1]]:{{.*}} needs t.cells[i] < t.name.len();
    t.name.as_bytes()[t.cells[i] as usize]
}

#[no_mangle]
pub fn corner(t: &Table) -> u32 {
    // CHECK-DAG: :[[#@LINE+1]]:{{.*}} needs t.corner.1 < t.cells.len();
    t.cells[t.corner.1]
}

#[no_mangle]
pub fn rest(s: &str, p: usize) -> &str {
    // CHECK-DAG: :[[#@LINE+1]]:{{.*}} needs p + 1 is a char boundary of s;
    &s[p + 1..]
}

#[no_mangle]
pub fn byte(s: &[u8], p: usize) {
    // CHECK-DAG: :[[#@LINE+1]]:{{.*}} assertion check kept: needs s[p] > -65;
    assert!(s[p] as i8 >= -64);
}

#[inline(never)]
pub fn choose(v: &[u32]) -> usize {
    std::hint::black_box(v.len())
}

#[no_mangle]
pub fn chosen(v: &[u32]) -> u32 {
    // CHECK-DAG: :[[#@LINE+1]]:{{.*}} needs choose(...) < v.len();
    v[choose(v)]
}

#[no_mangle]
pub fn signed_test(v: &[u32], i: usize) -> u32 {
    if i as isize >= v.len() as isize {
        return 0;
    }
    // CHECK-DAG: :[[#@LINE+1]]:{{.*}} needs i < v.len(); {{.*}}caller passes
    v[i]
}
