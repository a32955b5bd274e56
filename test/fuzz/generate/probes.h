/* Turns probes into conditions on the edge of being redundant.
 *
 * `@probe(i32 site, i1 usual, subject, peers...)` returns `usual` while the case runs on all of its
 * inputs, and the extremes of the subject, and of its distance to each peer, are noted. Then the
 * call becomes a comparison that those values satisfy exactly, or miss by one. */
#ifndef FZ_GENERATE_PROBES_H
#define FZ_GENERATE_PROBES_H

#include "random.h"
#include "run/machine.h"

typedef struct fz_probes fz_probes;

/* The first argument of probe `number`, which reads integers as signed or as unsigned. */
static inline unsigned fz_probe_site(unsigned number, bool is_signed) {
  return 2 * number + is_signed;
}

fz_probes *fz_find_probes(sr_arena *arena, LLVMModuleRef module);
/* An fz_probe_hook, whose context is the fz_probes. */
void fz_watch_probe(void *probes, const fz_instruction *call, const fz_value *frame);
/* Replaces every probe, after `runs` inputs have been watched. */
void fz_resolve_probes(fz_probes *probes, fz_random *random, unsigned runs);

#endif
