/* Values as the polynomials that they would be if nothing wrapped. That is a guess: it serves to
 * propose invariants and to word remarks, never to prove. */
#ifndef SR_ANALYSIS_EXPAND_H
#define SR_ANALYSIS_EXPAND_H

#include "analysis/analysis.h"

enum {
  /* Depth of the definitions that are expanded under one value. Each takes a frame of the stack. */
  SR_MAX_TERM_DEPTH = 12,
  /* Nodes in one guessed polynomial; shared operands would make a walk exponential. */
  SR_MAX_EXPANSION = 64,
};

/* Sets `*result` and returns true to stop the expansion at a node. */
typedef bool sr_expand_hook(void *context, sr_id node, sr_reading reading, sr_poly *result);

typedef struct {
  const sr_graph *graph;
  sr_arena *arena;
  sr_expand_hook *hook; /* may be null; it may expand other nodes */
  void *context;
  unsigned depth, visits; /* start at 0 */
} sr_expander;

sr_poly sr_expand(sr_expander *expander, sr_id id, sr_reading reading);

/* b - a, for a comparison of a with b. An equality is read as `reading`. */
sr_poly sr_expand_gap(sr_expander *expander, const sr_node *test, sr_reading reading);

/* The polynomial that is >= 0 when an ordering with this gap has this truth. */
sr_poly sr_order_from_gap(sr_arena *arena, sr_op op, sr_poly gap, bool truth);

#endif
