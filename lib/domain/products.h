/* Products of facts: what ties the non-linear monomials of a system to their factors. */
#ifndef SR_DOMAIN_PRODUCTS_H
#define SR_DOMAIN_PRODUCTS_H

#include "domain/system.h"

enum {
  /* Larger constants in a lemma would overflow the tableau. */
  SR_MAX_LEMMA_BITS = 33,
  /* A constant gap between two terms is taken for a relation only up to this size. A larger one is
   * most likely an accident of the present solution. */
  SR_MAX_LEMMA_GAP = 4,
};

/* Whether the present solution breaks a product, and there are few enough to work on. */
bool sr_needs_products(const sr_system *system);

/* Makes the products exact by giving all their factors but one a value. That proves nothing, but a
 * solution then shows that lemmas would not help. Each `attempt` picks other values. */
void sr_pin_products(sr_system *system, unsigned attempt);

/* One round, guided by the system's present solution. Returns whether it added anything. */
bool sr_add_products(sr_system *system);

#endif
