/* The operations that the analysis models. They mean what LLVM's do. */
#ifndef SR_DOMAIN_OP_H
#define SR_DOMAIN_OP_H

#include <stdbool.h>

typedef enum {
  /* No rule of their own in the domains. */
  SR_CONSTANT,
  SR_OPAQUE,
  SR_ARGUMENT,
  SR_LOAD,
  SR_CALL,
  SR_PHI,
  SR_SELECT,
  /* One integer operand. */
  SR_COPY,
  SR_ZEXT,
  SR_SEXT,
  SR_TRUNC,
  SR_ABS,
  SR_CTLZ,
  SR_CTTZ,
  SR_CTPOP,
  /* Two integer operands, as wide as the result. */
  SR_ADD,
  SR_SUB,
  SR_MUL,
  SR_UDIV,
  SR_SDIV,
  SR_UREM,
  SR_SREM,
  SR_SHL,
  SR_LSHR,
  SR_ASHR,
  SR_AND,
  SR_OR,
  SR_XOR,
  SR_UMIN,
  SR_UMAX,
  SR_SMIN,
  SR_SMAX,
  SR_UADD_SAT,
  SR_USUB_SAT,
  SR_SADD_SAT,
  SR_SSUB_SAT,
  /* Two integer operands and a one-bit result. Greater-than is less-than with operands swapped. */
  SR_EQ,
  SR_NE,
  SR_ULT,
  SR_ULE,
  SR_SLT,
  SR_SLE,
  SR_UADD_OVERFLOWS,
  SR_USUB_OVERFLOWS,
  SR_UMUL_OVERFLOWS,
  SR_SADD_OVERFLOWS,
  SR_SSUB_OVERFLOWS,
  SR_SMUL_OVERFLOWS,
  /* Float operands and result. SR_FMULADD may or may not round its product. */
  SR_FNEG,
  SR_FABS,
  SR_FSQRT,
  SR_FFLOOR,
  SR_FCEIL,
  SR_FTRUNC,
  SR_FROUND,
  SR_FROUND_EVEN,
  SR_FCONVERT,
  SR_FADD,
  SR_FSUB,
  SR_FMUL,
  SR_FDIV,
  SR_FREM,
  SR_FCOPYSIGN,
  SR_FMINNUM,
  SR_FMAXNUM,
  SR_FMINIMUM,
  SR_FMAXIMUM,
  SR_FMULADD,
  /* Between the two kinds. */
  SR_FCMP,
  SR_SITOFP,
  SR_UITOFP,
  SR_FPTOSI,
  SR_FPTOUI,
  SR_FPTOSI_SAT,
  SR_FPTOUI_SAT,
} sr_op;

/* Promises whose breach makes the result poison. */
enum {
  SR_NSW = 1,
  SR_NUW = 2,
  SR_EXACT = 4,        /* division and right shifts */
  SR_DISJOINT = 8,     /* or */
  SR_NNEG = 16,        /* zext and uitofp */
  SR_SAMESIGN = 32,    /* comparisons */
  SR_EDGE_POISON = 64, /* abs of the minimum; ctlz and cttz of zero */
  SR_NUSW = 128,       /* add: the unsigned first operand plus the signed second does not wrap */
};

/* The two ways to read a machine integer as a number. */
typedef enum { SR_UNSIGNED, SR_SIGNED } sr_reading;

static inline bool sr_is_comparison(sr_op op) { return op >= SR_EQ && op <= SR_SLE; }

/* Whether an ordering with this outcome rules out equality: a true <, or a false <=. */
static inline bool sr_is_strict(sr_op op, bool truth) {
  return (op == SR_ULT || op == SR_SLT) == truth;
}

/* The reading that an ordering speaks of; unsigned for an equality. */
static inline sr_reading sr_order_reading(sr_op op) {
  return op >= SR_SLT ? SR_SIGNED : SR_UNSIGNED;
}

static inline bool sr_is_overflow_test(sr_op op) {
  return op >= SR_UADD_OVERFLOWS && op <= SR_SMUL_OVERFLOWS;
}

static inline bool sr_is_integer_op(sr_op op) { return op >= SR_COPY && op <= SR_SMUL_OVERFLOWS; }

/* The reading that an overflow test speaks of. */
static inline sr_reading sr_overflow_reading(sr_op op) {
  return op >= SR_SADD_OVERFLOWS ? SR_SIGNED : SR_UNSIGNED;
}

/* SR_ADD, SR_SUB or SR_MUL: the arithmetic that an overflow test speaks of. */
static inline sr_op sr_overflow_arithmetic(sr_op op) {
  return (sr_op)(SR_ADD + (op - SR_UADD_OVERFLOWS) % 3);
}

#endif
