#include "glue.h"

#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/Constants.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Module.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Target/TargetMachine.h>
#if LLVM_VERSION_MAJOR >= 22
#include <llvm/Plugins/PassPlugin.h>
#else
#include <llvm/Passes/PassPlugin.h>
#endif

using namespace llvm;

LLVMErrorRef fz_run_passes(LLVMModuleRef module, LLVMTargetMachineRef target, const char *plugin,
                           const char *pipeline) {
  LoopAnalysisManager loops;
  FunctionAnalysisManager functions;
  CGSCCAnalysisManager components;
  ModuleAnalysisManager modules;
  PassBuilder builder(reinterpret_cast<TargetMachine *>(target));
  if (plugin) {
    Expected<PassPlugin> loaded = PassPlugin::Load(plugin);
    if (!loaded) return wrap(loaded.takeError());
    loaded->registerPassBuilderCallbacks(builder);
  }
  builder.registerLoopAnalyses(loops);
  builder.registerFunctionAnalyses(functions);
  builder.registerCGSCCAnalyses(components);
  builder.registerModuleAnalyses(modules);
  builder.crossRegisterProxies(loops, functions, components, modules);
  ModulePassManager passes;
  if (Error error = builder.parsePassPipeline(passes, pipeline)) return wrap(std::move(error));
  passes.run(*unwrap(module), modules);
  return nullptr;
}

void fz_emulate_thread_locals(LLVMTargetMachineRef target) {
  reinterpret_cast<TargetMachine *>(target)->Options.EmulatedTLS = true;
}

bool fz_latch_has(LLVMValueRef terminator, const char *property) {
  return findOptionMDForLoopID(unwrap<Instruction>(terminator)->getMetadata(LLVMContext::MD_loop),
                               property);
}

void fz_attribute_range(LLVMContextRef context, LLVMAttributeRef range, LLVMValueRef ends[2]) {
  const ConstantRange &values = unwrap(range).getRange();
  ends[0] = wrap(ConstantInt::get(*unwrap(context), values.getLower()));
  ends[1] = wrap(ConstantInt::get(*unwrap(context), values.getUpper()));
}

uint64_t fz_constant_word(LLVMValueRef constant, unsigned word) {
  const auto *real = dyn_cast<ConstantFP>(unwrap(constant));
  APInt bits =
      real ? real->getValueAPF().bitcastToAPInt() : unwrap<ConstantInt>(constant)->getValue();
  return word < bits.getNumWords() ? bits.getRawData()[word] : 0;
}

bool fz_has_samesign([[maybe_unused]] LLVMValueRef compare) {
#if LLVM_VERSION_MAJOR >= 22
  return unwrap<ICmpInst>(compare)->hasSameSign();
#else
  return false;
#endif
}

LLVMValueRef fz_case_value(LLVMValueRef instruction, unsigned successor) {
  return wrap((unwrap<SwitchInst>(instruction)->case_begin() + (successor - 1))->getCaseValue());
}
