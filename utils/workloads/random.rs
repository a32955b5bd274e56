// The pseudo-random input of the `harm` and `data` kernels, in Rust.

/// `n` numbers below a limit. The optimiser does not see how many.
pub fn numbers(n: usize, below: u32) -> impl Iterator<Item = u32> {
    let mut state = 1u32;
    (0..std::hint::black_box(n)).map(move |_| {
        state = state.wrapping_mul(1664525).wrapping_add(1013904223);
        (state >> 8) % below
    })
}
