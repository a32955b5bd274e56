// Where the passes go in LLVM's default pipelines. Each function of Placement is one extension
// point, in the order of the table in docs/architecture.md, which gives the reasons.
#ifndef SR_PLUGIN_PLACEMENT_H
#define SR_PLUGIN_PLACEMENT_H

#include "plugin/Tidy.h"

namespace symrange {

// The points that tell which pipeline is being built, and how far it has come.
enum class Point { None, Start, Simplification, Inliner, Optimizer, Vectorizer };

class Placement {
  using Level = OptimizationLevel;
  using Phase = ThinOrFullLTOPhase;

  PassBuilder &Builder;
  Series Reports, LateModulePasses = newSeries();
  std::shared_ptr<sr_history> History{sr_new_history(), sr_free_history};
  Point Previous = Point::None;
  bool IsLink = true;             // Only a link's pipeline has no start.
  std::optional<Phase> LinkPhase; // Of the last optimizer. LLVM 19 does not tell.

  template <typename Pass> Pass placed(sr_stage Stage, sr_goals Goals = SR_ALL_GOALS) const {
    Pass Own(globalOptions(), Stage);
    Own.share(History);
    Own.Run.goals = Goals;
    Own.Run.link_follows = LinkPhase == Phase::FullLTOPreLink;
    Own.Run.thin_link_follows = LinkPhase == Phase::ThinLTOPreLink;
    return Own;
  }

  template <typename Pass> static void addToEach(ModulePassManager &Passes, Pass Own) {
    Passes.addPass(createModuleToFunctionPassAdaptor(std::move(Own)));
  }

  // Little changes between the optimizer's start and the vectorizer's, so one analysis serves both.
  // A compile for ThinLTO never reaches the vectorizer.
  bool modulePassTakesAllGoals() const {
    return !globalOptions().no_ipo && LinkPhase && LinkPhase != Phase::ThinLTOPreLink;
  }

  void addReportAndScreens(ModulePassManager &Passes, Level Opt, sr_stage Stage) {
    if (Opt == Level::O0) return;
    addToEach(Passes, LastOf(Reports, Report(globalOptions(), Stage)));
    if (Opt.isOptimizingForSpeed() && Stage != SR_EARLY) addToEach(Passes, placed<Screen>(SR_LATE));
  }

public:
  Placement(PassBuilder &Owner, Series AllReports)
      : Builder(Owner), Reports(std::move(AllReports)) {}

  void start(bool OfLink) {
    Previous = Point::Start;
    IsLink = OfLink;
    LinkPhase.reset();
    LateModulePasses = newSeries();
  }

  void earlySimplification(ModulePassManager &Passes, Level Opt) {
    Previous = Point::Simplification;
    if (Opt != Level::O0) {
      addToEach(Passes, placed<AlignChecks>(SR_EARLY));
      Passes.addPass(placed<Ipo>(SR_EARLY, SR_INFORMED_GOALS));
    }
    if (!IsLink && globalOptions().warn_always_fails) addToEach(Passes, placed<Warn>(SR_EARLY));
  }

  void inliner() {
    if (Previous == Point::Simplification) Previous = Point::Inliner;
  }

  // Of the many peephole points, the first after the inliner is the last before the loop passes.
  void peephole(FunctionPassManager &Passes) {
    if (Previous != Point::Inliner) return;
    Previous = Point::None;
    sr_expect_early_run(History.get());
    Passes.addPass(placed<AlignChecks>(SR_EARLY));
    Passes.addPass(placed<Remove>(SR_EARLY));
  }

  // rustc and fat LTO start the optimizer twice in a row. The second time is enough, since the
  // bitcode that is kept in between gets its own turn at the link.
  void optimizerEarly(ModulePassManager &Passes, Level Opt, std::optional<Phase> Now = {}) {
    Previous = Point::Optimizer;
    LinkPhase = Now;
    if (Opt == Level::O0 || globalOptions().no_ipo) return;
    const sr_goals Goals = modulePassTakesAllGoals() ? SR_ALL_GOALS : SR_INFORMED_GOALS;
    Passes.addPass(LastOf(LateModulePasses, placed<Ipo>(SR_LATE, Goals)));
  }

  void vectorizerStart(FunctionPassManager &Passes, Level Opt) {
    Previous = Point::Vectorizer;
    LateModulePasses = newSeries();
    if (Opt == Level::O0) return;
    Passes.addPass(
        placed<Remove>(SR_LATE, modulePassTakesAllGoals() ? SR_UNLOWERED_GOALS : SR_ALL_GOALS));
    if (Opt.isOptimizingForSpeed()) {
      Passes.addPass(VersionAndTidy(Builder, placed<Version>(SR_LATE)));
      Passes.addPass(placed<Peel>(SR_LATE));
    }
    Passes.addPass(placed<Shield>(SR_LATE));
  }

  void optimizerLast(ModulePassManager &Passes, Level Opt) {
    const bool LinkFollows = Previous != Point::Vectorizer || LinkPhase == Phase::FullLTOPreLink;
    addReportAndScreens(Passes, Opt, LinkFollows ? SR_EARLY : SR_LATE);
  }

  void fullLinkLast(ModulePassManager &Passes, Level Opt) {
    if (Opt == Level::O0) return;
    if (Previous != Point::Vectorizer) // LLVM 19's link has no such point.
      addToEach(Passes, placed<Remove>(SR_LATE));
    Passes.addPass(placed<Ipo>(SR_LATE, SR_INFORMED_GOALS));
    addReportAndScreens(Passes, Opt, SR_BY_NAME);
  }
};

// `auto...` takes the phase, which LLVM 19 does not pass.
inline void placePasses(PassBuilder &Builder, const Series &Reports) {
  const auto At = std::make_shared<Placement>(Builder, Reports);
  Builder.registerPipelineStartEPCallback([At](auto &&...) { At->start(/*OfLink=*/false); });
  Builder.registerFullLinkTimeOptimizationEarlyEPCallback(
      [At](auto &&...) { At->start(/*OfLink=*/true); });
  Builder.registerPipelineEarlySimplificationEPCallback(
      [At](auto &Passes, auto Level, auto...) { At->earlySimplification(Passes, Level); });
  Builder.registerCGSCCOptimizerLateEPCallback([At](auto &&...) { At->inliner(); });
  Builder.registerPeepholeEPCallback([At](auto &Passes, auto) { At->peephole(Passes); });
  Builder.registerOptimizerEarlyEPCallback([At](auto &Passes, auto Level, auto... Phase) {
    At->optimizerEarly(Passes, Level, Phase...);
  });
  Builder.registerVectorizerStartEPCallback(
      [At](auto &Passes, auto Level) { At->vectorizerStart(Passes, Level); });
  Builder.registerOptimizerLastEPCallback(
      [At](auto &Passes, auto Level, auto...) { At->optimizerLast(Passes, Level); });
  Builder.registerFullLinkTimeOptimizationLastEPCallback(
      [At](auto &Passes, auto Level) { At->fullLinkLast(Passes, Level); });
}

} // namespace symrange

#endif
