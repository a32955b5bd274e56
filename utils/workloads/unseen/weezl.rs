// Exercises the weezl crate: LZW compression and decompression, in both bit orders.
use std::hint::black_box;
use weezl::{decode::Decoder, encode::Encoder, BitOrder};

fn main() {
    let mut r = 31u32;
    let mut pixels = Vec::new();
    while pixels.len() < black_box(500_000) {
        r = r.wrapping_mul(1664525).wrapping_add(1013904223);
        pixels.resize(pixels.len() + 1 + (r >> 29) as usize, (r >> 16) as u8 % 24);
    }
    let mut sum = 1u64;
    for order in [BitOrder::Lsb, BitOrder::Msb] {
        let packed = Encoder::new(black_box(order), black_box(8)).encode(&pixels).unwrap();
        for _ in 0..3 {
            assert!(
                Decoder::new(black_box(order), black_box(8)).decode(&packed).unwrap() == pixels
            );
        }
        sum = packed.iter().fold(sum, |s, &b| s.wrapping_mul(31).wrapping_add(b as u64));
    }
    println!("{sum:016x}");
}
