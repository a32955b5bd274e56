use std::hint::black_box;

/// The index is in bounds, but LLVM alone keeps the check.
#[no_mangle]
#[inline(never)]
fn cell(cells: &[i32], rows: u32, columns: u32, i: u32, j: u32) -> i32 {
    let [rows, columns, i, j] = [rows as usize, columns as usize, i as usize, j as usize];
    if i >= rows || j >= columns || rows * columns > cells.len() {
        return 0;
    }
    cells[i * columns + j]
}

fn main() {
    let (cells, rows, columns) = black_box((&[1, 2, 3, 4, 5, 6][..], 2, 3));
    let at = |i, j| cell(cells, rows, columns, black_box(i), black_box(j));
    println!("{} {}", at(1, 2), at(0, 1));
}
