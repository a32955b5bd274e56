/* The best guard that one loop can have. loops.c chooses among these candidates. */
#ifndef SR_VERSIONING_CANDIDATE_H
#define SR_VERSIONING_CANDIDATE_H

#include "report/guards.h"
#include "transform/versioning/plan.h"

typedef struct {
  sr_plan *plan; /* null if there is none, and then `refusal` says why */
  sr_refusal refusal;
  double saved;      /* instructions for each call of the function, less the guard's own */
  double scan_saved; /* the part of that which a scan could still save under an outer guard */
  bool keeps_checks;
  bool could_scan; /* a scan would vectorise it, whether or not that pays for each run of it */
} sr_candidate;

/* The guard is for all the checks in the loop, at any depth. */
sr_candidate sr_best_candidate(sr_analysis *analysis, sr_host *host, sr_id loop,
                               bool has_scan_inside);

#endif
