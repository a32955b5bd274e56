/* The reference interpreter. It tracks poison through values and memory, and stops at the first
 * undefined behaviour. */
#ifndef FZ_RUN_MACHINE_H
#define FZ_RUN_MACHINE_H

#include "run/program.h"

typedef struct fz_machine fz_machine;

/* Sees each call of `@probe(i32 site, i1 result, ...)`, whose arguments are slots of `frame`. */
typedef void fz_probe_hook(void *context, const fz_instruction *call, const fz_value *frame);

typedef struct {
  uint32_t freeze; /* the same for an instruction before and after a pass */
  bool replayed;
  sr_uint bits;
} fz_choice;

/* What each freeze gave in one run, in order. Another run can be made to choose the same. */
typedef struct {
  SR_VECTOR(fz_choice) made;
  bool replaying;
} fz_choices;

/* `program` must be supported. `hook` may be null. */
fz_machine *fz_new_machine(sr_arena *arena, const fz_program *program, fz_probe_hook *hook,
                           void *context);
/* From now on, a load may leave an object for the rest of its pages, as a look-ahead does. */
void fz_allow_look_ahead(fz_machine *machine);
/* Runs one input, and takes from `*steps` what it needed beyond the allowance for its buffers. */
fz_outcome fz_interpret(fz_machine *machine, unsigned input, unsigned *steps);
/* Later runs record into `choices`, or replay them. Null ends that. */
void fz_use_choices(fz_machine *machine, fz_choices *choices);
/* Must follow each run: keeps what it wrote to globals, or takes that back. */
void fz_settle(fz_machine *machine, bool transient);

#endif
