/* The two halves of names.h, which call each other. names.c decides what a node is called, and
 * phrases.c writes operations, polynomials and conditions over those names. */
#ifndef SR_REPORT_PHRASES_H
#define SR_REPORT_PHRASES_H

#include "report/names.h"
#include "report/variables.h"

/* How tightly a text binds. It needs brackets where a tighter one is expected. */
typedef enum { SR_LOOSE, SR_SUM, SR_PRODUCT, SR_ATOM } sr_precedence;

typedef struct {
  const char *text;
  sr_precedence binds;
} sr_phrase;

typedef struct {
  sr_id node;
  const char *plain, *text;
} sr_mention;

struct sr_names {
  const sr_graph *graph;
  sr_arena *arena;
  sr_map slots; /* LLVM's numbers for the values without a name */
  SR_VECTOR(sr_variable) variables;
  sr_map variable_ids; /* by node */
  SR_VECTOR(sr_mention) sentence;
  bool in_sentence, prefers_ir;
  unsigned depth;
};

/* In names.c. */

sr_phrase sr_node_phrase(sr_names *names, sr_id id, sr_reading reading);
/* The name of last resort, which is never an expression. */
const char *sr_plain_name(sr_names *names, sr_id id);

/* In phrases.c. */

const char *sr_bracketed(sr_names *names, sr_phrase inner, sr_precedence needed);
/* `op` on the node's operands. The text is null if there is no notation for that. */
sr_phrase sr_operation_phrase(sr_names *names, sr_op op, const sr_node *node, sr_reading reading);
sr_phrase sr_poly_phrase(sr_names *names, sr_poly p);
sr_phrase sr_condition_phrase(sr_names *names, sr_id id, bool truth);

#endif
