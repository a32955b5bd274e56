/* Which variable, member or element a node is: the one that holds it, or that it was loaded from.
 */
#include "report/phrases.h"

#include "analysis/prover/expand.h"
#include "report/types.h"

static const char *index_text(void *names, sr_poly index) { return sr_poly_text(names, index); }

static bool stop_at_pointer(void *context, sr_id node, sr_reading reading, sr_poly *result) {
  sr_names *names = context;
  if (!sr_node_at(names->graph, node)->is_pointer)
    *result = sr_named_poly(names, node, reading);
  else if (sr_variable_of(names, node).name)
    *result = sr_poly_symbol(names->arena, sr_symbol(node, reading));
  else
    return false;
  return true;
}

/* Splits an address into the one pointer in it and an offset. Returns SR_NONE if it cannot. The
 * `nearest` pointer is the first that any variable holds, be it a library's. */
static sr_id split_address(sr_names *names, LLVMValueRef pointer, bool nearest, sr_poly *offset) {
  sr_id address = sr_node_of(names->graph, pointer);
  if (address == SR_NONE) return SR_NONE;
  sr_expander expander = {names->graph, names->arena, stop_at_pointer, names, 0, 0};
  sr_poly sum =
      nearest ? sr_expand(&expander, address, SR_SIGNED) : sr_named_poly(names, address, SR_SIGNED);
  SR_EACH_SYMBOL(symbol, sum) {
    if (!sr_node_at(names->graph, sr_symbol_node(symbol))->is_pointer) continue;
    *offset = sr_poly_sub(names->arena, sum, sr_poly_symbol(names->arena, symbol));
    if (!sr_poly_mentions(*offset, symbol)) return sr_symbol_node(symbol);
  }
  return SR_NONE;
}

static sr_variable better_of(sr_variable first, sr_variable second) {
  first.is_opaque |= !first.name && second.is_opaque;
  if (!second.name || second.standing == SR_FOREIGN) return first;
  if (!first.name || first.standing != second.standing)
    return first.name && first.standing < second.standing ? first : second;
  return first.inline_depth <= second.inline_depth ? first : second;
}

static bool is_best(sr_variable variable) {
  return variable.name && variable.standing == SR_OWN && !variable.inline_depth;
}

static sr_variable behind(sr_names *names, sr_id base, sr_access access) {
  sr_variable direct = sr_variable_behind(names->arena, sr_node_at(names->graph, base)->value,
                                          access, names->graph->address_width / 8);
  if (is_best(direct)) return direct;
  sr_variable pointer = sr_place_of(names, base);
  sr_variable found = better_of(sr_variable_at(names->arena, pointer, access), direct);
  if (found.name && found.standing == SR_OWN) return found;
  /* A library's variable still tells the type of the pointer. */
  sr_variable typed = sr_variable_of(names, base);
  if (!typed.name || sr_node_at(names->graph, base)->op == SR_ADD || typed.is_address ||
      typed.standing == SR_OWN || (found.name && !found.inline_depth))
    return found;
  typed.name = sr_bracketed(names, sr_node_phrase(names, base, SR_UNSIGNED), SR_ATOM);
  typed.owner = (sr_owner){0};
  typed.standing = SR_BORROWED;
  return better_of(sr_variable_at(names->arena, typed, access), found);
}

/* The place at `pointer`, where `node` is loaded or stored. */
static sr_variable memory_at(sr_names *names, LLVMValueRef pointer, const sr_node *node) {
  sr_access access = {.size = (node->width + 7) / 8,
                      .is_pointer = node->is_pointer,
                      .index_text = index_text,
                      .context = names};
  sr_variable found = {0};
  sr_id last = SR_NONE;
  for (unsigned nearest = 0; nearest < 2 && !found.name; nearest++) {
    sr_id base = split_address(names, pointer, nearest, &access.offset);
    if (base != last && base != SR_NONE) found = better_of(found, behind(names, base, access));
    last = base;
  }
  return found;
}

sr_id sr_without_casts(const sr_graph *graph, sr_id id) {
  for (unsigned i = 0; i < SR_MAX_NAME_DEPTH; i++) {
    const sr_node *node = sr_node_at(graph, id);
    sr_id source = node->op == SR_COPY ? node->operands[0] : SR_NONE;
    if (node->value && LLVMIsAFreezeInst(node->value))
      source = sr_node_of(graph, LLVMGetOperand(node->value, 0));
    if (source == SR_NONE) break;
    id = source;
  }
  return id;
}

/* A store among the first users of a value, which is its operand `operand`; or null. */
static LLVMValueRef store_using(LLVMValueRef value, unsigned operand) {
  LLVMUseRef use = value ? LLVMGetFirstUse(value) : NULL;
  for (unsigned i = 0; use && i < SR_MAX_BINDINGS; i++, use = LLVMGetNextUse(use))
    if (LLVMIsAStoreInst(LLVMGetUser(use)) && LLVMGetOperand(LLVMGetUser(use), operand) == value)
      return LLVMGetUser(use);
  return NULL;
}

sr_variable sr_stored_place(sr_names *names, sr_id id) {
  const sr_node *node = sr_node_at(names->graph, id);
  LLVMValueRef store = node->op == SR_CONSTANT ? NULL : store_using(node->value, 0);
  if (!store || !sr_enter_name(names)) return (sr_variable){0};
  sr_variable place = memory_at(names, LLVMGetOperand(store, 1), node);
  names->depth--;
  return place;
}

/* LLVM keeps a member in a register by merging its loads with what is stored to it. */
static sr_variable merged_place(sr_names *names, sr_id phi) {
  sr_variable place = {0};
  bool all_loaded = true;
  bool is_stored = false;
  sr_ids values = {0};
  SR_PUSH(names->arena, values, phi);
  for (uint32_t i = 0; i < values.count; i++) {
    const sr_node *node = sr_node_at(names->graph, values.at[i]);
    for (uint32_t k = 0; node->op == SR_PHI && k < node->operand_count; k++) {
      if (values.count > 2 * SR_MAX_PHI_CASES) return (sr_variable){0};
      sr_id input = sr_without_casts(names->graph, node->operands[k]);
      if (sr_ids_find(&values, input) == SR_NONE) SR_PUSH(names->arena, values, input);
    }
    all_loaded &= node->op == SR_LOAD || node->op == SR_PHI;
    if (node->op != SR_LOAD) continue;
    LLVMValueRef pointer = LLVMGetOperand(node->value, 0);
    sr_variable next = memory_at(names, pointer, node);
    if (!next.name || (place.name && strcmp(place.name, next.name) != 0)) return (sr_variable){0};
    place = next;
    is_stored |= store_using(pointer, 1) != NULL;
  }
  return all_loaded || is_stored ? place : (sr_variable){0};
}

sr_variable sr_loaded_place(sr_names *names, sr_id id) {
  id = sr_without_casts(names->graph, id);
  const sr_node *node = sr_node_at(names->graph, id);
  if ((node->op != SR_LOAD && node->op != SR_PHI) || !sr_enter_name(names)) return (sr_variable){0};
  sr_variable place = node->op == SR_PHI ? merged_place(names, id)
                                         : memory_at(names, LLVMGetOperand(node->value, 0), node);
  names->depth--;
  return place;
}

sr_variable sr_place_of(sr_names *names, sr_id id) {
  sr_variable own = sr_variable_of(names, id);
  if (!own.name) own = sr_variable_of(names, sr_without_casts(names->graph, id));
  return is_best(own) ? own : better_of(sr_loaded_place(names, id), own);
}

const char *sr_load_text(sr_names *names, sr_id id) {
  sr_arena *arena = names->arena;
  const sr_node *node = sr_node_at(names->graph, id);
  sr_variable place = sr_loaded_place(names, id);
  if (place.name) return SR_JOIN(arena, place.is_address ? "&" : "", place.name);
  if (node->op != SR_LOAD) return NULL;
  sr_poly offset;
  sr_id base = split_address(names, LLVMGetOperand(node->value, 0), false, &offset);
  if (base == SR_NONE) return NULL;
  sr_variable own = sr_variable_of(names, id);
  if (own.name && own.standing != SR_FOREIGN) return NULL;
  names->lacks_members |= place.is_opaque;
  sr_variable start = sr_place_of(names, base);
  LLVMValueRef pointer = sr_node_at(names->graph, base)->value;
  const char *text = sr_bracketed(names, sr_node_phrase(names, base, SR_UNSIGNED), SR_ATOM);
  if (pointer && LLVMIsAGlobalVariable(pointer) && pointer == LLVMGetOperand(node->value, 0))
    return text;
  /* A subscript on a pointer that has a type would name something else. */
  sr_int size = (node->width + 7) / 8;
  if (!start.name && sr_gcd(sr_poly_content(offset), offset.constant) % size == 0)
    return SR_JOIN(arena, text, "[", sr_poly_text(names, sr_poly_divide(arena, offset, size)), "]");
  if (!offset.count && !offset.constant) return SR_JOIN(arena, "load(", text, ")");
  return SR_JOIN(arena, "load(", text, " + ", sr_poly_text(names, offset), ")");
}

/* Arithmetic is unsigned if some operand is and none is signed. */
static sr_signedness signedness_of(sr_names *names, sr_id id, unsigned depth) {
  const sr_node *node = sr_node_at(names->graph, id);
  if (node->op == SR_CONSTANT) return SR_SIGN_UNKNOWN;
  if (sr_is_size(names, id)) return SR_NEVER_NEGATIVE;
  sr_signedness own = sr_type_signedness(names->arena, sr_place_of(names, id).type);
  if (node->op == SR_SEXT) own = SR_MAY_BE_NEGATIVE;
  if (own != SR_SIGN_UNKNOWN || !depth) return own;
  for (uint32_t i = node->op == SR_SELECT; i < node->operand_count && i < SR_MAX_NAME_DEPTH; i++) {
    sr_signedness part = signedness_of(names, node->operands[i], depth - 1);
    if (part > own) own = part;
  }
  return own;
}

bool sr_is_unsigned(sr_names *names, sr_id node) {
  sr_names_mark mark = sr_mark_names(names);
  sr_signedness found = signedness_of(names, node, SR_MAX_NAME_DEPTH / 2 + 1);
  sr_rewind_names(names, mark);
  return found == SR_NEVER_NEGATIVE;
}
