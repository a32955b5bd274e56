#include "report/names.h"

#include "analysis/prover/expand.h"
#include "ir/calls.h"
#include "report/phrases.h"

#include <llvm-c/DebugInfo.h>
#include <stdio.h>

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

const char *sr_own_name(sr_arena *arena, LLVMValueRef value) {
  size_t length;
  const char *name = LLVMGetValueName2(value, &length);
  return sr_copy_bytes(arena, name, length);
}

const char *sr_ir_name(sr_names *names, LLVMValueRef value) {
  const char *name = sr_own_name(names->arena, value);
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
  const char *global = LLVMIsAGlobalVariable(pointer) ? sr_own_name(arena, pointer) : "";
  if (*global) return global;
  sr_poly offset;
  sr_id base = split_address(names, load, &offset);
  if (base == SR_NONE) return NULL;
  sr_variable array = variable_of(names, base);
  const char *start = array.is_address
                          ? array.name
                          : sr_bracketed(names, sr_node_phrase(names, base, SR_UNSIGNED), SR_ATOM);
  sr_int size = (sr_node_at(names->graph, id)->width + 7) / 8;
  if (sr_gcd(sr_poly_content(offset), offset.constant) % size)
    return SR_JOIN(arena, "load(", start, " + ", sr_poly_text(names, offset), ")");
  return SR_JOIN(arena, start, "[", sr_poly_text(names, sr_poly_divide(arena, offset, size)), "]");
}

static const char *call_text(sr_names *names, LLVMValueRef call) {
  const char *callee = sr_own_name(names->arena, LLVMGetCalledValue(call));
  /* A mangled name helps nobody. */
  if (!*callee || *callee == '_' || !LLVMIsAFunction(LLVMGetCalledValue(call))) return NULL;
  return SR_JOIN(names->arena, callee, LLVMGetNumArgOperands(call) ? "(...)" : "()");
}

/* How a node is computed. The text is null if there is no notation for that. */
static sr_phrase definition_phrase(sr_names *names, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(names->graph, id);
  sr_id parts[2];
  if (sr_is_comparison(node->op) || sr_is_overflow_test(node->op) || node->op == SR_FCMP ||
      sr_logic_of(names->graph, id, parts) != SR_OPAQUE)
    return sr_condition_phrase(names, id, true);
  if (node->op == SR_LOAD) return (sr_phrase){load_text(names, id), SR_ATOM};
  /* A phi that no variable holds is mostly a field that LLVM keeps in a register. */
  for (uint32_t i = 0; node->op == SR_PHI && i < node->operand_count && i < SR_MAX_PHI_CASES; i++)
    if (sr_operand(names->graph, node, i)->op == SR_LOAD &&
        !sr_variable_name(names, node->operands[i]))
      return (sr_phrase){load_text(names, node->operands[i]), SR_ATOM};
  if (node->op == SR_CALL) return (sr_phrase){call_text(names, node->value), SR_ATOM};
  if (node->op == SR_SELECT) {
    const char *test = sr_condition_phrase(names, node->operands[0], true).text;
    const char *first =
        sr_bracketed(names, sr_node_phrase(names, node->operands[1], reading), SR_SUM);
    const char *second =
        sr_bracketed(names, sr_node_phrase(names, node->operands[2], reading), SR_SUM);
    return (sr_phrase){SR_JOIN(names->arena, test, " ? ", first, " : ", second), SR_LOOSE};
  }
  if (node->value && LLVMIsAFreezeInst(node->value)) {
    sr_id frozen = sr_node_of(names->graph, LLVMGetOperand(node->value, 0));
    if (frozen != SR_NONE) return sr_node_phrase(names, frozen, reading);
  }
  sr_poly sum = sr_named_poly(names, id, reading);
  if (!sr_poly_mentions(sum, sr_symbol(id, reading))) return sr_poly_phrase(names, sum);
  return sr_operation_phrase(names, node->op, node, reading);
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

const char *sr_plain_name(sr_names *names, sr_id id) {
  LLVMValueRef value = sr_node_at(names->graph, id)->value;
  sr_variable variable = variable_of(names, id);
  if (variable.name) return SR_JOIN(names->arena, variable.is_address ? "&" : "", variable.name);
  if (!value) return "offset";
  const char *own = sr_own_name(names->arena, value);
  if (LLVMIsAGlobalValue(value) && *own) return own;
  const char *merged = merged_variable(names, id, 2);
  if (merged) return merged;
  if (!LLVMIsAArgument(value) || *own) return sr_ir_name(names, value);
  return SR_JOIN(names->arena, "arg", sr_int_text(names->arena, sr_parameter_index(value) + 1));
}

static const char *distinguished(sr_names *names, sr_id node, const char *plain) {
  if (!names->in_sentence) return plain;
  const char *text = plain;
  for (uint32_t i = 0; i < names->sentence.count; i++) {
    const sr_mention *earlier = &names->sentence.at[i];
    if (strcmp(earlier->plain, plain) != 0) continue;
    if (earlier->node == node) return earlier->text;
    text = SR_JOIN(names->arena, text, "'");
  }
  SR_PUSH(names->arena, names->sentence, (sr_mention){node, plain, text});
  return text;
}

sr_phrase sr_node_phrase(sr_names *names, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(names->graph, id);
  if (node->op == SR_CONSTANT) return (sr_phrase){constant_text(names, node, reading), SR_ATOM};
  sr_phrase result = {0};
  bool is_named = names->prefers_ir && node->value && !node->in_pair;
  if (!is_named && !goes_by_variable(names, id) && names->depth < SR_MAX_NAME_DEPTH) {
    names->depth++;
    result = definition_phrase(names, id, reading);
    names->depth--;
  }
  if (result.text && node->value && strlen(result.text) > SR_MAX_NAME_LENGTH) result.text = NULL;
  if (result.text && node->op != SR_LOAD && node->op != SR_CALL && node->op != SR_PHI)
    return result;
  return (sr_phrase){distinguished(names, id, result.text ? result.text : sr_plain_name(names, id)),
                     SR_ATOM};
}

const char *sr_node_name(sr_names *names, sr_id node, sr_reading reading) {
  return sr_node_phrase(names, node, reading).text;
}
