#include "report/variables.h"

#include "bridge/bridge.h"
#include "ir/metadata.h"
#include "report/positions.h"
#include "report/types.h"

#include <llvm-c/DebugInfo.h>

/* The operands of a variable's metadata. */
enum { VARIABLE_NAME = 1, VARIABLE_TYPE = 3 };

typedef struct {
  sr_binding at[SR_MAX_BINDINGS];
  unsigned count;
} bindings;

unsigned sr_inline_depth(LLVMMetadataRef location) {
  unsigned depth = 0;
  while (location && (location = LLVMDILocationGetInlinedAt(location))) depth++;
  return depth;
}

static void find_bindings(LLVMValueRef value, bindings *all) {
  all->count = 0;
  if (!value) return;
  if (!LLVMIsAConstant(value)) all->count = sr_llvm_bindings(value, all->at, SR_MAX_BINDINGS);
  if (!LLVMIsAGlobalVariable(value)) return;
  size_t count;
  LLVMValueMetadataEntry *entries = LLVMGlobalCopyAllMetadata(value, &count);
  for (unsigned i = 0; i < count && !all->count; i++) {
    if (LLVMValueMetadataEntriesGetKind(entries, i) != sr_metadata_kind(value, "dbg")) continue;
    LLVMMetadataRef entry = LLVMValueMetadataEntriesGetMetadata(entries, i);
    if (sr_llvm_is_whole_global(entry))
      all->at[all->count++] = (sr_binding){
          .variable = LLVMDIGlobalVariableExpressionGetVariable(entry), .fragment = -1, .loads = 1};
  }
  LLVMDisposeValueMetadataEntries(entries);
}

static sr_standing standing_of(sr_arena *arena, sr_variable variable, LLVMMetadataRef location) {
  if (variable.inline_depth && sr_is_in_library(arena, location))
    return sr_is_in_library(arena, sr_user_position(arena, location)) ? SR_BORROWED : SR_FOREIGN;
  /* rustc keeps the state of a `for` loop in `iter`, as Clang does in `__begin1`. */
  bool is_loop_state =
      !strcmp(variable.name, "iter") && sr_is_composite(sr_underlying_type(arena, variable.type));
  return is_loop_state || sr_starts_with(variable.name, "__") ? SR_BORROWED : SR_OWN;
}

static sr_variable whole_variable(sr_arena *arena, LLVMValueRef value, const sr_binding *binding) {
  LLVMValueRef node = LLVMMetadataAsValue(LLVMGetTypeContext(LLVMTypeOf(value)), binding->variable);
  sr_variable whole = {.name = sr_metadata_text(arena, node, VARIABLE_NAME),
                       .type = sr_metadata_operand(arena, node, VARIABLE_TYPE),
                       .inline_depth = sr_inline_depth(binding->location)};
  if (!*whole.name) return (sr_variable){0};
  whole.standing = standing_of(arena, whole, binding->location);
  return whole;
}

/* The part of a variable that a binding says is in a register. */
static sr_variable held_part(sr_arena *arena, sr_variable whole, const sr_binding *binding,
                             unsigned size) {
  bool is_part = binding->fragment >= 0;
  if (!is_part && !sr_is_composite(sr_underlying_type(arena, whole.type))) return whole;
  sr_access access = {.offset = sr_poly_constant(is_part ? binding->fragment / 8 : 0),
                      .size = is_part ? binding->fragment_size / 8 : size};
  sr_variable part = sr_part_of(arena, whole, access);
  return part.name || is_part ? part : whole;
}

/* Lower is better. A new vector ends where it starts, and is better known by its start. */
static uint64_t rank_of(sr_variable variable) {
  if (!variable.name) return UINT64_MAX;
  sr_role role = variable.owner.role;
  unsigned form = strpbrk(variable.name, ".[") ? 2 : 0;
  if (role == SR_ELEMENTS || role == SR_ELEMENT || role == SR_COUNT_OF) form = 1;
  if (form == 1 && strstr(variable.name, "capacity()")) form = 2;
  return (uint64_t)variable.standing << 40 | (uint64_t)variable.inline_depth << 8 | form;
}

static void keep_better(sr_variable *best, sr_variable next) {
  if (rank_of(next) < rank_of(*best)) *best = next;
  best->is_opaque |= !best->name && next.is_opaque;
}

static bool may_be_better(sr_variable whole, sr_variable best) {
  return whole.name && rank_of(whole) < rank_of(best);
}

sr_variable sr_member_holding(sr_arena *arena, LLVMValueRef value, unsigned size, sr_role role) {
  sr_variable best = {0};
  bindings all;
  find_bindings(value, &all);
  for (unsigned i = 0; i < all.count && !LLVMIsAConstant(value); i++) {
    const sr_binding *binding = &all.at[i];
    if (binding->addend || binding->loads > 1 || (binding->loads && binding->fragment >= 0))
      continue;
    sr_variable next = whole_variable(arena, value, binding);
    if (!may_be_better(next, best)) continue;
    next.is_address = binding->loads;
    if (!next.is_address) next = held_part(arena, next, binding, size);
    if (role == SR_NO_ROLE || next.owner.role == role) keep_better(&best, next);
  }
  return best;
}

sr_variable sr_variable_holding(sr_arena *arena, LLVMValueRef value, unsigned size) {
  return sr_member_holding(arena, value, size, SR_NO_ROLE);
}

static sr_variable reached_by(sr_arena *arena, sr_variable whole, const sr_binding *binding,
                              unsigned pointer_size, sr_access access) {
  access.offset = sr_poly_offset(access.offset, -(sr_int)binding->addend);
  sr_int start = access.offset.constant;
  bool is_part = binding->fragment >= 0;
  if (!sr_poly_is_known(access.offset) || (start < 0 && (binding->addend || binding->loads)))
    return (sr_variable){0};
  if (!binding->loads)
    return sr_variable_at(arena, held_part(arena, whole, binding, pointer_size), access);
  if (binding->loads == 1) {
    if (is_part && start >= binding->fragment_size / 8) return (sr_variable){0};
    if (is_part) access.offset = sr_poly_offset(access.offset, binding->fragment / 8);
    return sr_part_of(arena, whole, access);
  }
  /* A closure holds the addresses of what it borrows. */
  whole.is_address = true;
  return binding->loads > 2 || is_part || start || access.offset.count ? (sr_variable){0} : whole;
}

sr_variable sr_variable_behind(sr_arena *arena, LLVMValueRef pointer, sr_access access,
                               unsigned pointer_size) {
  sr_variable best = {0};
  bindings all;
  find_bindings(pointer, &all);
  for (unsigned i = 0; i < all.count; i++) {
    sr_variable whole = whole_variable(arena, pointer, &all.at[i]);
    if (may_be_better(whole, best))
      keep_better(&best, reached_by(arena, whole, &all.at[i], pointer_size, access));
  }
  return best;
}
