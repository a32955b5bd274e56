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
template <sr_function_pass *Body, const char *Name, bool Required = false>
struct FunctionStep : PassInfoMixin<FunctionStep<Body, Name, Required>> {
  sr_run Run;
  FunctionStep(const sr_options &Options, sr_stage Stage)
      : Run{Options, Stage, nullptr, nullptr, false, false} {}
  static StringRef name() { return Name; }
  static bool isRequired() { return Required; }
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    Run.host = reinterpret_cast<sr_host *>(&Analyses);
    return Body(wrap(&F), &Run) ? PreservedAnalyses::none() : PreservedAnalyses::all();
  }
};

struct Ipo : PassInfoMixin<Ipo> {
  sr_run Run;
  Ipo(const sr_options &Options, sr_stage Stage)
      : Run{Options, Stage, nullptr, nullptr, false, false} {}
  static StringRef name() { return "symrange-ipo"; }
  PreservedAnalyses run(Module &M, ModuleAnalysisManager &Analyses) {
    auto &Functions = Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
    Run.host = reinterpret_cast<sr_host *>(&Functions);
    return sr_pass_ipo(wrap(&M), &Run) ? PreservedAnalyses::none() : PreservedAnalyses::all();
  }
};

inline constexpr char RemoveName[] = "symrange";
using Remove = FunctionStep<sr_pass_remove, RemoveName>;
inline constexpr char AuditName[] = "symrange-audit";
using Audit = FunctionStep<sr_pass_audit, AuditName>;
inline constexpr char EssaName[] = "symrange-essa";
using Essa = FunctionStep<sr_pass_essa, EssaName>;
inline constexpr char PrintName[] = "print<symrange>";
using Print = FunctionStep<sr_pass_print, PrintName, true>;

inline constexpr char WarnName[] = "symrange-warn", ReportName[] = "symrange-report";
using Warn = FunctionStep<sr_pass_warn, WarnName>;
using Report = FunctionStep<sr_pass_report, ReportName, true>;

// How many reports one builder has placed. Only the last speaks, for it sees the final code.
using Reports = std::shared_ptr<unsigned>;

struct LastReport : Report {
  Reports Latest;
  unsigned Ticket;
  LastReport(const sr_options &Options, sr_stage Stage, const Reports &Count)
      : Report(Options, Stage), Latest(Count), Ticket(++*Count) {}
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    return Ticket == *Latest ? Report::run(F, Analyses) : PreservedAnalyses::all();
  }
  void addTo(FunctionPassManager &Passes) { Passes.addPass(std::move(*this)); }
  void addTo(ModulePassManager &Passes) {
    Passes.addPass(createModuleToFunctionPassAdaptor(std::move(*this)));
  }
};

inline constexpr char AlignName[] = "symrange-align", ScreenName[] = "symrange-screen";
using Rebase = FunctionStep<sr_pass_align, AlignName>;
using Screen = FunctionStep<sr_pass_screen, ScreenName>;

inline constexpr char VersionName[] = "symrange-version";
using Version = FunctionStep<sr_pass_version, VersionName>;
inline constexpr char PeelName[] = "symrange-peel";
using Peel = FunctionStep<sr_pass_peel, PeelName>;
inline constexpr char ShieldName[] = "symrange-shield";
using Shield = FunctionStep<sr_pass_shield, ShieldName>;

} // namespace symrange

#endif
