// Loading and registration: the host's version, the options, and the passes' names.
#include "plugin/Placement.h"

#include <llvm/Support/CommandLine.h>
#include <llvm/Support/Signals.h>
#if LLVM_VERSION_MAJOR >= 22
#include <llvm/Plugins/PassPlugin.h>
#else
#include <llvm/Passes/PassPlugin.h>
#endif

#pragma weak LLVMGetVersion // New in LLVM 16.

using namespace symrange;

namespace {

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

void registerPasses(PassBuilder &Builder) {
  globalOptions(); // A bad one is an error even if no pass runs.
  const Reports Count = std::make_shared<unsigned>();
  registerNames<FunctionPassManager, Remove>(Builder, Count);
  registerNames<FunctionPassManager, Warn, Report>(Builder, Count);
  registerNames<ModulePassManager, Ipo>(Builder, Count);
  registerNames<FunctionPassManager, Version, Peel, Rebase, Screen>(Builder, Count);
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

sr_options symrange::globalOptions() {
  sr_options Options = sr_default_options();
  if (const char *Text = std::getenv("SYMRANGE_OPTIONS")) parseOrExit(Options, Text);
  for (const std::string &Text : optionsFlag()) parseOrExit(Options, Text);
  return Options;
}

extern "C" __attribute__((visibility("default"))) PassPluginLibraryInfo llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "SymRange", SYMRANGE_VERSION, registerPasses};
}
