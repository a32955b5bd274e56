#include "bridge/regions.h"

#include <llvm/Analysis/BlockFrequencyInfo.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/Analysis/ScalarEvolution.h>
#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/DebugInfo.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Cloning.h>
#include <llvm/Transforms/Utils/SSAUpdater.h>

using namespace llvm;

template <typename Analysis> static auto &resultOf(sr_host *Host, Function *F) {
  return reinterpret_cast<FunctionAnalysisManager *>(Host)->getResult<Analysis>(*F);
}

bool sr_llvm_always_continues(LLVMValueRef instruction) {
  return isGuaranteedToTransferExecutionToSuccessor(unwrap<Instruction>(instruction));
}

bool sr_llvm_is_countable(sr_host *host, LLVMBasicBlockRef header) {
  Function *F = unwrap(header)->getParent();
  const Loop *L = resultOf<LoopAnalysis>(host, F).getLoopFor(unwrap(header));
  return L && resultOf<ScalarEvolutionAnalysis>(host, F).hasLoopInvariantBackedgeTakenCount(L);
}

double sr_llvm_frequency(sr_host *host, LLVMBasicBlockRef block) {
  const auto &Frequencies = resultOf<BlockFrequencyAnalysis>(host, unwrap(block)->getParent());
  return static_cast<double>(Frequencies.getBlockFreq(unwrap(block)).getFrequency()) /
         static_cast<double>(Frequencies.getEntryFreq().getFrequency());
}

bool sr_llvm_has_profile(LLVMValueRef function) {
  return unwrap<Function>(function)->hasProfileData();
}

void sr_llvm_forget(sr_host *host, LLVMValueRef function) {
  reinterpret_cast<FunctionAnalysisManager *>(host)->invalidate(*unwrap<Function>(function),
                                                                PreservedAnalyses::none());
}

void sr_llvm_drop_unreachable(LLVMValueRef function) {
  EliminateUnreachableBlocks(*unwrap<Function>(function), nullptr, true);
}

bool sr_llvm_has_address_taken(LLVMBasicBlockRef block) { return unwrap(block)->hasAddressTaken(); }

bool sr_llvm_latch_has(LLVMValueRef terminator, const char *property) {
  MDNode *Loop = unwrap<Instruction>(terminator)->getMetadata(LLVMContext::MD_loop);
  return Loop && findOptionMDForLoopID(Loop, property);
}

void sr_llvm_mark_latch(LLVMValueRef terminator, const char *property) {
  auto *Latch = unwrap<Instruction>(terminator);
  LLVMContext &Context = Latch->getContext();
  MDNode *Old = Latch->getMetadata(LLVMContext::MD_loop);
  if (sr_llvm_latch_has(terminator, property)) return;
  MDNode *New = makePostTransformationMetadata(
      Context, Old, {}, {MDNode::get(Context, MDString::get(Context, property))});
  Latch->setMetadata(LLVMContext::MD_loop, New);
  for (BasicBlock *Header : successors(Latch))
    for (BasicBlock *Other : predecessors(Header))
      if (Old && Other->getTerminator()->getMetadata(LLVMContext::MD_loop) == Old)
        Other->getTerminator()->setMetadata(LLVMContext::MD_loop, New);
}

LLVMBasicBlockRef sr_llvm_split_edges(LLVMBasicBlockRef block, LLVMBasicBlockRef *sources,
                                      unsigned count) {
  const ArrayRef<BasicBlock *> Sources(reinterpret_cast<BasicBlock **>(sources), count);
  return wrap(SplitBlockPredecessors(unwrap(block), Sources, ".guard"));
}

LLVMBasicBlockRef sr_llvm_split_terminator(LLVMBasicBlockRef block) {
  return wrap(unwrap(block)->splitBasicBlock(unwrap(block)->getTerminator()));
}

static void mergeOutsideUses(Instruction &Old, ValueToValueMapTy &Copy);

LLVMBasicBlockRef sr_llvm_divert(const LLVMBasicBlockRef *blocks, unsigned count,
                                 const LLVMBasicBlockRef *sources, unsigned source_count) {
  const ArrayRef<BasicBlock *> Old(reinterpret_cast<BasicBlock *const *>(blocks), count);
  const ArrayRef<BasicBlock *> Led(reinterpret_cast<BasicBlock *const *>(sources), source_count);
  SmallVector<BasicBlock *> New;
  ValueToValueMapTy Copy;
  for (BasicBlock *From : Old)
    Copy[From] = New.emplace_back(CloneBasicBlock(From, Copy, ".peeled", From->getParent()));
  remapInstructionsInBlocks(New, Copy);
  for (auto [From, To] : zip(Old, New))
    for (BasicBlock *Exit : successors(From))
      if (!Copy.count(Exit))
        for (PHINode &Phi : Exit->phis()) {
          Value *Input = Phi.getIncomingValueForBlock(From);
          Phi.addIncoming(Copy.count(Input) ? &*Copy[Input] : Input, To);
        }
  for (auto [Phi, Twin] : zip(Old[0]->phis(), New[0]->phis())) {
    // What comes in was computed in an earlier iteration, by either copy.
    for (const Use &Input : Phi.operands()) Twin.setOperand(Input.getOperandNo(), Input);
    for (unsigned I = Phi.getNumIncomingValues(); I-- > 0;)
      (is_contained(Led, Phi.getIncomingBlock(I)) ? Phi : Twin).removeIncomingValue(I, false);
  }
  for (BasicBlock *Source : Led) Source->getTerminator()->replaceSuccessorWith(Old[0], New[0]);
  for (BasicBlock *Block : Old)
    for (Instruction &I : *Block) mergeOutsideUses(I, Copy);
  return wrap(New[0]);
}

static SmallVector<DbgVariableRecord *> debugUsers(Instruction &I) {
  SmallVector<DbgVariableRecord *> Records;
#if LLVM_VERSION_MAJOR >= 22
  findDbgValues(&I, Records);
#else
  SmallVector<DbgValueInst *> Calls;
  findDbgValues(Calls, &I, &Records);
#endif
  return Records;
}

// Uses outside the two copies must now see whichever ran.
static void mergeOutsideUses(Instruction &Old, ValueToValueMapTy &Copy) {
  SmallVector<Use *> Outside;
  for (Use &U : Old.uses()) {
    const auto *Phi = dyn_cast<PHINode>(U.getUser());
    if (!Copy.count(Phi ? Phi->getIncomingBlock(U) : cast<Instruction>(U.getUser())->getParent()))
      Outside.push_back(&U);
  }
  SmallVector<DbgVariableRecord *> Records = debugUsers(Old);
  erase_if(Records, [&](DbgVariableRecord *Record) { return Copy.count(Record->getParent()); });
  if (Outside.empty() && Records.empty()) return;
  auto *New = cast<Instruction>(Copy[&Old]);
  SSAUpdater Updater;
  Updater.Initialize(Old.getType(), Old.getName());
  Updater.AddAvailableValue(Old.getParent(), &Old);
  Updater.AddAvailableValue(New->getParent(), New);
  for (Use *U : Outside) Updater.RewriteUse(*U);
  Updater.UpdateDebugValues(&Old, Records); // adds no phi, so -g changes no code
}

void sr_llvm_copy_blocks(const LLVMBasicBlockRef *blocks, LLVMBasicBlockRef *copies, unsigned count,
                         const char *suffix, bool renames_scopes) {
  const ArrayRef<BasicBlock *> Old(reinterpret_cast<BasicBlock *const *>(blocks), count);
  const MutableArrayRef<BasicBlock *> New(reinterpret_cast<BasicBlock **>(copies), count);
  ValueToValueMapTy Copy;
  for (auto [From, To] : zip(Old, New))
    Copy[From] = To = CloneBasicBlock(From, Copy, suffix, From->getParent());
  remapInstructionsInBlocks(New, Copy);
  SmallDenseMap<MDNode *, MDNode *> Loops;
  for (BasicBlock *Block : New)
    if (MDNode *Id = Block->getTerminator()->getMetadata(LLVMContext::MD_loop)) {
      if (!Loops[Id]) Loops[Id] = makePostTransformationMetadata(Id->getContext(), Id, {}, {});
      Block->getTerminator()->setMetadata(LLVMContext::MD_loop, Loops[Id]);
    }
  SmallVector<MDNode *> Scopes;
  if (renames_scopes) identifyNoAliasScopesToClone(Old, Scopes);
  cloneAndAdaptNoAliasScopes(Scopes, New, Old[0]->getContext(), suffix);
  for (auto [From, To] : zip(Old, New))
    for (BasicBlock *Exit : successors(From))
      for (PHINode &Phi : Exit->phis()) {
        if (Copy.count(Exit)) break;
        Value *Incoming = Phi.getIncomingValueForBlock(From);
        Phi.addIncoming(Copy.count(Incoming) ? &*Copy[Incoming] : Incoming, To);
      }
  for (BasicBlock *Block : Old)
    for (Instruction &I : *Block) mergeOutsideUses(I, Copy);
}

void sr_llvm_set_odds(LLVMValueRef branch, unsigned taken, unsigned not_taken) {
  auto *Branch = unwrap<Instruction>(branch);
  Branch->setMetadata(LLVMContext::MD_prof,
                      MDBuilder(Branch->getContext()).createBranchWeights(taken, not_taken));
}

void sr_llvm_drop_promises(LLVMValueRef instruction) {
  if (!isa<NoAliasScopeDeclInst>(unwrap(instruction)))
    unwrap<Instruction>(instruction)->dropUBImplyingAttrsAndUnknownMetadata();
}
