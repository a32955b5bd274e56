/* The test len - i - 4 >= 0, if %i may be poison:    %i.frozen = freeze i64 %i
 *                                                    %last = add i64 %i.frozen, 3
 *                                                    %guard = icmp ugt i64 %len, %last
 *
 * Values are computed from frozen inputs and without flags, so none is poison, and none can fault
 * or divide by zero. The arithmetic is modular. It is exact because analysis/guards/tidy.c has
 * chosen a width, and bounds on the inputs, in which no side of a test wraps. */
#include "transform/versioning/guard_values.h"

#include "transform/edit/builder.h"

static LLVMValueRef node_value(sr_writer *out, sr_id id);

static LLVMValueRef remember(sr_writer *out, uint64_t key, LLVMValueRef value) {
  sr_map_put(out->graph->arena, &out->known, key, out->values.count);
  SR_PUSH(out->graph->arena, out->values, value);
  return value;
}

/* A key is a node, a trip symbol, or a node's raw key. */
static LLVMValueRef recall(const sr_writer *out, uint64_t key) {
  sr_id at = sr_map_get(&out->known, key);
  return at < out->values.count ? out->values.at[at] : NULL;
}

/* For a bound value as it is: not frozen, and perhaps a pointer or a pair. */
static uint64_t raw_key(sr_id node) { return sr_pair_key(1, node); }

void sr_bind_node(sr_writer *out, sr_id node, LLVMValueRef value) {
  remember(out, raw_key(node), value);
}

LLVMValueRef sr_tested_value(const sr_writer *out, sr_id id) {
  const sr_node *node = sr_node_at(out->graph, id);
  LLVMValueRef tested = node->is_pointer || node->in_pair ? NULL : recall(out, id);
  return tested ? tested : recall(out, raw_key(id));
}

static LLVMValueRef build_operation(sr_writer *out, const sr_node *node) {
  static const int binary[] = {[SR_ADD] = LLVMAdd,   [SR_SUB] = LLVMSub,   [SR_MUL] = LLVMMul,
                               [SR_UDIV] = LLVMUDiv, [SR_SDIV] = LLVMSDiv, [SR_UREM] = LLVMURem,
                               [SR_SREM] = LLVMSRem, [SR_SHL] = LLVMShl,   [SR_LSHR] = LLVMLShr,
                               [SR_ASHR] = LLVMAShr, [SR_AND] = LLVMAnd,   [SR_OR] = LLVMOr,
                               [SR_XOR] = LLVMXor};
  static const int extrema[] = {[SR_UMIN] = LLVMIntULT,
                                [SR_UMAX] = LLVMIntUGT,
                                [SR_SMIN] = LLVMIntSLT,
                                [SR_SMAX] = LLVMIntSGT};
  LLVMBuilderRef builder = out->builder;
  LLVMValueRef a = node_value(out, node->operands[0]);
  if (node->operand_count == 1)
    return LLVMBuildIntCast2(builder, a, sr_integer_type(out->graph, node->width),
                             /*IsSigned=*/node->op == SR_SEXT, "");
  LLVMValueRef b = node_value(out, node->operands[1]);
  if (node->op == SR_SELECT)
    return LLVMBuildSelect(builder, a, b, node_value(out, node->operands[2]), "");
  if (sr_is_binary_operator(node->op))
    return LLVMBuildBinOp(builder, (LLVMOpcode)binary[node->op], a, b, "");
  if (sr_is_comparison(node->op)) return sr_build_comparison(builder, node->op, a, b);
  LLVMIntPredicate takes_a = (LLVMIntPredicate)extrema[node->op];
  return LLVMBuildSelect(builder, LLVMBuildICmp(builder, takes_a, a, b, ""), a, b, "");
}

static LLVMValueRef node_value(sr_writer *out, sr_id id) {
  const sr_node *node = sr_node_at(out->graph, id);
  if (node->op == SR_CONSTANT) return sr_number(out->graph, node->width, node->constant.integer);
  if (recall(out, id)) return recall(out, id);
  LLVMValueRef value = recall(out, raw_key(id));
  if (!value && (!node->value || !sr_precedes_region(out->region, id)))
    return remember(out, id, build_operation(out, node));
  if (!value) value = node->value;
  if (node->in_pair) {
    bool is_bit = id != sr_node_of(out->graph, node->value);
    value = LLVMBuildExtractValue(out->builder, value, is_bit ? 1 : 0, "");
  }
  if (node->is_pointer)
    value = LLVMBuildPtrToInt(out->builder, value, sr_integer_type(out->graph, node->width), "");
  if (sr_llvm_never_undef_or_poison(value)) return remember(out, id, value);
  LLVMValueRef frozen = LLVMBuildFreeze(out->builder, value, "");
  if (value == node->value && !LLVMIsAConstant(value))
    SR_PUSH(out->graph->arena, out->freezes, frozen);
  return remember(out, id, frozen);
}

static LLVMValueRef at_least(sr_writer *out, sr_poly p, sr_int least, unsigned width) {
  LLVMValueRef value = sr_write_poly(out, p, width);
  return LLVMBuildSelect(out->builder, sr_build_test(out->builder, LLVMIntSGT, value, least), value,
                         sr_number(out->graph, width, least), "");
}

/* An entry symbol is written as its phi, which is bound to its value at the guard. */
static sr_id without_entry(const sr_writer *out, sr_id symbol) {
  sr_id phi = sr_entered_symbol(out->graph, symbol);
  return phi == SR_NONE ? symbol : phi;
}

LLVMValueRef sr_write_symbol(sr_writer *out, sr_id symbol) {
  if (symbol == sr_span_symbol(out->graph)) return out->span;
  sr_id loop = sr_loop_of_trip_symbol(out->graph, symbol);
  if (loop == SR_NONE) return node_value(out, sr_symbol_node(without_entry(out, symbol)));
  if (recall(out, symbol)) return recall(out, symbol);
  const sr_trips *trips = sr_lifted_trips(&out->guard->lifter, loop);
  unsigned width = sr_division_width(out->guard, trips);
  LLVMValueRef dividend = at_least(out, trips->dividend, 0, width);
  LLVMValueRef divisor = at_least(out, trips->divisor, 1, width);
  return remember(out, symbol, LLVMBuildUDiv(out->builder, dividend, divisor, ""));
}

bool sr_is_signed_symbol(const sr_writer *out, sr_id symbol) {
  symbol = without_entry(out, symbol);
  return sr_is_node_symbol(out->graph, symbol) && sr_symbol_reading(symbol) == SR_SIGNED;
}

/* A term without its sign. */
static LLVMValueRef write_magnitude(sr_writer *out, const sr_term *term, unsigned width) {
  sr_poly alone = {.terms = term, .count = 1};
  sr_int size = sr_abs(term->coefficient);
  LLVMValueRef product = size == 1 ? NULL : sr_number(out->graph, width, size);
  SR_EACH_SYMBOL(symbol, alone) {
    sr_reading reading = sr_is_signed_symbol(out, symbol) ? SR_SIGNED : SR_UNSIGNED;
    LLVMValueRef factor =
        sr_build_resize(out->builder, sr_write_symbol(out, symbol), width, reading);
    product = product ? LLVMBuildMul(out->builder, factor, product, "") : factor;
  }
  return product;
}

/* The terms that are added come first, so that none has to be negated. If there are none, the
 * others are subtracted from the constant. */
LLVMValueRef sr_write_poly(sr_writer *out, sr_poly p, unsigned width) {
  LLVMBuilderRef builder = out->builder;
  LLVMValueRef sum = NULL;
  for (uint32_t i = 0; i < p.count; i++) {
    if (p.terms[i].coefficient < 0) continue;
    LLVMValueRef term = write_magnitude(out, &p.terms[i], width);
    sum = sum ? LLVMBuildAdd(builder, sum, term, "") : term;
  }
  LLVMValueRef constant = sr_number(out->graph, width, p.constant);
  bool starts_with_constant = !sum;
  if (starts_with_constant) sum = constant;
  for (uint32_t i = 0; i < p.count; i++)
    if (p.terms[i].coefficient < 0)
      sum = LLVMBuildSub(builder, sum, write_magnitude(out, &p.terms[i], width), "");
  return !starts_with_constant && p.constant ? LLVMBuildAdd(builder, sum, constant, "") : sum;
}

LLVMValueRef sr_write_order(sr_writer *out, LLVMValueRef more, sr_comparison test) {
  static const LLVMIntPredicate above[] = {[SR_UNSIGNED] = LLVMIntUGT, [SR_SIGNED] = LLVMIntSGT};
  static const LLVMIntPredicate not_below[] = {[SR_UNSIGNED] = LLVMIntUGE,
                                               [SR_SIGNED] = LLVMIntSGE};
  /* a >= b + 1 is written as a > b. */
  bool is_strict = test.less.constant > 0;
  LLVMValueRef less = sr_write_poly(out, sr_poly_offset(test.less, is_strict ? -1 : 0), test.width);
  LLVMIntPredicate order = is_strict ? above[test.reading] : not_below[test.reading];
  return LLVMBuildICmp(out->builder, order, more, less, "guard");
}

LLVMValueRef sr_write_comparison(sr_writer *out, sr_comparison test) {
  return sr_write_order(out, sr_write_poly(out, test.more, test.width), test);
}

LLVMValueRef sr_write_quotient(sr_writer *out, LLVMValueRef value, sr_int divisor) {
  sr_machine machine = out->region->machine;
  if (!sr_can_divide(machine, machine.word, divisor)) divisor = sr_pow2(sr_bit_length(divisor));
  if (divisor == 1) return value;
  return LLVMBuildUDiv(out->builder, value, sr_number(out->graph, machine.word, divisor), "");
}

LLVMValueRef sr_write_biased(sr_writer *out, LLVMValueRef value, bool is_signed, unsigned bits) {
  if (!is_signed) return value;
  LLVMValueRef bias = sr_number(out->graph, LLVMGetIntTypeWidth(LLVMTypeOf(value)), sr_pow2(bits));
  return LLVMBuildAdd(out->builder, value, bias, "");
}

static bool is_ready_node(const sr_writer *out, sr_id id) {
  const sr_node *node = sr_node_at(out->graph, id);
  if (sr_precedes_region(out->region, id) || recall(out, id) || recall(out, raw_key(id)))
    return true;
  if (LLVMIsALoadInst(node->value)) return false;
  for (uint32_t i = 0; i < node->operand_count; i++)
    if (!is_ready_node(out, node->operands[i])) return false;
  return true;
}

bool sr_is_ready(const sr_writer *out, sr_poly p) {
  SR_EACH_SYMBOL(symbol, p) {
    if (sr_is_stretch_symbol(out->graph, symbol)) continue;
    sr_id loop = sr_loop_of_trip_symbol(out->graph, symbol);
    const sr_trips *trips = loop == SR_NONE ? NULL : sr_lifted_trips(&out->guard->lifter, loop);
    if (trips ? !sr_is_ready(out, trips->dividend) || !sr_is_ready(out, trips->divisor)
              : !is_ready_node(out, sr_symbol_node(symbol)))
      return false;
  }
  return true;
}

LLVMValueRef sr_write_address(sr_writer *out, sr_id id) {
  const sr_node *node = sr_node_at(out->graph, id);
  if (recall(out, raw_key(id))) return recall(out, raw_key(id));
  if (node->value && sr_precedes_region(out->region, id)) return node->value;
  LLVMValueRef base = sr_write_address(out, node->operands[0]);
  LLVMValueRef offset = node_value(out, node->operands[1]);
  return LLVMBuildGEP2(out->builder, sr_integer_type(out->graph, 8), base, &offset, 1, "");
}
