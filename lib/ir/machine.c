#include "ir/machine.h"

#include "bridge/bridge.h"
#include "support/vector.h"

#include <llvm-c/Target.h>

typedef struct {
  const char *triple;  /* its start */
  const char *feature; /* that the function must have too, or null */
  sr_machine machine;
} known_target;

/* The first row that fits counts. Any other target is taken to have no multiplier. */
static const known_target targets[] = {
    {"x86_64", NULL, {64, 128, 64}},       {"aarch64", NULL, {64, 128, 64}},
    {"arm64", NULL, {64, 128, 64}},        {"powerpc64", NULL, {64, 128, 64}},
    {"s390x", NULL, {64, 128, 64}},        {"loongarch64", NULL, {64, 128, 64}},
    {"riscv64", "+m", {64, 128, 64}},      {"mips64", NULL, {64, 64, 64}},
    {"wasm", NULL, {64, 64, 64}},          {"i386", NULL, {32, 64, 32}},
    {"i486", NULL, {32, 64, 32}},          {"i586", NULL, {32, 64, 32}},
    {"i686", NULL, {32, 64, 32}},          {"powerpc", NULL, {32, 64, 32}},
    {"mips", NULL, {32, 64, 32}},          {"riscv32", "+m", {32, 64, 32}},
    {"thumbv7", "+hwdiv", {32, 64, 32}},   {"thumbv7", NULL, {32, 64, 0}},
    {"thumbv8m.main", NULL, {32, 64, 32}}, {"thumb", NULL, {32, 32, 0}},
    {"arm", "+hwdiv-arm", {32, 64, 32}},   {"arm", NULL, {32, 64, 0}},
};

bool sr_has_feature(LLVMValueRef function, const char *feature) {
  static const char name[] = "target-features";
  LLVMAttributeRef attribute =
      LLVMGetStringAttributeAtIndex(function, LLVMAttributeFunctionIndex, name, strlen(name));
  unsigned length = 0;
  const char *list = attribute ? LLVMGetStringAttributeValue(attribute, &length) : "";
  bool is_listed = false;
  for (unsigned start = 0, end = 0; start < length; start = ++end) {
    while (end < length && list[end] != ',') end++;
    if (end - start == strlen(feature) && !memcmp(list + start + 1, feature + 1, end - start - 1))
      is_listed = list[start] == feature[0];
  }
  return is_listed;
}

sr_machine sr_machine_of(LLVMValueRef function) {
  LLVMModuleRef module = LLVMGetGlobalParent(function);
  const char *triple = LLVMGetTarget(module);
  if (!*triple) return targets[0].machine;
  for (size_t i = 0; i < SR_COUNT(targets); i++)
    if (!strncmp(triple, targets[i].triple, strlen(targets[i].triple)) &&
        (!targets[i].feature || sr_has_feature(function, targets[i].feature)))
      return targets[i].machine;
  return (sr_machine){.word = 8 * LLVMPointerSize(LLVMGetModuleDataLayout(module))};
}

bool sr_has_low_addresses(LLVMValueRef function) {
  static const char *const signs[] = {"noredzone", "null_pointer_is_valid", "sanitize_hwaddress",
                                      "sanitize_memtag"};
  LLVMModuleRef module = LLVMGetGlobalParent(function);
  for (size_t i = 0; i < SR_COUNT(signs); i++)
    if (sr_llvm_function_has(function, signs[i])) return false;
  return sr_llvm_address_width(module) == 64 && !strstr(LLVMGetTarget(module), "android");
}

bool sr_can_compute(sr_machine machine, sr_poly p, unsigned width) {
  bool only_shifts = sr_poly_is_linear(p);
  for (uint32_t i = 0; i < p.count; i++) only_shifts &= sr_is_pow2(sr_abs(p.terms[i].coefficient));
  return only_shifts || width <= machine.product;
}
