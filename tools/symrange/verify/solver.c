#include "solver.h"

#include <errno.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Solvers do not count all their work as steps. These stop one that has run away. */
enum { LEAST_SECONDS = 5, STEPS_A_SECOND = 400000, MOST_GIB = 4 };

static const char *read_all(sr_arena *arena, int from) {
  sr_text text = {.arena = arena};
  char buffer[BUFSIZ];
  for (ssize_t size; (size = pread(from, buffer, sizeof buffer, text.chars.count)) > 0;)
    sr_text_add_bytes(&text, buffer, size);
  return sr_text_string(&text);
}

/* Returns 0 or an errno. Files in memory need no care for full pipes. */
static int run(const char *const *words, const int files[2], rlim_t seconds, int *status) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
    posix_spawn_file_actions_adddup2(&actions, files[stream != STDIN_FILENO], stream);
  pid_t child;
  int error = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error) return error;
  rlim_t bytes = (rlim_t)MOST_GIB << 30;
  (void)prlimit(child, RLIMIT_CPU, &(struct rlimit){seconds, seconds}, NULL);
  (void)prlimit(child, RLIMIT_AS, &(struct rlimit){bytes, bytes}, NULL);
  return waitpid(child, status, 0) < 0 ? errno : 0;
}

static reply ask(sr_arena *arena, const solver *own, const char *const *words, const char *input) {
  int files[2] = {memfd_create("script", MFD_CLOEXEC), memfd_create("reply", MFD_CLOEXEC)};
  int status = 0;
  ssize_t size = (ssize_t)strlen(input);
  int error = files[0] < 0 || files[1] < 0 || pwrite(files[0], input, size, 0) != size
                  ? errno
                  : run(words, files, LEAST_SECONDS + own->steps / STEPS_A_SECOND, &status);
  reply got = {FAILED, error ? strerror(error) : read_all(arena, files[1])};
  if (!error && WIFSIGNALED(status)) got.text = "it was stopped for its time or memory, or crashed";
  if (!error && !WIFSIGNALED(status)) got.outcome = OUT_OF_STEPS;
  for (unsigned i = 0; i < 2; i++)
    if (files[i] >= 0) (void)close(files[i]);
  return got;
}

static bool starts_with(const char *text, const char *start) {
  return !strncmp(text, start, strlen(start));
}

const char *find_solver(sr_arena *arena, solver *own) {
  reply got = ask(arena, own, (const char *[]){own->program, "--version", NULL}, "");
  if (got.outcome == FAILED)
    return SR_JOIN(arena, "cannot run the solver: ", got.text,
                   "; install z3, or name one with --solver");
  own->version = sr_copy_bytes(arena, got.text, strcspn(got.text, "\n"));
  if (starts_with(own->version, "Z3 ") || strstr(own->version, "cvc5")) return NULL;
  return "by its --version, this solver is neither Z3 nor cvc5";
}

/* An error in the script is printed before the answer, so an answer counts only as the first line.
 */
reply solve(sr_arena *arena, const solver *own, const char *script) {
  const char *steps = sr_int_text(arena, own->steps);
  const char *z3[] = {own->program, "-in", "-smt2", SR_JOIN(arena, "rlimit=", steps), NULL};
  const char *cvc5[] = {own->program, "--lang=smt2", SR_JOIN(arena, "--rlimit-per=", steps), NULL};
  reply got = ask(arena, own, starts_with(own->version, "Z3 ") ? z3 : cvc5, script);
  if (got.outcome == FAILED) return got;
  if (starts_with(got.text, "unsat\n")) return (reply){UNSAT, got.text};
  if (starts_with(got.text, "sat\n")) return (reply){SAT, got.text};
  const char *first = sr_copy_bytes(arena, got.text, strcspn(got.text, "\n"));
  bool is_spent =
      !strcmp(first, "unknown") || strstr(first, "resource limit") || strstr(first, "canceled");
  return (reply){is_spent ? OUT_OF_STEPS : FAILED, first};
}
