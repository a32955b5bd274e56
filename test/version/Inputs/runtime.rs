// The standard library for slices.rs, and a frame that catches its panics.
use std::panic::{catch_unwind, set_hook, AssertUnwindSafe};

type Body = fn(&mut [i32], &mut [i32], usize, usize) -> i64;

extern "C" { fn caught(message: *const u8, length: usize); }

#[no_mangle]
pub fn catching(body: Body, a: &mut [i32], b: &mut [i32], n: usize, k: usize) -> i64 {
    set_hook(Box::new(|panic| {
        let message = panic.to_string();
        unsafe { caught(message.as_ptr(), message.len()) }
    }));
    catch_unwind(AssertUnwindSafe(|| body(a, b, n, k))).unwrap_or(-1)
}
