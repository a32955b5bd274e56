#include "report/remarks.h"

#include "ir/checks.h"
#include "report/brevity.h"
#include "report/known.h"
#include "report/positions.h"
#include "report/proofs.h"
#include "report/record.h"
#include "report/sites.h"

#include <llvm-c/DebugInfo.h>

bool sr_wants_remarks(LLVMValueRef function) {
  return sr_has_record() || sr_llvm_listens(function);
}

static bool is_diagnostic(const sr_remark *remark) {
  return remark->kind == SR_REMARK_WARNING || remark->kind == SR_REMARK_ERROR;
}

static void emit(const sr_remark *remark, const sr_remark_part *parts, unsigned count) {
  sr_remark_details details = sr_llvm_emit(remark, parts, count);
  if (!is_diagnostic(remark)) sr_record_remark(remark, &details, parts, count);
}

void sr_emit_plain_remark(sr_remark_kind kind, const char *name, LLVMValueRef where,
                          const sr_remark_part *parts, unsigned count) {
  emit(&(sr_remark){.kind = kind, .name = name, .where = where}, parts, count);
}

/* Which functions a position was inlined from, and which text of the source it is in. */
static void add_source_fields(sr_arena *arena, sr_remark_parts *parts, LLVMMetadataRef position) {
  sr_text inlined = {.arena = arena};
  for (LLVMMetadataRef at = position; LLVMDILocationGetInlinedAt(at);
       at = LLVMDILocationGetInlinedAt(at)) {
    if (at != position) sr_text_add(&inlined, " ");
    sr_text_add(&inlined, sr_position_symbol(arena, at));
  }
  SR_PUSH(arena, *parts, (sr_remark_part){"Inlined", sr_text_string(&inlined)});
  sr_llvm_text sum = sr_llvm_source_md5(position);
  SR_PUSH(arena, *parts, (sr_remark_part){"SourceMD5", sr_copy_bytes(arena, sum.at, sum.length)});
}

static LLVMMetadataRef own_position(sr_analysis *analysis, const sr_remark *remark, sr_id block) {
  sr_check check;
  if (remark->position) return remark->position;
  if (sr_check_at(analysis->graph, block, &check) && check.branch == remark->where)
    return sr_branch_position(&analysis->arena, check.branch, check.failure);
  return sr_position_of(remark->where);
}

void sr_emit_remark(sr_analysis *analysis, const sr_remark *remark, const sr_remark_part *parts,
                    unsigned count) {
  sr_arena *arena = &analysis->arena;
  sr_id block = sr_block_of(analysis->graph, LLVMGetInstructionParent(remark->where));
  LLVMMetadataRef own = own_position(analysis, remark, block);
  LLVMMetadataRef caller = sr_call_site(arena, own);
  sr_remark placed = *remark;
  placed.position = sr_user_position(arena, own);
  sr_remark_parts all = {0};
  unsigned next = 0;
  for (; next < count && parts[next].text; next++) SR_PUSH(arena, all, parts[next]);
  if (caller)
    SR_PUSH(arena, all,
            (sr_remark_part){
                NULL, SR_JOIN(arena, "; called at ", sr_short_position_text(arena, caller))});
  SR_PUSH(arena, all, (sr_remark_part)SR_END_OF_MESSAGE);
  for (next++; next < count; next++) SR_PUSH(arena, all, parts[next]);
  SR_PUSH(
      arena, all,
      (sr_remark_part){"LoopDepth", sr_int_text(arena, sr_loop_depth_of(analysis->graph, block))});
  if (own != placed.position)
    SR_PUSH(arena, all, (sr_remark_part){"Origin", sr_position_text(arena, own)});
  if (own)
    SR_PUSH(arena, all,
            (sr_remark_part){"Directory", sr_position_directory(arena, placed.position)});
  if (caller) SR_PUSH(arena, all, (sr_remark_part){"CallSite", sr_position_text(arena, caller)});
  if (!is_diagnostic(remark)) sr_shorten_message(arena, &all);
  if (placed.position) add_source_fields(arena, &all, placed.position);
  emit(&placed, all.at, all.count);
}

static const char *const means[] = {"ranges", "facts", "induction"};

void sr_remark_outcome(sr_analysis *analysis, sr_removal what, LLVMValueRef where,
                       const sr_goal *goal, const sr_proof *proof) {
  static const struct {
    const char *name, *text;
  } kinds[] = {
      [SR_REMOVED_CHECK] = {"CheckRemoved", "check removed"},
      [SR_REMOVED_PART] = {"CheckPartRemoved", "part of a check removed"},
      [SR_REMOVED_BRANCH] = {"BranchRemoved", "dead branch removed"},
      [SR_REMOVED_CASE] = {"CaseRemoved", "dead switch case removed"},
      [SR_FOLDED_COMPARISON] = {"ComparisonFolded", "comparison folded"},
      [SR_REMOVED_OVERFLOW_TEST] = {"OverflowTestRemoved", "arithmetic cannot overflow"},
      [SR_SIMPLIFIED_VALUE] = {"ValueSimplified", "value simplified"},
  };
  if (!sr_wants_remarks(analysis->graph->function)) return;
  if (goal && sr_node_at(analysis->graph, goal->condition.node)->op == SR_CONSTANT) return;
  sr_names *names = sr_names_of(analysis);
  sr_names_start_sentence(names);
  const char *proved =
      goal ? sr_condition_text(names, goal->condition.node, goal->condition.truth) : "";
  const char *facts = sr_proof_text(analysis, goal, proof);
  sr_remark_part parts[] = {{NULL, kinds[what].text},
                            {NULL, ": "},
                            {"Proved", proved},
                            {NULL, goal ? " follows from " : "by "},
                            {"Facts", facts},
                            SR_END_OF_MESSAGE,
                            {"Method", means[proof->effort]}};
  sr_remark remark = {SR_REMARK_PASSED, kinds[what].name, where, NULL, NULL};
  if (what == SR_REMOVED_PART && goal)
    remark.position =
        sr_part_position(&analysis->arena, sr_node_at(analysis->graph, goal->condition.node)->value,
                         sr_position_of(where));
  sr_emit_remark(analysis, &remark, parts, SR_COUNT(parts));
}

void sr_remark_removal(sr_analysis *analysis, sr_removal what, LLVMValueRef where,
                       const sr_proof *proof) {
  sr_remark_outcome(analysis, what, where, NULL, proof);
}

void sr_remark_plain_call(sr_analysis *analysis, const sr_fortified *call, const sr_proof *proof) {
  if (!sr_wants_remarks(analysis->graph->function)) return;
  sr_names_start_sentence(sr_names_of(analysis));
  const char *proved = sr_fit_text(analysis, call);
  sr_remark_part parts[] = {
      {NULL, "check removed: "}, {"Proved", proved},
      {NULL, " follows from "},  {"Facts", sr_fit_proof_text(analysis, call, proof)},
      SR_END_OF_MESSAGE,         {"Method", means[proof->effort]}};
  sr_emit_remark(analysis, &(sr_remark){SR_REMARK_PASSED, "CheckRemoved", call->call, NULL, NULL},
                 parts, SR_COUNT(parts));
}

void sr_remark_budget(const sr_analysis *analysis) {
  LLVMValueRef function = analysis->graph->function;
  if (!analysis->out_of_budget || !sr_wants_remarks(function)) return;
  sr_remark_part part = {NULL, "step budget ran out, so some code was left as it is; "
                               "the option budget=N raises it"};
  sr_emit_plain_remark(SR_REMARK_MISSED, "LimitReached", function, &part, 1);
}
