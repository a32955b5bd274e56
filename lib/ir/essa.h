/* Extended SSA (Colthurst): a sigma gives a value a new name where a fact speaks of it.
 *
 * A *version* is a node, or a sigma of it. Versions are numbered with the nodes first. Sigmas of a
 * fact's subject and of what it was computed from are made with the form. Sigmas of values computed
 * from those are made when a use asks for them, so the dead ones never exist. */
#ifndef SR_IR_ESSA_H
#define SR_IR_ESSA_H

#include "ir/graph.h"

enum {
  /* Operations between a use and the facts that give it a forward sigma. Shared operands make the
   * walk exponential. */
  SR_MAX_FORWARD_DEPTH = 3,
  /* Only the nearest facts about a value are read, so that a long chain of tests on it does not
   * make its uses quadratic. */
  SR_MAX_FACTS_PER_VALUE = 10,
};

typedef enum {
  SR_SIGMA_SUBJECT,  /* the fact's own subject */
  SR_SIGMA_BACKWARD, /* operand `which` of the sigma `user`, through the inverse operation */
  SR_SIGMA_FORWARD,  /* computed again from operands that have newer versions */
  SR_SIGMA_FITS,     /* the result of an overflow intrinsic whose bit is clear */
  SR_SIGMA_MENTION,  /* under one side of a disjunction, so its own range is as before */
} sr_sigma_kind;

typedef struct {
  sr_id node, fact;
  sr_id previous; /* the version that it refines */
  sr_id user;
  sr_id operands[3]; /* the versions that a forward sigma is computed from */
  sr_id skip;        /* a farther ancestor along `previous`, for searches in logarithmic time */
  uint32_t depth;
  sr_sigma_kind kind;
  uint8_t which;
  bool defined; /* the node is not poison here */
} sr_sigma;

typedef struct {
  const sr_graph *graph;
  SR_VECTOR(sr_sigma) sigmas;
  sr_ids *by_node; /* the versions that are not forward sigmas, in preorder of their facts */
  struct sr_mentions *mentions; /* by node */
  sr_map forward;
  struct sr_answer *answers; /* recent ones of sr_version_at, by a hash */
  uint32_t answer_mask;
  uint32_t generation; /* answers of an earlier one are stale */
} sr_essa;

/* Also completes `never_poison` in the graph's nodes. */
sr_essa *sr_essa_build(sr_graph *graph);

/* The sigma that a version is, or null for a node. Valid until the next sr_version_at. */
static inline const sr_sigma *sr_sigma_of(const sr_essa *essa, sr_id version) {
  uint32_t nodes = essa->graph->nodes.count;
  return version < nodes ? NULL : &essa->sigmas.at[version - nodes];
}

static inline sr_id sr_version_node(const sr_essa *essa, sr_id version) {
  const sr_sigma *sigma = sr_sigma_of(essa, version);
  return sigma ? sigma->node : version;
}

/* Cases also ask what a value will be, on an edge that comes before it. Such a forward sigma has no
 * place in the program. */
static inline bool sr_has_place(const sr_essa *essa, const sr_sigma *sigma) {
  const sr_graph *graph = essa->graph;
  const sr_fact *fact = &graph->facts.at[sigma->fact];
  return sigma->node < fact->next_node &&
         sr_dominates(&graph->dominators, sr_node_at(graph, sigma->node)->block, fact->from);
}

/* Grows as forward sigmas are made. */
static inline uint32_t sr_version_count(const sr_essa *essa) {
  return essa->graph->nodes.count + essa->sigmas.count;
}

/* Sorting by rank, then by id, gives program order: a sigma precedes the nodes after its fact. */
static inline uint32_t sr_version_rank(const sr_essa *essa, sr_id version) {
  const sr_sigma *sigma = sr_sigma_of(essa, version);
  return sigma ? 2 * essa->graph->facts.at[sigma->fact].next_node : 2 * version + 1;
}

/* Every cycle of versions has such a phi. */
static inline bool sr_is_cyclic_phi(const sr_essa *essa, sr_id version) {
  const sr_graph *graph = essa->graph;
  return version < graph->nodes.count && sr_node_at(graph, version)->op == SR_PHI &&
         sr_closes_cycle(graph, sr_node_at(graph, version)->block);
}

/* The point from which a version holds. */
static inline sr_id sr_version_point(const sr_essa *essa, sr_id version) {
  const sr_sigma *sigma = sr_sigma_of(essa, version);
  return sigma ? sigma->fact : sr_node_at(essa->graph, version)->point;
}

/* The node's version from the nearest fact that mentions it. Its `previous` links lead through all
 * the other dominating facts that do. */
sr_id sr_mention_at(const sr_essa *essa, sr_id node, sr_id point);
/* The name of a node at a point, which may be a forward sigma. */
sr_id sr_version_at(sr_essa *essa, sr_id node, sr_id point);
/* Call it when a node has been given operands, so that it can have forward sigmas. */
static inline void sr_essa_refresh(sr_essa *essa) { essa->generation++; }
/* Whether a node cannot be poison when execution reaches the point. */
bool sr_is_defined_at(const sr_essa *essa, sr_id node, sr_id point);

#endif
