#include "analysis/program/program.h"

#include "analysis/ranges/ranges.h"
#include "analysis/undef.h"
#include "support/limits.h"

void sr_release_unit(sr_unit *unit) {
  if (unit->analysis) sr_analysis_free(unit->analysis);
  *unit = (sr_unit){.function = unit->function,
                    .calls = unit->calls,
                    .returns = unit->returns,
                    .closed = unit->closed,
                    .calls_setjmp = unit->calls_setjmp,
                    .effects = unit->effects};
}

void sr_program_free(sr_program *program) {
  for (uint32_t i = 0; i < program->units.count; i++) sr_release_unit(program->units.at[i]);
  sr_arena_free(&program->arena);
}

sr_unit *sr_unit_of(sr_program *program, LLVMValueRef function) {
  sr_id id = sr_map_get(&program->unit_ids, sr_pointer_key(function));
  if (id != SR_NONE) return program->units.at[id];
  sr_unit *unit = SR_NEW(&program->arena, sr_unit, 1);
  unit->function = function;
  unit->calls_setjmp = sr_llvm_calls_setjmp(function);
  if (sr_crosses_calls(program))
    unit->closed = sr_find_callers(&program->arena, function, &unit->calls);
  for (LLVMBasicBlockRef at = LLVMGetFirstBasicBlock(function); at; at = LLVMGetNextBasicBlock(at))
    if (LLVMIsAReturnInst(LLVMGetBasicBlockTerminator(at)))
      SR_PUSH(&program->arena, unit->returns, LLVMGetBasicBlockTerminator(at));
  sr_map_put(&program->arena, &program->unit_ids, sr_pointer_key(function), program->units.count);
  SR_PUSH(&program->arena, program->units, unit);
  return unit;
}

sr_analysis *sr_unit_analysis(sr_program *program, sr_unit *unit) {
  if (!unit->analysis) {
    unit->analysis = sr_analysis_new(unit->function, program->budget);
    unit->steps = unit->analysis->steps;
  }
  if (unit->stale) {
    sr_forget_ranges(unit->analysis);
    sr_spend(unit->analysis, unit->analysis->graph->nodes.count);
    unit->stale = false;
  }
  return unit->analysis;
}

sr_analysis *sr_finish_unit(sr_program *program, sr_unit *unit) {
  unit->stale |= unit->analysis->steps < 0;
  sr_analysis *analysis = sr_unit_analysis(program, unit);
  analysis->steps = unit->steps;
  sr_forget_coherence(analysis);
  return analysis;
}

sr_source sr_source_of(sr_program *program, LLVMValueRef instruction, unsigned index) {
  sr_unit *unit = sr_unit_of(program, sr_function_of(instruction));
  const sr_graph *graph =
      (unit->analysis ? unit->analysis : sr_unit_analysis(program, unit))->graph;
  sr_id block = sr_block_of(graph, LLVMGetInstructionParent(instruction));
  sr_id point = graph->cfg.rank[block] == SR_NONE ? SR_NONE : sr_point_before(graph, instruction);
  return (sr_source){unit, LLVMGetOperand(instruction, index), point};
}

void sr_add_returns(sr_program *program, sr_unit *unit, sr_sources *sources) {
  const sr_graph *graph = sr_unit_analysis(program, unit)->graph;
  for (uint32_t i = 0; i < unit->returns.count; i++) {
    LLVMValueRef exit = unit->returns.at[i];
    sr_id block = sr_block_of(graph, LLVMGetInstructionParent(exit));
    if (graph->cfg.rank[block] != SR_NONE)
      SR_PUSH(&program->arena, *sources,
              (sr_source){unit, LLVMGetOperand(exit, 0), graph->blocks[block].exit_point});
  }
}

bool sr_runs_before(const sr_graph *graph, LLVMValueRef first, LLVMValueRef second) {
  sr_id from = sr_block_of(graph, LLVMGetInstructionParent(first));
  sr_id to = sr_block_of(graph, LLVMGetInstructionParent(second));
  return from == to ? sr_llvm_comes_before(first, second)
                    : sr_dominates(&graph->dominators, from, to);
}

bool sr_is_number(LLVMValueRef value, sr_int *number) {
  *number = 0;
  if (LLVMIsAConstantPointerNull(value)) return true;
  if (!LLVMIsAConstantInt(value) || LLVMGetTypeKind(LLVMTypeOf(value)) != LLVMIntegerTypeKind ||
      LLVMGetIntTypeWidth(LLVMTypeOf(value)) > SR_MAX_WIDTH)
    return false;
  *number = sr_llvm_constant(value);
  return true;
}
