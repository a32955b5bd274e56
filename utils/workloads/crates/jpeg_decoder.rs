// Exercises jpeg-decoder (its safe paths): baseline 4:2:0 and 4:4:4 files of random coefficients, written here.
// FLAGS: -Coverflow-checks=on
use std::hint::black_box;

fn main() {
    let mut r = 101u32;
    let mut next = || {
        r = r.wrapping_mul(1664525).wrapping_add(1013904223);
        r >> 8
    };
    let mut sum = 1u64;
    for (sampling, blocks, side) in [(0x22u8, 6, 16), (0x11, 3, 8)] {
        let (w, h) = black_box((480usize, 320usize));
        let mut bits: Vec<bool> = Vec::new();
        let mut put = |value: u32, count: u32| bits.extend((0..count).rev().map(|i| value >> i & 1 == 1));
        for _ in 0..w / side * (h / side) * blocks {
            let size = next() % 3;
            put(size, 4);
            put(next(), size);
            for _ in 0..next() % 15 {
                let symbol = next() % 16;
                put(symbol + 1, 5);
                put(next(), symbol % 4 + 1);
            }
            put(0, 5);
        }
        put(0x7f, 7);
        let mut file = vec![0xff, 0xd8];
        let mut segment = |marker: u8, body: &[u8]| file.extend([&[0xff, marker, 0, body.len() as u8 + 2], body].concat());
        segment(0xdb, &(0..65).map(|i| if i == 0 { 0 } else { 3 + i / 4 }).collect::<Vec<u8>>());
        segment(0xc0, &[8, (h >> 8) as u8, h as u8, (w >> 8) as u8, w as u8, 3, 1, sampling, 0, 2, 0x11, 0, 3, 0x11, 0]);
        let ac: Vec<u8> = [0].into_iter().chain((0..16).map(|s| s / 4 * 16 + s % 4 + 1)).collect();
        for (class, length, symbols) in [(0u8, 4, (0..12).collect()), (0x10, 5, ac)] {
            let counts: Vec<u8> = (1..=16).map(|l| if l == length { symbols.len() as u8 } else { 0 }).collect();
            segment(0xc4, &[vec![class], counts, symbols].concat());
        }
        segment(0xda, &[3, 1, 0, 2, 0, 3, 0, 0, 63, 0]);
        for byte in bits.chunks_exact(8).map(|c| c.iter().fold(0u8, |b, &bit| b << 1 | bit as u8)) {
            file.extend_from_slice(&[byte, 0][..1 + (byte == 0xff) as usize]);
        }
        file.extend([0xff, 0xd9]);
        for _ in 0..black_box(5) {
            let pixels = jpeg_decoder::Decoder::new(&file[..]).decode().unwrap();
            sum = pixels.iter().step_by(7).fold(sum, |s, &b| s.wrapping_mul(31).wrapping_add(b as u64));
        }
    }
    println!("{sum:016x}");
}
