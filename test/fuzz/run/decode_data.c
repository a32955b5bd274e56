/* Decodes types, constants and globals. */
#include "glue.h"
#include "run/decoder.h"

enum { MAX_GLOBAL_SIZE = 4096 };

static bool is_pair(LLVMTypeRef type) {
  return LLVMGetTypeKind(type) == LLVMStructTypeKind && LLVMCountStructElementTypes(type) == 2 &&
         LLVMGetTypeKind(LLVMStructGetTypeAtIndex(type, 0)) == LLVMIntegerTypeKind &&
         LLVMStructGetTypeAtIndex(type, 1) == LLVMInt1TypeInContext(LLVMGetTypeContext(type));
}

static bool is_exception(LLVMTypeRef type) {
  return LLVMGetTypeKind(type) == LLVMStructTypeKind && LLVMCountStructElementTypes(type) == 2 &&
         LLVMGetTypeKind(LLVMStructGetTypeAtIndex(type, 0)) == LLVMPointerTypeKind &&
         LLVMStructGetTypeAtIndex(type, 1) == LLVMInt32TypeInContext(LLVMGetTypeContext(type));
}

unsigned fz_type_width(fz_decoder *decoder, LLVMTypeRef type) {
  if (is_exception(type)) return 64;
  if (is_pair(type)) type = LLVMStructGetTypeAtIndex(type, 0);
  switch (LLVMGetTypeKind(type)) {
  case LLVMFloatTypeKind: return 32;
  case LLVMVoidTypeKind:
  case LLVMDoubleTypeKind:
  case LLVMPointerTypeKind: return 64;
  case LLVMIntegerTypeKind:
    if (LLVMGetIntTypeWidth(type) <= 128) return LLVMGetIntTypeWidth(type);
    break;
  default: break;
  }
  decoder->program->unsupported = "a vector, an aggregate or an integer of over 128 bits";
  return 64;
}

uint32_t fz_gep_step(fz_decoder *decoder, LLVMValueRef gep, unsigned position, LLVMTypeRef *type,
                     LLVMValueRef *index) {
  *index = LLVMGetOperand(gep, position);
  if (position > 1 && LLVMGetTypeKind(*type) == LLVMStructTypeKind) {
    unsigned field = (unsigned)LLVMConstIntGetZExtValue(*index);
    uint32_t offset = (uint32_t)LLVMOffsetOfElement(decoder->layout, *type, field);
    *type = LLVMStructGetTypeAtIndex(*type, field);
    *index = LLVMConstInt(LLVMTypeOf(*index), 1, false);
    return offset;
  }
  *type = position == 1 ? LLVMGetGEPSourceElementType(gep) : LLVMGetElementType(*type);
  return (uint32_t)LLVMABISizeOfType(decoder->layout, *type);
}

static void initialise(fz_decoder *decoder, uint32_t start, LLVMValueRef constant) {
  LLVMTypeRef type = LLVMTypeOf(constant);
  if (LLVMGetTypeKind(type) == LLVMArrayTypeKind) {
    uint32_t size = (uint32_t)LLVMABISizeOfType(decoder->layout, LLVMGetElementType(type));
    for (unsigned i = 0; i < LLVMGetArrayLength2(type); i++)
      initialise(decoder, start + i * size, LLVMGetAggregateElement(constant, i));
  } else if (LLVMGetTypeKind(type) == LLVMStructTypeKind) {
    for (unsigned i = 0; i < LLVMCountStructElementTypes(type); i++)
      initialise(decoder, start + (uint32_t)LLVMOffsetOfElement(decoder->layout, type, i),
                 LLVMGetAggregateElement(constant, i));
  } else {
    fz_value value = fz_decode_constant(decoder, constant);
    if (decoder->program->unsupported) return;
    size_t size = LLVMStoreSizeOfType(decoder->layout, type);
    memcpy(decoder->program->bytes.at + start, &value.bits, size);
    memset(decoder->program->taints.at + start, value.taint, size);
  }
}

static sr_id add_object(fz_decoder *decoder, fz_object object) {
  fz_program *program = decoder->program;
  object.start = program->bytes.count;
  for (uint32_t i = 0; i < object.size; i++) {
    SR_PUSH(decoder->arena, program->bytes, 0);
    SR_PUSH(decoder->arena, program->taints, 0);
  }
  SR_PUSH(decoder->arena, program->objects, object);
  return program->objects.count - 1;
}

static sr_id object_of(fz_decoder *decoder, LLVMValueRef global) {
  sr_id id = sr_map_get(&decoder->object_of, sr_pointer_key(global));
  if (id != SR_NONE) return id;
  fz_object object = {0};
  if (LLVMIsDeclaration(global)) {
    decoder->program->unsupported = "an unknown external symbol";
  } else if (LLVMIsAFunction(global)) {
    object.function = SR_NEW(decoder->arena, fz_function, 1);
    object.function->source = global;
  } else if (LLVMABISizeOfType(decoder->layout, LLVMGlobalGetValueType(global)) > MAX_GLOBAL_SIZE) {
    decoder->program->unsupported = "a large global";
  } else {
    object.size = (uint32_t)LLVMABISizeOfType(decoder->layout, LLVMGlobalGetValueType(global));
    object.constant = LLVMIsGlobalConstant(global);
    object.is_thread_local = LLVMIsThreadLocal(global);
  }
  id = add_object(decoder, object);
  sr_map_put(decoder->arena, &decoder->object_of, sr_pointer_key(global), id);
  if (object.size)
    initialise(decoder, decoder->program->objects.at[id].start, LLVMGetInitializer(global));
  return id;
}

static fz_value decode_expression(fz_decoder *decoder, LLVMValueRef constant) {
  fz_value value = fz_decode_constant(decoder, LLVMGetOperand(constant, 0));
  LLVMOpcode opcode = LLVMGetConstOpcode(constant);
  if (opcode == LLVMGetElementPtr) {
    LLVMTypeRef type = NULL;
    for (int i = 1; i < LLVMGetNumOperands(constant); i++) {
      LLVMValueRef index;
      uint32_t size = fz_gep_step(decoder, constant, (unsigned)i, &type, &index);
      unsigned width = fz_type_width(decoder, LLVMTypeOf(index));
      value.bits += size * (sr_uint)fz_signed(fz_decode_constant(decoder, index).bits, width);
    }
  } else if (opcode != LLVMPtrToInt) {
    decoder->program->unsupported = "a constant expression";
  }
  value.bits &= fz_mask(fz_type_width(decoder, LLVMTypeOf(constant)));
  return value;
}

fz_value fz_decode_constant(fz_decoder *decoder, LLVMValueRef constant) {
  fz_type_width(decoder, LLVMTypeOf(constant));
  if (is_pair(LLVMTypeOf(constant))) {
    fz_value pair = fz_decode_constant(decoder, LLVMGetAggregateElement(constant, 0));
    fz_value second = fz_decode_constant(decoder, LLVMGetAggregateElement(constant, 1));
    pair.overflow = (uint8_t)second.bits;
    pair.overflow_taint = second.taint;
    return pair;
  }
  if (LLVMIsAConstantInt(constant) || LLVMIsAConstantFP(constant))
    return (fz_value){.bits = (sr_uint)fz_constant_word(constant, 1) << 64 |
                              fz_constant_word(constant, 0)};
  if (LLVMIsAUndefValue(constant))
    return (fz_value){.taint = LLVMIsPoison(constant) ? FZ_POISON : FZ_UNDEF,
                      .undef = FZ_UNDEF_ITSELF};
  if (LLVMIsAFunction(constant) || LLVMIsAGlobalVariable(constant))
    return (fz_value){.bits = fz_address(object_of(decoder, constant))};
  if (LLVMIsAConstantExpr(constant)) return decode_expression(decoder, constant);
  if (!LLVMIsAConstantPointerNull(constant)) decoder->program->unsupported = "a kind of constant";
  return (fz_value){0};
}

fz_program *fz_decode(sr_arena *arena, LLVMValueRef entry, const fz_signature *signature) {
  LLVMModuleRef module = LLVMGetGlobalParent(entry);
  fz_program *program = SR_NEW(arena, fz_program, 1);
  program->signature = *signature;
  fz_decoder decoder = {.arena = arena,
                        .context = LLVMGetModuleContext(module),
                        .layout = LLVMGetModuleDataLayout(module),
                        .program = program};
  add_object(&decoder, (fz_object){.size = FZ_HEAP_WORDS * sizeof(uint64_t)});
  object_of(&decoder, entry);
  for (sr_id i = 0; i < program->objects.count && !program->unsupported; i++)
    if (program->objects.at[i].function)
      fz_decode_function(&decoder, program->objects.at[i].function);
  return program;
}
