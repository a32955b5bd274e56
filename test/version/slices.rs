// Rust's loops. A panic unwinds with the same message, and drops see the same values.
// REQUIRES: rustc
// DEFINE: %{flags} = --edition=2021 -Awarnings
// RUN: %both_rustc
// RUN: %rustc --edition=2021 -Awarnings --crate-type=staticlib %S/Inputs/runtime.rs -o %t.a
// RUN: %compare %t.a -lpthread -ldl -lm
use std::slice::from_raw_parts_mut;

type Body = fn(&mut [i32], &mut [i32], usize, usize) -> i64;

extern "C" { fn observe(value: i64); }
extern "Rust" { fn catching(body: Body, a: &mut [i32], b: &mut [i32], n: usize, k: usize) -> i64; }

struct Witness(i64);
impl Drop for Witness { fn drop(&mut self) { unsafe { observe(self.0) } } }

macro_rules! kernels {
    ($a:ident $b:ident $n:ident $k:ident $s:ident $($name:ident $body:block)*) => {$(
        #[no_mangle]
        pub unsafe extern "C" fn $name(a: *mut i32, na: usize, b: *mut i32, nb: usize, n: usize, k: usize) -> i64 {
            fn $name($a: &mut [i32], $b: &mut [i32], $n: usize, $k: usize) -> i64 { let mut $s = 0; $body; $s }
            catching($name, from_raw_parts_mut(a, na), from_raw_parts_mut(b, nb), n, k)
        }
    )*};
}

kernels! { a b n k s
    fast_add { for i in 0..n { a[i] += b[i] } }
    fast_from { for i in k..n { a[i] = b[i - 1] } }
    fast_inclusive { for i in 0..=n { a[i] += b[i] } }
    fast_inclusive_from { for i in 1..=n { a[i] = a[i - 1] + b[i - 1] } }
    fast_rev { for i in (0..n).rev() { a[i] = b[i + k] } }
    fast_rev_inclusive { for i in (1..=n).rev() { a[i] = b[i - 1] } }
    fast_step_by { for i in (0..n).step_by(2) { a[i] = b[i + 1] } }
    fast_step_by_any { for i in (0..4 * n).step_by(k) { a[i] += 1 } }
    coarse_inclusive_step_by { for i in (1..=4 * n).step_by(3) { a[i] += 1 } }
    fast_diagonals { let d = n as isize; for j in (-d..=d).rev().step_by(2) { a[(j + d) as usize] += 1 } }
    fast_rev_step_by { for i in (0..n).rev().step_by(3) { a[i] += 1 } }
    fast_enumerate { for (i, x) in b.iter().enumerate() { a[i] += x } }
    fast_take { for (i, x) in b.iter().take(n).enumerate() { a[2 * i] += x } }
    fast_while { let mut i = 0; while i + 1 < n { a.swap(i, i + 1); i += 2 } }
    fast_i32 { for i in 0..n as i32 { a[i as usize] = b[(i + 2) as usize] } }
    fast_u32 { for i in 0..n as u32 { a[(i * 3) as usize] = 1 } }
    fast_grid { for i in 0..n { for j in 0..k { a[i * k + j] += b[j] } } }
    fast_grid_inclusive { for i in 1..=n { for j in 1..=k { a[i * (k + 1) + j] += b[j - 1] } } }
    fast_rows { for i in 0..n { a[i * 4..i * 4 + 4].copy_from_slice(&[1, 2, 3, 4]) } }
    fast_checked { for i in 0..n { a[i.checked_mul(k).unwrap().checked_add(1).unwrap()] = 1 } }
    fast_drops { let mut w = Witness(0); for i in 0..n { w.0 += a[i] as i64; b[i] = 1 } }
    fast_run { a[k] = 1; a[k + 1] = 2; a[k + 2] = 3; a[k + 3] = 4; a[k + 4] = 5 }
    coarse_search { for i in 0..n { if a[i] == b[i] + 99 { return i as i64 } } }
    kept_data { for i in 0..n { a[b[i] as usize] += 1 } }
}
