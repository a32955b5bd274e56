/* Keeps a remark's message to SR_MAX_REMARK_LENGTH bytes. */
#ifndef SR_REPORT_BREVITY_H
#define SR_REPORT_BREVITY_H

#include "bridge/remarks.h"
#include "support/limits.h"
#include "support/text.h"

typedef SR_VECTOR(sr_remark_part) sr_remark_parts;

/* Shortens fields of the message, which must be ended. The whole text of each, such as `Guard`, is
 * added to the record as `FullGuard`. */
void sr_shorten_message(sr_arena *arena, sr_remark_parts *parts);

#endif
