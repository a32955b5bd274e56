/* The folder that `symrange run` keeps in the working directory. run.h shows its layout. */
#include "glue.h"
#include "run.h"

#include <errno.h>
#include <limits.h>
#include <llvm/Config/llvm-config.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum { KEY_DIGITS = 12, FOLDER_MODE = 0777, SCRIPT_MODE = 0755, FILE_MODE = 0644 };

bool is_run_folder(const char *directory) {
  char real[PATH_MAX];
  return realpath(directory, real) && !strcmp(last_name(real), RUN_FOLDER);
}

const char *home_identity(sr_arena *arena, const char *home) {
  bytes content = {"", 0};
  read_file(arena, sr_path_under(arena, home, "identity"), &content);
  return content.at;
}

static bool succeeded(int result, const char *path) {
  if (result) cli_error(path, strerror(errno));
  return !result;
}

static bool make_folder(const char *path) {
  return succeeded(mkdir(path, FOLDER_MODE) && errno != EEXIST, path);
}

/* Two runs may start at once, so a file is made under this name and then renamed. */
static const char *draft_of(sr_arena *arena, const char *path) {
  return SR_JOIN(arena, path, ".", sr_int_text(arena, getpid()));
}

/* A file that is there is left alone: build systems watch the time of their compiler. */
static bool make_file(sr_arena *arena, const char *path, const char *text, mode_t mode) {
  if (exists(path)) return true;
  const char *draft = draft_of(arena, path);
  FILE *out = cli_open_output(draft);
  if (!out) return false;
  cli_print(out, "%s", text);
  return !cli_close_output(out, draft) &&
         succeeded(chmod(draft, mode) || rename(draft, path), path);
}

static bool make_link(sr_arena *arena, const char *path, const char *target) {
  const char *draft = draft_of(arena, path);
  return succeeded(symlink(target, draft) || rename(draft, path), path);
}

static const char *quoted(sr_arena *arena, const char *word) {
  sr_text text = {.arena = arena};
  for (; *word; word++)
    if (*word == '\'')
      sr_text_add(&text, "'\\''");
    else
      sr_text_add_bytes(&text, word, 1);
  return SR_JOIN(arena, "'", sr_text_string(&text), "'");
}

/* A line of shell that gives a variable a value unless it has one. Empty for a null value. */
static const char *default_line(sr_arena *arena, const char *name, const char *value) {
  if (!value) return "";
  return SR_JOIN(arena, "[ -n \"$", name, "\" ] || export ", name, "=", quoted(arena, value), "\n");
}

/* A stand-in up to the name of the compiler that it is for, but for its home. */
static const char *script_body(sr_arena *arena, settings chosen, const char *self) {
  const char *certificates = absolute_path(arena, RUN_FOLDER "/certificates");
  return SR_JOIN(arena, default_line(arena, HARDEN_VARIABLE, chosen.hardens ? "1" : NULL),
                 default_line(arena, CERTIFY_VARIABLE, chosen.certifies ? certificates : NULL),
                 default_line(arena, "SYMRANGE_CLANG", variable_or("SYMRANGE_CLANG", NULL)),
                 default_line(arena, "SYMRANGE_OPTIONS", variable_or("SYMRANGE_OPTIONS", NULL)),
                 default_line(arena, RUSTC_VARIABLE, variable_or(RUSTC_VARIABLE, NULL)), "exec ",
                 quoted(arena, self), " stand-in ");
}

/* All that decides what the stand-ins make of a command, the plugin's content included. */
static const char *key_of(sr_arena *arena, const char *body, const char *plugin) {
  bytes content;
  const char *problem = read_file(arena, plugin, &content);
  if (problem) {
    cli_error(plugin, problem);
    return NULL;
  }
  char digits[MD5_DIGITS + 1];
  md5_in_hex(content.at, content.size, digits);
  const char *all = SR_JOIN(arena, digits, body, absolute_path(arena, "."));
  md5_in_hex(all, strlen(all), digits);
  return sr_copy_bytes(arena, digits, KEY_DIGITS);
}

static bool make_stand_in(sr_arena *arena, const char *path, const char *start, const char *real) {
  return make_file(arena, path, SR_JOIN(arena, start, real, " \"$@\"\n"), SCRIPT_MODE);
}

static bool make_c_tools(sr_arena *arena, const char *bin, const char *start) {
  const char *major = sr_int_text(arena, LLVM_VERSION_MAJOR);
  const char *compilers[] = {"cc",  "gcc", "clang",   SR_JOIN(arena, "clang-", major),
                             "c++", "g++", "clang++", SR_JOIN(arena, "clang++-", major)};
  for (size_t i = 0; i < SR_COUNT(compilers); i++)
    if (!make_stand_in(arena, sr_path_under(arena, bin, compilers[i]), start,
                       strchr(compilers[i], '+') ? "clang++" : "clang"))
      return false;
  /* Build systems look beside the compiler for tools that can read its bitcode. */
  static const char *const tools[] = {"llvm-ar", "llvm-ranlib", "llvm-nm", "clang-scan-deps"};
  for (size_t i = 0; i < SR_COUNT(tools); i++) {
    const char *real = sr_path_under(arena, SYMRANGE_LLVM_BIN, tools[i]);
    if (exists(real) && !make_link(arena, sr_path_under(arena, bin, tools[i]), real)) return false;
  }
  return true;
}

const char *make_home(sr_arena *arena, settings chosen, bool has_clang, bool has_rustc) {
  const char *plugin = plugin_path(arena);
  if (!plugin) return NULL;
  const char *body = script_body(arena, chosen, own_path(arena));
  const char *key = key_of(arena, body, plugin);
  if (!key) return NULL;
  const char *home = absolute_path(arena, sr_path_under(arena, RUN_FOLDER, key));
  const char *bin = sr_path_under(arena, home, "bin");
  const char *start = SR_JOIN(arena, "#!/bin/sh\n", default_line(arena, HOME_VARIABLE, home), body);
  const char *identity =
      SR_JOIN(arena, key, "-", sr_int_text(arena, time(NULL)), "-", sr_int_text(arena, getpid()));
  bool is_made =
      make_folder(RUN_FOLDER) && make_folder(home) && make_folder(bin) &&
      (!chosen.certifies || make_folder(RUN_FOLDER "/certificates")) &&
      make_file(arena, RUN_FOLDER "/.gitignore", "*\n", FILE_MODE) &&
      make_file(arena, sr_path_under(arena, home, "identity"), identity, FILE_MODE) &&
      (!has_clang || make_c_tools(arena, bin, start)) &&
      (!has_rustc || make_stand_in(arena, sr_path_under(arena, bin, "rustc"), start, "rustc")) &&
      make_link(arena, RUN_FOLDER "/" CURRENT_LINK, key);
  return is_made ? home : NULL;
}
