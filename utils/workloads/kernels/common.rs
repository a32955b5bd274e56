// Input and checksum for the Rust kernels. Both are free of checks and cheap beside the kernel.

/// `count` pseudo-random numbers below `limit`. The optimiser does not see the length.
pub fn random_values(count: usize, limit: u32, mut seed: u32) -> Vec<u32> {
    let next = |_| {
        seed = seed.wrapping_mul(1664525).wrapping_add(1013904223);
        (seed >> 8) % limit
    };
    std::hint::black_box((0..count).map(next).collect())
}

pub fn print_checksum(values: &[u32]) {
    let sum = values.iter().fold(1u64, |sum, &v| sum.wrapping_mul(31).wrapping_add(v as u64));
    println!("{sum:016x}");
}
