/* The registers of an x87 or a 68881 keep more bits than a float or a double has, and LLVM rounds
 * only when it spills one. x86 avoids the x87 only with SSE2: SSE alone has no doubles. */
#include "ir/floats.h"

#include "bridge/bridge.h"
#include "ir/machine.h"

#include <string.h>

typedef struct {
  const char *at;
  unsigned length;
} slice;

static bool reads(slice text, const char *word) {
  return text.length == strlen(word) && !memcmp(text.at, word, text.length);
}

/* Empty if the function does not have it. */
static slice attribute_of(LLVMValueRef function, const char *name) {
  LLVMAttributeRef attribute =
      LLVMGetStringAttributeAtIndex(function, LLVMAttributeFunctionIndex, name, strlen(name));
  slice text = {"", 0};
  if (attribute) text.at = LLVMGetStringAttributeValue(attribute, &text.length);
  return text;
}

/* Features that only imply SSE2 are not counted. */
static bool computes_with_sse2(LLVMValueRef function, bool by_default) {
  bool is_soft = reads(attribute_of(function, "use-soft-float"), "true") ||
                 sr_has_feature(function, "+soft-float");
  bool is_off = sr_has_feature(function, "-sse2") || sr_has_feature(function, "-sse");
  return (by_default || sr_has_feature(function, "+sse2")) && !is_off && !is_soft;
}

static bool has_excess_precision(LLVMValueRef function) {
  LLVMModuleRef module = LLVMGetGlobalParent(function);
  if (sr_llvm_targets(module, "x86")) return !computes_with_sse2(function, false);
  /* A module without a triple may be compiled for any host. */
  if (sr_llvm_targets(module, "x86-64") || !*LLVMGetTarget(module))
    return !computes_with_sse2(function, true);
  return sr_llvm_targets(module, "m68k");
}

bool sr_has_ieee_floats(LLVMValueRef function) {
  return !sr_llvm_function_has(function, "strictfp") && sr_llvm_keeps_denormals(function) &&
         !reads(attribute_of(function, "unsafe-fp-math"), "true") &&
         !has_excess_precision(function);
}
