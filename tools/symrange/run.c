/* symrange run: sets up the stand-ins and the environment, runs the build, and sums it up. */
#include "run.h"

#include <errno.h>
#include <stdlib.h>
#include <unistd.h>

settings take_settings(cli_arguments *arguments) {
  settings chosen = {0};
  for (;;)
    if (cli_flag(arguments, "--harden", NULL))
      chosen.hardens = true;
    else if (cli_flag(arguments, "--certify", NULL))
      chosen.certifies = true;
    else
      return chosen;
}

static bool is_installed(sr_arena *arena, const char *program) {
  if (strchr(program, '/')) return !access(program, X_OK);
  strings folders = split(arena, variable_or("PATH", ""), ":");
  for (uint32_t i = 0; i < folders.count; i++)
    if (!access(sr_path_under(arena, folders.at[i], program), X_OK)) return true;
  return false;
}

static bool is_stand_in(const char *program) { return strstr(program, "/" RUN_FOLDER "/"); }

static int check_clang(sr_arena *arena) {
  static const char key[] = "clang version ";
  static const char advice[] = "install that Clang, or name it in SYMRANGE_CLANG";
  bytes answer;
  int status =
      run_process(arena, (const char *const[]){chosen_clang(), "--version", NULL}, &answer);
  if (status < 0)
    return cli_error(chosen_clang(),
                     SR_JOIN(arena, strerror(-status), "; install it, or set SYMRANGE_CLANG"));
  const char *version = strstr(answer.at, key);
  return check_llvm(arena, chosen_clang(), version ? version + strlen(key) : "", advice);
}

/* Such as aarch64-linux-gnu-gcc, whose target Clang would not guess. */
static bool is_cross_compiler(sr_arena *arena, const char *program) {
  const char *name = last_name(program);
  const char *machine = sr_copy_bytes(arena, name, strcspn(name, "-") + 1);
  return (strstr(name, "-gcc") || strstr(name, "-g++") || strstr(name, "-clang")) &&
         !(sr_starts_with(SYMRANGE_HOST, machine) && strstr(name, "-linux-gnu-"));
}

/* Makes and shells split CC at spaces. PATH finds the stand-in too, but only during this run. */
static const char *stand_in_word(sr_arena *arena, const char *bin, const char *name) {
  return strpbrk(bin, " \t\n'\"\\$&;()<>|*?[#`") ? name : sr_path_under(arena, bin, name);
}

/* Keeps the flags in a value such as `ccache gcc -m32`. */
static int replace_compiler(sr_arena *arena, const char *variable, const char *stand_in) {
  const char *old = variable_or(variable, "");
  const char *flags = strstr(old, " -") ? strstr(old, " -") : old + strlen(old);
  strings programs = split(arena, sr_copy_bytes(arena, old, flags - old), " ");
  const char *compiler = programs.count ? SR_LAST(programs) : NULL;
  if (compiler && is_cross_compiler(arena, compiler))
    return cli_error(compiler, SR_JOIN(arena, "the plugin needs Clang; for another target, set ",
                                       variable, "='clang --target=TRIPLE'"));
  if (compiler && !is_stand_in(compiler) && strcmp(last_name(compiler), last_name(stand_in)) != 0)
    cli_print(stderr, "symrange: %s was %s, and is %s for this run\n", variable, compiler,
              chosen_clang());
  setenv(variable, SR_JOIN(arena, stand_in, flags), true);
  return EXIT_OK;
}

static void set_or_unset(const char *name, const char *value) {
  if (value)
    setenv(name, value, true);
  else
    unsetenv(name);
}

static int prepare(sr_arena *arena, settings chosen, const char *program) {
  const char *certificates = absolute_path(arena, RUN_FOLDER "/certificates");
  if (strchr(certificates, ':'))
    return cli_error(absolute_path(arena, ""), "PATH cannot hold a folder with a colon");
  if (chosen.certifies && strpbrk(certificates, ",;"))
    return cli_error(certificates, "the plugin's options cannot hold a comma or a semicolon");
  const char *rustc = variable_or("RUSTC", NULL);
  if (rustc && !is_stand_in(rustc)) setenv(RUSTC_VARIABLE, rustc, true);
  bool has_rustc = is_installed(arena, variable_or(RUSTC_VARIABLE, "rustc"));
  bool has_clang = strcmp(last_name(program), "cargo") != 0 || is_installed(arena, chosen_clang());
  if (has_clang && check_clang(arena)) return EXIT_BAD_INPUT;
  const char *home = make_home(arena, chosen, has_clang, has_rustc);
  if (!home) return EXIT_BAD_INPUT;
  const char *bin = sr_path_under(arena, home, "bin");
  setenv(HOME_VARIABLE, home, true);
  set_or_unset(HARDEN_VARIABLE, chosen.hardens ? "1" : NULL);
  set_or_unset(CERTIFY_VARIABLE, chosen.certifies ? certificates : NULL);
  setenv("PATH", SR_JOIN(arena, bin, ":", variable_or("PATH", "/usr/bin:/bin")), true);
  if (has_rustc) setenv("RUSTC", sr_path_under(arena, bin, "rustc"), true);
  /* A hit in a cache would skip the stand-in, and leave no record. */
  setenv("CCACHE_DISABLE", "1", true);
  setenv("SCCACHE_RECACHE", "1", true);
  setenv("CARGO_CACHE_RUSTC_INFO", "0", true);
  setenv("CARGO_INCREMENTAL", "0", true);
  return has_clang && (replace_compiler(arena, "CC", stand_in_word(arena, bin, "clang")) ||
                       replace_compiler(arena, "CXX", stand_in_word(arena, bin, "clang++")));
}

int run_build(sr_arena *arena, settings chosen, const char *const *command) {
  if (prepare(arena, chosen, command[0])) return EXIT_BAD_INPUT;
  char *journal = (char *)SR_JOIN(arena, variable_or(HOME_VARIABLE, ""), "/journal-XXXXXX");
  int descriptor = mkstemp(journal);
  if (descriptor < 0) return cli_error(journal, strerror(errno));
  close(descriptor);
  setenv(JOURNAL_VARIABLE, journal, true);
  int status = run_process(arena, command, NULL);
  if (status < 0) cli_error(command[0], strerror(-status));
  if (!status) sum_up_journal(arena, journal);
  unlink(journal);
  return status < 0 ? EXIT_CANNOT_RUN : status;
}

int run_run(cli_arguments *arguments) {
  settings chosen = take_settings(arguments);
  if (!cli_flag(arguments, "--", NULL) && *arguments->next && **arguments->next == '-')
    return cli_usage_error(*arguments->next, "unknown option");
  if (!*arguments->next)
    return cli_usage_error("run", "name a command, as in symrange run -- make");
  sr_arena arena = {0};
  int code = run_build(&arena, chosen, (const char *const *)arguments->next);
  sr_arena_free(&arena);
  return code;
}
