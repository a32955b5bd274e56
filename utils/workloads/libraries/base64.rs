// Exercises the base64 crate: encode and decode of many buffers of different lengths, two alphabets.
use std::hint::black_box;

fn main() {
    let mut r = 19u32;
    let data: Vec<u8> = (0..black_box(8192))
        .map(|_| {
            r = r.wrapping_mul(1664525).wrapping_add(1013904223);
            (r >> 24) as u8
        })
        .collect();
    let mut sum = 1u64;
    for round in 0..20_000usize {
        let input = &data[..round * 37 % data.len()];
        let config =
            black_box(if round % 2 == 0 { base64::STANDARD } else { base64::URL_SAFE_NO_PAD });
        let text = base64::encode_config(input, config);
        assert!(base64::decode_config(&text, config).unwrap() == input);
        sum =
            text.bytes().rev().take(8).fold(sum, |s, b| s.wrapping_mul(31).wrapping_add(b as u64));
    }
    println!("{sum:016x}");
}
