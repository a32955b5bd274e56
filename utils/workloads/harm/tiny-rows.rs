// Rows of one or two entries in a compressed sparse matrix.
#[path = "../random.rs"]
mod random;
use random::numbers;
use std::hint::black_box;

#[inline(never)]
fn multiply(starts: &[usize], columns: &[usize], values: &[f32], x: &[f32], y: &mut [f32]) {
    for row in 0..y.len() {
        let mut sum = 0.0;
        for k in starts[row]..starts[row + 1] {
            sum += values[k] * x[columns[k]];
        }
        y[row] = sum;
    }
}

fn main() {
    let mut starts = vec![0];
    numbers(2000, 2).for_each(|extra| starts.push(starts[starts.len() - 1] + 1 + extra as usize));
    let columns: Vec<usize> = numbers(starts[2000], 2000).map(|c| c as usize).collect();
    let (values, x, mut y) = (vec![1.5; columns.len()], vec![2.0; 2000], vec![0.0; 2000]);
    let mut sum = 0u64;
    for _ in 0..1000 {
        multiply(black_box(&starts), &columns, &values, &x, &mut y);
        sum += y[9] as u64;
    }
    println!("{sum}");
}
