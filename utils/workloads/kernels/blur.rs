// A 3x3 weighted blur over slices: the inner loops are short.
mod common;
use std::hint::black_box;

#[inline(never)]
fn blur(image: &[u32], weights: &[u32], out: &mut [u32], width: usize, height: usize) {
    for y in 0..height - 2 {
        for x in 0..width - 2 {
            let mut sum = 0;
            for dy in 0..3 {
                for dx in 0..3 {
                    sum += image[(y + dy) * width + x + dx] * weights[dy * 3 + dx];
                }
            }
            out[(y + 1) * width + x + 1] = sum / 16;
        }
    }
}

fn main() {
    let (width, height) = black_box((200, 150));
    let image = common::random_values(width * height, 256, 11);
    let weights = black_box(vec![1, 2, 1, 2, 4, 2, 1, 2, 1]);
    let mut out = black_box(vec![0; width * height]);
    for _ in 0..80 {
        blur(black_box(&image), &weights, &mut out, width, height);
    }
    common::print_checksum(&out);
}
