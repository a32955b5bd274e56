/* The module pass. It settles the facts that its checks depend on while the IR is untouched, and
 * then folds only the checks that learned something. */
#include "plugin/ipo.h"

#include "analysis/program/claims.h"
#include "analysis/program/objects.h"
#include "bridge/regions.h"
#include "ir/branches.h"
#include "ir/fortify.h"
#include "plugin/effort.h"
#include "plugin/history.h"
#include "plugin/shielding.h"
#include "report/kept.h"
#include "report/printer.h"
#include "report/remarks.h"
#include "transform/audit/audit.h"
#include "transform/certify/certificate.h"
#include "transform/folding/fortify.h"

#include <stdio.h>

sr_program sr_program_for(LLVMModuleRef module, const sr_run *run, bool whole) {
  return (sr_program){.module = module,
                      .host = run->host,
                      .budget = run->options.budget,
                      .level = (sr_level)run->options.level,
                      .is_hurried = run->stage != SR_BY_NAME,
                      .whole = whole};
}

sr_analysis *sr_analyse_function(sr_program *program, LLVMValueRef function, sr_demand demand) {
  sr_unit *unit = sr_unit_of(program, function);
  sr_propagate(program, unit, demand);
  if (demand != SR_FOR_NOTHING) sr_separate_objects(program, unit);
  return sr_finish_unit(program, unit);
}

/* By name, the module pass leaves to the function pass what needs no facts from outside. */
static bool takes_all_goals(const sr_run *run) {
  return run->stage != SR_BY_NAME && run->goals == SR_ALL_GOALS;
}

/* Returns false if there is nothing to ask about. */
static bool plan(sr_program *program, sr_unit *unit, const sr_run *run, sr_edits *edits) {
  sr_separate_objects(program, unit);
  sr_efforts efforts = sr_efforts_for(unit->function, run);
  if (!takes_all_goals(run) || (efforts.searches_defensive && efforts.only_defensive))
    efforts.informed = sr_find_informed(program, unit);
  if (!efforts.informed && !takes_all_goals(run)) return false;
  if (run->options.audit && sr_is_audited(unit->function)) return false;
  sr_analysis *analysis = sr_finish_unit(program, unit);
  if (run->history) analysis->failed_goals = &run->history->failed_goals;
  /* A late audit is the function's last, so it must ask about everything. */
  bool asks_all = takes_all_goals(run) || (run->options.audit && run->stage == SR_LATE);
  efforts.only = asks_all ? NULL : efforts.informed;
  sr_plan_plain_calls(analysis, efforts.only, edits);
  sr_plan_folds(analysis, efforts, edits);
  if (run->stage == SR_LATE && !run->thin_link_follows && !run->options.audit)
    sr_plan_loop_marks(analysis, edits);
  sr_remark_budget(analysis);
  return true;
}

static bool audit(sr_program *program, sr_unit *unit, const sr_run *run) {
  sr_edits edits = {0};
  return plan(program, unit, run, &edits) &&
         sr_audit(unit->analysis, &edits,
                  run->stage == SR_EARLY ? SR_AUDIT_OUTCOMES : SR_AUDIT_EVERYTHING);
}

typedef struct {
  LLVMValueRef function;
  sr_edits edits;
  sr_certificate *certificate;
} rewrite;

typedef SR_VECTOR(rewrite) rewrites;

/* Keeps only the edits, so that the next function can have the analysis's memory. */
static void settle(sr_program *program, sr_unit *unit, const sr_run *run, rewrites *planned) {
  sr_edits edits = {0};
  plan(program, unit, run, &edits);
  rewrite kept = {.function = unit->function,
                  .certificate = sr_certify_proved(run->options.certify, unit->analysis, &edits)};
  for (uint32_t i = 0; i < edits.count; i++) SR_PUSH(&program->arena, kept.edits, edits.at[i]);
  if (edits.count) SR_PUSH(&program->arena, *planned, kept);
  sr_release_unit(unit);
}

/* The paper's experiment. */
static void print_use_counts(sr_program *program) {
  sr_use_counts sum = {0};
  for (LLVMValueRef at = LLVMGetFirstFunction(program->module); at; at = LLVMGetNextFunction(at)) {
    if (LLVMIsDeclaration(at)) continue;
    sr_use_counts uses = sr_count_uses(sr_analyse_function(program, at, SR_FOR_ALL_VALUES));
    sum = (sr_use_counts){sum.exact + uses.exact, sum.bounded + uses.bounded,
                          sum.half_open + uses.half_open, sum.total + uses.total};
  }
  (void)fprintf(stderr, "uses: exact %u, bounded %u, half-open %u, total %u\n", sum.exact,
                sum.bounded, sum.half_open, sum.total);
}

static bool resists_inlining(LLVMValueRef function) {
  if (sr_llvm_function_has(function, "noinline")) return true;
  LLVMUseRef use = LLVMGetFirstUse(function);
  for (unsigned i = 0; use && i < SR_MAX_CALL_TARGETS; use = LLVMGetNextUse(use), i++)
    if (sr_is_call(LLVMGetUser(use)) && sr_function_of(LLVMGetUser(use)) == function) return true;
  return false;
}

static bool reads_static(LLVMModuleRef module, LLVMValueRef load) {
  if (!LLVMIsAConstant(sr_address_of(load)) || sr_llvm_is_ordered(load)) return false;
  int64_t offset;
  LLVMValueRef global = sr_llvm_strip_offset(module, sr_address_of(load), &offset);
  return LLVMIsAGlobalVariable(global) && sr_is_local(global) && !LLVMIsGlobalConstant(global);
}

/* Relations are easiest to find before LLVM rewrites loops and merges stores. But most calls are
 * about to be inlined, so the early run keeps to the functions that will still need it. */
static bool is_worth_an_early_look(LLVMValueRef function) {
  if (sr_is_local(function) && resists_inlining(function)) return true;
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at)) {
      LLVMValueRef callee = LLVMGetFirstUse(at) ? sr_callee_of(at) : NULL;
      if (callee && resists_inlining(callee)) return true;
      if (LLVMIsALoadInst(at) && reads_static(LLVMGetGlobalParent(function), at)) return true;
    }
  return false;
}

/* Plans or audits the functions of one kind. Relations across calls cost too much to be sought for
 * functions without checks, so those have a program of their own. */
static bool visit(sr_program *program, const sr_run *run, bool with_checks, rewrites *planned) {
  SR_VECTOR(sr_unit *) roots = {0};
  for (LLVMValueRef at = LLVMGetFirstFunction(program->module); at; at = LLVMGetNextFunction(at)) {
    if (LLVMIsDeclaration(at) || sr_llvm_function_has(at, "optnone") ||
        sr_has_any_check(at) != with_checks)
      continue;
    if (!with_checks && !sr_has_defensive_branches(at)) continue;
    if (run->stage == SR_EARLY && !is_worth_an_early_look(at)) continue;
    if (run->stage != SR_BY_NAME) sr_prepare_report(at);
    if (sr_is_left_as_cold(at, run)) continue;
    sr_unit *unit = sr_unit_of(program, at);
    bool is_shared = unit->analysis;
    sr_propagate(program, unit, with_checks ? SR_FOR_CHECKS : SR_FOR_BRANCHES);
    if (is_shared || run->options.audit || (with_checks && sr_may_relate(unit)))
      SR_PUSH(&program->arena, roots, unit);
    else
      settle(program, unit, run, planned);
  }
  if (with_checks) sr_relate(program, roots.at, roots.count);
  bool changed = false;
  for (uint32_t i = 0; i < roots.count; i++)
    if (run->options.audit)
      changed |= audit(program, roots.at[i], run);
    else
      settle(program, roots.at[i], run, planned);
  return changed;
}

bool sr_pass_ipo(LLVMModuleRef module, const sr_run *run) {
  if (run->stage == SR_EARLY) sr_note_own_loops(run->history, module);
  if (run->options.no_ipo || (run->stage == SR_EARLY && !run->history->has_early_run)) return false;
  if (takes_all_goals(run)) sr_note_unlowered(run->history, module);
  sr_program checked = sr_program_for(module, run, true);
  if (run->options.count_uses && run->stage == SR_BY_NAME) {
    print_use_counts(&checked);
    sr_program_free(&checked);
    return false;
  }
  sr_program unchecked = sr_program_for(module, run, true);
  rewrites planned = {0};
  bool changed = visit(&checked, run, true, &planned);
  for (LLVMValueRef at = LLVMGetFirstFunction(module); changed && at; at = LLVMGetNextFunction(at))
    if (sr_is_audited(at)) sr_llvm_forget(run->host, at);
  if (sr_seeks_dead_branches(run)) changed |= visit(&unchecked, run, false, &planned);
  for (uint32_t i = 0; i < planned.count; i++)
    changed |= sr_apply_shielded(planned.at[i].function, NULL, &planned.at[i].edits,
                                 planned.at[i].certificate, run);
  sr_program_free(&unchecked);
  sr_program_free(&checked);
  return changed;
}
