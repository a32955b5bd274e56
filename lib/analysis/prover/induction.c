/* Keep the largest set of candidates that holds together.
 *
 * All candidates are assumed at once. Each must then hold on every edge into its header: there the
 * phis stand for their incoming values, and the counter for 0 or for one more. One that fails is
 * weakened or dropped, and the proofs that used it are done again. What is left when nothing fails
 * is true, by induction over the times that any of the headers is reached.
 *
 * A failed proof that met other phis brings their candidates into the same set,
 * because an inner loop's invariants and an outer one's often need each other. */
#include "analysis/prover/induction.h"

#include "analysis/prover/candidates.h"
#include "analysis/prover/goal.h"
#include "analysis/prover/phis.h"
#include "analysis/prover/relations.h"

enum { ON_ENTRY, ON_BACK_EDGES };

typedef struct {
  sr_id relation;
  unsigned slack;
  bool shown[2];
  sr_ids used[2]; /* the relations that each half of its proof rests on */
} hypothesis;

struct sr_induction {
  bool *tried;   /* by node */
  bool *entered; /* by loop: some phi of it has been tried */
};

typedef struct {
  sr_analysis *analysis;
  SR_VECTOR(hypothesis) hypotheses;
  sr_ids loops;
  bool bounds_only; /* leave out the candidates that relate a phi to another, or to the counter */
} joint_proof;

static sr_ids phis_in(sr_analysis *analysis, sr_poly p, sr_id header) {
  sr_ids phis = {0};
  SR_EACH_SYMBOL(symbol, p) {
    sr_id node = sr_symbol_node(symbol);
    if (sr_counted_loop(analysis->graph, symbol) == SR_NONE &&
        sr_node_at(analysis->graph, node)->block == header && sr_ids_find(&phis, node) == SR_NONE)
      SR_PUSH(&analysis->arena, phis, node);
  }
  return phis;
}

static void bound_trips(sr_analysis *analysis, sr_id loop) {
  const sr_graph *graph = analysis->graph;
  const sr_block *header = &graph->blocks[graph->loops.at[loop].header];
  for (sr_id phi = header->first_node; phi < header->phi_end; phi++) {
    if (sr_node_at(graph, phi)->op != SR_PHI) continue;
    sr_int trips = sr_division_trips(analysis, loop, phi);
    if (trips == SR_INT_MAX) continue;
    sr_poly counter = sr_poly_symbol(&analysis->scratch, sr_counter_symbol(graph, loop));
    sr_poly left = sr_poly_sub(&analysis->scratch, sr_poly_constant(trips), counter);
    sr_relation_add(analysis, (sr_relation){.poly = left, .loop = loop, .holds = true});
  }
}

/* Loops whose candidates are checked together. One that fails may redo the proofs of them all. */
enum { MAX_JOINT_LOOPS = 12 };

/* Guesses for those of `phis` that the loop's header has. Returns whether that brought relations.
 */
static bool add_loop(joint_proof *now, sr_id loop, sr_span phis) {
  sr_analysis *analysis = now->analysis;
  struct sr_induction *state = analysis->induction;
  sr_id header = analysis->graph->loops.at[loop].header;
  if (sr_ids_find(&now->loops, loop) == SR_NONE) {
    if (now->loops.count == MAX_JOINT_LOOPS) return false;
    SR_PUSH(&analysis->arena, now->loops, loop);
  }
  uint32_t before = sr_relation_count(analysis);
  if (!state->entered[loop]) bound_trips(analysis, loop);
  state->entered[loop] = true;
  sr_candidates candidates = sr_guess_invariants(analysis, loop, phis, state->tried);
  for (uint32_t i = 0; i < candidates.count; i++) {
    sr_poly p = candidates.at[i].poly;
    sr_ids subjects = phis_in(analysis, p, header);
    if (now->bounds_only &&
        (subjects.count != 1 || sr_poly_mentions(p, sr_counter_symbol(analysis->graph, loop))))
      continue;
    sr_id id = sr_relation_add(analysis, (sr_relation){p, subjects, loop, .holds = true});
    SR_PUSH(&analysis->arena, now->hypotheses,
            (hypothesis){.relation = id, .slack = candidates.at[i].slack});
  }
  return sr_relation_count(analysis) != before;
}

static bool add_phis(joint_proof *now, sr_span phis) {
  const sr_graph *graph = now->analysis->graph;
  bool added = false;
  for (uint32_t i = 0; i < phis.count; i++) {
    sr_id header = sr_node_at(graph, phis.at[i])->block;
    if (!now->analysis->induction->tried[phis.at[i]] &&
        graph->cfg.predecessors[header].count <= SR_MAX_LOOP_EDGES)
      added |= add_loop(now, sr_loop_headed_by(&graph->loops, header), phis);
  }
  return added;
}

typedef struct {
  sr_analysis *analysis;
  sr_id header;
  uint32_t edge;
  bool goes_back;
} crossing;

/* What a symbol will be once the edge is taken. */
static sr_poly across(void *context, sr_id symbol) {
  const crossing *cross = context;
  const sr_graph *graph = cross->analysis->graph;
  sr_arena *arena = &cross->analysis->scratch;
  if (sr_counted_loop(graph, symbol) != SR_NONE)
    return cross->goes_back ? sr_poly_offset(sr_poly_symbol(arena, symbol), 1)
                            : sr_poly_constant(0);
  sr_id id = sr_symbol_node(symbol);
  if (sr_node_at(graph, id)->block == cross->header)
    id = sr_node_at(graph, id)->operands[cross->edge];
  return sr_exact_value(arena, graph, id, sr_symbol_reading(symbol));
}

static sr_attempt attempt_edge(const sr_relation *relation, crossing cross, bool is_minor) {
  sr_analysis *analysis = cross.analysis;
  const sr_graph *graph = analysis->graph;
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .point = graph->blocks[cross.header].edge_points[cross.edge],
                  .is_minor = is_minor};
  goal.poly = sr_poly_map(&analysis->scratch, relation->poly, across, &cross);
  if (sr_poly_is_constant(goal.poly)) return (sr_attempt){.proved = goal.poly.constant >= 0};
  sr_id *incoming = SR_NEW(&analysis->scratch, sr_id, relation->subjects.count);
  for (uint32_t i = 0; i < relation->subjects.count; i++)
    incoming[i] = sr_node_at(graph, relation->subjects.at[i])->operands[cross.edge];
  goal.defined = (sr_span){incoming, relation->subjects.count};
  return sr_attempt_goal(analysis, &goal);
}

static void weaken(joint_proof *now, hypothesis *failed) {
  sr_relation *relation = sr_relation_at(now->analysis, failed->relation);
  if (failed->slack) {
    failed->slack--;
    relation->poly.constant++;
  } else {
    relation->holds = false;
  }
  for (uint32_t i = 0; i < now->hypotheses.count; i++)
    for (unsigned half = ON_ENTRY; half <= ON_BACK_EDGES; half++)
      if (sr_ids_find(&now->hypotheses.at[i].used[half], failed->relation) != SR_NONE)
        now->hypotheses.at[i].shown[half] = false;
}

static void examine(joint_proof *now, uint32_t index, unsigned half) {
  sr_analysis *analysis = now->analysis;
  const sr_graph *graph = analysis->graph;
  hypothesis *own = &now->hypotheses.at[index];
  sr_relation relation = *sr_relation_at(analysis, own->relation);
  crossing cross = {analysis, graph->loops.at[relation.loop].header,
                    .goes_back = half == ON_BACK_EDGES};
  sr_span predecessors = graph->cfg.predecessors[cross.header];
  own->used[half].count = 0;
  for (; cross.edge < predecessors.count; cross.edge++) {
    if (sr_loop_contains(&graph->loops, relation.loop, predecessors.at[cross.edge]) !=
        cross.goes_back)
      continue;
    sr_attempt attempt = attempt_edge(&relation, cross, now->bounds_only);
    if (!attempt.proved) {
      if (now->bounds_only || !add_phis(now, (sr_span){attempt.phis.at, attempt.phis.count}))
        weaken(now, own);
      return;
    }
    for (uint32_t i = 0; i < attempt.relations.count; i++)
      SR_PUSH(&analysis->arena, own->used[half], attempt.relations.at[i]);
  }
  sr_relation_at(analysis, own->relation)->rests_on[half] = own->used[half];
  own->shown[half] = true;
}

/* Entries go first: they are cheap, and most wrong guesses fail there. */
static bool examine_next(joint_proof *now) {
  for (unsigned half = ON_ENTRY; half <= ON_BACK_EDGES; half++)
    for (uint32_t i = now->hypotheses.count; i-- > 0;) {
      const hypothesis *own = &now->hypotheses.at[i];
      if (own->shown[half] || !sr_relation_at(now->analysis, own->relation)->holds) continue;
      sr_checkpoint mark = sr_arena_mark(&now->analysis->scratch);
      examine(now, i, half);
      sr_arena_rewind(&now->analysis->scratch, mark);
      return true;
    }
  return false;
}

bool sr_induction_may_help(sr_analysis *analysis, const sr_goal *goal, const sr_attempt *failed) {
  bool is_new = false;
  for (uint32_t i = 0; i < failed->phis.count; i++)
    is_new |= !analysis->induction || !analysis->induction->tried[failed->phis.at[i]];
  return is_new && sr_may_hold_at_first(analysis, goal);
}

static bool find_invariants(sr_analysis *analysis, sr_span phis, bool bounds_only) {
  if (!sr_spend(analysis, 1)) return false;
  if (!analysis->induction) {
    analysis->induction = SR_NEW(&analysis->arena, struct sr_induction, 1);
    analysis->induction->tried = SR_NEW(&analysis->arena, bool, analysis->graph->nodes.count);
    analysis->induction->entered = SR_NEW(&analysis->arena, bool, analysis->graph->loops.count);
  }
  joint_proof now = {.analysis = analysis, .bounds_only = bounds_only};
  uint32_t first = sr_relation_count(analysis);
  add_phis(&now, phis);
  while (examine_next(&now)) continue;
  for (sr_id id = first; id < sr_relation_count(analysis); id++)
    if (sr_relation_at(analysis, id)->holds) return true;
  return false;
}

bool sr_find_phi_invariants(sr_analysis *analysis, sr_span phis) {
  return find_invariants(analysis, phis, /*bounds_only=*/false);
}

void sr_find_phi_bounds(sr_analysis *analysis, sr_id phi) {
  find_invariants(analysis, (sr_span){&phi, 1}, /*bounds_only=*/true);
}

void sr_find_invariants(sr_analysis *analysis, sr_id loop) {
  const sr_graph *graph = analysis->graph;
  const sr_block *header = &graph->blocks[graph->loops.at[loop].header];
  sr_ids phis = {0};
  for (sr_id id = header->first_node; id < header->phi_end; id++)
    if (sr_node_at(graph, id)->op == SR_PHI) SR_PUSH(&analysis->scratch, phis, id);
  sr_find_phi_invariants(analysis, (sr_span){phis.at, phis.count});
}
