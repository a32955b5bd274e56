/* A file of certificates, read and checked for form. docs/certificates.md has the format. */
#ifndef SR_VERIFY_CERTIFICATE_H
#define SR_VERIFY_CERTIFICATE_H

#include "blocks.h"

/* An operator with its parts; else a number, a truth, a value or a block. */
typedef struct formula {
  const char *word;
  SR_VECTOR(struct formula *) parts;
  LLVMValueRef value;
  unsigned member; /* of a pair */
} formula;

typedef SR_VECTOR(LLVMValueRef) value_list;

typedef enum { EDIT, INVARIANT, ASSUME, OMITTED } line_kind;

/* One line before the IR. */
typedef struct {
  line_kind kind;
  LLVMValueRef subject; /* a value or a block */
  const char *what;     /* its first string */
  const char *source;   /* of an edit */
  formula *claim;       /* of an invariant or an assumption */
  const char *text;     /* the claim as it was written */
  value_list mentioned; /* by the claim */
} line;

typedef struct {
  sr_arena *arena;
  LLVMContextRef context; /* owns the module */
  const char *function;
  LLVMValueRef before, after;
  blocks flow; /* of `before` */
  SR_VECTOR(line) lines;
  bool has_floats;
  unsigned address_width; /* 0 if addresses are not modelled */
} certificate;

/* `own` has its arena and its context. Returns null, or what is wrong with the text. */
const char *read_certificate(certificate *own, const char *text, size_t size);

static inline const char *name_of(LLVMValueRef value) {
  size_t length;
  return LLVMGetValueName2(value, &length);
}

/* The bits of a value that is modelled, or of a pair's member; else 0. */
unsigned width_of(const certificate *own, LLVMValueRef value, unsigned member);
bool is_float(LLVMValueRef value);

#endif
