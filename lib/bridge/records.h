/* The plugin's own optimisation record: the file that SYMRANGE_RECORD names. It gets every remark,
 * whether or not the host listens, which rustc does not during its LTO. */
#ifndef SR_BRIDGE_RECORDS_H
#define SR_BRIDGE_RECORDS_H

#include <llvm-c/Types.h>
#include <stdbool.h>

#ifdef __cplusplus
namespace llvm {
class DiagnosticInfoIROptimization;
class DILocation;
} // namespace llvm

namespace symrange {
// Adds the fields that tell which text of the source a position is in, and in which functions.
void addSourceFields(llvm::DiagnosticInfoIROptimization &Remark, const llvm::DILocation &At);
// Appends to the record, if there is one.
void record(const llvm::DiagnosticInfoIROptimization &Remark);
} // namespace symrange

extern "C" {
#endif

bool sr_llvm_has_record(void);
/* Records that the function was compiled, and with it those that the positions are written in. */
void sr_llvm_record_functions(LLVMValueRef function, const LLVMMetadataRef *positions,
                              unsigned count);

#ifdef __cplusplus
}
#endif

#endif
