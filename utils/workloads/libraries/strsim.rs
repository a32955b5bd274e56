// Exercises the strsim crate: Levenshtein, OSA, Damerau-Levenshtein and Jaro-Winkler over all pairs of strings.
use std::hint::black_box;

fn main() {
    let mut r = 23u32;
    let mut next = || {
        r = r.wrapping_mul(1664525).wrapping_add(1013904223);
        r >> 8
    };
    let words: Vec<String> = (0..black_box(50))
        .map(|_| (0..20 + next() % 50).map(|_| (b'a' + (next() % 8) as u8) as char).collect())
        .collect();
    let mut sum = 1u64;
    for a in &words {
        for b in &words {
            let jaro = (strsim::jaro_winkler(a, b) * 1e6) as usize;
            for d in [
                strsim::levenshtein(a, b),
                strsim::osa_distance(a, b),
                strsim::damerau_levenshtein(a, b),
                jaro,
            ] {
                sum = sum.wrapping_mul(31).wrapping_add(d as u64);
            }
        }
    }
    println!("{sum:016x}");
}
