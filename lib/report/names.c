#include "report/names.h"

#include "analysis/prover/expand.h"
#include "bridge/bridge.h"
#include "ir/calls.h"
#include "report/phrases.h"
#include "report/positions.h"
#include "report/symbols.h"

#include <llvm-c/DebugInfo.h>
#include <stdio.h>

enum {
  /* Bytes in one name: half of a remark. A longer one gives way to the plain name. */
  MAX_NAME_LENGTH = 100,
};

sr_names *sr_names_new(const sr_graph *graph) {
  sr_names *names = SR_NEW(graph->arena, sr_names, 1);
  *names = (sr_names){.graph = graph,
                      .arena = graph->arena,
                      .has_variables = sr_llvm_has_variables(graph->function)};
  return names;
}

void sr_names_prefer_ir(sr_names *names) { names->prefers_ir = true; }

void sr_names_start_sentence(sr_names *names) {
  names->in_sentence = true;
  names->lacks_members = false;
  names->sentence.count = 0;
}

const char *sr_lost_names_hint(const sr_names *names, const char *text) {
  if (!names->has_variables) return strchr(text, '%') || strstr(text, "arg") ? "names need -g" : "";
  if (names->lacks_members && strstr(text, "load(")) return "member names need -fstandalone-debug";
  return strstr(text, "value@") ? "some names were optimised away" : "";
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

sr_variable sr_variable_of(sr_names *names, sr_id node) {
  sr_id index = sr_map_get(&names->variable_ids, node);
  if (index != SR_NONE) return names->variables.at[index];
  sr_variable variable = sr_variable_holding(names->arena, holder_of(names->graph, node),
                                             (sr_node_at(names->graph, node)->width + 7) / 8);
  sr_map_put(names->arena, &names->variable_ids, node, names->variables.count);
  SR_PUSH(names->arena, names->variables, variable);
  return variable;
}

const char *sr_variable_name(sr_names *names, sr_id node) {
  sr_variable variable = sr_variable_of(names, node);
  return variable.is_address || variable.standing == SR_FOREIGN ? NULL : variable.name;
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

/* `i + 1` is clearer than the next `i`, and than the parameter of a function it is passed to. */
bool sr_goes_by_variable(sr_names *names, sr_id id) {
  const sr_node *node = sr_node_at(names->graph, id);
  const char *name = sr_variable_name(names, id);
  sr_variable variable = sr_variable_of(names, id);
  if (!name || variable.standing != SR_OWN) return false;
  if (node->op == SR_PHI || !LLVMIsAInstruction(node->value)) return true;
  if (sr_is_cast(node->op) && sr_variable_name(names, node->operands[0])) return false;
  return variable.inline_depth <= sr_inline_depth(LLVMInstructionGetDebugLoc(node->value)) &&
         !is_computed_from(names, id, name, SR_MAX_NAME_DEPTH);
}

bool sr_is_size(sr_names *names, sr_id node) {
  sr_names_mark mark = sr_mark_names(names);
  bool found = sr_size_phrase(names, node).text;
  sr_rewind_names(names, mark);
  return found;
}

static bool stop_at_variable(void *context, sr_id node, sr_reading reading, sr_poly *result) {
  sr_names *names = context;
  bool is_difference = sr_node_at(names->graph, node)->op == SR_SUB;
  if (!sr_goes_by_variable(names, node) && !(is_difference && sr_is_size(names, node)))
    return false;
  *result = sr_poly_symbol(names->arena, sr_symbol(node, reading));
  return true;
}

sr_poly sr_named_poly(sr_names *names, sr_id node, sr_reading reading) {
  sr_expander expander = {names->graph, names->arena, stop_at_variable, names, 0, 0};
  return sr_expand(&expander, node, reading);
}

static const char *call_text(sr_names *names, LLVMValueRef call) {
  if (!LLVMIsAFunction(LLVMGetCalledValue(call))) return NULL;
  const char *callee = sr_own_name(names->arena, LLVMGetCalledValue(call));
  if (*callee == '_') callee = sr_last_identifier(names->arena, callee);
  /* `__rust_alloc` and its like are what `alloc` and its like in std::alloc compile to. */
  if (sr_starts_with(callee, "__rust_")) callee += strlen("__rust_");
  return *callee ? SR_JOIN(names->arena, callee, LLVMGetNumArgOperands(call) ? "(...)" : "()")
                 : NULL;
}

/* A phi that moves by a fixed step, as start + step*iteration; else unknown. */
static sr_poly progression(sr_names *names, sr_id id, sr_reading reading) {
  const sr_graph *graph = names->graph;
  const sr_node *phi = sr_node_at(graph, id);
  sr_id loop = sr_loop_headed_by(&graph->loops, phi->block);
  if (loop == SR_NONE || phi->operand_count != 2 || graph->blocks[phi->block].entries.count != 1)
    return sr_poly_unknown();
  sr_id entry = graph->blocks[phi->block].entries.at[0];
  const sr_node *next = sr_operand(graph, phi, !entry);
  if (next->op != SR_ADD || next->operands[0] != id) return sr_poly_unknown();
  const sr_node *step = sr_operand(graph, next, 1);
  if (sr_loop_contains(&graph->loops, loop, step->block)) return sr_poly_unknown();
  sr_poly moved = sr_poly_mul(names->arena, sr_named_poly(names, next->operands[1], SR_SIGNED),
                              sr_poly_symbol(names->arena, sr_counter_symbol(graph, loop)));
  return sr_poly_add(names->arena, sr_named_poly(names, phi->operands[entry], reading), moved);
}

static const char *merged_variable(sr_names *names, sr_id id, unsigned depth);

/* A phi that no variable holds is mostly a member that LLVM keeps in a register, or a counter. */
static sr_phrase phi_phrase(sr_names *names, sr_id id, sr_reading reading) {
  const char *member = sr_load_text(names, id);
  /* The steps of a pointer are in bytes, which would mislead. */
  if (member || !names->has_variables || sr_node_at(names->graph, id)->is_pointer ||
      merged_variable(names, id, 2))
    return (sr_phrase){member, SR_ATOM};
  sr_poly value = progression(names, id, reading);
  return sr_poly_is_known(value) ? sr_poly_phrase(names, value) : (sr_phrase){0};
}

/* How a node is computed. The text is null if there is no notation for that. */
static sr_phrase definition_phrase(sr_names *names, sr_id id, sr_reading reading) {
  const sr_node *node = sr_node_at(names->graph, id);
  sr_id parts[2];
  if (sr_is_comparison(node->op) || sr_is_overflow_test(node->op) || node->op == SR_FCMP ||
      sr_logic_of(names->graph, id, parts) != SR_OPAQUE)
    return sr_condition_phrase(names, id, true);
  sr_phrase size = sr_size_phrase(names, id);
  if (size.text) return size;
  if (node->op == SR_LOAD) return (sr_phrase){sr_load_text(names, id), SR_ATOM};
  if (node->op == SR_PHI) return phi_phrase(names, id, reading);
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
  const char *found = NULL;
  for (uint32_t i = 0; depth && phi->op == SR_PHI && i < phi->operand_count && i < SR_MAX_PHI_CASES;
       i++) {
    const sr_node *input = sr_operand(names->graph, phi, i);
    /* What a loop starts from is mostly some other variable. */
    sr_id loop = sr_loop_headed_by(&names->graph->loops, phi->block);
    if (loop != SR_NONE && !sr_loop_contains(&names->graph->loops, loop, input->block)) continue;
    if (input->op == SR_CONSTANT) continue;
    bool is_own =
        input->op != SR_ARGUMENT && sr_variable_of(names, phi->operands[i]).standing == SR_OWN;
    const char *name = is_own ? sr_variable_name(names, phi->operands[i]) : NULL;
    if (!name) name = merged_variable(names, phi->operands[i], depth - 1);
    /* A choice between two variables is neither. */
    if (name && found && strcmp(name, found) != 0) return NULL;
    if (name) found = name;
  }
  return found;
}

/* The user's line at which a value is computed. One without a position takes the next one's. */
static unsigned line_of(sr_arena *arena, LLVMValueRef value) {
  LLVMValueRef at = LLVMIsAInstruction(value);
  for (unsigned i = 0; at && i < SR_MAX_WRITER_SEARCH; i++, at = LLVMGetNextInstruction(at))
    if (sr_position_of(at))
      return LLVMDILocationGetLine(sr_user_position(arena, sr_position_of(at)));
  return 0;
}

const char *sr_plain_name(sr_names *names, sr_id id) {
  sr_arena *arena = names->arena;
  LLVMValueRef value = sr_node_at(names->graph, id)->value;
  sr_variable variable = sr_variable_of(names, id);
  bool has_name = variable.name && variable.standing != SR_FOREIGN;
  if (!has_name || variable.standing != SR_OWN) {
    const char *merged = merged_variable(names, id, 2);
    if (merged) return merged;
    sr_variable stored = names->prefers_ir || (value && !LLVMIsAInstruction(value))
                             ? (sr_variable){0}
                             : sr_stored_place(names, id);
    if (stored.name && !stored.is_address && !strchr(stored.name, '[') &&
        (!has_name || stored.standing == SR_OWN))
      return stored.name;
  }
  if (has_name) return SR_JOIN(arena, variable.is_address ? "&" : "", variable.name);
  if (!value) return "offset";
  const char *own = sr_own_name(arena, value);
  if (LLVMIsAGlobalValue(value) && *own) return sr_demangled(arena, own);
  unsigned line = names->has_variables && !names->prefers_ir ? line_of(arena, value) : 0;
  if (line) return SR_JOIN(arena, "value@", sr_int_text(arena, line));
  if (!LLVMIsAArgument(value) || *own) return sr_ir_name(names, value);
  return SR_JOIN(arena, "arg", sr_int_text(arena, sr_parameter_index(value) + 1));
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
  sr_names_mark mark = sr_mark_names(names);
  if (!is_named && !sr_goes_by_variable(names, id) && sr_enter_name(names)) {
    result = definition_phrase(names, id, reading);
    names->depth--;
  }
  if (result.text && node->value && strlen(result.text) > MAX_NAME_LENGTH) result.text = NULL;
  if (!result.text) sr_rewind_names(names, mark);
  bool is_read = node->op == SR_LOAD || node->op == SR_CALL || node->op == SR_PHI;
  if (result.text && (result.binds != SR_ATOM || !(is_read || sr_is_size(names, id))))
    return result;
  return (sr_phrase){distinguished(names, id, result.text ? result.text : sr_plain_name(names, id)),
                     SR_ATOM};
}

const char *sr_node_name(sr_names *names, sr_id node, sr_reading reading) {
  return sr_node_phrase(names, node, reading).text;
}
