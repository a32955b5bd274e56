/* Symbolic ranges, on demand and memoised: each side of each reading of a version has a bound.
 *
 * A bound holds wherever its version is in force, unless the version's node is poison. Its symbols
 * have been computed there; one that is poison stands for what its operation gives without flags.
 */
#ifndef SR_ANALYSIS_SYMBOLIC_H
#define SR_ANALYSIS_SYMBOLIC_H

#include "analysis/analysis.h"
#include "domain/bounds.h"

/* The result stays valid as long as the analysis. The constant range is not repeated in it. */
sr_bound sr_symbolic_bound(sr_analysis *analysis, sr_id version, sr_reading reading, sr_side side);

/* A place at which symbols are asked about. Nothing but its type is known of a node that may be
 * poison there. */
typedef struct {
  sr_analysis *analysis;
  sr_id point;
  sr_span defined; /* nodes that may be taken not to be poison */
} sr_scope;

/* The context is an sr_scope. */
sr_symbol_limits sr_limits_in_scope;
/* Compares in the scratch arena. The scope must outlive the comparer. */
sr_comparer sr_comparer_in(sr_scope *scope, int64_t steps);

/* How many symbolic ranges have been computed. A sigma's is a control range and a node's is a data
 * range, however many of its bounds were needed. A provisional bound counts each time. */
typedef struct {
  uint32_t control, data, provisional;
} sr_range_counts;

sr_range_counts sr_symbolic_counts(const sr_analysis *analysis);

#endif
