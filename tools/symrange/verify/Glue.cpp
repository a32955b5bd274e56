#include "glue.h"

#include <llvm/IR/ConstantRange.h>
#include <llvm/IR/GetElementPtrTypeIterator.h>
#include <llvm/IR/InlineAsm.h>
#include <llvm/IR/Instructions.h>
#include <llvm/IR/Intrinsics.h>
#include <llvm/IR/Module.h>
#include <llvm/IR/ValueSymbolTable.h>

using namespace llvm;

bool is_same_operation(LLVMValueRef a, LLVMValueRef b) {
  const auto *A = unwrap<Instruction>(a);
  const auto *B = unwrap<Instruction>(b);
  SmallVector<std::pair<unsigned, MDNode *>> Notes[2];
  A->getAllMetadata(Notes[0]);
  B->getAllMetadata(Notes[1]);
  const bool Alike =
      isa<PHINode>(A) ? isa<PHINode>(B) && A->getType() == B->getType() : A->isSameOperationAs(B);
  if (const auto *Pad = dyn_cast<LandingPadInst>(A);
      Alike && Pad && Pad->isCleanup() != cast<LandingPadInst>(B)->isCleanup())
    return false;
  return Alike && A->hasSameSubclassOptionalData(B) && Notes[0] == Notes[1];
}

bool has_effects(LLVMValueRef instruction) {
  return unwrap<Instruction>(instruction)->mayHaveSideEffects();
}

static bool isSubset(AttributeSet Part, AttributeSet Whole) {
  return all_of(Part, [&](Attribute One) { return is_contained(Whole, One); });
}

bool adds_attributes(LLVMValueRef old_call, LLVMValueRef new_call, unsigned dropped) {
  const AttributeList Old = unwrap<CallBase>(old_call)->getAttributes();
  const AttributeList New = unwrap<CallBase>(new_call)->getAttributes();
  for (unsigned I = 0; I < unwrap<CallBase>(new_call)->arg_size(); I++)
    if (!isSubset(New.getParamAttrs(I), Old.getParamAttrs(I < dropped ? I : I + 1))) return true;
  return !isSubset(New.getFnAttrs(), Old.getFnAttrs()) ||
         !isSubset(New.getRetAttrs(), Old.getRetAttrs());
}

bool has_other_promises(LLVMValueRef instruction) {
  const auto *Call = dyn_cast<CallBase>(unwrap(instruction));
  if (!Call) return false;
  const AttributeList All = Call->getAttributes();
  for (unsigned I = 0; I < Call->arg_size(); I++)
    for (const Attribute One : All.getParamAttrs(I))
      if (!One.hasAttribute(Attribute::NoUndef)) return true;
  const std::optional<ConstantRange> Range = Call->getRange();
  const MDNode *Ranges = Call->getMetadata(LLVMContext::MD_range);
  return Call->hasRetAttr(Attribute::NoFPClass) || Call->hasRetAttr(Attribute::Alignment) ||
         (Range && Range->isEmptySet()) || (Ranges && (Range || Ranges->getNumOperands() > 2));
}

// The names are literals in a table, so they are terminated.
const char *intrinsic_name(unsigned id) {
  return Intrinsic::getBaseName(id).data(); // NOLINT(bugprone-suspicious-stringview-data-usage)
}

bool is_empty_asm(LLVMValueRef instruction) {
  const auto *Call = dyn_cast<CallInst>(unwrap(instruction));
  return Call && Call->isInlineAsm() && Call->getNumOperands() == 1 &&
         Call->getType()->isVoidTy() && !Call->doesNotReturn() &&
         cast<InlineAsm>(Call->getCalledOperand())->getAsmString().empty();
}

bool is_samesign([[maybe_unused]] LLVMValueRef comparison) {
#if LLVM_VERSION_MAJOR >= 20
  return unwrap<ICmpInst>(comparison)->hasSameSign();
#else
  return false;
#endif
}

static bool promises(const Value *V, Attribute::AttrKind Kind, unsigned Metadata) {
  if (const auto *A = dyn_cast<Argument>(V)) return A->hasAttribute(Kind);
  if (const auto *Call = dyn_cast<CallBase>(V)) return Call->hasRetAttr(Kind);
  return isa<LoadInst>(V) && cast<LoadInst>(V)->hasMetadata(Metadata);
}

bool is_noundef(LLVMValueRef value) {
  return promises(unwrap(value), Attribute::NoUndef, LLVMContext::MD_noundef) ||
         promises(unwrap(value), Attribute::Dereferenceable, LLVMContext::MD_dereferenceable);
}

bool is_nonnull(LLVMValueRef value) {
  return promises(unwrap(value), Attribute::NonNull, LLVMContext::MD_nonnull);
}

bool declared_range(LLVMValueRef value, LLVMValueRef ends[2]) {
  const Value *V = unwrap(value);
  std::optional<ConstantRange> Range;
  if (const auto *A = dyn_cast<Argument>(V)) Range = A->getRange();
  if (const auto *Call = dyn_cast<CallBase>(V)) Range = Call->getRange();
  if (const auto *I = dyn_cast<Instruction>(V); I && !Range)
    if (const MDNode *Node = I->getMetadata(LLVMContext::MD_range))
      Range = getConstantRangeFromMetadata(*Node);
  if (!Range || Range->isFullSet() || Range->isEmptySet()) return false;
  ends[0] = wrap(ConstantInt::get(V->getContext(), Range->getLower()));
  ends[1] = wrap(ConstantInt::get(V->getContext(), Range->getUpper() - 1));
  return true;
}

bool needs_defined_operand(LLVMValueRef instruction, unsigned index) {
  const auto *I = unwrap<Instruction>(instruction);
  if (const auto *Call = dyn_cast<CallBase>(I))
    return index < Call->arg_size() && Call->paramHasAttr(index, Attribute::NoUndef);
  return isa<LoadInst>(I) || (index == 1 && (isa<StoreInst>(I) || I->isIntDivRem()));
}

bool has_ieee_floats(LLVMValueRef function) {
  const auto *F = unwrap<Function>(function);
  return !F->hasFnAttribute(Attribute::StrictFP) &&
         F->getDenormalMode(APFloat::IEEEsingle()) == DenormalMode::getIEEE() &&
         F->getDenormalMode(APFloat::IEEEdouble()) == DenormalMode::getIEEE();
}

bool has_plain_addresses(LLVMModuleRef module) {
  const DataLayout &Layout = unwrap(module)->getDataLayout();
  return Layout.getIndexSizeInBits(0) == Layout.getPointerSizeInBits(0);
}

bool gep_step(LLVMValueRef gep, unsigned index, uint64_t step[2]) {
  const DataLayout &Layout = unwrap<Instruction>(gep)->getModule()->getDataLayout();
  const auto At = std::next(gep_type_begin(unwrap<User>(gep)), index - 1);
  StructType *Struct = At.getStructTypeOrNull();
  const TypeSize Bytes = Struct ? Layout.getStructLayout(Struct)->getElementOffset(
                                      cast<ConstantInt>(At.getOperand())->getZExtValue())
                                : At.getSequentialElementStride(Layout);
  step[0] = Struct ? 0 : Bytes.getKnownMinValue();
  step[1] = Struct ? Bytes.getKnownMinValue() : 0;
  return !Bytes.isScalable();
}

uint64_t allocated_bytes(LLVMValueRef alloca) {
  const auto *Slot = unwrap<AllocaInst>(alloca);
  const auto Bytes = Slot->getAllocationSize(Slot->getModule()->getDataLayout());
  return Bytes ? Bytes->getKnownMinValue() : 0;
}

LLVMValueRef case_value(LLVMValueRef terminator, unsigned index) {
  return wrap((unwrap<SwitchInst>(terminator)->case_begin() + (index - 1))->getCaseValue());
}

LLVMValueRef as_instruction(LLVMValueRef expression, LLVMValueRef function) {
  Instruction *Made = unwrap<ConstantExpr>(expression)->getAsInstruction();
  BasicBlock &Entry = unwrap<Function>(function)->getEntryBlock();
  Made->insertInto(&Entry, Entry.begin());
  return wrap(Made);
}

bool comes_before(LLVMValueRef first, LLVMValueRef second) {
  return unwrap<Instruction>(first)->comesBefore(unwrap<Instruction>(second));
}

LLVMValueRef local_named(LLVMValueRef function, const char *name) {
  return wrap(unwrap<Function>(function)->getValueSymbolTable()->lookup(name));
}
