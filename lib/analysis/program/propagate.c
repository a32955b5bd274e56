/* An argument, a load or a call is an *import*: its range is the join of its sources, which are the
 * values passed, stored or returned. The equations of all functions and these joins form one graph.
 * It is discovered from the question backward, and solved a strongly connected component at a time,
 * so a function is met once however many paths of calls lead to it.
 *
 * A cycle, through recursion or through memory, starts from empty ranges, widens in steps until
 * nothing changes, and is narrowed from that fixed point. Until then the declared ranges are
 * guesses, so nothing that is kept may be computed from them. */
#include "analysis/program/propagate.h"

#include "analysis/program/contents.h"
#include "analysis/program/reaching.h"
#include "analysis/prover/prover.h"
#include "analysis/prover/relations.h"
#include "analysis/ranges/ranges.h"
#include "analysis/undef.h"
#include "flow/components.h"
#include "ir/branches.h"
#include "ir/checks.h"

typedef struct {
  sr_unit *unit;
  sr_id node;
  sr_sources sources;
  sr_interval constants; /* joined with the sources */
  sr_interval given;     /* what the IR declares, or everything */
  sr_interval range;     /* what the node declares now */
  bool reads_table;      /* it is a load of constants, which depend on its address's range */
  unsigned changes;
} import;

typedef struct {
  sr_unit *unit;
  sr_id version;
  import *import;
  sr_ids successors;
} vertex;

typedef struct sr_propagation {
  sr_program *program;
  sr_components components;
  SR_VECTOR(vertex) vertices;
} solver;

static sr_id vertex_of(solver *solve, sr_unit *unit, sr_id version) {
  sr_arena *arena = &solve->program->arena;
  while (unit->vertices.count <= version) SR_PUSH(arena, unit->vertices, SR_NONE);
  if (unit->vertices.at[version] == SR_NONE) {
    unit->vertices.at[version] = solve->vertices.count;
    SR_PUSH(arena, solve->vertices, (vertex){.unit = unit, .version = version});
  }
  return unit->vertices.at[version];
}

/* SR_NONE if the source has no node. */
static sr_id version_of(const sr_source *source) {
  sr_analysis *analysis = source->unit->analysis;
  sr_id node = sr_node_of(analysis->graph, source->value);
  if (node == SR_NONE || source->point == SR_NONE) return SR_NONE;
  return sr_version_at(analysis->essa, node, source->point);
}

static bool find_arguments(sr_program *program, import *own, LLVMValueRef parameter) {
  const sr_unit *unit = own->unit;
  if (!unit->closed || sr_llvm_is_by_value(parameter)) return false;
  unsigned index = sr_parameter_index(parameter);
  for (uint32_t i = 0; i < unit->calls.count; i++) {
    sr_source source = sr_source_of(program, unit->calls.at[i], index);
    SR_PUSH(&program->arena, own->sources, source);
  }
  return true;
}

static bool find_results(sr_program *program, import *own, LLVMValueRef call) {
  sr_values targets = {0};
  if (!sr_crosses_calls(program) || !sr_find_targets(&program->arena, call, &targets)) return false;
  for (uint32_t i = 0; i < targets.count; i++) {
    sr_unit *target = sr_unit_of(program, targets.at[i]);
    if (own->sources.count + target->returns.count > SR_MAX_SOURCES) return false;
    sr_add_returns(program, target, &own->sources);
  }
  return true;
}

static bool make_copy(import *own, LLVMValueRef value) {
  sr_analysis *analysis = own->unit->analysis;
  sr_id original = value ? sr_node_of(analysis->graph, value) : SR_NONE;
  if (original >= own->node || LLVMIsAConstant(value)) return false;
  sr_node *node = &analysis->graph->nodes.at[own->node];
  node->op = SR_COPY;
  node->operands = SR_NEW(&analysis->arena, sr_id, 1);
  node->operands[0] = original;
  node->operand_count = 1;
  sr_essa_refresh(analysis->essa);
  analysis->graph->nodes.at[original].readings |= node->readings;
  own->unit->stale |= sr_range_is_computed(analysis, own->node);
  SR_PUSH(&analysis->arena, own->unit->narrowed, own->node);
  return true;
}

/* Loads of what the caller left in memory that preconditions may speak of. Each costs a search at
 * every call. */
enum { MAX_INPUT_LOADS = 8 };

static bool find_stored(sr_program *program, import *own, LLVMValueRef load) {
  if (sr_llvm_is_ordered(load)) return false;
  sr_places places = {0};
  bool is_tracked = sr_find_places(program, &program->arena, load, /*use_ranges=*/false, &places);
  own->reads_table = is_tracked;
  for (uint32_t i = 0; i < places.count; i++)
    own->reads_table &= LLVMIsAGlobalVariable(places.at[i].object) &&
                        !sr_object_of(program, places.at[i].object)->writes.count;
  sr_origin origin = sr_find_origin(program, load);
  if (make_copy(own, origin.value)) return false;
  sr_unit *unit = own->unit;
  if (unit->closed && !own->reads_table && unit->inputs.count < MAX_INPUT_LOADS && origin.is_input)
    SR_PUSH(&program->arena, unit->inputs, own->node);
  if (own->reads_table) return true;
  if (origin.may_be_reached && sr_find_reaching(program, load, &own->sources)) return true;
  own->sources.count = 0;
  return is_tracked && sr_find_contents(program, load, &own->sources, &own->constants);
}

/* Poison comes only from an operand, or from a promise of no wrap that the ranges do not bear out.
 */
static bool cannot_be_poison(sr_analysis *analysis, sr_id id, sr_id point, unsigned depth) {
  if (sr_is_defined_at(analysis->essa, id, point)) return true;
  const sr_node *node = sr_node_at(analysis->graph, id);
  bool is_sum = sr_is_add_sub_mul(node->op) && !(node->flags & SR_NUSW);
  if (!depth || node->op == SR_PHI || (node->may_poison && !is_sum)) return false;
  for (uint32_t i = 0; i < node->operand_count; i++)
    if (!cannot_be_poison(analysis, node->operands[i], point, depth - 1)) return false;
  for (unsigned r = SR_UNSIGNED; is_sum && r <= SR_SIGNED; r++) {
    sr_goal goal = {.kind = SR_GOAL_FITS, .point = point, .operation = id, .reading = r};
    if (node->flags & sr_no_wrap_flag(r) && !sr_prove(analysis, &goal, SR_BY_RANGES, NULL))
      return false;
  }
  return true;
}

/* Operations below a stored value that are shown not to be poison. Shared ones are met again. */
enum { MAX_POISON_DEPTH = 6 };

/* A frozen load has the load's range if no poison is ever stored there. */
static bool find_frozen(sr_program *program, import *own, LLVMValueRef freeze) {
  LLVMValueRef load = LLVMGetOperand(freeze, 0);
  if (!LLVMIsALoadInst(load) || sr_llvm_is_ordered(load) || sr_llvm_load_adds_poison(load) ||
      !sr_find_contents(program, load, &own->sources, &own->constants))
    return false;
  for (uint32_t i = 0; i < own->sources.count; i++) {
    const sr_source *source = &own->sources.at[i];
    sr_analysis *analysis = sr_unit_analysis(program, source->unit);
    sr_id node = sr_node_of(analysis->graph, source->value);
    if (source->point != SR_NONE &&
        (node == SR_NONE || !cannot_be_poison(analysis, node, source->point, MAX_POISON_DEPTH)))
      return false;
  }
  return true;
}

/* Null if nothing is known of where the node's value comes from. */
static import *find_import(sr_program *program, sr_unit *unit, sr_id id) {
  const sr_node *node = sr_node_at(unit->analysis->graph, id);
  bool is_freeze = node->op == SR_OPAQUE && node->value && LLVMIsAFreezeInst(node->value);
  if (node->is_float || node->in_pair ||
      (node->op != SR_ARGUMENT && node->op != SR_LOAD && node->op != SR_CALL && !is_freeze))
    return NULL;
  SR_PUSH(&program->arena, unit->asked, id);
import own = {.unit = unit, .node = id, .constants = sr_interval_empty(node->width) };
  own.range = own.given = sr_range_full(node).integer;
  bool found = node->op == SR_ARGUMENT ? find_arguments(program, &own, node->value)
               : node->op == SR_CALL   ? find_results(program, &own, node->value)
               : is_freeze             ? find_frozen(program, &own, node->value)
                                       : find_stored(program, &own, node->value);
  if (!found) return NULL;
  import *kept = SR_NEW(&program->arena, import, 1);
  *kept = own;
  return kept;
}

static void depend(solver *solve, sr_ids *successors, sr_unit *unit, sr_id version) {
  if (version == SR_NONE) return;
  sr_id id = vertex_of(solve, unit, version);
  SR_PUSH(&solve->program->arena, *successors, id);
}

/* GEPs between a table and a load of it. There is about one for each dimension. */
enum { MAX_GEP_CHAIN = 16 };

/* A table's indices: the operands of the GEPs that lead to the load. */
static void depend_on_indices(solver *solve, sr_ids *successors, LLVMValueRef load) {
  sr_source index = sr_source_of(solve->program, load, 0);
  LLVMValueRef gep = index.value;
  for (unsigned depth = 0; depth < MAX_GEP_CHAIN && LLVMIsAGetElementPtrInst(gep); depth++) {
    for (int i = 1; i < LLVMGetNumOperands(gep); i++) {
      index.value = LLVMGetOperand(gep, i);
      depend(solve, successors, index.unit, version_of(&index));
    }
    gep = LLVMGetOperand(gep, 0);
  }
}

static sr_span discover(void *context, sr_id id) {
  solver *solve = context;
  vertex own = solve->vertices.at[id];
  sr_analysis *analysis = own.unit->analysis;
  if (!sr_spend(analysis, 1)) return (sr_span){0};
  if (own.version < analysis->graph->nodes.count)
    own.import = find_import(solve->program, own.unit, own.version);
  sr_span inputs = sr_transfer_inputs(analysis, &analysis->arena, own.version);
  for (uint32_t i = 0; i < inputs.count; i++)
    depend(solve, &own.successors, own.unit, inputs.at[i]);
  for (uint32_t i = 0; own.import && i < own.import->sources.count; i++) {
    const sr_source *source = &own.import->sources.at[i];
    depend(solve, &own.successors, source->unit, version_of(source));
  }
  if (own.import && own.import->reads_table)
    depend_on_indices(solve, &own.successors, sr_node_at(analysis->graph, own.version)->value);
  solve->vertices.at[id] = own;
  return (sr_span){own.successors.at, own.successors.count};
}

static sr_interval range_of_source(sr_program *program, const sr_source *source, unsigned width) {
  sr_int number;
  if (source->point == SR_NONE) return sr_interval_empty(width);
  if (sr_is_number(source->value, &number)) return sr_interval_constant(width, number);
  sr_id version = version_of(source);
  if (version == SR_NONE) return sr_interval_full(width);
  return sr_range_of(sr_unit_analysis(program, source->unit), version)->integer;
}

/* A freeze may choose any value that a use could see. */
static bool has_coherent_sources(const import *own) {
  for (uint32_t i = 0; i < own->sources.count; i++) {
    const sr_source *source = &own->sources.at[i];
    sr_analysis *analysis = source->unit->analysis;
    if (source->point != SR_NONE &&
        !sr_is_coherent(analysis, sr_node_of(analysis->graph, source->value)))
      return false;
  }
  return true;
}

static sr_interval evaluate(sr_program *program, const import *own) {
  sr_interval range = own->constants;
  LLVMValueRef value = sr_node_at(own->unit->analysis->graph, own->node)->value;
  if (LLVMIsAFreezeInst(value) && !has_coherent_sources(own)) return own->given;
  if (own->reads_table && !sr_find_contents(program, value, &(sr_sources){0}, &range))
    return own->given;
  for (uint32_t i = 0; i < own->sources.count && !sr_interval_includes(&range, &own->given); i++) {
    sr_interval next = range_of_source(program, &own->sources.at[i], range.width);
    range = sr_interval_join(&range, &next);
  }
  return sr_interval_meet(&range, &own->given);
}

/* Returns whether that was a change. */
static bool declare(import *own, sr_interval range) {
  if (sr_interval_includes(&range, &own->range) && sr_interval_includes(&own->range, &range))
    return false;
  sr_analysis *analysis = own->unit->analysis;
  own->range = range;
  sr_node *node = &analysis->graph->nodes.at[own->node];
  node->declared = &own->range;
  bool is_imported = !own->reads_table && !sr_interval_includes(&range, &own->given);
  if (node->is_imported != is_imported) sr_forget_coherence(analysis);
  node->is_imported = is_imported;
  own->unit->stale |= sr_range_is_computed(analysis, own->node);
  return true;
}

typedef struct {
  SR_VECTOR(import *) imports;
  sr_int steps[SR_MAX_STEPS];
  unsigned step_count;
} component;

/* The constants that the cycle's values are tested against, and their neighbours. */
static void add_steps(const solver *solve, const vertex *member, component *cycle) {
  const sr_essa *essa = member->unit->analysis->essa;
  const sr_sigma *sigma = sr_sigma_of(essa, member->version);
  const sr_node *user =
      sr_node_at(essa->graph, sr_version_node(essa, sigma && sigma->kind == SR_SIGMA_BACKWARD
                                                        ? sigma->user
                                                        : member->version));
  if (!sr_is_comparison(user->op) && user->op != SR_SELECT) return;
  for (uint32_t i = 0; i < member->successors.count; i++) {
    sr_id input = sr_version_node(essa, solve->vertices.at[member->successors.at[i]].version);
    const sr_node *bound = sr_node_at(essa->graph, input);
    if (bound->op != SR_CONSTANT || bound->is_float) continue;
    for (int offset = -1; offset <= 1 && cycle->step_count < SR_MAX_STEPS; offset++) {
      unsigned at = 0;
      while (at < cycle->step_count && cycle->steps[at] != bound->constant.integer + offset) at++;
      cycle->steps[at] = bound->constant.integer + offset;
      if (at == cycle->step_count) cycle->step_count++;
    }
  }
}

/* A range on a cycle through calls or memory grows exactly so often before it is widened: enough
 * for a variable that is only ever given a few constants. */
enum { EXACT_JOINS = 2 };

static bool widen_all(sr_program *program, const component *cycle) {
  bool changed = false;
  for (uint32_t i = 0; i < cycle->imports.count; i++) {
    import *own = cycle->imports.at[i];
    sr_interval next = evaluate(program, own);
    if (sr_interval_includes(&own->range, &next)) continue;
    if (own->changes++ < EXACT_JOINS)
      next = sr_interval_join(&own->range, &next);
    else
      next =
          sr_interval_widen(&own->range, &next, cycle->steps,
                            own->changes <= EXACT_JOINS + SR_MAX_STEPPINGS ? cycle->step_count : 0);
    changed |= declare(own, sr_interval_meet(&next, &own->given));
  }
  return changed;
}

static void solve_cycle(sr_program *program, const component *cycle) {
  for (uint32_t i = 0; i < cycle->imports.count; i++)
    declare(cycle->imports.at[i], sr_interval_empty(cycle->imports.at[i]->given.width));
  unsigned sweeps = 0;
  while (sweeps < SR_MAX_SWEEPS && widen_all(program, cycle)) sweeps++;
  for (uint32_t i = 0; sweeps == SR_MAX_SWEEPS && i < cycle->imports.count; i++)
    declare(cycle->imports.at[i], cycle->imports.at[i]->given);
}

static void commit(void *context, sr_span members) {
  solver *solve = context;
  sr_program *program = solve->program;
  component cycle;
  cycle.imports.at = NULL;
  cycle.imports.count = cycle.imports.capacity = cycle.step_count = 0;
  for (uint32_t i = 0; i < members.count; i++) {
    import *own = solve->vertices.at[members.at[i]].import;
    if (own) SR_PUSH(&program->arena, cycle.imports, own);
  }
  if (!cycle.imports.count) return;
  bool is_cycle = members.count > 1 || sr_ids_find(&solve->vertices.at[members.at[0]].successors,
                                                   members.at[0]) != SR_NONE;
  for (uint32_t i = 0; is_cycle && i < members.count; i++)
    add_steps(solve, &solve->vertices.at[members.at[i]], &cycle);
  if (is_cycle) solve_cycle(program, &cycle);
  for (unsigned sweep = 0; sweep < (is_cycle ? SR_NARROWING_SWEEPS : 1); sweep++)
    for (uint32_t i = 0; i < cycle.imports.count; i++) {
      sr_interval next = evaluate(program, cycle.imports.at[i]);
      declare(cycle.imports.at[i], sr_interval_meet(&next, &cycle.imports.at[i]->range));
    }
  for (uint32_t i = 0; i < cycle.imports.count; i++) {
    import *own = cycle.imports.at[i];
    /* Code that nothing reaches is left as it is. */
    if (sr_interval_is_empty(&own->range)) declare(own, own->given);
    if (!sr_interval_includes(&own->range, &own->given))
      SR_PUSH(&own->unit->analysis->arena, own->unit->narrowed, own->node);
  }
}

static void ask(sr_program *program, sr_unit *unit, sr_id node, sr_id point) {
  if (!program->propagation) {
    solver *solve = program->propagation = SR_NEW(&program->arena, solver, 1);
    solve->program = program;
    solve->components = (sr_components){
        .arena = &program->arena, .context = solve, .successors = discover, .commit = commit};
  }
  sr_id version = sr_version_at(unit->analysis->essa, node, point);
  sr_components_visit(&program->propagation->components,
                      vertex_of(program->propagation, unit, version));
}

/* The node that a block's check, or its switch with a failing case, tests; or SR_NONE. */
static sr_id checked_node(const sr_graph *graph, sr_id block) {
  sr_check check;
  if (sr_check_at(graph, block, &check)) return check.condition;
  LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
  unsigned count = LLVMIsASwitchInst(terminator) ? LLVMGetNumSuccessors(terminator) : 0;
  for (unsigned i = 0; count > 1 && i < count; i++)
    if (sr_failure_call(terminator, i)) return sr_node_of(graph, LLVMGetOperand(terminator, 0));
  return SR_NONE;
}

void sr_propagate(sr_program *program, sr_unit *unit, sr_demand demand) {
  const sr_graph *graph = sr_unit_analysis(program, unit)->graph;
  for (uint32_t i = 0; demand != SR_FOR_NOTHING && i < graph->cfg.order.count; i++) {
    sr_id block = graph->cfg.order.at[i];
    sr_id tested = checked_node(graph, block);
    LLVMValueRef terminator = LLVMGetBasicBlockTerminator(graph->blocks[block].ref);
    if (demand == SR_FOR_BRANCHES && sr_usual_outcomes(terminator))
      tested = sr_node_of(graph, LLVMGetCondition(terminator));
    if (tested != SR_NONE) ask(program, unit, tested, graph->blocks[block].exit_point);
  }
  for (uint32_t i = 0; demand != SR_FOR_NOTHING && i < graph->fortified.count; i++) {
    const sr_fortified *call = &graph->fortified.at[i];
    if (call->length == SR_NONE) continue;
    ask(program, unit, call->length, call->point);
    ask(program, unit, call->size, call->point);
  }
  for (sr_id id = 0; demand == SR_FOR_ALL_VALUES && id < graph->nodes.count; id++)
    ask(program, unit, id, sr_node_at(graph, id)->point);
}

/* By version, the versions that are computed from it. */
static sr_ids *find_users(sr_program *program, const sr_unit *unit, sr_arena *arena) {
  const solver *solve = program->propagation;
  sr_ids *users = SR_NEW(arena, sr_ids, unit->vertices.count);
  for (sr_id version = 0; version < unit->vertices.count; version++) {
    if (unit->vertices.at[version] == SR_NONE) continue;
    const vertex *own = &solve->vertices.at[unit->vertices.at[version]];
    for (uint32_t i = 0; !own->import && i < own->successors.count; i++)
      SR_PUSH(arena, users[solve->vertices.at[own->successors.at[i]].version], version);
  }
  return users;
}

const bool *sr_find_informed(sr_program *program, sr_unit *unit) {
  sr_analysis *analysis = unit->analysis;
  sr_arena *arena = &analysis->arena;
  sr_ids stack = {0};
  for (uint32_t i = 0; i < unit->narrowed.count; i++) SR_PUSH(arena, stack, unit->narrowed.at[i]);
  for (sr_id id = 0; id < sr_relation_count(analysis); id++) {
    const sr_relation *relation = sr_relation_at(analysis, id);
    for (uint32_t i = 0; relation->loop == SR_NONE && i < relation->subjects.count; i++)
      SR_PUSH(arena, stack, relation->subjects.at[i]);
  }
  if (!stack.count) return NULL;
  const sr_ids *users = find_users(program, unit, arena);
  bool *seen = SR_NEW(arena, bool, unit->vertices.count);
  bool *informed = SR_NEW(arena, bool, analysis->graph->nodes.count);
  while (stack.count) {
    sr_id version = SR_POP(stack);
    if (version >= unit->vertices.count || seen[version]) continue;
    seen[version] = informed[sr_version_node(analysis->essa, version)] = true;
    for (uint32_t i = 0; i < users[version].count; i++) SR_PUSH(arena, stack, users[version].at[i]);
  }
  return informed;
}
