#include "bridge/clones.h"

#include <llvm/Analysis/LoopInfo.h>
#include <llvm/IR/DebugInfo.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/Transforms/Utils/Cloning.h>
#include <llvm/Transforms/Utils/SSAUpdater.h>

using namespace llvm;

namespace {

ArrayRef<BasicBlock *> unwrapBlocks(const LLVMBasicBlockRef *Blocks, unsigned Count) {
  return {reinterpret_cast<BasicBlock *const *>(Blocks), Count};
}

// Where a use reads its value: for a phi, at the end of the incoming block.
BasicBlock *blockOf(const Use &U) {
  const auto *Phi = dyn_cast<PHINode>(U.getUser());
  return Phi ? Phi->getIncomingBlock(U) : cast<Instruction>(U.getUser())->getParent();
}

SmallVector<DbgVariableRecord *> debugUsers(Instruction &I) {
  SmallVector<DbgVariableRecord *> Records;
#if LLVM_VERSION_MAJOR >= 22
  findDbgValues(&I, Records);
#else
  SmallVector<DbgValueInst *> Calls;
  findDbgValues(Calls, &I, &Records);
#endif
  return Records;
}

// Whether control passes between the originals and the copies other than at the first block.
enum class Entries : bool { AtStart, Anywhere };

// Blocks and their copies. Edges between the copies stay there, and the others reach the same
// exits.
struct Clones {
  ArrayRef<BasicBlock *> Old;
  SmallVector<BasicBlock *> New;
  ValueToValueMapTy Map;
  SmallVector<std::pair<Instruction *, Instruction *>> Twins;

  Clones(ArrayRef<BasicBlock *> Blocks, const char *Suffix) : Old(Blocks) {
    for (BasicBlock *From : Old) {
      BasicBlock *To = New.emplace_back(CloneBasicBlock(From, Map, Suffix, From->getParent()));
      Map[From] = To;
      for (auto [Original, Copy] : zip(*From, *To)) Twins.emplace_back(&Original, &Copy);
    }
    remapInstructionsInBlocks(New, Map);
    for (auto [From, To] : zip(Old, New))
      for (BasicBlock *Exit : successors(From)) {
        if (Map.count(Exit)) continue;
        for (PHINode &Phi : Exit->phis()) {
          Value *Input = Phi.getIncomingValueForBlock(From);
          Phi.addIncoming(Map.count(Input) ? &*Map[Input] : Input, To);
        }
      }
  }

  // Makes each use see whichever of a value and its copy ran last.
  void repairSSA(Entries Entered) const {
    for (auto [Original, Copy] : Twins) repairUses(*Original, *Copy, Entered);
  }

  void repairUses(Instruction &Original, Instruction &Copy, Entries Entered) const {
    SmallVector<Use *> Uses;
    SmallVector<DbgVariableRecord *> Records[2];
    Instruction *const Definitions[2] = {&Original, &Copy};
    // If both sets are entered only at the start, only the original has uses outside its own set.
    const unsigned Count = Entered == Entries::AtStart ? 1 : 2;
    for (unsigned I = 0; I < Count; I++) {
      const auto SeesItAlone = [&](const BasicBlock *Block) {
        return Entered == Entries::AtStart ? Map.count(Block) != 0
                                           : Block == Definitions[I]->getParent();
      };
      for (Use &U : Definitions[I]->uses())
        if (!SeesItAlone(blockOf(U))) Uses.push_back(&U);
      for (DbgVariableRecord *Record : debugUsers(*Definitions[I]))
        if (!SeesItAlone(Record->getParent())) Records[I].push_back(Record);
    }
    if (Uses.empty() && Records[0].empty() && Records[1].empty()) return;
    SSAUpdater Updater;
    Updater.Initialize(Original.getType(), Original.getName());
    for (Instruction *Definition : Definitions)
      Updater.AddAvailableValue(Definition->getParent(), Definition);
    for (Use *U : Uses) Updater.RewriteUse(*U);
    // This adds no phi, so -g changes no code.
    for (unsigned I = 0; I < Count; I++) Updater.UpdateDebugValues(Definitions[I], Records[I]);
  }
};

} // namespace

void sr_llvm_copy_blocks(const LLVMBasicBlockRef *blocks, LLVMBasicBlockRef *copies, unsigned count,
                         const char *suffix, bool renames_scopes) {
  const Clones Copy(unwrapBlocks(blocks, count), suffix);
  copy(Copy.New, reinterpret_cast<BasicBlock **>(copies));
  SmallDenseMap<MDNode *, MDNode *> Loops;
  for (BasicBlock *Block : Copy.New)
    if (MDNode *Id = Block->getTerminator()->getMetadata(LLVMContext::MD_loop)) {
      if (!Loops[Id]) Loops[Id] = makePostTransformationMetadata(Id->getContext(), Id, {}, {});
      Block->getTerminator()->setMetadata(LLVMContext::MD_loop, Loops[Id]);
    }
  SmallVector<MDNode *> Scopes;
  if (renames_scopes) identifyNoAliasScopesToClone(Copy.Old, Scopes);
  cloneAndAdaptNoAliasScopes(Scopes, Copy.New, Copy.Old[0]->getContext(), suffix);
  Copy.repairSSA(Entries::AtStart);
}

LLVMBasicBlockRef sr_llvm_divert(const LLVMBasicBlockRef *blocks, unsigned count,
                                 const LLVMBasicBlockRef *sources, unsigned source_count) {
  const ArrayRef<BasicBlock *> Sources = unwrapBlocks(sources, source_count);
  const Clones Copy(unwrapBlocks(blocks, count), ".peeled");
  for (auto [Phi, Twin] : zip(Copy.Old[0]->phis(), Copy.New[0]->phis())) {
    // What comes in was computed in an earlier iteration, by either copy.
    for (const Use &Input : Phi.operands()) Twin.setOperand(Input.getOperandNo(), Input);
    for (unsigned I = Phi.getNumIncomingValues(); I-- > 0;)
      (is_contained(Sources, Phi.getIncomingBlock(I)) ? Phi : Twin).removeIncomingValue(I, false);
  }
  for (BasicBlock *Source : Sources)
    Source->getTerminator()->replaceSuccessorWith(Copy.Old[0], Copy.New[0]);
  Copy.repairSSA(Entries::AtStart);
  return wrap(Copy.New[0]);
}

void sr_llvm_add_detours(const LLVMBasicBlockRef *blocks, LLVMBasicBlockRef *copies, unsigned count,
                         const LLVMValueRef *branches, unsigned branch_count) {
  const Clones Copy(unwrapBlocks(blocks, count), ".exact");
  copy(Copy.New, reinterpret_cast<BasicBlock **>(copies));
  const SmallPtrSet<BasicBlock *, 16> Inside(Copy.New.begin(), Copy.New.end());
  for (BasicBlock *Block : Copy.New)
    for (PHINode &Phi : Block->phis())
      Phi.removeIncomingValueIf([&](unsigned I) { return !Inside.count(Phi.getIncomingBlock(I)); },
                                false);
  for (LLVMValueRef Ref : ArrayRef(branches, branch_count)) {
    auto *Branch = unwrap<Instruction>(Ref);
    Branch->setSuccessor(1, cast<BasicBlock>(Copy.Map.lookup(Branch->getSuccessor(0))));
    Branch->setMetadata(LLVMContext::MD_prof,
                        MDBuilder(Branch->getContext()).createLikelyBranchWeights());
  }
  Copy.repairSSA(Entries::Anywhere);
}
