// The benchmark's own pass plugin. It is never part of SymRange.so: one of its passes deletes
// checks that can fail. It knows checks by the names of their failure functions, so that the
// yardstick does not depend on the code being measured.
//
// `opt -passes=bench-list-checks` prints one line for each check. In a compiler, the variable
// SYMRANGE_BENCH_PASSES names what joins the pipeline:
//   best-effort    LLVM's own check-removing passes, once more
//   delete-checks  deletes Rust's index, slice and division checks, for which rustc has no switch
//   count-checks   counts how often each check runs, and prints the counts at exit

#include "llvm/Config/llvm-config.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/Passes/PassBuilder.h"
#include "llvm/Transforms/Utils/Local.h"
#include "llvm/Transforms/Utils/ModuleUtils.h"
#if LLVM_VERSION_MAJOR >= 22
#include "llvm/Plugins/PassPlugin.h"
#else
#include "llvm/Passes/PassPlugin.h"
#endif

#include <cstdlib>

using namespace llvm;

namespace {

constexpr StringLiteral BestEffort =
    "constraint-elimination,correlated-propagation,sccp,simplifycfg,irce,simplifycfg,"
    "loop-mssa(licm,simple-loop-unswitch<nontrivial>),loop(indvars),"
    "instcombine<no-verify-fixpoint>,simplifycfg";

// Parts of the mangled names of failure functions.
constexpr StringLiteral RustFailures[] = {
    "panic_bounds_check", "slice_index_fail", "index_len_fail",  "index_order_fail",
    "len_mismatch_fail",  "panic_const_div_", "panic_const_rem_"};
constexpr StringLiteral ClangFailures[] = {"llvm.trap", "llvm.ubsantrap", "__assert_fail",
                                           "__libcpp_verbose_abort"};

bool containsAny(StringRef Name, ArrayRef<StringLiteral> Parts) {
  return any_of(Parts, [&](StringRef Part) { return Name.contains(Part); });
}

StringRef calleeName(const CallBase *Call) { return Call->getCalledOperand()->getName(); }

/// The call that reports a failure, if control must reach one from Block.
const CallBase *findFailure(const BasicBlock *Block) {
  SmallPtrSet<const BasicBlock *, 4> Seen;
  for (; Block && Seen.insert(Block).second; Block = Block->getUniqueSuccessor())
    for (const Instruction &Inst : *Block) {
      const auto *Call = dyn_cast<CallBase>(&Inst);
      if (!Call || !Call->doesNotReturn()) continue;
      const StringRef Name = calleeName(Call);
      if (containsAny(Name, RustFailures) || containsAny(Name, ClangFailures)) return Call;
    }
  return nullptr;
}

/// A conditional edge that leads to a failure.
struct Check {
  Instruction *Branch;
  unsigned Edge;
  const CallBase *Failure;
};

SmallVector<Check> findChecks(Function &Func) {
  SmallVector<Check> Checks;
  for (BasicBlock &Block : Func) {
    Instruction *Branch = Block.getTerminator();
    if (!isa<BranchInst, SwitchInst>(Branch) || Branch->getNumSuccessors() < 2) continue;
    SmallPtrSet<const BasicBlock *, 4> Targets;
    for (unsigned Edge = 0; Edge < Branch->getNumSuccessors(); ++Edge) {
      if (!Targets.insert(Branch->getSuccessor(Edge)).second) continue;
      if (const CallBase *Call = findFailure(Branch->getSuccessor(Edge)))
        Checks.push_back({Branch, Edge, Call});
    }
  }
  return Checks;
}

/// Function, block, failure and source positions (innermost first), separated by tabs.
std::string describe(const Check &Found) {
  std::string Text;
  raw_string_ostream Out(Text);
  Out << demangle(Found.Branch->getFunction()->getName()) << "\t%"
      << Found.Branch->getParent()->getName() << '\t' << demangle(calleeName(Found.Failure));
  const DILocation *At = Found.Branch->getDebugLoc();
  if (!At || At->getLine() == 0) At = Found.Failure->getDebugLoc();
  for (; At; At = At->getInlinedAt())
    if (At->getLine() != 0)
      Out << '\t' << At->getFilename() << ':' << At->getLine() << ':' << At->getColumn();
  return Text;
}

struct ListChecks : PassInfoMixin<ListChecks> {
  static PreservedAnalyses run(Function &Func, FunctionAnalysisManager & /*Analyses*/) {
    for (const Check &Found : findChecks(Func)) outs() << describe(Found) << '\n';
    return PreservedAnalyses::all();
  }
};

struct DeleteChecks : PassInfoMixin<DeleteChecks> {
  static PreservedAnalyses run(Function &Func, FunctionAnalysisManager & /*Analyses*/) {
    bool Changed = false;
    for (const Check &Found : findChecks(Func)) {
      auto *Branch = dyn_cast<BranchInst>(Found.Branch);
      if (!Branch || !containsAny(calleeName(Found.Failure), RustFailures)) continue;
      // Edge 0 is the true edge, so this condition selects the other edge.
      Branch->setCondition(ConstantInt::getBool(Func.getContext(), Found.Edge != 0));
      Changed = true;
    }
    if (!Changed) return PreservedAnalyses::all();
    removeUnreachableBlocks(Func);
    return PreservedAnalyses::none();
  }
};

/// Counts the executions of Found, and adds the printing of that count at Report.
void addCounter(const Check &Found, IRBuilder<> &Report) {
  Module &Mod = *Found.Branch->getModule();
  Type *Count = Report.getInt64Ty();
  auto *Counter = new GlobalVariable(Mod, Count, false, GlobalValue::InternalLinkage,
                                     Report.getInt64(0), "bench.count");
  IRBuilder<> At(Found.Branch);
  At.CreateStore(At.CreateAdd(At.CreateLoad(Count, Counter), At.getInt64(1)), Counter);

  if (!Found.Branch->getParent()->hasName()) Found.Branch->getParent()->setName("unnamed");
  Type *Int = Report.getInt32Ty();
  const FunctionCallee Print =
      Mod.getOrInsertFunction("dprintf", FunctionType::get(Int, {Int, Report.getPtrTy()}, true));
  Report.CreateCall(Print, {Report.getInt32(2), Report.CreateGlobalString("check\t%llu\t%s\n"),
                            Report.CreateLoad(Count, Counter),
                            Report.CreateGlobalString(describe(Found))});
}

struct CountChecks : PassInfoMixin<CountChecks> {
  static PreservedAnalyses run(Module &Mod, ModuleAnalysisManager & /*Analyses*/) {
    SmallVector<Check> Checks;
    for (Function &Func : Mod) append_range(Checks, findChecks(Func));
    LLVMContext &Context = Mod.getContext();
    Function *AtExit = Function::Create(FunctionType::get(Type::getVoidTy(Context), false),
                                        GlobalValue::InternalLinkage, "bench.report", Mod);
    IRBuilder<> Report(BasicBlock::Create(Context, "", AtExit));
    for (const Check &Found : Checks) addCounter(Found, Report);
    Report.CreateRetVoid();
    appendToGlobalDtors(Mod, AtExit, 0);
    return PreservedAnalyses::none();
  }
};

void registerPasses(PassBuilder &Builder) {
  Builder.registerPipelineParsingCallback([](StringRef Name, FunctionPassManager &Passes, auto) {
    if (Name != "bench-list-checks") return false;
    Passes.addPass(ListChecks());
    return true;
  });
  const StringRef Wanted = std::getenv("SYMRANGE_BENCH_PASSES");
  if (Wanted.contains("best-effort"))
    Builder.registerVectorizerStartEPCallback([&Builder](FunctionPassManager &Passes, auto...) {
      cantFail(Builder.parsePassPipeline(Passes, BestEffort));
    });
  if (Wanted.contains("delete-checks")) {
    Builder.registerPipelineStartEPCallback([](ModulePassManager &Passes, auto...) {
      Passes.addPass(createModuleToFunctionPassAdaptor(DeleteChecks()));
    });
    Builder.registerPeepholeEPCallback(
        [](FunctionPassManager &Passes, auto...) { Passes.addPass(DeleteChecks()); });
  }
  if (Wanted.contains("count-checks"))
    Builder.registerOptimizerLastEPCallback(
        [](ModulePassManager &Passes, OptimizationLevel, auto... Phase) {
          // rustc runs a pre-link pipeline, to embed its bitcode, before the one that ends in code.
          if ((... && (Phase != ThinOrFullLTOPhase::ThinLTOPreLink))) Passes.addPass(CountChecks());
        });
}

} // namespace

extern "C" PassPluginLibraryInfo llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "SymRangeBench", LLVM_VERSION_STRING, registerPasses};
}
