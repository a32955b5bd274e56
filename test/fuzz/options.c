#include "options.h"

#include "host.h"

#include <ctype.h>
#include <errno.h>
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const char usage[] =
    "usage: symrange-fuzz [options] [module.ll]\n"
    "Runs generated cases, or those in a module, before and after a pipeline on all inputs.\n"
    "  --seed=N          the first case (default 0)\n"
    "  --count=N         how many cases (default 1000)\n"
    "  --family=NAME     general, lengths, events, values or addresses (default: mixed)\n"
    "  --target=TRIPLE   compile for it and compare undefined symbols, and run nothing\n"
    "  --pipeline=TEXT   as for opt -passes (default: a mix of SymRange's passes and -O2)\n"
    "  --plugin=PATH     the plugin; empty for none (default: the one built with this program)\n"
    "  --jit=PERCENT     the share of batches that also run as machine code (default 100)\n"
    "  --findings=DIR    where failing cases are written (default fuzz-findings)\n"
    "  --reduce=N        how many of them llvm-reduce shrinks (default 1)\n"
    "  --max-failures=N  stop after so many (default 5)\n"
    "  --expect=VERDICT  succeed only if the module's verdict is this one\n"
    "  --print           print the cases and run nothing\n";

static uint64_t number(const char *text) {
  char *end;
  errno = 0;
  uint64_t value = strtoull(text, &end, 10);
  if (!isdigit((unsigned char)*text) || *end || errno) fz_die("not a whole number", text);
  return value;
}

static fz_family family(const char *name) {
  for (fz_family each = 0; each < FZ_FAMILIES; each++)
    if (!strcmp(name, fz_family_name(each))) return each;
  fz_die("not a family of cases", name);
}

fz_options fz_parse_options(int count, char **arguments) {
  static const struct option known[] = {
      {"seed", required_argument, NULL, 's'},     {"count", required_argument, NULL, 'c'},
      {"pipeline", required_argument, NULL, 'p'}, {"plugin", required_argument, NULL, 'l'},
      {"jit", required_argument, NULL, 'j'},      {"findings", required_argument, NULL, 'f'},
      {"reduce", required_argument, NULL, 'r'},   {"max-failures", required_argument, NULL, 'm'},
      {"expect", required_argument, NULL, 'e'},   {"print", no_argument, NULL, 'P'},
      {"family", required_argument, NULL, 'F'},   {"target", required_argument, NULL, 't'},
      {"help", no_argument, NULL, 'h'},           {NULL, 0, NULL, 0}};
  fz_options options = {.count = 1000,
                        .jit_percent = 100,
                        .reduce = 1,
                        .max_failures = 5,
                        .plugin = FZ_PLUGIN,
                        .findings = "fuzz-findings"};
  for (int letter; (letter = getopt_long(count, arguments, "h", known, NULL)) != -1;) {
    switch (letter) {
    case 's': options.seed = number(optarg); break;
    case 'c': options.count = number(optarg); break;
    case 'j': options.jit_percent = number(optarg); break;
    case 'r': options.reduce = number(optarg); break;
    case 'm': options.max_failures = number(optarg); break;
    case 'p': options.pipeline = optarg; break;
    case 'l': options.plugin = *optarg ? optarg : NULL; break;
    case 'f': options.findings = optarg; break;
    case 'F': options.family = family(optarg); break;
    case 't': options.target = *optarg ? optarg : NULL; break;
    case 'e': options.expect = optarg; break;
    case 'P': options.print = true; break;
    case 'h': fputs(usage, stdout); exit(0);
    default: fputs(usage, stderr); exit(FZ_EXIT_ERROR);
    }
  }
  if (optind < count) options.path = arguments[optind++];
  if (optind < count) fz_die("more than one module", arguments[optind]);
  if (options.path && !options.pipeline) fz_die(options.path, "a module needs --pipeline");
  if (options.expect && !options.path) fz_die("--expect", "needs a module");
  if (!options.count) fz_die("--count", "must be at least 1");
  if (!options.max_failures) fz_die("--max-failures", "must be at least 1");
  if (options.jit_percent > 100) fz_die("--jit", "must be at most 100");
  return options;
}
