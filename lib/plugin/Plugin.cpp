// Registration: the passes' names, and their places in LLVM's pipelines.
#include "plugin/passes.h"

#include <llvm/IR/Module.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/Signals.h>
#include <llvm/Transforms/Scalar/IndVarSimplify.h>
#include <llvm/Transforms/Utils/LoopUtils.h>
#if LLVM_VERSION_MAJOR >= 22
#include <llvm/Plugins/PassPlugin.h>
#else
#include <llvm/Passes/PassPlugin.h>
#endif

#pragma weak LLVMGetVersion // New in LLVM 16.

using namespace llvm;

namespace {

// The name tells LLVM's instrumentation, and so -opt-bisect-limit and -print-after, which pass it
// is.
template <sr_function_pass *Body, const char *Name, bool Required = false>
struct FunctionStep : PassInfoMixin<FunctionStep<Body, Name, Required>> {
  sr_run Run;
  FunctionStep(const sr_options &Options, sr_stage Stage) : Run{Options, Stage, nullptr, nullptr} {}
  static StringRef name() { return Name; }
  static bool isRequired() { return Required; }
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    Run.host = reinterpret_cast<sr_host *>(&Analyses);
    return Body(wrap(&F), &Run) ? PreservedAnalyses::none() : PreservedAnalyses::all();
  }
};

struct Ipo : PassInfoMixin<Ipo> {
  sr_run Run;
  Ipo(const sr_options &Options, sr_stage Stage) : Run{Options, Stage, nullptr, nullptr} {}
  static StringRef name() { return "symrange-ipo"; }
  PreservedAnalyses run(Module &M, ModuleAnalysisManager &Analyses) {
    auto &Functions = Analyses.getResult<FunctionAnalysisManagerModuleProxy>(M).getManager();
    Run.host = reinterpret_cast<sr_host *>(&Functions);
    return sr_pass_ipo(wrap(&M), &Run) ? PreservedAnalyses::none() : PreservedAnalyses::all();
  }
};

constexpr char RemoveName[] = "symrange";
using Remove = FunctionStep<sr_pass_remove, RemoveName>;
constexpr char AuditName[] = "symrange-audit";
using Audit = FunctionStep<sr_pass_audit, AuditName>;
constexpr char EssaName[] = "symrange-essa";
using Essa = FunctionStep<sr_pass_essa, EssaName>;
constexpr char PrintName[] = "print<symrange>";
using Print = FunctionStep<sr_pass_print, PrintName, true>;

constexpr char WarnName[] = "symrange-warn", ReportName[] = "symrange-report";
using Warn = FunctionStep<sr_pass_warn, WarnName>;
using Report = FunctionStep<sr_pass_report, ReportName, true>;

// How many reports one builder has placed. Only the last speaks, for it sees the final code.
using Reports = std::shared_ptr<unsigned>;

struct LastReport : Report {
  Reports Placed;
  unsigned Ticket;
  LastReport(const sr_options &Options, sr_stage Stage, const Reports &Count)
      : Report(Options, Stage), Placed(Count), Ticket(++*Count) {}
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    return Ticket == *Placed ? Report::run(F, Analyses) : PreservedAnalyses::all();
  }
  void addTo(FunctionPassManager &Passes) { Passes.addPass(std::move(*this)); }
  void addTo(ModulePassManager &Passes) {
    Passes.addPass(createModuleToFunctionPassAdaptor(std::move(*this)));
  }
};

constexpr char VersionName[] = "symrange-version";
using Version = FunctionStep<sr_pass_version, VersionName>;

// indvars may move a trap ahead of the stores before it, so it is kept away from slow copies.
struct FastIndVars : PassInfoMixin<FastIndVars> {
  static StringRef name() { return "symrange-indvars"; }
  static PreservedAnalyses run(Loop &L, LoopAnalysisManager &Analyses,
                               LoopStandardAnalysisResults &Results, LPMUpdater &Updater) {
    if (hasDisableAllTransformsHint(&L)) return PreservedAnalyses::all();
    return IndVarSimplifyPass().run(L, Analyses, Results, Updater);
  }
  static bool addByName(StringRef Text, LoopPassManager &Passes,
                        ArrayRef<PassBuilder::PipelineElement> /*Inner*/) {
    if (Text == name()) Passes.addPass(FastIndVars());
    return Text == name();
  }
};

// Versioning comes after LLVM's loop passes, so a function that it changed goes through them again.
struct VersionAndTidy : PassInfoMixin<VersionAndTidy> {
  Version Step;
  FunctionPassManager Tidy;
  VersionAndTidy(PassBuilder &Builder, const sr_options &Options) : Step(Options, SR_LATE) {
    cantFail(Builder.parsePassPipeline(Tidy, sr_tidy_pipeline));
  }
  static StringRef name() { return VersionName; }
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    if (Step.run(F, Analyses).areAllPreserved()) return PreservedAnalyses::all();
    Tidy.run(F, Analyses);
    return PreservedAnalyses::none();
  }
};

// Made on first use, after the version check: a static constructor would crash another host.
cl::list<std::string> &optionsFlag() {
  static cl::list<std::string> Flag("symrange-options", cl::desc("Options of the SymRange plugin"));
  return Flag;
}

// Hosts take report_fatal_error for a crash, and exit() is unsafe while their other threads run.
[[noreturn]] void exitWith(const char *Message) {
  flockfile(stderr); // Never released, so only one thread speaks.
  (void)fprintf(stderr, "%s\n", Message);
  sys::RunInterruptHandlers(); // Deletes unfinished output files, in any version of LLVM.
  std::_Exit(1);
}

void parseOrExit(sr_options &Options, StringRef Text) {
  sr_options_error Error;
  if (!sr_parse_options(&Options, Text.data(), Text.size(), &Error)) exitWith(Error.text);
}

sr_options globalOptions() {
  sr_options Options = sr_default_options();
  if (const char *Text = std::getenv("SYMRANGE_OPTIONS")) parseOrExit(Options, Text);
  for (const std::string &Text : optionsFlag()) parseOrExit(Options, Text);
  return Options;
}

// Adds the step if `Text` is its name, with or without <options>.
template <typename Step, typename Manager>
bool addByName(StringRef Text, Manager &Passes, const Reports &Placed) {
  if (!Text.consume_front(Step::name())) return false;
  if (!Text.empty() && !(Text.consume_front("<") && Text.consume_back(">"))) return false;
  sr_options Options = globalOptions();
  parseOrExit(Options, Text);
  if constexpr (!std::is_same_v<Step, Report>) Passes.addPass(Step(Options, SR_BY_NAME));
  LastReport(Options, SR_BY_NAME, Placed).addTo(Passes);
  return true;
}

template <typename Manager, typename... Steps>
void registerNames(PassBuilder &Builder, const Reports &Placed) {
  if (auto *Callbacks = Builder.getPassInstrumentationCallbacks())
    (Callbacks->addClassToPassName(Steps::name(), Steps::name()), ...);
  Builder.registerPipelineParsingCallback(
      [Placed](StringRef Text, Manager &Passes, ArrayRef<PassBuilder::PipelineElement> Inner) {
        return Inner.empty() && (addByName<Steps>(Text, Passes, Placed) || ...);
      });
}

// A run of `symrange` that the plugin placed. It is skipped until it is known to be wanted.
struct PlacedRemove : Remove {
  std::shared_ptr<sr_setbacks> Setbacks;
  std::shared_ptr<bool> Wanted;
  PlacedRemove(sr_stage Stage, std::shared_ptr<sr_setbacks> Shared, bool IsWanted)
      : Remove(globalOptions(), Stage), Setbacks(std::move(Shared)),
        Wanted(std::make_shared<bool>(IsWanted)) {
    Run.setbacks = Setbacks.get();
  }
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    return *Wanted ? Remove::run(F, Analyses) : PreservedAnalyses::all();
  }
};

// Of the peephole points, the one to take is the last before the loop passes: inlining is done, and
// indvars has not yet hidden why a check holds. Which that was shows when the loop passes are
// added.
void placeInPipelines(PassBuilder &Builder) {
  const std::shared_ptr<sr_setbacks> Setbacks(sr_new_setbacks(), sr_free_setbacks);
  auto Latest = std::make_shared<std::shared_ptr<bool>>();
  Builder.registerPeepholeEPCallback([=](FunctionPassManager &Passes, OptimizationLevel) {
    PlacedRemove Step(SR_EARLY, Setbacks, false);
    *Latest = Step.Wanted;
    Passes.addPass(std::move(Step));
  });
  Builder.registerLateLoopOptimizationsEPCallback([=](auto &, OptimizationLevel) {
    if (*Latest) **Latest = true;
  });
  Builder.registerVectorizerStartEPCallback(
      [=, &Builder](FunctionPassManager &Passes, OptimizationLevel Level) {
        if (Level != OptimizationLevel::O0) Passes.addPass(PlacedRemove(SR_LATE, Setbacks, true));
        if (Level.isOptimizingForSpeed()) Passes.addPass(VersionAndTidy(Builder, globalOptions()));
      });
#if LLVM_VERSION_MAJOR < 22
  // A full-LTO link has no point before the vectorizer.
  Builder.registerFullLinkTimeOptimizationLastEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level) {
        if (Level != OptimizationLevel::O0)
          Passes.addPass(createModuleToFunctionPassAdaptor(PlacedRemove(SR_LATE, Setbacks, true)));
      });
#endif
}

void placeReports(PassBuilder &Builder, const Reports &Placed) {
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
          LastReport(globalOptions(), Links ? SR_EARLY : SR_LATE, Placed).addTo(Passes);
      });
  Builder.registerFullLinkTimeOptimizationLastEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level) {
        if (Level != OptimizationLevel::O0)
          LastReport(globalOptions(), SR_BY_NAME, Placed).addTo(Passes);
      });
}

void placeIpo(PassBuilder &Builder) {
  const auto At = [](sr_stage Stage) {
    return [Stage](ModulePassManager &Passes, OptimizationLevel Level, auto...) {
      if (Level != OptimizationLevel::O0) Passes.addPass(Ipo(globalOptions(), Stage));
    };
  };
  Builder.registerPipelineEarlySimplificationEPCallback(At(SR_EARLY));
  Builder.registerOptimizerEarlyEPCallback(At(SR_LATE));
  Builder.registerFullLinkTimeOptimizationLastEPCallback(At(SR_LATE));
}

void registerPasses(PassBuilder &Builder) {
  globalOptions(); // A bad one is an error even if no pass runs.
  const Reports Placed = std::make_shared<unsigned>();
  registerNames<FunctionPassManager, Remove>(Builder, Placed);
  registerNames<FunctionPassManager, Warn, Report>(Builder, Placed);
  registerNames<ModulePassManager, Ipo>(Builder, Placed);
  registerNames<FunctionPassManager, Version>(Builder, Placed);
  registerNames<FunctionPassManager, Audit, Essa, Print>(Builder, Placed);
  Builder.registerPipelineParsingCallback(FastIndVars::addByName);
  placeInPipelines(Builder);
  placeIpo(Builder);
  placeReports(Builder, Placed);
}

// Runs when the plugin is loaded, before any other of its code. `clang -fplugin` and lld's
// `-mllvm -load` do no more than load it, and must then know the flag.
__attribute__((constructor(101))) void checkHostAndAddFlag() {
  unsigned Major = 0;
  if (LLVMGetVersion) LLVMGetVersion(&Major, nullptr, nullptr);
  if (Major != LLVM_VERSION_MAJOR) {
    char Message[128];
    (void)snprintf(Message, sizeof Message,
                   "symrange: this plugin was built for LLVM %d, but the host is LLVM %u%s",
                   LLVM_VERSION_MAJOR, Major ? Major : 15, Major ? "" : " or older");
    exitWith(Message);
  }
  optionsFlag();
}

} // namespace

extern "C" __attribute__((visibility("default"))) PassPluginLibraryInfo llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "SymRange", SYMRANGE_VERSION, registerPasses};
}
