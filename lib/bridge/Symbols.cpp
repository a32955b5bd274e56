#include "bridge/symbols.h"

#include <llvm/Demangle/Demangle.h>

#include <cstdio>

size_t sr_llvm_demangle(const char *symbol, char *text, size_t room) {
  return std::snprintf(text, room, "%s", llvm::demangle(symbol).c_str());
}
