#include "isolate.h"

#include "generate/case.h"
#include "support/text.h"
#include "symbols.h"

#include <errno.h>
#include <fcntl.h>
#include <llvm-c/Linker.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum { TRIAL_CPU_SECONDS = 30 }; /* a hundred times what a batch takes */

const char *fz_verdict_name(fz_verdict verdict) {
  static const char *const names[] = {"passed",      "differs",     "new-ub",
                                      "audit-alarm", "jit-differs", "new-symbol",
                                      "invalid-ir",  "crashed",     "hung"};
  return names[verdict];
}

LLVMModuleRef fz_load(const fz_host *host, fz_source source) {
  if (source.path) {
    LLVMMemoryBufferRef buffer;
    char *message;
    if (LLVMCreateMemoryBufferWithContentsOfFile(source.path, &buffer, &message))
      fz_die(source.path, message);
    return fz_parse(host, buffer);
  }
  if (source.count == 1) return fz_generate(host, source.seed, source.family);
  /* By halves, because each link walks all of its destination. */
  LLVMModuleRef module = fz_load(host, fz_half(source, false));
  if (LLVMLinkModules2(module, fz_load(host, fz_half(source, true))))
    fz_die("cannot link", "the cases of a batch");
  return module;
}

static pid_t start_child(void) {
  fflush(stdout);
  pid_t child = fork();
  if (child < 0) fz_die("cannot fork", strerror(errno));
  return child;
}

static int wait_for(pid_t child) {
  int status;
  while (waitpid(child, &status, 0) < 0)
    if (errno != EINTR) fz_die("cannot wait", strerror(errno));
  return status;
}

/* One at a time, because one case's symbols would hide another's. */
static void try_on_target(const fz_host *host, const fz_setup *setup, fz_source source,
                          fz_findings *findings) {
  LLVMTargetMachineRef target = fz_new_cross_target(setup->target);
  uint64_t count = source.path ? 1 : source.count;
  for (source.count = 1; count-- && findings->verdict == FZ_PASSED; source.seed++)
    fz_compare_symbols(target, setup, fz_load(host, source), findings);
  LLVMDisposeTargetMachine(target);
}

fz_findings fz_try_isolated(const fz_host *host, const fz_setup *setup, fz_source source) {
  fz_findings *shared =
      mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (shared == MAP_FAILED) fz_die("cannot map memory", strerror(errno));
  pid_t child = start_child();
  if (!child) {
    setrlimit(RLIMIT_CPU, &(struct rlimit){TRIAL_CPU_SECONDS, TRIAL_CPU_SECONDS + 1});
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    if (setup->target)
      try_on_target(host, setup, source, shared);
    else
      fz_try(host, setup, fz_load(host, source), shared);
    _exit(0);
  }
  int status = wait_for(child);
  fz_findings findings = *shared;
  munmap(shared, sizeof *shared);
  if (WIFEXITED(status) && WEXITSTATUS(status) == FZ_EXIT_ERROR) _exit(FZ_EXIT_ERROR);
  if (!status) return findings;
  findings.verdict = WIFSIGNALED(status) && WTERMSIG(status) == SIGXCPU ? FZ_HUNG : FZ_CRASHED;
  snprintf(findings.details, sizeof findings.details, "  %s",
           WIFSIGNALED(status) ? strsignal(WTERMSIG(status)) : "exited with an error");
  return findings;
}

static char *join(sr_arena *arena, const char *first, const char *second) {
  sr_text text = {.arena = arena};
  sr_text_add(&text, first);
  sr_text_add(&text, second);
  sr_text_string(&text);
  return text.chars.at;
}

bool fz_reduce(const char *self, const fz_setup *setup, const char *path, fz_verdict verdict) {
  pid_t child = start_child();
  if (child) return !wait_for(child);
  sr_arena arena = {0};
  /* Other reductions change the signatures and attributes that the harness relies on. */
  const char *reductions =
      "function-bodies,functions,simplify-conditionals-true,"
      "simplify-conditionals-false,simplify-cfg,unreachable-basic-blocks,operands-zero,"
      "instructions,instruction-flags,global-variables";
  char *arguments[] = {FZ_LLVM_REDUCE,
                       "--in-place",
                       "--max-pass-iterations=2",
                       join(&arena, "--delta-passes=", reductions),
                       join(&arena, "--test=", self),
                       join(&arena, "--test-arg=--expect=", fz_verdict_name(verdict)),
                       join(&arena, "--test-arg=--pipeline=", setup->pipeline),
                       join(&arena, "--test-arg=--plugin=", setup->plugin ? setup->plugin : ""),
                       join(&arena, "--test-arg=--target=", setup->target ? setup->target : ""),
                       join(&arena, "--test-arg=--jit=",
                            verdict == FZ_DIFFERS || verdict == FZ_NEW_UB ? "0" : "100"),
                       join(&arena, "", path),
                       NULL};
  int quiet = open("/dev/null", O_WRONLY);
  if (quiet >= 0) {
    dup2(quiet, STDOUT_FILENO);
    dup2(quiet, STDERR_FILENO);
  }
  execv(arguments[0], arguments);
  _exit(FZ_EXIT_ERROR);
}
