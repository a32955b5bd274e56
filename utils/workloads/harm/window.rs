// Nested inclusive ranges with a running counter, before a vector loop that has no check.
#[path = "../random.rs"]
mod random;
use random::numbers;
use std::hint::black_box;

#[inline(never)]
fn taps(rows: &mut [[i32; 256]], weights: &[i32; 28], lag: u8) {
    let lag = (lag & 3) as isize;
    for row in rows {
        let (mut sum, mut k) = (0i32, 0);
        for dy in -lag..=0 {
            for dx in -lag..=lag {
                sum = sum.wrapping_add(weights[k].wrapping_mul(row[(dx + 3 - dy) as usize]));
                k += 1;
            }
        }
        for p in row.iter_mut() {
            *p ^= sum;
        }
    }
}

fn main() {
    let mut rows: Vec<[i32; 256]> = numbers(16, 99).map(|x| [x as i32; 256]).collect();
    let mut sum = 0u64;
    for _ in 0..4000 {
        taps(black_box(&mut rows), black_box(&[3; 28]), black_box(1));
        sum = sum.wrapping_add(rows[3][5] as u64);
    }
    println!("{sum}");
}
