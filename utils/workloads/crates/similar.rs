// Exercises the similar crate: Myers diffs of sequences against randomly edited copies.
// FLAGS: -Coverflow-checks=on
use similar::{capture_diff_slices, Algorithm};
use std::hint::black_box;

fn main() {
    let mut r = 139u32;
    let mut next = || {
        r = r.wrapping_mul(1664525).wrapping_add(1013904223);
        r >> 8
    };
    let mut sum = 1u64;
    for _ in 0..black_box(20) {
        let old: Vec<u32> = (0..black_box(3000)).map(|_| next() % 61).collect();
        let mut new = Vec::new();
        for &item in &old {
            match next() % 23 {
                0 => {}
                1 => new.extend([item, next() % 61]),
                2 => new.push(next() % 61),
                _ => new.push(item),
            }
        }
        for op in capture_diff_slices(black_box(Algorithm::Myers), &old, &new) {
            sum = sum.wrapping_mul(31).wrapping_add((op.old_range().end ^ op.new_range().start) as u64);
        }
    }
    println!("{sum:016x}");
}
