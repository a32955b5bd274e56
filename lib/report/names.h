/* Values, polynomials and conditions in words that a programmer knows.
 *
 * A node is called by its source variable where debug records give one, else by an expression such
 * as `n / 2`, `p->len` or `a[i]`, else by its line or its name in the IR. Casts are not shown. The
 * counter of the loop at line 12 is `iteration@12`. All texts live as long as the graph's arena. */
#ifndef SR_REPORT_NAMES_H
#define SR_REPORT_NAMES_H

#include "analysis/analysis.h"

enum {
  /* Operations nested in one name. A longer expression is harder to read than an IR name. */
  SR_MAX_NAME_DEPTH = 4,
  /* Instructions searched for the store or call that changes a length. Each is an alias query. */
  SR_MAX_WRITER_SEARCH = 256,
};

typedef struct sr_names sr_names;

/* Cheap: names are worked out when they are asked for. */
sr_names *sr_names_new(const sr_graph *graph);

/* For listings of the IR: a value without a variable gets its IR name, not an expression. */
void sr_names_prefer_ir(sr_names *names);

/* From now until the next call, different values with one name get primes: `len`, `len'`. */
void sr_names_start_sentence(sr_names *names);

/* The source variable that holds a node, or null. */
const char *sr_variable_name(sr_names *names, sr_id node);
/* What the IR calls a value, without a sigil. It is empty if there is only a number. */
const char *sr_own_name(sr_arena *arena, LLVMValueRef value);
/* An argument, block, instruction or global as LLVM prints it: `%len`, `%5`, `@table`. */
const char *sr_ir_name(sr_names *names, LLVMValueRef value);
/* The best name of a node. Constants are shown in `reading`. */
const char *sr_node_name(sr_names *names, sr_id node, sr_reading reading);

/* Whether a node is a container's size, or a string's start, that is computed from its members. */
bool sr_is_size(sr_names *names, sr_id node);
/* Whether the source has a node as unsigned, as far as debug info tells. */
bool sr_is_unsigned(sr_names *names, sr_id node);
/* If `text`, which is from the present sentence, lacks names: why, and what brings them back. Else
 * it is empty. */
const char *sr_lost_names_hint(const sr_names *names, const char *text);

/* The reading in which the operands of an operation are shown. */
static inline sr_reading sr_operand_reading(sr_op op) {
  if (sr_is_overflow_test(op)) return sr_overflow_reading(op);
  return op == SR_ULT || op == SR_ULE ? SR_UNSIGNED : SR_SIGNED;
}

/* A node as a polynomial over the nodes that have names of their own; see sr_expand. */
sr_poly sr_named_poly(sr_names *names, sr_id node, sr_reading reading);

/* `2*i + n - 1`. */
const char *sr_poly_text(sr_names *names, sr_poly p);
/* p >= 0, as `i + 1 < len` or `n >= 4`. */
const char *sr_inequality_text(sr_names *names, sr_poly p);
/* That a one-bit node has a truth: `i + 1 < len`, `a + b fits in i32`, `p != 0 && n > 0`. */
const char *sr_condition_text(sr_names *names, sr_id node, bool truth);

#endif
