#include "bridge/copies.h"

#include <llvm/IR/Constants.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/ValueMapper.h>

using namespace llvm;

namespace {

struct Declarer final : ValueMaterializer {
  Module &Into;
  sr_namer *Namer;
  void *Context;

  Declarer(Module &Target, sr_namer *Names, void *State)
      : Into(Target), Namer(Names), Context(State) {}

  Value *materialize(Value *Original) override {
    if (!isa<GlobalValue, BlockAddress, DSOLocalEquivalent, NoCFIValue>(Original)) return nullptr;
    const char *Name = Namer(Context, wrap(Original));
    if (GlobalValue *Known = Into.getNamedValue(Name)) return Known;
    const auto *Global = dyn_cast<GlobalValue>(Original);
    const auto Linkage = Global && !Global->hasExternalWeakLinkage()
                             ? GlobalValue::ExternalLinkage
                             : GlobalValue::ExternalWeakLinkage;
    const unsigned Space = Original->getType()->getPointerAddressSpace();
    if (const auto *Callee = dyn_cast<Function>(Original)) {
      Function *Copy = Function::Create(Callee->getFunctionType(), Linkage, Space, Name, &Into);
      Copy->setAttributes(Callee->getAttributes());
      return Copy;
    }
    const auto *Variable = dyn_cast<GlobalVariable>(Original);
    return new GlobalVariable(
        Into, Variable ? Variable->getValueType() : Type::getInt8Ty(Into.getContext()),
        Variable && Variable->isConstant(), Linkage, nullptr, Name, nullptr,
        Global ? Global->getThreadLocalMode() : GlobalValue::NotThreadLocal, Space);
  }
};

Instruction *bareCopy(const Instruction &Original) {
  Instruction *Copy = Original.clone();
  Copy->dropUnknownNonDebugMetadata({LLVMContext::MD_range, LLVMContext::MD_nonnull,
                                     LLVMContext::MD_noundef, LLVMContext::MD_fpmath});
  Copy->setMetadata(LLVMContext::MD_DIAssignID, nullptr);
  Copy->setDebugLoc({});
  return Copy;
}

} // namespace

LLVMValueRef sr_llvm_copy_function(LLVMModuleRef module, LLVMValueRef function, const char *name,
                                   sr_namer *namer, void *context) {
  Function &Original = *unwrap<Function>(function);
  LLVMContext &Context = Original.getContext();
  const bool Discarded = Context.shouldDiscardValueNames();
  Context.setDiscardValueNames(false);
  Function *Copy = Function::Create(Original.getFunctionType(), GlobalValue::ExternalLinkage,
                                    Original.getAddressSpace(), name, unwrap(module));
  Copy->setAttributes(Original.getAttributes());
  Copy->setCallingConv(Original.getCallingConv());
  if (Original.hasGC()) Copy->setGC(Original.getGC());
  ValueToValueMapTy Map;
  const auto Pair = [&](Value &From, Value *To) {
    if (!To->getType()->isVoidTy()) To->setName(namer(context, wrap(&From)));
    Map[&From] = To;
  };
  for (Argument &Each : Original.args()) Pair(Each, Copy->getArg(Each.getArgNo()));
  for (BasicBlock &Block : Original) {
    BasicBlock *Into = BasicBlock::Create(Context, "", Copy);
    Pair(Block, Into);
    for (Instruction &Each : Block) {
      Instruction *Twin = bareCopy(Each);
      Twin->insertInto(Into, Into->end());
      Pair(Each, Twin);
    }
  }
  Declarer Declare(*unwrap(module), namer, context);
  ValueMapper Mapper(Map, RF_NoModuleLevelChanges, nullptr, &Declare);
  if (Original.hasPersonalityFn())
    Copy->setPersonalityFn(Mapper.mapConstant(*Original.getPersonalityFn()));
  for (BasicBlock &Block : *Copy)
    for (Instruction &Each : Block) Mapper.remapInstruction(Each);
  Context.setDiscardValueNames(Discarded);
  return wrap(Copy);
}
