#include "run/native.h"

#include "host.h"
#include "run/runtime.h"
#include "support/vector.h"

static void define_externals(LLVMOrcLLJITRef jit) {
  LLVMOrcCSymbolMapPair symbols[FZ_MAX_EXTERNALS];
  size_t count = 0;
  for (fz_external external; (external = fz_external_at(count)).name; count++)
    symbols[count] = (LLVMOrcCSymbolMapPair){
        LLVMOrcLLJITMangleAndIntern(jit, external.name),
        {external.address,
         {LLVMJITSymbolGenericFlagsExported | LLVMJITSymbolGenericFlagsCallable, 0}}};
  fz_must(LLVMOrcJITDylibDefine(LLVMOrcLLJITGetMainJITDylib(jit),
                                LLVMOrcAbsoluteSymbols(symbols, count)));
}

/* A call tells which check trapped on every target, and a signal does not. */
static void turn_into_call(LLVMModuleRef module, const char *intrinsic, const char *name) {
  LLVMValueRef trap = LLVMGetNamedFunction(module, intrinsic);
  if (trap)
    LLVMReplaceAllUsesWith(trap, LLVMAddFunction(module, name, LLVMGlobalGetValueType(trap)));
}

LLVMOrcLLJITRef fz_compile(LLVMTargetMachineRef target, LLVMModuleRef original) {
  LLVMModuleRef module = LLVMCloneModule(original);
  turn_into_call(module, "llvm.trap", "trap");
  turn_into_call(module, "llvm.ubsantrap", "numbered_trap");
  LLVMMemoryBufferRef object = fz_emit_object(target, module);
  LLVMDisposeModule(module);
  LLVMOrcLLJITRef jit;
  fz_must(LLVMOrcCreateLLJIT(&jit, NULL));
  define_externals(jit);
  fz_must(LLVMOrcLLJITAddObjectFile(jit, LLVMOrcLLJITGetMainJITDylib(jit), object));
  return jit;
}

fz_entry *fz_find_entry(LLVMOrcLLJITRef jit, const char *name) {
  LLVMOrcExecutorAddress address;
  fz_must(LLVMOrcLLJITLookup(jit, &address, name));
  fz_entry *entry;
  memcpy((void *)&entry, &address, sizeof entry);
  return entry;
}

fz_outcome fz_run_native(fz_entry *entry, const fz_signature *signature, unsigned input) {
  uint64_t heap[FZ_HEAP_WORDS], words[FZ_MAX_ARGUMENTS] = {0};
  fz_argument arguments[FZ_MAX_ARGUMENTS];
  fz_input(signature, input, arguments);
  for (unsigned i = 0; i < signature->count; i++)
    words[i] = arguments[i].bits + (signature->at[i].width ? 0 : (uintptr_t)heap);
  if (signature->has_heap) fz_fill_heap(heap, input);
  fz_outcome outcome = fz_enter_runtime(entry, words, signature->has_heap ? heap : NULL);
  if (outcome.ending == FZ_RETURNED)
    outcome.result &= (uint64_t)(((sr_uint)1 << signature->result_width) - 1);
  return outcome;
}
