#include "ir/essa.h"

enum {
  /* The full closure of sigmas can be exponential (Colthurst), so the backward ones are capped. */
  MAX_SIGMAS_PER_FACT = 14,
  /* Enough for most functions, forward ones included. The vector grows if it is not. */
  USUAL_SIGMAS_PER_FACT = 12,
  /* The latest answers to "which sigma holds here?" are kept: enough for a few queries. */
  KEPT_VERSIONS = 1024,
  /* Passes over the nodes to find the phis of loops that may be poison. Each level of a nest may
   * need one. */
  MAX_POISON_PASSES = 4,
};

/* What makes the search for a node's nearest mention quick. */
struct sr_mentions {
  sr_ids places;               /* of the facts of its versions, in preorder */
  sr_id point, version;        /* the last answer; the entry point needs no search */
  sr_id forward_fact, forward; /* the last forward sigma that was asked for */
};

struct sr_answer {
  sr_id node, point, version;
  uint32_t generation;
};

static uint32_t depth_of(const sr_essa *essa, sr_id version) {
  const sr_sigma *sigma = sr_sigma_of(essa, version);
  return sigma ? sigma->depth : 0;
}

static sr_id skip_of(const sr_essa *essa, sr_id version) {
  const sr_sigma *sigma = sr_sigma_of(essa, version);
  return sigma ? sigma->skip : version;
}

static bool holds(const sr_essa *essa, sr_id version, sr_id point) {
  const sr_sigma *sigma = sr_sigma_of(essa, version);
  return !sigma || sr_fact_holds(essa->graph, sigma->fact, point);
}

sr_id sr_mention_at(const sr_essa *essa, sr_id node, sr_id point) {
  const sr_fact *facts = essa->graph->facts.at;
  const sr_ids *versions = &essa->by_node[node];
  struct sr_mentions *mentions = &essa->mentions[node];
  if (!versions->count || point == SR_ENTRY_POINT) return node;
  if (mentions->point == point) return mentions->version;
  uint32_t before = 0;
  for (uint32_t end = versions->count; before < end;) {
    uint32_t middle = before + (end - before) / 2;
    if (mentions->places.at[middle] <= facts[point].first)
      before = middle + 1;
    else
      end = middle;
  }
  sr_id version = before ? versions->at[before - 1] : node;
  while (!holds(essa, version, point)) {
    const sr_sigma *sigma = sr_sigma_of(essa, version);
    version = holds(essa, sigma->skip, point) ? sigma->previous : sigma->skip;
  }
  mentions->point = point;
  return mentions->version = version;
}

static sr_id add_sigma(sr_essa *essa, sr_sigma sigma) {
  sigma.previous = sr_mention_at(essa, sigma.node, sigma.fact);
  const sr_sigma *previous = sr_sigma_of(essa, sigma.previous);
  sigma.defined |= previous && previous->defined;
  /* Skew-binary jumps: two equal jumps in a row merge into one. */
  sr_id near = skip_of(essa, sigma.previous);
  sr_id far = skip_of(essa, near);
  sigma.depth = depth_of(essa, sigma.previous) + 1;
  bool equal = sigma.depth - 1 - depth_of(essa, near) == depth_of(essa, near) - depth_of(essa, far);
  sigma.skip = equal ? far : sigma.previous;
  sr_id version = essa->graph->nodes.count + essa->sigmas.count;
  SR_PUSH(essa->graph->arena, essa->sigmas, sigma);
  if (sigma.kind == SR_SIGMA_FORWARD) return version;
  struct sr_mentions *mentions = &essa->mentions[sigma.node];
  SR_PUSH(essa->graph->arena, essa->by_node[sigma.node], version);
  SR_PUSH(essa->graph->arena, mentions->places, essa->graph->facts.at[sigma.fact].first);
  mentions->point = sigma.fact;
  mentions->version = version;
  return version;
}

/* Breadth first, so that the cap cuts off the most distant values. Poison passes through every
 * operation but the arms of a select, and a branch on poison is undefined. */
static void add_backward_sigmas(sr_essa *essa, sr_id subject) {
  const sr_graph *graph = essa->graph;
  sr_id cap = subject + MAX_SIGMAS_PER_FACT;
  for (sr_id user = subject; user < graph->nodes.count + essa->sigmas.count; user++) {
    sr_sigma from = *sr_sigma_of(essa, user);
    const sr_node *node = sr_node_at(graph, from.node);
    if (node->op == SR_PHI) continue;
    for (uint32_t i = 0; i < node->operand_count; i++) {
      if (graph->nodes.count + essa->sigmas.count >= cap) return;
      if (sr_operand(graph, node, i)->op == SR_CONSTANT) continue;
      bool is_arm = node->op == SR_SELECT && i > 0;
      bool is_mention = node->op == SR_SELECT || from.kind == SR_SIGMA_MENTION;
      add_sigma(essa, (sr_sigma){.node = node->operands[i],
                                 .fact = from.fact,
                                 .user = user,
                                 .kind = is_mention ? SR_SIGMA_MENTION : SR_SIGMA_BACKWARD,
                                 .which = i,
                                 .defined = from.defined && !is_arm});
    }
  }
}

static void add_sigmas(sr_essa *essa, sr_id id) {
  const sr_fact *fact = &essa->graph->facts.at[id];
  const sr_node *subject = sr_node_at(essa->graph, fact->subject);
  if (subject->op == SR_CONSTANT) return;
  sr_sigma sigma = {.node = fact->subject, .fact = id, .kind = SR_SIGMA_SUBJECT, .defined = true};
  sr_id version = add_sigma(essa, sigma);
  if (!fact->is_split) add_backward_sigmas(essa, version);
  if (sr_is_overflow_test(subject->op) && !fact->excludes && fact->value_count == 1 &&
      fact->values[0] == 0) {
    sigma.node--; /* the result is the node before its overflow bit */
    sigma.kind = SR_SIGMA_FITS;
    add_sigma(essa, sigma);
  }
}

static bool is_defined(const sr_essa *essa, sr_id id, sr_id point, unsigned depth) {
  const sr_node *node = sr_node_at(essa->graph, id);
  if (node->never_poison || node->op == SR_CONSTANT) return true;
  const sr_sigma *sigma = sr_sigma_of(essa, sr_mention_at(essa, id, point));
  if (sigma && sigma->defined) return true;
  if (node->may_poison || node->op == SR_PHI || !depth) return false;
  for (uint32_t i = 0; i < node->operand_count; i++)
    if (!is_defined(essa, node->operands[i], point, depth - 1)) return false;
  return true;
}

bool sr_is_defined_at(const sr_essa *essa, sr_id node, sr_id point) {
  return is_defined(essa, node, point, SR_MAX_FORWARD_DEPTH);
}

static bool has_defined_inputs(const sr_essa *essa, const sr_node *node) {
  const sr_id *edge_points = essa->graph->blocks[node->block].edge_points;
  for (uint32_t i = 0; i < node->operand_count; i++) {
    sr_id point = node->op == SR_PHI ? edge_points[i] : node->point;
    if (!is_defined(essa, node->operands[i], point, node->op == SR_PHI ? SR_MAX_FORWARD_DEPTH : 0))
      return false;
  }
  return true;
}

/* Supposes that no phi of a loop is poison, and takes that back where an input may be. What is left
 * holds by induction over the execution. */
static void find_defined_nodes(const sr_essa *essa, sr_graph *graph) {
  sr_ids supposed = {0};
  sr_ids derived = {0};
  for (sr_id id = 0; id < graph->nodes.count; id++) {
    const sr_node *node = sr_node_at(graph, id);
    if (node->may_poison || node->never_poison) continue;
    sr_ids *list = node->op == SR_PHI && sr_closes_cycle(graph, node->block) ? &supposed : &derived;
    SR_PUSH(graph->arena, *list, id);
    graph->nodes.at[id].never_poison = true;
  }
  for (unsigned pass = 1, changed = true; changed; pass++) {
    for (uint32_t i = 0; i < derived.count; i++)
      graph->nodes.at[derived.at[i]].never_poison = false;
    for (uint32_t i = 0; i < derived.count; i++) {
      sr_node *node = &graph->nodes.at[derived.at[i]];
      node->never_poison = has_defined_inputs(essa, node);
    }
    changed = false;
    for (uint32_t i = 0; i < supposed.count; i++) {
      sr_node *phi = &graph->nodes.at[supposed.at[i]];
      if (!phi->never_poison || (pass < MAX_POISON_PASSES && has_defined_inputs(essa, phi)))
        continue;
      phi->never_poison = false;
      changed = true;
    }
  }
}

sr_essa *sr_essa_build(sr_graph *graph) {
  sr_essa *essa = SR_NEW(graph->arena, sr_essa, 1);
  essa->graph = graph;
  essa->generation = 1;
  essa->answer_mask = (1U << sr_bit_length(sr_min(graph->nodes.count, KEPT_VERSIONS - 1))) - 1;
  essa->answers = SR_NEW(graph->arena, struct sr_answer, essa->answer_mask + 1);
  essa->by_node = SR_NEW(graph->arena, sr_ids, graph->nodes.count);
  essa->mentions = SR_NEW(graph->arena, struct sr_mentions, graph->nodes.count);
  SR_RESERVE(graph->arena, essa->sigmas, USUAL_SIGMAS_PER_FACT * graph->facts.count);
  sr_id *preorder = SR_NEW(graph->arena, sr_id, graph->facts.count);
  for (sr_id id = 0; id < graph->facts.count; id++) preorder[graph->facts.at[id].first] = id;
  for (uint32_t i = 1; i < graph->facts.count; i++) add_sigmas(essa, preorder[i]);
  find_defined_nodes(essa, graph);
  return essa;
}

static sr_id version_at(sr_essa *essa, sr_id id, sr_id point, unsigned depth) {
  const sr_node *node = sr_node_at(essa->graph, id);
  if (node->point == point || node->op == SR_CONSTANT) return id;
  sr_id version = sr_mention_at(essa, id, point);
  if (!depth || node->op == SR_PHI) return version;
  /* All these facts lie on one chain, so the nearest has the highest id. */
  sr_id own = sr_version_point(essa, version);
  sr_sigma sigma = {.node = id, .fact = own, .kind = SR_SIGMA_FORWARD};
  for (uint32_t i = 0; i < node->operand_count; i++) {
    sigma.operands[i] = version_at(essa, node->operands[i], point, depth - 1);
    sr_id fact = sr_version_point(essa, sigma.operands[i]);
    if (fact > sigma.fact) sigma.fact = fact;
  }
  if (sigma.fact == own) return version;
  struct sr_mentions *mentions = &essa->mentions[id];
  if (mentions->forward_fact == sigma.fact) return mentions->forward;
  uint64_t key = sr_pair_key(id, sigma.fact);
  version = sr_map_get(&essa->forward, key);
  if (version == SR_NONE) {
    version = add_sigma(essa, sigma);
    sr_map_put(essa->graph->arena, &essa->forward, key, version);
  }
  mentions->forward_fact = sigma.fact;
  return mentions->forward = version;
}

sr_id sr_version_at(sr_essa *essa, sr_id node, sr_id point) {
  if (sr_node_at(essa->graph, node)->op == SR_CONSTANT) return node;
  struct sr_answer *last = &essa->answers[sr_mix(node, sr_pair_key(point, 0)) & essa->answer_mask];
  if (last->node != node || last->point != point || last->generation != essa->generation)
    *last = (struct sr_answer){node, point, version_at(essa, node, point, SR_MAX_FORWARD_DEPTH),
                               essa->generation};
  return last->version;
}
