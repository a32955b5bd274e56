/* One case, decoded from LLVM IR into a form that is quick to interpret. It shares no reasoning
 * with the plugin, so that the two cannot share a mistake. */
#ifndef FZ_RUN_PROGRAM_H
#define FZ_RUN_PROGRAM_H

#include "run/world.h"
#include "support/vector.h"

/* What is known of a value whose taint is FZ_UNDEF, whatever each use of undef sees. */
enum { FZ_MAYBE_POISON, FZ_FROM_UNDEF, FZ_UNDEF_ITSELF };

/* An integer of up to 128 bits, an address, the bits of a float, or an overflow pair. */
typedef struct {
  sr_uint bits;
  uint8_t taint;
  uint8_t overflow, overflow_taint; /* a pair's second field */
  uint8_t undef;
  uint64_t fixed; /* with FZ_FROM_UNDEF, the bits that do not depend on it */
} fz_value;

// clang-format off
typedef enum {
  /* integers */
  FZ_ADD, FZ_SUB, FZ_MUL, FZ_SHL, FZ_LSHR, FZ_ASHR, FZ_AND, FZ_OR, FZ_XOR, FZ_ICMP, FZ_TRUNC,
  FZ_ZEXT, FZ_SEXT, FZ_COPY, FZ_SELECT, FZ_MIN, FZ_MAX, FZ_ABS, FZ_CTPOP, FZ_CTLZ, FZ_CTTZ,
  FZ_REVERSE, FZ_FSHL, FZ_FSHR, FZ_THREE_WAY, FZ_SATURATE, FZ_WITH_OVERFLOW, FZ_EXTRACT, FZ_INSERT,
  /* floats */
  FZ_FADD, FZ_FSUB, FZ_FMUL, FZ_FDIV, FZ_FNEG, FZ_FABS, FZ_SQRT, FZ_FLOOR, FZ_CEIL, FZ_FTRUNC,
  FZ_MINNUM, FZ_MAXNUM, FZ_FCAST, FZ_FCMP, FZ_TO_FLOAT, FZ_TO_INT,
  /* control */
  FZ_DIV, FZ_REM, FZ_FREEZE, FZ_RESTRICT, FZ_ASSUME, FZ_CALL, FZ_PROBE, FZ_NOTHING, FZ_JUMP,
  FZ_BRANCH, FZ_SWITCH, FZ_RETURN, FZ_RESUME, FZ_UNREACHABLE,
  /* memory */
  FZ_ALLOCA, FZ_LIFETIME, FZ_OFFSET, FZ_LOAD, FZ_STORE, FZ_MEMSET, FZ_MEMMOVE, FZ_MEMCHR,
  FZ_MEMRCHR, FZ_STRNLEN, FZ_ACQUIRE, FZ_RELEASE,
  /* the other external functions */
  FZ_OBSERVE, FZ_DRAW, FZ_NEAR_POWER, FZ_SCRIBBLE, FZ_PUT, FZ_CALL_BACK, FZ_IN_THREAD, FZ_SHARE,
  FZ_WAIT, FZ_CLEAR, FZ_REPORT, FZ_MAY_THROW, FZ_PANIC, FZ_TRAP, FZ_FAIL, FZ_RAISE_ALARM
} fz_op;

enum {
  FZ_SIGNED = 1, FZ_NSW = 2, FZ_NUW = 4, FZ_EXACT = 8, FZ_DISJOINT = 16, FZ_NNEG = 32,
  FZ_SAMESIGN = 64, FZ_INBOUNDS = 128, FZ_NNAN = 256, FZ_NINF = 512, FZ_NOUNDEF = 1024,
  FZ_RANGED = 2048, FZ_CLAMPED = 4096, FZ_VOLATILE = 8192
};
// clang-format on

/* A way out of a block, with the copies that its target's phis make. */
typedef struct {
  sr_id target; /* an instruction */
  sr_id label;  /* the slot of a switch's case value */
  sr_ids to, from;
} fz_edge;

/* Operands and results are slots in the frame. */
typedef struct {
  fz_op op;
  uint16_t flags;
  uint8_t width, operand_width;
  uint32_t detail; /* a predicate, a field, a size, a pair's operation, a freeze's identity, whether
 an access is of a pointer, a lifetime ends, or a wait is declared to touch nothing */
  sr_id result, a, b, c;
  uint32_t count; /* of arguments or of edges */
  sr_id *arguments;
  fz_edge *edges;
  fz_edge *unwind; /* of an invoke */
} fz_instruction;

typedef struct {
  LLVMValueRef source;
  unsigned parameters; /* they take the first slots */
  uint8_t *parameter_widths;
  SR_VECTOR(fz_value) slots; /* a fresh frame, with the constants in place */
  SR_VECTOR(fz_instruction) code;
} fz_function;

typedef struct {
  uint32_t start, size; /* in the machine's memory */
  uint32_t skew;        /* of its address from the start of a page */
  bool constant, is_thread_local, is_dead;
  bool is_compared;      /* a buffer whose bytes are part of the outcome */
  fz_function *function; /* if this is a function's address */
} fz_object;

typedef struct {
  fz_signature signature;
  SR_VECTOR(fz_object) objects; /* the heap, the entry function, then the other globals */
  SR_VECTOR(uint8_t) bytes, taints;
  const char *unsupported; /* what the interpreter does not model; null if it can run */
} fz_program;

enum { FZ_HEAP_OBJECT, FZ_ENTRY_OBJECT };

/* Objects lie 2^32 bytes apart, so an address names its object even when far out of bounds. */
static inline uint64_t fz_address(sr_id object) { return ((uint64_t)object + 1) << 32 | 1U << 31; }
static inline sr_id fz_object_at(uint64_t address) { return (sr_id)(address >> 32) - 1; }

static inline sr_uint fz_mask(unsigned width) {
  return width < 64 ? (UINT64_C(1) << width) - 1 : ~(sr_uint)0 >> (128 - width);
}

static inline sr_int fz_signed(sr_uint bits, unsigned width) {
  if (width > 64) return (sr_int)(bits << (128 - width)) >> (128 - width);
  return (int64_t)((uint64_t)bits << (-width & 63)) >> (-width & 63);
}

/* Decodes the case that starts at `entry`. The signature is that of the original, because a pass
 * may add attributes that would change how inputs are numbered. */
fz_program *fz_decode(sr_arena *arena, LLVMValueRef entry, const fz_signature *signature);

#endif
