// Exercises qrcodegen: Reed-Solomon coding, drawing and mask choice for messages of many lengths.
// FLAGS: -Coverflow-checks=on
use qrcodegen::{QrCode, QrCodeEcc};
use std::hint::black_box;

fn main() {
    let mut r = 163u32;
    let mut next = || {
        r = r.wrapping_mul(1664525).wrapping_add(1013904223);
        r >> 8
    };
    let mut sum = 1u64;
    for round in 0..black_box(24) {
        let data: Vec<u8> = (0..10 + next() % black_box(400)).map(|_| next() as u8).collect();
        let level = [QrCodeEcc::Low, QrCodeEcc::Medium, QrCodeEcc::Quartile, QrCodeEcc::High][round % 4];
        let code = QrCode::encode_binary(&data, level).unwrap();
        for at in 0..code.size() * code.size() {
            sum = sum.wrapping_mul(31).wrapping_add(code.get_module(at % code.size(), at / code.size()) as u64);
        }
    }
    println!("{sum:016x}");
}
