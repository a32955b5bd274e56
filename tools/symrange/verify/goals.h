/* What must be shown, for the edited function to refine the original.
 *
 * The two are compared instruction by instruction. By induction over an execution, it is enough
 * that each one that differs refines its twin on the original's values. The `edit` lines only group
 * the differences and say where to try them: one that no line accounts for is an edit of its own.
 */
#ifndef SR_VERIFY_GOALS_H
#define SR_VERIFY_GOALS_H

#include "query.h"

typedef enum {
  SAME_WAY,    /* the terminator `new` goes where `old` does */
  SAME_VALUE,  /* the value `new` refines `old` */
  SAME_RESULT, /* so does the result of the changed instruction `new` */
  SURVIVES,    /* the division `new` is not undefined */
  FITS,        /* the length `old` is at most the size `new` */
  ARRIVES,     /* the invariants hold once the site has jumped to their block */
} goal_kind;

typedef SR_VECTOR(const line *) line_list;

typedef struct {
  goal_kind kind;
  LLVMValueRef site, old, new;
  line_list invariants;
} goal;

typedef struct {
  const char *kind, *source;
  LLVMValueRef target;
  SR_VECTOR(goal) goals;
  const char *premise;  /* what it assumes beyond the hints, or null */
  const char *obstacle; /* why it cannot be put as goals, or null */
} edit;

typedef SR_VECTOR(edit) edit_list;

/* Those that changed something. */
edit_list find_edits(const certificate *file);

/* That the goal is met. */
term goal_term(query *asked, const goal *own);

#endif
