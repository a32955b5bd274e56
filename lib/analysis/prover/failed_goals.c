#include "analysis/prover/failed_goals.h"

#include "analysis/prover/relations.h"

enum {
  /* A goal is known by this many of the nodes around it. Every check pays for the walk. */
  MAX_FINGERPRINT_NODES = 96,
};

/* A breadth-first walk that names nodes by the order in which it meets them. */
typedef struct {
  sr_analysis *analysis;
  uint64_t hash;
  sr_id nodes[MAX_FINGERPRINT_NODES];
  sr_id points[MAX_FINGERPRINT_NODES]; /* where each was met */
  uint32_t count;
} walk;

_Static_assert(MAX_FINGERPRINT_NODES <= UINT8_MAX, "a name is kept in a byte");

static void mix(walk *at, uint64_t word) { at->hash = sr_mix(at->hash, word); }

static void meet(walk *at, sr_id id, sr_id point) {
  const sr_node *node = sr_node_at(at->analysis->graph, id);
  if (node->op == SR_CONSTANT) {
    mix(at, ~(uint64_t)node->constant.integer);
    return;
  }
  uint32_t name = at->analysis->visits[id];
  if (name >= at->count || at->nodes[name] != id) name = at->count;
  mix(at, name);
  if (name < at->count || name == MAX_FINGERPRINT_NODES) return;
  at->analysis->visits[id] = (uint8_t)name;
  at->nodes[at->count] = id;
  at->points[at->count++] = point;
}

static void meet_literal(walk *at, sr_literal literal, sr_id point) {
  mix(at, literal.truth);
  meet(at, literal.node, point);
}

static void meet_facts(walk *at, sr_id id, sr_id point) {
  const sr_essa *essa = at->analysis->essa;
  const sr_sigma *sigma = sr_sigma_of(essa, sr_mention_at(essa, id, point));
  for (unsigned i = 0; sigma && i < SR_MAX_FACTS_PER_VALUE;
       i++, sigma = sr_sigma_of(essa, sigma->previous)) {
    const sr_fact *fact = &essa->graph->facts.at[sigma->fact];
    mix(at, fact->value_count ? (uint64_t)fact->values[0] * 2 + fact->excludes : 0);
    meet(at, fact->subject, point);
  }
}

static void meet_poly(walk *at, sr_poly p, sr_id point) {
  mix(at, (uint64_t)p.constant);
  for (uint32_t i = 0; i < p.count; i++) mix(at, (uint64_t)p.terms[i].coefficient);
  SR_EACH_SYMBOL(symbol, p) {
    mix(at, sr_symbol_reading(symbol));
    meet(at, sr_symbol_node(symbol), point);
  }
}

static void mix_range(walk *at, const sr_interval *range) {
  for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++) {
    mix(at, (uint64_t)range->lo[reading]);
    mix(at, (uint64_t)range->hi[reading]);
  }
  mix(at, sr_pair_key(range->low_bits, range->residue));
}

static void meet_arguments(walk *at, const sr_node *search, sr_id point) {
  mix(at, search->search);
  for (unsigned i = 0; i < LLVMGetNumArgOperands(search->value); i++) {
    sr_id argument = sr_node_of(at->analysis->graph, LLVMGetOperand(search->value, i));
    if (argument != SR_NONE) meet(at, argument, point);
  }
}

/* What came through memory or calls. A loop's invariants follow from the rest. */
static void meet_relations(walk *at, sr_id id, sr_id point) {
  sr_span relations = sr_relations_of_node(at->analysis, id);
  for (uint32_t i = 0; i < relations.count; i++) {
    const sr_relation *relation = sr_relation_at(at->analysis, relations.at[i]);
    if (relation->loop != SR_NONE) continue;
    meet_poly(at, relation->poly, point);
    meet_poly(at, relation->unless, point);
  }
}

static void visit(walk *at, sr_id id, sr_id point) {
  const sr_graph *graph = at->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  /* An argument becomes a load or a call when its function is inlined. */
  mix(at, node->predicate << 24 | (node->operand_count ? node->op : SR_OPAQUE) << 16 |
              node->flags << 8 | node->width);
  if (node->declared) mix_range(at, node->declared);
  if (node->search) meet_arguments(at, node, point);
  const sr_block *block = &graph->blocks[node->block];
  for (uint32_t i = 0; i < node->operand_count && i < SR_MAX_PHI_CASES; i++)
    meet(at, node->operands[i], node->op == SR_PHI ? block->edge_points[i] : point);
  meet_facts(at, id, point);
  meet_relations(at, id, point);
  if (node->op != SR_PHI) return;
  for (uint32_t i = 0; i < node->operand_count && i < SR_MAX_PHI_CASES; i++) {
    meet_facts(at, node->operands[i], block->edge_points[i]);
    if (block->edge_points[i] != block->entry_point)
      meet(at, graph->facts.at[block->edge_points[i]].subject, block->edge_points[i]);
  }
}

uint64_t sr_fingerprint(sr_analysis *analysis, const sr_goal *goal) {
  if (!analysis->visits)
    analysis->visits = SR_NEW(&analysis->arena, uint8_t, analysis->graph->nodes.count);
  walk at;
  at.analysis = analysis;
  at.hash = at.count = 0;
  meet_literal(&at, goal->condition, goal->point);
  for (uint32_t i = 0; i < goal->given_count; i++) meet_literal(&at, goal->given[i], goal->point);
  for (uint32_t i = 0; i < at.count; i++) visit(&at, at.nodes[i], at.points[i]);
  return at.hash;
}
