/* A cause is found by asking the prover easier questions. If the goal holds of ideal integers, the
 * cause is a wrap. If it holds in the other reading, a sign. If it holds with 1 to spare, a bound
 * is off by one. Failing those, the cause is the input that nothing bounds. */
#include "report/explain.h"

#include "analysis/prover/expand.h"
#include "bridge/memory.h"
#include "bridge/regions.h"
#include "ir/calls.h"
#include "ir/checks.h"
#include "ir/effects.h"
#include "ir/fortify.h"
#include "report/known.h"
#include "report/positions.h"
#include "report/promise.h"
#include "report/symbols.h"

enum {
  /* Query budgets for finding one kept check's cause, which takes a query for each one tried. */
  EXPLANATION_BUDGETS = 8,
};

/* low < high, or low <= high. */
typedef struct {
  sr_id low, high;
  sr_reading reading;
  bool strict, exists;
} order;

typedef struct {
  sr_analysis *analysis;
  sr_host *host;
  const sr_graph *graph;
  sr_arena *arena;
  sr_id block, point;
  bool is_slow;
  sr_literal need; /* its node is a switch's subject if that is wider than a bit */
  order wanted;    /* what the need comes to */
  sr_ids inputs;
  sr_statements known;
} inquiry;

static const char *name_of(inquiry *ask, sr_id node) {
  return sr_node_name(sr_names_of(ask->analysis), node, SR_SIGNED);
}

/* A member that only goes into a size is told as that size. */
static const char *name_of_input(inquiry *ask, sr_id node) {
  for (uint32_t i = ask->inputs.count; i-- > 0;) {
    if (!sr_is_size(sr_names_of(ask->analysis), ask->inputs.at[i])) continue;
    sr_ids parts = {0};
    sr_collect_inputs(ask->analysis, ask->inputs.at[i], false, &parts);
    if (sr_ids_find(&parts, node) != SR_NONE) return name_of(ask, ask->inputs.at[i]);
  }
  return name_of(ask, node);
}

static order order_of(const sr_graph *graph, sr_literal literal) {
  const sr_node *test = sr_node_at(graph, literal.node);
  if (!sr_is_ordering(test->op)) return (order){0};
  bool strict = sr_is_strict(test->op, literal.truth);
  return (order){test->operands[sr_lesser_index(literal.truth)],
                 test->operands[sr_greater_index(literal.truth)], sr_operand_reading(test->op),
                 strict, true};
}

static sr_poly ideal_value(inquiry *ask, sr_id node, sr_reading reading) {
  return sr_expand(&(sr_expander){.graph = ask->graph, .arena = ask->arena}, node, reading);
}

/* The polynomial that is >= 0 when an order holds and nothing wraps. */
static sr_poly ideal_gap(inquiry *ask, order of) {
  if (!of.exists) return sr_poly_unknown();
  sr_poly low = sr_poly_offset(ideal_value(ask, of.low, of.reading), of.strict);
  return sr_poly_sub(ask->arena, ideal_value(ask, of.high, of.reading), low);
}

static bool holds_given(inquiry *ask, sr_poly p, const sr_poly *assumed, uint32_t count) {
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .poly = p,
                  .point = ask->point,
                  .defined = {ask->inputs.at, ask->inputs.count},
                  .assumed = assumed,
                  .assumed_count = count};
  return sr_poly_is_known(p) && sr_prove(ask->analysis, &goal, SR_BY_INDUCTION, NULL);
}

static bool holds(inquiry *ask, sr_poly p) { return holds_given(ask, p, NULL, 0); }

/* How the ideal value of a node may not fit, in words; or null. */
static const char *misfit(inquiry *ask, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(ask->graph, id);
  sr_poly ideal = ideal_value(ask, id, reading);
  sr_poly top = sr_poly_constant(sr_type_max(node->width, reading));
  if (!holds(ask, sr_poly_offset(ideal, -sr_type_min(node->width, reading))))
    return SR_JOIN(ask->arena, name_of(ask, id),
                   node->op == SR_SEXT &&
                           !sr_is_unsigned(sr_names_of(ask->analysis), node->operands[0])
                       ? " may be negative"
                       : " may wrap");
  if (holds(ask, sr_poly_sub(ask->arena, top, ideal))) return NULL;
  if (node->op != SR_TRUNC) return SR_JOIN(ask->arena, name_of(ask, id), " may wrap");
  return SR_JOIN(ask->arena, name_of(ask, node->operands[0]), " may wrap when cut to ",
                 sr_int_text(ask->arena, node->width), " bits");
}

/* Wraps inside a sum cancel. They matter only in a value that is compared or extended. */
static const char *wrap_under(inquiry *ask, sr_id id, sr_reading reading, bool matters,
                              unsigned depth) {
  const sr_node *node = sr_node_at(ask->graph, id);
  if (!depth || node->op == SR_CONSTANT ||
      sr_poly_mentions(ideal_value(ask, id, reading), sr_symbol(id, reading)))
    return NULL;
  bool extends = node->op == SR_SEXT || node->op == SR_ZEXT;
  for (uint32_t i = 0; i < node->operand_count; i++) {
    const char *text = wrap_under(ask, node->operands[i], extends ? node->op == SR_SEXT : reading,
                                  extends, depth - 1);
    if (text) return text;
  }
  return matters ? misfit(ask, id, reading) : NULL;
}

static const char *wrap_in(inquiry *ask, order of) {
  const char *text = wrap_under(ask, of.low, of.reading, true, SR_MAX_NAME_DEPTH);
  return text ? text : wrap_under(ask, of.high, of.reading, true, SR_MAX_NAME_DEPTH);
}

static sr_cause wrap_cause(inquiry *ask) {
  sr_ids facts = sr_facts_about(ask->analysis, &ask->inputs, ask->point);
  sr_poly assumed[SR_MAX_STATEMENTS];
  order orders[SR_MAX_STATEMENTS + 1] = {ask->wanted};
  uint32_t count = 0;
  for (uint32_t i = 0; i < facts.count && count < SR_MAX_STATEMENTS; i++) {
    const sr_fact *fact = &ask->graph->facts.at[facts.at[i]];
    if (fact->value_count != 1) continue;
    orders[count + 1] =
        order_of(ask->graph, (sr_literal){fact->subject, (fact->values[0] != 0) != fact->excludes});
    assumed[count] = ideal_gap(ask, orders[count + 1]);
    count += sr_poly_is_known(assumed[count]);
  }
  const char *text = NULL;
  /* A fact such as `x - 48 > 9` may rest on a wrap, and then all follows from its ideal form. */
  if (holds_given(ask, ideal_gap(ask, ask->wanted), assumed, count) &&
      !holds_given(ask, sr_poly_constant(-1), assumed, count))
    for (uint32_t i = 0; !text && i <= count; i++) text = wrap_in(ask, orders[i]);
  return (sr_cause){"wrap", text};
}

static sr_cause sign_cause(inquiry *ask) {
  order other = ask->wanted;
  other.reading = other.reading == SR_SIGNED ? SR_UNSIGNED : SR_SIGNED;
  /* In a slow copy, a failed guard may be what makes the other reading hold. */
  if (!other.exists || ask->is_slow) return (sr_cause){0};
  /* Rust compares without a sign only what has none. */
  if (other.reading == SR_SIGNED && sr_is_from_rustc(ask->graph->function)) return (sr_cause){0};
  /* A negative number is small in one reading and large in the other. */
  sr_id suspect = other.reading == SR_SIGNED ? other.low : other.high;
  if (sr_is_unsigned(sr_names_of(ask->analysis), suspect) || !holds(ask, ideal_gap(ask, other)) ||
      sr_node_at(ask->graph, suspect)->op == SR_CONSTANT ||
      holds(ask, ideal_value(ask, suspect, SR_SIGNED)))
    return (sr_cause){0};
  return (sr_cause){"sign", SR_JOIN(ask->arena, name_of(ask, suspect), " may be negative")};
}

/* Whether a branch that is no check tests an input that is no phi. */
static bool is_bound_tested(const inquiry *ask) {
  const sr_essa *essa = ask->analysis->essa;
  for (uint32_t i = 0; i < ask->inputs.count; i++) {
    sr_ids versions = essa->by_node[ask->inputs.at[i]];
    if (sr_node_at(ask->graph, ask->inputs.at[i])->operand_count) continue;
    for (uint32_t k = 0; k < versions.count && k < SR_MAX_INPUTS; k++) {
      const sr_sigma *sigma = sr_sigma_of(essa, versions.at[k]);
      sr_check check;
      if (sigma && !sr_check_at(ask->graph, ask->graph->facts.at[sigma->fact].from, &check))
        return true;
    }
  }
  return false;
}

static const char *order_text(inquiry *ask, order of, sr_int slack) {
  sr_names *names = sr_names_of(ask->analysis);
  sr_poly low = sr_poly_offset(sr_named_poly(names, of.low, of.reading), of.strict - slack);
  return sr_inequality_text(
      names, sr_poly_sub(ask->arena, sr_named_poly(names, of.high, of.reading), low));
}

static sr_cause off_by_one_cause(inquiry *ask) {
  /* A loop that overruns by one whatever its inputs gets no guard, and so no slow copy. */
  if (ask->is_slow) return (sr_cause){0};
  sr_poly nearly = sr_poly_offset(ideal_gap(ask, ask->wanted), 1);
  if (sr_goes_without_saying(nearly) || !holds(ask, nearly) ||
      holds(ask, sr_poly_offset(nearly, -1)))
    return (sr_cause){0};
  /* A check of i < n on each turn of a loop gives i <= n by itself, whatever n is. */
  if (ask->graph->loops.innermost[ask->block] != SR_NONE && !is_bound_tested(ask))
    return (sr_cause){0};
  sr_add_statement(&ask->known, order_text(ask, ask->wanted, 1));
  return (sr_cause){"off-by-one", "the known bound is off by one"};
}

/* An earlier load of the same address that some fact speaks of, or SR_NONE. */
static sr_id tested_twin(inquiry *ask, sr_id load) {
  LLVMValueRef pointer = LLVMGetOperand(sr_node_at(ask->graph, load)->value, 0);
  LLVMUseRef use = LLVMGetFirstUse(pointer);
  for (unsigned i = 0; use && i < SR_MAX_WRITER_SEARCH; i++, use = LLVMGetNextUse(use)) {
    sr_id other =
        LLVMIsALoadInst(LLVMGetUser(use)) ? sr_node_of(ask->graph, LLVMGetUser(use)) : SR_NONE;
    if (other < load && sr_mention_at(ask->analysis->essa, other, ask->point) != other)
      return other;
  }
  return SR_NONE;
}

/* Walks back from a load to what may write its place, not past `stop` nor out of `loop`. */
static LLVMValueRef find_writer(inquiry *ask, LLVMValueRef load, LLVMValueRef stop, sr_id loop) {
  const sr_graph *graph = ask->graph;
  sr_ids blocks = {0};
  LLVMValueRef at = load;
  for (uint32_t left = SR_MAX_WRITER_SEARCH, next = 0; left; left--) {
    if (at != stop && at != load && sr_llvm_writes_memory(at) &&
        sr_may_change(ask->host, at, (sr_read){LLVMGetOperand(load, 0), 0, load, true}))
      return at;
    if (at != stop && LLVMGetPreviousInstruction(at)) {
      at = LLVMGetPreviousInstruction(at);
      continue;
    }
    sr_span before = graph->cfg.predecessors[sr_block_of(graph, LLVMGetInstructionParent(at))];
    for (uint32_t i = 0; at != stop && i < before.count && blocks.count < SR_MAX_WRITER_SEARCH; i++)
      if (sr_ids_find(&blocks, before.at[i]) == SR_NONE &&
          (loop == SR_NONE || sr_loop_contains(&graph->loops, loop, before.at[i])))
        SR_PUSH(ask->arena, blocks, before.at[i]);
    if (next == blocks.count) break;
    at = LLVMGetLastInstruction(graph->blocks[blocks.at[next++]].ref);
  }
  return NULL;
}

static sr_cause change_at(inquiry *ask, sr_id load, LLVMValueRef writer) {
  if (!writer) return (sr_cause){0};
  LLVMMetadataRef at = sr_user_position(ask->arena, sr_position_of(writer));
  return (sr_cause){"memory", SR_JOIN(ask->arena, name_of_input(ask, load), " may change at ",
                                      at ? "the " : "a ", sr_is_call(writer) ? "call" : "store",
                                      at ? " at " : NULL,
                                      at ? sr_short_position_text(ask->arena, at) : NULL)};
}

/* The value was tested, but then loaded again. */
static sr_cause reload_cause(inquiry *ask) {
  for (uint32_t i = 0; i < ask->inputs.count; i++) {
    const sr_node *load = sr_node_at(ask->graph, ask->inputs.at[i]);
    sr_id twin = load->op == SR_LOAD ? tested_twin(ask, ask->inputs.at[i]) : SR_NONE;
    if (twin == SR_NONE || sr_ids_find(&ask->inputs, twin) != SR_NONE) continue;
    LLVMValueRef writer =
        find_writer(ask, load->value, sr_node_at(ask->graph, twin)->value, SR_NONE);
    if (!writer) continue;
    sr_cause cause = change_at(ask, ask->inputs.at[i], writer);
    SR_PUSH(ask->arena, ask->inputs, twin);
    return cause;
  }
  return (sr_cause){0};
}

/* The loop in which a load reads the same address each time round, or SR_NONE. */
static sr_id rereading_loop(const sr_graph *graph, const sr_node *load) {
  sr_id loop = graph->loops.innermost[load->block];
  sr_id address = sr_node_of(graph, LLVMGetOperand(load->value, 0));
  if (loop == SR_NONE || address == SR_NONE) return loop;
  return sr_loop_contains(&graph->loops, loop, sr_node_at(graph, address)->block) ? SR_NONE : loop;
}

static sr_cause input_cause(inquiry *ask) {
  sr_ids all = {0};
  sr_collect_inputs(ask->analysis, ask->need.node, true, &all);
  sr_ids bound = {0};
  if (ask->wanted.exists) sr_collect_inputs(ask->analysis, ask->wanted.high, true, &bound);
  /* From the most telling to the least. */
  enum { VARYING_LOAD, CHANGING_LOAD, CALL, LOAD, UNMODELLED, KINDS };
  sr_id found[KINDS];
  memset(found, 0xff, sizeof found);
  LLVMValueRef writer = NULL;
  for (uint32_t i = ask->inputs.count + all.count; i-- > 0;) {
    sr_id id = i < ask->inputs.count ? ask->inputs.at[i] : all.at[i - ask->inputs.count];
    const sr_node *node = sr_node_at(ask->graph, id);
    if (node->op == SR_CALL) found[CALL] = id;
    if (node->op == SR_OPAQUE && !node->is_pointer && !LLVMIsAFreezeInst(node->value) &&
        !LLVMIsAUndefValue(node->value))
      found[UNMODELLED] = id;
    if (node->op != SR_LOAD) continue;
    sr_id loop = rereading_loop(ask->graph, node);
    bool is_length = loop != SR_NONE && sr_ids_find(&bound, id) != SR_NONE;
    LLVMValueRef own = is_length ? find_writer(ask, node->value, NULL, loop) : NULL;
    if (own) writer = own;
    bool varies = loop == SR_NONE && ask->graph->loops.innermost[node->block] != SR_NONE;
    if (own) found[CHANGING_LOAD] = id;
    found[varies ? VARYING_LOAD : LOAD] = id;
  }
  unsigned kind = 0;
  while (kind < KINDS && found[kind] == SR_NONE) kind++;
  if (kind == KINDS) return (sr_cause){0};
  if (kind == CHANGING_LOAD) return change_at(ask, found[kind], writer);
  const char *name = name_of_input(ask, found[kind]);
  if (kind == CALL)
    return (sr_cause){"call", SR_JOIN(ask->arena, "depends on the result of a call (", name, ")")};
  if (kind == UNMODELLED)
    return (sr_cause){
        "unmodelled",
        SR_JOIN(ask->arena, "depends on an operation that is not modelled (", name, ")")};
  return (sr_cause){"data", SR_JOIN(ask->arena, "depends on loaded data (", name, ")")};
}

static sr_cause last_cause(inquiry *ask) {
  if (sr_is_overflow_test(sr_node_at(ask->graph, ask->need.node)->op))
    return (sr_cause){"wrap", "the operands may be large enough to wrap"};
  sr_statements arguments = {0};
  for (uint32_t i = 0; i < ask->inputs.count; i++)
    if (sr_node_at(ask->graph, ask->inputs.at[i])->op == SR_ARGUMENT)
      sr_add_statement(&arguments, name_of(ask, ask->inputs.at[i]));
  if (!arguments.count && ask->is_slow) return (sr_cause){"unproved", "only the guard implies it"};
  if (!arguments.count) return (sr_cause){"unproved", "nothing known implies it"};
  return (sr_cause){"argument", SR_JOIN(ask->arena, "depends on what the caller passes (",
                                        sr_statements_text(ask->arena, &arguments), ")")};
}

/* LLVM turns a loop's `i < n` into `i != n` where it knows `i <= n`. This turns it back. */
static order order_of_inequation(inquiry *ask) {
  const sr_node *test = sr_node_at(ask->graph, ask->need.node);
  if (test->op != (ask->need.truth ? SR_NE : SR_EQ) ||
      ask->graph->loops.innermost[ask->block] == SR_NONE)
    return (order){0};
  for (unsigned i = 0; i < 2; i++) {
    order strict = {test->operands[i], test->operands[!i], SR_UNSIGNED, true, true};
    sr_poly weak = sr_poly_offset(ideal_gap(ask, strict), 1);
    if (!sr_goes_without_saying(weak) && holds(ask, weak)) return strict;
  }
  return (order){0};
}

static const sr_cause out_of_budget = {"budget",
                                       "the step budget ran out; the option budget=N raises it"};

/* Why a check stayed that can be proved. */
static sr_cause missed_cause(const inquiry *ask) {
  if (ask->host && sr_llvm_is_cold_function(ask->host, ask->graph->function) &&
      !sr_has_promised_checks(ask->graph->function))
    return (sr_cause){"cold",
                      "it can be proved, but the profile shows that its function seldom runs"};
  return (sr_cause){"late", "it became provable only after the last pass that removes checks"};
}

/* Sets the need that does not follow. The cause has no text unless it is plain already. */
static sr_cause find_open_need(inquiry *ask, const sr_site *site) {
  for (uint32_t i = 0; i < site->needs.count; i++) {
    ask->need = site->needs.at[i];
    sr_goal goal = sr_condition_goal(ask->need.node, ask->need.truth, ask->point);
    goal.given = site->needs.at;
    goal.given_count = i;
    ask->analysis->out_of_budget = false;
    if (sr_prove(ask->analysis, &goal, SR_BY_INDUCTION, NULL)) continue;
    if (!ask->analysis->out_of_budget) return (sr_cause){0};
    return out_of_budget;
  }
  if (!site->needs.count) return (sr_cause){0};
  return missed_cause(ask);
}

static const char *needs_text(sr_analysis *analysis, const sr_site *site) {
  const sr_fact *edge = &analysis->graph->facts.at[site->failing_edge];
  if (!site->needs.count)
    return edge->origin == site->terminator ? sr_fact_text(analysis, edge, false) : "another case";
  const char *text = "";
  for (uint32_t i = 0; i < site->needs.count; i++) {
    const char *part =
        sr_condition_text(sr_names_of(analysis), site->needs.at[i].node, site->needs.at[i].truth);
    if (site->needs.count > 1 && strstr(part, " || "))
      part = SR_JOIN(&analysis->arena, "(", part, ")");
    text = SR_JOIN(&analysis->arena, text, i ? " && " : "", part);
  }
  return text;
}

/* Finds the cause, unless it is plain already, and what is known of the inputs. */
static sr_explanation diagnose(inquiry *ask, sr_explanation result) {
  static sr_cause (*const diagnoses[])(inquiry *) = {reload_cause,     wrap_cause,  sign_cause,
                                                     off_by_one_cause, input_cause, last_cause};
  for (size_t i = 0; !result.cause.text; i++) result.cause = diagnoses[i](ask);
  sr_add_known(ask->analysis, &ask->inputs, ask->block, ideal_gap(ask, ask->wanted), &ask->known);
  result.known = sr_statements_text(ask->arena, &ask->known);
  return result;
}

static sr_cause plain_call_cause(inquiry *ask, const sr_fortified *call) {
  ask->analysis->out_of_budget = false;
  if (!sr_prove_fit(ask->analysis, call, NULL))
    return ask->analysis->out_of_budget ? out_of_budget : (sr_cause){0};
  if (sr_may_call_plainly(call)) return missed_cause(ask);
  return (sr_cause){"call", SR_JOIN(ask->arena, "it fits, but the program has its own '",
                                    sr_plain_name_of(call->call), "'")};
}

static sr_explanation explain_call(inquiry *ask, const sr_fortified *call) {
  if (call->length == SR_NONE)
    return (sr_explanation){"the string to fit", "", {"data", "depends on the length of a string"}};
  sr_analysis *analysis = ask->analysis;
  ask->point = call->point;
  ask->need.node = call->length;
  ask->wanted = (order){call->length, call->size, SR_UNSIGNED, false, true};
  sr_explanation result = {sr_fit_text(analysis, call), "", plain_call_cause(ask, call)};
  int64_t steps = analysis->steps;
  analysis->steps = EXPLANATION_BUDGETS * analysis->query_budget;
  sr_collect_inputs(analysis, call->length, false, &ask->inputs);
  sr_collect_inputs(analysis, call->size, false, &ask->inputs);
  result = diagnose(ask, result);
  analysis->steps = steps;
  return result;
}

sr_explanation sr_explain(sr_analysis *analysis, sr_host *host, const sr_site *site) {
  const sr_graph *graph = analysis->graph;
  inquiry ask = {.analysis = analysis,
                 .host = host,
                 .graph = graph,
                 .arena = &analysis->arena,
                 .block = site->block,
                 .is_slow = site->is_slow,
                 .point = graph->blocks[site->block].exit_point};
  ask.need.node = sr_node_of(graph, LLVMGetOperand(site->terminator, 0));
  sr_names_start_sentence(sr_names_of(analysis));
  if (site->call) return explain_call(&ask, site->call);
  sr_explanation result = {
      needs_text(analysis, site), "", {"unmodelled", "its type is not modelled"}};
  if (ask.need.node == SR_NONE) return result;
  result.cause = find_open_need(&ask, site);
  /* Only the proof itself counts against the function's budget, as it does when removing. */
  int64_t steps = analysis->steps;
  analysis->steps = EXPLANATION_BUDGETS * analysis->query_budget;
  sr_collect_inputs(analysis, ask.need.node, false, &ask.inputs);
  ask.wanted = order_of(graph, ask.need);
  if (!ask.wanted.exists && site->needs.count == 1) {
    ask.wanted = order_of_inequation(&ask);
    if (ask.wanted.exists) result.needs = order_text(&ask, ask.wanted, 0);
  }
  result = diagnose(&ask, result);
  analysis->steps = steps;
  return result;
}
