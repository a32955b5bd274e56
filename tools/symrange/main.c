#include "cli.h"
#include "glue.h"
#include "process.h"

#include <llvm/Config/llvm-config.h>
#include <stdlib.h>

static const char help[] =
    "Usage: symrange run [--harden] [--certify] -- COMMAND...\n"
    "       symrange report [OPTION...] PATH...\n"
    "       symrange ranges [OPTION...] FILE [-- COMPILER-FLAG...]\n"
    "       symrange verify [OPTION...] PATH...\n"
    "       symrange --plugin-path | --version | --help\n"
    "\n"
    "run: runs a build, such as make, cmake, ninja, meson, ./configure or cargo, with\n"
    "the plugin in every compile and LTO link. For Rust there is also cargo symrange.\n"
    "      --harden           add checks of bounds, overflow, shifts and division\n"
    "      --certify          write certificates to .symrange/certificates\n"
    "\n"
    "report: sums up the checks of a build, from the records of symrange run or of\n"
    "-fsave-optimization-record. A PATH is a record or a directory to search.\n"
    "      --format FORMAT    text, json, html or sarif (default: by -o, else text)\n"
    "      --top N            list N kept checks in text, or all for 0 (default: 20)\n"
    "      --kind KIND,...    only index, overflow, null, alignment, division, shift,\n"
    "                         bounds, fortify, throw, allocation, assertion or other\n"
    "      --path PATTERN     only sources that match; --exclude PATTERN leaves them out\n"
    "      --baseline FILE    list the checks that are new or gone since this JSON report\n"
    "      --fail-on-new      fail if a check is new\n"
    "      --no-checks-in F   fail if function F keeps a check in a loop; @FILE lists many\n"
    "      --source-root DIR  look for sources here first\n"
    "  -o, --output FILE      write here, not to standard output\n"
    "\n"
    "ranges: prints the ranges of the values in a .c, .cpp, .ll or .bc file.\n"
    "  -f, --function NAME    only this function\n"
    "      --counts           count uses by range instead: exact, bounded, half-open, total\n"
    "      --dot              draw the e-SSA graph instead, for Graphviz\n"
    "  -o, --output FILE      write here, not to standard output\n"
    "\n"
    "verify: has a solver check the certificates that the option certify=DIR writes. A PATH\n"
    "is a certificate or a directory to search. A refutation gives exit status 1.\n"
    "      --strict           fail on undecided ones too\n"
    "      --all              list verified and assumed ones too\n"
    "      --format FORMAT    text or json (default: text)\n"
    "      --solver PROGRAM   Z3 or cvc5 (default: z3)\n"
    "      --steps N          the solver's limit for one query (default: 300000)\n"
    "      --cache DIR        keep verdicts here (default: ~/.cache/symrange)\n"
    "      --no-cache         check everything again\n"
    "  -j, --jobs N           files at a time (default: all cores)\n"
    "  -o, --output FILE      write here, not to standard output\n"
    "\n"
    "--plugin-path prints where the plugin is:\n"
    "  clang -O2 -fpass-plugin=\"$(symrange --plugin-path)\" ...\n"
    "\n"
    "Exit status: 0 on success, 1 for bad input, 2 for a wrong command line,\n"
    "3 if a report fails its gate. run passes on the status of its command.\n";

/* A tool has no host to take down with it, so it need not abort. */
_Noreturn void sr_out_of_memory(void) {
  (void)fputs("symrange: error: out of memory\n", stderr);
  _Exit(EXIT_BAD_INPUT);
}

static int print_plugin_path(void) {
  sr_arena arena = {0};
  const char *path = plugin_path(&arena);
  if (path) cli_print(stdout, "%s\n", path);
  sr_arena_free(&arena);
  return path ? cli_close_output(stdout, NULL) : EXIT_BAD_INPUT;
}

static bool asks_for_help(char **words) {
  for (; *words && strcmp(*words, "--") != 0; words++)
    if (!strcmp(*words, "--help") || !strcmp(*words, "-h")) return true;
  return false;
}

int main(int count, char **words) {
  cli_arguments arguments = {.next = words + 1};
  on_failed_allocation(sr_out_of_memory);
  if (count && !strcmp(last_name(words[0]), "cargo-symrange")) return run_cargo(&arguments);
  if (cli_flag(&arguments, "stand-in", NULL)) return run_stand_in(&arguments);
  if (count < 2) {
    cli_print(stderr, "%s", help);
    return EXIT_USAGE;
  }
  if (asks_for_help(arguments.next)) {
    cli_print(stdout, "%s", help);
    return cli_close_output(stdout, NULL);
  }
  if (cli_flag(&arguments, "run", NULL)) return run_run(&arguments);
  if (cli_flag(&arguments, "report", NULL)) return run_report(&arguments);
  if (cli_flag(&arguments, "ranges", NULL)) return run_ranges(&arguments);
  if (cli_flag(&arguments, "verify", NULL)) return run_verify(&arguments);
  bool wants_path = cli_flag(&arguments, "--plugin-path", NULL);
  if (!wants_path && !cli_flag(&arguments, "--version", NULL))
    return cli_usage_error(words[1], *words[1] == '-' ? "unknown option" : "unknown command");
  if (*arguments.next) return cli_usage_error(*arguments.next, "unexpected argument");
  if (wants_path) return print_plugin_path();
  cli_print(stdout, "symrange %s (LLVM %s)\n", SYMRANGE_VERSION, LLVM_VERSION_STRING);
  return cli_close_output(stdout, NULL);
}
