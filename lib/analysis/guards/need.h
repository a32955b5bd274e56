/* A need: an inequality that must hold at a point of a region, for its guard to establish. */
#ifndef SR_ANALYSIS_NEED_H
#define SR_ANALYSIS_NEED_H

#include "analysis/guards/region.h"

/* poly >= 0 is wanted whenever `point`, in `block`, is reached with the `defined` nodes not poison.
 */
typedef struct {
  sr_poly poly;
  sr_span defined;
  sr_id block, point;
  bool allows_coarse; /* it is against a type's limit, so coarse bounds are likely to be enough */
  bool used_test;     /* a dominating test went into it, and no second one may */
  unsigned depth;     /* the symbols eliminated on the way to it */
} sr_need;

/* Whether a node is known not to be poison where the need applies. */
bool sr_is_defined_for(const sr_region *region, const sr_need *need, sr_id node);

/* The constant range of a symbol there. */
sr_limits sr_limits_for(const sr_region *region, const sr_need *need, sr_id symbol);

/* Whether a short proof shows that a need holds without any guard. */
bool sr_is_proved_need(const sr_region *region, const sr_need *need);

/* Whether the prover may speak of a polynomial in place of a test at the end of `block`. The test
 * freezes a value that may be poison, and the prover would take it for its operation's result. */
bool sr_is_provable_form(const sr_region *region, sr_poly p, sr_id block, sr_id point,
                         sr_span defined);

#endif
