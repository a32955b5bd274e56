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

// Adds the pass if `Text` is its name, with or without <options>.
template <typename Pass, typename Manager>
bool addByName(StringRef Text, Manager &Passes, const Series &Reports) {
  if (!Text.consume_front(Pass::name())) return false;
  if (!Text.empty() && !(Text.consume_front("<") && Text.consume_back(">"))) return false;
  sr_options Options = globalOptions();
  parseOrExit(Options, Text);
  if constexpr (!std::is_same_v<Pass, Report>) Passes.addPass(Pass(Options, SR_BY_NAME));
  LastOf Last(Reports, Report(Options, SR_BY_NAME));
  if constexpr (std::is_same_v<Manager, ModulePassManager>)
    Passes.addPass(createModuleToFunctionPassAdaptor(std::move(Last)));
  else
    Passes.addPass(std::move(Last));
  return true;
}

template <typename Manager, typename... Named>
void registerNames(PassBuilder &Builder, const Series &Reports) {
  if (auto *Callbacks = Builder.getPassInstrumentationCallbacks())
    (Callbacks->addClassToPassName(Named::name(), Named::name()), ...);
  Builder.registerPipelineParsingCallback(
      [Reports](StringRef Text, Manager &Passes, ArrayRef<PassBuilder::PipelineElement> Inner) {
        return Inner.empty() && (addByName<Named>(Text, Passes, Reports) || ...);
      });
}

void registerPasses(PassBuilder &Builder) {
  globalOptions(); // A bad one is an error even if no pass runs.
  const Series Reports = newSeries();
  registerNames<ModulePassManager, Ipo>(Builder, Reports);
  registerNames<FunctionPassManager, Remove, Version, Peel, AlignChecks, Screen, Audit, Essa, Print,
                Warn, Report, Shield>(Builder, Reports);
  placePasses(Builder, Reports);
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
