/* Keep the largest set of claims that holds together, as induction.c does for loops.
 *
 * A *precondition* of a closed function must hold at each of its calls. A *postcondition* must hold
 * at each return, in one *context*: the function together with the assumptions, out of a fixed
 * list, that a call has been shown to meet. An *invariant* of two globals must hold at the start,
 * and after each run of stores to them.
 *
 * All claims are assumed at once. When one fails it is weakened or dropped, and each context that
 * assumed it is examined again from nothing. What is left is true by induction over the calls,
 * returns and stores of an execution, so recursion needs no rule of its own. */
#include "analysis/program/claims.h"

#include "analysis/program/guesses.h"
#include "analysis/program/objects.h"
#include "analysis/program/reaching.h"
#include "analysis/prover/prover.h"
#include "analysis/prover/relations.h"
#include "ir/readings.h"

typedef struct context context;
typedef SR_VECTOR(context *) contexts;

struct context {
  sr_unit *unit;
  sr_claims assumptions, results;
  context **callees; /* by the unit's `asked`: the context that each call was last shown to meet */
  contexts users;
  bool queued;
};

typedef struct {
  LLVMValueRef samples[2]; /* a load of each location */
  sr_claims claims;
  contexts users;
} invariant;

typedef struct {
  LLVMValueRef instruction; /* a call, or a store */
  invariant *kept;          /* by the store */
} obligation;

typedef struct sr_summary {
  sr_claims preconditions;
  uint32_t passed_on; /* so many of them have been guessed of the callers */
  sr_claims assumptions, results;
  bool has_preconditions, has_results; /* they have been guessed */
  SR_VECTOR(obligation) obligations;
  contexts contexts; /* the first has no assumptions, and answers for the obligations */
} summary;

typedef struct {
  sr_program *program;
  sr_arena *arena;
  contexts queue;
  SR_VECTOR(invariant *) invariants;
} verifier;

static void enqueue(verifier *verify, context *own) {
  if (!own->queued) SR_PUSH(verify->arena, verify->queue, own);
  own->queued = true;
}

static void enqueue_all(verifier *verify, const contexts *list) {
  for (uint32_t i = 0; i < list->count; i++) enqueue(verify, list->at[i]);
}

static void add_user(verifier *verify, contexts *users, context *user) {
  if (!users->count || SR_LAST(*users) != user) SR_PUSH(verify->arena, *users, user);
}

static sr_claims copy_claims(verifier *verify, const sr_claims *claims) {
  sr_claims copy = {0};
  for (uint32_t i = 0; i < claims->count; i++) SR_PUSH(verify->arena, copy, claims->at[i]);
  return copy;
}

static context *add_context(verifier *verify, sr_unit *unit, sr_claims assumptions) {
  context *own = SR_NEW(verify->arena, context, 1);
  *own = (context){unit, assumptions, copy_claims(verify, &unit->summary->results),
                   .callees = SR_NEW(verify->arena, context *, unit->asked.count)};
  SR_PUSH(verify->arena, unit->summary->contexts, own);
  enqueue(verify, own);
  return own;
}

/* In a hurry, a function's claims get two query budgets, and so many steps for each node. Recursion
 * has a function examined again and again, and most claims help no check. */
enum { HURRIED_BUDGETS = 2, HURRIED_STEPS_PER_NODE = 8 };

/* sr_finish_unit gives the steps back for the checks. */
static void ration_steps(sr_analysis *analysis) {
  analysis->steps = (int64_t)sr_min(analysis->steps, HURRIED_BUDGETS * analysis->query_budget +
                                                         (int64_t)HURRIED_STEPS_PER_NODE *
                                                             analysis->graph->nodes.count);
}

static summary *summary_of(verifier *verify, sr_unit *unit) {
  if (!unit->summary) {
    unit->summary = SR_NEW(verify->arena, summary, 1);
    add_context(verify, unit, (sr_claims){0});
    if (verify->program->is_hurried) ration_steps(sr_unit_analysis(verify->program, unit));
  }
  return unit->summary;
}

/* The values that a claim's slots stand for, in one function. */
typedef struct {
  sr_program *program;
  sr_unit *unit;
  enum { OWN_SLOTS, AT_CALL, OF_INVARIANT } kind;
  LLVMValueRef values[2]; /* what is returned; or the call; or the invariant's two */
  sr_ids nodes;           /* those that the last claim mentioned */
} binding;

static LLVMValueRef bound_value(const binding *bind, sr_id slot) {
  if (bind->kind == OF_INVARIANT) return bind->values[slot];
  if (bind->kind == AT_CALL) return sr_value_at_call(bind->program, bind->values[0], slot);
  const sr_unit *unit = bind->unit;
  unsigned count = LLVMCountParams(unit->function);
  if (slot <= count) return slot < count ? LLVMGetParam(unit->function, slot) : bind->values[0];
  return sr_node_at(unit->analysis->graph, unit->inputs.at[slot - count - 1])->value;
}

static sr_poly bound_symbol(void *state, sr_id symbol) {
  binding *bind = state;
  sr_analysis *analysis = bind->unit->analysis;
  LLVMValueRef value = bound_value(bind, sr_symbol_node(symbol));
  sr_reading reading = sr_symbol_reading(symbol);
  sr_int number;
  if (value && sr_is_number(value, &number))
    return sr_poly_constant(
        number < 0 ? sr_wrap(number, LLVMGetIntTypeWidth(LLVMTypeOf(value)), reading) : number);
  sr_id node = value ? sr_node_of(analysis->graph, value) : SR_NONE;
  if (node == SR_NONE) return sr_poly_unknown();
  if (sr_ids_find(&bind->nodes, node) == SR_NONE) SR_PUSH(&analysis->arena, bind->nodes, node);
  return sr_poly_symbol(&analysis->arena, sr_symbol(node, reading));
}

/* Returns whether the claim can be said of these values. */
static bool bind_claim(binding *bind, sr_claim *claim) {
  bind->nodes = (sr_ids){0};
  claim->poly = sr_poly_map(&bind->unit->analysis->arena, claim->poly, bound_symbol, bind);
  claim->unless = sr_poly_map(&bind->unit->analysis->arena, claim->unless, bound_symbol, bind);
  return sr_poly_is_known(claim->poly) && sr_poly_is_known(claim->unless);
}

/* Moves the node that is computed last to the front. Returns false if the others need not have been
 * computed by then. */
static bool put_last_first(const sr_graph *graph, sr_ids *nodes) {
  for (uint32_t i = 1; i < nodes->count; i++) {
    const sr_node *first = sr_node_at(graph, nodes->at[0]);
    const sr_node *other = sr_node_at(graph, nodes->at[i]);
    if (!LLVMIsAInstruction(other->value)) continue;
    if (!LLVMIsAInstruction(first->value) || sr_runs_before(graph, first->value, other->value)) {
      sr_id later = nodes->at[i];
      nodes->at[i] = nodes->at[0];
      nodes->at[0] = later;
    } else if (!sr_runs_before(graph, other->value, first->value)) {
      return false;
    }
  }
  return nodes->count;
}

static void assume(binding bind, const sr_claims *claims) {
  sr_analysis *analysis = bind.unit->analysis;
  for (uint32_t i = 0; i < claims->count; i++) {
    sr_claim claim = claims->at[i];
    if (!claim.holds || !bind_claim(&bind, &claim)) continue;
    if (bind.kind == AT_CALL) {
      bind.nodes.at[0] = sr_node_of(analysis->graph, bind.values[0]);
      bind.nodes.count = 1;
    }
    if (!put_last_first(analysis->graph, &bind.nodes)) continue;
    bool is_late = sr_node_at(analysis->graph, bind.nodes.at[0])->op != SR_ARGUMENT;
    sr_relation_add(analysis, (sr_relation){claim.poly, bind.nodes, SR_NONE, .holds = true,
                                            .starts_late = is_late, .unless = claim.unless});
  }
}

/* Induction speaks only of phis that feed a comparison, and the claim is one. */
static void note_readings(sr_analysis *analysis, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    if (sr_add_reading(analysis->graph, sr_symbol_node(symbol), sr_symbol_reading(symbol)))
      analysis->induction = NULL;
  }
}

/* A postcondition is waived only if the result is poison; other claims, if any of their values is.
 */
static bool shows(binding bind, sr_claim claim, sr_id point) {
  bool has_escape = claim.unless.count;
  if (!bind_claim(&bind, &claim)) return false;
  if (has_escape && !claim.unless.count && claim.unless.constant >= 0) return true;
  if (!claim.poly.count && !claim.unless.count) return claim.poly.constant >= 0;
  sr_poly stays = sr_poly_offset(sr_poly_scale(&bind.unit->analysis->arena, -1, claim.unless), -1);
  sr_goal goal = {.kind = SR_GOAL_POLY,
                  .poly = claim.poly,
                  .point = point,
                  .defined = {bind.nodes.at, bind.nodes.count},
                  .assumed = &stays,
                  .assumed_count = claim.unless.count ? 1 : 0};
  sr_id result = bind.values[0] ? sr_node_of(bind.unit->analysis->graph, bind.values[0]) : SR_NONE;
  if (bind.kind == OWN_SLOTS) goal.defined = (sr_span){&result, result == SR_NONE ? 0 : 1};
  note_readings(bind.unit->analysis, claim.poly);
  return sr_prove(bind.unit->analysis, &goal, SR_BY_INDUCTION, NULL);
}

static void weaken(sr_claim *claim) {
  claim->holds = claim->slack > 0;
  if (!claim->holds) return;
  claim->poly.constant++;
  claim->slack--;
}

/* Weakens each claim until it is shown. Returns whether any changed. */
static bool enforce(binding bind, sr_claims *claims, sr_id point) {
  bool changed = false;
  for (uint32_t i = 0; point != SR_NONE && i < claims->count; i++) {
    sr_claim *claim = &claims->at[i];
    if (!claim->holds) continue;
    /* Most guesses fail outright, so try the weakest form first. */
    sr_claim weakest = *claim;
    weakest.poly.constant += weakest.slack;
    bool possible = shows(bind, weakest, point);
    changed |= !possible;
    claim->holds = possible;
    for (; possible && claim->slack && !shows(bind, *claim, point); changed = true) weaken(claim);
  }
  return changed;
}

static binding at_call(const verifier *verify, sr_unit *caller, LLVMValueRef call) {
  return (binding){verify->program, caller, AT_CALL, .values = {call}};
}

static bool same_assumptions(const sr_claims *a, const sr_claims *b) {
  for (uint32_t i = 0; i < a->count || i < b->count; i++) {
    bool holds = i < a->count && a->at[i].holds;
    if (holds != (i < b->count && b->at[i].holds) ||
        (holds && a->at[i].poly.constant != b->at[i].poly.constant))
      return false;
  }
  return true;
}

/* Contexts of one function, each of which is examined apart. Further calls share the one that
 * assumes nothing. */
enum { MAX_CONTEXTS = 6 };

/* The context that a call meets, or null if nothing can be said of its result. */
static context *choose_context(verifier *verify, sr_unit *caller, const sr_node *call) {
  LLVMValueRef callee = sr_callee_of(call->value);
  sr_unit *unit = callee && call->width > 1 ? sr_unit_of(verify->program, callee) : NULL;
  if (!unit || !unit->asked.count) return NULL;
  summary *known = summary_of(verify, unit);
  context *plain = known->contexts.at[0];
  if (!known->has_results) {
    known->has_results = true;
    sr_guess_results(verify->program, unit, sr_usual_reading(call), &known->assumptions,
                     &known->results);
    plain->results = copy_claims(verify, &known->results);
    enqueue(verify, plain);
  }
  if (!known->results.count) return NULL;
  sr_claims assumptions = copy_claims(verify, &known->assumptions);
  enforce(at_call(verify, caller, call->value), &assumptions, call->point);
  for (uint32_t i = 0; i < known->contexts.count; i++)
    if (same_assumptions(&assumptions, &known->contexts.at[i]->assumptions))
      return known->contexts.at[i];
  return known->contexts.count < MAX_CONTEXTS ? add_context(verify, unit, assumptions) : plain;
}

/* An invariant has two slots, one for each location. */
static unsigned other_slot(unsigned slot) { return 1 - slot; }

/* At a load of one location, the invariant relates it to what the other is known to hold. */
static void assume_invariants(verifier *verify, context *own, LLVMValueRef load) {
  for (uint32_t i = 0; i < verify->invariants.count; i++) {
    invariant *kept = verify->invariants.at[i];
    for (unsigned slot = 0; slot < 2; slot++) {
      if (!sr_is_same_location(verify->program, kept->samples[slot], load)) continue;
      binding bind = {verify->program, own->unit, .kind = OF_INVARIANT};
      bind.values[slot] = load;
      bind.values[other_slot(slot)] =
          sr_available_value(verify->program, kept->samples[other_slot(slot)], load);
      assume(bind, &kept->claims);
      add_user(verify, &kept->users, own);
    }
  }
}

/* Gives the unit's analysis the relations of one context and no others. */
static void install(verifier *verify, context *own, bool choose) {
  sr_unit *unit = own->unit;
  sr_analysis *analysis = sr_unit_analysis(verify->program, unit);
  analysis->relations = NULL;
  analysis->induction = NULL;
  sr_spend(analysis, analysis->graph->nodes.count);
  binding entry = {verify->program, unit, .kind = OWN_SLOTS};
  assume(entry, &unit->summary->preconditions);
  assume(entry, &own->assumptions);
  for (uint32_t i = 0; i < unit->asked.count; i++) {
    const sr_node *node = sr_node_at(analysis->graph, unit->asked.at[i]);
    if (node->op == SR_LOAD) assume_invariants(verify, own, node->value);
    if (node->op != SR_CALL) continue;
    if (choose) own->callees[i] = choose_context(verify, unit, node);
    if (!own->callees[i]) continue;
    add_user(verify, &own->callees[i]->users, own);
    assume(at_call(verify, unit, node->value), &own->callees[i]->results);
    /* Loops that were tried without this may do better now. */
    analysis->induction = NULL;
  }
}

/* Whether the invariant may be seen, or the run be left, at this instruction. */
static bool ends_run(const verifier *verify, const invariant *kept, LLVMValueRef at) {
  if (LLVMIsATerminatorInst(at) || sr_llvm_is_ordered(at)) return true;
  if (sr_is_call(at)) return sr_llvm_intrinsic_op(at) == SR_CALL;
  return LLVMIsALoadInst(at) && (sr_is_same_location(verify->program, kept->samples[0], at) ||
                                 sr_is_same_location(verify->program, kept->samples[1], at));
}

/* Whether another store to either location lies in the same run, going one way. */
static bool run_goes_on(const verifier *verify, const invariant *kept, LLVMValueRef store,
                        LLVMValueRef (*step)(LLVMValueRef)) {
  LLVMValueRef at = step(store);
  for (; at && !ends_run(verify, kept, at); at = step(at))
    if (sr_is_same_location(verify->program, kept->samples[0], at) ||
        sr_is_same_location(verify->program, kept->samples[1], at))
      return true;
  return false;
}

typedef struct {
  sr_arena *arena;
  sr_id slot;
  unsigned width;
  sr_poly poly;
} worst_case;

/* Puts the least helpful value of its type in place of one slot of a linear polynomial. */
static sr_poly worst_value(void *state, sr_id symbol) {
  const worst_case *worst = state;
  if (sr_symbol_node(symbol) != worst->slot) return sr_poly_symbol(worst->arena, symbol);
  bool rises = sr_poly_cofactor(worst->arena, worst->poly, symbol).constant > 0;
  return sr_poly_constant(
      (rises ? sr_type_min : sr_type_max)(worst->width, sr_symbol_reading(symbol)));
}

/* Operations between a loaded value and the store of its update. An increment has few. */
enum { MAX_USE_DEPTH = 3 };

/* Whether a value cannot be poison unless a stored one is. */
static bool is_defined_with(const sr_analysis *analysis, sr_id id, sr_source stored) {
  sr_id user = sr_node_of(analysis->graph, stored.value);
  for (unsigned depth = 0; user != SR_NONE && depth < MAX_USE_DEPTH; depth++) {
    const sr_node *node = sr_node_at(analysis->graph, user);
    if (node->op == SR_PHI || !node->operand_count) break;
    for (uint32_t i = 0; i < (node->op == SR_SELECT ? 1 : node->operand_count); i++)
      if (node->operands[i] == id) return true;
    user = node->operands[0];
  }
  return sr_is_defined_at(analysis->essa, id, stored.point);
}

/* One location is stored and the other is unknown. The claim must hold whatever that is, or the
 * store must move the right way from a value for which it held. */
static bool survives_store(verifier *verify, const invariant *kept, sr_claim claim,
                           LLVMValueRef store, sr_source stored) {
  sr_analysis *analysis = stored.unit->analysis;
  unsigned slot = sr_is_same_location(verify->program, kept->samples[1], store) ? 1 : 0;
  LLVMTypeRef type = LLVMTypeOf(kept->samples[other_slot(slot)]);
  unsigned width = LLVMGetTypeKind(type) == LLVMIntegerTypeKind ? LLVMGetIntTypeWidth(type)
                                                                : analysis->graph->address_width;
  if (!sr_poly_is_linear(claim.poly) || claim.poly.count != 2) return false;
  binding bind = {verify->program, stored.unit, .kind = OF_INVARIANT};
  bind.values[slot] = stored.value;
  sr_poly poly = claim.poly;
  claim.poly = sr_poly_map(verify->arena, poly, worst_value,
                           &(worst_case){verify->arena, other_slot(slot), width, poly});
  if (shows(bind, claim, stored.point)) return true;
  LLVMValueRef before = sr_available_value(verify->program, kept->samples[slot], store);
  bind.values[other_slot(slot)] = before;
  sr_id old = before ? sr_node_of(analysis->graph, before) : SR_NONE;
  if (old == SR_NONE || !is_defined_with(analysis, old, stored) ||
      run_goes_on(verify, kept, store, LLVMGetPreviousInstruction))
    return false;
  sr_term term = poly.terms[slot];
  sr_reading reading = sr_symbol_reading(term.monomial.factors[0]);
  sr_poly change =
      sr_poly_sub(verify->arena, sr_poly_symbol(verify->arena, sr_symbol(slot, reading)),
                  sr_poly_symbol(verify->arena, sr_symbol(other_slot(slot), reading)));
  claim.poly = sr_poly_scale(verify->arena, term.coefficient, change);
  return shows(bind, claim, stored.point);
}

static bool enforce_invariant(verifier *verify, invariant *kept, LLVMValueRef store) {
  sr_source stored = sr_source_of(verify->program, store, 0);
  if (stored.point == SR_NONE || run_goes_on(verify, kept, store, LLVMGetNextInstruction))
    return false;
  binding bind = {verify->program, stored.unit, .kind = OF_INVARIANT};
  for (unsigned slot = 0; slot < 2; slot++)
    bind.values[slot] =
        sr_available_value(verify->program, kept->samples[slot], LLVMGetNextInstruction(store));
  if (bind.values[0] && bind.values[1]) return enforce(bind, &kept->claims, stored.point);
  bool changed = false;
  for (uint32_t i = 0; i < kept->claims.count; i++)
    for (sr_claim *claim = &kept->claims.at[i];
         claim->holds && !survives_store(verify, kept, *claim, store, stored); changed = true)
      weaken(claim);
  return changed;
}

static void examine(verifier *verify, context *own) {
  sr_program *program = verify->program;
  const summary *known = own->unit->summary;
  install(verify, own, /*choose=*/true);
  sr_sources returns = {0};
  if (own->results.count) sr_add_returns(program, own->unit, &returns);
  for (uint32_t i = 0; i < returns.count; i++) {
    binding bind = {program, own->unit, OWN_SLOTS, .values = {returns.at[i].value}};
    if (enforce(bind, &own->results, returns.at[i].point)) enqueue_all(verify, &own->users);
  }
  for (uint32_t i = 0; own == known->contexts.at[0] && i < known->obligations.count; i++) {
    obligation next = known->obligations.at[i];
    if (next.kept) {
      if (enforce_invariant(verify, next.kept, next.instruction))
        enqueue_all(verify, &next.kept->users);
      continue;
    }
    summary *callee = sr_unit_of(program, sr_callee_of(next.instruction))->summary;
    if (enforce(at_call(verify, own->unit, next.instruction), &callee->preconditions,
                sr_source_of(program, next.instruction, 0).point))
      enqueue_all(verify, &callee->contexts);
  }
}

static sr_unit *add_obligation(verifier *verify, obligation next) {
  sr_unit *unit = sr_unit_of(verify->program, sr_function_of(next.instruction));
  summary *known = summary_of(verify, unit);
  SR_PUSH(verify->arena, known->obligations, next);
  return unit;
}

static void guess_own_preconditions(verifier *verify, sr_unit *unit) {
  summary *known = summary_of(verify, unit);
  if (unit->closed && !known->has_preconditions)
    sr_guess_from_checks(verify->program, unit, &known->preconditions);
  known->has_preconditions = true;
}

static void guess_preconditions(verifier *verify, sr_unit *const *roots, uint32_t count) {
  sr_program *program = verify->program;
  SR_VECTOR(sr_unit *) pending = {0};
  for (uint32_t i = 0; i < count; i++) {
    guess_own_preconditions(verify, roots[i]);
    SR_PUSH(verify->arena, pending, roots[i]);
  }
  for (uint32_t next = 0; next < pending.count; next++) {
    sr_unit *unit = pending.at[next];
    uint32_t first = unit->summary->passed_on;
    uint32_t end = unit->summary->passed_on = unit->summary->preconditions.count;
    for (uint32_t i = 0; first < end && i < unit->calls.count; i++) {
      LLVMValueRef call = unit->calls.at[i];
      sr_unit *caller = sr_unit_of(program, sr_function_of(call));
      if (!first) add_obligation(verify, (obligation){.instruction = call});
      if (!caller->closed || caller == unit) continue;
      guess_own_preconditions(verify, caller);
      for (uint32_t j = first; j < end; j++)
        sr_guess_from_call(program, call, &unit->summary->preconditions.at[j],
                           &caller->summary->preconditions);
      SR_PUSH(verify->arena, pending, caller);
    }
  }
}

/* A thread_local is another variable in each thread, as a global of another address space may be.
 * A store reaches one of the copies, so it cannot keep a relation for them all. */
static bool is_one_variable(LLVMValueRef global) {
  return !LLVMIsThreadLocal(global) && !LLVMGetPointerAddressSpace(LLVMTypeOf(global));
}

/* Lists the writes of what a load reads, if that is a fixed part of a tracked global and only whole
 * stores write it. Returns its initial value then, else null. */
static LLVMValueRef find_stores(verifier *verify, LLVMValueRef load, sr_values *stores) {
  sr_program *program = verify->program;
  int64_t offset;
  LLVMValueRef global = sr_llvm_strip_offset(program->module, sr_address_of(load), &offset);
  if (!LLVMIsAConstant(sr_address_of(load)) || !LLVMIsAGlobalVariable(global)) return NULL;
  if (!is_one_variable(global)) return NULL;
  sr_object *object = sr_object_of(program, global);
  if (!object->tracked || sr_llvm_is_ordered(load)) return NULL;
  sr_locate_writes(program, object);
  int64_t size = sr_llvm_store_size(program->module, LLVMTypeOf(load));
  for (uint32_t i = 0; i < object->writes.count; i++) {
    const sr_write *write = &object->writes.at[i];
    if (!sr_may_overlap(write, sr_offset_exactly(offset), size)) continue;
    if (!sr_is_same_location(program, load, write->instruction)) return NULL;
    SR_PUSH(verify->arena, *stores, write->instruction);
  }
  return sr_llvm_read_constant(program->module, LLVMGetInitializer(global), LLVMTypeOf(load),
                               offset);
}

static bool is_known_pair(const verifier *verify, const invariant *fresh) {
  for (uint32_t i = 0; i < verify->invariants.count; i++) {
    const invariant *old = verify->invariants.at[i];
    for (unsigned slot = 0; slot < 2; slot++)
      if (sr_is_same_location(verify->program, old->samples[slot], fresh->samples[0]) &&
          sr_is_same_location(verify->program, old->samples[other_slot(slot)], fresh->samples[1]) &&
          old->claims.count >= fresh->claims.count &&
          sr_symbol_reading(old->claims.at[0].poly.terms[0].monomial.factors[0]) ==
              sr_symbol_reading(fresh->claims.at[0].poly.terms[0].monomial.factors[0]))
        return true;
  }
  return sr_is_same_location(verify->program, fresh->samples[0], fresh->samples[1]);
}

static void guess_invariant(verifier *verify, sr_unit *unit, sr_id test) {
  invariant fresh = {0};
  sr_guess_from_loads(verify->program, unit, test, fresh.samples, &fresh.claims);
  if (!fresh.claims.count || is_known_pair(verify, &fresh)) return;
  sr_values stores = {0};
  binding start = {verify->program, unit, .kind = OF_INVARIANT};
  sr_int number;
  for (unsigned slot = 0; slot < 2; slot++) {
    start.values[slot] = find_stores(verify, fresh.samples[slot], &stores);
    if (!start.values[slot] || !sr_is_number(start.values[slot], &number)) return;
  }
  enforce(start, &fresh.claims, SR_ENTRY_POINT);
  invariant *kept = SR_NEW(verify->arena, invariant, 1);
  *kept = fresh;
  SR_PUSH(verify->arena, verify->invariants, kept);
  for (uint32_t i = 0; i < stores.count; i++)
    add_obligation(verify, (obligation){stores.at[i], kept});
}

static bool asks_about_globals(const sr_unit *unit) {
  for (uint32_t i = 0; i < unit->asked.count; i++) {
    const sr_node *node = sr_node_at(unit->analysis->graph, unit->asked.at[i]);
    if (node->op == SR_LOAD && LLVMIsAConstant(sr_address_of(node->value))) return true;
  }
  return false;
}

static bool asks_about_results(const sr_unit *unit) {
  for (uint32_t i = 0; i < unit->asked.count; i++) {
    const sr_node *node = sr_node_at(unit->analysis->graph, unit->asked.at[i]);
    if (node->op == SR_CALL && sr_callee_of(node->value)) return true;
  }
  return false;
}

static bool calls_local_function(LLVMValueRef function) {
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
      if (sr_callee_of(at) && sr_is_local(sr_callee_of(at))) return true;
  return false;
}

bool sr_may_relate(const sr_unit *unit) {
  return unit->closed || asks_about_globals(unit) || asks_about_results(unit) ||
         calls_local_function(unit->function);
}

/* Pairs of globals that are related. Each load of a global is compared with each pair. */
enum { MAX_INVARIANTS = 256 };

void sr_relate(sr_program *program, sr_unit *const *roots, uint32_t count) {
  if (!sr_crosses_calls(program)) return;
  verifier verify = {.program = program, .arena = &program->arena};
  guess_preconditions(&verify, roots, count);
  for (uint32_t i = 0; i < count; i++) {
    uint32_t nodes = asks_about_globals(roots[i]) ? roots[i]->analysis->graph->nodes.count : 0;
    for (sr_id id = 0; id < nodes && verify.invariants.count < MAX_INVARIANTS; id++)
      guess_invariant(&verify, roots[i], id);
  }
  while (verify.queue.count) {
    context *next = SR_POP(verify.queue);
    next->queued = false;
    examine(&verify, next);
  }
  for (uint32_t i = 0; i < count; i++)
    install(&verify, roots[i]->summary->contexts.at[0], /*choose=*/false);
}
