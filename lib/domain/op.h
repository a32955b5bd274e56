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

enum { SR_OP_COUNT = SR_FPTOUI_SAT + 1 };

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

static inline sr_reading sr_other_reading(sr_reading reading) {
  return reading == SR_SIGNED ? SR_UNSIGNED : SR_SIGNED;
}

/* The flag that says that an operation does not wrap in a reading. */
static inline unsigned sr_no_wrap_flag(sr_reading reading) {
  return reading == SR_SIGNED ? SR_NSW : SR_NUW;
}

/* A set of readings has one bit for each. */
enum { SR_ONLY_UNSIGNED = 1, SR_ONLY_SIGNED = 2, SR_BOTH_READINGS = 3 };

static inline unsigned sr_reading_bit(sr_reading reading) { return 1U << reading; }

static inline bool sr_has_reading(unsigned readings, sr_reading reading) {
  return readings & sr_reading_bit(reading);
}

/* Classes of operations. Only this file relies on the order of sr_op. */

/* Whether the result is a function of the operands, for which the domains have a rule. */
static inline bool sr_has_rule(sr_op op) { return op > SR_SELECT; }
static inline bool sr_is_integer_op(sr_op op) { return op >= SR_COPY && op <= SR_SMUL_OVERFLOWS; }
/* Float operands and a float result. */
static inline bool sr_is_float_op(sr_op op) { return op >= SR_FNEG && op <= SR_FMULADD; }
/* zext, sext or trunc. */
static inline bool sr_is_resize(sr_op op) { return op >= SR_ZEXT && op <= SR_TRUNC; }
static inline bool sr_is_cast(sr_op op) { return op == SR_COPY || sr_is_resize(op); }
/* One of LLVM's binary instructions on integers, from add to xor. */
static inline bool sr_is_binary_operator(sr_op op) { return op >= SR_ADD && op <= SR_XOR; }
static inline bool sr_is_add_sub_mul(sr_op op) { return op >= SR_ADD && op <= SR_MUL; }
static inline bool sr_is_div_rem(sr_op op) { return op >= SR_UDIV && op <= SR_SREM; }
static inline bool sr_is_shift(sr_op op) { return op >= SR_SHL && op <= SR_ASHR; }
/* and, or or xor. */
static inline bool sr_is_bitwise(sr_op op) { return op >= SR_AND && op <= SR_XOR; }
static inline bool sr_is_min_max(sr_op op) { return op >= SR_UMIN && op <= SR_SMAX; }
static inline bool sr_is_min(sr_op op) { return op == SR_UMIN || op == SR_SMIN; }
/* == or !=. */
static inline bool sr_is_equality(sr_op op) { return op == SR_EQ || op == SR_NE; }
/* < or <=, in either reading. */
static inline bool sr_is_ordering(sr_op op) { return op >= SR_ULT && op <= SR_SLE; }
/* Any icmp. */
static inline bool sr_is_comparison(sr_op op) { return sr_is_equality(op) || sr_is_ordering(op); }

static inline bool sr_is_overflow_test(sr_op op) {
  return op >= SR_UADD_OVERFLOWS && op <= SR_SMUL_OVERFLOWS;
}

/* The number of operands of an operation that has a rule. */
static inline unsigned sr_arity(sr_op op) {
  if (op == SR_FMULADD) return 3;
  return (op >= SR_ADD && op <= SR_SMUL_OVERFLOWS) || (op >= SR_FADD && op <= SR_FCMP) ? 2 : 1;
}

/* The operand that a select yields when its condition has this outcome. */
static inline unsigned sr_arm_index(bool outcome) { return outcome ? 1 : 2; }

/* The operands that an ordering with this outcome shows to be the lesser and the greater. */
static inline unsigned sr_lesser_index(bool truth) { return truth ? 0 : 1; }
static inline unsigned sr_greater_index(bool truth) { return truth ? 1 : 0; }

/* Whether an ordering with this outcome rules out equality: a true <, or a false <=. */
static inline bool sr_is_strict(sr_op op, bool truth) {
  bool is_less_than = op == SR_ULT || op == SR_SLT;
  return truth ? is_less_than : !is_less_than;
}

/* The least by which the greater operand of an ordering with this outcome exceeds the lesser. */
static inline int sr_least_gap(sr_op op, bool truth) { return sr_is_strict(op, truth) ? 1 : 0; }

/* The reading that an ordering speaks of; unsigned for an equality. */
static inline sr_reading sr_order_reading(sr_op op) {
  return op >= SR_SLT ? SR_SIGNED : SR_UNSIGNED;
}

static inline sr_reading sr_min_max_reading(sr_op op) {
  return op == SR_SMIN || op == SR_SMAX ? SR_SIGNED : SR_UNSIGNED;
}

/* The reading that an overflow test speaks of. */
static inline sr_reading sr_overflow_reading(sr_op op) {
  return op >= SR_SADD_OVERFLOWS ? SR_SIGNED : SR_UNSIGNED;
}

/* SR_ADD, SR_SUB or SR_MUL: the arithmetic that an overflow test speaks of. */
static inline sr_op sr_overflow_arithmetic(sr_op op) {
  if (op == SR_UADD_OVERFLOWS || op == SR_SADD_OVERFLOWS) return SR_ADD;
  return op == SR_USUB_OVERFLOWS || op == SR_SSUB_OVERFLOWS ? SR_SUB : SR_MUL;
}

/* The test of whether an SR_ADD, SR_SUB or SR_MUL overflows in a reading. */
static inline sr_op sr_overflow_test_of(sr_op op, sr_reading reading) {
  bool is_signed = reading == SR_SIGNED;
  if (op == SR_ADD) return is_signed ? SR_SADD_OVERFLOWS : SR_UADD_OVERFLOWS;
  if (op == SR_SUB) return is_signed ? SR_SSUB_OVERFLOWS : SR_USUB_OVERFLOWS;
  return is_signed ? SR_SMUL_OVERFLOWS : SR_UMUL_OVERFLOWS;
}

#endif
