#include "bridge/splits.h"

#include <llvm/IR/Instructions.h>
#include <llvm/IR/MDBuilder.h>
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
