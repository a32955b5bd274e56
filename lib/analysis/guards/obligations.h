/* The proof obligations of a guard's early loads: that each store of the region misses them. Only
 * guard.c uses this. */
#ifndef SR_ANALYSIS_OBLIGATIONS_H
#define SR_ANALYSIS_OBLIGATIONS_H

#include "analysis/guards/guard.h"

/* Takes on the loads that the goal assumed, with their obligations. They wait for the first `tests`
 * tests, and for the choices so far. Returns whether they also need loops to be entered, which it
 * adds tests for. */
bool sr_take_on_loads(sr_guard *guard, uint32_t tests);

/* Adds tests that stores miss loads, until one of them has to wait for more checks. */
void sr_discharge_obligations(sr_guard *guard);

/* The first store that may still hit an early load, or SR_NONE. */
sr_id sr_undischarged_store(const sr_region *region);

#endif
