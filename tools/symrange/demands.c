/* --no-checks-in: functions that must have no check in their loops. */
#include "build.h"
#include "cli.h"

#include <ctype.h>
#include <fnmatch.h>

/* Skips to the bracket that closes the one before `at`, or to the end. */
static const char *closing_bracket(const char *at) {
  for (int depth = 1; *at; at++) {
    depth += (*at == '<' || *at == '(') - ((*at == '>' && at[-1] != '-') || *at == ')');
    if (!depth) break;
  }
  return at;
}

/* `grid::Grid::sum` for `<grid::Grid<T> as Sum>::sum::{closure#0}` and for
 * `grid::Grid<int>::sum(int) const`. A return type stays, in front of a space. */
static const char *qualified_name(sr_arena *arena, const char *name) {
  sr_text text = {.arena = arena};
  const char *at = name + (*name == '<');
  for (; *at && !sr_starts_with(at, "::{"); at += *at != '\0') {
    if (sr_starts_with(at, "operator") && !isalnum((unsigned char)at[strlen("operator")])) {
      const char *parameters = strrchr(at, '(');
      sr_text_add_bytes(&text, at, parameters ? (size_t)(parameters - at) : strlen(at));
      break;
    }
    if (*at == '(' && !sr_starts_with(at, "(anonymous")) break;
    if (sr_starts_with(at, "::<"))
      at = closing_bracket(at + strlen("::<"));
    else if (*at == '<' || *at == '(' || sr_starts_with(at, " as "))
      at = closing_bracket(at + 1);
    else if (*at != '>')
      sr_text_add_bytes(&text, at, 1);
  }
  return sr_text_string(&text);
}

/* A function in each of the forms that a user may name it by. */
typedef struct {
  const char *symbol, *whole, *qualified;
} spellings;

static spellings spellings_of(sr_arena *arena, const char *symbol) {
  const char *whole = with_plain_names(arena, symbol);
  return (spellings){symbol, whole, qualified_name(arena, whole)};
}

static bool is_named(const spellings *function, const char *name) {
  if (!strcmp(name, function->symbol) || !strcmp(name, function->whole)) return true;
  for (const char *tail = function->qualified; *tail; tail += strcspn(tail, ": ")) {
    tail += strspn(tail, ": ");
    if (!strcmp(name, tail) || !fnmatch(name, tail, 0)) return true;
  }
  return false;
}

/* The name that covers the function of a check, or one that it was inlined from; or null. */
static const char *demand_on(const finding *found, const strings *names) {
  sr_arena scratch = {0};
  strings symbols = split(&scratch, found->inlined, " ");
  SR_PUSH(&scratch, symbols, found->symbol);
  const char *demand = NULL;
  for (uint32_t i = 0; !demand && i < symbols.count; i++) {
    spellings function = spellings_of(&scratch, symbols.at[i]);
    for (uint32_t k = 0; !demand && k < names->count; k++)
      if (is_named(&function, names->at[k])) demand = names->at[k];
  }
  sr_arena_free(&scratch);
  return demand;
}

/* A misspelt name must not pass for a function without checks. */
static int check_names(build *all, const strings *names) {
  bool *is_known = SR_NEW(&all->arena, bool, names->count);
  for (uint32_t i = 0; i < all->symbols.count; i++) {
    sr_checkpoint mark = sr_arena_mark(&all->arena);
    spellings function = spellings_of(&all->arena, all->symbols.at[i]);
    for (uint32_t k = 0; k < names->count; k++) is_known[k] |= is_named(&function, names->at[k]);
    sr_arena_rewind(&all->arena, mark);
  }
  int code = EXIT_OK;
  for (uint32_t k = 0; k < names->count; k++) {
    if (is_known[k]) continue;
    if (all->lists_functions)
      code = cli_error(names->at[k], "the build has no optimised code from such a function");
    else
      cli_warn(names->at[k], "no record names such a function, so it has no checks or is "
                             "misspelt; the records of symrange run tell which");
  }
  return code;
}

int judge_demands(build *all, const strings *names) {
  all->has_demands = true;
  for (uint32_t i = 0; i < all->findings.count; i++) {
    finding *found = &all->findings.at[i];
    if (found->status == KEPT && found->loop_depth) found->demand = demand_on(found, names);
  }
  return check_names(all, names);
}

int read_demands(build *all, const char *path, strings *names) {
  bytes content;
  const char *problem = read_file(&all->arena, path, &content);
  if (problem) return cli_error(path, problem);
  note_input(all, path);
  content = without_byte_order_mark(&all->arena, content);
  if (strlen(content.at) != content.size)
    return cli_error(path, "it has zero bytes; save it as UTF-8");
  uint32_t before = names->count;
  strings lines = split(&all->arena, content.at, "\r\n");
  for (uint32_t i = 0; i < lines.count; i++) {
    bytes line = trimmed((bytes){lines.at[i], strcspn(lines.at[i], "#")});
    if (line.size) SR_PUSH(&all->arena, *names, as_text(&all->arena, line.at, line.size));
  }
  return names->count > before ? EXIT_OK : cli_error(path, "it names no function");
}
