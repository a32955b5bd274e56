/* Reading files, and making text of whatever bytes they hold. */
#ifndef SR_TOOL_FILES_H
#define SR_TOOL_FILES_H

#include "support/map.h"
#include "support/text.h"

typedef SR_VECTOR(const char *) strings;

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

/* A path from the working directory if the file is under that; else null. */
const char *path_from_here(sr_arena *arena, const char *path);

bool has_suffix(const char *text, const char *suffix);

bytes trimmed(bytes text);

/* Whether the name is that of C or C++ to compile. */
bool is_source_name(const char *path);

bool exists(const char *path);
bool is_regular_file(const char *path);

/* Tells one file from another, by whatever path. 0 if there is no such file. */
uint64_t file_key(const char *path);

/* What follows the last slash. */
const char *last_name(const char *path);

/* `words` end with a null. */
bool is_among(const char *word, const char *const *words);

/* The words between any of the separators. None is empty. */
strings split(sr_arena *arena, const char *text, const char *separators);

/* The same for white space, where quotes and backslashes work as in a shell. */
strings split_as_shell(sr_arena *arena, const char *text);

/* The text, with each symbol of C++ or Rust in it as its source spells it. */
const char *with_plain_names(sr_arena *arena, const char *text);

#endif
