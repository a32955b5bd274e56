/* cargo symrange: `symrange run -- cargo` with optimisation, and then the report. */
#include "run.h"

static const char help[] =
    "Usage: cargo symrange [--harden] [--certify] [build|run|test|bench|...] [CARGO-OPTION...]\n"
    "       cargo symrange report [OPTION...]\n"
    "\n"
    "Runs the Cargo command with the SymRange plugin, and with --release unless a profile\n"
    "is chosen. The default is build, which ends with a summary and writes the page\n"
    "" RUN_FOLDER "/report.html. `report` sums up the last build, with the options of\n"
    "symrange report. See symrange --help.\n";

/* Reports on the records of the last run here. `options` end with a null. */
static int report_with(sr_arena *arena, const char *const *options) {
  if (!exists(RUN_FOLDER)) return cli_error(RUN_FOLDER, "not here; first run cargo symrange build");
  strings words = {0};
  ADD_WORDS(arena, &words, RUN_FOLDER);
  add_words(arena, &words, options);
  return run_report(&(cli_arguments){.next = (char **)words.at});
}

static bool chooses_profile(const char *action, const char *const *options) {
  static const char *const optimising[] = {"bench", "install", NULL};
  for (; *options && strcmp(*options, "--") != 0; options++)
    if (!strcmp(*options, "--release") || !strcmp(*options, "-r") ||
        sr_starts_with(*options, "--profile"))
      return true;
  return is_among(action, optimising);
}

static int build_and_report(sr_arena *arena, cli_arguments *arguments) {
  static const char page[] = RUN_FOLDER "/report.html";
  settings chosen = take_settings(arguments);
  const char *action = *arguments->next && **arguments->next != '-' ? *arguments->next++ : "build";
  settings more = take_settings(arguments);
  chosen = (settings){chosen.hardens || more.hardens, chosen.certifies || more.certifies};
  const char *const *options = (const char *const *)arguments->next;
  if (!strcmp(action, "report")) return report_with(arena, options);
  strings command = {0};
  ADD_WORDS(arena, &command, variable_or("CARGO", "cargo"), action);
  if (!chooses_profile(action, options)) ADD_WORDS(arena, &command, "--release");
  add_words(arena, &command, options);
  int code = run_build(arena, chosen, command.at);
  if (code || strcmp(action, "build") != 0) return code;
  code = report_with(arena, (const char *const[]){"--top=5", NULL});
  if (!code) code = report_with(arena, (const char *const[]){"--output", page, NULL});
  if (!code) cli_print(stderr, "symrange: the whole report is in %s\n", page);
  return code;
}

int run_cargo(cli_arguments *arguments) {
  cli_flag(arguments, "symrange", NULL); /* Cargo passes the name that it was given */
  if (cli_flag(arguments, "--help", "-h")) {
    cli_print(stdout, "%s", help);
    return cli_close_output(stdout, NULL);
  }
  sr_arena arena = {0};
  int code = build_and_report(&arena, arguments);
  sr_arena_free(&arena);
  return code;
}
