#include "bridge/regions.h"

#include <llvm/Analysis/BlockFrequencyInfo.h>
#include <llvm/Analysis/LoopInfo.h>
#include <llvm/Analysis/ProfileSummaryInfo.h>
#include <llvm/Analysis/ScalarEvolution.h>
#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/Dominators.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/MDBuilder.h>
#include <llvm/IR/Module.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>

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

bool sr_llvm_is_cold_block(sr_host *host, LLVMBasicBlockRef block) {
  // Counts are worked out from rounded weights, and unrolling divides them.
  constexpr uint64_t Margin = 4;
  Function *F = unwrap(block)->getParent();
  if (!F->hasProfileData()) return false;
  const auto *Summary =
      resultOf<ModuleAnalysisManagerFunctionProxy>(host, F).getCachedResult<ProfileSummaryAnalysis>(
          *F->getParent());
  if (!Summary || !Summary->hasProfileSummary()) return false;
  const auto Count = resultOf<BlockFrequencyAnalysis>(host, F).getBlockProfileCount(unwrap(block));
  return Count && !Summary->isHotCount(SaturatingMultiply(*Count, Margin));
}

bool sr_llvm_is_cold_function(sr_host *host, LLVMValueRef function) {
  return all_of(*unwrap<Function>(function),
                [host](BasicBlock &Block) { return sr_llvm_is_cold_block(host, wrap(&Block)); });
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

void sr_llvm_set_odds(LLVMValueRef branch, unsigned taken, unsigned not_taken) {
  auto *Branch = unwrap<Instruction>(branch);
  Branch->setMetadata(LLVMContext::MD_prof,
                      MDBuilder(Branch->getContext()).createBranchWeights(taken, not_taken));
}

void sr_llvm_drop_promises(LLVMValueRef instruction) {
  if (!isa<NoAliasScopeDeclInst>(unwrap(instruction)))
    unwrap<Instruction>(instruction)->dropUBImplyingAttrsAndUnknownMetadata();
}
