// Registration: the passes' names, and their places in LLVM's pipelines.
#include "plugin/passes.h"

#include "bridge/regions.h"
#include "support/limits.h"

#include <llvm/IR/Module.h>
#include <llvm/Passes/PassBuilder.h>
#include <llvm/Support/CommandLine.h>
#include <llvm/Support/Signals.h>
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
  FunctionStep(const sr_options &Options, sr_stage Stage)
      : Run{Options, Stage, nullptr, nullptr, false} {}
  static StringRef name() { return Name; }
  static bool isRequired() { return Required; }
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    Run.host = reinterpret_cast<sr_host *>(&Analyses);
    return Body(wrap(&F), &Run) ? PreservedAnalyses::none() : PreservedAnalyses::all();
  }
};

struct Ipo : PassInfoMixin<Ipo> {
  sr_run Run;
  Ipo(const sr_options &Options, sr_stage Stage) : Run{Options, Stage, nullptr, nullptr, false} {}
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

constexpr char VersionName[] = "symrange-version";
using Version = FunctionStep<sr_pass_version, VersionName>;

// Loop passes for fast copies alone. Other loops have been through them, and indvars may move a
// slow copy's trap ahead of the stores before it.
struct OnFastLoops : PassInfoMixin<OnFastLoops> {
  LoopPassManager Passes;
  OnFastLoops(PassBuilder &Builder, StringRef Text) {
    cantFail(Builder.parsePassPipeline(Passes, Text));
  }
  static StringRef name() { return "symrange-fast-loops"; }
  PreservedAnalyses run(Loop &L, LoopAnalysisManager &Analyses,
                        LoopStandardAnalysisResults &Results, LPMUpdater &Updater) {
    const Loop *Copy = &L;
    while (Copy && !findOptionMDForLoop(Copy, SR_VERSIONED_PROPERTY) &&
           !findOptionMDForLoop(Copy, SR_EASED_PROPERTY))
      Copy = Copy->getParentLoop();
    if (!Copy || hasDisableAllTransformsHint(&L)) return PreservedAnalyses::all();
    return Passes.run(L, Analyses, Results, Updater);
  }
};

// Versioning comes after LLVM's loop passes, so a function that it changed goes through some again.
struct VersionAndTidy : PassInfoMixin<VersionAndTidy> {
  Version Step;
  FunctionPassManager Eased, Light, Thorough;
  VersionAndTidy(PassBuilder &Builder, const sr_options &Options) : Step(Options, SR_LATE) {
    const auto Build = [&](FunctionPassManager &Passes, StringRef Before, StringRef After) {
      cantFail(Builder.parsePassPipeline(Passes, Before));
      Passes.addPass(
          createFunctionToLoopPassAdaptor(OnFastLoops(Builder, "licm,loop-rotate"), true));
      Passes.addPass(createFunctionToLoopPassAdaptor(
          OnFastLoops(Builder, "loop-idiom,indvars,loop-deletion,loop-unroll-full")));
      if (!After.empty()) cantFail(Builder.parsePassPipeline(Passes, After));
    };
    Eased.addPass(createFunctionToLoopPassAdaptor(OnFastLoops(Builder, "loop-idiom,indvars")));
    Build(Light, "early-cse,simplifycfg", "");
    Build(Thorough, "early-cse,instcombine<no-verify-fixpoint>,simplifycfg",
          "gvn,instcombine<no-verify-fixpoint>,aggressive-instcombine,simplifycfg");
  }
  static StringRef name() { return VersionName; }
  PreservedAnalyses run(Function &F, FunctionAnalysisManager &Analyses) {
    const bool IsSmall = F.getInstructionCount() <= SR_MAX_THOROUGH_SIZE;
    if (!Step.run(F, Analyses).areAllPreserved()) {
      (IsSmall ? Thorough : Light).run(F, Analyses);
      return PreservedAnalyses::none();
    }
    const auto IsEased = [](BasicBlock &Block) {
      return sr_llvm_latch_has(wrap(Block.getTerminator()), SR_EASED_PROPERTY);
    };
    return any_of(F, IsEased) ? Eased.run(F, Analyses) : PreservedAnalyses::all();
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
bool addByName(StringRef Text, Manager &Passes, const Reports &Count) {
  if (!Text.consume_front(Step::name())) return false;
  if (!Text.empty() && !(Text.consume_front("<") && Text.consume_back(">"))) return false;
  sr_options Options = globalOptions();
  parseOrExit(Options, Text);
  if constexpr (!std::is_same_v<Step, Report>) Passes.addPass(Step(Options, SR_BY_NAME));
  LastReport(Options, SR_BY_NAME, Count).addTo(Passes);
  return true;
}

template <typename Manager, typename... Steps>
void registerNames(PassBuilder &Builder, const Reports &Count) {
  if (auto *Callbacks = Builder.getPassInstrumentationCallbacks())
    (Callbacks->addClassToPassName(Steps::name(), Steps::name()), ...);
  Builder.registerPipelineParsingCallback(
      [Count](StringRef Text, Manager &Passes, ArrayRef<PassBuilder::PipelineElement> Inner) {
        return Inner.empty() && (addByName<Steps>(Text, Passes, Count) || ...);
      });
}

// What is wanted of a pass at an extension point shows only when later points are built.
struct Place {
  bool Wanted, StandsIn = false;
};

// The state of one builder.
struct Placement {
  std::shared_ptr<sr_history> History{sr_new_history(), sr_free_history};
  std::shared_ptr<Place> Peephole, Optimizer; // The latest of each that is still open.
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
void placeEarly(PassBuilder &Builder, const std::shared_ptr<Placement> &State) {
  Builder.registerPipelineEarlySimplificationEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level, auto...) {
        if (Level != OptimizationLevel::O0) Passes.addPass(Placed<Ipo>(*State, SR_EARLY));
      });
  Builder.registerPeepholeEPCallback([=](FunctionPassManager &Passes, OptimizationLevel) {
    Placed<Remove> Step(*State, SR_EARLY, false);
    State->Peephole = Step.Own;
    Passes.addPass(std::move(Step));
  });
  Builder.registerLateLoopOptimizationsEPCallback([=](auto &, OptimizationLevel) {
    if (State->Peephole) State->Peephole->Wanted = true;
  });
}

// Little changes between the optimizer's start and the vectorizer's, so one analysis serves both.
// rustc starts the optimizer twice in a row, and the second time is enough.
void placeLate(PassBuilder &Builder, const std::shared_ptr<Placement> &State) {
  Builder.registerPipelineStartEPCallback([=](auto &&...) { State->Optimizer.reset(); });
  Builder.registerFullLinkTimeOptimizationEarlyEPCallback(
      [=](auto &&...) { State->Optimizer.reset(); });
  Builder.registerOptimizerEarlyEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level, auto...) {
        if (Level == OptimizationLevel::O0 || globalOptions().no_ipo) return;
        if (State->Optimizer) State->Optimizer->Wanted = false;
        Placed<Ipo> Step(*State, SR_LATE);
        State->Optimizer = Step.Own;
        Passes.addPass(std::move(Step));
      });
  Builder.registerVectorizerStartEPCallback(
      [=, &Builder](FunctionPassManager &Passes, OptimizationLevel Level) {
        if (const auto Before = std::exchange(State->Optimizer, nullptr))
          Before->StandsIn = true;
        else if (Level != OptimizationLevel::O0)
          Passes.addPass(Placed<Remove>(*State, SR_LATE));
        if (Level.isOptimizingForSpeed()) Passes.addPass(VersionAndTidy(Builder, globalOptions()));
      });
  Builder.registerFullLinkTimeOptimizationLastEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level) {
        if (Level == OptimizationLevel::O0) return;
        if (LLVM_VERSION_MAJOR < 22) // Its link has no point before the vectorizer.
          Passes.addPass(createModuleToFunctionPassAdaptor(Placed<Remove>(*State, SR_LATE)));
        Passes.addPass(Placed<Ipo>(*State, SR_LATE));
      });
}

void placeReports(PassBuilder &Builder, const Reports &Count) {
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
      });
  Builder.registerFullLinkTimeOptimizationLastEPCallback(
      [=](ModulePassManager &Passes, OptimizationLevel Level) {
        if (Level != OptimizationLevel::O0)
          LastReport(globalOptions(), SR_BY_NAME, Count).addTo(Passes);
      });
}

void registerPasses(PassBuilder &Builder) {
  globalOptions(); // A bad one is an error even if no pass runs.
  const Reports Count = std::make_shared<unsigned>();
  registerNames<FunctionPassManager, Remove>(Builder, Count);
  registerNames<FunctionPassManager, Warn, Report>(Builder, Count);
  registerNames<ModulePassManager, Ipo>(Builder, Count);
  registerNames<FunctionPassManager, Version>(Builder, Count);
  registerNames<FunctionPassManager, Audit, Essa, Print>(Builder, Count);
  const auto State = std::make_shared<Placement>();
  placeEarly(Builder, State);
  placeLate(Builder, State);
  placeReports(Builder, Count);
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
