/* Operations on integers. */
#include "glue.h"
#include "meaning.h"

static void set(operation *op, number exact, reading as) {
  state(op->out, has_bits(op->out, op->result, exact, as));
}

static void set_if(operation *op, term condition, number exact, reading as) {
  state_if(op->out, condition, has_bits(op->out, op->result, exact, as));
}

static void poison_unless(operation *op, term condition) {
  poison_if(op, T(op->out, "not", condition));
}

static term is_zero(script *out, number a) { return compare(out, "=", a, integer(out, 0)); }

static number exact_result(operation *op, const char *word, reading as) {
  if (!word) return op->a.as[as];
  if (*word == '<') return shift_left(op->out, op->a.as[as], op->b.as[UNSIGNED], op->a.width);
  return compute(op->out, word, op->a.as[as], op->b.as[as]);
}

/* Either reading gives the bits. The integers' solver does best with those that the flags speak of,
 * and with both where that costs no product. */
static void describe_wrapping(operation *op, const char *word, term has_bits_if,
                              const bool flags[2]) {
  script *out = op->out;
  bool is_linear = out->theory == INTEGERS && word && strchr("+-", *word);
  for (reading as = UNSIGNED; as <= SIGNED; as++) {
    if (!flags[as] && !is_linear && (as == SIGNED || flags[SIGNED])) continue;
    number exact = exact_result(op, word, as);
    set_if(op, has_bits_if, exact, as);
    if (flags[as]) poison_unless(op, fits(out, exact, op->result.width, as));
  }
}

static void describe_flagged(operation *op, const char *word, term has_bits_if) {
  describe_wrapping(op, word, has_bits_if,
                    (bool[]){LLVMGetNUW(op->instruction), LLVMGetNSW(op->instruction)});
}

static term check_amount(operation *op) {
  term is_short = compare(op->out, "<", op->b.as[UNSIGNED], integer(op->out, op->a.width));
  poison_unless(op, is_short);
  return is_short;
}

static void describe_right_shift(operation *op, reading as) {
  script *out = op->out;
  number amount = op->b.as[UNSIGNED];
  state_if(
      out, check_amount(op),
      compare(out, "=", op->result.as[as], shift_right(out, op->a.as[as], amount, op->a.width)));
  if (LLVMGetExact(op->instruction))
    poison_unless(op, compare(out, "=", shift_left(out, op->result.as[as], amount, op->a.width),
                              op->a.as[as]));
}

static void describe_division(operation *op, reading as, bool wants_remainder) {
  script *out = op->out;
  set_if(op, T(out, "not", is_zero(out, op->b.as[as])),
         divide(out, op->a.as[as], op->b.as[as], wants_remainder), as);
  if (!wants_remainder && LLVMGetExact(op->instruction))
    poison_unless(op, is_zero(out, divide(out, op->a.as[as], op->b.as[as], true)));
}

/* a | b = a + b - (a & b), and a ^ b = a + b - 2 * (a & b). */
static void describe_bitwise(operation *op) {
  script *out = op->out;
  const char *word = op->opcode == LLVMAnd ? "and" : op->opcode == LLVMOr ? "or" : "xor";
  number both = common_bits(out, op->a, op->b);
  if (op->opcode == LLVMOr && LLVMGetIsDisjoint(op->instruction))
    poison_unless(op, is_zero(out, both));
  if (op->result.truth) {
    state(out, T(out, "=", op->result.truth, T(out, word, op->a.truth, op->b.truth)));
    return;
  }
  number bits = both;
  if (op->opcode != LLVMAnd)
    bits = compute(out, "-", compute(out, "+", op->a.as[UNSIGNED], op->b.as[UNSIGNED]), both);
  if (op->opcode == LLVMXor) bits = compute(out, "-", bits, both);
  state(out, compare(out, "=", op->result.as[UNSIGNED], bits));
}

static term is_negative(script *out, value a) {
  return compare(out, "<", a.as[SIGNED], integer(out, 0));
}

static void describe_comparison(operation *op) {
  static const char *const orders[] = {">", ">=", "<", "<="};
  script *out = op->out;
  LLVMIntPredicate predicate = LLVMGetICmpPredicate(op->instruction);
  reading as = predicate >= LLVMIntSGT ? SIGNED : UNSIGNED;
  term outcome = predicate < LLVMIntUGT ? compare(out, "=", op->a.as[as], op->b.as[as])
                                        : compare(out, orders[(predicate - LLVMIntUGT) % 4],
                                                  op->a.as[as], op->b.as[as]);
  state(out, T(out, predicate == LLVMIntNE ? "xor" : "=", op->result.truth, outcome));
  if (is_samesign(op->instruction))
    poison_if(op, T(out, "xor", is_negative(out, op->a), is_negative(out, op->b)));
}

/* Member 0 is the wrapped result, and member 1 says whether it wrapped. */
static void describe_checked(operation *op, const char *word, reading as, unsigned member) {
  number exact = exact_result(op, word, as);
  if (member)
    state(op->out, T(op->out, "xor", op->result.truth, fits(op->out, exact, op->a.width, as)));
  else
    set(op, exact, as);
}

static number extremum(script *out, const char *order, number a, number b) {
  return choose(out, compare(out, order, a, b), a, b);
}

static void describe_saturating(operation *op, const char *word, reading as) {
  script *out = op->out;
  number raised = extremum(out, ">", exact_result(op, word, as), least_of(out, op->a.width, as));
  state(out, compare(out, "=", op->result.as[as],
                     extremum(out, "<", raised, greatest_of(out, op->a.width, as))));
}

static void describe_count(operation *op) {
  script *out = op->out;
  number a = op->a.as[UNSIGNED];
  number count = op->result.as[UNSIGNED];
  unsigned width = op->a.width;
  if (!calls(op, "ctpop")) poison_if(op, T(out, "and", op->b.truth, is_zero(out, a)));
  state(out, compare(out, "<=", count, integer(out, width)));
  if (out->theory == INTEGERS && !calls(op, "ctlz")) {
    out->loosened = "a count of bits";
    state(out, T(out, "=", is_zero(out, a),
                 compare(out, "=", count, integer(out, calls(op, "cttz") ? width : 0))));
    return;
  }
  number ones = integer(out, 0);
  for (unsigned i = 1; i <= width; i++) {
    term reaches = compare(out, ">=", count, integer(out, i));
    if (calls(op, "ctlz"))
      state(out, T(out, "=", reaches, compare(out, "<", a, power_of_two(out, width - i))));
    else if (calls(op, "cttz"))
      state(out, T(out, "=", reaches, is_zero(out, wrap(out, a, i, UNSIGNED))));
    else
      ones = wrap(out,
                  compute(out, "-", ones,
                          wrap(out, shift_right(out, a, integer(out, i - 1), width), 1, SIGNED)),
                  10, SIGNED);
  }
  if (calls(op, "ctpop")) state(out, compare(out, "=", count, ones));
}

static bool describe_intrinsic(operation *op, unsigned member) {
  static const char *const words[][2] = {{"add", "+"}, {"sub", "-"}, {"mul", "*"}};
  script *out = op->out;
  reading as = *op->intrinsic == 's' ? SIGNED : UNSIGNED;
  for (size_t i = 0; i < SR_COUNT(words); i++) {
    term stem = spell(out, "%c%s", as == SIGNED ? 's' : 'u', words[i][0]);
    if (calls(op, spell(out, "%s.with.overflow", stem)))
      describe_checked(op, words[i][1], as, member);
    else if (calls(op, spell(out, "%s.sat", stem)))
      describe_saturating(op, words[i][1], as);
    else
      continue;
    return true;
  }
  if (calls(op, "umin") || calls(op, "smin") || calls(op, "umax") || calls(op, "smax")) {
    const char *order = op->intrinsic[2] == 'i' ? "<" : ">";
    state(out,
          compare(out, "=", op->result.as[as], extremum(out, order, op->a.as[as], op->b.as[as])));
  } else if (calls(op, "abs")) {
    number size =
        extremum(out, ">", op->a.as[SIGNED], compute(out, "-", integer(out, 0), op->a.as[SIGNED]));
    state(out, compare(out, "=", op->result.as[UNSIGNED], size));
    poison_if(op, T(out, "and", op->b.truth, is_negative(out, op->result)));
  } else if (calls(op, "ctlz") || calls(op, "cttz") || calls(op, "ctpop")) {
    describe_count(op);
  } else {
    return false;
  }
  return true;
}

bool describe_integer(operation *op, unsigned member) {
  script *out = op->out;
  switch (op->opcode) {
  case LLVMAdd: describe_flagged(op, "+", "true"); break;
  case LLVMSub: describe_flagged(op, "-", "true"); break;
  case LLVMMul: describe_flagged(op, "*", "true"); break;
  case LLVMShl: describe_flagged(op, "<<", check_amount(op)); break;
  case LLVMTrunc: describe_flagged(op, NULL, "true"); break;
  case LLVMLShr: describe_right_shift(op, UNSIGNED); break;
  case LLVMAShr: describe_right_shift(op, SIGNED); break;
  case LLVMUDiv: describe_division(op, UNSIGNED, false); break;
  case LLVMSDiv: describe_division(op, SIGNED, false); break;
  case LLVMURem: describe_division(op, UNSIGNED, true); break;
  case LLVMSRem: describe_division(op, SIGNED, true); break;
  case LLVMAnd:
  case LLVMOr:
  case LLVMXor: describe_bitwise(op); break;
  case LLVMICmp: describe_comparison(op); break;
  case LLVMSExt: state(out, compare(out, "=", op->result.as[SIGNED], op->a.as[SIGNED])); break;
  case LLVMZExt:
    state(out, compare(out, "=", op->result.as[UNSIGNED], op->a.as[UNSIGNED]));
    if (LLVMGetNNeg(op->instruction)) poison_if(op, is_negative(out, op->a));
    break;
  case LLVMPtrToInt:
  case LLVMIntToPtr:
    if (op->a.width == op->result.width)
      state(out, same_bits(out, op->result, op->a));
    else
      set(op, op->a.as[UNSIGNED], UNSIGNED);
    break;
  default: return describe_intrinsic(op, member);
  }
  return true;
}
