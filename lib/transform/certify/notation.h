/* Names and formulas as a certificate spells them. docs/certificates.md has the grammar.
 *
 * A function that cannot spell something returns null, and so does any that is given a null. */
#ifndef SR_CERTIFY_NOTATION_H
#define SR_CERTIFY_NOTATION_H

#include "analysis/analysis.h"
#include "domain/bounds.h"
#include "domain/real.h"
#include "support/text.h"

/* The names in one certificate. Set the arena and zero the rest. */
typedef struct {
  sr_arena *arena;
  sr_map places;
  SR_VECTOR(const char *) names;
} sr_labels;

/* An sr_namer whose context is an sr_labels. A value keeps the name that it first got. */
const char *sr_label_of(void *labels, LLVMValueRef value);
/* Leaves `from` without a name, since a new value may get its address. */
void sr_move_label(sr_labels *labels, LLVMValueRef from, LLVMValueRef to);
/* A label, with its % or @. */
const char *sr_spell_value(sr_labels *labels, LLVMValueRef value);
const char *sr_spell_string(sr_arena *arena, const char *bytes, size_t length);

/* (word part...). */
const char *sr_spell_list(sr_arena *arena, const char *const *parts, size_t count);
/* The same for an operator of any number of operands: a single one stands alone. */
const char *sr_spell_joined(sr_arena *arena, const char *const *parts, size_t count);
#define SR_LIST(arena, ...)                                                                        \
  sr_spell_list(arena, (const char *const[]){__VA_ARGS__},                                         \
                SR_COUNT(((const char *const[]){__VA_ARGS__})))

/* What a formula may speak of. */
typedef struct {
  sr_labels *labels;
  const sr_graph *graph;
  sr_id header; /* its phis, and what is computed before it; SR_NONE for anything */
} sr_speller;

const char *sr_spell_node(sr_speller at, sr_id id);
const char *sr_spell_poison(sr_speller at, sr_id node);
/* The number that a node is. Arithmetic that has no name in scope is written out. */
const char *sr_spell_number(sr_speller at, sr_id node, sr_reading reading);
/* What is congruent to `number` and lies in the reading's range. */
const char *sr_spell_wrapped(sr_arena *arena, const char *number, unsigned width,
                             sr_reading reading);
const char *sr_spell_trips(sr_speller at, sr_id loop);
/* p >= 0. */
const char *sr_spell_non_negative(sr_speller at, sr_poly p);
/* value <= the greatest of the polynomials. */
const char *sr_spell_at_most(sr_speller at, sr_poly value, sr_maximum most);
/* That a node is poison or in a set. Null also if that says nothing. */
const char *sr_spell_interval(sr_speller at, sr_id node, const sr_interval *range);
const char *sr_spell_real(sr_speller at, sr_id node, const sr_real *range);

#endif
