#include "bridge/memory.h"

#include <llvm/Analysis/AliasAnalysis.h>
#include <llvm/Analysis/CaptureTracking.h>
#include <llvm/Analysis/ConstantFolding.h>
#include <llvm/Analysis/TargetLibraryInfo.h>
#include <llvm/Analysis/ValueTracking.h>
#include <llvm/IR/IntrinsicInst.h>
#include <llvm/IR/Module.h>
#include <llvm/TargetParser/Triple.h>

using namespace llvm;

bool sr_llvm_is_exact(LLVMValueRef function) {
  const Function *F = unwrap<Function>(function);
  return F->hasExactDefinition() && !F->hasFnAttribute(Attribute::Naked) &&
         !F->isPresplitCoroutine();
}

bool sr_llvm_calls_setjmp(LLVMValueRef function) {
  return unwrap<Function>(function)->callsFunctionThatReturnsTwice();
}

bool sr_llvm_is_by_value(LLVMValueRef parameter) {
  return unwrap<Argument>(parameter)->hasPassPointeeByValueCopyAttr();
}

bool sr_llvm_parameter_has(LLVMValueRef parameter, const char *attribute) {
  return unwrap<Argument>(parameter)->hasAttribute(Attribute::getAttrKindFromName(attribute));
}

bool sr_llvm_is_noalias(LLVMValueRef pointer) {
  const auto *A = dyn_cast<Argument>(unwrap(pointer));
  return A ? A->hasNoAliasAttr() : isNoAliasCall(unwrap(pointer));
}

bool sr_llvm_only_reads_argument(LLVMValueRef call, unsigned index) {
  const CallBase *Call = unwrap<CallBase>(call);
  return Call->doesNotCapture(index) && (Call->onlyReadsMemory(index) || Call->onlyReadsMemory());
}

sr_search sr_llvm_search(LLVMValueRef call) {
  const CallBase *Call = unwrap<CallBase>(call);
  const Function *Callee = Call->getCalledFunction();
  const StringRef Name = Callee && Callee->isDeclaration() ? Callee->getName() : "";
  if (Name != "memchr" && Name != "memrchr" && Name != "strnlen") return SR_NO_SEARCH;
  const TargetLibraryInfoImpl Target{Triple(Call->getModule()->getTargetTriple())};
  const TargetLibraryInfo Library(Target, Call->getFunction());
  LibFunc Known;
  if (!Library.getLibFunc(*Call, Known) || !Library.has(Known)) return SR_NO_SEARCH;
  return Known == LibFunc_strnlen ? SR_SEARCH_LENGTH : SR_SEARCH_POINTER;
}

static int64_t fixedSize(TypeSize Size) {
  return Size.isScalable() ? 0 : static_cast<int64_t>(Size.getFixedValue());
}

int64_t sr_llvm_object_size(LLVMValueRef object) {
  if (const auto *G = dyn_cast<GlobalVariable>(unwrap(object)); G && G->hasDefinitiveInitializer())
    return fixedSize(G->getDataLayout().getTypeAllocSize(G->getValueType()));
  const auto *A = dyn_cast<AllocaInst>(unwrap(object));
  if (!A || !A->isStaticAlloca()) return 0;
  return fixedSize(A->getAllocationSize(A->getDataLayout()).value_or(TypeSize::getZero()));
}

int64_t sr_llvm_writable_size(LLVMModuleRef module, LLVMValueRef pointer) {
  const auto *A = dyn_cast<Argument>(unwrap(pointer));
  if (A && A->hasStructRetAttr())
    return sr_llvm_store_size(module, wrap(A->getParamStructRetType()));
  if (!isNoAliasCall(unwrap(pointer))) return 0;
  return static_cast<int64_t>(unwrap<CallBase>(pointer)->getRetDereferenceableBytes());
}

int64_t sr_llvm_store_size(LLVMModuleRef module, LLVMTypeRef type) {
  return fixedSize(unwrap(module)->getDataLayout().getTypeStoreSize(unwrap(type)));
}

LLVMValueRef sr_llvm_read_constant(LLVMModuleRef module, LLVMValueRef constant, LLVMTypeRef type,
                                   int64_t offset) {
  return wrap(ConstantFoldLoadFromConst(unwrap<Constant>(constant), unwrap(type),
                                        APInt(64, offset, true), unwrap(module)->getDataLayout()));
}

LLVMValueRef sr_llvm_strip_offset(LLVMModuleRef module, LLVMValueRef pointer, int64_t *offset) {
  const DataLayout &Layout = unwrap(module)->getDataLayout();
  APInt Sum(Layout.getIndexTypeSizeInBits(unwrap(pointer)->getType()), 0);
  const Value *Base = unwrap(pointer)->stripAndAccumulateConstantOffsets(Layout, Sum, true);
  *offset = Sum.sextOrTrunc(64).getSExtValue();
  return wrap(Base);
}

LLVMValueRef sr_llvm_underlying_object(LLVMValueRef pointer) {
  return wrap(getUnderlyingObject(unwrap(pointer)));
}

bool sr_llvm_may_be_captured(LLVMValueRef pointer) {
#if LLVM_VERSION_MAJOR >= 21
  return PointerMayBeCaptured(unwrap(pointer), false);
#else
  return PointerMayBeCaptured(unwrap(pointer), false, true);
#endif
}

int64_t sr_llvm_dereferenceable_bytes(LLVMModuleRef module, LLVMValueRef pointer) {
  bool MayBeNull = false, MayBeFreed = false;
  const uint64_t Bytes = unwrap(pointer)->getPointerDereferenceableBytes(
      unwrap(module)->getDataLayout(), MayBeNull, MayBeFreed);
  return MayBeNull ? 0 : static_cast<int64_t>(Bytes);
}

bool sr_llvm_has_promise(LLVMModuleRef module, LLVMValueRef pointer) {
  bool MayBeNull = false, MayBeFreed = false;
  return isa<Argument, CallBase, LoadInst, IntToPtrInst>(unwrap(pointer)) &&
         unwrap(pointer)->getPointerDereferenceableBytes(unwrap(module)->getDataLayout(), MayBeNull,
                                                         MayBeFreed);
}

unsigned sr_llvm_known_alignment(LLVMModuleRef module, LLVMValueRef pointer) {
  return unwrap(pointer)->getPointerAlignment(unwrap(module)->getDataLayout()).value();
}

bool sr_llvm_has_section(LLVMValueRef global) {
  const GlobalVariable *G = unwrap<GlobalVariable>(global);
  return G->hasSection() || G->hasImplicitSection();
}

bool sr_llvm_writes_memory(LLVMValueRef instruction) {
  return unwrap<Instruction>(instruction)->mayWriteToMemory();
}

bool sr_llvm_touches_only_hidden_memory(LLVMValueRef call) {
  return unwrap<CallBase>(call)->onlyAccessesInaccessibleMemory();
}

void sr_llvm_limit_to_arguments(LLVMValueRef call) {
  unwrap<CallBase>(call)->setOnlyAccessesArgMemory();
}

bool sr_llvm_is_ordered(LLVMValueRef instruction) {
  const Instruction *I = unwrap<Instruction>(instruction);
  return I->isVolatile() || I->isAtomic();
}

bool sr_llvm_load_adds_poison(LLVMValueRef load) {
  return !sr_llvm_is_noundef(load) && unwrap<LoadInst>(load)->hasPoisonGeneratingMetadata();
}

int sr_llvm_lifetime_marker(LLVMValueRef instruction) {
  const auto *Marker = dyn_cast<LifetimeIntrinsic>(unwrap(instruction));
  if (!Marker) return 0;
  return Marker->getIntrinsicID() == Intrinsic::lifetime_start ? 1 : -1;
}

bool sr_llvm_comes_before(LLVMValueRef first, LLVMValueRef second) {
  return unwrap<Instruction>(first)->comesBefore(unwrap<Instruction>(second));
}

bool sr_llvm_may_write(sr_host *host, LLVMValueRef instruction, sr_read read) {
  AAMDNodes Tags = read.load ? unwrap<Instruction>(read.load)->getAAMetadata() : AAMDNodes();
  if (!read.in_scope) Tags.Scope = Tags.NoAlias = nullptr;
  const MemoryLocation Place(
      unwrap(read.pointer),
      read.size ? LocationSize::precise(read.size) : LocationSize::beforeOrAfterPointer(), Tags);
  auto *I = unwrap<Instruction>(instruction);
  auto *Analyses = reinterpret_cast<FunctionAnalysisManager *>(host);
  return isModSet(Analyses->getResult<AAManager>(*I->getFunction()).getModRefInfo(I, Place));
}

bool sr_llvm_opens_scope(LLVMValueRef instruction) {
  return isa<NoAliasScopeDeclInst>(unwrap(instruction));
}
