#include "support/text.h"

void sr_text_add_bytes(sr_text *text, const char *bytes, size_t count) {
  for (size_t i = 0; i < count; i++) SR_PUSH(text->arena, text->chars, bytes[i]);
}

void sr_text_add(sr_text *text, const char *string) {
  sr_text_add_bytes(text, string, strlen(string));
}

void sr_text_add_int(sr_text *text, sr_int number) {
  char digits[sizeof "-170141183460469231731687303715884105728"];
  size_t first = sizeof digits;
  sr_uint rest = number < 0 ? -(sr_uint)number : (sr_uint)number;
  do {
    digits[--first] = (char)('0' + rest % 10);
    rest /= 10;
  } while (rest);
  if (number < 0) digits[--first] = '-';
  sr_text_add_bytes(text, digits + first, sizeof digits - first);
}

const char *sr_text_string(sr_text *text) {
  SR_PUSH(text->arena, text->chars, '\0');
  text->chars.count--;
  return text->chars.at;
}

const char *sr_copy_bytes(sr_arena *arena, const char *bytes, size_t count) {
  return count ? memcpy(SR_NEW(arena, char, count + 1), bytes, count) : "";
}

const char *sr_int_text(sr_arena *arena, sr_int number) {
  sr_text text = {.arena = arena};
  sr_text_add_int(&text, number);
  return sr_text_string(&text);
}

const char *sr_join(sr_arena *arena, const char *const *strings) {
  size_t length = 0;
  for (size_t i = 0; strings[i]; i++) length += strlen(strings[i]);
  char *joined = SR_NEW(arena, char, length + 1);
  char *end = joined;
  for (size_t i = 0; strings[i]; i++) end = stpcpy(end, strings[i]);
  return joined;
}

const char *sr_path_under(sr_arena *arena, const char *directory, const char *name) {
  if (*name == '/' || !*directory) return name;
  return SR_JOIN(arena, directory, directory[strlen(directory) - 1] == '/' ? "" : "/", name);
}
