// The nearest of many points in two dimensions, by code that takes any number of them.
// FLAGS: -Coverflow-checks=on
#[path = "../random.rs"]
mod random;
use random::numbers;
use std::hint::black_box;

#[inline(never)]
fn nearest(points: &[i32], candidates: &[u32], query: &[i32], dimensions: usize) -> u32 {
    let mut best = (i32::MAX, 0);
    for &candidate in candidates {
        let mut distance = 0;
        for axis in 0..dimensions {
            let gap = points[candidate as usize * dimensions + axis] - query[axis];
            distance += gap * gap;
        }
        if distance < best.0 {
            best = (distance, candidate);
        }
    }
    best.1
}

fn main() {
    let points: Vec<i32> = numbers(4000, 10_000).map(|x| x as i32).collect();
    let candidates: Vec<u32> = numbers(500, 2000).collect();
    let mut sum = 0u64;
    for query in points.chunks(2) {
        sum += nearest(black_box(&points), &candidates, query, black_box(2)) as u64;
    }
    println!("{sum}");
}
