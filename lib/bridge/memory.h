/* C functions for what LLVM knows of memory and linkage. */
#ifndef SR_BRIDGE_MEMORY_H
#define SR_BRIDGE_MEMORY_H

#include "bridge/bridge.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Whether the body at hand is the one that runs, and returns as an ordinary function does. */
bool sr_llvm_is_exact(LLVMValueRef function);
bool sr_llvm_calls_setjmp(LLVMValueRef function);
/* Whether a parameter points to a copy of what the caller passed. */
bool sr_llvm_is_by_value(LLVMValueRef parameter);
bool sr_llvm_parameter_has(LLVMValueRef parameter, const char *attribute);
/* Of a parameter or a call's result. */
bool sr_llvm_is_noalias(LLVMValueRef pointer);
/* Whether a call neither writes through its argument `index` nor keeps it. */
bool sr_llvm_only_reads_argument(LLVMValueRef call, unsigned index);

/* Functions of the C library that search their first argument, as far as their last one says. */
typedef enum { SR_NO_SEARCH, SR_SEARCH_POINTER, SR_SEARCH_LENGTH } sr_search;

/* What a call returns, if LLVM takes it for such a function: memchr and memrchr, or strnlen. */
sr_search sr_llvm_search(LLVMValueRef call);

/* The bytes of a global with a definitive initializer, or of a static alloca; else 0. */
int64_t sr_llvm_object_size(LLVMValueRef object);
/* The bytes that a fresh allocation, or the room for a result, is promised to have; else 0. */
int64_t sr_llvm_writable_size(LLVMModuleRef module, LLVMValueRef pointer);
/* The bytes that a load or store of the type touches, or 0 if that is not fixed. */
int64_t sr_llvm_store_size(LLVMModuleRef module, LLVMTypeRef type);
/* What a load at `offset` into a constant gives, or null. */
LLVMValueRef sr_llvm_read_constant(LLVMModuleRef module, LLVMValueRef constant, LLVMTypeRef type,
                                   int64_t offset);
/* A pointer without its constant offsets, whose sum goes to `*offset`. */
LLVMValueRef sr_llvm_strip_offset(LLVMModuleRef module, LLVMValueRef pointer, int64_t *offset);

/* A pointer without any offsets, as far as they can be followed. */
LLVMValueRef sr_llvm_underlying_object(LLVMValueRef pointer);
/* Whether anything in its function, a return apart, may keep a copy of a pointer. */
bool sr_llvm_may_be_captured(LLVMValueRef pointer);
/* The bytes behind a pointer that were readable when it was defined; 0 if it may be null. */
int64_t sr_llvm_dereferenceable_bytes(LLVMModuleRef module, LLVMValueRef pointer);
/* Whether an attribute or metadata promises such bytes, if only of a pointer that is not null. */
bool sr_llvm_has_promise(LLVMModuleRef module, LLVMValueRef pointer);
unsigned sr_llvm_known_alignment(LLVMModuleRef module, LLVMValueRef pointer);

/* Whether a global variable is placed in a named section, by an attribute or by a pragma. */
bool sr_llvm_has_section(LLVMValueRef global);

bool sr_llvm_writes_memory(LLVMValueRef instruction);
/* Whether a call is said to touch no memory that the module can. */
bool sr_llvm_touches_only_hidden_memory(LLVMValueRef call);
/* Says that a call touches only the memory behind its arguments. */
void sr_llvm_limit_to_arguments(LLVMValueRef call);
/* Whether it is volatile or atomic. */
bool sr_llvm_is_ordered(LLVMValueRef instruction);
/* Whether a load's metadata can make it poison though the memory is not. */
bool sr_llvm_load_adds_poison(LLVMValueRef load);
/* 1 for llvm.lifetime.start, -1 for llvm.lifetime.end, else 0. */
int sr_llvm_lifetime_marker(LLVMValueRef instruction);
/* Of two instructions in one block. */
bool sr_llvm_comes_before(LLVMValueRef first, LLVMValueRef second);

/* `size` bytes at a pointer; with size 0, any bytes of its object. */
typedef struct {
  LLVMValueRef pointer;
  int64_t size;
  LLVMValueRef load; /* lends its alias metadata; may be null */
  bool in_scope;     /* no writer that is asked about ran in an earlier instance of its scopes */
} sr_read;

/* Whether, for all that alias analysis knows, an instruction may itself write what is read. */
bool sr_llvm_may_write(sr_host *host, LLVMValueRef instruction, sr_read read);
/* Whether an instruction starts a new instance of an alias scope. */
bool sr_llvm_opens_scope(LLVMValueRef instruction);

#ifdef __cplusplus
}
#endif

#endif
