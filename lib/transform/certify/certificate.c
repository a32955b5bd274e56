/* The certificate for a check of %i < 16, in a loop that counts from 0 to 9:
 *
 *   symrange-certificate 1
 *   function "f"
 *   edit %loop.1 "check" ""
 *   invariant %loop.1 (or (poison %i.2) (<= (u %i.2) 9))
 *   ir
 *    loop.1:
 *      %i.2 = phi i32 [ 0, %entry.0 ], [ %next.5, %ok.4 ]
 *      %fits.3 = icmp ult i32 %i.2, 16
 *   -  br i1 %fits.3, label %ok.4, label %fail.8
 *   +  br i1 true, label %ok.4, label %fail.8
 *   end
 *
 * The IR is copied from the function before and after the edits, so it shows what was done,
 * whatever was planned. The verifier proves each invariant before it uses it, so a wrong one cannot
 * make a wrong edit pass. Of the hints, only `assume` lines are trusted, and the verdict then lists
 * them.
 */
#include "transform/certify/certificate.h"

#include "analysis/prover/induction.h"
#include "analysis/prover/prover.h"
#include "bridge/bridge.h"
#include "bridge/copies.h"
#include "ir/checks.h"
#include "report/positions.h"
#include "support/limits.h"
#include "transform/certify/counters.h"
#include "transform/certify/hints.h"
#include "transform/certify/listing.h"
#include "transform/edit/indices.h"

#include <llvm-c/DebugInfo.h>

/* Raised when the meaning of a line changes, or a new kind of line is written. */
#define HEADING "symrange-certificate 1\n"

struct sr_certificate {
  sr_arena arena;
  const char *directory;
  LLVMValueRef function;
  LLVMModuleRef module; /* holds the copies */
  sr_labels labels;
  sr_text text;
};

static const char *kind_of(const sr_edit *edit) {
  if (LLVMIsALoadInst(edit->target)) return "load";
  if (edit->kind == SR_EDIT_PLAIN_CALL) return "fortified call";
  if (edit->kind == SR_EDIT_NO_OVERFLOW) return "overflow test";
  if (LLVMIsACmpInst(edit->target)) return "comparison";
  if (!LLVMIsATerminatorInst(edit->target)) return "value";
  for (unsigned i = 0; i < LLVMGetNumSuccessors(edit->target); i++)
    if (sr_failure_call(edit->target, i)) return "check";
  return "branch";
}

static const char *source_of(sr_certificate *own, LLVMValueRef target) {
  LLVMMetadataRef position = sr_position_of(target);
  if (!position && LLVMIsATerminatorInst(target))
    position = sr_branch_position(&own->arena, target, NULL);
  if (!position) return "\"\"";
  const char *text = sr_full_position_text(&own->arena, sr_user_position(&own->arena, position));
  return sr_spell_string(&own->arena, text, strlen(text));
}

/* A terminator goes by the name of its block. An instruction without a result has no name, and the
 * verifier finds its change unaided. */
static void list_edits(sr_certificate *own, const sr_edits *edits, const char *kind) {
  sr_map listed = {0};
  for (uint32_t i = 0; i < edits->count; i++) {
    const sr_edit *edit = &edits->at[i];
    LLVMValueRef named = LLVMIsABranchInst(edit->target) || LLVMIsASwitchInst(edit->target)
                             ? LLVMBasicBlockAsValue(LLVMGetInstructionParent(edit->target))
                             : edit->target;
    const char *name = sr_spell_value(&own->labels, named);
    bool is_listed = sr_map_get(&listed, sr_pointer_key(named)) != SR_NONE;
    if (!name || edit->kind == SR_EDIT_REVISIT || is_listed) continue;
    sr_map_put(&own->arena, &listed, sr_pointer_key(named), 0);
    sr_text_add(&own->text, SR_JOIN(&own->arena, "edit ", name, " \"", kind, *kind ? " " : "",
                                    kind_of(edit), "\" ", source_of(own, edit->target), "\n"));
  }
}

static sr_certificate *begin(const char *directory, LLVMValueRef function, const sr_edits *edits,
                             const char *kind) {
  sr_arena arena = {0};
  sr_certificate *own = SR_NEW(&arena, sr_certificate, 1);
  *own = (sr_certificate){.arena = arena, .directory = directory, .function = function};
  own->labels.arena = own->text.arena = &own->arena;
  LLVMModuleRef home = LLVMGetGlobalParent(function);
  own->module = LLVMModuleCreateWithNameInContext("", LLVMGetModuleContext(home));
  LLVMSetDataLayout(own->module, LLVMGetDataLayoutStr(home));
  sr_llvm_copy_function(own->module, function, SR_BEFORE, sr_label_of, &own->labels);
  size_t length;
  const char *name = LLVMGetValueName2(function, &length);
  sr_text_add(&own->text, SR_JOIN(&own->arena, HEADING "function ",
                                  sr_spell_string(&own->arena, name, length), "\n"));
  list_edits(own, edits, kind);
  return own;
}

sr_certificate *sr_certify_proved(const char *directory, sr_analysis *analysis,
                                  const sr_edits *edits) {
  if (!*directory || !edits->count) return NULL;
  sr_certificate *own = begin(directory, analysis->graph->function, edits, "");
  sr_hinter hints = {analysis, &own->labels, &own->text, .is_afresh = false};
  analysis->steps = SR_MAX_BUDGET;
  sr_find_needed(&hints, edits);
  sr_write_hints(&hints);
  return own;
}

/* What a guard knows of memory: loads that it has done in advance, and loads that it has scanned.
 */
static void import_loads(sr_analysis *analysis, const sr_edits *edits, sr_scanned_values scanned) {
  sr_graph *graph = analysis->graph;
  for (uint32_t i = 0; i < edits->count; i++) {
    const sr_edit *edit = &edits->at[i];
    if (edit->kind != SR_EDIT_CONSTANT || !LLVMIsALoadInst(edit->target)) continue;
    sr_id load = sr_node_of(graph, edit->target);
    sr_id early = sr_node_of(graph, edit->value);
    if (load == SR_NONE || early >= load) continue;
    sr_node *node = &graph->nodes.at[load];
    node->op = SR_COPY;
    node->operands = SR_NEW(&analysis->arena, sr_id, 1);
    node->operands[node->operand_count++] = early;
  }
  for (uint32_t i = 0; i < scanned.count; i++) {
    sr_id id = sr_node_of(graph, scanned.at[i].value);
    if (id == SR_NONE) continue;
    if (sr_node_at(graph, id)->in_pair) id = sr_overflow_bit_of(id);
    graph->nodes.at[id].declared = &scanned.at[i].range;
  }
  sr_essa_refresh(analysis->essa);
}

static bool prove_again(sr_analysis *analysis, const sr_edit *edit) {
  const sr_graph *graph = analysis->graph;
  if (edit->kind == SR_EDIT_REVISIT || LLVMIsALoadInst(edit->target)) return true;
  bool is_operand = edit->kind == SR_EDIT_OPERAND;
  sr_id test =
      sr_node_of(graph, is_operand ? LLVMGetOperand(edit->target, edit->index) : edit->target);
  sr_id block = sr_block_of(graph, LLVMGetInstructionParent(edit->target));
  if (block == SR_NONE || graph->cfg.rank[block] == SR_NONE) return true;
  if (test == SR_NONE || !edit->value || !LLVMIsAConstantInt(edit->value)) return false;
  if (edit->kind == SR_EDIT_NO_OVERFLOW) test = sr_overflow_bit_of(test);
  sr_goal goal =
      sr_condition_goal(test, !LLVMIsNull(edit->value), sr_point_before(graph, edit->target));
  analysis->steps = SR_MAX_BUDGET;
  analysis->wasted = 0;
  return sr_prove(analysis, &goal, SR_BY_INDUCTION, NULL);
}

static sr_ids needed_phis(const sr_hinter *hints, sr_id loop) {
  const sr_graph *graph = hints->analysis->graph;
  const sr_block *header = &graph->blocks[graph->loops.at[loop].header];
  sr_ids phis = {0};
  for (sr_id id = header->first_node; id < header->phi_end; id++)
    if (hints->is_needed[id] && sr_node_at(graph, id)->op == SR_PHI)
      SR_PUSH(&hints->analysis->arena, phis, id);
  return phis;
}

/* The prover cannot always follow a guard's arithmetic, so the solver gets all that is known of the
 * loops that the open goals depend on. */
static void describe_loops(sr_hinter *hints, const sr_edits *open) {
  sr_analysis *analysis = hints->analysis;
  sr_find_needed(hints, open);
  for (sr_id loop = 0; loop < analysis->graph->loops.count; loop++) {
    sr_ids phis = needed_phis(hints, loop);
    if (!phis.count) continue;
    if (!sr_write_closed_forms(hints, loop))
      sr_write_omission(hints, analysis->graph->loops.at[loop].header,
                        "what was known of a value without a closed form");
    sr_find_phi_invariants(analysis, (sr_span){phis.at, phis.count});
    for (sr_id id = 0; id < sr_relation_count(analysis); id++) {
      sr_relation *relation = sr_relation_at(analysis, id);
      relation->is_used |= relation->loop == loop && relation->holds;
    }
  }
}

sr_certificate *sr_certify_afresh(const char *directory, const char *kind, LLVMValueRef function,
                                  const sr_edits *edits, sr_scanned_values scanned) {
  if (!*directory || !edits->count) return NULL;
  sr_certificate *own = begin(directory, function, edits, kind);
  sr_analysis *analysis = sr_analysis_new(function, SR_DEFAULT_BUDGET);
  import_loads(analysis, edits, scanned);
  sr_edits open = {0};
  for (uint32_t i = 0; i < edits->count; i++)
    if (!prove_again(analysis, &edits->at[i])) SR_PUSH(&own->arena, open, edits->at[i]);
  sr_hinter hints = {analysis, &own->labels, &own->text, .is_afresh = true};
  analysis->steps = SR_MAX_BUDGET;
  if (open.count) describe_loops(&hints, &open);
  sr_find_needed(&hints, edits);
  sr_write_hints(&hints);
  for (uint32_t i = 0; i < edits->count; i++)
    if (edits->at[i].kind == SR_EDIT_CONSTANT && LLVMIsALoadInst(edits->at[i].target))
      sr_write_reloads(&hints, edits->at[i].value);
  sr_analysis_free(analysis);
  return own;
}

void sr_note_replacement(sr_certificate *own, LLVMValueRef deleted, LLVMValueRef replacement) {
  sr_move_label(&own->labels, deleted, replacement);
}

void sr_finish_certificate(sr_certificate *own) {
  LLVMValueRef after =
      sr_llvm_copy_function(own->module, own->function, SR_AFTER, sr_label_of, &own->labels);
  for (LLVMBasicBlockRef at = LLVMGetFirstBasicBlock(after); at; at = LLVMGetNextBasicBlock(at))
    sr_llvm_prune_phis(at);
  if (sr_add_listing(&own->text, own->module))
    sr_store_certificate(&own->text, own->directory, own->function);
  LLVMDisposeModule(own->module);
  sr_arena arena = own->arena;
  sr_arena_free(&arena);
}
