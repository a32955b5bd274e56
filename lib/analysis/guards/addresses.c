/* All such parts pass if the base is not null, and the exact sum lies between 1 and the last
 * address. Where an offset's range allows, only the base is asked about, so that many checks share
 * two tests. */
#include "analysis/guards/addresses.h"

#include "analysis/ranges/ranges.h"
#include "ir/addresses.h"
#include "ir/machine.h"

typedef struct {
  sr_analysis *analysis;
  const sr_node *part;
  sr_need *needs;
  unsigned count;
} collector;

/* `user` is a node that would be poison if its operands were, and so would the part. */
static void add_need(collector *out, sr_id user, sr_poly p) {
  const sr_node *node = sr_node_at(out->analysis->graph, user);
  out->needs[out->count++] = (sr_need){.poly = p,
                                       .defined = {node->operands, node->operand_count},
                                       .block = out->part->block,
                                       .point = out->part->point};
}

/* The same, for a need against the limit of a type. */
static void add_limit_need(collector *out, sr_id user, sr_poly p) {
  add_need(out, user, p);
  out->needs[out->count - 1].allows_coarse = true;
}

static sr_poly value_of(const collector *out, sr_id node, sr_reading reading) {
  return sr_exact_value(&out->analysis->arena, out->analysis->graph, node, reading);
}

static void need_inside(collector *out, sr_address_sum sum) {
  sr_arena *arena = &out->analysis->arena;
  const sr_graph *graph = out->analysis->graph;
  unsigned width = graph->address_width;
  const sr_interval *offset = sr_interval_at(out->analysis, sum.offset, out->part->point);
  sr_poly base = value_of(out, sum.base, SR_UNSIGNED);
  sr_poly exact = sr_poly_add_scaled(arena, base, sum.sign, value_of(out, sum.offset, SR_SIGNED));
  bool never_falls = sum.sign > 0 ? offset->lo[SR_SIGNED] >= 0 : offset->hi[SR_SIGNED] <= 0;
  bool never_rises = sum.sign > 0 ? offset->hi[SR_SIGNED] <= 0 : offset->lo[SR_SIGNED] >= 0;
  add_need(out, sum.sum, sr_poly_offset(never_falls ? base : exact, -1));
  if (never_rises) return;
  /* No signed offset takes an address in the lower half past the end. */
  bool is_low = sr_has_low_addresses(graph->function);
  sr_poly top = sr_poly_constant(sr_type_max(width, is_low ? SR_SIGNED : SR_UNSIGNED));
  add_limit_need(out, sum.sum, sr_poly_sub(arena, top, is_low ? base : exact));
}

/* An offset that is read as unsigned must not be negative. */
static void need_no_carry(collector *out, sr_id user, sr_address_sum sum) {
  sr_arena *arena = &out->analysis->arena;
  const sr_graph *graph = out->analysis->graph;
  sr_poly top = sr_poly_constant(sr_type_max(graph->address_width, SR_SIGNED));
  add_need(out, user, value_of(out, sum.offset, SR_SIGNED));
  add_limit_need(out, user, sr_poly_sub(arena, top, value_of(out, sum.base, SR_UNSIGNED)));
}

static void need_not_null(collector *out, sr_id test) {
  const sr_graph *graph = out->analysis->graph;
  sr_id address = sr_null_tested(graph, test);
  sr_address_sum sum;
  if (!sr_node_at(graph, address)->is_pointer && sr_as_address_sum(graph, address, &sum))
    need_inside(out, sum);
  else
    add_need(out, test, sr_poly_offset(value_of(out, address, SR_UNSIGNED), -1));
}

unsigned sr_address_needs(sr_analysis *analysis, sr_literal part,
                          sr_need needs[SR_MAX_ADDRESS_NEEDS]) {
  const sr_graph *graph = analysis->graph;
  const sr_node *node = sr_node_at(graph, part.node);
  collector out = {analysis, node, needs, 0};
  sr_address_sum sum;
  bool truth;
  bool is_low = sr_has_low_addresses(graph->function);
  if (sr_as_direction_test(graph, part.node, &sum, &truth)) {
    if (truth == part.truth) need_inside(&out, sum);
  } else if (sr_as_nullness_test(graph, part.node, &truth)) {
    for (unsigned i = 0; i < 2 && truth == part.truth; i++) need_not_null(&out, node->operands[i]);
  } else if (sr_as_carry_test(graph, part.node, &sum, &truth)) {
    bool allows_equal = truth == (node->op == SR_ULE);
    if (is_low && truth == part.truth && allows_equal && sum.sign > 0)
      need_no_carry(&out, sum.sum, sum);
  } else if (sr_as_room_test(graph, part.node, &sum, &truth)) {
    if (is_low && truth == part.truth) need_no_carry(&out, part.node, sum);
  } else if (sr_null_tested(graph, part.node) != SR_NONE &&
             sr_says_different(node->op, part.truth)) {
    need_not_null(&out, part.node);
  }
  return out.count;
}
