#include "bridge/splits.h"

#include <llvm/IR/Instructions.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

using namespace llvm;

LLVMBasicBlockRef sr_llvm_split_edge(LLVMValueRef terminator, unsigned successor) {
  const auto Options =
      CriticalEdgeSplittingOptions().setMergeIdenticalEdges().setKeepOneInputPHIs();
  return wrap(SplitKnownCriticalEdge(unwrap<Instruction>(terminator), successor, Options));
}

void sr_llvm_split_block(LLVMValueRef before) {
  auto *I = unwrap<Instruction>(before);
  I->getParent()->splitBasicBlock(I);
}

LLVMValueRef sr_llvm_add_dead_end(LLVMValueRef condition, LLVMValueRef before) {
  auto *I = unwrap<Instruction>(before);
  MDNode *Weights = MDBuilder(I->getContext()).createUnlikelyBranchWeights();
  return wrap(SplitBlockAndInsertIfThen(unwrap(condition), I->getIterator(), true, Weights));
}

bool sr_llvm_must_return(LLVMValueRef instruction) {
  const auto *I = unwrap<Instruction>(instruction);
  const BasicBlock *Block = I->getParent();
  const CallInst *Call = Block->getTerminatingMustTailCall();
  if (!Call) Call = Block->getTerminatingDeoptimizeCall();
  return Call && !I->comesBefore(Call);
}

unsigned sr_llvm_operand_index(LLVMUseRef use) { return unwrap(use)->getOperandNo(); }

void sr_llvm_drop_flags(LLVMValueRef instruction) {
  unwrap<Instruction>(instruction)->dropPoisonGeneratingAnnotations();
}

static AttributeList without(AttributeList Old, const CallBase &Call, unsigned Index) {
  SmallVector<AttributeSet> Parameters;
  for (unsigned I = 0; I < Call.arg_size(); I++)
    if (I != Index) Parameters.push_back(Old.getParamAttrs(I));
  return AttributeList::get(Call.getContext(), Old.getFnAttrs(), Old.getRetAttrs(), Parameters);
}

LLVMValueRef sr_llvm_call_without(LLVMValueRef call, unsigned index, const char *name) {
  auto *Old = unwrap<CallBase>(call);
  SmallVector<Value *> Arguments(Old->args());
  Arguments.erase(Arguments.begin() + index);
  SmallVector<Type *> Types(Old->getFunctionType()->params());
  Types.erase(Types.begin() + index);
  const FunctionCallee Callee = Old->getModule()->getOrInsertFunction(
      name, FunctionType::get(Old->getType(), Types, false),
      without(Old->getCalledFunction()->getAttributes(), *Old, index));
  CallBase *New = nullptr;
  if (const auto *Invoke = dyn_cast<InvokeInst>(Old))
    New = InvokeInst::Create(Callee, Invoke->getNormalDest(), Invoke->getUnwindDest(), Arguments);
  else
    New = CallInst::Create(Callee, Arguments);
  New->setAttributes(without(Old->getAttributes(), *Old, index));
  New->copyMetadata(*Old);
  ReplaceInstWithInst(Old, New);
  return wrap(New);
}
