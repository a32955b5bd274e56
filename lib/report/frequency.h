/* Whether a kept check costs less than its place in the source suggests. */
#ifndef SR_REPORT_FREQUENCY_H
#define SR_REPORT_FREQUENCY_H

#include "report/sites.h"

/* By the hash of a position in the user's code: the deepest loop that has an access there. */
sr_map sr_find_loops_of_accesses(const sr_graph *graph);

/* Says so if a check runs before the loop of its access, or tests the same values in every
 * iteration. Else it is empty. */
const char *sr_frequency_text(const sr_graph *graph, const sr_map *access_loops,
                              const sr_site *site);

#endif
