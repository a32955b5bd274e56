/* Reading files, and making text of whatever bytes they hold. */
#ifndef SR_TOOL_FILES_H
#define SR_TOOL_FILES_H

#include "support/text.h"

typedef struct {
  const char *at; /* followed by a zero byte */
  size_t size;
} bytes;

/* Returns null, or why the file cannot be read. */
const char *read_file(sr_arena *arena, const char *path, bytes *content);

/* Drops a byte-order mark. If that marks UTF-16, converts the rest to UTF-8. */
bytes without_byte_order_mark(sr_arena *arena, bytes content);

/* Valid UTF-8. A byte that is no part of a UTF-8 sequence is read as Latin-1, and control
 * characters other than tabs become U+FFFD. */
const char *as_text(sr_arena *arena, const char *at, size_t size);

bool is_utf8(bytes content);

void add_code_point(sr_text *text, uint32_t code);

/* `name` itself if it is absolute, else under `directory`. */
const char *path_under(sr_arena *arena, const char *directory, const char *name);

bool has_suffix(const char *text, const char *suffix);

/* A C++ or Rust symbol as its source spells it, if it can be told. */
const char *demangled(sr_arena *arena, const char *symbol);

#endif
