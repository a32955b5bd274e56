// Matrix transposition over slices: one index has a stride.
mod common;
use std::hint::black_box;

#[inline(never)]
fn transpose(from: &[u32], to: &mut [u32], rows: usize, cols: usize) {
    for r in 0..rows {
        for c in 0..cols {
            to[c * rows + r] = from[r * cols + c];
        }
    }
}

fn main() {
    let (rows, cols) = black_box((150, 210));
    let from = common::random_values(rows * cols, 1000, 10);
    let mut to = black_box(vec![0; rows * cols]);
    for _ in 0..300 {
        transpose(black_box(&from), &mut to, rows, cols);
    }
    common::print_checksum(&to);
}
