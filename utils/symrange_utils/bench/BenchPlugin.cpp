// The benchmark's own pass plugin. It is never part of SymRange.so: one of its passes deletes
// checks that can fail. It knows checks by the names of their failure functions, so that the
// yardstick does not depend on the code being measured.
//
// `opt -passes=bench-list-checks` prints one line for each check. In a compiler, the variable
// SYMRANGE_BENCH_PASSES names what joins the pipeline:
//   best-effort    LLVM's own check-removing passes, once more
//   delete-checks  deletes Rust's index, slice and division checks, for which rustc has no switch
//   count-checks   counts how often each check runs, and prints the counts at exit
//   count-guards   the same for SymRange's guards: runs, passes, and the fast iterations behind
//   them

#include "llvm/Analysis/LoopInfo.h"
#include "llvm/Config/llvm-config.h"
#include "llvm/Demangle/Demangle.h"
#include "llvm/IR/DebugInfoMetadata.h"
#include "llvm/IR/Dominators.h"
#include "llvm/IR/IRBuilder.h"
#include "llvm/IR/Module.h"
#include "llvm/IR/ProfDataUtils.h"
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
// Those of -Coverflow-checks. They are counted, but need no deleting.
constexpr StringLiteral RustOverflows[] = {"panic_const_add_", "panic_const_sub_",
                                           "panic_const_mul_", "panic_const_neg_",
                                           "panic_const_shl_", "panic_const_shr_"};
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
      if (containsAny(Name, RustFailures) || containsAny(Name, RustOverflows) ||
          containsAny(Name, ClangFailures))
        return Call;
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

bool hasLine(const DILocation *At) { return At && At->getLine() != 0; }

/// The function and block of Branch, separated by a tab.
std::string describeBlock(const Instruction *Branch) {
  return demangle(Branch->getFunction()->getName()) + "\t%" + Branch->getParent()->getName().str();
}

/// Source positions, innermost first, each after a tab.
std::string describePositions(const DILocation *At) {
  std::string Text;
  raw_string_ostream Out(Text);
  for (; At; At = At->getInlinedAt())
    if (hasLine(At))
      Out << '\t' << At->getFilename() << ':' << At->getLine() << ':' << At->getColumn();
  return Text;
}

/// Function, block, failure and source positions, separated by tabs.
std::string describe(const Check &Found) {
  const DILocation *At = Found.Branch->getDebugLoc();
  if (!hasLine(At)) At = Found.Failure->getDebugLoc();
  return describeBlock(Found.Branch) + '\t' + demangle(calleeName(Found.Failure)) +
         describePositions(At);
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

// A record is a global array of counters. Its metadata has the words to print before and after
// them.
constexpr StringLiteral RecordKind = "bench.record";

GlobalVariable *createRecord(Module &Mod, StringRef Tag, unsigned Counters, StringRef Description) {
  LLVMContext &Context = Mod.getContext();
  Type *Array = ArrayType::get(Type::getInt64Ty(Context), Counters);
  auto *Record = new GlobalVariable(Mod, Array, false, GlobalValue::InternalLinkage,
                                    Constant::getNullValue(Array), "bench.counts");
  Record->setMetadata(RecordKind, MDNode::get(Context, {MDString::get(Context, Tag),
                                                        MDString::get(Context, Description)}));
  return Record;
}

Value *counterAddress(IRBuilder<> &At, GlobalVariable *Record, unsigned Index) {
  return At.CreateConstGEP1_32(At.getInt64Ty(), Record, Index);
}

/// Adds one to a counter just before Inst, if the condition holds or there is none.
void count(Instruction *Inst, GlobalVariable *Record, unsigned Index, Value *Condition = nullptr) {
  IRBuilder<> At(Inst);
  Value *Address = counterAddress(At, Record, Index);
  Value *Step = At.CreateZExt(Condition ? Condition : At.getTrue(), At.getInt64Ty());
  At.CreateStore(At.CreateAdd(At.CreateLoad(At.getInt64Ty(), Address), Step), Address);
}

/// Adds the printing of one line, its fields separated by tabs, to the standard error.
void printRecord(IRBuilder<> &At, GlobalVariable *Record) {
  const MDNode *Words = Record->getMetadata(RecordKind);
  std::string Format = cast<MDString>(Words->getOperand(0))->getString().str();
  SmallVector<Value *> Arguments;
  for (unsigned Index = 0; Index < Record->getValueType()->getArrayNumElements(); ++Index) {
    Format += "\t%llu";
    Arguments.push_back(At.CreateLoad(At.getInt64Ty(), counterAddress(At, Record, Index)));
  }
  Arguments.push_back(At.CreateGlobalString(cast<MDString>(Words->getOperand(1))->getString()));
  Arguments.insert(Arguments.begin(), {At.getInt32(2), At.CreateGlobalString(Format + "\t%s\n")});
  Type *Int = At.getInt32Ty();
  At.CreateCall(Record->getParent()->getOrInsertFunction(
                    "dprintf", FunctionType::get(Int, {Int, At.getPtrTy()}, true)),
                Arguments);
}

struct PrintRecordsAtExit : PassInfoMixin<PrintRecordsAtExit> {
  static PreservedAnalyses run(Module &Mod, ModuleAnalysisManager & /*Analyses*/) {
    SmallVector<GlobalVariable *> Records;
    for (GlobalVariable &Global : Mod.globals())
      if (Global.hasMetadata(RecordKind)) Records.push_back(&Global);
    LLVMContext &Context = Mod.getContext();
    Function *AtExit = Function::Create(FunctionType::get(Type::getVoidTy(Context), false),
                                        GlobalValue::InternalLinkage, "bench.report", Mod);
    IRBuilder<> At(BasicBlock::Create(Context, "", AtExit));
    for (GlobalVariable *Record : Records) printRecord(At, Record);
    At.CreateRetVoid();
    appendToGlobalDtors(Mod, AtExit, 0);
    return PreservedAnalyses::none();
  }
};

void ensureName(BasicBlock *Block) {
  if (!Block->hasName()) Block->setName("unnamed");
}

struct CountChecks : PassInfoMixin<CountChecks> {
  static PreservedAnalyses run(Function &Func, FunctionAnalysisManager & /*Analyses*/) {
    for (const Check &Found : findChecks(Func)) {
      ensureName(Found.Branch->getParent());
      count(Found.Branch, createRecord(*Func.getParent(), "check", 1, describe(Found)), 0);
    }
    return PreservedAnalyses::none();
  }
};

bool isFast(const Loop *Candidate) {
  SmallVector<BasicBlock *> Latches;
  Candidate->getLoopLatches(Latches);
  return any_of(Latches, [](const BasicBlock *Latch) {
    MDNode *Properties = Latch->getTerminator()->getMetadata(LLVMContext::MD_loop);
    return findOptionMDForLoopID(Properties, "symrange.fast") != nullptr;
  });
}

/// The fast loops, outermost first, that can only be reached by this edge of Guard.
SmallVector<Loop *> fastLoopsBehind(const BranchInst *Guard, unsigned Edge, const LoopInfo &Loops,
                                    const DominatorTree &Dominators) {
  const BasicBlockEdge Taken(Guard->getParent(), Guard->getSuccessor(Edge));
  SmallVector<Loop *> Found;
  for (Loop *Each : Loops.getLoopsInPreorder())
    if (isFast(Each) && Dominators.dominates(Taken, Each->getHeader())) Found.push_back(Each);
  return Found;
}

/// LLVM may have swapped a guard's edges. The one on which it passes has the greater weight or,
/// where the weights are lost, the fast loop.
unsigned passingEdge(const BranchInst *Guard, const LoopInfo &Loops,
                     const DominatorTree &Dominators) {
  uint64_t IfTrue = 0;
  uint64_t IfFalse = 0;
  if (extractBranchWeights(*Guard, IfTrue, IfFalse) && IfTrue != IfFalse)
    return IfTrue > IfFalse ? 0 : 1;
  const bool OnlyIfFalse = fastLoopsBehind(Guard, 0, Loops, Dominators).empty() &&
                           !fastLoopsBehind(Guard, 1, Loops, Dominators).empty();
  return OnlyIfFalse ? 1 : 0;
}

/// The guard's own position, or else that of its loop, or of the first code that it lets run.
const DILocation *guardPosition(const BranchInst *Guard, unsigned Edge, ArrayRef<Loop *> Fast) {
  if (hasLine(Guard->getDebugLoc())) return Guard->getDebugLoc();
  if (!Fast.empty()) return Fast.front()->getStartLoc();
  for (const Instruction &Inst : *Guard->getSuccessor(Edge))
    if (hasLine(Inst.getDebugLoc())) return Inst.getDebugLoc();
  return nullptr;
}

void countGuard(BranchInst *Guard, const LoopInfo &Loops, const DominatorTree &Dominators) {
  enum Counter : uint8_t { Runs, Passes, Iterations, Counters };
  const unsigned Edge = passingEdge(Guard, Loops, Dominators);
  const SmallVector<Loop *> Fast = fastLoopsBehind(Guard, Edge, Loops, Dominators);
  ensureName(Guard->getParent());
  GlobalVariable *Record =
      createRecord(*Guard->getModule(), "guard", Counters,
                   describeBlock(Guard) + describePositions(guardPosition(Guard, Edge, Fast)));
  Value *Condition = Guard->getCondition();
  count(Guard, Record, Runs);
  count(Guard, Record, Passes, Edge == 0 ? Condition : IRBuilder<>(Guard).CreateNot(Condition));
  for (const Loop *Each : Fast)
    count(&*Each->getHeader()->getFirstInsertionPt(), Record, Iterations);
}

/// Runs straight after versioning, before LLVM merges the guards or vectorises the loops.
struct CountGuards : PassInfoMixin<CountGuards> {
  static PreservedAnalyses run(Function &Func, FunctionAnalysisManager &Analyses) {
    const LoopInfo &Loops = Analyses.getResult<LoopAnalysis>(Func);
    const DominatorTree &Dominators = Analyses.getResult<DominatorTreeAnalysis>(Func);
    bool Changed = false;
    for (BasicBlock &Block : Func) {
      auto *Guard = dyn_cast<BranchInst>(Block.getTerminator());
      if (!Guard || !Guard->isConditional() || !Guard->hasMetadata("symrange.guard")) continue;
      countGuard(Guard, Loops, Dominators);
      Changed = true;
    }
    return Changed ? PreservedAnalyses::none() : PreservedAnalyses::all();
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
  if (Wanted.contains("count-guards"))
    Builder.registerVectorizerStartEPCallback(
        [](FunctionPassManager &Passes, auto...) { Passes.addPass(CountGuards()); });
  if (Wanted.contains("count-"))
    Builder.registerOptimizerLastEPCallback(
        [Checks = Wanted.contains("count-checks")](ModulePassManager &Passes, OptimizationLevel,
                                                   auto... Phase) {
          // rustc runs a pre-link pipeline, to embed its bitcode, before the one that ends in code.
          if ((... || (Phase == ThinOrFullLTOPhase::ThinLTOPreLink))) return;
          if (Checks) Passes.addPass(createModuleToFunctionPassAdaptor(CountChecks()));
          Passes.addPass(PrintRecordsAtExit());
        });
}

} // namespace

extern "C" PassPluginLibraryInfo llvmGetPassPluginInfo() {
  return {LLVM_PLUGIN_API_VERSION, "SymRangeBench", LLVM_VERSION_STRING, registerPasses};
}
