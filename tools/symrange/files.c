#include "files.h"

#include "report/symbols.h"
#include "support/limits.h"

#include <ctype.h>
#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { REPLACEMENT = 0xfffd, LAST_CODE_POINT = 0x10ffff };

const char *read_file(sr_arena *arena, const char *path, bytes *content) {
  struct stat status;
  if (stat(path, &status)) return strerror(errno);
  if (!S_ISREG(status.st_mode)) return "not a regular file";
  if (status.st_size > SR_MAX_FILE_BYTES) return "larger than 1 GiB";
  FILE *file = fopen(path, "rb");
  if (!file) return strerror(errno);
  char *buffer = SR_NEW(arena, char, status.st_size + 1);
  *content = (bytes){buffer, fread(buffer, 1, status.st_size, file)};
  const char *problem = ferror(file) ? "cannot be read" : NULL;
  (void)fclose(file);
  return problem;
}

static bool is_surrogate(uint32_t code) { return code >> 11 == 0xd800 >> 11; }

void add_code_point(sr_text *text, uint32_t code) {
  static const unsigned char leads[] = {0, 0xc0, 0xe0, 0xf0};
  if (code > LAST_CODE_POINT || is_surrogate(code)) code = REPLACEMENT;
  unsigned more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  SR_PUSH(text->arena, text->chars, (char)(leads[more] | code >> 6 * more));
  while (more--) SR_PUSH(text->arena, text->chars, (char)(0x80 | (code >> 6 * more & 0x3f)));
}

bytes without_byte_order_mark(sr_arena *arena, bytes content) {
  const unsigned char *at = (const unsigned char *)content.at;
  if (!strncmp(content.at, "\xef\xbb\xbf", 3)) return (bytes){content.at + 3, content.size - 3};
  bool is_big = !strncmp(content.at, "\xfe\xff", 2);
  if (!is_big && strncmp(content.at, "\xff\xfe", 2) != 0) return content;
  sr_text text = {.arena = arena};
  uint32_t high = 0;
  for (size_t i = 2; i + 1 < content.size; i += 2) {
    uint32_t unit = at[i + !is_big] << 8 | at[i + is_big];
    bool is_high = unit >> 10 == 0xd800 >> 10;
    if (!is_high)
      add_code_point(&text, high && is_surrogate(unit)
                                ? 0x10000 + ((high & 0x3ff) << 10 | (unit & 0x3ff))
                                : unit);
    high = is_high ? unit : 0;
  }
  const char *converted = sr_text_string(&text);
  return (bytes){converted, text.chars.count};
}

/* The length of the UTF-8 sequence at `at`, or 0 if there is none. */
static unsigned decode(const unsigned char *at, size_t left, uint32_t *code) {
  static const uint32_t least[] = {0, 0x80, 0x800, 0x10000};
  unsigned more = (*at >= 0xc0) + (*at >= 0xe0) + (*at >= 0xf0);
  if (!more || more >= left || *at >= 0xf8) return 0;
  *code = *at & 0x3f >> more;
  for (unsigned i = 1; i <= more; i++) {
    if (at[i] >> 6 != 2) return 0;
    *code = *code << 6 | (at[i] & 0x3f);
  }
  return *code >= least[more] && *code <= LAST_CODE_POINT && !is_surrogate(*code) ? more + 1 : 0;
}

bool is_utf8(bytes content) {
  const unsigned char *at = (const unsigned char *)content.at;
  for (size_t i = 0; i < content.size;) {
    uint32_t code;
    unsigned length = at[i] < 0x80 ? 1 : decode(at + i, content.size - i, &code);
    if (!length) return false;
    i += length;
  }
  return true;
}

const char *as_text(sr_arena *arena, const char *at, size_t size) {
  sr_text text = {.arena = arena};
  for (size_t i = 0; i < size;) {
    uint32_t code;
    unsigned length = decode((const unsigned char *)at + i, size - i, &code);
    if (!length) code = (unsigned char)at[i];
    i += length ? length : 1;
    bool is_control = (code < ' ' && code != '\t') || (code >= 0x7f && code < 0xa0);
    add_code_point(&text, is_control ? REPLACEMENT : code);
  }
  return sr_text_string(&text);
}

bool has_suffix(const char *text, const char *suffix) {
  size_t length = strlen(text);
  return length >= strlen(suffix) && !strcmp(text + length - strlen(suffix), suffix);
}

bytes trimmed(bytes text) {
  while (text.size && isspace((unsigned char)*text.at)) text = (bytes){text.at + 1, text.size - 1};
  while (text.size && isspace((unsigned char)text.at[text.size - 1])) text.size--;
  return text;
}

bool is_source_name(const char *path) {
  static const char *const suffixes[] = {".c", ".cpp", ".cc", ".cxx", ".c++", ".C", ".i", ".ii"};
  for (size_t i = 0; i < SR_COUNT(suffixes); i++)
    if (has_suffix(path, suffixes[i])) return true;
  return false;
}

bool exists(const char *path) { return !access(path, F_OK); }

bool is_regular_file(const char *path) {
  struct stat file;
  return !stat(path, &file) && S_ISREG(file.st_mode);
}

uint64_t file_key(const char *path) {
  struct stat file;
  return stat(path, &file) ? 0 : sr_mix(sr_mix(1, file.st_dev), file.st_ino);
}

const char *last_name(const char *path) {
  const char *slash = strrchr(path, '/');
  return slash ? slash + 1 : path;
}

bool is_among(const char *word, const char *const *words) {
  for (; *words; words++)
    if (!strcmp(word, *words)) return true;
  return false;
}

strings split(sr_arena *arena, const char *text, const char *separators) {
  strings words = {0};
  for (text += strspn(text, separators); *text; text += strspn(text, separators)) {
    size_t length = strcspn(text, separators);
    SR_PUSH(arena, words, sr_copy_bytes(arena, text, length));
    text += length;
  }
  return words;
}

strings split_as_shell(sr_arena *arena, const char *text) {
  strings words = {0};
  for (; *text; text += *text != '\0') {
    sr_text word = {.arena = arena};
    for (char quote = 0; *text && (quote || !isspace((unsigned char)*text)); text++)
      if (*text == '\\' && text[1])
        sr_text_add_bytes(&word, ++text, 1);
      else if (quote ? *text == quote : strchr("'\"", *text) != NULL)
        quote = (char)(quote ^ *text);
      else
        sr_text_add_bytes(&word, text, 1);
    if (word.chars.count) SR_PUSH(arena, words, sr_text_string(&word));
  }
  return words;
}

static bool is_in_symbol(char letter) {
  return isalnum((unsigned char)letter) || (letter && strchr("_$.", letter));
}

/* ThinLTO adds `.llvm.` and a hash to a symbol that it exports. */
static const char *plain_word(sr_arena *arena, const char *word) {
  const char *mark = strstr(word, ".llvm.");
  if (mark) word = sr_copy_bytes(arena, word, mark - word);
  if (!sr_starts_with(word, "_Z") && !sr_starts_with(word, "_R")) return word;
  const char *name = sr_demangled(arena, word);
  return as_text(arena, name, strlen(name));
}

const char *with_plain_names(sr_arena *arena, const char *text) {
  if (!strstr(text, "_Z") && !strstr(text, "_R") && !strstr(text, ".llvm.")) return text;
  sr_text plain = {.arena = arena};
  while (*text) {
    size_t length = 1;
    while (is_in_symbol(*text) && is_in_symbol(text[length])) length++;
    sr_text_add(&plain, plain_word(arena, sr_copy_bytes(arena, text, length)));
    text += length;
  }
  return sr_text_string(&plain);
}

const char *path_from_here(sr_arena *arena, const char *path) {
  char here[PATH_MAX];
  char real[PATH_MAX];
  const char *prefix = SR_JOIN(arena, getcwd(here, sizeof here) ? here : "/", "/");
  if (realpath(path, real)) path = real;
  return sr_starts_with(path, prefix) ? SR_JOIN(arena, path + strlen(prefix)) : NULL;
}
