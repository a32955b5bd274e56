/* A string that grows in an arena. */
#ifndef SR_SUPPORT_TEXT_H
#define SR_SUPPORT_TEXT_H

#include "support/vector.h"
#include "support/wide.h"

/* Start one as `(sr_text){.arena = arena}`. */
typedef struct {
  sr_arena *arena;
  SR_VECTOR(char) chars;
} sr_text;

void sr_text_add(sr_text *text, const char *string);
void sr_text_add_bytes(sr_text *text, const char *bytes, size_t count);
void sr_text_add_int(sr_text *text, sr_int number);
/* The text so far, terminated. Valid until the next addition. */
const char *sr_text_string(sr_text *text);

static inline bool sr_starts_with(const char *text, const char *prefix) {
  return !strncmp(text, prefix, strlen(prefix));
}

/* A terminated copy. */
const char *sr_copy_bytes(sr_arena *arena, const char *bytes, size_t count);
const char *sr_int_text(sr_arena *arena, sr_int number);
/* The strings up to the first null, one after another. */
const char *sr_join(sr_arena *arena, const char *const *strings);
#define SR_JOIN(arena, ...) sr_join(arena, (const char *const[]){__VA_ARGS__, NULL})

/* `name` itself if it is absolute, else under `directory`. */
const char *sr_path_under(sr_arena *arena, const char *directory, const char *name);

#endif
