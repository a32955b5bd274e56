/* Operations are taken without their flags, so an interval holds of the bits that they give. It is
 * met with what the range analysis knows at each use.
 *
 * A phi of the loop starts a block within its bound. If each iteration adds a step in [lo, hi] to
 * it, it moves by no more than the block's length times those. Any other phi gets an interval that
 * its next value stays in. Both are guessed from one sweep and hold once a sweep confirms them. */
#include "analysis/guards/magnitudes.h"

#include "analysis/ranges/ranges.h"
#include "analysis/undef.h"

typedef struct sr_step {
  sr_id node;
  sr_id input; /* its place in `inputs`, or SR_NONE */
  sr_id next;  /* of a loop's phi: the place of its next value; else SR_NONE */
  bool is_leaf;
  sr_interval value;
  sr_limits gain; /* over the phi that is being followed */
} step;

static const sr_graph *graph_of(const sr_magnitudes *bounds) {
  return bounds->region->analysis->graph;
}

static sr_id place_of(const sr_magnitudes *bounds, sr_id node) {
  sr_id place = sr_map_get(&bounds->places, node);
  return place < bounds->steps.count && bounds->steps.at[place].node == node ? place : SR_NONE;
}

static sr_interval known_at(const sr_magnitudes *bounds, sr_id id, sr_id point) {
  sr_analysis *analysis = bounds->region->analysis;
  const sr_interval *range = sr_interval_at(analysis, id, point);
  return sr_interval_is_empty(range) || !sr_is_coherent(analysis, id)
             ? sr_interval_full(sr_node_at(analysis->graph, id)->width)
             : *range;
}

static sr_interval known_of(const sr_magnitudes *bounds, sr_id id) {
  const sr_node *node = sr_node_at(graph_of(bounds), id);
  if (node->op == SR_CONSTANT) return sr_interval_constant(node->width, node->constant.integer);
  bool precedes = sr_precedes_region(bounds->region, id);
  return known_at(bounds, id, precedes ? bounds->region->point : node->point);
}

/* The reading in which an operation's operands are likely to be small. */
static sr_reading operand_reading(const sr_graph *graph, const sr_node *node, unsigned which,
                                  sr_reading own) {
  sr_op op = node->op;
  if (sr_is_overflow_test(op)) return sr_overflow_reading(op);
  if (op == SR_SHL || op == SR_LSHR || op == SR_ASHR) {
    if (which) return SR_UNSIGNED;
    if (op != SR_SHL) return op == SR_ASHR ? SR_SIGNED : SR_UNSIGNED;
  }
  if (op == SR_ZEXT || op == SR_UDIV) return SR_UNSIGNED;
  if (op == SR_SEXT || op == SR_SDIV || op == SR_ABS || op == SR_SLT || op == SR_SLE)
    return SR_SIGNED;
  if (!sr_is_comparison(op)) return own;
  /* LLVM tests -c <= x < c as x + c < 2c. */
  const sr_node *tested = sr_operand(graph, node, which);
  bool is_biased = tested->op == SR_ADD && sr_operand(graph, tested, 1)->op == SR_CONSTANT;
  return is_biased ? SR_SIGNED : SR_UNSIGNED;
}

/* A run's first block has begun its arithmetic already. */
static bool is_computed(const sr_magnitudes *bounds, sr_id id) {
  const sr_region *region = bounds->region;
  const sr_node *node = sr_node_at(graph_of(bounds), id);
  if (node->op == SR_PHI)
    return sr_is_in_region(region, id) && !sr_closes_cycle(graph_of(bounds), node->block);
  return (sr_is_integer_op(node->op) || node->op == SR_SELECT) && !LLVMIsALoadInst(node->value) &&
         (sr_is_in_region(region, id) ||
          (region->loop == SR_NONE && node->block == region->before));
}

static bool is_loop_phi(const sr_magnitudes *bounds, sr_id id) {
  const sr_node *node = sr_node_at(graph_of(bounds), id);
  return bounds->region->is_scanned && node->op == SR_PHI && sr_is_in_region(bounds->region, id) &&
         sr_closes_cycle(graph_of(bounds), node->block);
}

/* In a nest the blocks are the inner loops, whose phis start with what they are given. */
static bool is_inner_phi(const sr_magnitudes *bounds, sr_id id) {
  return is_loop_phi(bounds, id) && !sr_is_entered_phi(bounds->region, id);
}

/* A scan tests any load of its loop. A run's guard must be able to do the load early. */
static bool is_input(const sr_magnitudes *bounds, sr_id id) {
  const sr_node *node = sr_node_at(graph_of(bounds), id);
  if (node->op == SR_CONSTANT || node->width == 1 || node->is_pointer) return false;
  return sr_precedes_region(bounds->region, id) || is_loop_phi(bounds, id) ||
         (node->op == SR_LOAD && sr_is_in_region(bounds->region, id) &&
          (bounds->region->is_stretch || sr_is_fixed(bounds->region, id, SR_NONE)));
}

static sr_id add_input(sr_magnitudes *bounds, sr_id id, sr_reading reading, unsigned bits) {
  sr_interval known = known_of(bounds, id);
  if (known.lo[SR_SIGNED] >= 0) reading = SR_UNSIGNED;
  unsigned most = sr_bit_length(sr_max(known.hi[reading], -1 - known.lo[reading]));
  if (is_inner_phi(bounds, id)) most = 0;
  SR_PUSH(graph_of(bounds)->arena, bounds->inputs,
          (sr_input){id, reading, .bits = (unsigned)sr_min(bits, most), .most = most});
  return bounds->inputs.count - 1;
}

/* Operations below one goal. Each takes a frame of the stack. */
enum { MAX_DEPTH = 48 };

static bool add_step(sr_magnitudes *bounds, sr_id id, sr_reading reading, unsigned bits,
                     unsigned depth) {
  const sr_graph *graph = graph_of(bounds);
  const sr_node *node = sr_node_at(graph, id);
  if (place_of(bounds, id) != SR_NONE) return true;
  if (node->is_float || depth > MAX_DEPTH) return false;
  step own = {id, SR_NONE, SR_NONE, .is_leaf = !is_computed(bounds, id)};
  for (uint32_t i = sr_first_arm(node); !own.is_leaf && i < node->operand_count; i++)
    if (!add_step(bounds, node->operands[i], operand_reading(graph, node, i, reading), bits,
                  depth + 1))
      return false;
  if (own.is_leaf && is_input(bounds, id)) own.input = add_input(bounds, id, reading, bits);
  if (own.is_leaf) own.value = known_of(bounds, id);
  sr_map_put(graph->arena, &bounds->places, id, bounds->steps.count);
  SR_PUSH(graph->arena, bounds->steps, own);
  return true;
}

static bool is_back_edge(const sr_graph *graph, const sr_node *phi, uint32_t edge) {
  return sr_dominates(&graph->dominators, phi->block, graph->cfg.predecessors[phi->block].at[edge]);
}

static bool add_next_values(sr_magnitudes *bounds, uint32_t first, unsigned bits) {
  const sr_graph *graph = graph_of(bounds);
  for (uint32_t place = first; place < bounds->steps.count; place++) {
    step own = bounds->steps.at[place];
    if (own.input == SR_NONE || !is_loop_phi(bounds, own.node)) continue;
    if (sr_is_scanned_nest(bounds->region) && !is_inner_phi(bounds, own.node)) return false;
    const sr_node *phi = sr_node_at(graph, own.node);
    sr_id next = SR_NONE;
    for (uint32_t i = 0; i < phi->operand_count; i++) {
      if (!is_back_edge(graph, phi, i)) continue;
      if (next != SR_NONE && next != phi->operands[i]) return false;
      next = phi->operands[i];
    }
    if (!add_step(bounds, next, bounds->inputs.at[own.input].reading, bits, 0)) return false;
    bounds->steps.at[place].next = place_of(bounds, next);
  }
  return true;
}

static sr_interval narrowed(sr_interval value, sr_interval known) {
  sr_interval both = sr_interval_meet(&value, &known);
  return sr_interval_is_empty(&both) ? value : both;
}

static sr_interval first_of(const sr_magnitudes *bounds, const sr_node *phi) {
  const sr_graph *graph = graph_of(bounds);
  sr_interval all = sr_interval_empty(phi->width);
  for (uint32_t i = 0; i < phi->operand_count; i++) {
    if (is_back_edge(graph, phi, i)) continue;
    sr_interval first =
        known_at(bounds, phi->operands[i], graph->blocks[phi->block].edge_points[i]);
    all = sr_interval_join(&all, &first);
  }
  return all;
}

static sr_interval start_of(const sr_magnitudes *bounds, const step *own) {
  if (is_inner_phi(bounds, own->node))
    return first_of(bounds, sr_node_at(graph_of(bounds), own->node));
  const sr_input *input = &bounds->inputs.at[own->input];
  sr_interval known = known_of(bounds, own->node);
  if (!sr_needs_test(input)) return known;
  return narrowed(sr_input_range(input, known.width), known);
}

static step *operand_step(const sr_magnitudes *bounds, const sr_node *node, unsigned which) {
  return &bounds->steps.at[place_of(bounds, node->operands[which])];
}

static sr_interval operand_value(const sr_magnitudes *bounds, const sr_node *node, unsigned which) {
  const sr_graph *graph = graph_of(bounds);
  sr_id point = node->op == SR_PHI ? graph->blocks[node->block].edge_points[which] : node->point;
  return narrowed(operand_step(bounds, node, which)->value,
                  known_at(bounds, node->operands[which], point));
}

static sr_interval compute(const sr_magnitudes *bounds, const sr_node *node) {
  if (node->op == SR_SELECT || node->op == SR_PHI) {
    sr_interval all = sr_interval_empty(node->width);
    for (uint32_t i = sr_first_arm(node); i < node->operand_count; i++) {
      sr_interval arm = operand_value(bounds, node, i);
      all = sr_interval_join(&all, &arm);
    }
    return all;
  }
  sr_interval a = operand_value(bounds, node, 0);
  sr_interval b = node->operand_count > 1 ? operand_value(bounds, node, 1) : a;
  sr_interval value =
      sr_interval_apply(node->op, 0, node->width, &a, node->operand_count > 1 ? &b : NULL);
  return sr_interval_is_empty(&value) ? sr_interval_full(node->width) : value;
}

/* A sweep counts as one of the analysis's steps for every so many of its own. */
enum { STEPS_PER_CHARGE = 8 };

static void sweep(sr_magnitudes *bounds, uint32_t first) {
  sr_spend(bounds->region->analysis, (bounds->steps.count - first) / STEPS_PER_CHARGE + 1);
  for (uint32_t place = first; place < bounds->steps.count; place++) {
    step *own = &bounds->steps.at[place];
    if (!own->is_leaf) own->value = compute(bounds, sr_node_at(graph_of(bounds), own->node));
  }
}

static bool is_limited(sr_limits limits) { return limits.lo != SR_INT_MIN; }

static sr_limits gain_of(const sr_magnitudes *bounds, const sr_node *node) {
  sr_limits all = {SR_INT_MAX, SR_INT_MIN};
  if (node->op == SR_SELECT || node->op == SR_PHI || node->op == SR_COPY) {
    for (uint32_t i = sr_first_arm(node); i < node->operand_count; i++) {
      sr_limits arm = operand_step(bounds, node, i)->gain;
      all = (sr_limits){sr_min(all.lo, arm.lo), sr_max(all.hi, arm.hi)};
    }
    return all;
  }
  if (node->op != SR_ADD && node->op != SR_SUB) return SR_UNLIMITED;
  for (unsigned i = 0; i < (node->op == SR_ADD ? 2 : 1); i++) {
    sr_limits before = operand_step(bounds, node, i)->gain;
    if (!is_limited(before)) continue;
    sr_interval other = operand_value(bounds, node, 1 - i);
    return node->op == SR_ADD
               ? (sr_limits){before.lo + other.lo[SR_SIGNED], before.hi + other.hi[SR_SIGNED]}
               : (sr_limits){before.lo - other.hi[SR_SIGNED], before.hi - other.lo[SR_SIGNED]};
  }
  return SR_UNLIMITED;
}

/* What one iteration adds to a phi, modulo its width. */
static sr_limits step_of(sr_magnitudes *bounds, const step *phi) {
  for (uint32_t place = 0; place < bounds->steps.count; place++) {
    step *own = &bounds->steps.at[place];
    if (own->is_leaf)
      own->gain = own == phi ? (sr_limits){0, 0} : SR_UNLIMITED;
    else
      own->gain = gain_of(bounds, sr_node_at(graph_of(bounds), own->node));
  }
  return bounds->steps.at[phi->next].gain;
}

/* All that a phi can be in a block, if the values so far are right. */
static sr_interval reach_of(sr_magnitudes *bounds, const step *phi) {
  sr_limits gain = step_of(bounds, phi);
  sr_interval start = start_of(bounds, phi);
  if (!is_limited(gain)) return sr_interval_join(&start, &bounds->steps.at[phi->next].value);
  sr_reading reading = bounds->inputs.at[phi->input].reading;
  sr_int back_edges = bounds->iterations - 1;
  return sr_interval_wrapped(start.width,
                             sr_add(start.lo[reading], sr_mul(back_edges, sr_min(gain.lo, 0))),
                             sr_add(start.hi[reading], sr_mul(back_edges, sr_max(gain.hi, 0))));
}

static bool are_met(const sr_magnitudes *bounds, uint32_t first_goal) {
  for (uint32_t i = first_goal; i < bounds->goals.count; i++) {
    sr_literal goal = bounds->goals.at[i];
    if (sr_interval_contains(&bounds->steps.at[place_of(bounds, goal.node)].value, !goal.truth))
      return false;
  }
  return true;
}

static void start_inputs(sr_magnitudes *bounds, uint32_t first) {
  for (uint32_t place = first; place < bounds->steps.count; place++)
    if (bounds->steps.at[place].input != SR_NONE)
      bounds->steps.at[place].value = start_of(bounds, &bounds->steps.at[place]);
}

/* Sweeps for the phis' intervals to become stable. Nothing is widened, so some never do. */
enum { MAX_SWEEPS = 4 };

static bool goals_hold(sr_magnitudes *bounds) {
  start_inputs(bounds, 0);
  for (unsigned round = 0; round < MAX_SWEEPS && bounds->region->analysis->steps > 0; round++) {
    sweep(bounds, 0);
    if (!are_met(bounds, 0)) return false;
    bool is_stable = true;
    for (uint32_t place = 0; place < bounds->steps.count; place++) {
      step *phi = &bounds->steps.at[place];
      if (phi->next == SR_NONE) continue;
      sr_interval reach = reach_of(bounds, phi);
      if (sr_interval_includes(&phi->value, &reach)) continue;
      phi->value = sr_interval_join(&phi->value, &reach);
      is_stable = false;
    }
    if (is_stable) return true;
  }
  return false;
}

static bool add_goal(sr_magnitudes *bounds, sr_literal goal, unsigned bits) {
  if (sr_is_settled(bounds->guard, goal)) return true;
  SR_PUSH(graph_of(bounds)->arena, bounds->goals, goal);
  return is_computed(bounds, goal.node) && add_step(bounds, goal.node, SR_SIGNED, bits, 0);
}

bool sr_add_check(sr_magnitudes *bounds, const sr_check *check, unsigned bits) {
  uint32_t steps = bounds->steps.count;
  uint32_t inputs = bounds->inputs.count;
  uint32_t goals = bounds->goals.count;
  bool added = add_goal(bounds, (sr_literal){check->condition, check->passes_if}, bits) &&
               add_next_values(bounds, steps, bits);
  if (added && bounds->region->loop == SR_NONE) {
    start_inputs(bounds, steps);
    sweep(bounds, steps);
    added = are_met(bounds, goals);
  }
  if (added) return true;
  bounds->steps.count = steps;
  bounds->inputs.count = inputs;
  bounds->goals.count = goals;
  return false;
}

/* Which inputs a search gives its bits to. */
typedef struct {
  sr_id only;         /* or SR_NONE for all */
  const bool *is_sum; /* those of them that keep their headroom instead; may be null */
} choice;

/* A sum may start a block anywhere in half its type, which leaves the other half for the block. */
enum { SUM_HEADROOM_BITS = 1 };

static bool works_with(sr_magnitudes *bounds, choice which, unsigned bits) {
  for (uint32_t i = 0; i < bounds->inputs.count; i++) {
    sr_input *input = &bounds->inputs.at[i];
    if (which.only != SR_NONE && which.only != i) continue;
    unsigned width = sr_node_at(graph_of(bounds), input->node)->width;
    unsigned sign_bits = input->reading == SR_SIGNED ? 1 : 0;
    unsigned half = width - sign_bits - SUM_HEADROOM_BITS;
    input->bits = (unsigned)sr_min(which.is_sum && which.is_sum[i] ? half : bits, input->most);
  }
  return goals_hold(bounds);
}

/* The most bits in [least, most] that work, given that `least` does. It leaves them set. More bits
 * seldom work where fewer do not, and the answer is tested either way. */
static unsigned search(sr_magnitudes *bounds, choice which, unsigned least, unsigned most) {
  while (least < most) {
    unsigned middle = (least + most + 1) / 2;
    if (works_with(bounds, which, middle))
      least = middle;
    else
      most = middle - 1;
  }
  works_with(bounds, which, least);
  return least;
}

unsigned sr_widen_inputs(sr_magnitudes *bounds, unsigned least) {
  bool *is_sum = SR_NEW(graph_of(bounds)->arena, bool, bounds->inputs.count);
  unsigned most = least;
  for (uint32_t i = 0; i < bounds->inputs.count; i++)
    most = (unsigned)sr_max(most, bounds->inputs.at[i].most);
  if (!works_with(bounds, (choice){SR_NONE, NULL}, least)) return 0;
  for (uint32_t place = 0; place < bounds->steps.count; place++) {
    const step *phi = &bounds->steps.at[place];
    if (phi->next != SR_NONE) is_sum[phi->input] = is_limited(step_of(bounds, phi));
  }
  choice all = {SR_NONE, is_sum};
  if (!works_with(bounds, all, least)) all.is_sum = NULL;
  return search(bounds, all, least, most);
}

/* Wider lanes have no cheap minimum on some common targets. */
enum { MAX_SYMMETRIC_WIDTH = 16 };

static bool lacks_one_bit(const sr_magnitudes *bounds, const sr_input *input) {
  const sr_node *node = sr_node_at(graph_of(bounds), input->node);
  return bounds->region->is_scanned && node->op == SR_LOAD && node->width <= MAX_SYMMETRIC_WIDTH &&
         sr_is_in_region(bounds->region, input->node) &&
         !sr_is_early_load(bounds->region, input->node) && input->reading == SR_SIGNED &&
         input->most == node->width - 1U && input->bits + 1 == input->most;
}

/* Fixed-point code uses all of a narrow type. A sum of two products, or a negation, then overflows
 * only at the least value, which the next power of two would exclude with half of all others. */
static void try_symmetric_bounds(sr_magnitudes *bounds) {
  sr_ids tried = {0};
  for (uint32_t i = 0; i < bounds->inputs.count; i++) {
    if (!lacks_one_bit(bounds, &bounds->inputs.at[i])) continue;
    SR_PUSH(graph_of(bounds)->arena, tried, i);
    bounds->inputs.at[i].bits++;
    bounds->inputs.at[i].avoids_least = true;
  }
  bool works = tried.count && goals_hold(bounds);
  for (uint32_t i = 0; i < tried.count; i++) {
    sr_input *input = &bounds->inputs.at[tried.at[i]];
    if (!works) input->bits--;
    /* Try it with the least value too. */
    input->avoids_least = false;
    input->avoids_least = works && !goals_hold(bounds);
  }
}

/* Gives one input as many bits as work, if that is at least `wanted`. */
static void widen_input(sr_magnitudes *bounds, sr_id index, unsigned wanted) {
  sr_input *input = &bounds->inputs.at[index];
  unsigned bits = input->bits;
  if (bits == input->most || wanted > input->most) return;
  choice one = {.only = index};
  if (works_with(bounds, one, wanted))
    search(bounds, one, wanted, input->most);
  else
    input->bits = bits;
}

/* Inputs with one bound share a test, so one gets its own only for so many more bits. */
enum { MIN_OWN_BITS = 3 };

void sr_widen_each_input(sr_magnitudes *bounds) {
  try_symmetric_bounds(bounds);
  for (uint32_t i = 0; i < bounds->inputs.count; i++)
    widen_input(bounds, i, bounds->inputs.at[i].most);
  if (bounds->iterations == 1) return;
  for (uint32_t i = 0; i < bounds->inputs.count; i++)
    widen_input(bounds, i, bounds->inputs.at[i].bits + MIN_OWN_BITS);
}
