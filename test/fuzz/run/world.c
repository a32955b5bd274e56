#include "run/world.h"

#include "random.h"

/* A pointer argument equals the first one, overlaps its array, or lies apart from it. */
static const unsigned heap_offsets[] = {32, 48, 224};

bool fz_is_case(LLVMValueRef function) {
  size_t length;
  const char *name = LLVMGetValueName2(function, &length);
  return !LLVMIsDeclaration(function) && LLVMGetLinkage(function) == LLVMExternalLinkage &&
         !strncmp(name, FZ_CASE_PREFIX, strlen(FZ_CASE_PREFIX));
}

static unsigned integer_width(LLVMTypeRef type) {
  return LLVMGetTypeKind(type) == LLVMIntegerTypeKind ? LLVMGetIntTypeWidth(type) : 0;
}

bool fz_read_signature(LLVMValueRef function, fz_signature *signature) {
  *signature = (fz_signature){.count = LLVMCountParams(function), .inputs = 1};
  LLVMTypeRef result = LLVMGetReturnType(LLVMGlobalGetValueType(function));
  signature->result_width = integer_width(result);
  if (signature->count > FZ_MAX_ARGUMENTS || signature->result_width > 64) return false;
  if (!signature->result_width && LLVMGetTypeKind(result) != LLVMVoidTypeKind) return false;
  unsigned noundef = LLVMGetEnumAttributeKindForName("noundef", strlen("noundef"));
  for (unsigned i = 0; i < signature->count; i++) {
    LLVMTypeRef type = LLVMTypeOf(LLVMGetParam(function, i));
    unsigned width = integer_width(type), choices;
    if (LLVMGetTypeKind(type) == LLVMPointerTypeKind) {
      choices = signature->has_heap ? SR_COUNT(heap_offsets) : 1;
      signature->has_heap = true;
    } else if (width && width <= 12) {
      choices = (1U << width) + !LLVMGetEnumAttributeAtIndex(function, i + 1, noundef);
    } else {
      return false;
    }
    signature->at[i].width = width;
    signature->at[i].choices = choices;
    signature->inputs *= choices;
    if (signature->inputs > FZ_MAX_INPUTS) return false;
  }
  return true;
}

void fz_input(const fz_signature *signature, unsigned input, fz_argument *arguments) {
  unsigned rest = input;
  for (unsigned i = 0; i < signature->count; i++) {
    unsigned width = signature->at[i].width, choice = rest % signature->at[i].choices;
    rest /= signature->at[i].choices;
    if (!width)
      arguments[i] = (fz_argument){.bits = heap_offsets[choice]};
    else if (choice >> width)
      arguments[i] = (fz_argument){.bits = fz_mix(input, i) >> (64 - width),
                                   .taint = fz_mix(i, input) % 2 ? FZ_POISON : FZ_UNDEF};
    else
      arguments[i] = (fz_argument){.bits = choice};
  }
}

/* Each word is small at every width, so that it can serve as a length. */
void fz_fill_heap(void *heap, unsigned input) {
  uint64_t words[FZ_HEAP_WORDS], digits = fz_mix(input, 0);
  for (unsigned i = 0; i < FZ_HEAP_WORDS; i++) words[i] = digits >> i & 15;
  memcpy(heap, words, sizeof words);
}

uint64_t fz_hash_heap(const void *heap) {
  uint64_t words[FZ_HEAP_WORDS], hash = 0;
  memcpy(words, heap, sizeof words);
  for (unsigned i = 0; i < FZ_HEAP_WORDS; i++) hash += fz_mix(i * 0x9e3779b97f4a7c15U, words[i]);
  return hash;
}

uint64_t fz_observe(fz_outcome *outcome, uint64_t value) {
  outcome->trace = fz_mix(outcome->trace, value);
  return outcome->trace & 15;
}

void fz_report(fz_outcome *outcome, uint32_t check, uint64_t value) {
  outcome->reports++;
  fz_observe(outcome, fz_mix(check, value));
}

void fz_fail(fz_outcome *outcome, uint32_t check, uint64_t value) {
  outcome->ending = FZ_FAILED;
  outcome->check = check;
  outcome->result = value;
}

void fz_trap(fz_outcome *outcome, uint8_t check) {
  outcome->ending = FZ_TRAPPED;
  outcome->check = check;
}

bool fz_throws(fz_outcome *outcome, uint64_t value) { return !fz_observe(outcome, value); }

fz_deed fz_take_turn(fz_other_thread *other) {
  if (!other->address || other->turns--) return FZ_RESTS;
  other->has_released = (int64_t)other->value < 0;
  return other->has_released ? FZ_RELEASES : FZ_WRITES;
}
