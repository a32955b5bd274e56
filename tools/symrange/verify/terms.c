#include "terms.h"

#include <stdarg.h>
#include <stdio.h>

/* Constants with more bits than this are only ever text. */
enum { KNOWN_BITS = 126 };
/* Each pair of these gets lemmas. */
enum { MOST_PRODUCTS = 10 };

typedef struct product {
  term factors[2], result;
} product;

static unsigned most(unsigned a, unsigned b) { return a > b ? a : b; }

term spell(script *out, const char *format, ...) {
  va_list values;
  va_start(values, format);
  size_t size = (size_t)vsnprintf(NULL, 0, format, values) + 1;
  va_end(values);
  char *text = SR_NEW(out->arena, char, size);
  va_start(values, format);
  (void)vsnprintf(text, size, format, values);
  va_end(values);
  return text;
}

term list_of(script *out, const term *parts) {
  sr_text text = {.arena = out->arena};
  for (const term *part = parts; *part; part++) {
    sr_text_add(&text, part == parts ? "(" : " ");
    sr_text_add(&text, *part);
  }
  sr_text_add(&text, ")");
  return sr_text_string(&text);
}

void state(script *out, term fact) { sr_text_add(&out->text, spell(out, "(assert %s)\n", fact)); }
void state_if(script *out, term condition, term fact) { state(out, T(out, "=>", condition, fact)); }

static term declare(script *out, const char *sort) {
  term name = spell(out, "x%u", out->names++);
  sr_text_add(&out->text, spell(out, "(declare-const %s %s)\n", name, sort));
  return name;
}

/* Over the integers, only the names that were declared have an x. */
static bool is_variable(number a) { return strchr(a.text, 'x'); }

term new_truth(script *out) { return declare(out, "Bool"); }

static term new_vector(script *out, unsigned bits) {
  return declare(out, spell(out, "(_ BitVec %u)", bits));
}

static number from_unsigned(script *out, term vector, unsigned bits) {
  return (number){.text = spell(out, "((_ zero_extend 1) %s)", vector), .bits = bits + 1};
}

/* The low bits of a number, or more than it has. */
static term resize(script *out, number a, unsigned bits) {
  if (out->theory == INTEGERS || bits == a.bits) return a.text;
  return bits < a.bits ? spell(out, "((_ extract %u 0) %s)", bits - 1, a.text)
                       : spell(out, "((_ sign_extend %u) %s)", bits - a.bits, a.text);
}

number new_count(script *out, unsigned bits) {
  if (out->theory == BIT_VECTORS) return from_unsigned(out, new_vector(out, bits), bits);
  number count = {.text = declare(out, "Int"), .bits = 1 << 12};
  state(out, T(out, "<=", "0", count.text));
  return count;
}

value new_value(script *out, unsigned width, bool is_float) {
  value own = {.width = width, .poison = new_truth(out)};
  if (is_float) {
    if (out->theory == BIT_VECTORS) own.real = declare(out, width == 32 ? "Float32" : "Float64");
    if (out->theory == INTEGERS) {
      own.real = declare(out, "Real");
      own.is_nan = new_truth(out);
      own.has_sign = new_truth(out);
    }
    out->has_floats = true;
  } else if (width == 1) {
    own.truth = new_truth(out);
    own.as[UNSIGNED] = choose(out, own.truth, integer(out, 1), integer(out, 0));
    own.as[SIGNED] = choose(out, own.truth, integer(out, -1), integer(out, 0));
  } else if (out->theory == BIT_VECTORS) {
    own.as[SIGNED] = (number){.text = new_vector(out, width), .bits = width};
    own.as[UNSIGNED] = from_unsigned(out, own.as[SIGNED].text, width);
  } else {
    term u = (own.as[UNSIGNED] = (number){.text = declare(out, "Int"), .bits = width + 1}).text;
    term s = (own.as[SIGNED] = (number){.text = declare(out, "Int"), .bits = width}).text;
    state(out, fits(out, own.as[UNSIGNED], width, UNSIGNED));
    state(out, spell(out, "(and (<= %s %s %s) (ite (<= 0 %s) (= %s %s) (= %s (+ %s %s))))",
                     least_of(out, width, SIGNED).text, s, greatest_of(out, width, SIGNED).text, s,
                     u, s, u, s, power_of_two(out, width).text));
  }
  return own;
}

static number literal(script *out, const char *digits, unsigned bits) {
  bool is_negative = *digits == '-';
  number own = {.text = digits + is_negative, .bits = bits};
  if (out->theory == BIT_VECTORS) own.text = spell(out, "(_ bv%s %u)", own.text, bits);
  if (is_negative) own.text = T(out, out->theory == INTEGERS ? "-" : "bvneg", own.text);
  return own;
}

number integer(script *out, sr_int n) {
  unsigned bits = 1;
  for (sr_int rest = n < 0 ? ~n : n; rest; rest >>= 1) bits++;
  number own = literal(out, sr_int_text(out->arena, n), bits);
  own.is_known = true;
  own.known = n;
  return own;
}

number decimal(script *out, const char *digits) {
  unsigned bits = (unsigned)strlen(digits) * 10 / 3 + 2;
  if (bits > KNOWN_BITS) return literal(out, digits, bits);
  sr_int n = 0;
  for (const char *at = digits + (*digits == '-'); *at; at++) n = 10 * n + (*at - '0');
  return integer(out, *digits == '-' ? -n : n);
}

number power_of_two(script *out, unsigned exponent) {
  if (exponent < KNOWN_BITS - 1) return integer(out, (sr_int)1 << exponent);
  return compute(out, "*", power_of_two(out, exponent / 2), power_of_two(out, (exponent + 1) / 2));
}

/* If 0 <= a <= c and 0 <= b <= d, then ab <= cd; by c or more if b < d, and by d if a < c. */
static void order_products(script *out, product low, product high) {
  for (unsigned i = 0; i < 2; i++)
    state(
        out,
        spell(out,
              "(let ((a %s) (b %s) (c %s) (d %s) (gap (- %s %s))) (=> (and (<= 0 a c) (<= 0 b d)) "
              "(and (<= 0 gap) (=> (< b d) (<= c gap)) (=> (< a c) (<= d gap)))))",
              low.factors[0], low.factors[1], high.factors[i], high.factors[!i], high.result,
              low.result));
}

/* Solvers are slow to find these lemmas, which most arithmetic on indices needs. */
static term multiply(script *out, term a, term b) {
  for (uint32_t i = 0; i < out->products.count; i++)
    if (!strcmp(out->products.at[i].factors[0], a) && !strcmp(out->products.at[i].factors[1], b))
      return out->products.at[i].result;
  if (out->products.count == MOST_PRODUCTS) return T(out, "*", a, b);
  product own = {{a, b}, declare(out, "Int")};
  state(out, T(out, "=", own.result, T(out, "*", a, b)));
  order_products(out, (product){{"0", "0"}, "0"}, own);
  for (uint32_t i = 0; i < out->products.count; i++) {
    order_products(out, out->products.at[i], own);
    order_products(out, own, out->products.at[i]);
  }
  SR_PUSH(out->arena, out->products, own);
  return own.result;
}

number compute(script *out, const char *word, number a, number b) {
  unsigned bits = *word == '*' ? a.bits + b.bits : most(a.bits, b.bits) + 1;
  if (a.is_known && b.is_known && bits <= KNOWN_BITS)
    return integer(out, *word == '*' ? a.known * b.known
                                     : a.known + (*word == '+' ? b.known : -b.known));
  if (out->theory == INTEGERS && *word == '*' && is_variable(a) && is_variable(b))
    return (number){.text = multiply(out, a.text, b.text), .bits = bits};
  if (out->theory == BIT_VECTORS) word = *word == '*' ? "bvmul" : *word == '+' ? "bvadd" : "bvsub";
  return (number){.text = T(out, word, resize(out, a, bits), resize(out, b, bits)), .bits = bits};
}

/* a = qb + r, where r is smaller than b and has the sign of a. */
static number divide_by_variable(script *out, number a, number b, bool wants_remainder) {
  number quotient = {.text = declare(out, "Int"), .bits = a.bits + 1};
  number rest = {.text = T(out, "-", a.text, multiply(out, quotient.text, b.text)), .bits = a.bits};
  state(
      out,
      spell(
          out,
          "(let ((a %s) (b %s) (r %s)) (or (= b 0) (and (< (abs r) (abs b)) (<= (abs %s) (abs a)) "
          "(ite (<= 0 a) (<= 0 r a) (<= a r 0)))))",
          a.text, b.text, rest.text, quotient.text));
  return wants_remainder ? rest : quotient;
}

number divide(script *out, number a, number b, bool wants_remainder) {
  unsigned bits = most(a.bits + 1, b.bits);
  if (out->theory == BIT_VECTORS)
    return (number){.text = T(out, wants_remainder ? "bvsrem" : "bvsdiv", resize(out, a, bits),
                              resize(out, b, bits)),
                    .bits = bits};
  if (is_variable(b)) return divide_by_variable(out, a, b, wants_remainder);
  const char *word = wants_remainder ? "mod" : "div";
  return (number){.text = spell(out, "(ite (<= 0 %s) (%s %s %s) (- (%s (- %s) %s)))", a.text, word,
                                a.text, b.text, word, a.text, b.text),
                  .bits = bits};
}

/* Over the integers, a shift by a variable has a case for each amount. */
static number shift(script *out, bool is_left, number a, number k, unsigned width) {
  unsigned bits = most(a.bits + (is_left ? width - 1 : 0), k.bits);
  if (out->theory == BIT_VECTORS)
    return (number){
        .text = T(out, is_left ? "bvshl" : "bvashr", resize(out, a, bits), resize(out, k, bits)),
        .bits = bits};
  number result = {.text = declare(out, "Int"), .bits = bits};
  for (unsigned i = 0; i < width; i++)
    if (!k.is_known || k.known == i)
      state_if(out, compare(out, "=", k, integer(out, i)),
               T(out, "=", result.text,
                 T(out, is_left ? "*" : "div", a.text, power_of_two(out, i).text)));
  return result;
}

number shift_left(script *out, number a, number k, unsigned width) {
  return shift(out, true, a, k, width);
}

number shift_right(script *out, number a, number k, unsigned width) {
  return shift(out, false, a, k, width);
}

/* Each run of ones in the mask, from bit i up to bit j, keeps a mod 2^j - a mod 2^i. */
static number masked(script *out, value a, sr_int mask) {
  number sum = integer(out, 0);
  for (unsigned i = 1; i <= a.width; i++) {
    bool ends_run = mask >> (i - 1) & 1;
    if (ends_run == (i < a.width && (mask >> i & 1))) continue;
    number low = i == a.width ? a.as[UNSIGNED] : wrap(out, a.as[UNSIGNED], i, UNSIGNED);
    sum = compute(out, ends_run ? "+" : "-", sum, low);
  }
  sum.bits = a.width + 1;
  return sum;
}

number common_bits(script *out, value a, value b) {
  if (a.width == 1)
    return choose(out, T(out, "and", a.truth, b.truth), integer(out, 1), integer(out, 0));
  if (out->theory == BIT_VECTORS)
    return from_unsigned(
        out,
        T(out, "bvand", resize(out, a.as[SIGNED], a.width), resize(out, b.as[SIGNED], a.width)),
        a.width);
  if (b.as[UNSIGNED].is_known && a.width < KNOWN_BITS) return masked(out, a, b.as[UNSIGNED].known);
  out->loosened = "a bitwise operation";
  number both = new_value(out, a.width, false).as[UNSIGNED];
  number either = compute(out, "-", compute(out, "+", a.as[UNSIGNED], b.as[UNSIGNED]), both);
  state(out, T(out, "and", compare(out, "<=", both, a.as[UNSIGNED]),
               compare(out, "<=", both, b.as[UNSIGNED]), fits(out, either, a.width, UNSIGNED)));
  return both;
}

number choose(script *out, term condition, number a, number b) {
  unsigned bits = most(a.bits, b.bits);
  return (number){.text = T(out, "ite", condition, resize(out, a, bits), resize(out, b, bits)),
                  .bits = bits};
}

number wrap(script *out, number a, unsigned width, reading as) {
  if (out->theory == BIT_VECTORS) {
    term low = resize(out, a, width);
    return as == SIGNED ? (number){.text = low, .bits = width} : from_unsigned(out, low, width);
  }
  term modulus = power_of_two(out, width).text;
  term least = least_of(out, width, as).text;
  number wrapped = {.bits = width + (as == UNSIGNED)};
  term greatest = greatest_of(out, width, as).text;
  term far = spell(out, "(+ (mod (- n %s) m) %s)", least, least);
  /* Within twice the modulus of zero, cases are easier than a remainder. */
  if (a.bits <= width + 2)
    far = spell(out,
                "(ite (< n %s) (ite (< (+ n m) %s) (+ n m m) (+ n m)) (ite (> (- n m) %s) (- n m "
                "m) (- n m)))",
                least, least, greatest);
  wrapped.text = spell(out, "(let ((n %s) (m %s)) (ite (<= %s n %s) n %s))", a.text, modulus, least,
                       greatest, far);
  return wrapped;
}

term compare(script *out, const char *word, number a, number b) {
  unsigned bits = most(a.bits, b.bits);
  if (out->theory == BIT_VECTORS && *word != '=')
    word = spell(out, "bvs%c%c", *word == '<' ? 'l' : 'g', word[1] ? 'e' : 't');
  return T(out, word, resize(out, a, bits), resize(out, b, bits));
}

term is_multiple(script *out, number a, number unit) {
  if (out->theory == INTEGERS) return T(out, "=", T(out, "mod", a.text, unit.text), "0");
  bool is_power = unit.is_known && unit.known > 1 && !(unit.known & (unit.known - 1));
  number rest = is_power ? wrap(out, a, unit.bits - 2, UNSIGNED) : divide(out, a, unit, true);
  return compare(out, "=", rest, integer(out, 0));
}

number least_of(script *out, unsigned width, reading as) {
  if (as == UNSIGNED) return integer(out, 0);
  return compute(out, "-", integer(out, 0), power_of_two(out, width - 1));
}

number greatest_of(script *out, unsigned width, reading as) {
  return compute(out, "-", power_of_two(out, width - (as == SIGNED)), integer(out, 1));
}

term fits(script *out, number a, unsigned width, reading as) {
  return T(out, "and", compare(out, "<=", least_of(out, width, as), a),
           compare(out, "<=", a, greatest_of(out, width, as)));
}

term has_bits(script *out, value own, number a, reading as) {
  return compare(out, "=", own.as[as], wrap(out, a, own.width, as));
}

term same_bits(script *out, value a, value b) {
  if (a.truth) return T(out, "=", a.truth, b.truth);
  if (a.is_nan)
    return spell(out, "(ite %s %s (and (not %s) (= %s %s) (= %s %s)))", a.is_nan, b.is_nan,
                 b.is_nan, a.real, b.real, a.has_sign, b.has_sign);
  if (a.real) return T(out, "=", a.real, b.real);
  if (out->theory == BIT_VECTORS) return compare(out, "=", a.as[SIGNED], b.as[SIGNED]);
  return T(out, "and", compare(out, "=", a.as[UNSIGNED], b.as[UNSIGNED]),
           compare(out, "=", a.as[SIGNED], b.as[SIGNED]));
}
