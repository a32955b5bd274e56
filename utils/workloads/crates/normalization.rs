// Exercises unicode-normalization: the four normal forms of Latin, Greek, Hangul and combining characters.
// FLAGS: -Coverflow-checks=on
use std::hint::black_box;
use unicode_normalization::UnicodeNormalization;

fn main() {
    let mut r = 127u32;
    let mut next = || {
        r = r.wrapping_mul(1664525).wrapping_add(1013904223);
        r >> 8
    };
    let ranges = [(0x61, 26), (0x61, 26), (0xc0, 0xb0), (0x300, 0x30), (0x1e00, 0x90), (0x1f00, 0x70), (0xac00, 11000), (0xff01, 90)];
    let text: String = (0..black_box(20_000))
        .filter_map(|_| {
            let (first, count) = ranges[(next() >> 9) as usize % ranges.len()];
            char::from_u32(first + next() % count)
        })
        .collect();
    let mix = |s: u64, c: char| s.wrapping_mul(31).wrapping_add(c as u64);
    let mut sum = 1u64;
    for _ in 0..black_box(8) {
        let text = black_box(text.as_str());
        sum = text.nfd().fold(sum, mix);
        sum = text.nfc().fold(sum, mix);
        sum = text.nfkd().fold(sum, mix);
        sum = text.nfkc().fold(sum, mix);
    }
    println!("{sum:016x}");
}
