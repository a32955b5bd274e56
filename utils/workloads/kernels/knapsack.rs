// The 0/1 knapsack: dynamic programming over a slice, walked downward.
mod common;
use std::hint::black_box;

#[inline(never)]
fn pack(weights: &[u32], values: &[u32], best: &mut [u32], capacity: usize) {
    for item in 0..weights.len() {
        let weight = weights[item] as usize;
        for room in (weight..=capacity).rev() {
            best[room] = best[room].max(best[room - weight] + values[item]);
        }
    }
}

fn main() {
    let weights = common::random_values(800, 200, 8);
    let values = common::random_values(800, 1000, 9);
    let mut best = black_box(vec![0; 5001]);
    pack(&weights, &values, &mut best, black_box(5000));
    common::print_checksum(&best);
}
