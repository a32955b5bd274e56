/* The solver, as a process that reads SMT-LIB. */
#ifndef SR_VERIFY_SOLVER_H
#define SR_VERIFY_SOLVER_H

#include "support/text.h"

#include <stdbool.h>
#include <sys/types.h>

typedef struct {
  const char *program;
  const char *version; /* the first line that it prints for --version */
  unsigned long steps; /* for one query */
} solver;

#define SOLVER_FAILED "the solver failed: "

typedef enum { UNSAT, SAT, OUT_OF_STEPS, FAILED } outcome;

typedef struct {
  outcome outcome;
  const char *text; /* the values that were asked for, or why it failed */
} reply;

/* The queries of one file go to one process, which is started when it is first needed, and again
 * after a query that it did not decide. Set `by` and zero the rest. */
typedef struct {
  const solver *by;
  pid_t child;
  int channel;
} session;

/* Sets `version`. Returns null, or why the program cannot serve. */
const char *find_solver(sr_arena *arena, solver *own);
/* Checks the assertions. The `requests` for values are made only if they have a model. */
reply solve(sr_arena *arena, session *own, const char *assertions, const char *requests);
void end_session(session *own);

#endif
