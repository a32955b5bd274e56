// The late passes come after LLVM's loop passes, so what they changed goes through some again.
#ifndef SR_PLUGIN_TIDY_H
#define SR_PLUGIN_TIDY_H

#include "bridge/regions.h"
#include "plugin/Steps.h"

#include <llvm/IR/IRBuilder.h>
#include <llvm/Transforms/Scalar/IndVarSimplify.h>
#include <llvm/Transforms/Utils/LoopUtils.h>

namespace symrange {

// instcombine and GVN work on a whole function, so only one this small goes through them again.
inline constexpr unsigned MaxThoroughSize = 250;

// indvars may make a trap fire before the stores of earlier iterations, unless the loop has some
// other effect. So a loop that writes memory is given one while the pass runs.
struct IndVarsInOrder : PassInfoMixin<IndVarsInOrder> {
  PreservedAnalyses run(Loop &L, LoopAnalysisManager &Analyses,
                        LoopStandardAnalysisResults &Results, LPMUpdater &Updater) {
    const bool Writes = any_of(L.blocks(), [](const BasicBlock *Block) {
      return any_of(*Block, [](const Instruction &I) { return I.mayWriteToMemory(); });
    });
    Instruction *Effect = Writes
                              ? IRBuilder<>(L.getHeader()->getTerminator())
                                    .CreateIntrinsic(Intrinsic::sideeffect, ArrayRef<Type *>(), {})
                              : nullptr;
    PreservedAnalyses Kept = IndVarSimplifyPass().run(L, Analyses, Results, Updater);
    if (Effect) Effect->eraseFromParent();
    return Kept;
  }
};

// Other loops have had their turn.
struct OnChangedLoops : PassInfoMixin<OnChangedLoops> {
  LoopPassManager Passes;
  OnChangedLoops(PassBuilder &Builder, ArrayRef<StringRef> Names) {
    for (const StringRef Name : Names)
      if (Name == "indvars")
        Passes.addPass(IndVarsInOrder());
      else
        cantFail(Builder.parsePassPipeline(Passes, Name));
  }
  static StringRef name() { return "symrange-changed-loops"; }
  PreservedAnalyses run(Loop &L, LoopAnalysisManager &Analyses,
                        LoopStandardAnalysisResults &Results, LPMUpdater &Updater) {
    const Loop *Marked = &L;
    while (Marked && !findOptionMDForLoop(Marked, SR_FAST_PROPERTY) &&
           !findOptionMDForLoop(Marked, SR_REVISIT_PROPERTY))
      Marked = Marked->getParentLoop();
    if (!Marked || hasDisableAllTransformsHint(&L)) return PreservedAnalyses::all();
    return Passes.run(L, Analyses, Results, Updater);
  }
};

struct VersionAndTidy : PassInfoMixin<VersionAndTidy> {
  Version Versioning;
  FunctionPassManager Revisit, Light, Thorough;
  VersionAndTidy(PassBuilder &Builder, Version Own) : Versioning(std::move(Own)) {
    const auto Build = [&](FunctionPassManager &Passes, StringRef Before, StringRef After) {
      cantFail(Builder.parsePassPipeline(Passes, Before));
      Passes.addPass(
          createFunctionToLoopPassAdaptor(OnChangedLoops(Builder, {"licm", "loop-rotate"}), true));
      Passes.addPass(createFunctionToLoopPassAdaptor(
          OnChangedLoops(Builder, {"loop-idiom", "indvars", "loop-deletion", "loop-unroll-full"})));
      if (!After.empty()) cantFail(Builder.parsePassPipeline(Passes, After));
    };
    Revisit.addPass(
        createFunctionToLoopPassAdaptor(OnChangedLoops(Builder, {"loop-idiom", "indvars"})));
    Build(Light, "early-cse,simplifycfg", "");
    Build(Thorough, "early-cse,instcombine<no-verify-fixpoint>,simplifycfg",
          "gvn,instcombine<no-verify-fixpoint>,aggressive-instcombine,simplifycfg");
  }
  static StringRef name() { return VersionName; }
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    const bool IsSmall = F.getInstructionCount() <= MaxThoroughSize;
    const bool Changed = !Versioning.run(F, Analyses).areAllPreserved();
    const bool Shielded = sr_pass_shield(wrap(&F), &Versioning.Run);
    if (Changed) {
      (IsSmall ? Thorough : Light).run(F, Analyses);
      return PreservedAnalyses::none();
    }
    const auto AsksForRevisit = [](BasicBlock &Block) {
      return sr_llvm_latch_has(wrap(Block.getTerminator()), SR_REVISIT_PROPERTY);
    };
    PreservedAnalyses Kept =
        any_of(F, AsksForRevisit) ? Revisit.run(F, Analyses) : PreservedAnalyses::all();
    return Shielded ? PreservedAnalyses::none() : Kept;
  }
};

} // namespace symrange

#endif
