// Linear probing in a table that is a third full: a long range, left after one or two trips.
#[path = "../random.rs"]
mod random;
use random::numbers;
use std::hint::black_box;

struct Table {
    keys: Vec<u32>,
    values: Vec<u32>,
    buckets: usize,
    longest_probe: usize,
}

#[inline(never)]
fn get(table: &Table, key: u32) -> Option<u32> {
    let home = key as usize & (table.buckets - 1);
    for slot in home..home + table.longest_probe {
        match table.keys[slot] {
            0 => return None,
            found if found == key => return Some(table.values[slot]),
            _ => {}
        }
    }
    None
}

fn main() {
    let mut table = Table { keys: vec![0; 4160], values: vec![0; 4160], buckets: 4096, longest_probe: 64 };
    let keys: Vec<u32> = numbers(2600, 1 << 20).map(|key| key + 1).collect();
    for &key in &keys[..1300] {
        let slot = (key as usize & 4095..).find(|&slot| table.keys[slot] == 0).unwrap();
        (table.keys[slot], table.values[slot]) = (key, key / 7);
    }
    let mut sum = 0u64;
    for _ in 0..300 {
        let table = black_box(&table);
        sum += keys.iter().filter_map(|&key| get(table, key)).map(u64::from).sum::<u64>();
    }
    println!("{sum}");
}
