/* What a guard asks for to settle the parts of a check on pointer arithmetic. */
#ifndef SR_ANALYSIS_GUARDS_ADDRESSES_H
#define SR_ANALYSIS_GUARDS_ADDRESSES_H

#include "analysis/guards/lift.h"

/* A test of two addresses for null has two needs for each. */
enum { SR_MAX_ADDRESS_NEEDS = 4 };

/* Stores needs that together give a one-bit node its truth, and returns how many. Returns 0 if the
 * node is no such part. */
unsigned sr_address_needs(sr_analysis *analysis, sr_literal part,
                          sr_need needs[SR_MAX_ADDRESS_NEEDS]);

#endif
