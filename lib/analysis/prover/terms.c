/* Machine integers as numbers.
 *
 * Addition, subtraction, multiplication and shifts to the left are polynomials modulo 2^w whatever
 * their flags, so a chain of them is expanded to one *residue*, however LLVM has reassociated it.
 * The value is that polynomial exactly if a flag or a range says that nothing wraps. Otherwise it
 * is a symbol whose distance from the residue is zero or at least 2^w, and the search decides
 * which. */
#include "analysis/prover/query.h"

#include "analysis/prover/phis.h"

static sr_limits type_limits(unsigned width, sr_reading reading) {
  return (sr_limits){sr_type_min(width, reading), sr_type_max(width, reading)};
}

/* gap is a multiple of 2^width: it is not strictly between two neighbouring ones near zero. */
static void add_congruence(sr_query *query, sr_poly gap, unsigned width) {
  if (!gap.count) return;
  sr_int modulus = sr_pow2(width);
  sr_poly negated = sr_poly_scale(query->arena, -1, gap);
  for (sr_int multiple = 0; multiple <= modulus; multiple += modulus) {
    sr_system_add_either(&query->system, sr_poly_offset(gap, multiple),
                         sr_poly_offset(negated, -multiple - modulus));
    sr_system_add_either(&query->system, sr_poly_offset(negated, multiple),
                         sr_poly_offset(gap, -multiple - modulus));
  }
}

static sr_poly new_value(sr_query *query, sr_id id, sr_reading reading) {
  return sr_poly_symbol(query->arena, sr_symbol(id, reading));
}

/* The node's value, given a residue. No symbol is needed if all of it lies in one window. */
static sr_poly wrap(sr_query *query, sr_id id, sr_reading reading, sr_poly residue) {
  unsigned width = sr_node_at(query->analysis->graph, id)->width;
  sr_limits limits = sr_system_limits(&query->system, residue);
  if (limits.lo != SR_INT_MIN && limits.hi != SR_INT_MAX) {
    sr_int shift = sr_sub(sr_wrap(limits.lo, width, reading), limits.lo);
    sr_int top = sr_add(limits.hi, shift);
    if (top != SR_OVERFLOW && top <= sr_type_max(width, reading))
      return sr_poly_offset(residue, shift);
  }
  sr_poly value = new_value(query, id, reading);
  add_congruence(query, sr_poly_sub(query->arena, value, residue), width);
  return value;
}

/* Whether the node is the result of an overflow intrinsic whose bit is known to be clear. */
static bool was_checked(const sr_query *query, sr_id id, sr_reading reading) {
  const sr_essa *essa = query->analysis->essa;
  const sr_node *node = sr_node_at(essa->graph, id);
  if (!node->in_pair || sr_checked_reading(node) != reading) return false;
  for (uint32_t i = 0; i < query->known.points.count; i++) {
    const sr_sigma *sigma =
        sr_sigma_of(essa, sr_mention_at(essa, id + 1, query->known.points.at[i]));
    const sr_fact *fact = sigma ? &essa->graph->facts.at[sigma->fact] : NULL;
    if (fact && fact->subject == id + 1 && !fact->excludes && fact->value_count == 1 &&
        !fact->values[0])
      return true;
  }
  return false;
}

/* Whether a defined node is known to equal its arithmetic over the integers in this reading. */
static bool never_wraps(const sr_query *query, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(query->analysis->graph, id);
  unsigned flags = reading == SR_SIGNED ? SR_NSW : SR_NUW | SR_NUSW;
  return node->flags & (flags | SR_DISJOINT) || was_checked(query, id, reading);
}

static bool is_arithmetic(const sr_graph *graph, const sr_node *node, bool defined) {
  switch (node->op) {
  case SR_ADD:
  case SR_SUB:
  case SR_MUL:
  case SR_TRUNC: return true;
  case SR_SHL: return defined || sr_has_fixed_amount(graph, node);
  case SR_OR: return defined && node->flags & SR_DISJOINT;
  case SR_XOR: return sr_is_complement(graph, node);
  default: return false;
  }
}

typedef sr_poly operand_form(sr_query *query, sr_id node, sr_reading reading, bool defined);

/* An arithmetic node's operation over the integers, on its operands in the given form. */
static sr_poly combine(sr_query *query, const sr_node *node, operand_form *form, sr_reading reading,
                       bool defined) {
  sr_poly a = form(query, node->operands[0], reading, defined);
  if (node->op == SR_TRUNC) return a;
  if (node->op == SR_XOR) return sr_poly_sub(query->arena, sr_poly_constant(-1), a);
  if (node->op == SR_SHL)
    return sr_poly_mul(query->arena, a, sr_shift_factor(query, node->operands[1], node->width));
  if ((node->flags & (SR_NUSW | SR_NUW)) == SR_NUSW) reading = SR_SIGNED;
  sr_poly b = form(query, node->operands[1], reading, defined);
  /* An offset that wraps in neither reading is the same in both. */
  if (defined && form == sr_term_of && node->flags & SR_NUSW && node->flags & SR_NUW)
    sr_system_add_le(&query->system, b, sr_poly_constant(sr_type_max(node->width, SR_SIGNED)));
  return sr_poly_arithmetic(query->arena, node->op == SR_OR ? SR_ADD : node->op, a, b);
}

sr_poly sr_residue_of(sr_query *query, sr_id id, sr_reading preferred, bool defined) {
  const sr_graph *graph = query->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (node->op == SR_CONSTANT) return sr_poly_constant(node->constant.integer);
  sr_entry entry = *sr_query_entry(query, id, defined);
  defined = entry.defined;
  if (sr_is_address(graph, node)) preferred = SR_UNSIGNED;
  if (node->op == SR_SEXT || node->op == SR_ZEXT)
    return sr_term_of(query, id, node->op == SR_SEXT ? SR_SIGNED : SR_UNSIGNED, defined);
  if (!is_arithmetic(graph, node, defined) || query->depth >= SR_MAX_QUERY_DEPTH) {
    bool has_other = sr_poly_is_known(entry.terms[sr_other_reading(preferred)]);
    bool switches = !sr_poly_is_known(entry.terms[preferred]) && has_other;
    return sr_term_of(query, id, switches ? sr_other_reading(preferred) : preferred, defined);
  }
  if (defined && never_wraps(query, id, preferred))
    return sr_term_of(query, id, preferred, /*defined=*/true);
  if (defined && never_wraps(query, id, sr_other_reading(preferred)))
    return sr_term_of(query, id, sr_other_reading(preferred), /*defined=*/true);
  if (--query->system.steps < 0) return sr_poly_unknown();
  query->depth++;
  sr_poly residue = combine(query, node, sr_residue_of, preferred, defined);
  query->depth--;
  return sr_poly_is_known(residue) ? residue : sr_term_of(query, id, preferred, defined);
}

/* The greater of two numbers is at least both, and at most one of them. `sign` -1 gives the lesser.
 */
static sr_poly extremum(sr_query *query, sr_poly value, int sign, sr_poly a, sr_poly b) {
  sr_arena *arena = query->arena;
  sr_poly over_a = sr_poly_scale(arena, sign, sr_poly_sub(arena, value, a));
  sr_poly over_b = sr_poly_scale(arena, sign, sr_poly_sub(arena, value, b));
  sr_system_add(&query->system, over_a);
  sr_system_add(&query->system, over_b);
  sr_system_add_either(&query->system, sr_poly_scale(arena, -1, over_a),
                       sr_poly_scale(arena, -1, over_b));
  return value;
}

static sr_poly describe_extremum(sr_query *query, const sr_node *node, sr_reading reading,
                                 bool defined) {
  sr_poly a = sr_term_of(query, node->operands[0], reading, defined);
  if (node->op == SR_ABS)
    return extremum(query, sr_query_new_symbol(query), 1, a, sr_poly_scale(query->arena, -1, a));
  sr_poly b = sr_term_of(query, node->operands[1], reading, defined);
  if (sr_is_min_max(node->op))
    return extremum(query, sr_query_new_symbol(query),
                    node->op == SR_UMAX || node->op == SR_SMAX ? 1 : -1, a, b);
  bool adds = node->op == SR_UADD_SAT || node->op == SR_SADD_SAT;
  sr_limits limits = type_limits(node->width, reading);
  sr_poly value = sr_poly_arithmetic(query->arena, adds ? SR_ADD : SR_SUB, a, b);
  if (node->op != SR_UADD_SAT)
    value = extremum(query, sr_query_new_symbol(query), 1, value, sr_poly_constant(limits.lo));
  if (node->op != SR_USUB_SAT)
    value = extremum(query, sr_query_new_symbol(query), -1, value, sr_poly_constant(limits.hi));
  return value;
}

/* A phi's low bits survive wrap-around, where its invariants do not. */
static void describe_stride(sr_query *query, sr_id id, sr_poly value) {
  sr_interval range = sr_query_range(query, id);
  if (!range.low_bits || range.low_bits == range.width || sr_interval_is_empty(&range)) return;
  sr_poly multiple =
      sr_poly_scale(query->arena, sr_pow2(range.low_bits), sr_query_new_symbol(query));
  sr_system_add_equal(&query->system, value, sr_poly_offset(multiple, range.residue));
}

/* Steps that are all multiples of 2^k keep a phi congruent to its start, wrap or not. A single
 * fixed step is left to the loop's counter. */
static void describe_congruence_to_start(sr_query *query, sr_id id, sr_reading reading,
                                         sr_poly value) {
  const sr_graph *graph = query->analysis->graph;
  sr_id loop = sr_loop_headed_by(&graph->loops, sr_node_at(graph, id)->block);
  sr_id start = loop == SR_NONE ? SR_NONE : sr_start_of(graph, loop, id);
  if (start == SR_NONE || sr_node_at(graph, start)->op == SR_CONSTANT) return;
  unsigned bits = sr_kept_low_bits(graph, loop, id);
  if (!bits) return;
  sr_poly origin = sr_term_of(query, start, reading, /*defined=*/false);
  sr_system_add_equal(
      &query->system, value,
      sr_poly_add_scaled(query->arena, origin, sr_pow2(bits), sr_query_new_symbol(query)));
}

/* The value that a phi of a loop's header starts with, or unknown for any other node. It may add
 * a contradiction, so it serves only the guess of sr_may_hold_at_first. */
static sr_poly describe_start(sr_query *query, sr_id id, sr_reading reading) {
  const sr_graph *graph = query->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  sr_id loop = node->op == SR_PHI ? sr_loop_headed_by(&graph->loops, node->block) : SR_NONE;
  if (loop == SR_NONE) return sr_poly_unknown();
  /* No invariant ties the phis together here, so bring in the tests of the others. */
  const sr_block *header = &graph->blocks[node->block];
  sr_id end = sr_min(header->phi_end, header->first_node + SR_MAX_LOOP_PHIS);
  for (sr_id phi = header->first_node; phi < end; phi++)
    if (sr_node_at(graph, phi)->readings) sr_query_entry(query, phi, /*defined=*/false);
  sr_id start = sr_start_of(graph, loop, id);
  if (start != SR_NONE) return sr_term_of(query, start, reading, /*defined=*/true);
  sr_system_add(&query->system, sr_poly_constant(-1)); /* with several starts, assume the best */
  return sr_poly_constant(0);
}

/* A value with no polynomial of its own. */
static sr_poly describe_symbol(sr_query *query, sr_id id, sr_reading reading, bool defined) {
  const sr_node *node = sr_node_at(query->analysis->graph, id);
  sr_poly value = query->first_iteration ? describe_start(query, id, reading) : sr_poly_unknown();
  if (sr_poly_is_known(value)) return value;
  value = new_value(query, id, reading);
  bool is_test = sr_is_comparison(node->op) || sr_is_overflow_test(node->op) || node->op == SR_FCMP;
  if (is_test || sr_is_choice(query->analysis->graph, node))
    sr_query_add_choice(
        query, (sr_choice){.term = value, .node = id, .reading = reading, .defined = defined});
  if (defined && node->op == SR_PHI && !sr_is_choice(query->analysis->graph, node)) {
    describe_stride(query, id, value);
    describe_congruence_to_start(query, id, reading, value);
  }
  if (defined && node->op == (reading == SR_SIGNED ? SR_FPTOSI : SR_FPTOUI))
    sr_describe_rounded(query, node, value);
  return value;
}

/* The node's value in the reading that its operation has, which replaces `*reading`. Unknown for
 * arithmetic that may wrap. */
static sr_poly describe(sr_query *query, sr_id id, sr_reading *reading, bool defined) {
  const sr_graph *graph = query->analysis->graph;
  const sr_node *node = sr_node_at(graph, id);
  if (is_arithmetic(graph, node, defined)) {
    if (defined && !never_wraps(query, id, *reading) &&
        never_wraps(query, id, sr_other_reading(*reading)))
      *reading = sr_other_reading(*reading);
    return defined && never_wraps(query, id, *reading)
               ? combine(query, node, sr_term_of, *reading, /*defined=*/true)
               : sr_poly_unknown();
  }
  switch (node->op) {
  case SR_COPY: return sr_term_of(query, node->operands[0], *reading, defined);
  case SR_ZEXT: return sr_term_of(query, node->operands[0], SR_UNSIGNED, defined);
  case SR_SEXT: return sr_term_of(query, node->operands[0], *reading = SR_SIGNED, defined);
  case SR_UMIN:
  case SR_UMAX:
  case SR_UADD_SAT:
  case SR_USUB_SAT: return describe_extremum(query, node, *reading = SR_UNSIGNED, defined);
  case SR_SMIN:
  case SR_SMAX:
  case SR_SADD_SAT:
  case SR_SSUB_SAT: return describe_extremum(query, node, *reading = SR_SIGNED, defined);
  case SR_ABS: *reading = SR_UNSIGNED; return describe_extremum(query, node, SR_SIGNED, defined);
  case SR_CALL:
    if (!defined || !node->search) break;
    return sr_describe_search(query, node, new_value(query, id, *reading = SR_UNSIGNED));
  case SR_FPTOSI: return describe_symbol(query, id, *reading = SR_SIGNED, defined);
  case SR_FPTOUI: return describe_symbol(query, id, *reading = SR_UNSIGNED, defined);
  default: break;
  }
  if (node->width == 1) return describe_symbol(query, id, *reading = SR_UNSIGNED, defined);
  sr_poly value = sr_describe_bits(query, node, defined, reading);
  return sr_poly_is_known(value) ? value : describe_symbol(query, id, *reading, defined);
}

/* Makes `value` the node's term in a reading, and ties it to what was known of the node. */
static sr_poly record(sr_query *query, sr_id id, sr_reading reading, sr_poly value,
                      const sr_interval *range) {
  if (!sr_poly_is_known(value)) value = new_value(query, id, reading);
  sr_entry *entry = sr_query_edit(query, id);
  sr_entry old = *entry;
  bool agree = range->lo[SR_SIGNED] >= 0;
  for (unsigned r = SR_UNSIGNED; r <= SR_SIGNED; r++) {
    if (r != reading && !agree) continue;
    entry->terms[r] = value;
    entry->described[r] = true;
    if (sr_poly_is_known(old.terms[r])) sr_system_add_equal(&query->system, old.terms[r], value);
  }
  sr_id premise = query->system.reason.premise;
  query->system.reason.premise = SR_FIRST_RANGE_PREMISE + sr_symbol(id, reading);
  sr_system_add_limits(&query->system, value, (sr_limits){range->lo[reading], range->hi[reading]});
  query->system.reason.premise = premise;
  return value;
}

static sr_poly compute_term(sr_query *query, sr_id id, sr_reading reading, const sr_entry *entry) {
  const sr_node *node = sr_node_at(query->analysis->graph, id);
  sr_interval range = entry->defined ? sr_query_range(query, id) : sr_interval_full(node->width);
  if (sr_interval_is_empty(&range)) {
    sr_system_add(&query->system, sr_poly_constant(-1));
    return sr_poly_constant(0);
  }
  if (query->depth > SR_MAX_QUERY_DEPTH || query->system.steps < 0)
    return record(query, id, reading, new_value(query, id, reading), &range);
  sr_poly other = entry->terms[sr_other_reading(reading)];
  bool has_other = entry->described[sr_other_reading(reading)];
  bool has_own = entry->defined && is_arithmetic(query->analysis->graph, node, /*defined=*/true) &&
                 never_wraps(query, id, reading);
  sr_reading native = reading;
  sr_poly value = sr_poly_unknown();
  if (!has_other || has_own) value = describe(query, id, &native, entry->defined);
  if (native != reading) {
    other = record(query, id, native, value, &range);
    if (range.lo[SR_SIGNED] >= 0) return other;
    value = wrap(query, id, reading, other);
  } else if (sr_poly_is_known(value)) {
    return record(query, id, reading, value, &range);
  } else if (has_other) {
    value = wrap(query, id, reading, other);
  } else if (is_arithmetic(query->analysis->graph, node, entry->defined)) {
    value = wrap(query, id, reading, combine(query, node, sr_residue_of, reading, entry->defined));
  }
  return record(query, id, reading, value, &range);
}

sr_poly sr_term_of(sr_query *query, sr_id id, sr_reading reading, bool defined) {
  const sr_node *node = sr_node_at(query->analysis->graph, id);
  if (node->op == SR_CONSTANT)
    return sr_poly_constant(sr_wrap(node->constant.integer, node->width, reading));
  sr_entry entry = *sr_query_entry(query, id, defined);
  if (entry.described[reading]) return entry.terms[reading];
  query->depth++;
  sr_poly value = compute_term(query, id, reading, &entry);
  query->depth--;
  return value;
}
