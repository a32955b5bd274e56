/* Before:                                   After:
 *
 *   %q = getelementptr i64, ptr %p, i64 %i    %bits = ptrtoint ptr %p to i64
 *   %bits = ptrtoint ptr %q to i64            %low = and i64 %bits, 7
 *   %low = and i64 %bits, 7
 *
 * (p + 8*i) & 7 is p & 7, whatever wraps: adding a multiple of 2^k leaves the low k bits alone.
 * That holds by induction for a phi whose inputs are all such steps from one pointer, or from
 * itself. If a step is poison, so was the old test, and the new one refines it.
 *
 * No check is removed here. The checks on one array now repeat each other, and are invariant in a
 * loop that walks it, so LLVM merges and hoists them. */
#include "transform/addresses/alignment.h"

#include "bridge/bridge.h"
#include "ir/checks.h"

enum {
  /* GEPs in a row, phis in a web, and inputs of one phi that are followed from an address. */
  MAX_STEPS = 32,
  /* Bounds the recursion into a condition or an index, and the phis that are tried as a source. */
  MAX_DEPTH = 4,
};

static bool is_word(LLVMValueRef value) {
  return LLVMIsAConstantInt(value) && LLVMGetIntTypeWidth(LLVMTypeOf(value)) <= 64;
}

/* Whether `factor * value` has no bit of `mask`, which is a run of low bits that fits its type. */
static bool is_multiple(LLVMValueRef value, uint64_t factor, uint64_t mask, unsigned depth) {
  if (!(factor & mask)) return true;
  if (is_word(value)) return !(factor * LLVMConstIntGetSExtValue(value) & mask);
  if (depth == MAX_DEPTH) return false;
  LLVMOpcode opcode = LLVMGetInstructionOpcode(value);
  if (opcode == LLVMSExt || opcode == LLVMZExt || opcode == LLVMAdd || opcode == LLVMSub) {
    for (int i = 0; i < LLVMGetNumOperands(value); i++)
      if (!is_multiple(LLVMGetOperand(value, i), factor, mask, depth + 1)) return false;
    return true;
  }
  if ((opcode != LLVMShl && opcode != LLVMMul && opcode != LLVMAnd) ||
      !is_word(LLVMGetOperand(value, 1)))
    return false;
  uint64_t other = LLVMConstIntGetZExtValue(LLVMGetOperand(value, 1));
  if (opcode == LLVMShl) other = other < 64 ? UINT64_C(1) << other : 0;
  return !(factor * other & mask);
}

static bool keeps_low_bits(LLVMModuleRef module, LLVMValueRef gep, uint64_t mask) {
  for (int i = 1; i < LLVMGetNumOperands(gep); i++) {
    int64_t scale;
    int64_t offset;
    if (!sr_llvm_gep_step(module, gep, i, &scale, &offset) || offset & mask ||
        !is_multiple(LLVMGetOperand(gep, i), scale, mask, 0))
      return false;
  }
  return true;
}

static LLVMValueRef without_steps(LLVMModuleRef module, LLVMValueRef pointer, uint64_t mask) {
  for (unsigned i = 0; i < MAX_STEPS; i++) {
    if (!LLVMIsAGetElementPtrInst(pointer) || !keeps_low_bits(module, pointer, mask)) break;
    pointer = LLVMGetOperand(pointer, 0);
  }
  return pointer;
}

typedef struct {
  LLVMValueRef at[MAX_STEPS];
  unsigned count;
} phi_web;

/* The one value other than `opaque` phis that enters a web of phis, or null. Every path to the
 * first phi computes that value, and none computes it again without passing the phi again. */
static LLVMValueRef only_source(LLVMModuleRef module, phi_web *web, LLVMValueRef opaque,
                                uint64_t mask) {
  LLVMValueRef source = NULL;
  web->count = 1;
  for (unsigned next = 0; next < web->count; next++) {
    if (LLVMCountIncoming(web->at[next]) > MAX_STEPS) return NULL;
    for (unsigned i = 0; i < LLVMCountIncoming(web->at[next]); i++) {
      LLVMValueRef input = without_steps(module, LLVMGetIncomingValue(web->at[next], i), mask);
      unsigned seen = 0;
      while (seen < web->count && web->at[seen] != input) seen++;
      if (seen < web->count || input == source) continue;
      if (LLVMIsAPHINode(input) && input != opaque && web->count < MAX_STEPS)
        web->at[web->count++] = input;
      else if (source)
        return NULL;
      else
        source = input;
    }
  }
  return source;
}

/* The source of a loop's pointer may itself be a phi of unrelated ones, so each phi that was met is
 * tried as the source too. */
static LLVMValueRef base_of(LLVMModuleRef module, LLVMValueRef pointer, uint64_t mask) {
  pointer = without_steps(module, pointer, mask);
  if (!LLVMIsAPHINode(pointer)) return pointer;
  phi_web met = {{pointer}, 1};
  LLVMValueRef source = only_source(module, &met, NULL, mask);
  for (unsigned i = 1; !source && i < met.count && i <= MAX_DEPTH; i++)
    source = only_source(module, &(phi_web){{pointer}, 1}, met.at[i], mask);
  return source && !LLVMIsAInvokeInst(source) && !LLVMIsACallBrInst(source) ? source : pointer;
}

static bool rebase(LLVMModuleRef module, LLVMValueRef masked) {
  LLVMValueRef bits = LLVMGetOperand(masked, 0);
  if (!LLVMIsAPtrToIntInst(bits) || !is_word(LLVMGetOperand(masked, 1))) return false;
  uint64_t mask = LLVMConstIntGetZExtValue(LLVMGetOperand(masked, 1));
  LLVMValueRef pointer = LLVMGetOperand(bits, 0);
  bool is_low_bits = (mask & (mask + 1)) == 0;
  if (!is_low_bits || LLVMGetPointerAddressSpace(LLVMTypeOf(pointer)) ||
      !sr_llvm_address_width(module))
    return false;
  LLVMValueRef base = base_of(module, pointer, mask);
  if (base == pointer) return false;
  LLVMBuilderRef builder = LLVMCreateBuilderInContext(LLVMGetModuleContext(module));
  LLVMPositionBuilderBefore(builder, masked);
  LLVMSetOperand(masked, 0, LLVMBuildPtrToInt(builder, base, LLVMTypeOf(bits), ""));
  LLVMDisposeBuilder(builder);
  sr_llvm_delete_dead(&bits, 1);
  return true;
}

static bool rebase_parts(LLVMModuleRef module, LLVMValueRef value, unsigned depth) {
  LLVMOpcode opcode = LLVMGetInstructionOpcode(value);
  if (opcode == LLVMICmp) {
    LLVMValueRef tested = LLVMGetOperand(value, 0);
    return LLVMGetInstructionOpcode(tested) == LLVMAnd && rebase(module, tested);
  }
  bool changed = false;
  bool is_logic = opcode == LLVMAnd || opcode == LLVMOr || opcode == LLVMSelect;
  for (int i = 0; is_logic && depth < MAX_DEPTH && i < LLVMGetNumOperands(value); i++)
    changed |= rebase_parts(module, LLVMGetOperand(value, i), depth + 1);
  return changed;
}

bool sr_test_alignment_of_bases(LLVMValueRef function) {
  bool changed = false;
  for (sr_failure_walk walk = {0}; sr_next_failure(function, &walk);)
    if (LLVMIsABranchInst(walk.terminator))
      changed |= rebase_parts(LLVMGetGlobalParent(function), LLVMGetCondition(walk.terminator), 0);
  return changed;
}
