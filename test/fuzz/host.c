#include "host.h"

#include "glue.h"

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
  fz_emulate_thread_locals(host.target);
  return host;
}

void fz_free_host(fz_host *host) {
  LLVMDisposeTargetMachine(host->target);
  LLVMContextDispose(host->context);
}

LLVMTargetMachineRef fz_new_cross_target(const char *triple) {
  LLVMInitializeAllTargetInfos();
  LLVMInitializeAllTargets();
  LLVMInitializeAllTargetMCs();
  LLVMInitializeAllAsmPrinters();
  char *message;
  LLVMTargetRef target;
  if (LLVMGetTargetFromTriple(triple, &target, &message)) fz_die(triple, message);
  return LLVMCreateTargetMachine(target, triple, "", "", LLVMCodeGenLevelDefault, LLVMRelocStatic,
                                 LLVMCodeModelDefault);
}

void fz_set_target(LLVMModuleRef module, LLVMTargetMachineRef target) {
  char *triple = LLVMGetTargetMachineTriple(target);
  LLVMTargetDataRef layout = LLVMCreateTargetDataLayout(target);
  LLVMSetTarget(module, triple);
  LLVMSetModuleDataLayout(module, layout);
  LLVMDisposeTargetData(layout);
  LLVMDisposeMessage(triple);
}

LLVMMemoryBufferRef fz_emit_object(LLVMTargetMachineRef target, LLVMModuleRef module) {
  char *message;
  LLVMMemoryBufferRef object;
  if (LLVMTargetMachineEmitToMemoryBuffer(target, module, LLVMObjectFile, &message, &object))
    fz_die("cannot generate code", message);
  return object;
}

LLVMModuleRef fz_parse(const fz_host *host, LLVMMemoryBufferRef buffer) {
  LLVMModuleRef module;
  char *message;
  if (LLVMParseIRInContext(host->context, buffer, &module, &message)) fz_die("bad IR", message);
  fz_set_target(module, host->target);
  return module;
}
