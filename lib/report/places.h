/* Names for the parts of a variable, and for what it points to: `p->len`, `rows[i].size()`. A name
 * that the types leave in doubt is not given. */
#ifndef SR_REPORT_PLACES_H
#define SR_REPORT_PLACES_H

#include "domain/poly.h"
#include "report/containers.h"

typedef enum {
  SR_OWN,      /* the programmer's word for it */
  SR_BORROWED, /* a library's or the compiler's, so a last resort */
  SR_FOREIGN,  /* that of a library inlined into the user's code, where it would mislead */
} sr_standing;

/* The standard container that a value belongs to. */
typedef struct {
  sr_role role;
  const char *name, *prefix; /* `v` and `v.`, or `*p` and `p->` */
  const char *index;         /* of an SR_ELEMENT */
  LLVMValueRef element;      /* the type */
  bool is_utf8;
} sr_owner;

/* A variable or a part of one. */
typedef struct {
  const char *name;      /* null if there is none */
  LLVMValueRef type;     /* its source type, as wrapped metadata; may be null */
  unsigned inline_depth; /* 0 in the function's own code */
  sr_standing standing;
  bool is_address; /* the value points to what is named */
  bool is_opaque;  /* it has no name since debug info only declares a class */
  sr_owner owner;
} sr_variable;

/* Where a scalar lies, and what it is like. */
typedef struct {
  sr_poly offset; /* in bytes */
  unsigned size;  /* in bytes */
  bool is_pointer;
  const char *(*index_text)(void *context, sr_poly index); /* null if the offset is constant */
  void *context;
} sr_access;

/* The scalar at an offset in a variable. */
sr_variable sr_part_of(sr_arena *arena, sr_variable whole, sr_access access);
/* The scalar at an offset from where a variable points. */
sr_variable sr_variable_at(sr_arena *arena, sr_variable pointer, sr_access access);

#endif
