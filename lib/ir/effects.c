#include "ir/effects.h"

#include "bridge/regions.h"
#include "ir/calls.h"
#include "ir/checks.h"
#include "ir/machine.h"

enum {
  /* Instructions looked at on the ways back from a guard, for one early load. */
  MAX_READABLE_SEARCH = 400,
  /* Instructions looked at in a call's callees for a wait, and what each callee counts as. */
  MAX_WAIT_SEARCH = 2000,
  WAIT_SEARCH_CALL = 50,
  /* The least of any target below. */
  PAGE_BYTES = 4096,
};

bool sr_writes_program_memory(LLVMValueRef instruction) {
  return sr_llvm_writes_memory(instruction) && !sr_calls_runtime_handler(instruction);
}

/* Of an instruction that is no call. A relaxed access orders nothing. */
static bool orders_threads(LLVMValueRef instruction) {
  if (LLVMIsAFenceInst(instruction) || LLVMIsAAtomicCmpXchgInst(instruction)) return true;
  bool is_access = LLVMIsALoadInst(instruction) || LLVMIsAStoreInst(instruction) ||
                   LLVMIsAAtomicRMWInst(instruction);
  return is_access && LLVMGetOrdering(instruction) > LLVMAtomicOrderingMonotonic;
}

/* LLVM counts whatever orders threads as a write. A plain memcpy lacks `nosync` only because it
 * shares its declaration with the volatile one. */
static bool may_synchronise(LLVMValueRef instruction) {
  if (!sr_is_call(instruction)) return orders_threads(instruction);
  if (LLVMIsAMemIntrinsic(instruction)) return sr_llvm_is_ordered(instruction);
  return sr_writes_program_memory(instruction) && !sr_llvm_call_has(instruction, "nosync") &&
         !sr_llvm_call_has(instruction, "allockind");
}

/* `noalias` keeps out only the pointers that are not based on this one. Once it has escaped,
 * another thread may hold one that is, though with `readonly` it may not write through it. */
static bool may_be_shared(LLVMValueRef pointer) {
  LLVMValueRef object = sr_llvm_underlying_object(pointer);
  if (LLVMIsAGlobalVariable(object)) return !LLVMIsGlobalConstant(object);
  bool is_parameter = LLVMIsAArgument(object);
  bool is_noalias = sr_llvm_is_noalias(object);
  if (is_parameter && is_noalias && sr_llvm_parameter_has(object, "readonly")) return false;
  bool is_own =
      is_noalias || LLVMIsAAllocaInst(object) || (is_parameter && sr_llvm_is_by_value(object));
  return !is_own || sr_llvm_may_be_captured(object);
}

bool sr_may_see_other_thread(LLVMValueRef instruction, LLVMValueRef pointer) {
  return may_synchronise(instruction) && may_be_shared(pointer);
}

bool sr_may_change(sr_host *host, LLVMValueRef instruction, sr_read read) {
  if (sr_calls_runtime_handler(instruction)) return false;
  return sr_llvm_may_write(host, instruction, read) ||
         sr_may_see_other_thread(instruction, read.pointer);
}

/* A function lacks `nosync` as soon as it traps or allocates, so its body is asked. The functions
 * of the C library that write only errno or their arguments wait for nothing. */
static bool may_wait(LLVMValueRef instruction, int *steps) {
  if (--*steps < 0) return true;
  if (!may_synchronise(instruction) || LLVMIsAIntrinsicInst(instruction)) return false;
  if (!sr_is_call(instruction)) return true;
  LLVMValueRef callee = sr_callee_of(instruction);
  if (!callee)
    return !sr_llvm_call_has(instruction, "willreturn") || !sr_llvm_call_has(instruction, "nofree");
  *steps -= WAIT_SEARCH_CALL;
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(callee); block;
       block = LLVMGetNextBasicBlock(block))
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
      if (may_wait(at, steps)) return true;
  return false;
}

bool sr_is_quiet_wait(LLVMValueRef instruction) {
  int steps = MAX_WAIT_SEARCH;
  return sr_is_call(instruction) && sr_llvm_call_has(instruction, "memory") &&
         may_wait(instruction, &steps);
}

bool sr_hides_change(sr_host *host, LLVMValueRef wait, LLVMValueRef load) {
  LLVMValueRef pointer = LLVMGetOperand(load, 0);
  int64_t size = sr_llvm_store_size(LLVMGetGlobalParent(sr_function_of(load)), LLVMTypeOf(load));
  return !sr_llvm_may_write(host, wait, (sr_read){.pointer = pointer, .size = size}) &&
         may_be_shared(pointer);
}

/* A volatile access may be to a page table, or to a device that takes the memory. */
bool sr_may_free(LLVMValueRef instruction) {
  if (!sr_writes_program_memory(instruction)) return false;
  if (!sr_is_call(instruction) || LLVMIsAMemIntrinsic(instruction))
    return sr_llvm_is_ordered(instruction);
  return !sr_llvm_call_has(instruction, "nofree") || may_synchronise(instruction);
}

bool sr_has_watched_values(LLVMValueRef function) {
  return sr_llvm_function_has(function, "sanitize_memory");
}

bool sr_has_watched_accesses(LLVMValueRef function) {
  static const char *const watchers[] = {"sanitize_address", "sanitize_hwaddress",
                                         "sanitize_memtag",  "sanitize_memory",
                                         "sanitize_thread",  "sanitize_type"};
  for (size_t i = 0; i < SR_COUNT(watchers); i++)
    if (sr_llvm_function_has(function, watchers[i])) return true;
  return false;
}

/* The bytes that a load or store touches. */
typedef struct {
  LLVMValueRef base;
  sr_int first, end;
  unsigned alignment;
} extent;

static LLVMValueRef address_of(LLVMValueRef access) {
  return LLVMGetOperand(access, LLVMIsAStoreInst(access) ? 1 : 0);
}

static extent extent_of(LLVMModuleRef module, LLVMValueRef access) {
  bool is_store = LLVMIsAStoreInst(access);
  int64_t offset;
  LLVMValueRef base = sr_llvm_strip_offset(module, address_of(access), &offset);
  LLVMTypeRef type = LLVMTypeOf(is_store ? LLVMGetOperand(access, 0) : access);
  return (extent){base, offset, (sr_int)offset + sr_llvm_store_size(module, type),
                  LLVMGetAlignment(access)};
}

static bool covers(extent known, extent wanted) {
  return known.base == wanted.base && known.first <= wanted.first && wanted.end <= known.end &&
         known.alignment >= wanted.alignment &&
         (wanted.first - known.first) % wanted.alignment == 0;
}

/* An empty extent stands for any byte of its object. */
static bool touches(LLVMModuleRef module, LLVMValueRef instruction, extent wanted) {
  bool is_access = LLVMIsALoadInst(instruction) || LLVMIsAStoreInst(instruction);
  if (!is_access || !sr_is_plain_access(instruction)) return false;
  if (wanted.first == wanted.end)
    return sr_llvm_underlying_object(address_of(instruction)) == wanted.base;
  return covers(extent_of(module, instruction), wanted);
}

/* Whether the bytes were readable when their base was computed, or the function entered. */
static bool was_dereferenceable(LLVMModuleRef module, extent wanted) {
  return covers((extent){wanted.base, 0, sr_llvm_dereferenceable_bytes(module, wanted.base),
                         sr_llvm_known_alignment(module, wanted.base)},
                wanted);
}

/* Such an object lasts as long as the function runs. */
static bool cannot_be_freed(LLVMValueRef base) {
  return LLVMIsAGlobalVariable(base) || (LLVMIsAAllocaInst(base) && sr_llvm_object_size(base)) ||
         (LLVMIsAArgument(base) && sr_llvm_is_by_value(base));
}

static bool is_accessed_before(const sr_graph *graph, LLVMValueRef pointer, sr_span blocks,
                               unsigned depth, int *steps) {
  for (LLVMUseRef use = LLVMGetFirstUse(pointer); use && --*steps > 0; use = LLVMGetNextUse(use)) {
    LLVMValueRef user = LLVMGetUser(use);
    if (LLVMIsAGetElementPtrInst(user) && LLVMIsInBounds(user) && !depth &&
        is_accessed_before(graph, user, blocks, depth + 1, steps))
      return true;
    if (!LLVMIsALoadInst(user) && !(LLVMIsAStoreInst(user) && LLVMGetOperand(user, 1) == pointer))
      continue;
    sr_id block = sr_block_of(graph, LLVMGetInstructionParent(user));
    uint32_t dominated = 0;
    while (dominated < blocks.count &&
           sr_dominates(&graph->dominators, block, blocks.at[dominated]))
      dominated++;
    if (dominated == blocks.count) return true;
  }
  return false;
}

/* Once a function has touched an object through a `noalias` parameter, nothing may change it but
 * through that parameter until the function returns, and to free it is to change it. */
static bool is_exclusive(const sr_graph *graph, LLVMValueRef base, sr_span blocks) {
  return LLVMIsAArgument(base) && sr_llvm_is_noalias(base) && !sr_llvm_may_be_captured(base) &&
         is_accessed_before(graph, base, blocks, 0, &(int){MAX_READABLE_SEARCH});
}

/* `host` is null unless the object is exclusive, so that alias analysis can speak for it. */
static bool may_free_object(sr_host *host, LLVMValueRef instruction, LLVMValueRef base) {
  return sr_may_free(instruction) &&
         (!host || sr_llvm_may_write(host, instruction, (sr_read){.pointer = base}));
}

/* Whether each way back from the ends of `blocks` meets an access, or the dereferenceable base,
 * before a free. */
static bool lasts_until(const sr_graph *graph, sr_host *host, extent wanted,
                        bool is_dereferenceable, sr_span blocks) {
  LLVMModuleRef module = LLVMGetGlobalParent(graph->function);
  sr_ids met = {0};
  for (uint32_t i = 0; i < blocks.count; i++) SR_PUSH(graph->arena, met, blocks.at[i]);
  int steps = MAX_READABLE_SEARCH;
  for (uint32_t next = 0; next < met.count; next++) {
    LLVMValueRef at = LLVMGetLastInstruction(graph->blocks[met.at[next]].ref);
    for (; at && at != wanted.base && !touches(module, at, wanted);
         at = LLVMGetPreviousInstruction(at))
      if (--steps < 0 || may_free_object(host, at, wanted.base)) return false;
    sr_span before = graph->cfg.predecessors[met.at[next]];
    bool is_at_start = at ? at == wanted.base : !before.count;
    if (is_at_start && !is_dereferenceable) return false;
    for (uint32_t i = 0; !at && i < before.count; i++) {
      if (--steps < 0) return false;
      if (sr_ids_find(&met, before.at[i]) == SR_NONE) SR_PUSH(graph->arena, met, before.at[i]);
    }
  }
  return true;
}

bool sr_is_readable_after(const sr_graph *graph, sr_host *host, LLVMValueRef load, sr_span blocks) {
  LLVMModuleRef module = LLVMGetGlobalParent(graph->function);
  extent wanted = extent_of(module, load);
  if (wanted.end == wanted.first) return false;
  bool is_dereferenceable = was_dereferenceable(module, wanted);
  return (is_dereferenceable && cannot_be_freed(wanted.base)) ||
         lasts_until(graph, is_exclusive(graph, wanted.base, blocks) ? host : NULL, wanted,
                     is_dereferenceable, blocks);
}

/* To free an object is to write it, which nothing may do to a `noalias readonly` one. */
LLVMValueRef sr_promised_object(LLVMValueRef instruction) {
  if (!LLVMIsALoadInst(instruction) || !sr_is_plain_access(instruction)) return NULL;
  LLVMValueRef object = sr_llvm_underlying_object(LLVMGetOperand(instruction, 0));
  if (!sr_llvm_has_promise(LLVMGetGlobalParent(sr_function_of(instruction)), object) ||
      cannot_be_freed(object))
    return NULL;
  bool is_immutable = LLVMIsAArgument(object) && sr_llvm_is_noalias(object) &&
                      sr_llvm_parameter_has(object, "readonly");
  return is_immutable ? NULL : object;
}

bool sr_may_be_gone_before(const sr_graph *graph, LLVMValueRef object, sr_id block) {
  if (LLVMIsAInstruction(object)) {
    sr_id home = sr_block_of(graph, LLVMGetInstructionParent(object));
    if (home == block || !sr_dominates(&graph->dominators, home, block)) return false;
  }
  sr_span sources = graph->cfg.predecessors[block];
  if (sources.count > MAX_READABLE_SEARCH) return true;
  sr_ids entries = {0};
  for (uint32_t i = 0; i < sources.count; i++)
    if (!sr_dominates(&graph->dominators, block, sources.at[i]))
      SR_PUSH(graph->arena, entries, sources.at[i]);
  return !lasts_until(graph, NULL, (extent){.base = object}, true,
                      (sr_span){entries.at, entries.count});
}

static bool mentions_any(const char *text, const char *const *words, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (strstr(text, words[i])) return true;
  return false;
}

/* Firmware may protect smaller regions, and map devices beside memory. Memory tags guard sixteen
 * bytes, and Android and Apple's systems turn them on without the compiler's knowledge. */
unsigned sr_look_ahead_page(LLVMValueRef function) {
  static const char *const systems[] = {"-linux", "-windows", "-freebsd", "-netbsd", "-openbsd"};
  static const char *const apple[] = {"-darwin", "-macos"};
  const char *triple = LLVMGetTarget(LLVMGetGlobalParent(function));
  bool is_x86 = sr_llvm_targets(LLVMGetGlobalParent(function), "x86-64") ||
                sr_llvm_targets(LLVMGetGlobalParent(function), "x86");
  bool is_untagged_arm = sr_llvm_targets(LLVMGetGlobalParent(function), "aarch64") &&
                         !strstr(triple, "android") && !sr_has_feature(function, "+mte");
  bool is_hosted = mentions_any(triple, systems, SR_COUNT(systems)) ||
                   (is_x86 && mentions_any(triple, apple, SR_COUNT(apple)));
  return (is_x86 || is_untagged_arm) && is_hosted && !sr_has_watched_accesses(function) ? PAGE_BYTES
                                                                                        : 0;
}

/* Inline assembly may define a label, and a token cannot be merged by a phi. */
static bool may_copy_instruction(LLVMValueRef at) {
  if (LLVMGetTypeKind(LLVMTypeOf(at)) == LLVMTokenTypeKind || LLVMIsAIndirectBrInst(at) ||
      LLVMIsACallBrInst(at) || LLVMIsAAllocaInst(at))
    return false;
  return !sr_is_call(at) ||
         !((LLVMIsAInlineAsm(LLVMGetCalledValue(at)) && !sr_is_empty_asm(at)) ||
           sr_llvm_call_has(at, "noduplicate") || sr_llvm_call_has(at, "convergent") ||
           sr_llvm_call_has(at, "returns_twice"));
}

bool sr_may_copy(LLVMBasicBlockRef block) {
  for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
    if (!may_copy_instruction(at)) return false;
  return !sr_llvm_has_address_taken(block);
}
