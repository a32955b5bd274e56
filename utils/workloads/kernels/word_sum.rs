// A Fletcher-style sum of big-endian words in a byte slice: four neighbouring indices a step.
mod common;
use std::hint::black_box;

#[inline(never)]
fn sum_words(bytes: &[u8], start: usize, count: usize) -> u32 {
    let (mut low, mut high) = (1u32, 0u32);
    for i in 0..count {
        let at = start + 4 * i;
        let word = u32::from_be_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]);
        low = low.wrapping_add(word);
        high = high.wrapping_add(low);
    }
    low ^ high
}

fn main() {
    let bytes: Vec<u8> = common::random_values(20000, 256, 12).iter().map(|&v| v as u8).collect();
    let sums: Vec<u32> = (0..2000).map(|start| sum_words(&bytes, start, black_box(4000))).collect();
    common::print_checksum(&sums);
}
