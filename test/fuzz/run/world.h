/* What a generated case sees of the outside, and what the outside sees of it. The interpreter and
 * the JIT share this, so their outcomes can be compared.
 *
 * A case is an external function named `case<seed>`, with the functions and globals it reaches.
 * Its inputs are numbered. They run in order on one copy of the globals, as a program's calls do.
 */
#ifndef FZ_RUN_WORLD_H
#define FZ_RUN_WORLD_H

#include "support/wide.h"

#include <llvm-c/Core.h>

#define FZ_CASE_PREFIX "case"

enum {
  FZ_MAX_ARGUMENTS = 6, /* all are passed in registers */
  FZ_MAX_INPUTS = 8192,
  FZ_HEAP_WORDS = 48 /* pointer arguments point into one block of this size */
};

typedef enum {
  FZ_RETURNED,
  FZ_FAILED,     /* a check failed */
  FZ_ALARM,      /* audit mode found a false fact */
  FZ_UNDEFINED,  /* undefined behaviour */
  FZ_USED_UNDEF, /* undefined, unless the bits that matter happen not to depend on the undef */
  FZ_TOO_LONG
} fz_ending;

typedef struct {
  fz_ending ending;
  const char *cause; /* of an alarm or of undefined behaviour */
  uint64_t result;   /* or the argument of the failed check */
  uint32_t check;
  uint32_t reports; /* calls of the recoverable handler */
  uint64_t trace;   /* a hash of the external calls with their arguments */
  uint64_t heap;    /* a hash of the heap at the end */
  uint8_t result_taint, heap_taint;
  bool chose;     /* the IR allowed several behaviours, and this is one of them */
  bool transient; /* the globals were put back, as if this input had not run */
} fz_outcome;

typedef struct {
  unsigned count, inputs;
  unsigned result_width;
  bool has_heap;
  struct {
    unsigned width; /* 0 for a pointer */
    unsigned choices;
  } at[FZ_MAX_ARGUMENTS];
} fz_signature;

typedef struct {
  uint64_t bits; /* for a pointer, its offset in the heap */
  bool poison;
} fz_argument;

bool fz_is_case(LLVMValueRef function);
/* False if the inputs of `function` cannot be enumerated. */
bool fz_read_signature(LLVMValueRef function, fz_signature *signature);
void fz_input(const fz_signature *signature, unsigned input, fz_argument *arguments);

void fz_fill_heap(void *heap, unsigned input);
uint64_t fz_hash_heap(const void *heap);

/* The external functions. `fz_observe` returns a small number that depends on the trace. */
uint64_t fz_observe(fz_outcome *outcome, uint64_t value);
void fz_report(fz_outcome *outcome, uint32_t check, uint64_t value);
void fz_fail(fz_outcome *outcome, uint32_t check, uint64_t value);

static inline bool fz_is_defined(const fz_outcome *outcome) { return outcome->ending <= FZ_FAILED; }

#endif
