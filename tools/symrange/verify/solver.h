/* The solver, as a process that reads SMT-LIB. */
#ifndef SR_VERIFY_SOLVER_H
#define SR_VERIFY_SOLVER_H

#include "support/text.h"

#include <stdbool.h>

typedef struct {
  const char *program;
  const char *version; /* the first line that it prints for --version */
  unsigned long steps; /* for one query */
} solver;

#define SOLVER_FAILED "the solver failed: "

typedef enum { UNSAT, SAT, OUT_OF_STEPS, FAILED } outcome;

typedef struct {
  outcome outcome;
  const char *text; /* all that it printed, or why it failed */
} reply;

/* Sets `version`. Returns null, or why the program cannot serve. */
const char *find_solver(sr_arena *arena, solver *own);
reply solve(sr_arena *arena, const solver *own, const char *script);

#endif
