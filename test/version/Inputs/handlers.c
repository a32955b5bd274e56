// Stand-ins for the sanitizer's runtime. Its records start with a file, a line and a column.
#include "kernel.h"

typedef struct { const char *file; unsigned line, column; } position;

static void note(const position *at, size_t a, size_t b) {
  report((int)(at->line * 1000 + at->column), 0);
  observe((long)a);
  observe((long)b);
}

void __ubsan_handle_out_of_bounds(position *at, size_t index) { note(at, index, 0); }
void __ubsan_handle_add_overflow(position *at, size_t a, size_t b) { note(at, a, b); }
void __ubsan_handle_sub_overflow(position *at, size_t a, size_t b) { note(at, a, b); }
void __ubsan_handle_mul_overflow(position *at, size_t a, size_t b) { note(at, a, b); }
void __ubsan_handle_shift_out_of_bounds(position *at, size_t a, size_t b) { note(at, a, b); }
void __ubsan_handle_negate_overflow(position *at, size_t a) { note(at, a, 0); }
void __ubsan_handle_implicit_conversion(position *at, size_t a, size_t b) { note(at, a, b); }
