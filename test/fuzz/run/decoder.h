/* What the two halves of the decoder share: constants and globals, and instructions. */
#ifndef FZ_RUN_DECODER_H
#define FZ_RUN_DECODER_H

#include "run/program.h"
#include "support/map.h"

#include <llvm-c/Target.h>

typedef struct {
  sr_arena *arena;
  LLVMContextRef context;
  LLVMTargetDataRef layout;
  fz_program *program;
  sr_map object_of;
  fz_function *function; /* the one being decoded */
  sr_map slot_of;
} fz_decoder;

/* The bits in a value of `type`; for an overflow pair, in its first field. */
unsigned fz_type_width(fz_decoder *decoder, LLVMTypeRef type);
/* Adds an object for each global that `constant` names; functions are left to be decoded. */
fz_value fz_decode_constant(fz_decoder *decoder, LLVMValueRef constant);
/* Operand `position` of a GEP adds `*index` times the returned size. `*type` follows the walk. */
uint32_t fz_gep_step(fz_decoder *decoder, LLVMValueRef gep, unsigned position, LLVMTypeRef *type,
                     LLVMValueRef *index);
void fz_decode_function(fz_decoder *decoder, fz_function *function);

#endif
