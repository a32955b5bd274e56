#include "report/kept.h"

#include "analysis/ranges/ranges.h"
#include "ir/fortify.h"
#include "report/explain.h"
#include "report/frequency.h"
#include "report/kinds.h"
#include "report/known.h"
#include "report/positions.h"
#include "report/promise.h"
#include "report/proofs.h"
#include "report/remarks.h"
#include "report/symbols.h"

void sr_prepare_report(LLVMValueRef function) {
  sr_mark_promised_checks(function);
  if (sr_wants_remarks(function)) sr_note_positions(function);
}

/* Code that is not optimised keeps all its checks, and a borrowed body is never emitted. */
static bool is_judged(LLVMValueRef function) {
  return !sr_llvm_function_has(function, "optnone") &&
         LLVMGetLinkage(function) != LLVMAvailableExternallyLinkage && sr_has_any_check(function);
}

static void remark_kept(sr_analysis *analysis, sr_host *host, const sr_site *site,
                        const sr_explanation *why, const char *frequency, bool is_final) {
  const char *callee = sr_own_name(&analysis->arena, LLVMGetCalledValue(site->failure));
  const char *opening = site->is_slow
                            ? "check kept in the slow copy, for when the guard fails: needs "
                            : "check kept: needs ";
  const char *hint = sr_lost_names_hint(
      sr_names_of(analysis), SR_JOIN(&analysis->arena, why->needs, why->known, why->cause.text));
  const char *kind = sr_check_kind(analysis->graph, site->failure, site->position,
                                   site->needs.count ? site->needs.at[0].node : SR_NONE);
  sr_remark_part parts[] = {
      {NULL, SR_JOIN(&analysis->arena, sr_kind_prefix(&analysis->arena, kind), opening)},
      {"Needs", why->needs},
      {NULL, *why->known ? "; known " : ""},
      {"Known", why->known},
      {NULL, "; "},
      {"Cause", why->cause.text},
      {NULL, *frequency ? "; " : ""},
      {"Frequency", frequency},
      {NULL, *hint ? "; " : ""},
      {"LostNames", hint},
      SR_END_OF_MESSAGE,
      {"CauseKind", why->cause.kind},
      {"Failure", callee},
      {"Copies", sr_int_text(&analysis->arena, site->copies)},
      {"Kind", kind},
      {"BeforeLTO", is_final ? "" : "true"}};
  sr_emit_remark(analysis,
                 &(sr_remark){SR_REMARK_MISSED, site->is_slow ? "CheckInSlowCopy" : "CheckKept",
                              site->terminator, site->position, host},
                 parts, SR_COUNT(parts));
}

static void refuse(sr_analysis *analysis, const sr_site *site, const char *owner,
                   const sr_explanation *why) {
  const char *name = sr_own_name(&analysis->arena, analysis->graph->function);
  const char *copy = strcmp(name, owner) ? SR_JOIN(&analysis->arena, ", where it is inlined into '",
                                                   sr_demangled(&analysis->arena, name), "'")
                                         : "";
  sr_remark_part part = {NULL, SR_JOIN(&analysis->arena, "'", sr_demangled(&analysis->arena, owner),
                                       "' is marked symrange.no_checks, but a check stays",
                                       site->is_slow ? " in the slow copy of a loop" : "", copy,
                                       ": needs ", why->needs, *why->known ? "; known " : "",
                                       why->known, "; ", why->cause.text)};
  sr_emit_remark(analysis,
                 &(sr_remark){SR_REMARK_ERROR, "", site->terminator, site->position, NULL}, &part,
                 1);
}

static void report_sites(LLVMValueRef function, sr_host *host, int64_t budget, bool is_final) {
  bool wants_remarks = sr_wants_remarks(function);
  sr_mark_promised_checks(function);
  if (!wants_remarks && !sr_has_promised_checks(function)) return;
  sr_analysis *analysis = sr_analysis_new(function, budget);
  sr_sites sites = sr_find_sites(analysis->graph);
  sr_map access_loops = sr_find_loops_of_accesses(analysis->graph);
  for (uint32_t i = 0; i < sites.count; i++) {
    const sr_site *site = &sites.at[i];
    const char *owner = sr_broken_promise(&analysis->arena, site->failure);
    if (!owner && !wants_remarks) continue;
    sr_explanation why = sr_explain(analysis, host, site);
    if (!is_final && !strcmp(why.cause.kind, "late")) continue;
    if (wants_remarks)
      remark_kept(analysis, host, site, &why,
                  sr_frequency_text(analysis->graph, &access_loops, site), is_final);
    if (owner) refuse(analysis, site, owner, &why);
  }
  sr_analysis_free(analysis);
}

bool sr_report_kept(LLVMValueRef function, sr_host *host, int64_t budget, bool is_final) {
  bool wants_remarks = sr_wants_remarks(function);
  if (!wants_remarks && !sr_may_hold_promises(function)) return false;
  bool changed = sr_release_promises(function);
  if (is_judged(function)) report_sites(function, host, budget, is_final);
  if (wants_remarks) sr_drop_position_notes(function);
  return changed;
}

bool sr_defer_report(LLVMValueRef function) {
  if (!sr_may_hold_promises(function) || !is_judged(function)) return false;
  sr_mark_promised_checks(function);
  return sr_defer_promises(function);
}

/* The words for why a need of the site cannot hold, or null. Where a need both must and cannot
 * hold, the code is dead. */
static const char *refutation(sr_analysis *analysis, const sr_site *site) {
  for (uint32_t i = 0; i < site->needs.count; i++) {
    sr_literal need = site->needs.at[i];
    sr_goal fails =
        sr_condition_goal(need.node, !need.truth, analysis->graph->blocks[site->block].exit_point);
    sr_goal is_dead = {.kind = SR_GOAL_POLY, .poly = sr_poly_constant(-1), .point = fails.point};
    sr_goal passes = sr_condition_goal(need.node, need.truth, fails.point);
    sr_proof proof;
    if (!sr_prove(analysis, &fails, SR_BY_INDUCTION, &proof) ||
        sr_prove(analysis, &passes, SR_BY_INDUCTION, NULL) ||
        sr_prove(analysis, &is_dead, SR_BY_INDUCTION, NULL))
      continue;
    if (sr_node_at(analysis->graph, need.node)->op == SR_CONSTANT)
      return "its condition is known at compile time";
    sr_names_start_sentence(sr_names_of(analysis));
    const char *needs = sr_condition_text(sr_names_of(analysis), need.node, need.truth);
    return SR_JOIN(&analysis->arena, "needs ", needs, "; ruled out by ",
                   sr_proof_text(analysis, &fails, &proof));
  }
  return NULL;
}

/* Whether a dominating branch on a constant, or on a test with a known outcome, goes elsewhere. */
static bool is_cut_off(sr_analysis *analysis, sr_id point) {
  const sr_fact *facts = analysis->graph->facts.at;
  for (; point != SR_ENTRY_POINT; point = facts[point].parent) {
    const sr_fact *fact = &facts[point];
    const sr_interval *range = sr_interval_at(analysis, fact->subject, fact->parent);
    if (!sr_interval_is_constant(range)) continue;
    bool listed = false;
    for (uint32_t i = 0; i < fact->value_count; i++)
      listed |= fact->values[i] == range->lo[SR_UNSIGNED];
    if (listed == fact->excludes) return true;
  }
  return false;
}

void sr_warn_of_failing_checks(LLVMValueRef function, int64_t budget) {
  if (!is_judged(function)) return;
  sr_analysis *analysis = sr_analysis_new(function, budget);
  sr_sites sites = sr_find_sites(analysis->graph);
  for (uint32_t i = 0; i < sites.count; i++) {
    const sr_site *site = &sites.at[i];
    sr_check check;
    /* A front end copies code too, and one copy that fails says nothing of the others. */
    if (site->copies > 1 || !sr_check_at(analysis->graph, site->block, &check) ||
        check.fails_either_way)
      continue;
    const char *reason = refutation(analysis, site);
    if (!reason || is_cut_off(analysis, analysis->graph->blocks[site->block].exit_point)) continue;
    sr_remark_part parts[] = {{NULL, "this check fails whenever it is reached: "}, {NULL, reason}};
    sr_emit_remark(analysis,
                   &(sr_remark){SR_REMARK_WARNING, "", site->terminator, site->position, NULL},
                   parts, SR_COUNT(parts));
  }
  sr_analysis_free(analysis);
}
