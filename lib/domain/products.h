/* Products of facts: what ties the non-linear monomials of a system to their factors. */
#ifndef SR_DOMAIN_PRODUCTS_H
#define SR_DOMAIN_PRODUCTS_H

#include "domain/system.h"

/* One round, guided by the system's present solution. Returns whether it added anything. */
bool sr_add_products(sr_system *system);

#endif
