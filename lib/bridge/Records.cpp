#include "bridge/records.h"

#include <llvm/ADT/SetVector.h>
#include <llvm/ADT/StringExtras.h>
#include <llvm/IR/DebugInfoMetadata.h>
#include <llvm/IR/DiagnosticInfo.h>
#include <llvm/IR/Module.h>
#include <llvm/Support/FileSystem.h>
#include <llvm/Support/YAMLParser.h>

using namespace llvm;

using Field = DiagnosticInfoOptimizationBase::Argument;

static const char *recordPath() { return std::getenv("SYMRANGE_RECORD"); }

bool sr_llvm_has_record(void) { return recordPath() && *recordPath(); }

static StringRef symbolAt(const DILocation &At) {
  const DISubprogram *Owner = At.getScope()->getSubprogram();
  return Owner->getLinkageName().empty() ? Owner->getName() : Owner->getLinkageName();
}

void symrange::addSourceFields(DiagnosticInfoIROptimization &Remark, const DILocation &At) {
  SmallVector<StringRef> Inlined;
  for (const DILocation *Frame = &At; Frame->getInlinedAt(); Frame = Frame->getInlinedAt())
    Inlined.push_back(symbolAt(*Frame));
  if (!Inlined.empty()) Remark.insert(Field("Inlined", join(Inlined, " ")));
  const auto Sum = At.getFile() ? At.getFile()->getChecksum() : std::nullopt;
  if (Sum && Sum->Kind == DIFile::CSK_MD5) Remark.insert(Field("SourceMD5", Sum->Value));
}

static std::string inQuotes(StringRef Text) { return '"' + yaml::escape(Text, false) + '"'; }

static void append(StringRef Text, LLVMContext &Context) {
  std::error_code Error;
  raw_fd_ostream File(recordPath(), Error, sys::fs::OF_Append);
  if (!Error) {
    File.SetUnbuffered(); // One write, so that the threads of an LTO do not mix their remarks.
    File << Text;
    Error = File.error();
    File.clear_error();
  }
  if (Error) Context.emitError(Twine("symrange: ") + recordPath() + ": " + Error.message());
}

void symrange::record(const DiagnosticInfoIROptimization &Remark) {
  if (!sr_llvm_has_record()) return;
  const Function &Owner = Remark.getFunction();
  std::string Text;
  raw_string_ostream Out(Text);
  Out << "--- !"
      << (Remark.isPassed()   ? "Passed"
          : Remark.isMissed() ? "Missed"
                              : "Analysis")
      << "\nPass: symrange\nName: " << Remark.getRemarkName();
  if (const DiagnosticLocation At = Remark.getLocation(); At.isValid())
    Out << "\nDebugLoc: { File: " << inQuotes(At.getRelativePath()) << ", Line: " << At.getLine()
        << ", Column: " << At.getColumn() << " }";
  Out << "\nFunction: " << inQuotes(GlobalValue::dropLLVMManglingEscape(Owner.getName()));
  if (const auto Hotness = Remark.getHotness()) Out << "\nHotness: " << *Hotness;
  Out << "\nArgs:";
  for (const Field &Each : Remark.getArgs())
    Out << "\n  - " << Each.Key << ": " << inQuotes(Each.Val);
  Out << "\n  - Module: " << inQuotes(Owner.getParent()->getModuleIdentifier()) << "\n...\n";
  append(Text, Owner.getContext());
}

void sr_llvm_record_functions(LLVMValueRef function, const LLVMMetadataRef *positions,
                              unsigned count) {
  SetVector<StringRef> Symbols;
  for (LLVMMetadataRef At : ArrayRef(positions, count))
    Symbols.insert(symbolAt(*unwrap<DILocation>(At)));
  OptimizationRemarkAnalysis Remark("symrange", "FunctionCompiled", DiagnosticLocation(),
                                    &unwrap<Function>(function)->front());
  if (count) Remark.insert(Field("Inlined", join(Symbols, " ")));
  symrange::record(Remark);
}
