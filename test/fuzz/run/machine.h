/* The reference interpreter. It tracks poison through values and memory, and stops at the first
 * undefined behaviour. */
#ifndef FZ_RUN_MACHINE_H
#define FZ_RUN_MACHINE_H

#include "run/program.h"

typedef struct fz_machine fz_machine;

/* Sees each call of `@probe(i32 site, i1 result, ...)`, whose arguments are slots of `frame`. */
typedef void fz_probe_hook(void *context, const fz_instruction *call, const fz_value *frame);

/* `program` must be supported. `hook` may be null. */
fz_machine *fz_new_machine(sr_arena *arena, const fz_program *program, fz_probe_hook *hook,
                           void *context);
/* Runs one input, and takes the steps that it needed from `*steps`. */
fz_outcome fz_interpret(fz_machine *machine, unsigned input, unsigned *steps);
/* Must follow each run: keeps what it wrote to globals, or takes that back. */
void fz_settle(fz_machine *machine, bool transient);

#endif
