/* What an audit asserts: the facts that the analysis computed, and the outcomes that it decided. */
#ifndef SR_TRANSFORM_AUDIT_ASSERTIONS_H
#define SR_TRANSFORM_AUDIT_ASSERTIONS_H

#include "analysis/ranges/transfer.h"
#include "transform/edit/edits.h"

typedef enum {
  SR_ASSERT_RANGE, /* `node` lies in `range` */
  SR_ASSERT_ANY,   /* one of `polys` is >= 0 */
  SR_ASSERT_FLAGS, /* `node` keeps the promise of `flags` */
  SR_ASSERT_EDGE,  /* the switch `before`, on `node`, does not take `successor` */
} sr_assertion_kind;

/* A value that the claim is about. A float is shown by its node's unsigned symbol. */
typedef struct {
  const char *name;
  sr_id symbol;
} sr_shown;

typedef struct {
  sr_range range;
  const char *text;
  SR_VECTOR(sr_poly) polys;
  SR_VECTOR(sr_shown) shown;
  sr_ids subjects;     /* it says nothing if one of them is poison */
  LLVMValueRef before; /* where it holds; if null, right after `node` */
  LLVMValueRef origin; /* the instruction whose source position is reported */
  sr_assertion_kind kind;
  sr_id node;
  unsigned flags, successor;
  sr_id given; /* it says nothing unless this node, if any, has the value `given_truth` */
  bool given_truth;
  bool is_certain;    /* nothing that it mentions can be poison there */
  bool is_assumption; /* it may fail because a value from outside was poison */
} sr_assertion;

typedef SR_VECTOR(sr_assertion) sr_assertions;

/* The outcomes that the edits rest on. With `everything`, also all relations, and as many constant
 * and symbolic ranges as there is room for. Changes nothing. */
sr_assertions sr_list_assertions(sr_analysis *analysis, const sr_edits *edits, bool everything);

#endif
