#include "bridge/bridge.h"

#include <llvm/Analysis/ValueTracking.h>
#include <llvm/BinaryFormat/Dwarf.h>
#include <llvm/IR/GetElementPtrTypeIterator.h>
#include <llvm/IR/IRBuilder.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/ProfDataUtils.h>
#include <llvm/TargetParser/Triple.h>
#include <llvm/Transforms/Utils/BasicBlockUtils.h>
#include <llvm/Transforms/Utils/Local.h>

using namespace llvm;

static sr_int toWide(const APInt &Number) {
  if (Number.getBitWidth() <= 64) return Number.getSExtValue();
  const APInt Wide = Number.sextOrTrunc(128);
  return static_cast<sr_int>(static_cast<sr_uint>(Wide.getRawData()[1]) << 64 |
                             Wide.getRawData()[0]);
}

sr_int sr_llvm_constant(LLVMValueRef constant) {
  return toWide(unwrap<ConstantInt>(constant)->getValue());
}

unsigned sr_llvm_flags(LLVMValueRef value) {
  const Value *V = unwrap(value);
  auto Wrap = [](bool Signed, bool Unsigned) { return Signed * SR_NSW | Unsigned * SR_NUW; };
  if (const auto *I = dyn_cast<OverflowingBinaryOperator>(V))
    return Wrap(I->hasNoSignedWrap(), I->hasNoUnsignedWrap());
  if (const auto *I = dyn_cast<TruncInst>(V))
    return Wrap(I->hasNoSignedWrap(), I->hasNoUnsignedWrap());
  if (const auto *I = dyn_cast<GEPOperator>(V))
    return I->hasNoUnsignedSignedWrap() * SR_NUSW | I->hasNoUnsignedWrap() * SR_NUW;
  if (const auto *I = dyn_cast<PossiblyExactOperator>(V)) return I->isExact() * SR_EXACT;
  if (const auto *I = dyn_cast<PossiblyDisjointInst>(V)) return I->isDisjoint() * SR_DISJOINT;
  if (const auto *I = dyn_cast<PossiblyNonNegInst>(V)) return I->hasNonNeg() * SR_NNEG;
#if LLVM_VERSION_MAJOR >= 20
  if (const auto *I = dyn_cast<ICmpInst>(V)) return I->hasSameSign() * SR_SAMESIGN;
#endif
  return 0;
}

sr_op sr_llvm_intrinsic_op(LLVMValueRef call) {
  switch (unwrap<CallBase>(call)->getIntrinsicID()) {
  case Intrinsic::expect: return SR_COPY;
  case Intrinsic::abs: return SR_ABS;
  case Intrinsic::ctlz: return SR_CTLZ;
  case Intrinsic::cttz: return SR_CTTZ;
  case Intrinsic::ctpop: return SR_CTPOP;
  case Intrinsic::umin: return SR_UMIN;
  case Intrinsic::umax: return SR_UMAX;
  case Intrinsic::smin: return SR_SMIN;
  case Intrinsic::smax: return SR_SMAX;
  case Intrinsic::uadd_sat: return SR_UADD_SAT;
  case Intrinsic::usub_sat: return SR_USUB_SAT;
  case Intrinsic::sadd_sat: return SR_SADD_SAT;
  case Intrinsic::ssub_sat: return SR_SSUB_SAT;
  case Intrinsic::uadd_with_overflow: return SR_UADD_OVERFLOWS;
  case Intrinsic::usub_with_overflow: return SR_USUB_OVERFLOWS;
  case Intrinsic::umul_with_overflow: return SR_UMUL_OVERFLOWS;
  case Intrinsic::sadd_with_overflow: return SR_SADD_OVERFLOWS;
  case Intrinsic::ssub_with_overflow: return SR_SSUB_OVERFLOWS;
  case Intrinsic::smul_with_overflow: return SR_SMUL_OVERFLOWS;
  case Intrinsic::fabs: return SR_FABS;
  case Intrinsic::sqrt: return SR_FSQRT;
  case Intrinsic::floor: return SR_FFLOOR;
  case Intrinsic::ceil: return SR_FCEIL;
  case Intrinsic::trunc: return SR_FTRUNC;
  case Intrinsic::round: return SR_FROUND;
  case Intrinsic::rint:
  case Intrinsic::nearbyint:
  case Intrinsic::roundeven: return SR_FROUND_EVEN;
  case Intrinsic::copysign: return SR_FCOPYSIGN;
  case Intrinsic::minnum: return SR_FMINNUM;
  case Intrinsic::maxnum: return SR_FMAXNUM;
  case Intrinsic::minimum: return SR_FMINIMUM;
  case Intrinsic::maximum: return SR_FMAXIMUM;
  case Intrinsic::fma:
  case Intrinsic::fmuladd: return SR_FMULADD;
  case Intrinsic::fptosi_sat: return SR_FPTOSI_SAT;
  case Intrinsic::fptoui_sat: return SR_FPTOUI_SAT;
  default: return SR_CALL;
  }
}

bool sr_llvm_is_assume(LLVMValueRef instruction) { return isa<AssumeInst>(unwrap(instruction)); }

bool sr_llvm_declared_range(LLVMValueRef value, sr_int *first, sr_int *last) {
  const Value *V = unwrap(value);
  std::optional<ConstantRange> Range;
  if (const auto *A = dyn_cast<Argument>(V)) Range = A->getRange();
  if (const auto *Call = dyn_cast<CallBase>(V)) Range = Call->getRange();
  if (const auto *I = dyn_cast<Instruction>(V); I && !Range)
    if (const MDNode *Node = I->getMetadata(LLVMContext::MD_range))
      Range = getConstantRangeFromMetadata(*Node);
  if (!Range || Range->isFullSet() || Range->isEmptySet()) return false;
  *first = toWide(Range->getLower());
  *last = toWide(Range->getUpper() - 1);
  return true;
}

bool sr_llvm_is_noundef(LLVMValueRef value) {
  const Value *V = unwrap(value);
  if (const auto *A = dyn_cast<Argument>(V)) return A->hasAttribute(Attribute::NoUndef);
  if (const auto *Call = dyn_cast<CallBase>(V)) return Call->hasRetAttr(Attribute::NoUndef);
  const auto *Load = dyn_cast<LoadInst>(V);
  return Load && Load->hasMetadata(LLVMContext::MD_noundef);
}

bool sr_llvm_never_undef_or_poison(LLVMValueRef value) {
  return isGuaranteedNotToBeUndefOrPoison(unwrap(value));
}

bool sr_llvm_call_has(LLVMValueRef call, const char *attribute) {
  const auto *Call = unwrap<CallBase>(call);
  const Attribute::AttrKind Kind = Attribute::getAttrKindFromName(attribute);
  return Kind == Attribute::NoBuiltin ? Call->isNoBuiltin() : Call->hasFnAttr(Kind);
}

bool sr_llvm_function_has(LLVMValueRef function, const char *attribute) {
  return unwrap<Function>(function)->hasFnAttribute(Attribute::getAttrKindFromName(attribute));
}

bool sr_llvm_is_swift_error(LLVMValueRef value) { return unwrap(value)->isSwiftError(); }

unsigned sr_llvm_parameter_index(LLVMValueRef parameter) {
  return unwrap<Argument>(parameter)->getArgNo();
}

bool sr_llvm_keeps_denormals(LLVMValueRef function) {
  const Function *F = unwrap<Function>(function);
  return F->getDenormalMode(APFloat::IEEEsingle()) == DenormalMode::getIEEE() &&
         F->getDenormalMode(APFloat::IEEEdouble()) == DenormalMode::getIEEE();
}

bool sr_llvm_targets(LLVMModuleRef module, const char *architecture) {
  return Triple(unwrap(module)->getTargetTriple()).getArch() ==
         Triple::getArchTypeForLLVMName(architecture);
}

unsigned sr_llvm_address_width(LLVMModuleRef module) {
  const DataLayout &Layout = unwrap(module)->getDataLayout();
  const unsigned Width = Layout.getPointerSizeInBits();
  return Width == Layout.getIndexSizeInBits(0) && Width <= 64 ? Width : 0;
}

bool sr_llvm_gep_step(LLVMModuleRef module, LLVMValueRef gep, unsigned index, int64_t *scale,
                      int64_t *offset) {
  const DataLayout &Layout = unwrap(module)->getDataLayout();
  auto Step = std::next(gep_type_begin(unwrap<User>(gep)), index - 1);
  StructType *Struct = Step.getStructTypeOrNull();
  const TypeSize Size = Struct ? Layout.getStructLayout(Struct)->getElementOffset(
                                     cast<ConstantInt>(Step.getOperand())->getZExtValue())
                               : Step.getSequentialElementStride(Layout);
  *scale = *offset = 0;
  *(Struct ? offset : scale) = static_cast<int64_t>(Size.getKnownMinValue());
  return !Size.isScalable();
}

LLVMValueRef sr_llvm_case_value(LLVMValueRef terminator, unsigned successor) {
  return wrap((unwrap<SwitchInst>(terminator)->case_begin() + (successor - 1))->getCaseValue());
}

double sr_llvm_successor_share(LLVMValueRef terminator, unsigned successor) {
  SmallVector<uint32_t> Weights;
  if (!extractBranchWeights(*unwrap<Instruction>(terminator), Weights)) return -1;
  double Total = 0;
  for (const uint32_t Weight : Weights) Total += Weight;
  return Total > 0 && successor < Weights.size() ? Weights[successor] / Total : -1;
}

bool sr_llvm_has_variables(LLVMValueRef function) {
  for (const BasicBlock &Block : *unwrap<Function>(function))
    for (const Instruction &I : Block)
      if (!filterDbgVars(I.getDbgRecordRange()).empty()) return true;
  return false;
}

bool sr_llvm_is_whole_global(LLVMMetadataRef description) {
  return !unwrap<DIGlobalVariableExpression>(description)->getExpression()->getNumElements();
}

// Returns false if the expression does more than a binding can say.
static bool readExpression(const DIExpression &Expression, sr_binding &Binding) {
  for (const DIExpression::ExprOperand &Op : Expression.expr_ops()) {
    if (Op.getOp() == dwarf::DW_OP_plus_uconst && !Binding.loads)
      Binding.addend = static_cast<int64_t>(Binding.addend + Op.getArg(0));
    else if (Op.getOp() == dwarf::DW_OP_deref)
      Binding.loads++;
    else if (Op.getOp() != dwarf::DW_OP_LLVM_fragment && Op.getOp() != dwarf::DW_OP_LLVM_convert &&
             Op.getOp() != dwarf::DW_OP_stack_value)
      return false;
  }
  return true;
}

unsigned sr_llvm_bindings(LLVMValueRef value, sr_binding *bindings, unsigned room) {
  auto *Local = ValueAsMetadata::getIfExists(unwrap(value));
  if (!Local) return 0;
  unsigned Count = 0;
  const auto Records = Local->getAllDbgVariableRecordUsers();
  for (DbgVariableRecord *R : reverse(Records)) {
    if (Count == room || !R->getMarker() || R->hasArgList()) continue;
    const auto Part = R->getExpression()->getFragmentInfo();
    sr_binding Binding = {wrap(R->getVariable()),
                          wrap(R->getDebugLoc().get()),
                          0,
                          0,
                          Part ? static_cast<int64_t>(Part->OffsetInBits) : -1,
                          Part ? static_cast<unsigned>(Part->SizeInBits) : 0};
    const bool IsStoredTo = R->isDbgAssign() && R->getRawLocation() != Local;
    if (!readExpression(IsStoredTo ? *R->getAddressExpression() : *R->getExpression(), Binding))
      continue;
    Binding.loads += IsStoredTo || R->isDbgDeclare();
    // Each inlined call repeats the records of its variables.
    auto Repeats = [&](const sr_binding &Old) {
      return Old.variable == Binding.variable && Old.fragment == Binding.fragment &&
             Old.addend == Binding.addend && Old.loads == Binding.loads;
    };
    if (none_of(ArrayRef(bindings, Count), Repeats)) bindings[Count++] = Binding;
  }
  return Count;
}

void sr_llvm_remove_cases(LLVMValueRef terminator, const unsigned *successors, unsigned count) {
  SwitchInstProfUpdateWrapper Switch(*unwrap<SwitchInst>(terminator));
  for (const unsigned Successor : ArrayRef(successors, count)) {
    if (Successor) {
      Switch.removeCase(Switch->case_begin() + (Successor - 1));
      continue;
    }
    BasicBlock *Never = BasicBlock::Create(Switch->getContext(), "never", Switch->getFunction());
    IRBuilder<>(Never).CreateUnreachable();
    Switch->setDefaultDest(Never);
    Switch.setSuccessorWeight(0, 0);
  }
}

void sr_llvm_delete_dead(const LLVMValueRef *values, unsigned count) {
  SmallVector<WeakTrackingVH> Loose;
  for (LLVMValueRef Value : ArrayRef(values, count))
    if (auto *I = dyn_cast<Instruction>(unwrap(Value))) Loose.emplace_back(I);
  RecursivelyDeleteTriviallyDeadInstructionsPermissive(Loose);
}

void sr_llvm_make_jump(LLVMValueRef terminator, LLVMBasicBlockRef target) {
  auto *Old = unwrap<Instruction>(terminator);
  Instruction *Jump = target ? static_cast<Instruction *>(IRBuilder<>(Old).CreateBr(unwrap(target)))
                             : IRBuilder<>(Old).CreateUnreachable();
  Jump->copyMetadata(*Old, {LLVMContext::MD_loop, LLVMContext::MD_dbg, LLVMContext::MD_annotation});
  if (!Old->use_empty()) Old->replaceAllUsesWith(PoisonValue::get(Old->getType()));
  Old->eraseFromParent();
}

void sr_llvm_prune_phis(LLVMBasicBlockRef block) {
  if (unwrap(block)->phis().empty()) return;
  SmallDenseMap<const BasicBlock *, int> Edges;
  for (const BasicBlock *From : predecessors(unwrap(block))) Edges[From]++;
  for (PHINode &Phi : unwrap(block)->phis()) {
    auto Left = Edges;
    unsigned Kept = 0;
    for (unsigned i = 0; i < Phi.getNumIncomingValues(); i++) {
      if (Left[Phi.getIncomingBlock(i)]-- <= 0) continue;
      Phi.setIncomingValue(Kept, Phi.getIncomingValue(i));
      Phi.setIncomingBlock(Kept++, Phi.getIncomingBlock(i));
    }
    while (Phi.getNumIncomingValues() > Kept)
      Phi.removeIncomingValue(Phi.getNumIncomingValues() - 1, false);
  }
}

void sr_llvm_fold_phis(LLVMBasicBlockRef block) {
  for (PHINode &Phi : make_early_inc_range(unwrap(block)->phis())) {
    Value *Only = Phi.getNumIncomingValues() ? Phi.hasConstantValue() : nullptr;
    if (!Only) continue;
    Phi.replaceAllUsesWith(Only);
    Phi.eraseFromParent();
  }
}

void sr_llvm_fold_terminator(LLVMBasicBlockRef block) {
  ConstantFoldTerminator(unwrap(block), true);
}

void sr_llvm_delete_unreached(LLVMValueRef function) {
  // removeUnreachableBlocks would also act on undefined behaviour that it sees on the way.
  EliminateUnreachableBlocks(*unwrap<Function>(function));
}
