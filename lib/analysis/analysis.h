/* The analysis of one function: what its parts share. It never changes the IR, computes nothing
 * until asked, and is stale after any edit of the function. */
#ifndef SR_ANALYSIS_ANALYSIS_H
#define SR_ANALYSIS_ANALYSIS_H

#include "domain/poly.h"
#include "ir/essa.h"

#include <float.h>

/* Limits that several parts must agree on. */
enum {
  /* Selects and phis that are split into cases inside one another. Their cases multiply. */
  SR_MAX_CASE_DEPTH = 7,
  /* Edges into a phi that is followed arm by arm. Each is a case of its own. */
  SR_MAX_PHI_CASES = 8,
  /* Phis of one header that are related to each other, which is quadratic. */
  SR_MAX_LOOP_PHIS = 10,
  /* Edges into a header. Each costs a query for each candidate invariant. */
  SR_MAX_LOOP_EDGES = 8,
  /* Tests of a phi that its bounds are guessed from. Each guess costs a sweep or a query. */
  SR_MAX_PHI_TESTS = 12,
};

typedef struct {
  sr_arena arena;       /* lives as long as the analysis */
  sr_arena scratch;     /* rewound after each query */
  sr_arena range_arena; /* rewound when the ranges are forgotten */
  sr_graph *graph;
  sr_essa *essa;
  int64_t query_budget;
  int64_t steps;  /* left for the whole function */
  int64_t wasted; /* on long searches that failed */
  int64_t
      wasted_on_optional; /* on optional goals that failed, less a query budget for each proved */
  bool out_of_budget;     /* some answer was "unknown" for lack of steps */
  bool used_bounds;       /* some proof rests on symbolic bounds */
  struct sr_failed_goals *failed_goals; /* a client's, which outlive the analysis; or null */
  /* Each part keeps its own state, made on first use. */
  struct sr_ranges *ranges;
  struct sr_symbolic *symbolic;
  const uint8_t *merges; /* by node: see sr_merges_behind */
  const uint64_t *undef_origins;
  uint8_t *visits; /* by node, its place in the last fingerprint that met it */
  struct sr_query *query;
  struct sr_relations *relations;
  struct sr_induction *induction;
  struct sr_names *names;
} sr_analysis;

/* `function` has a body. `budget` is the number of steps for one query. */
sr_analysis *sr_analysis_new(LLVMValueRef function, int64_t budget);
void sr_analysis_free(sr_analysis *analysis);

/* Takes steps from the function's budget. Returns false if there were not enough. */
static inline bool sr_spend(sr_analysis *analysis, int64_t steps) {
  analysis->steps -= steps;
  analysis->out_of_budget |= analysis->steps < 0;
  return analysis->steps >= 0;
}

/* Whether an equality with this outcome says that its operands differ. */
static inline bool sr_says_different(sr_op op, bool truth) { return op == (truth ? SR_NE : SR_EQ); }

/* The outcome that a fact with one value gives its one-bit subject. */
static inline bool sr_fact_truth(const sr_fact *fact) {
  return fact->excludes ? fact->values[0] == 0 : fact->values[0] != 0;
}

/* A float of this width holds every integer of so many bits. */
static inline unsigned sr_significand_bits(unsigned width) {
  return width == 32 ? FLT_MANT_DIG : DBL_MANT_DIG;
}

/* The reading in which an overflow intrinsic tests this node, its result. The bit is the next node.
 */
static inline sr_reading sr_checked_reading(const sr_node *result) {
  return sr_overflow_reading(result[1].op);
}

/* A symbol in a polynomial is a node in one reading, or a loop's *counter*: how often its back
 * edges were taken since it was entered. Either stands for its latest value. */
static inline sr_id sr_symbol(sr_id node, sr_reading reading) { return 2 * node + reading; }
static inline sr_id sr_symbol_node(sr_id symbol) { return symbol / 2; }
static inline sr_reading sr_symbol_reading(sr_id symbol) { return (sr_reading)(symbol % 2); }

/* A constant's value, or else the node's symbol. */
static inline sr_poly sr_exact_value(sr_arena *arena, const sr_graph *graph, sr_id id,
                                     sr_reading reading) {
  const sr_node *node = sr_node_at(graph, id);
  if (node->op == SR_CONSTANT)
    return sr_poly_constant(sr_wrap(node->constant.integer, node->width, reading));
  return sr_poly_symbol(arena, sr_symbol(id, reading));
}

/* size - length, which is >= 0 if a fortified call passes. */
static inline sr_poly sr_spare_room(sr_analysis *analysis, const sr_fortified *call) {
  sr_arena *arena = &analysis->arena;
  return sr_poly_sub(arena, sr_exact_value(arena, analysis->graph, call->size, SR_UNSIGNED),
                     sr_exact_value(arena, analysis->graph, call->length, SR_UNSIGNED));
}

static inline sr_id sr_counter_symbol(const sr_graph *graph, sr_id loop) {
  return 2 * graph->nodes.count + loop;
}

/* The loop that a symbol counts, or SR_NONE. */
static inline sr_id sr_counted_loop(const sr_graph *graph, sr_id symbol) {
  return symbol >= 2 * graph->nodes.count ? symbol - 2 * graph->nodes.count : SR_NONE;
}

/* All symbols are below this. */
static inline sr_id sr_symbol_count(const sr_graph *graph) {
  return sr_counter_symbol(graph, graph->loops.count);
}

#endif
