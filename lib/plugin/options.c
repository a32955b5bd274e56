#include "plugin/options.h"

#include "analysis/program/program.h"
#include "support/limits.h"
#include "support/text.h"

#include <ctype.h>
#include <stdio.h>

typedef struct {
  const char *name;
  size_t field;
  int64_t most; /* 0 for a switch; else the option is name=N, with N up to this */
} option;

/* The `most` of an option name=DIR. */
enum { DIRECTORY = -1 };

/* Not a limit on work: 48 bits of a hash. */
#define MAX_CACHE_KEY ((INT64_C(1) << 48) - 1)

static const option known[] = {
    {"no-version", offsetof(sr_options, no_version), 0},
    {"no-ipo", offsetof(sr_options, no_ipo), 0},
    {"no-branches", offsetof(sr_options, no_branches), 0},
    {"audit", offsetof(sr_options, audit), 0},
    {"warn-always-fails", offsetof(sr_options, warn_always_fails), 0},
    {"budget", offsetof(sr_options, budget), SR_MAX_BUDGET},
    {"level", offsetof(sr_options, level), SR_INTERPROCEDURAL},
    {"count-uses", offsetof(sr_options, count_uses), 0},
    {"cache-key", offsetof(sr_options, cache_key), MAX_CACHE_KEY},
    {"certify", offsetof(sr_options, certify), DIRECTORY},
};

sr_options sr_default_options(void) {
  return (sr_options){.budget = SR_DEFAULT_BUDGET, .level = SR_INTERPROCEDURAL};
}

static bool parse_number(const char *at, const char *end, int64_t most, int64_t *number) {
  int64_t value = 0;
  if (at == end) return false;
  for (; at < end; at++) {
    if (!isdigit((unsigned char)*at)) return false;
    value = 10 * value + (*at - '0');
    if (value > most) return false;
  }
  *number = value;
  return true;
}

static bool parse_directory(const char *at, const char *end, char *directory) {
  if (at == end || end - at >= SR_DIRECTORY_BYTES) return false;
  memcpy(directory, at, end - at);
  directory[end - at] = '\0';
  return true;
}

/* `meant` is the option that the word names, if any. */
static void explain(const char *word, size_t length, const option *meant, sr_options_error *error) {
  enum { LONGEST_QUOTE = 80 };
  sr_arena arena = {0};
  sr_text text = {.arena = &arena};
  sr_text_add(&text, meant ? "symrange: bad value in option '" : "symrange: unknown option '");
  sr_text_add_bytes(&text, word, length < LONGEST_QUOTE ? length : LONGEST_QUOTE);
  if (meant && meant->most == DIRECTORY) {
    sr_text_add(&text, "'; it takes a directory whose path is shorter than ");
    sr_text_add_int(&text, SR_DIRECTORY_BYTES);
    sr_text_add(&text, " bytes");
  } else if (meant) {
    sr_text_add(&text, meant->most ? "'; it takes a whole number from 0 to " : "'; it takes none");
    if (meant->most) sr_text_add_int(&text, meant->most);
  }
  for (size_t i = 0; !meant && i < SR_COUNT(known); i++) {
    sr_text_add(&text, i ? ", " : "'; the known ones are ");
    sr_text_add(&text, known[i].name);
    if (known[i].most) sr_text_add(&text, known[i].most == DIRECTORY ? "=DIR" : "=N");
  }
  (void)snprintf(error->text, sizeof error->text, "%s", sr_text_string(&text));
  sr_arena_free(&arena);
}

static bool parse_word(sr_options *options, const char *word, const char *end,
                       sr_options_error *error) {
  const char *equals = memchr(word, '=', end - word);
  size_t length = (equals ? equals : end) - word;
  const option *meant = NULL;
  for (size_t i = 0; i < SR_COUNT(known); i++)
    if (strlen(known[i].name) == length && !memcmp(known[i].name, word, length)) meant = &known[i];
  void *field = meant ? (char *)options + meant->field : NULL;
  if (meant && !meant->most && !equals) return *(bool *)field = true;
  if (meant && meant->most == DIRECTORY && equals && parse_directory(equals + 1, end, field))
    return true;
  if (meant && meant->most > 0 && equals && parse_number(equals + 1, end, meant->most, field))
    return true;
  explain(word, end - word, meant, error);
  return false;
}

bool sr_parse_options(sr_options *options, const char *text, size_t length,
                      sr_options_error *error) {
  for (size_t next = 0; next < length; next++) {
    size_t first = next;
    while (next < length && text[next] != ',' && text[next] != ';') next++;
    size_t last = next;
    while (first < last && isspace((unsigned char)text[first])) first++;
    while (first < last && isspace((unsigned char)text[last - 1])) last--;
    if (first < last && !parse_word(options, text + first, text + last, error)) return false;
  }
  return true;
}
