/* A precondition is guessed from a check: its inequality, with each value that is not a parameter
 * replaced by a bound that it is tested against. What a callee needs is in turn guessed of its
 * callers. Beyond that, and for results, the guesses are the orders between pairs. */
#include "analysis/program/guesses.h"

#include "analysis/program/reaching.h"
#include "analysis/prover/expand.h"
#include "analysis/ranges/ranges.h"
#include "ir/checks.h"
#include "ir/readings.h"

typedef struct {
  sr_program *program;
  sr_analysis *analysis;
  const sr_graph *graph;
  sr_arena *arena;
  sr_claims *claims;
  const sr_ids *inputs;
} guesser;

static guesser guesser_for(sr_program *program, sr_unit *unit, sr_claims *claims) {
  sr_analysis *analysis = sr_unit_analysis(program, unit);
  return (guesser){program, analysis, analysis->graph, &program->arena, claims, &unit->inputs};
}

/* Claims of one kind about one function. Each costs a query at each call or return. */
enum { MAX_CLAIMS = 48 };

/* Claims whose constants are this near become one with slack. Each unit may cost a failed query. */
enum { MAX_SLACK = 4 };

static void propose(const guesser *guess, sr_claim claim) {
  if (!claim.poly.count || guess->claims->count == MAX_CLAIMS) return;
  claim.poly = sr_poly_divide(guess->arena, claim.poly, sr_poly_content(claim.poly));
  claim.holds = true;
  for (uint32_t i = 0; i < guess->claims->count; i++) {
    sr_claim *old = &guess->claims->at[i];
    if (!sr_poly_same_terms(old->poly, claim.poly) || !sr_poly_equal(old->unless, claim.unless))
      continue;
    sr_int first = sr_min(old->poly.constant, claim.poly.constant);
    sr_int last = sr_max(old->poly.constant + old->slack, claim.poly.constant + claim.slack);
    if (last - first > MAX_SLACK) continue;
    old->poly.constant = first;
    old->slack = (unsigned)(last - first);
    return;
  }
  SR_PUSH(guess->arena, *guess->claims, claim);
}

/* The slot of a parameter or an input, or SR_NONE. */
static sr_id slot_of(const guesser *guess, sr_id id) {
  const sr_node *node = sr_node_at(guess->graph, id);
  if (node->op == SR_ARGUMENT) return sr_parameter_index(node->value);
  sr_id input = sr_ids_find(guess->inputs, id);
  return input == SR_NONE ? SR_NONE : LLVMCountParams(guess->graph->function) + 1 + input;
}

static sr_poly slot_of_parameter(void *context, sr_id symbol) {
  const guesser *guess = context;
  sr_id slot = slot_of(guess, sr_symbol_node(symbol));
  return sr_poly_symbol(guess->arena, sr_symbol(slot, sr_symbol_reading(symbol)));
}

static sr_poly gap_of(const guesser *guess, const sr_node *test, sr_reading reading) {
  sr_expander expander = {.graph = guess->graph, .arena = guess->arena};
  return sr_expand_gap(&expander, test, reading);
}

static sr_id first_local(const guesser *guess, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    if (slot_of(guess, sr_symbol_node(symbol)) == SR_NONE) return symbol;
  }
  return SR_NONE;
}

/* The greatest value that the tests of a symbol seem to allow, in terms of the parameters. */
static sr_poly tested_bound(const guesser *guess, sr_id symbol) {
  const sr_essa *essa = guess->analysis->essa;
  const sr_ids *versions = &essa->by_node[sr_symbol_node(symbol)];
  for (uint32_t i = 0; i < versions->count && i < SR_MAX_PHI_TESTS; i++) {
    const sr_fact *fact = &guess->graph->facts.at[sr_sigma_of(essa, versions->at[i])->fact];
    const sr_node *test = sr_node_at(guess->graph, fact->subject);
    sr_check check;
    if (!sr_is_comparison(test->op) || sr_check_at(guess->graph, fact->from, &check)) continue;
    sr_poly gap = gap_of(guess, test, sr_symbol_reading(symbol));
    sr_id own = first_local(guess, gap);
    if (own == SR_NONE || sr_symbol_node(own) != sr_symbol_node(symbol)) continue;
    sr_poly weight = sr_poly_cofactor(guess->arena, gap, own);
    if (weight.count || sr_abs(weight.constant) != 1) continue;
    sr_poly rest = sr_poly_substitute(guess->arena, gap, own, sr_poly_constant(0));
    rest = sr_poly_scale(guess->arena, -weight.constant, rest);
    /* A test of the next value stops one short already. */
    if (first_local(guess, rest) == SR_NONE)
      return sr_poly_offset(rest, rest.constant < 0 ? 0 : -1);
  }
  return sr_poly_unknown();
}

static sr_limits symbol_limits(void *context, sr_id symbol) {
  const guesser *guess = context;
  const sr_interval *range = &sr_range_of(guess->analysis, sr_symbol_node(symbol))->integer;
  if (sr_interval_is_empty(range)) return SR_UNLIMITED;
  return (sr_limits){range->lo[sr_symbol_reading(symbol)], range->hi[sr_symbol_reading(symbol)]};
}

/* An end of a value's range that has more bits is about its type's, and no use in a precondition.
 */
enum { MAX_BOUND_BITS = 30 };

/* `p` is over the nodes. */
static void propose_precondition(guesser *guess, sr_poly p, unsigned slack) {
  for (sr_id symbol = first_local(guess, p); symbol != SR_NONE; symbol = first_local(guess, p)) {
    sr_poly weight = sr_poly_cofactor(guess->arena, p, symbol);
    bool falls = weight.count ? weight.terms[0].coefficient < 0 : weight.constant < 0;
    sr_limits limits = symbol_limits(guess, symbol);
    sr_poly bound = falls ? tested_bound(guess, symbol) : sr_poly_unknown();
    sr_int end = falls ? limits.hi : limits.lo;
    if (!sr_poly_is_known(bound) && sr_abs(end) < sr_pow2(MAX_BOUND_BITS))
      bound = sr_poly_constant(end);
    p = sr_poly_substitute(guess->arena, p, symbol, bound);
  }
  if (!p.count || sr_poly_limits(p, symbol_limits, guess).lo >= 0) return;
  propose(guess, (sr_claim){.poly = sr_poly_map(guess->arena, p, slot_of_parameter, guess),
                            .slack = slack});
}

static void guess_from_condition(guesser *guess, sr_id id, bool truth, unsigned depth) {
  const sr_node *test = sr_node_at(guess->graph, id);
  sr_id parts[2];
  sr_op logic = depth < SR_MAX_CONDITION_DEPTH ? sr_logic_of(guess->graph, id, parts) : SR_OPAQUE;
  if (logic != SR_OPAQUE) {
    guess_from_condition(guess, parts[0], logic == SR_XOR ? !truth : truth, depth + 1);
    if (logic != SR_XOR) guess_from_condition(guess, parts[1], truth, depth + 1);
  } else if (sr_is_ordering(test->op)) {
    sr_poly gap = gap_of(guess, test, SR_UNSIGNED);
    propose_precondition(guess, sr_order_from_gap(guess->arena, test->op, gap, truth), /*slack=*/1);
  } else if (sr_is_comparison(test->op)) {
    sr_poly gap = gap_of(guess, test, sr_usual_reading(sr_operand(guess->graph, test, 0)));
    int least = sr_says_different(test->op, truth) ? 1 : 0;
    for (int sign = -1; sign <= 1; sign += 2)
      propose_precondition(guess, sr_poly_offset(sr_poly_scale(guess->arena, sign, gap), -least),
                           /*slack=*/least);
  }
}

/* Parameters that are compared in pairs, which is quadratic. */
enum { MAX_RELATED_PARAMETERS = 4 };

/* A parameter in one reading. */
typedef struct {
  sr_poly slot;
  sr_id node;
  sr_reading reading;
  bool is_pointer;
  bool is_natural; /* it is never negative, so either reading will do */
} operand;

typedef struct {
  operand at[2 * MAX_RELATED_PARAMETERS];
  unsigned count;
} operands;

static void add_operand(guesser *guess, operands *list, sr_id node, unsigned readings) {
  bool is_natural = sr_range_of(guess->analysis, node)->integer.lo[SR_SIGNED] >= 0;
  if (is_natural && readings) readings = SR_ONLY_UNSIGNED;
  for (unsigned r = SR_UNSIGNED; r <= SR_SIGNED && list->count < SR_COUNT(list->at); r++)
    if (sr_has_reading(readings, r))
      list->at[list->count++] = (operand){slot_of_parameter(guess, sr_symbol(node, r)), node, r,
                                          sr_node_at(guess->graph, node)->is_pointer, is_natural};
}

static bool are_comparable(const operand *a, const operand *b) {
  return a->node != b->node && (a->reading == b->reading || a->is_natural || b->is_natural) &&
         a->is_pointer == b->is_pointer;
}

/* a < b, or at least a <= b. */
static void propose_order(const guesser *guess, sr_poly a, sr_poly b, sr_poly unless) {
  propose(guess,
          (sr_claim){sr_poly_offset(sr_poly_sub(guess->arena, b, a), -1), unless, .slack = 1});
}

static void propose_pairs(guesser *guess, const operands *list) {
  for (unsigned i = 0; i < list->count; i++)
    for (unsigned j = 0; j < list->count; j++)
      if (are_comparable(&list->at[i], &list->at[j]))
        propose_order(guess, list->at[i].slot, list->at[j].slot, sr_poly_constant(0));
}

/* The parameters and inputs that are asked about, in the readings in which they are compared. */
static operands compared_operands(guesser *guess, const sr_unit *unit) {
  operands list = {.count = 0};
  for (uint32_t i = 0; i < unit->asked.count; i++) {
    const sr_node *node = sr_node_at(guess->graph, unit->asked.at[i]);
    if (slot_of(guess, unit->asked.at[i]) != SR_NONE && node->width > 1)
      add_operand(guess, &list, unit->asked.at[i], node->readings);
  }
  return list;
}

void sr_guess_from_checks(sr_program *program, sr_unit *unit, sr_claims *claims) {
  guesser guess = guesser_for(program, unit, claims);
  const sr_graph *graph = guess.graph;
  operands list = compared_operands(&guess, unit);
  for (uint32_t i = 0; list.count && i < graph->cfg.order.count; i++) {
    sr_check check;
    if (sr_check_at(graph, graph->cfg.order.at[i], &check))
      guess_from_condition(&guess, check.condition, check.passes_if, 0);
  }
  propose_pairs(&guess, &list);
}

LLVMValueRef sr_value_at_call(sr_program *program, LLVMValueRef call, sr_id slot) {
  const sr_unit *callee = sr_unit_of(program, sr_callee_of(call));
  unsigned count = LLVMCountParams(callee->function);
  if (slot == count) return call;
  /* For a parameter by value, the callee sees a copy at another address. */
  if (slot < count)
    return sr_llvm_is_by_value(LLVMGetParam(callee->function, slot)) ? NULL
                                                                     : LLVMGetOperand(call, slot);
  const sr_node *load = sr_node_at(callee->analysis->graph, callee->inputs.at[slot - count - 1]);
  return sr_input_at(program, load->value, call);
}

typedef struct {
  guesser *guess;
  LLVMValueRef call;
  bool compares_more; /* some argument was not compared in its reading before */
} call_site;

static sr_poly expand_argument(void *context, sr_id symbol) {
  call_site *site = context;
  LLVMValueRef value = sr_value_at_call(site->guess->program, site->call, sr_symbol_node(symbol));
  if (!value) return sr_poly_unknown();
  sr_int number;
  if (sr_is_number(value, &number)) return sr_poly_constant(number);
  sr_id node = sr_node_of(site->guess->graph, value);
  if (node != SR_NONE)
    site->compares_more |=
        sr_add_reading(site->guess->analysis->graph, node, sr_symbol_reading(symbol));
  sr_expander expander = {.graph = site->guess->graph, .arena = site->guess->arena};
  return node == SR_NONE ? sr_poly_unknown()
                         : sr_expand(&expander, node, sr_symbol_reading(symbol));
}

void sr_guess_from_call(sr_program *program, LLVMValueRef call, const sr_claim *needed,
                        sr_claims *claims) {
  sr_unit *unit = sr_unit_of(program, sr_function_of(call));
  guesser guess = guesser_for(program, unit, claims);
  call_site site = {.guess = &guess, .call = call};
  propose_precondition(&guess, sr_poly_map(guess.arena, needed->poly, expand_argument, &site),
                       needed->slack);
  if (!site.compares_more) return;
  operands list = compared_operands(&guess, unit);
  propose_pairs(&guess, &list);
}

enum { NO_SENTINEL = 1 };

/* What a function returns to say "none": a negative number if it can, else 0, else NO_SENTINEL. */
static sr_int find_sentinel(const guesser *guess, const sr_sources *returns) {
  sr_int sentinel = NO_SENTINEL;
  for (uint32_t i = 0; i < returns->count; i++) {
    sr_id id = sr_node_of(guess->graph, returns->at[i].value);
    const sr_node *node = id == SR_NONE ? NULL : sr_node_at(guess->graph, id);
    bool merges = node && (node->op == SR_PHI || node->op == SR_SELECT);
    for (uint32_t j = 0; j < (merges ? node->operand_count : 1); j++) {
      LLVMValueRef value = merges ? sr_operand(guess->graph, node, j)->value : returns->at[i].value;
      sr_int number;
      if (value && sr_is_number(value, &number)) sentinel = sr_min(sentinel, number);
    }
  }
  return sentinel;
}

/* The result is >= 0 if the function says "none". Signed, any negative number says so. */
static sr_poly sentinel_test(const guesser *guess, sr_int sentinel, sr_reading reading) {
  LLVMValueRef function = guess->graph->function;
  LLVMTypeRef type = LLVMGetReturnType(LLVMGlobalGetValueType(function));
  if (sentinel == NO_SENTINEL) return sr_poly_constant(0);
  if (!sentinel) reading = SR_UNSIGNED;
  sr_poly result = sr_poly_symbol(guess->arena, sr_symbol(LLVMCountParams(function), reading));
  if (sentinel && reading == SR_UNSIGNED)
    return sr_poly_offset(result, -sr_wrap(sentinel, LLVMGetIntTypeWidth(type), SR_UNSIGNED));
  return sr_poly_offset(sr_poly_scale(guess->arena, -1, result), sentinel < 0 ? -1 : 0);
}

static void propose_bounds(guesser *guess, const operands *list, bool is_pointer, sr_int sentinel,
                           sr_reading usual) {
  sr_id slot = LLVMCountParams(guess->graph->function);
  for (unsigned i = 0; i < list->count; i++) {
    const operand *own = &list->at[i];
    sr_reading reading = own->is_natural ? usual : own->reading;
    sr_poly result = sr_poly_symbol(guess->arena, sr_symbol(slot, reading));
    sr_poly unless = sentinel_test(guess, sentinel, reading);
    if (own->is_pointer == is_pointer) {
      propose_order(guess, result, own->slot, unless);
      propose_order(guess, own->slot, result, unless);
    }
    /* A count that fits between two positions, or a position at most a count past another. */
    for (unsigned j = 0; j < list->count; j++) {
      const operand *other = &list->at[j];
      if (!is_pointer && are_comparable(own, other))
        propose_order(guess, sr_poly_add(guess->arena, result, own->slot), other->slot, unless);
      if (is_pointer && own->is_pointer && !other->is_pointer)
        propose_order(guess, sr_poly_symbol(guess->arena, sr_symbol(slot, SR_UNSIGNED)),
                      sr_poly_add(guess->arena, own->slot, other->slot), unless);
    }
  }
}

void sr_guess_results(sr_program *program, sr_unit *unit, sr_reading usual, sr_claims *assumptions,
                      sr_claims *results) {
  guesser guess = guesser_for(program, unit, assumptions);
  LLVMTypeRef type = LLVMGetReturnType(LLVMGlobalGetValueType(unit->function));
  bool is_pointer = LLVMGetTypeKind(type) == LLVMPointerTypeKind;
  operands list = {.count = 0};
  for (uint32_t i = 0; i < unit->asked.count; i++) {
    const sr_node *node = sr_node_at(guess.graph, unit->asked.at[i]);
    if (node->op != SR_ARGUMENT || node->width == 1) continue;
    unsigned own = node->readings ? node->readings : SR_BOTH_READINGS;
    add_operand(&guess, &list, unit->asked.at[i], node->is_pointer ? SR_ONLY_UNSIGNED : own);
  }
  for (unsigned i = 0; i < list.count; i++)
    if (!list.at[i].is_pointer)
      propose(&guess, (sr_claim){.poly = sr_poly_offset(list.at[i].slot, -1), .slack = 1});
  propose_pairs(&guess, &list);
  guess.claims = results;
  propose_bounds(&guess, &list, is_pointer, NO_SENTINEL, usual);
  sr_sources returns = {0};
  sr_add_returns(program, unit, &returns);
  sr_int sentinel = find_sentinel(&guess, &returns);
  if (sentinel != NO_SENTINEL) propose_bounds(&guess, &list, is_pointer, sentinel, usual);
}

typedef struct {
  const guesser *guess;
  LLVMValueRef *loads;
} load_pair;

static sr_poly slot_of_load(void *context, sr_id symbol) {
  const load_pair *pair = context;
  const sr_node *node = sr_node_at(pair->guess->graph, sr_symbol_node(symbol));
  unsigned slot = pair->loads[0] && pair->loads[0] != node->value ? 1 : 0;
  if (!node->value || !LLVMIsALoadInst(node->value) ||
      (pair->loads[slot] && pair->loads[slot] != node->value))
    return sr_poly_unknown();
  pair->loads[slot] = node->value;
  return sr_poly_symbol(pair->guess->arena, sr_symbol(slot, sr_symbol_reading(symbol)));
}

static void propose_either_sign(const guesser *guess, sr_poly gap) {
  sr_poly zero = sr_poly_constant(0);
  propose_order(guess, gap, zero, /*unless=*/zero);
  propose_order(guess, zero, gap, /*unless=*/zero);
}

void sr_guess_from_loads(sr_program *program, sr_unit *unit, sr_id test, LLVMValueRef loads[2],
                         sr_claims *claims) {
  guesser guess = guesser_for(program, unit, claims);
  sr_node node = *sr_node_at(guess.graph, test);
  if (node.op == SR_USUB_OVERFLOWS) node.op = SR_ULT;
  loads[0] = loads[1] = NULL;
  if (!sr_is_comparison(node.op)) return;
  sr_poly gap = gap_of(&guess, &node, sr_usual_reading(sr_operand(guess.graph, &node, 0)));
  gap = sr_poly_map(guess.arena, gap, slot_of_load, &(load_pair){&guess, loads});
  if (!loads[1] || !sr_poly_is_known(gap)) return;
  propose_either_sign(&guess, gap);
}
