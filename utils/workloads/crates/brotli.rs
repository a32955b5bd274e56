// Exercises brotli-decompressor: decoding of a stream of random commands with literal contexts, written here.
// FLAGS: -Coverflow-checks=on
use std::hint::black_box;

fn main() {
    let mut r = 109u32;
    let mut next = || {
        r = r.wrapping_mul(1664525).wrapping_add(1013904223);
        r >> 8
    };
    let mut bits: Vec<bool> = Vec::new();
    let mut put = |value: u32, count: u32| bits.extend((0..count).map(|i| value >> i & 1 == 1));
    let code = |value: u32, count: u32| value.reverse_bits() >> (32 - count);
    let mut length = 0u32;
    put(0b0011, 4); // a window of 18 bits
    for _ in 0..black_box(6) {
        let commands: Vec<(u32, u32)> = (0..5000).map(|i| (if i == 0 { 5 } else { next() % 6 }, 2 + next() % 8)).collect();
        put(0, 3);
        put(commands.iter().map(|c| c.0 + c.1).sum::<u32>() - 1, 16);
        put(0, 10); // compressed, one block type of each kind, no direct distances
        put(2, 2); // UTF-8 contexts
        put(1, 5); // two literal trees
        put(0b10_01_01, 6);
        (0..64).for_each(|_| put(next() >> 9, 1));
        put(0, 2);
        for (first, width) in [(96, 5), (64, 5), (128, 6), (0, 6)] {
            put(0, 2);
            (0..18).for_each(|i| put((i != 6 && i != 8) as u32, 2));
            (0..first + (1 << width)).for_each(|s| put(code(if s < first { 0 } else { width }, 4), 4));
        }
        for (insert, copy) in commands {
            put(code(insert * 8 + copy - 2, 6), 6);
            (0..insert).for_each(|_| put(next() >> 9, 5));
            length += insert;
            let back = 4 + next() % length.min(60_000);
            let wide = back.ilog2() - 1;
            put(code(14 + 2 * wide + (back >> wide & 1), 6), 6);
            put(back, wide);
            length += copy;
        }
    }
    put(3, 2);
    let packed: Vec<u8> = bits.chunks(8).map(|c| c.iter().rev().fold(0u8, |b, &bit| b << 1 | bit as u8)).collect();
    let mut sum = 1u64;
    for _ in 0..black_box(20) {
        let mut data = Vec::new();
        brotli_decompressor::BrotliDecompress(&mut black_box(&packed[..]), &mut data).unwrap();
        assert!(data.len() == length as usize);
        sum = data.iter().step_by(31).fold(sum, |s, &b| s.wrapping_mul(31).wrapping_add(b as u64));
    }
    println!("{sum:016x}");
}
