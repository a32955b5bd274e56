// The C passes as LLVM's passes. Only Plugin.cpp compiles this: LLVM's headers are slow to read.
#ifndef SR_PLUGIN_STEPS_H
#define SR_PLUGIN_STEPS_H

#include "plugin/passes.h"

#include <llvm/IR/Module.h>
#include <llvm/Passes/PassBuilder.h>

namespace symrange {

using namespace llvm;

// From the environment and the command line.
sr_options globalOptions();

// The name is the one that -opt-bisect-limit and -print-after know.
template <auto Body, const char *Name, bool Required = false>
class Step : public PassInfoMixin<Step<Body, Name, Required>> {
  std::shared_ptr<sr_history> History;

  template <typename Unit> PreservedAnalyses call(Unit &IR, FunctionAnalysisManager &Analyses) {
    Run.host = reinterpret_cast<sr_host *>(&Analyses);
    return Body(wrap(&IR), &Run) ? PreservedAnalyses::none() : PreservedAnalyses::all();
  }

public:
  sr_run Run{};
  Step(const sr_options &Options, sr_stage Stage) {
    Run.options = Options;
    Run.stage = Stage;
  }
  void share(std::shared_ptr<sr_history> OfPipeline) {
    History = std::move(OfPipeline);
    Run.history = History.get();
  }
  static StringRef name() { return Name; }
  static bool isRequired() { return Required; }
  template <typename Unit> PreservedAnalyses run(Unit &IR, AnalysisManager<Unit> &Analyses) {
    if constexpr (std::is_same_v<Unit, Module>)
      return call(IR,
                  Analyses.template getResult<FunctionAnalysisManagerModuleProxy>(IR).getManager());
    else
      return call(IR, Analyses);
  }
};

inline constexpr char RemoveName[] = "symrange", IpoName[] = "symrange-ipo",
                      VersionName[] = "symrange-version", PeelName[] = "symrange-peel",
                      AlignName[] = "symrange-align", ScreenName[] = "symrange-screen",
                      ShieldName[] = "symrange-shield", AuditName[] = "symrange-audit",
                      EssaName[] = "symrange-essa", PrintName[] = "print<symrange>",
                      WarnName[] = "symrange-warn", ReportName[] = "symrange-report";

using Remove = Step<sr_pass_remove, RemoveName>;
using Ipo = Step<sr_pass_ipo, IpoName>;
using Version = Step<sr_pass_version, VersionName>;
using Peel = Step<sr_pass_peel, PeelName>;
using AlignChecks = Step<sr_pass_align, AlignName>;
using Screen = Step<sr_pass_screen, ScreenName>;
using Shield = Step<sr_pass_shield, ShieldName>;
using Audit = Step<sr_pass_audit, AuditName>;
using Essa = Step<sr_pass_essa, EssaName>;
using Print = Step<sr_pass_print, PrintName, /*Required=*/true>;
using Warn = Step<sr_pass_warn, WarnName>;
using Report = Step<sr_pass_report, ReportName, /*Required=*/true>;

// Passes that would repeat each other's work, as a count of those that have been added.
using Series = std::shared_ptr<unsigned>;
inline Series newSeries() { return std::make_shared<unsigned>(); }

// A pass that runs only if no later one joins its series. The report is one: it must see the final
// code, and any pass may turn out to be the last.
template <typename Pass> class LastOf : public Pass {
  Series Count;
  unsigned Position;

public:
  LastOf(Series Joined, Pass Own)
      : Pass(std::move(Own)), Count(std::move(Joined)), Position(++*Count) {}
  template <typename Unit> PreservedAnalyses run(Unit &IR, AnalysisManager<Unit> &Analyses) {
    return Position == *Count ? Pass::run(IR, Analyses) : PreservedAnalyses::all();
  }
};

} // namespace symrange

#endif
