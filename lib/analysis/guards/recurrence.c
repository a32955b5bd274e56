#include "analysis/guards/recurrence.h"

#include "analysis/prover/expand.h"
#include "analysis/ranges/ranges.h"
#include "ir/checks.h"
#include "support/limits.h"

static sr_arena *arena_of(const sr_region *region) { return &region->analysis->arena; }

/* The reading in which a value is likely to be small. Any choice is right modulo 2^width. */
static sr_reading natural_reading(const sr_region *region, sr_id id, sr_reading preferred) {
  const sr_node *node = sr_node_at(region->analysis->graph, id);
  if (node->is_pointer || sr_range_of(region->analysis, id)->integer.lo[SR_SIGNED] >= 0)
    return SR_UNSIGNED;
  if (sr_has_reading(node->readings, SR_SIGNED)) return SR_SIGNED;
  return node->readings ? SR_UNSIGNED : preferred;
}

typedef struct {
  unsigned visits;
  bool is_defined; /* the root is not poison */
} expansion;

static sr_poly residue(sr_region *region, sr_id id, sr_reading reading, expansion *walk);

static sr_poly residue_of_operation(sr_region *region, const sr_node *node, bool precedes,
                                    sr_reading reading, expansion *walk) {
  const sr_graph *graph = region->analysis->graph;
  sr_arena *arena = arena_of(region);
  sr_op op = node->op == SR_OR && node->flags & SR_DISJOINT && walk->is_defined ? SR_ADD : node->op;
  if (op == SR_ZEXT || op == SR_SEXT)
    return sr_exact_value(arena, graph, node->operands[0], op == SR_SEXT ? SR_SIGNED : SR_UNSIGNED);
  /* A product from before the region is better used than computed again. */
  if (precedes &&
      (op == SR_TRUNC || (op == SR_MUL && sr_operand(graph, node, 1)->op != SR_CONSTANT)))
    return sr_poly_unknown();
  if (op == SR_COPY || op == SR_TRUNC) return residue(region, node->operands[0], reading, walk);
  if (op == SR_SHL && sr_has_fixed_amount(graph, node))
    return sr_poly_scale(arena, sr_pow2((unsigned)sr_operand(graph, node, 1)->constant.integer),
                         residue(region, node->operands[0], reading, walk));
  if (sr_is_complement(graph, node))
    return sr_poly_sub(arena, sr_poly_constant(-1),
                       residue(region, node->operands[0], reading, walk));
  if (op != SR_ADD && op != SR_SUB && op != SR_MUL) return sr_poly_unknown();
  sr_poly a = residue(region, node->operands[0], reading, walk);
  if (node->flags & SR_NUSW || node->is_pointer) reading = SR_SIGNED;
  return sr_poly_arithmetic(arena, op, a, residue(region, node->operands[1], reading, walk));
}

static sr_poly residue(sr_region *region, sr_id id, sr_reading reading, expansion *walk) {
  id = sr_without_rare_calls(region, id);
  const sr_node *node = sr_node_at(region->analysis->graph, id);
  if (node->op == SR_CONSTANT) return sr_poly_constant(node->constant.integer);
  sr_poly p = sr_poly_unknown();
  if (++walk->visits <= SR_MAX_EXPANSION)
    p = residue_of_operation(region, node, sr_precedes_region(region, id), reading, walk);
  if (sr_poly_is_known(p)) return p;
  return sr_poly_symbol(arena_of(region), sr_symbol(id, natural_reading(region, id, reading)));
}

sr_poly sr_residue(sr_region *region, sr_id node, sr_reading reading) {
  return residue(region, node, reading, &(expansion){0});
}

sr_poly sr_defined_residue(sr_region *region, sr_id node, sr_reading reading) {
  return residue(region, node, reading, &(expansion){.is_defined = true});
}

typedef enum { FROM_OUTSIDE, FROM_INSIDE } origin;

/* A phi's one incoming value from inside or from outside its loop, or SR_NONE. */
static sr_id incoming(const sr_region *region, sr_id id, origin wanted) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *phi = sr_node_at(graph, id);
  sr_id loop = graph->loops.innermost[phi->block];
  sr_id found = SR_NONE;
  for (uint32_t i = 0; i < phi->operand_count; i++) {
    sr_id source = graph->cfg.predecessors[phi->block].at[i];
    origin own = sr_loop_contains(&graph->loops, loop, source) ? FROM_INSIDE : FROM_OUTSIDE;
    if (own != wanted || sr_ids_find(&region->left_out, source) != SR_NONE) continue;
    if (found != SR_NONE && found != phi->operands[i]) return SR_NONE;
    found = phi->operands[i];
  }
  return found;
}

/* What a header's phi is congruent to when its counter is zero, or unknown. */
static sr_poly start_of(sr_region *region, sr_id phi, sr_reading reading) {
  if (sr_is_entered_phi(region, phi))
    return sr_entry_value(region, phi, natural_reading(region, phi, reading));
  sr_id first = incoming(region, phi, FROM_OUTSIDE);
  return first == SR_NONE ? sr_poly_unknown() : sr_residue(region, first, reading);
}

/* An entry symbol as it is in the loop's first iteration. */
static sr_poly at_loop_start(void *context, sr_id symbol) {
  sr_region *region = context;
  sr_id phi = sr_entered_symbol(region->analysis->graph, symbol);
  if (phi == SR_NONE) return sr_poly_symbol(arena_of(region), symbol);
  sr_id first = incoming(region, sr_symbol_node(phi), FROM_OUTSIDE);
  return first == SR_NONE ? sr_poly_unknown() : sr_residue(region, first, sr_symbol_reading(phi));
}

sr_poly sr_at_loop_start(sr_region *region, sr_poly p) {
  return region->is_stretch ? sr_poly_map(arena_of(region), p, at_loop_start, region) : p;
}

typedef struct {
  sr_region *region;
  sr_id loop;
  sr_id self;     /* this phi is taken as zero; or SR_NONE */
  unsigned width; /* of the congruence */
  unsigned depth;
} closing;

/* The value that a bit has whenever the loop goes round, or -1. */
static int bit_on_back_edges(sr_region *region, sr_id loop, sr_id id) {
  const sr_graph *graph = region->analysis->graph;
  sr_id header = graph->loops.at[loop].header;
  sr_span sources = graph->cfg.predecessors[header];
  sr_id parts[2];
  bool is_negated = sr_logic_of(graph, id, parts) == SR_XOR;
  if (is_negated) id = parts[0];
  int bit = -1;
  for (uint32_t i = 0; i < sources.count; i++) {
    if (!sr_loop_contains(&graph->loops, loop, sources.at[i])) continue;
    sr_id point = graph->blocks[header].edge_points[i];
    const sr_interval *range = sr_interval_at(region->analysis, id, point);
    if (!sr_is_defined_at(region->analysis->essa, id, point) || !sr_interval_is_constant(range))
      return -1;
    int own = range->lo[SR_UNSIGNED] ? 1 : 0;
    if (bit >= 0 && bit != own) return -1;
    bit = own;
  }
  return bit >= 0 && is_negated ? 1 - bit : bit;
}

/* Whether a flag that was merged beside a phi keeps the loop from going round after this edge. */
static bool is_last_edge(sr_region *region, sr_id loop, const sr_node *merge, uint32_t edge) {
  const sr_graph *graph = region->analysis->graph;
  const sr_block *block = &graph->blocks[merge->block];
  for (sr_id id = block->first_node;
       id < block->phi_end && id < block->first_node + SR_MAX_LOOP_PHIS; id++) {
    const sr_node *flag = sr_node_at(graph, id);
    if (flag->op != SR_PHI || flag->width != 1 || sr_operand(graph, flag, edge)->op != SR_CONSTANT)
      continue;
    int opposite = sr_operand(graph, flag, edge)->constant.integer ? 0 : 1;
    if (bit_on_back_edges(region, loop, id) == opposite) return true;
  }
  return false;
}

/* The one arm that a choice in a loop has taken whenever the loop goes round, or else the node. An
 * inclusive range steps like that: its last iteration sets a flag instead. */
static sr_id arm_on_back_edges(sr_region *region, sr_id loop, sr_id id) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *choice = sr_node_at(graph, id);
  if (choice->op == SR_SELECT) {
    int bit = bit_on_back_edges(region, loop, choice->operands[0]);
    return bit < 0 ? id : sr_select_arm(choice, bit);
  }
  if (choice->op != SR_PHI || graph->loops.innermost[choice->block] != loop ||
      sr_closes_cycle(graph, choice->block) || choice->operand_count > SR_MAX_PHI_CASES)
    return id;
  sr_id only = SR_NONE;
  for (uint32_t i = 0; i < choice->operand_count; i++) {
    if (is_last_edge(region, loop, choice, i)) continue;
    if (only != SR_NONE && only != choice->operands[i]) return id;
    only = choice->operands[i];
  }
  return only == SR_NONE ? id : only;
}

static sr_poly closed_form(sr_region *region, sr_id phi, sr_reading reading, unsigned depth);

/* A symbol in terms of the counter and of what is fixed in the loop. */
static sr_poly close_symbol(void *context, sr_id symbol) {
  const closing *in = context;
  const sr_graph *graph = in->region->analysis->graph;
  if (!sr_is_node_symbol(graph, symbol)) return sr_poly_symbol(arena_of(in->region), symbol);
  sr_id id = sr_symbol_node(symbol);
  const sr_node *node = sr_node_at(graph, id);
  if (sr_is_fixed(in->region, id, in->loop)) return sr_poly_symbol(arena_of(in->region), symbol);
  /* An inclusive range steps by a bit that is clear only in its last iteration. */
  int bit =
      node->width == 1 && in->self != SR_NONE ? bit_on_back_edges(in->region, in->loop, id) : -1;
  if (bit >= 0) return sr_poly_constant(sr_wrap(bit, 1, sr_symbol_reading(symbol)));
  if (node->op != SR_PHI || node->block != graph->loops.at[in->loop].header || id == in->self)
    return sr_poly_unknown();
  if (node->width < in->width) return sr_poly_unknown();
  return closed_form(in->region, id, sr_symbol_reading(symbol), in->depth + 1);
}

/* Whether a form means the same one iteration before its stretch. That iteration may have changed a
 * length, and a frozen poison says nothing of the value that it came from. */
static bool holds_before_stretch(const sr_region *region, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    sr_id phi = sr_entered_symbol(region->analysis->graph, symbol);
    if (phi != SR_NONE && !sr_is_defined_on_entry(region, sr_symbol_node(phi))) return false;
    if (sr_is_node_symbol(region->analysis->graph, symbol) &&
        !sr_precedes_region(region, sr_symbol_node(symbol)))
      return false;
  }
  return true;
}

/* Phis whose forms are found inside that of another, by recursion. Phis may feed each other. */
enum { MAX_FORM_DEPTH = 2 };

static sr_poly closed_form(sr_region *region, sr_id phi, sr_reading reading, unsigned depth) {
  const sr_graph *graph = region->analysis->graph;
  sr_arena *arena = arena_of(region);
  sr_id next = incoming(region, phi, FROM_INSIDE);
  if (next == SR_NONE || depth > MAX_FORM_DEPTH) return sr_poly_unknown();
  closing in = {.region = region,
                .loop = graph->loops.innermost[sr_node_at(graph, phi)->block],
                .self = phi,
                .width = sr_node_at(graph, phi)->width,
                .depth = depth};
  next = arm_on_back_edges(region, in.loop, next);
  sr_id counter = sr_counter_symbol(graph, in.loop);
  sr_poly start = start_of(region, phi, reading);
  sr_poly rest = sr_residue(region, next, reading);
  for (unsigned r = SR_UNSIGNED; r <= SR_SIGNED; r++) {
    if (!sr_poly_mentions(rest, sr_symbol(phi, r))) continue;
    rest = sr_poly_sub(arena, rest, sr_poly_symbol(arena, sr_symbol(phi, r)));
    sr_poly step = sr_poly_map(arena, rest, close_symbol, &in);
    if (sr_poly_mentions(step, counter)) return sr_poly_unknown();
    return sr_poly_add(arena, start, sr_poly_mul(arena, step, sr_poly_symbol(arena, counter)));
  }
  /* The phi trails another: it is that one's form one iteration back, if it starts so too. */
  sr_poly back = sr_poly_offset(sr_poly_symbol(arena, counter), -1);
  sr_poly form =
      sr_poly_substitute(arena, sr_poly_map(arena, rest, close_symbol, &in), counter, back);
  sr_poly gap =
      sr_poly_sub(arena, sr_poly_substitute(arena, form, counter, sr_poly_constant(0)), start);

  if (sr_is_entered_phi(region, phi) &&
      (region->left_out.count || !holds_before_stretch(region, form)))
    return sr_poly_unknown();
  gap = sr_at_loop_start(region, gap);
  return sr_poly_is_constant(gap) && !gap.constant ? form : sr_poly_unknown();
}

sr_poly sr_closed_form(sr_region *region, sr_id phi, sr_reading reading) {
  return closed_form(region, phi, reading, 0);
}

/* The symbol in `p` of another phi of the header that is a constant after the first iteration. */
static sr_id first_time_phi_in(const sr_region *region, sr_id phi, sr_poly p) {
  const sr_graph *graph = region->analysis->graph;
  SR_EACH_SYMBOL(symbol, p) {
    sr_id id = sr_symbol_node(symbol);
    const sr_node *node = sr_node_at(graph, id);
    if (id != phi && node->op == SR_PHI && node->block == sr_node_at(graph, phi)->block &&
        incoming(region, id, FROM_OUTSIDE) != SR_NONE &&
        incoming(region, id, FROM_INSIDE) != SR_NONE &&
        sr_node_at(graph, incoming(region, id, FROM_INSIDE))->op == SR_CONSTANT)
      return symbol;
  }
  return SR_NONE;
}

/* x' = x + a*s + c, with s' = s1. Then x + a*s steps by c + a*s1, from x0 + a*s0. */
static sr_poly lagging_form(sr_region *region, sr_id symbol) {
  const sr_graph *graph = region->analysis->graph;
  sr_arena *arena = arena_of(region);
  sr_poly self = sr_poly_symbol(arena, symbol);
  sr_id phi = sr_symbol_node(symbol);
  const sr_node *node = sr_node_at(graph, phi);
  sr_id loop = node->op == SR_PHI ? sr_loop_headed_by(&graph->loops, node->block) : SR_NONE;
  sr_id next = loop != SR_NONE && sr_is_in_region(region, phi) ? incoming(region, phi, FROM_INSIDE)
                                                               : SR_NONE;
  if (next == SR_NONE) return self;
  sr_poly step = sr_poly_sub(
      arena, sr_residue(region, arm_on_back_edges(region, loop, next), sr_symbol_reading(symbol)),
      self);
  sr_id lag =
      step.count == 1 && sr_poly_is_linear(step) ? first_time_phi_in(region, phi, step) : SR_NONE;
  if (lag == SR_NONE) return self;
  sr_int a = step.terms[0].coefficient;
  sr_id s = sr_symbol_node(lag);
  sr_reading reading = sr_symbol_reading(lag);
  sr_poly s0 = sr_is_entered_phi(region, s)
                   ? sr_entry_value(region, s, reading)
                   : sr_exact_value(arena, graph, incoming(region, s, FROM_OUTSIDE), reading);
  sr_poly later_step = sr_poly_substitute(
      arena, step, lag, sr_exact_value(arena, graph, incoming(region, s, FROM_INSIDE), reading));
  sr_poly form = sr_poly_add_scaled(arena, start_of(region, phi, sr_symbol_reading(symbol)), a,
                                    sr_poly_sub(arena, s0, sr_poly_symbol(arena, lag)));
  form = sr_poly_add(
      arena, form,
      sr_poly_mul(arena, later_step, sr_poly_symbol(arena, sr_counter_symbol(graph, loop))));
  return sr_poly_is_known(form) ? form : self;
}

sr_poly sr_close_lagging_phis(sr_region *region, sr_id loop, sr_poly residue, unsigned width) {
  const sr_graph *graph = region->analysis->graph;
  SR_EACH_SYMBOL(symbol, residue) {
    const sr_node *node = sr_node_at(graph, sr_symbol_node(symbol));
    if (node->width < width || graph->loops.innermost[node->block] != loop) continue;
    sr_poly form = lagging_form(region, symbol);
    if (!sr_poly_mentions(form, symbol))
      return sr_poly_substitute(arena_of(region), residue, symbol, form);
  }
  return residue;
}

typedef struct {
  sr_analysis *analysis;
  sr_id phi;
  SR_VECTOR(sr_limits) gains;
  sr_map seen;
} step_walk;

static bool is_limited(sr_limits limits) { return limits.lo != SR_INT_MIN; }

static sr_limits gain_of(step_walk *walk, sr_id id, unsigned depth);

static sr_limits gain_of_sum(step_walk *walk, const sr_node *sum, unsigned depth) {
  for (unsigned i = 0; i < (sum->op == SR_ADD ? 2 : 1); i++) {
    sr_limits gain = gain_of(walk, sum->operands[i], depth + 1);
    const sr_interval *other = sr_interval_at(walk->analysis, sr_other_operand(sum, i), sum->point);
    if (!is_limited(gain) || sr_interval_is_empty(other)) continue;
    sr_limits step = {other->lo[SR_SIGNED], other->hi[SR_SIGNED]};
    if (sum->op == SR_SUB) step = (sr_limits){-step.hi, -step.lo};
    return (sr_limits){gain.lo + step.lo, gain.hi + step.hi};
  }
  return SR_UNLIMITED;
}

static sr_limits gain_of_choice(step_walk *walk, const sr_node *node, unsigned depth) {
  sr_limits all = {SR_INT_MAX, SR_INT_MIN};
  for (uint32_t i = sr_first_arm(node); i < node->operand_count && is_limited(all); i++) {
    sr_limits gain = gain_of(walk, node->operands[i], depth + 1);
    all = (sr_limits){sr_min(all.lo, gain.lo), sr_max(all.hi, gain.hi)};
  }
  return all;
}

/* Additions and merges between a phi and its next value. Each takes a frame of the stack. */
enum { MAX_STEP_DEPTH = 32 };

/* How far a node is from the phi's value in the same iteration. */
static sr_limits gain_of(step_walk *walk, sr_id id, unsigned depth) {
  const sr_graph *graph = walk->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (id == walk->phi) return (sr_limits){0, 0};
  sr_id seen = sr_map_get(&walk->seen, id);
  if (seen < walk->gains.count) return walk->gains.at[seen];
  sr_limits gain = SR_UNLIMITED;
  if (id < walk->phi || depth > MAX_STEP_DEPTH || !sr_spend(walk->analysis, 1)) return gain;
  if (node->op == SR_ADD || node->op == SR_SUB)
    gain = gain_of_sum(walk, node, depth);
  else if (node->op == SR_COPY || node->op == SR_SELECT ||
           (node->op == SR_PHI && !sr_closes_cycle(graph, node->block)))
    gain = gain_of_choice(walk, node, depth);
  if (sr_max(-gain.lo, gain.hi) > sr_pow2(SR_MAX_WIDTH)) gain = SR_UNLIMITED;
  sr_map_put(&walk->analysis->arena, &walk->seen, id, walk->gains.count);
  SR_PUSH(&walk->analysis->arena, walk->gains, gain);
  return gain;
}

sr_limits sr_step_limits(sr_region *region, sr_id phi, sr_reading reading, sr_poly *start) {
  const sr_graph *graph = region->analysis->graph;
  const sr_node *node = sr_node_at(graph, phi);
  *start = start_of(region, phi, reading);
  if (!sr_poly_is_known(*start)) return SR_UNLIMITED;
  step_walk walk = {.analysis = region->analysis, .phi = phi};
  sr_limits all = {SR_INT_MAX, SR_INT_MIN};
  for (uint32_t i = 0; i < node->operand_count; i++) {
    if (!sr_loop_contains(&graph->loops, graph->loops.innermost[node->block],
                          graph->cfg.predecessors[node->block].at[i]))
      continue;
    sr_limits gain = gain_of(&walk, node->operands[i], 0);
    all = (sr_limits){sr_min(all.lo, gain.lo), sr_max(all.hi, gain.hi)};
  }
  return all;
}

static void add_condition(sr_arena *arena, sr_trips *trips, sr_poly p) {
  SR_PUSH(arena, trips->conditions, p);
}

/* One side of a test that is branched on, in terms of the counter. It is exact if it is fixed. If
 * it extends a node that changes, and `narrow` is not null, that gets the node's symbol. */
static sr_poly side_of(sr_region *region, sr_id loop, sr_id id, sr_reading reading, bool ordered,
                       sr_id *narrow) {
  const sr_node *node = sr_node_at(region->analysis->graph, id);
  if (ordered && sr_is_fixed(region, id, loop))
    return sr_exact_value(arena_of(region), region->analysis->graph, id, reading);
  closing in = {region, loop, .self = SR_NONE, .width = node->width};
  if (narrow && (node->op == SR_ZEXT || node->op == SR_SEXT) && *narrow == SR_NONE &&
      !sr_is_fixed(region, id, loop)) {
    *narrow = sr_symbol(node->operands[0], node->op == SR_SEXT ? SR_SIGNED : SR_UNSIGNED);
    return side_of(region, loop, node->operands[0], sr_symbol_reading(*narrow), /*ordered=*/false,
                   /*narrow=*/NULL);
  }
  sr_poly p =
      sr_close_lagging_phis(region, loop, sr_defined_residue(region, id, reading), node->width);
  return sr_poly_map(arena_of(region), p, close_symbol, &in);
}

/* An extended value is what its form says if that fits its type. Only the last count matters. */
static void add_fit(sr_region *region, sr_id loop, sr_id symbol, sr_trips *trips) {
  const sr_graph *graph = region->analysis->graph;
  sr_arena *arena = arena_of(region);
  sr_reading reading = sr_symbol_reading(symbol);
  unsigned width = sr_node_at(graph, sr_symbol_node(symbol))->width;
  sr_poly form =
      side_of(region, loop, sr_symbol_node(symbol), reading, /*ordered=*/false, /*narrow=*/NULL);
  form = sr_poly_substitute(arena, form, sr_counter_symbol(graph, loop), trips->last);
  add_condition(arena, trips, sr_poly_offset(form, -sr_type_min(width, reading)));
  add_condition(arena, trips,
                sr_poly_sub(arena, sr_poly_constant(sr_type_max(width, reading)), form));
}

bool sr_skips_iteration(sr_region *region, sr_id loop, sr_id point, sr_poly count) {
  const sr_graph *graph = region->analysis->graph;
  sr_id entry = graph->blocks[graph->loops.at[loop].header].entry_point;
  for (unsigned i = 0; i < SR_MAX_ENCLOSING_TESTS && point != entry && point != SR_ENTRY_POINT;
       i++) {
    const sr_fact *fact = &graph->facts.at[point];
    const sr_node *test = sr_node_at(graph, fact->subject);
    point = fact->parent;
    if (!sr_is_equality(test->op) || !sr_is_inner_test(region, fact, SR_WITHOUT_EXITS) ||
        !sr_says_different(test->op, fact->values[0]) || graph->loops.innermost[fact->from] != loop)
      continue;
    sr_poly gap = sr_poly_sub(
        arena_of(region),
        side_of(region, loop, test->operands[0], SR_UNSIGNED, /*ordered=*/false, /*narrow=*/NULL),
        side_of(region, loop, test->operands[1], SR_UNSIGNED, /*ordered=*/false, /*narrow=*/NULL));
    gap = sr_poly_substitute(arena_of(region), gap, sr_counter_symbol(graph, loop), count);
    if (sr_poly_is_constant(gap) && !gap.constant) return true;
  }
  return false;
}

/* last = dividend / divisor. */
static void divide(const sr_region *region, sr_id loop, sr_trips *trips) {
  sr_arena *arena = arena_of(region);
  sr_poly divisor = trips->divisor;
  add_condition(arena, trips, trips->dividend);
  if (!divisor.count && sr_poly_content(trips->dividend) % divisor.constant == 0) {
    trips->last = sr_poly_divide(arena, trips->dividend, divisor.constant);
    return;
  }
  trips->last = sr_poly_symbol(arena, sr_trip_symbol(region->analysis->graph, loop));
  add_condition(arena, trips, sr_poly_offset(divisor, -1));
}

static bool is_one_positive_term(sr_poly p) {
  if (!p.count) return p.constant > 0;
  return p.count == 1 && !p.constant && p.terms[0].coefficient > 0;
}

/* The loop stays while a < b, a <= b or a != b, and b - a shrinks by `divisor` each time. An
 * ordering fails at the first count where the gap is gone, unless a has wrapped down by then, or b
 * up. An equality is met if the gap is a multiple of the step, whatever wraps. */
static bool count_by_test(sr_region *region, sr_id loop, const sr_node *test, bool truth,
                          sr_trips *trips) {
  const sr_graph *graph = region->analysis->graph;
  sr_arena *arena = arena_of(region);
  bool ordered = sr_is_ordering(test->op);
  if (!ordered && !sr_says_different(test->op, truth)) return false;
  sr_reading reading = sr_order_reading(test->op);
  sr_id counter = sr_counter_symbol(graph, loop);
  sr_id narrow = SR_NONE;
  sr_poly a =
      side_of(region, loop, test->operands[sr_lesser_index(truth)], reading, ordered, &narrow);
  sr_poly b =
      side_of(region, loop, test->operands[sr_greater_index(truth)], reading, ordered, &narrow);
  sr_poly gap = sr_poly_sub(arena, b, a);
  sr_poly growth = sr_poly_cofactor(arena, gap, counter);
  if (!ordered && is_one_positive_term(growth)) gap = sr_poly_scale(arena, -1, gap);
  *trips = (sr_trips){.divisor = sr_poly_scale(arena, -1, sr_poly_cofactor(arena, gap, counter))};
  if (!sr_poly_is_known(trips->divisor) || sr_poly_mentions(trips->divisor, counter) ||
      (!trips->divisor.count && trips->divisor.constant < 1))
    return false;
  trips->dividend = sr_poly_substitute(arena, gap, counter, sr_poly_constant(0));
  if (ordered)
    trips->dividend = sr_poly_offset(sr_poly_add(arena, trips->dividend, trips->divisor),
                                     -sr_least_gap(test->op, truth));
  if (!sr_poly_is_known(trips->dividend)) return false;
  divide(region, loop, trips);
  if (narrow != SR_NONE) add_fit(region, loop, narrow, trips);
  if (!ordered) {
    add_condition(arena, trips,
                  sr_poly_scale(arena, -1, sr_poly_substitute(arena, gap, counter, trips->last)));
    return true;
  }
  unsigned width = sr_operand(graph, test, 0)->width;
  add_condition(arena, trips,
                sr_poly_sub(arena, sr_poly_constant(sr_type_max(width, reading)),
                            sr_poly_substitute(arena, a, counter, trips->last)));
  add_condition(arena, trips,
                sr_poly_offset(sr_poly_substitute(arena, b, counter, trips->last),
                               -sr_type_min(width, reading)));
  return true;
}

bool sr_is_counted_test(sr_region *region, sr_id loop, sr_id test, bool truth) {
  const sr_node *node = sr_node_at(region->analysis->graph, test);
  sr_trips trips;
  return sr_is_comparison(node->op) && count_by_test(region, loop, node, truth, &trips);
}

static bool holds_on_back_edges(const sr_graph *graph, sr_id loop, sr_id fact) {
  sr_id header = graph->loops.at[loop].header;
  sr_span predecessors = graph->cfg.predecessors[header];
  for (uint32_t i = 0; i < predecessors.count; i++)
    if (sr_loop_contains(&graph->loops, loop, predecessors.at[i]) &&
        !sr_fact_holds(graph, fact, graph->blocks[header].edge_points[i]))
      return false;
  return true;
}

bool sr_count_trips(sr_region *region, sr_id loop, sr_trips *trips) {
  const sr_graph *graph = region->analysis->graph;
  sr_id header = graph->loops.at[loop].header;
  for (sr_id id = sr_edge_point(graph, sr_latch_of(graph, loop), header);
       id != graph->blocks[header].entry_point && sr_spend(region->analysis, 1);
       id = graph->facts.at[id].parent) {
    const sr_fact *fact = &graph->facts.at[id];
    const sr_node *test = sr_node_at(graph, fact->subject);
    sr_check check;
    if (!sr_is_comparison(test->op) || fact->to == SR_NONE || fact->excludes ||
        fact->value_count != 1 || sr_check_at(graph, fact->from, &check) ||
        !holds_on_back_edges(graph, loop, id))
      continue;
    /* A test on the back edge itself says nothing of an iteration that does not take it. */
    sr_node seen = *test;
    sr_id operands[2] = {test->operands[0], test->operands[1]};
    for (unsigned i = 0; i < 2 && fact->to == header; i++)
      operands[i] = arm_on_back_edges(region, loop, operands[i]);
    seen.operands = operands;
    if (count_by_test(region, loop, &seen, fact->values[0], trips)) {
      trips->fact = id;
      return true;
    }
  }
  return false;
}
