#include "generate/case.h"

#include "generate/probes.h"
#include "generate/writer.h"
#include "glue.h"

#include <llvm/Config/llvm-config.h>

enum { STEPS_PER_INPUT = 3000, STEPS_PER_CASE = 120000 };

static LLVMValueRef find_entry(LLVMModuleRef module) {
  LLVMValueRef function = LLVMGetFirstFunction(module);
  while (!fz_is_case(function)) function = LLVMGetNextFunction(function);
  return function;
}

/* Runs the case and resolves its probes. False if it is too slow, or too seldom defined.
 * A kernel is neither, by construction, so it is run only for its probes. */
static bool complete(sr_arena *arena, LLVMModuleRef module, bool is_kernel, fz_random *random) {
  LLVMValueRef entry = find_entry(module);
  fz_signature signature;
  if (!fz_read_signature(entry, &signature)) fz_die("generated a case with", "too many inputs");
  fz_program *program = fz_decode(arena, entry, &signature);
  if (program->unsupported) fz_die("generated a case with", program->unsupported);
  fz_probes *probes = fz_find_probes(arena, module);
  if (is_kernel && !LLVMGetFirstUse(LLVMGetNamedFunction(module, "probe"))) {
    fz_resolve_probes(probes, random, 0);
    return true;
  }
  fz_machine *machine = fz_new_machine(arena, program, fz_watch_probe, probes);
  unsigned spent = 0, returned = 0;
  for (unsigned input = 0; input < signature.inputs; input++) {
    unsigned steps = STEPS_PER_INPUT;
    fz_outcome outcome = fz_interpret(machine, input, &steps);
    fz_settle(machine, outcome.transient);
    returned += outcome.ending == FZ_RETURNED;
    spent += STEPS_PER_INPUT - steps;
    if (spent > STEPS_PER_CASE) return false;
  }
  if (8 * returned < signature.inputs) return false;
  fz_resolve_probes(probes, random, returned);
  return true;
}

#if LLVM_VERSION_MAJOR >= 22
#define PRUNE "unreachableblockelim,"
#else
#define PRUNE "" /* no such pass */
#endif

/* Takes out the values that probes named in vain, and the blocks that nothing reaches. */
static void tidy(const fz_host *host, LLVMModuleRef module, fz_random *random) {
  static const char *const pipelines[] = {"function(" PRUNE "dce)", "function(" PRUNE "dce)",
                                          "function(" PRUNE "dce,lcssa)", "function(dce)"};
  fz_must(fz_run_passes(module, host->target, NULL, FZ_ONE_OF(random, pipelines)));
}

/* A long kernel takes as much time as several other cases. */
static fz_family choose_family(uint64_t seed) {
  unsigned percentile = fz_mix(2, seed) % 100;
  if (percentile < 7) return FZ_VALUES;
  if (percentile < 15) return FZ_LENGTHS;
  if (percentile >= 96) return FZ_ADDRESSES;
  return percentile < 24 ? FZ_EVENTS : FZ_GENERAL;
}

static void drop_unused_declarations(LLVMModuleRef module) {
  for (LLVMValueRef function = LLVMGetFirstFunction(module), next; function; function = next) {
    next = LLVMGetNextFunction(function);
    if (LLVMIsDeclaration(function) && !LLVMGetFirstUse(function)) LLVMDeleteFunction(function);
  }
}

LLVMModuleRef fz_generate(const fz_host *host, uint64_t seed, fz_family family) {
  if (family == FZ_MIXED) family = choose_family(seed);
  fz_random random = {fz_mix(1, seed)};
  for (unsigned attempt = 0;; attempt++) {
    sr_arena arena = {0};
    const char *text = fz_write_case(&arena, seed, family, attempt);
    LLVMModuleRef module =
        fz_parse(host, LLVMCreateMemoryBufferWithMemoryRange(text, strlen(text), "case", true));
    fz_must(fz_run_passes(module, host->target, NULL, "function(mem2reg)"));
    bool usable = complete(&arena, module, fz_is_kernel(family), &random);
    sr_arena_free(&arena);
    if (usable) {
      tidy(host, module, &random);
      drop_unused_declarations(module);
      return module;
    }
    LLVMDisposeModule(module);
  }
}
