#include "bridge/remarks.h"

#include <llvm/Analysis/OptimizationRemarkEmitter.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/YAMLParser.h>

using namespace llvm;

static sr_llvm_text toText(StringRef Text) {
  return {Text.empty() ? "" : Text.data(), Text.size()};
}

bool sr_llvm_listens(LLVMValueRef function) {
  return OptimizationRemarkEmitter::allowExtraAnalysis(*unwrap<Function>(function), "symrange");
}

template <typename Remark>
static sr_remark_details emit(const sr_remark &What, Instruction &Where,
                              const DiagnosticLocation &Location, ArrayRef<sr_remark_part> Parts) {
  Remark R("symrange", What.name, Location, Where.getParent());
  for (const sr_remark_part &Part : Parts)
    if (!Part.text)
      R << ore::setExtraArgs();
    else if (*Part.text)
      R << ore::NV(Part.key ? Part.key : "String", Part.text);
  auto *Analyses = reinterpret_cast<FunctionAnalysisManager *>(What.host);
  if (Analyses)
    Analyses->getResult<OptimizationRemarkEmitterAnalysis>(*Where.getFunction()).emit(R);
  else
    OptimizationRemarkEmitter(Where.getFunction()).emit(R);
  return {Location.isValid(),
          R.getHotness().has_value(),
          toText(Location.isValid() ? Location.getRelativePath() : ""),
          Location.getLine(),
          Location.getColumn(),
          R.getHotness().value_or(0)};
}

sr_remark_details sr_llvm_emit(const sr_remark *remark, const sr_remark_part *parts,
                               unsigned count) {
  auto *F = dyn_cast<Function>(unwrap(remark->where));
  Instruction &I = F ? F->front().front() : *unwrap<Instruction>(remark->where);
  const DebugLoc At =
      remark->position ? DebugLoc(unwrap<DILocation>(remark->position)) : I.getDebugLoc();
  const DiagnosticLocation Location =
      F ? DiagnosticLocation(F->getSubprogram()) : DiagnosticLocation(At);
  const ArrayRef<sr_remark_part> Parts(parts, count);
  const sr_remark_kind Kind = remark->kind;
  if (Kind == SR_REMARK_PASSED) return emit<OptimizationRemark>(*remark, I, Location, Parts);
  if (Kind == SR_REMARK_MISSED) return emit<OptimizationRemarkMissed>(*remark, I, Location, Parts);
  std::string Message = "symrange: ";
  for (size_t i = 0; i < count && parts[i].text; i++) Message += parts[i].text;
  I.getContext().diagnose(DiagnosticInfoUnsupported(
      *I.getFunction(), Message, Location, Kind == SR_REMARK_ERROR ? DS_Error : DS_Warning));
  return {};
}

void sr_llvm_error(LLVMContextRef context, const char *message) {
  unwrap(context)->emitError(message);
}

sr_llvm_text sr_llvm_symbol_at(LLVMMetadataRef position) {
  const DISubprogram *Owner = unwrap<DILocation>(position)->getScope()->getSubprogram();
  return toText(Owner->getLinkageName().empty() ? Owner->getName() : Owner->getLinkageName());
}

sr_llvm_text sr_llvm_source_md5(LLVMMetadataRef position) {
  const DIFile *File = unwrap<DILocation>(position)->getFile();
  const auto Sum = File ? File->getChecksum() : std::nullopt;
  return toText(Sum && Sum->Kind == DIFile::CSK_MD5 ? Sum->Value : "");
}

size_t sr_llvm_escape_yaml(sr_llvm_text text, char *escaped, size_t room) {
  return std::snprintf(escaped, room, "%s", yaml::escape({text.at, text.length}, false).c_str());
}
