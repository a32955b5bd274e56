// Rust's overflow checks. A panic has the same message, after the same stores.
// REQUIRES: rustc
// DEFINE: %{flags} = --edition=2021 -Awarnings -Coverflow-checks=on
// RUN: %both_rustc
// RUN: %rustc --edition=2021 -Awarnings --crate-type=staticlib %S/../version/Inputs/runtime.rs -o %t.a
// RUN: %compare -DAPART %t.a -lpthread -ldl -lm
// RUN: FileCheck %s < %t.ll
use std::slice::from_raw_parts_mut;

type Body = fn(&mut [i32], &mut [i32], usize, usize) -> i64;

extern "Rust" { fn catching(body: Body, a: &mut [i32], b: &mut [i32], n: usize, k: usize) -> i64; }

macro_rules! kernels {
    ($a:ident $b:ident $n:ident $k:ident $($name:ident $body:block)*) => {$(
        #[no_mangle]
        pub unsafe extern "C" fn $name(a: *mut i32, na: usize, b: *mut i32, nb: usize, n: usize, k: usize) -> i64 {
            fn $name($a: &mut [i32], $b: &mut [i32], $n: usize, $k: usize) -> i64 { let $k = $k as i32; ($body) as i64 }
            catching($name, from_raw_parts_mut(a, na), from_raw_parts_mut(b, nb), n, k)
        }
    )*};
}

kernels! { a b n k
    fast_sum { a.iter().fold(k, |s, x| s + x) }
    fast_dot { a.iter().zip(b).map(|(x, y)| *x * *y).sum::<i32>() }
    fast_indexed { for i in 0..n { a[i] += b[i] * k } 0 }
    fast_wide_never_fails { a.iter().map(|&x| x as i64).sum::<i64>() }
    kept_product { a.iter().fold(k, |s, x| s * (x - 4) + 1) }
}

// A sum into a wider type needs only a bound on the length.
// CHECK-LABEL: define {{.*}} @total(
// CHECK: {{^[0-9a-z._]+:}}
// CHECK-NOT: {{^}}}
// CHECK: add {{.*}}<{{[0-9]+}} x i64>
#[no_mangle]
pub fn total(v: &[i32]) -> i64 { v.iter().map(|&x| x as i64).sum() }
