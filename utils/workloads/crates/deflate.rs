// Exercises the deflate crate and adler32: zlib compression of text at three levels.
// FLAGS: -Coverflow-checks=on
use deflate::Compression;
use std::hint::black_box;

fn main() {
    let mut r = 103u32;
    let mut next = || {
        r = r.wrapping_mul(1664525).wrapping_add(1013904223);
        r >> 8
    };
    let words: Vec<String> = (0..900).map(|_| (0..2 + next() % 9).map(|_| (b'a' + (next() % 26) as u8) as char).collect()).collect();
    let mut text = Vec::new();
    while text.len() < black_box(500_000) {
        let limit = 1 + next() % 900;
        text.extend_from_slice(words[(next() % limit) as usize].as_bytes());
        text.push(b' ');
    }
    let mut sum = 1u64;
    for level in [Compression::Fast, Compression::Default, Compression::Best] {
        let packed = deflate::deflate_bytes_zlib_conf(&text, black_box(level));
        sum = packed.iter().fold(sum, |s, &b| s.wrapping_mul(31).wrapping_add(b as u64));
    }
    println!("{sum:016x}");
}
