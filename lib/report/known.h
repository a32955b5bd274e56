/* What the analysis knows, in words. */
#ifndef SR_REPORT_KNOWN_H
#define SR_REPORT_KNOWN_H

#include "analysis/prover/prover.h"
#include "report/names.h"

enum {
  /* Facts in one remark. A remark is a line, not a proof. */
  SR_MAX_STATEMENTS = 6,
  /* Values under a kept check that are searched for its cause. Each may cost queries. */
  SR_MAX_INPUTS = 32,
};

/* Short statements, without repeats, of which the first SR_MAX_STATEMENTS are kept. */
typedef struct {
  const char *at[SR_MAX_STATEMENTS];
  unsigned count;
} sr_statements;

/* `text` may be null. */
void sr_add_statement(sr_statements *list, const char *text);
const char *sr_statements_text(sr_arena *arena, const sr_statements *list);

/* The analysis's own names, made on first use. */
sr_names *sr_names_of(sr_analysis *analysis);

/* That a fact holds, or that it does not. */
const char *sr_fact_text(sr_analysis *analysis, const sr_fact *fact, bool holds);

/* That the length of a fortified call is at most its size. */
const char *sr_fit_text(sr_analysis *analysis, const sr_fortified *call);

/* The ends of a range that are worth stating, and the type's in place of the others. */
sr_limits sr_stated_limits(const sr_interval *range, sr_reading reading);

/* `n <= 255` or `1 <= n <= 8`. Null if the range says no more than the type. */
const char *sr_range_text(sr_analysis *analysis, sr_id node, const sr_interval *range,
                          sr_reading reading);

/* Adds `node` and the nodes that it is computed from, constants apart, operands first. */
void sr_collect_inputs(sr_analysis *analysis, sr_id node, bool through_phis, sr_ids *inputs);

/* The facts in force at a point that speak of the inputs, the most telling first. */
sr_ids sr_facts_about(sr_analysis *analysis, const sr_ids *inputs, sr_id point);

/* Adds the facts, invariants and ranges that come nearest to `wanted` >= 0, which may be unknown.
 */
void sr_add_known(sr_analysis *analysis, const sr_ids *inputs, sr_id block, sr_poly wanted,
                  sr_statements *list);

/* Whether p >= 0 follows from its symbols' being unsigned. */
bool sr_goes_without_saying(sr_poly p);

#endif
