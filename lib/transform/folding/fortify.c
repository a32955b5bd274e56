/* Before, where %n <= 64 is known:
 *
 *   call ptr @__memcpy_chk(ptr %to, ptr %from, i64 %n, i64 64)
 *
 * After:
 *
 *   call ptr @memcpy(ptr %to, ptr %from, i64 %n)
 *
 * The fortified function aborts if the length exceeds the object's size, and else does what the
 * plain one does. The prover has ruled out the first case. This file only plans the edit. */
#include "transform/folding/fortify.h"

#include "ir/fortify.h"
#include "report/remarks.h"

void sr_plan_plain_calls(sr_analysis *analysis, const bool *only, sr_edits *edits) {
  for (uint32_t i = 0; i < analysis->graph->fortified.count; i++) {
    const sr_fortified *call = &analysis->graph->fortified.at[i];
    if (call->length == SR_NONE || (only && !only[call->length] && !only[call->size])) continue;
    sr_proof proof;
    if (!sr_may_call_plainly(call) || !sr_prove_fit(analysis, call, &proof)) continue;
    SR_PUSH(&analysis->arena, *edits,
            (sr_edit){.kind = SR_EDIT_PLAIN_CALL, .index = call->size_index, .target = call->call});
    sr_remark_plain_call(analysis, call, &proof);
  }
}
