/* Walks backward from an instruction until each path meets an access of the same location. Anything
 * else that may write it ends the search. So does the definition of its base address: on the way,
 * therefore, the address is one value, even round a loop.
 *
 * A call is judged by LLVM's alias analysis, and then by its write set: the writes of the object
 * that lie in the functions which it can reach in the call graph. */
#include "analysis/reaching.h"

#include "analysis/objects.h"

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
      /* What a call that never comes back writes, its caller does not see. */
      bool stops = LLVMIsACallInst(at) && LLVMIsAIntrinsicInst(at) &&
                   sr_llvm_call_has(at, "noreturn") && sr_llvm_call_has(at, "nounwind");
      if (!sr_llvm_writes_memory(at) || stops || (is_plain && !sr_llvm_is_ordered(at))) continue;
      if (sr_callee_of(at))
        SR_PUSH(&program->arena, effects->callees, sr_callee_of(at));
      else
        effects->opaque = true;
    }
  return effects;
}

typedef struct {
  sr_program *program;
  sr_unit *unit;
  const sr_graph *graph;
  LLVMValueRef sample, base, goal;
  int64_t offset;
  bool any_load; /* stop at loads that do not dominate the goal too */
  unsigned steps;
  sr_ids merges; /* the blocks with several ways in that have been met */
  sr_sources *found;
} search;

static bool writes_location(const search *walk, const sr_object *object, LLVMValueRef function) {
  int64_t size = sr_llvm_store_size(walk->program->module, LLVMTypeOf(walk->sample));
  for (uint32_t i = 0; i < object->writes.count; i++)
    if (sr_function_of(object->writes.at[i].instruction) == function &&
        sr_may_overlap(&object->writes.at[i], sr_offset_exactly(walk->offset), size))
      return true;
  return false;
}

static bool is_in_write_set(const search *walk, LLVMValueRef call) {
  sr_program *program = walk->program;
  if (!program->whole || !sr_callee_of(call)) return true;
  sr_object *object = sr_object_of(program, walk->base);
  if (!object->tracked) return true;
  sr_locate_writes(program, object);
  LLVMValueRef reached[SR_MAX_WRITE_SET_FUNCTIONS] = {sr_callee_of(call)};
  for (unsigned next = 0, count = 1; next < count; next++) {
    const struct sr_effects *effects = effects_of(program, reached[next]);
    if (effects->opaque || writes_location(walk, object, reached[next])) return true;
    for (uint32_t i = 0; i < effects->callees.count; i++) {
      unsigned at = 0;
      while (at < count && reached[at] != effects->callees.at[i]) at++;
      if (at == SR_MAX_WRITE_SET_FUNCTIONS) return true;
      if (at == count) reached[count++] = effects->callees.at[i];
    }
  }
  return false;
}

static bool may_change(const search *walk, LLVMValueRef instruction) {
  bool is_call = sr_is_call(instruction) && !LLVMIsAIntrinsicInst(instruction);
  if (is_call && walk->program->level == SR_NAIVE) return true;
  return sr_llvm_writes_memory(instruction) &&
         sr_llvm_may_change(walk->program->host, instruction, walk->sample,
                            walk->sample == walk->goal) &&
         (!is_call || is_in_write_set(walk, instruction));
}

static LLVMValueRef accessed_value(LLVMValueRef access) {
  return LLVMIsAStoreInst(access) ? LLVMGetOperand(access, 0) : access;
}

bool sr_is_same_location(const sr_program *program, LLVMValueRef sample, LLVMValueRef instruction) {
  if ((!LLVMIsALoadInst(instruction) && !LLVMIsAStoreInst(instruction)) ||
      LLVMTypeOf(accessed_value(instruction)) != LLVMTypeOf(sample))
    return false;
  int64_t offsets[2];
  return sr_llvm_strip_offset(program->module, sr_address_of(sample), &offsets[0]) ==
             sr_llvm_strip_offset(program->module, sr_address_of(instruction), &offsets[1]) &&
         offsets[0] == offsets[1] && !sr_llvm_is_ordered(instruction);
}

static bool gives_value(const search *walk, LLVMValueRef at) {
  if (at == walk->goal && LLVMIsALoadInst(at)) return false;
  if (!sr_is_same_location(walk->program, walk->sample, at)) return false;
  return LLVMIsAStoreInst(at) || (!sr_llvm_load_adds_poison(at) &&
                                  (walk->any_load || sr_runs_before(walk->graph, at, walk->goal)));
}

/* Follows one path back from `at`, as far as a merge. What it finds is known at `point`. */
static bool follow(search *walk, sr_id block, LLVMValueRef at, sr_id point) {
  const sr_graph *graph = walk->graph;
  for (;;) {
    for (; at; at = LLVMGetPreviousInstruction(at)) {
      if (++walk->steps > SR_MAX_MEMORY_SCAN || at == walk->base) return false;
      if (gives_value(walk, at)) {
        SR_PUSH(&walk->program->arena, *walk->found,
                (sr_source){walk->unit, accessed_value(at), point});
        return true;
      }
      if (may_change(walk, at)) return false;
    }
    sr_span predecessors = graph->cfg.predecessors[block];
    if (predecessors.count != 1) {
      if (sr_ids_find(&walk->merges, block) == SR_NONE)
        SR_PUSH(&walk->unit->analysis->scratch, walk->merges, block);
      return predecessors.count;
    }
    block = predecessors.at[0];
    at = LLVMGetLastInstruction(graph->blocks[block].ref);
  }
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
      if (!follow(walk, from, LLVMGetLastInstruction(graph->blocks[from].ref),
                  graph->blocks[merge].edge_points[edge]))
        return false;
    }
  }
  return true;
}

/* Whether anything else uses the base at that offset: a cheap way to rule a search out. */
static bool may_have_partner(const search *walk) {
  LLVMValueRef address = sr_address_of(walk->sample);
  return LLVMIsAConstant(walk->base) || LLVMIsAConstant(address) ||
         LLVMGetNextUse(LLVMGetFirstUse(address)) || LLVMGetNextUse(LLVMGetFirstUse(walk->base));
}

static bool find(search walk) {
  sr_program *program = walk.program;
  walk.unit = sr_unit_of(program, sr_function_of(walk.goal));
  sr_analysis *analysis = sr_unit_analysis(program, walk.unit);
  walk.graph = analysis->graph;
  walk.base = sr_llvm_strip_offset(program->module, sr_address_of(walk.sample), &walk.offset);
  if (walk.unit->calls_setjmp || !may_have_partner(&walk) || !sr_spend(analysis, 1)) return false;
  sr_checkpoint mark = sr_arena_mark(&analysis->scratch);
  bool complete = follow_all(&walk, sr_point_before(walk.graph, walk.goal));
  sr_arena_rewind(&analysis->scratch, mark);
  sr_spend(analysis, walk.steps);
  return complete && walk.found->count;
}

LLVMValueRef sr_available_value(sr_program *program, LLVMValueRef sample,
                                LLVMValueRef instruction) {
  sr_sources found = {0};
  if (!find((search){.program = program, .sample = sample, .goal = instruction, .found = &found}))
    return NULL;
  for (uint32_t i = 1; i < found.count; i++)
    if (found.at[i].value != found.at[0].value) return NULL;
  return found.at[0].value;
}

bool sr_find_reaching(sr_program *program, LLVMValueRef load, sr_sources *sources) {
  return find((search){
      .program = program, .sample = load, .goal = load, .any_load = true, .found = sources});
}
