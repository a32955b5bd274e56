/* What it means for a one-bit value to be true or false. */
#include "analysis/prover/query.h"

static void add_different(sr_query *query, sr_poly a, sr_poly b) {
  sr_poly gap = sr_poly_sub(query->arena, b, a);
  sr_system_add_either(&query->system, sr_poly_offset(gap, -1),
                       sr_poly_offset(sr_poly_scale(query->arena, -1, gap), -1));
}

/* Equality means the same in both readings. Use the one that the operands are known in. */
static sr_reading equality_reading(sr_query *query, const sr_node *test, bool defined) {
  enum { COMPARED_WEIGHT = 1, TERM_WEIGHT = 2 };
  unsigned scores[2] = {0, 0}; /* by reading */
  for (unsigned i = 0; i < 2; i++) {
    const sr_node *operand = sr_operand(query->analysis->graph, test, i);
    if (operand->op == SR_CONSTANT) continue;
    const sr_poly *terms = sr_query_entry(query, test->operands[i], defined)->terms;
    for (unsigned reading = SR_UNSIGNED; reading <= SR_SIGNED; reading++) {
      if (sr_poly_is_known(terms[reading])) scores[reading] += TERM_WEIGHT;
      if (sr_has_reading(operand->readings, reading)) scores[reading] += COMPARED_WEIGHT;
    }
  }
  return scores[SR_SIGNED] > scores[SR_UNSIGNED] ? SR_SIGNED : SR_UNSIGNED;
}

static void assume_order(sr_query *query, const sr_node *test, sr_reading reading, bool truth,
                         bool defined) {
  sr_poly a = sr_term_of(query, test->operands[sr_lesser_index(truth)], reading, defined);
  sr_poly b = sr_term_of(query, test->operands[sr_greater_index(truth)], reading, defined);
  sr_system_add_le(&query->system, sr_poly_offset(a, sr_least_gap(test->op, truth)), b);
}

static void assume_comparison(sr_query *query, const sr_node *test, bool truth, bool defined) {
  if (sr_is_equality(test->op)) {
    sr_reading reading = equality_reading(query, test, defined);
    sr_poly a = sr_term_of(query, test->operands[0], reading, defined);
    sr_poly b = sr_term_of(query, test->operands[1], reading, defined);
    if (!sr_says_different(test->op, truth))
      sr_system_add_equal(&query->system, a, b);
    else
      add_different(query, a, b);
    return;
  }
  sr_reading reading = sr_order_reading(test->op);
  assume_order(query, test, reading, truth, defined);
  if (defined && test->flags & SR_SAMESIGN)
    assume_order(query, test, sr_other_reading(reading), truth, defined);
}

void sr_assume_wraps(sr_query *query, const sr_node *node, sr_op op, sr_reading reading, bool truth,
                     bool defined) {
  unsigned width = sr_operand(query->analysis->graph, node, 0)->width;
  sr_poly a = sr_term_of(query, node->operands[0], reading, defined);
  sr_poly b = sr_term_of(query, node->operands[1], reading, defined);
  sr_poly exact = sr_poly_arithmetic(query->arena, op, a, b);
  sr_limits fits = {sr_type_min(width, reading), sr_type_max(width, reading)};
  if (truth)
    sr_system_add_either(&query->system, sr_poly_offset(exact, -fits.hi - 1),
                         sr_poly_sub(query->arena, sr_poly_constant(fits.lo - 1), exact));
  else
    sr_system_add_limits(&query->system, exact, fits);
}

/* A conjunction gives both parts. The second part of a select is defined only because it is chosen.
 * Returns false if the node is no conjunction under this truth. */
static bool assume_parts(sr_query *query, sr_id id, bool truth, bool defined) {
  sr_id parts[2];
  sr_op logic = sr_logic_of(query->analysis->graph, id, parts);
  if (logic != SR_XOR && logic != (truth ? SR_AND : SR_OR)) return false;
  sr_assume(query, parts[0], logic == SR_XOR ? !truth : truth, defined);
  if (logic != SR_XOR) sr_assume(query, parts[1], truth, defined);
  return true;
}

static void assume_meaning(sr_query *query, sr_id id, bool truth, bool defined) {
  const sr_node *node = sr_node_at(query->analysis->graph, id);
  sr_poly value = sr_poly_constant(truth);
  if (sr_is_comparison(node->op))
    assume_comparison(query, node, truth, defined);
  else if (sr_is_overflow_test(node->op))
    sr_assume_wraps(query, node, sr_overflow_arithmetic(node->op), sr_overflow_reading(node->op),
                    truth, defined);
  else if (assume_parts(query, id, truth, defined))
    return;
  else if (sr_is_choice(query->analysis->graph, node))
    sr_query_add_choice(query, (sr_choice){.term = value, .node = id, .defined = defined});
  else if (node->op != SR_FCMP)
    sr_system_add_equal(&query->system, sr_term_of(query, id, SR_UNSIGNED, defined), value);
}

void sr_assume(sr_query *query, sr_id node, bool truth, bool defined) {
  sr_entry old = *sr_query_entry(query, node, defined);
  if (old.has_truth && old.truth == truth && (old.truth_defined || !old.defined)) return;
  bool possible = !old.has_truth || old.truth == truth;
  if (possible && old.defined) {
    sr_interval range = sr_query_range(query, node);
    possible = sr_interval_contains(&range, truth);
  }
  if (!possible) {
    sr_system_add(&query->system, sr_poly_constant(-1));
    return;
  }
  sr_entry *entry = sr_query_edit(query, node);
  entry->has_truth = true;
  entry->truth = truth;
  entry->truth_defined = old.defined;
  if (query->depth >= SR_MAX_QUERY_DEPTH) return;
  query->depth++;
  assume_meaning(query, node, truth, old.defined);
  query->depth--;
}

void sr_assume_fact(sr_query *query, const sr_fact *fact) {
  if (!fact->value_count) return;
  if (sr_node_at(query->analysis->graph, fact->subject)->width == 1) {
    if (fact->value_count == 1)
      sr_assume(query, fact->subject, sr_fact_truth(fact), /*defined=*/true);
    return;
  }
  sr_poly term = sr_term_of(query, fact->subject, SR_UNSIGNED, /*defined=*/true);
  if (!fact->excludes)
    sr_system_add_limits(&query->system, term,
                         (sr_limits){fact->values[0], fact->values[fact->value_count - 1]});
}
