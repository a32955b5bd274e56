/* symrange stand-in COMPILER WORD...: what the scripts of `symrange run` call. */
#include "run.h"

#include <stdlib.h>

/* The real compiler, and the linker that rustc calls, must not be stand-ins again. */
static void leave_stand_ins(sr_arena *arena) {
  strings folders = split(arena, variable_or("PATH", ""), ":");
  sr_text path = {.arena = arena};
  for (uint32_t i = 0; i < folders.count; i++)
    if (!strstr(folders.at[i], "/" RUN_FOLDER "/"))
      sr_text_add(&path, SR_JOIN(arena, path.chars.count ? ":" : "", folders.at[i]));
  if (path.chars.count) setenv("PATH", sr_text_string(&path), true);
  unsetenv("SYMRANGE_RECORD");
}

int run_stand_in(cli_arguments *arguments) {
  const char *compiler = *arguments->next;
  if (!compiler || !getenv(HOME_VARIABLE))
    return cli_usage_error("stand-in", "it is for the scripts of symrange run");
  const char *const *words = (const char *const *)arguments->next + 1;
  sr_arena arena = {0};
  leave_stand_ins(&arena);
  const char *plugin = plugin_path(&arena);
  int code = EXIT_BAD_INPUT;
  if (plugin && !strcmp(compiler, "rustc"))
    code = stand_in_for_rustc(&arena, plugin, words);
  else if (plugin)
    code = stand_in_for_clang(&arena, plugin, !strcmp(compiler, "clang++"), words);
  sr_arena_free(&arena);
  return code;
}
