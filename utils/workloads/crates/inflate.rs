// Exercises the inflate crate: decoding of a DEFLATE stream of random literals and matches, written here.
// FLAGS: -Coverflow-checks=on
use std::hint::black_box;

fn main() {
    let mut r = 107u32;
    let mut next = || {
        r = r.wrapping_mul(1664525).wrapping_add(1013904223);
        r >> 8
    };
    let mut bits: Vec<bool> = Vec::new();
    let mut put = |value: u32, count: u32| bits.extend((0..count).map(|i| value >> i & 1 == 1));
    let code = |value: u32, count: u32| value.reverse_bits() >> (32 - count);
    let mut length = 0u32;
    for block in 0..4 {
        put(2 + (block == 3) as u32, 3);
        for _ in 0..black_box(10_000) {
            if length < 64 || next() % 2 == 0 {
                put(code(0x30 + 97 + next() % 26, 8), 8);
                length += 1;
                continue;
            }
            let (symbol, extra) = (next() % 16, next());
            let count = symbol.saturating_sub(4) / 4;
            put(code(1 + symbol, 7), 7);
            put(extra, count);
            let back = 4 + next() % (length.min(32_000) - 4);
            let wide = back.ilog2() - 1;
            put(code(2 * wide + 2 + (back >> wide & 1), 5), 5);
            put(back, wide);
            length += 3 + if symbol < 8 { symbol } else { ((4 + symbol % 4) << count) + extra % (1 << count) };
        }
        put(0, 7);
    }
    let packed: Vec<u8> = bits.chunks(8).map(|c| c.iter().rev().fold(0u8, |b, &bit| b << 1 | bit as u8)).collect();
    let mut sum = 1u64;
    for _ in 0..black_box(25) {
        let data = inflate::inflate_bytes(black_box(&packed)).unwrap();
        assert!(data.len() == length as usize);
        sum = data.iter().step_by(31).fold(sum, |s, &b| s.wrapping_mul(31).wrapping_add(b as u64));
    }
    println!("{sum:016x}");
}
