#include "report/phrases.h"

#include "domain/real.h"
#include <llvm-c/DebugInfo.h>

const char *sr_bracketed(sr_names *names, sr_phrase inner, sr_precedence needed) {
  return inner.binds >= needed ? inner.text : SR_JOIN(names->arena, "(", inner.text, ")");
}

/* Operations. */

typedef struct {
  const char *word;
  sr_precedence binds; /* SR_ATOM for a function */
  sr_reading reading;
} notation;

static notation notation_of(sr_op op) {
  static const notation all[SR_OP_COUNT] = {
      [SR_ABS] = {"abs", SR_ATOM, SR_SIGNED},
      [SR_CTLZ] = {"clz", SR_ATOM, SR_UNSIGNED},
      [SR_CTTZ] = {"ctz", SR_ATOM, SR_UNSIGNED},
      [SR_CTPOP] = {"popcount", SR_ATOM, SR_UNSIGNED},
      [SR_ADD] = {" + ", SR_SUM, SR_SIGNED},
      [SR_SUB] = {" - ", SR_SUM, SR_SIGNED},
      [SR_MUL] = {"*", SR_PRODUCT, SR_SIGNED},
      [SR_UDIV] = {" / ", SR_SUM, SR_UNSIGNED},
      [SR_SDIV] = {" / ", SR_SUM, SR_SIGNED},
      [SR_UREM] = {" % ", SR_SUM, SR_UNSIGNED},
      [SR_SREM] = {" % ", SR_SUM, SR_SIGNED},
      [SR_SHL] = {" << ", SR_LOOSE, SR_SIGNED},
      [SR_LSHR] = {" >> ", SR_LOOSE, SR_UNSIGNED},
      [SR_ASHR] = {" >> ", SR_LOOSE, SR_SIGNED},
      [SR_AND] = {" & ", SR_LOOSE, SR_SIGNED},
      [SR_OR] = {" | ", SR_LOOSE, SR_SIGNED},
      [SR_XOR] = {" ^ ", SR_LOOSE, SR_SIGNED},
      [SR_UMIN] = {"min", SR_ATOM, SR_UNSIGNED},
      [SR_UMAX] = {"max", SR_ATOM, SR_UNSIGNED},
      [SR_SMIN] = {"min", SR_ATOM, SR_SIGNED},
      [SR_SMAX] = {"max", SR_ATOM, SR_SIGNED},
      [SR_UADD_SAT] = {"saturating_add", SR_ATOM, SR_UNSIGNED},
      [SR_USUB_SAT] = {"saturating_sub", SR_ATOM, SR_UNSIGNED},
      [SR_SADD_SAT] = {"saturating_add", SR_ATOM, SR_SIGNED},
      [SR_SSUB_SAT] = {"saturating_sub", SR_ATOM, SR_SIGNED},
      [SR_FABS] = {"fabs", SR_ATOM, SR_SIGNED},
      [SR_FSQRT] = {"sqrt", SR_ATOM, SR_SIGNED},
      [SR_FFLOOR] = {"floor", SR_ATOM, SR_SIGNED},
      [SR_FCEIL] = {"ceil", SR_ATOM, SR_SIGNED},
      [SR_FADD] = {" + ", SR_SUM, SR_SIGNED},
      [SR_FSUB] = {" - ", SR_SUM, SR_SIGNED},
      [SR_FMUL] = {"*", SR_PRODUCT, SR_SIGNED},
      [SR_FDIV] = {" / ", SR_SUM, SR_SIGNED},
      [SR_FPTOSI] = {"int", SR_ATOM, SR_SIGNED},
      [SR_FPTOUI] = {"int", SR_ATOM, SR_SIGNED},
      [SR_FPTOSI_SAT] = {"int", SR_ATOM, SR_SIGNED},
      [SR_FPTOUI_SAT] = {"int", SR_ATOM, SR_SIGNED},
      [SR_SITOFP] = {"float", SR_ATOM, SR_SIGNED},
      [SR_UITOFP] = {"float", SR_ATOM, SR_UNSIGNED},
      [SR_FCONVERT] = {"float", SR_ATOM, SR_SIGNED},
  };
  return all[op];
}

sr_phrase sr_operation_phrase(sr_names *names, sr_op op, const sr_node *node, sr_reading reading) {
  notation form = notation_of(op);
  if (!form.word) return (sr_phrase){0};
  if (!sr_is_add_sub_mul(op)) reading = form.reading;
  sr_phrase a = sr_node_phrase(names, node->operands[0], reading);
  if (node->operand_count == 1)
    return (sr_phrase){SR_JOIN(names->arena, form.word, "(", a.text, ")"), SR_ATOM};
  sr_phrase b = sr_node_phrase(names, node->operands[1], reading);
  if (form.binds == SR_ATOM)
    return (sr_phrase){SR_JOIN(names->arena, form.word, "(", a.text, ", ", b.text, ")"), SR_ATOM};
  /* An exact shift is how a difference of pointers becomes a length. */
  if (node->flags & SR_EXACT && form.binds == SR_LOOSE && sr_has_fixed_amount(names->graph, node)) {
    form = notation_of(SR_SDIV);
    b.text = sr_int_text(names->arena,
                         sr_pow2((unsigned)sr_operand(names->graph, node, 1)->constant.integer));
  }
  if (op == SR_ADD && b.binds == SR_ATOM && *b.text == '-') {
    form = notation_of(SR_SUB);
    b.text++;
  }
  bool is_sum = op == SR_ADD || op == SR_SUB;
  return (sr_phrase){SR_JOIN(names->arena, sr_bracketed(names, a, is_sum ? SR_SUM : SR_PRODUCT),
                             form.word, sr_bracketed(names, b, is_sum ? SR_PRODUCT : SR_ATOM)),
                     form.binds};
}

/* Polynomials. */

static sr_phrase symbol_phrase(sr_names *names, sr_id symbol) {
  const sr_graph *graph = names->graph;
  sr_id loop = sr_counted_loop(graph, symbol);
  if (loop == SR_NONE)
    return sr_node_phrase(names, sr_symbol_node(symbol), sr_symbol_reading(symbol));
  LLVMBasicBlockRef header = graph->blocks[graph->loops.at[loop].header].ref;
  unsigned line = LLVMGetDebugLocLine(LLVMGetBasicBlockTerminator(header));
  const char *where =
      line ? sr_int_text(names->arena, line) : sr_ir_name(names, LLVMBasicBlockAsValue(header));
  return (sr_phrase){SR_JOIN(names->arena, "iteration@", where), SR_ATOM};
}

/* A term without its sign. */
static sr_phrase term_phrase(sr_names *names, const sr_term *term) {
  unsigned degree = sr_monomial_degree(&term->monomial);
  sr_int size = sr_abs(term->coefficient);
  if (size == 1 && degree == 1) return symbol_phrase(names, term->monomial.factors[0]);
  const char *text = size == 1 ? "" : sr_int_text(names->arena, size);
  for (unsigned i = 0; i < degree; i++)
    text =
        SR_JOIN(names->arena, text, *text ? "*" : "",
                sr_bracketed(names, symbol_phrase(names, term->monomial.factors[i]), SR_PRODUCT));
  return (sr_phrase){text, SR_PRODUCT};
}

sr_phrase sr_poly_phrase(sr_names *names, sr_poly p) {
  sr_arena *arena = names->arena;
  if (!sr_poly_is_known(p)) return (sr_phrase){"?", SR_ATOM};
  if (!p.count) return (sr_phrase){sr_int_text(arena, p.constant), SR_ATOM};
  if (p.count == 1 && !p.constant && p.terms[0].coefficient > 0) return term_phrase(names, p.terms);
  const char *text = "";
  for (unsigned minus = 0; minus < 2; minus++) {
    for (uint32_t i = 0; i < p.count; i++) {
      if ((p.terms[i].coefficient < 0) != minus) continue;
      const char *sign = minus ? "-" : "";
      if (*text) sign = minus ? " - " : " + ";
      text = SR_JOIN(
          arena, text, sign,
          sr_bracketed(names, term_phrase(names, &p.terms[i]), minus ? SR_PRODUCT : SR_SUM));
    }
    if (*text || p.constant <= 0) continue;
    text = sr_int_text(arena, p.constant);
    p.constant = 0;
  }
  if (p.constant)
    text = SR_JOIN(arena, text, p.constant < 0 ? " - " : " + ",
                   sr_int_text(arena, sr_abs(p.constant)));
  return (sr_phrase){text, SR_SUM};
}

const char *sr_poly_text(sr_names *names, sr_poly p) { return sr_poly_phrase(names, p).text; }

static const char *relation_text(sr_names *names, sr_poly left, const char *sign, sr_poly right) {
  const char *first = sr_bracketed(names, sr_poly_phrase(names, left), SR_SUM);
  return SR_JOIN(names->arena, first, sign,
                 sr_bracketed(names, sr_poly_phrase(names, right), SR_SUM));
}

/* The terms of one sign, made positive. */
static sr_poly side_of(sr_arena *arena, sr_poly p, int sign) {
  sr_term *terms = SR_NEW(arena, sr_term, p.count);
  sr_poly side = {.terms = terms};
  for (uint32_t i = 0; i < p.count; i++)
    if (sign * p.terms[i].coefficient > 0)
      terms[side.count++] = (sr_term){sr_abs(p.terms[i].coefficient), p.terms[i].monomial};
  return side;
}

typedef struct {
  sr_names *names;
  SR_VECTOR(sr_mention) seen; /* by symbol */
} spellings;

/* Casts and readings are not shown, so symbols that are written alike must cancel. */
static sr_poly first_alike(void *context, sr_id symbol) {
  spellings *all = context;
  const char *text = symbol_phrase(all->names, symbol).text;
  uint32_t i = 0;
  while (i < all->seen.count && strcmp(all->seen.at[i].text, text) != 0) i++;
  if (i == all->seen.count) SR_PUSH(all->names->arena, all->seen, (sr_mention){symbol, text, text});
  return sr_poly_symbol(all->names->arena, all->seen.at[i].node);
}

const char *sr_inequality_text(sr_names *names, sr_poly p) {
  if (!sr_poly_is_known(p)) return "?";
  if (names->in_sentence && !names->prefers_ir) {
    sr_names_mark mark = sr_mark_names(names);
    sr_poly merged = sr_poly_map(names->arena, p, first_alike, &(spellings){.names = names});
    sr_rewind_names(names, mark);
    if (merged.count) p = merged;
  }
  sr_poly less = side_of(names->arena, p, -1);
  sr_poly more = side_of(names->arena, p, 1);
  if (!less.count && p.constant == -1) return relation_text(names, more, " > ", less);
  if (!less.count) return relation_text(names, more, " >= ", sr_poly_constant(-p.constant));
  /* Bounds are mostly round numbers: `i < 256`, but `i <= 0` and `i <= 100`. */
  if (!more.count && p.constant % 2)
    return relation_text(names, less, " < ", sr_poly_constant(sr_add(p.constant, 1)));
  if (p.constant >= 0 || !more.count)
    return relation_text(names, less, " <= ", sr_poly_offset(more, p.constant));
  return relation_text(names, sr_poly_offset(less, -p.constant - 1), " < ", more);
}

/* Conditions. */

/* An ordering has its lesser side on the left, unless it is `mirrored`. */
static const char *comparison_sign(sr_op op, bool truth, bool mirrored) {
  if (op == SR_EQ) return truth ? " == " : " != ";
  if (op == SR_NE) return truth ? " != " : " == ";
  if (sr_is_strict(op, truth)) return mirrored ? " > " : " < ";
  return mirrored ? " >= " : " <= ";
}

/* Each side stays as it was written, since moving a term across would hide that it can wrap. */
static const char *comparison_text(sr_names *names, const sr_node *node, bool truth) {
  const char *idiom = sr_idiom_text(names, node, truth);
  if (idiom) return idiom;
  sr_reading reading = sr_operand_reading(node->op);
  unsigned first = sr_is_ordering(node->op) ? sr_lesser_index(truth) : 0;
  bool mirrored = sr_operand(names->graph, node, first)->op == SR_CONSTANT;
  if (mirrored) first = !first;
  const char *sign = comparison_sign(node->op, truth, mirrored);
  const char *left =
      sr_bracketed(names, sr_node_phrase(names, node->operands[first], reading), SR_SUM);
  const char *right =
      sr_bracketed(names, sr_node_phrase(names, node->operands[!first], reading), SR_SUM);
  if (!strcmp(sign, " > ") && !strcmp(right, "-1")) return SR_JOIN(names->arena, left, " >= 0");
  return SR_JOIN(names->arena, left, sign, right);
}

/* A predicate is a set of outcomes: equal, greater, less and unordered, from the lowest bit. */
static const char *float_comparison_text(sr_names *names, const sr_node *node, bool truth) {
  static const char *const signs[] = {"", " == ", " > ", " >= ", " < ", " <= ", " != ", ""};
  unsigned outcomes = sr_fcmp_outcomes(node->predicate, truth);
  bool with_nan = outcomes & LLVMRealUNO;
  if (with_nan) outcomes ^= LLVMRealPredicateTrue;
  const char *left =
      sr_bracketed(names, sr_node_phrase(names, node->operands[0], SR_SIGNED), SR_SUM);
  const char *right =
      sr_bracketed(names, sr_node_phrase(names, node->operands[1], SR_SIGNED), SR_SUM);
  if (outcomes == LLVMRealORD)
    return SR_JOIN(names->arena, with_nan ? "" : "!", "isunordered(", left, ", ", right, ")");
  if (!outcomes) return with_nan ? "true" : "false";
  return SR_JOIN(names->arena, with_nan ? "!(" : "", left, signs[outcomes], right,
                 with_nan ? ")" : "");
}

static const char *overflow_text(sr_names *names, const sr_node *node, bool truth) {
  sr_reading reading = sr_overflow_reading(node->op);
  sr_phrase result = sr_operation_phrase(names, sr_overflow_arithmetic(node->op), node, reading);
  return SR_JOIN(names->arena, result.text, truth ? " overflows " : " fits in ",
                 reading == SR_SIGNED ? "i" : "u",
                 sr_int_text(names->arena, sr_operand(names->graph, node, 0)->width));
}

/* Here SR_SUM stands for `||`, SR_PRODUCT for `&&` and SR_ATOM for a single test. */
static sr_phrase test_phrase(sr_names *names, sr_id id, bool truth, unsigned depth) {
  id = sr_without_casts(names->graph, id);
  const sr_node *node = sr_node_at(names->graph, id);
  if (sr_is_comparison(node->op)) return (sr_phrase){comparison_text(names, node, truth), SR_ATOM};
  if (sr_is_overflow_test(node->op)) return (sr_phrase){overflow_text(names, node, truth), SR_ATOM};
  if (node->op == SR_FCMP) return (sr_phrase){float_comparison_text(names, node, truth), SR_ATOM};
  if (node->op == SR_CONSTANT)
    return (sr_phrase){!node->constant.integer == truth ? "false" : "true", SR_ATOM};
  sr_id parts[2];
  sr_op logic = sr_logic_of(names->graph, id, parts);
  if (logic == SR_OPAQUE || !depth) {
    const char *name = logic == SR_OPAQUE
                           ? sr_bracketed(names, sr_node_phrase(names, id, SR_UNSIGNED), SR_ATOM)
                           : sr_plain_name(names, id);
    if (sr_starts_with(name, "discriminant("))
      return (sr_phrase){SR_JOIN(names->arena, name, truth ? " != 0" : " == 0"), SR_ATOM};
    return (sr_phrase){SR_JOIN(names->arena, truth ? "" : "!", name), SR_ATOM};
  }
  if (logic == SR_XOR) return test_phrase(names, parts[0], !truth, depth - 1);
  sr_precedence binds = (logic == SR_AND) == truth ? SR_PRODUCT : SR_SUM;
  const char *first = sr_bracketed(names, test_phrase(names, parts[0], truth, depth - 1), binds);
  const char *second = sr_bracketed(names, test_phrase(names, parts[1], truth, depth - 1), binds);
  return (sr_phrase){SR_JOIN(names->arena, first, binds == SR_SUM ? " || " : " && ", second),
                     binds};
}

sr_phrase sr_condition_phrase(sr_names *names, sr_id id, bool truth) {
  return (sr_phrase){
      test_phrase(names, id, truth,
                  names->depth < SR_MAX_NAME_DEPTH ? SR_MAX_NAME_DEPTH - names->depth : 0)
          .text,
      SR_LOOSE};
}

const char *sr_condition_text(sr_names *names, sr_id node, bool truth) {
  return sr_condition_phrase(names, node, truth).text;
}
