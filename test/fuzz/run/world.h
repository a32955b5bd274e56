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

/* Taints. Both spread to whatever is computed from them. For undef, that is more than LLVM spreads.
 */
enum { FZ_POISON = 1, FZ_UNDEF = 2 };

typedef enum {
  FZ_RETURNED,
  FZ_FAILED,     /* a check failed */
  FZ_THREW,      /* an exception left the case */
  FZ_TRAPPED,    /* a check failed into `llvm.trap` or `llvm.ubsantrap` */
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
  uint32_t reports; /* calls of handlers that return or throw */
  uint64_t trace;   /* a hash of the external calls with their arguments */
  uint64_t heap;    /* a hash of the heap and the buffers at the end */
  uint8_t result_taint, heap_taint;
  bool is_never_poison; /* the result depends on undef, but for its `fixed_bits` */
  uint64_t fixed_bits;
  bool was_surprised; /* a buffer was released, or memory changed in a call said to touch none */
  bool chose;         /* the IR allowed several behaviours, and this is one of them */
  bool transient;     /* the globals were put back, as if this input had not run */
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
  uint8_t taint;
} fz_argument;

/* The arguments of `@share`. Another thread lets `turns` calls of `@wait` pass. During the next it
 * stores `value` in the byte at `address`, or releases that buffer if `value` is negative. */
typedef struct {
  uint64_t address, value, turns;
  bool has_released;
} fz_other_thread;

typedef enum { FZ_RESTS, FZ_WRITES, FZ_RELEASES } fz_deed;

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
void fz_trap(fz_outcome *outcome, uint8_t check);
/* Observes `value`, and says whether `@may_throw` throws. */
bool fz_throws(fz_outcome *outcome, uint64_t value);
fz_deed fz_take_turn(fz_other_thread *other);

static inline bool fz_is_defined(const fz_outcome *outcome) {
  return outcome->ending <= FZ_TRAPPED;
}

/* Whether LLVM's own passes may change the outcome. They drop stores ahead of a trap, take
 * `dereferenceable` to last, and take a call's declared effects to cover other threads. */
static inline bool fz_is_delicate(const fz_outcome *outcome) {
  return outcome->ending == FZ_TRAPPED || outcome->was_surprised;
}

#endif
