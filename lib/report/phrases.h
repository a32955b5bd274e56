/* The parts of names.h, which call each other. names.c decides what a node is called, storage.c
 * finds its place in memory, idioms.c knows what libraries and LLVM make of common expressions, and
 * phrases.c writes operations, polynomials and conditions over those names. */
#ifndef SR_REPORT_PHRASES_H
#define SR_REPORT_PHRASES_H

#include "report/names.h"
#include "report/variables.h"

enum {
  /* Nested names worked out for one value. Each may try several variables and operands. */
  SR_MAX_NAME_STEPS = 512,
  /* Loads, operations and phis that one name goes through, by recursion. Phis make cycles. */
  SR_MAX_NAME_NESTING = 10,
};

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
  bool has_variables; /* the function was compiled with -g */
  bool lacks_members; /* the sentence has a load from a class that is only declared */
  unsigned depth, steps;
};

/* Starts on a name inside a name, unless that passes a limit. Then lower `depth` when done. */
static inline bool sr_enter_name(sr_names *names) {
  if (!names->depth) names->steps = 0;
  if (names->depth == SR_MAX_NAME_NESTING || names->steps == SR_MAX_NAME_STEPS) return false;
  names->depth++;
  names->steps++;
  return true;
}

/* Names that were worked out but not used must not give primes to later ones. */
typedef uint32_t sr_names_mark;
static inline sr_names_mark sr_mark_names(const sr_names *names) { return names->sentence.count; }
static inline void sr_rewind_names(sr_names *names, sr_names_mark mark) {
  names->sentence.count = mark;
}

/* In names.c. */

sr_phrase sr_node_phrase(sr_names *names, sr_id id, sr_reading reading);
/* The name of last resort, which is never an expression. */
const char *sr_plain_name(sr_names *names, sr_id id);

/* The variable that holds a node, whatever its standing. */
sr_variable sr_variable_of(sr_names *names, sr_id node);
/* Whether that is a better name than the node's definition. */
bool sr_goes_by_variable(sr_names *names, sr_id id);

/* In storage.c. */

/* Looks through freezes, and through casts between pointers and integers. */
sr_id sr_without_casts(const sr_graph *graph, sr_id id);
/* Where a node was loaded from, and where it is stored. */
sr_variable sr_loaded_place(sr_names *names, sr_id id);
sr_variable sr_stored_place(sr_names *names, sr_id id);
/* The better of its variable and its source. */
sr_variable sr_place_of(sr_names *names, sr_id id);
/* Of a load or a phi: `p->len`, `a[i]`, or `load(p + 3)` with the offset in bytes. May be null. */
const char *sr_load_text(sr_names *names, sr_id id);

/* In idioms.c. The texts are null where there is no idiom. */

/* `v.size()`, where it takes arithmetic. */
sr_phrase sr_size_phrase(sr_names *names, sr_id id);
/* That a comparison has a truth: `!v.empty()`, `1 <= n <= 4`. */
const char *sr_idiom_text(sr_names *names, const sr_node *test, bool truth);

/* In phrases.c. */

const char *sr_bracketed(sr_names *names, sr_phrase inner, sr_precedence needed);
/* `op` on the node's operands. The text is null if there is no notation for that. */
sr_phrase sr_operation_phrase(sr_names *names, sr_op op, const sr_node *node, sr_reading reading);
sr_phrase sr_poly_phrase(sr_names *names, sr_poly p);
sr_phrase sr_condition_phrase(sr_names *names, sr_id id, bool truth);

#endif
