// The checks of Rust's slices.
// REQUIRES: rustc
// RUN: %emit_rust | %judge

#[no_mangle]
pub fn search(a: &[i32], key: i32) -> usize {
    let (mut lo, mut hi) = (0, a.len());
    while lo < hi { let mid = (lo + hi) / 2; if a[mid] < key { lo = mid + 1 } else { hi = mid } }
    lo
}

#[no_mangle]
pub fn retain(a: &mut [u8]) -> usize {
    let mut w = 0;
    for r in 0..a.len() { if a[r] != 0 { a[w] = a[r]; w += 1; } }
    w
}

#[no_mangle]
pub fn partition(a: &mut [i32]) -> usize {
    if a.is_empty() { return 0; }
    let last = a.len() - 1;
    let mut store = 0;
    for i in 0..last { if a[i] < a[last] { a.swap(i, store); store += 1; } }
    a.swap(store, last);
    store
}

#[no_mangle]
pub fn grid(m: &[u32], w: usize, h: usize) -> u32 {
    if w.checked_mul(h) != Some(m.len()) { return 0; }
    let mut s = 0;
    for y in 0..h { for x in 0..w { s ^= m[y * w + x]; } }
    s
}

#[no_mangle]
pub fn stepped(a: &[u8]) -> u8 {
    let mut s = 0;
    for i in (0..a.len() - a.len() % 3).step_by(3) { s ^= a[i] & a[i + 1] & a[i + 2]; }
    s
}

#[no_mangle]
pub fn hex(out: &mut [u8], a: &[u8]) {
    if out.len() / 2 < a.len() { return; }
    for (i, b) in a.iter().enumerate() { out[2 * i] = b >> 4; out[2 * i + 1] = b & 15; }
}

#[no_mangle]
pub fn inclusive(row: &mut [u32], n: usize) {
    if n >= row.len() { return; }
    for i in 1..=n { for j in (1..=i).rev() { row[j] ^= row[j - 1]; } }
}

#[no_mangle]
pub fn lines(s: &[u8], each: fn(&[u8])) {
    let mut start = 0;
    for i in 0..s.len() { if s[i] == b'\n' { each(&s[start..i]); start = i + 1; } }
    each(&s[start..]);
}

#[no_mangle]
pub fn rows(m: &[u8], w: usize, each: fn(&[u8])) {
    if w == 0 { return; }
    for y in 0..m.len() / w { each(&m[y * w..(y + 1) * w]); }
}

#[no_mangle]
pub fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let mut k = 0;
    while k < a.len().min(b.len()) && a[a.len() - 1 - k] == b[b.len() - 1 - k] { k += 1; }
    k
}

#[no_mangle]
pub fn two_sum(a: &[i64], key: i64) -> bool {
    if a.len() < 2 { return false; }
    let (mut i, mut j) = (0, a.len() - 1);
    while i != j { let s = a[i].wrapping_add(a[j]); if s == key { return true; } if s < key { i += 1 } else { j -= 1 } }
    false
}

#[no_mangle]
pub fn without_trailing_zeros(a: &[u64]) -> &[u64] {
    &a[..a.len() - a.iter().rev().take_while(|&&x| x == 0).count()]
}

// Every element is zero.
#[no_mangle]
pub fn near_without_trailing_zeros(a: &[u64]) -> &[u64] {
    &a[..a.len() - a.iter().rev().take_while(|&&x| x == 0).count() - 1]
}
