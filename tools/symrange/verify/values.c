/* What holds of all values: constants, how poison spreads, annotations and undefined behaviour.
 * Also the operations that only move values, and addresses. */
#include "glue.h"
#include "query.h"

#include <math.h>

const char *intrinsic_of(LLVMValueRef instruction) {
  LLVMValueRef callee = LLVMIsACallInst(instruction) ? LLVMGetCalledValue(instruction) : NULL;
  unsigned id = callee && LLVMIsAFunction(callee) ? LLVMGetIntrinsicID(callee) : 0;
  if (!id) return "";
  return intrinsic_name(id) + strlen("llvm.");
}

bool constant_value(script *out, LLVMValueRef ir, unsigned width, value *found) {
  *found = (value){.width = width, .poison = "false"};
  if (LLVMIsAConstantFP(ir)) {
    double real = LLVMConstRealGetDouble(ir, &(LLVMBool){0});
    uint64_t bits;
    memcpy(&bits, &real, sizeof bits);
    if (out->theory == BIT_VECTORS) found->real = float_constant(out, bits, width);
    if (out->theory == INTEGERS) {
      found->real = real_constant(out, real);
      found->is_nan = isnan(real) ? "true" : "false";
      found->has_sign = signbit(real) ? "true" : "false";
    }
    return out->has_floats = true;
  }
  if (!LLVMIsAConstantInt(ir) && !LLVMIsAConstantPointerNull(ir)) return false;
  const char *digits = LLVMIsNull(ir) ? "0" : "-1";
  if (width == 1) found->truth = LLVMIsNull(ir) ? "false" : "true";
  if (width > 1 && !LLVMIsNull(ir)) {
    char *printed = LLVMPrintValueToString(ir);
    digits = SR_JOIN(out->arena, strchr(printed, ' ') + 1);
    LLVMDisposeMessage(printed);
  }
  number n = found->as[SIGNED] = decimal(out, digits);
  found->as[UNSIGNED] = *digits == '-' ? compute(out, "+", n, power_of_two(out, width)) : n;
  return true;
}

/* The flags speak of each product, of each partial sum of the offsets, and of each address on the
 * way. `inbounds` may also make poison for reasons that lie in memory. */
static bool describe_address(operation *op) {
  script *out = op->out;
  unsigned width = op->result.width;
  unsigned count = LLVMGetNumOperands(op->instruction);
  LLVMGEPNoWrapFlags flags = LLVMGEPGetNoWrapFlags(op->instruction);
  number offset[2] = {integer(out, 0), integer(out, 0)};
  term holds = "true";
  for (unsigned i = 1; i < count; i++) {
    uint64_t step[2];
    value index = value_of(op->asked, LLVMGetOperand(op->instruction, i), 0);
    if (!gep_step(op->instruction, i, step) || !index.width || index.width > width ||
        (step[0] | step[1]) >> (width - 1))
      return false;
    poison_if(op, index.poison);
    number bytes = compute(out, "*", integer(out, step[0]), index.as[SIGNED]);
    if (!step[0]) bytes = integer(out, step[1]);
    offset[SIGNED] = compute(out, "+", offset[SIGNED], bytes);
    if (flags & LLVMGEPFlagNUSW)
      holds = T(out, "and", holds, fits(out, bytes, width, SIGNED),
                fits(out, offset[SIGNED], width, SIGNED),
                fits(out, compute(out, "+", op->a.as[UNSIGNED], offset[SIGNED]), width, UNSIGNED));
    if (step[0])
      bytes =
          compute(out, "*", integer(out, step[0]), wrap(out, index.as[SIGNED], width, UNSIGNED));
    offset[UNSIGNED] = compute(out, "+", offset[UNSIGNED], bytes);
  }
  if (flags & LLVMGEPFlagNUW)
    holds = T(out, "and", holds,
              fits(out, compute(out, "+", op->a.as[UNSIGNED], offset[UNSIGNED]), width, UNSIGNED));
  poison_if(op, T(out, "not", holds));
  if (flags & LLVMGEPFlagInBounds) poison_if(op, new_truth(out));
  state(out,
        has_bits(out, op->result, compute(out, "+", op->a.as[UNSIGNED], offset[SIGNED]), UNSIGNED));
  return true;
}

static bool describe_copy(operation *op, LLVMValueRef from, unsigned member) {
  value source = value_of(op->asked, from, member);
  if (!source.width || is_float(from) != is_float(op->instruction)) return false;
  state(op->out, same_bits(op->out, op->result, source));
  op->poison = source.poison;
  return true;
}

static bool is_pair(LLVMValueRef ir) {
  return LLVMGetTypeKind(LLVMTypeOf(ir)) == LLVMStructTypeKind;
}

static bool describe_member(operation *op, unsigned member) {
  LLVMValueRef whole = LLVMGetOperand(op->instruction, 0);
  if (LLVMGetNumIndices(op->instruction) != 1 || !is_pair(whole)) return false;
  unsigned index = LLVMGetIndices(op->instruction)[0];
  if (op->opcode == LLVMExtractValue)
    return !is_pair(op->instruction) && index < 2 && describe_copy(op, whole, index);
  return index == member ? describe_copy(op, LLVMGetOperand(op->instruction, 1), 0)
                         : describe_copy(op, whole, member);
}

/* Reads the operands that an operation on scalars has. */
static bool read_operands(operation *op, bool *has_floats) {
  value *operands[] = {&op->a, &op->b, &op->c};
  unsigned count = *op->intrinsic ? LLVMGetNumArgOperands(op->instruction)
                                  : (unsigned)LLVMGetNumOperands(op->instruction);
  if (op->opcode == LLVMGetElementPtr) count = 1;
  if (!count || count > SR_COUNT(operands)) return false;
  for (unsigned i = 0; i < count; i++) {
    LLVMValueRef operand = LLVMGetOperand(op->instruction, i);
    if (is_pair(operand)) return false;
    *operands[i] = value_of(op->asked, operand, 0);
    if (!operands[i]->width) return false;
    *has_floats |= is_float(operand);
    if (op->opcode != LLVMSelect || !i) poison_if(op, operands[i]->poison);
  }
  return true;
}

/* nnan and ninf make poison. Any other licence lets the result differ from IEEE's. */
static bool read_fast_math(operation *op) {
  script *out = op->out;
  if (!op->asked->file->has_floats) return false;
  if (!LLVMCanValueUseFastMathFlags(op->instruction)) return true;
  LLVMFastMathFlags flags = LLVMGetFastMathFlags(op->instruction);
  if (out->theory == INTEGERS && flags) return false;
  const term reals[] = {op->result.real, op->a.real, op->b.real, op->c.real};
  for (size_t i = 0; i < (op->opcode == LLVMSelect ? 1 : SR_COUNT(reals)); i++) {
    if (reals[i] && flags & LLVMFastMathNoNaNs) poison_if(op, T(out, "fp.isNaN", reals[i]));
    if (reals[i] && flags & LLVMFastMathNoInfs) poison_if(op, T(out, "fp.isInfinite", reals[i]));
  }
  return !(flags & ~(LLVMFastMathNoNaNs | LLVMFastMathNoInfs)) && !LLVMHasMetadata(op->instruction);
}

static bool describe_operation(operation *op, unsigned member) {
  script *out = op->out;
  if (op->opcode == LLVMExtractValue || op->opcode == LLVMInsertValue)
    return describe_member(op, member);
  bool has_floats = is_float(op->instruction);
  if (!read_operands(op, &has_floats) || (has_floats && !read_fast_math(op))) return false;
  switch (op->opcode) {
  case LLVMGetElementPtr: return describe_address(op);
  case LLVMFreeze:
    state_if(out, T(out, "not", op->a.poison), same_bits(out, op->result, op->a));
    op->poison = "false";
    return true;
  case LLVMSelect:
    state(out, T(out, "ite", op->a.truth, same_bits(out, op->result, op->b),
                 same_bits(out, op->result, op->c)));
    poison_if(op, T(out, "ite", op->a.truth, op->b.poison, op->c.poison));
    return true;
  default: break;
  }
  if (!has_floats) return describe_integer(op, member);
  return out->theory == INTEGERS ? describe_real(op) : describe_float(op);
}

/* That a value keeps the promises whose breach makes it poison. */
static term promises_of(query *asked, LLVMValueRef ir, value own) {
  script *out = &asked->out;
  LLVMValueRef ends[2];
  if (is_nonnull(ir)) return compare(out, ">", own.as[UNSIGNED], integer(out, 0));
  if (!declared_range(ir, ends)) return "true";
  number first = value_of(asked, ends[0], 0).as[UNSIGNED];
  number last = value_of(asked, ends[1], 0).as[UNSIGNED];
  term above = compare(out, "<=", first, own.as[UNSIGNED]);
  term below = compare(out, "<=", own.as[UNSIGNED], last);
  return T(out, "ite", compare(out, "<=", first, last), T(out, "and", above, below),
           T(out, "or", above, below));
}

/* An object is not at null, and the address just past it does not wrap. */
static void describe_object(query *asked, LLVMValueRef ir, value own) {
  static const char null_is_valid[] = "null_pointer_is_valid";
  script *out = &asked->out;
  state(out, T(out, "not", own.poison));
  uint64_t bytes = LLVMIsAAllocaInst(ir) ? allocated_bytes(ir) : 0;
  if (!bytes || bytes >> (own.width - 1)) return;
  state(out,
        fits(out, compute(out, "+", own.as[UNSIGNED], integer(out, bytes)), own.width, UNSIGNED));
  if (!LLVMGetEnumAttributeAtIndex(
          asked->file->before, LLVMAttributeFunctionIndex,
          LLVMGetEnumAttributeKindForName(null_is_valid, strlen(null_is_valid))))
    state(out, compare(out, ">", own.as[UNSIGNED], integer(out, 0)));
}

/* A constant expression has the meaning of the instruction that it stands for. */
void describe_value(query *asked, LLVMValueRef ir, unsigned member, value own) {
  script *out = &asked->out;
  if (LLVMIsAAllocaInst(ir) || LLVMIsAGlobalValue(ir)) {
    describe_object(asked, ir, own);
    return;
  }
  operation op = {.asked = asked, .out = out, .opcode = LLVMLoad, .result = own, .poison = "false"};
  op.instruction = LLVMIsAConstantExpr(ir) ? as_instruction(ir, asked->file->after) : ir;
  op.intrinsic = intrinsic_of(op.instruction);
  /* An argument is as unknown as a load. */
  if (LLVMIsAInstruction(op.instruction)) op.opcode = LLVMGetInstructionOpcode(op.instruction);
  term broken = T(out, "not", promises_of(asked, ir, own));
  bool is_input =
      op.opcode == LLVMLoad || op.opcode == LLVMInvoke || (op.opcode == LLVMCall && !*op.intrinsic);
  if (!is_input && !has_other_promises(op.instruction) && describe_operation(&op, member)) {
    state(out, T(out, "=", own.poison, T(out, "or", op.poison, broken)));
  } else {
    state_if(out, broken, own.poison);
    if (op.opcode == LLVMFreeze) state(out, T(out, "not", own.poison));
    if (!is_input) note_unmodelled(asked, op.instruction);
  }
  if (op.instruction != ir) LLVMInstructionEraseFromParent(op.instruction);
  if (LLVMIsAArgument(ir) && is_noundef(ir)) state(out, T(out, "not", own.poison));
}

bool is_division(LLVMValueRef instruction) {
  LLVMOpcode opcode = LLVMGetInstructionOpcode(instruction);
  return opcode == LLVMUDiv || opcode == LLVMSDiv || opcode == LLVMURem || opcode == LLVMSRem;
}

term survival(query *asked, LLVMValueRef instruction) {
  script *out = &asked->out;
  bool assumes = !strcmp(intrinsic_of(instruction), "assume");
  if (!assumes && !is_division(instruction)) return NULL;
  value last = value_of(asked, LLVMGetOperand(instruction, !assumes), 0);
  if (!last.width) return NULL;
  term holds = T(out, "and", T(out, "not", last.poison),
                 compare(out, ">", last.as[UNSIGNED], integer(out, 0)));
  LLVMOpcode opcode = LLVMGetInstructionOpcode(instruction);
  if (opcode != LLVMSDiv && opcode != LLVMSRem) return holds;
  value first = value_of(asked, LLVMGetOperand(instruction, 0), 0);
  term overflows = T(out, "and", compare(out, "=", last.as[SIGNED], integer(out, -1)),
                     T(out, "or", first.poison,
                       compare(out, "=", first.as[SIGNED], least_of(out, first.width, SIGNED))));
  return T(out, "and", holds, T(out, "not", overflows));
}
