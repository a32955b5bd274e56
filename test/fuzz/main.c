/* symrange-fuzz: a differential tester for passes that remove checks. See docs/fuzzing.md. */
#include "isolate.h"
#include "options.h"
#include "random.h"

#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <stdio.h>
#include <sys/stat.h>

enum { BATCH = 50 }; /* cases in a module */

/* Batches take these in turn. */
static const char *const mix[] = {
    "function(symrange)",
    "function(symrange-audit)",
    "function(symrange-version)",
    "symrange-ipo",
    "function(symrange)",
    "default<O2>",
    "function(loop-simplify,lcssa,symrange-version)",
    "function(symrange-essa)",
    "function(symrange-align,symrange-screen)",
    "function(symrange,symrange)",
    "symrange-ipo,function(symrange,symrange-version,symrange)",
};

/* For another target. LLVM's own passes may bring in library calls wherever a loop changes. */
static const char cross_pipeline[] = "function(symrange-version)";

typedef struct {
  const char *self;
  fz_options options;
  fz_host host;
  uint64_t tallies[FZ_TALLIES];
  uint64_t failures, foreign;
} campaign;

static void print_file(const char *path) {
  FILE *file = fopen(path, "r");
  if (!file) fz_die(path, strerror(errno));
  for (int letter; (letter = getc(file)) != EOF;) putchar(letter);
  fclose(file);
}

static void save(const campaign *run, fz_source source, const char *path) {
  if (mkdir(run->options.findings, 0777) && errno != EEXIST)
    fz_die(run->options.findings, strerror(errno));
  LLVMModuleRef module = fz_load(&run->host, source);
  char *message;
  if (LLVMPrintModuleToFile(module, path, &message)) fz_die(path, message);
  LLVMDisposeModule(module);
}

static void report_failure(campaign *run, const fz_setup *setup, fz_source source,
                           const fz_findings *findings) {
  char path[PATH_MAX];
  const char *verdict = fz_verdict_name(findings->verdict);
  snprintf(path, sizeof path, "%s/%s-%" PRIu64 ".ll", run->options.findings, verdict, source.seed);
  printf("FAILED (%s): --seed=%" PRIu64 " --count=%" PRIu64 " --pipeline='%s'", verdict,
         source.seed, source.count, setup->pipeline);
  if (source.family != FZ_MIXED) printf(" --family=%s", fz_family_name(source.family));
  if (setup->target) printf(" --target=%s", setup->target);
  printf("\n%s\n  saved:  %s\n", findings->details, path);
  save(run, source, path);
  /* Each step of reducing a hang would take the whole time limit. */
  if (run->failures++ >= run->options.reduce || findings->verdict == FZ_HUNG) return;
  if (!fz_reduce(run->self, setup, path, findings->verdict)) {
    printf("  llvm-reduce failed, so the case is not reduced\n");
    return;
  }
  fz_findings reduced = fz_try_isolated(&run->host, setup, (fz_source){.path = path});
  printf("reduced:\n%s\n", reduced.details);
  print_file(path);
}

/* Whether LLVM's pipeline goes wrong on this case without the plugin too. */
static bool is_foreign(const campaign *run, fz_setup setup, fz_source source) {
  if (!setup.plugin || !fz_is_default_pipeline(setup.pipeline) ||
      strstr(setup.pipeline, "symrange"))
    return false;
  setup.plugin = NULL;
  return fz_try_isolated(&run->host, &setup, source).verdict != FZ_PASSED;
}

/* Runs the cases, and halves them to find each that fails. Returns whether any did. */
static bool run_cases(campaign *run, const fz_setup *setup, fz_source source) {
  if (run->failures >= run->options.max_failures) return true;
  fz_findings findings = fz_try_isolated(&run->host, setup, source);
  if (findings.verdict == FZ_PASSED) {
    for (unsigned i = 0; i < FZ_TALLIES; i++) run->tallies[i] += findings.tallies[i];
    return false;
  }
  if (source.count > 1) {
    fz_setup thorough = {setup->plugin, setup->pipeline, setup->target, true};
    bool first = run_cases(run, &thorough, fz_half(source, false));
    bool second = run_cases(run, &thorough, fz_half(source, true));
    if (first || second) return true;
  }
  if (is_foreign(run, *setup, source)) {
    printf("note: seed %" PRIu64 " fails '%s' without the plugin too (%s)\n", source.seed,
           setup->pipeline, fz_verdict_name(findings.verdict));
    run->foreign++;
  } else {
    report_failure(run, setup, source, &findings);
  }
  return true;
}

static void print_summary(const campaign *run) {
  static const char *const names[FZ_TALLIES] = {"cases passed",
                                                "inputs compared",
                                                "inputs left out",
                                                "checks fired",
                                                "checks",
                                                "checks removed",
                                                "loops versioned",
                                                "cases versioned",
                                                "instructions added",
                                                "cases interpreted",
                                                "cases run by the JIT",
                                                "cases cross-compiled",
                                                "cases that LLVM alone changes"};
  printf("summary:\n");
  for (unsigned i = 0; i < FZ_TALLIES; i++)
    printf("  %s: %" PRIu64 "\n", names[i], run->tallies[i]);
  printf("  failures of LLVM alone: %" PRIu64 "\n  failures: %" PRIu64 "\n", run->foreign,
         run->failures);
}

static int run_campaign(campaign *run) {
  const fz_options *options = &run->options;
  for (uint64_t done = 0; done < options->count; done += BATCH) {
    uint64_t left = options->count - done, seed = options->seed + done, batch = seed / BATCH;
    const char *usual = options->target ? cross_pipeline : mix[batch % SR_COUNT(mix)];
    fz_setup setup = {options->plugin, options->pipeline ? options->pipeline : usual,
                      options->target, fz_mix(0, batch) % 100 < options->jit_percent};
    run_cases(run, &setup, (fz_source){NULL, seed, left < BATCH ? left : BATCH, options->family});
  }
  print_summary(run);
  return run->failures ? FZ_EXIT_FOUND : 0;
}

static int replay(const campaign *run) {
  const fz_options *options = &run->options;
  fz_setup setup = {options->plugin, options->pipeline, options->target, options->jit_percent > 0};
  fz_findings findings = fz_try_isolated(&run->host, &setup, (fz_source){.path = options->path});
  const char *verdict = fz_verdict_name(findings.verdict);
  printf("%s: %" PRIu64 " inputs compared, %" PRIu64 " left out, %" PRIu64 " checks fired\n%s\n",
         verdict, findings.tallies[FZ_INPUTS], findings.tallies[FZ_LEFT_OUT],
         findings.tallies[FZ_FIRED], findings.details);
  return strcmp(verdict, options->expect ? options->expect : "passed") ? FZ_EXIT_FOUND : 0;
}

static int print_cases(const campaign *run) {
  LLVMModuleRef module = fz_load(&run->host, (fz_source){run->options.path, run->options.seed,
                                                         run->options.count, run->options.family});
  char *text = LLVMPrintModuleToString(module);
  fputs(text, stdout);
  LLVMDisposeMessage(text);
  LLVMDisposeModule(module);
  return 0;
}

int main(int count, char **arguments) {
  campaign run = {.self = arguments[0], .options = fz_parse_options(count, arguments)};
  run.host = fz_new_host();
  int status;
  if (run.options.print)
    status = print_cases(&run);
  else
    status = run.options.path ? replay(&run) : run_campaign(&run);
  fz_free_host(&run.host);
  return status;
}
