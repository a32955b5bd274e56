// Exercises miniz_oxide and adler: zlib compression at three levels, then decompression.
use std::hint::black_box;

fn main() {
    let mut r = 17u32;
    let mut next = || {
        r = r.wrapping_mul(1664525).wrapping_add(1013904223);
        r >> 8
    };
    let words: Vec<Vec<u8>> = (0..900)
        .map(|_| (0..2 + next() % 9).map(|_| b'a' + (next() % 26) as u8).collect())
        .collect();
    let mut text = Vec::new();
    while text.len() < black_box(1_500_000) {
        let limit = 1 + next() % 900;
        text.extend_from_slice(&words[(next() % limit) as usize]);
        text.push(b' ');
    }
    let mut sum = 1u64;
    for level in [1, 3, 6] {
        let packed = miniz_oxide::deflate::compress_to_vec_zlib(&text, black_box(level));
        for _ in 0..4 {
            assert!(miniz_oxide::inflate::decompress_to_vec_zlib(&packed).unwrap() == text);
        }
        sum = packed.iter().fold(sum, |s, &b| s.wrapping_mul(31).wrapping_add(b as u64));
    }
    println!("{sum:016x}");
}
