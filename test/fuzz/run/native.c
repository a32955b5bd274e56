#include "run/native.h"

#include "host.h"
#include "support/vector.h"

#include <setjmp.h>

typedef struct {
  fz_outcome outcome;
  jmp_buf escape;
} native_run;

/* Generated code passes no context to the external functions, so they find the run here. */
static native_run *current_run(void) {
  static _Thread_local native_run run;
  return &run;
}

static uint64_t observe(uint64_t value) { return fz_observe(&current_run()->outcome, value); }
static void scribble(uint8_t *byte) { *byte = (uint8_t)observe(0); }

static void report(uint32_t check, uint64_t value) {
  fz_report(&current_run()->outcome, check, value);
}

static void fail(uint32_t check, uint64_t value) {
  fz_fail(&current_run()->outcome, check, value);
  longjmp(current_run()->escape, 1);
}

static void raise_alarm(void) {
  current_run()->outcome.ending = FZ_ALARM;
  current_run()->outcome.cause = "abort";
  longjmp(current_run()->escape, 1);
}

/* Every parameter is an integer or a pointer, so it is passed in a register whatever its width.
 * UBSan would look for a C type in front of the code. */
#ifdef __clang__
__attribute__((no_sanitize("function")))
#endif
static uint64_t enter(fz_entry *entry, const uint64_t *words) {
  return entry(words[0], words[1], words[2], words[3], words[4], words[5]);
}

static void call_back(fz_entry *callee, uint64_t value) {
  enter(callee, (const uint64_t[FZ_MAX_ARGUMENTS]){value, observe(0)});
}

static void define_externals(LLVMOrcLLJITRef jit) {
  const struct {
    const char *name;
    uintptr_t address;
  } externals[] = {{"observe", (uintptr_t)observe},     {"scribble", (uintptr_t)scribble},
                   {"call_back", (uintptr_t)call_back}, {"report", (uintptr_t)report},
                   {"fail", (uintptr_t)fail},           {"abort", (uintptr_t)raise_alarm}};
  LLVMOrcCSymbolMapPair symbols[SR_COUNT(externals)];
  for (size_t i = 0; i < SR_COUNT(externals); i++)
    symbols[i] = (LLVMOrcCSymbolMapPair){
        LLVMOrcLLJITMangleAndIntern(jit, externals[i].name),
        {externals[i].address,
         {LLVMJITSymbolGenericFlagsExported | LLVMJITSymbolGenericFlagsCallable, 0}}};
  fz_must(LLVMOrcJITDylibDefine(LLVMOrcLLJITGetMainJITDylib(jit),
                                LLVMOrcAbsoluteSymbols(symbols, SR_COUNT(symbols))));
}

LLVMOrcLLJITRef fz_compile(LLVMTargetMachineRef target, LLVMModuleRef module) {
  char *message;
  LLVMMemoryBufferRef object;
  if (LLVMTargetMachineEmitToMemoryBuffer(target, module, LLVMObjectFile, &message, &object))
    fz_die("cannot generate code", message);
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

static void enter_and_catch(fz_entry *entry, const uint64_t *words, unsigned result_width) {
  if (setjmp(current_run()->escape)) return;
  uint64_t result = enter(entry, words);
  current_run()->outcome.result = result & (uint64_t)(((sr_uint)1 << result_width) - 1);
}

fz_outcome fz_run_native(fz_entry *entry, const fz_signature *signature, unsigned input) {
  uint64_t heap[FZ_HEAP_WORDS], words[FZ_MAX_ARGUMENTS] = {0};
  fz_argument arguments[FZ_MAX_ARGUMENTS];
  fz_input(signature, input, arguments);
  for (unsigned i = 0; i < signature->count; i++)
    words[i] = arguments[i].bits + (signature->at[i].width ? 0 : (uintptr_t)heap);
  fz_outcome *outcome = &current_run()->outcome;
  *outcome = (fz_outcome){.ending = FZ_RETURNED};
  if (signature->has_heap) fz_fill_heap(heap, input);
  enter_and_catch(entry, words, signature->result_width);
  if (signature->has_heap) outcome->heap = fz_hash_heap(heap);
  return *outcome;
}
