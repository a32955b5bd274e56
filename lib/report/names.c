#include "report/names.h"

#include "analysis/prover/expand.h"
#include "report/variables.h"

#include <llvm-c/DebugInfo.h>
#include <stdio.h>

/* How tightly a text binds. It needs brackets where a tighter one is expected. */
typedef enum { LOOSE, SUM, PRODUCT, ATOM } binding;

typedef struct {
  const char *text;
  binding binds;
} phrase;

typedef struct {
  sr_id node;
  const char *plain, *text;
} mention;

struct sr_names {
  const sr_graph *graph;
  sr_arena *arena;
  sr_map slots; /* LLVM's numbers for the values without a name */
  SR_VECTOR(sr_variable) variables;
  sr_map variable_ids; /* by node */
  SR_VECTOR(mention) sentence;
  bool in_sentence, prefers_ir;
  unsigned depth;
};

static phrase node_phrase(sr_names *names, sr_id id, sr_reading reading);
static phrase poly_phrase(sr_names *names, sr_poly p);
static phrase condition_phrase(sr_names *names, sr_id id, bool truth);

sr_names *sr_names_new(const sr_graph *graph) {
  sr_names *names = SR_NEW(graph->arena, sr_names, 1);
  *names = (sr_names){.graph = graph, .arena = graph->arena};
  return names;
}

void sr_names_prefer_ir(sr_names *names) { names->prefers_ir = true; }

void sr_names_start_sentence(sr_names *names) {
  names->in_sentence = true;
  names->sentence.count = 0;
}

static const char *bracketed(sr_names *names, phrase inner, binding needed) {
  return inner.binds >= needed ? inner.text : SR_JOIN(names->arena, "(", inner.text, ")");
}

static void number_value(sr_names *names, LLVMValueRef value) {
  size_t length;
  LLVMGetValueName2(value, &length);
  if (!length && LLVMGetTypeKind(LLVMTypeOf(value)) != LLVMVoidTypeKind)
    sr_map_put(names->arena, &names->slots, sr_pointer_key(value), names->slots.count);
}

static void number_values(sr_names *names) {
  LLVMValueRef function = names->graph->function;
  for (LLVMValueRef at = LLVMGetFirstParam(function); at; at = LLVMGetNextParam(at))
    number_value(names, at);
  for (LLVMBasicBlockRef block = LLVMGetFirstBasicBlock(function); block;
       block = LLVMGetNextBasicBlock(block)) {
    number_value(names, LLVMBasicBlockAsValue(block));
    for (LLVMValueRef at = LLVMGetFirstInstruction(block); at; at = LLVMGetNextInstruction(at))
      number_value(names, at);
  }
}

static const char *own_name(sr_names *names, LLVMValueRef value) {
  size_t length;
  const char *name = LLVMGetValueName2(value, &length);
  return sr_copy_bytes(names->arena, name, length);
}

const char *sr_ir_name(sr_names *names, LLVMValueRef value) {
  const char *name = own_name(names, value);
  if (*name) return SR_JOIN(names->arena, LLVMIsAGlobalValue(value) ? "@" : "%", name);
  if (LLVMIsAConstant(value)) return LLVMIsUndef(value) ? "undef" : "constant";
  if (!names->slots.count) number_values(names);
  return SR_JOIN(names->arena, "%",
                 sr_int_text(names->arena, sr_map_get(&names->slots, sr_pointer_key(value))));
}

/* The result of an overflow intrinsic is bound to a variable where it is extracted. */
static LLVMValueRef holder_of(const sr_graph *graph, sr_id id) {
  const sr_node *node = sr_node_at(graph, id);
  if (!node->in_pair) return node->value;
  for (LLVMUseRef use = LLVMGetFirstUse(node->value); use; use = LLVMGetNextUse(use))
    if (LLVMIsAExtractValueInst(LLVMGetUser(use)) && sr_node_of(graph, LLVMGetUser(use)) == id)
      return LLVMGetUser(use);
  return NULL;
}

static sr_variable variable_of(sr_names *names, sr_id node) {
  sr_id index = sr_map_get(&names->variable_ids, node);
  if (index != SR_NONE) return names->variables.at[index];
  sr_variable variable = sr_variable_holding(names->arena, holder_of(names->graph, node));
  sr_map_put(names->arena, &names->variable_ids, node, names->variables.count);
  SR_PUSH(names->arena, names->variables, variable);
  return variable;
}

const char *sr_variable_name(sr_names *names, sr_id node) {
  sr_variable variable = variable_of(names, node);
  return variable.is_address ? NULL : variable.name;
}

static bool is_computed_from(sr_names *names, sr_id id, const char *name, unsigned depth) {
  const sr_node *node = sr_node_at(names->graph, id);
  for (uint32_t i = 0; node->op != SR_PHI && depth && i < node->operand_count; i++) {
    const char *other = sr_variable_name(names, node->operands[i]);
    if (other && !strcmp(other, name)) return true;
    if (is_computed_from(names, node->operands[i], name, depth - 1)) return true;
  }
  return false;
}

static bool is_cast(sr_op op) { return op >= SR_COPY && op <= SR_TRUNC; }

/* `i + 1` is clearer than the next `i`, and than the parameter of a function it is passed to. */
static bool goes_by_variable(sr_names *names, sr_id id) {
  const sr_node *node = sr_node_at(names->graph, id);
  const char *name = sr_variable_name(names, id);
  if (!name) return false;
  if (node->op == SR_PHI || !LLVMIsAInstruction(node->value)) return true;
  if (is_cast(node->op) && sr_variable_name(names, node->operands[0])) return false;
  return variable_of(names, id).inline_depth <=
             sr_inline_depth(LLVMInstructionGetDebugLoc(node->value)) &&
         !is_computed_from(names, id, name, SR_MAX_NAME_DEPTH);
}

static bool stop_at_variable(void *context, sr_id node, sr_reading reading, sr_poly *result) {
  sr_names *names = context;
  if (!goes_by_variable(names, node)) return false;
  *result = sr_poly_symbol(names->arena, sr_symbol(node, reading));
  return true;
}

sr_poly sr_named_poly(sr_names *names, sr_id node, sr_reading reading) {
  sr_expander expander = {names->graph, names->arena, stop_at_variable, names, 0, 0};
  return sr_expand(&expander, node, reading);
}

/* Splits an address into the one pointer in it and an offset. Returns SR_NONE if it cannot. */
static sr_id split_address(sr_names *names, LLVMValueRef load, sr_poly *offset) {
  sr_id address = sr_node_of(names->graph, LLVMGetOperand(load, 0));
  if (address == SR_NONE) return SR_NONE;
  sr_poly sum = sr_named_poly(names, address, SR_SIGNED);
  SR_EACH_SYMBOL(symbol, sum) {
    if (!sr_node_at(names->graph, sr_symbol_node(symbol))->is_pointer) continue;
    *offset = sr_poly_sub(names->arena, sum, sr_poly_symbol(names->arena, symbol));
    if (!sr_poly_mentions(*offset, symbol)) return sr_symbol_node(symbol);
  }
  return SR_NONE;
}

/* The variable that a node is, or the member of one that it was loaded from. */
static sr_variable place_of(sr_names *names, sr_id id, unsigned depth) {
  const sr_node *node = sr_node_at(names->graph, id);
  sr_variable own = variable_of(names, id);
  sr_poly offset;
  if (node->op != SR_LOAD || !depth || goes_by_variable(names, id)) return own;
  sr_id base = split_address(names, node->value, &offset);
  sr_int stride = base == SR_NONE ? 0 : sr_poly_content(offset);
  if (base == SR_NONE || (sr_uint)offset.constant > INT32_MAX || stride > INT32_MAX) return own;
  sr_variable pointer = place_of(names, base, depth - 1);
  if (pointer.name && *pointer.name == '*')
    pointer.name = SR_JOIN(names->arena, "(", pointer.name, ")");
  sr_offset place = {8 * offset.constant, 8 * stride, NULL};
  offset.constant = 0;
  if (stride && pointer.name)
    place.index = sr_poly_text(names, sr_poly_divide(names->arena, offset, stride));
  sr_variable member = sr_variable_at(names->arena, pointer, place);
  return member.name ? member : own;
}

/* `p->len`, `a[i]`, `total` for a global, or `load(p + 3)` with the offset in bytes. */
static const char *load_text(sr_names *names, sr_id id) {
  sr_arena *arena = names->arena;
  LLVMValueRef load = sr_node_at(names->graph, id)->value;
  sr_variable place = place_of(names, id, SR_MAX_NAME_DEPTH);
  if (place.name && place.name != variable_of(names, id).name) return place.name;
  LLVMValueRef pointer = LLVMGetOperand(load, 0);
  if (LLVMIsAGlobalVariable(pointer) && *own_name(names, pointer)) return own_name(names, pointer);
  sr_poly offset;
  sr_id base = split_address(names, load, &offset);
  if (base == SR_NONE) return NULL;
  sr_variable array = variable_of(names, base);
  const char *start =
      array.is_address ? array.name : bracketed(names, node_phrase(names, base, SR_UNSIGNED), ATOM);
  sr_int size = (sr_node_at(names->graph, id)->width + 7) / 8;
  if (sr_gcd(sr_poly_content(offset), offset.constant) % size)
    return SR_JOIN(arena, "load(", start, " + ", sr_poly_text(names, offset), ")");
  return SR_JOIN(arena, start, "[", sr_poly_text(names, sr_poly_divide(arena, offset, size)), "]");
}

static const char *call_text(sr_names *names, LLVMValueRef call) {
  const char *callee = own_name(names, LLVMGetCalledValue(call));
  /* A mangled name helps nobody. */
  if (!*callee || *callee == '_' || !LLVMIsAFunction(LLVMGetCalledValue(call))) return NULL;
  return SR_JOIN(names->arena, callee, LLVMGetNumArgOperands(call) ? "(...)" : "()");
}

typedef struct {
  const char *word;
  binding binds; /* ATOM for a function */
  sr_reading reading;
} notation;

static notation notation_of(sr_op op) {
  static const notation all[SR_FPTOUI_SAT + 1] = {
      [SR_ABS] = {"abs", ATOM, SR_SIGNED},
      [SR_CTLZ] = {"clz", ATOM, SR_UNSIGNED},
      [SR_CTTZ] = {"ctz", ATOM, SR_UNSIGNED},
      [SR_CTPOP] = {"popcount", ATOM, SR_UNSIGNED},
      [SR_ADD] = {" + ", SUM, SR_SIGNED},
      [SR_SUB] = {" - ", SUM, SR_SIGNED},
      [SR_MUL] = {"*", PRODUCT, SR_SIGNED},
      [SR_UDIV] = {" / ", SUM, SR_UNSIGNED},
      [SR_SDIV] = {" / ", SUM, SR_SIGNED},
      [SR_UREM] = {" % ", SUM, SR_UNSIGNED},
      [SR_SREM] = {" % ", SUM, SR_SIGNED},
      [SR_SHL] = {" << ", LOOSE, SR_SIGNED},
      [SR_LSHR] = {" >> ", LOOSE, SR_UNSIGNED},
      [SR_ASHR] = {" >> ", LOOSE, SR_SIGNED},
      [SR_AND] = {" & ", LOOSE, SR_SIGNED},
      [SR_OR] = {" | ", LOOSE, SR_SIGNED},
      [SR_XOR] = {" ^ ", LOOSE, SR_SIGNED},
      [SR_UMIN] = {"min", ATOM, SR_UNSIGNED},
      [SR_UMAX] = {"max", ATOM, SR_UNSIGNED},
      [SR_SMIN] = {"min", ATOM, SR_SIGNED},
      [SR_SMAX] = {"max", ATOM, SR_SIGNED},
      [SR_UADD_SAT] = {"saturating_add", ATOM, SR_UNSIGNED},
      [SR_USUB_SAT] = {"saturating_sub", ATOM, SR_UNSIGNED},
      [SR_SADD_SAT] = {"saturating_add", ATOM, SR_SIGNED},
      [SR_SSUB_SAT] = {"saturating_sub", ATOM, SR_SIGNED},
      [SR_FABS] = {"fabs", ATOM, SR_SIGNED},
      [SR_FSQRT] = {"sqrt", ATOM, SR_SIGNED},
      [SR_FFLOOR] = {"floor", ATOM, SR_SIGNED},
      [SR_FCEIL] = {"ceil", ATOM, SR_SIGNED},
      [SR_FADD] = {" + ", SUM, SR_SIGNED},
      [SR_FSUB] = {" - ", SUM, SR_SIGNED},
      [SR_FMUL] = {"*", PRODUCT, SR_SIGNED},
      [SR_FDIV] = {" / ", SUM, SR_SIGNED},
      [SR_FPTOSI] = {"int", ATOM, SR_SIGNED},
      [SR_FPTOUI] = {"int", ATOM, SR_SIGNED},
      [SR_FPTOSI_SAT] = {"int", ATOM, SR_SIGNED},
      [SR_FPTOUI_SAT] = {"int", ATOM, SR_SIGNED},
      [SR_SITOFP] = {"float", ATOM, SR_SIGNED},
      [SR_UITOFP] = {"float", ATOM, SR_UNSIGNED},
      [SR_FCONVERT] = {"float", ATOM, SR_SIGNED},
  };
  return all[op];
}

static phrase operation_phrase(sr_names *names, sr_op op, const sr_node *node, sr_reading reading) {
  notation form = notation_of(op);
  if (!form.word) return (phrase){0};
  if (op < SR_ADD || op > SR_MUL) reading = form.reading;
  phrase a = node_phrase(names, node->operands[0], reading);
  if (node->operand_count == 1)
    return (phrase){SR_JOIN(names->arena, form.word, "(", a.text, ")"), ATOM};
  phrase b = node_phrase(names, node->operands[1], reading);
  if (form.binds == ATOM)
    return (phrase){SR_JOIN(names->arena, form.word, "(", a.text, ", ", b.text, ")"), ATOM};
  /* An exact shift is how a difference of pointers becomes a length. */
  if (node->flags & SR_EXACT && form.binds == LOOSE && sr_has_fixed_amount(names->graph, node)) {
    form = notation_of(SR_SDIV);
    b.text = sr_int_text(names->arena,
                         sr_pow2((unsigned)sr_operand(names->graph, node, 1)->constant.integer));
  }
  if (op == SR_ADD && b.binds == ATOM && *b.text == '-') {
    form = notation_of(SR_SUB);
    b.text++;
  }
  bool is_sum = op == SR_ADD || op == SR_SUB;
  return (phrase){SR_JOIN(names->arena, bracketed(names, a, is_sum ? SUM : PRODUCT), form.word,
                          bracketed(names, b, is_sum ? PRODUCT : ATOM)),
                  form.binds};
}

/* How a node is computed. The text is null if there is no notation for that. */
static phrase definition_phrase(sr_names *names, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(names->graph, id);
  sr_id parts[2];
  if (sr_is_comparison(node->op) || sr_is_overflow_test(node->op) || node->op == SR_FCMP ||
      sr_logic_of(names->graph, id, parts) != SR_OPAQUE)
    return condition_phrase(names, id, true);
  if (node->op == SR_LOAD) return (phrase){load_text(names, id), ATOM};
  /* A phi that no variable holds is mostly a field that LLVM keeps in a register. */
  for (uint32_t i = 0; node->op == SR_PHI && i < node->operand_count && i < SR_MAX_PHI_CASES; i++)
    if (sr_operand(names->graph, node, i)->op == SR_LOAD &&
        !sr_variable_name(names, node->operands[i]))
      return (phrase){load_text(names, node->operands[i]), ATOM};
  if (node->op == SR_CALL) return (phrase){call_text(names, node->value), ATOM};
  if (node->op == SR_SELECT) {
    const char *test = condition_phrase(names, node->operands[0], true).text;
    const char *first = bracketed(names, node_phrase(names, node->operands[1], reading), SUM);
    const char *second = bracketed(names, node_phrase(names, node->operands[2], reading), SUM);
    return (phrase){SR_JOIN(names->arena, test, " ? ", first, " : ", second), LOOSE};
  }
  if (node->value && LLVMIsAFreezeInst(node->value)) {
    sr_id frozen = sr_node_of(names->graph, LLVMGetOperand(node->value, 0));
    if (frozen != SR_NONE) return node_phrase(names, frozen, reading);
  }
  sr_poly sum = sr_named_poly(names, id, reading);
  if (!sr_poly_mentions(sum, sr_symbol(id, reading))) return poly_phrase(names, sum);
  return operation_phrase(names, node->op, node, reading);
}

static const char *constant_text(sr_names *names, const sr_node *node, sr_reading reading) {
  if (!node->is_float)
    return sr_int_text(names->arena, sr_wrap(node->constant.integer, node->width,
                                             node->width > 1 ? reading : SR_UNSIGNED));
  char digits[32];
  (void)snprintf(digits, sizeof digits, "%.*g", node->width == 32 ? 9 : 17, node->constant.real);
  return SR_JOIN(names->arena, digits);
}

/* LLVM makes phis with no debug record, as at a loop's exit. They merge a variable all the same. */
static const char *merged_variable(sr_names *names, sr_id id, unsigned depth) {
  const sr_node *phi = sr_node_at(names->graph, id);
  for (uint32_t i = 0; depth && phi->op == SR_PHI && i < phi->operand_count && i < SR_MAX_PHI_CASES;
       i++) {
    const sr_node *input = sr_operand(names->graph, phi, i);
    /* What a loop starts from is mostly some other variable. */
    sr_id loop = sr_loop_headed_by(&names->graph->loops, phi->block);
    if (loop != SR_NONE && !sr_loop_contains(&names->graph->loops, loop, input->block)) continue;
    const char *name = input->op == SR_ARGUMENT ? NULL : sr_variable_name(names, phi->operands[i]);
    if (!name) name = merged_variable(names, phi->operands[i], depth - 1);
    if (name) return name;
  }
  return NULL;
}

/* The name of last resort. */
static const char *plain_name(sr_names *names, sr_id id) {
  LLVMValueRef value = sr_node_at(names->graph, id)->value;
  sr_variable variable = variable_of(names, id);
  if (variable.name) return SR_JOIN(names->arena, variable.is_address ? "&" : "", variable.name);
  if (!value) return "offset";
  if (LLVMIsAGlobalValue(value) && *own_name(names, value)) return own_name(names, value);
  const char *merged = merged_variable(names, id, 2);
  if (merged) return merged;
  if (!LLVMIsAArgument(value) || *own_name(names, value)) return sr_ir_name(names, value);
  unsigned index = 0;
  while (LLVMGetParam(names->graph->function, index) != value) index++;
  return SR_JOIN(names->arena, "arg", sr_int_text(names->arena, index + 1));
}

static const char *distinguished(sr_names *names, sr_id node, const char *plain) {
  if (!names->in_sentence) return plain;
  const char *text = plain;
  for (uint32_t i = 0; i < names->sentence.count; i++) {
    const mention *earlier = &names->sentence.at[i];
    if (strcmp(earlier->plain, plain) != 0) continue;
    if (earlier->node == node) return earlier->text;
    text = SR_JOIN(names->arena, text, "'");
  }
  SR_PUSH(names->arena, names->sentence, (mention){node, plain, text});
  return text;
}

static phrase node_phrase(sr_names *names, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(names->graph, id);
  if (node->op == SR_CONSTANT) return (phrase){constant_text(names, node, reading), ATOM};
  phrase result = {0};
  bool is_named = names->prefers_ir && node->value && !node->in_pair;
  if (!is_named && !goes_by_variable(names, id) && names->depth < SR_MAX_NAME_DEPTH) {
    names->depth++;
    result = definition_phrase(names, id, reading);
    names->depth--;
  }
  if (result.text && node->value && strlen(result.text) > SR_MAX_NAME_LENGTH) result.text = NULL;
  if (result.text && node->op != SR_LOAD && node->op != SR_CALL && node->op != SR_PHI)
    return result;
  return (phrase){distinguished(names, id, result.text ? result.text : plain_name(names, id)),
                  ATOM};
}

const char *sr_node_name(sr_names *names, sr_id node, sr_reading reading) {
  return node_phrase(names, node, reading).text;
}

static phrase symbol_phrase(sr_names *names, sr_id symbol) {
  const sr_graph *graph = names->graph;
  sr_id loop = sr_counted_loop(graph, symbol);
  if (loop == SR_NONE) return node_phrase(names, sr_symbol_node(symbol), sr_symbol_reading(symbol));
  LLVMBasicBlockRef header = graph->blocks[graph->loops.at[loop].header].ref;
  unsigned line = LLVMGetDebugLocLine(LLVMGetBasicBlockTerminator(header));
  const char *where =
      line ? sr_int_text(names->arena, line) : sr_ir_name(names, LLVMBasicBlockAsValue(header));
  return (phrase){SR_JOIN(names->arena, "iteration@", where), ATOM};
}

/* A term without its sign. */
static phrase term_phrase(sr_names *names, const sr_term *term) {
  unsigned degree = sr_monomial_degree(&term->monomial);
  sr_int size = sr_abs(term->coefficient);
  if (size == 1 && degree == 1) return symbol_phrase(names, term->monomial.factors[0]);
  const char *text = size == 1 ? "" : sr_int_text(names->arena, size);
  for (unsigned i = 0; i < degree; i++)
    text = SR_JOIN(names->arena, text, *text ? "*" : "",
                   bracketed(names, symbol_phrase(names, term->monomial.factors[i]), PRODUCT));
  return (phrase){text, PRODUCT};
}

static phrase poly_phrase(sr_names *names, sr_poly p) {
  sr_arena *arena = names->arena;
  if (!sr_poly_is_known(p)) return (phrase){"?", ATOM};
  if (!p.count) return (phrase){sr_int_text(arena, p.constant), ATOM};
  if (p.count == 1 && !p.constant && p.terms[0].coefficient > 0) return term_phrase(names, p.terms);
  const char *text = "";
  for (unsigned minus = 0; minus < 2; minus++) {
    for (uint32_t i = 0; i < p.count; i++) {
      if ((p.terms[i].coefficient < 0) != minus) continue;
      const char *sign = minus ? "-" : "";
      if (*text) sign = minus ? " - " : " + ";
      text = SR_JOIN(arena, text, sign,
                     bracketed(names, term_phrase(names, &p.terms[i]), minus ? PRODUCT : SUM));
    }
    if (*text || p.constant <= 0) continue;
    text = sr_int_text(arena, p.constant);
    p.constant = 0;
  }
  if (p.constant)
    text = SR_JOIN(arena, text, p.constant < 0 ? " - " : " + ",
                   sr_int_text(arena, sr_abs(p.constant)));
  return (phrase){text, SUM};
}

const char *sr_poly_text(sr_names *names, sr_poly p) { return poly_phrase(names, p).text; }

static const char *relation_text(sr_names *names, sr_poly left, const char *sign, sr_poly right) {
  const char *first = bracketed(names, poly_phrase(names, left), SUM);
  return SR_JOIN(names->arena, first, sign, bracketed(names, poly_phrase(names, right), SUM));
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

const char *sr_inequality_text(sr_names *names, sr_poly p) {
  if (!sr_poly_is_known(p)) return "?";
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

const char *sr_equation_text(sr_names *names, sr_poly p, bool equal) {
  if (!sr_poly_is_known(p)) return "?";
  if (!side_of(names->arena, p, -1).count) p = sr_poly_scale(names->arena, -1, p);
  return relation_text(names, side_of(names->arena, p, -1), equal ? " == " : " != ",
                       sr_poly_offset(side_of(names->arena, p, 1), p.constant));
}

/* Each side stays as it was written, since moving a term across would hide that it can wrap. */
static const char *comparison_text(sr_names *names, const sr_node *node, bool truth) {
  static const char *const signs[][2] = {
      {" == ", " == "}, {" != ", " != "}, {" < ", " > "}, {" <= ", " >= "}};
  unsigned form = node->op - (node->op >= SR_SLT ? SR_ULT - SR_EQ : 0) - SR_EQ;
  sr_reading reading = node->op == SR_ULT || node->op == SR_ULE ? SR_UNSIGNED : SR_SIGNED;
  unsigned first = !truth && node->op > SR_NE;
  bool mirrored = sr_operand(names->graph, node, first)->op == SR_CONSTANT;
  first ^= mirrored;
  const char *sign = signs[form ^ !truth][mirrored];
  const char *left = bracketed(names, node_phrase(names, node->operands[first], reading), SUM);
  const char *right = bracketed(names, node_phrase(names, node->operands[!first], reading), SUM);
  if (!strcmp(sign, " > ") && !strcmp(right, "-1")) return SR_JOIN(names->arena, left, " >= 0");
  return SR_JOIN(names->arena, left, sign, right);
}

/* A predicate is a set of outcomes: equal, greater, less and unordered, from the lowest bit. */
static const char *float_comparison_text(sr_names *names, const sr_node *node, bool truth) {
  static const char *const signs[] = {"", " == ", " > ", " >= ", " < ", " <= ", " != ", ""};
  unsigned outcomes = truth ? node->flags : node->flags ^ LLVMRealPredicateTrue;
  bool with_nan = outcomes & LLVMRealUNO;
  if (with_nan) outcomes ^= LLVMRealPredicateTrue;
  const char *left = bracketed(names, node_phrase(names, node->operands[0], SR_SIGNED), SUM);
  const char *right = bracketed(names, node_phrase(names, node->operands[1], SR_SIGNED), SUM);
  if (outcomes == LLVMRealORD)
    return SR_JOIN(names->arena, with_nan ? "" : "!", "isunordered(", left, ", ", right, ")");
  if (!outcomes) return with_nan ? "true" : "false";
  return SR_JOIN(names->arena, with_nan ? "!(" : "", left, signs[outcomes], right,
                 with_nan ? ")" : "");
}

static const char *overflow_text(sr_names *names, const sr_node *node, bool truth) {
  sr_reading reading = sr_overflow_reading(node->op);
  phrase result = operation_phrase(names, sr_overflow_arithmetic(node->op), node, reading);
  return SR_JOIN(names->arena, result.text, truth ? " overflows " : " fits in ",
                 reading == SR_SIGNED ? "i" : "u",
                 sr_int_text(names->arena, sr_operand(names->graph, node, 0)->width));
}

/* Here SUM stands for `||`, PRODUCT for `&&` and ATOM for a single test. */
static phrase test_phrase(sr_names *names, sr_id id, bool truth, unsigned depth) {
  const sr_node *node = sr_node_at(names->graph, id);
  if (sr_is_comparison(node->op)) return (phrase){comparison_text(names, node, truth), ATOM};
  if (sr_is_overflow_test(node->op)) return (phrase){overflow_text(names, node, truth), ATOM};
  if (node->op == SR_FCMP) return (phrase){float_comparison_text(names, node, truth), ATOM};
  if (node->op == SR_CONSTANT)
    return (phrase){!node->constant.integer == truth ? "false" : "true", ATOM};
  sr_id parts[2];
  sr_op logic = sr_logic_of(names->graph, id, parts);
  if (logic == SR_OPAQUE || !depth) {
    const char *name = logic == SR_OPAQUE
                           ? bracketed(names, node_phrase(names, id, SR_UNSIGNED), ATOM)
                           : plain_name(names, id);
    return (phrase){SR_JOIN(names->arena, truth ? "" : "!", name), ATOM};
  }
  if (logic == SR_XOR) return test_phrase(names, parts[0], !truth, depth - 1);
  binding binds = (logic == SR_AND) == truth ? PRODUCT : SUM;
  const char *first = bracketed(names, test_phrase(names, parts[0], truth, depth - 1), binds);
  const char *second = bracketed(names, test_phrase(names, parts[1], truth, depth - 1), binds);
  return (phrase){SR_JOIN(names->arena, first, binds == SUM ? " || " : " && ", second), binds};
}

static phrase condition_phrase(sr_names *names, sr_id id, bool truth) {
  return (phrase){test_phrase(names, id, truth, SR_MAX_NAME_DEPTH - names->depth).text, LOOSE};
}

const char *sr_condition_text(sr_names *names, sr_id node, bool truth) {
  return condition_phrase(names, node, truth).text;
}
