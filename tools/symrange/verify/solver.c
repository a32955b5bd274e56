#include "solver.h"

#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdio.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

/* Solvers do not count all their work as steps. These stop one that has run away. */
enum { LEAST_SECONDS = 3, STEPS_A_SECOND = 200000, MOST_GIB = 4 };

/* The solver echoes it after each reply. */
#define END_MARK "end of reply"

static bool starts_with(const char *text, const char *start) {
  return !strncmp(text, start, strlen(start));
}

/* Returns 0 or an errno. */
static int start(session *own, const char *const *words) {
  int ends[2];
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends)) return errno;
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
    posix_spawn_file_actions_adddup2(&actions, ends[1], stream);
  pid_t child;
  int error = posix_spawnp(&child, words[0], &actions, NULL, (char *const *)words, environ);
  posix_spawn_file_actions_destroy(&actions);
  (void)close(ends[1]);
  if (error) {
    (void)close(ends[0]);
    return error;
  }
  *own = (session){own->by, child, ends[0]};
  rlim_t bytes = (rlim_t)MOST_GIB << 30;
  (void)prlimit(child, RLIMIT_AS, &(struct rlimit){bytes, bytes}, NULL);
  return 0;
}

void end_session(session *own) {
  if (!own->child) return;
  (void)close(own->channel);
  (void)kill(own->child, SIGKILL);
  (void)waitpid(own->child, NULL, 0);
  own->child = 0;
}

static time_t cpu_seconds_of(pid_t child) {
  clockid_t clock;
  struct timespec used = {0};
  if (!clock_getcpuclockid(child, &clock)) (void)clock_gettime(clock, &used);
  return used.tv_sec;
}

/* Sends the input, and returns what comes back up to the mark or the end. Null if it runs away. */
static const char *converse(sr_arena *arena, const session *own, const char *input) {
  enum { MILLISECONDS = 1000 };
  sr_text text = {.arena = arena};
  time_t limit =
      cpu_seconds_of(own->child) + LEAST_SECONDS + (time_t)(own->by->steps / STEPS_A_SECOND);
  while (!strstr(sr_text_string(&text), END_MARK) || SR_LAST(text.chars) != '\n') {
    struct pollfd ready = {own->channel, *input ? POLLIN | POLLOUT : POLLIN, 0};
    if (cpu_seconds_of(own->child) > limit) return NULL;
    if (poll(&ready, 1, MILLISECONDS) <= 0) continue;
    char buffer[BUFSIZ];
    bool sends = ready.revents == POLLOUT;
    ssize_t size = sends ? send(own->channel, input, strlen(input), MSG_NOSIGNAL | MSG_DONTWAIT)
                         : read(own->channel, buffer, sizeof buffer);
    if (size <= 0 && !sends) break;
    if (size > 0 && sends) input += size;
    if (size > 0 && !sends) sr_text_add_bytes(&text, buffer, size);
  }
  return sr_text_string(&text);
}

static const char *first_line(sr_arena *arena, const char *text) {
  return sr_copy_bytes(arena, text, strcspn(text, "\n"));
}

const char *find_solver(sr_arena *arena, solver *own) {
  session once = {.by = own};
  int error = start(&once, (const char *[]){own->program, "--version", NULL});
  if (error)
    return SR_JOIN(arena, "cannot run the solver: ", strerror(error),
                   "; install z3, or name one with --solver");
  (void)shutdown(once.channel, SHUT_WR);
  const char *text = converse(arena, &once, "");
  end_session(&once);
  own->version = first_line(arena, text ? text : "");
  if (starts_with(own->version, "Z3 ") || strstr(own->version, "cvc5")) return NULL;
  return "by its --version, this solver is neither Z3 nor cvc5";
}

/* An error in the script is printed before the answer, so an answer counts only as the first line.
 */
static reply check(sr_arena *arena, session *own, const char *assertions, const char *command,
                   const char *requests) {
  static const char echo[] = "(echo \"" END_MARK "\")\n";
  const solver *by = own->by;
  const char *steps = sr_int_text(arena, by->steps);
  const char *z3[] = {by->program, "-in", "-smt2", SR_JOIN(arena, "rlimit=", steps), NULL};
  const char *cvc5[] = {by->program, "--lang=smt2", "--incremental",
                        SR_JOIN(arena, "--rlimit-per=", steps), NULL};
  const char *opening =
      own->child ? "(pop 1)\n" : "(set-option :produce-models true)\n(set-logic ALL)\n";
  int error = own->child ? 0 : start(own, starts_with(by->version, "Z3 ") ? z3 : cvc5);
  if (error) return (reply){FAILED, strerror(error)};
  const char *text =
      converse(arena, own, SR_JOIN(arena, opening, "(push 1)\n", assertions, command, echo));
  if (text && starts_with(text, "unsat\n")) return (reply){UNSAT, ""};
  if (text && starts_with(text, "sat\n")) {
    text = converse(arena, own, SR_JOIN(arena, requests, echo));
    if (text) return (reply){SAT, text};
  }
  end_session(own);
  if (!text) return (reply){FAILED, "it was stopped, since it took far more time than steps"};
  text = first_line(arena, text);
  bool is_spent =
      !strcmp(text, "unknown") || strstr(text, "resource limit") || strstr(text, "canceled");
  return (reply){is_spent ? OUT_OF_STEPS : FAILED, *text ? text : "it ended without an answer"};
}

/* In a session, Z3 leaves out its preprocessing unless it is asked for. Products often go better
 * without. */
reply solve(sr_arena *arena, session *own, const char *assertions, const char *requests) {
  static const char plain[] = "(check-sat)\n";
  static const char for_vectors[] = "(check-sat-using (then simplify solve-eqs default))\n";
  static const char for_integers[] =
      "(check-sat-using (then simplify propagate-values solve-eqs simplify smt))\n";
  if (!starts_with(own->by->version, "Z3 ")) return check(arena, own, assertions, plain, requests);
  if (strstr(assertions, "(_ ")) return check(arena, own, assertions, for_vectors, requests);
  reply got = check(arena, own, assertions, for_integers, requests);
  return got.outcome == OUT_OF_STEPS ? check(arena, own, assertions, plain, requests) : got;
}
