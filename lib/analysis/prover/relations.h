/* Relations: inequalities that come from no single branch, such as loop invariants. The prover
 * reads one when it meets any of its subjects. */
#ifndef SR_ANALYSIS_RELATIONS_H
#define SR_ANALYSIS_RELATIONS_H

#include "analysis/analysis.h"

/* poly >= 0 wherever all of its symbols have been computed, unless a subject is poison. The other
 * symbols, if poison, stand for what their operations give without flags. */
typedef struct {
  sr_poly poly;
  sr_ids subjects;    /* nodes; the counter alone is the subject if there are none */
  sr_id loop;         /* the loop that it is an invariant of, or SR_NONE */
  bool holds;         /* cleared to take a guess back */
  bool starts_late;   /* it holds only once its first subject has been computed */
  sr_poly unless;     /* if it has terms, all that is known is that this or `poly` is >= 0 */
  bool is_used;       /* by some proof */
  sr_ids rests_on[2]; /* the relations that its own proofs used, on entry and on back edges */
} sr_relation;

/* Copies the polynomial. Returns the relation's id. */
sr_id sr_relation_add(sr_analysis *analysis, sr_relation relation);
/* Valid until the next sr_relation_add. */
sr_relation *sr_relation_at(const sr_analysis *analysis, sr_id relation);
uint32_t sr_relation_count(const sr_analysis *analysis);
/* The relations that have a node as a subject, whether they hold or not. */
sr_span sr_relations_of_node(const sr_analysis *analysis, sr_id node);
/* The relations that mention a loop's counter. */
sr_span sr_relations_of_counter(const sr_analysis *analysis, sr_id loop);

#endif
