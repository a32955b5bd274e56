/* The claim, on values of i32:              The bit that is set if it is false:
 *
 *   %next in [1 : umax]                       %offset = sub i32 %next, 1
 *                                             %violated = icmp ugt i32 %offset, -2
 *   %i < %next                                %violated = icmp ule i32 %next, %i
 *
 *   %next <= %i + 1                           %sum = add i64 1, %i.wide
 *                                             %gap = sub i64 %sum, %next.wide
 *                                             %violated = icmp slt i64 %gap, 0
 *
 * A claim speaks of numbers, so a polynomial is computed in a type so wide that it cannot wrap. The
 * code has no flags and no effects: it only adds values to the function. */
#include "transform/audit/violation.h"

#include "bridge/bridge.h"
#include "transform/edit/builder.h"
#include "transform/edit/indices.h"

/* Bits of the counter that a loop is given. No run is long enough to wrap it. */
enum { COUNTER_WIDTH = 64 };

static LLVMValueRef new_counter(const sr_shadows *shadows, sr_id loop) {
  const sr_graph *graph = shadows->graph;
  LLVMBasicBlockRef header = graph->blocks[graph->loops.at[loop].header].ref;
  LLVMBuilderRef builder =
      LLVMCreateBuilderInContext(LLVMGetTypeContext(LLVMTypeOf(graph->function)));
  LLVMPositionBuilder(builder, header, LLVMGetFirstInstruction(header));
  LLVMValueRef counter =
      LLVMBuildPhi(builder, sr_integer_type(shadows->graph, COUNTER_WIDTH), "trips");
  LLVMPositionBuilderBefore(builder, sr_block_start(header));
  LLVMValueRef next =
      LLVMBuildAdd(builder, counter, sr_number(shadows->graph, COUNTER_WIDTH, 1), "");
  LLVMDisposeBuilder(builder);
  for (LLVMUseRef use = LLVMGetFirstUse(LLVMBasicBlockAsValue(header)); use;
       use = LLVMGetNextUse(use)) {
    if (!LLVMIsAInstruction(LLVMGetUser(use))) continue;
    LLVMBasicBlockRef from = LLVMGetInstructionParent(LLVMGetUser(use));
    bool goes_back = sr_loop_contains(&graph->loops, loop, sr_block_of(graph, from));
    LLVMValueRef incoming = goes_back ? next : sr_number(shadows->graph, COUNTER_WIDTH, 0);
    LLVMAddIncoming(counter, &incoming, &from, 1);
  }
  return counter;
}

LLVMValueRef sr_symbol_value(sr_shadows *shadows, sr_id symbol) {
  sr_id loop = sr_counted_loop(shadows->graph, symbol);
  if (loop == SR_NONE) return sr_shadow_value(shadows, sr_symbol_node(symbol));
  if (!shadows->counters[loop]) shadows->counters[loop] = new_counter(shadows, loop);
  return shadows->counters[loop];
}

static unsigned exact_width(const sr_graph *graph, sr_poly p) {
  unsigned most = sr_bit_length(sr_abs(p.constant));
  for (uint32_t i = 0; i < p.count; i++) {
    unsigned bits = sr_bit_length(sr_abs(p.terms[i].coefficient) - 1);
    SR_EACH_SYMBOL(symbol, ((sr_poly){.terms = &p.terms[i], .count = 1})) {
      bool counts = sr_counted_loop(graph, symbol) != SR_NONE;
      bits += counts ? COUNTER_WIDTH : sr_node_at(graph, sr_symbol_node(symbol))->width;
    }
    if (bits > most) most = bits;
  }
  unsigned with_carries_and_sign = most + sr_bit_length(p.count) + 1;
  return (with_carries_and_sign + 63) / 64 * 64; /* whole words */
}

/* Whether p is a - b or a - b - 1, for two values of one type in one reading. */
static bool is_ordering(const sr_graph *graph, sr_poly p) {
  if (p.count != 2 || !sr_poly_is_linear(p) || p.constant > 0 || p.constant < -1 ||
      sr_abs(p.terms[0].coefficient) != 1 || p.terms[0].coefficient != -p.terms[1].coefficient)
    return false;
  sr_id a = p.terms[0].monomial.factors[0], b = p.terms[1].monomial.factors[0];
  return sr_counted_loop(graph, b) == SR_NONE && sr_symbol_reading(a) == sr_symbol_reading(b) &&
         sr_node_at(graph, sr_symbol_node(a))->width == sr_node_at(graph, sr_symbol_node(b))->width;
}

static LLVMValueRef breaks_ordering(sr_shadows *shadows, sr_poly p) {
  static const LLVMIntPredicate less[] = {[SR_UNSIGNED] = LLVMIntULT, [SR_SIGNED] = LLVMIntSLT};
  static const LLVMIntPredicate at_most[] = {[SR_UNSIGNED] = LLVMIntULE, [SR_SIGNED] = LLVMIntSLE};
  unsigned greater = p.terms[0].coefficient > 0 ? 0 : 1;
  sr_id symbol = p.terms[greater].monomial.factors[0];
  LLVMValueRef a = sr_symbol_value(shadows, symbol);
  LLVMValueRef b = sr_symbol_value(shadows, p.terms[sr_other_index(greater)].monomial.factors[0]);
  bool is_strict = p.constant != 0;
  sr_reading reading = sr_symbol_reading(symbol);
  return LLVMBuildICmp(shadows->builder, is_strict ? at_most[reading] : less[reading], a, b, "");
}

/* Computed in a width in which it cannot wrap. */
static LLVMValueRef is_negative(sr_shadows *shadows, sr_poly p) {
  if (is_ordering(shadows->graph, p)) return breaks_ordering(shadows, p);
  unsigned width = exact_width(shadows->graph, p);
  LLVMValueRef sum = sr_number(shadows->graph, width, p.constant);
  for (uint32_t i = 0; i < p.count; i++) {
    sr_int size = sr_abs(p.terms[i].coefficient);
    LLVMValueRef product = size == 1 ? NULL : sr_number(shadows->graph, width, size);
    SR_EACH_SYMBOL(symbol, ((sr_poly){.terms = &p.terms[i], .count = 1})) {
      bool counts = sr_counted_loop(shadows->graph, symbol) != SR_NONE;
      LLVMValueRef factor =
          sr_build_resize(shadows->builder, sr_symbol_value(shadows, symbol), width,
                          counts ? SR_UNSIGNED : sr_symbol_reading(symbol));
      product = product ? sr_build_arithmetic(shadows->builder, SR_MUL, product, factor) : factor;
    }
    sum = sr_build_arithmetic(shadows->builder, p.terms[i].coefficient < 0 ? SR_SUB : SR_ADD, sum,
                              product);
  }
  return sr_build_test(shadows->builder, LLVMIntSLT, sum, 0);
}

/* The bits of a float, as an integer that is ordered as the floats are, with -0 below +0. */
static LLVMValueRef ordinal(const sr_shadows *shadows, LLVMValueRef real, unsigned width) {
  LLVMBuilderRef builder = shadows->builder;
  LLVMTypeRef type = sr_integer_type(shadows->graph, width);
  LLVMValueRef bits = LLVMBuildBitCast(builder, real, type, "");
  LLVMValueRef sign = LLVMBuildAShr(builder, bits, LLVMConstInt(type, width - 1, false), "");
  return LLVMBuildXor(builder, bits, LLVMBuildLShr(builder, sign, LLVMConstInt(type, 1, false), ""),
                      "");
}

static LLVMValueRef real_outside(const sr_shadows *shadows, sr_id node, const sr_real *set) {
  LLVMBuilderRef builder = shadows->builder;
  LLVMValueRef value = sr_shadow_value(shadows, node);
  LLVMValueRef own = ordinal(shadows, value, set->width);
  LLVMValueRef lo = ordinal(shadows, LLVMConstReal(LLVMTypeOf(value), set->lo), set->width);
  LLVMValueRef hi = ordinal(shadows, LLVMConstReal(LLVMTypeOf(value), set->hi), set->width);
  LLVMValueRef below = LLVMBuildICmp(builder, LLVMIntSLT, own, lo, "");
  LLVMValueRef outside =
      sr_build_either(builder, below, LLVMBuildICmp(builder, LLVMIntSGT, own, hi, ""));
  if (!set->nan) return outside;
  return sr_build_both(builder, outside, LLVMBuildFCmp(builder, LLVMRealORD, value, value, ""));
}

static LLVMValueRef takes_edge(const sr_shadows *shadows, LLVMValueRef terminator,
                               unsigned successor) {
  LLVMValueRef subject = LLVMGetOperand(terminator, 0);
  if (successor != SR_DEFAULT_SUCCESSOR)
    return LLVMBuildICmp(shadows->builder, LLVMIntEQ, subject,
                         sr_llvm_case_value(terminator, successor), "");
  LLVMValueRef taken = sr_bit(shadows->graph, true);
  for (unsigned i = 1, end = LLVMGetNumSuccessors(terminator); i < end; i++) {
    LLVMValueRef value = sr_llvm_case_value(terminator, i);
    taken = sr_build_both(shadows->builder, taken,
                          LLVMBuildICmp(shadows->builder, LLVMIntNE, subject, value, ""));
  }
  return taken;
}

LLVMValueRef sr_build_violation(sr_shadows *shadows, const sr_assertion *claim) {
  if (claim->kind == SR_ASSERT_EDGE) return takes_edge(shadows, claim->before, claim->successor);
  if (claim->kind == SR_ASSERT_FLAGS) return sr_shadow_breaks(shadows, claim->node, claim->flags);
  if (claim->kind == SR_ASSERT_RANGE)
    return sr_node_at(shadows->graph, claim->node)->is_float
               ? real_outside(shadows, claim->node, &claim->range.real)
               : sr_shadow_outside(shadows, claim->node, &claim->range.integer);
  LLVMValueRef all = sr_bit(shadows->graph, true);
  for (uint32_t i = 0; i < claim->polys.count; i++)
    all = sr_build_both(shadows->builder, all, is_negative(shadows, claim->polys.at[i]));
  return all;
}
