/* One goal, put to the solver in growing queries and in both theories. */
#ifndef SR_VERIFY_ATTEMPT_H
#define SR_VERIFY_ATTEMPT_H

#include "goals.h"
#include "solver.h"

typedef struct {
  const certificate *file;
  session *solver;
  const bool *may_use; /* by line */
} setting;

typedef struct {
  enum { PROVED, BROKEN, OPEN } state;
  const char *detail; /* the values that break it, or why it is open */
  const bool *met;    /* by line: it touched the last query */
  unsigned level;     /* which query that was */
} attempt;

/* A goal is broken only if the query left nothing out, not even what the certificate omits. */
attempt try_goal(setting with, const goal *own);
/* Only one query, of which level 0 is the smallest. */
attempt try_level(setting with, const goal *own, unsigned level);

#endif
