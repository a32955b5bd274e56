#include "analysis/guards/elimination.h"

void sr_add_subgoal(const sr_elimination *at, sr_reduction *rule, sr_subgoal subgoal) {
  SR_PUSH(&at->analysis->scratch, rule->subgoals, subgoal);
}

static sr_need need_for(const sr_elimination *at, sr_poly p) {
  sr_need need = at->need;
  need.poly = p;
  return need;
}

void sr_add_substituted(const sr_elimination *at, sr_reduction *rule, sr_poly value) {
  sr_poly p = sr_poly_substitute(at->arena, at->need.poly, at->symbol, value);
  sr_add_subgoal(at, rule, (sr_subgoal){.need = need_for(at, p)});
}

void sr_add_side_condition(const sr_elimination *at, sr_reduction *rule, sr_poly p) {
  sr_need side = need_for(at, p);
  side.allows_coarse = true;
  sr_add_subgoal(at, rule, (sr_subgoal){side, .tries_proof = true});
}

/* |b|*need - |q|*known. The need is an integer, so it is enough that |b| times it exceeds -|b|. */
void sr_add_combined(const sr_elimination *at, sr_reduction *rule, sr_poly known, sr_int b) {
  sr_poly scaled = sr_poly_mul(at->arena, at->weight, known);
  sr_poly p = sr_poly_offset(sr_poly_scale(at->arena, sr_abs(b), at->need.poly), sr_abs(b) - 1);
  p = sr_poly_add_scaled(at->arena, p, -at->sign, scaled);
  sr_add_subgoal(at, rule, (sr_subgoal){.need = need_for(at, p)});
}

void sr_note_defined(sr_elimination *at, const sr_id *nodes, uint32_t count) {
  sr_span old = at->need.defined;
  sr_id *all = SR_NEW(at->arena, sr_id, old.count + count);
  for (uint32_t i = 0; i < old.count + count; i++)
    all[i] = i < old.count ? old.at[i] : nodes[i - old.count];
  at->need.defined = (sr_span){all, old.count + count};
}

sr_reduction sr_reduce_to(const sr_elimination *at, sr_poly value) {
  sr_reduction rule = {0};
  sr_add_substituted(at, &rule, value);
  return rule;
}

/* The symbol is at least `least` unless it has wrapped down, from above its type; and at most
 * `most` unless it has wrapped up. */
sr_reduction sr_reduce_by_congruence(const sr_elimination *at, sr_poly least, sr_poly most) {
  unsigned width = sr_node_at(at->graph, sr_symbol_node(at->symbol))->width;
  sr_reading reading = sr_symbol_reading(at->symbol);
  sr_poly top = sr_poly_constant(sr_type_max(width, reading));
  bool lower = sr_wants_lower_bound(at);
  bool upper = sr_wants_upper_bound(at);
  sr_reduction rule = {0};
  if (lower) sr_add_substituted(at, &rule, least);
  if (upper && !(lower && sr_poly_equal(least, most))) sr_add_substituted(at, &rule, most);
  if (lower) sr_add_side_condition(at, &rule, sr_poly_sub(at->arena, top, most));
  if (upper) sr_add_side_condition(at, &rule, sr_poly_offset(least, -sr_type_min(width, reading)));
  return rule;
}
