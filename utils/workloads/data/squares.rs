// FLAGS: -Coverflow-checks=on
// A sum of squared differences, with overflow checks on.
#[path = "../random.rs"]
mod random;
use random::numbers;
use std::hint::black_box;

#[inline(never)]
fn distance(a: &[i32], b: &[i32]) -> i64 {
    a.iter().zip(b).map(|(&x, &y)| i64::from((x - y) * (x - y))).sum()
}

fn main() {
    let a: Vec<i32> = numbers(4001, 4096).map(|x| x as i32).collect();
    let mut sum = 0u64;
    for _ in 0..2000 {
        sum = sum.wrapping_add(distance(black_box(&a[1..]), &a) as u64);
    }
    println!("{sum}");
}
