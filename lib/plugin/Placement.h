// Where the passes go in LLVM's default pipelines.
#ifndef SR_PLUGIN_PLACEMENT_H
#define SR_PLUGIN_PLACEMENT_H

#include "plugin/Tidy.h"

namespace symrange {

// What is wanted of a pass at an extension point shows only when later points are built.
struct Place {
  bool Wanted, StandsIn = false;
};

// The state of one builder.
struct Placement {
  std::shared_ptr<sr_history> History{sr_new_history(), sr_free_history};
  std::shared_ptr<Place> Peephole, Optimizer; // The latest of each that is still open.
  bool LinkFollows = false;                   // Of the optimizer that is being built.
};

template <typename Step> struct Placed : Step {
  std::shared_ptr<sr_history> History;
  std::shared_ptr<Place> Own;
  Placed(const Placement &State, sr_stage Stage, bool Wanted = true)
      : Step(globalOptions(), Stage), History(State.History),
        Own(std::make_shared<Place>(Place{Wanted})) {}
  template <typename Unit> PreservedAnalyses run(Unit &IR, AnalysisManager<Unit> &Analyses) {
    Step::Run.history = History.get();
    Step::Run.stands_in = Own->StandsIn;
    return Own->Wanted ? Step::run(IR, Analyses) : PreservedAnalyses::all();
  }
};

// Of the peephole points, the one to take is the last before the loop passes: inlining is done, and
// indvars has not yet hidden why a check holds.
inline void placeEarly(PassBuilder &Builder, const std::shared_ptr<Placement> &State) {
  Builder.registerPipelineEarlySimplificationEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level, auto...) {
        if (Level == OptimizationLevel::O0) return;
        Passes.addPass(createModuleToFunctionPassAdaptor(Rebase(globalOptions(), SR_EARLY)));
        Passes.addPass(Placed<Ipo>(*State, SR_EARLY));
      });
  Builder.registerPeepholeEPCallback([=](FunctionPassManager &Passes, OptimizationLevel) {
    Placed<Remove> Step(*State, SR_EARLY, false);
    Placed<Rebase> Before(*State, SR_EARLY);
    Before.Own = State->Peephole = Step.Own;
    Passes.addPass(std::move(Before));
    Passes.addPass(std::move(Step));
  });
  Builder.registerLateLoopOptimizationsEPCallback([=](auto &, OptimizationLevel) {
    if (State->Peephole) State->Peephole->Wanted = true;
  });
}

// Little changes between the optimizer's start and the vectorizer's, so one analysis serves both.
// rustc and fat LTO start the optimizer twice in a row. The second time is enough, since the
// bitcode that is kept in between gets its own turn at the link.
inline void placeLate(PassBuilder &Builder, const std::shared_ptr<Placement> &State) {
  Builder.registerPipelineStartEPCallback([=](auto &&...) { State->Optimizer.reset(); });
  Builder.registerFullLinkTimeOptimizationEarlyEPCallback(
      [=](auto &&...) { State->Optimizer.reset(); });
  Builder.registerOptimizerEarlyEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level, auto... Phase) {
        State->LinkFollows = ((Phase == ThinOrFullLTOPhase::FullLTOPreLink) || ...);
        if (Level == OptimizationLevel::O0 || globalOptions().no_ipo) return;
        if (State->Optimizer) State->Optimizer->Wanted = false;
        Placed<Ipo> Step(*State, SR_LATE);
        State->Optimizer = Step.Own;
        Passes.addPass(std::move(Step));
      });
  Builder.registerVectorizerStartEPCallback(
      [=, &Builder](FunctionPassManager &Passes, OptimizationLevel Level) {
        Placed<Remove> Step(*State, SR_LATE);
        if (const auto Before = std::exchange(State->Optimizer, nullptr))
          Before->StandsIn = Step.Own->StandsIn = true;
        if (Level != OptimizationLevel::O0) Passes.addPass(std::move(Step));
        Placed<Shield> Last(*State, SR_LATE);
        Last.Run.link_follows = std::exchange(State->LinkFollows, false);
        if (Level.isOptimizingForSpeed()) {
          Passes.addPass(VersionAndTidy(Builder, globalOptions(), State->History.get()));
          Passes.addPass(Placed<Peel>(*State, SR_LATE));
        }
        if (Level != OptimizationLevel::O0) Passes.addPass(std::move(Last));
      });
  Builder.registerFullLinkTimeOptimizationLastEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level) {
        if (Level == OptimizationLevel::O0) return;
        if (LLVM_VERSION_MAJOR < 22) // Its link has no point before the vectorizer.
          Passes.addPass(createModuleToFunctionPassAdaptor(Placed<Remove>(*State, SR_LATE)));
        Passes.addPass(Placed<Ipo>(*State, SR_LATE));
      });
}

// Screens are for the code generator alone. They keep every check, so they may follow the report.
inline void addScreens(ModulePassManager &Passes, OptimizationLevel Level) {
  if (Level.isOptimizingForSpeed())
    Passes.addPass(createModuleToFunctionPassAdaptor(Screen(globalOptions(), SR_LATE)));
}

inline void placeReports(PassBuilder &Builder, const Reports &Count) {
  // A link's pipeline has no start, and a compile for ThinLTO ends before the vectorizer.
  auto Early = std::make_shared<bool>();
  Builder.registerPipelineStartEPCallback([Early](auto &&...) { *Early = true; });
  Builder.registerVectorizerStartEPCallback([Early](auto &&...) { *Early = false; });
  Builder.registerPipelineEarlySimplificationEPCallback(
      [Early](ModulePassManager &Passes, auto...) {
        if (*Early && globalOptions().warn_always_fails)
          Passes.addPass(createModuleToFunctionPassAdaptor(Warn(globalOptions(), SR_EARLY)));
      });
  Builder.registerOptimizerLastEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level, auto... Phase) {
        const bool Links = (*Early || ... || (Phase == ThinOrFullLTOPhase::FullLTOPreLink));
        if (Level != OptimizationLevel::O0)
          LastReport(globalOptions(), Links ? SR_EARLY : SR_LATE, Count).addTo(Passes);
        if (!Links) addScreens(Passes, Level);
      });
  Builder.registerFullLinkTimeOptimizationLastEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level) {
        if (Level != OptimizationLevel::O0)
          LastReport(globalOptions(), SR_BY_NAME, Count).addTo(Passes);
        addScreens(Passes, Level);
      });
}

} // namespace symrange

#endif
