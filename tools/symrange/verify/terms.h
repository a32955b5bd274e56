/* SMT-LIB terms for exact numbers and machine values, in either of two theories.
 *
 * An instruction's meaning is written once, in exact arithmetic. Over bit-vectors a number is a
 * signed vector that is wide enough never to wrap. Over the integers, wrapping is explicit. */
#ifndef SR_VERIFY_TERMS_H
#define SR_VERIFY_TERMS_H

#include "support/text.h"

typedef enum { INTEGERS, BIT_VECTORS } theory;
typedef enum { UNSIGNED, SIGNED } reading;

typedef struct {
  sr_arena *arena;
  theory theory;
  sr_text text;
  unsigned names;
  SR_VECTOR(struct product) products;
  bool has_floats;
  const char *loosened; /* what the script says less of than LLVM does, or null */
} script;

typedef const char *term;

/* -2^(bits - 1) <= it < 2^(bits - 1). */
typedef struct {
  term text;
  unsigned bits;
  bool is_known; /* it is `known` */
  sr_int known;
} number;

/* A value that is poison still has bits: those that its operation gives without flags, if any. They
 * are there for invariants to speak of, and no defined value depends on them. */
typedef struct {
  unsigned width;
  number as[2];          /* by reading; not of a float */
  term real;             /* of a float */
  term is_nan, has_sign; /* of a float, beside the integers */
  term truth;            /* of a one-bit value */
  term poison;
} value;

__attribute__((format(printf, 2, 3))) term spell(script *out, const char *format, ...);
/* (word part...). */
term list_of(script *out, const term *parts);
#define T(out, ...) list_of(out, (const term[]){__VA_ARGS__, NULL})

void state(script *out, term fact);
void state_if(script *out, term condition, term fact);
term new_truth(script *out);
/* Any number from 0 to 2^bits - 1; over the integers, any from 0 on. */
number new_count(script *out, unsigned bits);
value new_value(script *out, unsigned width, bool is_float);

/* Digits, perhaps after a minus sign. */
number decimal(script *out, const char *digits);
number integer(script *out, sr_int n);
number power_of_two(script *out, unsigned exponent);
/* `word` is +, - or *. */
number compute(script *out, const char *word, number a, number b);
/* Rounds toward zero. The result is any number if b is 0. */
number divide(script *out, number a, number b, bool wants_remainder);
/* a * 2^k and floor(a / 2^k), if 0 <= k < width. */
number shift_left(script *out, number a, number k, unsigned width);
number shift_right(script *out, number a, number k, unsigned width);
/* The bitwise and of two values, as an unsigned number. */
number common_bits(script *out, value a, value b);
number choose(script *out, term condition, number a, number b);
/* What is congruent to `a` modulo 2^width and lies in the reading's range. */
number wrap(script *out, number a, unsigned width, reading as);

/* `word` is =, <, <=, > or >=. */
term compare(script *out, const char *word, number a, number b);
/* `unit` is a positive constant. */
term is_multiple(script *out, number a, number unit);
number least_of(script *out, unsigned width, reading as);
number greatest_of(script *out, unsigned width, reading as);
term fits(script *out, number a, unsigned width, reading as);
/* That a value's bits are those of `a`, wrapped. */
term has_bits(script *out, value own, number a, reading as);
term same_bits(script *out, value a, value b);

#endif
