/* Walks backward from an instruction until each path meets an access of the same location. Anything
 * else that may write it ends the search. So does the definition of its base address: on the way,
 * therefore, the address is one value, even round a loop.
 *
 * A call is judged by LLVM's alias analysis, and then by its write set: the writes of the object
 * that lie in the functions which it can reach in the call graph. A call that may wait for another
 * thread counts as a write, whatever it writes itself.
 *
 * A search for ranges goes on across calls, with the location mapped between arguments and
 * parameters: from a function's entry to each of its calls, and from a call that writes the
 * location to the callee's returns. The second comes back to that call alone. */
#include "analysis/program/reaching.h"

#include "analysis/program/objects.h"
#include "ir/effects.h"

struct sr_effects {
  sr_values callees; /* those that may write */
  bool opaque;       /* it runs unknown code, or lets another thread's writes be seen */
};

static const struct sr_effects *effects_of(sr_program *program, LLVMValueRef function) {
  sr_unit *unit = sr_unit_of(program, function);
  if (unit->effects) return unit->effects;
  struct sr_effects *effects = unit->effects = SR_NEW(&program->arena, struct sr_effects, 1);
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block && !effects->opaque;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at)) {
      bool is_plain = LLVMIsAStoreInst(at) || LLVMIsAMemIntrinsic(at) || sr_llvm_is_assume(at) ||
                      sr_llvm_lifetime_marker(at);
      if (!sr_writes_program_memory(at) || (is_plain && !sr_llvm_is_ordered(at))) continue;
      if (sr_callee_of(at))
        SR_PUSH(&program->arena, effects->callees, sr_callee_of(at));
      else
        effects->opaque = true;
    }
  return effects;
}

typedef struct {
  LLVMValueRef base;
  int64_t offset;
  LLVMTypeRef type;
  LLVMValueRef pointer; /* base + offset, or null if there is no such value */
} location;

typedef struct {
  sr_program *program;
  location place;
  LLVMValueRef goal;
  sr_sources *found;
  unsigned *crossings; /* how many more searches may start in other functions; null for none */
  bool is_own_load;    /* the goal reads the location */
  /* The rest is filled in by the search. */
  sr_unit *unit;
  const sr_graph *graph;
  bool reaches_entry;
  bool is_worth_range_search; /* it met a load or a call that a search for ranges could make more of
                               */
  bool passed_scope, went_round; /* it met the start of an alias scope; it took a back edge */
  bool is_unscoped;              /* it does without the goal's alias scopes */
  unsigned steps;
  sr_ids merges; /* the blocks with several ways in that have been met */
} search;

static bool find(search *walk);

static location location_of(const sr_program *program, LLVMValueRef access) {
  LLVMValueRef value = LLVMIsAStoreInst(access) ? LLVMGetOperand(access, 0) : access;
  location place = {.type = LLVMTypeOf(value), .pointer = sr_address_of(access)};
  place.base = sr_llvm_strip_offset(program->module, place.pointer, &place.offset);
  return place;
}

static bool is_access_of(const sr_program *program, const location *place, LLVMValueRef at) {
  if (!LLVMIsALoadInst(at) && !LLVMIsAStoreInst(at)) return false;
  location own = location_of(program, at);
  return own.base == place->base && own.offset == place->offset && own.type == place->type &&
         !sr_llvm_is_ordered(at);
}

bool sr_is_same_location(const sr_program *program, LLVMValueRef load, LLVMValueRef instruction) {
  location place = location_of(program, load);
  return is_access_of(program, &place, instruction);
}

static int64_t size_of(const search *walk, const location *place) {
  return sr_llvm_store_size(walk->program->module, place->type);
}

static bool writes_location(const search *walk, const sr_object *object, LLVMValueRef function) {
  for (uint32_t i = 0; i < object->writes.count; i++)
    if (sr_function_of(object->writes.at[i].instruction) == function &&
        sr_may_overlap(&object->writes.at[i], sr_offset_exactly(walk->place.offset),
                       size_of(walk, &walk->place)))
      return true;
  return false;
}

/* Functions whose writes are gathered for one call. Each search that meets the call does that
 * again. */
enum { MAX_WRITE_SET_FUNCTIONS = 32 };

/* Whether a call may run what is opaque or a write of the location. */
static bool may_reach_write(const search *walk, LLVMValueRef call, const sr_object *object) {
  sr_program *program = walk->program;
  LLVMValueRef reached[MAX_WRITE_SET_FUNCTIONS] = {sr_callee_of(call)};
  for (unsigned next = 0, count = 1; next < count; next++) {
    const struct sr_effects *effects = effects_of(program, reached[next]);
    if (effects->opaque || writes_location(walk, object, reached[next])) return true;
    for (uint32_t i = 0; i < effects->callees.count; i++) {
      unsigned at = 0;
      while (at < count && reached[at] != effects->callees.at[i]) at++;
      if (at == MAX_WRITE_SET_FUNCTIONS) return true;
      if (at == count) reached[count++] = effects->callees.at[i];
    }
  }
  return false;
}

static bool is_in_write_set(const search *walk, LLVMValueRef call) {
  if (!walk->program->whole || !sr_callee_of(call)) return true;
  sr_object *object = sr_object_of(walk->program, walk->place.base);
  if (!object->tracked) return true;
  sr_locate_writes(walk->program, object);
  return may_reach_write(walk, call, object);
}

/* Offsets of no more bits can be added and compared without wrapping, even in 32 bits. */
enum { MAX_OFFSET_BITS = 30 };

static bool is_near(int64_t offset) { return sr_abs(offset) < sr_pow2(MAX_OFFSET_BITS); }

static bool stores_beside(const search *walk, LLVMValueRef instruction) {
  if (!LLVMIsAStoreInst(instruction) || sr_llvm_is_ordered(instruction)) return false;
  location other = location_of(walk->program, instruction);
  const location *own = &walk->place;
  int64_t size = size_of(walk, &other);
  return other.base == own->base && size && is_near(other.offset) && is_near(own->offset) &&
         (other.offset + size <= own->offset || own->offset + size_of(walk, own) <= other.offset);
}

static bool may_change(const search *walk, LLVMValueRef instruction) {
  bool is_call = sr_is_call(instruction) && !LLVMIsAIntrinsicInst(instruction);
  if (is_call && walk->program->level == SR_NAIVE) return true;
  if (!sr_writes_program_memory(instruction) || stores_beside(walk, instruction)) return false;
  const location *place = &walk->place;
  sr_read read = {place->pointer ? place->pointer : place->base,
                  place->pointer ? size_of(walk, place) : 0, walk->is_own_load ? walk->goal : NULL,
                  !walk->is_unscoped};
  if (sr_llvm_may_write(walk->program->host, instruction, read))
    return !is_call || is_in_write_set(walk, instruction);
  return sr_may_see_other_thread(instruction, read.pointer);
}

/* A search for ranges stops at any load, since a test of it may have narrowed it. */
static bool gives_value(search *walk, LLVMValueRef at) {
  if ((at == walk->goal && walk->is_own_load) || !is_access_of(walk->program, &walk->place, at))
    return false;
  if (LLVMIsAStoreInst(at)) return true;
  if (sr_llvm_load_adds_poison(at)) return false;
  bool serves = walk->crossings || sr_runs_before(walk->graph, at, walk->goal);
  walk->is_worth_range_search |= !serves;
  return serves;
}

/* Moves a location from a callee's terms to those of a call. Returns whether it has any there. */
static bool map_to_caller(const sr_program *program, location *place, LLVMValueRef call) {
  if (!LLVMIsAConstant(place->pointer ? place->pointer : place->base)) place->pointer = NULL;
  if (LLVMIsAGlobalVariable(place->base)) return true;
  if (!LLVMIsAArgument(place->base) || sr_llvm_is_by_value(place->base)) return false;
  int64_t offset;
  LLVMValueRef argument = LLVMGetOperand(call, sr_parameter_index(place->base));
  place->base = sr_llvm_strip_offset(program->module, argument, &offset);
  if (!is_near(offset) || !is_near(place->offset)) return false;
  place->offset += offset;
  return true;
}

static bool map_to_callee(const sr_program *program, location *place, LLVMValueRef call) {
  LLVMValueRef callee = sr_callee_of(call);
  if (!LLVMIsAConstant(place->pointer ? place->pointer : place->base)) place->pointer = NULL;
  for (unsigned i = 0; i < LLVMCountParams(callee); i++) {
    LLVMValueRef parameter = LLVMGetParam(callee, i);
    int64_t offset;
    if (LLVMGetTypeKind(LLVMTypeOf(parameter)) != LLVMPointerTypeKind ||
        sr_llvm_strip_offset(program->module, LLVMGetOperand(call, i), &offset) != place->base ||
        sr_llvm_is_by_value(parameter) || !is_near(offset) || !is_near(place->offset))
      continue;
    *place = (location){parameter, place->offset - offset, place->type, NULL};
    return true;
  }
  return LLVMIsAGlobalVariable(place->base);
}

static bool may_cross(const search *walk) {
  if (!walk->crossings || !*walk->crossings || !sr_crosses_calls(walk->program)) return false;
  --*walk->crossings;
  return true;
}

static search search_from(const search *walk, LLVMValueRef goal) {
  return (search){walk->program, walk->place, goal, walk->found, .crossings = walk->crossings};
}

/* Alias analysis takes a noalias parameter to be the only way to its memory. That is so only of
 * memory that the callee touches both ways, which a path that never meets the location need not. */
static bool has_noalias_parameter(LLVMValueRef function) {
  for (LLVMValueRef at = LLVMGetFirstParam(function); at; at = LLVMGetNextParam(at))
    if (sr_llvm_is_noalias(at)) return true;
  return false;
}

/* Finds what a call leaves in the location. Sets `*passes` if that may be what was there before. */
static bool follow_callee(const search *walk, LLVMValueRef call, bool *passes) {
  LLVMValueRef callee = LLVMIsACallInst(call) ? sr_callee_of(call) : NULL;
  location inside = walk->place;
  if (!callee || !walk->crossings || !map_to_callee(walk->program, &inside, call)) return false;
  const sr_values *returns = &sr_unit_of(walk->program, callee)->returns;
  for (uint32_t i = 0; i < returns->count; i++) {
    search back = search_from(walk, returns->at[i]);
    back.place = inside;
    if (!may_cross(walk) || !find(&back)) return false;
    *passes |= back.reaches_entry;
  }
  return !*passes || !has_noalias_parameter(callee);
}

/* Instructions looked at on the way back from a load. Each may be an alias query. */
enum { MAX_MEMORY_SCAN = 200 };

/* Follows one path back from `at`, as far as a merge. What it finds is known at `point`. */
static bool follow(search *walk, sr_id block, LLVMValueRef at, sr_id point) {
  const sr_graph *graph = walk->graph;
  for (;;) {
    for (; at; at = LLVMGetPreviousInstruction(at)) {
      if (++walk->steps > MAX_MEMORY_SCAN || at == walk->place.base) return false;
      if (gives_value(walk, at)) {
        LLVMValueRef value = LLVMIsAStoreInst(at) ? LLVMGetOperand(at, 0) : at;
        SR_PUSH(&walk->program->arena, *walk->found, (sr_source){walk->unit, value, point});
        return true;
      }
      walk->passed_scope |= sr_llvm_opens_scope(at);
      if (!may_change(walk, at)) continue;
      walk->is_worth_range_search |= sr_callee_of(at) != NULL;
      bool passes = false;
      if (!follow_callee(walk, at, &passes)) return false;
      if (!passes) return true;
    }
    sr_span predecessors = graph->cfg.predecessors[block];
    walk->reaches_entry |= !predecessors.count;
    if (predecessors.count != 1) break;
    block = predecessors.at[0];
    at = LLVMGetLastInstruction(graph->blocks[block].ref);
  }
  bool is_entry = block == 0;
  if (!is_entry && sr_ids_find(&walk->merges, block) == SR_NONE)
    SR_PUSH(&walk->program->arena, walk->merges, block);
  return true;
}

static bool follow_all(search *walk, sr_id point) {
  const sr_graph *graph = walk->graph;
  if (!follow(walk, sr_block_of(graph, LLVMGetInstructionParent(walk->goal)),
              LLVMGetPreviousInstruction(walk->goal), point))
    return false;
  for (uint32_t next = 0; next < walk->merges.count; next++) {
    sr_id merge = walk->merges.at[next];
    for (uint32_t edge = 0; edge < graph->cfg.predecessors[merge].count; edge++) {
      sr_id from = graph->cfg.predecessors[merge].at[edge];
      walk->went_round |= graph->cfg.rank[from] >= graph->cfg.rank[merge];
      if (!follow(walk, from, LLVMGetLastInstruction(graph->blocks[from].ref),
                  graph->blocks[merge].edge_points[edge]))
        return false;
    }
  }
  return true;
}

/* Returns whether every path ends at an access or at the function's entry. */
static bool find(search *walk) {
  walk->unit = sr_unit_of(walk->program, sr_function_of(walk->goal));
  sr_analysis *analysis = sr_unit_analysis(walk->program, walk->unit);
  const sr_graph *graph = walk->graph = analysis->graph;
  if (graph->cfg.rank[sr_block_of(graph, LLVMGetInstructionParent(walk->goal))] == SR_NONE)
    return true;
  if (walk->unit->calls_setjmp || !sr_spend(analysis, 1)) return false;
  search start = *walk;
  uint32_t found = walk->found->count;
  bool complete = follow_all(walk, sr_point_before(graph, walk->goal));
  /* A scope that opens inside a loop says nothing of the accesses of earlier iterations. */
  if (complete && walk->is_own_load && walk->passed_scope && walk->went_round) {
    sr_spend(analysis, walk->steps);
    *walk = start;
    walk->found->count = found;
    walk->is_unscoped = true;
    complete = follow_all(walk, sr_point_before(graph, walk->goal));
  }
  sr_spend(analysis, walk->steps);
  return complete;
}

static LLVMValueRef only_source(const search *walk) {
  const sr_sources *found = walk->found;
  if (walk->reaches_entry || !found->count) return NULL;
  for (uint32_t i = 1; i < found->count; i++)
    if (found->at[i].value != found->at[0].value) return NULL;
  return found->at[0].value;
}

static LLVMValueRef only_value(search walk) {
  sr_sources found = {0};
  walk.found = &found;
  return find(&walk) ? only_source(&walk) : NULL;
}

/* A cheap way to rule a search out: nothing else in the function has the address. */
static bool is_lone_access(const location *place) {
  return !LLVMIsAConstant(place->base) && !LLVMGetNextUse(LLVMGetFirstUse(place->pointer)) &&
         !LLVMGetNextUse(LLVMGetFirstUse(place->base));
}

LLVMValueRef sr_available_value(sr_program *program, LLVMValueRef load, LLVMValueRef instruction) {
  search walk = {program, location_of(program, load), instruction,
                 .is_own_load = load == instruction};
  return is_lone_access(&walk.place) ? NULL : only_value(walk);
}

static bool find_through_callers(search walk) {
  if (!find(&walk)) return false;
  if (!walk.reaches_entry) return true;
  for (uint32_t i = 0; walk.unit->closed && i < walk.unit->calls.count; i++) {
    search before = search_from(&walk, walk.unit->calls.at[i]);
    if (!map_to_caller(walk.program, &before.place, before.goal) || !may_cross(&walk) ||
        !find_through_callers(before))
      return false;
  }
  return walk.unit->closed;
}

/* Searches for one load that go on in callers and callees. This keeps its cost constant. */
enum { MAX_CROSSINGS = 12 };

bool sr_find_reaching(sr_program *program, LLVMValueRef load, sr_sources *sources) {
  unsigned crossings = MAX_CROSSINGS;
  search walk = {program,    location_of(program, load), load, sources,
                 &crossings, .is_own_load = true};
  return find_through_callers(walk) && sources->count;
}

sr_origin sr_find_origin(sr_program *program, LLVMValueRef load) {
  sr_sources found = {0};
  search walk = {program, location_of(program, load), load, &found, .is_own_load = true};
  bool is_outside = LLVMIsAArgument(walk.place.base) || LLVMIsAGlobalVariable(walk.place.base);
  if (!is_outside && is_lone_access(&walk.place)) return (sr_origin){0};
  if (!find(&walk)) return (sr_origin){.may_be_reached = walk.is_worth_range_search};
  return (sr_origin){only_source(&walk), is_outside && !found.count,
                     walk.is_worth_range_search || !walk.reaches_entry || walk.unit->closed};
}

LLVMValueRef sr_input_at(sr_program *program, LLVMValueRef load, LLVMValueRef call) {
  search walk = {program, location_of(program, load), .goal = call};
  return map_to_caller(program, &walk.place, call) ? only_value(walk) : NULL;
}
