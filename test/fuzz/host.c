#include "host.h"

#include <llvm-c/IRReader.h>
#include <llvm-c/Target.h>
#include <stdio.h>
#include <unistd.h>

void fz_die(const char *what, const char *why) {
  fflush(stdout);
  fprintf(stderr, "symrange-fuzz: %s: %s\n", what, why);
  _exit(FZ_EXIT_ERROR);
}

void fz_must(LLVMErrorRef error) {
  if (error) fz_die("error", LLVMGetErrorMessage(error));
}

fz_host fz_new_host(void) {
  LLVMInitializeNativeTarget();
  LLVMInitializeNativeAsmPrinter();
  char *triple = LLVMGetDefaultTargetTriple(), *message;
  LLVMTargetRef target;
  if (LLVMGetTargetFromTriple(triple, &target, &message)) fz_die("no native target", message);
  fz_host host = {LLVMContextCreate(),
                  LLVMCreateTargetMachine(target, triple, "", "", LLVMCodeGenLevelNone,
                                          LLVMRelocPIC, LLVMCodeModelSmall)};
  LLVMDisposeMessage(triple);
  return host;
}

void fz_free_host(fz_host *host) {
  LLVMDisposeTargetMachine(host->target);
  LLVMContextDispose(host->context);
}

LLVMModuleRef fz_parse(const fz_host *host, LLVMMemoryBufferRef buffer) {
  LLVMModuleRef module;
  char *message;
  if (LLVMParseIRInContext(host->context, buffer, &module, &message)) fz_die("bad IR", message);
  char *triple = LLVMGetTargetMachineTriple(host->target);
  LLVMTargetDataRef layout = LLVMCreateTargetDataLayout(host->target);
  LLVMSetTarget(module, triple);
  LLVMSetModuleDataLayout(module, layout);
  LLVMDisposeTargetData(layout);
  LLVMDisposeMessage(triple);
  return module;
}
