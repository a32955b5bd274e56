/* The search that refutes a system. While the linear relaxation has a solution, it adds what that
 * solution breaks: one side of a disjunction, a product of facts, one of the client's cases, or a
 * split on a fraction. */
#ifndef SR_DOMAIN_REFUTE_H
#define SR_DOMAIN_REFUTE_H

#include "domain/system.h"

/* Whether the system has no integer solution. */
bool sr_system_refute(sr_system *system);

/* Opens a case, lets `assume` add what holds in it, searches, and closes it again. Returns whether
 * it was refuted. Gathers in `*conflict_splits` the outer splits that this depended on, and sets
 * `*needed` to false if the case itself played no part, so that the other cases are refuted too. */
bool sr_system_try_case(sr_system *system, void (*assume)(void *context), uint64_t *conflict_splits,
                        bool *needed);

#endif
