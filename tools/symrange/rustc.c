/* The stand-in for rustc. Cargo has by now merged the flags of all its files and variables. */
#include "run.h"

#include <stdlib.h>

/* What a command line asks for. */
typedef struct {
  const char *crate, *source;
  uint64_t unit; /* the same for each build of one target of a crate */
  bool optimises, has_debug_info, only_prints;
} command_line;

/* The NAME=VALUE of `-C NAME=VALUE` or `-CNAME=VALUE`; else empty. */
static const char *codegen_option(const char *const *words) {
  if (!sr_starts_with(*words, "-C")) return "";
  if ((*words)[2]) return *words + 2;
  return words[1] ? words[1] : "";
}

static command_line read_command_line(sr_arena *arena, const char *const *words) {
  static const char *const parts_of_unit[] = {"--crate-type", "--target", "--out-dir", "-o", NULL};
  command_line line = {.crate = "crate"};
  for (; *words; words++) {
    const char *option = codegen_option(words);
    if (!strcmp(*words, "-O")) line.optimises = true;
    if (sr_starts_with(option, "opt-level=")) line.optimises = !has_suffix(option, "=0");
    line.has_debug_info |= !strcmp(*words, "-g") || sr_starts_with(option, "debuginfo=");
    line.only_prints |= sr_starts_with(*words, "--print");
    if (**words != '-' && has_suffix(*words, ".rs")) line.source = absolute_path(arena, *words);
    if (!strcmp(*words, "--crate-name") && words[1]) line.crate = words[1];
    if (!strcmp(*words, "--test")) line.unit = sr_hash_text(line.unit, *words);
    if (is_among(*words, parts_of_unit) && words[1]) line.unit = sr_hash_text(line.unit, words[1]);
  }
  if (line.source) line.unit = sr_hash_text(line.unit, line.source);
  return line;
}

/* Cargo builds again when this answer changes, and keeps the products of each answer apart. So one
 * more line makes it see new settings, a new plugin, and records that were deleted. */
static int tell_version(sr_arena *arena, const char *rustc) {
  static const char key[] = "LLVM version: ";
  bytes answer;
  int status = run_process(arena, (const char *const[]){rustc, "-vV", NULL}, &answer);
  if (status) return status < 0 ? cli_error(rustc, strerror(-status)) : status;
  const char *version = strstr(answer.at, key);
  if (check_llvm(arena, rustc, version ? version + strlen(key) : "",
                 "choose a Rust toolchain with that, as rustc -vV shows"))
    return EXIT_BAD_INPUT;
  cli_print(stdout, "%ssymrange: %s\n", answer.at,
            home_identity(arena, variable_or(HOME_VARIABLE, "")));
  return cli_close_output(stdout, NULL);
}

int stand_in_for_rustc(sr_arena *arena, const char *plugin, const char *const *words) {
  const char *rustc = variable_or(RUSTC_VARIABLE, "rustc");
  if (*words && !words[1] && !strcmp(*words, "-vV")) return tell_version(arena, rustc);
  command_line line = read_command_line(arena, words);
  bool compiles = line.source && !line.only_prints;
  strings command = {0};
  ADD_WORDS(arena, &command, rustc);
  /* Build scripts, macros and their probes are not optimised, so they see a stable compiler. */
  if (compiles && line.optimises) {
    if (strpbrk(plugin, " \t")) return cli_error(plugin, "rustc takes no plugin path with a space");
    const char *record = SR_JOIN(arena, variable_or(HOME_VARIABLE, ""), "/", line.crate, "-",
                                 sr_int_text(arena, (uint32_t)line.unit), RECORD_SUFFIX);
    if (start_record(arena, record)) return EXIT_BAD_INPUT;
    setenv("RUSTC_BOOTSTRAP", "1", true);
    ADD_WORDS(arena, &command, SR_JOIN(arena, "-Zllvm-plugins=", plugin));
    if (!line.has_debug_info) ADD_WORDS(arena, &command, "-Cdebuginfo=2");
    if (variable_or(HARDEN_VARIABLE, NULL)) ADD_WORDS(arena, &command, "-Coverflow-checks=on");
  }
  if (compiles)
    note_event(arena, line.optimises ? OPTIMISED : UNOPTIMISED, (step_files){"", "", ""});
  add_words(arena, &command, words);
  return become(command.at);
}
