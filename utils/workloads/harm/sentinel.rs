// Loaded indices of which some mean "none": a scan finds them out of bounds, though none is used.
#[path = "../random.rs"]
mod random;
use random::numbers;
use std::hint::black_box;

const NONE: u32 = u32::MAX;

#[inline(never)]
fn join(rows: &[u32], prices: &[u32], out: &mut [u32]) {
    for i in 0..rows.len() {
        out[i] = if rows[i] == NONE { 0 } else { prices[rows[i] as usize] };
    }
}

fn main() {
    let prices: Vec<u32> = numbers(1000, 500).collect();
    let rows: Vec<u32> = numbers(4096, 1040).map(|row| if row < 1000 { row } else { NONE }).collect();
    let mut out = vec![0; 64];
    let mut sum = 0u64;
    for _ in 0..700 {
        for batch in rows.chunks(64) {
            join(black_box(batch), black_box(&prices), black_box(&mut out));
            sum += out[9] as u64;
        }
    }
    println!("{sum}");
}
