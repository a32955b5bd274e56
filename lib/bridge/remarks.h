/* LLVM's remarks and diagnostics. */
#ifndef SR_BRIDGE_REMARKS_H
#define SR_BRIDGE_REMARKS_H

#include "bridge/bridge.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum {
  SR_REMARK_PASSED,
  SR_REMARK_MISSED,
  SR_REMARK_WARNING,
  SR_REMARK_ERROR
} sr_remark_kind;

/* A piece of a remark's message. With a key, it is also a field of the optimisation record. */
typedef struct {
  const char *key, *text;
} sr_remark_part;

/* The parts after this one are in the record alone. */
#define SR_END_OF_MESSAGE {NULL, NULL}

typedef struct {
  sr_remark_kind kind;
  const char *name;
  LLVMValueRef where;       /* an instruction, or a function for its start */
  LLVMMetadataRef position; /* null for that of `where` */
  sr_host *host;            /* may be null; it saves working out a profile's hotness each time */
} sr_remark;

/* Text that LLVM owns. It need not be terminated. */
typedef struct {
  const char *at;
  size_t length;
} sr_llvm_text;

/* What LLVM works out for a remark that it emits. */
typedef struct {
  bool has_position, has_hotness;
  sr_llvm_text file;
  unsigned line, column;
  uint64_t hotness;
} sr_remark_details;

/* Whether the host shows or records the remarks of this pass. */
bool sr_llvm_listens(LLVMValueRef function);
/* A warning or an error has no details. */
sr_remark_details sr_llvm_emit(const sr_remark *remark, const sr_remark_part *parts,
                               unsigned count);
/* An error that belongs to no place in the program. */
void sr_llvm_error(LLVMContextRef context, const char *message);

/* The linkage name, or else the name, of the function that a position is written in. */
sr_llvm_text sr_llvm_symbol_at(LLVMMetadataRef position);
/* The MD5 sum of a position's file, in hexadecimal. Empty if the debug info has none. */
sr_llvm_text sr_llvm_source_md5(LLVMMetadataRef position);
/* Escapes text for double quotes in YAML, by LLVM's tables of what is printable. Like snprintf, it
 * writes at most `room` bytes and returns the full length. */
size_t sr_llvm_escape_yaml(sr_llvm_text text, char *escaped, size_t room);

#ifdef __cplusplus
}
#endif

#endif
