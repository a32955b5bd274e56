/* What a check is for, in one word. docs/remarks.md lists the words. Like a cause, a kind is for
 * people: it rests on names and messages, and no change of the code may depend on it. */
#ifndef SR_REPORT_KINDS_H
#define SR_REPORT_KINDS_H

#include "ir/graph.h"

/* `failure` is the reporting call, and `test` the part of the condition that is meant, or SR_NONE.
 * `position` may be null. */
const char *sr_check_kind(const sr_graph *graph, LLVMValueRef failure, LLVMMetadataRef position,
                          sr_id test);

/* The kind as it opens a remark: `index `, or nothing for `other`. */
const char *sr_kind_prefix(sr_arena *arena, const char *kind);

#endif
