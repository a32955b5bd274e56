/* One question to the prover, while it is being answered. Only the prover's own files use this.
 *
 * A query assumes that the goal fails, translates that and the facts around it into a system of
 * inequalities, and refutes the system. Translation is on demand: a value that the system mentions
 * brings in its definition, its range, and the facts and relations that speak of it.
 * The files call downward: refutation.c, cases.c, conditions.c, terms.c, query.c. Only terms.c and
 * its rules in bits.c, rounding.c and searches.c call each other, because a value is translated by
 * recursion over its operands.
 *
 * Poison. A poison value is taken to have the bits that its operation gives without flags, so every
 * flagless identity holds of every value. Flags, ranges and relations hold only of a value that is
 * *defined*: the goal's (or else folding it is a refinement), one that a dominating branch tested,
 * or an operand that would pass poison on to such a value. */
#ifndef SR_ANALYSIS_QUERY_H
#define SR_ANALYSIS_QUERY_H

#include "analysis/analysis.h"
#include "domain/system.h"

/* Depth of the definitions that a query translates under one value, by recursion. Those far from
 * the goal rarely help, and they crowd out those that do. */
enum { SR_MAX_QUERY_DEPTH = 12 };

/* What a query knows of one node. */
typedef struct {
  sr_poly terms[2]; /* by reading; unknown until asked for */
  sr_id node;
  sr_id shadowed; /* the entry that this one replaces until its case is closed */
  bool defined;
  bool described[2]; /* the term has all that `defined` allows */
  bool has_truth, truth, truth_defined;
} sr_entry;

/* `term` is the value of a select, a phi or a logical operation, to be resolved by cases. Without a
 * node, the cases are the edges into `block`. */
typedef struct {
  sr_poly term;
  sr_id node, block;
  sr_id premise; /* that brought it in */
  sr_reading reading;
  bool defined;
} sr_choice;

typedef struct {
  sr_id block, edge;
} sr_taken_edge;

/* A symbol that the query made up for a / b, or for 2^a. */
typedef struct {
  sr_poly a, b, symbol;
} sr_derived;

typedef SR_VECTOR(sr_derived) sr_derivations;

/* result = left op right, bit by bit, all unsigned. */
typedef struct {
  sr_poly left, right, result;
} sr_bitwise;

/* What is known in the present case. The vectors only grow, so a case is closed by putting back a
 * copy of this. */
typedef struct {
  SR_VECTOR(sr_entry) entries;
  sr_ids premises; /* facts, and relations as ids past the facts; those from `read` on wait */
  uint32_t read;
  sr_ids points; /* the goal's, and those of the edges taken */
  SR_VECTOR(sr_choice) choices;
  sr_ids resolved; /* indices of choices */
  SR_VECTOR(sr_taken_edge) edges;
  sr_derivations quotients, truncations, powers;
  SR_VECTOR(sr_bitwise) bitwise;
  sr_ids counters;
  sr_ids defined;          /* nodes that are known not to be poison before they have an entry */
  uint32_t first_editable; /* earlier entries belong to outer cases */
  unsigned case_depth;
} sr_knowledge;

/* A premise is a fact; or a relation, numbered after the facts; or the constant range of a symbol,
 * numbered from here. */
enum { SR_FIRST_RANGE_PREMISE = 1 << 30 };

typedef struct sr_query {
  sr_system system;
  sr_analysis *analysis;
  sr_arena *arena;
  sr_knowledge known;
  sr_id *entry_of; /* by node; may be stale */
  sr_id next_symbol;
  int64_t budget;
  unsigned depth;
  sr_id block;           /* one that dominates the goal, or SR_NONE */
  uint32_t goal_entries; /* the entries that the goal itself brought in */
  bool first_iteration;  /* set by sr_may_hold_at_first alone: a refutation proves nothing */
  sr_ids phis;           /* those of loop headers that it met, in any case */
  struct {
    sr_choice choice;
    sr_id alternative;
  } opening; /* the case being opened */
} sr_query;

/* query.c: entries, and the queues of premises and choices. */

/* The node's entry, made if need be. Valid until the next call into the query. */
sr_entry *sr_query_entry(sr_query *query, sr_id node, bool defined);
/* The same, for changing: changes are undone when the case is closed. */
sr_entry *sr_query_edit(sr_query *query, sr_id node);
/* A defined node's range in the present case. */
sr_interval sr_query_range(sr_query *query, sr_id node);
/* Queues a fact or a relation, unless the query has met it. */
void sr_query_add_premise(sr_query *query, sr_id premise);
/* Queues those of these relations that hold and whose subjects are defined. */
void sr_query_add_relations(sr_query *query, sr_span relations);
/* Whether a node is resolved by cases over its operands. */
bool sr_is_choice(const sr_graph *graph, const sr_node *node);
void sr_query_add_choice(sr_query *query, sr_choice choice);

/* The node's entry, or null. */
static inline sr_entry *sr_query_find(const sr_query *query, sr_id node) {
  sr_id at = query->entry_of[node];
  bool present = at < query->known.entries.count && query->known.entries.at[at].node == node;
  return present ? &query->known.entries.at[at] : NULL;
}

static inline sr_poly sr_query_new_symbol(sr_query *query) {
  return sr_poly_symbol(query->arena, query->next_symbol++);
}

/* refutation.c: the search. */

sr_query *sr_query_begin(sr_analysis *analysis, sr_id point);
/* Searches, and charges the function's budget. */
bool sr_query_refute(sr_query *query);
/* A polynomial over the analysis's symbols, in the query's terms. Nothing is taken as defined. */
sr_poly sr_query_import(sr_query *query, sr_poly p);

/* cases.c: selects and merges. */

/* Resolves the choices that the present case decides. Returns whether there were any. */
bool sr_resolve_fixed_choices(sr_query *query);
/* The `split` of an sr_client whose context is a query. */
bool sr_split_cases(void *context, bool *refuted);

/* conditions.c: one-bit values. */

void sr_assume(sr_query *query, sr_id node, bool truth, bool defined);
/* That `op` on the node's operands does, or does not, leave the range of the reading. */
void sr_assume_wraps(sr_query *query, const sr_node *node, sr_op op, sr_reading reading, bool truth,
                     bool defined);
void sr_assume_fact(sr_query *query, const sr_fact *fact);

/* terms.c: values as exact polynomials. */

/* The number that a node is, in a reading. `defined` says that the caller knows it is not poison.
 */
sr_poly sr_term_of(sr_query *query, sr_id id, sr_reading reading, bool defined);
/* A polynomial that is congruent to the node modulo 2^width. */
sr_poly sr_residue_of(sr_query *query, sr_id id, sr_reading preferred, bool defined);

/* rounding.c: floats that become integers. */

/* Relates `value`, the defined result of an fptosi or fptoui, to the integers that bound the float.
 */
void sr_describe_rounded(sr_query *query, const sr_node *node, sr_poly value);

/* searches.c: what the C library promises. */

/* Bounds `value`, the unsigned result of a call that is a search, and returns it. */
sr_poly sr_describe_search(sr_query *query, const sr_node *call, sr_poly value);

/* bits.c: division, shifts and bit operations. */

/* The node's term in the reading that its operation has, which is stored in `*reading`. Unknown if
 * there is no rule for it. */
sr_poly sr_describe_bits(sr_query *query, const sr_node *node, bool defined, sr_reading *reading);
/* 2^k for a shift by the defined node `amount`, which is less than `width`. */
sr_poly sr_shift_factor(sr_query *query, sr_id amount, unsigned width);
/* What follows from comparing powers of two with each other and with bit operations. */
bool sr_derive_powers(sr_query *query);

#endif
