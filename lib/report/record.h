/* The plugin's own optimisation record: the file that SYMRANGE_RECORD names, in LLVM's YAML. It
 * gets every remark, whether or not the host listens, which rustc does not during its LTO. */
#ifndef SR_REPORT_RECORD_H
#define SR_REPORT_RECORD_H

#include "bridge/remarks.h"

bool sr_has_record(void);

/* These append to the record, if there is one. A failure to write is an error of the compile. */

/* A passed or missed remark that LLVM has emitted. */
void sr_record_remark(const sr_remark *remark, const sr_remark_details *details,
                      const sr_remark_part *parts, unsigned count);
/* That a function was compiled, with the symbols of those that were inlined into it. */
void sr_record_compiled(LLVMValueRef function, const char *inlined);

#endif
