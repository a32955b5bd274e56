#include "bridge/detours.h"

#include <llvm/IR/DebugInfo.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/Transforms/Utils/Cloning.h>
#include <llvm/Transforms/Utils/SSAUpdater.h>

using namespace llvm;

static void mergeUses(Instruction &Old, Instruction &New) {
  SmallVector<Use *> Distant;
  for (Instruction *Definition : {&Old, &New})
    for (Use &U : Definition->uses())
      if (isa<PHINode>(U.getUser()) ||
          cast<Instruction>(U.getUser())->getParent() != Definition->getParent())
        Distant.push_back(&U);
  SSAUpdater Updater;
  Updater.Initialize(Old.getType(), Old.getName());
  Updater.AddAvailableValue(Old.getParent(), &Old);
  Updater.AddAvailableValue(New.getParent(), &New);
  for (Use *U : Distant) Updater.RewriteUse(*U);
  for (Instruction *Definition : {&Old, &New}) Updater.UpdateDebugValues(Definition); // adds no phi
}

void sr_llvm_add_detours(const LLVMBasicBlockRef *blocks, LLVMBasicBlockRef *copies, unsigned count,
                         const LLVMValueRef *gates, unsigned gate_count) {
  const ArrayRef<BasicBlock *> Old(reinterpret_cast<BasicBlock *const *>(blocks), count);
  const MutableArrayRef<BasicBlock *> New(reinterpret_cast<BasicBlock **>(copies), count);
  ValueToValueMapTy Copy;
  SmallVector<std::pair<Instruction *, Instruction *>> Values;
  for (auto [From, To] : zip(Old, New)) {
    Copy[From] = To = CloneBasicBlock(From, Copy, ".exact", From->getParent());
    for (auto [Value, Twin] : zip(*From, *To))
      if (!Value.use_empty()) Values.emplace_back(&Value, &Twin);
  }
  for (BasicBlock *Block : New)
    for (PHINode &Phi : Block->phis())
      Phi.removeIncomingValueIf([&](unsigned I) { return !Copy.count(Phi.getIncomingBlock(I)); },
                                false);
  remapInstructionsInBlocks(New, Copy);
  for (auto [From, To] : zip(Old, New))
    for (BasicBlock *Exit : successors(From))
      for (PHINode &Phi : Exit->phis()) {
        if (Copy.count(Exit)) break;
        Phi.addIncoming(Phi.getIncomingValueForBlock(From), To);
      }
  for (LLVMValueRef Gate : ArrayRef(gates, gate_count)) {
    auto *Branch = unwrap<Instruction>(Gate);
    Branch->setSuccessor(1, cast<BasicBlock>(Copy[Branch->getSuccessor(0)]));
    Branch->setMetadata(LLVMContext::MD_prof,
                        MDBuilder(Branch->getContext()).createLikelyBranchWeights());
  }
  for (auto [Value, Twin] : Values) mergeUses(*Value, *Twin);
}
