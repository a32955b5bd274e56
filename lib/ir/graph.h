/* An LLVM function as dense blocks and nodes. ir/build.h makes it, and any edit of the
 * function makes it stale. Unreachable blocks have no nodes and no edges. */
#ifndef SR_IR_GRAPH_H
#define SR_IR_GRAPH_H

#include "domain/interval.h"
#include "flow/loops.h"
#include "support/map.h"

#include <llvm-c/Core.h>

enum {
  /* A GEP's steps are found in quadratic time, and real ones have a handful. */
  SR_MAX_GEP_INDICES = 16,
  /* Levels of and, or and not that are taken apart. Shared parts make this exponential. */
  SR_MAX_CONDITION_DEPTH = 6,
  /* A function of no more nodes is quick to compile whatever is done to it. In a larger one, loops
   * that were inlined wait for the late run, and a copy must save more. */
  SR_SMALL_FUNCTION = 400,
};

/* One integer, address or float. A GEP becomes a few nodes of arithmetic. The pair of an overflow
 * intrinsic, or of a phi of such pairs, becomes two nodes in a row: the result, then the bit. */
typedef struct {
  union {
    sr_int integer; /* the signed reading */
    double real;
  } constant;
  LLVMValueRef value;          /* null for a step inside a GEP */
  const sr_interval *declared; /* from an attribute or metadata, or null */
  sr_id *operands;             /* a phi's are in the order of its block's predecessors */
  uint32_t operand_count;
  sr_id block; /* the entry block for arguments and constants */
  sr_id point; /* where it is computed */
  sr_op op;
  uint8_t flags;     /* SR_NSW and the like */
  uint8_t predicate; /* of an SR_FCMP: see domain/real.h */
  uint8_t width;
  uint8_t readings; /* the set of those in which it feeds a comparison */
  uint8_t search;   /* of an SR_CALL: its sr_search */
  bool is_float : 1, is_pointer : 1, in_pair : 1;
  bool may_poison : 1;   /* can be poison though no operand is */
  bool never_poison : 1; /* completed by sr_essa_build */
  bool is_imported : 1;  /* `declared` was inferred from the values that are stored or passed */
} sr_node;

/* What an edge or an assume establishes: `subject` is one of `values`, or none of them.
 *
 * Facts form a tree, in which a fact's ancestors are the sparse chain of edges that dominate it. A
 * *point* of the program is named by the last fact in force there. */
typedef struct {
  sr_id parent;
  sr_id subject;
  const sr_int *values; /* unsigned readings, ascending */
  uint32_t value_count;
  bool excludes;
  bool is_split;        /* the parts of its subject follow as facts of their own */
  sr_id next_node;      /* nodes from this id on are computed later */
  uint32_t first, size; /* its subtree's place in preorder */
  sr_id from, to;       /* the edge; `to` is SR_NONE for an assume */
  LLVMValueRef origin;  /* the terminator or the assume */
} sr_fact;

/* The root of the tree, where nothing is known. */
enum { SR_ENTRY_POINT = 0 };

typedef struct {
  LLVMBasicBlockRef ref;
  sr_id first_node, phi_end, node_end;
  sr_id entry_point, exit_point;
  sr_id first_fact; /* the facts of its assumes run from here to `exit_point` */
  bool closes_cycle;
  sr_ids entries;     /* of a loop's header: the positions of its predecessors outside the loop */
  sr_id *edge_points; /* by predecessor */
  struct sr_check *check; /* kept by sr_check_at */
} sr_block;

/* A call that ends the program unless length <= size: see ir/fortify.h. */
typedef struct {
  LLVMValueRef call;
  sr_id point;
  sr_id length, size; /* SR_NONE if the length is that of a string */
  unsigned size_index;
} sr_fortified;

typedef struct {
  sr_arena *arena;
  LLVMValueRef function;
  sr_digraph cfg; /* one edge for each pair of blocks, however many the terminator has */
  sr_dominators dominators;
  sr_loops loops;
  sr_block *blocks;
  SR_VECTOR(sr_node) nodes; /* operands come before their users, except a phi's */
  SR_VECTOR(sr_fact) facts; /* parents come before their children */
  SR_VECTOR(sr_fortified) fortified;
  sr_map ids;             /* of blocks and of nodes, by their LLVM object */
  sr_map edges;           /* the position of an edge among its target's predecessors */
  unsigned address_width; /* 0 if addresses are not modelled */
  bool ieee_floats;
} sr_graph;

static inline const sr_node *sr_node_at(const sr_graph *graph, sr_id node) {
  return &graph->nodes.at[node];
}

static inline const sr_node *sr_operand(const sr_graph *graph, const sr_node *node, unsigned i) {
  return sr_node_at(graph, node->operands[i]);
}

/* The node that a select yields when its condition has this outcome. */
static inline sr_id sr_select_arm(const sr_node *select, bool outcome) {
  return select->operands[sr_arm_index(outcome)];
}

/* Signed if a node is compared only so, and else unsigned. */
static inline sr_reading sr_usual_reading(const sr_node *node) {
  return node->readings == SR_ONLY_SIGNED ? SR_SIGNED : SR_UNSIGNED;
}

/* Of a node with two operands, the one that is not operand `which`. */
static inline sr_id sr_other_operand(const sr_node *node, unsigned which) {
  return node->operands[1 - which];
}

/* The first operand that a phi, a select or a copy may yield: a select's condition is no arm. */
static inline unsigned sr_first_arm(const sr_node *node) { return node->op == SR_SELECT ? 1 : 0; }

/* Whether a shift is by a constant that is less than its width. */
static inline bool sr_has_fixed_amount(const sr_graph *graph, const sr_node *shift) {
  const sr_node *amount = sr_operand(graph, shift, 1);
  return amount->op == SR_CONSTANT && (sr_uint)amount->constant.integer < shift->width;
}

/* Whether a node is ~x, which is -1 - x, and wider than a bit. */
static inline bool sr_is_complement(const sr_graph *graph, const sr_node *node) {
  return node->op == SR_XOR && node->width > 1 && sr_operand(graph, node, 1)->op == SR_CONSTANT &&
         sr_operand(graph, node, 1)->constant.integer == -1;
}

/* The node of a value, or SR_NONE if it is not modelled. */
static inline sr_id sr_node_of(const sr_graph *graph, LLVMValueRef value) {
  return sr_map_get(&graph->ids, sr_pointer_key(value));
}

static inline sr_id sr_block_of(const sr_graph *graph, LLVMBasicBlockRef block) {
  return sr_map_get(&graph->ids, sr_pointer_key(block));
}

/* The point on the edge between two blocks. */
static inline sr_id sr_edge_point(const sr_graph *graph, sr_id from, sr_id to) {
  return graph->blocks[to].edge_points[sr_map_get(&graph->edges, sr_pair_key(from, to))];
}

/* The point just before an instruction of a reachable block. */
sr_id sr_point_before(const sr_graph *graph, LLVMValueRef instruction);

static inline bool sr_fact_holds(const sr_graph *graph, sr_id fact, sr_id point) {
  const sr_fact *facts = graph->facts.at;
  return facts[point].first - facts[fact].first < facts[fact].size;
}

/* Whether a node is a pointer, or its bits as an integer. These are best read as unsigned. */
bool sr_is_address(const sr_graph *graph, const sr_node *node);

/* The first of the blocks that go back to a loop's header. */
static inline sr_id sr_latch_of(const sr_graph *graph, sr_id loop) {
  const sr_id *source = graph->cfg.predecessors[graph->loops.at[loop].header].at;
  while (!sr_loop_contains(&graph->loops, loop, *source)) source++;
  return *source;
}

/* Whether a block is entered by an edge that closes a cycle. */
static inline bool sr_closes_cycle(const sr_graph *graph, sr_id block) {
  return graph->blocks[block].closes_cycle;
}

/* Whether a node is the result of an invoke, and `block` can be reached without its normal edge. */
bool sr_may_have_unwound(const sr_graph *graph, const sr_node *node, sr_id block);

/* Whether a node is computed before `block` is entered, on every path to it. */
static inline bool sr_is_available(const sr_graph *graph, sr_id node, sr_id block) {
  sr_id home = sr_node_at(graph, node)->block;
  return home != block && sr_dominates(&graph->dominators, home, block) &&
         !sr_may_have_unwound(graph, sr_node_at(graph, node), block);
}

/* SR_AND or SR_OR if the node is that one-bit operation or its select form, with its two parts;
 * SR_XOR if it negates `parts[0]`; else SR_OPAQUE. */
sr_op sr_logic_of(const sr_graph *graph, sr_id id, sr_id parts[2]);

#endif
